//! The one place where a workspace's database drops anything.
//!
//! What only this person could supply goes to the queue of rescued work in the same transaction as the drop. The app
//! empties that queue into the personal workspace, and no file is swept until it has. `clippy.toml` keeps the store's
//! ways of dropping out of all other code.

use std::collections::BTreeSet;
use std::fs;
use std::time::Duration;

use coterie_access::ScopeId;
use coterie_keys::Hash;
use coterie_model::{Entry, Id, Place};
use coterie_store::Home;

use super::rescue;
use crate::error::Result;
use crate::replica::inventory::Shelf;
use crate::replica::{Replica, database_copies};

const NEEDS_SCRUB: &str = "needs_scrub";
/// A blob is written before the item that uses it, so an unused one may just be early.
const UNUSED_FOR: Duration = Duration::from_secs(24 * 3600);

pub enum Dropping<'a> {
    /// The item has moved or been erased. `left` is each place on its way, with the batch that left it.
    History { item: Id, old: &'a Home, new: &'a Home, left: &'a [(Place, Hash)] },
    /// Unsent work that cannot be sealed where it is.
    Unsent(Id),
    /// Unsent work that this person is erasing, or that is going into a snapshot.
    Replaced(Id),
    /// All that is in scopes which this member may no longer read. With the workspace itself go the batches.
    Scopes(&'a BTreeSet<ScopeId>),
}

#[expect(clippy::disallowed_methods, reason = "this is the one home of dropping")]
pub fn give_up(replica: Replica, what: Dropping) -> Result<()> {
    let Replica { store, member, .. } = replica;
    member.transaction(|| match what {
        Dropping::History { item, old, new, left } => {
            rescue::rescue_unless_seen(member, item, old, new, left)?;
            store.purge(item)?;
            if new.erased {
                store.parts().drop_bodies(item)?;
                store.set_meta(NEEDS_SCRUB, &true)?;
            }
            Ok(())
        }
        Dropping::Unsent(item) => {
            rescue::rescue_own(member, item, store.home(item)?.place, &member.id(), &|entry| {
                entry.is_unsealed() || !entry.counts
            })?;
            Ok(store.drop_unsent(item)?)
        }
        Dropping::Replaced(item) => Ok(store.drop_unsent(item)?),
        Dropping::Scopes(scopes) => {
            if scopes.contains(&None) {
                rescue::rescue_all(member, replica.blob_dir)?;
            }
            for scope in scopes {
                for item in store.items_in_scope(*scope)? {
                    if !scopes.contains(&None) && store.has_unsent(item)? {
                        rescue::rescue_own(member, item, store.home(item)?.place, &member.id(), &Entry::is_unsealed)?;
                    }
                    if store.summary(item)?.is_some() {
                        store.set_meta(NEEDS_SCRUB, &true)?;
                    }
                    store.purge(item)?;
                    store.parts().reopen_all(item)?;
                }
            }
            if scopes.contains(&None) {
                // The access log stays, so that a device whose removal is itself overturned finds its way back.
                replica.inventory.forget_files(|file| file.shelf != Shelf::Access)?;
                store.ledger().drop_batches()?;
            }
            Ok(())
        }
    })
}

/// Takes work that has never been sealed out of the outbox, for the personal workspace.
pub fn withdraw_unsent(replica: Replica, item: Id) -> Result<()> {
    give_up(replica, Dropping::Unsent(item))
}

/// Clears what has been dropped out of the index, the logs and the blobs. It waits while rescued work, or another
/// copy of the database, may still need a blob.
pub fn sweep(replica: Replica) -> Result<()> {
    let store = replica.store;
    if store.in_transaction() || store.meta(NEEDS_SCRUB)? != Some(true) {
        return Ok(());
    }
    if store.next_rescued()?.is_some() || !database_copies::unmerged_copies(replica.dir).is_empty() {
        return Ok(());
    }
    let named: BTreeSet<String> = store.blobs().ids_in_hex()?.into_iter().collect();
    let erased: BTreeSet<String> = store.blobs().erased()?.iter().map(|(id, _)| id.to_string()).collect();
    for entry in fs::read_dir(replica.blob_dir.root()).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        let age = entry.metadata().and_then(|metadata| metadata.modified()).ok().and_then(|time| time.elapsed().ok());
        if erased.contains(&name) || (!named.contains(&name) && age > Some(UNUSED_FOR)) {
            fs::remove_file(entry.path())?;
        }
    }
    store.scrub()?;
    Ok(store.set_meta(NEEDS_SCRUB, &false)?)
}
