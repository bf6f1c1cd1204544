//! An item as a Markdown file.

use std::collections::{HashMap, HashSet};

use coterie_model::tree::Thread;
use coterie_model::{Id, Read, field, kind};
use serde_json::Value;

use super::Exported;
use crate::thread::paragraphs;

/// A document is its text, exactly. A conversation is its active branch, then the messages of its other branches.
/// An attachment with a `file` is linked to it.
pub fn markdown(item: &Exported, title: &str) -> String {
    let messages: Vec<&Exported> =
        item.records.iter().filter(|record| record.fields.text(field::KIND) == kind::MESSAGE).collect();
    if item.fields.text(field::KIND) != kind::CONVERSATION {
        return item.fields.text(field::BODY).into();
    }
    let links: Vec<(Id, Option<Id>)> =
        messages.iter().map(|message| (message.id, message.fields.id(field::PARENT))).collect();
    let active = Thread::new(&links).branch(item.fields.id(field::LEAF));
    let by_id: HashMap<Id, &Exported> = messages.iter().map(|message| (message.id, *message)).collect();
    let is_active: HashSet<&Id> = active.iter().collect();
    let others: Vec<String> = messages.iter().filter(|it| !is_active.contains(&it.id)).map(|it| message(it)).collect();

    let mut sections = vec![format!("# {}", title.replace('\n', " "))];
    sections.extend(active.iter().map(|id| message(by_id[id])));
    sections.extend((!others.is_empty()).then(|| "---\n\n# Other branches".into()));
    paragraphs(sections.into_iter().chain(others)) + "\n"
}

fn message(message: &Exported) -> String {
    let fields = &message.fields;
    let speaker = match (fields.text(field::ROLE), fields.text(field::MODEL)) {
        ("user", _) => message.author.clone(),
        ("assistant", "") => "Assistant".into(),
        ("assistant", model) => format!("Assistant ({model})"),
        ("tool", _) => "Tool".into(),
        _ => "System".into(),
    };
    let reasoning: Vec<String> = fields.text(field::REASONING).lines().map(|line| format!("> {line}")).collect();
    let attachments =
        fields.get(field::ATTACHMENTS).and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_object);
    let attachments = attachments.map(|file| match (file.text("name").replace(['[', ']'], " "), file.text("file")) {
        (name, "") => paragraphs([&format!("Attached: {name}"), file.text("text")]),
        (name, path) => format!("[{name}](<{path}>)"),
    });
    paragraphs(
        [format!("## {speaker}"), reasoning.join("\n"), fields.text(field::BODY).into()].into_iter().chain(attachments),
    )
}
