//! The whole prompt for one reply in a conversation.

use coterie_assistant::{Document, Prompt, Turn};
use coterie_content::view::{View, people, threads};
use coterie_error::Result;
use coterie_model::{Fields, Id, Read, field};
use coterie_store::Summary;

use super::attached::{self, Attached};
use super::history::{self, DECLINED};
use crate::account::preferences;
use crate::memory::recall::{self, Reach, Recalled};

/// On a reply: the items that were recalled for its question. Their text is read again each time, so that what has
/// since been restricted, changed or deleted is not sent.
pub const RECALLED: &str = "_recalled";
const CONTINUE: &str =
    "Your last reply was cut off. Go on from exactly where it stopped, with no preamble and repeating nothing.";

/// A conversation, which may not be saved yet, at the point where a reply is wanted.
pub struct Situation<'a> {
    pub conversation: Option<&'a Summary>,
    pub fields: &'a Fields,
    pub last: Option<Id>,
    /// A message that follows `last` and is not saved.
    pub draft: Option<&'a Fields>,
    /// `last` is a reply, which is to be continued.
    pub resumes: bool,
    /// The contexts and prompts that this person has attached on purpose.
    pub on_purpose: Vec<String>,
}

pub struct Assembled {
    pub prompt: Prompt,
    /// The items that went into it.
    pub used: Vec<Id>,
    pub recalled: Vec<Id>,
    pub notices: Vec<String>,
}

impl Attached {
    /// It has no turns yet.
    pub fn prompt(&self, view: &View) -> Prompt {
        Prompt { system: self.prompts.join("\n\n"), contexts: self.contexts.clone(), ..Prompt::default() }
            .dated(view.now())
    }

    /// Those that are not here whole already.
    pub fn notes(&self, recalled: &mut Vec<Recalled>) -> Vec<Document> {
        recalled.retain(|it| !self.used.contains(&it.item.id));
        recalled.iter().map(|it| Document::new(&it.item.kind, &it.item.title, &it.text)).collect()
    }
}

pub fn assemble(view: &View, situation: &Situation, window: u32) -> Result<Assembled> {
    let (people, scope) = (people::of(view)?, situation.conversation.and_then(|it| it.scope));
    let tree = situation.conversation.map(|conversation| threads::tree(view, conversation)).transpose()?;
    let path: Vec<_> = tree
        .iter()
        .zip(situation.last)
        .flat_map(|(tree, last)| tree.thread.path_to(last).into_iter().map(|id| tree.links[&id]))
        .collect();
    let attached = attached::read(view, situation.fields, scope, &situation.on_purpose)?;
    let remembers = preferences::in_force(view)?.get("recall").is_none_or(|on| on != false);
    let reach = Reach { remembering: remembers.then_some(scope), collected: &attached.collected };

    let go_on = coterie_model::fields! {field::BODY => CONTINUE};
    let draft = if situation.resumes { Some(&go_on) } else { situation.draft };
    let (count, is_group) =
        (path.len() + usize::from(draft.is_some()), path.iter().any(|link| link.author != view.me().id()));
    let message = |at: usize| match path.get(at) {
        Some(link) => view.store().record(*link).map(|it| it.fields),
        None => Ok(draft.cloned().unwrap_or_default()),
    };
    let (mut prompt, mut notices, mut recalled) = (attached.prompt(view), attached.notices.clone(), Vec::new());
    let (mut after, mut ahead): (Option<Fields>, Option<Fields>) = (None, None);
    let turn = |at: usize| {
        let (own, is_newest) = (ahead.take().map_or_else(|| message(at), Ok)?, at + 1 == count);
        ahead = at.checked_sub(1).map(message).transpose()?;
        let (speaker, mut told) = (path.get(at).map_or(view.me().id(), |link| link.author), Vec::new());
        let mut turn = history::turn(view, ahead.as_ref(), &own, is_group.then(|| people.name(&speaker)), &mut told)?;
        notices.extend(told.into_iter().filter(|_| is_newest));
        let is_declined = own.flag(DECLINED) || after.as_ref().is_some_and(|reply| reply.flag(DECLINED));
        if is_declined && !situation.resumes {
            notices.push("A message that a provider declined was left out.".into());
            turn = Turn::Assistant(String::new());
        } else if let Turn::User(question) = &mut turn {
            let earlier: Vec<Id> =
                after.iter().flat_map(|reply| reply.texts(RECALLED)).filter_map(|id| id.parse().ok()).collect();
            if is_newest && !situation.resumes {
                recalled = recall::passages_for(view, own.text(field::BODY), &reach, &mut notices)?;
                question.notes = attached.notes(&mut recalled);
            } else if !earlier.is_empty() {
                question.notes =
                    attached.notes(&mut recall::passages_of(view, own.text(field::BODY), &earlier, &reach)?);
            }
        }
        after = Some(own);
        Result::<_>::Ok(turn)
    };
    prompt.take_history(window, (0..count).rev().map(turn))?;
    notices.dedup();
    let recalled: Vec<Id> = recalled.iter().map(|it| it.item.id).collect();
    Ok(Assembled { prompt, used: [&attached.used[..], &recalled].concat(), recalled, notices })
}
