//! ChatGPT's citation markers, which are private-use characters or lenticular brackets around internal names.

use serde_json::Value;

use crate::json::Loose;

const OPEN: char = '\u{E200}';
const CLOSE: char = '\u{E201}';
const BETWEEN: char = '\u{E202}';

/// Rewrites each stretch from `open` to `close`, both included. One that `replace` does not know stays.
pub(super) fn rewrite(text: &str, open: &str, close: &str, mut replace: impl FnMut(&str) -> Option<String>) -> String {
    let (mut out, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(start) = rest.find(open)
        && let Some(length) = rest[start..].find(close)
    {
        let (marker, after) = rest[start..].split_at(length + close.len());
        out += &rest[..start];
        out += replace(marker).as_deref().unwrap_or(marker);
        rest = after;
    }
    out + rest
}

fn link(source: &Value) -> Option<String> {
    let url = source["url"].as_str().filter(|url| url.starts_with("http"))?;
    let name = source["attribution"].as_str().or(source["title"].as_str()).unwrap_or(url);
    Some(format!("[{}]({})", name.replace(['[', ']', '\n'], " "), url.replace(' ', "%20").replace(')', "%29")))
}

fn sources(links: Vec<String>) -> String {
    if links.is_empty() { String::new() } else { format!(" ({})", links.join(", ")) }
}

pub(super) fn clean(text: &str, metadata: &Value) -> String {
    if !text.contains(|c| matches!(c, OPEN..='\u{E206}' | '【')) {
        return text.into();
    }
    let marked = rewrite(text, &OPEN.to_string(), &CLOSE.to_string(), |marker| {
        let mut fields = marker.trim_matches([OPEN, CLOSE]).split(BETWEEN);
        if fields.next().is_some_and(|kind| kind.ends_with("entity")) {
            return Some(
                serde_json::from_str::<Value>(fields.next().unwrap_or_default()).unwrap_or_default()[1].text().into(),
            );
        }
        let reference =
            metadata["content_references"].list().iter().find(|reference| reference["matched_text"] == marker);
        Some(sources(
            reference.into_iter().flat_map(|it| it["items"].list().iter().chain([it])).filter_map(link).collect(),
        ))
    });
    // The offsets in the metadata are not byte offsets, so old-style markers are matched to it by their order.
    let mut citations = metadata["citations"].list().iter();
    let bracketed = rewrite(&marked, "【", "】", |marker| {
        marker
            .contains('†')
            .then(|| sources(citations.next().and_then(|citation| link(&citation["metadata"])).into_iter().collect()))
    });
    bracketed.replace(|c| matches!(c, OPEN..='\u{E206}'), "").replace("  ([", " ([").trim_end().into()
}
