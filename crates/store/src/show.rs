//! Deriving what is shown from the revisions.

use coterie_keys::{Hash, Signer};

use coterie_model::{Conflict, Fields, History, Id, Merged, Read, Revision, Unit, field, kind};
use rusqlite::params;
use serde_json::json;

use crate::editors::{Edit, edit_behind};
use crate::item_locations::RECORD_BITS;
use crate::linear_history::{Line, LooseEnds};
use crate::{Error, Home, Result, Store};

const PREVIEW_CHARS: usize = 160;
const STALE_PER_STEP: u32 = 512;

pub(crate) struct Shown {
    heads: Vec<Hash>,
    fields: Fields,
    /// The row of the one revision that holds all the fields, where there is such a one.
    only_revision: Option<i64>,
    line: Line,
    /// A revision on the head can be shown without reading the history.
    is_extensible: bool,
    updated: i64,
    /// `None` where no one has changed it since it was made.
    edit: Option<Edit>,
}

pub fn preview_of(body: &str) -> String {
    let past_front_matter = body.strip_prefix("---\n").and_then(|rest| rest.split_once("\n---\n"));
    past_front_matter.map_or(body, |(_, text)| text).trim_start().chars().take(PREVIEW_CHARS).collect()
}

impl Shown {
    /// Nearly all of an import or a first sync is items and messages with one revision, which need no merge.
    pub fn of_root(root: Revision, id: Hash, row: i64, (author, at): (Signer, i64)) -> Self {
        let is_plain = root.splice.is_empty() && root.set.values().all(|value| !value.is_null());
        let updated = root.set.number(field::UPDATED).unwrap_or(at);
        let mut fields = Fields::new();
        if is_plain {
            fields = root.set;
        } else {
            root.apply(&mut fields);
        }
        let line = Line { author, created: at, first_depth: u64::MAX };
        Self {
            heads: vec![id],
            fields,
            only_revision: is_plain.then_some(row),
            line,
            is_extensible: false,
            updated,
            edit: None,
        }
    }

    pub fn of_line(head: Hash, fields: Fields, line: Line, updated: i64, edit: Option<Edit>) -> Self {
        Self { heads: vec![head], fields, only_revision: None, line, is_extensible: true, updated, edit }
    }

    fn of_merge(unit: Unit, history: &History, Merged { heads, fields, .. }: Merged, is_tied: bool) -> Self {
        let line = history.leading_to(&heads);
        let tips = heads.iter().filter_map(|head| history.get(head));
        let updated =
            tips.map(|tip| tip.revision.set.number(field::UPDATED).unwrap_or(tip.at)).max().unwrap_or_default();
        // A message is shown as by whoever last changed its words, so that no one can put words in another's mouth.
        let worded = line.iter().rfind(|entry| entry.revision.changed().any(|name| name == field::BODY));
        let author = unit.record.and(worded).unwrap_or(&line[0]).author;
        let edit = edit_behind(history, &heads, &fields);
        let line = Line { author, created: line[0].at, first_depth: line[0].order.0 };
        Self { is_extensible: is_tied && heads.len() == 1, heads, fields, only_revision: None, line, updated, edit }
    }
}

impl Store {
    /// Merges the unit's revisions and brings its row, its copies and the search queue up to date.
    pub fn show_again(&self, unit: Unit) -> Result<()> {
        let home = self.settle(unit.item, None)?;
        let entries = self.entries(unit)?;
        let loose_ends = LooseEnds::among(&entries);
        let history = History::new(unit, home.place.scope, entries);
        let Some(merged) = history.merge(&history.heads()).filter(|_| !home.erased) else {
            self.hide(unit)?;
            return self.imply(unit, &[]);
        };
        let forks = self.implied_forks(&history, &merged)?;
        self.show(unit, &home, Shown::of_merge(unit, &history, merged, loose_ends.are_tied_in(&history)))?;
        self.imply(unit, &forks)
    }

    pub fn show_item_again(&self, item: Id) -> Result<()> {
        self.units(item)?
            .into_iter()
            .try_for_each(|unit| self.show_again(unit).and_then(|()| self.look_for_original(unit)))
    }

    pub fn has_stale(&self) -> Result<bool> {
        Ok(self.number("SELECT 1 FROM stale LIMIT 1", [])? == 1)
    }

    pub(crate) fn is_stale(&self, unit: Unit) -> Result<bool> {
        Ok(unit.record.is_none() && self.number("SELECT 1 FROM stale WHERE item = ?", [unit.item.0])? == 1)
    }

    /// Shows one step's worth of the items that have received revisions.
    pub fn show_stale(&self) -> Result<()> {
        let sql = "DELETE FROM stale WHERE item IN (SELECT item FROM stale LIMIT ?) RETURNING item";
        self.ids(sql, [STALE_PER_STEP])?.into_iter().try_for_each(|item| self.show_again(Unit::item(item)))
    }

    pub(crate) fn row_of(&self, unit: Unit) -> Result<Option<i64>> {
        match unit.record {
            Some(id) => {
                self.one("SELECT n FROM records WHERE item = ? AND id = ?", (unit.item.0, id.0), |row| row.get(0))
            }
            None => self.one("SELECT n FROM items WHERE id = ?", [unit.item.0], |row| row.get(0)),
        }
    }

    pub(crate) fn show(&self, unit: Unit, home: &Home, shown: Shown) -> Result<()> {
        let fields = &shown.fields;
        let parent = fields.id(field::PARENT).map(|id| id.0);
        let created = fields.number(field::CREATED).unwrap_or(shown.line.created);
        let (mut was_filed, kind) = (None, fields.text(field::KIND));
        let kind =
            if kind == kind::MESSAGE && fields.contains_key(field::TRASHED) { kind::DELETED_MESSAGE } else { kind };
        // For INSERT OR REPLACE, SQLite first copies each page that it touches, even when there is nothing to replace.
        let row = match self.row_of(unit)? {
            Some(row) => {
                let sql = "SELECT 1 FROM records WHERE n = ? AND (kind != ? OR parent IS NOT ?)";
                match unit.record {
                    None => was_filed = self.filed(unit.item)?,
                    Some(_) if self.number(sql, (row, kind, parent))? == 0 => {}
                    Some(_) => self.forget_thread_end(unit.item)?,
                }
                self.delete_row(unit, row).map(|()| row)?
            }
            None if unit.record.is_some() => self.next_record_row(home)?,
            None => home.row,
        };
        if let Some(id) = unit.record {
            let values = (row, unit.item.0, id.0, kind, parent, shown.line.author.0, created);
            self.execute("INSERT INTO records VALUES (?, ?, ?, ?, ?, ?, ?)", values)?;
            self.note_mentions(unit.item, id, fields)?;
        } else {
            let conflict = Conflict::of(fields);
            // A copy or a moved item is first written down by someone other than its maker.
            let by_proxy = conflict.is_some() || home.place.stay != 0;
            let author = home.origin.filter(|_| by_proxy).map_or(shown.line.author, |origin| origin.creator);
            let (editor, edited) = shown.edit.unwrap_or((shown.line.author, shown.updated));
            self.execute(
                "INSERT INTO items VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                params![
                    row,
                    unit.item.0,
                    fields.text(field::KIND),
                    fields.text(field::TITLE),
                    parent,
                    author.0,
                    created,
                    shown.updated,
                    fields.contains_key(field::TRASHED).then(|| fields.id(field::TRASHED).unwrap_or(unit.item).0),
                    fields.text(field::PROFILE),
                    Some(fields.text(field::SOURCE)).filter(|source| !source.is_empty()),
                    fields.flag(field::FAVOURITE),
                    fields.flag(field::ARCHIVED),
                    conflict.map(|conflict| json!(conflict).to_string()),
                    json!(fields.texts(field::TAGS)).to_string(),
                    preview_of(fields.text(field::BODY)),
                    editor.0,
                    edited,
                    fields.flag(field::PEOPLE),
                ],
            )?;
            let is_live_folder = fields.text(field::KIND) == kind::FOLDER && !fields.contains_key(field::TRASHED);
            self.refile(unit.item, was_filed, is_live_folder.then(|| fields.id(field::PARENT)))?;
        }
        let heads: Vec<u8> = shown.heads.iter().flat_map(|head| head.0).collect();
        let own_copy = shown.only_revision.is_none().then(|| serde_json::to_vec(fields)).transpose()?;
        let line = shown.is_extensible.then(|| shown.line.encode());
        self.execute("INSERT INTO states VALUES (?, ?, ?, ?, ?)", (row, heads, shown.only_revision, own_copy, line))?;
        self.queue_for_index(unit, row)
    }

    fn next_record_row(&self, home: &Home) -> Result<i64> {
        let end = home.row + (1 << RECORD_BITS) - 1;
        let last =
            self.number("SELECT n FROM records WHERE n BETWEEN ? AND ? ORDER BY n DESC LIMIT 1", (home.row, end))?;
        if last == end { Err(Error::TooLarge) } else { Ok(last.max(home.row) + 1) }
    }

    fn hide(&self, unit: Unit) -> Result<()> {
        let Some(row) = self.row_of(unit)? else { return Ok(()) };
        self.forget_readings(unit.item, row)?;
        if unit.record.is_none() {
            self.mark_read(unit.item)?;
            let was_filed = self.filed(unit.item)?;
            self.delete_row(unit, row)?;
            self.refile(unit.item, was_filed, None)?;
        } else {
            self.forget_thread_end(unit.item)?;
            self.delete_row(unit, row)?;
        }
        self.queue_for_index(unit, row)
    }

    fn delete_row(&self, unit: Unit, row: i64) -> Result<()> {
        if unit.record.is_some() {
            self.execute("DELETE FROM records WHERE n = ?", [row])?;
        } else {
            self.execute("DELETE FROM items WHERE n = ?", [row])?;
        }
        self.execute("DELETE FROM states WHERE n = ?", [row]).map(drop)
    }

    fn queue_for_index(&self, unit: Unit, row: i64) -> Result<()> {
        self.touched.borrow_mut().insert(unit.item);
        self.execute("INSERT INTO unindexed (n) VALUES (?)", [row]).map(drop)
    }
}
