//! Working out what a change hands over, and to whom, by making it in a copy of the state of access.

use std::collections::{BTreeMap, BTreeSet, HashSet, VecDeque};

use coterie_access::{Action, Grant, Log, Role, Scope, ScopeId, ScopeKind, State, Target};
use coterie_error::{ErrorCode, Result};
use coterie_keys::{Hash, Signer};
use coterie_model::Id;
use coterie_store::Summary;

use super::survey::{Survey, Tie};
use crate::view::readers::Reach;

pub enum Change<'a> {
    /// The item goes into a folder of this scope.
    Move(&'a Summary, ScopeId),
    /// The item becomes open, read-only or restricted.
    Limit(&'a Summary, ScopeKind),
    Grant(&'a Summary, Target, Grant),
    Revoke(&'a Summary, Target),
    /// These members enter the group, and so what it has been granted.
    Admit(Hash, &'a [Signer]),
    /// This member's private grants to groups take in those who have entered them.
    Regroup,
    /// Each item catches up with the scope of its folder or its source, where that gives it no new reader.
    Gather(&'a [(Summary, ScopeId)]),
}

#[derive(Default)]
pub struct Plan {
    /// A scope that is still to be made goes by a stand-in, which is given with the record that makes it.
    pub(super) records: Vec<(Action, Option<Hash>)>,
    pub(super) moves: Vec<(Id, ScopeId)>,
    pub(super) gaining: BTreeSet<Signer>,
    pub(super) losing: BTreeSet<Signer>,
    /// Earlier drafts or deleted things stay with those who could already read them.
    pub(super) holds_back: bool,
}

/// An item's own setting.
#[derive(Clone)]
struct Rule {
    kind: ScopeKind,
    grants: BTreeMap<Target, Grant>,
}

type Edit<'a> = &'a dyn Fn(&mut Rule);

struct Planner<'a> {
    survey: &'a Survey<'a>,
    me: Signer,
    now: i64,
    log: &'a Log,
    before: &'a State,
    /// It holds only the scopes that the plan has come across, so that its cost is that of the change.
    after: State,
    /// The scopes that cannot take new readers, and are replaced.
    burdened: &'a BTreeSet<Hash>,
    is_gathering: bool,
    plan: Plan,
    placed: HashSet<Id>,
    /// The items that may gain readers.
    handed: HashSet<Id>,
    /// The scopes that items were in, with those that they will be in.
    journeys: BTreeSet<(ScopeId, ScopeId)>,
    /// The scopes whose setting or grants change, or whose group does.
    touched: BTreeSet<Hash>,
}

impl Plan {
    pub fn new(survey: &Survey, log: &Log, (me, now): (Signer, i64), change: &Change) -> Result<Self> {
        let attempt = |burdened| {
            let (before, mut after) = (log.state(), State::default());
            (after.members, after.groups) = (before.members.clone(), before.groups.clone());
            let mut planner = Planner {
                survey,
                me,
                now,
                log,
                before,
                after,
                burdened,
                is_gathering: matches!(change, Change::Gather(_)),
                plan: Self::default(),
                placed: HashSet::new(),
                handed: HashSet::new(),
                journeys: BTreeSet::new(),
                touched: BTreeSet::new(),
            };
            planner.make(change).map(|()| planner)
        };
        let none = BTreeSet::new();
        let mut in_place = attempt(&none)?;
        let burdened = in_place.burdened_scopes()?;
        let planner = if burdened.is_empty() { in_place } else { attempt(&burdened)? };
        Ok(planner.finish())
    }
}

impl Planner<'_> {
    fn was(&self, scope: ScopeId) -> Reach<'_> {
        Reach { state: self.before, scope, now: self.now }
    }

    fn will_be(&self, scope: ScopeId) -> Reach<'_> {
        Reach { state: &self.after, scope, now: self.now }
    }

    fn come_across(&mut self, scope: ScopeId) {
        for (id, scope) in self.before.lineage(scope) {
            self.after.scopes.entry(id).or_insert_with(|| scope.clone());
        }
    }

    fn make(&mut self, change: &Change) -> Result<()> {
        match *change {
            Change::Move(item, scope) => self.hand(item, scope, None),
            Change::Limit(item, kind) => self.hand(item, self.survey.outer_scope(item), Some(&|rule| rule.kind = kind)),
            Change::Grant(item, target, ref grant) => {
                // The scopes that it has left give no one more than it does.
                for scope in self.survey.scopes_for(item.id).iter().filter(|scope| Some(**scope) != item.scope) {
                    let earlier = self.before.scopes[scope].grants.get(&target);
                    let is_live = earlier.is_some_and(|it| it != grant && it.expires.is_none_or(|at| self.now < at));
                    if is_live && self.is_maker_or_admin(*scope) {
                        self.set_grant(*scope, target, Some(grant.clone()));
                    }
                }
                // Inside something hidden, a grant needs a key that opens this item and nothing around it.
                let hidden = self.before.key_scope(item.scope).map(|scope| self.before.scopes[&scope].kind);
                let edit = |rule: &mut Rule| {
                    rule.kind = hidden.unwrap_or(rule.kind);
                    rule.grants.insert(target, grant.clone());
                };
                self.hand(item, self.survey.outer_scope(item), Some(&edit))
            }
            Change::Revoke(item, target) => {
                // The scopes that it has left still hold its trash.
                for scope in self.survey.scopes_for(item.id) {
                    if self.before.scopes[scope].grants.contains_key(&target) && self.is_maker_or_admin(*scope) {
                        self.set_grant(*scope, target, None);
                    }
                }
                self.come_across(item.scope);
                self.journeys.insert((item.scope, item.scope));
                Ok(())
            }
            Change::Admit(group, members) => {
                self.after.groups.entry(group).or_default().extend(members);
                self.go_over(
                    |scope| scope.kind != ScopeKind::Private && scope.grants.contains_key(&Target::Group(group)),
                    &|_| {},
                )?;
                // Last, so that at no point do they hold a scope that is being replaced.
                let entering =
                    members.iter().map(|member| (Action::SetInGroup { group, member: *member, inside: true }, None));
                self.plan.records.extend(entering);
                Ok(())
            }
            Change::Regroup => {
                let (state, me) = (self.before, self.me);
                self.go_over(|scope| awaits_regrouping(state, me, scope), &|rule| {
                    rule.grants
                        .iter_mut()
                        .for_each(|(target, grant)| grant.members.extend(entered(state, target, grant)))
                })
            }
            Change::Gather(items) => self.follow(items.iter().map(|(item, to)| (item.clone(), *to, false)).collect()),
        }
    }

    fn is_maker_or_admin(&self, scope: Hash) -> bool {
        let it = &self.before.scopes[&scope];
        it.kind != ScopeKind::Private || it.maker == self.me
    }

    /// Hands over the item of each scope that is `wanted`, outermost first.
    fn go_over(&mut self, wanted: impl Fn(&Scope) -> bool, edit: Edit) -> Result<()> {
        let mut scopes: Vec<Hash> = self.before.scopes.iter().filter(|(_, it)| wanted(it)).map(|(id, _)| *id).collect();
        scopes.sort_by_key(|id| self.before.lineage(Some(*id)).count());
        for scope in scopes {
            self.touched.insert(scope);
            match self.survey.head_of(scope)? {
                Some(item) if self.placed.contains(&item.id) => {}
                Some(item) => self.hand(&item, self.before.scopes[&scope].parent, Some(edit))?,
                None if self.burdened.contains(&scope) => self.retire(scope),
                // Its item is in the trash, or gone. It is tried all the same, to learn whether it would gain readers.
                None => {
                    self.come_across(Some(scope));
                    if let Some(it) = self.after.scopes.get_mut(&scope) {
                        let mut rule = Rule { kind: it.kind, grants: std::mem::take(&mut it.grants) };
                        edit(&mut rule);
                        it.grants = rule.grants;
                    }
                }
            }
        }
        Ok(())
    }

    /// Places the item that the person named, and then all that goes with it.
    fn hand(&mut self, item: &Summary, outer: ScopeId, edit: Option<Edit>) -> Result<()> {
        let target = self.place(item, outer, edit, true)?;
        let message = "This is in the trash. Restore it before you give more people access to it.";
        ErrorCode::Invalid
            .unless(item.trashed.is_none() || self.was(item.scope).covers(self.will_be(target)), message)?;
        self.follow(self.followers(item, target, true)?)
    }

    /// Each with the scope that it is offered, and whether it goes there even if that gives it more readers.
    fn followers(
        &self,
        item: &Summary,
        target: ScopeId,
        is_handed: bool,
    ) -> Result<VecDeque<(Summary, ScopeId, bool)>> {
        let offer = |(it, tie): (Summary, Tie)| {
            let is_in_step = tie == Tie::Inside && it.trashed.is_none() && self.survey.outer_scope(&it) == item.scope;
            (it, target, is_handed && is_in_step)
        };
        Ok(self.survey.followers(item)?.into_iter().map(offer).collect())
    }

    fn follow(&mut self, mut next: VecDeque<(Summary, ScopeId, bool)>) -> Result<()> {
        while let Some((item, outer, is_handed)) = next.pop_front() {
            if self.placed.contains(&item.id) || (!is_handed && self.survey.outer_scope(&item) == outer) {
                continue;
            }
            self.come_across(outer);
            if !is_handed && !self.was(item.scope).covers(self.will_be(outer)) {
                self.plan.holds_back |= item.trashed.is_some();
                continue;
            }
            // Its author's device, or an admin's, will do it.
            if self.is_gathering && !self.survey.may_move(&item, outer)? {
                continue;
            }
            let target = self.place(&item, outer, None, is_handed)?;
            next.extend(self.followers(&item, target, is_handed)?);
        }
        Ok(())
    }

    fn place(&mut self, item: &Summary, outer: ScopeId, edit: Option<Edit>, is_handed: bool) -> Result<ScopeId> {
        let target = self.scope_for(item, outer, edit)?;
        self.placed.insert(item.id);
        self.handed.extend(is_handed.then_some(item.id));
        self.journeys.insert((item.scope, target));
        self.plan.moves.extend((target != item.scope).then_some((item.id, target)));
        Ok(target)
    }

    /// An item keeps its own setting and grants, unless it crosses into or out of a private area.
    fn scope_for(&mut self, item: &Summary, outer: ScopeId, edit: Option<Edit>) -> Result<ScopeId> {
        self.come_across(outer);
        let stays_alike =
            |own: &Hash| edit.is_some() || self.was(Some(*own)).is_private() == self.will_be(outer).is_private();
        let own = self.survey.granting_scope(item)?.filter(stays_alike);
        self.come_across(own);
        let present =
            own.map(|own| &self.before.scopes[&own]).map(|it| Rule { kind: it.kind, grants: it.grants.clone() });
        let mut rule = present.unwrap_or(Rule { kind: ScopeKind::Open, grants: BTreeMap::new() });
        edit.into_iter().for_each(|edit| edit(&mut rule));

        // One that borrows the key of the scope around it cannot take what it holds to another key.
        let has_key = matches!(rule.kind, ScopeKind::Restricted | ScopeKind::Private);
        let keeps_key = |own: Hash| {
            has_key || item.scope != Some(own) || self.before.key_scope(Some(own)) == self.after.key_scope(outer)
        };
        let scope = match own.filter(|own| !self.burdened.contains(own) && keeps_key(*own)) {
            Some(own) => own,
            None => {
                own.into_iter().for_each(|old| self.retire(old));
                if rule.kind == ScopeKind::Open && rule.grants.is_empty() {
                    return Ok(outer);
                }
                self.make_scope(item.id, rule.kind, outer)
            }
        };
        self.set_rule(scope, outer, &rule);
        let changes_nothing = self.after.lineage(Some(scope)).all(|(_, it)| it.kind == ScopeKind::Open);
        Ok(if changes_nothing && item.scope != Some(scope) { outer } else { Some(scope) })
    }

    fn make_scope(&mut self, item: Id, kind: ScopeKind, parent: ScopeId) -> Hash {
        let stand_in = Hash::of("coterie planned scope", &[&item.0]);
        self.after
            .scopes
            .insert(stand_in, Scope { item: item.0, kind, parent, maker: self.me, grants: BTreeMap::new() });
        self.plan.records.push((Action::MakeScope { item: item.0, kind, parent }, Some(stand_in)));
        stand_in
    }

    fn set_rule(&mut self, scope: Hash, parent: ScopeId, rule: &Rule) {
        if let Some(it) = self.after.scopes.get_mut(&scope).filter(|it| (it.kind, it.parent) != (rule.kind, parent)) {
            (it.kind, it.parent) = (rule.kind, parent);
            self.plan.records.push((Action::SetScope { scope, kind: rule.kind, parent }, None));
            self.touched.insert(scope);
        }
        for (target, grant) in &rule.grants {
            let exists = match target {
                Target::Member(member) => self.after.role(member).is_some(),
                Target::Group(group) => self.after.groups.contains_key(group),
            };
            let is_live = exists && grant.expires.is_none_or(|expires| self.now < expires);
            if is_live && self.after.scopes[&scope].grants.get(target) != Some(grant) {
                self.set_grant(scope, *target, Some(grant.clone()));
            }
        }
    }

    fn set_grant(&mut self, scope: Hash, target: Target, grant: Option<Grant>) {
        self.come_across(Some(scope));
        if let Some(it) = self.after.scopes.get_mut(&scope) {
            it.grants.remove(&target);
            it.grants.extend(grant.clone().map(|grant| (target, grant)));
        }
        self.touched.insert(scope);
        let is_viewer = grant.is_none() && self.before.role(&self.me) == Some(Role::Viewer);
        let record = if is_viewer && self.was(Some(scope)).is_private() {
            Action::withdrawal(scope, target, self.me)
        } else {
            Action::Grant { scope, target, grant }
        };
        self.plan.records.push((record, None));
    }

    /// A scope that has been replaced gains no reader again, so no group keeps a way in.
    fn retire(&mut self, scope: Hash) {
        self.come_across(Some(scope));
        let groups = self.after.scopes[&scope].grants.keys().filter(|target| matches!(target, Target::Group(_)));
        groups.copied().collect::<Vec<_>>().into_iter().for_each(|group| self.set_grant(scope, group, None));
    }

    /// The scopes that would give a new reader more than is being handed over, and those around them.
    fn burdened_scopes(&mut self) -> Result<BTreeSet<Hash>> {
        let (mut burdened, before) = (BTreeSet::new(), self.before);
        for scope in
            self.log.scopes_within(self.touched.clone()).into_iter().filter(|id| before.scopes.contains_key(id))
        {
            self.come_across(Some(scope));
            if !self.was(Some(scope)).covers(self.will_be(Some(scope))) && self.survey.withholds(scope, &self.handed)? {
                burdened.extend(self.before.lineage(Some(scope)).map(|(id, _)| id));
            }
        }
        Ok(burdened)
    }

    fn finish(mut self) -> Plan {
        for (from, to) in std::mem::take(&mut self.journeys) {
            let (before, after) = (self.was(from).readers(), self.will_be(to).readers());
            self.plan.gaining.extend(&after - &before);
            self.plan.losing.extend(&before - &after);
        }
        self.plan.holds_back |= !self.burdened.is_empty();
        self.plan
    }
}

/// Who has entered the group since the owner of a private item last let its members in.
fn entered(state: &State, target: &Target, grant: &Grant) -> Vec<Signer> {
    let Target::Group(group) = target else { return Vec::new() };
    state.let_in(group, grant).into_iter().flatten().filter(|id| !grant.members.contains(id)).collect()
}

pub(super) fn awaits_regrouping(state: &State, me: Signer, scope: &Scope) -> bool {
    let is_mine = scope.kind == ScopeKind::Private && scope.maker == me;
    is_mine && scope.grants.iter().any(|(target, grant)| !entered(state, target, grant).is_empty())
}
