//! What one device shows of one workspace, as its person would see it.

use std::collections::BTreeSet;
use std::fs;

use serde_json::{Value, json};

use super::stage::Stage;
use super::words::{Words, words_in};
use super::{DeviceId, Space};

#[derive(Clone, Default)]
pub struct Item {
    pub id: String,
    pub kind: String,
    pub title: String,
    pub parent: Option<String>,
    /// What it is a conflict's copy of, or a fact taken from.
    pub source: Option<String>,
    pub is_copy: bool,
    pub is_open: bool,
    /// It is in this person's own private area.
    pub is_private: bool,
    pub is_area: bool,
    pub is_writable: bool,
    pub body: String,
    /// In its own fields, and in those and its records together.
    pub own_words: Words,
    pub words: Words,
}

#[derive(Default)]
pub struct View {
    pub items: Vec<Item>,
    /// Without their words.
    pub trash: Vec<Item>,
    /// The words in the bytes of its files.
    pub in_files: Words,
    /// Every word that came up, in view or not.
    pub met: Words,
    /// False where there is nothing but an export, or not even that.
    pub is_listed: bool,
}

pub fn text(value: &Value) -> String {
    value.as_str().unwrap_or_default().into()
}

pub fn each(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

impl Item {
    fn listed(summary: &Value) -> Self {
        let source = summary["conflict"]["forked_from"].as_str().map(String::from);
        Self {
            id: text(&summary["id"]),
            kind: text(&summary["kind"]),
            title: text(&summary["title"]),
            parent: summary["parent"].as_str().map(String::from),
            is_copy: source.is_some(),
            source,
            is_open: summary["access"] != "restricted" && summary["access"] != "private",
            is_private: summary["access"] == "private" && summary["shared_by"].is_null(),
            is_area: summary["private_area"] == true,
            is_writable: summary["writable"] == true,
            ..Self::default()
        }
    }

    fn filled(self, exported: &Value) -> Self {
        let (fields, own_words) = (&exported["fields"], words_in(&exported["fields"]));
        let records = each(&exported["records"]).filter(|record| record["fields"]["_trashed"].is_null());
        Self {
            source: self.source.or(fields["from"].as_str().map(String::from)),
            body: text(&fields["body"]),
            words: records.flat_map(words_in).chain(own_words.clone()).collect(),
            own_words,
            ..self
        }
    }
}

impl View {
    pub fn find(&self, id: &str) -> Option<&Item> {
        self.items.iter().find(|item| item.id == id)
    }

    pub fn words(&self) -> Words {
        self.items.iter().flat_map(|item| &item.words).copied().collect()
    }

    /// The item, and all that it goes with.
    pub fn chain(&self, id: &str) -> BTreeSet<String> {
        let (mut chain, mut next) = (BTreeSet::new(), vec![id.to_owned()]);
        while let Some(id) = next.pop() {
            let item = self.find(&id).filter(|_| !chain.contains(&id));
            next.extend(item.into_iter().flat_map(|item| item.parent.iter().chain(&item.source).cloned()));
            chain.insert(id);
        }
        chain
    }

    /// The item, and all that goes with it.
    pub fn under(&self, id: &str) -> Vec<&Item> {
        self.items.iter().filter(|item| self.chain(&item.id).contains(id)).collect()
    }

    /// The item and, if it is a folder, what is filed in it.
    pub fn filed_in(&self, id: &str) -> Vec<&Item> {
        self.items.iter().filter(|item| self.path(item).any(|it| it.id == id)).collect()
    }

    /// From the item up to the top level.
    pub fn path<'a>(&'a self, item: &'a Item) -> impl Iterator<Item = &'a Item> {
        std::iter::successors(Some(item), |item| self.find(item.parent.as_ref()?)).take(self.items.len())
    }
}

impl Stage {
    /// The workspace or one item, and the words in the files that came with it.
    pub fn export(&mut self, device: DeviceId, space: Space, id: Option<&str>) -> (Value, Words) {
        let path = self.path("export/all.json");
        if self.read(device, space, "export", json!({"path": path, "id": id})).is_none() {
            return Default::default();
        }
        let exported = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
        let files = crate::files_under(&path.with_added_extension("files"));
        let in_files = files.iter().flat_map(|file| words_in(&fs::read_to_string(file).unwrap())).collect();
        fs::remove_dir_all(self.path("export")).unwrap();
        (exported, in_files)
    }

    pub fn look_afresh(&mut self, device: DeviceId, space: Space) -> View {
        let (exported, in_files) = self.export(device, space, None);
        let [live, trash] = [false, true].map(|it| self.read(device, space, "item.list", json!({"trashed": it})));
        let (is_listed, live, trash) = (live.is_some(), live.unwrap_or_default(), trash.unwrap_or_default());
        let item = |exported: &Value| {
            let summary = each(&live).find(|summary| summary["id"] == exported["id"]);
            Item::listed(summary.unwrap_or(exported)).filled(exported)
        };
        View {
            items: each(&exported["items"]).map(item).collect(),
            trash: each(&trash).map(Item::listed).collect(),
            met: [&exported, &live, &trash].into_iter().flat_map(words_in).chain(in_files.clone()).collect(),
            in_files,
            is_listed,
        }
    }

    pub fn words_in_trash(&mut self, device: DeviceId, space: Space, items: &[Item]) -> Words {
        let exports = items.iter().map(|item| self.export(device, space, Some(&item.id)));
        exports.flat_map(|(exported, in_files)| words_in(&exported).into_iter().chain(in_files)).collect()
    }
}
