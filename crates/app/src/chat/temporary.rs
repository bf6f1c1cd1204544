//! A chat that is never stored, synced or remembered. Its client holds the history, and sends it with each message.

use coterie_assistant::{
    Answer, Attendant, Document, Error as ProviderError, Image, Prompt, Question, Reply, Sampling, ToolCall, Turn,
    Usage,
};
use coterie_model::{Id, field, fields};

use super::approvals::{Live, until_stopped};
use crate::models::choosing;
use crate::models::consulting::{Unattended, error_of};
use crate::prompting::{attached, history};
use crate::resources::files::{Glance, Upload};
use crate::runtime::events::Event;
use crate::runtime::prelude::*;

#[derive(Clone, Copy, PartialEq, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Speaker {
    User,
    Assistant,
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct TemporaryMessage {
    pub role: Speaker,
    pub text: String,
    pub attachments: Option<Vec<Upload>>,
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct TemporaryAsk {
    /// The client's own name for the chat, which `reply` events carry.
    pub id: String,
    pub messages: Vec<TemporaryMessage>,
    pub provider: Option<String>,
    pub model: Option<String>,
    pub sampling: Option<Sampling>,
    pub contexts: Option<Vec<String>>,
    pub prompts: Option<Vec<String>>,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct TemporaryAnswer {
    pub text: String,
    pub reasoning: String,
    pub stopped: bool,
    pub unfinished: bool,
    pub usage: Usage,
    pub warnings: Vec<String>,
    /// Why it broke off after some text.
    pub error: Option<String>,
}

struct Telling<'a> {
    space: &'a Space,
    id: &'a str,
    goes_on: &'a dyn Fn() -> bool,
    told: (String, String),
}

impl Attendant for Telling<'_> {
    fn goes_on(&mut self, so_far: &Answer, coming: &Reply) -> bool {
        let (text, reasoning) = so_far.with(coming);
        if (&text, &reasoning) != (&self.told.0, &self.told.1) {
            self.told = (text.clone(), reasoning.clone());
            let (workspace, conversation) = (self.space.entry.slug.clone(), self.id.into());
            self.space.app.events.emit(Event::Reply {
                workspace,
                conversation,
                message: self.id.into(),
                text,
                reasoning,
            });
        }
        (self.goes_on)()
    }

    fn run(&mut self, call: &ToolCall, so_far: &Answer) -> (String, Vec<Image>) {
        Unattended.run(call, so_far)
    }
}

/// A file from an earlier message may have gone from the disk since, which must not end the chat.
fn turn(call: &Call, message: &TemporaryMessage, is_newest: bool, warnings: &mut Vec<String>) -> Result<Turn> {
    if message.role == Speaker::Assistant {
        return Ok(Turn::Assistant(message.text.clone()));
    }
    let (mut question, mut told) = (Question { text: message.text.clone(), ..Question::default() }, Vec::new());
    for upload in message.attachments.iter().flatten() {
        match upload.glance(call) {
            Ok((name, Glance::Text(reading))) => {
                told.extend(reading.problem.map(|problem| format!("Not all of \"{name}\" was sent. {problem}")));
                question.attachments.push(Document::new("attachment", &name, reading.text));
            }
            Ok((name, Glance::Image { media_type, bytes })) => {
                history::add_image(&mut question, &name, &media_type, &bytes, &mut told)
            }
            Err(error) if is_newest => return Err(error),
            Err(error) => warnings.push(format!("An earlier attachment was left out. {error}")),
        }
    }
    warnings.extend(told.into_iter().filter(|_| is_newest));
    Ok(Turn::User(question))
}

pub fn send(call: &Call, args: TemporaryAsk) -> Result<TemporaryAnswer> {
    let (space, goes_on) = (call.space()?, until_stopped(call, Id::named(&args.id)));
    let says = |it: &TemporaryMessage| !it.text.trim().is_empty() || it.attachments.iter().flatten().next().is_some();
    ErrorCode::Invalid
        .unless(args.messages.last().is_some_and(|it| it.role == Speaker::User && says(it)), "The message is empty.")?;
    let chosen = choosing::choose(space, args.provider.as_deref(), args.model.as_deref())?;
    let sampling = args.sampling.unwrap_or_default().or(chosen.sampling).checked()?;
    let [contexts, prompts] =
        [&args.contexts, &args.prompts].map(|ids| attached::attachable(space, ids.as_deref().unwrap_or_default()));
    let (contexts, prompts) = (contexts?, prompts?);
    let attached = attached::read(
        space,
        &fields! {field::CONTEXTS => contexts, field::PROMPTS => prompts},
        None,
        &[contexts, prompts].concat(),
    )?;
    let (mut prompt, mut warnings) = (Prompt { sampling, ..attached.prompt(space) }, attached.notices.clone());
    warnings.extend(
        (!attached.collected.is_empty())
            .then(|| "A folder was left out, because a temporary chat recalls nothing.".into()),
    );
    let mut asker = chosen.asker(space, &goes_on);
    let newest_first = args.messages.iter().rev().enumerate().map(|(age, it)| turn(call, it, age == 0, &mut warnings));
    prompt.take_history(asker.window(&sampling), newest_first)?;
    attached.add_images(&mut prompt);

    let mut telling = Telling { space, id: &args.id, goes_on: &goes_on, told: Default::default() };
    let (answer, ended) = asker.answer(prompt, &mut telling);
    telling.goes_on(&answer, &Reply::default());
    let stopped = ended == Err(ProviderError::Stopped);
    let error = match ended.err().filter(|_| !stopped).map(|error| error_of(&chosen.name, error)) {
        Some(error) if answer.text.is_empty() => return Err(error),
        error => error.map(|error| error.message),
    };
    warnings.extend(answer.notices);
    warnings.extend(
        (!answer.images.is_empty()).then(|| "The model sent an image, which a temporary chat does not show.".into()),
    );
    let (unfinished, usage) = (answer.conclusion.is_none(), answer.usage);
    Ok(TemporaryAnswer { text: answer.text, reasoning: answer.reasoning, stopped, unfinished, usage, warnings, error })
}

pub fn stop(call: &Call, args: ById) -> Result<Empty> {
    call.app.state::<Live>().stop(Id::named(&args.id));
    Ok(Empty {})
}
