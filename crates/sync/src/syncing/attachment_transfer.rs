//! Carrying blobs to and from the remote. This runs apart from the sync of batches, so a large file delays no message.
//!
//! In a folder each blob is a file. With fixed files they share one: a mark, a version, the length of an index, the
//! index of ids and sizes, and then the blobs.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Write};

use coterie_keys::{Hash, random};
use coterie_store::Store;

use crate::error::{Error, Result};
use crate::progress::Report;
use crate::remote::file_names::{ATTACHMENTS_FILE, BLOB_SUFFIX, blob_name_prefix};
use crate::remote::{MAX_FIXED_BLOB_BYTES, Placement, Remote, RemoteError, RemoteFile};
use crate::replica::attachments_on_disk::hash_file;
use crate::replica::inventory::{BlobIndex, CHECKED_BLOBS, CheckedBlobs};
use crate::replica::{Replica, scratch};

const WORK: &str = "attachments";
/// The stamp of a file from a newer Coterie that an admin's repair has said may be replaced.
const PASSED_OVER: &str = "attachments_passed_over";
const START: &[u8; 4] = b"CTF\x01";
const MAX_INDEX_BYTES: u64 = 16 << 20;
const RANGE_BYTES: u64 = 8 << 20;

pub fn pass_over_attachments(store: &Store, listing: &[RemoteFile]) -> Result<()> {
    let stamp = listing.iter().find(|file| file.name == ATTACHMENTS_FILE).map(|file| &file.stamp);
    Ok(store.set_meta(PASSED_OVER, &stamp)?)
}

fn head(index: &BlobIndex) -> Result<Vec<u8>> {
    let encoded = postcard::to_stdvec(index)?;
    Ok([&START[..], &(encoded.len() as u32).to_le_bytes(), &encoded].concat())
}

/// Call it within a sync.
pub fn write_empty(replica: Replica, remote: &dyn Remote) -> Result<()> {
    let path = scratch::new_file(replica.dir, super::sync_loop::SYNC)?;
    std::fs::write(&path, head(&BlobIndex::new())?)?;
    Ok(remote.upload(ATTACHMENTS_FILE, &path, None).map(drop)?)
}

/// Fetches the blobs that this device lacks, sends those that the remote lacks, and removes erased ones from it.
pub fn sync_blobs(replica: Replica, remote: &dyn Remote, report: &mut Report) -> Result<()> {
    let Replica { store, dir, .. } = replica;
    if store.blobs().is_empty()? {
        return Ok(());
    }
    let _lock = scratch::exclusively(dir, WORK)?;
    scratch::clear(dir, WORK);
    let listing = remote.listed()?;
    let mut checked: CheckedBlobs = store.meta(CHECKED_BLOBS)?.unwrap_or_default();
    let listed: BTreeMap<&str, &str> = listing.iter().map(|file| (file.name.as_str(), file.stamp.as_str())).collect();
    checked
        .keys()
        .rfind(|name| !listed.contains_key(name.as_str()))
        .map_or(Ok(()), |name| remote.require_gone(name))?;
    checked.retain(|name, (stamp, _)| listed.get(name.as_str()) == Some(&stamp.as_str()));
    let mut carrier = Carrier { replica, remote, report, checked };
    let result = match remote.placement() {
        Placement::WriteOnce => carrier.as_files(&listing),
        Placement::Fixed => {
            listing.iter().filter(|file| file.name == ATTACHMENTS_FILE).try_for_each(|file| carrier.as_one_file(file))
        }
    };
    store.set_meta(CHECKED_BLOBS, &carrier.checked)?;
    result
}

struct Carrier<'a> {
    replica: Replica<'a>,
    remote: &'a dyn Remote,
    report: &'a mut Report,
    checked: CheckedBlobs,
}

impl Carrier<'_> {
    fn is_here(&self, id: &Hash) -> bool {
        self.replica.blob_dir.path(id).exists()
    }

    /// Reads a blob out of a remote file, and keeps it if it is whole.
    fn fetch(&mut self, file: &RemoteFile, offset: u64, (id, size): (Hash, u64)) -> Result<bool> {
        let blob_dir = self.replica.blob_dir;
        let mut local = blob_dir.new_file()?;
        for start in (0..size).step_by(RANGE_BYTES as usize) {
            local.write_all(&self.remote.read(file, offset + start, RANGE_BYTES.min(size - start))?)?;
        }
        self.report.bytes_down += size;
        let is_whole = hash_file(local.path())? == id;
        if is_whole {
            blob_dir.keep(local, &id)?;
        } else {
            self.report.warn(format!(
                "An attachment in {} is damaged or incomplete. A device that has it puts it back.",
                file.name
            ));
        }
        Ok(is_whole)
    }

    fn send(&mut self, name: &str, from: &std::path::Path, index: BlobIndex) -> Result<()> {
        let file = self.remote.upload(name, from, None)?;
        self.report.bytes_up += file.size;
        self.checked.insert(file.name, (file.stamp, index));
        Ok(())
    }

    fn as_files(&mut self, listing: &[RemoteFile]) -> Result<()> {
        let Replica { store, member, .. } = self.replica;
        let prefix = |id: &Hash| blob_name_prefix(&member.workspace, id);
        let mut copies: BTreeMap<&str, Vec<&RemoteFile>> = BTreeMap::new();
        for file in listing.iter().filter(|file| file.name.ends_with(BLOB_SUFFIX)) {
            copies.entry(file.name.get(..41).unwrap_or_default()).or_default().push(file);
        }
        let copies_of = |id: &Hash| copies.get(prefix(id).as_str()).into_iter().flatten();

        for (id, size) in store.blobs().in_use()? {
            let mut is_placed = false;
            for file in copies_of(&id) {
                let is_whole = match self.checked.get(&file.name) {
                    Some((_, held)) if held.is_empty() || self.is_here(&id) => !held.is_empty(),
                    _ if file.size != size => false,
                    _ => match self.fetch(file, 0, (id, size)) {
                        Err(Error::Remote(RemoteError::NotHere)) => continue,
                        fetched => fetched?,
                    },
                };
                self.checked
                    .insert(file.name.clone(), (file.stamp.clone(), Vec::from_iter(is_whole.then_some((id, size)))));
                is_placed |= is_whole;
            }
            if !is_placed && self.is_here(&id) {
                let name = format!("{}-{}{BLOB_SUFFIX}", prefix(&id), hex::encode(random::<6>()));
                match self.send(&name, &self.replica.blob_dir.path(&id), vec![(id, size)]) {
                    Err(Error::Remote(RemoteError::TooLarge(why))) => {
                        self.report.warn(format!("A file was not sent. {why}"))
                    }
                    sent => sent?,
                }
            }
        }
        for (id, _) in store.blobs().erased()? {
            for file in copies_of(&id) {
                match self.remote.remove(&file.name) {
                    Ok(()) => drop(self.checked.remove(&file.name)),
                    Err(error) => self.report.warn(format!("An erased file could not be removed. {error}")),
                }
            }
        }
        Ok(())
    }

    /// An empty index for a file that is empty or damaged.
    fn read_index(&mut self, file: &RemoteFile) -> Result<BlobIndex> {
        let is_passed_over = self.replica.store.meta::<String>(PASSED_OVER)?.as_ref() == Some(&file.stamp);
        let unless_newer = |index| if is_passed_over { Ok(index) } else { Err(Error::NewerFile(file.name.clone())) };
        let start = if file.size < 8 { Vec::new() } else { self.remote.read(file, 0, 8)? };
        let length = match start.split_first_chunk() {
            Some((mark, length)) if mark == START => length.try_into().map_or(0, u32::from_le_bytes).into(),
            Some(([b'C', b'T', b'F', version], _)) if *version > START[3] => return unless_newer(BlobIndex::new()),
            _ => 0,
        };
        if !(1..=MAX_INDEX_BYTES.min(file.size)).contains(&length) {
            return Ok(BlobIndex::new());
        }
        let encoded = self.remote.read(file, 8, length)?;
        let (index, rest): (BlobIndex, &[u8]) = postcard::take_from_bytes(&encoded).unwrap_or_default();
        let total = index.iter().fold(8 + length, |total, (_, size)| total.saturating_add(*size));
        match (total == file.size, rest.is_empty()) {
            (true, true) => Ok(index),
            (true, false) => unless_newer(index),
            (false, _) => Ok(BlobIndex::new()),
        }
    }

    fn as_one_file(&mut self, file: &RemoteFile) -> Result<()> {
        let store = self.replica.store;
        let index = match self.checked.get(&file.name) {
            Some((_, index)) => index.clone(),
            None => self.read_index(file)?,
        };
        self.checked.insert(file.name.clone(), (file.stamp.clone(), index.clone()));
        let (in_use, erased) = (store.blobs().in_use()?, store.blobs().erased()?);
        let names = |list: &BlobIndex, id: &Hash| list.iter().any(|(other, _)| other == id);
        let mut unsent: BlobIndex =
            in_use.iter().copied().filter(|(id, _)| self.is_here(id) && !names(&index, id)).collect();
        let mut rewrite = !unsent.is_empty() || erased.iter().any(|(id, _)| names(&index, id));

        // Blobs whose batches have not arrived are fetched too before a rewrite, or it would drop them.
        let mut offset = file.size - index.iter().map(|(_, size)| size).sum::<u64>();
        let mut kept = BlobIndex::new();
        for (id, size) in index {
            if !names(&erased, &id) {
                let wanted = !self.is_here(&id) && (rewrite || names(&in_use, &id));
                if wanted && !self.fetch(file, offset, (id, size))? {
                    rewrite = true;
                } else {
                    kept.push((id, size));
                }
            }
            offset += size;
        }
        if !rewrite {
            return Ok(());
        }
        kept.retain(|(id, _)| self.is_here(id));
        let mut room = MAX_FIXED_BLOB_BYTES.saturating_sub(kept.iter().map(|(_, size)| size).sum());
        let waiting = unsent.len();
        unsent.retain(|(_, size)| room.checked_sub(*size).map(|left| room = left).is_some());
        if unsent.len() < waiting {
            let cap = MAX_FIXED_BLOB_BYTES >> 20;
            self.report.warn(format!(
                "Some files were not sent: a workspace on Google Drive holds {cap} MB of them in all. Erase some."
            ));
            if unsent.is_empty() && Some(&kept) == self.checked.get(&file.name).map(|(_, index)| index) {
                return Ok(());
            }
        }
        kept.extend(unsent);

        let path = scratch::new_file(self.replica.dir, WORK)?;
        let mut out = File::create(&path)?;
        out.write_all(&head(&kept)?)?;
        kept.iter()
            .try_for_each(|(id, _)| io::copy(&mut File::open(self.replica.blob_dir.path(id))?, &mut out).map(drop))?;
        self.send(&file.name, &path, kept)
    }
}
