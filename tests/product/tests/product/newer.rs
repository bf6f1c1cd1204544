//! Files and revisions from a Coterie that is newer than this one.

use coterie_access::{Action, Record, bundle};
use coterie_keys::{Hash, Identity, LinkSecret};
use coterie_model::Id;
use coterie_product_tests::forging::{any_key, batch, edit, record, writing};
use coterie_store::Sealable;
use coterie_sync::Workspace;
use coterie_sync::batch::{Authority, Operation, Parcel, seal_body};

use crate::prelude::*;

fn signed(author: &Identity, mut body: Vec<u8>) -> (Hash, Vec<u8>) {
    let hash = Hash::of("coterie access record v1", &[&body]);
    body.extend(postcard::to_stdvec(&author.sign(&hash)).unwrap());
    (hash, body)
}

/// A record on the present heads, with these bytes in place of its action.
fn future_record(workspace: &Workspace, author: &Identity, action: &[u8]) -> (Hash, Vec<u8>) {
    let start = (workspace.id, workspace.access().log.heads().to_vec(), author.id(), workspace.now(), None::<()>);
    signed(author, [&postcard::to_stdvec(&start).unwrap(), action].concat())
}

const UNKNOWN_KIND: &[u8] = &[99, 1, 2, 3];

fn with_checksum(mut content: Vec<u8>) -> Vec<u8> {
    content.extend(Hash::of("coterie access bundle", &[&content]).0);
    content
}

fn whole_log(workspace: &Workspace, more: impl IntoIterator<Item = Vec<u8>>) -> Vec<u8> {
    bundle::encode(&workspace.id, workspace.access().log.all().map(|it| it.record.encode()).chain(more).collect())
}

/// The log, then a record of an unknown kind by `author`, then the owner's removal of someone.
fn hiding_a_removal(owner: &Workspace, author: &Identity, target: &Device) -> Vec<u8> {
    let (hash, unknown) = future_record(owner, author, UNKNOWN_KIND);
    let remove = Action::Remove(target.underneath().me.id());
    whole_log(owner, [unknown, Record::sign(&owner.me, owner.id, vec![hash], 0, Some(Vec::new()), remove).encode()])
}

/// Each way in which a bundle can be beyond this release.
fn newer_bundle(way: usize, owner: &Workspace, target: &Device) -> Vec<u8> {
    let witness = postcard::to_stdvec(&Action::Witness).unwrap();
    let log = whole_log(owner, []);
    let log = &log[..log.len() - 32];
    match way {
        0 => hiding_a_removal(owner, &owner.me, target),
        1 => hiding_a_removal(owner, &LinkSecret::generate().identity(None), target),
        2 => whole_log(owner, [future_record(owner, &owner.me, &[&witness[..], &[7]].concat()).1]),
        3 => whole_log(owner, [[record(owner, Action::Witness).encode(), vec![7]].concat()]),
        4 => whole_log(owner, [b"not even shaped like a record".to_vec()]),
        5 => with_checksum([log, &[7]].concat()),
        _ => with_checksum([b"CTA\x02", &log[4..]].concat()),
    }
}

/// What a sync says, as a warning or as its failure.
fn told(person: &Device) -> String {
    person.app.call("sync.now", None, json!({})).map_or_else(|error| error.message, |it| it["warnings"].to_string())
}

fn holds(world: &World, bytes: &[u8]) -> bool {
    world.remote_files().iter().any(|(_, content)| content == bytes)
}

fn batches(person: &Device) -> usize {
    person.underneath().parcels().unwrap().len()
}

#[track_caller]
fn assert_stopped(person: &Device) {
    let before = batches(person);
    let id = person.write("Waiting", "otter");
    assert!(told(person).contains("Update Coterie"));
    let status = person.get("sync.status");
    assert!(status["state"] == "attention" && status.to_string().contains("Update Coterie"), "{status}");
    assert_eq!(person.refusal("member.edit", json!({"avatar": "x"})), NewerFormat);
    assert_eq!((batches(person), person.body(&id)), (before, "otter".into()));
}

/// Leaves the device as the first release would have: every file sound, and nothing kept beside.
fn as_first_release_left_it(person: &Device) {
    let workspace = person.underneath();
    let sql = "UPDATE files SET facts = json_set(json_remove(facts, '$.read_by', '$.content'), '$.condition', 'Sound')";
    workspace.store.execute(sql, []).unwrap();
    std::fs::remove_dir_all(workspace.dir.join("newer")).ok();
}

/// Enough small syncs for a folder's files to be merged and removed, and for Drive's tiers to fold.
fn churn(person: &Device) {
    for round in 0..40 {
        person.write("Filler", &(0..40).map(|_| Id::random().to_string()).collect::<String>());
        person.call("member.edit", json!({"avatar": round.to_string()}));
    }
}

/// Plants a change to the item with a key that this release does not know.
fn plant_newer_revision(world: &World, author: &Device, id: &str) {
    let (workspace, item) = (author.underneath(), id.parse().unwrap());
    let parents = workspace.store.item(item).unwrap().unwrap().heads;
    let data = json!({"parents": parents, "set": {"body": "half"}, "append": {"body": " and the rest"}}).to_string();
    let (key, revision) = (any_key(&workspace), Sealable { record: None, at: 0, by: None, data });
    world.plant_batches(
        &workspace,
        vec![batch(&workspace, item, |at| writing(&key, seal_body(&key, at, &[revision]))).1],
    );
}

on_both_remotes! {
    fn unreadable_access_records_stop_a_device_until_an_admin_repairs(world) {
        let (ada, [ben, cy]) = world.team(["member", "member"]);
        for way in 0..7 {
            ada.write(&format!("Plan {way}"), "");
            ada.sync();
            let newer = newer_bundle(way, &ada.underneath(), &cy);
            world.plant(".access", "access.log", newer.clone());
            told(&ben);
            assert!(ben.titles().contains(&format!("Plan {way}")), "it still downloads");
            assert_stopped(&ben);
            ben.app.call("sync.repair", None, json!({})).ok();
            assert_stopped(&ben);
            assert!(holds(world, &newer), "way {way}");

            assert!(ada.get("sync.repair")["warnings"].to_string().contains("passed over"));
            world.converge(&[&ada, &ben]);
            assert_eq!((ada.found("otter").len(), &ben.get("sync.status")["state"]), (2 * way + 2, &json!("synced")));
            assert_eq!(holds(world, &newer), world.remote == Remote::Folder);
        }
        assert!(world.bring_in(&ada, "Di", "member").titles().contains(&"Plan 0".into()));
    }

    fn the_stop_outlasts_the_file_and_a_rebuilt_database(world) {
        let (ada, [ben, cy]) = world.team(["member", "member"]);
        let before = world.remote_files();
        world.plant(".access", "access.log", newer_bundle(0, &ada.underneath(), &cy));
        assert_stopped(&ben);
        world.set_remote_files(&before);
        assert_stopped(&ben);
        ben.get("repair");
        assert_stopped(&ben);

        ada.get("sync.repair");
        world.converge(&[&ada, &ben]);
        assert!(ada.titles().contains(&"Waiting".into()));
    }

    fn what_can_be_read_beside_an_unknown_record_counts_and_files_still_arrive(world) {
        let (ada, [ben, cy]) = world.team(["member", "member"]);
        let file = ada.call("file.add", json!({"name": "a.txt", "data": "aGVyb24="}))["id"].clone();
        ada.sync();
        let owner = ada.underneath();
        let removal = record(&owner, Action::Remove(cy.underneath().me.id())).encode();
        world.plant(".access", "access.log", whole_log(&owner, [future_record(&owner, &owner.me, UNKNOWN_KIND).1, removal]));
        told(&ben);
        assert_eq!(texts(&ben.get("member.list"), "name"), ["Ada", "Ben"]);
        assert_eq!(ben.call("file.read", json!({"id": file}))["here"], true);
    }

    fn damage_and_a_strangers_unknown_record_stop_no_one(world) {
        let (ada, [ben]) = world.team(["member"]);
        let owner = ada.underneath();
        let junk = whole_log(&owner, [future_record(&owner, &LinkSecret::generate().identity(None), UNKNOWN_KIND).1]);
        let mut damaged = junk.clone();
        damaged[3] = 2;
        for bytes in [damaged, junk.clone()] {
            world.plant(".access", "access.log", bytes);
            ben.write("Note", "");
            world.converge(&[&ben, &ada]);
        }
        assert_eq!((ada.titles().len(), holds(world, &junk)), (2, true));
    }

    fn after_an_update_files_are_read_again_and_so_are_the_copies_of_lost_ones(world) {
        let (ada, [ben, cy]) = world.team(["member", "member"]);
        let (owner, before) = (ada.underneath(), world.remote_files());
        world.plant(".access", "access.log", newer_bundle(0, &owner, &cy));
        told(&ben);
        as_first_release_left_it(&ben);
        assert_stopped(&ben);

        // To an updated Coterie, the copy reads as a removal.
        world.set_remote_files(&before);
        let [copy] = &coterie_product_tests::files_under(&ben.underneath().dir.join("newer"))[..] else { panic!() };
        std::fs::write(copy, whole_log(&owner, [record(&owner, Action::Remove(cy.underneath().me.id())).encode()])).unwrap();
        world.converge(&[&ben, &ada]);
        assert_eq!((ada.titles(), texts(&ada.get("member.list"), "name").len()), (vec!["Waiting".into()], 2));
        assert!(!world.readable_by(owner.id, &[&cy.underneath().me]).contains("otter"));
    }

    fn a_pack_with_an_unknown_batch_is_read_as_far_as_it_can_be_and_never_replaced(world) {
        let (ada, [ben]) = world.team(["member"]);
        let (future, id) = (ben.underneath(), ada.write("Plan", "one"));
        world.converge(&[&ada, &ben]);
        let item: Id = id.parse().unwrap();
        let erasure = batch(&future, item, |_| (Operation::Erase { authority: Authority::Manager }, None)).1;
        let end = erasure.signed.len() - 64;
        let (mut operation, mut field) = (erasure.signed.to_vec(), erasure.signed.to_vec());
        operation[end - 2] = 99;
        field.insert(end, 7);

        for (signed, text) in [(operation, "two"), (field, "three")] {
            let (before, known) = (world.remote_files(), edit(&ada.underneath(), item, coterie_model::fields! {"body" => text}).1);
            world.plant_batches(&future, vec![Parcel { signed: signed.into(), bodies: vec![None] }, known]);
            let (_, pack) = world.remote_files().into_iter().find(|file| !before.contains(file)).unwrap();
            assert!(told(&ada).contains("Update Coterie"));
            assert_eq!(ada.body(&id), text);
            as_first_release_left_it(&ada);
            if text == "two" {
                churn(&ada);
            }
            ada.get("workspace.rotate_key");
            world.converge(&[&ada, &ben]);
            assert!(holds(world, &pack) && told(&ben).contains("Update Coterie"));
        }
    }

    fn a_revision_with_an_unknown_key_is_kept_whole_and_never_half_applied(world) {
        let (ada, [ben, cy]) = world.team(["member", "member"]);
        let folder = ada.make(json!({"kind": "folder", "title": "Plans"}));
        let id = ada.make(json!({"kind": "document", "title": "Plan", "body": "one", "parent": folder}));
        world.converge(&[&ada, &ben]);
        plant_newer_revision(world, &ben, &id);
        assert!(told(&ada).contains("Update Coterie"));
        assert_eq!((ada.body(&id), ada.found("half")), ("one".into(), vec![]));
        assert!(ada.show(&id)["warnings"][0].as_str().unwrap().contains("Update Coterie"));
        assert_eq!(ada.show(&folder)["warnings"], json!([]));

        for target in [&id, &folder] {
            assert_eq!(ada.refusal("access.set", json!({"id": target, "access": "restricted"})), NewerFormat);
        }
        ada.call("item.trash", json!({"id": id}));
        assert_eq!(ada.refusal("trash.empty", json!({})), NewerFormat);
        ada.call("item.untrash", json!({"id": id}));

        // An edit does not claim to follow it, so a newer device merges the two.
        let item = coterie_model::Unit::item(id.parse().unwrap());
        ada.edit(&id, "two");
        let history = ada.underneath().store.history(item).unwrap();
        assert!(history.leading_to(&history.heads()).iter().all(|it| it.revision.set.get("body") != Some(&json!("half"))));
        world.set_remote_files(&[]);
        world.converge(&[&ada, &cy]);
        assert!(world.readable_by(cy.underneath().id, &[&cy.underneath().me]).contains("and the rest"));
    }
}

#[test]
fn a_revision_that_the_first_release_half_applied_is_taken_back_after_an_update() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let id = ben.write("Plan", "one");
    ben.edit(&id, "half");
    world.converge(&[&ben, &ada]);
    let store = ada.underneath().store;
    let sql = "UPDATE revision_data SET data = CAST(json_set(CAST(data AS TEXT), '$.append', 1) AS BLOB) WHERE instr(CAST(data AS TEXT), 'half')";
    store.execute(sql, []).unwrap();
    store.set_meta("revisions_read_by", &()).unwrap();
    assert!(told(&ada).contains("Update Coterie"));
    assert_eq!(ada.body(&id), "one");
}

#[test]
fn a_bundle_that_was_passed_over_is_never_merged_away() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let newer = newer_bundle(0, &ada.underneath(), &ben);
    world.plant(".access", "", newer.clone());
    ada.get("sync.repair");
    churn(&ada);
    assert!(holds(&world, &newer));
}

#[test]
fn another_workspaces_newer_bundle_in_the_same_folder_stops_nothing() {
    let world = World::new(Remote::Folder);
    let ada = world.owner();
    std::fs::write(world.folder().join("07070707-1.access"), with_checksum([&b"CTA\x02"[..], &[7; 40]].concat()))
        .unwrap();
    ada.write("Plan", "");
    assert_eq!((told(&ada), &ada.get("sync.status")["state"]), ("[]".into(), &json!("synced")));
}

#[test]
fn newer_attachments_on_drive_are_replaced_only_by_an_admins_repair() {
    let world = World::new(Remote::Drive);
    let ada = world.owner();
    for newer in [&b"CTF\x02 and so on"[..], b"CTF\x01\x02\0\0\0\0\x07"] {
        world.plant("", "attachments.bin", newer.to_vec());
        ada.call("file.add", json!({"name": "a.txt", "data": "aGVyb24="}));
        assert_eq!((ada.refusal("sync.now", json!({})), holds(&world, newer)), (NewerFormat, true));
        ada.get("sync.repair");
        assert!(!holds(&world, newer));
    }
}
