//! Files and attachments: taking them in, previewing them, and saving them out.

use std::io::{BufReader, Cursor, Read as _};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use coterie_content::attachments::{
    self, BLOB, IMAGE_TYPES, MAX_IMAGE_BYTES, MEDIA_TYPE, NAME, attachments, blob_of, image_in, is_image,
};
use coterie_content::view::presenter::{optional, parse_version};
use coterie_content::view::threads;
use coterie_content::{folders, rereading, writing};
use coterie_exchange::{Reading, extract_text, table};
use coterie_model::{Fields, Read, Unit, field, fields, kind};
use coterie_sync::Progress;

use super::writing_out;
use crate::runtime::prelude::*;
use crate::runtime::shapes::{AtPath, Saved};

const MOST_PREVIEW_BYTES: usize = 256 << 10;

/// Exactly one of `path` and `data`.
#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Upload {
    pub path: Option<String>,
    /// The content, in base64.
    pub data: Option<String>,
    pub name: Option<String>,
}

/// Reports how far a long read has come, and stops it when told to.
struct Watched<'a>(Box<dyn std::io::Read>, &'a Call<'a>, u64, u64);

impl std::io::Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.1.report("Encrypting the file", self.2, Some(self.3)).map_err(std::io::Error::other)?;
        self.0.read(buffer).inspect(|length| self.2 += *length as u64)
    }
}

impl Upload {
    fn open(&self, call: &Call) -> Result<(Box<dyn std::io::Read>, u64)> {
        match (&self.path, &self.data) {
            (Some(path), None) => {
                ErrorCode::Forbidden
                    .unless(!call.is_served(), "The API reads no file from this device. Send its content as `data`.")?;
                let unreadable =
                    |error: std::io::Error| ErrorCode::Invalid.because(format!("{path} cannot be read: {error}."));
                let metadata = std::fs::metadata(path).map_err(unreadable)?;
                ErrorCode::Invalid.unless(metadata.is_file(), format!("{path} is not a file."))?;
                Ok((Box::new(BufReader::new(std::fs::File::open(path).map_err(unreadable)?)), metadata.len()))
            }
            (None, Some(data)) => {
                let bytes = BASE64_STANDARD
                    .decode(data)
                    .map_err(|_| ErrorCode::Invalid.because("The file's data is not base64."))?;
                let size = bytes.len() as u64;
                Ok((Box::new(Cursor::new(bytes)), size))
            }
            _ => Err(ErrorCode::Invalid.because("Give either a file's path or its data.")),
        }
    }

    fn name(&self, if_unnamed: &str) -> Result<String> {
        let of_path = self
            .path
            .as_ref()
            .and_then(|path| std::path::Path::new(path).file_name())
            .map(|name| name.to_string_lossy());
        input::title(self.name.as_deref().or(of_path.as_deref()).unwrap_or(if_unnamed)).map(String::from)
    }

    /// Seals the content. Gives its name, type and text, and the reference to it.
    fn seal(&self, call: &Call, if_unnamed: &str) -> Result<Fields> {
        let (space, (content, size)) = (call.space()?, self.open(call)?);
        attachments::require_room_for(space, size)?;
        let mut file = fields! {NAME => self.name(if_unnamed)?};
        let sealed = attachments::seal_into(space, &mut file, &mut Watched(content, call, 0, size));
        sealed.map_err(|error| if call.is_cancelled() { coterie_sync::Error::Cancelled.into() } else { error })?;
        let Reading { text, problem } = extract_text(file.text(NAME), self.open(call)?.0.take(size))?;
        file.extend(fields! {field::TEXT => Some(text).filter(|text| !text.is_empty()), field::UNREAD => problem});
        Ok(file)
    }

    /// As a message holds it.
    pub fn attach(&self, call: &Call) -> Result<Fields> {
        let mut file = self.seal(call, "Attachment")?;
        file.retain(|_, value| !value.is_null());
        if is_image(&file) || file.contains_key(field::TEXT) {
            Ok(file)
        } else {
            Err(unreadable(file.text(NAME), file.text(field::UNREAD)))
        }
    }

    /// Its media type and bytes, if it is a picture that a window and a model can be given.
    fn picture(&self, call: &Call) -> Result<Option<(String, Vec<u8>)>> {
        let ((mut content, size), mut bytes) = (self.open(call)?, Vec::new());
        (&mut content).take(16).read_to_end(&mut bytes)?;
        let media_type = coterie_exchange::media_type(&self.name("Attachment")?, &bytes);
        let is_picture = IMAGE_TYPES.contains(&&*media_type) && size <= MAX_IMAGE_BYTES;
        Ok(is_picture.then(|| content.take(size).read_to_end(&mut bytes)).transpose()?.map(|_| (media_type, bytes)))
    }

    /// Its name and what a model can read of it, with nothing stored.
    pub fn glance(&self, call: &Call) -> Result<(String, Glance)> {
        let name = self.name("Attachment")?;
        if let Some((media_type, bytes)) = self.picture(call)? {
            return Ok((name, Glance::Image { media_type, bytes }));
        }
        match extract_text(&name, self.open(call)?.0)? {
            Reading { text, problem } if text.is_empty() => Err(unreadable(&name, &problem.unwrap_or_default())),
            reading => Ok((name, Glance::Text(reading))),
        }
    }
}

fn data_address(media_type: &str, bytes: &[u8]) -> String {
    format!("data:{media_type};base64,{}", BASE64_STANDARD.encode(bytes))
}

pub fn picture(call: &Call, upload: Upload) -> Result<Option<String>> {
    Ok(upload.picture(call)?.map(|(media_type, bytes)| data_address(&media_type, &bytes)))
}

pub enum Glance {
    Text(Reading),
    Image { media_type: String, bytes: Vec<u8> },
}

/// `problem` may be empty.
pub fn why_unreadable(problem: &str) -> String {
    let readable = format!(
        "Models read text, documents, and PNG, JPEG, GIF or WebP images of up to {} MB.",
        MAX_IMAGE_BYTES >> 20
    );
    if problem.is_empty() { readable } else { problem.into() }
}

fn unreadable(name: &str, problem: &str) -> coterie_error::Error {
    ErrorCode::Invalid.because(format!("A model cannot read {name}. {}", why_unreadable(problem)))
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct AddFile {
    #[serde(flatten)]
    pub upload: Upload,
    pub parent: Option<String>,
    /// The file whose content this replaces.
    pub replace: Option<String>,
    /// The version that is replaced. If it has changed since, one of the two becomes a copy.
    pub base: Option<String>,
}

pub fn add(call: &Call, args: AddFile) -> Result<Saved> {
    let space = call.space()?;
    let old = args.replace.map(|id| space.load(&space.find_kind(&id, kind::FILE)?)).transpose()?;
    let folder = folders::folder(space, args.parent.as_deref())?;
    space.require_writable(old.as_ref().map(|it| &it.summary).or(folder.as_ref()).and_then(|it| it.scope))?;
    let mut file = args.upload.seal(call, old.as_ref().map_or("File", |it| &it.summary.title))?;
    let warnings = Vec::from_iter(
        optional(&file, field::UNREAD).map(|problem| format!("\"{}\" is kept. {problem}", file.text(NAME))),
    );
    let (name, base) = (file.remove(NAME), args.base.as_deref().map(parse_version).transpose()?);
    let (id, version) = match old {
        Some(old) => {
            (old.summary.id, writing::save(space, Unit::item(old.summary.id), Some(&base.unwrap_or(old.heads)), file)?)
        }
        None => writing::create(
            space,
            folder.as_ref(),
            file.into_iter().chain(fields! {field::KIND => kind::FILE, field::TITLE => name}).collect(),
        )?,
    };
    Ok(Saved { warnings, ..Saved::new(id, &version) })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct WhichFile {
    /// A file, or the conversation that has the attachment.
    pub id: String,
    pub attachment: Option<String>,
}

impl WhichFile {
    pub(super) fn find(&self, space: &Space) -> Result<Fields> {
        let item = space.load(&space.find(&self.id)?)?;
        let found = match &self.attachment {
            None => Some(rereading::file_as_read(space, &item)?)
                .filter(|fields| fields.contains_key(BLOB) || item.summary.kind == kind::FILE),
            Some(wanted) => {
                let id = threads::records_of(space, &item.summary)?;
                let wanted_in = |fields: &Fields| {
                    attachments(fields)
                        .find(|file| blob_of(file).is_some_and(|blob| blob.id.to_string() == *wanted))
                        .cloned()
                };
                let message = space
                    .store()
                    .records(id, Some(kind::MESSAGE))?
                    .into_iter()
                    .find(|it| wanted_in(&it.fields).is_some());
                message
                    .map(|it| space.store().as_read(Unit::record(id, it.link.id), it.fields))
                    .transpose()?
                    .as_ref()
                    .and_then(wanted_in)
            }
        };
        found.ok_or_else(|| ErrorCode::NotFound.because("There is no such file."))
    }
}

#[derive(Serialize, TS, JsonSchema)]
pub struct FilePreview {
    pub media_type: String,
    pub size: u64,
    /// False until its content has reached this device.
    pub here: bool,
    /// The start of its text.
    pub text: Option<String>,
    /// For an image, a `data:` address.
    pub image: Option<String>,
    /// Why it has no text, or not all of it.
    pub problem: Option<String>,
    /// `table.from_file` can make tables of it.
    pub has_sheets: bool,
}

pub fn read(call: &Call, args: WhichFile) -> Result<FilePreview> {
    let (space, file) = (call.space()?, args.find(call.space()?)?);
    let (blob, media_type) = (blob_of(&file), file.text(MEDIA_TYPE));
    let (here, name) = (blob.as_ref().filter(|blob| space.workspace.has_blob(blob)), attachments::name_of(&file));
    Ok(FilePreview {
        media_type: media_type.into(),
        size: blob.as_ref().map_or(0, |blob| blob.size),
        here: here.is_some(),
        text: optional(&file, field::TEXT).map(|text| text[..text.floor_char_boundary(MOST_PREVIEW_BYTES)].into()),
        image: image_in(space, &file)?.map(|bytes| data_address(media_type, &bytes)),
        problem: optional(&file, field::UNREAD),
        has_sheets: table::is_workbook(name) || ["text/csv", "text/tab-separated-values"].contains(&media_type),
    })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct SaveFile {
    #[serde(flatten)]
    pub file: WhichFile,
    pub path: String,
}

pub fn save(call: &Call, args: SaveFile) -> Result<AtPath> {
    let space = call.space()?;
    let blob = blob_of(&args.file.find(space)?).ok_or(coterie_sync::Error::BlobMissing)?;
    writing_out::write_whole(args.path.as_ref(), |out| Ok(space.workspace.read_blob(&blob, out)?))?;
    Ok(AtPath { path: args.path })
}

pub fn read_again(call: &Call, _: Empty) -> Result<Count> {
    let count = rereading::catch_up(call.space()?, None, &|| call.report("Reading files", 0, None).is_ok())?;
    Ok(Count { count })
}
