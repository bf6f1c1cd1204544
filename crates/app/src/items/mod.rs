//! What every kind of item has: listing, showing, editing, history, conflicts, search and the trash.
//!
//! It may use `runtime`, `syncing`, `resources`, `conversations` and `memory`.

mod by_meaning;
mod conflicts;
mod editing;
mod history;
mod listing;
mod noting;
mod period;
mod search;
mod showing;
pub mod trash;

use crate::runtime::command::commands;

commands! {
    /// Items, most recently changed first.
    "item.list" READS Read => listing::list;
    /// How many items `item.list` would give.
    "item.count" READS Read => listing::count;
    /// How many of those were last changed in each period, newest first.
"item.periods" READS Read => listing::periods;
/// The tags in use.
    "item.tags" READS Read => listing::tags;
    /// One item. A conversation gives its active branch or, with `branch`, the newest one through that message.
    "item.show" READS Read => showing::show;
    /// Makes an item.
    "item.add" CHANGES Write => editing::add;
    /// Makes a note of a message, where it has no more readers than its conversation.
"message.save_as_note" CHANGES Write => noting::save_as_note;
/// Changes an item. With `base`, the change merges with any that were made since that version.
    "item.edit" CHANGES Write => editing::edit;
    /// Moves an item, with all that is under it, to the trash.
    "item.trash" CHANGES Write => trash::trash;
    /// Brings an item back from the trash.
    "item.untrash" CHANGES Write => trash::untrash;
    /// Erases what is in the trash for good, on every member's device.
    "trash.empty" CHANGES Write => trash::empty;
    /// An item's revisions, newest first.
    "item.history" READS Read => history::list;
    /// An item as it was at one revision.
    "item.revision" READS Read => history::show;
    /// Makes an earlier revision the present one.
    "item.restore" CHANGES Write => history::restore;
    /// The copies that conflicts have made and that no one has reviewed.
    "conflict.list" READS Read => conflicts::list;
    /// Who wrote each side of a conflict.
"conflict.sides" READS Read => conflicts::sides;
/// Settles a conflict. Unless both are kept, the copy goes to the trash.
    "conflict.resolve" CHANGES Write => conflicts::resolve;
    /// The items that hold all the words.
    "search" READS Read => search::search;
}
