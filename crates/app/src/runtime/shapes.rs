//! The arguments and results that the commands of several features share.

use coterie_content::view::presenter::{Presenter, version_text};
use coterie_content::{folders, writing};
use coterie_model::{Fields, Unit, field};
use coterie_store::Filter;

use super::prelude::*;

#[derive(Serialize, TS, JsonSchema)]
pub struct Saved {
    pub id: String,
    /// The `base` for the next save from the same editor.
    pub version: String,
    /// After a move that changed who can reach the item: who gained and who lost.
    pub warnings: Vec<String>,
}

impl Saved {
    pub fn new(id: coterie_model::Id, version: &[coterie_keys::Hash]) -> Self {
        Self { id: id.to_string(), version: version_text(version), warnings: Vec::new() }
    }
}

/// Every live item of one kind, in that kind's own shape.
pub fn all_of_kind<T>(
    call: &Call,
    kind: &str,
    shape: fn(&Presenter, &coterie_store::Item) -> Result<T>,
) -> Result<Vec<T>> {
    let (space, presenter) = (call.space()?, Presenter::new(call.space()?)?);
    space.store().reading(|| {
        let items = space.store().list(&Filter { kind: Some(kind.into()), ..space.filter()? })?;
        items.iter().map(|item| shape(&presenter, &space.load(item)?)).collect()
    })
}

pub fn one_of_kind<T>(
    call: &Call,
    id: &str,
    kind: &str,
    shape: fn(&Presenter, &coterie_store::Item) -> Result<T>,
) -> Result<T> {
    let space = call.space()?;
    space.store().reading(|| shape(&Presenter::new(space)?, &space.load(&space.find_kind(id, kind)?)?))
}

/// What every kind with a command of its own has. What is not given stays as it is.
#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Basics {
    /// Without it, a new item is made.
    pub id: Option<String>,
    pub title: Option<String>,
    pub body: Option<String>,
    /// The folder for a new item.
    pub parent: Option<String>,
}

impl Basics {
    pub fn save(self, space: &Space, kind: &str, mut changes: Fields) -> Result<coterie_store::Item> {
        ErrorCode::Invalid.unless(self.id.is_some() || self.title.is_some(), format!("A new {kind} needs a title."))?;
        changes.extend(
            self.title.as_deref().map(input::title).transpose()?.map(|title| (field::TITLE.into(), title.into())),
        );
        changes.extend(self.body.map(|body| (field::BODY.into(), body.into())));
        changes.insert(field::KIND.into(), kind.into());
        space.transaction(|| {
            let id = match self.id.map(|id| space.find_kind(&id, kind)).transpose()? {
                Some(item) => writing::save(space, Unit::item(item.id), None, changes).map(|_| item.id)?,
                None => writing::create(space, folders::folder(space, self.parent.as_deref())?.as_ref(), changes)?.0,
            };
            space.load(&space.find(&id.to_string())?)
        })
    }
}

#[derive(Deserialize, Serialize, TS, JsonSchema)]
pub struct AtPath {
    pub path: String,
}

#[derive(Default, Serialize, Deserialize, TS, JsonSchema)]
pub struct Empty {}

#[derive(Serialize, Deserialize, TS, JsonSchema)]
pub struct ById {
    pub id: String,
}

#[derive(Serialize, Deserialize, TS, JsonSchema)]
pub struct Named {
    pub name: String,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Count {
    pub count: usize,
}

/// The result of a change to access.
#[derive(Default, Serialize, TS, JsonSchema)]
pub struct Outcome {
    /// The change is kept, and has not fully reached the remote yet.
    pub pending: bool,
    pub warnings: Vec<String>,
}

impl Outcome {
    /// Puts what else there is to tell before its own warnings.
    pub fn after(self, told: impl IntoIterator<Item = String>) -> Self {
        Self { warnings: told.into_iter().chain(self.warnings).collect(), ..self }
    }
}
