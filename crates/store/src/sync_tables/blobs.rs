//! Which items use which blobs. The blobs themselves are files beside the database, and each size is of the sealed file.

use coterie_keys::Hash;
use coterie_model::Id;

use crate::{Result, Store};

#[derive(Clone, Copy)]
pub struct BlobTable<'a>(pub(super) &'a Store);

impl BlobTable<'_> {
    /// Notes a use that no batch has named yet.
    pub fn add(self, item: Id, blob: &Hash, size: u64) -> Result<()> {
        self.0.execute("INSERT OR IGNORE INTO blobs VALUES (?, ?, ?, 0, 0)", (item.0, blob.0, size as i64)).map(drop)
    }

    /// Notes a use that a batch has named.
    pub fn announce(self, item: Id, blob: &Hash, size: u64) -> Result<()> {
        let sql = "INSERT INTO blobs VALUES (?, ?, ?, 1, 0) ON CONFLICT DO UPDATE SET announced = 1";
        self.0.execute(sql, (item.0, blob.0, size as i64)).map(drop)
    }

    /// With their sizes.
    pub fn of_item(self, item: Id) -> Result<Vec<(Hash, u64)>> {
        self.sized("SELECT id, size FROM blobs WHERE item = ?", [item.0])
    }

    pub fn announce_all_of(self, item: Id) -> Result<()> {
        self.0.execute("UPDATE blobs SET announced = 1 WHERE item = ?", [item.0]).map(drop)
    }

    pub fn forget_all_of(self, item: Id) -> Result<()> {
        self.0.execute("DELETE FROM blobs WHERE item = ?", [item.0]).map(drop)
    }

    pub fn is_empty(self) -> Result<bool> {
        Ok(self.0.number("SELECT 1 FROM blobs LIMIT 1", [])? == 0)
    }

    pub fn ids_in_hex(self) -> Result<Vec<String>> {
        self.0.all("SELECT lower(hex(id)) FROM blobs", [], |row| row.get(0))
    }

    pub fn unannounced(self, item: Id) -> Result<Vec<(Hash, u64)>> {
        self.sized("SELECT id, size FROM blobs WHERE item = ? AND NOT announced", [item.0])
    }

    /// Each item that is not erased, with each blob that a batch has named for it.
    pub fn announced(self) -> Result<Vec<(Id, Hash)>> {
        let sql = "SELECT b.item, b.id FROM blobs b JOIN homes h ON h.item = b.item WHERE b.announced AND NOT h.erased";
        self.0.all(sql, [], |row| Ok((Id(row.get(0)?), Hash(row.get(1)?))))
    }

    /// The announced blobs that some item which is not erased uses.
    pub fn in_use(self) -> Result<Vec<(Hash, u64)>> {
        self.by_use(true)
    }

    /// The blobs that only erased items use.
    pub fn erased(self) -> Result<Vec<(Hash, u64)>> {
        self.by_use(false)
    }

    pub fn bytes_in_use(self) -> Result<u64> {
        let sql = "SELECT sum(size) FROM (SELECT max(b.size) AS size FROM blobs b JOIN homes h ON h.item = b.item
                   WHERE NOT h.erased GROUP BY b.id)";
        Ok(self.0.number(sql, [])? as u64)
    }

    fn by_use(self, in_use: bool) -> Result<Vec<(Hash, u64)>> {
        let sql = "SELECT b.id, max(b.size) FROM blobs b LEFT JOIN homes h ON h.item = b.item
                   GROUP BY b.id HAVING min(coalesce(h.erased, 0)) != ? AND (max(b.announced) OR NOT ?1)";
        self.sized(sql, [in_use])
    }

    fn sized(self, sql: &str, params: impl rusqlite::Params) -> Result<Vec<(Hash, u64)>> {
        self.0.all(sql, params, |row| Ok((Hash(row.get(0)?), row.get::<_, i64>(1)? as u64)))
    }
}
