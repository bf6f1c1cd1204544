//! Content gains readers only when someone means it to, and only as it is then.

use crate::prelude::*;

/// In the folder: a note whose earlier draft, removed comment and neighbours all say "hush".
fn fill_with_a_past(person: &Device, folder: &str) -> (String, String) {
    let note = person.put("document", "Note", "hushdraft", folder);
    let comment = person.call("comment.add", json!({"id": note, "text": "hushcomment"}))["id"].clone();
    let table = person.put("table", "Table", "a,b\nhushrow,1\nheron,hushcell", folder);
    let (binned, gone) =
        (person.put("document", "Binned", "hushtrash", folder), person.put("document", "Gone", "hushmoved", folder));
    person.sync();
    person.edit(&note, "heron");
    person.call("comment.remove", json!({"id": note, "comment": comment}));
    let row = person.call("table.show", json!({"id": table}))["rows"][0]["id"].clone();
    person.call("table.set_row", json!({"id": table, "row": row, "remove": true}));
    person.call("table.set_column", json!({"id": table, "column": "b", "remove": true}));
    person.trash(&binned);
    person.call("item.edit", json!({"id": gone, "parent": person.put("folder", "Elsewhere", "", "private")}));
    person.sync();
    (note, binned)
}

#[test]
fn however_a_folder_gains_a_reader_they_get_nothing_deleted_and_no_earlier_draft() {
    type Way = fn(&Device, &str) -> Value;
    let grant: Way = |ada, folder| ada.grant(folder, "Ben", "read");
    let admit: Way = |ada, _| ada.call("group.edit", json!({"name": "Crew", "add": ["Ben"]}));
    let ways: [(&str, Way); 7] = [
        ("private", grant),
        ("restricted", grant),
        ("private", admit),
        ("restricted", admit),
        ("restricted", |ada, folder| ada.limit(folder, "open")),
        ("private", |ada, folder| ada.call("item.edit", json!({"id": folder, "parent": ""}))),
        ("restricted", |ada, folder| {
            let outer = ada.put("folder", "Outer", "", "");
            ada.grant(&outer, "Ben", "read");
            ada.limit(&outer, "restricted");
            ada.call("item.edit", json!({"id": folder, "parent": outer}))
        }),
    ];
    for (number, (access, widen)) in ways.into_iter().enumerate() {
        let world = World::new(Remote::Folder);
        let (ada, [ben, cy]) = world.team(["member", "member"]);
        let folder = ada.put("folder", "Plans", "", "");
        ada.limit(&folder, access);
        ada.call("group.create", json!({"name": "Crew"}));
        ada.grant(&folder, "Crew", "read");
        ada.grant(&folder, "Cy", "write");
        let (note, binned) = fill_with_a_past(&ada, &folder);
        widen(&ada, &folder);
        sync(&[&ada, &ben, &cy]);
        assert_eq!(
            (ben.found("heron"), cy.body(&note)),
            (vec!["Note".into(), "Table".into()], "heron".into()),
            "{number}"
        );
        assert!(!world.opens(&ben).contains("hush"), "{number}: {}", world.opens(&ben));
        ada.call("item.untrash", json!({"id": binned}));
        sync(&[&ada, &ben]);
        assert_eq!((ada.body(&binned), ben.found("hushtrash")), ("hushtrash".into(), vec![]), "{number}");
    }
}

#[test]
fn each_kind_of_past_is_enough_by_itself_to_be_held_back() {
    let pasts: [fn(&Device, &str); 4] = [
        |ada, folder| ada.edit(&ada.put("document", "Note", "hush", folder), "heron"),
        |ada, folder| ada.trash(&ada.put("document", "Note", "hush", folder)),
        |ada, folder| {
            let comment = ada.call("comment.add", json!({"id": folder, "text": "hush"}))["id"].clone();
            ada.call("comment.remove", json!({"id": folder, "comment": comment}));
        },
        |ada, folder| {
            let note = ada.put("document", "Note", "hush", folder);
            ada.sync();
            ada.limit(&note, "private");
        },
    ];
    for (number, past) in pasts.into_iter().enumerate() {
        let world = World::new(Remote::Folder);
        let (ada, [ben]) = world.team(["member"]);
        let folder = ada.put("folder", "Plans", "", "");
        ada.limit(&folder, "restricted");
        past(&ada, &folder);
        let told = ada.grant(&folder, "Ben", "read")["warnings"].to_string();
        ben.sync();
        assert!(told.contains("Gaining access: Ben. They get it as it is now"), "{number}: {told}");
        assert!(ben.titles().contains(&"Plans".into()) && !world.opens(&ben).contains("hush"), "{number}");
    }
}

#[test]
fn revoking_also_takes_away_the_trash_that_a_later_grant_left_behind() {
    let world = World::new(Remote::Folder);
    let (ada, [ben, _cy]) = world.team(["member", "member"]);
    let area = ada.get("access.private_area")["id"].as_str().unwrap().to_owned();
    ada.grant(&area, "Ben", "write");
    ada.trash(&ada.put("document", "Binned", "", "private"));
    ada.grant(&area, "Cy", "read");
    let trash = || texts(&ben.call("item.list", json!({"trashed": true})), "title");
    ben.sync();
    assert_eq!((trash(), &ada.show(&area)["private_area"]), (vec!["Binned".into()], &json!(true)));
    ada.call("grant.revoke", json!({"id": area, "from": "Ben"}));
    ben.sync();
    assert_eq!([trash(), ben.titles()].concat(), NOTHING);
}

#[test]
fn what_is_in_the_trash_cannot_be_shared_and_a_removed_comment_is_not_exported() {
    let world = World::new(Remote::Folder);
    let (ada, [_ben]) = world.team(["member"]);
    let (_, binned) = fill_with_a_past(&ada, "private");
    assert_eq!(ada.refusal("grant.set", json!({"id": binned, "to": "Ben", "permission": "read"})), Invalid);
    assert_eq!(ada.refusal("item.edit", json!({"id": binned, "parent": ""})), Invalid);
    ada.call("export", json!({"path": world.path("all.json")}));
    assert!(!std::fs::read_to_string(world.path("all.json")).unwrap().replace("hushmoved", "").contains("hush"));
}

#[test]
fn a_grant_that_changes_no_ones_access_moves_nothing_and_holds_once_it_matters() {
    let world = World::new(Remote::Folder);
    let (ada, [ben, cy]) = world.team(["member", "member"]);
    let folder = ada.put("folder", "Plans", "", "");
    let note = ada.put("document", "Note", "one", &folder);
    ada.edit(&note, "two");
    sync(&[&ada, &ben]);
    ben.edit(&note, "three");
    assert_eq!(ada.grant(&folder, "Ben", "write")["warnings"], json!([]));
    sync(&[&ben, &ada]);
    assert_eq!(
        (ada.body(&note), ada.call("item.history", json!({"id": note})).as_array().unwrap().len()),
        ("three".into(), 3)
    );
    assert_eq!(texts(&ada.call("access.show", json!({"id": folder}))["grants"], "to"), ["Ben"]);
    ada.limit(&folder, "restricted");
    sync(&[&ben, &cy]);
    assert_eq!((ben.titles().len(), cy.titles().len()), (2, 0));
}

#[test]
fn what_is_added_to_a_folder_that_has_just_been_restricted_is_gathered_before_it_is_sealed() {
    for command in ["sync.now", "sync.repair", "workspace.archive"] {
        let world = World::new(Remote::Folder);
        let (ada, [ben, cy]) = world.team(["admin", "member"]);
        let folder = ada.put("folder", "Plans", "", "");
        sync(&[&ada, &ben, &cy]);
        ben.put("document", "Late", "hush", &folder);
        ada.limit(&folder, "restricted");
        ben.get(command);
        sync(&[&ada, &cy]);
        assert!(world.opens(&ada).contains("hush") && !world.opens(&cy).contains("hush"), "{command}");
    }
}

#[test]
fn a_viewer_can_still_revoke_the_grants_on_their_private_items() {
    let world = World::new(Remote::Folder);
    let (ada, [ben, cy]) = world.team(["member", "member"]);
    let diary = ben.put("document", "Diary", "heron", "private");
    ben.grant(&diary, "Cy", "write");
    ada.call("member.role", json!({"name": "Ben", "role": "viewer"}));
    cy.sync();
    assert_eq!(cy.refusal("grant.revoke", json!({"id": diary, "from": "Cy"})), Forbidden);
    assert!(
        ben.call("grant.revoke", json!({"id": diary, "from": "Cy"}))["warnings"]
            .to_string()
            .contains("Losing access: Cy")
    );
    cy.sync();
    assert_eq!((cy.titles(), ben.get("grant.list"), ben.body(&diary)), (vec![], json!([]), "heron".into()));
}

#[test]
fn making_someone_an_admin_says_what_they_will_read() {
    let world = World::new(Remote::Folder);
    let (ada, [_ben]) = world.team(["member"]);
    ada.limit(&ada.write("Note", ""), "restricted");
    let told = ada.call("member.role", json!({"name": "Ben", "role": "admin"}))["warnings"].to_string();
    assert!(told.contains("every restricted item"), "{told}");
}

#[test]
fn what_comes_back_from_the_trash_gives_no_more_than_its_folder_now_does() {
    let world = World::new(Remote::Folder);
    let (ada, [ben, _cy]) = world.team(["member", "member"]);
    let folder = ada.put("folder", "Plans", "", "private");
    ada.grant(&folder, "Ben", "write");
    let note = ada.put("document", "Note", "", &folder);
    ada.trash(&note);
    ada.grant(&folder, "Cy", "read");
    ada.grant(&folder, "Ben", "read");
    ada.call("item.untrash", json!({"id": note}));
    sync(&[&ada, &ben]);
    assert_eq!(ben.show(&note)["writable"], false);
}

#[test]
fn entering_a_group_gives_nothing_that_was_granted_to_it_and_is_now_in_the_trash() {
    for access in ["private", "restricted"] {
        let world = World::new(Remote::Folder);
        let (ada, [ben]) = world.team(["member"]);
        let folder = ada.put("folder", "Plans", "", "");
        ada.limit(&folder, access);
        ada.call("group.create", json!({"name": "Crew"}));
        ada.grant(&folder, "Crew", "read");
        ada.put("document", "Note", "hush", &folder);
        ada.trash(&folder);
        ada.call("group.edit", json!({"name": "Crew", "add": ["Ben"]}));
        sync(&[&ada, &ben]);
        assert!(!world.opens(&ben).contains("hush"), "{access}");
    }
}
