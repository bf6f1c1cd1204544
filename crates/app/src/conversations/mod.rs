//! What people say: messages, comments, reactions and what has been read. No model takes part here.
//!
//! It may use `runtime` and `account`.

mod comments;
mod finding;
pub mod messages;
mod reactions;
pub mod receipts;
pub mod references;
pub mod revising;
pub mod showing;
pub mod transcript;

use crate::runtime::command::commands;

commands! {
    /// Adds a message to a conversation, without asking a model.
    "message.add" CHANGES Write => messages::add;
    /// Rewrites a reply that this member asked for.
    "message.edit" CHANGES Write => revising::edit;
    /// Takes a message out of its conversation. Those after it stay.
    "message.delete" CHANGES Write => revising::delete;
    /// Brings back a deleted message.
    "message.restore" CHANGES Write => revising::restore;
    /// A message and the others that answer the same one, oldest first.
    "message.alternatives" READS Read => revising::alternatives;
    /// The messages of one branch that hold any of these words.
"message.find" READS Read => finding::find;
/// An item's comments, oldest first.
    "comment.list" READS Read => comments::comments;
    /// Comments on an item.
    "comment.add" CHANGES Write => comments::comment;
    /// Removes a comment.
    "comment.remove" CHANGES Write => comments::remove_comment;
    /// Adds a reaction to a message, or takes it back.
    "message.react" CHANGES Write => reactions::react;
    /// Clears an item's unread mark. For a conversation, others learn of it with this member's next change.
    "item.mark_read" READS_HERE Read => receipts::mark_read;
}
