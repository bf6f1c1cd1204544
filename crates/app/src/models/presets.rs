//! The providers whose addresses are known, and looking for those that run on this machine.

use coterie_assistant::{PRESETS, Preset, Provider};

use super::providers::{ProviderInfo, describe};
use crate::runtime::prelude::*;

pub fn list(call: &Call, _: Empty) -> Result<Vec<Preset>> {
    let mut all = PRESETS.to_vec();
    for setting in call.app.config.preset_urls.iter().flat_map(|urls| urls.split(',')) {
        let (name, url) = setting.split_once('=').unwrap_or_default();
        let is_meant = |preset: &&mut Preset| {
            input::same_name(preset.name, name) && Provider::new(preset.api, url, "").is_ok_and(|it| it.is_local())
        };
        let wrong = "COTERIE_PRESET_URLS takes a preset's name and an address on this machine, as Ollama=http://localhost:5000/v1.";
        all.iter_mut().find(is_meant).ok_or_else(|| ErrorCode::Invalid.because(wrong))?.url = url.to_owned().into();
    }
    Ok(all)
}

fn answering(preset: &Preset) -> Option<ProviderInfo> {
    let mut provider =
        Provider::new(preset.api, &preset.url, "").ok().filter(|it| it.is_local() && !preset.needs_key)?;
    provider.models = provider.list_models().ok()?.into_iter().map(|model| (model.id, model.window)).collect();
    Some(describe((preset.name.into(), provider)))
}

pub fn find_local(call: &Call, _: Empty) -> Result<Vec<ProviderInfo>> {
    let presets = list(call, Empty {})?;
    Ok(std::thread::scope(|scope| {
        let looks: Vec<_> = presets.iter().map(|preset| scope.spawn(|| answering(preset))).collect();
        looks.into_iter().filter_map(|look| look.join().ok().flatten()).collect()
    }))
}
