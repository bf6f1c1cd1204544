//! Word, Excel, PowerPoint, OpenDocument, EPUB and RTF, as text.

use anydoc::{ConvertError, Format};
use serde_json::Value;

use crate::markdown::searchable;
use crate::pieces::{Piece, Send};
use crate::{margins, sheets};

pub(crate) const LOCKED: &str = "It is protected by a password. Save a copy without one.";

/// Some programs leave out the list of parts that says which kind of package it is.
const PACKAGES: [Format; 3] = [Format::Docx, Format::Pptx, Format::Epub];

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.replace('\n', " "),
        other => other.to_string(),
    }
}

/// A workbook is read a row at a time, since a large one does not fit in memory as a document.
fn read_workbook(bytes: &[u8], send: Send) -> Result<(), String> {
    sheets::read(bytes, &mut |piece| match piece {
        Piece::Sheet(name) => send(Piece::Text(format!("\n## {name}\n\n"))),
        Piece::Row(row) => send(Piece::Text(row.iter().map(cell).collect::<Vec<_>>().join(" | ") + "\n")),
        _ => true,
    })
}

pub(crate) fn read(bytes: &[u8], send: Send) -> Result<(), String> {
    read_body(bytes, send)?;
    send(Piece::Text(margins::text(bytes)));
    Ok(())
}

fn read_body(bytes: &[u8], send: Send) -> Result<(), String> {
    let markdown = match Format::from_bytes(bytes) {
        Some(Format::Excel | Format::Ods) => return read_workbook(bytes, send),
        Some(format) => anydoc::to_markdown_bytes(bytes, format),
        None => match PACKAGES.iter().find_map(|format| anydoc::to_markdown_bytes(bytes, *format).ok()) {
            Some(markdown) => Ok(markdown),
            None if read_workbook(bytes, send).is_ok() => return Ok(()),
            None => anydoc::to_markdown_bytes(bytes, Format::Docx).map_err(|error| match error {
                ConvertError::Encrypted | ConvertError::ResourceLimit { .. } => error,
                _ => ConvertError::Unsupported(String::new()),
            }),
        },
    };
    send(Piece::Text(searchable(&markdown.map_err(|error| match error {
        ConvertError::Encrypted => LOCKED.into(),
        ConvertError::ResourceLimit { detail, .. } => {
            format!("It is too large, or nested too deeply, to be read ({detail}).")
        }
        ConvertError::Unsupported(_) => "It is damaged, or is no kind of document that Coterie reads.".to_owned(),
        _ => "It is damaged.".into(),
    })?)));
    Ok(())
}
