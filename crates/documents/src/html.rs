//! HTML as Markdown.

use htmd::HtmlToMarkdown;

const UNSEEN: [&str; 6] = ["script", "style", "template", "noscript", "svg", "iframe"];

fn convert(html: &str, left_out: &[&str]) -> String {
    HtmlToMarkdown::builder().skip_tags([&UNSEEN, left_out].concat()).build().convert(html).unwrap_or_default()
}

/// For a small piece of a page, since this runs in the caller's process.
pub fn to_markdown(html: &str) -> String {
    convert(html, &[])
}

/// A saved page can hold its pictures as megabytes of letters.
pub(crate) fn to_text(html: &str) -> String {
    crate::office::unescaped(&convert(html, &["img"]))
}
