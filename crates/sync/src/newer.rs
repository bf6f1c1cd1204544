//! What a newer Coterie has written. It is kept, and while it may hide a change of access this device signs nothing.

use crate::inventory::{Condition, Shelf};
use crate::{Result, Workspace};

impl Workspace {
    /// Every batch and every access record is signed behind this check.
    pub(crate) fn require_understood(&self) -> Result<()> {
        let unread = self.files_where(|file| file.shelf == Shelf::Access && file.condition == Condition::Newer)?;
        if unread.is_empty() { Ok(()) } else { Err(coterie_store::Error::Newer.into()) }
    }
}
