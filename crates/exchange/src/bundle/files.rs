//! The files that an item of an import may name. They are read only when they are needed.

use std::io::Read;
use std::sync::Arc;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde_json::Value;

use super::{Bundle, file_name, folded, folder_of};
use crate::{Error, Result};

const INLINE: &str = "\0";

#[derive(Clone, Default)]
pub struct Files {
    bundle: Option<Arc<Bundle>>,
    /// The path of the file that names them. Of two with one name, the nearer is meant.
    from: Arc<str>,
    /// Those that the export held in its own text.
    inline: Vec<Arc<[u8]>>,
}

impl Files {
    pub(crate) fn around(bundle: &Arc<Bundle>, from: &str) -> Self {
        Self { bundle: Some(Arc::clone(bundle)), from: from.into(), inline: Vec::new() }
    }

    pub(crate) fn path(&self) -> &str {
        &self.from
    }

    /// The file called `id`, or `id` followed by a name or an extension.
    pub(crate) fn find(&self, id: &str) -> Option<&str> {
        let (bundle, id) = (self.bundle.as_ref().filter(|_| !id.is_empty())?, folded(id));
        let mut alike = bundle.by_name.range(id.clone()..).take_while(|(name, _)| name.starts_with(&id));
        let (_, found) =
            alike.find(|(name, _)| name[id.len()..].chars().next().is_none_or(|next| next == '-' || next == '.'))?;
        Some(file_name(&bundle.members[found[0]].path))
    }

    /// A name that begins with `/` is a whole path. Coterie's own export keeps its files in a folder named after it.
    fn member(&self, name: &str) -> Option<(&Bundle, usize)> {
        let bundle = self.bundle.as_ref()?;
        let found = match name.strip_prefix('/') {
            Some(path) => bundle.at(path),
            None => bundle.at(&format!("{}.files/{name}", self.from)).or_else(|| bundle.nearest(name, &self.from)),
        };
        Some((bundle, found?))
    }

    /// Keeps the content of a `data:` address. Gives the name to read it by, and its media type.
    pub(crate) fn take_in(&mut self, address: &str) -> Option<(String, String)> {
        let (media_type, data) = address.strip_prefix("data:")?.split_once(";base64,")?;
        self.inline.push(BASE64_STANDARD.decode(data.trim()).ok()?.into());
        Some((format!("{INLINE}{}", self.inline.len() - 1), media_type.into()))
    }

    pub(crate) fn settle(&self, name: &str) {
        self.member(name).into_iter().for_each(|(bundle, at)| bundle.members[at].settle());
    }

    /// A small JSON file that lies beside the one being read, or null.
    pub(crate) fn json_beside(&self, name: &str) -> Value {
        self.json(&format!("/{}{name}", folder_of(&self.from)))
    }

    pub(crate) fn json(&self, name: &str) -> Value {
        let text = self.read(name, |content| crate::read_text(content, "", None)).flatten();
        text.ok().and_then(|(text, _)| serde_json::from_str(&text).ok()).unwrap_or_default()
    }

    pub fn read<T>(&self, name: &str, read: impl FnOnce(&mut dyn Read) -> T) -> Result<T> {
        if let Some(bytes) = name.strip_prefix(INLINE).and_then(|number| self.inline.get(number.parse::<usize>().ok()?))
        {
            return Ok(read(&mut &bytes[..]));
        }
        let (bundle, at) = self.member(name).ok_or_else(|| Error::Invalid("The export does not hold it.".into()))?;
        bundle.read(at, |content| Ok(read(content)))
    }
}
