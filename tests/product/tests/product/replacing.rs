use coterie_app::ErrorCode;
use coterie_product_tests::{copy_tree, files_under};
use serde_json::{Value, json};

use crate::prelude::*;

fn replace(person: &Device) -> Value {
    person.get("account.replace")
}

fn statuses(person: &Device) -> Vec<String> {
    texts(&person.get("account.replacement")["workspaces"], "status")
}

fn roles(person: &Device) -> Vec<String> {
    let members = person.get("member.list");
    texts(&members, "name").iter().zip(texts(&members, "role")).map(|(name, role)| format!("{name} {role}")).collect()
}

/// A second device that has all that the first has.
fn second_device(world: &World, first: &Device, directory: &str) -> Device {
    let place = match world.remote {
        Remote::Folder => {
            std::fs::create_dir_all(world.path("own")).unwrap();
            json!({"folder": world.path("own")})
        }
        Remote::Drive => json!({"drive": true}),
        Remote::Server(_) => world.place_at(&format!("{}/bucket/own", world.server().url())),
    };
    let second = world.restored(first, directory);
    for device in [first, &second] {
        if world.remote == Remote::Drive {
            device.set_up_google();
        }
        device.call_in(PERSONAL, "workspace.connect", place.clone());
    }
    second.app.call("workspace.switch", None, json!({"slug": "team"})).ok();
    second
}

fn sync_personal(person: &Device) {
    person.call_in(PERSONAL, "sync.now", json!({}));
}

on_both_remotes! {
    fn an_owner_takes_over_alone_and_the_thief_reads_nothing_new(world) {
        let (ada, [ben, cy]) = world.team(["admin", "member"]);
        let note = ada.write("Plan", "earlier");
        let secret = ada.write("Pay", "restricted");
        ada.limit(&secret, "restricted");
        let diary = ada.put("document", "Diary", "private", "private");
        sync(&[&ada, &ben, &cy]);
        let (old, thief) = (ada.phrase(), world.steal(&ada));
        ada.write("Unsent", "heron");
        ada.edit(&diary, "private egret");

        let replaced = replace(&ada);
        assert_eq!(replaced["workspaces"][0]["status"], "done", "{replaced}");
        assert_ne!(replaced["phrase"], old);
        assert_eq!(replaced["phrase"], ada.phrase());
        let told = ben.sync()["warnings"].to_string();
        let code = replaced["workspaces"][0]["safety_code"].as_str().unwrap();
        assert!(told.contains(code), "{told}");
        assert_eq!(ben.sync()["warnings"], json!([]));
        assert_eq!(cy.sync()["warnings"], json!([]));
        let inbox = ben.get("inbox.list");
        assert!(inbox[0]["text"].as_str().unwrap().contains(code));
        ben.call("inbox.dismiss", json!({"id": inbox[0]["id"]}));
        assert_eq!(ben.get("inbox.list"), json!([]));

        cy.write("Later", "curlew");
        ada.edit(&secret, "restricted avocet");
        sync(&[&cy, &ada, &ben]);
        assert_eq!(roles(&cy), ["Ada owner", "Ben admin", "Cy member"]);
        assert_eq!(cy.show(&note)["author"], "Ada");
        assert_eq!((cy.found("heron"), ben.found("avocet")), (vec!["Unsent".into()], vec!["Pay".into()]));
        assert_eq!((ada.body(&diary), ada.show(&diary)["access"].clone()), ("private egret".into(), json!("private")));
        assert_eq!(ada.saved("egret"), NOTHING);
        assert!(!world.opens(&ben).contains("egret"));

        assert_eq!(thief.refusal("sync.now", json!({})), ErrorCode::AccountReplaced);
        let opened = world.opens_with(&old, &ada.underneath());
        assert!(["heron", "egret", "curlew", "avocet"].iter().all(|word| !opened.contains(word)), "{opened}");
        assert!(world.opens_with(&ada.phrase(), &ada.underneath()).contains("curlew"));
    }

    fn a_member_waits_for_an_admin_and_keeps_all_that_was_theirs(world) {
        let (ada, [ben, cy]) = world.team(["member", "member"]);
        let [by_name, by_group] = ["Named", "Grouped"].map(|title| ada.write(title, "restricted"));
        ada.call("group.create", json!({"name": "Birders"}));
        ada.call("group.edit", json!({"name": "Birders", "add": ["Ben"]}));
        for (item, to) in [(&by_name, "Ben"), (&by_group, "Birders")] {
            ada.limit(item, "restricted");
            ada.grant(item, to, "write");
        }
        let cys = cy.put("document", "Cy's", "lent", "private");
        cy.grant(&cys, "Ben", "read");
        let folder = ben.put("folder", "Drafts", "", "private");
        let lent = ben.put("document", "Lent", "snipe", &folder);
        ben.put("document", "Kept", "bittern", "private");
        std::fs::write(world.path("log.txt"), "dunlin").unwrap();
        let file = ben.call("file.add", json!({"path": world.path("log.txt"), "parent": folder}))["id"].clone();
        ben.grant(&lent, "Cy", "write");
        sync(&[&ada, &ben, &cy]);
        cy.call("comment.add", json!({"id": lent, "text": "Good"}));
        sync(&[&cy, &ben]);
        let (old, before) = (ben.phrase(), ben.titles());

        let waiting = replace(&ben)["workspaces"][0].clone();
        assert_eq!((&waiting["status"], &waiting["waiting_for"]), (&json!("waiting"), &json!("approval")));
        ben.write("Meanwhile", "heron");
        ben.edit(&by_name, "restricted egret");
        ben.sync();
        ada.sync();
        let request = ada.get("request.list")[0].clone();
        assert_eq!((&request["replaces"], &request["safety_code"]), (&json!("Ben"), &waiting["safety_code"]));
        assert_eq!(ada.refusal("request.approve", json!({"id": request["id"], "safety_code": "1"})), ErrorCode::Invalid);
        assert_eq!(ada.found("heron"), NOTHING);

        ada.approve(&waiting["safety_code"]);
        ada.write("Later", "curlew");
        sync(&[&ada, &ben, &cy]);
        assert_eq!(statuses(&ben), ["done"]);
        assert_eq!(roles(&ben), ["Ada owner", "Ben member", "Cy member"]);
        assert_eq!(ada.get("group.list")[0]["members"], json!(["Ben"]));
        let mut expected = [before, vec!["Later".into(), "Meanwhile".into()]].concat();
        expected.sort();
        assert_eq!(ben.titles(), expected);
        assert_eq!(ada.body(&by_name), "restricted egret");
        assert_eq!(ben.show(&lent)["parent"], ben.show(&folder)["id"]);
        assert_eq!(ben.call("comment.list", json!({"id": lent}))[0]["author"], "Cy");
        assert_eq!((cy.found("snipe"), cy.found("bittern")), (vec!["Lent".to_owned()], vec![]));
        cy.edit(&lent, "snipe avocet");
        sync(&[&cy, &ben]);
        assert_eq!(ben.body(&lent), "snipe avocet");
        ben.call("file.save", json!({"id": file, "path": world.path("again.txt")}));
        assert_eq!(std::fs::read_to_string(world.path("again.txt")).unwrap(), "dunlin");
        let opened = world.opens_with(&old, &ada.underneath());
        assert!(["heron", "egret", "curlew", "avocet"].iter().all(|word| !opened.contains(word)), "{opened}");
        assert!(!world.opens(&ada).contains("bittern"));

        ada.call("grant.revoke", json!({"id": by_name, "from": "Ben"}));
        sync(&[&ada, &ben]);
        assert_eq!(ben.found("egret"), NOTHING);
    }

    fn the_personal_workspace_moves_with_its_remote_and_other_devices_follow(world) {
        let (ada, [ben]) = world.team(["member"]);
        let personal = |who: &Device, command: &str, args| who.call_in(PERSONAL, command, args);
        let add = |who: &Device, title: &str, body: &str| {
            personal(who, "item.add", json!({"kind": "document", "title": title, "body": body}))["id"].clone()
        };
        let (note, gone) = (add(&ada, "Note", "one"), add(&ada, "Gone", "plover"));
        ada.call("provider.add", json!({"name": "OpenAI", "key": "sk-1", "untested": true}));
        let (desk, laptop) = (second_device(world, &ada, "desk"), second_device(world, &ada, "laptop"));
        for (who, body) in [(&ada, "two"), (&laptop, "three")] {
            personal(who, "item.edit", json!({"id": note, "body": body}));
        }
        [&ada, &laptop, &ada, &desk].into_iter().for_each(sync_personal);
        add(&laptop, "Last from the laptop", "godwit");
        sync_personal(&laptop);
        add(&desk, "Unsent", "heron");
        desk.write("Unsent for the team", "egret");
        desk.put("document", "Unsent and private", "bittern", "private");
        let titles = |who: &Device| {
            let mut titles = texts(&personal(who, "item.list", json!({})), "title");
            titles.sort();
            titles
        };

        let replaced = replace(&ada);
        assert_eq!(texts(&replaced["workspaces"], "status"), ["done"], "{replaced}");
        assert_eq!(titles(&ada), ["Gone", "Last from the laptop", "Note", "Note (1)"]);
        assert!(personal(&ada, "item.history", json!({"id": note})).as_array().unwrap().len() >= 3);
        assert!(texts(&replaced["to_do"], "name").contains(&"OpenAI".into()));
        assert_eq!(texts(&replaced["to_do"], "kind").contains(&"google".into()), world.remote == Remote::Drive);
        personal(&ada, "item.trash", json!({"id": gone}));
        personal(&ada, "trash.empty", json!({}));
        add(&ada, "New", "curlew");
        sync_personal(&ada);

        for stopped in [&desk, &laptop] {
            assert_eq!(stopped.app.call("sync.now", PERSONAL, json!({})).unwrap_err().code, ErrorCode::AccountReplaced);
            assert_eq!(stopped.refusal("sync.now", json!({})), ErrorCode::AccountReplaced);
            assert_eq!(stopped.get("account.status")["replaced"], true);
            assert_eq!(stopped.saved("curlew"), NOTHING);
        }
        assert_eq!(desk.refusal("account.restore", json!({"phrase": ben.phrase()})), ErrorCode::Conflict);
        desk.call("account.restore", json!({"phrase": ada.phrase()}));
        assert_eq!(desk.get("account.status")["replaced"], false);
        [&desk, &ada].into_iter().for_each(sync_personal);
        sync(&[&desk, &ada, &ben]);
        assert_eq!(titles(&desk), titles(&ada));
        assert_eq!((ada.saved("heron"), ada.saved("plover")), (vec!["Unsent".to_owned()], vec![]));
        assert_eq!(ada.saved("bittern"), ["Unsent and private"]);
        assert_eq!(ben.found("egret"), ["Unsent for the team"]);
        assert_eq!(texts(&desk.get("provider.list"), "name"), ["OpenAI"]);
        assert_eq!(roles(&desk), ["Ada owner", "Ben member"]);
        let databases = |device: &Device| std::fs::read_dir(device.app.config.home.join("workspaces")).unwrap().count();
        assert_eq!([&ada, &desk].map(databases), [if world.remote == Remote::Folder { 3 } else { 2 }, 2]);

        let fresh = second_device(world, &ada, "fresh");
        assert_eq!(titles(&fresh), titles(&ada));
        assert_eq!(fresh.found("egret"), ["Unsent for the team"]);
    }

    fn a_replacement_waits_for_a_remote_that_is_out_of_reach_and_goes_on_by_itself(world) {
        let (ada, [ben]) = world.team(["member"]);
        let (first, again) = world.offline(|| (replace(&ada), replace(&ada)));
        assert_eq!((&first["workspaces"][0]["waiting_for"], &again["resumed"]), (&json!("sync"), &json!(true)));
        assert_eq!(first["phrase"], again["phrase"]);
        ada.write("Meanwhile", "heron");
        assert_eq!(ada.refusal("invite.create", json!({"name": "Cy"})), ErrorCode::Forbidden);
        sync(&[&ada, &ben]);
        let done = ada.get("account.replacement")["workspaces"][0].clone();
        assert_eq!((&done["status"], &done["safety_code"]), (&json!("done"), &first["workspaces"][0]["safety_code"]));
        assert_eq!(ben.found("heron"), ["Meanwhile"]);
        assert_ne!(replace(&ada)["phrase"], first["phrase"]);
        world.converge(&[&ada, &ben]);
        assert_eq!(roles(&ben), ["Ada owner", "Ben member"]);
    }
}

#[test]
fn nothing_on_the_device_opens_with_the_old_phrase() {
    let world = World::new(Remote::Folder);
    let ada = world.owner();
    ada.write("Plan", "heron");
    assert_eq!(ada.found("heron"), ["Plan"]);
    ada.call_in(PERSONAL, "backup.create", json!({"path": world.path("old.zip")}));
    let (old, thief) = (coterie_keys::Seed::from_phrase(&ada.phrase()).unwrap(), world.steal(&ada));
    replace(&ada);
    let opens = |home: &std::path::Path| {
        let databases =
            files_under(home).into_iter().filter(|it| it.extension().is_some_and(|it| it == "db" || it == "index"));
        let opens = |path: &std::path::PathBuf| {
            let name = if path.ends_with("device.db") {
                "device"
            } else {
                path.parent().unwrap().file_name().unwrap().to_str().unwrap()
            };
            !matches!(
                coterie_store::Store::open_values(path, &old.database_key(name)),
                Err(coterie_store::Error::Damaged)
            )
        };
        databases.filter(opens).count()
    };
    assert_eq!((opens(&ada.app.config.home), opens(&thief.app.config.home) > 3), (0, true));
    assert_eq!(ada.found("heron"), ["Plan"]);
    let refused = ada.app.call("backup.restore", None, json!({"path": world.path("old.zip")})).unwrap_err();
    assert!(refused.message.contains("old recovery phrase only"));
    ada.call("account.restore", json!({"phrase": ada.phrase()}));
    assert_eq!(statuses(&ada), ["done"]);
}

#[test]
fn a_thief_who_asks_first_gets_nothing_and_the_person_still_gets_in() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["viewer"]);
    let thief = world.steal(&ben);
    let theirs = replace(&thief)["workspaces"][0]["safety_code"].clone();
    assert_eq!(ben.refusal("sync.now", json!({})), ErrorCode::AccountReplaced);
    let code = replace(&ben)["workspaces"][0]["safety_code"].clone();
    ada.sync();
    let requests = ada.get("request.list");
    assert_eq!(texts(&requests, "replaces"), ["Ben", "Ben"]);
    let thiefs = requests.as_array().unwrap().iter().find(|it| it["safety_code"] == theirs).unwrap();
    assert_eq!(ada.refusal("request.approve", json!({"id": thiefs["id"], "safety_code": code})), ErrorCode::Invalid);
    ada.approve(&code);
    assert_eq!(ada.get("request.list"), json!([]));
    ada.write("Later", "curlew");
    sync(&[&ada, &ben]);
    assert_eq!(
        (roles(&ben), ben.found("curlew")),
        (vec!["Ada owner".into(), "Ben viewer".into()], vec!["Later".to_owned()])
    );
    thief.app.call("sync.now", None, json!({})).ok();
    assert!(!world.opens_with(&thief.phrase(), &ada.underneath()).contains("curlew"));
}

#[test]
fn an_admin_who_loses_the_race_or_ties_is_let_in_by_another_and_loses_nothing() {
    for is_a_tie in [false, true] {
        let world = World::new(Remote::Folder);
        let (ada, [ben]) = world.team(["admin"]);
        ben.put("document", "Diary", "bittern", "private");
        sync(&[&ben, &ada]);
        let thief = world.steal(&ben);
        if is_a_tie {
            world.lag(&thief);
        }
        replace(&thief);
        ben.write("Unsent", "heron");
        let code = replace(&ben)["workspaces"][0]["safety_code"].clone();
        if is_a_tie {
            copy_tree(&world.path("lagging"), &world.folder());
            ben.sync();
        }
        assert_eq!(
            ben.get("account.replacement")["workspaces"][0]["waiting_for"],
            "approval",
            "{is_a_tie} {}",
            ben.get("account.replacement")
        );
        ada.approve(&code);
        ada.write("Later", "curlew");
        sync(&[&ada, &ben]);
        assert_eq!(roles(&ben), ["Ada owner", "Ben admin"]);
        for word in ["bittern", "heron", "curlew"] {
            assert_eq!(ben.found(word).len() + ben.saved(word).len(), 1, "{word} {is_a_tie}");
        }
        assert!(!world.opens_with(&thief.phrase(), &ada.underneath()).contains("curlew"));
    }
}

#[test]
fn an_admin_may_remove_the_old_identity_at_once_or_turn_the_request_down() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let diary = ben.put("document", "Diary", "bittern", "private");
    ben.sync();
    let first = replace(&ben)["workspaces"][0]["safety_code"].clone();
    ada.sync();
    ada.call("request.deny", json!({"id": ada.get("request.list")[0]["id"]}));
    sync(&[&ben, &ada]);
    assert_eq!(ada.get("request.list"), json!([]));
    assert_eq!(ben.get("account.replacement")["workspaces"][0]["waiting_for"], "you");
    let second = replace(&ben)["workspaces"][0]["safety_code"].clone();
    assert_ne!(first, second);
    ada.call("member.remove", json!({"name": "Ben"}));
    ben.sync();
    ada.approve(&second);
    ben.sync();
    assert_eq!((roles(&ben), ben.body(&diary)), (vec!["Ada owner".into(), "Ben member".into()], "bittern".into()));
}

#[test]
fn a_claim_that_comes_in_by_a_link_inherits_nothing() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let link = ada.call("link.create", json!({}))["link"].as_str().unwrap().to_owned();
    ben.sync();
    let (thief, seed) = (ben.underneath(), coterie_keys::Seed::generate());
    let joiner = thief.next_heir(&seed);
    thief.claim(&seed, joiner, Vec::new()).unwrap();
    let link = coterie_app::Link::decode(&link).unwrap().offer.unwrap().secret().identity(None);
    let mut log = thief.access().log.clone();
    log.append(&seed.identity(&joiner.salt), 0, None, joiner.join(&thief.id, &link)).unwrap();
    assert!(log.state().role(&joiner.keys.signer).is_some());
    assert_eq!(log.state().heir_of(&thief.me.id()), None);
}

#[test]
fn what_another_device_had_sent_from_the_private_area_is_saved() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    ben.put("document", "Diary", "bittern", "private");
    ben.sync();
    let laptop = world.steal(&ben);
    world.lag(&laptop);
    laptop.put("document", "Counted", "godwit", "private");
    laptop.sync();
    let code = replace(&ben)["workspaces"][0]["safety_code"].clone();
    copy_tree(&world.path("lagging"), &world.folder());
    ada.approve(&code);
    laptop.put("document", "Set aside", "plover", "private");
    laptop.sync();
    copy_tree(&world.path("lagging"), &world.folder());
    sync(&[&ben]);
    assert_eq!((ben.found("bittern"), ben.saved("bittern")), (vec!["Diary".to_owned()], vec![]));
    assert_eq!([ben.saved("godwit"), ben.saved("plover")], [["Counted"], ["Set aside"]]);
}

#[test]
fn a_viewers_private_area_goes_to_their_personal_workspace() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    ben.put("document", "Diary", "bittern", "private");
    sync(&[&ben, &ada]);
    ada.call("member.role", json!({"name": "Ben", "role": "viewer"}));
    ada.approve(&replace(&ben)["workspaces"][0]["safety_code"]);
    ben.sync();
    assert_eq!(ben.saved("bittern"), ["Diary"]);
}

#[test]
fn a_device_restored_from_the_phrase_can_replace_the_account_and_a_forgotten_workspace_moves_too() {
    let world = World::new(Remote::Folder);
    let (laptop, [ben]) = world.team(["member"]);
    let diary = laptop.put("document", "Diary", "bittern", "private");
    laptop.sync();
    let ada = second_device(&world, &laptop, "new");
    ada.get("workspace.forget");
    assert_eq!(texts(&replace(&ada)["workspaces"], "status"), ["done"]);
    assert_eq!(ada.call_in(Some("team"), "item.show", json!({"id": diary}))["body"], "bittern");
    ben.sync();
    assert_eq!(roles(&ben), ["Ada owner", "Ben member"]);
}

#[test]
fn a_removed_device_does_not_follow_its_owner_back_in() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let thief = world.steal(&ben);
    ada.call("member.remove", json!({"name": "Ben"}));
    let link = ada.call("invite.create", json!({"name": "Ben"}))["link"].clone();
    ben.call("workspace.join", json!({"link": link}));
    ada.write("Later", "curlew");
    sync(&[&ada, &ben]);
    for _ in 0..2 {
        assert_eq!(thief.refusal("sync.now", json!({})), ErrorCode::Removed);
    }
    thief.call("workspace.join", json!({"link": link}));
    assert_eq!(thief.found("curlew"), ["Later"]);
}

#[test]
fn a_window_that_is_open_while_the_command_line_replaces_the_account_writes_to_the_new_one() {
    let (world, window) = alone();
    let first = window.write("Before", "heron");
    replace(&world.device("Ada", "Ada"));
    window.write("After", "egret");
    assert_eq!(world.device("Ada", "Ada").titles(), ["After", "Before"]);
    assert_eq!(window.body(&first), "heron");
}

#[test]
fn the_list_of_devices_shows_a_stranger() {
    let world = World::new(Remote::Folder);
    let ada = world.owner();
    ada.call("account.rename_device", json!({"name": "Desk"}));
    let laptop = second_device(&world, &ada, "laptop");
    laptop.call("account.rename_device", json!({"name": "Laptop"}));
    laptop.write("Note", "");
    laptop.sync();
    let stranger = world.steal(&laptop);
    let beneath = stranger.underneath();
    beneath.store.set_meta("device", &[7u8; 8]).unwrap();
    stranger.write("Another", "");
    beneath.sync(&coterie_sync::Folder(world.folder()), &coterie_sync::Silent).unwrap();
    [&laptop, &ada].into_iter().for_each(sync_personal);
    ada.sync();
    let devices = ada.get("account.devices");
    let mut names: Vec<_> = devices.as_array().unwrap().iter().map(|it| it["name"].as_str().unwrap_or("?")).collect();
    names[1..].sort();
    assert_eq!((names, &devices[0]["this"]), (vec!["Desk", "?", "Laptop"], &json!(true)), "{devices}");
    assert!(devices.as_array().unwrap().iter().all(|it| it["last_wrote_at"].is_string()));
}

#[test]
fn a_former_owner_who_has_been_replaced_or_removed_changes_nothing_from_a_folder_that_lags() {
    for is_replaced in [true, false] {
        let world = World::new(Remote::Folder);
        let (ada, [ben]) = world.team(["member"]);
        let keep = ada.write("Keep", "heron");
        sync(&[&ada, &ben]);
        let thief = world.steal(&ada);
        world.lag(&thief);
        if is_replaced {
            replace(&ada);
        } else {
            ada.call("workspace.transfer", json!({"name": "Ben"}));
            ben.sync();
            ben.call("member.remove", json!({"name": "Ada"}));
        }
        thief.write("Forged", "");
        thief.edit(&keep, "spoilt");
        thief.sync();
        thief.erase(&keep);
        thief.sync();
        copy_tree(&world.path("lagging"), &world.folder());
        sync(&[&ben]);
        assert_eq!((ben.titles(), ben.body(&keep)), (vec!["Keep".to_owned()], "heron".into()));
    }
}

#[test]
fn any_device_brings_the_private_area_over_and_two_at_once_make_one() {
    for story in ["repaired", "the first is gone", "at once"] {
        let world = World::new(Remote::Folder);
        let (ada, [ben]) = world.team(["member"]);
        let diary = ben.put("document", "Diary", "bittern", "private");
        ben.grant(&diary, "Ada", "read");
        let desk = second_device(&world, &ben, "desk");
        let code = replace(&ben)["workspaces"][0]["safety_code"].clone();
        desk.call("account.follow", json!({"phrase": ben.phrase()}));
        if story == "repaired" {
            ben.get("repair");
        }
        ada.approve(&code);
        if story == "at once" {
            world.lag(&desk);
            ben.sync();
            copy_tree(&world.path("lagging"), &world.folder());
            world.deliver();
        }
        let person = if story == "the first is gone" { &desk } else { &ben };
        sync(&[person, &ada]);
        assert_eq!(
            (person.titles(), person.body(&diary)),
            (vec!["Diary".into(), "Private".to_owned()], "bittern".into()),
            "{story}"
        );
        assert_eq!((ada.found("bittern"), person.saved("bittern")), (vec!["Diary".to_owned()], vec![]), "{story}");
    }
}

#[test]
fn what_the_lost_device_sent_before_the_replacement_is_taken_when_it_arrives_and_nothing_later_is() {
    let world = World::new(Remote::Folder);
    let laptop = world.person("Ada");
    laptop.call("workspace.connect", world.place());
    let ada = world.restored(&laptop, "new");
    ada.call("workspace.connect", world.place());
    world.lag(&laptop);
    let note = laptop.write("Late", "godwit");
    laptop.sync();
    replace(&ada);
    laptop.write("The thief's", "");
    laptop.edit(&note, "spoilt");
    laptop.call("provider.add", json!({"name": "OpenAI", "key": "sk-1", "untested": true}));
    laptop.sync();
    copy_tree(&world.path("lagging"), &world.folder());
    sync(&[&ada]);
    assert_eq!(
        (ada.titles(), ada.body(&note), ada.get("provider.list")),
        (vec!["Late".to_owned()], "godwit".into(), json!([]))
    );
}

#[test]
fn background_sync_goes_on_under_an_account_that_another_process_has_replaced() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    ada.app.start_background(coterie_app::Attention::All);
    let command_line = world.device("Ada", "Ada");
    replace(&command_line);
    command_line.write("After", "");
    let has_arrived = |_| {
        std::thread::sleep(std::time::Duration::from_millis(100));
        ben.sync();
        ben.titles() == ["After"]
    };
    assert!((0..600).any(has_arrived));
    ada.app.close();
}
