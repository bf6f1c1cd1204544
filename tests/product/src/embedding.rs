//! The default embedding model, for tests that need a real one.

use std::path::PathBuf;

use coterie_embedding::{DEFAULT, Hub, Library, Source};

/// A folder to pass as `from` to `memory.model_install`. The first use downloads it into the target directory.
pub fn model_folder() -> PathBuf {
    let program = std::env::current_exe().unwrap();
    let target = program.ancestors().find(|dir| dir.join("CACHEDIR.TAG").exists() || dir.ends_with("target"));
    let library = Library::at(target.expect("tests run from the target directory").join("tmp/models"));
    library.install(DEFAULT, &Source::Hub(Hub::from_environment()), &|_| true).unwrap();
    library.folder(DEFAULT)
}
