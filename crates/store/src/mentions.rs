//! The messages and comments that may mention someone, so that finding a member's mentions reads no others.

use coterie_keys::Signer;
use coterie_model::{Fields, Id, Read, field, kind};

use crate::{Result, Store};

pub struct Mentioning {
    pub item: Id,
    pub record: Id,
    pub is_seen: bool,
}

/// Where each `@` stands that could begin a mention, as one in an address cannot.
pub fn signs_in(text: &str) -> impl Iterator<Item = usize> {
    let begins = |at: &usize| !text[..*at].ends_with(|it: char| it.is_ascii_alphanumeric() || "_./".contains(it));
    text.match_indices('@').map(|(at, _)| at).filter(begins)
}

impl Store {
    pub(crate) fn note_mentions(&self, item: Id, record: Id, fields: &Fields) -> Result<()> {
        let is_by_a_person = fields.text(field::KIND) == kind::COMMENT || fields.text(field::ROLE) == "user";
        if is_by_a_person && signs_in(fields.text(field::BODY)).next().is_some() {
            self.execute("INSERT OR IGNORE INTO mentions (item, record) VALUES (?, ?)", (item.0, record.0))?;
        }
        Ok(())
    }

    /// Those that others wrote, newest first.
    pub fn mentioning(&self, me: &Signer) -> Result<Vec<Mentioning>> {
        let sql = "SELECT m.item, m.record, m.is_seen FROM mentions m CROSS JOIN records r ON r.item = m.item AND r.id = m.record
                   WHERE r.author != ? ORDER BY r.created DESC, r.id";
        self.all(sql, [me.0], |row| {
            Ok(Mentioning { item: Id(row.get(0)?), record: Id(row.get(1)?), is_seen: row.get(2)? })
        })
    }

    /// Those of one item or of all, in records of one kind or of any. True if any had not been seen.
    pub fn mark_mentions_seen(&self, item: Option<Id>, kind: Option<&str>) -> Result<bool> {
        let unseen = "NOT is_seen AND (?1 IS NULL OR item = ?1)
             AND (?2 IS NULL OR (SELECT kind FROM records r WHERE r.item = mentions.item AND r.id = record) = ?2)";
        let which = (item.map(|id| id.0), kind);
        Ok(self.number(&format!("SELECT 1 FROM mentions WHERE {unseen} LIMIT 1"), which)? == 1
            && self.execute(&format!("UPDATE mentions SET is_seen = 1 WHERE {unseen}"), which)? > 0)
    }
}
