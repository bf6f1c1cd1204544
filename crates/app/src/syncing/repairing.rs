//! Checking this device's copy of a workspace, and rebuilding it.

use coterie_content::custody::{self, GivenUp, GivingUp};

use super::{rounds, saving_to_personal};
use crate::runtime::prelude::*;

#[derive(Serialize, TS, JsonSchema)]
pub struct Verification {
    pub ok: bool,
    /// Equal on two devices exactly when their readable items are.
    pub digest: String,
    pub problems: Vec<String>,
    /// What is merely incomplete, or wrong elsewhere.
    pub notes: Vec<String>,
}

pub fn verify(call: &Call, _: Empty) -> Result<Verification> {
    let copies = custody::warn_of_copies(&call.account()?.directory(call.entry()?.id));
    match call.space().and_then(|space| Ok(space.workspace.verify()?)) {
        Ok(found) => Ok(Verification {
            ok: found.problems.is_empty() && copies.is_empty(),
            digest: found.digest.to_string(),
            problems: [found.problems, copies].concat(),
            notes: found.notes,
        }),
        Err(error) if error.code == ErrorCode::Damaged => {
            Ok(Verification { ok: false, digest: String::new(), problems: vec![error.message], notes: Vec::new() })
        }
        Err(error) => Err(error),
    }
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Repaired {
    /// Where the old database is kept.
    pub set_aside: String,
    /// Items with unsent work that could be read. They are in the personal workspace.
    pub saved: usize,
    pub warnings: Vec<String>,
}

pub fn repair(call: &Call, _: Empty) -> Result<Repaired> {
    let entry = call.entry()?;
    let GivenUp { saved, set_aside } = saving_to_personal::give_up(call.app, &entry, GivingUp::Database)?;
    let (space, mut warnings) = (Space::open(call.app, entry)?, saved.told());
    match rounds::sync_fully(&space, call) {
        Ok(synced) => warnings.extend(synced.report.warnings),
        Err(error) => warnings.push(format!("The rest will be downloaded at the next sync. {error}")),
    }
    space.announce();
    Ok(Repaired { set_aside: set_aside.display().to_string(), saved: saved.items, warnings })
}
