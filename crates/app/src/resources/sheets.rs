//! Making tables of a file's sheets.

use coterie_content::attachments::blob_of;
use coterie_content::view::presenter::{Presenter, Reference};
use coterie_content::writing;
use coterie_exchange::{MAX_EXTRACTED_FROM, table};
use coterie_model::{Id, Unit, kind};

use crate::memory::keeping_back;
use crate::runtime::prelude::*;

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct FromFile {
    pub id: String,
    /// Without it, every sheet that has anything in it.
    pub sheet: Option<String>,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct MadeTables {
    pub tables: Vec<Reference>,
    pub warnings: Vec<String>,
}

/// The tables are made in the file's scope, so they have its readers and no others.
pub fn from_file(call: &Call, args: FromFile) -> Result<MadeTables> {
    let space = call.space()?;
    let (file, mut bytes) = (space.load(&space.find_kind(&args.id, kind::FILE)?)?, Vec::new());
    let blob = blob_of(&file.fields).ok_or(coterie_sync::Error::BlobMissing)?;
    ErrorCode::TooLarge.unless(
        blob.size <= MAX_EXTRACTED_FROM,
        format!("A spreadsheet can be at most {} MB.", MAX_EXTRACTED_FROM >> 20),
    )?;
    space.workspace.read_blob(&blob, &mut bytes)?;
    let mut sheets = table::from_file(&file.summary.title, &bytes[..])?;
    let names = sheets.iter().map(|(name, _)| name.clone()).collect::<Vec<_>>().join(", ");
    ErrorCode::Invalid.unless(!sheets.is_empty(), "Its sheets are empty.")?;
    sheets.retain(|(name, _)| args.sheet.as_ref().is_none_or(|wanted| input::same_name(name, wanted)));
    ErrorCode::NotFound.unless(!sheets.is_empty(), format!("It has no such sheet. It has: {names}."))?;
    space.transaction(|| {
        // It may have been moved or deleted while it was being read.
        let file = space.find(&args.id)?;
        ErrorCode::Invalid
            .unless(file.trashed.is_none() && file.conflict.is_none(), "Restore or review the file first.")?;
        // In a folder that more people read, it would be taken to belong with what is there.
        let folder = file.parent.map(|id| space.visible(id)).transpose()?.flatten().filter(|it| it.scope == file.scope);
        let (mut made, presenter) = (MadeTables { tables: Vec::new(), warnings: Vec::new() }, Presenter::new(space)?);
        for (name, read) in sheets {
            let table::Read { mut draft, warnings } =
                read.map_err(|error| ErrorCode::Invalid.because(format!("{name}: {error}")))?;
            draft.fields.extend(keeping_back::passed_on(space, &file, true)?);
            let (id, _) =
                writing::create_in(space, folder.as_ref().map(|it| it.id), file.scope, Id::random(), draft.fields)?;
            draft
                .records
                .into_iter()
                .try_for_each(|(row, own)| space.workspace.writer().save(Unit::record(id, row), None, own).map(drop))?;
            made.tables.extend(presenter.reference_to(id)?);
            made.warnings.extend(warnings);
        }
        Ok(made)
    })
}
