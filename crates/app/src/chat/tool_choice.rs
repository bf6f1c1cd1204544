//! Whether a conversation offers tools, and whose. It is each person's own: the MCP servers are theirs, and so no other
//! writer may switch them on.

use coterie_content::view::View;
use coterie_content::view::presenter::parsed;
use coterie_content::writing;
use coterie_error::Result;
use coterie_model::{Unit, fields};
use coterie_store::Item;
use serde::{Deserialize, Serialize};

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct ToolChoice {
    pub is_on: Option<bool>,
    /// Without it, all of them.
    pub servers: Option<Vec<String>>,
}

/// It names the member, so that an imported conversation cannot bring one.
fn field(member: &coterie_keys::Signer) -> String {
    format!("_tool_choice:{member}")
}

fn key(conversation: &Item) -> String {
    format!("tool choice {}", conversation.summary.id)
}

pub fn of(view: &View, conversation: &Item) -> Result<ToolChoice> {
    let found = if view.entry.is_personal() {
        view.selves().iter().find_map(|me| parsed(&conversation.fields, &field(me)))
    } else {
        view.store().meta(&key(conversation))?
    };
    Ok(found.unwrap_or_default())
}

/// In a shared workspace it stays on this device.
pub fn set(view: &View, conversation: &Item, choice: &ToolChoice) -> Result<()> {
    match view.entry.is_personal() {
        _ if of(view, conversation)? == *choice => Ok(()),
        true => {
            writing::save(view, Unit::item(conversation.summary.id), None, fields! {field(&view.me().id()) => choice})
                .map(drop)
        }
        false => Ok(view.store().set_meta(&key(conversation), choice)?),
    }
}
