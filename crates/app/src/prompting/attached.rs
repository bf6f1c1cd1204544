//! The prompts, contexts and collections that a conversation or a routine has attached.

use std::collections::HashSet;

use coterie_access::ScopeId;
use coterie_assistant::{Document, Image, Question, starters};
use coterie_content::view::{View, readers};
use coterie_content::{folders, rereading};
use coterie_error::Result;
use coterie_model::{Fields, Id, Read, field, kind};
use coterie_store::Summary;

use super::history;
use crate::conversations::transcript::transcript;

use crate::memory::keeping_back;
use crate::resources::tables;

#[derive(Default)]
pub struct Attached {
    pub prompts: Vec<String>,
    pub contexts: Vec<Document>,
    /// The contexts that are pictures. No provider takes one with the system prompt.
    pub images: Vec<Image>,
    /// The items of the collections, which are searched instead.
    pub collected: HashSet<Id>,
    pub used: Vec<Id>,
    pub notices: Vec<String>,
}

fn attached_key(conversation: Id) -> String {
    format!("attached {conversation}")
}

/// Any writer can put an id in a conversation's list, so only this device's own note shows that its owner meant it.
pub fn attached_here(view: &View, conversation: Id) -> Result<Vec<String>> {
    Ok(view.store().meta(&attached_key(conversation))?.unwrap_or_default())
}

pub fn note_attached(view: &View, conversation: Id, ids: &[String]) -> Result<()> {
    Ok(view.store().set_meta(&attached_key(conversation), &Some(ids).filter(|ids| !ids.is_empty()))?)
}

/// The ids as a conversation keeps them. A folder among the contexts is a collection.
pub fn attachable(view: &View, given: &[String]) -> Result<Vec<String>> {
    let whole = |id: &String| {
        starters::find(id).map_or_else(|| view.find(id).map(|item| item.id.to_string()), |_| Ok(id.clone()))
    };
    let mut seen = HashSet::new();
    Ok(given.iter().map(whole).collect::<Result<Vec<_>>>()?.into_iter().filter(|id| seen.insert(id.clone())).collect())
}

/// What `fields` name, as far as it may go to `scope` or this person has attached it on purpose.
pub fn read(view: &View, fields: &Fields, scope: ScopeId, on_purpose: &[String]) -> Result<Attached> {
    let mut out = Attached::default();
    for (name, id) in [field::PROMPTS, field::CONTEXTS]
        .into_iter()
        .flat_map(|name| fields.texts(name).into_iter().map(move |id| (name, id)))
    {
        if let Some(starter) = starters::find(id) {
            out.prompts.push(starter.body.into());
            continue;
        }
        let is_meant = on_purpose.iter().any(|meant| meant == id);
        let item = id.parse().ok().map(|id| view.visible(id)).transpose()?.flatten();
        let Some(item) =
            item.filter(|item| item.trashed.is_none() && (is_meant || readers::may_flow(view, item.scope, scope)))
        else {
            out.notices
                .push("An attached item was left out: it is gone, or not everyone in this chat may read it.".into());
            continue;
        };
        if item.kind == kind::FOLDER {
            if keeping_back::is_kept_back(view, &item, false)? {
                out.notices
                    .push(format!("\"{}\" is marked never to be recalled, so nothing in it was used.", item.title));
            }
            let follows = |it: &Summary| it.scope == item.scope || readers::may_flow(view, it.scope, scope);
            let inside = folders::visible_subtree(view, item.clone())?.into_iter();
            out.collected.extend(inside.filter(|it| it.kind != kind::FOLDER && follows(it)).map(|it| it.id));
            continue;
        }
        let (whole, mut given) = (view.load(&item)?, Question::default());
        let text = if item.kind == kind::FILE && whole.fields.text(field::BODY).is_empty() {
            if !history::add_file(view, &mut given, &rereading::file_as_read(view, &whole)?, &mut out.notices)? {
                continue;
            }
            given.attachments.pop().map(|it| it.text).unwrap_or_default()
        } else {
            as_text(view, &whole)?
        };
        if !given.images.is_empty() {
            out.images.extend(given.images);
        } else if text.trim().is_empty() {
            out.notices.push(format!("\"{}\" was left out. It is empty.", item.title));
            continue;
        } else if name == field::PROMPTS {
            out.prompts.push(text)
        } else {
            out.contexts.push(Document::new("context", &item.title, text))
        }
        out.used.push(item.id);
    }
    out.notices.dedup();
    Ok(out)
}

/// Any item as a model reads it.
pub fn as_text(view: &View, item: &coterie_store::Item) -> Result<String> {
    Ok(match item.summary.kind.as_str() {
        kind::TABLE => {
            String::from_utf8_lossy(&tables::table_as_csv(view, item)?).trim_start_matches('\u{feff}').into()
        }
        kind::CONVERSATION => transcript(view, &item.summary, item.fields.id(field::LEAF), usize::MAX)?,
        _ => Some(item.fields.text(field::BODY))
            .filter(|body| !body.is_empty())
            .unwrap_or(item.fields.text(field::TEXT))
            .into(),
    })
}

/// The list that `name` is to hold. What this member cannot see is not theirs to take off.
pub fn replaced(view: &View, present: &Fields, name: &str, given: Vec<String>) -> Vec<String> {
    let unseen = present.texts(name).into_iter().filter(|id| starters::find(id).is_none() && view.find(id).is_err());
    unseen.map(String::from).chain(given).collect()
}
