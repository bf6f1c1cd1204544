use crate::prelude::*;

on_every_remote! {
    fn an_archived_workspace_refuses_data_access_but_still_exports(world) {
        let (ada, [ben]) = world.team(["member"]);
        ada.write("Unsent when archived", "");
        ada.get("workspace.archive");
        ben.sync();
        assert_eq!(["item.list", "conflict.list", "trash.empty"].map(|command| ben.refusal(command, json!({}))), [Archived; 3]);
        assert_eq!(ben.call("export", json!({"path": world.path("out.json")}))["items"], 1);
        assert_eq!(ben.get("workspace.list")[1]["status"], "archived");
        ada.get("workspace.unarchive");
        ben.sync();
        ben.write("After", "");
        world.converge(&[&ada, &ben]);
        assert_eq!(ada.titles(), ["After", "Unsent when archived"]);
    }

    fn after_a_transfer_the_old_owner_is_an_admin_who_can_be_removed(world) {
        let (ada, [ben]) = world.team(["admin"]);
        ada.call("workspace.transfer", json!({"name": "Ben", "drive_files": true}));
        assert_eq!((&ada.get("workspace.show")["role"], &ada.get("workspace.show")["transfer_to"]), (&json!("owner"), &json!("Ben")));
        world.converge(&[&ben, &ada]);
        assert_eq!(texts(&ada.get("member.list"), "role"), ["admin", "owner"]);
        let removed = ben.call("member.remove", json!({"name": "Ada"}));
        // On a server it says that their password stays.
        assert_eq!((&removed["pending"], removed["warnings"].as_array().unwrap().len()), (&json!(false), world.server.iter().len()));
        assert!(world.drive.state().files.values().all(|file| file.owner == ben.email()));
    }

    fn a_deleted_workspace_is_dropped_everywhere_and_unsent_work_is_saved(world) {
        let (ada, [ben]) = world.team(["member"]);
        ada.write("Plan", "heron");
        world.converge(&[&ada, &ben]);
        let member = ben.underneath();
        ben.write("Unsent", "otter");
        ada.get("workspace.delete");
        assert_eq!(texts(&ada.get("workspace.list"), "slug"), ["personal"]);
        assert_eq!((ben.refusal("sync.now", json!({})), &ben.get("workspace.list")[1]["status"]), (Removed, &json!("deleted")));
        assert_eq!(ben.found_in(Some("personal"), "otter"), ["Unsent"]);
        assert_eq!(world.readable_by(member.id, &[&member.me]), "");
    }

    fn members_follow_a_move_to_another_folder(world) {
        let (ada, [ben]) = world.team(["member"]);
        std::fs::create_dir(world.path("new")).unwrap();
        ben.write("Written at the old place", "");
        ada.call("workspace.connect", json!({"folder": world.path("new")}));
        ada.write("Written at the new place", "");
        world.converge(&[&ben, &ada]);
        assert_eq!((ben.titles().len(), &ben.get("workspace.show")["remote"]["place"]), (2, &json!(world.path("new"))));
    }

    fn when_the_remote_is_gone_a_member_makes_a_new_one_and_the_others_follow_a_link(world) {
        let (ada, [ben]) = world.team(["member"]);
        ada.write("Plan", "");
        world.converge(&[&ada, &ben]);
        ada.write("Unsent", "");
        // A bucket has no folders, so one with no files under the prefix is not gone.
        std::fs::remove_dir_all(if world.server.is_some() { world.path("served/bucket") } else { world.folder() }).unwrap();
        world.drive.state().files.clear();
        assert_eq!(ada.refusal("sync.now", json!({})), if world.remote == Remote::Drive { AccessLost } else { RemoteUnavailable });

        std::fs::create_dir(world.path("new")).unwrap();
        ben.set_google_client("secret");
        let moved = ben.call("workspace.connect", if world.remote == Remote::Drive { world.place() } else { json!({"folder": world.path("new")}) });
        ada.call("workspace.join", moved);
        world.converge(&[&ada, &ben]);
        assert_eq!(ben.titles(), ["Plan", "Unsent"]);
    }
}

#[test]
fn a_workspaces_settings_override_personal_ones_except_those_that_guard_the_device() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["viewer"]);
    ben.call("settings.set", json!({"key": "theme", "value": "light"}));
    ada.call("settings.set", json!({"key": "theme", "value": "dark", "shared": true}));
    assert_eq!(ada.refusal("settings.set", json!({"key": "lock_after_minutes", "value": 0, "shared": true})), Invalid);
    ada.call("workspace.edit", json!({"name": "Renamed"}));
    ben.sync();
    assert_eq!(
        (ben.get("settings.get"), ben.call_in(Some("personal"), "settings.get", json!({}))),
        (json!({"theme": "dark"}), json!({"theme": "light"}))
    );
    assert_eq!(texts(&ben.get("workspace.list"), "name"), ["Personal", "Renamed"]);
}

#[test]
fn a_folder_moves_to_another_workspace_with_its_conversation() {
    let world = World::new(Remote::Folder);
    let ada = world.owner();
    let folder = ada.make(json!({"kind": "folder", "title": "Folder"}));
    ada.make(json!({"kind": "conversation", "title": "Chat", "body": "heron", "parent": folder}));
    let moved = ada.call("item.copy", json!({"id": folder, "to": "personal", "remove": true}));
    let inside = ada.call_in(Some("personal"), "item.list", json!({"parent": moved["id"]}));
    assert_eq!(
        (ada.titles(), texts(&inside, "title"), ada.found_in(Some("personal"), "heron")),
        (vec![], vec!["Chat".into()], vec!["Chat".into()])
    );
}
