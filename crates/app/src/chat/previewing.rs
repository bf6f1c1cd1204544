//! Showing what would be sent.

use coterie_assistant::Prompt;
use coterie_content::view::presenter::{Presenter, Reference};

use coterie_model::{Fields, field, fields};
use serde_json::Value;

use super::ask::Ask;
use super::toolbox::Toolbox;
use crate::account::preferences;
use crate::conversations::references;
use crate::memory::limits;
use crate::memory::steering::Recollection;
use crate::models::consulting::error_of;
use crate::prompting::assembly::Situation;
use crate::runtime::prelude::*;

#[derive(Serialize, TS, JsonSchema)]
pub struct PromptPreview {
    /// The request's body, exactly as it would be sent.
    pub request: Value,
    pub system: String,
    /// An estimate.
    pub tokens: usize,
    pub used: Vec<Reference>,
    pub warnings: Vec<String>,
}

/// Runs `work` on the conversation as it would be, with nothing saved.
fn imagine<T>(
    call: &Call,
    args: &Ask,
    draft: Option<Fields>,
    work: impl FnOnce(&Situation, Vec<String>) -> Result<T>,
) -> Result<T> {
    let (space, mut warnings) = (call.space()?, Vec::new());
    let present = args.conversation(space)?;
    let chosen = args.model(space, present.as_ref(), &mut warnings)?;
    let fields =
        present.iter().flat_map(|it| it.fields.clone()).chain(args.settings(space, present.as_ref())?.0).collect();
    let last = present.as_ref().map(|it| args.last(space, it)).transpose()?.flatten();
    work(
        &Situation { last, draft: draft.as_ref(), ..args.situation(space, present.as_ref(), &fields, &chosen)? },
        warnings,
    )
}

pub fn preview(call: &Call, args: Ask) -> Result<PromptPreview> {
    let (space, goes_on) = (call.space()?, || !call.is_cancelled());
    imagine(call, &args, args.question(call)?, |situation, warnings| {
        let (chosen, asker) = (situation.chosen, situation.chosen.asker(space, goes_on));
        let (window, mut gathered) = (asker.window(&chosen.sampling), situation.gather(space)?);
        let prompt = situation.prompt(space, &mut gathered, window)?;
        let tools = Toolbox::open(call, &args, situation, window, &goes_on, &mut gathered)?.offered();
        let request = asker.request(&Prompt { tools, sampling: chosen.sampling, ..prompt });
        let request = request.map_err(|error| error_of(&chosen.name, error))?;
        Ok(PromptPreview {
            request: request.body,
            tokens: request.tokens,
            system: request.system,
            used: references::to(&Presenter::new(space)?, &gathered.used())?,
            warnings: [gathered.notices, request.notices, warnings].concat(),
        })
    })
}

#[derive(Serialize, TS, JsonSchema)]
pub struct RecallPreview {
    /// Those of earlier questions that would go again are among them.
    pub sources: Vec<Recollection>,
    /// They would go to a hosted provider, and the person has not yet said whether they may.
    pub ask_first: bool,
    pub warnings: Vec<String>,
}

pub fn recall(call: &Call, args: Ask) -> Result<RecallPreview> {
    let (space, presenter) = (call.space()?, Presenter::new(call.space()?)?);
    let is_new = args.text.is_some() || args.attachments.is_some();
    let (draft, args) = (is_new.then(|| fields! {field::BODY => args.text}), Ask { only_agreed: None, ..args });
    imagine(call, &args, draft, |situation, _| {
        let gathered = situation.gather(space)?;
        let notes = gathered.notes.by_item();
        let is_open = limits::is_agreed(space, &preferences::in_force(space)?, situation.chosen).is_none();
        Ok(RecallPreview {
            ask_first: is_open && notes.iter().any(|it| !gathered.attached.collected.contains(&it.item.id)),
            sources: notes.iter().map(|it| it.shown(&presenter)).collect(),
            warnings: gathered.notices,
        })
    })
}
