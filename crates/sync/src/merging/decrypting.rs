//! Decrypting the parts that have been judged, and showing their revisions.

use std::collections::HashSet;

use coterie_model::Id;
use coterie_store::{Arrival, Sealable, UnopenedPart};
use rayon::prelude::*;

use crate::batch::{Links, Operation, Part, open_body, position};
use crate::error::Result;
use crate::progress::{Progress, Silent};
use crate::replica::member::Member;

/// Sealed bytes, and parts, opened in one transaction, so that memory stays flat and other writers get their turn.
const BYTES_PER_STEP: usize = 2 << 20;
const PARTS_PER_STEP: usize = 512;

type Unopened = UnopenedPart<Part, Links>;

/// Opens and shows every part that has been judged, as far as this device has the keys.
pub fn open_judged(member: Member, progress: &dyn Progress) -> Result<()> {
    // In causal order, a revision finds its parents here.
    let rows = member.store.parts().to_open()?;
    let _repeatable = (rows.len() > PARTS_PER_STEP).then(|| member.store.repeatable()).transpose()?;
    let mut left = rows.iter();
    while left.len() > 0 || member.store.has_stale()? {
        progress.report("Merging changes", (rows.len() - left.len()) as u64, Some(rows.len() as u64))?;
        member.transaction(|| {
            open_some(member, &mut left.by_ref().copied().take(PARTS_PER_STEP))?;
            Result::<()>::Ok(if left.len() == 0 { member.store.show_stale() } else { Ok(()) }?)
        })?;
    }
    Ok(())
}

/// Opens what has been judged, and gives those of the items to which that adds nothing.
pub fn unchanged_by_opening(member: Member, items: &[Id]) -> Result<Vec<Id>> {
    let behind: HashSet<Id> = member.store.parts().items_behind()?.into_iter().collect();
    open_judged(member, &Silent)?;
    Ok(items.iter().copied().filter(|item| !behind.contains(item)).collect())
}

/// Takes as many of these parts as make one step.
fn open_some(member: Member, rows: &mut dyn Iterator<Item = i64>) -> Result<()> {
    let access = member.access();
    let (mut ready, mut bytes) = (Vec::new(), 0);
    for row in rows {
        // Another process may have opened it since.
        let Some(next): Option<Unopened> = member.store.parts().unopened(row)? else { continue };
        let home = member.store.home(next.part.item)?;
        let wanted = !home.erased && home.place == next.part.place && member.may_read(home.place.scope);
        match (&next.part.operation, wanted) {
            (Operation::Write { key, .. }, true) => {
                // Without its key, the part waits for the record that brings it.
                let Some(key) = access.keyring.get(key) else { continue };
                let sealed = member.store.parts().body(next.row)?.unwrap_or_default();
                bytes += sealed.len();
                ready.push((next, key, sealed));
            }
            _ => member.store.parts().leave_shut(next.row)?,
        }
        if bytes >= BYTES_PER_STEP {
            break;
        }
    }

    let (id, joined) = (member.workspace, access.state().members.get(&member.id()).map(|member| member.joined_at));
    let open = |(it, key, sealed): &(Unopened, &coterie_keys::ScopeKey, Vec<u8>)| {
        let position = position(&id, &it.author, &it.links, it.index as usize, it.part.item, it.part.place);
        let read = |mut revision: Sealable| {
            revision.by = revision.by.filter(|_| it.is_snapshot);
            Arrival::new(it.part.item, revision)
        };
        Some(open_body(key, &position, sealed)?.into_iter().map(read).collect())
    };
    // Starting the thread pool takes longer than opening a few small parts.
    let opened: Vec<Option<Vec<Arrival>>> =
        if bytes < 64 << 10 { ready.iter().map(open).collect() } else { ready.par_iter().map(open).collect() };
    for ((it, ..), revisions) in ready.iter().zip(opened) {
        member.store.parts().set_opened(it.row, revisions.is_some())?;
        let arrivals = revisions.unwrap_or_default();
        let is_news = arrivals.iter().any(|arrival| Some(arrival.revision.at) > joined);
        member.store.receive(it.part.item, it.row, &it.author, it.counts, arrivals)?;
        if it.counts && it.author != member.id() && is_news {
            member.store.mark_unread(it.part.item)?;
        }
    }
    Ok(())
}
