//! Who can reach a workspace's files on Drive, whatever the fake is told to do where Google is not known.

use fake_drive::Settings;

use crate::drive::{can_reach, requests};
use crate::prelude::*;

fn world_with(settings: Value) -> (World, Device) {
    let world = World::new(Remote::Drive);
    world.drive.state().settings = serde_json::from_value(settings).unwrap();
    let ada = world.owner();
    (world, ada)
}

fn invite(ada: &Device, name: &str, email: &str) -> Value {
    ada.call("invite.create", json!({"name": name, "email": email}))
}

fn shares_tried(world: &World, work: impl FnOnce() -> Value) -> usize {
    requests(world, work).iter().filter(|it| it.starts_with("POST") && it.ends_with("permissions")).count()
}

#[test]
fn an_address_in_another_spelling_is_mailed_once_and_loses_its_access() {
    let (world, ada) = world_with(json!({"aliases": {"sales@example.com": "cy@example.com"}}));
    let ben = world.bring_in(&ada, "Ben", "admin");
    for (given, own) in [("D.i+work@gmail.com", "di@gmail.com"), ("sales@example.com", "cy@example.com")] {
        let invitation = invite(&ada, own, given);
        assert!(invitation["google_reminder"].as_str().unwrap().contains("test user"));
        sync(&[&ada, &ben, &ada]);
        assert_eq!((can_reach(&world, own), &invitation["warnings"]), (7, &json!([])));
        ben.call("invite.withdraw", json!({"id": invitation["id"]}));
        assert_eq!(can_reach(&world, own), 0);
    }
    assert_eq!(world.drive.state().mails, ["ben@example.com", "di@gmail.com", "cy@example.com"]);
}

#[test]
fn someone_who_could_view_is_made_an_editor_though_the_mail_fails_and_the_files_show_it_late() {
    let (world, ada) = world_with(json!({"mail_fails": true, "late_inheritance": true}));
    for folder in world.drive.state().files.values_mut().filter(|file| file.parent.is_none()) {
        folder.permissions.insert("ben@example.com".into(), "reader".into());
    }
    let (invitation, ben) = (invite(&ada, "Ben", "ben@example.com"), world.person("Ben"));
    assert_eq!([&invitation["pending"], &invitation["warnings"]], [&json!(false), &json!([])]);
    ben.call("workspace.join", invitation);
    ben.write("Ben's", "");
    world.converge(&[&ben, &ada]);
    ada.call("member.remove", json!({"name": "Ben"}));
    assert_eq!(can_reach(&world, "ben@example.com"), 0);
}

#[test]
fn the_link_stays_on_until_a_joiner_whose_share_was_refused_has_their_own() {
    let (world, ada) = world_with(json!({"unshareable": ["ben@example.com"]}));
    let ben = world.person("Ben");
    ben.call("workspace.join", ada.call("link.create", json!({"max_uses": 1})));
    for _ in 0..2 {
        assert!(ada.sync()["warnings"].to_string().contains("Link sharing stays on"));
        ben.sync();
    }
    world.drive.state().settings = Settings::default();
    assert_eq!(ada.sync()["warnings"], json!([]));
    assert_eq!((can_reach(&world, "anyoneWithLink"), can_reach(&world, "ben@example.com")), (0, 7));
}

#[test]
fn a_limit_and_a_policy_are_not_tried_again_unasked_and_go_on_being_told() {
    let (world, ada) = world_with(json!({"most_mails": 0}));
    assert_eq!(invite(&ada, "Ben", "ben@example.com")["pending"], true);
    assert_eq!(shares_tried(&world, || invite(&ada, "Cy", "cy@example.com")) + shares_tried(&world, || ada.sync()), 0);
    assert!(ada.sync()["warnings"].to_string().contains("paused sharing"));
    world.drive.state().settings = Settings { no_links: true, ..Settings::default() };
    assert_eq!((&ada.get("drive.share")["warnings"], can_reach(&world, "cy@example.com")), (&json!([]), 7));

    let link = ada.get("link.create");
    assert!(link["warnings"].as_array().unwrap().iter().map(|it| it.to_string().contains("will not work")).eq([true]));
    assert_eq!(shares_tried(&world, || ada.sync()), 0);
    ada.call("link.revoke", json!({"id": link["id"]}));
    assert_eq!(ada.get("sync.status")["state"], "synced");
}

#[test]
fn a_share_link_ends_in_a_working_member_whatever_the_picker_does() {
    for mode in 0..6 {
        let (hides, denies, is_readable) = (mode >= 2, mode >= 4, mode % 2 == 1);
        let (world, ada) = world_with(json!({
            "picker_hides_links": hides, "empty_picker_denies": denies, "links_readable_unpicked": is_readable,
            "picker_hides_unwritten": true, "resource_keys": true,
        }));
        let (link, ben) = (ada.call("link.create", json!({"max_uses": 1})), world.person("Ben"));
        let reply = ben.app.call("workspace.join", None, link).err().map(|error| error.reply.unwrap());
        assert_eq!(reply.is_some(), hides);
        if let Some(reply) = reply {
            assert_eq!(
                ada.call("drive.share", json!({"reply": format!("Hi! \"{reply}\". Thanks")}))["email"],
                ben.email()
            );
            ben.call("invitation.accept", json!({"id": ben.get("invitation.list")[0]["id"]}));
        }
        ben.write("Ben's", "");
        world.converge(&[&ben, &ada]);
        assert_eq!(
            (ada.titles().len(), can_reach(&world, "anyoneWithLink"), can_reach(&world, &ben.email())),
            (1, 0, 7)
        );
    }
}

#[test]
fn a_replys_share_ends_with_its_link_and_a_closed_link_is_not_blamed_on_the_picker() {
    let (world, ada) = world_with(json!({"picker_hides_links": true, "empty_picker_denies": true}));
    let (link, ben) = (ada.get("link.create"), world.person("Ben"));
    let refusal = || ben.app.call("workspace.join", None, link.clone()).unwrap_err();
    let reply = json!({"reply": refusal().reply});
    ada.call("drive.share", reply.clone());
    ada.call("link.revoke", json!({"id": link["id"]}));
    assert_eq!((can_reach(&world, &ben.email()), ada.refusal("drive.share", reply)), (0, LinkRevoked));
    assert!(refusal().message.contains("revoked"));
    assert_eq!(ada.refusal("drive.share", json!({"reply": "coterie-reply:00:eve@example.com"})), NotFound);
}

#[test]
fn a_member_changes_account_picks_all_again_and_is_unshared_from_both() {
    let (world, ada) = world_with(json!({}));
    let ben = world.bring_in(&ada, "Ben", "member");
    ben.get("drive.pick");
    let offered = world.drive.state().requests.iter().rev().find_map(|it| it.query.get("file_ids").cloned());
    assert_eq!(offered.unwrap().split(',').count(), 7);
    ben.call("drive.login", json!({"email": "other@example.com"}));
    ada.call("drive.share", json!({"reply": ben.app.call("drive.pick", None, json!({})).unwrap_err().reply}));
    ben.get("drive.pick");
    ada.call("member.remove", json!({"name": "Ben"}));
    assert_eq!([&ben.email(), "other@example.com"].map(|who| can_reach(&world, who)), [0, 0]);
}

#[test]
fn the_files_are_handed_over_between_consumers_and_within_an_organisation() {
    for (settings, is_afterwards) in
        [(json!({"pending_owner_needs_own": true}), true), (json!({"organisation": "example.com"}), false)]
    {
        let (world, ada) = world_with(settings);
        let ben = world.bring_in(&ada, "Ben", "admin");
        if is_afterwards {
            ada.call("workspace.transfer", json!({"name": "Ben"}));
            ben.sync();
        }
        assert_eq!(ada.call("workspace.transfer", json!({"name": "Ben", "drive_files": true}))["warnings"], json!([]));
        world.converge(&[&ben, &ada]);
        assert!(world.drive.state().files.values().all(|file| file.owner == ben.email()));
        ben.call("member.remove", json!({"name": "Ada"}));
        assert_eq!(can_reach(&world, &ada.email()), 0);
    }
}

#[test]
fn access_is_taken_by_an_admin_who_missed_its_giving_and_on_a_full_drive() {
    let (world, ada) = world_with(json!({}));
    let ben = world.bring_in(&ada, "Ben", "admin");
    ben.call("link.revoke", json!({"id": ada.get("link.create")["id"]}));
    assert_eq!(can_reach(&world, "anyoneWithLink"), 0);
    world.drive.state().settings.quota = Some(1);
    ada.call("member.remove", json!({"name": "Ben"}));
    assert_eq!(can_reach(&world, &ben.email()), 0);
}

#[test]
fn a_removal_closes_the_members_other_invitations() {
    let (world, ada) = world_with(json!({}));
    let (spare, other) = (invite(&ada, "Benjamin", "ben@example.com"), invite(&ada, "Cy", "cy@example.com"));
    let ben = world.bring_in(&ada, "Ben", "member");
    ada.call("member.remove", json!({"name": "Ben"}));
    assert_eq!((can_reach(&world, &ben.email()), ben.refusal("workspace.join", spare)), (0, LinkRevoked));
    world.person("Cy").call("workspace.join", other);
}
