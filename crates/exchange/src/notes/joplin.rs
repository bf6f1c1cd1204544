//! Joplin's own export, as a folder or as a `.jex` file. Each note, notebook, attachment and tag is a file named by its
//! id: a title, the text, and then its properties.

use std::collections::HashMap;
use std::sync::Arc;

use coterie_model::{Draft, Fields, Id, field, fields, kind};
use serde_json::{Value, json};

use super::links;
use crate::bundle::{Bundle, Member, extension, folder_of, stem};
use crate::entry::Emit;
use crate::json::Loose;
use crate::thread::present;
use crate::{Entry, Files, Result};

const NOTE: &str = "1";
const NOTEBOOK: &str = "2";
const ATTACHMENT: &str = "4";
const TAG: &str = "5";
const TAGGING: &str = "6";
/// Joplin writes an HTML note with this `markup_language`.
const HTML: &str = "2";
const MOST_FOLDER_DEPTH: usize = 100;

struct Record {
    at: usize,
    title: String,
    properties: HashMap<String, String>,
}

impl Record {
    fn get(&self, name: &str) -> &str {
        self.properties.get(name).map_or("", String::as_str)
    }

    /// The properties that an item has no field for.
    fn front_matter(&self) -> String {
        let is_set = |name: &str| !self.get(name).trim_matches(['0', '.']).is_empty();
        let texts = ["source_url", "author", "latitude", "longitude"].into_iter().filter(|name| is_set(name));
        let mut lines: Vec<String> =
            texts.map(|name| format!("{}: {}\n", name.trim_end_matches("_url"), json!(self.get(name)))).collect();
        if is_set("is_todo") {
            let due = Value::from(self.get("todo_due")).time().and_then(chrono::DateTime::from_timestamp_millis);
            lines.push(format!("completed: {}\n", is_set("todo_completed")));
            lines.extend(due.map(|due| format!("due: {}\n", due.to_rfc3339())));
        }
        if lines.is_empty() { String::new() } else { format!("---\n{}---\n", lines.concat()) }
    }

    fn draft(&self, kind: &str, more: Fields) -> Draft {
        let time =
            |name: &str| [&format!("user_{name}"), name].iter().find_map(|name| Value::from(self.get(name)).time());
        let parent = Some(self.get("parent_id")).filter(|id| !id.is_empty()).map(source);
        let mut own = fields! {
            field::KIND => kind, field::TITLE => if self.title.is_empty() { "Untitled" } else { &self.title }, field::PARENT => parent,
            field::CREATED => time("created_time"), field::UPDATED => time("updated_time"),
        };
        own.extend(more);
        Draft { id: source(self.get("id")), fields: present(own), records: Vec::new() }
    }
}

fn source(id: &str) -> Id {
    Id::named(&format!("joplin:{id}"))
}

/// The record, and its text.
fn parse(bundle: &Bundle, at: usize) -> Option<(Record, String)> {
    let (text, _) = bundle.read(at, |content| crate::read_text(content, "", None)).ok()?;
    let (start, properties) = text.trim_end().rsplit_once("\n\n").unwrap_or(("", &text));
    let property = |line: &str| line.split_once(':').map(|(name, value)| (name.to_owned(), value.trim().to_owned()));
    let properties: HashMap<String, String> = properties.lines().map(property).collect::<Option<_>>()?;
    let (title, body) = start.split_once("\n\n").unwrap_or((start, ""));
    properties.contains_key("type_").then(|| (Record { at, title: title.into(), properties }, body.into()))
}

fn note(record: &Record, body: String, tags: Vec<&str>, all: &HashMap<String, Record>, emit: Emit) -> Result<()> {
    let body = if record.get("markup_language") == HTML { crate::formats::markdown_of(&body) } else { body };
    let mut targets = Fields::new();
    for link in links::all_in(&body) {
        match link.target.strip_prefix(":/") {
            Some(id) if all.contains_key(id) => drop(targets.insert(link.target.clone(), json!(source(id)))),
            Some(id) => emit(Entry::left_out(
                format!("{id} in \"{}\"", record.title),
                "The note links to it, and it is not there.",
            ))?,
            None => {}
        }
    }
    let own = fields! {
        field::BODY => record.front_matter() + &body, field::TAGS => tags, field::LINKS => Some(targets).filter(|all| !all.is_empty()),
    };
    emit(Entry::Item(record.draft(kind::DOCUMENT, own), Files::default()))
}

/// Settles the members that are Joplin's, if any are.
pub(crate) fn read(bundle: &Arc<Bundle>, emit: Emit) -> Result<()> {
    let is_named_so = |it: &Member| {
        extension(&it.path) == "md"
            && stem(&it.path).len() == 32
            && stem(&it.path).bytes().all(|byte| byte.is_ascii_hexdigit())
    };
    let found =
        (0..bundle.members.len()).filter(|at| is_named_so(&bundle.members[*at])).filter_map(|at| parse(bundle, at));
    let all: HashMap<String, Record> = found.map(|(record, _)| (record.get("id").to_owned(), record)).collect();
    let mut tags = HashMap::<&str, Vec<&str>>::new();
    for tagging in all.values().filter(|it| it.get("type_") == TAGGING) {
        tags.entry(tagging.get("note_id")).or_default().extend(all.get(tagging.get("tag_id")).map(|tag| &*tag.title));
    }
    let depth = |record| {
        std::iter::successors(Some(record), |it: &&Record| all.get(it.get("parent_id"))).take(MOST_FOLDER_DEPTH).count()
    };
    let mut ordered: Vec<&Record> = all.values().collect();
    ordered.sort_by_cached_key(|it| (it.get("type_") != NOTEBOOK, depth(it), it.at));
    for record in ordered {
        let (member, files) = (&bundle.members[record.at], Files::around(bundle, &bundle.members[record.at].path));
        let orphaned = || fields! {field::PARENT => all.contains_key(record.get("parent_id")).then(|| source(record.get("parent_id")))};
        member.settle();
        match record.get("type_") {
            _ if record.get("encryption_applied") == "1" => emit(Entry::Failed {
                entry: member.path.clone(),
                reason: "It is still encrypted. Let Joplin decrypt it, and export again.".into(),
            }),
            NOTEBOOK => emit(Entry::Folder(record.draft(kind::FOLDER, orphaned()))),
            NOTE => {
                let (body, mut tags) =
                    (parse(bundle, record.at).map(|(_, body)| body), tags.remove(record.get("id")).unwrap_or_default());
                tags.sort();
                note(record, body.unwrap_or_default(), tags, &all, emit)
            }
            ATTACHMENT => {
                let folder = format!("{}resources/{}", folder_of(&member.path), record.get("id"));
                let path = bundle.under(&folder).next().map(|it| it.path.clone());
                let Some(path) = path else {
                    emit(Entry::left_out(format!("\"{}\"", record.title), "The export has only its name."))?;
                    continue;
                };
                let has_extension = record.title.contains('.') || record.get("file_extension").is_empty();
                let title = if has_extension {
                    record.title.clone()
                } else {
                    format!("{}.{}", record.title, record.get("file_extension"))
                };
                let own = fields! {
                    field::TITLE => title, field::FILE => format!("/{path}"), field::MEDIA_TYPE => record.get("mime"),
                    field::CONTENT => Id::named(record.get("updated_time")),
                };
                emit(Entry::Item(record.draft(kind::FILE, own), files))
            }
            TAG | TAGGING => Ok(()),
            _ => emit(Entry::left_out(&*member.path, "It is Joplin's own record.")),
        }?;
    }
    Ok(())
}
