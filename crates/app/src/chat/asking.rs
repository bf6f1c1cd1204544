//! Asking a model, and stopping it.

use coterie_assistant::{Sampling, Usage, chores};
use coterie_content::audience::quoted_too_widely;
use coterie_content::view::presenter::{Presenter, Reference, parsed};
use coterie_content::view::threads::PEOPLE;
use coterie_content::{private_area, writing};
use coterie_model::{Fields, Id, Read, Unit, field, fields, kind};
use coterie_store::Item;
use serde_json::Value;

use super::after_a_reply;
use super::approvals::Live;
use super::chat_settings::warn_of_quoting;
use super::prompt_assembly::{self, SAMPLING, Situation};
use super::streaming::Replying;
use super::toolbox::{ToolPolicy, Toolbox};
use crate::conversations::showing::{ERROR, STREAMING, USED};
use crate::conversations::{messages, references};
use crate::models::choosing;
use crate::resources::files::Upload;
use crate::runtime::prelude::*;
use crate::runtime::working;

const STARTS_PRIVATE: &str =
    "This chat is in your private area, because not everyone may read what is attached to it. Move it to share it.";

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Ask {
    /// Without it, a new conversation is made.
    pub conversation: Option<String>,
    /// Without it, or any attachment, `parent` is answered again.
    pub text: Option<String>,
    /// The message to follow. An empty one starts a new branch at the top. Without it, the end of the active branch.
    pub parent: Option<String>,
    pub provider: Option<String>,
    pub model: Option<String>,
    /// Added to those that the conversation has. A folder is searched, not sent whole.
    pub contexts: Option<Vec<String>>,
    pub prompts: Option<Vec<String>>,
    pub attachments: Option<Vec<Upload>>,
    pub sampling: Option<Sampling>,
    /// Without it, the model is offered no tools.
    pub tools: Option<ToolPolicy>,
}

impl Ask {
    fn conversation(&self, space: &Space) -> Result<Option<Item>> {
        let found =
            self.conversation.as_deref().map(|id| space.load(&space.find_kind(id, kind::CONVERSATION)?)).transpose()?;
        let is_for_people = found.as_ref().is_some_and(|it| it.fields.flag(PEOPLE));
        ErrorCode::Invalid
            .unless(!is_for_people, "This is a discussion between people, and no model takes part.")
            .map(|()| found)
    }

    /// The changes to the conversation's settings, and all that has now been attached on purpose.
    fn settings(&self, space: &Space, present: Option<&Item>) -> Result<(Fields, Vec<String>)> {
        let (mut changes, mut meant) = (
            Fields::new(),
            present.map(|it| prompt_assembly::attached_here(space, it.summary.id)).transpose()?.unwrap_or_default(),
        );
        for (name, given) in [(field::CONTEXTS, &self.contexts), (field::PROMPTS, &self.prompts)] {
            let (given, mut all) = (
                prompt_assembly::attachable(space, given.as_deref().unwrap_or_default())?,
                present.map(|it| it.fields.texts(name)).unwrap_or_default(),
            );
            all.retain(|id| !given.iter().any(|given| given == id));
            all.extend(given.iter().map(String::as_str));
            changes.extend((!given.is_empty()).then(|| (name.into(), all.into())));
            meant.retain(|id| !given.contains(id));
            meant.extend(given);
        }
        if let Some(sampling) = self.sampling.filter(|sampling| *sampling != Sampling::default()) {
            changes.extend(fields! {SAMPLING => sampling.checked()?.or(present.and_then(|it| parsed(&it.fields, SAMPLING)).unwrap_or_default())});
        }
        Ok((changes, meant))
    }

    fn question(&self, call: &Call) -> Result<Option<Fields>> {
        let files =
            self.attachments.iter().flatten().map(|upload| upload.attach(call)).collect::<Result<Vec<Fields>>>()?;
        let text = self.text.as_deref().unwrap_or_default();
        let message = fields! {field::ROLE => "user", field::BODY => text, field::ATTACHMENTS => Some(&files).filter(|files| !files.is_empty())};
        Ok((!text.trim().is_empty() || !files.is_empty()).then_some(message))
    }
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Answered {
    pub conversation: String,
    pub message: String,
    pub text: String,
    pub stopped: bool,
    pub usage: Usage,
    pub used: Vec<Reference>,
    pub warnings: Vec<String>,
}

/// The question and an empty reply are saved before anything is sent, so neither is lost whatever the provider does.
pub fn send(call: &Call, args: Ask) -> Result<Answered> {
    let space = call.space()?;
    let (chosen, question, message) =
        (choosing::choose(space, args.provider.as_deref(), args.model.as_deref())?, args.question(call)?, Id::random());
    let (_working, mut warnings) = (working::start_working(space, message)?, Vec::new());
    let (conversation, last, untitled) = space.transaction(|| {
        let present = args.conversation(space)?;
        let (mut changes, meant) = args.settings(space, present.as_ref())?;
        let last =
            present.as_ref().map(|it| messages::reply_point(space, it, args.parent.as_deref())).transpose()?.flatten();
        let again = present
            .as_ref()
            .zip(last)
            .map(|(it, last)| space.store().find_record(it.summary.id, last))
            .transpose()?
            .flatten();
        ErrorCode::Invalid.unless(
            question.is_some() || again.is_some_and(|it| it.fields.text(field::ROLE) != "assistant"),
            "The message is empty.",
        )?;
        let is_untitled = present.as_ref().is_none_or(|it| it.summary.title.is_empty());
        let untitled =
            question.as_ref().filter(|_| is_untitled).map(|question| chores::as_title(question.text(field::BODY)));
        changes.extend(untitled.clone().map(|title| (field::TITLE.into(), title.into())));
        let id = match present {
            Some(it) => writing::save(space, Unit::item(it.summary.id), None, changes).map(|_| it.summary.id)?,
            None => {
                let is_narrow = !quoted_too_widely(space, &meant, None).is_empty();
                let folder = is_narrow.then(|| private_area::folder_of_mine(space)).transpose()?;
                warnings.extend(is_narrow.then(|| STARTS_PRIVATE.into()));
                writing::create(
                    space,
                    folder.as_ref(),
                    changes.into_iter().chain(fields! {field::KIND => kind::CONVERSATION}).collect(),
                )?
                .0
            }
        };
        prompt_assembly::note_attached(space, id, &meant)?;
        let last =
            question.map_or(Ok(last), |question| messages::append_message(space, id, last, question).map(Some))?;
        let reply = fields! {field::ROLE => "assistant", field::MODEL => chosen.model, field::STATUS => STREAMING};
        messages::append_message_as(space, message, id, last, reply)?;
        Result::<_>::Ok((space.load(&space.find(&id.to_string())?)?, last, untitled))
    })?;
    let (summary, id) = (&conversation.summary, conversation.summary.id);
    let stops = call.app.state::<Live>().stops.lock().get(&id).copied().unwrap_or_default();
    let replying = Replying { call, space, conversation: summary, message, stops };
    space.announce();
    warnings.extend(warn_of_quoting(space, summary)?);
    let prepare = || {
        let mut notices = Vec::new();
        let toolbox = Toolbox::open(call, args.tools, &|| replying.goes_on(), &mut notices)?;
        let situation = Situation {
            conversation: Some(summary),
            fields: &conversation.fields,
            last,
            draft: None,
            on_purpose: prompt_assembly::attached_here(space, id)?,
        };
        let mut assembled = prompt_assembly::assemble(space, &situation, &chosen, toolbox.offered())?;
        assembled.notices.extend(notices);
        writing::save(
            space,
            Unit::record(id, message),
            None,
            fields! {USED => Some(&assembled.used).filter(|used| !used.is_empty())},
        )?;
        Result::<_>::Ok((toolbox, assembled))
    };
    let (toolbox, assembled) = prepare().or_else(|error| {
        let failure = fields! {field::STATUS => "interrupted", ERROR => error.message};
        writing::save(space, Unit::record(id, message), None, failure).and(Err(error))
    })?;
    let replied = replying.run(&chosen, assembled.prompt, &toolbox, assembled.notices)?;
    if !replied.is_stopped {
        let entry = space.entry.clone();
        call.app.start_chore("following a reply", move |app| {
            after_a_reply::follow_reply(&Space::open(app, entry)?, id, message, &chosen, untitled)
        });
    }
    let used: Vec<String> = assembled.used.iter().map(Id::to_string).collect();
    Ok(Answered {
        conversation: id.to_string(),
        message: message.to_string(),
        text: replied.text,
        stopped: replied.is_stopped,
        usage: replied.usage,
        used: references::to(&Presenter::new(space)?, &used)?,
        warnings: [warnings, replied.notices].concat(),
    })
}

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
    let (chosen, present) =
        (choosing::choose(space, args.provider.as_deref(), args.model.as_deref())?, args.conversation(space)?);
    let (changes, on_purpose) = args.settings(space, present.as_ref())?;
    let fields = present.iter().flat_map(|it| it.fields.clone()).chain(changes).collect();
    let last =
        present.as_ref().map(|it| messages::reply_point(space, it, args.parent.as_deref())).transpose()?.flatten();
    let (tools, draft) = (Toolbox::open(call, args.tools, &|| true, &mut warnings)?.offered(), args.question(call)?);
    let situation = Situation {
        conversation: present.as_ref().map(|it| &it.summary),
        fields: &fields,
        last,
        draft: draft.as_ref(),
        on_purpose,
    };
    let assembled = prompt_assembly::assemble(space, &situation, &chosen, tools)?;
    Ok(PromptPreview {
        request: chosen.provider.api.body(&assembled.prompt, &chosen.provider.url),
        tokens: assembled.prompt.tokens(),
        system: assembled.prompt.system,
        used: references::to(&Presenter::new(space)?, &assembled.used.iter().map(Id::to_string).collect::<Vec<_>>())?,
        warnings: [assembled.notices, warnings].concat(),
    })
}

pub fn stop(call: &Call, args: ById) -> Result<Empty> {
    let space = call.space()?;
    let conversation = space.load(&space.find(&args.id)?)?;
    let id = conversation.summary.id;
    *call.app.state::<Live>().stops.lock().entry(id).or_default() += 1;
    // A reply that another of this person's devices left unfinished has no one here to tell.
    let last = messages::reply_point(space, &conversation, None)?
        .map(|last| space.store().find_record(id, last))
        .transpose()?
        .flatten();
    if let Some(last) =
        last.filter(|it| it.link.author == space.me().id() && it.fields.text(field::STATUS) == STREAMING)
        && working::start_working(space, last.link.id)?.is_some()
    {
        writing::save(space, Unit::record(id, last.link.id), None, fields! {field::STATUS => "stopped"})?;
    }
    Ok(Empty {})
}
