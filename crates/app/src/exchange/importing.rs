//! Importing.

use std::time::{Duration, Instant};

use coterie_content::intake::{Intake, Taken};
use coterie_content::{attachments, folders};
use coterie_exchange::{Entry, Import, Options};
use coterie_model::{Read, field};
use coterie_sync::Progress;

use crate::runtime::indexing;
use crate::runtime::prelude::*;

/// How long one transaction goes on, and so how long another writer waits.
const STEP: Duration = Duration::from_millis(250);
const MOST_FAILURES_NAMED: usize = 1000;

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct ImportPath {
    pub path: String,
    pub parent: Option<String>,
    /// For files that are not in Unicode, such as `windows-1252`.
    pub encoding: Option<String>,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct ImportFailure {
    pub entry: String,
    pub reason: String,
}

/// The five counts add up to the entries that were read.
#[derive(Default, Serialize, TS, JsonSchema)]
pub struct ImportReport {
    pub imported: u64,
    pub updated: u64,
    pub unchanged: u64,
    pub empty: u64,
    pub failed: u64,
    pub failures: Vec<ImportFailure>,
    pub warnings: Vec<String>,
    /// It was stopped. What had been imported stays, and importing again goes on from there.
    pub cancelled: bool,
}

impl ImportReport {
    fn fail(&mut self, entry: String, reason: String) {
        self.failed += 1;
        self.failures.extend((self.failures.len() < MOST_FAILURES_NAMED).then_some(ImportFailure { entry, reason }));
    }

    fn take(&mut self, intake: &Intake, entry: Entry) -> Result<()> {
        match entry {
            Entry::Item(draft, files) => {
                let title = format!("\"{}\"", draft.fields.text(field::TITLE));
                match Intake::check(&draft).and_then(|()| intake.take(draft, Some(&files))) {
                    Ok((_, Taken::Imported)) => self.imported += 1,
                    Ok((_, Taken::Updated)) => self.updated += 1,
                    Ok((_, Taken::Unchanged)) => self.unchanged += 1,
                    Err(error) if matches!(error.code, ErrorCode::TooLarge | ErrorCode::Forbidden) => {
                        self.fail(title, error.message)
                    }
                    Err(error) => return Err(error),
                }
            }
            Entry::Folder(draft) => match intake.take(draft, None) {
                Err(error) if error.code != ErrorCode::Forbidden => return Err(error),
                _ => {}
            },
            Entry::Empty => self.empty += 1,
            Entry::Failed { entry, reason } => self.fail(entry, reason),
            Entry::Warning(warning) => self.warnings.push(warning),
        }
        Ok(())
    }
}

pub fn import(call: &Call, args: ImportPath) -> Result<ImportReport> {
    let space = call.space()?;
    let intake = Intake::new(space, folders::folder(space, args.parent.as_deref())?.as_ref())?;
    let mut entries = Import::start(args.path.as_ref(), &Options { encoding: args.encoding })?;
    let (mut report, progress) = (ImportReport::default(), indexing::beside(space, call)?);
    // The first entry is waited for outside any transaction, since a large zip can be slow to start.
    while let Some(first) = entries.next().filter(|_| !report.cancelled) {
        let start = Instant::now();
        space.transaction(|| {
            report.take(&intake, first?)?;
            while let Some(entry) = STEP.checked_sub(start.elapsed()).and_then(|left| entries.next_within(left)) {
                report.take(&intake, entry?)?;
            }
            Result::<()>::Ok(())
        })?;
        let (done, total) = entries.progress();
        report.cancelled = progress.report("Importing", done.min(total), Some(total)).is_err();
    }
    drop(progress);
    // Where a sync follows, the rest is indexed beside that.
    if space.entry.place.is_none() {
        indexing::finish(space, call)?;
    }
    if let count @ 1.. = intake.kept_private() {
        report.warnings.push(format!(
            "Items that not everyone could read when they were exported went to your private area: {count}."
        ));
    }
    if let Err(error) = attachments::require_room_for(space, 0) {
        report.warnings.push(format!("Some attachments stay on this device. {error}"));
    }
    Ok(report)
}
