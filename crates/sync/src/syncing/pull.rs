//! Reading the remote files that have changed. Reading is the same in both placements.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::io::Read;
use std::path::Path;

use coterie_access::Record;
use coterie_access::bundle::{self, Envelope};
use coterie_keys::{Hash, ScopeKey};
use rayon::prelude::*;
use tempfile::TempPath;

use super::attachment_transfer::BLOB_SUFFIX;
use super::push_to_folder::{self, ACCESS_SUFFIX, PACK_SUFFIX};
use super::sync_loop::{Cycle, SYNC};
use crate::batch::{Header, Parcel};
use crate::error::Result;
use crate::pack::{Label, MARK, Misfit, Reader};
use crate::remote::{ACCESS_FILE, ATTACHMENTS_FILE, FIXED_FILES, Placement, Remote, RemoteError, RemoteFile};
use crate::replica::inventory::{Condition, Contents, Known, Shelf};
use crate::replica::newer_access::content_hash;

const ROWS_PER_STEP: usize = 2;
/// Starting a thread takes longer than reading a small pack.
const READ_AHEAD_FROM_BYTES: u64 = 4 << 20;

/// Runs `source` on another thread, a little ahead of `consume`.
fn ahead<T: Send, R>(
    mut source: impl Iterator<Item = T> + Send,
    consume: impl FnOnce(&mut dyn Iterator<Item = T>) -> R,
) -> R {
    let (send, receive) = std::sync::mpsc::sync_channel(2);
    std::thread::scope(|scope| {
        scope.spawn(move || source.try_for_each(|item| send.send(item).ok()));
        consume(&mut receive.into_iter())
    })
}

/// Two devices that both make the fixed files leave twins, whose names go on after the usual ones.
pub(crate) fn is_access_name(name: &str) -> bool {
    name.starts_with(ACCESS_FILE) || name.ends_with(ACCESS_SUFFIX)
}

/// The ids of the workspaces whose access records are on this remote.
pub fn workspaces_at(remote: &dyn Remote) -> Result<BTreeSet<Hash>> {
    let mut found = BTreeSet::new();
    for file in
        remote.list()?.iter().filter(|file| is_access_name(&file.name) && (1..=bundle::MAX_BYTES).contains(&file.size))
    {
        found.extend(bundle::decode(&remote.read(file, 0, file.size)?).map(|(workspace, _)| workspace));
    }
    Ok(found)
}

/// What a file of access records gave.
struct Found {
    records: Vec<Record>,
    /// Where it has more than this release can read: what can be told of that, and the whole file.
    newer: Option<(Vec<Option<Envelope>>, TempPath)>,
}

impl Cycle<'_> {
    pub fn pull(&mut self) -> Result<()> {
        self.workspace.store.read_revisions_again()?;
        self.read_and_merge()?;
        // An erasure that turns out not to count makes this device forget the files, to read their bodies again.
        if self.changed && self.workspace.known_files()?.is_empty() { self.read_and_merge() } else { Ok(()) }
    }

    fn read_and_merge(&mut self) -> Result<()> {
        self.pull_access()?;
        // Someone who has just gone out reads once more, for what their other devices put in their private area.
        if self.workspace.may_read(None) || self.workspace.store.ledger().has_batches()? {
            let mut packs = self.unread(Shelf::Packs)?;
            // In a folder the large packs are the old ones, and others build on them. Fixed files come smallest tier
            // first, after which the bulk may have nothing new.
            match self.remote.placement() {
                Placement::WriteOnce => packs.sort_by_key(|file| std::cmp::Reverse(file.size)),
                Placement::Fixed => packs.sort_by(|a, b| a.name.cmp(&b.name)),
            }
            let (total, mut done) = (packs.iter().map(|file| file.size).sum(), 0);
            for file in packs {
                self.progress.report("Downloading changes", done, Some(total))?;
                self.read_pack(&file)?;
                done += file.size;
            }
        }
        self.workspace.settle(self.progress)
    }

    pub fn pull_access(&mut self) -> Result<()> {
        let workspace = self.workspace;
        (self.listing, self.in_doubt) = (self.remote.list()?, false);
        let listed: HashSet<&str> = self.listing.iter().map(|file| file.name.as_str()).collect();
        workspace.remember_lost_bundles(|name| listed.contains(name))?;
        workspace.forget_files(|known| !listed.contains(known.name.as_str()))?;

        let (mut files, copies) = (self.unread(Shelf::Access)?, workspace.understood_copies()?);
        if files.is_empty() && copies.is_empty() {
            return Ok(());
        }
        let unfinished = workspace.files_where(|known| {
            known.shelf == Shelf::Access
                && matches!(known.condition, Condition::Early | Condition::Newer)
                && files.iter().all(|file| file.name != known.name)
        })?;
        files.extend(self.listing.iter().filter(|file| unfinished.iter().any(|it| it.name == file.name)).cloned());

        let signed = |mut records: Vec<Record>| {
            records.retain(|record| workspace.access().log.get(&record.hash()).is_some() || record.is_signed());
            records
        };
        let (understood, kept): (Vec<Hash>, Vec<Vec<Record>>) = copies.into_iter().unzip();
        let (mut new, mut read) = (signed(kept.concat()), Vec::new());
        for file in files {
            let Some(Found { records, newer }) = self.read_bundle(&file)? else { continue };
            let records = signed(records);
            read.push((file, records.iter().map(Record::hash).collect::<Vec<_>>(), newer));
            new.extend(records);
        }
        workspace.transaction(|| {
            let repairs = (!workspace.access().log.is_empty()).then(|| workspace.repairs().len());
            let authors: Vec<_> = new.iter().map(|record| (record.hash(), record.author)).collect();
            self.report.received += workspace.add_records(new)? as u64;
            for (file, hashes, newer) in read {
                let rows: Vec<Option<i64>> =
                    hashes.iter().map(|hash| workspace.store.ledger().row_of(hash)).collect::<Result<_, _>>()?;
                let condition = if rows.contains(&None) { Condition::Early } else { Condition::Sound };
                let mut known = Known::new(&file, Shelf::Access, condition);
                if let Some((unread, path)) = newer {
                    let bytes = std::fs::read(path)?;
                    (known.condition, known.content) = (Condition::Newer, Some(content_hash(&bytes)));
                    if workspace.may_hide_a_change(&unread, &authors) {
                        workspace.keep_copy(&bytes)?;
                    }
                }
                self.note(known, Contents { entries: rows.into_iter().flatten().collect(), gaps: Vec::new() })?;
            }
            if !self.in_doubt && repairs.is_some_and(|before| workspace.repairs().len() > before) {
                workspace.drop_copies_of_lost_bundles()?;
            }
            Result::<()>::Ok(())
        })?;
        understood.iter().try_for_each(|content| workspace.drop_copy(content))
    }

    /// The files of this shelf that are new, have changed, whose key has come, or that another release read.
    fn unread(&mut self, shelf: Shelf) -> Result<Vec<RemoteFile>> {
        let files = self.workspace.known_files()?;
        let known: HashMap<&str, &Known> = files.iter().map(|file| (file.name.as_str(), file)).collect();
        let is_read = |file: &RemoteFile| {
            known.get(file.name.as_str()).is_some_and(|known| {
                known.stamp == file.stamp
                    && !known.was_read_by_another_release()
                    && !matches!(known.condition, Condition::Locked(key) if !self.keys_starting(key).is_empty())
            })
        };
        let fresh: Vec<RemoteFile> = self.listing.iter().filter(|file| !is_read(file)).cloned().collect();
        let mut unread = Vec::new();
        for file in fresh {
            if self.shelf_of(&file)? == Some(shelf) {
                unread.push(file);
            }
        }
        Ok(unread)
    }

    /// By name for our own files. One under another name, such as a sync client's conflict copy, is told by its mark.
    fn shelf_of(&mut self, file: &RemoteFile) -> Result<Option<Shelf>> {
        if file.name.starts_with(ATTACHMENTS_FILE) || file.name.ends_with(BLOB_SUFFIX) {
            return Ok(None);
        }
        if is_access_name(&file.name) {
            return Ok(Some(Shelf::Access));
        }
        if self.remote.placement() == Placement::Fixed || file.name.ends_with(PACK_SUFFIX) {
            return Ok(Some(Shelf::Packs));
        }
        Ok(match self.remote.read(file, 0, 3) {
            Ok(mark) if mark == bundle::MARK => Some(Shelf::Access),
            Ok(mark) if mark == MARK => Some(Shelf::Packs),
            Ok(_) => {
                self.note(Known::new(file, Shelf::Foreign, Condition::Sound), Contents::default()).map(|()| None)?
            }
            Err(RemoteError::NotHere) => None,
            Err(error) => return Err(error.into()),
        })
    }

    fn keys_starting(&self, start: [u8; 4]) -> Vec<ScopeKey> {
        let access = self.workspace.access();
        access
            .keyring
            .all()
            .filter(|(scope, key)| scope.is_none() && key.id().0.starts_with(&start))
            .map(|(_, key)| key.clone())
            .collect()
    }

    /// What a twin holds is not counted, so that it is copied into the files that everyone reads.
    pub fn note(&mut self, file: Known, contents: Contents) -> Result<()> {
        self.changed = true;
        let is_twin = self.remote.placement() == Placement::Fixed && !FIXED_FILES.contains(&file.name.as_str());
        self.workspace.remember(file, &if is_twin { Contents::default() } else { contents })
    }

    /// `None` where there is nothing to read.
    fn download(&mut self, file: &RemoteFile, shelf: Shelf) -> Result<Option<TempPath>> {
        if file.size == 0 && self.remote.placement() == Placement::Fixed {
            return self.note(Known::new(file, shelf, Condition::Sound), Contents::default()).map(|()| None);
        }
        let path = self.workspace.scratch(SYNC)?;
        match self.remote.download(file, &path) {
            Err(RemoteError::NotHere) if self.remote.placement() == Placement::WriteOnce => {
                self.in_doubt = true;
                Ok(None)
            }
            result => {
                result?;
                self.report.bytes_down += file.size;
                Ok(Some(path))
            }
        }
    }

    fn set_aside(&mut self, file: &RemoteFile, shelf: Shelf, misfit: Misfit, copy: Option<&Path>) -> Result<()> {
        let is_fixed = self.remote.placement() == Placement::Fixed;
        let (shelf, condition) = match misfit {
            Misfit::Newer => (shelf, Condition::Newer),
            Misfit::OtherWorkspace if !is_fixed => (Shelf::Foreign, Condition::Sound),
            _ => (shelf, Condition::Damaged),
        };
        if condition == Condition::Damaged
            && (is_fixed || file.name.ends_with(PACK_SUFFIX) || is_access_name(&file.name))
        {
            let name = &file.name;
            self.report.warn(format!("The file {name} is damaged or incomplete, and was set aside. A device that has its changes puts them back."));
            // A fixed file is about to be rewritten, and may be the last trace of something.
            if let Some(copy) = copy.filter(|_| is_fixed) {
                std::fs::copy(copy, self.workspace.dir.join(format!("damaged-{}", name.replace(['/', '\\'], "-"))))?;
            }
        }
        self.note(Known::new(file, shelf, condition), Contents::default())
    }

    fn read_bundle(&mut self, file: &RemoteFile) -> Result<Option<Found>> {
        if file.size > bundle::MAX_BYTES {
            return self.set_aside(file, Shelf::Access, Misfit::Damaged, None).map(|()| None);
        }
        let Some(path) = self.download(file, Shelf::Access)? else { return Ok(None) };
        let (bytes, id) = (std::fs::read(&path)?, self.workspace.id);
        // Several workspaces can share a folder. A newer bundle is another's only if its name and its start agree.
        let is_anothers = |other: Hash| other != id && file.name.starts_with(&push_to_folder::name_prefix(&other));
        let misfit = match bundle::read(&bytes) {
            Ok(it) if it.workspace == id => {
                let newer = (!it.unread.is_empty()).then_some((it.unread, path));
                return Ok(Some(Found { records: it.records, newer }));
            }
            Ok(_) => Misfit::OtherWorkspace,
            Err(bundle::Unreadable::Newer) if bundle::workspace_of(&bytes).is_some_and(is_anothers) => {
                Misfit::OtherWorkspace
            }
            Err(bundle::Unreadable::Newer) => {
                return Ok(Some(Found { records: Vec::new(), newer: Some((vec![None], path)) }));
            }
            Err(bundle::Unreadable::Damaged) => Misfit::Damaged,
        };
        self.set_aside(file, Shelf::Access, misfit, Some(&path)).map(|()| None)
    }

    fn read_pack(&mut self, file: &RemoteFile) -> Result<()> {
        if self.infer_bulk(file)? {
            return Ok(());
        }
        let Some(path) = self.download(file, Shelf::Packs)? else { return Ok(()) };
        let mut start = Vec::new();
        std::fs::File::open(&path)?.take(16).read_to_end(&mut start)?;
        let label = match Label::read(&start, &self.workspace.id) {
            Ok(label) => label,
            Err(misfit) => return self.set_aside(file, Shelf::Packs, misfit, Some(&path)),
        };
        let keys = self.keys_starting(label.key());
        if keys.is_empty() {
            return self.note(Known::new(file, Shelf::Packs, Condition::Locked(label.key())), Contents::default());
        }
        let mut opened = keys.iter().map(|key| Ok((key.id(), Reader::try_open(&path, key, label)?)));
        let (key, mut reader) = match opened.find(|it| !matches!(it, Err(Misfit::Damaged))) {
            Some(Ok(opened)) => opened,
            Some(Err(misfit)) => return self.set_aside(file, Shelf::Packs, misfit, Some(&path)),
            None => return self.set_aside(file, Shelf::Packs, Misfit::Damaged, Some(&path)),
        };
        let mut is_whole = true;
        let (workspace, mut contents) = (self.workspace, Contents::default());
        let mut rows =
            std::iter::from_fn(move || Some(reader.more()).filter(|row| !row.as_ref().is_ok_and(Vec::is_empty)));
        let mut store = |rows: &mut dyn Iterator<Item = Result<Vec<Parcel>, Misfit>>| {
            let (mut rows, mut misfit) = (rows.peekable(), None);
            while misfit.is_none() && rows.peek().is_some() {
                workspace.transaction(|| {
                    for row in rows.by_ref().take(ROWS_PER_STEP) {
                        match row {
                            Ok(parcels) => is_whole &= self.take(parcels, &mut contents)?,
                            Err(found) => misfit = Some(found),
                        }
                    }
                    Result::<()>::Ok(())
                })?;
            }
            Result::<_>::Ok(misfit)
        };
        let misfit = if file.size < READ_AHEAD_FROM_BYTES {
            store(&mut rows)
        } else {
            let _repeatable = workspace.store.repeatable()?;
            ahead(rows, |rows| store(rows))
        };
        let condition = match misfit? {
            None if is_whole => Condition::Sound,
            Some(misfit) if is_whole && misfit != Misfit::Newer => {
                return self.set_aside(file, Shelf::Packs, misfit, Some(&path));
            }
            _ => Condition::Newer,
        };
        self.note(Known { key: Some(key), ..Known::new(file, Shelf::Packs, condition) }, contents)
    }

    /// False if any of the batches is beyond this release.
    fn take(&mut self, parcels: Vec<Parcel>, contents: &mut Contents) -> Result<bool> {
        let workspace = self.workspace;
        let (mut arrived, mut is_whole) = (Vec::new(), true);
        for parcel in parcels {
            let decoded = Header::decode(&parcel.signed);
            is_whole &= decoded.is_some();
            if let Some((header, signature)) = decoded.filter(|(header, _)| header.workspace == workspace.id) {
                let hash = header.hash();
                arrived.push((workspace.store.ledger().row_of(&hash)?.is_some(), hash, header, signature, parcel));
            }
        }
        let is_signed = |(known, hash, header, signature, _): &(bool, Hash, Header, _, Parcel)| {
            *known || header.author.signed(hash, signature)
        };
        let signed: Vec<bool> = if arrived.len() < 64 {
            arrived.iter().map(is_signed).collect()
        } else {
            arrived.par_iter().map(is_signed).collect()
        };

        for ((known, hash, header, signature, parcel), signed) in arrived.into_iter().zip(signed) {
            if !signed {
                self.report.warn("A change with a false signature was ignored.".into());
                workspace.note_forgery(hash, header.author)?;
                continue;
            }
            let row = match workspace.store.ledger().row_of(&hash)? {
                Some(row) => row,
                None => {
                    self.report.received += header.parts.len() as u64;
                    // This directory was copied or restored, and its twin has gone on.
                    if header.author == workspace.me.id() && header.device == workspace.device()? {
                        workspace.take_new_device_id()?;
                    }
                    workspace.add_batch(&hash, &header, &parcel)?
                }
            };
            // A copy whose signature has been spoilt is of no use to a newcomer.
            if !known
                || workspace.store.ledger().has_bytes(row, &parcel.signed)?
                || header.author.signed(&hash, &signature)
            {
                contents.entries.push(row);
                self.take_bodies(row, &parcel, contents)?;
            }
        }
        Ok(is_whole)
    }

    fn take_bodies(&mut self, batch: i64, parcel: &Parcel, contents: &mut Contents) -> Result<()> {
        let (workspace, store) = (self.workspace, &self.workspace.store);
        for (index, (row, verdict, part)) in
            workspace.parts(batch)?.into_iter().enumerate().filter(|(_, (.., part))| part.is_write())
        {
            let body = parcel.bodies.get(index).and_then(Option::as_ref).filter(|body| part.names_body(body));
            match body {
                Some(body) if !store.home(part.item)?.erased => {
                    if !store.parts().add_missing_body(row, body)? {
                        continue;
                    }
                    if verdict.is_none() && contents.gaps.is_empty() {
                        continue;
                    }
                }
                Some(_) => {}
                None => contents.gaps.push(row),
            }
            workspace.request_audit()?;
        }
        Ok(())
    }
}
