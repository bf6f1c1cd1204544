//! The built-in embedding models.

use clap::Subcommand;
use serde::Serialize;

use crate::request::Request;
use crate::request::Show::{Table, Text};

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum EmbeddingModel {
    /// List the models, and show which one is on
    List,
    /// Download a model from Hugging Face, or mend it, and turn it on
    Install {
        /// Without it, the default model
        name: Option<String>,
        /// Read its files from this folder, and download nothing
        #[arg(long, value_name = "DIR")]
        from: Option<String>,
    },
    /// Delete a model from this device; recall goes on by words
    Remove { name: String },
}

impl EmbeddingModel {
    pub fn request(&self) -> Request {
        let (command, show) = match self {
            Self::List => ("memory.model_list", Table(&["name", "installed", "active", "bytes", "about"], "")),
            Self::Install { .. } => ("memory.model_install", Text("Installed {name}, and turned it on.")),
            Self::Remove { .. } => ("memory.model_remove", Text("Removed the model.")),
        };
        Request::new(command, self, show)
    }
}
