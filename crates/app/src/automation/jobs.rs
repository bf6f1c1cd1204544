//! One run of an agent or a routine. It is a record under the conversation or the routine, and so exactly as readable.

use coterie_content::view::{View, readers};
use coterie_content::writing;
use coterie_error::{ErrorCode, Result};
use coterie_model::{Fields, Id, Read, Unit, field, fields, kind};
use coterie_store::{Item, Summary};

use crate::conversations::showing::{ERROR, NOTICES, USAGE};
use crate::models::consulting::Spent;
use crate::runtime::space::Space;
use crate::runtime::working;

/// The agent or routine that ran.
pub const RAN: &str = "ran";

pub const ALERT: &str = "alert";
pub const RUNNING: &str = "running";

/// Records the job, runs `work`, and records how it ended. `work` fills in what to keep as it goes. False if this
/// job has run, or is running.
pub fn run_job(
    space: &Space,
    under: Id,
    id: Id,
    ran: &Summary,
    work: impl FnOnce(&mut Fields, &mut Spent) -> Result<()>,
) -> Result<bool> {
    let (unit, Some(_working)) = (Unit::record(under, id), working::start_working(space, id)?) else {
        return Ok(false);
    };
    if space.store().state(unit)?.is_some() {
        return Ok(false);
    }
    writing::save(space, unit, None, fields! {field::KIND => kind::JOB, RAN => ran.id, field::STATUS => RUNNING})?;
    space.announce();
    let (mut kept, mut spent) = (Fields::new(), Spent::default());
    let error = work(&mut kept, &mut spent).err().map(|error| error.message);
    kept.extend(
        fields! {field::STATUS => if error.is_some() { "failed" } else { "done" }, ERROR => error, USAGE => spent.usage, NOTICES => Some(spent.notices).filter(|notices| !notices.is_empty())},
    );
    writing::save(space, unit, None, kept)?;
    space.announce();
    Ok(true)
}

/// What an agent or a routine writes to, if text from `source` may go there.
pub fn target_of(view: &View, item: &Item, source: &Summary) -> Result<Option<Item>> {
    let Some(id) = item.fields.id(field::TARGET) else { return Ok(None) };
    let target = view.visible(id)?.filter(|it| {
        it.trashed.is_none() && [kind::DOCUMENT, kind::CONTEXT, kind::CONVERSATION].contains(&it.kind.as_str())
    });
    let target = target.ok_or_else(|| ErrorCode::NotFound.because("What it writes to is gone. Choose another."))?;
    view.require_writable(target.scope)?;
    let message = "It wrote nothing, because people who cannot read its source could read what it writes to.";
    ErrorCode::Forbidden.unless(readers::may_flow(view, source.scope, target.scope), message)?;
    view.load(&target).map(Some)
}
