//! Who may write, move or erase an item.
//!
//! The signer asks before making a move or an erasure, and every device asks again of each part that it judges.

use coterie_access::{ScopeId, State};
use coterie_keys::Signer;

use crate::batch::{Authority, Operation, Part};

/// The one rule of who may do what to an item. It needs the part's header alone.
pub fn allowed(state: &State, author: &Signer, part: &Part) -> bool {
    let holds = |authority: &Authority| match authority {
        Authority::Manager => state.manages(author, part.place.scope),
        Authority::Creator => part.proven_origin().is_some_and(|origin| origin.creator == *author),
    };
    state.may_write(author, part.place.scope)
        && match &part.operation {
            Operation::Write { .. } => true,
            Operation::Move { to, authority } => holds(authority) && state.may_write(author, to.scope),
            Operation::Erase { authority } => holds(authority),
        }
}

/// All that [`allowed`] asks about.
pub fn scopes_of(part: &Part) -> [ScopeId; 2] {
    [part.place.scope, if let Operation::Move { to, .. } = part.operation { to.scope } else { None }]
}
