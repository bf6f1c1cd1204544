//! Asking the chosen model. What it turns out to be able to do is remembered on this device.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use coterie_assistant::{
    Abilities, Answer, Asker, Attendant, Error as ProviderError, Image, Prompt, Provider, Reply, ToolCall, Usage,
};
use coterie_content::view::View;
use coterie_error::{Error, ErrorCode, Remedy, Result};
use coterie_keys::Hash;

use super::choosing::Chosen;

/// Nothing is saved or can be stopped meanwhile.
const LONGEST_FINDING: Duration = Duration::from_secs(2);

/// Names a provider's address without giving it away.
pub fn mark_of(provider: &Provider) -> String {
    Hash::of("coterie provider v1", &[provider.url.as_bytes()]).to_string()[..16].into()
}

fn key(provider: &Provider) -> String {
    format!("abilities {}", mark_of(provider))
}

pub fn forget_abilities(view: &View, provider: &Provider) -> Result<()> {
    view.account.device.set(&key(provider), &())
}

pub fn error_of(provider: &str, error: ProviderError) -> Error {
    let message = error.of_provider(provider);
    let provider = provider.into();
    let remedy = match error {
        ProviderError::WrongKey(_) => Some(Remedy::UpdateKey { provider }),
        ProviderError::Unreachable(_) => Some(Remedy::EditProvider { provider }),
        ProviderError::NotFound(_)
        | ProviderError::NoCredit(_)
        | ProviderError::NoRoom
        | ProviderError::TooLong(_)
        | ProviderError::Busy(_)
        | ProviderError::Refused(_)
        | ProviderError::Declined(_) => Some(Remedy::ChooseModel),
        _ => None,
    };
    Error { remedy, ..Error::from(error).code.because(message) }
}

/// What some requests used, and what was left out of them.
#[derive(Default)]
pub struct Spent {
    pub usage: Usage,
    pub notices: Vec<String>,
}

/// For an answer that no one watches, from a model that is offered no tools.
pub struct Unattended;

impl Attendant for Unattended {
    fn goes_on(&mut self, _: &Answer, _: &Reply) -> bool {
        true
    }

    fn run(&mut self, _: &ToolCall, _: &Answer) -> (String, Vec<Image>) {
        ("Error: No tools were offered.".into(), Vec::new())
    }
}

impl Chosen {
    /// It is only ever a saving, so what cannot be read is learnt again.
    fn all_abilities(&self, view: &View) -> BTreeMap<String, Abilities> {
        view.account.device.get(&key(&self.provider)).unwrap_or_default()
    }

    /// Whether what it is sent stays on this machine.
    pub fn is_local(&self, view: &View) -> bool {
        self.provider.is_local() && !self.all_abilities(view).get(&self.model).is_some_and(Abilities::is_relayed)
    }

    /// A server on this machine may relay a model to a hosted one, and has to be asked before [`Self::is_local`] is true.
    pub fn find_where_it_runs(&self, view: &View) {
        if self.provider.is_local() && !self.all_abilities(view).get(&self.model).is_some_and(Abilities::is_reported) {
            let start = Instant::now();
            self.remember(view, &self.asker(view, || start.elapsed() < LONGEST_FINDING));
        }
    }

    pub fn asker(&self, view: &View, go_on: impl FnMut() -> bool) -> Asker {
        let abilities = self.all_abilities(view).remove(&self.model).unwrap_or_default();
        let mut asker = Asker { provider: self.provider.clone(), model: self.model.clone(), abilities };
        asker.inquire(view.now(), go_on);
        asker
    }

    pub fn remember(&self, view: &View, asker: &Asker) {
        let mut all = self.all_abilities(view);
        if all.insert(self.model.clone(), asker.abilities.clone()).as_ref() != Some(&asker.abilities) {
            view.account.device.set(&key(&self.provider), &all).ok();
        }
    }

    /// Gives what the model concluded, and only if the provider says that this is whole.
    pub fn conclude(
        &self,
        view: &View,
        asker: &mut Asker,
        prompt: Prompt,
        attendant: &mut dyn Attendant,
        spent: &mut Spent,
    ) -> Result<String> {
        let (mut answer, ended) = asker.answer(Prompt { sampling: self.sampling.checked()?, ..prompt }, attendant);
        self.remember(view, asker);
        spent.usage += answer.usage;
        let why =
            (ended.is_ok() && answer.conclusion.is_none()).then(|| answer.notices.pop()).flatten().unwrap_or_default();
        answer.notices.retain(|notice| !spent.notices.contains(notice));
        spent.notices.extend(answer.notices);
        ended.map_err(|error| error_of(&self.name, error))?;
        let message = format!(
            "{}: {why} An unfinished answer is not used. Allow a longer reply, or try another model.",
            self.name
        );
        let text = answer.conclusion.ok_or_else(|| ErrorCode::Provider.because(message))?;
        if text.trim().is_empty() { Err(error_of(&self.name, ProviderError::Empty)) } else { Ok(text) }
    }

    pub fn ask(&self, view: &View, prompt: Prompt, spent: &mut Spent) -> Result<String> {
        self.conclude(view, &mut self.asker(view, || true), prompt, &mut Unattended, spent)
    }
}
