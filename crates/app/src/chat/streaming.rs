//! Streaming one reply into its conversation. It is saved as it comes, so a crash keeps what had arrived.

use std::time::{Duration, Instant};

use coterie_assistant::{Error as ProviderError, Prompt, Reply, Turn, Usage};
use coterie_content::writing;
use coterie_error::Result;
use coterie_model::{Fields, Id, Unit, field, fields};
use coterie_store::Summary;

use super::approvals::Live;
use super::toolbox::Toolbox;
use crate::conversations::showing::{ERROR, NOTICES, TOOLS, ToolUse, USAGE};
use crate::models::choosing::Chosen;
use crate::runtime::call::Call;
use crate::runtime::events::Event;
use crate::runtime::space::Space;

/// Saves start close together and spread out, since each one is a revision.
const SAVE_EVERY: (Duration, Duration) = (Duration::from_millis(200), Duration::from_secs(3));
const MOST_TOOL_ROUNDS: usize = 12;

pub struct Replying<'a> {
    pub call: &'a Call<'a>,
    pub space: &'a Space,
    pub conversation: &'a Summary,
    pub message: Id,
    /// How many times the conversation had been told to stop when this began.
    pub stops: u64,
}

#[derive(Default)]
pub struct Replied {
    pub text: String,
    reasoning: String,
    pub usage: Usage,
    pub notices: Vec<String>,
    pub is_stopped: bool,
    tools: Vec<ToolUse>,
}

fn joined(earlier: &str, more: &str) -> String {
    [earlier, more].join(if earlier.is_empty() || more.is_empty() { "" } else { "\n\n" })
}

impl Replied {
    fn with(&self, more: &Reply) -> (String, String) {
        (joined(&self.text, &more.text), joined(&self.reasoning, &more.reasoning))
    }
}

fn words((text, reasoning): &(String, String)) -> Fields {
    fields! {field::BODY => text, field::REASONING => Some(reasoning).filter(|reasoning| !reasoning.is_empty())}
}

impl Replying<'_> {
    pub fn goes_on(&self) -> bool {
        let stops = self.call.app.state::<Live>().stops.lock().get(&self.conversation.id).copied().unwrap_or_default();
        stops == self.stops && !self.call.is_cancelled()
    }

    fn save(&self, changes: Fields) -> Result<()> {
        writing::save(self.space, Unit::record(self.conversation.id, self.message), None, changes).map(drop)
    }

    fn tell(&self, (text, reasoning): (String, String)) {
        let (workspace, conversation) = (self.space.entry.slug.clone(), self.conversation.id.to_string());
        self.call.app.events.emit(Event::Reply {
            workspace,
            conversation,
            message: self.message.to_string(),
            text,
            reasoning,
        });
    }

    fn round(
        &self,
        chosen: &Chosen,
        prompt: &Prompt,
        so_far: &mut Replied,
    ) -> Result<(Reply, coterie_assistant::Result<()>)> {
        let (mut told, mut saved, mut failed) = (0, (0, Instant::now(), SAVE_EVERY.0), Ok(()));
        let (reply, ended) = chosen.provider.stream(prompt, |reply| {
            let length = reply.text.len() + reply.reasoning.len();
            if std::mem::replace(&mut told, length) != length {
                self.tell(so_far.with(reply));
            }
            if saved.0 != length && saved.1.elapsed() >= saved.2 {
                failed = self.save(words(&so_far.with(reply)));
                saved = (length, Instant::now(), (saved.2 * 5 / 4).min(SAVE_EVERY.1));
            }
            failed.is_ok() && self.goes_on()
        });
        self.tell(so_far.with(&reply));
        (so_far.text, so_far.reasoning) = so_far.with(&reply);
        so_far.usage += reply.usage;
        failed.map(|()| (reply, ended))
    }

    /// A reply that the provider fails is kept and marked, and is an error. One that the person stops is not.
    pub fn run(&self, chosen: &Chosen, mut prompt: Prompt, toolbox: &Toolbox, notices: Vec<String>) -> Result<Replied> {
        let (mut done, mut rounds) = (Replied { notices, ..Replied::default() }, 0);
        let ended = loop {
            let (reply, ended) = self.round(chosen, &prompt, &mut done)?;
            rounds += 1;
            if ended.is_err() || reply.calls.is_empty() {
                done.notices.extend(reply.hit_limit.then(|| "The reply reached its longest allowed length.".into()));
                break ended;
            }
            if rounds == MOST_TOOL_ROUNDS {
                done.notices
                    .push(format!("The model was stopped after {MOST_TOOL_ROUNDS} rounds of tools. Tell it to go on."));
                break Ok(());
            }
            let mut results = Vec::new();
            for call in reply.calls.into_iter().take_while(|_| self.goes_on()) {
                let (used, result) = toolbox.run(self, &call);
                done.tools.push(used);
                results.push((call, result));
            }
            self.save(words(&done.with(&Reply::default())).into_iter().chain(fields! {TOOLS => done.tools}).collect())?;
            self.space.announce();
            if !self.goes_on() {
                break Err(ProviderError::Stopped);
            }
            prompt.turns.push(Turn::Tools { verbatim: reply.verbatim, results });
        };
        done.is_stopped = ended == Err(ProviderError::Stopped);
        let error = ended.err().filter(|_| !done.is_stopped);
        let mut last = words(&done.with(&Reply::default()));
        last.extend(fields! {
            field::STATUS => if done.is_stopped { Some("stopped") } else { error.as_ref().map(|_| "interrupted") },
            ERROR => error.as_ref().map(ToString::to_string),
            USAGE => Some(done.usage).filter(|usage| *usage != Usage::default()),
            NOTICES => Some(&done.notices).filter(|notices| !notices.is_empty()),
        });
        self.save(last)?;
        error.map_or(Ok(done), |error| Err(error.into()))
    }
}
