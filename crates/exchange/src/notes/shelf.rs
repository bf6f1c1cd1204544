//! Giving each note, table and file of a bundle its id, its folder, its title and its dates.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::channel;

use coterie_keys::Hasher;
use coterie_model::{Draft, Fields, Id, Read, field, fields, kind};
use serde_json::{Value, json};
use unicode_normalization::UnicodeNormalization;

use super::sets::{Arrival, Origin, Sampled};
use super::{front_matter, is_note, links, notion};
use crate::bundle::{Bundle, extension, file_name, folder_of, stem};
use crate::entry::Emit;
use crate::export::{Described, SIDECAR};
use crate::thread::present;
use crate::{Entry, Files, Result, table};

const SAMPLED: usize = 40;
/// Archives that have nothing else in common may have these.
const IN_ANY_ARCHIVE: [&str; 5] = ["readme", "license", "licence", "copying", "notice"];
/// Begins the set of a folder, and of a zip that the first release imported. All of a path then counts.
const BY_NAME: &str = "file:";

/// What tells these files from others with the same paths.
pub(crate) struct Layout {
    set: String,
    is_archive: bool,
}

impl Layout {
    pub fn of_folder(path: &Path) -> Self {
        Self { set: format!("{BY_NAME}{}", path.display()), is_archive: false }
    }

    /// The set, and that of the same download before a browser numbered it.
    fn names(&self) -> impl Iterator<Item = String> {
        let numbered = self.set.strip_suffix(").zip").and_then(|start| start.rsplit_once('('));
        let first = numbered
            .filter(|(_, number)| number.parse::<u16>().is_ok())
            .map(|(start, _)| format!("{}.zip", start.trim_end()));
        [self.set.clone()].into_iter().chain(first)
    }

    pub fn of_archive(name: &str) -> Self {
        Self { set: format!("{BY_NAME}{name}"), is_archive: true }
    }
}

pub(crate) struct Shelf {
    layout: Layout,
    /// The folder that all of an archive is in, whose name may change from one export to the next.
    top: String,
    /// What Coterie's own export could not put in the files themselves, by path.
    described: HashMap<String, Described>,
    folders: HashSet<Id>,
    linked: OnceCell<HashSet<usize>>,
    upload_names: HashMap<String, Value>,
}

fn text_at(bundle: &Bundle, at: usize) -> Option<String> {
    bundle.read(at, |content| crate::read_text(content, "", None)).ok().map(|(text, _)| text)
}

fn plain(name: &str) -> String {
    notion::split(name).map_or(name, |(title, _)| title).nfc().collect()
}

impl Shelf {
    pub fn new(bundle: &Arc<Bundle>, layout: Layout) -> Self {
        let top =
            bundle.members.first().and_then(|it| it.path.split_inclusive('/').next()).filter(|it| it.ends_with('/'));
        let top = top.filter(|top| bundle.under(top).count() == bundle.members.len()).unwrap_or_default().into();
        let mut described = HashMap::new();
        for sidecar in bundle.members.iter().filter(|it| file_name(&it.path) == SIDECAR) {
            let listed = Files::around(bundle, &sidecar.path).json_beside(SIDECAR);
            let listed: HashMap<String, Described> = serde_json::from_value(listed).unwrap_or_default();
            described.extend(listed.into_iter().map(|(path, it)| (format!("{}{path}", folder_of(&sidecar.path)), it)));
        }
        Self { layout, top, described, folders: HashSet::new(), linked: OnceCell::new(), upload_names: HashMap::new() }
    }

    pub fn is_linked(&self, bundle: &Bundle, at: usize) -> bool {
        let from = |(at, path): (usize, &str)| {
            let all = links::all_in(&text_at(bundle, at).unwrap_or_default());
            all.iter().filter_map(|link| links::resolve(bundle, path, &link.target)).collect::<Vec<_>>()
        };
        let notes = || bundle.members.iter().map(|it| &*it.path).enumerate().filter(|(_, path)| is_note(path));
        self.linked.get_or_init(|| notes().flat_map(from).collect()).contains(&at)
            || self.was_a_file(&bundle.members[at].path)
    }

    /// A file of Coterie's own stays one, though it is named as a note, a table or an export is.
    pub fn was_a_file(&self, path: &str) -> bool {
        self.described.get(path).is_some_and(|it| it.kind == kind::FILE) || folder_of(path).ends_with(".md.files/")
    }

    fn inner<'a>(&self, path: &'a str) -> &'a str {
        path.strip_prefix(&self.top).unwrap_or_default()
    }

    /// An archive has no entry for a folder that holds nothing.
    pub fn described_folders(&mut self, emit: Emit) -> Result<()> {
        let mut all: Vec<String> = self
            .described
            .iter()
            .filter(|(_, it)| it.kind == kind::FOLDER)
            .map(|(path, _)| format!("{path}/"))
            .collect();
        all.sort();
        all.iter().try_for_each(|path| self.folders_down_to(path, emit).map(drop))
    }

    pub fn find_its_set(&mut self, bundle: &Bundle, emit: Emit) -> Result<()> {
        let mut open: Vec<usize> = (0..bundle.members.len()).filter(|at| !bundle.members[*at].is_settled()).collect();
        open.retain(|at| !["csv", "tsv"].contains(&&*extension(&bundle.members[*at].path)));
        let is_own = |at: &usize| !IN_ANY_ARCHIVE.contains(&&*stem(&bundle.members[*at].path).to_lowercase());
        if open.iter().any(is_own) {
            open.retain(is_own);
        }
        if open.iter().any(|at| is_note(&bundle.members[*at].path)) {
            open.retain(|at| is_note(&bundle.members[*at].path));
        }
        if !self.layout.is_archive || open.is_empty() {
            return Ok(());
        }
        let sample = |at: &usize| {
            let (path, mut hasher) = (&bundle.members[*at].path, Hasher::default());
            let text = is_note(path).then(|| text_at(bundle, *at)).flatten();
            let mut hashed = || bundle.read(*at, |content| Ok(std::io::copy(content, &mut hasher)?)).ok();
            text.as_ref().map(|_| 0).or_else(&mut hashed)?;
            let mark = text.as_deref().map_or_else(|| Id(hasher.finish().prefix()), Id::named);
            let by_name = self
                .layout
                .names()
                .map(|set| {
                    let source = Id::named(&format!("{set}/{path}"));
                    (set, source)
                })
                .collect();
            Some(Sampled { path: self.inner(path).into(), mark, text: text.unwrap_or_default(), by_name })
        };
        let notes: Vec<Sampled> = open.iter().step_by(open.len().div_ceil(SAMPLED)).filter_map(sample).collect();
        let own = Id::named(&notes.iter().map(|it| format!("{} {}\n", it.path, it.mark)).collect::<String>());
        let (answer, answered) = channel();
        emit(Entry::Continues(Arrival(notes), answer))?;
        self.layout.set = answered.recv().unwrap_or_else(|_| format!("zip:{own}"));
        Ok(())
    }

    /// Notion's ids hold through any renaming. A folder's path ends in `/`.
    fn id_of(&self, path: &str) -> Id {
        let (set, is_by_name) = (&self.layout.set, self.layout.set.starts_with(BY_NAME));
        match notion::split(stem(path)).filter(|_| !is_by_name) {
            Some((_, id)) => Id::named(&format!("notion:{id}.{}", extension(path))),
            None => {
                Id::named(&format!("{set}/{}", if is_by_name { path } else { self.inner(path) }.trim_end_matches('/')))
            }
        }
    }

    fn folders_down_to(&mut self, path: &str, emit: Emit) -> Result<Option<Id>> {
        let mut parent = None;
        for folder in path.match_indices('/').map(|(at, _)| &path[..=at]) {
            let (id, name) = (self.id_of(folder), folder.trim_end_matches('/'));
            if self.folders.insert(id) {
                let mut own = fields! {field::KIND => kind::FOLDER, field::TITLE => plain(file_name(name)), field::PARENT => parent};
                own.extend(self.described.get(name).map(Described::fields).unwrap_or_default());
                emit(Entry::Folder(Draft { id, fields: present(own), records: Vec::new() }))?;
            }
            parent = Some(id);
        }
        Ok(parent)
    }

    /// A file's date changes when it is copied, so that alone is no reason to update its item.
    pub fn place(&mut self, bundle: &Bundle, at: usize, mut own: Fields, emit: Emit) -> Result<Draft> {
        let member = &bundle.members[at];
        own.extend(self.described.get(&member.path).map(Described::fields).unwrap_or_default());
        let mark = own.id(field::CONTENT).filter(|_| self.layout.is_archive);
        let origin =
            mark.map(|mark| Origin { set: self.layout.set.clone(), path: self.inner(&member.path).into(), mark });
        let updated = member.modified.or(own.number(field::CREATED));
        let created = [own.number(field::UPDATED), member.modified].into_iter().flatten().min();
        let incidental = fields! {field::CREATED => created, field::UPDATED => updated, field::ORIGIN => origin};
        if own.text(field::KIND) != kind::FILE {
            own.remove(field::CONTENT);
        }
        own.extend(fields! {field::PARENT => self.folders_down_to(&member.path, emit)?, field::INCIDENTAL => present(incidental)});
        Ok(Draft { id: self.id_of(&member.path), fields: present(own), records: Vec::new() })
    }

    pub fn note(&mut self, bundle: &Bundle, at: usize, text: &str, emit: Emit) -> Result<()> {
        let path = &bundle.members[at].path;
        if text.trim().is_empty() && !self.described.contains_key(path) {
            return emit(Entry::Empty(path.clone()));
        }
        let (facts, body) = front_matter::take(text);
        let mut targets = Fields::new();
        for link in links::all_in(&body) {
            match links::resolve(bundle, path, &link.target) {
                Some(to) => drop(targets.insert(link.target, json!(self.source_of(bundle, to)))),
                None if link.is_to_a_file() => emit(Entry::left_out(
                    format!("\"{}\" in {path}", link.target),
                    "The note links to it, and it is not among the files that were imported.",
                ))?,
                None => {}
            }
        }
        let mut own = fields! {
            field::KIND => kind::DOCUMENT, field::TITLE => plain(stem(path)), field::BODY => body, field::CONTENT => Id::named(text),
            field::LINKS => Some(targets).filter(|all| !all.is_empty()),
        };
        own.extend(notion::split(stem(path)).map(|_| notion::facts(text)).unwrap_or_default().into_iter().chain(facts));
        let draft = self.place(bundle, at, own, emit)?;
        emit(Entry::Item(draft, Files::default()))
    }

    /// A table's id follows from its rows.
    fn source_of(&self, bundle: &Bundle, at: usize) -> Id {
        let path = &bundle.members[at].path;
        let is_table = ["csv", "tsv"].contains(&&*extension(path)) && !self.was_a_file(path);
        let read = is_table.then(|| self.read_table(path, &text_at(bundle, at)?).ok()).flatten();
        read.map_or_else(|| self.id_of(path), |read| self.table_id(path, read.draft.id))
    }

    fn table_id(&self, path: &str, own: Id) -> Id {
        if path.contains('/') { Id::named(&format!("{} {own}", folder_of(self.inner(path)))) } else { own }
    }

    pub fn read_table(&self, path: &str, text: &str) -> Result<table::Read> {
        let columns = self.described.get(path).map(|it| &it.columns[..]).unwrap_or_default();
        table::from_own_csv(&plain(stem(path)), text, columns)
    }

    pub fn table(&mut self, bundle: &Bundle, at: usize, read: Draft, emit: Emit) -> Result<Draft> {
        let fields = self.place(bundle, at, read.fields, emit)?.fields;
        Ok(Draft { id: self.table_id(&bundle.members[at].path, read.id), fields, records: read.records })
    }

    /// ChatGPT stores an upload under its id, and lists the names in the folder of its `export`.
    pub fn name_of_upload(&mut self, bundle: &Arc<Bundle>, export: &str, path: &str) -> String {
        let names = self.upload_names.entry(export.into());
        let names = names.or_insert_with(|| crate::formats::chatgpt::names(&Files::around(bundle, export)));
        let name = names[file_name(path)].as_str().map(|name| file_name(name).to_owned());
        name.unwrap_or_else(|| match notion::split(stem(path)) {
            Some((title, _)) => format!("{title}.{}", extension(path)),
            None => file_name(path).nfc().collect(),
        })
    }
}
