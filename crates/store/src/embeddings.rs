//! Items' embeddings. This device alone keeps them.

use coterie_keys::Hash;
use coterie_model::Id;

use crate::{Result, Store};

impl Store {
    /// `of` is a hash of the model and the text.
    pub fn embedding(&self, item: Id, of: &Hash) -> Result<Option<Vec<f32>>> {
        self.one("SELECT vector FROM embeddings WHERE item = ? AND source = ?", (item.0, of.0), |row| {
            Ok(row.get_ref(0)?.as_blob()?.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect())
        })
    }

    pub fn set_embedding(&self, item: Id, of: &Hash, vector: &[f32]) -> Result<()> {
        let bytes: Vec<u8> = vector.iter().flat_map(|value| value.to_le_bytes()).collect();
        let sql = "INSERT OR REPLACE INTO embeddings SELECT id, ?2, ?3 FROM items WHERE id = ?1";
        self.execute(sql, (item.0, of.0, bytes)).map(drop)
    }

    pub(crate) fn forget_embedding(&self, item: Id) -> Result<()> {
        self.execute("DELETE FROM embeddings WHERE item = ?", [item.0]).map(drop)
    }
}
