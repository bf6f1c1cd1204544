//! Whom a text mentions. A mention is plain text, `@` and a member's name, so that every release can write one.

use coterie_keys::Signer;

use super::people::People;

/// The names that present members answer to, longest first.
pub struct Names(Vec<(String, Signer)>);

pub struct Mention<'a> {
    /// With its `@`.
    pub written: &'a str,
    pub member: Signer,
}

/// How much of `text` is `name`, in any letter case and as a whole word.
fn length_of(name: &str, text: &str) -> Option<usize> {
    let end = text.char_indices().nth(name.chars().count()).map_or(text.len(), |(at, _)| at);
    // Scripts without letter case are often written without spaces, too.
    let goes_on =
        text[end..].starts_with(|it: char| it.is_lowercase() || it.is_uppercase() || it.is_numeric() || it == '_');
    (text[..end].to_lowercase() == name.to_lowercase() && !goes_on).then_some(end)
}

/// The parts of the text that are not between backticks.
fn prose_in(text: &str) -> Vec<&str> {
    let (mut parts, mut rest) = (Vec::new(), text);
    while let Some(start) = rest.find('`') {
        let after = rest[start..].trim_start_matches('`');
        let ticks = &rest[start..rest.len() - after.len()];
        parts.push(&rest[..start]);
        rest = after.split_once(ticks).map_or(after, |(_, past)| past);
    }
    parts.push(rest);
    parts
}

impl Names {
    /// A first name will do where no one else has it.
    pub fn of(people: &People) -> Self {
        let mut names: Vec<_> = people.present.iter().map(|id| (people.name(id), *id)).collect();
        let first = |name: &str| name.split(' ').next().unwrap_or_default().to_owned();
        let firsts: Vec<_> = names.iter().map(|(name, id)| (first(name), *id)).collect();
        let folded: Vec<_> = firsts.iter().map(|(name, _)| name.to_lowercase()).collect();
        names.extend(firsts.into_iter().filter(|(name, _)| {
            let name = name.to_lowercase();
            folded.iter().filter(|other| **other == name).count() == 1
        }));
        names.sort_by_key(|(name, _)| std::cmp::Reverse(name.len()));
        Self(names)
    }

    pub fn mentioned_in<'a>(&self, text: &'a str) -> Vec<Mention<'a>> {
        let at = |part: &'a str, sign: usize| {
            let named = |(name, member): &(String, Signer)| Some((length_of(name, &part[sign + 1..])?, *member));
            self.0
                .iter()
                .find_map(named)
                .map(|(length, member)| Mention { written: &part[sign..sign + 1 + length], member })
        };
        let all_in = |part: &'a str| coterie_store::signs_in(part).filter_map(move |sign| at(part, sign));
        prose_in(text).into_iter().flat_map(all_in).collect()
    }

    pub fn written_in(&self, text: &str) -> Vec<String> {
        self.mentioned_in(text).into_iter().map(|mention| mention.written.into()).collect()
    }
}
