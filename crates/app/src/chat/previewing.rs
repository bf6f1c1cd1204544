//! Showing what would be sent.

use coterie_assistant::Prompt;
use coterie_content::view::presenter::{Presenter, Reference};
use coterie_model::Id;
use serde_json::Value;

use super::ask::Ask;
use super::toolbox::Toolbox;
use crate::conversations::references;
use crate::models::consulting::error_of;
use crate::prompting::assembly::{self, Situation};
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

pub fn preview(call: &Call, args: Ask) -> Result<PromptPreview> {
    let (space, mut warnings) = (call.space()?, Vec::new());
    let present = args.conversation(space)?;
    let (chosen, draft) = (args.model(space, present.as_ref(), &mut warnings)?, args.question(call)?);
    let (changes, on_purpose) = args.settings(space, present.as_ref())?;
    let situation = Situation {
        conversation: present.as_ref().map(|it| &it.summary),
        fields: &present.iter().flat_map(|it| it.fields.clone()).chain(changes).collect(),
        last: present.as_ref().map(|it| args.last(space, it)).transpose()?.flatten(),
        draft: draft.as_ref(),
        resumes: args.resume.is_some(),
        on_purpose,
    };
    let goes_on = || !call.is_cancelled();
    let asker = chosen.asker(space, goes_on);
    let window = asker.window(&chosen.sampling);
    let assembled = assembly::assemble(space, &situation, window)?;
    let tools = Toolbox::open(call, &args, present.as_ref(), window, &goes_on, &mut warnings)?.offered();
    let request = asker.request(&Prompt { tools, sampling: chosen.sampling, ..assembled.prompt });
    let request = request.map_err(|error| error_of(&chosen.name, error))?;
    Ok(PromptPreview {
        request: request.body,
        tokens: request.tokens,
        system: request.system,
        used: references::to(&Presenter::new(space)?, &assembled.used.iter().map(Id::to_string).collect::<Vec<_>>())?,
        warnings: [assembled.notices, request.notices, warnings].concat(),
    })
}
