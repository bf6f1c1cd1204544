//! Taking back work that the workspace has set aside, or would if it were sent.

use coterie_access::ScopeId;

use super::dropping::{self, Dropping};
use super::rescue;
use crate::batch::Part;
use crate::error::Result;
use crate::replica::Replica;

/// Keeps this member's work that has been set aside, and what is unsent where they may no longer write.
pub fn rescue_refused_work(replica: Replica) -> Result<()> {
    let Replica { store, member, .. } = replica;
    let me = member.id();
    for former in member.selves().skip(1).map(|former| former.id()) {
        for Part { item, place, .. } in once_each(store.parts().mark_uncounted_as_rescued(&former)?) {
            rescue::rescue_own(member, item, place, &former, &|entry| !entry.counts)?;
        }
    }
    let mut set_aside: Vec<Part> = store.parts().mark_uncounted_as_rescued(&me)?;
    // A private area that is being lost is kept whole, with all this in it.
    let goes_whole = |scope: ScopeId| member.private_to(scope) == Some(me) && !member.may_read(None);
    for item in store.unsent_items()? {
        let place = store.home(item)?.place;
        if !member.access().state().may_write(&me, place.scope) && !goes_whole(place.scope) {
            set_aside.retain(|part| (part.item, part.place) != (item, place));
            dropping::give_up(replica, Dropping::Unsent(item))?;
        }
    }
    for Part { item, place, .. } in once_each(set_aside) {
        // A move that is set aside takes the item back to a place that does not hold this.
        let stays = store.home(item)?.place == place && store.parts().steps_set_aside::<Part>(item)?.is_empty();
        if !(goes_whole(place.scope) && stays) {
            rescue::rescue_own(member, item, place, &me, &|entry| !entry.counts)?;
        }
    }
    Ok(())
}

fn once_each(mut parts: Vec<Part>) -> Vec<Part> {
    parts.sort_by_key(|part| (part.item, part.place.scope, part.place.stay));
    parts.dedup_by_key(|part| (part.item, part.place));
    parts
}
