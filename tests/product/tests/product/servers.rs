//! Workspaces on real WebDAV and S3 servers. The faults of every remote are in `faults`.

use std::process::Command;

use coterie_product_tests::relay::{Handling, Relay};
use coterie_product_tests::servers::{Program, USER};
use coterie_product_tests::{files_under, on_every_server};

use crate::prelude::*;

pub fn with(mut args: Value, more: Value) -> Value {
    args.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    args
}

fn wrong(person: &Device, args: Value) -> (Value, String) {
    let tested = person.call("storage.test", args);
    (tested["wrong"].clone(), tested["problem"]["message"].as_str().unwrap_or_default().into())
}

on_every_server! {
    fn the_test_names_what_is_wrong_and_leaves_nothing_behind(world) {
        let (ada, url, is_s3) = (world.person("Ada"), world.server().url(), world.server().program.is_s3());
        let tested = ada.call("storage.test", world.place());
        assert_eq!((&tested["ok"], tested["passed"].as_array().unwrap().len()), (&json!(true), 3), "{tested}");
        assert_eq!((files_under(&world.path("served/bucket")).len(), ada.get("storage.list")), (0, json!([])));
        assert_eq!(wrong(&ada, with(world.place(), json!({"secret": "guess"}))).0, "password");
        assert_eq!(wrong(&ada, with(world.place(), json!({"user": "mallory"}))).0, "password");
        let nowhere = wrong(&ada, world.place_at(&format!("{url}/no/such/place/at/all")));
        assert_eq!(nowhere.0, if is_s3 { "bucket" } else { "address" }, "{nowhere:?}");
        assert_eq!(wrong(&ada, world.place_at(&format!("{}/bucket", url.replace("http", "https")))).0, "address");
        let page = Relay::to(world.server().port);
        page.follow(|_| Handling::Answer(200, String::new()));
        assert_eq!(wrong(&ada, world.place_at(&format!("{}/bucket", page.url))).0, "address");
        world.server().kill();
        assert_eq!(wrong(&ada, world.place()).0, "address");
    }

    fn a_login_stays_out_of_all_that_leaves_the_device_and_a_joiner_sees_the_host_first(world) {
        let (ada, ben, secret) = (world.owner(), world.person("Ben"), world.server().program.secret());
        let invited = ada.call("invite.create", json!({"name": "Ben"}));
        let (link, host) = (json!({"link": invited["link"]}), format!("127.0.0.1:{}", world.server().port));
        assert_eq!(ben.call("link.preview", link.clone())["server"]["host"], host);
        let asked = ben.app.call("workspace.join", None, link.clone()).unwrap_err();
        assert!(asked.message.contains(&host) && asked.needs_action, "{asked}");
        let refused = ben.app.call("workspace.join", None, with(link.clone(), json!({"user": USER, "secret": "guess"}))).unwrap_err();
        assert_eq!(ben.get("storage.list"), json!([]));
        ben.call("workspace.join", link.clone());

        let mut seen = vec![refused.to_string(), invited.to_string()];
        seen.extend(["storage.list", "storage.status", "workspace.list", "settings.get", "activity"].map(|it| ben.get(it).to_string()));
        seen.push(String::from_utf8_lossy(&postcard::to_stdvec(&coterie_app::Link::decode(link["link"].as_str().unwrap()).unwrap()).unwrap()).into());
        seen.push(world.opens(&ada));
        ben.call_in(PERSONAL, "export", json!({"path": world.path("out/all.json")}));
        ben.call_in(PERSONAL, "backup.create", json!({"path": world.path("backup.zip")}));
        let restored = world.restored(&ben, "restored");
        restored.call("backup.restore", json!({"path": world.path("backup.zip")}));
        assert_eq!(restored.get("storage.list"), json!([]));
        seen.push(world.offline(|| ben.app.call("sync.now", None, json!({})).unwrap_err().to_string()));
        let files = [files_under(&world.path("out")), files_under(&world.path("Ben/logs")), vec![world.path("Ben/account.json")]];
        seen.extend(files.concat().iter().map(|it| std::fs::read_to_string(it).unwrap()));
        for text in seen {
            assert!([secret, USER, "guess", "Signature="].iter().all(|it| !text.contains(it)), "{text}");
        }
        ada.sync();
        assert!(ada.call("member.remove", json!({"name": "Ben"}))["warnings"][0].as_str().unwrap().contains("cannot take away their password"));
    }

    fn going_back_to_an_earlier_place_is_a_move_that_the_others_follow(world) {
        let (ada, [ben]) = world.team(["member"]);
        for (title, place) in [("Away", world.place_at(&format!("{}/bucket/100% ours", world.server().url()))), ("Back", world.place())] {
            assert!(ada.call("workspace.connect", place)["link"].is_string());
            ben.write(title, "");
            world.converge(&[&ben, &ada]);
            assert_eq!(ben.get("storage.status")["url"], ada.get("storage.status")["url"]);
        }
        assert_eq!((ada.titles(), world.path("served/bucket/100% ours").is_dir()), (vec!["Away".into(), "Back".into()], true));
    }

    fn ones_other_devices_follow_the_personal_workspace_there_and_back(world) {
        let (ada, folder) = (world.person("Ada"), json!({"folder": world.path("own")}));
        std::fs::create_dir(world.path("own")).unwrap();
        ada.call("workspace.connect", folder.clone());
        let laptop = world.restored(&ada, "laptop");
        laptop.call("workspace.connect", folder.clone());
        for (kind, place) in [(world.place().get("s3").map_or("webdav", |_| "s3"), world.place()), ("folder", folder)] {
            assert_eq!(ada.call("workspace.connect", place)["warnings"], json!([]));
            laptop.write(kind, "");
            world.converge(&[&laptop, &ada]);
            assert_eq!((laptop.get("workspace.show")["remote"]["kind"].take(), ada.found(kind).len()), (json!(kind), 1));
        }
        assert_eq!(laptop.get("mcp.list"), json!([]));
    }

    fn a_workspace_moves_to_a_server_and_off_it_and_a_member_follows_once_they_have_signed_in(world) {
        let (ada, ben, folder) = (world.person("Ada"), world.person("Ben"), world.path("folder"));
        std::fs::create_dir(&folder).unwrap();
        ada.call("workspace.create", json!({"name": "Team", "folder": folder}));
        ben.call("workspace.join", json!({"link": ada.call("invite.create", json!({"name": "Ben"}))["link"]}));
        std::fs::write(world.path("log.txt"), "dunlin ".repeat(400_000)).unwrap();
        let file = ada.call("file.add", json!({"path": world.path("log.txt")}))["id"].clone();
        ada.sync();
        ada.call("workspace.connect", world.place());
        ada.write("After the move", "");
        ada.sync();
        ben.write("Meanwhile", "");
        let host = format!("127.0.0.1:{}", world.server().port);
        assert!(ben.sync()["warnings"][0].as_str().unwrap().contains(&host));
        assert_eq!(ben.get("storage.status")["moved"], true);
        assert_eq!(ben.refusal("storage.sign_in", with(world.login(), json!({"host": "elsewhere.example"}))), Conflict);
        ben.call("storage.sign_in", with(world.login(), json!({"host": host})));
        world.converge(&[&ada, &ben]);
        assert_eq!(ada.titles(), ["After the move", "Meanwhile", "log.txt"]);

        ada.call("workspace.connect", world.place_at(&format!("{}/bucket/new/deeper", world.server().url())));
        world.converge(&[&ben, &ada]);
        assert!(ben.get("workspace.show")["remote"]["place"].as_str().unwrap().ends_with("/new/deeper/"));
        let cy = world.bring_in(&ada, "Cy", "viewer");
        cy.call("file.save", json!({"id": file, "path": world.path("again.txt")}));
        assert_eq!(world.path("again.txt").metadata().unwrap().len(), 2_800_000);
        std::fs::create_dir(world.path("back")).unwrap();
        ada.call("workspace.connect", json!({"folder": world.path("back")}));
        world.converge(&[&ben, &cy, &ada]);
        assert_eq!(cy.get("workspace.show")["remote"]["kind"], "folder");
    }

    fn the_personal_workspace_brings_a_second_device_its_logins_and_its_teams(world) {
        let (ada, own) = (world.owner(), world.place_at(&format!("{}/bucket/own", world.server().url())));
        ada.write("Plan", "");
        ada.sync();
        ada.call_in(PERSONAL, "workspace.connect", own.clone());
        let desk = world.restored(&ada, "desk");
        desk.call("workspace.connect", own);
        assert_eq!(desk.found_in(Some("team"), "Plan"), ["Plan"]);
        assert_eq!(desk.get("storage.list").as_array().unwrap().len(), 2);
        for server in desk.get("storage.list").as_array().unwrap() {
            desk.call("storage.forget", json!({"url": server["url"]}));
        }
        assert_eq!(desk.refusal("sync.now", json!({})), RemoteUnavailable);
        assert_eq!(desk.get("sync.status")["problem"]["remedy"]["action"], "storage_login");
    }

    fn litter_is_left_alone_a_pack_is_read_under_any_name_and_a_missing_folder_is_not_made_again(world) {
        let (ada, [ben]) = world.team(["member"]);
        let before = files_under(&world.folder());
        ada.write("Plan", "");
        ada.sync();
        let pack = files_under(&world.folder()).into_iter().find(|it| !before.contains(it)).unwrap();
        std::fs::rename(&pack, world.folder().join("Ada's copy (1) & 100% #2+é")).unwrap();
        let litter = [(".DS_Store", "Bud1"), ("empty", ""), ("a", "x"), ("inner/deep.pack", "CTP")];
        std::fs::create_dir(world.folder().join("inner")).unwrap();
        litter.iter().for_each(|(name, text)| std::fs::write(world.folder().join(name), text).unwrap());
        assert_eq!((ben.sync()["warnings"].clone(), ben.titles()), (json!([]), vec!["Plan".to_owned()]));
        world.converge(&[&ada, &ben]);
        assert!(litter.iter().all(|(name, _)| world.folder().join(name).exists()));

        std::fs::rename(world.path("served/bucket"), world.path("away")).unwrap();
        ada.write("Later", "");
        assert_eq!(ada.refusal("sync.now", json!({})), RemoteUnavailable);
        assert!(!world.path("served/bucket").exists());
        std::fs::rename(world.path("away"), world.path("served/bucket")).unwrap();
        world.converge(&[&ada, &ben]);
    }
}

#[test]
fn a_listing_of_several_pages_is_read_to_its_end() {
    let Some(world) = World::on(Program::RcloneS3, &[]) else { return };
    let (ada, [ben]) = world.team(["member"]);
    (0..1100).for_each(|number| std::fs::write(world.folder().join(format!("!{number}")), "").unwrap());
    ada.write("Plan", "");
    world.converge(&[&ada, &ben]);
    assert_eq!(ben.titles(), ["Plan"]);
}

#[test]
fn a_size_limit_is_named_and_holds_up_only_the_file_that_is_too_large() {
    let Some(world) = World::on(Program::Apache, &["LimitRequestBody 1000000"]) else { return };
    let (ada, [ben]) = world.team(["member"]);
    assert_eq!(wrong(&ada, world.place()).0, "size_limit");
    for (name, size) in [("large.bin", 9_000_000), ("small.bin", 900)] {
        std::fs::write(world.path(name), vec![0; size]).unwrap();
        ada.call("file.add", json!({"path": world.path(name)}));
    }
    assert!(ada.sync()["warnings"][0].as_str().unwrap().contains("size limit"));
    assert_eq!(ada.get("sync.status")["unsent"], 1);
    ben.sync();
    assert_eq!(ben.titles(), ["large.bin", "small.bin"]);
}

#[test]
fn plain_http_beyond_this_machine_needs_consent_before_anything_is_sent() {
    let (_world, ada) = alone();
    let args = json!({"name": "Team", "webdav": "http://nas.invalid/team", "user": "ada", "secret": "s"});
    let refused = ada.app.call("workspace.create", None, args).unwrap_err();
    assert_eq!((refused.code, json!(refused.remedy)), (Invalid, json!({"action": "allow_http"})));
}

/// For another name, and signed by no one whom the system trusts. Gives rclone's arguments, and the fingerprint.
fn certificate(folder: &std::path::Path, name: &str) -> ([String; 4], String) {
    let run = |line: String| {
        let output = Command::new("openssl").args(line.split(' ')).current_dir(folder).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    let new = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1";
    if !folder.join("ca.crt").exists() {
        run(format!("{new} -subj /CN=maker -keyout ca.key -out ca.crt"));
    }
    run(format!("{new} -subj /CN=nas -keyout {name}.key -out {name}.crt -CA ca.crt -CAkey ca.key"));
    let path = |ending: &str| folder.join(name).with_extension(ending).display().to_string();
    (
        ["--cert".into(), path("crt"), "--key".into(), path("key")],
        run(format!("x509 -in {name}.crt -noout -fingerprint -sha256")),
    )
}

#[test]
fn a_certificate_that_does_not_verify_is_trusted_by_its_fingerprint_alone() {
    for program in [Program::RcloneWebDav, Program::RcloneS3] {
        let folder = tempfile::tempdir().unwrap();
        let ((arguments, first), (_, second)) =
            (certificate(folder.path(), "first"), certificate(folder.path(), "second"));
        let Some(world) = World::on(program, &arguments.each_ref().map(String::as_str)) else { return };
        let (ada, host) = (world.person("Ada"), format!("127.0.0.1:{}", world.server().port));
        let place = with(world.place_at(&format!("https://{host}/bucket/team")), json!({"name": "Team"}));
        let (what, message) = wrong(&ada, place.clone());
        assert!(what == "certificate" && message.contains(first.trim().split_once('=').unwrap().1), "{message}");
        assert_eq!(
            ada.refusal("workspace.create", with(place.clone(), json!({"trust_certificate": second}))),
            RemoteUnavailable
        );
        ada.call("workspace.create", with(place, json!({"trust_certificate": first.to_lowercase()})));
        ada.write("Plan", "");
        assert_eq!(ada.sync()["sent"], 1);

        world.server().kill();
        for ending in ["crt", "key"] {
            std::fs::copy(
                folder.path().join("second").with_extension(ending),
                folder.path().join("first").with_extension(ending),
            )
            .unwrap();
        }
        world.server().start_again();
        ada.write("Later", "");
        let refused = ada.app.call("sync.now", None, json!({})).unwrap_err();
        assert!(refused.message.contains("not the one that you trusted"), "{refused}");
        ada.call("storage.sign_in", json!({"host": host, "trust_certificate": json!(refused.remedy)["fingerprint"]}));
        assert_eq!(ada.get("sync.status")["state"], "synced");
    }
}

#[test]
fn a_new_password_serves_each_workspace_that_had_the_old_one() {
    let Some(world) = World::on(Program::RcloneWebDav, &[]) else { return };
    let ada = world.owner();
    ada.call_in(PERSONAL, "workspace.connect", world.place_at(&format!("{}/bucket/own", world.server().url())));
    world.server().restart_with(&["--pass", "changed"]);
    assert_eq!(ada.refusal("sync.now", json!({})), RemoteUnavailable);
    let host = format!("127.0.0.1:{}", world.server().port);
    ada.call("storage.sign_in", json!({"host": host, "user": USER, "secret": "changed"}));
    ada.call_in(PERSONAL, "item.add", json!({"kind": "document", "title": "Diary"}));
    assert_eq!(ada.call_in(PERSONAL, "sync.now", json!({"resume": true}))["warnings"], json!([]));
    assert_eq!(ada.call_in(PERSONAL, "sync.status", json!({}))["state"], "synced");
}
