//! Following an item's moves and erasure to where it is now.

use std::cmp::Reverse;

use coterie_access::Action;
use coterie_keys::Hash;
use coterie_model::{Id, Place};
use coterie_store::{Home, Store};

use crate::batch::{Operation, Part};
use crate::error::Result;
use crate::replica::Replica;
use crate::safekeeping::dropping::{self, Dropping};

/// Notes where the item was born, if the part proves it. True where that may change the item's home.
pub fn learn_origin(store: &Store, part: &Part) -> Result<bool> {
    let (Some(origin), home) = (part.proven_origin(), store.home(part.item)?) else { return Ok(false) };
    if home.origin.is_none() {
        store.set_home(part.item, &Home { origin: Some(origin), ..home })?;
    }
    Ok(home.origin.is_none() && origin.scope.is_some())
}

pub fn relocate(replica: Replica, item: Id) -> Result<()> {
    let Replica { store, inventory, .. } = replica;
    let mut steps: Vec<(Hash, Part)> = store.parts().counting_steps(item)?;
    for (_, part) in &steps {
        learn_origin(store, part)?;
    }
    // Of two steps from one place a manager's wins, then a move, which loses nothing, then the move to the stricter
    // scope, then the earlier.
    let access = replica.member.access();
    let strictness = |to: Place| match to.scope.and_then(|scope| access.log.get(&scope)).map(|made| &made.record.action)
    {
        Some(Action::MakeScope { kind, .. }) => *kind as u8,
        _ => 0,
    };
    steps.sort_by_key(|(_, part)| match part.operation {
        Operation::Move { authority, to } => Some((authority, 0, Reverse(strictness(to)))),
        Operation::Erase { authority } => Some((authority, 1, Reverse(0))),
        Operation::Write { .. } => None,
    });
    let old = store.home(item)?;
    let mut new = Home { place: old.origin.map(|origin| origin.place()).unwrap_or_default(), erased: false, ..old };
    let mut left: Vec<(Place, Hash)> = Vec::new();
    while let Some((batch, step)) =
        steps.iter().find(|(_, step)| step.place == new.place && left.iter().all(|(place, _)| *place != step.place))
    {
        left.push((step.place, *batch));
        match step.operation {
            Operation::Move { to, .. } => new.place = to,
            _ => new.erased = true,
        }
    }
    if (new.place, new.erased) == (old.place, old.erased) {
        return Ok(());
    }

    dropping::give_up(replica, Dropping::History { item, old: &old, new: &new, left: &left })?;
    store.set_home(item, &new)?;
    store.parts().reopen_all(item)?;
    if new.erased {
        inventory.request_audit()?;
    } else if old.erased {
        // The erasure turned out not to count. Whatever file still has the bodies must be read again.
        inventory.forget_remote()?;
    }
    Ok(())
}
