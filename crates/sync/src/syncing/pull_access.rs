//! Listing the remote, and reading its files of access records.

use std::collections::HashSet;

use coterie_access::Record;
use coterie_access::bundle::{self, Envelope};
use coterie_keys::Hash;
use tempfile::TempPath;

use super::sync_loop::SyncRun;
use crate::error::Result;
use crate::pack::Misfit;
use crate::remote::{RemoteFile, file_names};
use crate::replica::Replica;
use crate::replica::inventory::{Condition, Contents, Known, Shelf};
use crate::replica::newer_access::{self, content_hash};

/// What a file of access records gave.
struct Found {
    records: Vec<Record>,
    /// Where it has more than this release can read: what can be told of that, and the whole file.
    newer: Option<(Vec<Option<Envelope>>, TempPath)>,
}

impl SyncRun<'_> {
    pub fn pull_access(&mut self) -> Result<()> {
        let Replica { member, inventory, dir, .. } = self.replica;
        (self.listing, self.in_doubt) = (self.remote.list()?, false);
        let listed: HashSet<&str> = self.listing.iter().map(|file| file.name.as_str()).collect();
        if let Some(last) =
            inventory.known_files()?.iter().filter(|it| !listed.contains(it.name.as_str())).max_by_key(|it| it.row)
        {
            self.remote.require_gone(&last.name)?;
        }
        newer_access::remember_lost_bundles(self.replica, |name| listed.contains(name))?;
        inventory.forget_files(|known| !listed.contains(known.name.as_str()))?;

        let (mut files, copies) = (self.unread(Shelf::Access)?, newer_access::understood_copies(dir)?);
        if files.is_empty() && copies.is_empty() {
            return Ok(());
        }
        let unfinished = inventory.files_where(|known| {
            known.shelf == Shelf::Access
                && matches!(known.condition, Condition::Early | Condition::Newer)
                && files.iter().all(|file| file.name != known.name)
        })?;
        files.extend(self.listing.iter().filter(|file| unfinished.iter().any(|it| it.name == file.name)).cloned());

        let signed = |mut records: Vec<Record>| {
            records.retain(|record| member.access().log.get(&record.hash()).is_some() || record.is_signed());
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
        member.transaction(|| {
            let repairs = (!member.access().log.is_empty()).then(|| newer_access::repairs(member).len());
            let authors: Vec<_> = new.iter().map(|record| (record.hash(), record.author)).collect();
            self.report.received += member.add_records(new)? as u64;
            for (file, hashes, newer) in read {
                let rows: Vec<Option<i64>> =
                    hashes.iter().map(|hash| self.replica.store.ledger().row_of(hash)).collect::<Result<_, _>>()?;
                let condition = if rows.contains(&None) { Condition::Early } else { Condition::Sound };
                let mut known = Known::new(&file, Shelf::Access, condition);
                if let Some((unread, path)) = newer {
                    let bytes = std::fs::read(path)?;
                    (known.condition, known.content) = (Condition::Newer, Some(content_hash(&bytes)));
                    if newer_access::may_hide_a_change(member, &unread, &authors) {
                        newer_access::keep_copy(dir, &bytes)?;
                    }
                }
                self.note(known, Contents { entries: rows.into_iter().flatten().collect(), gaps: Vec::new() })?;
            }
            if !self.in_doubt && repairs.is_some_and(|before| newer_access::repairs(member).len() > before) {
                newer_access::drop_copies_of_lost_bundles(self.replica)?;
            }
            Result::<()>::Ok(())
        })?;
        understood.iter().try_for_each(|content| newer_access::drop_copy(dir, content))
    }

    fn read_bundle(&mut self, file: &RemoteFile) -> Result<Option<Found>> {
        let member = self.replica.member;
        if file.size > bundle::MAX_BYTES {
            return self.set_aside(file, Shelf::Access, Misfit::Damaged, None).map(|()| None);
        }
        let Some(path) = self.download(file, Shelf::Access)? else { return Ok(None) };
        let (bytes, id) = (std::fs::read(&path)?, member.workspace);
        // Several workspaces can share a folder. A newer bundle is another's only if its name and its start agree.
        let is_anothers = |other: Hash| other != id && file.name.starts_with(&file_names::name_prefix(&other));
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
}
