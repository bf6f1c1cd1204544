//! A device drops nothing that only it can supply.

use crate::prelude::*;

/// A private folder with a note, a file and something in the trash, all sent.
fn fill_private_area(person: &Device) {
    let folder = person.put("folder", "Diary", "", "private");
    let shared = person.put("document", "Monday", "heron", &folder);
    person.put("file", "scan.txt", "otter", &folder);
    person.trash(&person.put("document", "Binned", "", "private"));
    person.grant(&shared, "Ada", "read");
    person.sync();
}

#[track_caller]
fn assert_private_area_saved(world: &World, person: &Device) {
    let all = person.call_in(PERSONAL, "item.list", json!({}));
    let one = |title: &str| all.as_array().unwrap().iter().find(|it| it["title"] == title).unwrap().clone();
    assert_eq!((person.saved("heron"), world.saved_file(person, "otter")), (vec!["Monday".into()], "otter".into()));
    assert_eq!(
        (&one("Monday")["parent"], &one("Private")["parent"]),
        (&one("Diary")["id"], &one("Saved from Team")["id"])
    );
    assert_eq!(texts(&person.call_in(PERSONAL, "item.list", json!({"trashed": true})), "title"), ["Binned"]);
}

on_both_remotes! {
    fn someone_who_leaves_keeps_their_private_area_and_is_told_where(world) {
        let (ada, [ben]) = world.team(["member"]);
        ada.write("Plan", "badger");
        sync(&[&ada, &ben]);
        fill_private_area(&ben);
        let told = ben.get("workspace.leave")["warnings"].to_string();
        assert!(told.contains("5 items are") && told.contains("Saved from Team"), "{told}");
        assert_private_area_saved(world, &ben);
        assert_eq!((ben.saved("badger"), texts(&ben.get("workspace.list"), "slug")), (vec![], vec!["personal".into()]));
    }

    fn a_deleted_workspace_leaves_each_member_their_private_area(world) {
        let (ada, [ben]) = world.team(["member"]);
        fill_private_area(&ben);
        ada.put("document", "Own", "stoat", "private");
        ada.write("Plan", "badger");
        ada.sync();
        ada.get("workspace.delete");
        assert!(ben.app.call("sync.now", None, json!({})).unwrap_err().message.contains("Saved from Team"));
        assert_private_area_saved(world, &ben);
        assert_eq!([ada.saved("stoat"), ada.saved("heron"), ada.saved("badger")].concat(), ["Own"]);
    }

    fn a_file_that_has_not_been_sent_counts_as_unsent_and_is_saved_on_forgetting(world) {
        let (ada, [ben]) = world.team(["member"]);
        ben.put("file", "scan.txt", "otter", "");
        ben.call("member.edit", json!({"avatar": "x"}));
        ada.write("Later", "");
        sync(&[&ada]);
        ada.write("Later still", "");
        ada.sync();
        let status = ben.get("sync.status");
        assert_eq!((&status["state"], &status["unsent"]), (&json!("unsent"), &json!(1)));
        assert!(ben.get("workspace.forget")["warnings"].to_string().contains("1 item is"));
        assert_eq!(world.saved_file(&ben, "otter"), "otter");
    }

    fn a_file_that_is_replaced_while_it_is_erased_is_saved_with_its_bytes(world) {
        let (ada, [ben]) = world.team(["member"]);
        let file = ada.put("file", "scan.txt", "old", "");
        sync(&[&ada, &ben]);
        ben.call("file.add", json!({"replace": file, "data": "b3R0ZXI="}));
        ada.erase(&file);
        sync(&[&ada, &ben]);
        assert_eq!(world.saved_file(&ben, "otter"), "otter");
        assert_eq!(std::fs::read_dir(ben.underneath().dir.join("blobs")).unwrap().count(), 0);
    }
}

#[test]
fn someone_who_is_removed_keeps_their_private_area_with_what_they_had_not_sent_or_fetched() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    fill_private_area(&ben);
    std::fs::remove_dir_all(ben.underneath().dir.join("blobs")).unwrap();
    let note = ben.put("document", "Tuesday", "first", "private");
    ben.sync();
    ben.edit(&note, "stoat");
    ada.call("member.remove", json!({"name": "Ben"}));
    assert_eq!(ben.refusal("sync.now", json!({})), Removed);
    assert_private_area_saved(&world, &ben);
    assert_eq!(ben.saved("Tuesday"), ben.saved("stoat"));
}

#[test]
fn a_stop_between_dropping_and_handing_over_loses_nothing() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    fill_private_area(&ben);
    let below = ben.underneath();
    for blob in coterie_product_tests::files_under(&below.dir.join("blobs")) {
        std::fs::File::open(blob).unwrap().set_modified(std::time::SystemTime::UNIX_EPOCH).unwrap();
    }
    ada.call("member.remove", json!({"name": "Ben"}));
    below.sync(&coterie_sync::Folder(world.folder()), &coterie_sync::Silent).unwrap();
    assert!(below.parcels().unwrap().is_empty() && ben.saved("heron").is_empty());
    world.offline(|| ben.refusal("sync.now", json!({})));
    assert_private_area_saved(&world, &ben);
}

#[test]
fn work_that_was_sealed_and_reached_no_one_is_saved_however_the_workspace_goes() {
    for way in ["workspace.delete", "workspace.leave", "workspace.forget"] {
        let world = World::new(Remote::Folder);
        let (ada, [ben]) = world.team(["member"]);
        ben.write("Delivered", "heron");
        sync(&[&ben, &ada]);
        ada.write("After it", "");
        sync(&[&ada, &ben]);
        world.lag(&ben);
        ben.write("Stranded", "otter");
        ben.sync();
        if way == "workspace.delete" {
            ada.get(way);
            world.deliver();
            assert_eq!(ben.refusal("sync.now", json!({})), Removed);
        } else {
            ben.get(way);
        }
        assert_eq!([ben.saved("otter"), ben.saved("heron")].concat(), ["Stranded"], "{way}");
    }
}

#[test]
fn joining_again_before_syncing_saves_what_the_removal_set_aside() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    fill_private_area(&ben);
    ada.sync();
    world.offline(|| ada.call("member.remove", json!({"name": "Ben"})));
    ben.write("Set aside", "stoat");
    ben.sync();
    ben.write("Unsent", "badger");
    ben.call("workspace.join", ada.call("invite.create", json!({"name": "Ben"})));
    assert_eq!([ben.saved("stoat"), ben.saved("badger")].concat(), ["Set aside", "Unsent"]);
    assert_private_area_saved(&world, &ben);
}

#[test]
fn work_whose_saved_copy_was_thrown_away_is_saved_where_it_can_be_seen() {
    for erases in [false, true] {
        let world = World::new(Remote::Folder);
        let (ada, [ben]) = world.team(["member"]);
        ben.write("Unsent", "otter");
        assert_eq!(ben.get("workspace.save_unsent")["count"], 1);
        ben.call_in(
            PERSONAL,
            "item.trash",
            json!({"id": ben.call_in(PERSONAL, "search", json!({"text": "otter"}))[0]["id"]}),
        );
        if erases {
            ben.call_in(PERSONAL, "trash.empty", json!({}));
        }
        ada.call("member.remove", json!({"name": "Ben"}));
        ben.refusal("sync.now", json!({}));
        assert_eq!(ben.saved("otter"), ["Unsent"]);
    }
}

#[test]
fn only_ones_own_text_is_saved_from_what_is_erased() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let [liked, answered] = ["Liked", "Answered"].map(|title| ada.put("conversation", title, "heron", ""));
    let note = ada.write("Note", "heron");
    sync(&[&ada, &ben]);
    ben.call("message.add", json!({"conversation": answered, "text": "stoat"}));
    sync(&[&ben, &ada]);
    ada.call("message.add", json!({"conversation": answered, "text": "heron"}));
    sync(&[&ada, &ben]);
    ben.call(
        "message.react",
        json!({"conversation": liked, "message": ben.show(&liked)["messages"][0]["id"], "emoji": "x"}),
    );
    ben.call("message.add", json!({"conversation": answered, "text": "otter"}));
    ben.call("comment.add", json!({"id": note, "text": "otter"}));
    [&liked, &answered, &note].iter().for_each(|id| ada.erase(id));
    sync(&[&ada, &ben]);
    assert_eq!([ben.saved("heron"), ben.saved("Liked"), ben.saved("otter")].concat(), ["Answered", "Note"]);
    let chat = ben.call_in(PERSONAL, "search", json!({"text": "stoat"}))[0].clone();
    assert_eq!(texts(&ben.call_in(PERSONAL, "item.show", chat)["messages"], "text"), ["stoat", "otter"]);
}

#[test]
fn a_member_keeps_what_they_added_to_a_folder_while_it_was_being_closed() {
    for (access, sends_first) in [("private", true), ("private", false), ("restricted", true), ("restricted", false)] {
        let world = World::new(Remote::Folder);
        let (ada, [ben]) = world.team(["member"]);
        let folder = ada.put("folder", "Plans", "", "");
        sync(&[&ada, &ben]);
        ben.put("document", "Mine", "otter", &ben.put("folder", "Inner", "", &folder));
        world.offline(|| ada.limit(&folder, access));
        sync(&if sends_first { [&ben, &ada] } else { [&ada, &ben] });
        assert_eq!((ben.titles(), ben.saved("otter")), (vec![], vec!["Mine".into()]), "{access} {sends_first}");
        assert_eq!(world.opens(&ben).contains("otter"), sends_first);
    }
}

#[test]
fn forgetting_is_for_this_device_alone() {
    let world = World::new(Remote::Folder);
    let ada = world.owner();
    std::fs::create_dir(world.path("own")).unwrap();
    let own = json!({"folder": world.path("own")});
    ada.call_in(PERSONAL, "workspace.connect", own.clone());
    ada.put("document", "Diary", "heron", "private");
    ada.sync();
    ada.get("workspace.forget");
    ada.sync();
    assert_eq!(
        (texts(&ada.get("workspace.list"), "slug"), ada.saved("heron")),
        (vec!["personal".into()], vec!["Diary".into()])
    );
    let recovered = world.restored(&ada, "Ada 2");
    recovered.call("workspace.connect", own);
    assert_eq!(recovered.found_in(Some("team"), "heron"), ["Diary"]);
}

#[test]
fn a_second_offer_of_ownership_waits_for_the_first() {
    let world = World::new(Remote::Folder);
    let (ada, [ben, cy]) = world.team(["member", "member"]);
    ada.call("workspace.transfer", json!({"name": "Ben"}));
    world.lag(&ben);
    assert_eq!(ada.refusal("workspace.transfer", json!({"name": "Cy"})), Conflict);
    ben.call("workspace.connect", world.place());
    sync(&[&cy, &ada, &ben]);
    assert_eq!(
        (&ben.get("workspace.show")["role"], &ada.get("workspace.show")["status"]),
        (&json!("owner"), &json!("active"))
    );
}

#[test]
fn a_private_area_that_no_device_saved_comes_back_if_the_keys_allow() {
    for packs_are_replaced in [false, true] {
        let world = World::new(Remote::Folder);
        let (ada, [ben]) = world.team(["member"]);
        fill_private_area(&ben);
        let (below, old_files) = (ben.underneath(), world.remote_files());
        ada.call("member.remove", json!({"name": "Ben"}));
        if !packs_are_replaced {
            world.set_remote_files(&[world.remote_files(), old_files].concat());
        }
        // As the first release left a removed member's device.
        below.sync(&coterie_sync::Folder(world.folder()), &coterie_sync::Silent).unwrap();
        below.store.execute("DELETE FROM rescued", []).unwrap();
        below.store.set_meta("areas_saved", &()).unwrap();
        std::fs::remove_dir_all(below.dir.join("blobs")).unwrap();

        let told = ben.app.call("sync.now", None, json!({})).unwrap_err().message;
        if packs_are_replaced {
            assert!(told.contains("could not all be brought back") && ben.saved("heron").is_empty(), "{told}");
            ben.call("workspace.join", ada.call("invite.create", json!({"name": "Ben"})));
        }
        assert_private_area_saved(&world, &ben);
    }
}

#[test]
fn a_private_area_that_was_saved_and_then_erased_does_not_come_back_on_joining_again() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    ben.put("document", "Diary", "heron", "private");
    ben.get("workspace.leave");
    ben.erase(ben.call("search", json!({"text": "heron"}))[0]["id"].as_str().unwrap());
    ben.call("workspace.join", ada.call("invite.create", json!({"name": "Ben"})));
    assert_eq!(ben.saved("heron"), NOTHING);
}

#[test]
fn a_workspace_is_not_forgotten_while_a_removal_waits_to_be_sent() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    world.offline(|| {
        ada.call("member.remove", json!({"name": "Ben"}));
        assert_eq!(ada.refusal("workspace.forget", json!({})), Conflict);
    });
    ada.get("workspace.forget");
    assert_eq!(ben.refusal("sync.now", json!({})), Removed);
}

#[test]
fn a_private_item_whose_grant_is_set_aside_is_still_saved() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    ben.put("document", "First", "", "private");
    sync(&[&ben, &ada]);
    world.lag(&ben);
    ben.grant(&ben.put("file", "scan.txt", "otter", "private"), "Ada", "read");
    for records in coterie_product_tests::files_under(&world.path("lagging"))
        .iter()
        .filter(|it| it.extension().unwrap() == "access")
    {
        std::fs::copy(records, world.folder().join(records.file_name().unwrap())).unwrap();
    }
    ada.get("workspace.delete");
    world.deliver();
    assert_eq!(ben.refusal("sync.now", json!({})), Removed);
    assert_eq!(world.saved_file(&ben, "otter"), "otter");
}
