//! What a Markdown export cannot put in its files: a table's types, a prompt's kind, a file's tags, a folder's whole
//! title. It goes in one hidden file beside them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use coterie_model::{Fields, Read, field, fields, kind};
use serde::{Deserialize, Serialize};

use crate::table::{ColumnType, columns};
use crate::thread::present;

pub(crate) const SIDECAR: &str = ".coterie.json";
/// The kinds whose file is all that there is to them.
const KINDS: [&str; 4] = [kind::CONTEXT, kind::PROMPT, kind::FACT, kind::DOCUMENT];

const MARKS: [&str; 3] = [field::KEPT_BACK[0], field::KEPT_BACK[1], field::NARROW];

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Described {
    pub(crate) kind: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    title: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    tags: Vec<String>,
    created: Option<i64>,
    /// What stood above a table.
    #[serde(skip_serializing_if = "String::is_empty")]
    caption: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) columns: Vec<ColumnType>,
    /// So that what was kept from models or from other members does not reach them through a round trip.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    marks: Vec<String>,
}

impl Described {
    pub(crate) fn fields(&self) -> Fields {
        let kind = Some(&self.kind).filter(|kind| KINDS.contains(&kind.as_str()));
        let mut own = fields! {field::KIND => kind, field::TITLE => self.title, field::TAGS => self.tags, field::CREATED => self.created};
        own.extend((!self.caption.is_empty()).then(|| (field::BODY.into(), self.caption.as_str().into())));
        own.extend(
            self.marks.iter().filter(|mark| MARKS.contains(&mark.as_str())).map(|mark| (mark.clone(), true.into())),
        );
        present(own)
    }
}

pub struct Sidecar {
    root: PathBuf,
    all: BTreeMap<String, Described>,
}

impl Sidecar {
    /// With what an earlier export to this folder wrote.
    pub fn of(root: &Path) -> Self {
        let earlier = std::fs::read(root.join(SIDECAR)).ok().and_then(|json| serde_json::from_slice(&json).ok());
        Self { root: root.into(), all: earlier.unwrap_or_default() }
    }

    /// A plain document needs none: its front matter says the rest.
    pub fn describe(&mut self, path: &Path, item: &Fields, holds_nothing: bool) {
        let (kind, title, tags) = (item.text(field::KIND), item.text(field::TITLE), item.texts(field::TAGS));
        let marks: Vec<String> = MARKS.into_iter().filter(|mark| item.flag(mark)).map(String::from).collect();
        let is_plain = match kind {
            kind::FOLDER => path.ends_with(title) && tags.is_empty() && !holds_nothing,
            kind::DOCUMENT => !item.text(field::BODY).trim().is_empty(),
            kind::TABLE | kind::FILE => false,
            other => !KINDS.contains(&other),
        };
        if is_plain && marks.is_empty() {
            return;
        }
        let has_own_head = ![kind::FOLDER, kind::TABLE, kind::FILE].contains(&kind);
        let described = Described {
            kind: kind.into(),
            title: (!has_own_head).then(|| title.into()),
            tags: tags.into_iter().filter(|_| !has_own_head).map(String::from).collect(),
            created: item.number(field::CREATED),
            caption: if kind == kind::TABLE { item.text(field::BODY) } else { "" }.into(),
            columns: columns(item).iter().map(|column| column.kind).collect(),
            marks,
        };
        let parts = path.strip_prefix(&self.root).unwrap_or(path).iter().map(|part| part.to_string_lossy());
        self.all.insert(parts.collect::<Vec<_>>().join("/"), described);
    }

    pub fn write(&self) -> std::io::Result<()> {
        if self.all.is_empty() {
            Ok(())
        } else {
            std::fs::write(self.root.join(SIDECAR), serde_json::to_vec_pretty(&self.all)?)
        }
    }
}
