//! Model providers. A key goes in here, and no command gives it back.

use coterie_assistant::{Api, Error as ProviderError, Model, PRESETS, Preset, Provider};
use coterie_content::view::settings::{self, PROVIDER};

use super::choosing;
use crate::runtime::prelude::*;

#[derive(Serialize, TS, JsonSchema)]
pub struct ProviderInfo {
    pub name: String,
    pub api: Api,
    pub url: String,
    pub has_key: bool,
    /// As last listed.
    pub models: Vec<String>,
}

fn describe((name, provider): (String, Provider)) -> ProviderInfo {
    ProviderInfo {
        name,
        api: provider.api,
        has_key: provider.has_key(),
        url: provider.url,
        models: provider.models.into_keys().collect(),
    }
}

pub fn presets(_: &Call, _: Empty) -> Result<Vec<Preset>> {
    Ok(PRESETS.to_vec())
}

pub fn list(call: &Call, _: Empty) -> Result<Vec<ProviderInfo>> {
    Ok(choosing::providers(&*call.personal()?)?.into_iter().map(describe).collect())
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct NewProvider {
    /// One that is taken replaces that provider. A preset's name gives its protocol and address.
    pub name: String,
    pub api: Option<Api>,
    pub url: Option<String>,
    pub key: Option<String>,
    /// Saves it without asking the provider for its models.
    pub untested: Option<bool>,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct AddedProvider {
    #[serde(flatten)]
    pub provider: ProviderInfo,
    pub warnings: Vec<String>,
}

/// A key that the provider refuses is not kept. One that cannot be tested is, since a local server may just be off.
pub fn add(call: &Call, args: NewProvider) -> Result<AddedProvider> {
    let (personal, name) = (call.personal()?, input::name(&args.name)?);
    let fitting = || PRESETS.iter().filter(|preset| args.api.is_none_or(|api| api == preset.api));
    let preset =
        fitting().find(|preset| input::same_name(preset.name, &name)).or(args.api.and_then(|_| fitting().next()));
    let preset = preset.ok_or_else(|| {
        ErrorCode::Invalid.because("Say which protocol it speaks (--api openai, anthropic or gemini).")
    })?;
    let url = args.url.as_deref().filter(|url| !url.trim().is_empty()).unwrap_or(preset.url);
    let (mut provider, mut warnings) = (Provider::new(preset.api, url, &args.key.unwrap_or_default())?, Vec::new());
    match (args.untested != Some(true)).then(|| provider.list_models()) {
        Some(Ok(models)) => provider.models = models.into_iter().map(|model| (model.id, model.window)).collect(),
        Some(Err(error @ ProviderError::WrongKey(_))) => return Err(error.into()),
        Some(Err(error)) => warnings.push(format!("It is saved, but could not be tested. {error}")),
        None => {}
    }
    personal.transaction(|| {
        choosing::provider_named(&personal, &name)
            .map_or(Ok(()), |(old, _)| settings::erase(&personal, PROVIDER, &old))?;
        settings::set(&personal, PROVIDER, &name, &provider)
    })?;
    personal.workspace.settle(call)?;
    Ok(AddedProvider { provider: describe((name, provider)), warnings })
}

pub fn remove(call: &Call, args: Named) -> Result<Empty> {
    let personal = call.personal()?;
    settings::erase(&personal, PROVIDER, &choosing::provider_named(&personal, &args.name)?.0).map(|()| Empty {})
}

pub fn models(call: &Call, args: Named) -> Result<Vec<Model>> {
    let personal = call.personal()?;
    let (name, mut provider) = choosing::provider_named(&personal, &args.name)?;
    let models = provider.list_models()?;
    provider.models = models.iter().map(|model| (model.id.clone(), model.window)).collect();
    settings::set(&personal, PROVIDER, &name, &provider).map(|()| models)
}
