//! Repair, backups, and other copies of a database.

use crate::prelude::*;

#[test]
fn a_repair_keeps_a_removal_that_had_not_been_sent() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    world.offline(|| ada.call("member.remove", json!({"name": "Ben"})));
    ada.get("repair");
    ada.write("Afterwards", "heron");
    ada.sync();
    assert_eq!((world.opens(&ben).contains("heron"), ben.refusal("sync.now", json!({}))), (false, Removed));
}

#[test]
fn a_repair_drops_nothing_readable_when_the_folder_is_wiped_or_there_is_none() {
    let world = World::new(Remote::Folder);
    let ada = world.owner();
    let own = ada.call_in(PERSONAL, "item.add", json!({"kind": "document", "title": "Own", "body": "one"}));
    ada.call_in(PERSONAL, "item.edit", json!({"id": own["id"], "body": "two"}));
    ada.put("file", "scan.txt", "otter", "private");
    ada.sync();
    let before = ada.digest();
    world.set_remote_files(&[]);
    ada.get("repair");
    ada.call_in(PERSONAL, "repair", json!({}));
    assert_eq!((ada.digest(), world.opens(&ada).contains("otter")), (before, true));
    assert_eq!(ada.call_in(PERSONAL, "item.history", own).as_array().unwrap().len(), 2);
}

#[test]
fn a_repair_that_was_cut_short_is_named_and_can_be_finished() {
    let world = World::new(Remote::Folder);
    let ada = world.owner();
    ada.write("Unsent", "otter");
    let directory = ada.underneath().dir.clone();
    drop(ada);
    coterie_sync::Workspace::set_aside(&directory).unwrap();
    let ada = world.device("Ada", "Ada");
    assert_eq!(ada.get("sync.status")["state"], "attention");
    ada.get("repair");
    assert_eq!((ada.saved("otter"), &ada.get("verify")["ok"]), (vec!["Unsent".into()], &json!(true)));
}

#[test]
fn a_copy_of_the_database_that_a_sync_program_left_is_named_and_merged() {
    for (name, command) in [
        ("workspace-DESK.db", "repair"),
        ("workspace (conflicted copy).db", "repair"),
        ("workspace-DESK.db", "workspace.forget"),
    ] {
        let world = World::new(Remote::Folder);
        let ada = world.owner();
        let note = ada.write("Note", "one\ntwo\nthree");
        ada.sync();
        let database = ada.underneath().dir.join("workspace.db");
        drop(ada);
        let earlier = std::fs::read(&database).unwrap();
        let desk = world.device("Ada", "Ada");
        desk.edit(&note, "otter\ntwo\nthree");
        desk.put("file", "scan.txt", "heron", "private");
        drop(desk);
        std::fs::rename(&database, database.with_file_name(name)).unwrap();
        std::fs::write(&database, earlier).unwrap();

        let ada = world.device("Ada", "Ada");
        ada.edit(&note, "one\ntwo\nstoat");
        ada.sync();
        let (status, verified) = (ada.get("sync.status"), ada.get("verify"));
        assert!(status["warnings"].to_string().contains(name) && verified["problems"].to_string().contains(name));
        assert_eq!((&status["state"], &verified["ok"]), (&json!("attention"), &json!(false)));
        ada.get(command);
        if command == "repair" {
            assert_eq!((ada.body(&note), ada.found("heron")), ("otter\ntwo\nstoat".into(), vec!["scan.txt".into()]));
            assert_eq!(ada.get("verify")["ok"], true);
        } else {
            assert_eq!((ada.saved("otter"), world.saved_file(&ada, "heron")), (vec!["Note".into()], "heron".into()));
        }
    }
}

#[test]
fn what_has_been_erased_since_a_backup_is_restored_to_the_personal_workspace() {
    for workspace in ["team", "personal"] {
        let world = World::new(Remote::Folder);
        let (ada, backup) = (world.owner(), json!({"path": world.path("backup.zip")}));
        ada.call("workspace.switch", json!({"slug": workspace}));
        let (file, _) = (ada.put("file", "scan.txt", "otter", ""), ada.write("Kept", "heron"));
        ada.call("backup.create", backup.clone());
        ada.erase(&file);
        ada.sync();
        assert!(ada.call("backup.restore", backup)["warnings"].to_string().contains("1 item is"));
        assert_eq!(world.saved_file(&ada, "otter"), "otter");
    }
}

#[test]
fn a_removed_members_backup_gives_back_their_own_work_and_not_the_teams() {
    let world = World::new(Remote::Folder);
    let ((ada, [ben]), backup) = (world.team(["member"]), json!({"path": world.path("backup.zip")}));
    ada.write("Plan", "heron");
    let diary = ben.put("document", "Diary", "otter", "private");
    sync(&[&ada, &ben]);
    ben.call("backup.create", backup.clone());
    ben.erase(&diary);
    ada.call("member.remove", json!({"name": "Ben"}));
    ben.refusal("sync.now", json!({}));
    assert!(ben.call("backup.restore", backup)["warnings"].to_string().contains("not restored: 1"));
    assert_eq!([ben.saved("otter"), ben.saved("heron")].concat(), ["Diary"]);
}

#[test]
fn a_backup_gives_a_member_their_own_work_from_a_folder_that_has_been_closed_to_them() {
    for was_granted in [false, true] {
        let world = World::new(Remote::Folder);
        let ((ada, [ben]), backup) = (world.team(["member"]), json!({"path": world.path("backup.zip")}));
        let folder = ada.put("folder", "Board", "", "");
        let restrict = || ada.call("access.set", json!({"id": folder, "access": "restricted"}));
        ada.put("document", "Plan", "heron", &folder);
        if was_granted {
            restrict();
            ada.call("grant.set", json!({"id": folder, "to": "Ben", "permission": "write"}));
        }
        sync(&[&ada, &ben]);
        ben.put("document", "Minutes", "otter", &folder);
        sync(&[&ben, &ada]);
        ben.call("backup.create", backup.clone());
        if was_granted {
            ada.call("grant.revoke", json!({"id": folder, "from": "Ben"}));
        } else {
            restrict();
        }
        sync(&[&ada, &ben]);
        assert!(ben.saved("otter").is_empty());
        let told = ben.call("backup.restore", backup)["warnings"].to_string();
        assert_eq!([ben.saved("otter"), ben.saved("heron")].concat(), ["Minutes"], "granted: {was_granted}");
        assert!(told.contains("not restored: 2"), "{told}");
    }
}

#[test]
fn a_workspace_from_a_backup_says_that_it_has_no_remote_until_the_account_brings_it() {
    let world = World::new(Remote::Folder);
    let (ada, backup) = (world.owner(), json!({"path": world.path("backup.zip")}));
    std::fs::create_dir(world.path("own")).unwrap();
    let own = json!({"folder": world.path("own")});
    ada.call_in(PERSONAL, "workspace.connect", own.clone());
    ada.call("backup.create", backup.clone());
    ada.write("Later", "heron");
    ada.sync();

    let new = world.restored(&ada, "Ada 2");
    new.call("backup.restore", backup);
    assert!(new.call_in(Some("team"), "sync.now", json!({}))["warnings"].to_string().contains("no remote"));
    new.call_in(PERSONAL, "workspace.connect", own);
    assert_eq!(new.call_in(Some("team"), "sync.now", json!({}))["warnings"], json!([]));
    assert_eq!(new.found_in(Some("team"), "heron"), ["Later"]);
}

#[test]
fn a_repair_keeps_an_unsent_edit_that_has_lost_a_conflict() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let note = ada.write("Note", "one");
    sync(&[&ada, &ben]);
    ada.edit(&note, "heron");
    ada.sync();
    ben.edit(&note, "otter");
    ben.underneath().pull(&coterie_sync::Folder(world.folder()), &coterie_sync::Silent).unwrap();
    ben.get("repair");
    assert_eq!((ben.body(&note), ben.saved("otter")), ("heron".into(), vec!["Note".into()]));
}

#[test]
fn a_repair_saves_ones_own_messages_and_not_the_whole_chat() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let chat = ada.put("conversation", "Chat", "heron", "");
    sync(&[&ada, &ben]);
    ben.call("message.add", json!({"conversation": chat, "text": "otter"}));
    ben.get("repair");
    assert_eq!([ben.saved("otter"), ben.saved("heron")].concat(), ["Chat"]);
}
