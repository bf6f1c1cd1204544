//! Markdown and text files: one document each, titled by the file's name, in folders like those it came in.

use std::path::Path;

use coterie_model::{Draft, Id, field, fields, kind};

use crate::entry::Emit;
use crate::files::Named;
use crate::thread::present;
use crate::{Entry, Files, Result};

pub(crate) fn read(text: String, named: Named, emit: Emit) -> Result<()> {
    if text.trim().is_empty() {
        return emit(Entry::Empty);
    }
    let (mut path, mut parent) = (format!("file:{}", named.container), None);
    let mut parts = named.path.split('/').filter(|part| !["", ".", ".."].contains(part)).peekable();
    while let Some(name) = parts.next() {
        path = format!("{path}/{name}");
        let draft = |fields| Draft { id: Id::named(&path), fields: present(fields), records: Vec::new() };
        if parts.peek().is_some() {
            emit(Entry::Folder(draft(
                fields! {field::KIND => kind::FOLDER, field::TITLE => name, field::PARENT => parent},
            )))?;
        } else {
            let title = Path::new(name).file_stem().unwrap_or_default().to_string_lossy();
            let fields = fields! {field::KIND => kind::DOCUMENT, field::TITLE => title, field::BODY => text, field::PARENT => parent};
            emit(Entry::Item(draft(fields), Files::default()))?;
        }
        parent = Some(Id::named(&path));
    }
    Ok(())
}
