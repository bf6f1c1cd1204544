//! The reference workspace: 5,000 conversations and 100,000 messages of about 1 KB.

use coterie_product_tests::{Device, Remote, World, files_under};
use serde_json::{Value, json};

use crate::baselines::{bare_insert, whole_file_sync};
use crate::corpus::{Corpus, MESSAGE_BYTES, write_export};
use crate::measure::{Run, compared, in_a_process, percentile, row, side_by_side, timed};

pub const CONVERSATIONS: usize = 5000;

pub struct Filled {
    pub world: World,
    pub ada: Device,
    text_bytes: f64,
    import: Run,
}

pub fn filled(conversations: usize) -> Filled {
    fill(World::new(Remote::Folder), conversations)
}

pub fn fill(world: World, conversations: usize) -> Filled {
    let (ada, text_bytes) = (world.owner(), write_export(&world.path("export.json"), conversations) as f64);
    let import = in_a_process(&ada, json!([["import", {"path": world.path("export.json")}], ["sync.now", {}]]));
    Filled { world, ada, text_bytes, import }
}

pub fn join(world: &World, admin: &Device) -> Run {
    join_as(world, admin, "Newcomer")
}

pub fn join_as(world: &World, admin: &Device, name: &str) -> Run {
    let mut args = world.login();
    args["link"] = admin.call("invite.create", json!({"name": name}))["link"].take();
    in_a_process(&world.person(name), json!([["workspace.join", args]]))
}

/// Adds a message to one of the latest conversations, and syncs. Gives the sync's seconds and its bytes.
pub fn one_message(person: &Device, corpus: &mut Corpus) -> (f64, f64) {
    let latest = person.call("item.list", json!({"kind": "conversation", "limit": 1, "offset": 9}));
    one_message_in(&latest[0]["id"], person, corpus)
}

pub fn one_message_in(conversation: &Value, person: &Device, corpus: &mut Corpus) -> (f64, f64) {
    person.call("message.add", json!({"conversation": conversation, "text": corpus.text(MESSAGE_BYTES)}));
    let mut bytes = 0.0;
    (timed(|| bytes = person.sync()["bytes_up"].as_f64().unwrap()), bytes)
}

/// The median and the mean over 1,000 syncs, in KB. On Drive these are the bodies of all requests.
fn uploads(world: &World, person: &Device, corpus: &mut Corpus) -> (f64, f64) {
    let mut upload = || {
        world.drive.state().requests.clear();
        let reported = one_message(person, corpus).1;
        reported.max(world.drive.state().requests.iter().map(|request| request.bytes_in as f64).sum()) / 1000.0
    };
    let sizes: Vec<f64> = (0..1000).map(|_| upload()).collect();
    (percentile(sizes.clone(), 50), sizes.iter().sum::<f64>() / 1000.0)
}

fn on_drive(Filled { world, ada, .. }: &Filled, corpus: &mut Corpus) {
    ada.set_up_google();
    ada.call("workspace.connect", json!({"drive": true}));
    let (median, mean) = uploads(world, ada, corpus);
    row(
        "Upload for one message, Drive",
        "median 24 KB, mean 64 KB",
        format!("median {median:.1} KB, mean {mean:.1} KB"),
        None,
    );
    world.drive.state().requests.clear();
    ada.sync();
    let requests = std::mem::take(&mut world.drive.state().requests);
    let others = requests
        .iter()
        .filter(|request| !request.path.starts_with("/drive/v2/files/") || request.query.contains_key("alt"))
        .count();
    row(
        "Idle sync, Drive",
        "one metadata request for each of 6 files",
        format!("{} metadata requests, {others} others", requests.len() - others),
        None,
    );
    let mut large = vec![0; 200_000_000];
    fastrand::fill(&mut large);
    std::fs::write(world.path("large"), large).unwrap();
    let adding = in_a_process(ada, json!([["file.add", {"path": world.path("large")}]]));
    row("Adding a 200 MB file", "flat memory", adding, None);
    ada.sync();
    let (median, mean) = uploads(world, ada, corpus);
    row(
        "Upload for one message after that, Drive",
        "median 24 KB, mean 64 KB",
        format!("median {median:.1} KB, mean {mean:.1} KB"),
        None,
    );
}

/// A kind of query: its name, and its arguments given one to three words from the text and a number.
type Kind = (&'static str, fn(String, usize) -> Value);

const SEARCHES: [Kind; 8] = [
    ("words", |words, _| json!({"text": words})),
    ("phrases", |words, _| json!({"text": format!("\"{words}\"")})),
    ("forms", |words, _| json!({"text": format!("{words}s")})),
    ("insides", |words, _| json!({"text": words[1..]})),
    ("no match", |words, n| json!({"text": format!("{words}qz{n}")})),
    ("symbols and names", |words, n| json!({"text": format!("{words} {}", ["🔥", "C++", "UserProfile", "⭐"][n % 4])})),
    ("kind or tag", |words, n| json!({"text": words, (["kind", "tag"][n % 2]): "conversation"})),
    ("person and date", |words, n| json!({"text": words, "person": "Ada", "until": format!("2023-11-{}", 14 + n % 7)})),
];

fn searches(person: &Device, corpus: &mut Corpus) {
    let times = SEARCHES.map(|(_, arguments)| {
        let search = |n: usize| {
            let mut arguments =
                arguments((0..=n % 3).map(|_| corpus.word().to_owned()).collect::<Vec<_>>().join(" "), n);
            arguments["limit"] = 20.into();
            timed(|| person.call("search", arguments))
        };
        (0..300).map(search).collect::<Vec<_>>()
    });
    let slow = |times: Vec<f64>| format!("{:.1} ms", percentile(times, 95) * 1000.0);
    let each: Vec<String> =
        SEARCHES.iter().zip(&times).map(|((name, _), times)| format!("{name} {}", slow(times.clone()))).collect();
    row(
        "Search, first 20 hits, 95th percentile",
        "50 ms",
        format!("{} ({})", slow(times.concat()), each.join(", ")),
        None,
    );
}

pub fn all() {
    let (scratch, mut corpus) = (tempfile::tempdir().unwrap(), Corpus::new(2));
    let baseline = bare_insert(&scratch.path().join("bare.db"), CONVERSATIONS);
    row("Baseline: bare SQLCipher and FTS5 insert", "", format!("{baseline:.1} s"), None);
    let (large, small) = (filled(CONVERSATIONS), filled(CONVERSATIONS / 100));
    row("Import and first upload", "1.5 × baseline, 300 MB", &large.import, Some(large.import.seconds / baseline));
    let joined = join(&large.world, &large.ada);
    row("Join, until all is searchable", "1.3 × baseline, 300 MB", &joined, Some(joined.seconds / baseline));
    row(
        "Join, until all is readable",
        "0.43 × baseline",
        format!("{:.1} s", joined.readable),
        Some(joined.readable / baseline),
    );
    let size = files_under(&large.world.folder()).iter().map(|file| file.metadata().unwrap().len()).sum::<u64>() as f64;
    row(
        "Size of the remote",
        "0.7 × the text",
        format!("{:.0} MB for {:.0} MB", size / 1e6, large.text_bytes / 1e6),
        Some(size / large.text_bytes),
    );

    searches(&large.ada, &mut corpus);
    let empty = World::new(Remote::Folder);
    drop(empty.owner());
    let open = |world: &World| {
        let fresh = world.device("Ada", "Ada");
        timed(|| [fresh.call("item.list", json!({"limit": 50})), fresh.get("item.count"), fresh.get("workspace.show")])
    };
    compared(
        "Open a workspace, to a usable list",
        "300 ms, 1.5 × an empty one",
        side_by_side([&large.world, &empty], open),
    );

    join(&small.world, &small.ada);
    let pair = [&large.ada, &small.ada];
    let one = side_by_side(pair, |person| one_message(person, &mut corpus).0);
    compared("Sync of one message", "1.5 × a hundredth the size", one);
    compared("Idle sync", "1.5 × a hundredth the size", side_by_side(pair, |person| timed(|| person.sync())));
    let ((median, mean), (seconds, bytes)) =
        (uploads(&large.world, &large.ada, &mut corpus), whole_file_sync(&scratch.path().join("bare.db")));
    row("Upload for one message, folder", "median 4 KB", format!("median {median:.1} KB, mean {mean:.1} KB"), None);
    row(
        "Baseline: whole-file sync of one message, time",
        "",
        format!("{:.0} ms", seconds * 1000.0),
        Some(seconds / one[0]),
    );
    row(
        "Baseline: whole-file sync of one message, upload",
        "",
        format!("{:.0} MB", bytes / 1e6),
        Some(bytes / 1000.0 / median),
    );
    on_drive(&large, &mut corpus);
}

/// One short run is at the mercy of its moment, so the large one is set against the mean of ten around it.
pub fn tenfold() {
    let run = |times: usize| {
        let Filled { world, ada, import, .. } = filled(CONVERSATIONS * times);
        (world.path("export.json").metadata().unwrap().len(), [import, join(&world, &ada)])
    };
    let (before, (bytes, large), after) = ([1; 5].map(run), run(10), [1; 5].map(run));
    for (at, work) in [format!("Import of a {:.2} GB export", bytes as f64 / 1e9), "Join".into()].iter().enumerate() {
        let mean = |of: fn(&Run) -> f64| before.iter().chain(&after).map(|(_, runs)| of(&runs[at])).sum::<f64>() / 10.0;
        let (seconds, megabytes, ten) = (mean(|run| run.seconds), mean(|run| run.megabytes), &large[at]);
        row(
            &format!("{work}, ten times the reference: time"),
            "12 ×",
            format!("{:.0} s against {seconds:.1} s", ten.seconds),
            Some(ten.seconds / seconds),
        );
        row(
            "The same: memory",
            "1.5 ×, 300 MB",
            format!("{:.0} MB against {megabytes:.0} MB", ten.megabytes),
            Some(ten.megabytes / megabytes),
        );
    }
}
