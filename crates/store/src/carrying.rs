//! Taking work over from another author, or from another workspace, with its ids and its history.

use std::collections::HashSet;

use coterie_keys::Signer;
use coterie_model::{Id, Unit, revision_id};

use crate::outbox::sealable_at;
use crate::{Result, Sealable, Store};

impl Store {
    /// Every revision of the item that counts, sent or not, in the order in which they merge.
    pub fn revisions_of(&self, item: Id) -> Result<Vec<Sealable>> {
        let sql = "SELECT r.item, r.record, r.at, d.data FROM revisions r JOIN revision_data d ON d.n = r.n
                   LEFT JOIN parts p ON p.n = r.part LEFT JOIN batches b ON b.n = p.batch
                   WHERE r.item = ? AND (r.status = 1 OR p.verdict = 0)
                   ORDER BY r.status, b.depth, b.hash, p.position, r.n";
        self.all(sql, [item.0], sealable_at)
    }

    /// Puts those of the revisions that are not here yet in the outbox. True if there were any.
    pub fn adopt_missing(&self, item: Id, author: &Signer, mut revisions: Vec<Sealable>) -> Result<bool> {
        let id = |it: &Sealable| revision_id(Unit { item, record: it.record }, it.data.as_bytes());
        let mut known: HashSet<_> = self.revisions_of(item)?.iter().map(id).collect();
        revisions.retain(|revision| known.insert(id(revision)));
        if !revisions.is_empty() {
            self.settle(item, None)?;
            self.adopt_unsent(item, author, &revisions)?;
        }
        Ok(!revisions.is_empty())
    }

    /// Makes the outbox the work of whoever will sign it, as other devices will see it.
    pub fn pass_outbox_to(&self, author: &Signer) -> Result<()> {
        let items = self.unsent_items()?;
        self.execute("UPDATE revisions SET author = ? WHERE status = 1", [author.0])?;
        items.into_iter().try_for_each(|item| self.show_item_again(item))
    }
}
