//! Files and tables.
//!
//! It may use `runtime`.

pub mod files;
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
    /// A table's columns and rows.
    "table.show" READS Read => tables::show;
    /// Adds, changes or removes a column.
    "table.set_column" CHANGES Write => tables::set_column;
    /// Adds, changes or removes a row.
    "table.set_row" CHANGES Write => tables::set_row;
    /// Runs one SELECT over the tables that this member may read, each named by its title.
    "table.query" READS Read => tables::query;
}
