//! Real servers behind a relay: how many requests a sync takes, and what happens when a server refuses, cuts or dies.

use std::sync::mpsc;

use coterie_product_tests::on_every_server;
use coterie_product_tests::relay::{Handling, Relay, Request};
use coterie_product_tests::servers::Program;

use crate::prelude::*;
use crate::servers::with;

/// Ada and Ben, who both reach the server through the relay.
fn relayed(world: &World) -> (Relay, Device, Device) {
    let (relay, ada) = (Relay::to(world.server().port), world.person("Ada"));
    ada.call(
        "workspace.create",
        with(world.place_at(&format!("{}/bucket/our téam", relay.url)), json!({"name": "Team"})),
    );
    let ben = world.bring_in(&ada, "Ben", "member");
    (relay, ada, ben)
}

fn is_listing(request: &Request) -> bool {
    request.target.contains("list-type") || request.head.contains("depth: 1")
}

fn add_file(world: &World, person: &Device, size: usize) -> Value {
    let mut bytes = vec![0; size];
    fastrand::Rng::with_seed(1).fill(&mut bytes);
    std::fs::write(world.path("file.bin"), bytes).unwrap();
    person.call("file.add", json!({"path": world.path("file.bin")}))["id"].clone()
}

/// The entries of a listing, apart from the text before and after them.
fn split(listing: &str) -> (String, Vec<String>, String) {
    let end = ["</Contents>", "</D:response>"].into_iter().find(|it| listing.contains(it)).unwrap();
    let (start, last) =
        (listing.find(&end.replace('/', "")[..end.len() - 2]).unwrap(), listing.rfind(end).unwrap() + end.len());
    (
        listing[..start].into(),
        listing[start..last].split_inclusive(end).map(String::from).collect(),
        listing[last..].into(),
    )
}

on_every_server! {
    fn an_idle_sync_is_one_listing_and_a_message_is_one_small_upload(world) {
        let (relay, ada, ben) = relayed(world);
        add_file(world, &ada, 5000);
        world.converge(&[&ada, &ben]);
        // Apache calls a tag weak for its first second.
        std::thread::sleep(std::time::Duration::from_millis(1100));
        for person in [&ada, &ben] {
            relay.requests();
            person.sync();
            assert_eq!(relay.requests().iter().map(is_listing).collect::<Vec<_>>(), [true]);
        }
        ada.write("Note", "");
        ada.sync();
        let requests = relay.requests();
        let uploads: Vec<usize> = requests.iter().filter(|it| it.method == "PUT").map(|it| it.size).collect();
        assert!(requests.len() <= 3 && matches!(uploads[..], [..=4096]), "{requests:?}");
    }

    fn a_server_that_is_killed_during_an_upload_loses_nothing(world) {
        let (relay, ada, ben) = relayed(world);
        let file = add_file(world, &ada, 12_000_000);
        ada.write("Plan", &"heron ".repeat(1000));
        for ending in [".pack", ".blob"] {
            let ((tell, halfway), (say, killed)) = (mpsc::channel(), mpsc::channel());
            let mut once = Some(Handling::Halfway(Box::new(move || tell.send(()).ok().and(killed.recv().ok()).unwrap())));
            relay.follow(move |it| once.take_if(|_| it.method == "PUT" && it.target.contains(ending)).unwrap_or(Handling::Pass));
            std::thread::scope(|scope| {
                let syncing = scope.spawn(|| ada.refusal("sync.now", json!({})));
                halfway.recv().unwrap();
                std::thread::sleep(std::time::Duration::from_millis(200));
                world.server().kill();
                say.send(()).unwrap();
                assert_eq!(syncing.join().unwrap(), RemoteUnavailable);
            });
            assert_ne!(ada.get("sync.status")["unsent"], 0);
            world.server().start_again();
        }
        world.converge(&[&ada, &ben]);
        ben.call("file.save", json!({"id": file, "path": world.path("again.bin")}));
        assert!(std::fs::read(world.path("again.bin")).unwrap() == std::fs::read(world.path("file.bin")).unwrap());
        assert_eq!((ben.found("heron"), ada.get("sync.status")["state"].clone()), (vec!["Plan".to_owned()], json!("synced")));
    }

    fn a_listing_that_is_cut_with_or_without_a_sign_is_followed_by_no_upload(world) {
        let (relay, ada, ben) = relayed(world);
        ada.write("Plan", "");
        world.converge(&[&ada, &ben]);
        let cuts: [fn(String) -> String; 2] = [
            |listing| listing[..listing.len() * 2 / 3].into(),
            |listing| {
                let (start, entries, end) = split(&listing);
                start + &entries.into_iter().filter(|it| !it.contains(".pack")).collect::<String>() + &end
            },
        ];
        for cut in cuts {
            relay.follow(move |it| if is_listing(it) { Handling::Rewrite(Box::new(move |body| (String::new(), cut(body)))) } else { Handling::Pass });
            relay.requests();
            assert_eq!(ada.refusal("sync.now", json!({})), RemoteUnavailable);
            assert!(relay.requests().iter().all(|it| !["PUT", "DELETE"].contains(&&*it.method)));
        }
        relay.pass_all();
        assert_eq!(ada.sync()["bytes_up"], 0);
    }

    fn too_many_requests_are_waited_out_by_this_process_and_the_next(world) {
        let (relay, ada, _) = relayed(world);
        let mut waits = vec![900, 1];
        let mut refuses = [true, false].into_iter().cycle();
        relay.follow(move |it| match (it.method == "PUT" && refuses.next() == Some(true)).then(|| waits.pop()).flatten() {
            Some(seconds) => Handling::Answer(429, format!("Retry-After: {seconds}\r\n")),
            None => Handling::Pass,
        });
        ada.write("First", "");
        assert_eq!(ada.sync()["sent"], 1);
        ada.write("Second", "");
        let refused = ada.app.call("sync.now", None, json!({})).unwrap_err();
        assert!(refused.message.contains("15 min") && !refused.needs_action, "{refused}");
        relay.requests();
        for device in [&ada, &world.device("Ada", "Ada")] {
            assert_eq!(device.refusal("sync.now", json!({})), RemoteUnavailable);
        }
        assert_eq!(relay.requests().len(), 0);
    }

    fn a_redirect_to_another_server_is_not_followed(world) {
        let ((relay, ada, _), other) = (relayed(world), Relay::to(world.server().port));
        let url = other.url.clone();
        relay.follow(move |it| Handling::Answer(307, format!("Location: {url}{}\r\n", it.target)));
        let refused = ada.app.call("sync.now", None, json!({})).unwrap_err();
        assert!(refused.message.contains("redirects") && !refused.message.contains("Signature"), "{refused}");
        assert_eq!(other.requests().len(), 0);
    }
}

#[test]
fn a_webdav_listing_goes_on_through_its_links_on_the_same_server_alone() {
    let Some(world) = World::on(Program::RcloneWebDav, &[]) else { return };
    let ((relay, ada, ben), other) = (relayed(&world), Relay::to(world.server().port));
    let page_through = |origin: String| {
        relay.follow(move |request| {
            let (path, page) = request.target.split_once("?page=").unwrap_or((&request.target, "0"));
            let (next, page): (_, usize) = (format!("{origin}{path}?page="), page.parse().unwrap());
            let rewrite = move |body: String| {
                let (start, entries, end) = split(&body);
                let link =
                    (entries.len() > page * 2 + 2).then(|| format!("Link: <{next}{}>; rel=\"next\"\r\n", page + 1));
                (
                    link.unwrap_or_default(),
                    start + &entries.into_iter().skip(page * 2).take(2).collect::<String>() + &end,
                )
            };
            if is_listing(request) { Handling::Rewrite(Box::new(rewrite)) } else { Handling::Pass }
        })
    };
    page_through(String::new());
    ada.write("Plan", "");
    world.converge(&[&ada, &ben]);
    assert_eq!(ben.titles(), ["Plan"]);
    assert!(relay.requests().iter().any(|it| it.target.ends_with("page=2")));
    page_through(other.url.clone());
    assert_eq!((ada.refusal("sync.now", json!({})), other.requests().len()), (RemoteUnavailable, 0));
}

#[test]
fn a_name_that_is_locked_an_upload_that_lands_empty_and_a_refused_rename_are_got_round() {
    let Some(world) = World::on(Program::RcloneWebDav, &[]) else { return };
    let (relay, ada, ben) = relayed(&world);
    let mut locked = None;
    relay.follow(move |it| match &*it.method {
        "PUT" if *locked.get_or_insert(it.target.clone()) == it.target => Handling::Answer(423, String::new()),
        "MOVE" => Handling::Answer(501, String::new()),
        _ => Handling::Pass,
    });
    let file = add_file(&world, &ada, 2_000_000);
    assert_eq!(ada.sync()["warnings"], json!([]));
    relay.follow(|it| if it.method == "GET" { Handling::Answer(423, String::new()) } else { Handling::Pass });
    assert_eq!((ben.sync()["received"].clone(), ben.titles().len()), (json!(0), 0));

    let folder = world.folder();
    relay.follow(move |it| match (it.method == "PUT").then(|| it.target.rsplit('/').next()).flatten() {
        Some(name) => std::fs::write(folder.join(name), "").map(|()| Handling::Answer(201, String::new())).unwrap(),
        None => Handling::Pass,
    });
    ada.write("Plan", "");
    assert_eq!(
        (ada.refusal("sync.now", json!({})), ada.get("sync.status")["unsent"].clone()),
        (RemoteUnavailable, json!(1))
    );
    relay.pass_all();
    ada.sync();
    assert_eq!(ben.sync()["warnings"], json!([]));
    ben.call("file.save", json!({"id": file, "path": world.path("again.bin")}));
    assert_eq!(ben.titles(), ["Plan", "file.bin"]);
}

#[test]
fn a_wrong_password_is_not_tried_again_in_the_background() {
    let Some(world) = World::on(Program::RcloneWebDav, &[]) else { return };
    let (relay, ada, _) = relayed(&world);
    relay.follow(|_| Handling::Answer(401, "WWW-Authenticate: Basic realm=\"files\"\r\n".into()));
    assert_eq!(ada.refusal("sync.now", json!({})), RemoteUnavailable);
    assert_eq!(ada.get("sync.status")["state"], "attention");
    relay.requests();
    ada.app.start_background(coterie_app::Attention::All);
    ada.get("sync.soon");
    std::thread::sleep(std::time::Duration::from_secs(1));
    assert_eq!(relay.requests().len(), 0);
    ada.app.close();
}
