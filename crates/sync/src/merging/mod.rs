//! Bringing what is shown up to date with the batches and access records that are here.
//!
//! It signs nothing and reaches no remote. It may use `safekeeping`, `replica` and `item_permissions`.

pub mod decrypting;
pub mod moves_and_erasures;
pub mod readable_scopes;
pub mod verdicts;

use crate::error::Result;
use crate::progress::Progress;
use crate::replica::{Replica, succession};
use crate::safekeeping::{dropping, refused_work, rescue};

/// Judges, moves, erases, rescues and opens. It keeps its place in the database, so it resumes after a crash.
pub fn settle(replica: Replica, progress: &dyn Progress) -> Result<()> {
    let member = replica.member;
    let is_stopped = member.transaction(|| {
        if succession::is_stopped(member)? {
            return Ok(true);
        }
        let affected = verdicts::judge(member)?;
        refused_work::rescue_refused_work(replica)?;
        if affected.former_members || !affected.homes.is_empty() {
            rescue::rescue_stranded_work(member)?;
        }

        affected.homes.into_iter().try_for_each(|item| moves_and_erasures::relocate(replica, item))?;
        if affected.former_members {
            rescue::rescue_what_an_heir_missed(member)?;
        }
        affected.revisions.into_iter().try_for_each(|item| replica.store.show_item_again(item))?;
        readable_scopes::follow_readable_scopes(replica).map(|()| false)
    })?;
    if is_stopped {
        return Ok(());
    }

    decrypting::open_judged(member, progress)?;

    dropping::sweep(replica)
}
