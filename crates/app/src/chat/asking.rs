//! Asking a model, and stopping it.

use coterie_assistant::{Prompt, Usage, chores};
use coterie_content::audience::quoted_too_widely;
use coterie_content::view::presenter::{Presenter, Reference};
use coterie_content::{attachments, folders, private_area, writing};
use coterie_model::{Fields, Id, Read, Unit, field, fields, kind};
use coterie_store::Item;

use super::after_a_reply;
use super::approvals::{Live, until_stopped};
use super::ask::Ask;
use super::chat_settings::{pin, warn_of_quoting};
use super::streaming::{Earlier, Replying};
use super::tool_choice::{self, ToolChoice};
use super::toolbox::Toolbox;
use crate::conversations::showing::{ERROR, SOURCES, STREAMING, USED};
use crate::conversations::{messages, references, revising};
use crate::memory::quoting::{RECALLED, Recalled};
use crate::models::choosing::Chosen;
use crate::models::pinning::{ANSWERED_BY, Stamp};
use crate::prompting::assembly::{Gathered, Situation};
use crate::prompting::attached;
use crate::prompting::notes::AFRESH;
use crate::runtime::events::Event;
use crate::runtime::prelude::*;
use crate::runtime::working;

const STARTS_PRIVATE: &str =
    "This chat is in your private area, because not everyone may read what is attached to it. Move it to share it.";

#[derive(Serialize, TS, JsonSchema)]
pub struct Answered {
    pub conversation: String,
    pub message: String,
    pub text: String,
    pub stopped: bool,
    /// The provider did not say that the reply is whole.
    pub unfinished: bool,
    pub usage: Usage,
    pub used: Vec<Reference>,
    pub warnings: Vec<String>,
}

/// A conversation in which a reply has just been begun.
struct Begun {
    conversation: Item,
    /// The message that the model reads up to.
    last: Option<Id>,
    /// The stand-in title, if this gave it one.
    untitled: Option<String>,
    /// What the reply already holds, if it is being continued.
    earlier: Earlier,
}

/// The question's first words or, where it has none, the name of its first file.
fn stand_in_title(question: &Fields) -> String {
    let file = attachments::attachments(question).next().map(attachments::name_of);
    chores::as_title(
        file.filter(|_| question.text(field::BODY).trim().is_empty()).unwrap_or(question.text(field::BODY)),
    )
}

/// Makes the conversation if need be, and saves its settings and the question.
fn put_question(space: &Space, args: &Ask, question: Option<Fields>, warnings: &mut Vec<String>) -> Result<Begun> {
    let present = args.conversation(space)?;
    let (mut changes, meant) = args.settings(space, present.as_ref())?;
    let last = present.as_ref().map(|it| args.last(space, it)).transpose()?.flatten();
    let record = present
        .as_ref()
        .zip(last)
        .map(|(it, last)| space.store().find_record(it.summary.id, last))
        .transpose()?
        .flatten();
    let is_answerable = args.resume.is_some() || record.is_some_and(|it| it.fields.text(field::ROLE) != "assistant");
    ErrorCode::Invalid.unless(question.is_some() || is_answerable, "The message is empty.")?;
    let is_untitled = present.as_ref().is_none_or(|it| it.summary.title.is_empty());
    let untitled = question.as_ref().filter(|_| is_untitled).map(stand_in_title);
    changes.extend(untitled.clone().map(|title| (field::TITLE.into(), title.into())));
    let id = match present {
        Some(it) => writing::save(space, Unit::item(it.summary.id), None, changes).map(|_| it.summary.id)?,
        None => {
            let named = folders::folder(space, args.folder.as_deref())?;
            let is_narrow = !quoted_too_widely(space, &meant, named.as_ref().and_then(|it| it.scope)).is_empty();
            let folder = is_narrow.then(|| private_area::folder_of_mine(space)).transpose()?.or(named);
            let tags = Some(input::tags(args.tags.as_deref().unwrap_or_default())?).filter(|tags| !tags.is_empty());
            warnings.extend(is_narrow.then(|| STARTS_PRIVATE.into()));
            changes.extend(fields! {field::KIND => kind::CONVERSATION, field::TAGS => tags});
            writing::create(space, folder.as_ref(), changes)?.0
        }
    };
    attached::note_attached(space, id, &meant)?;
    let last = question.map_or(Ok(last), |question| messages::append_message(space, id, last, question).map(Some))?;
    Ok(Begun { conversation: space.load(&space.find(&id.to_string())?)?, last, untitled, earlier: Earlier::default() })
}

fn begin_reply(space: &Space, args: &Ask, chosen: &Chosen, message: Id, begun: &mut Begun) -> Result<()> {
    let (conversation, id) = (&begun.conversation, begun.conversation.summary.id);
    if args.pin == Some(true) {
        pin(space, conversation, Some(chosen))?;
        let (policy, servers) = args.tools(space, Some(conversation))?;
        tool_choice::set(space, conversation, &ToolChoice { is_on: Some(policy.is_some()), servers })?;
    }
    let mut reply =
        fields! {field::MODEL => chosen.model, ANSWERED_BY => Stamp::of(space, chosen), field::STATUS => STREAMING};
    if args.resume.is_none() {
        reply.extend(fields! {field::ROLE => "assistant"});
        return messages::append_message_as(space, message, id, begun.last, reply).map(drop);
    }
    begun.earlier = space.store().find_record(id, message)?.map(|it| Earlier::of(&it.fields)).unwrap_or_default();
    writing::save(space, Unit::record(id, message), None, reply)?;
    writing::touch(space, id)
}

/// What a reply keeps of what went into it.
fn provenance(gathered: &Gathered) -> Fields {
    let notes = &gathered.notes;
    let own: Vec<_> = notes.own.iter().map(Recalled::kept).collect();
    let best = notes.bearing.iter().map(Recalled::kept).map(|it| (it.item, it.passages[0], it.bytes));
    let mut all = fields! {USED => gathered.used(), RECALLED => own, SOURCES => best.collect::<Vec<_>>(), AFRESH => notes.is_afresh};
    all.retain(|_, value| *value != false && *value != serde_json::json!([]));
    all
}

/// The question and an empty reply are saved before anything is sent, so neither is lost whatever the provider does.
pub fn send(call: &Call, args: Ask) -> Result<Answered> {
    let (space, mut warnings) = (call.space()?, Vec::new());
    let present = args.conversation(space)?;
    let (chosen, mut question) = (args.model(space, present.as_ref(), &mut warnings)?, args.question(call)?);
    // The question was meant for a local model, whatever becomes of its reply.
    question
        .iter_mut()
        .filter(|_| chosen.is_local(space))
        .for_each(|it| it.extend(fields! {ANSWERED_BY => Stamp::of(space, &chosen)}));
    let resumed =
        args.resume.as_ref().zip(present).map(|(id, it)| revising::own_reply(space, &it.summary, id)).transpose()?;
    let message = resumed.map_or_else(Id::random, |it| it.link.id);
    let _working = working::start_working(space, message)?
        .ok_or_else(|| ErrorCode::Conflict.because("That reply is being continued already."))?;
    let Begun { conversation, last, untitled, earlier } = space.transaction(|| {
        let mut begun = put_question(space, &args, question, &mut warnings)?;
        begin_reply(space, &args, &chosen, message, &mut begun).map(|()| begun)
    })?;
    let (summary, id, resumes) = (&conversation.summary, conversation.summary.id, args.resume.is_some());
    let goes_on = until_stopped(call, id);
    space.announce();
    if let Some(ticket) = args.ticket.clone() {
        call.app.events.emit(Event::Asked { ticket, conversation: id.to_string() });
    }
    let mut asker = chosen.asker(space, &goes_on);
    let mut prepare = || {
        warnings.extend(warn_of_quoting(space, summary)?);
        let situation =
            Situation { last, ..args.situation(space, Some(&conversation), &conversation.fields, &chosen)? };
        let (window, mut gathered) = (asker.window(&chosen.sampling), situation.gather(space)?);
        let prompt = situation.prompt(space, &mut gathered, window)?;
        let toolbox = Toolbox::open(call, &args, &situation, window, &goes_on, &mut gathered)?;
        if !resumes {
            writing::save(space, Unit::record(id, message), None, provenance(&gathered))?;
        }
        Result::<_>::Ok((Prompt { tools: toolbox.offered(), sampling: chosen.sampling, ..prompt }, toolbox, gathered))
    };
    let (prompt, toolbox, gathered) = prepare().or_else(|error| {
        let failure = fields! {field::STATUS => "interrupted", ERROR => error.message};
        writing::save(space, Unit::record(id, message), None, failure).and(Err(error))
    })?;
    let (replying, used) =
        (Replying::new(space, Unit::record(id, message), &goes_on, &toolbox, earlier), gathered.used());
    let replied = replying.run(&chosen, &mut asker, prompt, last.filter(|_| !resumes), gathered.notices)?;
    if !replied.is_stopped {
        let entry = space.entry.clone();
        call.app.start_chore("following a reply", move |app| {
            after_a_reply::follow_reply(&Space::open(app, entry)?, id, message, &chosen, untitled)
        });
    }

    Ok(Answered {
        conversation: id.to_string(),
        message: message.to_string(),
        text: replied.text,
        stopped: replied.is_stopped,
        unfinished: replied.is_unfinished,
        usage: replied.usage,
        used: references::to(&Presenter::new(space)?, &used)?,
        warnings: [warnings, replied.notices].concat(),
    })
}

pub fn stop(call: &Call, args: ById) -> Result<Empty> {
    let space = call.space()?;
    let conversation = space.load(&space.find(&args.id)?)?;
    let id = conversation.summary.id;
    call.app.state::<Live>().stop(id);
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
