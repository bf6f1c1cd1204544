//! Notes and the files among them: Markdown and text, Obsidian's vaults, and the exports of Notion, Joplin and Coterie.

pub(crate) mod front_matter;
pub(crate) mod joplin;
pub mod links;
pub(crate) mod notion;
mod sets;
mod shelf;

pub(crate) use notion::has_fuller_twin;
pub use sets::{Arrival, Earlier, Origin};
pub(crate) use shelf::{Layout, Shelf};

pub(crate) fn is_note(path: &str) -> bool {
    ["md", "markdown", "mdown", "txt", "text"].contains(&&*crate::bundle::extension(path))
}
