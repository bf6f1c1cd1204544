//! Facts, and the entities that they are about.

use std::collections::BTreeMap;

use coterie_assistant::chores;
use coterie_content::view::presenter::{Presenter, Reference, optional};
use coterie_content::writing;
use coterie_model::{Read, Unit, field, fields, kind};
use coterie_store::Item;

use super::extracting::{self, ENTITIES, SAID_IN};

use crate::conversations::{messages, references};
use crate::models::pinning;
use crate::runtime::prelude::*;
use crate::runtime::shapes::{Basics, all_of_kind, one_of_kind};

const MESSAGES_READ: usize = 40;

#[derive(Serialize, TS, JsonSchema)]
pub struct Fact {
    pub id: String,
    pub text: String,
    pub entities: Vec<String>,
    pub author: String,
    pub at: String,
    pub writable: bool,
    /// The conversation, and the message in it, that it was taken from.
    pub conversation: Option<Reference>,
    pub message: Option<String>,
}

fn fact(presenter: &Presenter, Item { summary, fields, .. }: &Item) -> Result<Fact> {
    Ok(Fact {
        id: summary.id.to_string(),
        text: optional(fields, field::BODY).unwrap_or(summary.title.clone()),
        entities: fields.texts(ENTITIES).into_iter().map(String::from).collect(),
        author: presenter.people.name(&summary.author),
        at: input::time(summary.created),
        writable: presenter.view.may_write(summary.scope),
        conversation: references::to(presenter, &[fields.text(field::FROM)])?.pop(),
        message: optional(fields, SAID_IN),
    })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct ListFacts {
    pub entity: Option<String>,
}

pub fn list(call: &Call, args: ListFacts) -> Result<Vec<Fact>> {
    let mut facts = all_of_kind(call, kind::FACT, fact)?;
    facts.retain(|fact| {
        args.entity.as_ref().is_none_or(|wanted| fact.entities.iter().any(|name| input::same_name(name, wanted)))
    });
    Ok(facts)
}

pub fn show(call: &Call, args: ById) -> Result<Fact> {
    one_of_kind(call, &args.id, kind::FACT, fact)
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct SaveFact {
    /// Without it, a new fact.
    pub id: Option<String>,
    pub text: String,
    pub entities: Option<Vec<String>>,
}

pub fn save(call: &Call, args: SaveFact) -> Result<Fact> {
    let space = call.space()?;
    ErrorCode::Invalid.unless(!args.text.trim().is_empty(), "The fact is empty.")?;
    let entities = args.entities.map(|names| input::tags(&names)).transpose()?.map(|names| fields! {ENTITIES => names});
    let basics = Basics { id: args.id, title: Some(chores::as_title(&args.text)), body: Some(args.text), parent: None };
    fact(&Presenter::new(space)?, &basics.save(space, kind::FACT, entities.unwrap_or_default())?)
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Entity {
    pub name: String,
    pub facts: usize,
}

pub fn entities(call: &Call, _: Empty) -> Result<Vec<Entity>> {
    let mut all: BTreeMap<String, Entity> = BTreeMap::new();
    for name in all_of_kind(call, kind::FACT, fact)?.into_iter().flat_map(|fact| fact.entities) {
        all.entry(name.to_lowercase()).or_insert(Entity { name, facts: 0 }).facts += 1;
    }
    Ok(all.into_values().collect())
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct RenameEntity {
    pub name: String,
    /// Without it, the entity is taken off its facts, which stay.
    pub new_name: Option<String>,
}

pub fn rename_entity(call: &Call, args: RenameEntity) -> Result<Count> {
    let space = call.space()?;
    space.transaction(|| {
        let facts = list(call, ListFacts { entity: Some(args.name.clone()) })?;
        ErrorCode::NotFound.unless(!facts.is_empty(), format!("No fact is about \"{}\".", args.name))?;
        let mut count = 0;
        for mut fact in facts.into_iter().filter(|fact| fact.writable) {
            fact.entities.retain(|name| !input::same_name(name, &args.name));
            fact.entities.extend(args.new_name.clone());
            writing::save(
                space,
                Unit::item(space.find(&fact.id)?.id),
                None,
                fields! {ENTITIES => input::tags(&fact.entities)?},
            )?;
            count += 1;
        }
        Ok(Count { count })
    })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Extract {
    pub conversation: String,
    pub provider: Option<String>,
    pub model: Option<String>,
}

pub fn extract(call: &Call, args: Extract) -> Result<Count> {
    let space = call.space()?;
    let conversation = space.load(&space.find_kind(&args.conversation, kind::CONVERSATION)?)?;
    space.require_writable(conversation.summary.scope)?;
    let last = messages::reply_point(space, &conversation, None)?
        .ok_or_else(|| ErrorCode::Invalid.because("That conversation has no messages."))?;
    let chosen = match (args.provider.as_deref(), args.model.as_deref()) {
        (None, None) => pinning::choose_unasked(space, &conversation),
        (provider, model) => pinning::choose_for(space, Some(&conversation), provider, model),
    }?;
    Ok(Count { count: extracting::extract_facts(space, &conversation.summary, last, MESSAGES_READ, &chosen)?.len() })
}
