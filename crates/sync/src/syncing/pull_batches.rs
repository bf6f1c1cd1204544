//! Reading a pack, and taking in its batches once their signatures are checked.

use std::io::Read;

use coterie_keys::Hash;
use rayon::prelude::*;

use super::sync_loop::SyncRun;
use crate::batch::{Header, Parcel};
use crate::error::Result;
use crate::pack::{Label, Misfit, Reader};
use crate::remote::RemoteFile;
use crate::replica::inventory::{Condition, Contents, Known, Shelf};
use crate::replica::{Replica, ledger};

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

impl SyncRun<'_> {
    pub fn read_pack(&mut self, file: &RemoteFile) -> Result<()> {
        let member = self.replica.member;
        if self.infer_bulk(file)? {
            return Ok(());
        }
        let Some(path) = self.download(file, Shelf::Packs)? else { return Ok(()) };
        let mut start = Vec::new();
        std::fs::File::open(&path)?.take(16).read_to_end(&mut start)?;
        let label = match Label::read(&start, &member.workspace) {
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
        let mut contents = Contents::default();
        let mut rows =
            std::iter::from_fn(move || Some(reader.more()).filter(|row| !row.as_ref().is_ok_and(Vec::is_empty)));
        let mut keep = |rows: &mut dyn Iterator<Item = Result<Vec<Parcel>, Misfit>>| {
            let (mut rows, mut misfit) = (rows.peekable(), None);
            while misfit.is_none() && rows.peek().is_some() {
                member.transaction(|| {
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
            keep(&mut rows)
        } else {
            let _repeatable = member.store.repeatable()?;
            ahead(rows, |rows| keep(rows))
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
        let Replica { store, member, .. } = self.replica;
        let (mut arrived, mut is_whole) = (Vec::new(), true);
        for parcel in parcels {
            let decoded = Header::decode(&parcel.signed);
            is_whole &= decoded.is_some();
            if let Some((header, signature)) = decoded.filter(|(header, _)| header.workspace == member.workspace) {
                let hash = header.hash();
                arrived.push((store.ledger().row_of(&hash)?.is_some(), hash, header, signature, parcel));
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
                ledger::note_forgery(member, hash, header.author)?;
                continue;
            }
            let row = match store.ledger().row_of(&hash)? {
                Some(row) => row,
                None => {
                    self.report.received += header.parts.len() as u64;
                    // This directory was copied or restored, and its twin has gone on.
                    if header.author == member.id() && header.device == ledger::device(store)? {
                        ledger::take_new_device_id(store)?;
                    }
                    ledger::add_batch(store, &hash, &header, &parcel)?
                }
            };
            // A copy whose signature has been spoilt is of no use to a newcomer.
            if !known || store.ledger().has_bytes(row, &parcel.signed)? || header.author.signed(&hash, &signature) {
                contents.entries.push(row);
                self.take_bodies(row, &parcel, contents)?;
            }
        }
        Ok(is_whole)
    }

    fn take_bodies(&mut self, batch: i64, parcel: &Parcel, contents: &mut Contents) -> Result<()> {
        let store = self.replica.store;
        for (index, (row, verdict, part)) in
            ledger::parts(store, batch)?.into_iter().enumerate().filter(|(_, (.., part))| part.is_write())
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
            self.replica.inventory.request_audit()?;
        }
        Ok(())
    }
}
