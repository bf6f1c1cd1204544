//! The workspace's tools that change something, as the commands that would do it.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use coterie_assistant::{Answer, tokens};
use coterie_content::attachments::blob_of;
use coterie_content::view::presenter::version_text;
use coterie_content::view::readers;
use coterie_error::{ErrorCode, Result};
use coterie_model::{Read, field, kind};
use coterie_store::{Item, Summary};
use serde_json::{Value, json};

use super::workspace_tools::{Change, Workbench};

const MOST_FILE_BYTES: u64 = 8 << 20;
/// A text of no more tokens than this may be replaced unread, as a list gives about as much of it.
const SHORT: usize = 100;

impl Workbench<'_> {
    fn editable_text(&self, item: &Item) -> Result<String> {
        let not_text = || ErrorCode::Invalid.because("That item is not plain text, so its text cannot be changed.");
        match item.summary.kind.as_str() {
            kind::FOLDER | kind::CONVERSATION | kind::TABLE => Err(not_text()),
            kind::FILE => {
                let (blob, mut bytes) = (blob_of(&item.fields).filter(|it| it.size <= MOST_FILE_BYTES), Vec::new());
                self.space.workspace.read_blob(&blob.ok_or_else(not_text)?, &mut bytes)?;
                String::from_utf8(bytes).ok().filter(|text| !text.starts_with("%PDF")).ok_or_else(not_text)
            }
            _ => Ok(item.fields.text(field::BODY).into()),
        }
    }

    fn edit(&self, item: &Summary, args: &Value, parent: Value, so_far: &Answer) -> Result<(&'static str, Value)> {
        let (item, read) = (self.space.load(item)?, self.read.borrow());
        let (id, mut base) = (item.summary.id, &item.heads);
        let text = match (args["old_text"].as_str(), args["text"].as_str()) {
            (Some(_), Some(_)) if args.get("new_text").is_some() => {
                return Err(ErrorCode::Invalid.because("Give either `old_text` and `new_text`, or `text`."));
            }
            (None, None) if args["new_text"].as_str().is_some_and(|new| !new.is_empty()) => {
                return Err(ErrorCode::Invalid.because("Give the `old_text` that `new_text` replaces."));
            }
            (Some(old), whole) => {
                let (present, given) = (self.editable_text(&item)?, args["new_text"].as_str());
                let new = given.or(whole);
                let new = new.ok_or_else(|| ErrorCode::Invalid.because("Give `new_text` with `old_text`."))?;
                let count = present.matches(old).count();
                ErrorCode::Invalid.unless(
                    count == 1,
                    format!("`old_text` has to be in the text exactly once, and is there {count} times."),
                )?;
                Some(present.replacen(old, new, 1))
            }
            (None, Some(whole)) => {
                let (present, progress) = (self.editable_text(&item)?, read.get(&id));
                let is_known = progress.is_some_and(|it| it.is_whole && it.round < so_far.rounds) && !so_far.saw_less;
                ErrorCode::Invalid.unless(is_known || tokens(&present) <= SHORT, "You have not read all of this text, so replacing it would lose the rest. Read it first, or change a passage with `old_text` and `new_text`.")?;
                // What others have written since the model read it is merged, as it is for any editor.
                base = progress.map_or(base, |it| &it.heads);
                Some(whole.into())
            }
            (None, None) => None,
        };
        let is_filed = args.get("title").is_some() || !parent.is_null();
        ErrorCode::Invalid.unless(text.is_some() || is_filed, "Nothing to change was given.")?;
        match text {
            Some(text) if item.summary.kind == kind::FILE => {
                let is_same = parent.is_null() && args.get("title").is_none_or(|title| *title == item.summary.title);
                ErrorCode::Invalid
                    .unless(is_same, "Change a file's text in one call, and its name or folder in another.")?;
                Ok((
                    "file.add",
                    json!({"replace": id, "base": version_text(base), "data": BASE64_STANDARD.encode(text)}),
                ))
            }
            text => Ok((
                "item.edit",
                json!({"id": id, "base": version_text(base), "title": args["title"], "body": text, "parent": parent}),
            )),
        }
    }

    pub(super) fn plan_change(&self, name: &str, args: &Value, so_far: &Answer) -> Result<(String, Change)> {
        let [item, folder] = ["id", "folder"].map(|name| args.get(name).map(|id| self.find(id)).transpose());
        let (item, folder) = (item?, folder?);
        let (title, text, parent) = (&args["title"], &args["text"], json!(folder.as_ref().map(|folder| folder.id)));
        let destination = folder.as_ref().or(item.as_ref()).and_then(|it| it.scope);
        let wider = if readers::may_flow(self.space, self.scope, destination) {
            ""
        } else {
            ", which people outside this chat can read"
        };
        let (command, args) = match (name, &item) {
            ("create_item", None) if args["kind"] == kind::FILE => (
                "file.add",
                json!({"name": title, "data": BASE64_STANDARD.encode(text.as_str().unwrap_or_default()), "parent": parent}),
            ),
            ("create_item", None) => {
                ("item.add", json!({"kind": args["kind"], "title": title, "body": text, "parent": parent}))
            }
            ("change_item", Some(item)) => self.edit(item, args, parent, so_far)?,
            ("set_table_row", Some(table)) => {
                let mut cells = args["cells"].as_object().cloned().unwrap_or_default();
                cells.retain(|_, value| !value.is_null());
                ("table.set_row", json!({"id": table.id, "row": args["row"], "cells": cells}))
            }
            ("set_reminder", _) => {
                let schedule = args.get("due").map(|due| json!({"start": due, "repeat": args["repeat"]}));
                (
                    "reminder.save",
                    json!({"id": args["id"], "title": title, "body": text, "schedule": schedule, "assignee": args["assignee"], "done": args["done"]}),
                )
            }
            _ => return Err(ErrorCode::Invalid.because("There is no such tool, or it takes other arguments.")),
        };
        let action = match item {
            Some(item) => format!("Change the {} \"{}\"{wider}", item.kind, item.title),
            None => format!("Create \"{}\"{wider}", title.as_str().unwrap_or_default()),
        };
        Ok((action, Change { command, args }))
    }
}
