//! Finding words in one conversation, of which a window holds only a part.

use coterie_content::view::threads;
use coterie_model::{Read, field, kind};

use crate::runtime::prelude::*;

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct FindWords {
    pub conversation: String,
    /// As for `item.show`.
    pub branch: Option<String>,
    /// Each is looked for as it is written, in any letter case. Where two begin at one place, the first counts.
    pub words: Vec<String>,
    /// Passes over a word that is part of a longer one.
    pub whole: Option<bool>,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct FoundIn {
    pub id: String,
    /// How many messages of the branch come before it.
    pub position: usize,
    pub count: usize,
}

fn count_in(text: &str, words: &[String], whole: bool) -> usize {
    let text = text.to_lowercase();
    let mut places: Vec<_> = words.iter().flat_map(|word| text.match_indices(word.as_str())).collect();
    places.sort_by_key(|(at, _)| *at);
    let mut end = 0;
    places.retain(|(at, word)| {
        let is_part =
            text[..*at].ends_with(char::is_alphanumeric) || text[at + word.len()..].starts_with(char::is_alphanumeric);
        let counts = *at >= end && !(whole && is_part);
        end = if counts { at + word.len() } else { end };
        counts
    });
    places.len()
}

pub fn find(call: &Call, args: FindWords) -> Result<Vec<FoundIn>> {
    let space = call.space()?;
    let words: Vec<String> =
        args.words.iter().filter(|word| !word.is_empty()).map(|word| word.to_lowercase()).collect();
    space.store().reading(|| {
        let item = space.load(&space.find_kind(&args.conversation, kind::CONVERSATION)?)?;
        let (tree, mut found) = (threads::tree(space, &item.summary)?, Vec::new());
        let through = args.branch.map(|message| tree.find(&message)).transpose()?;
        for (position, id) in tree.thread.branch(through.or(item.fields.id(field::LEAF))).into_iter().enumerate() {
            let count = count_in(
                space.store().record(tree.links[&id])?.fields.text(field::BODY),
                &words,
                args.whole == Some(true),
            );
            found.extend((count > 0).then(|| FoundIn { id: id.to_string(), position, count }));
        }
        Ok(found)
    })
}
