//! The built-in embedding models on this device: listing, installing and removing them, and the one that is on.

use std::sync::Arc;

use coterie_embedding::{DEFAULT, Hub, Kept, Library, MODELS, Model, Source, Spec};
use coterie_store::create_private_dir;
use coterie_sync::Progress;

use crate::runtime::app::App;
use crate::runtime::prelude::*;

#[derive(Serialize, TS, JsonSchema)]
pub struct EmbeddingModel {
    pub name: String,
    pub installed: bool,
    pub active: bool,
    /// The size of the download, and on disk.
    pub bytes: u64,
    pub about: String,
    pub default: bool,
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct InstallModel {
    /// Without it, the default model.
    pub name: Option<String>,
    /// A folder that holds its files. Without it, they are downloaded from Hugging Face.
    pub from: Option<String>,
}

fn library(app: &App) -> Library {
    Library::at(app.config.home.join("models"))
}

/// The name of the model that is on, without loading it.
pub fn active_name(app: &App) -> Result<Option<String>> {
    Ok(library(app).active_name()?)
}

/// The model that is on, loaded once and kept until any process changes the choice or the files.
pub fn active(app: &App) -> Result<Option<Arc<Model>>> {
    Ok(library(app).active(&app.state::<Kept>())?)
}

fn describe(app: &App, spec: &Spec) -> Result<EmbeddingModel> {
    Ok(EmbeddingModel {
        name: spec.name.into(),
        installed: library(app).has(spec),
        active: active_name(app)?.is_some_and(|name| name == spec.name),
        bytes: spec.bytes(),
        about: spec.about.into(),
        default: spec.name == DEFAULT.name,
    })
}

pub fn list(call: &Call, _: Empty) -> Result<Vec<EmbeddingModel>> {
    MODELS.iter().map(|spec| describe(call.app, spec)).collect()
}

pub fn install(call: &Call, args: InstallModel) -> Result<EmbeddingModel> {
    let spec = args.name.as_deref().map_or(Ok(DEFAULT), Spec::named)?;
    let (source, step) = match args.from {
        Some(dir) => (Source::Folder(dir.into()), "Copying the model"),
        None => (Source::Hub(Hub::from_environment()), "Downloading the model"),
    };
    create_private_dir(&call.app.config.home)?;
    library(call.app).install(spec, &source, &|done| call.report(step, done, Some(spec.bytes())).is_ok())?;
    describe(call.app, spec)
}

pub fn remove(call: &Call, args: Named) -> Result<Empty> {
    create_private_dir(&call.app.config.home)?;
    let waiting = |_| call.report("Waiting for a model to be installed", 0, None).is_ok();
    library(call.app).remove(Spec::named(&args.name)?, &waiting)?;
    // Frees its memory now, if it was the one that was loaded.
    if active_name(call.app)?.is_none() {
        active(call.app)?;
    }
    Ok(Empty {})
}
