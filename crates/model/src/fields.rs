//! The fields of an item or a record, and the names that have a meaning.

use serde_json::Value;

use crate::Id;

pub type Fields = serde_json::Map<String, Value>;

/// Field names. One that begins with `_` is bookkeeping: it never causes a fork.
pub mod field {
    pub const KIND: &str = "kind";
    pub const TITLE: &str = "title";
    pub const BODY: &str = "body";
    /// An item's folder, or the record that a record follows.
    pub const PARENT: &str = "parent";
    pub const TAGS: &str = "tags";
    pub const ROLE: &str = "role";
    /// The id of the item whose deletion put this one in the trash.
    pub const TRASHED: &str = "_trashed";
    pub const CONFLICT: &str = "_conflict";
    /// A conversation's last message on the active branch.
    /// On a conversation between people, with no model.
    pub const PEOPLE: &str = "_people";
    pub const LEAF: &str = "_leaf";
    pub const PROFILE: &str = "_profile";
    /// On the folder that is a member's private area.
    pub const PRIVATE_AREA: &str = "_private_area";
    pub const FAVOURITE: &str = "_favourite";
    pub const ARCHIVED: &str = "_archived";
    /// The id that an imported item had where it came from, and a hash of it as last imported.
    pub const SOURCE: &str = "_source";
    pub const IMPORTED: &str = "_imported";
    /// Times that an import gave, in Unix milliseconds, shown in place of the revision's own.
    pub const CREATED: &str = "_created";
    pub const UPDATED: &str = "_updated";
    pub const STATUS: &str = "_status";
    pub const MODEL: &str = "_model";
    pub const REASONING: &str = "reasoning";
    pub const ATTACHMENTS: &str = "attachments";
    /// Names the sealed content of a file or an attachment.
    pub const BLOB: &str = "blob";
    /// The text taken from a file, for search.
    pub const TEXT: &str = "text";
    /// Followed by a column's id, a cell of a table's row.
    pub const CELL: &str = "cell:";
    /// Followed by its id, a column of a table.
    pub const COLUMN: &str = "column:";
    pub const CONTEXTS: &str = "context_set";
    pub const PROMPTS: &str = "prompt_set";
    /// The item that an agent or a routine writes to.
    pub const TARGET: &str = "target";
    /// What a job gave.
    pub const OUTPUT: &str = "output";
    /// On a job whose output is the point of it, and is found by search.
    pub const SEARCHED: &str = "_searched";
    /// The conversation that a fact was taken from.
    pub const FROM: &str = "from";
    /// An attachment's.
    pub const NAME: &str = "name";
    pub const MEDIA_TYPE: &str = "media_type";
    /// In a draft or an export: the file that holds the content.
    pub const FILE: &str = "file";
    /// Beside a file's text: why there is none, or not all of it.
    pub const UNREAD: &str = "_unread";
    /// Names the content of a file as it was imported.
    pub const CONTENT: &str = "_content";
    /// On a note: for each address in its text, the item that it leads to.
    pub const LINKS: &str = "_links";
    /// The marks that keep an item from every model's recall, and from a hosted one's.
    pub const KEPT_BACK: [&str; 2] = ["_never_recalled", "_only_local"];
    /// In an export: not every member could read the item.
    pub const NARROW: &str = "_narrow";
    /// Where in a zip of notes an item came from.
    pub const ORIGIN: &str = "_origin";
    /// In a draft: fields that fill in for absent ones, and whose change alone is no reason to update the item.
    pub const INCIDENTAL: &str = "_incidental";

    /// The fields of an item that hold other items' ids, and are rewritten when items are copied or imported.
    pub const REFERENCES: [&str; 5] = [PARENT, CONTEXTS, PROMPTS, TARGET, FROM];
}

/// Kinds. One that begins with `_` is a setting: it syncs, but is never listed, searched or exported.
pub mod kind {
    pub const FOLDER: &str = "folder";
    pub const CONVERSATION: &str = "conversation";
    pub const CONTEXT: &str = "context";
    pub const PROMPT: &str = "prompt";
    pub const DOCUMENT: &str = "document";
    pub const AGENT: &str = "agent";
    pub const ROUTINE: &str = "routine";
    pub const FACT: &str = "fact";
    pub const FILE: &str = "file";
    pub const TABLE: &str = "table";
    pub const REMINDER: &str = "reminder";
    pub const MESSAGE: &str = "message";
    /// What the store files a message as while it is in the trash. No record has it as a field.
    pub const DELETED_MESSAGE: &str = "deleted_message";
    pub const ROW: &str = "row";
    pub const JOB: &str = "job";
    pub const COMMENT: &str = "comment";
    pub const REACTION: &str = "reaction";

    pub fn is_setting(kind: &str) -> bool {
        kind.starts_with('_')
    }
}

/// Lenient reading. Another member's client may have written anything, so a value of the wrong type reads as absent.
pub trait Read {
    fn text(&self, name: &str) -> &str;
    fn id(&self, name: &str) -> Option<Id>;
    fn flag(&self, name: &str) -> bool;
    fn number(&self, name: &str) -> Option<i64>;
    fn texts(&self, name: &str) -> Vec<&str>;
}

impl Read for Fields {
    fn text(&self, name: &str) -> &str {
        self.get(name).and_then(Value::as_str).unwrap_or_default()
    }

    fn id(&self, name: &str) -> Option<Id> {
        self.text(name).parse().ok()
    }

    fn flag(&self, name: &str) -> bool {
        self.get(name).and_then(Value::as_bool).unwrap_or_default()
    }

    fn number(&self, name: &str) -> Option<i64> {
        self.get(name).and_then(Value::as_i64)
    }

    fn texts(&self, name: &str) -> Vec<&str> {
        self.get(name).and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_str).collect()
    }
}

/// Lays `changes` over `fields`. A null removes the field.
pub fn set_all(fields: &mut Fields, changes: Fields) {
    for (name, value) in changes {
        match value {
            Value::Null => fields.remove(&name),
            value => fields.insert(name, value),
        };
    }
}

/// Builds [`Fields`] from `name => value` pairs.
#[macro_export]
macro_rules! fields {
    ($($name:expr => $value:expr),* $(,)?) => {
        $crate::Fields::from_iter([$(($name.to_string(), ::serde_json::json!($value))),*])
    };
}
