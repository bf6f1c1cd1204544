//! Choosing a provider and a model.

use coterie_assistant::{Provider, Sampling};
use coterie_content::input::same_name;
use coterie_content::view::View;
use coterie_content::view::presenter::{optional, parsed};
use coterie_content::view::settings::{self, PROVIDER};
use coterie_error::{ErrorCode, Result};
use coterie_model::Read;

use crate::account::preferences;

/// Beside a provider's setting.
pub const HEADERS: &str = "_headers";

#[derive(Clone)]
pub struct Chosen {
    /// The provider's.
    pub name: String,
    pub provider: Provider,
    pub model: String,
    pub sampling: Sampling,
}

/// This person's, whichever workspace this is.
pub fn providers(view: &View) -> Result<Vec<(String, Provider)>> {
    let whole = |(name, mut provider, beside): (String, Provider, _)| {
        provider.headers = parsed(&beside, HEADERS).unwrap_or_default();
        (name, provider)
    };
    let all = preferences::from_personal(view, |personal| settings::all_with_fields(personal, PROVIDER))?;
    Ok(all.into_iter().map(whole).collect())
}

pub fn provider_named(view: &View, name: &str) -> Result<(String, Provider)> {
    let found = providers(view)?.into_iter().find(|(other, _)| same_name(other, name));
    found.ok_or_else(|| {
        ErrorCode::NotFound
            .because(format!("There is no provider called \"{name}\" (`coterie provider list` shows them)."))
    })
}

/// What is not named comes from this person's settings. A model that is named alone goes to a provider that lists it.
pub fn choose(view: &View, provider: Option<&str>, model: Option<&str>) -> Result<Chosen> {
    let (settings, mut all) = (preferences::in_force(view)?, providers(view)?);
    let is_usual = |name: &str| same_name(name, settings.text("provider"));
    all.sort_by_key(|(name, it)| (!model.is_some_and(|model| it.models.contains_key(model)), !is_usual(name)));
    let none_yet =
        || ErrorCode::ProviderNeeded.because("Add a model provider first, in the settings (`coterie provider add`).");
    let (name, provider) =
        provider.map_or_else(|| all.into_iter().next().ok_or_else(none_yet), |name| provider_named(view, name))?;
    let usual = optional(&settings, "model").filter(|_| is_usual(&name) || settings.text("provider").is_empty());
    let model = model.filter(|model| !model.trim().is_empty()).map(String::from).or(usual);
    let no_model =
        || ErrorCode::Invalid.because(format!("Choose one of {name}'s models: in the chat, or with --model."));
    Ok(Chosen {
        model: model.ok_or_else(no_model)?,
        name,
        provider,
        sampling: parsed(&settings, "sampling").unwrap_or_default(),
    })
}
