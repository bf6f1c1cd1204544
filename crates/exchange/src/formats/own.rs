//! Coterie's own JSON export.

use coterie_model::{Draft, Read, field, kind};
use serde::Deserialize;
use serde_json::{Map, Value};

use crate::export::{Exported, VERSION};
use crate::{Error, Result};

/// A file is never allowed to bring in settings, such as a provider's address.
pub(crate) fn read(envelope: &Map<String, Value>, entry: Value) -> Result<Option<Draft>> {
    if envelope.number("version").is_none_or(|version| version > VERSION) {
        return Err(Error::Newer);
    }
    // Going through text applies serde_json's usual limit on depth, which every later reader of the fields has too.
    let item =
        serde_json::from_str::<Value>(&entry.to_string()).ok().and_then(|entry| Exported::deserialize(entry).ok());
    let item = item
        .filter(|item| !item.fields.text(field::KIND).is_empty() && !kind::is_setting(item.fields.text(field::KIND)));
    Ok(item.map(|item| Draft {
        id: item.id,
        fields: item.fields,
        records: item.records.into_iter().map(|record| (record.id, record.fields)).collect(),
    }))
}
