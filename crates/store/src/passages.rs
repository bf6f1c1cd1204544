//! The texts that recall reads: an item's own, a message, or a table's row.

use std::ops::Range;

use coterie_keys::{Hash, Signer};
use coterie_model::{Fields, Id, Read, Unit, field, kind};
use serde_json::Value;

use crate::item_locations::RECORD_BITS;
use crate::{Result, Store, Summary};

pub struct Text {
    /// An item's texts have rows that follow each other.
    pub row: i64,
    pub record: Option<Id>,
    pub author: Signer,
    pub at: i64,
    /// A message's.
    pub role: String,
    /// Its item's, unless that is a conversation or a fact, whose title only repeats it.
    title: String,
    pub text: String,
}

pub struct Passage {
    pub range: Range<usize>,
    /// It changes when the passage does. It is short, since conversations keep it.
    pub mark: u32,
}

impl Text {
    pub fn passages(&self) -> Vec<Passage> {
        let passage = |range: Range<usize>| {
            let hash = Hash::of("coterie passage v1", &[self.title.as_bytes(), self.text[range.clone()].as_bytes()]);
            Passage { range, mark: u32::from_le_bytes(hash.prefix()) }
        };
        coterie_ranking::passages(&self.text).into_iter().map(passage).collect()
    }

    /// What is embedded for a passage.
    pub fn with_title(&self, passage: &Passage) -> String {
        format!("{}\n{}", self.title, &self.text[passage.range.clone()]).trim_start().into()
    }
}

/// The row of the item that a row belongs to.
pub fn item_row(row: i64) -> i64 {
    row >> RECORD_BITS << RECORD_BITS
}

fn cells(table: &Fields, row: &Fields) -> String {
    let cell = |(name, column): (&String, &Value)| {
        let value = row.get(&format!("{}{}", field::CELL, name.strip_prefix(field::COLUMN)?))?;
        let value = value.as_str().map_or_else(|| value.to_string(), String::from);
        Some((column["position"].as_u64(), format!("{}: {value}", column["name"].as_str()?)))
    };
    let mut all: Vec<_> = table.iter().filter_map(cell).collect();
    all.sort();
    all.into_iter().map(|(_, cell)| cell).collect::<Vec<_>>().join("; ")
}

fn with_attachments(message: &Fields) -> String {
    let files =
        message.get(field::ATTACHMENTS).and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_object);
    let files = files.filter(|file| !file.text(field::TEXT).is_empty());
    files.fold(message.text(field::BODY).into(), |all, file| {
        format!("{all}\n\n{}:\n{}", file.text("name"), file.text(field::TEXT))
    })
}

impl Store {
    pub fn item_at(&self, row: i64) -> Result<Option<Summary>> {
        Ok(self.summaries("i.n = ?", [item_row(row)])?.pop())
    }

    pub fn count_texts(&self) -> Result<usize> {
        Ok(self.number("SELECT (SELECT count(*) FROM items) + (SELECT count(*) FROM records)", [])? as usize)
    }

    pub fn text_of(&self, unit: Unit) -> Result<Option<Text>> {
        self.row_of(unit)?.map_or(Ok(None), |row| self.text_in(row))
    }

    /// `None` for a setting, and for whatever else has nothing to recall.
    pub fn text_in(&self, row: i64) -> Result<Option<Text>> {
        let Some(fields) = self.fields_as_read(row)? else { return Ok(None) };
        let is_item = row == item_row(row);
        let item = if fields.text(field::KIND) == kind::ROW {
            self.state_at(item_row(row))?.map(|(_, table)| table)
        } else {
            None
        };
        let mut title = item.as_ref().unwrap_or(&fields).text(field::TITLE);
        let text = match fields.text(field::KIND) {
            _ if !is_item && fields.contains_key(field::TRASHED) => return Ok(None),
            kind::MESSAGE if !is_item && fields.text(field::ROLE) != "tool" => with_attachments(&fields),
            kind::ROW => item.as_ref().map(|table| cells(table, &fields)).unwrap_or_default(),
            kind @ (kind::FACT | kind::DOCUMENT | kind::CONTEXT | kind::FILE | kind::PROMPT) if is_item => {
                let own = [fields.text(field::BODY), fields.text(field::TEXT)]
                    .into_iter()
                    .find(|text| !text.trim().is_empty());
                let text = own.or((kind != kind::FILE).then_some(title)).unwrap_or_default().into();
                title = if kind == kind::FACT { "" } else { title };
                text
            }
            _ => return Ok(None),
        };
        let sql = match is_item {
            true => "SELECT NULL, author, updated FROM items WHERE n = ?",
            false => "SELECT id, author, created FROM records WHERE n = ?",
        };
        let found =
            self.one(sql, [row], |it| Ok((it.get::<_, Option<_>>(0)?.map(Id), Signer(it.get(1)?), it.get(2)?)))?;
        let (role, title) = (fields.text(field::ROLE).into(), title.into());
        Ok(found.filter(|_| !text.trim().is_empty()).map(|(record, author, at)| Text {
            row,
            record,
            author,
            at,
            role,
            title,
            text,
        }))
    }
}
