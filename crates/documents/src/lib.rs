//! The text of PDFs, office documents, e-books and web pages, and the cells of spreadsheets.
//!
//! A document may come from anyone, and its parser may panic, hang or eat memory. So each is read by a worker: this
//! program, started again, with the bytes on its standard input. It sends its findings a piece at a time, and what has
//! come stays when it has to be ended.

mod html;
mod margins;
mod markdown;
mod office;
mod pdf;
mod pieces;
mod sheets;
mod supervising;
mod worker;

pub use html::to_markdown as html_to_markdown;
pub use pieces::{Format, Sheet};
pub use supervising::{Reading, sheets, text};
pub use worker::work_if_asked;

/// A larger document is kept, and only its name is searched.
pub const MAX_BYTES: u64 = 64 << 20;
pub const MOST_TEXT_BYTES: usize = 2 << 20;
