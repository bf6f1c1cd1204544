//! Telling one person's work on an item from everyone else's.

use std::collections::{HashMap, HashSet};

use coterie_keys::Signer;
use coterie_model::{Draft, Entry, Fields, History, Id, Read, Unit, field, kind};
use serde_json::json;

use crate::outbox::{SignedHistory, as_last_written};

/// The fields that hold an item's text, as against its name and its settings.
const TEXTS: [&str; 3] = [field::BODY, field::TEXT, field::BLOB];

fn kind_of(signed: &[(Entry, Signer)]) -> &str {
    signed
        .iter()
        .map(|(entry, _)| entry.revision.set.text(field::KIND))
        .find(|kind| !kind.is_empty())
        .unwrap_or_default()
}

/// What `author` wrote in the item, without what others did. Nothing, unless some of it is in a revision that is
/// `at_risk`.
pub fn own_work(item: Id, units: SignedHistory, author: &Signer, at_risk: &dyn Fn(&Entry) -> bool) -> Vec<Draft> {
    let (mut others_texts, mut others_records, mut is_needed) = (Vec::new(), HashSet::new(), false);
    for (unit, signed) in &units {
        let kind = kind_of(signed);
        // Whoever moves an item signs all that is in it, and has not thereby said what others said.
        let is_speech = [kind::MESSAGE, kind::COMMENT].contains(&kind);
        let is_own = |(entry, signer): &&(Entry, Signer)| signer == author && (!is_speech || entry.author == *author);
        let own: Vec<&Entry> = signed.iter().filter(is_own).map(|(entry, _)| entry).collect();
        if kind == kind::REACTION || !own.iter().any(|entry| entry.revision.says_something()) {
            others_records.extend(unit.record);
        } else {
            is_needed |= own.iter().any(|entry| at_risk(entry) && entry.revision.says_something());
        }
        if unit.record.is_none() {
            let changes = |entry: &Entry, text: &str| entry.revision.changed().any(|name| name == text);
            others_texts.extend(TEXTS.into_iter().filter(|text| {
                signed.iter().any(|(entry, signer)| signer != author && changes(entry, text))
                    && !own.iter().any(|entry| at_risk(entry) && changes(entry, text))
            }));
        }
    }
    let mut drafts = if is_needed { as_last_written(item, units, author) } else { Vec::new() };
    for draft in &mut drafts {
        draft.fields.retain(|name, _| !others_texts.contains(&name.as_str()) && name != field::TRASHED);
        if others_texts.contains(&field::BLOB) {
            draft.fields.insert(field::KIND.into(), kind::DOCUMENT.into());
        }
        leave_out(&mut draft.records, &others_records);
    }
    drafts
}

/// Each record that stays then follows the nearest one before it that does.
fn leave_out(records: &mut Vec<(Id, Fields)>, unwanted: &HashSet<Id>) {
    let links: Vec<_> = records.iter().map(|(id, fields)| (*id, fields.id(field::PARENT))).collect();
    let parents: HashMap<Id, Option<Id>> = coterie_model::tree::mend(&links);
    records.retain(|(id, _)| !unwanted.contains(id));
    for (id, fields) in records.iter_mut().filter(|(_, fields)| fields.contains_key(field::PARENT)) {
        let mut before = std::iter::successors(parents[id], |parent| parents[parent]);
        fields.insert(field::PARENT.into(), json!(before.find(|parent| !unwanted.contains(parent))));
    }
}

/// The item with all that anyone wrote in it, and all that `owner` did whether it counts or not. Its conflicts' copies
/// come after it.
pub fn whole(item: Id, units: SignedHistory, owner: &Signer) -> Vec<Draft> {
    let counted = |(unit, signed): (Unit, Vec<(Entry, Signer)>)| {
        let entries =
            signed.into_iter().map(|(entry, signer)| Entry { counts: entry.counts || signer == *owner, ..entry });
        (unit, entries.collect())
    };
    merged(item, units.into_iter().map(counted))
}

/// One draft or, where the item's versions conflict, several. The first has the records.
pub(crate) fn merged(item: Id, units: impl Iterator<Item = (Unit, Vec<Entry>)>) -> Vec<Draft> {
    let (mut versions, mut records) = (Vec::new(), Vec::new());
    for (unit, entries) in units {
        let history = History::new(unit, None, entries);
        let Some(mut merged) = history.merge(&history.heads()) else { continue };
        if let Some(first) = history.leading_to(&merged.heads).first() {
            merged.fields.entry(field::CREATED).or_insert(first.at.into());
        }
        let copies = merged.forks.into_iter().map(|fork| (fork.unit.id(), fork.root.set));
        if unit.record.is_some() { &mut records } else { &mut versions }
            .extend([(unit.id(), merged.fields)].into_iter().chain(copies));
    }
    if versions.is_empty() && !records.is_empty() {
        versions.push((item, Fields::new()));
    }
    versions.into_iter().map(|(id, fields)| Draft { id, fields, records: std::mem::take(&mut records) }).collect()
}
