//! Each item's home: the scope that its history is kept in, where it was born, and whether it has been erased.

use std::collections::BTreeSet;

use coterie_keys::Hash;
use coterie_model::{Fork, Id, Origin, Place};

use crate::items::{LISTED, listed};
use crate::{Result, Store};

/// How far an item's row number is shifted to leave room for its records.
pub(crate) const RECORD_BITS: u32 = 24;

#[derive(Clone, Copy, Debug, Default)]
pub struct Home {
    /// The row that the item has, or would have, in the tables of what is shown.
    pub row: i64,
    pub origin: Option<Origin>,
    pub place: Place,
    pub erased: bool,
}

impl Store {
    /// An item that has never been heard of is at home in the workspace.
    pub fn home(&self, item: Id) -> Result<Home> {
        let home = self.one("SELECT n, origin, scope, stay, erased FROM homes WHERE item = ?", [item.0], |row| {
            Ok(Home {
                row: row.get::<_, i64>(0)? << RECORD_BITS,
                origin: row.get::<_, Option<String>>(1)?.and_then(|json| serde_json::from_str(&json).ok()),
                place: Place { scope: row.get::<_, Option<_>>(2)?.map(Hash), stay: row.get::<_, i64>(3)? as u64 },
                erased: row.get(4)?,
            })
        });
        Ok(home?.unwrap_or_default())
    }

    pub fn set_home(&self, item: Id, home: &Home) -> Result<Home> {
        let origin = home.origin.map(|origin| serde_json::to_string(&origin)).transpose()?;
        let row = self.number(
            "INSERT INTO homes (item, origin, scope, stay, erased) VALUES (?1, ?2, ?3, ?4, ?5)
             ON CONFLICT (item) DO UPDATE SET origin = ?2, scope = ?3, stay = ?4, erased = ?5 RETURNING n",
            (item.0, origin, home.place.scope.map(|scope| scope.0), home.place.stay as i64, home.erased),
        )?;
        Ok(Home { row: row << RECORD_BITS, ..*home })
    }

    /// The item's home, which is where it was born if this is the first that is heard of it.
    pub fn settle(&self, item: Id, origin: Option<Origin>) -> Result<Home> {
        match self.home(item)? {
            Home { row: 0, .. } => self.set_home(
                item,
                &Home { origin, place: origin.map(|it| it.place()).unwrap_or_default(), ..Home::default() },
            ),
            home => Ok(home),
        }
    }

    /// Whether a conflict's copy is still where it was made. One that has been erased or moved is not made again.
    pub(crate) fn awaits(&self, copy: &Fork) -> Result<bool> {
        let home = self.settle(copy.unit.item, Some(copy.origin))?;
        Ok(!home.erased && (copy.unit.record.is_some() || home.place == copy.origin.place()))
    }

    pub fn has_erased(&self) -> Result<bool> {
        Ok(self.number("SELECT 1 FROM homes INDEXED BY erased_items WHERE erased LIMIT 1", [])? == 1)
    }

    /// The scopes in which any item is at home.
    pub fn inhabited_scopes(&self) -> Result<Vec<Hash>> {
        self.all("SELECT DISTINCT scope FROM homes WHERE scope IS NOT NULL", [], |row| row.get(0).map(Hash))
    }

    /// Those of these scopes in which any item is shown.
    pub fn scopes_with_items(&self, scopes: &BTreeSet<Hash>) -> Result<Vec<Hash>> {
        if scopes.is_empty() {
            return Ok(Vec::new());
        }
        let sql = format!(
        "SELECT DISTINCT h.scope FROM homes h INDEXED BY homes_by_scope CROSS JOIN items i ON i.n = h.n << {RECORD_BITS}
         WHERE h.scope IS NOT NULL AND h.scope IN {LISTED}"
    );
        self.all(&sql, [listed(scopes)], |row| row.get(0).map(Hash))
    }

    pub fn items_in_scope(&self, scope: Option<Hash>) -> Result<Vec<Id>> {
        match scope {
            Some(scope) => self.ids("SELECT item FROM homes INDEXED BY homes_by_scope WHERE scope = ?", [scope.0]),
            None => self.ids("SELECT item FROM homes WHERE scope IS NULL", []),
        }
    }
}
