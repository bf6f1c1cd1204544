//! A conversation's contexts, prompts, sampling and active branch.

use coterie_assistant::{Sampling, starters};
use coterie_content::audience::quoted_too_widely;
use coterie_content::view::presenter::{Presenter, Reference, parsed};
use coterie_content::view::threads;
use coterie_content::writing;
use coterie_model::{Fields, Read, Unit, field, fields, kind};
use coterie_store::Summary;

use super::prompt_assembly::{self, SAMPLING};
use crate::conversations::references;
use crate::runtime::prelude::*;

pub fn warn_of_quoting(view: &View, conversation: &Summary) -> Result<Vec<String>> {
    let quoted = quoted_too_widely(view, &prompt_assembly::attached_here(view, conversation.id)?, conversation.scope);
    Ok(quoted
        .iter()
        .map(|it| format!("Not everyone in this chat may read \"{}\", and replies may quote it.", it.title))
        .collect())
}

#[derive(Serialize, TS, JsonSchema)]
pub struct ChatSettings {
    pub contexts: Vec<Reference>,
    pub prompts: Vec<Reference>,
    pub sampling: Sampling,
    /// Names what is attached although not everyone in the conversation may read it.
    pub warnings: Vec<String>,
}

pub fn settings(call: &Call, args: ById) -> Result<ChatSettings> {
    let space = call.space()?;
    let (item, presenter) = (space.load(&space.find_kind(&args.id, kind::CONVERSATION)?)?, Presenter::new(space)?);
    Ok(ChatSettings {
        contexts: references::to(&presenter, &item.fields.texts(field::CONTEXTS))?,
        prompts: references::to(&presenter, &item.fields.texts(field::PROMPTS))?,
        sampling: parsed(&item.fields, SAMPLING).unwrap_or_default(),
        warnings: warn_of_quoting(space, &item.summary)?,
    })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct ConfigureChat {
    pub id: String,
    /// Each list replaces what the conversation has.
    pub contexts: Option<Vec<String>>,
    pub prompts: Option<Vec<String>>,
    pub sampling: Option<Sampling>,
    /// Makes the newest branch through this message the active one.
    pub branch: Option<String>,
}

pub fn configure(call: &Call, args: ConfigureChat) -> Result<ChatSettings> {
    let space = call.space()?;
    space.transaction(|| {
        let item = space.load(&space.find_kind(&args.id, kind::CONVERSATION)?)?;
        let (mut changes, mut meant) = (Fields::new(), prompt_assembly::attached_here(space, item.summary.id)?);
        for (name, given) in [(field::CONTEXTS, &args.contexts), (field::PROMPTS, &args.prompts)] {
            let (Some(given), present) = (
                given.as_deref().map(|ids| prompt_assembly::attachable(space, ids)).transpose()?,
                item.fields.texts(name),
            ) else {
                continue;
            };
            meant.retain(|id| given.contains(id) || !present.contains(&id.as_str()));
            meant.extend(given.iter().filter(|id| !present.contains(&id.as_str())).cloned());
            // What this member cannot see is not theirs to take off.
            let unseen = present.iter().filter(|id| starters::find(id).is_none() && space.find(id).is_err());
            changes.insert(name.into(), unseen.map(|id| id.to_string()).chain(given).collect());
        }
        changes.extend(
            args.sampling
                .map(Sampling::checked)
                .transpose()?
                .into_iter()
                .flat_map(|sampling| fields! {SAMPLING => sampling}),
        );
        if let Some(branch) = &args.branch {
            changes.extend(fields! {field::LEAF => threads::tree(space, &item.summary)?.find(branch)?});
        }
        prompt_assembly::note_attached(space, item.summary.id, &meant)?;
        writing::save(space, Unit::item(item.summary.id), None, changes)
    })?;
    settings(call, ById { id: args.id })
}
