//! HTML as Markdown.

use htmd::element_handler::{HandlerResult, Handlers};
use htmd::node::Node;
use htmd::{Element, HtmlToMarkdown};

const UNSEEN: [&str; 6] = ["script", "style", "template", "noscript", "svg", "iframe"];

fn is_any(node: &Node, tags: &[&str]) -> bool {
    node.tag_name().is_some_and(|tag| tags.contains(&tag))
}

/// A table with no header would become a run of paragraphs. One that lays out a page should.
fn table(handlers: &dyn Handlers, table: &Element) -> Option<HandlerResult> {
    let is_other =
        |node: &Node| is_any(node, &["th", "thead", "caption", "table", "ul", "ol", "h1", "h2", "h3", "pre"]);
    if table.node.children().iter().any(|part| is_other(&part) || part.find(is_other).is_some()) {
        return handlers.fallback(table);
    }
    let mut rows = Vec::new();
    for part in table.node.children().iter() {
        for row in part.children().iter().filter(|it| is_any(it, &["tr"])) {
            let text = |cell: Node| {
                handlers
                    .walk_children_content(&cell, table.context)
                    .split_whitespace()
                    .collect::<Vec<_>>()
                    .join(" ")
                    .replace('|', "&#124;")
            };
            rows.push(row.children().iter().filter(|it| is_any(it, &["td"])).map(text).collect::<Vec<_>>());
        }
    }
    let Some(width @ 2..) = rows.iter().map(Vec::len).max() else { return handlers.fallback(table) };
    let lines: String = rows.iter().map(|cells| format!("| {} |\n", cells.join(" | "))).collect();
    Some(format!("\n\n|{}\n|{}\n{lines}\n", " |".repeat(width), " --- |".repeat(width)).into())
}

fn checkbox(_: &dyn Handlers, input: &Element) -> Option<HandlerResult> {
    input.node.attr("type").filter(|kind| &**kind == "checkbox")?;
    Some(String::from(if input.node.attr("checked").is_some() { "[x] " } else { "[ ] " }).into())
}

fn convert(html: &str, left_out: &[&str]) -> String {
    let builder = HtmlToMarkdown::builder().add_handler(vec!["table"], table).add_handler(vec!["input"], checkbox);
    builder.skip_tags([&UNSEEN, left_out].concat()).build().convert(html).unwrap_or_default()
}

/// For a small piece of a page, since this runs in the caller's process.
pub fn to_markdown(html: &str) -> String {
    convert(html, &[])
}

/// A saved page can hold its pictures as megabytes of letters.
pub(crate) fn to_text(html: &str) -> String {
    crate::markdown::searchable(&convert(html, &["img"]))
}
