//! Reading the records under an item: messages, rows, comments.

use coterie_keys::{Hash, Signer};
use coterie_model::tree::standing;
use coterie_model::{Fields, Id, Read, field, fields, kind, set_all};

use crate::{Error, Result, Store};

/// A record without its fields, which is enough to lay out a tree.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub(crate) row: i64,
    pub id: Id,
    pub parent: Option<Id>,
    pub author: Signer,
    pub created: i64,
}

#[derive(Clone, Debug)]
pub struct Record {
    pub link: Link,
    pub heads: Vec<Hash>,
    pub fields: Fields,
}

fn link(row: &rusqlite::Row) -> rusqlite::Result<Link> {
    let parent = row.get::<_, Option<_>>(2)?.map(Id);
    Ok(Link { row: row.get(0)?, id: Id(row.get(1)?), parent, author: Signer(row.get(3)?), created: row.get(4)? })
}

impl Store {
    /// Oldest first.
    pub fn links(&self, item: Id, kind: Option<&str>) -> Result<Vec<Link>> {
        let sql = "SELECT n, id, parent, author, created FROM records WHERE item = ?1 AND (?2 IS NULL OR kind = ?2) ORDER BY created, id";
        self.all(sql, (item.0, kind), link)
    }

    /// The jobs under every item, newest first.
    pub fn jobs(&self) -> Result<Vec<(Id, Link)>> {
        let sql = "SELECT n, id, parent, author, created, item FROM records INDEXED BY jobs WHERE kind = 'job' ORDER BY created DESC";
        self.all(sql, [], |row| Ok((Id(row.get(5)?), link(row)?)))
    }

    pub fn record(&self, link: Link) -> Result<Record> {
        let (heads, fields) = self.state_at(link.row)?.ok_or(Error::Damaged)?;
        Ok(Record { link, heads, fields })
    }

    pub fn find_record(&self, item: Id, id: Id) -> Result<Option<Record>> {
        let found = self.one(
            "SELECT n, id, parent, author, created FROM records WHERE item = ? AND id = ?",
            (item.0, id.0),
            link,
        )?;
        found.map(|link| self.record(link)).transpose()
    }

    /// For a copy, which leaves deleted messages behind: their answers hang under the nearest message that stays.
    pub fn records_mended(&self, item: Id, kind: Option<&str>) -> Result<Vec<Record>> {
        let deleted =
            self.links(item, Some(kind::DELETED_MESSAGE))?.into_iter().map(|link| (link.id, link.parent)).collect();
        let mut all = self.records(item, kind)?;
        for Record { link, fields, .. } in all.iter_mut().filter(|it| it.fields.text(field::KIND) == kind::MESSAGE) {
            let parent = standing(link.parent, &deleted);
            if parent != link.parent {
                set_all(fields, fields! {field::PARENT => parent});
            }
        }
        Ok(all)
    }

    pub fn records(&self, item: Id, kind: Option<&str>) -> Result<Vec<Record>> {
        self.reading(|| self.links(item, kind)?.into_iter().map(|link| self.record(link)).collect())
    }
}
