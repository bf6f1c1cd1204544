//! The model that embeds, and comparing a question with all that it has embedded.

use std::sync::Arc;

use coterie_content::view::presenter::parsed;
use coterie_embedding::Role;
use coterie_ranking::Likeness;
use coterie_store::LoadedVectors;
use parking_lot::Mutex;

use super::embedding_models;
use crate::account::preferences;
use crate::models::choosing::{self, Chosen};
use crate::models::consulting::{error_of, mark_of};
use crate::runtime::prelude::*;

/// Providers' models differ, and these suit the usual ones.
const OF_A_PROVIDER: Likeness = Likeness { related: 0.3, close: 0.45 };

#[derive(Deserialize)]
struct EmbeddingModel {
    provider: String,
    model: String,
}

pub enum Embedder {
    BuiltIn(Arc<coterie_embedding::Model>),
    Provided(Chosen),
}

/// The vectors of the workspace that was last asked about.
#[derive(Default)]
struct Loaded(Mutex<LoadedVectors>);

impl Embedder {
    /// The built-in model if one is on, and otherwise the provider's in the settings. The workspace's vectors are then
    /// that model's. A model that cannot be had is an error, and its vectors stay.
    pub fn of(space: &Space) -> Result<Option<Self>> {
        let provided = || {
            let named = parsed::<EmbeddingModel>(&preferences::in_force(space)?, "embedding_model");
            named.map(|it| choosing::choose(space, Some(&it.provider), Some(&it.model)).map(Self::Provided)).transpose()
        };
        let embedder =
            embedding_models::active(&space.app)?.map_or_else(provided, |model| Ok(Some(Self::BuiltIn(model))))?;
        let key = embedder.as_ref().map(|it| match it {
            Self::BuiltIn(_) => it.name().to_owned(),
            Self::Provided(chosen) => format!("{} {}", chosen.model, mark_of(&chosen.provider)),
        });
        match space.store().use_embedder(key.as_deref()) {
            Err(coterie_store::Error::DiskFull) if embedder.is_none() => Ok(None),
            used => Ok(used.map(|()| embedder)?),
        }
    }

    /// It opens no index, and loads no model.
    pub fn is_chosen(space: &Space) -> Result<bool> {
        Ok(embedding_models::active_name(&space.app)?.is_some()
            || parsed::<EmbeddingModel>(&preferences::in_force(space)?, "embedding_model").is_some())
    }

    pub fn name(&self) -> &str {
        match self {
            Self::BuiltIn(model) => model.name(),
            Self::Provided(chosen) => &chosen.model,
        }
    }

    pub fn is_hosted(&self, view: &View) -> bool {
        let Self::Provided(chosen) = self else { return false };
        !chosen.is_local(view)
    }

    pub fn likeness(&self) -> Likeness {
        match self {
            Self::BuiltIn(model) => Likeness { related: model.related(), close: model.close() },
            Self::Provided(_) => OF_A_PROVIDER,
        }
    }

    pub fn embed(&self, texts: &[&str], role: Role) -> Result<Vec<Vec<f32>>> {
        match self {
            Self::BuiltIn(model) => Ok(model.embed(texts, role)?),
            Self::Provided(it) => it.provider.embed(&it.model, texts).map_err(|error| error_of(&it.name, error)),
        }
    }
}

/// Each embedded passage, as its text's row and its mark, with its cosine to the question.
pub fn compare(space: &Space, question: &[f32]) -> Result<Vec<((i64, u32), f32)>> {
    let loaded = space.app.state_while_unlocked::<Loaded>()?;
    let mut loaded = loaded.0.lock();
    space.store().load_vectors(&mut loaded)?;
    Ok(loaded.vectors.compare(question))
}

/// Those that reach `least`, nearest first.
pub fn nearest(all: &[((i64, u32), f32)], least: f32) -> Vec<((i64, u32), f32)> {
    let mut near: Vec<_> = all.iter().copied().filter(|(_, likeness)| *likeness >= least).collect();
    near.sort_unstable_by(|a, b| b.1.total_cmp(&a.1));
    near
}
