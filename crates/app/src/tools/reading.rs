//! The workspace's tools that change nothing.

use coterie_assistant::bytes_within;
use coterie_assistant::schedule::{Schedule, local_time};
use coterie_content::rereading;
use coterie_error::{ErrorCode, Result};
use coterie_model::{Read, field, kind};
use coterie_store::{Filter, Query, Summary};
use serde_json::{Value, json};

use super::workspace_tools::{Progress, Workbench};
use crate::prompting::attached;
use crate::resources::querying;

const MOST_LISTED: usize = 100;
const MOST_FOUND: usize = 25;

fn on_the_wall(time: i64) -> String {
    local_time(time).format("%Y-%m-%dT%H:%M").to_string()
}

fn line(item: &Summary, text: &str) -> Value {
    json!({"id": item.id, "kind": item.kind, "title": item.title, "changed": on_the_wall(item.updated), "text": text})
}

fn offset(args: &Value) -> usize {
    args["offset"].as_u64().or_else(|| args["offset"].as_str()?.parse().ok()).unwrap_or(0) as usize
}

/// A date alone means its start.
fn moment(text: &str) -> Result<Option<i64>> {
    let start = if text.trim().len() == "2027-03-01".len() { format!("{} 00:00", text.trim()) } else { text.into() };
    Ok(Schedule { start, zone: None, repeat: None }.checked()?.next_after(i64::MIN))
}

impl Workbench<'_> {
    fn list(&self, args: &Value) -> Result<Value> {
        let parent = args.get("folder").map(|id| self.find(id)).transpose()?.map(|folder| Some(folder.id));
        let kind = args["kind"].as_str().filter(|kind| !kind::is_setting(kind)).map(String::from);
        let since = args["since"].as_str().map(moment).transpose()?.flatten();
        let mut all = self.space.store().list(&Filter { kind, parent, ..self.space.filter()? })?;
        all.retain(|it| Some(it.updated) >= since);
        let mut seen = all.iter().filter(|it| self.may_see(it)).skip(offset(args)).peekable();
        let (mut room, mut lines) = (self.page, Vec::new());
        while let Some(item) = seen.next_if(|_| room > 0 && lines.len() < MOST_LISTED) {
            let line = line(item, &item.preview);
            room = room.saturating_sub(coterie_assistant::tokens(&line.to_string()));
            lines.push(line);
        }
        let next = offset(args).saturating_add(lines.len());
        lines.extend(seen.peek().map(|_| json!({"next_offset": next})));
        Ok(lines.into())
    }

    fn page(&self, item: &Summary, args: &Value, round: usize) -> Result<Value> {
        let item = self.space.load(item)?;
        let (summary, id) = (&item.summary, json!({"id": item.summary.id}));
        let shown = match summary.kind.as_str() {
            kind::TABLE => Some(self.call.within("table.show", id)?),
            kind::REMINDER => Some(self.call.within("reminder.show", id)?),
            _ => None,
        };
        let whole = match &shown {
            Some(shown) => shown.to_string(),
            None if summary.kind == kind::FILE => {
                let file = rereading::file_as_read(self.space, &item)?;
                let (text, problem) = (file.text(field::TEXT), file.text(field::UNREAD));
                let unread = format!("\"{}\" has no text to read. {problem}", summary.title);
                ErrorCode::Invalid.unless(!text.is_empty(), unread.trim())?;
                if problem.is_empty() { text.into() } else { format!("[{problem}]\n\n{text}") }
            }
            None => attached::as_text(self.space, &item)?,
        };
        let start = whole.floor_char_boundary(offset(args));
        let end = start + bytes_within(whole[start..].chars(), self.page);
        let mut read = self.read.borrow_mut();
        let known = read.get(&summary.id).filter(|it| it.heads == item.heads);
        if known.is_none_or(|it| !it.is_whole) && start <= known.map_or(0, |it| it.bytes) {
            let bytes = end.max(known.map_or(0, |it| it.bytes));
            read.insert(
                summary.id,
                Progress { heads: item.heads.clone(), bytes, is_whole: bytes == whole.len(), round },
            );
        }
        let mut page = line(summary, &whole[start..end]);
        if end < whole.len() {
            (page["next_offset"], page["length"]) = (end.into(), whole.len().into());
        }
        Ok(shown.filter(|_| end - start == whole.len()).unwrap_or(page))
    }

    /// What was done, in words, and the answer. `None` if this is no such tool.
    pub(super) fn answer(&self, name: &str, args: &Value, round: usize) -> Result<Option<(String, Value)>> {
        let (space, text) = (self.space, |name: &str| args[name].as_str().unwrap_or_default());
        Ok(Some(match name {
            "list_items" => ("List items".into(), self.list(args)?),
            "search_items" => {
                let hits = space.store().search(&Query {
                    text: text("text"),
                    prefix: false,
                    limit: MOST_FOUND,
                    filter: &space.filter()?,
                    written: &Default::default(),
                })?;
                let hits =
                    hits.iter().filter(|hit| self.may_see(&hit.item)).map(|hit| line(&hit.item, &hit.snippet.text()));
                (format!("Search for \"{}\"", text("text")), hits.collect())
            }
            "read_item" => {
                let item = self.find(&args["id"])?;
                (format!("Read \"{}\"", item.title), self.page(&item, args, round)?)
            }
            "query_tables" => (
                "Query the tables".into(),
                json!(querying::query_tables(space, text("sql"), &|table| self.may_see(table))?),
            ),
            "read_clock" => ("Read the clock".into(), on_the_wall(space.now()).into()),
            _ => return Ok(None),
        }))
    }
}
