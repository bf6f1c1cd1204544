//! Streaming one reply into its conversation. It is saved as it comes, so a crash keeps what had arrived.

use std::time::{Duration, Instant};

use coterie_assistant::{Answer, Asker, Attendant, Error as ProviderError, Image, Prompt, Reply, ToolCall, Usage};
use coterie_content::attachments::{self, IMAGE_TYPES, MEDIA_TYPE, NAME};
use coterie_content::view::presenter::parsed;
use coterie_content::writing;
use coterie_error::Result;
use coterie_model::{Fields, Id, Read, Unit, field, fields};

use super::toolbox::Toolbox;
use crate::conversations::showing::{ERROR, NOTICES, REMEDY, TOOLS, ToolUse, UNFINISHED, USAGE};
use crate::models::choosing::Chosen;
use crate::models::consulting::error_of;
use crate::prompting::history::DECLINED;
use crate::runtime::events::Event;
use crate::runtime::space::Space;

/// Saves start close together and spread out, since each one is a revision.
const SAVE_EVERY: (Duration, Duration) = (Duration::from_millis(200), Duration::from_secs(3));

/// What a reply holds from before it was continued.
#[derive(Default)]
pub struct Earlier {
    text: String,
    reasoning: String,
    usage: Usage,
    tools: Vec<ToolUse>,
    files: Vec<Fields>,
    ending: Fields,
}

impl Earlier {
    pub fn of(reply: &Fields) -> Self {
        Self {
            text: reply.text(field::BODY).into(),
            reasoning: reply.text(field::REASONING).into(),
            usage: parsed(reply, USAGE).unwrap_or_default(),
            tools: parsed(reply, TOOLS).unwrap_or_default(),
            files: attachments::attachments(reply).cloned().collect(),
            ending: [field::STATUS, ERROR, REMEDY, UNFINISHED]
                .into_iter()
                .flat_map(|name| fields! {name => reply.get(name)})
                .collect(),
        }
    }
}

/// A reply is cut before a space far more often than inside a word, and a model does not begin with one.
fn continued(earlier: &str, more: &str) -> String {
    let is_spaced = |c: char| c.is_alphanumeric() && c.len_utf8() < 3;
    let has_gap = earlier.ends_with(|c| is_spaced(c) || ".,;:!?".contains(c)) && more.starts_with(is_spaced);
    let word = earlier.rsplit(char::is_whitespace).next().unwrap_or_default();
    let is_in_number =
        word.trim_end_matches(['.', ',', ':']).ends_with(char::is_numeric) && more.starts_with(char::is_numeric);
    let is_in_code = word.contains(['/', '_', '@']) || earlier.matches('`').count() % 2 == 1;
    [earlier, more].join(if has_gap && !is_in_number && !is_in_code { " " } else { "" })
}

pub struct Replying<'a> {
    space: &'a Space,
    reply: Unit,
    goes_on: &'a dyn Fn() -> bool,
    toolbox: &'a Toolbox<'a>,
    earlier: Earlier,
    /// The length that watchers were last told of.
    told: usize,
    /// The length that was last saved, when, and how long until the next.
    saved: (usize, Instant, Duration),
    fault: Option<coterie_error::Error>,
}

pub struct Replied {
    pub text: String,
    pub usage: Usage,
    pub notices: Vec<String>,
    pub is_stopped: bool,
    pub is_unfinished: bool,
}

impl Attendant for Replying<'_> {
    fn goes_on(&mut self, so_far: &Answer, coming: &Reply) -> bool {
        let length = [&so_far.text, &so_far.reasoning, &coming.text, &coming.reasoning].map(String::len).iter().sum();
        if std::mem::replace(&mut self.told, length) != length {
            self.tell(self.words(so_far, coming));
        }
        if self.saved.0 != length && self.saved.1.elapsed() >= self.saved.2 {
            self.save(self.words(so_far, coming));
            self.saved = (length, Instant::now(), (self.saved.2 * 5 / 4).min(SAVE_EVERY.1));
        }
        self.fault.is_none() && (self.goes_on)()
    }

    fn run(&mut self, call: &ToolCall, so_far: &Answer) -> (String, Vec<Image>) {
        let (used, result) = self.toolbox.run(call, so_far, self.reply.item, self.goes_on);
        self.earlier.tools.push(used);
        self.save(
            self.words(so_far, &Reply::default()).into_iter().chain(fields! {TOOLS => self.earlier.tools}).collect(),
        );
        self.space.announce();
        result
    }
}

impl<'a> Replying<'a> {
    pub fn new(
        space: &'a Space,
        reply: Unit,
        goes_on: &'a dyn Fn() -> bool,
        toolbox: &'a Toolbox<'a>,
        earlier: Earlier,
    ) -> Self {
        Self { space, reply, goes_on, toolbox, earlier, told: 0, saved: (0, Instant::now(), SAVE_EVERY.0), fault: None }
    }

    fn words(&self, so_far: &Answer, coming: &Reply) -> Fields {
        let (text, reasoning) = so_far.with(coming);
        let reasoning = Some(continued(&self.earlier.reasoning, &reasoning)).filter(|reasoning| !reasoning.is_empty());
        fields! {field::BODY => continued(&self.earlier.text, &text), field::REASONING => reasoning}
    }

    fn save(&mut self, changes: Fields) {
        self.fault = self.fault.take().or_else(|| writing::save(self.space, self.reply, None, changes).err());
    }

    fn tell(&self, words: Fields) {
        self.space.app.events.emit(Event::Reply {
            workspace: self.space.entry.slug.clone(),
            conversation: self.reply.item.to_string(),
            message: self.reply.id().to_string(),
            text: words.text(field::BODY).into(),
            reasoning: words.text(field::REASONING).into(),
        });
    }

    fn seal(&self, image: &Image) -> Result<Option<Fields>> {
        let Some(bytes) = image.bytes().filter(|_| IMAGE_TYPES.contains(&&*image.media_type)) else { return Ok(None) };
        attachments::require_room_for(self.space, bytes.len() as u64)?;
        let name = format!("Image {}.{}", self.earlier.files.len() + 1, image.media_type.trim_start_matches("image/"));
        let mut file = fields! {NAME => name, MEDIA_TYPE => image.media_type};
        attachments::seal_into(self.space, &mut file, &mut &bytes[..]).map(|()| Some(file))
    }

    /// A reply that the provider fails is kept and marked, and is an error. One that the person stops is not.
    pub fn run(
        mut self,
        chosen: &Chosen,
        asker: &mut Asker,
        prompt: Prompt,
        question: Option<Id>,
        mut notices: Vec<String>,
    ) -> Result<Replied> {
        let (answer, ended) = asker.answer(prompt, &mut self);
        chosen.remember(self.space, asker);
        let mut last = self.words(&answer, &Reply::default());
        self.tell(last.clone());
        notices.extend(answer.notices);
        for image in &answer.images {
            match self.seal(image) {
                Ok(Some(file)) => self.earlier.files.push(file),
                Ok(None) => notices
                    .push(format!("The model also sent a file of type {}, which was not kept.", image.media_type)),
                Err(error) => notices.push(format!("An image that the model sent could not be kept. {error}")),
            }
        }
        let (is_stopped, is_declined) =
            (ended == Err(ProviderError::Stopped), matches!(ended, Err(ProviderError::Declined(_))));
        let error = ended.err().filter(|_| !is_stopped).map(|error| error_of(&chosen.name, error));
        let (is_unfinished, text) = (answer.conclusion.is_none(), last.text(field::BODY).to_owned());
        self.earlier.usage += answer.usage;
        last.extend(fields! {
            field::STATUS => if is_stopped { Some("stopped") } else { error.as_ref().map(|_| "interrupted") },
            field::ATTACHMENTS => Some(&self.earlier.files).filter(|files| !files.is_empty()),
            ERROR => error.as_ref().map(|error| &error.message),
            REMEDY => error.as_ref().and_then(|error| error.remedy.as_ref()),
            UNFINISHED => is_unfinished.then_some(true),

            USAGE => Some(self.earlier.usage).filter(|usage| *usage != Usage::default()),
            NOTICES => Some(&notices).filter(|notices| !notices.is_empty()),
        });
        // An attempt to continue that brought nothing leaves the reply as it was.
        if answer.text.is_empty() && !self.earlier.text.is_empty() {
            last.extend(std::mem::take(&mut self.earlier.ending));
        }
        self.save(last);
        if let Some(question) = question.filter(|_| is_declined || !answer.text.is_empty()) {
            let (unit, flag) =
                (Unit::record(self.reply.item, question), fields! {DECLINED => is_declined.then_some(true)});
            if self.space.store().state(unit)?.is_some_and(|(_, fields)| fields.flag(DECLINED) != is_declined) {
                writing::save(self.space, unit, None, flag)?;
            }
        }
        self.fault.or(error).map_or(Ok(Replied { text, usage: answer.usage, notices, is_stopped, is_unfinished }), Err)
    }
}
