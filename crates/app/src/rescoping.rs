//! Keeping an item in the scope of the folder that it is in.

use std::collections::{HashMap, HashSet, VecDeque};

use coterie_access::{Action, Refusal, ScopeId};
use coterie_model::{Fields, Id, Read, field, kind};
use coterie_store::{Filter, Summary};

use crate::space::Space;
use crate::{ErrorCode, Result};

const GATHERED_TO: &str = "stragglers_gathered_to";

#[derive(Clone, Copy, PartialEq)]
enum Tie {
    Folder,
    /// It is a conflict's copy of the other, or a fact taken from it.
    Source,
}

impl Space {
    /// Puts the item, and all that goes with it, under `scope`. What has a scope of its own keeps it, with its grants,
    /// unless it crosses into or out of a private area. With `is_own`, `scope` has just been made for the item.
    pub fn rescope(&self, item: &Summary, scope: ScopeId, is_own: bool) -> Result<()> {
        let (mut followers, mut placed, mut moves) = (self.followers()?, HashSet::new(), Vec::new());
        let mut next = VecDeque::from([(item.clone(), scope, Tie::Folder)]);
        while let Some((it, outer, tie)) = next.pop_front() {
            // A copy or a fact may have been added to since, so its source never takes it to more readers.
            if (tie == Tie::Source && !self.may_flow(it.scope, outer)) || !placed.insert(it.id) {
                continue;
            }
            let own = self
                .own_scope(&it)
                .filter(|own| self.is_private(Some(*own)) == self.is_private(outer) && !(is_own && it.id == item.id));
            if let Some(own) = own {
                let present = self.access().state().scopes[&own].clone();
                if present.parent != outer {
                    self.sign(Action::SetScope { scope: own, kind: present.kind, parent: outer })?;
                }
            }
            let target = own.or(outer);
            // One that borrows the key of the scope around it has to be sealed again under the new one.
            if target != it.scope || self.access().state().key_scope(target) != target {
                moves.push((it.id, target));
            }
            let in_step = followers
                .remove(&it.id)
                .into_iter()
                .flatten()
                .filter(|(follower, _)| self.outer_scope(follower) == it.scope);
            next.extend(in_step.map(|(follower, tie)| (follower, target, tie)));
        }
        if moves.iter().any(|(_, target)| !self.may_write(*target)) {
            return Err(Refusal::Forbidden("You cannot write where this would go.").into());
        }
        moves.iter().try_for_each(|(id, _)| self.writer().write_down_copies(*id))?;
        Ok(self.move_to_scopes(&moves)?)
    }

    /// For each item, those that are tied to it, trashed or not.
    fn followers(&self) -> Result<HashMap<Id, Vec<(Summary, Tie)>>> {
        let mut followers: HashMap<Id, Vec<(Summary, Tie)>> = HashMap::new();
        for trashed in [false, true] {
            for it in self.store.list(&Filter { trashed, ..self.filter()? })? {
                let filed = if trashed || it.kind == kind::FACT { self.load(&it)?.fields } else { Fields::new() };
                let source = it.conflict.as_ref().map(|conflict| conflict.from).or(filed.id(field::FROM));
                for (leader, tie) in [(filed.id(field::PARENT).or(it.parent), Tie::Folder), (source, Tie::Source)] {
                    leader.into_iter().for_each(|leader| followers.entry(leader).or_default().push((it.clone(), tie)));
                }
            }
        }
        Ok(followers)
    }

    /// Moves in what someone put in a folder while someone else was narrowing who may reach it. True if any moved.
    pub fn gather_stragglers(&self) -> Result<bool> {
        let (last, since): (_, i64) = (self.store.last_change()?, self.store.meta(GATHERED_TO)?.unwrap_or_default());
        if last == since || self.access().state().scopes.is_empty() {
            return Ok(false);
        }
        let (changes, mut folders, mut moved) = (self.store.changes_after(since)?, HashMap::new(), false);
        let changed = match changes.first() {
            Some((first, _)) if *first == since + 1 => {
                changes.iter().filter_map(|(_, id)| self.store.summary(*id).transpose()).collect()
            }
            _ => self.store.list(&Filter { kind: Some(kind::FOLDER.into()), ..Filter::default() }),
        };
        for item in changed? {
            if item.kind == kind::FOLDER && item.scope.is_some() {
                folders
                    .entry(item.id)
                    .or_insert(self.store.list(&Filter { parent: Some(Some(item.id)), ..Filter::default() })?);
            }
            item.parent
                .into_iter()
                .for_each(|parent| folders.entry(parent).or_insert_with(Vec::new).push(item.clone()));
        }
        for (folder, item) in folders.iter().flat_map(|(folder, items)| items.iter().map(move |item| (*folder, item))) {
            let (scope, outer) = (self.store.home(folder)?.place.scope, self.outer_scope(item));
            let was_left_outside = self.access().state().lineage(scope).any(|(_, around)| around.parent == outer);
            if was_left_outside && self.store.home(item.id)?.place.scope == item.scope && item.scope != scope {
                match self.transaction(|| self.rescope(item, scope, false)) {
                    // Its author's device, or an admin's, will do it.
                    Err(error) if matches!(error.code, ErrorCode::Forbidden | ErrorCode::Invalid) => {}
                    result => moved = result.map(|()| true)?,
                }
            }
        }
        Ok(self.store.set_meta(GATHERED_TO, &last).map(|()| moved)?)
    }
}
