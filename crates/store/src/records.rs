//! Reading the records under an item: messages, rows, comments.

use coterie_keys::Signer;
use coterie_model::{Fields, Id};

use crate::{Error, Result, Store};

/// A record without its fields, which is enough to lay out a tree.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    row: i64,
    pub id: Id,
    pub parent: Option<Id>,
    pub author: Signer,
    pub created: i64,
}

#[derive(Clone, Debug)]
pub struct Record {
    pub link: Link,
    pub fields: Fields,
}

impl Store {
    /// Oldest first.
    pub fn links(&self, item: Id, kind: Option<&str>) -> Result<Vec<Link>> {
        let sql = "SELECT n, id, parent, author, created FROM records
                   WHERE item = ?1 AND (?2 IS NULL OR kind = ?2) ORDER BY created, id";
        self.all(sql, (item.0, kind), |row| {
            let parent = row.get::<_, Option<_>>(2)?.map(Id);
            Ok(Link {
                row: row.get(0)?,
                id: Id(row.get(1)?),
                parent,
                author: Signer(row.get(3)?),
                created: row.get(4)?,
            })
        })
    }

    pub fn record(&self, link: Link) -> Result<Record> {
        Ok(Record { link, fields: self.state_at(link.row)?.ok_or(Error::Damaged)?.1 })
    }

    pub fn records(&self, item: Id, kind: Option<&str>) -> Result<Vec<Record>> {
        self.reading(|| self.links(item, kind)?.into_iter().map(|link| self.record(link)).collect())
    }
}
