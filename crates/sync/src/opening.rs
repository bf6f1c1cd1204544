//! Bringing what is shown up to date with the batches and access records that are here.

use coterie_keys::Signer;
use coterie_store::Sealable;
use rayon::prelude::*;

use crate::batch::{Links, Operation, Part, open_body, position};
use crate::homing::NEEDS_SCRUB;
use crate::ledger::decode;
use crate::{Progress, Result, Workspace};

/// Sealed bytes, and parts, opened in one transaction, so that memory stays flat and other writers get their turn.
const BYTES_PER_STEP: usize = 2 << 20;
const PARTS_PER_STEP: u32 = 512;

struct Unopened {
    row: i64,
    index: u32,
    counts: bool,
    part: Part,
    author: Signer,
    links: Links,
    /// The same batch moves the item here, so its author may say who first wrote what.
    is_snapshot: bool,
}

impl Workspace {
    /// Judges, moves, erases, rescues and opens. It keeps its place in the database, so it resumes after a crash.
    pub fn settle(&self, progress: &dyn Progress) -> Result<()> {
        self.transaction(|| {
            let affected = self.judge()?;
            self.rescue_refused_work()?;
            if affected.former_members || !affected.homes.is_empty() {
                self.rescue_stranded_work()?;
            }
            affected.homes.into_iter().try_for_each(|item| self.rehome(item))?;
            affected.revisions.into_iter().try_for_each(|item| self.store.show_item_again(item))?;
            self.follow_readable_scopes()
        })?;

        let count =
            "SELECT count(*) FROM parts INDEXED BY unopened_parts WHERE state = 0 AND verdict IS NOT NULL AND n > ?";
        let (total, mut after) = (self.store.number(count, [0])? as u64, 0);
        let mut left = total;
        while left > 0 {
            progress.report("Merging changes", total.saturating_sub(left), Some(total))?;
            after = self.transaction(|| self.open_some(after))?;
            left = self.store.number(count, [after])? as u64;
        }

        if !self.store.in_transaction() && self.store.meta(NEEDS_SCRUB)? == Some(true) {
            self.sweep_blobs()?;
            self.store.scrub()?;
            self.store.set_meta(NEEDS_SCRUB, &false)?;
        }
        Ok(())
    }

    /// Opens some of the parts after this row, and gives the last row that it looked at.
    fn open_some(&self, after: i64) -> Result<i64> {
        let sql = "SELECT p.n, p.position, p.verdict = 0, p.header, b.author, b.links,
                     EXISTS (SELECT 1 FROM parts m INDEXED BY parts_by_item
                             WHERE m.item = p.item AND m.is_write = 0 AND m.batch = p.batch AND m.verdict = 0)
                   FROM parts p INDEXED BY unopened_parts JOIN batches b ON b.n = p.batch
                   WHERE p.state = 0 AND p.verdict IS NOT NULL AND p.n > ? ORDER BY p.n LIMIT ?";
        let unopened = self.store.all(sql, (after, PARTS_PER_STEP), |row| {
            let (part, author, links) = (decode(row, 3)?, Signer(row.get(4)?), decode(row, 5)?);
            Ok(Unopened {
                row: row.get(0)?,
                index: row.get(1)?,
                counts: row.get(2)?,
                part,
                author,
                links,
                is_snapshot: row.get(6)?,
            })
        })?;

        let access = self.access();
        let (mut ready, mut bytes, mut last) = (Vec::new(), 0, i64::MAX);
        for next in unopened {
            last = next.row;
            let home = self.store.home(next.part.item)?;
            let wanted = !home.erased && home.place == next.part.place && self.may_read(home.place.scope);
            match (&next.part.operation, wanted) {
                (Operation::Write { key, .. }, true) => {
                    // Without its key, the part waits for the record that brings it.
                    let Some(key) = access.keyring.get(key) else { continue };
                    let sealed =
                        self.store.one("SELECT sealed FROM bodies WHERE part = ?", [next.row], |row| row.get(0))?;
                    let sealed: Vec<u8> = sealed.unwrap_or_default();
                    bytes += sealed.len();
                    ready.push((next, key, sealed));
                }
                _ => drop(self.store.execute("UPDATE parts SET state = 2 WHERE n = ?", [next.row])?),
            }
            if bytes >= BYTES_PER_STEP {
                break;
            }
        }

        let (id, joined) = (self.id, access.state().members.get(&self.me.id()).map(|member| member.joined_at));
        let open = |(it, key, sealed): &(Unopened, &coterie_keys::ScopeKey, Vec<u8>)| {
            open_body(
                key,
                &position(&id, &it.author, &it.links, it.index as usize, it.part.item, it.part.place),
                sealed,
            )
        };
        // Starting the thread pool takes longer than opening a few small parts.
        let opened: Vec<Option<Vec<Sealable>>> =
            if bytes < 64 << 10 { ready.iter().map(open).collect() } else { ready.par_iter().map(open).collect() };
        for ((it, ..), revisions) in ready.iter().zip(opened) {
            self.store
                .execute("UPDATE parts SET state = ? WHERE n = ?", (if revisions.is_some() { 1 } else { 2 }, it.row))?;
            let mut revisions = revisions.unwrap_or_default();
            revisions.iter_mut().for_each(|revision| revision.by = revision.by.filter(|_| it.is_snapshot));
            self.store.receive(it.part.item, it.row, &it.author, it.counts, &revisions)?;
            if it.counts && it.author != self.me.id() && revisions.iter().any(|revision| Some(revision.at) > joined) {
                self.store.mark_unread(it.part.item)?;
            }
        }
        Ok(last)
    }
}
