//! What must be saved before anything is dropped.
//!
//! A device drops nothing that only this person could supply: their private area, and their unsent, undelivered or
//! set-aside work, files included. Within a database, `sync` queues such work in the transaction that drops it, and
//! [`hand_over`] writes the queue to the personal workspace. A whole database goes only through [`give_up`]. Each step
//! can be repeated, so a crash between two loses nothing.

mod backups;
mod copies;
mod former;
mod handing_over;

use std::path::PathBuf;

use coterie_sync::{Silent, Workspace};

use crate::error::Result;
use crate::registry::Entry;
use crate::runtime::app::App;
use crate::runtime::space::Space;

pub use backups::restore_the_rest;
pub use copies::{merge_copies, warn_of_copies};
pub use former::reclaim_private_areas;
pub use handing_over::{NOTICE, Saved, hand_over};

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

#[expect(clippy::disallowed_methods, reason = "this is the one home of dropping")]
pub fn give_up(app: &App, entry: &Entry, what: GivingUp) -> Result<GivenUp> {
    let account = app.account()?;
    let directory = account.directory(entry.id);
    if let GivingUp::Database = what {
        account.idle.lock().clear();
        let set_aside = Workspace::set_aside(&directory)?;
        return Ok(GivenUp { saved: merge_copies(&mut Space::open(app, entry.clone())?)?, set_aside });
    }
    let mut space = Space::open(app, entry.clone())?;
    let mut saved = merge_copies(&mut space)?;
    space.settle(&Silent)?;
    // No other writer gets in between the saving and the dropping.
    space.transaction(|| {
        space.rescue_all()?;
        saved += hand_over(&space)?;
        former::note_saved_areas(&space)?;
        account.change_registry(|registry| {
            registry.remove(entry.id);
            Ok(())
        })
    })?;
    drop(space);
    account.idle.lock().retain(|workspace| workspace.id != entry.id);
    std::fs::remove_dir_all(directory)?;
    Ok(GivenUp { saved, ..GivenUp::default() })
}
