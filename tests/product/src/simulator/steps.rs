//! What people do in the simulation.

use coterie_access::{Action, Grant, InviteKind, Permission, Role, ScopeKind, Target, Terms};
use coterie_keys::{LinkSecret, Seed, random};
use coterie_model::{Fields, Id, Read, Unit, field, fields, kind};
use coterie_store::{Filter, Summary};
use coterie_sync::{Silent, Workspace};

use super::{Device, MOST_DEVICES, Simulation};

const YEAR_MS: i64 = 365 * 86_400_000;

pub(super) fn items(workspace: &Workspace) -> Vec<Summary> {
    [false, true]
        .into_iter()
        .flat_map(|trashed| workspace.store.list(&Filter { trashed, ..Filter::default() }).unwrap())
        .collect()
}

impl Simulation {
    pub(super) fn take_a_step(&self) {
        self.step.set(self.step.get() + 1);
        let device = self.pick(self.devices()).unwrap();
        let workspace = device.workspace();
        let writable = items(&workspace)
            .into_iter()
            .filter(|item| workspace.access().state().may_write(&workspace.me.id(), item.scope));
        match (self.below(40), self.pick(writable.collect())) {
            (0..=14, _) => drop(self.sync(&device)),
            (15..=24, Some(item)) => self.edit(&device, &item),
            (25, Some(item)) => {
                self.save(&device, item.id, fields! {field::TRASHED => item.trashed.is_none().then_some(item.id)})
            }
            (26, Some(item)) => {
                self.save(&device, item.id, fields! {field::PARENT => self.pick(items(&workspace)).map(|it| it.id)})
            }
            (27, Some(item)) => self.erase(&device, &item),
            (28, Some(item)) => self.restrict(&device, &item),
            (29..=32, _) => self.change_access(&device),
            (33, _) => self.invite(&device),
            (34 | 35, _) => self.misbehave(),
            (36, _) if self.one_in(2) => {
                workspace.clock.set(Some(workspace.now() + self.random.borrow_mut().i64(-YEAR_MS..YEAR_MS)))
            }
            (36, _) => device.offline_until.set(self.step.get() + self.below(20) as u32),
            (37, _) if self.devices().len() < MOST_DEVICES && device.link.borrow().is_none() => {
                self.tell(&device, format_args!("is cloned"));
                crate::copy_tree(&device.dir, &self.next_dir());
                self.add_device(device.seed.clone(), [0; 16], None);
            }
            _ => self.write_new(&device),
        }
    }

    fn save(&self, device: &Device, item: Id, changes: Fields) {
        self.tell(
            device,
            format_args!(
                "saves {item:?} {}",
                serde_json::json!(changes).to_string().chars().take(200).collect::<String>()
            ),
        );
        let workspace = device.workspace();
        workspace
            .transaction(|| coterie_sync::Result::<_>::Ok(workspace.writer().save(Unit::item(item), None, changes)?))
            .unwrap();
    }

    pub(super) fn write_new(&self, device: &Device) {
        let workspace = device.workspace();
        if workspace.access().state().may_write(&workspace.me.id(), None) {
            let word = || self.model.borrow_mut().write(&workspace, None);
            let kind = [kind::DOCUMENT, kind::DOCUMENT, kind::CONVERSATION, kind::FOLDER][self.below(4)];
            // Some items carry bulk that does not compress, so that the tiers fill and fold.
            let bulk = self
                .one_in(3)
                .then(|| (0..300 + self.below(500)).map(|_| Id::random().to_string()).collect::<String>());
            let fields =
                fields! {field::KIND => kind, field::BODY => [word(), word(), word()].join("\n"), "_bulk" => bulk};
            let id = workspace
                .store
                .transaction(|| workspace.writer().create(None, Id::random(), fields.clone()))
                .unwrap()
                .0;
            self.tell(device, format_args!("makes {id:?} {:?}", fields.text(field::BODY)));
        }
    }

    fn edit(&self, device: &Device, item: &Summary) {
        let workspace = device.workspace();
        let (word, fields) = (
            self.model.borrow_mut().write(&workspace, Some(item)),
            workspace.store.item(item.id).unwrap().unwrap().fields,
        );
        if item.kind == kind::CONVERSATION && item.conflict.is_none() {
            let (id, message) = (
                Id::random(),
                fields! {field::KIND => kind::MESSAGE, field::BODY => word, field::PARENT => fields.id(field::LEAF)},
            );
            workspace.store.transaction(|| workspace.writer().save(Unit::record(item.id, id), None, message)).unwrap();
            self.tell(device, format_args!("says {word} in {:?}", item.id));
            return self.save(device, item.id, fields! {field::LEAF => id});
        }
        let mut lines: Vec<&str> = fields.text(field::BODY).split('\n').collect();
        let at = self.below(lines.len());
        if self.one_in(3) {
            lines.insert(at, &word);
        } else {
            self.model.borrow_mut().supersede(std::mem::replace(&mut lines[at], &word));
        }
        self.save(device, item.id, fields! {field::BODY => lines.join("\n")});
    }

    fn erase(&self, device: &Device, item: &Summary) {
        let workspace = device.workspace();
        let seen = serde_json::to_string(&workspace.store.draft(item.id).unwrap()).unwrap();
        if workspace.erase(&[item.id]).unwrap() == 1 {
            self.tell(device, format_args!("erases {:?}", item.id));
            self.model.borrow_mut().supersede(&seen);
        }
    }

    fn sign(&self, device: &Device, action: Action) -> Option<coterie_keys::Hash> {
        let (workspace, told) = (device.workspace(), format!("{action:?}").chars().take(90).collect::<String>());
        let hash = workspace.sign(action).ok()?;
        self.tell(device, format_args!("signs {told}"));
        workspace.settle(&Silent).unwrap();
        self.model.borrow_mut().note_rights(&workspace);
        Some(hash)
    }

    fn restrict(&self, device: &Device, item: &Summary) {
        let action = Action::MakeScope { item: item.id.0, kind: ScopeKind::Restricted, parent: None };
        if let Some(scope) = item.scope.is_none().then(|| self.sign(device, action)).flatten() {
            let workspace = device.workspace();
            workspace.store.transaction(|| workspace.writer().write_down_copies(item.id)).unwrap();
            workspace.move_to_scopes(&[(item.id, Some(scope))]).unwrap();
            self.tell(device, format_args!("restricts {:?}", item.id));
        }
    }

    /// Lets someone read a restricted item, takes that back, and writes on. Random steps seldom get so far.
    pub(super) fn shut_someone_out(&self, device: &Device) {
        let workspace = device.workspace();
        let members = workspace.access().state().members.clone();
        let others = members.into_iter().filter(|(id, member)| member.role.is_some() && *id != workspace.me.id());
        self.write_new(device);
        let open = items(&workspace).into_iter().filter(|item| item.scope.is_none() && item.conflict.is_none());
        let Some(((other, _), item)) = self.pick(others.collect()).zip(self.pick(open.collect())) else { return };
        self.restrict(device, &item);
        let item = workspace.store.summary(item.id).unwrap().unwrap();
        let Some(scope) = item.scope else { return };
        let role = |role| Action::SetRole { target: other, role };
        let grant = |grant| Action::Grant { scope, target: Target::Member(other), grant };
        let reading = Grant { permission: Permission::Read, expires: None, members: Vec::new() };
        let actions = match self.below(3) {
            0 => vec![role(Role::Admin), role(Role::Member)],
            1 => vec![role(Role::Member), grant(Some(reading)), grant(None)],
            _ => vec![grant(Some(reading)), Action::Remove(other)],
        };
        for action in actions {
            self.sign(device, action);
            self.edit(device, &item);
            workspace.seal().unwrap();
        }
    }

    fn role(&self) -> Role {
        [Role::Viewer, Role::Member, Role::Member, Role::Admin, Role::Admin][self.below(5)]
    }

    pub(super) fn invite(&self, device: &Device) {
        let (workspace, link) = (device.workspace(), LinkSecret::generate().identity(None));
        if self.devices().len() < MOST_DEVICES
            && workspace.access().state().is_at_least(&workspace.me.id(), Role::Admin)
        {
            let terms = Terms {
                keys: link.public(),
                kind: InviteKind::Named,
                role: self.role(),
                max_uses: Some(1),
                expires: None,
            };
            if self.sign(device, Action::Invite { terms, note: workspace.note(&"").unwrap() }).is_some() {
                self.links.borrow_mut().push(link.clone());
                self.add_device(Seed::generate(), random(), Some(link));
            }
        }
    }

    fn change_access(&self, device: &Device) {
        let (workspace, other) = (device.workspace(), self.pick(self.devices()).unwrap().workspace());
        let (target, scope) = (other.me.id(), self.pick(workspace.access().state().scopes.keys().copied().collect()));
        let grant = Grant { permission: Permission::Write, expires: None, members: Vec::new() };
        let action = match (self.below(10), scope) {
            (0..=2, _) => Action::Remove(target),
            (3, _) => Action::Offer(other.joiner()),
            (4, _) => return drop(workspace.rotate(None, true)),
            (5..=7, Some(scope)) => {
                Action::Grant { scope, target: Target::Member(target), grant: (!self.one_in(3)).then_some(grant) }
            }
            _ => Action::SetRole { target, role: self.role() },
        };
        self.sign(device, action);
    }
}
