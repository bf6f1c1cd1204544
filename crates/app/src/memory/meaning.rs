//! The model that embeds, and comparing a question with all that it has embedded.

use std::sync::Arc;

use coterie_assistant::Error as ProviderError;
use coterie_content::view::presenter::parsed;
use coterie_embedding::Role;
use coterie_ranking::Likeness;
use coterie_store::LoadedVectors;
use parking_lot::Mutex;

use super::{embedding_models, limits};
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

fn provided_model(view: &View) -> Result<Option<EmbeddingModel>> {
    Ok(parsed(&preferences::in_force(view)?, "embedding_model"))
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
            let Some(named) = provided_model(space)? else { return Ok(None) };
            let chosen = choosing::choose(space, Some(&named.provider), Some(&named.model))?;
            chosen.find_where_it_runs(space);
            let message = format!("You have said that {} gets nothing from memory, so it embeds nothing.", chosen.name);
            ErrorCode::Forbidden
                .unless(limits::is_agreed(space, &preferences::in_force(space)?, &chosen) != Some(false), message)?;
            Result::<_>::Ok(Some(Self::Provided(chosen)))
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
        Ok(embedding_models::active_name(&space.app)?.is_some() || provided_model(space)?.is_some())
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

    /// A text that the provider refuses gets an empty vector, so that it does not hold up the others.
    pub fn embed(&self, texts: &[&str], role: Role) -> Result<Vec<Vec<f32>>> {
        match self {
            Self::BuiltIn(model) => Ok(model.embed(texts, role)?),
            Self::Provided(it) => all_but_refused(it, texts, false).map_err(|error| error_of(&it.name, error)),
        }
    }
}

fn all_but_refused(chosen: &Chosen, texts: &[&str], is_working: bool) -> Result<Vec<Vec<f32>>, ProviderError> {
    match chosen.provider.embed(&chosen.model, texts) {
        Err(ProviderError::Refused(_) | ProviderError::TooLong(_) | ProviderError::Declined(_)) => {}
        embedded => return embedded,
    }
    // One that refuses everything is set up wrongly, which is no fault of the texts.
    if !is_working {
        chosen.provider.embed(&chosen.model, &["Hello"])?;
    }
    if texts.len() == 1 {
        return Ok(vec![Vec::new()]);
    }
    let halves = texts.chunks(texts.len().div_ceil(2)).map(|half| all_but_refused(chosen, half, true));
    Ok(halves.collect::<Result<Vec<_>, _>>()?.concat())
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
