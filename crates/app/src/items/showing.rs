//! Showing one item.

use coterie_content::view::presenter::{ItemSummary, Presenter, version_text};
use coterie_content::view::threads;
use coterie_model::{Read, field, kind};

use crate::conversations::showing::{self, Message};
use crate::runtime::prelude::*;

#[derive(Serialize, TS, JsonSchema)]
#[serde(rename = "Item")]
pub struct ShownItem {
    #[serde(flatten)]
    pub item: Item,
    pub warnings: Vec<String>,
}

pub fn show(call: &Call, args: ShowItem) -> Result<ShownItem> {
    let item = as_shown(call, args)?;
    let is_behind = call.space()?.store().newer_items()?.iter().any(|id| id.to_string() == item.summary.id);
    let warning =
        "This is an earlier version: later changes were made with a newer Coterie. Update Coterie to see them.";
    Ok(ShownItem { item, warnings: Vec::from_iter(is_behind.then(|| warning.into())) })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct ShowItem {
    pub id: String,
    pub branch: Option<String>,
    /// Gives only this many of the branch's last messages.
    pub last: Option<u32>,
    /// Takes the branch to end after this many messages, so that with `last` it gives any page.
    pub until: Option<u32>,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Item {
    #[serde(flatten)]
    pub summary: ItemSummary,
    pub body: String,
    /// Names what was loaded. Pass it as `base` when saving.
    pub version: String,
    pub messages: Option<Vec<Message>>,
    /// How many messages of the branch come before those given.
    pub earlier: usize,
    /// How many come before the one that `branch` names.
    pub position: Option<usize>,
}

pub fn as_shown(call: &Call, args: ShowItem) -> Result<Item> {
    let space = call.space()?;
    space.store().reading(|| {
        let (item, presenter) = (space.load(&space.find(&args.id)?)?, Presenter::new(space)?);
        let (mut earlier, mut position) = (0, None);
        let messages = (item.summary.kind == kind::CONVERSATION).then(|| {
            let tree = threads::tree(space, &item.summary)?;
            let through = args.branch.map(|message| tree.find(&message)).transpose()?;
            let mut branch = tree.thread.branch(through.or(item.fields.id(field::LEAF)));
            position = branch.iter().position(|id| Some(*id) == through);
            branch.truncate(args.until.map_or(usize::MAX, |until| until as usize));
            earlier = args.last.map_or(0, |last| branch.len().saturating_sub(last as usize));
            showing::messages(&presenter, &tree, &branch[earlier..])
        });
        Ok(Item {
            body: item.fields.text(field::BODY).into(),
            version: version_text(&item.heads),
            messages: messages.transpose()?,
            earlier,
            position,
            summary: presenter.summary(item.summary),
        })
    })
}
