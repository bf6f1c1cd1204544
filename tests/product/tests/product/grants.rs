//! Restricted, read-only and private items.

use coterie_model::fields;
use coterie_product_tests::forging;

use crate::prelude::*;

on_both_remotes! {
    fn a_restricted_folder_and_its_conflicts_open_for_no_one_else_and_revoking_purges_them(world) {
        let (ada, [ben, cy]) = world.team(["member", "member"]);
        let folder = ada.make(json!({"kind": "folder", "title": "hushfolder"}));
        let early = ada.make(json!({"kind": "document", "title": "hushtitle", "body": "hushbody", "parent": folder}));
        let told = ada.call("access.set", json!({"id": folder, "access": "restricted"}))["warnings"].to_string();
        assert!(told.contains("Ben") && told.contains("may already have read"), "{told}");
        ada.call("grant.set", json!({"id": folder, "to": "Ben", "permission": "write"}));
        ben.sync();
        ben.make(json!({"kind": "document", "title": "hushlater", "parent": folder}));
        ada.edit(&early, "hushada");
        ben.edit(&early, "hushben");
        sync(&[&ada, &ben, &cy]);
        assert_eq!((ben.titles().len(), ben.digest()), (4, ada.digest()));
        assert!(world.opens(&ben).contains("hushben") && !world.opens(&cy).contains("hush"));
        cy.call("export", json!({"path": world.path("cy.json")}));
        let seen = [cy.get("activity"), cy.get("grant.list"), cy.get("item.list")].map(|it| it.to_string()).concat() + &std::fs::read_to_string(world.path("cy.json")).unwrap();
        assert!(!seen.contains("hush") && ada.get("activity").to_string().contains("hushfolder to Ben"));
        assert_eq!((cy.refusal("item.show", json!({"id": early})), ben.refusal("grant.set", json!({"id": folder, "to": "Cy", "permission": "read"}))), (NotFound, Forbidden));

        ada.call("grant.revoke", json!({"id": folder, "from": "Ben"}));
        ada.edit(&early, "afterwards");
        sync(&[&ada, &ben]);
        assert_eq!((ben.titles(), ben.found("hushlater"), ben.underneath().store.number("SELECT count(*) FROM revision_data", []).unwrap()), (vec![], vec![], 0));
        assert!(!world.opens(&ben).contains("afterwards"));

        ada.call("access.set", json!({"id": folder, "access": "open"}));
        world.converge(&[&ada, &ben, &cy]);
        assert_eq!(cy.body(&early), "afterwards");
    }

    fn a_private_folder_is_shared_with_a_group_and_no_admin_gets_in(world) {
        let (ada, [ben, cy, di]) = world.team(["member", "member", "member"]);
        let [folder, other] = [&ben, &di].map(|person| person.make(json!({"kind": "folder", "title": "Plans", "parent": "private"})));
        let note = ben.make(json!({"kind": "document", "title": "Note", "body": "hushnote", "parent": folder}));
        ben.make(json!({"kind": "document", "title": "Diary", "body": "hushdiary", "parent": "private"}));
        ada.call("group.create", json!({"name": "Crew"}));
        ada.call("group.edit", json!({"name": "Crew", "add": ["Cy"]}));
        ben.call("grant.set", json!({"id": folder, "to": "crew", "permission": "read"}));
        di.call("grant.set", json!({"id": other, "to": "Cy", "permission": "read"}));
        ada.call("group.edit", json!({"name": "Crew", "add": ["Ada"]}));
        ben.call("item.edit", json!({"id": folder, "title": "Schemes"}));
        sync(&[&ben, &di, &ada, &cy]);
        let mut paths = texts(&cy.get("item.list"), "path");
        paths.sort();
        assert_eq!(paths, ["Shared/Ben/Schemes", "Shared/Ben/Schemes/Note", "Shared/Di/Plans"]);
        assert_eq!((texts(&cy.call("item.list", json!({"shared_by": "Ben"})), "title"), cy.found("hushnote")), (vec!["Schemes".into()], vec!["Note".into()]));
        assert!(!world.opens(&ada).contains("hush") && !world.opens(&cy).contains("hushdiary"));
        assert_eq!((ada.titles(), cy.refusal("item.edit", json!({"id": note, "body": "mine"}))), (vec![], Forbidden));

        ada.call("group.edit", json!({"name": "Crew", "add": ["Di"], "remove": ["Cy"]}));
        ben.sync();
        ben.edit(&note, "afterwards");
        sync(&[&ben, &cy, &di]);
        assert_eq!((cy.titles(), di.body(&note), world.opens(&cy).contains("afterwards")), (vec!["Plans".into()], "afterwards".into(), false));
        ada.call("group.delete", json!({"name": "Crew"}));
        sync(&[&ben, &di]);
        assert_eq!((di.found("afterwards"), ben.get("grant.list")), (vec![], json!([])));
    }

    fn a_write_signed_by_someone_who_may_only_read_is_ignored(world) {
        let (ada, [ben, cy, di]) = world.team(["member", "member", "viewer"]);
        let rules = ada.write("Rules", "original");
        ada.call("access.set", json!({"id": rules, "access": "read_only"}));
        for (to, permission) in [("Ben", "write"), ("Ben", "read"), ("Cy", "write"), ("Di", "write")] {
            ada.call("grant.set", json!({"id": rules, "to": to, "permission": permission}));
        }
        world.converge(&[&ada, &ben, &cy, &di]);
        assert_eq!((texts(&ada.get("grant.list"), "to").len(), [&ben, &cy, &di].map(|it| it.show(&rules)["writable"] == true)), (3, [false, true, false]));
        let forged = [&ben, &di].map(|it| forging::edit(&it.underneath(), rules.parse().unwrap(), fields! {"body" => "forged"}).1);
        world.plant_batches(&ben.underneath(), forged.to_vec());
        world.converge(&[&ada, &ben, &cy, &di]);
        assert_eq!((cy.body(&rules), texts(&ada.call("activity", json!({"category": "rejected"})), "by").len()), ("original".into(), 2));
    }
}

#[test]
fn an_expired_grant_hides_and_purges_the_item_and_its_scope_gets_a_new_key() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let note = ada.write("Note", "before");
    ada.call("access.set", json!({"id": note, "access": "restricted"}));
    ada.call("grant.set", json!({"id": note, "to": "Ben", "permission": "read", "expires_in": "1d"}));
    ben.sync();
    assert_eq!(ben.body(&note), "before");
    ada.call("grant.set", json!({"id": note, "to": "Ben", "permission": "read", "expires_in": "1s"}));
    ben.sync();
    std::thread::sleep(std::time::Duration::from_secs(1));
    assert_eq!((ben.titles(), ben.found("before")), (vec![], vec![]));
    ada.edit(&note, "afterwards");
    sync(&[&ada, &ben]);
    assert_eq!(
        (
            world.opens(&ben).contains("afterwards"),
            ben.underneath().store.summary(note.parse().unwrap()).unwrap().is_none()
        ),
        (false, true)
    );
}

#[test]
fn a_move_says_who_gains_and_loses_and_keeps_the_items_own_grants() {
    let world = World::new(Remote::Folder);
    let (ada, [ben, cy]) = world.team(["member", "member"]);
    let (vault, note) = (ada.make(json!({"kind": "folder", "title": "Vault"})), ada.write("Note", "one"));
    ada.call("access.set", json!({"id": vault, "access": "restricted"}));
    sync(&[&ada, &ben, &cy]);
    let preview = ada.call("access.preview_move", json!({"id": note, "parent": vault}));
    assert_eq!((preview.to_string().contains("Losing access"), &ada.show(&note)["access"]), (true, &json!("open")));
    cy.edit(&note, "Cy's, unsent");
    assert_eq!(ada.call("item.edit", json!({"id": note, "parent": vault}))["warnings"], preview);
    ada.call("grant.set", json!({"id": note, "to": "Ben", "permission": "read"}));
    sync(&[&ada, &ben, &cy]);
    assert_eq!(
        (ben.titles(), cy.titles(), cy.found_in(Some("personal"), "unsent")),
        (vec!["Note".into()], vec![], vec!["Note".into()])
    );
    ada.call("item.edit", json!({"id": note, "parent": "", "title": "Renamed"}));
    sync(&[&ada, &ben, &cy]);
    assert_eq!((ben.titles(), cy.titles()), (vec!["Renamed".into()], vec![]));
}

#[test]
fn a_conflicts_copy_follows_its_own_folder_and_its_original_never_widens_it() {
    let world = World::new(Remote::Folder);
    let (ada, [ben, cy]) = world.team(["member", "viewer"]);
    let (vault, note) = (ada.make(json!({"kind": "folder", "title": "Vault"})), ada.write("Note", "one"));
    world.converge(&[&ada, &ben]);
    ada.edit(&note, "Ada's");
    ben.edit(&note, "Ben's");
    world.converge(&[&ada, &ben]);
    let copy = texts(&ada.get("conflict.list"), "id").remove(0);
    ada.call("item.edit", json!({"id": copy, "parent": vault}));
    ada.call("access.set", json!({"id": vault, "access": "restricted"}));
    ada.edit(&copy, "hushword");
    ada.call("grant.set", json!({"id": note, "to": "Ben", "permission": "write"}));
    sync(&[&ada, &cy]);
    assert_eq!((cy.titles(), world.opens(&cy).contains("hushword")), (vec!["Note".into()], false));
}

#[test]
fn a_restriction_takes_in_what_was_added_meanwhile_and_beats_a_concurrent_grant() {
    let world = World::new(Remote::Folder);
    let (ada, [ben, cy]) = world.team(["admin", "viewer"]);
    let (vault, note) = (ada.make(json!({"kind": "folder", "title": "Vault"})), ada.write("Note", "one"));
    world.converge(&[&ada, &ben, &cy]);
    let late = ben.make(json!({"kind": "document", "title": "Late", "parent": vault}));
    world.offline(|| {
        ben.call("grant.set", json!({"id": note, "to": "Ada", "permission": "write"}));
        [&vault, &note].iter().for_each(|id| drop(ada.call("access.set", json!({"id": id, "access": "restricted"}))));
    });
    world.converge(&[&ben, &ada]);
    [&late, &note].iter().for_each(|id| ada.edit(id, "hushword"));
    sync(&[&ada, &ben, &cy]);
    assert_eq!((ben.found("hushword").len(), cy.titles(), world.opens(&cy).contains("hushword")), (2, vec![], false));
}

#[test]
fn a_backdated_write_does_not_reach_into_a_folder_that_was_restricted_later() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let (vault, note) = (ada.make(json!({"kind": "folder", "title": "Vault"})), ada.write("Note", "one"));
    ada.call("grant.set", json!({"id": note, "to": "Ada", "permission": "write"}));
    ben.sync();
    let (id, stale) = (note.parse().unwrap(), ben.underneath());
    ada.call("access.set", json!({"id": vault, "access": "restricted"}));
    ada.call("item.edit", json!({"id": note, "parent": vault}));
    stale.store.set_home(id, &ada.underneath().store.home(id).unwrap()).unwrap();
    stale.store.purge(id).unwrap();
    world.plant_batches(&stale, vec![forging::edit(&stale, id, fields! {"kind" => "document", "body" => "forged"}).1]);
    ada.sync();
    assert_eq!((ada.body(&note), ada.get("conflict.list")), ("one".into(), json!([])));
}

#[test]
fn messages_that_a_member_has_moved_say_whose_word_their_author_is_on() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let talk = ben.make(json!({"kind": "conversation", "title": "Talk", "body": "Hello"}));
    world.converge(&[&ben, &ada]);
    ada.call("message.add", json!({"conversation": talk, "text": "Hi"}));
    world.converge(&[&ada, &ben]);
    ["private", ""].iter().for_each(|parent| drop(ben.call("item.edit", json!({"id": talk, "parent": parent}))));
    sync(&[&ben, &ada]);
    assert_eq!(texts(&ada.show(&talk)["messages"], "author"), ["Ben", "Ada, as copied by Ben"]);
}
