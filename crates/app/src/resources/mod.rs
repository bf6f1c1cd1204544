//! Files and tables.
//!
//! It may use `runtime` and `memory`.

pub mod files;
pub mod links;
pub mod querying;
mod sheets;
pub mod tables;
pub mod writing_out;

use crate::runtime::command::commands;

commands! {
    /// Adds a file, or replaces one's content.
    "file.add" CHANGES Write => files::add;
    /// A preview of a file or an attachment.
    "file.read" READS Read => files::read;
    /// Writes a file or an attachment out, unencrypted.
    "file.save" READS_HERE Membership => files::save;
    /// Reads now the files that an earlier release stored, as the window does in the background.
    "file.read_again" READS Read => files::read_again;
    /// The notes that link to an item.
"item.backlinks" READS Read => links::backlinks;
/// A file that is about to be attached, if it is a picture, as a `data:` address.
"file.picture" READS_HERE Read => files::picture;
/// The items that a note's links lead to.
    "item.links" READS Read => links::links;
    /// Makes a table of each sheet of a stored workbook or CSV file, beside it.
    "table.from_file" CHANGES Write => sheets::from_file;
    /// A table's columns and rows.
    "table.show" READS Read => tables::show;
    /// Adds, changes or removes a column.
    "table.set_column" CHANGES Write => tables::set_column;
    /// Adds, changes or removes a row.
    "table.set_row" CHANGES Write => tables::set_row;
    /// Runs one SELECT over the tables that this member may read, each named by its title.
    "table.query" READS Read => querying::query;
}
