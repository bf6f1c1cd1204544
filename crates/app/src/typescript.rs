//! The UI's types, generated from the command table.

use coterie_error::Error;
use ts_rs::TypeVisitor;

use crate::runtime::declarations::Declarations;
use crate::runtime::events::Event;
use crate::table::COMMANDS;

pub fn typescript() -> String {
    let mut types = Declarations::default();
    types.visit::<Event>();
    types.visit::<Error>();
    let mut commands = String::new();
    let mut sorted: Vec<_> = COMMANDS.iter().collect();
    sorted.sort_by_key(|command| command.name);
    for command in sorted {
        let (args, result) = (command.typescript)(&mut types);
        commands +=
            &format!("  /** {} */\n  \"{}\": {{ args: {args}; result: {result} }};\n", command.about(), command.name);
    }
    let declarations: Vec<String> = types.by_name.into_values().collect();
    let text = format!(
        "// Generated from the command table by `scripts/generate`. Do not edit.\n\n{}\nexport type Commands = {{\n{commands}}};\n",
        declarations.join("\n")
    );
    text.lines().map(|line| format!("{}\n", line.trim_end())).collect()
}
