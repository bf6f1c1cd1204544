//! Writing drafts into a workspace: from an import, a copy or a rescue.
//!
//! A draft's id decides which item it becomes, so taking it in again updates that item. The update is saved against
//! the revision that the last import wrote, and therefore merges with what people have changed since.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use coterie_access::ScopeId;
use coterie_error::Result;
use coterie_exchange::Files;
use coterie_keys::Hash;
use coterie_model::{Draft, Fields, Id, Origin, Read, Revision, Unit, field, kind};
use coterie_store::{Filter, MAX_REVISION_BYTES, Summary};
use coterie_sync::Workspace;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::attachments::{self, BLOB, FILE, blobs_of, each_holder};
use crate::audience::may_update;
use crate::view::{View, readers};
use crate::{private_area, writing};

/// Names an item's title and text as the last import wrote them.
pub const AS_IMPORTED: &str = "_as_imported";

fn mark_of(fields: &Fields) -> Value {
    let texts = [field::TITLE, field::BODY].map(|name| fields.text(name).as_bytes());
    json!(Id(Hash::of("coterie imported text", &texts).prefix()))
}

fn lacks_files(present: &Fields, imported: &Fields) -> bool {
    let count = |fields, name| {
        attachments::attachments(fields).filter(|file| file.get(name).is_some_and(|it| !it.is_null())).count()
    };
    count(imported, FILE) > count(present, BLOB) && !present.contains_key(field::TRASHED)
}

fn links_in(fields: &mut Fields) -> impl Iterator<Item = &mut Value> {
    fields.get_mut(field::LINKS).and_then(Value::as_object_mut).into_iter().flat_map(|links| links.values_mut())
}

#[derive(Clone, Copy, PartialEq)]
pub enum Taken {
    Imported,
    Updated,
    Unchanged,
}

enum Target {
    Existing(Box<Summary>),
    New(Origin),
}

pub struct Intake<'a> {
    view: &'a View,
    folder: Option<Id>,
    scope: ScopeId,
    profile: String,
    filter: Filter,
    /// What each folder's draft became. Where that is depends on where its own folder is.
    folders: RefCell<HashMap<Id, Id>>,
    kept_private: Cell<usize>,
}

impl<'a> Intake<'a> {
    pub fn new(view: &'a View, folder: Option<&Summary>) -> Result<Self> {
        let scope = folder.and_then(|folder| folder.scope);
        view.require_writable(scope)?;
        Ok(Self {
            view,
            folder: folder.map(|folder| folder.id),
            scope,
            profile: writing::active_profile(view)?,
            filter: view.filter()?,
            folders: RefCell::default(),
            kept_private: Cell::default(),
        })
    }

    fn target(&self, source: Id, scope: ScopeId) -> Result<Target> {
        let store = &self.view.store();
        // An item of this very id is in this workspace's own export. It is never written over, only forked.
        let exported = store.summary(source)?.filter(|item| readers::may_flow(self.view, self.scope, item.scope));
        let is_shown = |item: &Summary| self.filter.admits(item) && !kind::is_setting(&item.kind);
        if let Some(item) = exported.filter(is_shown) {
            return Ok(Target::Existing(item.into()));
        }
        for item in store.imported_from(&source.to_string())?.into_iter().filter(is_shown) {
            if may_update(self.view, &item, self.scope)? {
                return Ok(Target::Existing(item.into()));
            }
        }
        // An id that has been erased, or has moved out of sight or to more readers, stays so. The next in the
        // series is used instead.
        for attempt in 0.. {
            let origin = Origin {
                creator: self.view.me().id(),
                scope,
                nonce: Id::named(&format!("{source} {} {attempt}", self.profile)),
            };
            let home = store.home(origin.id())?;
            match store.summary(origin.id())? {
                Some(item) if self.filter.admits(&item) && readers::may_flow(self.view, scope, item.scope) => {
                    return Ok(Target::Existing(item.into()));
                }
                None if !home.erased && (home.row == 0 || home.place == origin.place()) => {
                    return Ok(Target::New(origin));
                }
                _ => {}
            }
        }
        unreachable!("the loop returns")
    }

    fn map_references(&self, fields: &mut Fields) -> Result<()> {
        for (_, value) in fields.iter_mut().filter(|(name, _)| field::REFERENCES.contains(&name.as_str())) {
            let ids = if let Value::Array(ids) = value { &mut ids[..] } else { std::slice::from_mut(value) };
            for id in ids {
                self.map_reference(id)?;
            }
        }
        links_in(fields).try_for_each(|id| self.map_reference(id))
    }

    fn map_reference(&self, id: &mut Value) -> Result<()> {
        *id = json!(id.as_str().and_then(|id| id.parse().ok()).map(|source| self.id_for(source)).transpose()?);
        Ok(())
    }

    fn id_for(&self, source: Id) -> Result<Id> {
        if let Some(folder) = self.folders.borrow().get(&source) {
            return Ok(*folder);
        }
        Ok(match self.target(source, self.scope)? {
            Target::Existing(item) => item.id,
            Target::New(origin) => origin.id(),
        })
    }

    /// How many items went to the private area, since not everyone could read them when they were exported.
    pub fn kept_private(&self) -> usize {
        self.kept_private.get()
    }

    /// Whether the item has, or has had, all that the draft says.
    fn has_had(&self, item: Id, fields: &Fields) -> Result<bool> {
        let history = self.view.store().history(Unit::item(item))?;
        let says = |(name, _): &(&String, &Value)| {
            !name.starts_with('_') && ![field::PARENT, FILE, field::TEXT].contains(&name.as_str())
        };
        let is_same =
            |version: Fields| fields.iter().filter(says).all(|(name, value)| version.get(name) == Some(value));
        Ok(history.leading_to(&history.heads()).iter().rev().any(|entry| is_same(history.fields_at(&entry.id))))
    }

    /// Where a draft goes that not everyone could read, if `usual` would show others something new.
    fn narrow_target(&self, draft: &Draft, usual: &Target) -> Result<Option<(Summary, Target)>> {
        let is_safe = match usual {
            Target::New(origin) => !readers::may_flow(self.view, origin.scope, None),
            Target::Existing(item) if item.id != draft.id => !readers::may_flow(self.view, item.scope, None),
            Target::Existing(item) => {
                let has = |(record, _): &(Id, Fields)| {
                    self.view.store().state(Unit::record(item.id, *record)).is_ok_and(|it| it.is_some())
                };
                draft.records.iter().all(has) && self.has_had(item.id, &draft.fields)?
            }
        };
        if is_safe || self.view.entry.is_personal() {
            return Ok(None);
        }
        let area = private_area::folder_of_mine(self.view)?;
        let target = self.target(Id::named(&format!("{} kept private", draft.id)), area.scope)?;
        self.kept_private.set(self.kept_private.get() + usize::from(matches!(target, Target::New(_))));
        Ok(Some((area, target)))
    }

    /// Seals the files that the fields name. With no `files`, the fields' blobs are already here.
    fn attach(&self, item: Id, fields: &mut Fields, files: Option<&Files>) -> Result<()> {
        if let Some(files) = files {
            each_holder(fields, |holder| {
                holder.retain(|name, value| name != BLOB && !value.is_null());
                let name = holder.remove(FILE).unwrap_or_default();
                name.as_str().map_or(Ok(()), |name| {
                    files.read(name, |content| attachments::seal_into(self.view, holder, content))?
                })
            })?;
        }
        attachments::use_blobs(self.view, item, fields)
    }

    /// Refuses beforehand what would otherwise fail with half of the item written.
    pub fn check(draft: &Draft) -> Result<()> {
        let is_large = |fields: &Fields| {
            fields.values().any(|value| {
                value.is_array()
                    || value.is_object()
                    || value.as_str().is_some_and(|text| text.len() > MAX_REVISION_BYTES / 64)
            })
        };
        let mut large = draft
            .records
            .iter()
            .map(|(_, fields)| fields)
            .chain([&draft.fields])
            .filter(|fields| fields.len() > 8 || is_large(fields));
        // Room is left for the fields that taking it in adds.
        let too_large =
            large.any(|fields| serde_json::to_vec(fields).is_ok_and(|json| json.len() + 4096 > MAX_REVISION_BYTES));
        if too_large { Err(coterie_store::Error::TooLarge.into()) } else { Ok(()) }
    }

    /// Call inside a transaction. Gives the item that the draft became.
    pub fn take(&self, draft: Draft, files: Option<&Files>) -> Result<(Id, Taken)> {
        let folder = Some(draft.id).filter(|_| draft.fields.text(field::KIND) == kind::FOLDER);
        let (id, taken) = self.write(draft, files)?;
        self.folders.borrow_mut().extend(folder.map(|source| (source, id)));
        Ok((id, taken))
    }

    fn write(&self, mut draft: Draft, files: Option<&Files>) -> Result<(Id, Taken)> {
        let was_narrow = draft.fields.remove(field::NARROW).is_some();
        // An agent or a routine arrives switched off, since it would spend this person's key.
        draft.fields.retain(|name, _| {
            ![field::IMPORTED, AS_IMPORTED, field::PROFILE, field::CONFLICT, "enabled"].contains(&name.as_str())
        });
        let incidental = draft.fields.remove(field::INCIDENTAL).and_then(|it| Fields::deserialize(it).ok());
        // A table from a file is named by that file's text, so there is nothing to update, however it is read now.
        let is_fixed = incidental.is_some() && draft.fields.text(field::KIND) == kind::TABLE;
        let digest = json!(Id(Hash::of("coterie import", &[&serde_json::to_vec(&draft)?]).prefix()));
        for (name, value) in incidental.unwrap_or_default() {
            draft.fields.entry(name).or_insert(value);
        }
        self.map_references(&mut draft.fields)?;
        let (view, writer) = (self.view, self.view.workspace.writer());
        let parent = draft.fields.id(field::PARENT).map(|id| view.store().summary(id)).transpose()?.flatten();
        let scope = parent.map_or(self.scope, |parent| parent.scope);

        let mut target = self.target(draft.id, scope)?;
        if was_narrow && let Some((area, private)) = self.narrow_target(&draft, &target)? {
            draft.fields.insert(field::PARENT.into(), json!(area.id));
            target = private;
        }
        let (id, taken) = match target {
            Target::New(origin) => {
                view.require_writable(origin.scope)?;
                draft.fields.entry(field::SOURCE).or_insert(json!(draft.id));
                draft.fields.entry(field::PARENT).or_insert(json!(self.folder));
                draft
                    .fields
                    .insert(field::PROFILE.into(), json!(Some(&self.profile).filter(|profile| !profile.is_empty())));
                draft.fields.extend([(field::IMPORTED.into(), digest), (AS_IMPORTED.into(), mark_of(&draft.fields))]);
                view.store().settle(origin.id(), Some(origin))?;
                self.attach(origin.id(), &mut draft.fields, files)?;
                (writer.create(origin.scope, origin.nonce, draft.fields)?.0, Taken::Imported)
            }
            Target::Existing(item) if is_fixed || view.load(&item)?.fields.get(field::IMPORTED) == Some(&digest) => {
                return Ok((item.id, Taken::Unchanged));
            }
            Target::Existing(item) => {
                view.require_writable(item.scope)?;
                (item.id, self.update(Unit::item(item.id), draft.id, draft.fields, digest, files)?)
            }
        };

        let mut added = false;
        for (record, mut fields) in draft.records {
            let unit = Unit::record(id, record);
            let present = if taken == Taken::Imported { None } else { view.store().state(unit)? };
            match present {
                None => self.attach(id, &mut fields, files)?,
                // An earlier import may have had only the names of its files.
                Some((_, present)) if taken == Taken::Updated && lacks_files(&present, &fields) => {
                    fields.retain(|name, _| name == field::ATTACHMENTS);
                    self.attach(id, &mut fields, files)?;
                }
                // What was imported before may have been cut short, as a reply in progress is.
                Some((_, present))
                    if taken == Taken::Updated && fields.text(field::BODY).len() > present.text(field::BODY).len() =>
                {
                    fields.retain(|name, _| name != field::ATTACHMENTS);
                }
                Some(_) => continue,
            }
            writer.save(unit, None, fields)?;
            added = true;
        }
        // As with any edit, what is new is not left in the trash.
        if taken == Taken::Updated && view.store().summary(id)?.is_some_and(|item| item.trashed.is_some()) {
            writer.save(Unit::item(id), None, Fields::from_iter([(field::TRASHED.into(), Value::Null)]))?;
        }
        Ok((id, if added && taken == Taken::Unchanged { Taken::Updated } else { taken }))
    }

    fn update(
        &self,
        unit: Unit,
        source: Id,
        mut fields: Fields,
        digest: Value,
        files: Option<&Files>,
    ) -> Result<Taken> {
        let history = self.view.store().history(unit)?;
        let line = history.leading_to(&history.heads());
        // A revision that joins an import to someone's edit repeats the import's mark, and is no import.
        let is_import = |revision: &Revision| revision.parents.len() < 2 && revision.set.contains_key(field::IMPORTED);
        let last_import = line.iter().rfind(|entry| is_import(&entry.revision)).filter(|_| source != unit.item);
        // The item stays where people have put it, and keeps the file that it has unless the source's has changed.
        let before = last_import.map(|entry| history.fields_at(&entry.id));
        let is_replaced = before.as_ref().is_some_and(|it| it.get(field::CONTENT) != fields.get(field::CONTENT));
        let of_the_file = [FILE, field::TEXT, field::UNREAD, attachments::READ_AS];
        fields.retain(|name, _| {
            ![field::PARENT, field::SOURCE].contains(&&**name) && (is_replaced || !of_the_file.contains(&&**name))
        });
        self.attach(unit.item, &mut fields, files)?;
        for gone in [field::TEXT, field::UNREAD].into_iter().filter(|_| is_replaced) {
            fields.entry(gone).or_insert(Value::Null);
        }
        let Some(last_import) = last_import else {
            // This workspace's own export. A version that the item has had is old news; any other becomes a copy.
            if self.has_had(unit.item, &fields)? {
                return Ok(Taken::Unchanged);
            }
            return Ok(self.view.workspace.writer().save(unit, Some(&[]), fields).map(|_| Taken::Updated)?);
        };
        // A move starts the history afresh from what people had made of the import, which is then no base to merge from.
        let (root, home) = (&last_import.revision.set, self.view.store().home(unit.item)?);
        let is_edited = home.place.stay != 0
            && last_import.revision.parents.is_empty()
            && root.get(AS_IMPORTED) != Some(&mark_of(root));
        let is_kept = |name: &str| [field::PARENT, field::SOURCE, field::PROFILE].contains(&name);
        fields.extend(
            root.iter().filter(|(name, _)| is_edited && is_kept(name)).map(|(name, it)| (name.clone(), it.clone())),
        );
        let marks = [(field::IMPORTED.into(), digest), (AS_IMPORTED.into(), mark_of(&fields))];
        fields.extend(marks);
        self.view.workspace.writer().save(
            unit,
            Some(Vec::from_iter((!is_edited).then_some(last_import.id)).as_slice()),
            fields,
        )?;
        Ok(Taken::Updated)
    }

    /// Takes in a draft of another workspace's item as a new item. `id` stands for it and `renamed` for those that are
    /// copied with it, so that they keep their references to each other.
    pub fn copy(
        &self,
        from: &Workspace,
        mut draft: Draft,
        id: Id,
        renamed: &dyn Fn(Id) -> Option<Id>,
    ) -> Result<(Id, Taken)> {
        draft.id = id;
        draft.fields.remove(field::SOURCE);
        let rename = |id: &Value| id.as_str()?.parse().ok().and_then(renamed).map(|id| json!(id));
        for name in field::REFERENCES {
            let kept = match draft.fields.remove(name) {
                Some(Value::Array(ids)) => Some(ids.iter().filter_map(rename).collect()),
                id => id.as_ref().and_then(rename),
            };
            draft.fields.extend(kept.map(|kept| (name.into(), kept)));
        }
        links_in(&mut draft.fields).for_each(|id| *id = rename(id).unwrap_or_default());
        blobs_of(&draft)
            .filter(|blob| from.has_blob(blob))
            .try_for_each(|blob| from.copy_blob_to(&blob, &self.view.workspace))?;
        self.take(draft, None)
    }
}
