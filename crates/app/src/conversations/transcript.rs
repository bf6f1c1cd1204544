//! A conversation as plain text.

use coterie_content::view::{View, people, threads};
use coterie_error::Result;
use coterie_model::{Id, Read, field};
use coterie_store::Summary;

/// The last `count` messages up to `last`, each under its speaker's name.
pub fn transcript(view: &View, conversation: &Summary, last: Option<Id>, count: usize) -> Result<String> {
    let (tree, people) = (threads::tree(view, conversation)?, people::of(view)?);
    let path = last
        .filter(|id| tree.thread.contains(id))
        .map_or_else(|| tree.thread.branch(None), |id| tree.thread.path_to(id));
    let line = |id: &Id| {
        let message = view.store().record(tree.links[id])?;
        let speaker = if message.fields.text(field::ROLE) == "user" {
            people.name(&message.link.author)
        } else {
            "Assistant".into()
        };
        Ok(format!("{speaker}: {}", message.fields.text(field::BODY)))
    };
    Ok(path[path.len().saturating_sub(count)..].iter().map(line).collect::<Result<Vec<_>>>()?.join("\n\n"))
}
