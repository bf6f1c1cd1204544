//! Members whose modified clients sign what is valid, in order to hide or stall what others do.

use coterie_access::{Action, Record};
use coterie_keys::Hash;
use coterie_model::{Id, Origin};
use coterie_product_tests::forging::{batch, record};
use coterie_sync::batch::{Authority, Operation, Parcel};

use crate::prelude::*;

#[test]
fn a_viewers_thousands_of_heads_stop_no_one_writing_or_removing_them() {
    let world = World::new(Remote::Folder);
    let (ada, [ben, cy]) = world.team(["viewer", "member"]);
    let viewer = ben.underneath();
    let heads = viewer.access().log.heads().to_vec();
    world.plant_records(
        &viewer,
        &(0..1100)
            .map(|at| Record::sign(&viewer.me, viewer.id, heads.clone(), at, None, Action::Witness))
            .collect::<Vec<_>>(),
    );
    let template = batch(&viewer, Id::random(), |_| (Operation::Erase { authority: Authority::Manager }, None)).0;
    let empty = |at: i64| Parcel {
        signed: coterie_sync::batch::Header { device: at.to_le_bytes(), parts: Vec::new(), ..template.clone() }
            .sign(&viewer.me),
        bodies: Vec::new(),
    };
    world.plant_batches(&viewer, (0..1100).map(empty).collect());
    ada.write("Still heard", "");
    ada.sync();
    ada.call("member.remove", json!({"name": "Ben"}));
    cy.sync();
    assert_eq!(
        (cy.titles(), texts(&cy.get("member.list"), "name")),
        (vec!["Still heard".into()], vec!["Ada".into(), "Cy".into()])
    );
    assert!(ada.underneath().access().log.all().flat_map(|entry| &entry.record.cutoff).all(|last| last.len() == 1));
}

#[test]
fn a_false_origin_hides_no_item_from_a_newcomer() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["viewer"]);
    let note: Id = ada.write("Note", "").parse().unwrap();
    world.converge(&[&ada, &ben]);
    let viewer = ben.underneath();
    let mut header = batch(&viewer, note, |_| (Operation::Erase { authority: Authority::Creator }, None)).0;
    header.links.batches =
        viewer.store.all("SELECT hash FROM batches WHERE is_head", [], |row| row.get(0).map(Hash)).unwrap();
    header.parts[0].origin = header.parts[0].origin.map(|origin| Origin { scope: Some(Hash::default()), ..origin });
    world.plant_batches(&viewer, vec![Parcel { signed: header.sign(&viewer.me), bodies: vec![None] }]);
    ada.call("member.role", json!({"name": "Ben", "role": "member"}));
    ada.call("member.role", json!({"name": "Ben", "role": "viewer"}));
    assert_eq!(world.bring_in(&ada, "Cy", "member").titles(), ["Note"]);
}

#[test]
fn leaving_takes_no_work_back_even_if_it_arrives_late_or_the_leaver_says_so() {
    let world = World::new(Remote::Folder);
    let (ada, [ben, cy]) = world.team(["member", "member"]);
    ben.write("Ben's", "");
    world.converge(&[&ben, &ada, &cy]);
    world.plant_records(&ben.underneath(), &[record(&ben.underneath(), Action::Leave)]);
    ada.sync();
    cy.sync();
    let before = world.remote_files();
    cy.write("Cy's", "");
    cy.get("workspace.leave");
    let all = world.remote_files();
    world.set_remote_files(
        &all.iter().filter(|file| file.0.ends_with(".access") || before.contains(file)).cloned().collect::<Vec<_>>(),
    );
    ada.sync();
    world.set_remote_files(&[all, world.remote_files()].concat());
    ada.sync();
    assert_eq!(
        (ada.titles(), texts(&ada.get("member.list"), "name")),
        (vec!["Ben's".into(), "Cy's".into()], vec!["Ada".into()])
    );
}

#[test]
fn two_rewrites_of_a_very_long_text_fork_and_edits_far_apart_in_it_merge() {
    let (_world, ada) = alone();
    let text = |word: &str| (0..50_000).map(|line| format!("{word} {line}\n")).collect::<String>();
    for (first, second, copies) in
        [(format!("top\n{}", text("old")), text("old") + "end", 0), (text("one"), text("two"), 1)]
    {
        let saved = ada.call("item.add", json!({"kind": "document", "title": "Long", "body": text("old")}));
        [first, second].iter().for_each(|body| {
            drop(ada.call("item.edit", json!({"id": saved["id"], "base": saved["version"], "body": body})))
        });
        assert_eq!(texts(&ada.get("conflict.list"), "id").len(), copies);
    }
}
