//! Finding a model's files in a folder that the person names.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::{Error, MODELS, Pinned, Result, Spec};

/// The folder itself, a clone or another device's copy inside it, or any level of Hugging Face's cache.
fn places(dir: &Path, spec: &Spec) -> Vec<PathBuf> {
    let cached = format!("models--{}", spec.repository.replace('/', "--"));
    let caches = [dir.into(), dir.join(&cached), dir.join("hub").join(&cached)];
    let snapshots = caches.map(|cache: PathBuf| cache.join("snapshots"));
    let snapshots = snapshots.iter().flat_map(|dir| dir.read_dir().into_iter().flatten().flatten());
    let mut snapshots: Vec<PathBuf> = snapshots.map(|entry| entry.path()).collect();
    snapshots.sort_by_key(|path| !path.ends_with(spec.revision));
    [dir.join(spec.name), dir.join(spec.repository), dir.into()].into_iter().chain(snapshots).collect()
}

pub fn open(dir: &Path, spec: &Spec, file: &Pinned) -> Result<(PathBuf, File)> {
    if !dir.is_dir() {
        return Err(Error::Folder(format!("{} is not a folder.", dir.display())));
    }
    let mut places = places(dir, spec);
    places.retain(|place| place.join(file.name).is_file());
    let Some(place) = places.iter().find(|place| file.has_its_size(place)).or(places.first()) else {
        let (dir, name, names) = (dir.display(), file.name, spec.files().map(|file| file.name).join(" and "));
        let from = format!("https://huggingface.co/{}", spec.repository);
        return Err(Error::Folder(format!("{dir} has no {name}. The model needs {names} from {from}.")));
    };
    let path = place.join(file.name);
    let unreadable = |error| Error::Folder(format!("{} cannot be read: {error}.", path.display()));
    let opened = File::open(&path).map_err(unreadable)?;
    if file.has_its_size(place) {
        return Ok((path, opened));
    }
    let (mut start, bytes) = (Vec::new(), opened.metadata().map_err(unreadable)?.len());
    opened.take(64).read_to_end(&mut start).map_err(unreadable)?;
    let other = MODELS.iter().find(|other| other.files().iter().any(|file| file.bytes == bytes));
    let fault = match other {
        _ if start.starts_with(b"version https://git-lfs") => {
            "it is a Git LFS pointer, which `git lfs pull` replaces with the file".into()
        }
        Some(other) if other.name != spec.name => format!("it looks like {}, so give that name", other.name),
        _ => format!("it has {bytes} bytes, not {}", file.bytes),
    };
    Err(unfit(&path, spec, &fault))
}

pub fn unfit(path: &Path, spec: &Spec, fault: &str) -> Error {
    Error::Folder(format!("{} is not the file that {} needs: {fault}.", path.display(), spec.repository))
}
