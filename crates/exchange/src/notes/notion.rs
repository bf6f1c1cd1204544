//! Notion's export: it ends each name with the page's id, cuts long titles, and lists properties under the heading.

use coterie_model::{Fields, field};

use super::front_matter;
use crate::bundle::Bundle;

const ID_CHARS: usize = 32;
const PROPERTIES: [(&str, &str); 5] = [
    ("Tags", field::TAGS),
    ("Created", field::CREATED),
    ("Created time", field::CREATED),
    ("Last edited time", field::UPDATED),
    ("Updated", field::UPDATED),
];

/// The name without its id, and the id.
pub(crate) fn split(name: &str) -> Option<(&str, &str)> {
    let (title, id) = name.strip_suffix("_all").unwrap_or(name).rsplit_once(' ')?;
    (id.len() == ID_CHARS && id.bytes().all(|byte| byte.is_ascii_hexdigit())).then_some((title, id))
}

/// A database comes twice: as its view shows it, and whole.
pub(crate) fn has_fuller_twin(bundle: &Bundle, path: &str) -> bool {
    let start = path.strip_suffix(".csv").filter(|start| split(start).is_some());
    start.is_some_and(|start| bundle.at(&format!("{start}_all.csv")).is_some())
}

pub(super) fn facts(text: &str) -> Fields {
    let mut blocks = text.split("\n\n");
    let Some(title) = blocks.next().and_then(|line| line.strip_prefix("# ")) else { return Fields::new() };
    let property = |line: &str| {
        let (name, value) = line.split_once(": ")?;
        let (_, own) = PROPERTIES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name))?;
        Some((own.to_string(), front_matter::value_of(own, &[value.into()], false)?))
    };
    let title = front_matter::value_of(field::TITLE, &[title.lines().next().unwrap_or_default().into()], false);
    blocks
        .next()
        .unwrap_or_default()
        .lines()
        .filter_map(property)
        .chain(title.map(|it| (field::TITLE.into(), it)))
        .collect()
}
