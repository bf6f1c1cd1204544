//! Access records that only a newer Coterie can read. They may hide a removal, so the device then signs nothing.
//!
//! The device keeps a copy of each such bundle, and is stopped while it has one. So the stop outlasts the file, the
//! remote and the database, and an updated Coterie finds the records even if the remote has lost them. Anyone who can
//! write to the remote can make such a file, so an admin's repair signs a note that lets every device go on.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};

use coterie_access::bundle::{self, Bundle, Envelope};
use coterie_access::{Action, Record};
use coterie_keys::{Hash, Signer};
use coterie_store::create_private_dir;
use serde::{Deserialize, Serialize};

use super::inventory::{Condition, Inventory, Known, Shelf};
use super::member::Member;
use super::{Replica, scratch};
use crate::error::{Error, Result};

const COPIES: &str = "newer";

/// The note of a `Describe` record, in which every release passes over the fields that it does not know.
#[derive(Serialize, Deserialize)]
pub struct Repair {
    /// The bundles that are not to be waited for.
    pub passed_over: BTreeSet<Hash>,
}

pub fn content_hash(bundle: &[u8]) -> Hash {
    Hash::of("coterie unread bundle v1", &[bundle])
}

/// Nothing is signed but behind this check.
pub fn require_understood(replica: Replica) -> Result<()> {
    if awaits_update(replica)? { Err(Error::NewerAccess) } else { Ok(replica.store.note_signing()?) }
}

/// Whether records that this device cannot read may hide a change of access.
pub fn awaits_update(replica: Replica) -> Result<bool> {
    Ok(!unread_bundles(replica)?.is_empty() || !newer_without_copy(replica)?.is_empty())
}

/// What the person is to be told about newer data, if there is any.
pub fn newer_data(replica: Replica) -> Result<Vec<String>> {
    let inventory = replica.inventory;
    let passed_over = passed_over_if_any(replica.member, inventory)?;
    let is_unread = |file: &Known| {
        file.condition == Condition::Newer && file.content.is_none_or(|content| !passed_over.contains(&content))
    };
    let mut told = Vec::new();
    if awaits_update(replica)? {
        told.push(Error::NewerAccess.to_string());
    } else if inventory.known_files()?.iter().any(is_unread) || !replica.store.newer_items()?.is_empty() {
        told.push("Some changes were made with a newer Coterie. Update Coterie to see them.".into());
    }
    Ok(told)
}

/// The bundles that the first release found to be newer. It kept no copies.
fn newer_without_copy(replica: Replica) -> Result<Vec<Known>> {
    replica
        .inventory
        .files_where(|it| it.shelf == Shelf::Access && it.condition == Condition::Newer && it.read_by.is_none())
}

/// An empty copy stands in for each of those that has gone before it could be read again.
pub fn remember_lost_bundles(replica: Replica, is_listed: impl Fn(&str) -> bool) -> Result<()> {
    let lost = newer_without_copy(replica)?.into_iter().any(|file| !is_listed(&file.name));
    if lost { keep_copy(replica.dir, &[]) } else { Ok(()) }
}

fn copy_path(dir: &Path, content: &Hash) -> PathBuf {
    dir.join(COPIES).join(content.to_string())
}

fn copies(dir: &Path) -> Result<BTreeSet<Hash>> {
    let entries = match std::fs::read_dir(dir.join(COPIES)) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Ok(BTreeSet::new()),
        entries => entries?.collect::<Result<Vec<_>, _>>()?,
    };
    Ok(entries.iter().filter_map(|entry| entry.file_name().to_str()?.parse().ok()).collect())
}

pub fn keep_copy(dir: &Path, bundle: &[u8]) -> Result<()> {
    let (dir, path) = (dir.join(COPIES), copy_path(dir, &content_hash(bundle)));
    if !path.exists() {
        create_private_dir(&dir)?;
        let mut file = tempfile::NamedTempFile::new_in(&dir)?;
        file.write_all(bundle)?;
        scratch::keep(file, &path)?;
    }
    Ok(())
}

pub fn drop_copy(dir: &Path, content: &Hash) -> Result<()> {
    match std::fs::remove_file(copy_path(dir, content)) {
        Err(error) if error.kind() != std::io::ErrorKind::NotFound => Err(error.into()),
        _ => Ok(()),
    }
}

/// The copies that this release can read in full, with their records.
pub fn understood_copies(dir: &Path) -> Result<Vec<(Hash, Vec<Record>)>> {
    let mut understood = Vec::new();
    for content in copies(dir)? {
        let read = bundle::read(&std::fs::read(copy_path(dir, &content))?).ok();
        understood.extend(read.filter(|it| it.unread.is_empty()).map(|Bundle { records, .. }| (content, records)));
    }
    Ok(understood)
}

/// What each repair that stands has passed over.
pub fn repairs(member: Member) -> Vec<BTreeSet<Hash>> {
    let access = member.access();
    let notes = access.log.standing().filter_map(|entry| match &entry.record.action {
        Action::Describe(note) => note.open::<Repair>(&access.keyring, &entry.record.author),
        _ => None,
    });
    notes.map(|repair| repair.passed_over).collect()
}

fn passed_over_if_any(member: Member, inventory: Inventory) -> Result<BTreeSet<Hash>> {
    let has_any = inventory.known_files()?.iter().any(|file| file.content.is_some());
    Ok(if has_any { repairs(member).into_iter().flatten().collect() } else { BTreeSet::new() })
}

pub fn unread_bundles(replica: Replica) -> Result<BTreeSet<Hash>> {
    let copies = copies(replica.dir)?;
    Ok(if copies.is_empty() { copies } else { &copies - &repairs(replica.member).into_iter().flatten().collect() })
}

/// A stranger's record is ignored whatever it says, unless it is a new way of joining, which members then build
/// on. `beside` are the records that were read with it.
pub fn may_hide_a_change(member: Member, unread: &[Option<Envelope>], beside: &[(Hash, Signer)]) -> bool {
    let access = member.access();
    let (log, state) = (&access.log, access.state());
    let is_known = |who: &Signer| state.members.contains_key(who) || state.invites.contains_key(who);
    let is_a_strangers = |record: &Envelope| {
        !log.is_empty() && !is_known(&record.author) && record.parents.iter().all(|it| log.get(it).is_some())
    };
    !unread.iter().all(|record| record.as_ref().is_some_and(is_a_strangers))
        || beside.iter().any(|(record, author)| is_known(author) && log.get(record).is_none())
}

/// A repair has just arrived. The admin cannot name a bundle that was gone before they looked, so it covers those.
pub fn drop_copies_of_lost_bundles(replica: Replica) -> Result<()> {
    let dir = replica.dir;
    let present = replica.inventory.known_files()?.iter().filter_map(|file| file.content).collect();
    (&copies(dir)? - &present).iter().try_for_each(|content| drop_copy(dir, content))
}
