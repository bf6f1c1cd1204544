//! Having a model take facts from a conversation.

use coterie_assistant::chores;
use coterie_content::audience::{AS_TAKEN, as_taken};
use coterie_content::view::{View, readers};
use coterie_content::{input, writing};
use coterie_error::Result;
use coterie_model::{Id, field, fields, kind};
use coterie_store::{Summary, fold};

use crate::conversations::transcript;
use crate::models::choosing::Chosen;
use crate::models::consulting::Spent;

pub const ENTITIES: &str = "entity_set";
/// On a fact: the message that it was taken from.
pub const SAID_IN: &str = "message";

/// Facts are made in the conversation's scope, so they are as readable as it is. Gives those that are new.
pub fn extract_facts(
    view: &View,
    conversation: &Summary,
    message: Id,
    count: usize,
    chosen: &Chosen,
) -> Result<Vec<Id>> {
    let prompt = chores::facts(&transcript::transcript(view, conversation, Some(message), count)?);
    let found = chores::read_facts(&chosen.ask(view, prompt, &mut Spent::default())?);
    view.store().index_pending()?;
    view.transaction(|| {
        // The conversation may have been moved or deleted while the model was at work.
let Some(conversation) = &view.visible(conversation.id)?.filter(|it| it.trashed.is_none()) else { return Ok(Vec::new()) };
let (filter, mut added) = (view.filter()?, Vec::new());
        for fact in found {
            let (folded, title) = (fold(&fact.text), chores::as_title(&fact.text));
            let alike = view.store().related(std::slice::from_ref(&folded), 10, |it| {
                it.kind == kind::FACT && filter.admits(it) && readers::may_flow(view, it.scope, conversation.scope)
            })?;
            if !alike.iter().any(|hit| fold(&hit.text) == folded) {
                let entities: Vec<String> = fact
                    .entities
                    .iter()
                    .map(|name| input::tidy_name(name))
                    .filter(|name| !name.is_empty())
                    .collect();
                let fields = fields! {
                    field::KIND => kind::FACT, field::TITLE => title, field::BODY => fact.text,
                    field::FROM => conversation.id, SAID_IN => message, AS_TAKEN => as_taken(&fact.text), ENTITIES => entities,
                };
                added.push(writing::create_in(view, None, conversation.scope, Id::random(), fields)?.0);
            }
        }
        Ok(added)
    })
}
