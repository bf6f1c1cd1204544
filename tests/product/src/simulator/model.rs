//! What must be true at the end, kept apart from the code that it checks. It knows words, not revisions.

use std::collections::{BTreeMap, BTreeSet};

use coterie_access::{Action, Keyring, Role, ScopeId, Target, Verdict};
use coterie_keys::{Hash, Signer};
use coterie_model::Id;
use coterie_store::Summary;
use coterie_sync::Workspace;
use coterie_sync::batch::{Header, Parcel};

use super::Simulation;
use super::steps::items;
use crate::forging::opened;

struct Word {
    author: Signer,
    scope: ScopeId,
    /// The item that it was an edit of.
    edited: Option<Id>,
    /// Those whom its writer knew to be out of the workspace, each with the removals that said so.
    out: BTreeMap<Signer, Vec<Hash>>,
    is_superseded: bool,
}

#[derive(Default)]
pub struct Model {
    words: BTreeMap<String, Word>,
    /// Everyone whom any device has ever taken to be an admin, or a grantee of a scope.
    let_in: BTreeSet<(Signer, ScopeId)>,
}

fn words_in(text: &str) -> BTreeSet<&str> {
    text.match_indices('<').filter_map(|(at, _)| text.get(at..=at + text[at..].find('>')?)).collect()
}

impl Model {
    pub fn write(&mut self, workspace: &Workspace, edited: Option<&Summary>) -> String {
        let text = format!("<{}>", self.words.len());
        let access = workspace.access();
        let removals = |who: Signer| access.log.standing().filter(move |it| it.record.action == Action::Remove(who));
        let out = access
            .state()
            .members
            .iter()
            .filter(|(_, member)| member.role.is_none())
            .map(|(id, _)| (*id, removals(*id).map(|it| it.record.hash()).collect()))
            .collect();
        self.words.insert(
            text.clone(),
            Word {
                author: workspace.me.id(),
                scope: edited.and_then(|it| it.scope),
                edited: edited.map(|it| it.id),
                out,
                is_superseded: false,
            },
        );
        text
    }

    /// Someone who could see these words has replaced or erased them.
    pub fn supersede(&mut self, text: &str) {
        words_in(text).into_iter().for_each(|word| self.words.get_mut(word).unwrap().is_superseded = true);
    }

    pub fn note_rights(&mut self, workspace: &Workspace) {
        for entry in workspace.access().log.all() {
            match &entry.record.action {
                Action::Grant { scope, target: Target::Member(who), .. } => self.let_in.extend([(*who, Some(*scope))]),
                Action::SetRole { target, role: Role::Admin } => self.let_in.extend([(*target, None)]),
                Action::Offer(to) | Action::Found(to) => self.let_in.extend([(to.keys.signer, None)]),
                Action::Invite { terms, .. } if terms.role == Role::Admin => {
                    self.let_in.extend([(terms.keys.signer, None)])
                }
                Action::Join { invite, .. } if self.let_in.contains(&(*invite, None)) => {
                    self.let_in.extend([(entry.record.author, None)])
                }
                _ => {}
            }
        }
    }
}

fn lowers(action: &Action, who: &Signer) -> bool {
    matches!(action, Action::Remove(target) | Action::SetRole { target, .. } if target == who)
}

fn shown(workspace: &Workspace) -> BTreeMap<String, String> {
    let show = |item: Summary| {
        (
            item.id.to_string(),
            serde_json::json!([item.parent, item.author, workspace.store.draft(item.id).unwrap()]).to_string(),
        )
    };
    items(workspace).into_iter().map(show).collect()
}

impl Simulation {
    pub(super) fn check(&self) -> Hash {
        let devices = self.devices();
        let owner = self.owner();
        let (reference, access) = (owner.workspace(), owner.workspace().access());
        let (everything, state) = (shown(&reference), access.state());

        // A new device sees only what the remote holds, so this fails if anything has not been put back.
        self.sync(&self.add_device(owner.seed.clone(), reference.joiner().salt, None));
        for device in self.devices() {
            let workspace = device.workspace();
            let is_readable = |id: &str| {
                state
                    .permission(&workspace.me.id(), reference.store.home(id.parse().unwrap()).unwrap().place.scope)
                    .is_some()
            };
            let expected: BTreeMap<&String, &String> = everything.iter().filter(|(id, _)| is_readable(id)).collect();
            let own = shown(&workspace);
            let without_folder = |text: &str| text.split_once(',').map(|(_, rest)| rest.to_owned());
            let differs = |id: &&String| match expected.len() == everything.len() {
                true => own.get(*id) != expected.get(*id).copied(),
                false => own.get(*id).map(|it| without_folder(it)) != expected.get(*id).map(|it| without_folder(it)),
            };
            let different = own.keys().chain(expected.keys().copied()).find(differs);
            assert_eq!(different, None, "{:?} does not show what the owner does", device.dir.file_name());
            assert_eq!(workspace.verify().unwrap().problems, Vec::<String>::new());
        }

        let mut model = self.model.borrow_mut();
        model.note_rights(&reference);
        let present = everything.values().cloned().collect::<String>();
        let mut rescued: BTreeMap<Signer, String> = BTreeMap::new();
        for workspace in devices.iter().map(|device| device.workspace()) {
            while let Some((row, draft)) = workspace.store.next_rescued().unwrap() {
                *rescued.entry(workspace.me.id()).or_default() += &serde_json::to_string(&draft).unwrap();
                workspace.store.forget_rescued(row).unwrap();
            }
        }
        let parcels = reference.parcels().unwrap();
        let set_aside: BTreeSet<Hash> = reference
            .written(None, u32::MAX)
            .unwrap()
            .into_iter()
            .filter(|it| it.verdict == Verdict::SetAside)
            .map(|it| it.batch)
            .collect();
        let is_set_aside = |parcel: &&Parcel| set_aside.contains(&Header::decode(&parcel.signed).unwrap().0.hash());
        let to_take_in = opened(&parcels.iter().filter(is_set_aside).cloned().collect::<Vec<_>>(), &access.keyring);
        for (text, word) in &model.words {
            // A device drops the workspace when it is removed, so it cannot save what a second admin cuts off later.
            let was_cut_off_twice = access
                .log
                .standing()
                .filter(|entry| entry.record.cutoff.is_some() && lowers(&entry.record.action, &word.author))
                .count()
                > 1;
            // Nor an edit that an erasure overtakes. One that a move leaves behind is saved by someone else.
            let was_erased = word.edited.is_some_and(|item| reference.store.home(item).unwrap().erased);
            let is_saved_by_another = rescued.values().any(|saved| saved.contains(text));
            if state.role(&word.author).is_none()
                && (was_erased || is_saved_by_another || (was_cut_off_twice && to_take_in.contains(text)))
            {
                continue;
            }
            let is_rescued = rescued.get(&word.author).is_some_and(|saved| saved.contains(text));
            assert!(word.is_superseded || present.contains(text) || is_rescued, "the word {text} is lost");
        }

        for workspace in devices.iter().map(|device| device.workspace()) {
            let (mut keyring, me): (Keyring, _) = (workspace.access().keyring.clone(), workspace.me.id());
            keyring.gather(&access.log, &workspace.me);
            for text in words_in(&opened(&parcels, &keyring)) {
                let word = &model.words[text];
                // A removal by an admin who had been demoted meanwhile removes no one, and they learn so before sealing.
                let is_void = |removal: &Hash| access.log.get(removal).is_some_and(|it| !access.log.stands(it));
                let was_out = word.out.get(&me).is_some_and(|seen| seen.is_empty() || !seen.iter().all(is_void));
                assert!(
                    !was_out || state.role(&me).is_some() || word.author == me,
                    "{me:?} reads {text}, written after their removal was seen"
                );
                let was_let_in = word.scope.is_none()
                    || model.let_in.contains(&(me, None))
                    || model.let_in.contains(&(me, word.scope));
                assert!(was_let_in, "{me:?} reads {text}, in a scope that they were never let into");
            }
        }
        Hash::of("outcome", &[present.as_bytes(), &access.log.heads()[0].0])
    }
}
