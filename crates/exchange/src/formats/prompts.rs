//! A CSV file of prompts, with the columns `act` and `prompt`. Other columns can hold addresses, and are dropped.

use std::collections::HashMap;

use coterie_model::{Draft, Id, field, fields, kind};

use crate::entry::Emit;
use crate::sheet::Sheet;
use crate::{Entry, Files, Result};

/// False if the text is not such a file.
pub(crate) fn read(text: &str, emit: Emit) -> Result<bool> {
    let Some(sheet) = Sheet::with_columns(text, &["act", "prompt"]) else { return Ok(false) };
    let (title, prompt) = (sheet.column("act"), sheet.column("prompt"));
    let mut seen: HashMap<&str, u32> = HashMap::new();
    for (line, cells) in &sheet.rows {
        let cell = |column: Option<usize>| column.and_then(|column| cells.get(column)).map_or("", |cell| cell.trim());
        let entry = if cells.iter().skip(sheet.header.len()).any(|cell| !cell.trim().is_empty()) {
            let reason =
                "It has more cells than the header. Put quotes around a prompt that holds the separator.".into();
            Entry::Failed { entry: format!("line {line}"), reason }
        } else if cell(prompt).is_empty() {
            Entry::Empty(format!("line {line}"))
        } else if cell(title).eq_ignore_ascii_case("act") && cell(prompt).eq_ignore_ascii_case("prompt") {
            // Two files were joined, and this is the second one's header.
            continue;
        } else {
            // Titles repeat, so the nth of a title is matched with the nth of the last import.
            let nth = seen.entry(cell(title)).and_modify(|count| *count += 1).or_default();
            let shown = if cell(title).is_empty() { "Untitled" } else { cell(title) };
            let fields = fields! {field::KIND => kind::PROMPT, field::TITLE => shown, field::BODY => cell(prompt)};
            Entry::Item(
                Draft { id: Id::named(&format!("prompt:{nth}:{}", cell(title))), fields, records: Vec::new() },
                Files::default(),
            )
        };
        emit(entry)?;
    }
    Ok(true)
}
