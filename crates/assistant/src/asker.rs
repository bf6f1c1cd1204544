//! Getting one reply from one model: asking, changing what it refuses, and waiting out what passes.

use std::cell::RefCell;
use std::time::Duration;

use crate::abilities::{Learnt, MOST_DENSITY, Server};
use crate::http::{Failure, Link};
use crate::protocols::{Decoder, Dialect};
use crate::refusals::{Lesson, Refusal};
use crate::watch::{runtime, watched};
use crate::{Abilities, Error, Prompt, Provider, Reply, Request, Result};

const MOST_LESSONS: usize = 12;
const LONGEST_PROBE: Duration = Duration::from_secs(5);
/// In a shorter prompt the template's own tokens would count for too much.
const LEAST_COUNTED: usize = 300;

#[derive(Clone)]
pub struct Asker {
    pub provider: Provider,
    pub model: String,
    /// It grows with each reply, and is worth keeping for the next.
    pub abilities: Abilities,
}

/// The changes that have been tried for one reply.
#[derive(Default)]
struct Trials {
    tried: Vec<Lesson>,
    /// The words of the last refusal, and what was known before it.
    last: Option<(String, Learnt)>,
}

impl Asker {
    /// Asks the server about the model, unless that was done lately. A local one is always asked, since it may have been
    /// started again with other settings. Nothing of a prompt is sent, and a server that does not say is no fault.
    pub fn inquire(&mut self, now: i64, go_on: impl FnMut() -> bool) {
        let inquiry = async {
            let link = Link::to(&self.provider, LONGEST_PROBE)?;
            Ok(link.report_on(&self.model).await?)
        };
        let is_due = self.provider.is_local() || self.abilities.is_stale(now);
        let found = is_due.then(|| watched(&runtime().ok()?, go_on, inquiry).ok()).flatten();
        self.abilities.loaded = found.as_ref().and_then(|(_, loaded)| *loaded);
        self.abilities.renew(found.map(|(reported, _)| reported), now);
    }

    /// A server of one's own can read a long prompt for many minutes before it says anything.
    fn longest_silence(&self) -> Duration {
        let is_own =
            self.provider.is_local() || [Server::Ollama, Server::LlamaCpp].contains(&self.abilities.reported.server);
        Duration::from_mins(if is_own { 120 } else { 10 })
    }

    async fn exchange(&self, link: &Link<'_>, request: &Request, decoder: &RefCell<Decoder>) -> Result<(), Failure> {
        *decoder.borrow_mut() = Decoder::new(request.dialect);
        let mut response =
            link.send(self.provider.chat_address(request.dialect, &self.model)?, Some(&request.body)).await?;
        while !decoder.borrow().is_closed {
            let Ok(Some(chunk)) = response.chunk().await else { break };
            decoder.borrow_mut().feed(&chunk)?;
        }
        Ok(decoder.borrow_mut().finish()?)
    }

    /// False if nothing is left to try.
    fn learn(&mut self, prompt: &Prompt, request: &Request, failure: &Failure, trials: &mut Trials) -> bool {
        let window = self.known_window(&prompt.sampling);
        // The same words again mean that the last change was not the one.
        let undone =
            trials.last.take_if(|(words, _)| *words == failure.words && !matches!(failure.error, Error::TooLong(_)));
        let mut earlier = None;
        if let Some((_, before)) = undone {
            self.abilities.learnt = before;
            earlier = self.request(prompt).ok();
        }
        let lessons = Refusal { failure, request: earlier.as_ref().unwrap_or(request), window }.lessons();
        let next = lessons.into_iter().find(|lesson| !trials.tried.contains(lesson));
        let Some(lesson) = next.filter(|_| trials.tried.len() < MOST_LESSONS) else { return false };
        // Several ways of asking for thinking can be refused in the same words, and each is rightly left behind.
        let is_a_step =
            matches!(&lesson, Lesson::LeaveOut(parts, _) if request.thinking.iter().any(|form| parts.contains(form)));
        trials.last = (!is_a_step).then(|| (failure.words.clone(), self.abilities.learnt.clone()));
        self.abilities.learnt.take(&lesson);
        trials.tried.push(lesson);
        true
    }

    /// Nothing is sent again once there is output, since that would be paid for twice.
    async fn persist(&mut self, prompt: &Prompt, decoder: &RefCell<Decoder>, notices: &mut Vec<String>) -> Result<()> {
        let (provider, mut trials, mut waits) = (self.provider.clone(), Trials::default(), 0);
        let link = Link::to(&provider, self.longest_silence())?;
        loop {
            let request = self.request(prompt)?;
            notices.clone_from(&request.notices);
            let Err(failure) = self.exchange(&link, &request, decoder).await else {
                decoder.borrow_mut().reply.saw_less = request.is_shortened;
                self.count(&request, decoder.borrow().reply.usage.input, notices);
                return Ok(());
            };
            if decoder.borrow().reply.has_begun()
                || !(self.learn(prompt, &request, &failure, &mut trials) || failure.wait_out(&mut waits).await)
            {
                return Err(failure.into());
            }
        }
    }

    fn count(&mut self, request: &Request, counted: u64, notices: &mut Vec<String>) {
        if request.dialect == Dialect::Ollama && counted >= request.window.into() {
            notices.push("The prompt filled this model's window, and Ollama may have cut its start.".into());
        }
        if request.plain_tokens >= LEAST_COUNTED && counted > 0 && request.images().is_empty() {
            self.abilities.learnt.density =
                Some((counted as f64 / request.plain_tokens as f64).clamp(1.0, MOST_DENSITY));
        }
    }

    /// Streams a reply, and gives as much as came whether or not it ended well. `watch` sees it many times a second,
    /// and stops it by returning false.
    pub fn stream(&mut self, prompt: &Prompt, mut watch: impl FnMut(&Reply) -> bool) -> (Reply, Result<()>) {
        let (decoder, known) = (RefCell::new(Decoder::new(self.provider.api)), self.abilities.learnt.clone());
        let mut notices = Vec::new();
        let asking = self.persist(prompt, &decoder, &mut notices);
        let ended = match runtime() {
            Ok(runtime) => watched(&runtime, || watch(&decoder.borrow().reply), asking),
            Err(error) => (drop(asking), Err(error)).1,
        };
        let mut reply = decoder.into_inner().reply;
        reply.flush();
        // A change is believed only if a reply followed it.
        if ended.is_ok() || reply.has_begun() {
            reply.notices = notices;
        } else {
            self.abilities.learnt = known;
        }
        (reply, ended.map_err(|error| error.without(&self.provider.secrets())))
    }
}
