//! The workspace's own tools. A change goes through the command table, so it has exactly the person's rights, and
//! nothing is read that the conversation's other readers may not see.

use std::cell::{RefCell, RefMut};
use std::collections::HashMap;

use coterie_access::ScopeId;
use coterie_assistant::{Answer, Tool, ToolCall};
use coterie_content::view::readers;
use coterie_error::{ErrorCode, Result};
use coterie_keys::Hash;
use coterie_model::Id;
use coterie_store::Summary;
use serde_json::{Value, json};

use crate::memory::keeping_back;
use crate::models::choosing::Chosen;
use crate::prompting::attached::Attached;
use crate::runtime::call::Call;
use crate::runtime::space::Space;
use coterie_content::view::presenter::{parse_version, version_text};

/// In tokens. Within these, a page is a quarter of the model's window.
const PAGE: (usize, usize) = (200, 12_000);
const READING_TOOLS: usize = 5;

fn tool(name: &str, description: &str, required: &[&str], properties: Value) -> Tool {
    Tool {
        name: name.into(),
        description: description.into(),
        parameters: json!({"type": "object", "properties": properties, "required": required}),
    }
}

pub fn offered(may_write: bool) -> Vec<Tool> {
    let (text, number) = (json!({"type": "string"}), json!({"type": "integer"}));
    let kinds = json!({"type": "string", "enum": ["folder", "document", "context", "fact", "file", "table", "routine", "reminder"]});
    let repeat = json!({"type": "string", "enum": ["hourly", "daily", "weekdays", "weekly", "monthly", "yearly"]});
    let mut all = vec![
        tool(
            "list_items",
            "Lists the workspace's items, last changed first. `since` is a date such as 2027-03-01.",
            &[],
            json!({"kind": kinds, "folder": text, "since": text, "offset": number}),
        ),
        tool("search_items", "Finds the items that hold all the words.", &["text"], json!({"text": text})),
        tool(
            "read_item",
            "Reads an item by its id, a page at a time. A table comes with the ids of its rows.",
            &["id"],
            json!({"id": text, "offset": number}),
        ),
        tool(
            "query_tables",
            "Runs one SQLite SELECT over the tables, each named by its title.",
            &["sql"],
            json!({"sql": text}),
        ),
        tool("read_clock", "Gives the local time.", &[], json!({})),
        tool(
            "create_item",
            "Makes an item. A table's text is CSV. A routine's is its steps, with a line of --- between them.",
            &["kind", "title"],
            json!({"kind": kinds, "title": text, "text": text, "folder": text}),
        ),
        tool(
            "change_item",
            "Renames an item, moves it to a folder, or edits its text: `new_text` replaces the passage `old_text`, or `text` replaces all of it.",
            &["id"],
            json!({"id": text, "title": text, "old_text": text, "new_text": text, "text": text, "folder": text}),
        ),
        tool(
            "set_table_row",
            "Sets cells by column name. Without `row`, adds a row.",
            &["id", "cells"],
            json!({"id": text, "row": text, "cells": {"type": "object"}}),
        ),
        tool(
            "set_reminder",
            "Makes a reminder or, with `id`, changes one. `due` is a local time such as 2027-03-01T09:00.",
            &[],
            json!({"id": text, "title": text, "due": text, "repeat": repeat, "assignee": text, "done": {"type": "boolean"}}),
        ),
    ];
    all.truncate(if may_write { all.len() } else { READING_TOOLS });
    all
}

/// How much of an item's text the model has been given, from its start, and of which version.
pub(super) struct Progress {
    pub heads: Vec<Hash>,
    pub bytes: usize,
    pub is_whole: bool,
    /// The round in which it last asked for a page. It has seen that only from the next.
    pub round: usize,
}

pub struct Workbench<'a> {
    pub(super) call: &'a Call<'a>,
    pub(super) space: &'a Space,
    /// That of the conversation or the routine.
    pub(super) scope: ScopeId,
    is_hosted: bool,
    /// What the person attached, which they may have kept back from models otherwise.
    attached: Vec<Id>,
    /// In tokens.
    pub(super) page: usize,
    pub(super) read: RefCell<HashMap<Id, Progress>>,
}

/// A change that has not been made yet.
pub struct Change {
    pub(super) command: &'static str,
    pub(super) args: Value,
}

pub enum Step {
    Answer(Value),
    Change(Change),
}

/// Models fill the arguments that they do not mean with blanks.
fn without_blanks(arguments: &Value) -> Value {
    let is_meant = |name: &str, value: &Value| match value {
        Value::String(text) if name == "old_text" => !text.is_empty(),
        Value::String(text) => name == "new_text" || !text.trim().is_empty(),
        value => !value.is_null(),
    };
    let all = arguments.as_object().into_iter().flatten().filter(|(name, value)| is_meant(name, value));
    Value::Object(all.map(|(name, value)| (name.clone(), value.clone())).collect())
}

impl<'a> Workbench<'a> {
    pub fn new(call: &'a Call<'a>, chosen: &Chosen, scope: ScopeId, window: u32, attached: &Attached) -> Result<Self> {
        let (space, mut read) = (call.space()?, HashMap::new());
        for id in &attached.used {
            read.extend(
                space
                    .store()
                    .item(*id)?
                    .map(|it| (*id, Progress { heads: it.heads, bytes: 0, is_whole: true, round: 0 })),
            );
        }
        let page = (window as usize / 4).clamp(PAGE.0, PAGE.1);
        Ok(Self {
            call,
            space,
            scope,
            is_hosted: !chosen.is_local(space),
            attached: attached.used.clone(),
            page,
            read: read.into(),
        })
    }

    pub(super) fn may_see(&self, item: &Summary) -> bool {
        readers::may_flow(self.space, item.scope, self.scope)
            && (self.attached.contains(&item.id)
                || keeping_back::is_kept_back(self.space, item, self.is_hosted).is_ok_and(|is_kept| !is_kept))
    }

    /// An item that may not be told of is reported exactly as one that is not there.
    pub(super) fn find(&self, id: &Value) -> Result<Summary> {
        let found = self.space.find(id.as_str().unwrap_or_default()).ok().filter(|item| self.may_see(item));
        found.ok_or_else(|| ErrorCode::NotFound.because("There is no such item."))
    }

    /// Also says in words what the step does, for the person who is asked.
    pub fn plan(&self, call: &ToolCall, so_far: &Answer) -> Result<(String, Step)> {
        let args = without_blanks(&call.arguments);
        match self.answer(&call.name, &args, so_far.rounds)? {
            Some((action, answer)) => Ok((action, Step::Answer(answer))),
            None => self.plan_change(&call.name, &args, so_far).map(|(action, change)| (action, Step::Change(change))),
        }
    }

    /// Gives the id of what was saved.
    pub fn carry_out(&self, change: Change) -> Result<Value> {
        let base = change.args["base"].clone();
        let mut saved = self.call.within(change.command, change.args)?;
        // The model knows the text that its own change gave, unless another's came in between.
        let id = saved["id"].as_str().and_then(|id| id.parse().ok());
        if let Some(progress) = id
            .and_then(|id| RefMut::filter_map(self.read.borrow_mut(), |read| read.get_mut(&id)).ok())
            .as_mut()
            .filter(|it| base == version_text(&it.heads))
        {
            progress.heads = parse_version(saved["version"].as_str().unwrap_or_default())?;
        }
        Ok(saved["id"].take())
    }
}
