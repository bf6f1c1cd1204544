//! The workspace's own tools. A change goes through the command table, so it has exactly the person's rights, and
//! nothing is read that the conversation's other readers may not see.

use base64::Engine;
use coterie_access::ScopeId;
use coterie_assistant::{Tool, ToolCall};
use coterie_content::view::presenter::version_text;
use coterie_content::view::readers;
use coterie_error::{ErrorCode, Result};
use coterie_model::kind;
use coterie_store::{Filter, Query, Summary};
use serde_json::{Value, json};

use super::prompt_assembly;
use crate::resources::tables;
use crate::runtime::call::Call;
use crate::runtime::space::Space;

const MOST_LISTED: usize = 100;

fn tool(name: &str, description: &str, required: &[&str], properties: Value) -> Tool {
    Tool {
        name: name.into(),
        description: description.into(),
        parameters: json!({"type": "object", "properties": properties, "required": required}),
    }
}

pub fn offered() -> Vec<Tool> {
    let text = json!({"type": "string"});
    let kinds = json!({"type": "string", "enum": ["folder", "document", "context", "fact", "file", "table", "routine", "reminder"]});
    let repeat = json!({"type": "string", "enum": ["hourly", "daily", "weekdays", "weekly", "monthly", "yearly"]});
    vec![
        tool(
            "list_items",
            "Lists the workspace's items, newest first. A folder is a collection.",
            &[],
            json!({"kind": kinds, "folder": text}),
        ),
        tool("search_items", "Finds the items that hold all the words.", &["text"], json!({"text": text})),
        tool(
            "read_item",
            "Reads an item by its id. A table comes with the ids of its rows.",
            &["id"],
            json!({"id": text}),
        ),
        tool(
            "query_tables",
            "Runs one SQLite SELECT over the tables, each named by its title.",
            &["sql"],
            json!({"sql": text}),
        ),
        tool(
            "create_item",
            "Makes an item. A table's text is CSV. A routine's is its steps, with a line of --- between them.",
            &["kind", "title"],
            json!({"kind": kinds, "title": text, "text": text, "folder": text}),
        ),
        tool(
            "change_item",
            "Replaces the title or the whole text of a document, context, fact, text file or routine, or moves an item to a folder.",
            &["id"],
            json!({"id": text, "title": text, "text": text, "folder": text}),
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
    ]
}

pub struct Workbench<'a> {
    pub call: &'a Call<'a>,
    pub space: &'a Space,
    /// The conversation's.
    pub scope: ScopeId,
}

pub struct Plan {
    /// In words, for the person who is asked.
    pub action: String,
    pub writes: bool,
    step: Step,
}

enum Step {
    Answer(Value),
    Command(&'static str, Value),
}

impl Workbench<'_> {
    fn may_see(&self, item: &Summary) -> bool {
        readers::may_flow(self.space, item.scope, self.scope)
    }

    /// An item that may not be told of is reported exactly as one that is not there.
    fn find(&self, id: &Value) -> Result<Summary> {
        let found = self.space.find(id.as_str().unwrap_or_default()).ok().filter(|item| self.may_see(item));
        found.ok_or_else(|| ErrorCode::NotFound.because("There is no such item."))
    }

    fn read(&self, name: &str, args: &Value) -> Result<Option<(String, Value)>> {
        let (space, text) = (self.space, |name: &str| args[name].as_str().unwrap_or_default());
        let line =
            |item: &Summary, text: &str| json!({"id": item.id, "kind": item.kind, "title": item.title, "text": text});
        Ok(Some(match name {
            "list_items" => {
                let parent = args.get("folder").map(|id| self.find(id)).transpose()?.map(|folder| Some(folder.id));
                let kind =
                    Some(text("kind")).filter(|kind| !kind.is_empty() && !kind::is_setting(kind)).map(String::from);
                let all = space.store().list(&Filter { kind, parent, ..space.filter()? })?;
                (
                    "List items".into(),
                    all.iter()
                        .filter(|it| self.may_see(it))
                        .take(MOST_LISTED)
                        .map(|it| line(it, &it.preview))
                        .collect(),
                )
            }
            "search_items" => {
                let hits = space.store().search(&Query {
                    text: text("text"),
                    prefix: false,
                    limit: MOST_LISTED / 4,
                    filter: &space.filter()?,
                })?;
                let hits =
                    hits.iter().filter(|hit| self.may_see(&hit.item)).map(|hit| line(&hit.item, &hit.snippet.text()));
                (format!("Search for \"{}\"", text("text")), hits.collect())
            }
            "read_item" => {
                let item = space.load(&self.find(&args["id"])?)?;
                let whole = match item.summary.kind.as_str() {
                    kind::TABLE => self.call.within("table.show", json!({"id": item.summary.id}))?,
                    kind::REMINDER => self.call.within("reminder.show", json!({"id": item.summary.id}))?,
                    _ => line(&item.summary, &prompt_assembly::as_text(space, &item)?),
                };
                (format!("Read \"{}\"", item.summary.title), whole)
            }
            "query_tables" => (
                "Query the tables".into(),
                json!(tables::query_tables(space, text("sql"), &|table| self.may_see(table))?),
            ),
            _ => return Ok(None),
        }))
    }

    fn write(&self, name: &str, args: &Value) -> Result<(String, &'static str, Value)> {
        let item = args.get("id").filter(|id| !id.is_null()).map(|id| self.find(id)).transpose()?;
        let folder = args.get("folder").filter(|id| !id.is_null()).map(|id| self.find(id)).transpose()?;
        let (title, text, parent) = (&args["title"], &args["text"], folder.as_ref().map(|folder| folder.id));
        let destination = folder.as_ref().or(item.as_ref()).and_then(|it| it.scope);
        let wider = if readers::may_flow(self.space, self.scope, destination) {
            ""
        } else {
            ", which people outside this chat can read"
        };
        let data = text.as_str().map(|text| base64::prelude::BASE64_STANDARD.encode(text));
        let schedule = args.get("due").map(|due| json!({"start": due, "repeat": args["repeat"]}));
        let reminder = json!({"id": args["id"], "title": title, "body": text, "schedule": schedule, "assignee": args["assignee"], "done": args["done"]});
        let (command, args) = match (name, &item) {
            ("create_item", None) if args["kind"] == kind::FILE => {
                ("file.add", json!({"name": title, "data": data, "parent": parent}))
            }
            ("create_item", None) => {
                ("item.add", json!({"kind": args["kind"], "title": title, "body": text, "parent": parent}))
            }
            ("change_item", Some(file)) if file.kind == kind::FILE && data.is_some() => {
                ("file.add", json!({"replace": file.id, "data": data}))
            }
            ("change_item", Some(item)) => {
                let base = version_text(&self.space.load(item)?.heads);
                ("item.edit", json!({"id": item.id, "base": base, "title": title, "body": text, "parent": parent}))
            }
            ("set_table_row", Some(table)) => {
                ("table.set_row", json!({"id": table.id, "row": args["row"], "cells": args["cells"]}))
            }
            ("set_reminder", _) => ("reminder.save", reminder),
            _ => return Err(ErrorCode::Invalid.because("There is no such tool, or it takes other arguments.")),
        };
        let action = match item {
            Some(item) => format!("Change the {} \"{}\"{wider}", item.kind, item.title),
            None => format!("Create \"{}\"{wider}", title.as_str().unwrap_or_default()),
        };
        Ok((action, command, args))
    }

    pub fn plan(&self, call: &ToolCall, is_offered: bool) -> Result<Plan> {
        ErrorCode::Invalid.unless(is_offered, "No tools were offered.")?;
        ErrorCode::Invalid.unless(call.arguments.is_object(), "The arguments are not a JSON object.")?;
        if let Some((action, answer)) = self.read(&call.name, &call.arguments)? {
            return Ok(Plan { action, writes: false, step: Step::Answer(answer) });
        }
        let (action, command, args) = self.write(&call.name, &call.arguments)?;
        Ok(Plan { action, writes: true, step: Step::Command(command, args) })
    }

    pub fn carry_out(&self, plan: Plan) -> Result<String> {
        Ok(match plan.step {
            Step::Answer(answer) => answer.to_string(),
            Step::Command(command, args) => json!({"saved": self.call.within(command, args)?["id"]}).to_string(),
        })
    }
}
