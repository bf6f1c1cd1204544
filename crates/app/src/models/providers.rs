//! Model providers. A key goes in here, and no command gives it back.

use std::collections::BTreeMap;

use coterie_assistant::{Api, Error as ProviderError, Model, Provider, for_chat};
use coterie_content::view::settings::{self, PREFERENCE, PROVIDER};
use coterie_model::fields;
use serde_json::Value;

use super::choosing::{self, HEADERS};
use super::consulting::{error_of, forget_abilities};
use super::presets;
use crate::runtime::prelude::*;

#[derive(Serialize, TS, JsonSchema)]
pub struct ProviderInfo {
    pub name: String,
    pub api: Api,
    pub url: String,
    pub has_key: bool,
    /// The names of its custom headers. Their values may be secrets.
    pub headers: Vec<String>,
    /// Its address is this machine.
    pub local: bool,
    /// As last listed.
    pub models: Vec<String>,
    /// Those of them that are for chat, as far as their names say, with the likeliest choice first.
    pub chat_models: Vec<String>,
}

pub fn describe((name, provider): (String, Provider)) -> ProviderInfo {
    ProviderInfo {
        chat_models: for_chat(provider.models.keys()),
        name,
        api: provider.api,
        has_key: provider.has_key(),
        local: provider.is_local(),
        headers: provider.headers.into_keys().collect(),
        url: provider.url,
        models: provider.models.into_keys().collect(),
    }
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
    /// Sent with each request, and kept as the key is.
    pub headers: Option<BTreeMap<String, String>>,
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
fn save(call: &Call, old: &str, name: String, mut provider: Provider, untested: Option<bool>) -> Result<AddedProvider> {
    let (personal, mut warnings) = (call.personal()?, Vec::new());
    match (untested != Some(true)).then(|| provider.list_models()) {
        Some(Ok(models)) => {
            let advice = if provider.is_local() {
                "For Ollama, get one with `ollama pull`."
            } else {
                "Give a model by its name."
            };
            warnings.extend(models.is_empty().then(|| format!("{name} lists no models. {advice}")));
            provider.models = models.into_iter().map(|model| (model.id, model.window)).collect();
        }
        Some(Err(error @ ProviderError::WrongKey(_))) => return Err(error_of(&name, error)),
        Some(Err(error)) => warnings.push(format!("It is saved, but could not be tested. {}", error_of(&name, error))),
        None => {}
    }
    personal.transaction(|| {
        let headers = fields! {HEADERS => Some(&provider.headers).filter(|headers| !headers.is_empty())};
        settings::replace(&personal, PROVIDER, old, &name, &provider, headers)?;
        follow_renaming(&personal, old, &name)
    })?;
    forget_abilities(&personal, &provider)?;
    personal.workspace.settle(call)?;
    Ok(AddedProvider { provider: describe((name, provider)), warnings })
}

fn follow_renaming(personal: &View, old: &str, new: &str) -> Result<()> {
    for (key, path) in [("provider", ""), ("embedding_model", "/provider")] {
        let mut value: Value = settings::get(personal, PREFERENCE, key)?.unwrap_or_default();
        if let Some(name) =
            value.pointer_mut(path).filter(|name| name.as_str().is_some_and(|it| input::same_name(it, old)))
        {
            *name = new.into();
            settings::set(personal, PREFERENCE, key, &value)?;
        }
    }
    Ok(())
}

pub fn add(call: &Call, args: NewProvider) -> Result<AddedProvider> {
    let (personal, name) = (call.personal()?, input::name(&args.name)?);
    let presets = presets::list(call, Empty {})?;
    let fitting = || presets.iter().filter(|preset| args.api.is_none_or(|api| api == preset.api));
    let preset =
        fitting().find(|preset| input::same_name(preset.name, &name)).or(args.api.and_then(|_| fitting().next()));
    let preset = preset.ok_or_else(|| {
        ErrorCode::Invalid.because("Say which protocol it speaks (--api openai, anthropic or gemini).")
    })?;
    let url = args.url.as_deref().filter(|url| !url.trim().is_empty()).unwrap_or(&preset.url);
    if let Some(example) = preset.example.filter(|_| url.is_empty()) {
        return Err(ErrorCode::Invalid.because(format!("Give your own address for {name}, such as {example}.")));
    }
    let headers = args.headers.into_iter().flatten().map(|(name, value)| (name, Some(value)));
    let provider = Provider::new(preset.api, url, &args.key.unwrap_or_default())?.with_headers(headers)?;
    let old = choosing::provider_named(&personal, &name).map_or(name.clone(), |(old, _)| old);
    save(call, &old, name, provider, args.untested)
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct EditProvider {
    pub name: String,
    pub new_name: Option<String>,
    pub api: Option<Api>,
    /// One on another host needs the key and the headers given again.
    pub url: Option<String>,
    /// An empty one removes it.
    pub key: Option<String>,
    /// A null removes that header.
    pub headers: Option<BTreeMap<String, Option<String>>>,
    pub untested: Option<bool>,
}

pub fn edit(call: &Call, args: EditProvider) -> Result<AddedProvider> {
    let personal = call.personal()?;
    let (old, provider) = choosing::provider_named(&personal, &args.name)?;
    let name = input::name(args.new_name.as_deref().unwrap_or(&old))?;
    let is_free = choosing::provider_named(&personal, &name).ok().is_none_or(|(other, _)| other == old);
    ErrorCode::Conflict.unless(is_free, format!("There is already a provider called \"{name}\"."))?;
    let provider =
        provider.changed(args.api, args.url.as_deref(), args.key.as_deref(), args.headers.unwrap_or_default())?;
    save(call, &old, name, provider, args.untested)
}

pub fn remove(call: &Call, args: Named) -> Result<Empty> {
    let personal = call.personal()?;
    settings::erase(&personal, PROVIDER, &choosing::provider_named(&personal, &args.name)?.0).map(|()| Empty {})
}

pub fn models(call: &Call, args: Named) -> Result<Vec<Model>> {
    let personal = call.personal()?;
    let (name, mut provider) = choosing::provider_named(&personal, &args.name)?;
    let models = provider.list_models().map_err(|error| error_of(&name, error))?;
    forget_abilities(&personal, &provider)?;
    provider.models = models.iter().map(|model| (model.id.clone(), model.window)).collect();
    settings::set(&personal, PROVIDER, &name, &provider).map(|()| models)
}
