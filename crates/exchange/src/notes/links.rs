//! The links in a note. Its text stays as it was written, and a field beside it says which item each one leads to.

use std::ops::Range;
use std::path::{Component, Path};

use percent_encoding::percent_decode_str;
use pulldown_cmark::{Event, LinkType, Options, Parser, Tag};

use super::is_note;
use crate::bundle::{Bundle, extension, folder_of};

pub struct Link {
    /// Where it leads, as [`target`] gives it.
    pub target: String,
    /// The whole link, in the text.
    pub range: Range<usize>,
    /// Its address as Markdown reads it, which is in that range unless it is defined elsewhere.
    pub address: String,
    pub is_wiki: bool,
    pub is_embedded: bool,
}

/// An address without its heading, and decoded. `None` for one that leads to the web, or within the note.
pub fn target(address: &str) -> Option<String> {
    let path = address.split('#').next().unwrap_or_default().trim().trim_end_matches('\\');
    let is_web = path.contains("://")
        || path.starts_with("//")
        || ["mailto:", "data:", "tel:"].iter().any(|it| path.starts_with(it));
    (!is_web && !path.is_empty())
        .then(|| percent_decode_str(path).decode_utf8().map_or_else(|_| path.into(), String::from))
}

pub fn all_in(text: &str) -> Vec<Link> {
    let (mut all, options) = (Vec::new(), Options::ENABLE_WIKILINKS | Options::ENABLE_TABLES);
    let mut add = |address: &str, range, is_wiki, is_embedded| {
        all.extend(target(address).map(|target| Link { target, range, address: address.into(), is_wiki, is_embedded }));
    };
    for (event, range) in Parser::new_ext(text, options).into_offset_iter() {
        let is_embedded = matches!(event, Event::Start(Tag::Image { .. }));
        match event {
            Event::Start(Tag::Link { link_type: LinkType::Email, .. }) => {}
            Event::Start(Tag::Link { link_type, dest_url, .. } | Tag::Image { link_type, dest_url, .. }) => {
                add(&dest_url, range, matches!(link_type, LinkType::WikiLink { .. }), is_embedded);
            }
            // Joplin writes a picture so once it has been resized.
            Event::Html(html) | Event::InlineHtml(html) => {
                let sources =
                    html.split("<img ").skip(1).filter_map(|tag| tag.split_once("src=\"")?.1.split('"').next());
                sources.for_each(|source| add(source, range.clone(), false, true));
            }
            _ => {}
        }
    }
    all
}

fn joined(folder: &str, path: &str) -> String {
    let mut parts = Vec::new();
    for part in folder.split('/').chain(path.split(['/', '\\'])) {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop()),
            part => parts.push(part),
        }
    }
    parts.join("/")
}

/// The member that a link from the note at `from` leads to. As in Obsidian, it may leave out the folders and `.md`.
pub(crate) fn resolve(bundle: &Bundle, from: &str, target: &str) -> Option<usize> {
    let fuller = target.strip_suffix(".csv").map(|start| format!("{start}_all.csv"));
    fuller.into_iter().chain([target.into(), format!("{target}.md")]).find_map(|name| {
        bundle.at(&joined(folder_of(from), &name)).or_else(|| bundle.nearest(&joined("", &name), from))
    })
}

impl Link {
    /// A link to a note that has yet to be written is usual in a vault. One to a file that is not there is a loss.
    pub(crate) fn is_to_a_file(&self) -> bool {
        let extension = extension(&self.target);
        let kind = mime_guess::from_ext(&extension).first().map(|it| it.type_().to_string());
        let is_usual =
            "csv tsv pdf doc docx xls xlsx ppt pptx odt ods odp epub rtf zip".split(' ').any(|it| it == extension);
        is_usual
            || kind.is_some_and(|kind| {
                ["image", "audio", "video"].contains(&&*kind) || (self.is_embedded && kind != "text")
            })
    }
}

/// The files that a note which is imported alone links to. None lies outside its folder, or behind a link on the disk.
pub(crate) fn files_beside(text: &str, folder: &Path) -> Vec<String> {
    let is_within = |path: &String| {
        let whole = folder.join(path);
        Path::new(path).components().all(|part| matches!(part, Component::Normal(_)))
            && whole.is_file()
            && whole.canonicalize().is_ok_and(|real| real == whole)
    };
    let paths = all_in(text).into_iter().map(|link| link.target.trim_start_matches("./").to_owned());
    let mut paths: Vec<String> = paths.filter(|path| !is_note(path)).filter(is_within).collect();
    paths.sort();
    paths.dedup();
    paths
}
