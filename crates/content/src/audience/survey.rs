//! All that a plan may ask about the workspace. None of it writes.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use coterie_access::{ScopeId, ScopeKind};
use coterie_error::Result;
use coterie_keys::Hash;
use coterie_model::{Fields, Id, Read, field, kind};
use coterie_store::{Filter, Summary};

use crate::view::{View, own_scopes, readers};

/// On a fact: names its text as the model gave it.
pub const AS_TAKEN: &str = "_as_taken";

pub fn as_taken(text: &str) -> Id {
    Id::named(text)
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tie {
    /// It is in the folder, or is a fact just as it was taken from the conversation. It goes wherever that does.
    Inside,
    /// It is a conflict's copy, or a fact that has been changed. It may say more than its source, and so follows it
    /// only to fewer readers.
    Beside,
}

type Followers = HashMap<Id, Vec<(Summary, Tie)>>;

pub struct Survey<'a> {
    view: &'a View,
    copies: OnceCell<Followers>,
    facts: OnceCell<Followers>,
    scopes: OnceCell<HashMap<Id, Vec<Hash>>>,
}

impl<'a> Survey<'a> {
    pub fn of(view: &'a View) -> Self {
        Self { view, copies: OnceCell::new(), facts: OnceCell::new(), scopes: OnceCell::new() }
    }

    /// The facts that were taken from a conversation, in the trash or not.
    pub fn facts_of(&self, item: &Summary) -> Result<Vec<Summary>> {
        Ok(self.taken_from(item)?.into_iter().map(|(fact, _)| fact).collect())
    }

    fn taken_from(&self, item: &Summary) -> Result<Vec<(Summary, Tie)>> {
        if item.kind != kind::CONVERSATION {
            return Ok(Vec::new());
        }
        self.tied(&self.facts, Filter { kind: Some(kind::FACT.into()), ..Filter::default() }, item, |fact| {
            let fields: Fields = self.view.load(fact)?.fields;
            let is_untouched = fields.id(AS_TAKEN) == Some(as_taken(fields.text(field::BODY))) && fact.parent.is_none();
            Ok(fields.id(field::FROM).map(|from| (from, if is_untouched { Tie::Inside } else { Tie::Beside })))
        })
    }

    fn tied(
        &self,
        known: &OnceCell<Followers>,
        filter: Filter,
        to: &Summary,
        tie: impl Fn(&Summary) -> Result<Option<(Id, Tie)>>,
    ) -> Result<Vec<(Summary, Tie)>> {
        if known.get().is_none() {
            let mut all = Followers::new();
            for item in self.view.store().list_with_trash(&filter)? {
                if let Some((leader, tie)) = tie(&item)? {
                    all.entry(leader).or_default().push((item, tie));
                }
            }
            known.get_or_init(|| all);
        }
        Ok(known.get().and_then(|all| all.get(&to.id)).cloned().unwrap_or_default())
    }

    /// What is tied to the item, in the trash or not.
    pub(super) fn followers(&self, item: &Summary) -> Result<Vec<(Summary, Tie)>> {
        let mut all: Vec<_> = self.view.store().filed_in(item.id)?.into_iter().map(|it| (it, Tie::Inside)).collect();
        all.extend(self.taken_from(item)?);
        all.extend(self.tied(&self.copies, Filter { copies_only: true, ..Filter::default() }, item, |copy| {
            Ok(copy.conflict.as_ref().map(|conflict| (conflict.from, Tie::Beside)))
        })?);
        all.retain(|(it, _)| self.view.may_read(it.scope));
        Ok(all)
    }

    pub(super) fn own_scope(&self, item: &Summary) -> Option<Hash> {
        own_scopes::own_scope(self.view, item)
    }

    pub(super) fn outer_scope(&self, item: &Summary) -> ScopeId {
        own_scopes::outer_scope(self.view, item)
    }

    /// The live item that is at home in the scope that was made for it.
    pub(super) fn head_of(&self, scope: Hash) -> Result<Option<Summary>> {
        let item =
            own_scopes::item_of(self.view, &scope).map(|id| self.view.store().summary(id)).transpose()?.flatten();
        Ok(item.filter(|item| item.scope == Some(scope) && item.trashed.is_none()))
    }

    /// Every scope that has been made for the item.
    pub(super) fn scopes_for(&self, item: Id) -> &[Hash] {
        let all = self.scopes.get_or_init(|| {
            let mut all: HashMap<Id, Vec<Hash>> = HashMap::new();
            for (id, scope) in &self.view.access().state().scopes {
                let item = Some(Id(scope.item))
                    .filter(|item| *item != Id::default())
                    .or_else(|| own_scopes::item_of(self.view, id));
                all.entry(item.unwrap_or_default()).or_default().push(*id);
            }
            all
        });
        all.get(&item).map_or(&[], Vec::as_slice)
    }

    /// The scope that holds the item's grants. Grants on an item that everyone can change anyway wait in a scope that
    /// the item enters only when they come to matter.
    pub fn granting_scope(&self, item: &Summary) -> Result<Option<Hash>> {
        if let Some(own) = self.own_scope(item) {
            return Ok(Some(own));
        }
        let access = self.view.access();
        for id in self.scopes_for(item.id).iter().filter(|_| !readers::is_private(self.view, item.scope)) {
            let scope = &access.state().scopes[id];
            if scope.kind == ScopeKind::Open && !scope.grants.is_empty() && !self.withholds(*id, &HashSet::new())? {
                return Ok(Some(*id));
            }
        }
        Ok(None)
    }

    /// Whether the scope's key opens anything but the present text of the `handed` items.
    pub(super) fn withholds(&self, scope: Hash, handed: &HashSet<Id>) -> Result<bool> {
        let store = &self.view.store();
        for item in store.items_in_scope(Some(scope))? {
            let is_bookkeeping = || Result::<_>::Ok(store.summary(item)?.is_some_and(|it| kind::is_setting(&it.kind)));
            if if handed.contains(&item) { store.hides_anything(item)? } else { !is_bookkeeping()? } {
                return Ok(true);
            }
        }
        Ok(self.view.workspace.has_been_left(scope)?)
    }

    /// Whether this member has the right to put the item in that scope.
    pub(super) fn may_move(&self, item: &Summary, to: ScopeId) -> Result<bool> {
        let (view, me) = (self.view, self.view.me().id());
        let made_it =
            self.own_scope(item).is_none() && view.store().home(item.id)?.origin.is_some_and(|it| it.creator == me);
        let is_understood = !view.store().newer_items()?.contains(&item.id);
        Ok(is_understood
            && view.may_write(item.scope)
            && view.may_write(to)
            && (made_it || view.access().state().manages(&me, item.scope)))
    }
}
