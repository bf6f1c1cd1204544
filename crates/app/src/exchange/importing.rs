//! Importing.

use std::cmp::Ordering;
use std::time::{Duration, Instant};

use coterie_content::intake::{Intake, Taken};
use coterie_content::{attachments, folders, note_sets};
use coterie_exchange::{Entry, Files, Import, Options};
use coterie_model::{Draft, Read, field};
use coterie_store::Summary;
use coterie_sync::Progress;

use crate::runtime::indexing;
use crate::runtime::prelude::*;

/// How long one transaction goes on, and so how long another writer waits.
const STEP: Duration = Duration::from_millis(250);
const MOST_NAMED: usize = 20_000;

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
    /// What was passed over: an app's own records, empty entries, and files that are named and not there.
    pub left_out: Vec<ImportFailure>,
    /// Files that a chat export holds and none of its chats names. They are kept, and are not among the five counts.
    pub loose_files: u64,
    pub warnings: Vec<String>,
    /// It was stopped. What had been imported stays, and importing again goes on from there.
    pub cancelled: bool,
}

fn name_in(list: &mut Vec<ImportFailure>, entry: String, reason: String) {
    match list.len().cmp(&MOST_NAMED) {
        Ordering::Less => list.push(ImportFailure { entry, reason }),
        Ordering::Equal => list
            .push(ImportFailure { entry: "Others".into(), reason: format!("Only the first {MOST_NAMED} are named.") }),
        Ordering::Greater => {}
    }
}

impl ImportReport {
    fn fail(&mut self, entry: String, reason: String) {
        self.failed += 1;
        name_in(&mut self.failures, entry, reason);
    }

    /// `None` if it failed.
    fn write(&mut self, intake: &Intake, draft: Draft, files: &Files) -> Result<Option<Taken>> {
        let title = format!("\"{}\"", draft.fields.text(field::TITLE));
        if draft.fields.contains_key(field::CONTENT) && !draft.fields.contains_key(field::FILE) {
            self.fail(title, "Its content could not be read.".into());
            return Ok(None);
        }
        match Intake::check(&draft).and_then(|()| intake.take(draft, Some(files))) {
            Err(error) if matches!(error.code, ErrorCode::TooLarge | ErrorCode::Forbidden) => {
                self.fail(title, error.message);
                Ok(None)
            }
            taken => Ok(Some(taken?.1)),
        }
    }

    fn take(&mut self, (view, folder): (&View, Option<&Summary>), intake: &Intake, entry: Entry) -> Result<()> {
        match entry {
            Entry::Item(draft, files) => match self.write(intake, draft, &files)? {
                Some(Taken::Imported) => self.imported += 1,
                Some(Taken::Updated) => self.updated += 1,
                Some(Taken::Unchanged) => self.unchanged += 1,
                None => {}
            },
            Entry::Loose(draft, files) => self.loose_files += u64::from(self.write(intake, draft, &files)?.is_some()),
            Entry::Continues(arrival, answer) => {
                drop(note_sets::continued_by(view, &arrival, folder)?.map(|set| answer.send(set)))
            }
            Entry::LeftOut { entry, reason } => name_in(&mut self.left_out, entry, reason),
            Entry::Folder(draft) => match intake.take(draft, None) {
                Err(error) if error.code != ErrorCode::Forbidden => return Err(error),
                _ => {}
            },
            Entry::Empty(entry) => {
                self.empty += 1;
                name_in(&mut self.left_out, entry, "It is empty.".into());
            }
            Entry::Failed { entry, reason } => self.fail(entry, reason),
            Entry::Warning(warning) => self.warnings.push(warning),
        }
        Ok(())
    }
}

pub fn import(call: &Call, args: ImportPath) -> Result<ImportReport> {
    let space = call.space()?;
    let folder = folders::folder(space, args.parent.as_deref())?;
    let (intake, place) = (Intake::new(space, folder.as_ref())?, (&**space, folder.as_ref()));
    let mut entries = Import::start(args.path.as_ref(), &Options { encoding: args.encoding })?;
    let (mut report, progress) = (ImportReport::default(), indexing::beside(space, call)?);
    // The first entry is waited for outside any transaction, since a large zip can be slow to start.
    while let Some(first) = entries.next().filter(|_| !report.cancelled) {
        let start = Instant::now();
        space.transaction(|| {
            report.take(place, &intake, first?)?;
            while let Some(entry) = STEP.checked_sub(start.elapsed()).and_then(|left| entries.next_within(left)) {
                report.take(place, &intake, entry?)?;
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
