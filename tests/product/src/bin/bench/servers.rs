//! MinIO on loopback, beside a folder in the same run.

use std::collections::BTreeSet;
use std::io::Write;

use coterie_product_tests::relay::{Relay, Request};
use coterie_product_tests::servers::Program;
use coterie_product_tests::{Device, Remote, World};
use serde_json::json;

use crate::corpus::Corpus;
use crate::measure::{in_a_process, percentile, row, timed};
use crate::reference::{self, CONVERSATIONS, Filled};

fn minio() -> Option<World> {
    World::on(Program::Minio, &[])
}

pub fn reference() {
    let Some(world) = minio() else { return };
    let pair = [world, World::new(Remote::Folder)].map(|world| reference::fill(world, CONVERSATIONS));
    let runs: Vec<[f64; 2]> = (0..3)
        .map(|number| {
            pair.each_ref().map(|it| reference::join_as(&it.world, &it.ada, &format!("Newcomer {number}")).seconds)
        })
        .collect();
    let [bucket, folder] = [0, 1].map(|side| percentile(runs.iter().map(|run| run[side]).collect(), 50));
    row(
        "Join on MinIO, median of three",
        "1.3 × a folder",
        format!("{bucket:.1} s against {folder:.1} s"),
        Some(bucket / folder),
    );

    let mut corpus = Corpus::new(2);
    let [bucket, folder] = pair
        .each_ref()
        .map(|it| percentile((0..200).map(|_| reference::one_message(&it.ada, &mut corpus).1 / 1000.0).collect(), 50));
    row(
        "Upload for one message on MinIO, median of 200",
        "4 KB",
        format!("{bucket:.1} KB against {folder:.1} KB"),
        Some(bucket / folder),
    );

    let (Filled { world, ada, .. }, mut block) = (&pair[0], vec![0; 1_000_000]);
    let ben = world.bring_in(ada, "Ben", "member");
    let mut large = std::fs::File::create(world.path("large")).unwrap();
    for _ in 0..1000 {
        fastrand::fill(&mut block);
        large.write_all(&block).unwrap();
    }
    let sent = in_a_process(ada, json!([["file.add", {"path": world.path("large")}], ["sync.now", {}]]));
    let fetched = in_a_process(&ben, json!([["sync.now", {}]]));
    assert_eq!(ben.get("verify")["notes"], json!([]));
    row("A 1 GB file through MinIO: adding and sending; fetching", "flat memory", format!("{sent}; {fetched}"), None);

    let region = ada.call("storage.test", json!({"s3": world.place()["s3"], "region": "eu-west-3", "quick": true}));
    assert_eq!(region["wrong"], "region", "{region}");
}

fn all_at_once<T: Send>(people: &[Device], work: impl Fn(&Device) -> T + Sync) -> Vec<T> {
    let start = std::sync::Barrier::new(people.len());
    std::thread::scope(|scope| {
        let threads = Vec::from_iter(people.iter().map(|person| scope.spawn(|| (start.wait(), work(person)).1)));
        threads.into_iter().map(|thread| thread.join().unwrap()).collect()
    })
}

/// Gives the rounds of syncs after which all held the same and none had anything left to send.
fn until_agreed(people: &[Device]) -> usize {
    let is_quiet =
        |_: &usize| all_at_once(people, Device::sync).iter().all(|it| it["bytes_up"] == 0 && it["received"] == 0);
    let rounds = (0..20).find(is_quiet).expect("they never agree");
    assert_eq!(BTreeSet::from_iter(people.iter().map(Device::digest)).len(), 1);
    rounds
}

fn per_member(requests: &[Request], members: usize) -> String {
    let kind = |it: &Request| if it.target.contains("list-type") { "LIST" } else { &it.method }.to_owned();
    let count = |name: &str| requests.iter().filter(|it| kind(it) == name).count() as f64 / members as f64;
    let sent = requests.iter().map(|it| it.size).sum::<usize>() as f64 / 1000.0 / members as f64;
    let counts = ["LIST", "GET", "PUT", "DELETE"].map(|name| format!("{:.1} {name}", count(name)));
    format!("{} and {sent:.0} KB up, each", counts.join(", "))
}

pub fn team() {
    let (Some(world), count) = (minio(), std::env::var("COTERIE_MEMBERS").map_or(200, |it| it.parse().unwrap())) else {
        return;
    };
    let (relay, ada) = (Relay::to(world.server().port), world.person("Ada"));
    let mut place = world.place_at(&format!("{}/bucket/team", relay.url));
    place["name"] = "Team".into();
    ada.call("workspace.create", place);
    let (link, mut people) = (ada.get("link.create"), vec![ada]);
    people.extend(
        (1..count)
            .map(|number| world.person(&format!("Member {number}")))
            .inspect(|it| drop(it.call("workspace.join", link.clone()))),
    );
    people.iter().chain(&people).for_each(|person| drop(person.sync()));
    until_agreed(&people);

    let text = Corpus::new(6).text(1000);
    relay.requests();
    let mut rounds = 0;
    let seconds = timed(|| {
        all_at_once(&people, |person| person.write(&person.name, &text));
        rounds = until_agreed(&people);
    });
    assert_eq!(people[0].titles().len(), count);
    let result = format!("{rounds} rounds, {seconds:.0} s; {}", per_member(&relay.requests(), count));
    row(&format!("{count} members write at once on MinIO, until they agree"), "", result, None);

    people.iter().for_each(|person| drop((person.write("In turn", &text), person.sync())));
    until_agreed(&people);
    row("The same, one after another", "", per_member(&relay.requests(), count), None);
}
