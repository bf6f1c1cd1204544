//! An item on its way between workspaces, or in from a file.

use serde::{Deserialize, Serialize};

use crate::{Fields, Id};

/// An item's fields and records, without its history.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    /// Its id where it came from, or one derived from its name there. `parent` fields refer to these.
    pub id: Id,
    pub fields: Fields,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub records: Vec<(Id, Fields)>,
}
