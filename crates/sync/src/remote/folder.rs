//! A folder that some other program keeps in sync, as a remote.

use std::fs::{self, DirEntry, File, Metadata};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;

use super::{Placement, Remote, RemoteError, RemoteFile};

/// A file being written. It takes its real name once it is whole.
const UNFINISHED: &str = ".coterie-part";
const ABANDONED_AFTER: Duration = Duration::from_secs(24 * 3600);
/// An online-only placeholder can block a read for ever. One that gives nothing for this long is not here yet.
const PATIENCE: Duration = Duration::from_secs(10);

pub struct Folder(pub PathBuf);

impl Folder {
    fn unavailable(&self, error: &io::Error) -> RemoteError {
        let path = self.0.display();
        match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => RemoteError::NoFolder(path.to_string()),
            io::ErrorKind::StorageFull => {
                RemoteError::Refused(format!("The disk that holds {path} is full. Free some space."))
            }
            _ => RemoteError::Unavailable(format!("The folder {path} could not be used: {error}.")),
        }
    }

    /// Reads on another thread, which is left behind if it hangs.
    fn copy_out(&self, name: &str, offset: u64, length: u64, to: &mut dyn Write) -> Result<(), RemoteError> {
        let (send, chunks) = mpsc::sync_channel(2);
        let path = self.0.join(name);
        std::thread::spawn(move || {
            let read = || {
                let mut file = File::open(path)?;
                file.seek(SeekFrom::Start(offset))?;
                let mut file = file.take(length);
                loop {
                    let mut chunk = Vec::new();
                    let at_end = (&mut file).take(1 << 20).read_to_end(&mut chunk)? == 0;
                    if send.send(Some(chunk)).is_err() || at_end {
                        return io::Result::Ok(());
                    }
                }
            };
            read().or_else(|_| send.send(None))
        });
        loop {
            match chunks.recv_timeout(PATIENCE).ok().flatten().ok_or(RemoteError::NotHere)? {
                chunk if chunk.is_empty() => return Ok(()),
                chunk => to.write_all(&chunk).map_err(RemoteError::local)?,
            }
        }
    }

    fn write(&self, name: &str, from: &Path) -> io::Result<Metadata> {
        let write_new = |path: &Path| {
            let mut file = File::create_new(path)?;
            let written = io::copy(&mut File::open(from)?, &mut file).and_then(|_| file.sync_all());
            written.inspect_err(|_| drop(fs::remove_file(path)))
        };
        let (unfinished, path) = (self.0.join(format!(".{name}{UNFINISHED}")), self.0.join(name));
        write_new(&unfinished)?;
        if fs::rename(&unfinished, &path).is_err() {
            // Some network mounts cannot rename. Readers cope with a partial file, so write it in place.
            let written = write_new(&path);
            fs::remove_file(&unfinished).ok();
            written?;
        }
        // Not every system can sync a directory. Should the name be lost, the next sync puts the file back.
        File::open(&self.0).and_then(|folder| folder.sync_all()).ok();
        fs::metadata(path)
    }
}

impl RemoteError {
    /// A download could not be written on this device.
    pub fn local(error: io::Error) -> Self {
        Self::Refused(coterie_store::Error::from(error).to_string())
    }
}

/// Follows a link. Asking the entry first saves walking the whole path again for each file.
fn metadata_of(entry: &DirEntry) -> io::Result<Metadata> {
    // On Windows an entry's own metadata can be out of date.
    if cfg!(windows) || entry.file_type()?.is_symlink() { fs::metadata(entry.path()) } else { entry.metadata() }
}

fn describe(name: String, metadata: &Metadata) -> RemoteFile {
    let stamp = format!("{} {:?}", metadata.len(), metadata.modified().ok());
    // Sync clients restore modification times, but nothing can restore the time of the last change to the inode.
    #[cfg(unix)]
    let stamp = {
        use std::os::unix::fs::MetadataExt;
        format!("{stamp} {}.{}", metadata.ctime(), metadata.ctime_nsec())
    };
    RemoteFile { name, stamp, size: metadata.len(), label: None }
}

impl Remote for Folder {
    fn placement(&self) -> Placement {
        Placement::WriteOnce
    }

    fn list(&self) -> Result<Vec<RemoteFile>, RemoteError> {
        let mut files = Vec::new();
        for entry in fs::read_dir(&self.0).map_err(|error| self.unavailable(&error))? {
            let entry = entry.map_err(|error| self.unavailable(&error))?;
            let (Ok(name), Ok(metadata)) = (entry.file_name().into_string(), metadata_of(&entry)) else { continue };
            if name.ends_with(UNFINISHED) {
                let age = metadata.modified().ok().and_then(|time| time.elapsed().ok());
                if age > Some(ABANDONED_AFTER) {
                    fs::remove_file(entry.path()).ok();
                }
            } else if metadata.is_file() {
                files.push(describe(name, &metadata));
            }
        }
        Ok(files)
    }

    fn download(&self, file: &RemoteFile, to: &Path) -> Result<(), RemoteError> {
        self.copy_out(&file.name, 0, file.size, &mut File::create(to).map_err(RemoteError::local)?)
    }

    fn read(&self, file: &RemoteFile, offset: u64, length: u64) -> Result<Vec<u8>, RemoteError> {
        let mut bytes = Vec::new();
        self.copy_out(&file.name, offset, length, &mut bytes).map(|()| bytes)
    }

    fn upload(&self, name: &str, from: &Path, _label: Option<&str>) -> Result<RemoteFile, RemoteError> {
        Ok(describe(name.to_owned(), &self.write(name, from).map_err(|error| self.unavailable(&error))?))
    }

    fn remove(&self, name: &str) -> Result<(), RemoteError> {
        match fs::remove_file(self.0.join(name)) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(self.unavailable(&error)),
            _ => Ok(()),
        }
    }
}
