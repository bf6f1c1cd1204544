//! An item as a Markdown file.

use std::collections::{BTreeMap, HashMap, HashSet};

use chrono::{DateTime, SecondsFormat};
use coterie_model::tree::Thread;
use coterie_model::{Fields, Id, Read, field, kind};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::{Value, json};

use super::Exported;
use crate::notes::{front_matter, links};
use crate::thread::paragraphs;

/// A file's own date stands for both of an item's where they are this near.
const SAME_TIME_MS: u64 = 60_000;
const IN_AN_ADDRESS: &AsciiSet =
    &CONTROLS.add(b' ').add(b'%').add(b'#').add(b'(').add(b')').add(b'<').add(b'>').add(b'"');

/// Front matter is added only where the file's name and date cannot say it all, so a plain document is its text, exactly.
pub fn with_front_matter(text: String, item: &Fields, file_stem: &str) -> String {
    let (title, tags) = (item.text(field::TITLE), item.texts(field::TAGS));
    let [created, updated] = [field::CREATED, field::UPDATED].map(|name| item.number(name).unwrap_or_default());
    if title == file_stem
        && crate::notes::notion::split(title).is_none()
        && tags.is_empty()
        && created.abs_diff(updated) < SAME_TIME_MS
        && !front_matter::would_be_taken(&text)
    {
        return text;
    }
    let time =
        |time| DateTime::from_timestamp_millis(time).unwrap_or_default().to_rfc3339_opts(SecondsFormat::AutoSi, true);
    // JSON's strings and lists are YAML's too.
    let tags = if tags.is_empty() { String::new() } else { format!("tags: {}\n", json!(tags)) };
    let title = json!(title.replace(char::is_control, " "));
    front_matter::put(&format!("title: {title}\n{tags}created: {}\nupdated: {}\n", time(created), time(updated)), &text)
}

/// Makes each link lead to the path that `place` gives for its target. A wiki link needs only the right name.
pub fn with_links(text: &str, mut place: impl FnMut(&str) -> Option<String>) -> String {
    let (mut changes, mut text) = (BTreeMap::new(), text.to_owned());
    for link in links::all_in(&text) {
        let Some(path) = place(&link.target) else { continue };
        let ends_so = |name: &str| format!("/{path}").ends_with(&format!("/{name}"));
        if path == link.target || (link.is_wiki && (ends_so(&link.target) || ends_so(&format!("{}.md", link.target)))) {
            continue;
        }
        let old = link.address.split('#').next().unwrap_or_default();
        let (whole, defined) = (&text[link.range.clone()], || text.find(&format!("]: {old}")).map(|at| at + 3));
        let within = if link.is_wiki { whole.find(old) } else { whole.rfind(old) };
        let new = if link.is_wiki {
            path.trim_end_matches(".md").into()
        } else {
            utf8_percent_encode(&path, IN_AN_ADDRESS).to_string()
        };
        changes.extend(within.map(|at| link.range.start + at).or_else(defined).map(|at| (at, (old.len(), new))));
    }
    let mut changed_from = text.len();
    for (at, (length, new)) in changes.into_iter().rev() {
        if at + length <= std::mem::replace(&mut changed_from, at) {
            text.replace_range(at..at + length, &new);
        }
    }
    text
}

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
