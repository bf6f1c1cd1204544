//! What follows a reply without holding it up: a title, facts to remember, and the agents.

use coterie_assistant::chores;
use coterie_content::view::{View, readers, threads};
use coterie_content::writing;
use coterie_error::Result;
use coterie_model::{Id, Read, Unit, field, fields, kind};
use coterie_store::{Filter, Summary};

use crate::account::preferences;
use crate::automation::agents::{Conduct, run_agent};
use crate::automation::consent::{self, ENABLED};
use crate::conversations::showing::REMEMBERED;
use crate::conversations::transcript;
use crate::memory::extracting::extract_facts;
use crate::models::choosing::Chosen;
use crate::models::consulting::Spent;
use crate::runtime::space::Space;

/// `untitled` is the stand-in title, if this was the conversation's first reply.
pub fn follow_reply(
    space: &Space,
    conversation: Id,
    reply: Id,
    chosen: &Chosen,
    untitled: Option<String>,
) -> Result<()> {
    let (settings, conversation) = (preferences::in_force(space)?, space.find(&conversation.to_string())?);
    let tree = threads::tree(space, &conversation)?;
    let titled = untitled
        .filter(|_| settings.flag("model_titles"))
        .map(|title| retitle(space, &conversation, reply, &title, chosen));
    let question = tree.thread.parent(&reply).filter(|_| settings.flag("memory"));
    let remembered = question.map(|question| {
        note_facts(space, &conversation, reply, extract_facts(space, &conversation, question, 2, chosen)?)
    });
    space.announce();
    let mut agents = space.store().list(&Filter { kind: Some(kind::AGENT.into()), ..space.filter()? })?;
    agents.retain(|agent| agent.conflict.is_none() && readers::may_flow(space, agent.scope, conversation.scope));
    let mut replies = 0;
    for id in tree.thread.path_to(reply).iter().take_while(|_| !agents.is_empty()) {
        replies += u32::from(space.store().record(tree.links[id])?.fields.text(field::ROLE) == "assistant");
    }
    for agent in &agents {
        let agent = space.load(agent)?;
        if agent.fields.flag(ENABLED)
            && replies.is_multiple_of(Conduct::of(&agent).every)
            && consent::is_agreed(space, &agent)?
        {
            run_agent(space, &agent, &conversation, Some(reply), Some(chosen))?;
        }
    }
    titled.into_iter().chain(remembered).collect()
}

/// A reply that has been deleted meanwhile is left so.
fn note_facts(view: &View, conversation: &Summary, reply: Id, facts: Vec<Id>) -> Result<()> {
    view.transaction(|| {
        let reply =
            view.store().find_record(conversation.id, reply)?.filter(|it| !it.fields.contains_key(field::TRASHED));
        let Some(reply) = reply.filter(|_| !facts.is_empty()) else { return Ok(()) };
        writing::save(view, Unit::record(conversation.id, reply.link.id), None, fields! {REMEMBERED => facts}).map(drop)
    })
}

fn retitle(view: &View, conversation: &Summary, reply: Id, stand_in: &str, chosen: &Chosen) -> Result<()> {
    let prompt = chores::title(&transcript::transcript(view, conversation, Some(reply), 2)?);
    let title = chores::as_title(&chosen.ask(view, prompt, &mut Spent::default())?);
    view.transaction(|| {
        if !title.is_empty() && view.load(conversation)?.summary.title == stand_in {
            writing::save(view, Unit::item(conversation.id), None, fields! {field::TITLE => title})?;
        }
        Ok(())
    })
}
