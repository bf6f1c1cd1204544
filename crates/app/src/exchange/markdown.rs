//! Exporting items as a folder of Markdown, which imports back with its titles, tags, dates, tables, files and links.

use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, UNIX_EPOCH};

use coterie_content::attachments::{FILE, blob_of};
use coterie_content::view::readers;
use coterie_exchange::export::{self, Sidecar};
use coterie_model::{Id, Read, field, kind};
use coterie_store::Summary;

use super::exporting::{Directory, Exporter};
use super::portable;
use crate::memory::keeping_back::is_kept_back;
use crate::resources::links::linked;
use crate::resources::writing_out::unwritable;
use crate::runtime::prelude::*;

type Paths = HashMap<Id, PathBuf>;

/// Not every file system keeps dates, and the text is whole without one.
fn date(path: &Path, item: &Summary) {
    let time = UNIX_EPOCH + Duration::from_millis(item.updated.max(0) as u64);
    File::options().write(true).open(path).and_then(|file| file.set_modified(time)).ok();
}

fn relative(from: &Path, to: &Path) -> String {
    let folder = from.parent().unwrap_or(from);
    let shared = folder.iter().zip(to).take_while(|(a, b)| a == b).count();
    let up = folder.iter().skip(shared).map(|_| "..".into());
    up.chain(to.iter().skip(shared).map(|part| part.to_string_lossy())).collect::<Vec<_>>().join("/")
}

impl Exporter<'_> {
    /// A file that it links to, and that is not among the `paths`, goes in a folder beside it, unless it is
    /// more closely held than the note.
    pub fn markdown_file(&mut self, item: &Summary, path: &Path, paths: &Paths) -> Result<()> {
        let beside = path.with_added_extension("files");
        let prefix = format!("{}/", beside.file_name().unwrap_or_default().to_string_lossy());
        let (mut beside, mut places) = (Directory::new(beside), HashMap::new());
        let exported = self.item(item, &mut beside, &prefix)?;
        let text = export::markdown(&exported, &self.presenter.title(item));
        for target in
            exported.fields.get(field::LINKS).and_then(|it| it.as_object()).into_iter().flat_map(|it| it.keys())
        {
            let Some(to) = linked(self.space, &exported.fields, target)? else { continue };
            let place = match paths.get(&to.id) {
                Some(place) => relative(path, place),
                None if to.kind == kind::FILE && blob_of(&self.space.load(&to)?.fields).is_some() => {
                    if !readers::may_flow(self.space, to.scope, item.scope)
                        || is_kept_back(self.space, &to, true)? && !is_kept_back(self.space, item, true)?
                    {
                        self.report.warnings.push(format!("\"{}\" links to \"{}\", which was left out, since it has fewer readers or is kept from recall.", item.title, to.title));
                        continue;
                    }
                    self.item(&to, &mut beside, &prefix)?.fields.text(FILE).into()
                }
                None => continue,
            };
            places.extend((!place.is_empty()).then_some((target.as_str(), place)));
        }
        let text =
            if places.is_empty() { text } else { export::with_links(&text, |target| places.get(target).cloned()) };
        let text =
            export::with_front_matter(text, &exported.fields, &path.file_stem().unwrap_or_default().to_string_lossy());
        fs::write(path, text).map_err(|error| unwritable(path, error))?;
        date(path, item);
        Ok(())
    }

    /// Notes are written last, when all that they link to has its place.
    pub fn markdown(&mut self, items: &[Summary], root: &Path) -> Result<()> {
        let mut directories: HashMap<Option<Id>, Directory> = HashMap::from([(None, Directory::new(root.into()))]);
        fs::create_dir_all(root).map_err(|error| unwritable(root, error))?;
        let (mut paths, mut sidecar, mut notes) = (Paths::new(), Sidecar::of(root), Vec::new());
        let filled: HashSet<Id> = items.iter().filter_map(|item| item.parent).collect();
        for item in items {
            let (title, parent) =
                (self.presenter.title(item), item.parent.filter(|parent| directories.contains_key(&Some(*parent))));
            let directory = directories.entry(parent).or_insert_with(|| Directory::new(root.into()));
            let path = match item.kind.as_str() {
                kind::FOLDER => {
                    let path = directory.free(|names| names.take(&title, ""))?;
                    fs::create_dir(&path).map_err(|error| unwritable(&path, error))?;
                    directories.insert(Some(item.id), Directory::new(path.clone()));
                    self.report.items += 1;
                    path
                }
                kind::FILE => match self.item(item, directory, "")?.fields.text(FILE) {
                    "" => continue,
                    name => directory.0.join(name),
                },
                kind::TABLE => {
                    let path = directory.free(|names| names.take(&title, "csv"))?;
                    self.csv(std::slice::from_ref(item), &path).map(|()| path)?
                }
                _ => {
                    notes.push(item);
                    directory.free(|names| names.take(&title, "md"))?
                }
            };
            date(&path, item);
            let mut own = portable::own_fields(self.space, &self.presenter, item, &self.all)?;
            own.extend(self.narrow(item));
            sidecar.describe(&path, &own, !filled.contains(&item.id));
            paths.insert(item.id, path);
        }
        notes.into_iter().try_for_each(|item| self.markdown_file(item, &paths[&item.id], &paths))?;
        sidecar.write().map_err(|error| unwritable(root, error))
    }
}
