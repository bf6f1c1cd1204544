//! A conversation's model, contexts, prompts, sampling, tools and active branch.

use coterie_assistant::Sampling;
use coterie_assistant::mcp::Server;
use coterie_content::audience::quoted_too_widely;
use coterie_content::view::presenter::{Presenter, Reference, parsed};
use coterie_content::view::settings::MCP_SERVER;
use coterie_content::view::threads;
use coterie_content::writing;
use coterie_model::{Fields, Read, Unit, field, fields, kind};
use coterie_store::{Item, Summary};

use super::tool_choice;
use crate::account::preferences;
use crate::conversations::references;
use crate::models::choosing::Chosen;
use crate::models::pinning::{self, PINNED, SAMPLING, Stamp};
use crate::prompting::attached;
use crate::runtime::prelude::*;

pub fn warn_of_quoting(view: &View, conversation: &Summary) -> Result<Vec<String>> {
    let quoted = quoted_too_widely(view, &attached::attached_here(view, conversation.id)?, conversation.scope);
    Ok(quoted
        .iter()
        .map(|it| format!("Not everyone in this chat may read \"{}\", and replies may quote it.", it.title))
        .collect())
}

/// With no model, the conversation goes back to each person's usual one.
pub fn pin(view: &View, conversation: &Item, chosen: Option<&Chosen>) -> Result<()> {
    let stamp = chosen.map(|chosen| Stamp::of(view, chosen));
    pinning::note_pinned(view, conversation, stamp.as_ref())?;
    writing::save(view, Unit::item(conversation.summary.id), None, fields! {PINNED => stamp}).map(drop)
}

#[derive(Serialize, TS, JsonSchema)]
pub struct ChatModel {
    pub provider: String,
    pub model: String,
    /// What it is sent stays on this machine.
    pub local: bool,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct ChatSettings {
    /// The model that it keeps or, if it keeps none, that of its last reply.
    pub model: Option<ChatModel>,
    pub pinned: bool,
    /// That model's name, where none of this person's providers has it.
    pub missing_model: Option<String>,
    /// Null until this person has chosen.
    pub tools: Option<bool>,
    /// Null for all of them.
    pub mcp_servers: Option<Vec<String>>,
    pub contexts: Vec<Reference>,
    pub prompts: Vec<Reference>,
    pub sampling: Sampling,
    /// Names what is attached although not everyone in the conversation may read it.
    pub warnings: Vec<String>,
}

pub fn settings(call: &Call, args: ById) -> Result<ChatSettings> {
    let space = call.space()?;
    let (item, presenter) = (space.load(&space.find_kind(&args.id, kind::CONVERSATION)?)?, Presenter::new(space)?);
    let held = pinning::pinned(&item).map_or_else(|| pinning::last_used(space, &item), |pin| Ok(Some(pin)))?;
    let (found, choice) =
        (held.as_ref().map(|it| it.find(space)).transpose()?.flatten(), tool_choice::of(space, &item)?);
    Ok(ChatSettings {
        missing_model: held.filter(|_| found.is_none()).map(|it| it.model),
        model: found.map(|it| ChatModel { local: it.is_local(space), provider: it.name, model: it.model }),
        pinned: pinning::pinned(&item).is_some(),
        tools: choice.is_on,
        mcp_servers: choice.servers,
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
    pub provider: Option<String>,
    /// The model that it is to keep. An empty one has it keep none.
    pub model: Option<String>,
    pub tools: Option<bool>,
    pub mcp_servers: Option<Vec<String>>,
    pub all_mcp_servers: Option<bool>,
    /// Each list replaces what the conversation has.
    pub contexts: Option<Vec<String>>,
    pub prompts: Option<Vec<String>>,
    pub sampling: Option<Sampling>,
    /// Laid over the sampling that it has.
    pub more_sampling: Option<Sampling>,
    /// Makes the newest branch through this message the active one.
    pub branch: Option<String>,
}

impl ConfigureChat {
    /// Gives the warning, if the model would be a new reader.
    fn apply_model(&self, space: &Space, item: &Item) -> Result<Option<String>> {
        match (self.provider.as_deref(), self.model.as_deref()) {
            (None, None) => Ok(None),
            (_, Some("")) => pin(space, item, None).map(|()| None),
            (provider, model) => {
                let chosen = pinning::choose_for(space, Some(item), provider, model)?;
                let warning = pinning::warn_of_new_reader(space, item, &chosen)?;
                pin(space, item, Some(&chosen)).map(|()| warning)
            }
        }
    }

    fn apply_tools(&self, space: &Space, item: &Item) -> Result<()> {
        let mut choice = tool_choice::of(space, item)?;
        choice.is_on = self.tools.or(choice.is_on);
        choice.servers.take_if(|_| self.all_mcp_servers == Some(true));
        if let Some(given) = &self.mcp_servers {
            let known = preferences::own_settings::<Server>(space, MCP_SERVER)?;
            let find = |name: &String| {
                let found = known
                    .iter()
                    .map(|(name, _)| name)
                    .chain(choice.servers.iter().flatten())
                    .find(|other| input::same_name(other, name));
                found
                    .cloned()
                    .ok_or_else(|| ErrorCode::NotFound.because(format!("There is no MCP server called \"{name}\".")))
            };
            choice.servers = Some(given.iter().map(find).collect::<Result<_>>()?);
        }
        tool_choice::set(space, item, &choice)
    }
}

pub fn configure(call: &Call, args: ConfigureChat) -> Result<ChatSettings> {
    let space = call.space()?;
    if args.tools.is_some() || args.mcp_servers.is_some() || args.all_mcp_servers.is_some() {
        ErrorCode::Forbidden
            .unless(!call.is_served(), "A chat's tools are chosen in the window or on the command line.")?;
    }
    let warning = space.transaction(|| {
        let item = space.load(&space.find_kind(&args.id, kind::CONVERSATION)?)?;
        args.apply_tools(space, &item)?;
        let (mut changes, mut meant) = (Fields::new(), attached::attached_here(space, item.summary.id)?);
        for (name, given) in [(field::CONTEXTS, &args.contexts), (field::PROMPTS, &args.prompts)] {
            let (Some(given), present) =
                (given.as_deref().map(|ids| attached::attachable(space, ids)).transpose()?, item.fields.texts(name))
            else {
                continue;
            };
            meant.retain(|id| given.contains(id) || !present.contains(&id.as_str()));
            meant.extend(given.iter().filter(|id| !present.contains(&id.as_str())).cloned());
            changes.insert(name.into(), attached::replaced(space, &item.fields, name, given).into());
        }
        if args.sampling.or(args.more_sampling).is_some() {
            let base = args.sampling.or(parsed(&item.fields, SAMPLING)).unwrap_or_default();
            changes.extend(fields! {SAMPLING => args.more_sampling.unwrap_or_default().or(base).checked()?});
        }
        if let Some(branch) = &args.branch {
            changes.extend(fields! {field::LEAF => threads::tree(space, &item.summary)?.find(branch)?});
        }
        attached::note_attached(space, item.summary.id, &meant)?;
        writing::save(space, Unit::item(item.summary.id), None, changes)?;
        args.apply_model(space, &item)
    })?;
    let mut settings = settings(call, ById { id: args.id })?;
    settings.warnings.extend(warning);
    Ok(settings)
}

#[derive(Deserialize, TS, JsonSchema)]
pub struct CheckModel {
    pub id: String,
    pub provider: String,
    pub model: String,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct ModelChange {
    pub warning: Option<String>,
}

pub fn check_model(call: &Call, args: CheckModel) -> Result<ModelChange> {
    let space = call.space()?;
    let item = space.load(&space.find_kind(&args.id, kind::CONVERSATION)?)?;
    let chosen = pinning::choose_for(space, Some(&item), Some(&args.provider), Some(&args.model))?;
    Ok(ModelChange { warning: pinning::warn_of_new_reader(space, &item, &chosen)? })
}
