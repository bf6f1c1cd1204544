//! Items: writing, reading, finding, importing and exporting.

use clap::Subcommand;
use coterie_app::Result;
use serde::Serialize;
use serde_json::Value;

use crate::output::{fill, list};
use crate::prompt;
use crate::request::Request;
use crate::request::Show::{Table, Text, With};

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Command {
    /// Make an item, with its body on standard input
    Add {
        /// folder, document, context, prompt, conversation, fact, table (from CSV), file, agent, routine or reminder
        kind: String,
        #[arg(long, allow_hyphen_values = true)]
        title: String,
        /// The folder to put it in, or "private" for your private area
        #[arg(long = "in", value_name = "ID")]
        parent: Option<String>,
        #[arg(long = "tag", value_name = "TAG")]
        tags: Vec<String>,
    },
    /// Change an item
    Edit {
        id: String,
        #[arg(long, allow_hyphen_values = true)]
        title: Option<String>,
        /// The new text, or - for standard input
        #[arg(long)]
        body: Option<String>,
        /// The folder to move it to, or "" for the top level
        #[arg(long = "in", value_name = "ID")]
        parent: Option<String>,
        /// Replaces its tags; "" removes them all
        #[arg(long = "tag", value_name = "TAG")]
        tags: Option<Vec<String>>,
        #[arg(long)]
        favourite: Option<bool>,
        #[arg(long)]
        archived: Option<bool>,
        /// The version that you read, so that later changes merge and are not replaced
        #[arg(long)]
        base: Option<String>,
    },
    /// Move an item to the trash
    Rm { id: String },
    /// List, restore from or empty the trash
    #[command(subcommand)]
    Trash(Trash),
    /// List an item's revisions, or show or restore one
    History {
        id: String,
        #[arg(long)]
        revision: Option<String>,
        #[arg(long, requires = "revision")]
        restore: bool,
    },
    /// Show an item
    Show {
        id: String,
        /// For a conversation, the branch through this message
        #[arg(long, value_name = "MESSAGE")]
        branch: Option<String>,
    },
    /// List the items
    List {
        #[arg(long)]
        kind: Option<String>,
        #[arg(long = "in", value_name = "ID")]
        parent: Option<String>,
        #[arg(long)]
        tag: Option<String>,
        /// What this member, or with "" anyone, shares from their private area
        #[arg(long, value_name = "NAME")]
        shared_by: Option<String>,
        #[arg(long)]
        favourite: Option<bool>,
        #[arg(long)]
        archived: Option<bool>,
        #[arg(long)]
        limit: Option<u32>,
    },
    /// Add a message to a conversation, without asking a model
    Say {
        conversation: String,
        text: String,
        #[arg(long)]
        role: Option<String>,
        /// The message that it follows
        #[arg(long, value_name = "MESSAGE")]
        parent: Option<String>,
    },
    /// Copy an item, with what is under it, to another workspace
    Copy {
        id: String,
        #[arg(long, value_name = "SLUG")]
        to: String,
        /// Put the original in the trash
        #[arg(long = "move")]
        remove: bool,
    },
    /// List the notes that link to an item
    Backlinks { id: String },
    /// List what needs you: mentions, conflicts, requests to join and reminders that are due
    Inbox {
        /// Mark your mentions as seen instead
        #[arg(long)]
        seen: bool,
        /// Take out a replaced account whose safety code you have compared
        #[arg(long = "dismiss", value_name = "ID", conflicts_with = "seen")]
        id: Option<String>,
    },
    /// List the copies that conflicts have made
    Conflicts,
    /// Settle a conflict; a merged text comes on standard input
    Resolve {
        /// The copy
        id: String,
        #[arg(long, value_parser = ["original", "copy", "both", "merged"])]
        keep: String,
        #[arg(long)]
        title: Option<String>,
    },
    /// Find the items that hold all the words, best first
    Search {
        /// Words between double quotes must follow one another: '"red door" paint'
        #[arg(allow_hyphen_values = true)]
        text: String,
        #[arg(long)]
        all_workspaces: bool,
        /// Such as conversation, document, file or table
        #[arg(long)]
        kind: Option<String>,
        /// Only messages that this member wrote, and items that they made
        #[arg(long, value_name = "NAME")]
        person: Option<String>,
        #[arg(long)]
        tag: Option<String>,
        /// The first day, month or year, such as 2026-03-01 or 2026-03
        #[arg(long, value_name = "DATE")]
        since: Option<String>,
        /// The last day, month or year
        #[arg(long, value_name = "DATE")]
        until: Option<String>,
        /// [default: 50]
        #[arg(long)]
        limit: Option<u32>,
    },
    /// Import chats, prompts or notes from a file, a folder or a zip
    Import {
        path: String,
        #[arg(long = "in", value_name = "ID")]
        parent: Option<String>,
        /// For files that are not in Unicode, such as windows-1252
        #[arg(long)]
        encoding: Option<String>,
    },
    /// Write an item, a folder or the workspace out, unencrypted
    Export {
        #[arg(long = "out", value_name = "PATH")]
        path: String,
        #[arg(long, value_parser = ["json", "markdown", "csv"])]
        format: Option<String>,
        id: Option<String>,
    },
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Trash {
    /// List what is in the trash
    List,
    /// Bring an item back
    Restore { id: String },
    /// Erase what is in the trash, on every member's device
    Empty {
        #[arg(long)]
        yes: bool,
    },
}

const ITEM_COLUMNS: &[&str] = &["id:8", "kind", "title", "author", "edited_by", "updated_at:16", "unread", "path"];

fn item(item: &Value) -> String {
    let message = |it: &Value| {
        let speaker = if it["role"] == "user" { "{author}" } else { "{role} {model}" };
        let others = if list(&it["branches"]).len() > 1 {
            list(&it["branches"]).iter().map(|branch| fill("\n  branch {id} by {author}", branch)).collect()
        } else {
            String::new()
        };
        let status = match () {
            () if it["status"] != "complete" => " ({status})",
            () if it["unfinished"] == true => " (unfinished)",
            () if it["edited"] == true => " (edited)",
            () => "",
        };
        let notes = [
            ("used", "Used: {title}\n"),
            ("remembered", "Remembered: {title}\n"),
            ("tools", "{action}: {outcome}\n"),
            ("attachments", "Attached: {name} {id}\n"),
            ("reactions", "{emoji} {by}\n"),
        ];
        let notes: String =
            notes.iter().flat_map(|(name, line)| list(&it[name]).iter().map(|note| fill(line, note))).collect();
        let seen = if list(&it["seen_by"]).is_empty() { "" } else { "Seen by {seen_by}\n" };
        format!(
            "\n[{}]{others}\n{}\n{notes}{}",
            fill(&format!("{speaker}{status}"), it).trim(),
            fill("{text}", it),
            fill(seen, it)
        )
    };
    let body = if item["body"] == "" { "{title}\n" } else { "{title}\n\n{body}\n" };
    fill(body, item) + &list(&item["messages"]).iter().map(message).collect::<String>()
}

/// Of the entries that were left out for one reason.
const MOST_SHOWN: usize = 20;

fn import_report(report: &Value) -> String {
    let mut reasons = std::collections::BTreeMap::<String, Vec<String>>::new();
    list(&report["left_out"])
        .iter()
        .for_each(|it| reasons.entry(fill("{reason}", it)).or_default().push(fill("{entry}", it)));
    let left_out = reasons.iter().map(|(reason, entries)| {
        let more =
            entries.len().checked_sub(MOST_SHOWN + 1).map(|more| format!(" and {} more (--json names them)", more + 1));
        format!(
            "Left out: {}{}. {reason}\n",
            entries[..entries.len().min(MOST_SHOWN)].join(", "),
            more.unwrap_or_default()
        )
    });
    let failures = list(&report["failures"]).iter().map(|failure| fill("Failed: {entry}: {reason}\n", failure));
    let loose = (report["loose_files"] != 0)
        .then(|| fill("Files that no chat names, kept beside them: {loose_files}.\n", report));
    left_out.chain(failures).chain(loose).collect::<String>()
        + &fill(
            "Imported {imported}, updated {updated}, unchanged {unchanged}, empty {empty}, failed {failed}.",
            report,
        )
}

/// What to do about a replaced account is too long for a cell.
fn inbox(result: &serde_json::Value) -> String {
    let (replaced, rest): (Vec<_>, Vec<_>) = list(result).iter().cloned().partition(|it| it["reason"] == "replacement");
    let advice =
        |it: &serde_json::Value| fill("{text}\nOnce you have compared it: coterie inbox --dismiss {id}\n\n", it);
    let columns = ["item/id:8", "reason", "waiting", "by", "at:16", "item/title:40", "text"];
    let rest = match (rest.is_empty(), replaced.is_empty()) {
        (true, true) => "Nothing needs you.".into(),
        (true, false) => String::new(),
        _ => crate::columns::table(&columns, &rest),
    };
    replaced.iter().map(advice).collect::<String>() + &rest
}

impl Command {
    pub fn question(&self) -> Option<&'static str> {
        matches!(self, Self::Trash(Trash::Empty { yes: false }))
            .then_some("This erases the trash for good, for every member. Old versions that a storage provider keeps are beyond Coterie's reach.")
    }

    pub fn request(&self) -> Result<Request> {
        let call = |command, show| Request::new(command, self, show);
        Ok(match self {
            Self::Add { kind, .. } if kind == "folder" => call("item.add", Text("{id}")),
            Self::Add { .. } => call("item.add", Text("{id}")).with("body", prompt::piped_input()?),
            Self::Edit { body: Some(body), .. } if body == "-" => {
                call("item.edit", Text("Saved.")).with("body", prompt::standard_input()?)
            }
            Self::Edit { .. } => call("item.edit", Text("Saved.")),
            Self::Rm { .. } => call(
                "item.trash",
                Text("Items moved to the trash: {count}. `coterie trash restore ID` brings them back."),
            ),
            Self::Trash(Trash::List) => {
                call("item.list", Table(ITEM_COLUMNS, "The trash is empty.")).with("trashed", true)
            }
            Self::Trash(Trash::Restore { .. }) => call("item.untrash", Text("Items restored: {count}.")),
            Self::Trash(Trash::Empty { .. }) => call(
                "trash.empty",
                Text("Erased: {erased}. Left, because only their authors or an admin may erase them: {kept}."),
            ),
            Self::History { restore: true, .. } => call("item.restore", Text("Restored.")),
            Self::History { revision: Some(_), .. } => call("item.revision", With(item)),
            Self::History { .. } => {
                call("item.history", Table(&["revision:8", "at:19", "author", "changed", "title"], ""))
            }
            Self::Show { .. } => call("item.show", With(item)),
            Self::List { .. } => call(
                "item.list",
                Table(ITEM_COLUMNS, "Nothing here yet. `coterie add` and `coterie import` bring things in."),
            ),
            Self::Say { .. } => call("message.add", Text("{id}")),
            Self::Copy { .. } => call("item.copy", Text("{id}")),
            Self::Backlinks { .. } => call("item.backlinks", Table(&["id:8", "title"], "No note links to it.")),
            Self::Inbox { id: Some(_), .. } => call("inbox.dismiss", Text("Dismissed.")),
            Self::Inbox { seen: true, .. } => call("inbox.mark_seen", Text("Your mentions are marked as seen.")),
            Self::Inbox { .. } => call("inbox.list", With(inbox)),
            Self::Conflicts => call(
                "conflict.list",
                Table(
                    &["id:8", "title", "conflict/forked_from:8", "conflict/conflict_timestamp:16"],
                    "There are no conflicts.",
                ),
            ),
            Self::Resolve { keep, .. } if keep == "merged" => {
                call("conflict.resolve", Text("Resolved.")).with("body", prompt::standard_input()?)
            }
            Self::Resolve { .. } => call("conflict.resolve", Text("Resolved.")),
            Self::Search { .. } => call(
                "search",
                Table(&["id:8", "workspace", "kind", "at:10", "title:40", "snippet"], "Nothing has all those words."),
            )
            .with("whole_words", true),
            Self::Import { .. } => call("import", With(import_report)),
            Self::Export { .. } => call("export", Text("Wrote {items} items to {path}. They are not encrypted there.")),
        })
    }
}
