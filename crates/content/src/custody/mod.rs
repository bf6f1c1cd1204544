//! What must be saved before anything is dropped.
//!
//! A device drops nothing that only this person could supply: their private area, and their unsent, undelivered or
//! set-aside work, files included. Within a database, `sync` queues such work in the transaction that drops it, and
//! [`hand_over`] writes the queue to the personal workspace. A whole database goes only through [`give_up`]. Each step
//! can be repeated, so a crash between two loses nothing.

mod backups;
mod database_copies;
mod directories;
pub mod drafts;
pub mod former_personal;
mod former_private_areas;
mod handing_over;

use std::path::PathBuf;

use coterie_device::account::Account;
use coterie_device::registry::Entry;
use coterie_error::Result;
use coterie_sync::Silent;

use crate::view::View;

pub use backups::restore_the_rest;
pub use database_copies::{merge_copies, warn_of_copies};
pub use directories::{is_closing, remove_dropped};
pub use former_private_areas::reclaim_private_areas;
pub use handing_over::{Saved, hand_over};

/// Reaches the workspace's remote, should a saved file have to be fetched.
pub type Dial<'a> = &'a dyn Fn() -> Option<Box<dyn coterie_sync::Remote>>;

#[derive(Clone, Copy)]
pub enum GivingUp {
    /// The workspace leaves this device, and not its remote.
    Workspace,
    /// The database is set aside, and a new one takes all that can be read from it.
    Database,
}

#[derive(Default)]
pub struct GivenUp {
    pub saved: Saved,
    /// Where the old database is kept.
    pub set_aside: PathBuf,
}

/// What the last identity had here is saved first, since the next one could not tell that it was theirs.
pub fn become_member(view: &mut View, salt: [u8; 16], dial: Dial) -> Result<Saved> {
    let mut saved = Saved::default();
    if salt != view.workspace.joiner().salt && view.access().state().members.contains_key(&view.me().id()) {
        view.workspace.settle(&Silent)?;
        saved = hand_over(view, dial)?;
    }
    view.workspace.become_member(&view.account.seed, salt)?;
    Ok(saved)
}

pub fn give_up(account: &std::sync::Arc<Account>, entry: &Entry, what: GivingUp, dial: Dial) -> Result<GivenUp> {
    let open = || View::open(std::sync::Arc::clone(account), entry.clone(), None);
    let directory = account.directory(entry.id);
    if let GivingUp::Database = what {
        let set_aside = directories::set_aside(&directory)?;
        return Ok(GivenUp { saved: merge_copies(&mut open()?, dial)?, set_aside });
    }
    let mut view = open()?;
    let mut saved = merge_copies(&mut view, dial)?;
    view.workspace.settle(&Silent)?;
    // No other writer gets in between the saving and the dropping.
    view.transaction(|| {
        view.workspace.rescue_all()?;
        saved += hand_over(&view, dial)?;
        drafts::save_all(&view)?;
        former_private_areas::note_saved_areas(&view)?;
        account.change_registry(|registry| {
            registry.remove(entry.id);
            Ok(())
        })
    })?;
    drop(view);

    directories::remove(&directory);
    remove_dropped(account)?;
    Ok(GivenUp { saved, ..GivenUp::default() })
}
