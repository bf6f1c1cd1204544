//! What is particular to Google Drive, against the fake.

use fake_drive::{Fault, Settings};

use crate::prelude::*;

fn fault(method: &str, path: &str, times: u32, status: u16, reason: &str) -> Fault {
    Fault {
        method: method.into(),
        path_contains: path.into(),
        times,
        status,
        reason: reason.into(),
        ..Fault::default()
    }
}

fn noise(bytes: usize) -> String {
    std::iter::repeat_with(fastrand::alphanumeric).take(bytes).collect()
}

pub fn can_reach(world: &World, who: &str) -> usize {
    let drive = world.drive.state();
    drive.files.keys().filter(|id| drive.roles(id).contains_key(who)).count()
}

/// The requests that `work` causes, as `METHOD path`, with `media` after a download.
pub fn requests<T>(world: &World, work: impl FnOnce() -> T) -> Vec<String> {
    world.drive.state().requests.clear();
    work();
    let drive = world.drive.state();
    let name =
        |path: &str| drive.files.get(path.rsplit('/').next().unwrap()).map_or(path.into(), |file| file.name.clone());
    drive
        .requests
        .iter()
        .map(|it| {
            format!("{} {}{}", it.method, name(&it.path), if it.query.contains_key("alt") { " media" } else { "" })
        })
        .collect()
}

#[test]
fn signing_in_checks_the_scopes_and_signing_out_does_not_revoke() {
    let world = World::new(Remote::Folder);
    let (ada, login) = (world.person("Ada"), json!({"email": "ada@example.com"}));
    ada.set_google_client("secret");
    for (settings, code) in [
        (Settings { decline: true, ..Settings::default() }, Cancelled),
        (Settings { unticked_scopes: vec!["drive.file".into()], ..Settings::default() }, GoogleScopeNeeded),
    ] {
        world.drive.state().settings = settings;
        assert_eq!(ada.refusal("drive.login", login.clone()), code);
    }
    world.drive.state().settings = Settings { unticked_scopes: vec!["drive.appdata".into()], ..Settings::default() };
    ada.call("drive.login", login);
    assert_eq!(ada.get("drive.status")["missing_scopes"], json!(["https://www.googleapis.com/auth/drive.appdata"]));
    world.drive.state().settings = Settings::default();
    ada.call("workspace.connect", json!({"drive": true}));
    assert_eq!(ada.get("drive.status")["missing_scopes"], json!([]));

    assert_eq!(requests(&world, || ada.get("drive.logout")), NOTHING);
    assert_eq!(ada.refusal("sync.now", json!({})), GoogleSignInNeeded);
}

#[test]
fn an_invitee_with_no_client_uses_the_invitations_and_each_picker_mistake_can_be_retried() {
    let world = World::new(Remote::Drive);
    let link = world.owner().call("invite.create", json!({"name": "Ben", "email": "ben@example.com"}));
    let ben = world.person("Ben");

    let mistakes = [
        (Settings { pick_at_most: Some(3), ..Settings::default() }, PickerIncomplete),
        (Settings { decline: true, ..Settings::default() }, PickerIncomplete),
        (Settings { use_account: Some("other@example.com".into()), ..Settings::default() }, PickerWrongAccount),
    ];
    for (settings, code) in mistakes {
        world.drive.state().settings = settings;
        assert_eq!(ben.refusal("workspace.join", link.clone()), code);
    }
    world.drive.state().settings = Settings::default();
    assert_eq!(ben.call("workspace.join", link)["role"], "member");
    assert_eq!(ben.refusal("workspace.create", json!({"name": "Own", "drive": true})), GoogleClientNeeded);
    assert_eq!(ben.refusal("drive.set_client", json!({"json": r#"{"web": {}}"#})), Invalid);
    assert_eq!(
        ben.call("drive.set_client", json!({"json": r#"{"installed": {"client_id": "own", "client_secret": "s"}}"#}))["has_client"],
        true
    );
}

#[test]
fn a_failed_creation_leaves_no_twins_and_a_refused_address_stops_no_other() {
    let world = World::new(Remote::Drive);
    let (ada, args) =
        (world.person("Ada"), json!({"name": "Team", "drive": true, "emails": ["bad@example.com", "ben@example.com"]}));
    world.drive.state().faults = vec![Fault { skip: 3, ..fault("POST", "/files", 1, 403, "storageQuotaExceeded") }];
    assert!(ada.app.call("workspace.create", None, args.clone()).unwrap_err().message.contains("is full"));
    assert_eq!(world.drive.state().files.len(), 0);

    world.drive.state().faults =
        vec![fault("PUT", "", 1, 403, "domainPolicy"), fault("DELETE", "", 1, 403, "domainPolicy")];
    assert_eq!(
        (ada.refusal("workspace.create", args.clone()), ada.get("workspace.list").as_array().unwrap().len()),
        (RemoteUnavailable, 1)
    );
    world.drive.state().settings.unshareable = vec!["bad@example.com".into()];
    let warnings = ada.call("workspace.create", args)["warnings"].to_string();
    assert!(warnings.contains("bad@example.com"), "{warnings}");
    assert_eq!((can_reach(&world, "ada@example.com"), can_reach(&world, "ben@example.com")), (7, 7));
}

#[test]
fn a_workspace_can_be_made_in_a_picked_folder_and_a_foreign_file_in_its_own_is_named() {
    let world = World::new(Remote::Drive);
    let ada = world.person("Ada");
    let foreign = |media_type: &str, parent: Option<String>| {
        let mut file = fake_drive::File::default();
        (file.media_type, file.parent, file.owner) = (media_type.into(), parent, ada.email());
        file
    };
    world.drive.state().files.insert("chosen".into(), foreign("application/vnd.google-apps.folder", None));
    ada.call("workspace.create", json!({"name": "Team", "drive": true, "pick_parent": true}));
    let folder =
        world.drive.state().files.iter().find(|(_, file)| file.parent.as_deref() == Some("chosen")).unwrap().0.clone();
    world.drive.state().files.insert("photo".into(), foreign("image/png", Some(folder)));

    let invited = ada.call("invite.create", json!({"name": "Ben", "email": "ben@example.com"}));
    assert!(invited["warnings"][0].as_str().unwrap().contains("one by one"));
    assert_eq!(can_reach(&world, "ben@example.com"), 6);
    world.person("Ben").call("workspace.join", invited);
}

#[test]
fn each_error_gets_the_treatment_that_its_reason_calls_for() {
    let world = World::new(Remote::Drive);
    let (ada, [ben]) = world.team(["member"]);
    let passing = [
        (429, "rateLimitExceeded"),
        (403, "userRateLimitExceeded"),
        (500, "x"),
        (502, "x"),
        (503, "x"),
        (504, "x"),
        (412, "conditionNotMet"),
        (401, "authError"),
    ];
    for (status, reason) in passing {
        ada.write(reason, "");
        world.drive.state().faults = vec![fault("PUT", "", 1, status, reason)];
        assert_eq!(ada.sync()["sent"], 1, "{status}");
    }
    let lasting = [
        (403, "storageQuotaExceeded", RemoteUnavailable, "is full"),
        (403, "insufficientFilePermissions", RemoteUnavailable, "edit access"),
        (403, "domainPolicy", RemoteUnavailable, "policy"),
        (403, "dailyLimitExceeded", RemoteUnavailable, "quota"),
        (400, "badRequest", RemoteUnavailable, "badRequest"),
        (403, "appNotAuthorizedToFile", AccessLost, "picking"),
        (404, "notFound", AccessLost, "is kept"),
    ];
    ada.write("Waiting", "");
    for (status, reason, code, words) in lasting {
        world.drive.state().faults = vec![fault("PUT", "", 2, status, reason)];
        let error = ada.app.call("sync.now", None, json!({})).unwrap_err();
        assert!(
            error.code == code && error.message.contains(words) && world.drive.state().faults[0].times == 1,
            "{reason}: {error:?}"
        );
    }
    world.drive.state().faults.clear();
    world.drive.state().expire_access_tokens();
    world.converge(&[&ada, &ben]);
    assert_eq!(ben.titles().len(), 9);

    world.drive.state().files.values_mut().for_each(|file| file.trashed = true);
    assert_eq!(ada.refusal("sync.now", json!({})), AccessLost);
    world.drive.state().expire_refresh_tokens();
    assert_eq!(ada.refusal("sync.now", json!({})), GoogleSignInNeeded);
}

#[test]
fn writes_go_on_when_every_condition_fails_keep_no_revision_and_a_full_drive_needs_attention() {
    let world = World::new(Remote::Drive);
    world.drive.state().settings.fail_if_match = true;
    let (ada, [ben]) = world.team(["member"]);
    ada.write("Ada's", "");
    ben.write("Ben's", "");
    world.converge(&[&ada, &ben]);
    assert_eq!(ada.titles().len(), 2);
    assert!(world.drive.state().files.values().all(|file| file.old_revisions == 0));
    assert!(world.remote_files().iter().all(|(_, content)| !content.is_empty()));

    world.drive.state().settings = Settings { quota: Some(1), ..Settings::default() };
    ben.write("Waiting", "");
    assert_eq!(
        (ben.refusal("sync.now", json!({})), &ben.get("sync.status")["state"]),
        (RemoteUnavailable, &json!("attention"))
    );
}

#[test]
fn an_invitee_signs_in_again_from_anywhere_and_is_shown_why_the_browser_may_not_answer() {
    let world = World::new(Remote::Drive);
    let (_ada, [ben]) = world.team(["member"]);
    ben.get("drive.logout");
    let status = ben.call_in(Some("personal"), "drive.status", json!({}));
    assert_eq!([&status["has_client"], &status["can_sign_in"]], [false, true]);

    world.drive.state().settings.test_users = Some(vec!["ada@example.com".into()]);
    let (tell, told) = std::sync::mpsc::channel();
    ben.app.listen(move |event| match event {
        coterie_app::Event::Browser { url, causes, .. } => tell.send((url.clone(), causes.concat())).is_err(),
        _ => true,
    });
    std::thread::scope(|scope| {
        scope.spawn(|| ben.call_in(Some("personal"), "drive.login", json!({"email": ben.email()})));
        let (url, causes) = told.recv().unwrap();
        world.drive.state().settings.test_users = None;
        std::process::Command::new("curl").args(["-sL", "--noproxy", "*", &url]).output().unwrap();
        assert!(causes.contains("test user"));
    });
    ben.sync();
}

#[test]
fn a_replaced_secret_reaches_members_by_the_log_or_by_a_link_and_is_in_new_invitations() {
    let world = World::new(Remote::Drive);
    let (ada, [ben, cy]) = world.team(["member", "member"]);
    world.drive.state().settings.secrets = Some(vec!["new".into()]);
    ada.set_google_client("new");
    sync(&[&ada, &ben]);
    world.drive.state().expire_access_tokens();
    sync(&[&ada, &ben]);
    let error = cy.app.call("sync.now", None, json!({})).unwrap_err();
    assert!(error.needs_action && error.message.contains("drive link"), "{error}");
    cy.call("workspace.join", ada.get("drive.link"));
    let di = world.bring_in(&ada, "Di", "member");
    world.drive.state().expire_access_tokens();
    world.converge(&[&ada, &ben, &cy, &di]);
}

#[test]
fn the_check_with_two_accounts_finds_each_thing_that_is_not_known_and_names_no_one() {
    let changed = |settings: Value| {
        let world = World::new(Remote::Drive);
        let ada = world.person("Ada");
        world.drive.state().settings = serde_json::from_value(settings).unwrap();
        let report = ada.call("drive.check", json!({"with": "second@example.com"}));
        assert!(
            report["ok"] == true && !report.to_string().contains('@') && world.drive.state().files.is_empty(),
            "{report}"
        );
        assert_eq!(ada.get("drive.status")["email"], ada.email());
        report["checks"].as_array().unwrap().clone()
    };
    let modes = [
        (json!({"empty_picker_denies": true}), "an empty Picker"),
        (json!({"picker_hides_links": true}), "shared only by link"),
        (json!({"picker_hides_unwritten": true}), "never written"),
        (json!({"links_readable_unpicked": true, "resource_keys": true}), "readable before"),
        (json!({"late_inheritance": true}), "at once"),
        (json!({"fail_if_match": true}), "conditional"),
        (json!({"child_blocks_only_creation": true}), "another's file"),
        (json!({"pending_owner_needs_own": true}), "inherited permission"),
        (json!({"organisation": "example.com", "no_links": true}), "sharing by link"),
    ];
    let usual = changed(json!({}));
    std::thread::scope(|scope| {
        for (settings, words) in modes {
            let is_news = |check: &&Value| !usual.contains(check);
            scope.spawn(move || {
                let checks = changed(settings);
                assert!(
                    checks.iter().filter(is_news).any(|it| it["name"].as_str().unwrap().contains(words)),
                    "{words}"
                );
            });
        }
    });
}

#[test]
fn a_failed_or_short_download_is_never_followed_by_an_overwrite() {
    let world = World::new(Remote::Drive);
    let (ada, [ben]) = world.team(["member"]);
    ada.write("Ada's", "");
    ada.sync();
    ben.write("Ben's", "");
    for failure in [
        fault("GET", "alt=media", 99, 400, "x"),
        fault("GET", "/v2/files", 99, 400, "x"),
        Fault { after_doing_it: true, ..fault("GET", "alt=media", 99, 200, "") },
    ] {
        world.drive.state().faults = vec![failure];
        assert!(
            requests(&world, || ben.refusal("sync.now", json!({}))).iter().all(|request| request.starts_with("GET"))
        );
    }
    world.drive.state().faults.clear();
    world.converge(&[&ben, &ada]);
    assert_eq!(ada.titles().len(), 2);
}

#[test]
fn a_large_upload_resumes_and_a_device_a_little_behind_never_needs_the_bulk() {
    let world = World::new(Remote::Drive);
    let (ada, [ben]) = world.team(["member"]);
    ada.write("First", &noise(6 << 20));
    world.converge(&[&ada, &ben]);
    ada.write("Second", &noise(6 << 20));
    world.drive.state().faults = vec![
        Fault { after_doing_it: true, ..fault("PUT", "upload_id", 1, 503, "x") },
        Fault { skip: 2, ..fault("PUT", "upload_id", 1, 404, "notFound") },
    ];
    assert!(requests(&world, || ada.sync()).contains(&"PUT workspace.db".into()));

    let downloads: Vec<String> = requests(&world, || ben.sync())
        .into_iter()
        .filter(|request| !request.starts_with("GET") || request.ends_with("media"))
        .collect();
    assert_eq!((downloads, ben.digest()), (vec!["GET recent-3.db media".into()], ada.digest()));
    let mut idle = requests(&world, || ben.sync());
    idle.sort();
    assert_eq!(
        idle,
        ["access.log", "attachments.bin", "recent-1.db", "recent-2.db", "recent-3.db", "workspace.db"]
            .map(|name| format!("GET {name}"))
    );
}

#[test]
fn link_sharing_is_on_only_while_a_link_is_open_and_joiners_get_their_own_permission() {
    let world = World::new(Remote::Drive);
    let (ada, ben) = (world.owner(), world.person("Ben"));
    let link = ada.call("link.create", json!({"max_uses": 1}));
    assert!(
        link["warnings"][0].as_str().unwrap().contains("Link sharing is on")
            && can_reach(&world, "anyoneWithLink") == 7
    );
    ben.call("workspace.join", link);
    world.converge(&[&ada, &ben]);
    assert_eq!((can_reach(&world, "anyoneWithLink"), can_reach(&world, "ben@example.com")), (0, 7));
}

#[test]
fn a_refused_unsharing_is_reported_and_retried_and_the_unshared_device_keeps_its_data() {
    let world = World::new(Remote::Drive);
    let (ada, [ben]) = world.team(["member"]);
    ben.write("Unsent", "otter");
    world.drive.state().faults = vec![fault("DELETE", "permissions", 1, 403, "sharingRateLimitExceeded")];
    let removal = ada.call("member.remove", json!({"name": "Ben"}));
    assert!(
        removal["pending"] == true && removal["warnings"][0].as_str().unwrap().contains("can still reach"),
        "{removal}"
    );
    ada.sync();
    assert_eq!(can_reach(&world, "ben@example.com"), 0);

    assert_eq!((ben.refusal("sync.now", json!({})), ben.titles()), (AccessLost, vec!["Unsent".into()]));
    assert_eq!(ben.get("workspace.save_unsent")["count"], 1);
    assert_eq!(ben.found_in(Some("personal"), "otter"), ["Unsent"]);
}

#[test]
fn whoever_owns_the_files_cannot_be_removed_until_they_have_moved() {
    let world = World::new(Remote::Drive);
    let (ada, [ben]) = world.team(["admin"]);
    ada.call("workspace.transfer", json!({"name": "Ben"}));
    world.converge(&[&ben, &ada]);
    assert_eq!(ben.refusal("member.remove", json!({"name": "Ada"})), Conflict);
    ben.set_up_google();
    ben.call("workspace.connect", json!({"drive": true}));
    assert_eq!(ben.call("member.remove", json!({"name": "Ada"}))["pending"], false);
}

#[test]
fn the_check_reports_each_behaviour_and_cleans_up() {
    let world = World::new(Remote::Drive);
    let ada = world.person("Ada");
    assert_eq!(ada.get("drive.check")["ok"], true);
    world.drive.state().settings.ignore_if_match = true;
    let checks = ada.get("drive.check")["checks"].as_array().unwrap().clone();
    assert_eq!(
        texts(&checks.into_iter().filter(|check| check["ok"] == false).collect(), "name"),
        ["conditional write", "conditional resumable upload"]
    );
    assert_eq!(world.drive.state().files.len(), 0);
}
