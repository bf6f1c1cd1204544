//! Choosing a folder that holds other things, and finding one that has moved.

use std::fs;

use crate::prelude::*;

#[test]
fn a_workspace_is_made_apart_from_other_files_and_joined_from_the_folder_above() {
    let world = World::new(Remote::Folder);
    let (ada, dropbox) = (world.person("Ada"), world.path("Dropbox"));
    fs::create_dir_all(dropbox.join("Lab 2027")).unwrap();
    let made = ada.call("workspace.create", json!({"name": "Lab", "folder": dropbox, "subfolder": "../Lab: 2027."}));
    assert_eq!(made["remote"]["place"], json!(dropbox.join("Lab 2027 2")));
    assert_eq!(fs::read_dir(&dropbox).unwrap().count(), 2);
    ada.write("Plan", "");
    let (link, ben) = (ada.call("invite.create", json!({"name": "Ben"}))["link"].take(), world.person("Ben"));
    assert_eq!(ben.call("workspace.join", json!({"link": link, "folder": dropbox}))["remote"], made["remote"]);
    assert_eq!(ben.titles(), ["Plan"]);
    assert_eq!(world.person("Cleo").call("workspace.request", json!({"folder": dropbox}))["remote"], made["remote"]);

    let empty = world.path("Empty");
    fs::create_dir(&empty).unwrap();
    fs::write(empty.join(".DS_Store"), "").unwrap();
    let second = ada.call("workspace.create", json!({"name": "Second", "folder": empty, "subfolder": "Second"}));
    assert_eq!(second["remote"]["place"], json!(empty));
}

#[test]
fn the_personal_workspace_is_found_again_where_it_was_put() {
    let world = World::new(Remote::Folder);
    let (ada, dropbox) = (world.person("Ada"), world.path("Dropbox"));
    fs::create_dir_all(dropbox.join("Photos")).unwrap();
    ada.write("Diary", "");
    let choice = json!({"folder": dropbox, "subfolder": "Coterie"});
    ada.call("workspace.connect", choice.clone());
    let laptop = world.restored(&ada, "laptop");
    laptop.call("workspace.connect", choice);
    assert_eq!((laptop.titles(), fs::read_dir(&dropbox).unwrap().count()), (vec!["Diary".into()], 2));
}

#[test]
fn a_missing_folder_asks_to_be_located_and_a_wrong_one_moves_nothing() {
    let world = World::new(Remote::Folder);
    let (ada, disk, wrong) = (world.owner(), world.path("Disk"), world.path("Wrong"));
    [&disk, &wrong].iter().for_each(|folder| fs::create_dir(folder).unwrap());
    fs::rename(world.folder(), disk.join("moved")).unwrap();
    assert_eq!(ada.refusal("sync.now", json!({})), RemoteUnavailable);
    assert_eq!(ada.get("sync.status")["problem"]["remedy"], json!({"action": "locate_folder"}));
    assert_eq!(ada.refusal("workspace.connect", json!({"folder": wrong, "locate": true})), NotFound);
    assert_eq!(fs::read_dir(&wrong).unwrap().count(), 0);
    assert_eq!(ada.call("workspace.connect", json!({"folder": disk, "locate": true}))["link"], Value::Null);
    assert_eq!(ada.get("sync.status")["state"], "synced");
}
