//! Naming what a conversation, a fact or a job refers to, which may be an item or a built-in.

use coterie_assistant::starters;
use coterie_content::view::presenter::{Presenter, Reference};
use coterie_error::Result;

/// Leaves out what is gone, and what this member may not see.
pub fn to(presenter: &Presenter, ids: &[impl AsRef<str>]) -> Result<Vec<Reference>> {
    let mut found = Vec::new();
    for id in ids.iter().map(AsRef::as_ref) {
        found.extend(starters::find(id).map(|it| Reference {
            id: it.id.into(),
            kind: it.kind.into(),
            title: it.title.into(),
        }));
        found.extend(id.parse().ok().map(|id| presenter.reference_to(id)).transpose()?.flatten());
    }
    Ok(found)
}
