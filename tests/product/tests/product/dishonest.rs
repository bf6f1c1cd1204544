//! Records and batches that are signed past the app's own checks.

use coterie_access::{Action, Handover, InviteKind, Role, Terms};
use coterie_keys::{LinkSecret, ScopeKey};
use coterie_model::{Id, fields};
use coterie_product_tests::forging::{any_key, batch, edit, record, writing};
use coterie_sync::batch::{Authority, Operation, Parcel};

use crate::prelude::*;

fn rejections(person: &Device) -> Vec<String> {
    texts(&person.call("activity", json!({"category": "rejected"})), "by")
}

fn standing(person: &Device) -> Value {
    let workspace = person.get("workspace.show");
    let key = person.underneath().access().keys().current(None).unwrap().id();
    json!([
        person.get("member.list"),
        person.get("invite.list"),
        person.get("link.list"),
        workspace["name"],
        workspace["status"],
        workspace["transfer_to"],
        key
    ])
}

on_both_remotes! {
    fn every_no_in_the_table_of_roles_is_ignored_by_other_devices(world) {
        let (ada, [admin, member, viewer]) = world.team(["admin", "member", "viewer"]);
        let note: Id = ada.write("Note", "original").parse().unwrap();
        world.converge(&[&ada, &admin, &member, &viewer]);
        let (before, owner, mut expected) = (standing(&ada), ada.underneath(), 0);

        for (rank, forger) in [&viewer, &member, &admin, &ada].map(Device::underneath).iter().enumerate() {
            let sealed = || forger.note(&json!({"name": "Forged"})).unwrap();
            let invite = |kind| Action::Invite { terms: Terms { keys: LinkSecret::generate().identity(None).public(), kind, role: Role::Member, max_uses: Some(1), expires: None }, note: sealed() };
            let victim = admin.underneath().me.id();
            let needing = [
                (1, forger.access().keys().rotation(None, false)),
                (2, invite(InviteKind::Named)), (2, invite(InviteKind::Link)), (2, invite(InviteKind::Direct)),
                (2, Action::Remove(victim)), (2, Action::SetRole { target: forger.me.id(), role: Role::Admin }),
                (2, forger.access().keys().rotation(None, true)), (2, Action::Describe(sealed())), (2, Action::Archive),
                (3, Action::Offer(member.underneath().joiner())), (3, Action::Delete),
                (4, Action::Remove(owner.me.id())), (4, Action::SetRole { target: owner.me.id(), role: Role::Member }),
            ];
            let forbidden = needing.into_iter().filter(|(least, _)| rank < *least).map(|(_, action)| action).chain((rank == 3).then_some(Action::Leave));
            let records: Vec<_> = forbidden.map(|action| record(forger, action)).collect();
            let erasures = [Authority::Manager, Authority::Creator].map(|authority| batch(forger, note, |_| (Operation::Erase { authority }, None)).1);
            let parcels: Vec<Parcel> = erasures.into_iter().filter(|_| rank < 2).chain((rank < 1).then(|| edit(forger, note, fields! {"body" => "forged"}).1)).collect();
            expected += records.len() + parcels.len();
            world.plant_records(forger, &records);
            world.plant_batches(forger, parcels);
            world.converge(&[&ada, &admin]);
        }
        assert_eq!((standing(&ada), admin.body(&note.to_string())), (before, "original".into()));
        assert_eq!((rejections(&ada).len(), rejections(&admin).len()), (expected, expected));
    }

    fn a_forged_author_a_misplaced_body_and_a_bomb_void_only_themselves(world) {
        let (ada, [ben]) = world.team(["member"]);
        let (note, other): (Id, Id) = (ada.write("Note", "original").parse().unwrap(), ada.write("Other", "original").parse().unwrap());
        world.converge(&[&ada, &ben]);
        let (forger, key) = (ben.underneath(), any_key(&ben.underneath()));

        let (mut header, honest) = edit(&forger, note, fields! {"body" => "forged"});
        let for_another_item = batch(&forger, other, |_| writing(&key, honest.bodies[0].clone().unwrap().into_vec())).1;
        let garbage = batch(&forger, note, |position| writing(&key, key.seal(position, b"not a body"))).1;
        let bomb = batch(&forger, note, |position| writing(&key, key.seal(position, &postcard::to_stdvec(&(1u64 << 40, vec![0u8; 50])).unwrap()))).1;
        let mut elsewhere = header.clone();
        (header.author, elsewhere.workspace.0[31]) = (ada.underneath().me.id(), !elsewhere.workspace.0[31]);
        let resigned = [header, elsewhere].map(|header| Parcel { signed: header.sign(&forger.me), ..honest.clone() });
        world.plant_batches(&forger, [for_another_item, garbage, bomb].into_iter().chain(resigned).collect());

        ada.sync();
        ben.write("Later", "");
        world.converge(&[&ada, &ben]);
        assert_eq!((ada.found("original"), ada.titles().len(), rejections(&ada)), (vec!["Note".into(), "Other".into()], 3, vec!["Ada".into()]));
    }

    fn a_key_or_a_member_of_the_providers_choosing_is_not_taken(world) {
        let (ada, [ben]) = world.team(["member"]);
        let (before, known) = (standing(&ada), ada.underneath());
        let (provider, key) = (LinkSecret::generate().identity(None), ScopeKey::generate());
        let wraps = known.access().state().recipients(None).iter().map(|to| (to.signer, key.wrap_for(&known.id, to).unwrap())).collect();
        let joiner = coterie_access::Joiner { keys: provider.public(), salt: [0; 16] };
        let actions = [
            Action::Rotate { handover: Handover { scope: None, key: key.id(), wraps, older: Vec::new() }, rewrite: false },
            Action::Approve { joiner, role: Role::Admin, note: known.note(&"").unwrap() },
            joiner.join(&known.id, &provider),
        ];
        let heads = known.access().log.heads().to_vec();
        world.plant_records(&known, &actions.map(|action| coterie_access::Record::sign(&provider, known.id, heads.clone(), 0, None, action)));
        world.converge(&[&ada, &ben]);
        assert_eq!(standing(&ada), before);
    }

    fn a_rolled_back_removal_is_put_back_and_backdated_work_does_not_count(world) {
        let (ada, [ben, cy]) = world.team(["admin", "member"]);
        let note: Id = ada.write("Note", "original").parse().unwrap();
        world.converge(&[&ada, &ben, &cy]);
        let (before, removed) = (world.remote_files(), ben.underneath());
        ada.call("member.remove", json!({"name": "Ben"}));

        world.set_remote_files(&before);
        world.plant_batches(&removed, vec![edit(&removed, note, fields! {"body" => "backdated"}).1, batch(&removed, note, |_| (Operation::Erase { authority: Authority::Manager }, None)).1]);
        cy.sync();
        assert_eq!(cy.titles(), NOTHING, "Cy has not seen the removal yet");
        world.converge(&[&ada, &cy]);
        assert_eq!((texts(&cy.get("member.list"), "name"), cy.body(&note.to_string())), (vec!["Ada".into(), "Cy".into()], "original".into()));
    }
}

#[test]
fn an_unknown_kind_and_unknown_fields_are_kept_and_passed_on() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let (future, id) = (ben.underneath(), Id::random());
    world.plant_batches(
        &future,
        vec![edit(&future, id, fields! {"kind" => "hologram", "title" => "Old", "depth" => [1, 2]}).1],
    );
    ada.sync();
    ada.call("item.edit", json!({"id": id, "title": "New"}));
    world.set_remote_files(&[]);
    world.converge(&[&ada, &ben]);
    assert_eq!(
        ben.underneath().store.item(id).unwrap().unwrap().fields,
        fields! {"kind" => "hologram", "title" => "New", "depth" => [1, 2]}
    );
}
