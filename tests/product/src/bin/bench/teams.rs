//! Notes to a second device, how soon an edit shows, and workspaces that are old or crowded.

use coterie_app::{Attention, Event};
use coterie_product_tests::{Device, Remote, World, files_under};
use serde_json::json;

use crate::baselines::bare_insert;
use crate::corpus::{Corpus, MESSAGES_EACH};
use crate::measure::{compared, in_a_process, percentile, row, side_by_side, timed};
use crate::reference::{Filled, filled, join, one_message, one_message_in};

pub fn notes() {
    let (world, mut corpus) = (World::new(Remote::Folder), Corpus::new(3));
    let (ada, [ben]) = world.team(["member"]);
    std::fs::create_dir(world.path("notes")).unwrap();
    (0..2000).for_each(|number| std::fs::write(world.path(&format!("notes/{number}.md")), corpus.text(2000)).unwrap());
    let seconds = timed(|| {
        in_a_process(&ada, json!([["import", {"path": world.path("notes")}], ["sync.now", {}]]));
        in_a_process(&ben, json!([["sync.now", {}]]));
        assert_eq!(ben.found("1999"), ["1999"]);
    });
    row(
        "2,000 notes imported, synced and searchable on a second device",
        "1.5 s",
        format!("{seconds:.2} s, {} files", files_under(&world.folder()).len()),
        None,
    );
}

pub fn presence() {
    let world = World::new(Remote::Folder);
    let ((ada, [ben]), (heard, hears)) = (world.team(["member"]), std::sync::mpsc::channel());
    ben.app.listen(move |event| !matches!(event, Event::Changed { .. }) || heard.send(()).is_ok());
    ben.app.start_background(Attention::Active);
    let delay = |count: usize| {
        ada.write("Note", "");
        ada.sync();
        timed(|| {
            while ben.titles().len() < count {
                hears.recv().unwrap();
            }
        })
    };
    row(
        "From a file's arrival to the window's event, slowest of 30",
        "1 s",
        format!("{:.2} s", percentile((1..=30).map(delay).collect(), 100)),
        None,
    );
    ben.app.close();
}

/// The owner and the others, who joined by one link.
fn members(Filled { world, ada, .. }: &Filled, count: usize) -> Vec<Device> {
    let link = ada.get("link.create");
    let others = (1..count)
        .map(|number| world.person(&format!("Member {number}")))
        .inspect(|person| drop(person.call("workspace.join", link.clone())));
    [ada.clone()].into_iter().chain(others).collect()
}

fn afterwards(what: &str, old: &Filled, conversations: usize) {
    (0..2).for_each(|_| drop(old.ada.sync()));
    row(&format!("Files in the folder after {what}"), "under 200", files_under(&old.world.folder()).len(), None);
    compared(
        "Idle sync then",
        "1.5 × a new, small workspace",
        side_by_side([&old.ada, &filled(50).ada], |person| timed(|| person.sync())),
    );
    let (joined, baseline) = (join(&old.world, &old.ada), bare_insert(&old.world.path("bare.db"), conversations));
    row(
        "Join then",
        "1.3 × baseline for the same text, 300 MB",
        format!("{joined} against {baseline:.1} s"),
        Some(joined.seconds / baseline),
    );
}

pub fn age() {
    let syncs = std::env::var("COTERIE_SYNCS").map_or(50_000, |count| count.parse().unwrap());
    let (old, mut corpus) = (filled(5000), Corpus::new(4));
    let people = members(&old, 10);
    let conversations = old.ada.call("item.list", json!({"kind": "conversation"}));
    let start = std::time::Instant::now();
    for turn in 0..syncs {
        if turn % 2500 == 0 {
            eprintln!("{turn} of {syncs} syncs after {} s", start.elapsed().as_secs());
        }
        // Each device takes a run of turns in one conversation. All keep coming back to the first, which grows long.
        let run = turn / 25;
        let conversation = &conversations[if run % 21 == 0 { 0 } else { run % 5000 }]["id"];
        one_message_in(conversation, &people[run % people.len()], &mut corpus);
    }
    afterwards(&format!("{syncs} syncs from ten devices"), &old, 5000 + syncs / MESSAGES_EACH);
}

pub fn crowd() {
    let (crowded, mut corpus) = (filled(50), Corpus::new(5));
    members(&crowded, 100);
    for _ in 0..200 {
        crowded.ada.get("workspace.rotate_key");
        one_message(&crowded.ada, &mut corpus);
    }
    write_reference(&crowded);
    afterwards("100 members and 200 rotations", &crowded, 5000);
}

fn write_reference(Filled { world, ada, .. }: &Filled) {
    crate::corpus::write_export(&world.path("export.json"), 5000);
    ada.call("import", json!({"path": world.path("export.json")}));
}
