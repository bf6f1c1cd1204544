use coterie_app::{App, Config};
use coterie_product_tests::files_under;

use crate::prelude::*;

fn with_passphrase(world: &World) -> Device {
    Device {
        login: json!({}),
        app: App::new(Config { home: world.path("home"), no_keyring: true, ..Config::default() }),
        name: "Ada".into(),
    }
}

#[test]
fn a_wrong_passphrase_is_refused_and_a_lost_one_is_replaced_from_the_phrase() {
    let world = World::new(Remote::Folder);
    let ada = with_passphrase(&world);
    assert_eq!(ada.refusal("item.list", json!({})), NoAccount);
    assert_eq!(ada.refusal("account.create", json!({"name": "Ada"})), Locked);
    ada.call("account.create", json!({"name": "Ada", "passphrase": "cafe\u{301}"}));
    ada.write("Diary", "kept");
    let phrase = ada.get("account.recovery_phrase")["phrase"].clone();
    ada.get("account.lock");
    assert_eq!(ada.refusal("item.list", json!({})), Locked);

    let bytes = || files_under(&world.path("home")).iter().map(|path| std::fs::read(path).unwrap()).collect::<Vec<_>>();
    let (before, again) = (bytes(), with_passphrase(&world));
    assert_eq!(again.refusal("account.unlock", json!({"passphrase": "cafe"})), Locked);
    assert_eq!(again.refusal("account.create", json!({"name": "Eve", "passphrase": "x"})), Conflict);
    let other_phrase = world.person("Eve").get("account.recovery_phrase")["phrase"].clone();
    assert_eq!(again.refusal("account.restore", json!({"phrase": other_phrase, "passphrase": "x"})), Conflict);
    assert!(bytes() == before);
    again.call("account.unlock", json!({"passphrase": "caf\u{e9}"}));

    with_passphrase(&world).call("account.restore", json!({"phrase": phrase, "passphrase": "new"}));
    let last = with_passphrase(&world);
    last.call("account.unlock", json!({"passphrase": "new"}));
    assert_eq!(last.titles(), ["Diary"]);
}

#[test]
fn a_missing_folder_a_bad_slug_and_a_mangled_link_change_nothing() {
    let world = World::new(Remote::Folder);
    let link = world.owner().call("invite.create", json!({"name": "Ben"}))["link"].as_str().unwrap().to_owned();
    let ben = world.person("Ben");
    let empty = world.path("empty");
    std::fs::create_dir(&empty).unwrap();

    assert_eq!(
        ben.refusal("workspace.create", json!({"name": "X", "folder": world.path("absent")})),
        RemoteUnavailable
    );
    for slug in ["ab", "Upper", "with space", "personal", &"x".repeat(49)] {
        assert_eq!(
            ben.refusal("workspace.create", json!({"name": "X", "slug": slug, "folder": empty})),
            Invalid,
            "{slug}"
        );
    }
    let flipped = format!("{}{}{}", &link[..60], if &link[60..61] == "A" { "B" } else { "A" }, &link[61..]);
    for mangled in [&link[..link.len() - 9], &flipped, "hello", ""] {
        assert_eq!(ben.refusal("workspace.join", json!({"link": mangled})), Invalid, "{mangled}");
    }
    for folder in [world.path("absent"), empty.clone()] {
        assert_eq!(ben.refusal("workspace.join", json!({"link": link, "folder": folder})), RemoteUnavailable);
    }
    assert_eq!(texts(&ben.get("workspace.list"), "slug"), ["personal"]);
    assert_eq!(std::fs::read_dir(world.path("Ben/workspaces")).unwrap().count(), 1);
    assert!(!world.path("absent").exists() && files_under(&empty).is_empty());

    let pasted = format!("Here you go: \u{201c}{}\r\n>  {}\u{201d}. See you there", &link[..70], &link[70..]);
    assert_eq!(ben.call("workspace.join", json!({"link": pasted}))["slug"], "team");
}

#[test]
fn switching_is_remembered_and_nothing_of_one_workspace_shows_in_another() {
    let world = World::new(Remote::Folder);
    let ada = world.owner();
    let shared = ada.write("Shared plan", "walrus");
    world.offline(|| ada.call("workspace.switch", json!({"slug": "personal"})));
    ada.write("Diary", "walrus");

    let again = world.device("Ada", "Ada");
    assert_eq!((again.titles(), again.found("walrus")), (vec!["Diary".into()], vec!["Diary".into()]));
    assert_eq!(again.refusal("item.show", json!({"id": shared})), NotFound);
    assert_eq!(
        texts(&again.call("search", json!({"text": "walrus", "all_workspaces": true})), "workspace"),
        ["personal", "team"]
    );
    assert_eq!(
        again.refusal("workspace.create", json!({"name": "Other", "slug": "team", "folder": world.folder()})),
        Conflict
    );
}

#[cfg(unix)]
#[test]
fn files_are_readable_by_their_owner_only() {
    use std::os::unix::fs::PermissionsExt;
    let world = World::new(Remote::Folder);
    let ada = world.owner();
    ada.write("Plan", "text");
    ada.sync();
    for entry in walkdir::WalkDir::new(world.path("Ada")).into_iter().flatten() {
        assert_eq!(entry.metadata().unwrap().permissions().mode() & 0o077, 0, "{:?}", entry.path());
    }
}
