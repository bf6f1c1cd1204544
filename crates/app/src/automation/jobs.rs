//! One run of an agent or a routine. It is a record under the conversation or the routine, and so exactly as readable.

use coterie_assistant::Usage;
use coterie_model::{Fields, Id, Unit, field, fields, kind};
use coterie_store::Summary;

use crate::chat::approvals;
use crate::error::Result;
use crate::runtime::space::Space;
use crate::scopes;
use crate::threads::{ERROR, USAGE};

/// The agent or routine that ran.
pub const RAN: &str = "ran";
pub const OUTPUT: &str = "output";
pub const ALERT: &str = "alert";
pub const RUNNING: &str = "running";

/// Records the job, runs `work`, and records how it ended. `work` fills in what to keep as it goes. False if this
/// job has run, or is running.
pub fn run_job(
    space: &Space,
    under: Id,
    id: Id,
    ran: &Summary,
    work: impl FnOnce(&mut Fields, &mut Usage) -> Result<()>,
) -> Result<bool> {
    let (unit, Some(_working)) = (Unit::record(under, id), approvals::start_working(space, id)?) else {
        return Ok(false);
    };
    if space.store.state(unit)?.is_some() {
        return Ok(false);
    }
    scopes::save(space, unit, None, fields! {field::KIND => kind::JOB, RAN => ran.id, field::STATUS => RUNNING})?;
    space.announce();
    let (mut kept, mut usage) = (Fields::new(), Usage::default());
    let error = work(&mut kept, &mut usage).err().map(|error| error.message);
    kept.extend(
        fields! {field::STATUS => if error.is_some() { "failed" } else { "done" }, ERROR => error, USAGE => usage},
    );
    scopes::save(space, unit, None, kept)?;
    space.announce();
    Ok(true)
}
