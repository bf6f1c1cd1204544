//! Exporting items as readable files.

use std::collections::HashSet;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use coterie_content::attachments::{BLOB, FILE, blob_of, each_holder, name_of};

use coterie_content::folders;
use coterie_content::view::presenter::Presenter;
use coterie_content::view::readers;
use coterie_exchange::export::{self, Exported, Names};
use coterie_model::{Id, Read, field, kind};
use coterie_store::{Filter, Summary};
use coterie_sync::Progress;

use super::portable;
use crate::resources::tables;
use crate::resources::writing_out::{unwritable, write_whole};
use crate::runtime::prelude::*;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ExportFormat {
    Json,
    Markdown,
    Csv,
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Export {
    /// A file for JSON and CSV. A folder for Markdown, or a `.md` file for one item.
    pub path: String,
    /// Without it, the path's extension decides, and JSON is the default.
    pub format: Option<ExportFormat>,
    /// An item or a folder. Without it, the whole workspace.
    pub id: Option<String>,
}

#[derive(Default, Serialize, TS, JsonSchema)]
pub struct ExportReport {
    pub path: String,
    pub items: usize,
    pub files: usize,
    pub warnings: Vec<String>,
}

/// A folder being written. Nothing that is already in it is overwritten.
pub(super) struct Directory(pub PathBuf, Names);

impl Directory {
    pub fn new(path: PathBuf) -> Self {
        Self(path, Names::default())
    }

    pub fn free(&mut self, mut name: impl FnMut(&mut Names) -> String) -> Result<PathBuf> {
        fs::create_dir_all(&self.0).map_err(|error| unwritable(&self.0, error))?;
        Ok(std::iter::repeat_with(|| self.0.join(name(&mut self.1)))
            .find(|path| path.symlink_metadata().is_err())
            .unwrap_or_default())
    }
}

pub(super) struct Exporter<'a> {
    call: &'a Call<'a>,
    pub space: &'a Space,
    pub presenter: Presenter<'a>,
    pub report: ExportReport,
    pub all: HashSet<Id>,
}

impl Exporter<'_> {
    /// The mark of an item that not every member reads.
    pub fn narrow(&self, item: &Summary) -> Option<(String, serde_json::Value)> {
        (!readers::may_flow(self.space, item.scope, None)).then(|| (field::NARROW.into(), true.into()))
    }

    /// Writes the item's blobs into `files`, and names them in its fields as `prefix` and the file's name.
    pub fn item(&mut self, item: &Summary, files: &mut Directory, prefix: &str) -> Result<Exported> {
        self.call.report("Exporting", self.report.items as u64, Some(self.all.len() as u64))?;
        self.report.items += 1;
        let (mut draft, authors) = portable::portable(self.space, &self.presenter, item, &self.all)?;
        draft.fields.extend(self.narrow(item));
        for fields in [&mut draft.fields].into_iter().chain(draft.records.iter_mut().map(|(_, fields)| fields)) {
            each_holder(fields, |holder| {
                let Some(blob) = blob_of(holder) else { return Ok(()) };
                holder.remove(BLOB);
                let name = name_of(holder).to_owned();
                if !self.space.workspace.has_blob(&blob) {
                    self.report
                        .warnings
                        .push(format!("The file \"{name}\" has not reached this device, and was left out."));
                    return Ok(());
                }
                let path = files.free(|names| names.take_file(&name))?;
                write_whole(&path, |out| Ok(self.space.workspace.read_blob(&blob, out)?))?;
                self.report.files += 1;
                holder.insert(
                    FILE.into(),
                    format!("{prefix}{}", path.file_name().unwrap_or_default().to_string_lossy()).into(),
                );
                Ok(())
            })?;
        }
        let records = draft.records.into_iter().zip(authors).map(|((id, fields), author)| Exported {
            id,
            author,
            fields,
            records: Vec::new(),
        });
        Ok(Exported {
            id: item.id,
            author: self.presenter.people.name(&item.author),
            fields: draft.fields,
            records: records.collect(),
        })
    }

    fn json(&mut self, items: &[Summary], path: &Path) -> Result<()> {
        let mut files = Directory::new(path.with_added_extension("files"));
        write_whole(path, |out| export::json(out, items.iter().map(|item| self.item(item, &mut files, ""))))
    }

    /// One table gives its rows. Anything else gives a row for each item, or for each message of a conversation.
    pub fn csv(&mut self, items: &[Summary], path: &Path) -> Result<()> {
        if let [table] = items
            && table.kind == kind::TABLE
        {
            self.report.items += 1;
            return write_whole(path, |out| {
                Ok(out.write_all(&tables::table_as_csv(self.space, &self.space.load(table)?)?)?)
            });
        }
        let mut rows = vec![["kind", "title", "author", "role", "created_at", "text"].map(String::from).to_vec()];
        for item in items {
            let (draft, authors) = portable::portable(self.space, &self.presenter, item, &self.all)?;
            let messages = draft
                .records
                .iter()
                .map(|(_, fields)| fields)
                .zip(authors)
                .filter(|(fields, _)| fields.text(field::KIND) == kind::MESSAGE);
            let own =
                (item.kind != kind::CONVERSATION).then(|| (&draft.fields, self.presenter.people.name(&item.author)));
            rows.extend(own.into_iter().chain(messages).map(|(fields, author)| {
                let created = input::time(fields.number(field::CREATED).unwrap_or_default());
                vec![
                    item.kind.clone(),
                    self.presenter.title(item),
                    author,
                    fields.text(field::ROLE).into(),
                    created,
                    fields.text(field::BODY).into(),
                ]
            }));
        }
        self.report.items += items.len();
        write_whole(path, |out| Ok(out.write_all(&coterie_exchange::sheet::write(rows)?)?))
    }
}

pub fn export(call: &Call, args: Export) -> Result<ExportReport> {
    let (space, path) = (
        call.space()?,
        std::path::absolute(&args.path).map_err(|_| ErrorCode::Invalid.because("Say where to export to."))?,
    );
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let format = args.format.unwrap_or(match extension.as_str() {
        "md" => ExportFormat::Markdown,
        "csv" => ExportFormat::Csv,
        _ => ExportFormat::Json,
    });
    space.store().reading(|| {
        let roots = match &args.id {
            Some(id) => vec![Summary { parent: None, ..space.find(id)? }],
            None => space.store().list(&Filter { parent: Some(None), ..space.filter()? })?.into_iter().rev().collect(),
        };
        let items =
            roots.into_iter().map(|root| folders::visible_subtree(space, root)).collect::<Result<Vec<_>>>()?.concat();
        let report = ExportReport { path: path.display().to_string(), ..ExportReport::default() };
        let mut exporter = Exporter {
            call,
            space,
            presenter: Presenter::new(space)?,
            report,
            all: items.iter().map(|item| item.id).collect(),
        };
        match (format, &items[..]) {
            (ExportFormat::Json, _) => exporter.json(&items, &path),
            (ExportFormat::Csv, _) => exporter.csv(&items, &path),
            (ExportFormat::Markdown, [item]) if extension == "md" && item.kind != kind::FOLDER => {
                exporter.markdown_file(item, &path, &Default::default())
            }
            (ExportFormat::Markdown, _) => exporter.markdown(&items, &path),
        }?;
        Ok(exporter.report)
    })
}
