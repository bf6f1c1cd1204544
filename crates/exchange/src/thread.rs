//! From any app's messages to a conversation: the rules that all the chat formats share.

use std::collections::{HashMap, HashSet};

use coterie_model::tree::mend;
use coterie_model::{Draft, Fields, Id, field, fields, kind};
use serde_json::Value;

const TITLE_CHARS: usize = 60;

/// One message of the source. One with nothing to show is dropped, and its children move up.
#[derive(Default)]
pub(crate) struct Node {
    pub id: Option<String>,
    pub parent: Option<String>,
    pub role: &'static str,
    pub text: String,
    pub reasoning: String,
    pub model: String,
    pub time: Option<i64>,
    pub attachments: Vec<Value>,
}

#[derive(Default)]
pub(crate) struct Chat {
    pub app: &'static str,
    pub id: Option<String>,
    pub title: String,
    pub created: Option<i64>,
    pub updated: Option<i64>,
    pub leaf: Option<String>,
    pub nodes: Vec<Node>,
    pub fields: Fields,
}

pub(crate) fn role(name: &str) -> &'static str {
    match name.trim().to_lowercase().as_str() {
        "user" | "human" => "user",
        "system" | "developer" => "system",
        "tool" | "function" => "tool",
        _ => "assistant",
    }
}

pub(crate) fn paragraphs<S: AsRef<str>>(texts: impl IntoIterator<Item = S>) -> String {
    let texts: Vec<S> = texts.into_iter().collect();
    texts
        .iter()
        .map(|text| text.as_ref().trim_matches('\n').trim_end())
        .filter(|text| !text.is_empty())
        .collect::<Vec<_>>()
        .join("\n\n")
}

/// In a fence longer than any that the code holds.
pub(crate) fn fenced(language: &str, code: &str) -> String {
    let fence = "`".repeat(code.split(|c| c != '`').map(str::len).max().unwrap_or_default().max(2) + 1);
    if code.trim().is_empty() {
        String::new()
    } else {
        format!("{fence}{language}\n{}\n{fence}", code.trim_matches('\n'))
    }
}

/// An attachment, with its content if the address holds that.
pub(crate) fn with_content(mut attachment: Value, address: &Value) -> Value {
    if address.as_str().is_some_and(|address| address.starts_with("data:")) {
        attachment[field::FILE] = address.clone();
    }
    attachment
}

/// A document that a model wrote, as its reply shows it. Prose reads as prose.
pub(crate) fn written_file(title: &str, language: &str, content: &str) -> String {
    let title = if title.is_empty() { String::new() } else { format!("**{title}**") };
    let is_prose = ["md", "markdown", "document"].contains(&language);
    paragraphs([title, if is_prose { content.into() } else { fenced(language, content) }])
}

pub(crate) fn tool_call(name: &str, input: &Value, output: &Value) -> String {
    let shown = |it: &Value| match it {
        Value::Null => String::new(),
        Value::String(text) => fenced("", text),
        other => fenced("json", &other.to_string()),
    };
    paragraphs([name, &shown(input), &shown(output)])
}

/// Leaves out what is empty, so that a field the source lacks never overwrites one that the user has set.
pub(crate) fn present(mut fields: Fields) -> Fields {
    fields.retain(|_, value| {
        !(value.is_null() || value == "" || value == false || value.as_array().is_some_and(Vec::is_empty))
    });
    fields
}

impl Chat {
    /// Makes each message the answer to the one before it.
    pub fn in_a_line(&mut self) {
        let mut previous = None;
        let mut seen = HashSet::new();
        for (index, node) in self.nodes.iter_mut().enumerate() {
            node.id = node.id.take().filter(|id| seen.insert(id.clone())).or_else(|| Some(format!("#{index}")));
            node.parent = std::mem::replace(&mut previous, node.id.clone());
        }
        self.leaf = previous;
    }

    /// `None` if no message has anything to show.
    pub fn into_draft(mut self) -> Option<Draft> {
        let has_content = |node: &Node| !node.text.trim().is_empty() || !node.attachments.is_empty();
        let first =
            self.nodes.iter().filter(|node| has_content(node)).min_by_key(|node| (node.role != "user", node.time))?;
        let key = self.id.take().unwrap_or_else(|| format!("{}:{:?}:{}", self.title, first.id, first.text));
        let id = Id::named(&format!("{}:{key}", self.app));
        if self.title.trim().is_empty() {
            let words = first.text.split_whitespace().collect::<Vec<_>>().join(" ");
            self.title = if words.is_empty() { "Untitled".into() } else { words.chars().take(TITLE_CHARS).collect() };
        }

        let record = |name: &str| Id::named(&format!("{id}:{name}"));
        let mut nodes: HashMap<Id, Node> = HashMap::new();
        let mut links = Vec::new();
        for (index, node) in self.nodes.into_iter().enumerate() {
            let own = node
                .id
                .as_deref()
                .map(record)
                .filter(|own| !nodes.contains_key(own))
                .unwrap_or_else(|| record(&format!("#{index}#")));
            links.push((own, node.parent.as_deref().map(record)));
            nodes.insert(own, node);
        }
        let parents = mend(&links);
        let mut children: HashMap<Option<Id>, Vec<Id>> = HashMap::new();
        links.iter().for_each(|(own, _)| children.entry(parents[own]).or_default().push(*own));

        // Each node is reached with its nearest kept ancestor, that one's time, and any reasoning hidden on the way.
        let below = |parent: Option<Id>| children.get(&parent).into_iter().flatten().rev().copied();
        let mut next: Vec<_> = below(None).map(|root| (root, None, self.created, String::new())).collect();
        let (mut records, mut shown_as, mut newest) = (Vec::new(), HashMap::new(), None);
        while let Some((own, mut kept, mut time, mut reasoning)) = next.pop() {
            let node = nodes.remove(&own)?;
            let is_leaf = !children.contains_key(&Some(own));
            reasoning = paragraphs([&reasoning, &node.reasoning]);
            if has_content(&node) || (is_leaf && !reasoning.is_empty()) {
                time = node.time.or(time);
                let own_reasoning =
                    if node.role == "tool" && !is_leaf { String::new() } else { std::mem::take(&mut reasoning) };
                let message = fields! {
                    field::KIND => kind::MESSAGE, field::ROLE => node.role, field::BODY => node.text, field::PARENT => kept,
                    field::REASONING => own_reasoning, field::MODEL => node.model, field::ATTACHMENTS => node.attachments,
                    field::CREATED => time,
                };
                records.push((own, present(message)));
                kept = Some(own);
            }
            shown_as.insert(own, kept);
            if is_leaf && kept.is_some() {
                newest = newest.max(Some((time, records.len(), kept)));
            }
            next.extend(below(Some(own)).map(|child| (child, kept, time, reasoning.clone())));
        }

        let leaf = self.leaf.and_then(|leaf| *shown_as.get(&record(&leaf))?).or(newest.and_then(|(.., leaf)| leaf));
        let times = || records.iter().filter_map(|(_, message)| message.get(field::CREATED)?.as_i64());
        self.fields.extend(fields! {
            field::KIND => kind::CONVERSATION, field::TITLE => self.title.trim(), field::LEAF => leaf,
            field::CREATED => self.created.or(times().min()), field::UPDATED => self.updated.or(times().max()),
        });
        Some(Draft { id, fields: present(self.fields), records })
    }
}
