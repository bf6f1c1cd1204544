//! Telling of a plan, and carrying it out.

use std::collections::{BTreeSet, HashMap};

use coterie_access::{Action, Refusal, Role, ScopeId, ScopeKind};
use coterie_error::Result;
use coterie_keys::{Hash, Signer};

use super::planning::awaits_regrouping;
use super::{Change, Plan, Survey};
use crate::view::{View, people};

impl Plan {
    pub fn of(view: &View, change: &Change) -> Result<Self> {
        Self::new(&Survey::of(view), &view.access().log, (view.me().id(), view.now()), change)
    }

    /// Who gains and who loses, in words.
    pub fn told(&self, view: &View) -> Result<Vec<String>> {
        if self.gaining.is_empty() && self.losing.is_empty() {
            return Ok(Vec::new());
        }
        let people = people::of(view)?;
        let names = |ids: &BTreeSet<Signer>| {
            Some(ids.iter().map(|id| people.name(id)).collect::<Vec<_>>().join(", ")).filter(|names| !names.is_empty())
        };
        let rest = if self.holds_back {
            " They get it as it is now, without what was deleted, and its history starts afresh."
        } else {
            ""
        };
        let gain = names(&self.gaining).map(|names| format!("Gaining access: {names}.{rest}"));
        let lose = names(&self.losing).map(|names| format!("Losing access: {names}. They may already have read it."));
        Ok(gain.into_iter().chain(lose).collect())
    }

    /// Call it in the transaction that made the plan. True if anything was done.
    #[expect(clippy::disallowed_methods, reason = "this is the one home of sealing again")]
    pub(super) fn apply(mut self, view: &View) -> Result<bool> {
        let (mut made, is_empty) = (HashMap::<Hash, Hash>::new(), self.records.is_empty() && self.moves.is_empty());
        let resolve = |made: &HashMap<Hash, Hash>, scope: Option<&mut Hash>| {
            scope.into_iter().for_each(|scope| *scope = made.get(scope).copied().unwrap_or(*scope))
        };
        for (mut action, stand_in) in self.records {
            match &mut action {
                Action::MakeScope { parent, .. } | Action::SetScope { parent, .. } => resolve(&made, parent.as_mut()),
                Action::Grant { scope, .. } => resolve(&made, Some(scope)),
                _ => {}
            }
            // No key is handed on until all the records are there.
            let record = view.workspace.sign_as(view.me(), action)?;
            made.extend(stand_in.map(|stand_in| (stand_in, record)));
        }
        self.moves.iter_mut().for_each(|(_, scope)| resolve(&made, scope.as_mut()));
        let targets: BTreeSet<ScopeId> = self.moves.iter().map(|(_, scope)| *scope).collect();
        if !targets.into_iter().all(|scope| view.may_write(scope)) {
            return Err(Refusal::Forbidden("You cannot write where this would go.").into());
        }
        self.moves.iter().try_for_each(|(item, _)| view.workspace.writer().write_down_copies(*item))?;
        if !self.moves.is_empty() {
            view.workspace.move_to_scopes(&self.moves)?;
        }
        Ok(!is_empty)
    }
}

/// Makes the change, and says who gained and who lost by it.
pub fn change(view: &View, change: &Change) -> Result<Vec<String>> {
    view.transaction(|| {
        // A plan speaks for all that is here, and a merge may be under way or have been stopped.
        view.workspace.open_judged(&coterie_sync::Silent)?;
        let plan = Plan::of(view, change)?;
        let told = plan.told(view)?;
        plan.apply(view)?;
        regroup(view)?;
        view.workspace.keep_up()?;
        Ok(told)
    })
}

/// Upkeep would let a group's new members into this member's private scopes as they are, so this goes before it.
pub(super) fn regroup(view: &View) -> Result<()> {
    let is_due = || {
        let (access, me) = (view.access(), view.me().id());
        access.state().scopes.values().any(|scope| awaits_regrouping(access.state(), me, scope)) && view.may_write(None)
    };
    // A scope inside another is reached a round later.
    while is_due() && view.transaction(|| Plan::of(view, &Change::Regroup)?.apply(view))? {}
    Ok(())
}

/// An admin holds the key of every restricted scope, old ones included, so no plan can hold anything back from one.
pub fn told_of_admin(view: &View, name: &str, role: Role) -> Option<String> {
    let restricts = view.access().state().scopes.values().any(|scope| scope.kind == ScopeKind::Restricted);
    (role >= Role::Admin && restricts).then(|| {
        format!(
            "Gaining access: {name}. An admin reads every restricted item, with its history and what is in the trash."
        )
    })
}
