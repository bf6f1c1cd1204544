//! The whole prompt for one reply in a conversation.

use coterie_assistant::{Prompt, Turn};
use coterie_content::view::{View, people, threads};
use coterie_error::Result;
use coterie_model::{Fields, Id, Read, field};
use coterie_store::{Link, Summary};

use super::attached::{self, Attached};
use super::history::{self, DECLINED};
use super::notes::Notes;
use crate::account::preferences;
use crate::memory::limits::{self, Reach};
use crate::memory::quoting::Recalled;
use crate::models::choosing::Chosen;
use crate::runtime::space::Space;

/// On a question: the items that the person took out of what it recalled. That holds when it is answered again.
pub const LEFT_OUT: &str = "_left_out";
const CONTINUE: &str =
    "Your last reply was cut off. Go on from exactly where it stopped, with no preamble and repeating nothing.";
/// Providers want a question first, and a conversation may begin with a greeting, or have had its question deleted.
const BEGINNING: &str = "[The conversation begins.]";

/// A conversation, which may not be saved yet, at the point where a reply is wanted.
pub struct Situation<'a> {
    pub conversation: Option<&'a Summary>,
    /// The one that it is in, or would be made in.
    pub scope: coterie_access::ScopeId,
    pub fields: &'a Fields,
    pub last: Option<Id>,
    /// A message that follows `last` and is not saved.
    pub draft: Option<&'a Fields>,
    /// `last` is a reply, which is to be continued.
    pub resumes: bool,
    /// The contexts and prompts that this person has attached on purpose.
    pub on_purpose: Vec<String>,
    pub chosen: &'a Chosen,
    /// The items that are not to be recalled this time.
    pub leave_out: Vec<Id>,
    /// Nothing is recalled to a hosted provider that the person has not yet agreed to.
    pub only_agreed: bool,
}

/// All that goes with a conversation's messages.
pub struct Gathered {
    path: Vec<Link>,
    pub attached: Attached,
    pub notes: Notes,
    pub notices: Vec<String>,
}

impl Attached {
    /// It has no turns yet.
    pub fn prompt(&self, view: &View) -> Prompt {
        Prompt { system: self.prompts.join("\n\n"), contexts: self.contexts.clone(), ..Prompt::default() }
            .dated(view.now())
    }

    /// They go with the newest question, which is the one turn that is always sent.
    pub fn add_images(&self, prompt: &mut Prompt) {
        let newest =
            prompt.turns.iter_mut().rev().find_map(|turn| if let Turn::User(it) = turn { Some(it) } else { None });
        newest.into_iter().for_each(|question| question.images.extend(self.images.clone()));
    }

    /// It takes in the collections, and nothing else until it is given a scope.
    pub fn reach<'a>(&self, view: &'a View, chosen: &Chosen) -> Result<Reach<'a>> {
        let mut reach = Reach::new(view, None, !chosen.is_local(view))?;
        (reach.collected, reach.present) = (self.collected.clone(), self.used.iter().copied().collect());
        Ok(reach)
    }
}

impl Situation<'_> {
    pub fn gather(&self, space: &Space) -> Result<Gathered> {
        let (settings, scope) = (preferences::in_force(space)?, self.scope);
        let tree = self.conversation.map(|conversation| threads::tree(space, conversation)).transpose()?;
        let path = tree
            .iter()
            .zip(self.last)
            .flat_map(|(tree, last)| tree.thread.path_to(last).into_iter().map(|id| tree.links[&id]));
        let (path, attached): (Vec<Link>, _) =
            (path.collect(), attached::read(space, self.fields, scope, &self.on_purpose)?);
        let (mut reach, mut notices) = (attached.reach(space, self.chosen)?, attached.notices.clone());
        let is_agreed = limits::is_agreed(space, &settings, self.chosen).unwrap_or(!self.only_agreed);
        reach.remembering = (is_agreed && settings.get("recall").is_none_or(|on| on != false)).then_some(scope);
        reach.present.extend(self.conversation.map(|it| it.id));
        let asked = path.iter().rev().nth(usize::from(self.resumes)).filter(|_| self.draft.is_none());
        let saved = asked.map(|link| space.store().record(*link)).transpose()?;
        let question = self
            .draft
            .or(saved.as_ref().map(|it| &it.fields))
            .filter(|_| !self.resumes)
            .map_or("", |it| it.text(field::BODY));
        let kept_out = saved.iter().flat_map(|it| it.fields.texts(LEFT_OUT)).filter_map(|id| id.parse().ok());
        let leave_out: Vec<Id> = kept_out.chain(self.leave_out.iter().copied()).collect();
        let notes = Notes::for_question(space, &path, question, &reach, &leave_out, &mut notices)?;
        Ok(Gathered { path, attached, notes, notices })
    }

    /// Adds to what was gathered a notice for whatever it leaves out.
    pub fn prompt(&self, view: &View, gathered: &mut Gathered, window: u32) -> Result<Prompt> {
        let (Gathered { path, attached, notes, notices }, people) = (gathered, people::of(view)?);
        let go_on = coterie_model::fields! {field::BODY => CONTINUE};
        let draft = if self.resumes { Some(&go_on) } else { self.draft };
        let (count, is_group) =
            (path.len() + usize::from(draft.is_some()), path.iter().any(|link| !view.is_me(&link.author)));
        let message = |at: usize| match path.get(at) {
            Some(link) => view.store().message_as_read(*link),
            None => Ok(draft.cloned().unwrap_or_default()),
        };
        let (mut prompt, mut ahead) = (attached.prompt(view), None::<Fields>);
        let turn = |at: usize| {
            let (own, is_newest) = (ahead.take().map_or_else(|| message(at), Ok)?, at + 1 == count);
            ahead = at.checked_sub(1).map(message).transpose()?;
            // A declined question goes again only when it is the one that is asked, and takes its broken reply with it.
            let is_broken = !own.text(field::STATUS).is_empty() && ahead.as_ref().is_some_and(|it| it.flag(DECLINED));
            if (own.flag(DECLINED) || is_broken) && at + if self.resumes { 3 } else { 1 } < count {
                notices.push("A message that a provider declined was left out.".into());
                return Ok(Turn::Assistant(String::new()));
            }
            let (speaker, mut told) = (path.get(at).map_or(view.me().id(), |link| link.author), Vec::new());
            let mut turn =
                history::turn(view, ahead.as_ref(), &own, is_group.then(|| people.name(&speaker)), &mut told)?;
            notices.extend(told.into_iter().filter(|_| is_newest));
            if let Turn::User(question) = &mut turn {
                let own = if is_newest { Some(&notes.own) } else { notes.earlier.get(&at) };
                question.notes = own.into_iter().flatten().map(Recalled::note).collect();
            }
            Result::<_>::Ok(turn)
        };
        prompt.take_history(window, (0..count).rev().map(turn))?;
        if matches!(
            prompt.turns.iter().find(|it| !matches!(it, Turn::Assistant(text) if text.trim().is_empty())),
            Some(Turn::Assistant(_))
        ) {
            prompt.turns.insert(0, Turn::user(BEGINNING));
        }
        attached.add_images(&mut prompt);
        notices.dedup();
        Ok(prompt)
    }
}

impl Gathered {
    /// The items that are attached, and those that bear on the question.
    pub fn used(&self) -> Vec<String> {
        self.attached.used.iter().chain(self.notes.bearing.iter().map(|it| &it.item.id)).map(Id::to_string).collect()
    }
}
