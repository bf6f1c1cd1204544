//! The UI's types, generated from the command table.

use std::any::TypeId;
use std::collections::{BTreeMap, HashSet};

use ts_rs::{Config, TS, TypeVisitor};

use crate::error::Error;
use crate::runtime::events::Event;
use crate::table::COMMANDS;

pub struct Declarations {
    config: Config,
    seen: HashSet<TypeId>,
    by_name: BTreeMap<String, String>,
}

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        if self.seen.insert(TypeId::of::<T>()) {
            if T::output_path().is_some() {
                let declaration = format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl(&self.config));
                let other = self.by_name.insert(T::ident(&self.config), declaration.clone());
                assert!(
                    other.is_none_or(|other| other == declaration),
                    "two types are called {}",
                    T::ident(&self.config)
                );
            }
            T::visit_generics(self);
            T::visit_dependencies(self);
        }
    }
}

impl Declarations {
    pub fn name<T: TS + 'static>(&mut self) -> String {
        self.visit::<T>();
        T::name(&self.config)
    }
}

pub fn typescript() -> String {
    let mut types =
        Declarations { config: Config::new().with_large_int("number"), seen: HashSet::new(), by_name: BTreeMap::new() };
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
