//! Files, tables and discussion.

use clap::Subcommand;
use coterie_app::{ErrorCode, Result};
use serde::Serialize;
use serde_json::Value;

use crate::columns::{align, cell};
use crate::output::{fill, list};
use crate::request::Request;
use crate::request::Show::{self, Text, With};

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Command {
    /// Add, preview and save files
    #[command(subcommand)]
    File(File),
    /// Show, change and query tables; `add table` and `import` take CSV
    #[command(subcommand)]
    Table(Table),
    /// Start a conversation between people, with no model; `say` adds to it
    Discuss {
        title: String,
        #[arg(long = "in", value_name = "ID")]
        parent: Option<String>,
    },
    /// Comment on an item or, with no text, list its comments
    Comment {
        id: String,
        text: Option<String>,
        /// Remove this comment
        #[arg(long = "remove", value_name = "COMMENT", conflicts_with = "text")]
        comment: Option<String>,
    },
    /// React to a message
    React {
        conversation: String,
        message: String,
        emoji: String,
        #[arg(long)]
        remove: bool,
    },
    /// List the items that an imported note links to
    Links { id: String },
    /// Clear an item's unread mark
    MarkRead { id: String },
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum File {
    /// Add a file
    Add {
        path: String,
        #[arg(long)]
        name: Option<String>,
        #[arg(long = "in", value_name = "ID")]
        parent: Option<String>,
        /// Replace this file's content
        #[arg(long, value_name = "ID", conflicts_with = "parent")]
        replace: Option<String>,
    },
    /// Show a file's type, size and text
    Show { id: String },
    /// Read now the files that an earlier release stored; the window does it in the background
    ReadAgain,
    /// Write a file out, unencrypted
    Save {
        id: String,
        #[arg(long = "out", value_name = "PATH")]
        path: String,
        /// With a conversation's id, this attachment of it
        #[arg(long)]
        attachment: Option<String>,
    },
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Table {
    /// Show a table's rows
    Show { id: String },
    /// Add a column or, naming one, change or remove it
    Column {
        id: String,
        column: Option<String>,
        #[arg(long, required_unless_present = "column")]
        name: Option<String>,
        #[arg(long, value_parser = ["text", "number", "date", "checkbox"])]
        r#type: Option<String>,
        /// How its numbers or dates are written, where they can be read in two ways
        #[arg(long, requires = "column", value_parser = ["decimal_point", "decimal_comma", "day_first", "month_first"])]
        written: Option<String>,
        /// Empty the cells that do not fit the type; their text comes back with `--type text`
        #[arg(long, requires = "column")]
        empty_others: bool,
        #[arg(long, requires = "column")]
        remove: bool,
    },
    /// Make a table of each sheet of a stored workbook or CSV file
    FromFile {
        id: String,
        #[arg(long)]
        sheet: Option<String>,
    },
    /// Add a row or, with --row, change or remove one
    Row {
        id: String,
        #[arg(value_name = "COLUMN=VALUE")]
        cells: Vec<String>,
        #[arg(long)]
        row: Option<String>,
        #[arg(long, requires = "row")]
        remove: bool,
    },
    /// Run one SELECT over the tables, each named by its title
    Query { sql: String },
}

fn cells(values: &Value) -> Vec<String> {
    list(values).iter().map(cell).collect()
}

fn table(table: &Value) -> String {
    let header = list(&table["columns"])
        .iter()
        .map(|column| cell(&column["name"]))
        .chain(["ROW".into(), "COPY BY".into()])
        .collect();
    let rows = list(&table["rows"])
        .iter()
        .map(|row| [cells(&row["cells"]), vec![fill("{id}", row), fill("{copy_by}", row)]].concat());
    align(&[header].into_iter().chain(rows).collect::<Vec<_>>())
}

impl Command {
    pub fn request(&self) -> Result<Request> {
        let call = |command, show| Request::new(command, self, show);
        Ok(match self {
            Self::File(File::Add { .. }) => call("file.add", Text("{id}")),
            Self::File(File::Show { .. }) => call("file.read", Text("{media_type}, {size} bytes. {problem}\n\n{text}")),
            Self::File(File::ReadAgain) => call("file.read_again", Text("Files that now read otherwise: {count}.")),
            Self::Links { .. } => {
                call("item.links", Show::Table(&["item/id", "item/title", "address"], "It links to no item."))
            }
            Self::Table(Table::FromFile { .. }) => {
                call("table.from_file", With(|it| crate::columns::table(&["id", "title"], list(&it["tables"]))))
            }
            Self::File(File::Save { .. }) => call("file.save", Text("Wrote {path}. It is not encrypted there.")),
            Self::Table(Table::Show { .. }) => call("table.show", With(table)),
            Self::Table(Table::Column { .. }) => call("table.set_column", Text("Saved.")),
            Self::Table(Table::Row { cells, .. }) => {
                let cells = cells.iter().map(|cell| cell.split_once('=')).collect::<Option<Value>>();
                call("table.set_row", Text("{id}"))
                    .with("cells", cells.ok_or_else(|| ErrorCode::Invalid.because("Give each cell as COLUMN=VALUE."))?)
            }
            Self::Table(Table::Query { .. }) => call(
                "table.query",
                With(|it| align(&[&it["columns"]].into_iter().chain(list(&it["rows"])).map(cells).collect::<Vec<_>>())),
            ),
            Self::Discuss { .. } => call("item.add", Text("{id}")).with("kind", "conversation").with("people", true),
            Self::Comment { text: Some(_), .. } => call("comment.add", Text("{id}")),
            Self::Comment { comment: Some(_), .. } => call("comment.remove", Text("Removed.")),
            Self::Comment { .. } => {
                call("comment.list", Show::Table(&["id", "at:16", "author", "text"], "There are no comments."))
            }
            Self::React { .. } => call("message.react", Text("Saved.")),
            Self::MarkRead { .. } => call("item.mark_read", Text("Marked as read.")),
        })
    }
}
