//! Acting while a merge is under way, or after one was stopped: what has arrived but is not shown has not been seen.

use coterie_sync::{Error, Folder, Progress};

use crate::prelude::*;

/// Stops a merge once it has done this many parts.
struct StopAt(u64);

impl Progress for StopAt {
    fn report(&self, step: &'static str, done: u64, _: Option<u64>) -> Result<(), Error> {
        if step == "Merging changes" && done >= self.0 { Err(Error::Cancelled) } else { Ok(()) }
    }
}

/// Ben has changed the last line of Ada's "Plan", and written so much else that merging it takes several steps.
fn edited_by_ben(world: &World) -> (Device, Device, String) {
    let (ada, [ben]) = world.team(["member"]);
    let plan = ada.write("Plan", "one\ntwo\nthree");
    world.converge(&[&ada, &ben]);
    ben.edit(&plan, "one\ntwo\nheron");
    std::fs::create_dir(world.path("notes")).unwrap();
    (0..600).for_each(|number| std::fs::write(world.path(&format!("notes/{number}.md")), "note").unwrap());
    ben.call("import", json!({"path": world.path("notes")}));
    ben.sync();
    (ada, ben, plan)
}

fn pull_until(world: &World, person: &Device, parts: u64) {
    assert!(matches!(person.underneath().pull(&Folder(world.folder()), &StopAt(parts)), Err(Error::Cancelled)));
}

#[test]
fn an_edit_merges_with_what_is_not_shown_yet() {
    for parts in [0, 1] {
        let world = World::new(Remote::Folder);
        let (ada, ben, plan) = edited_by_ben(&world);
        pull_until(&world, &ada, parts);
        ada.edit(&plan, &ada.body(&plan).replace("one", "egret"));
        world.converge(&[&ada, &ben]);
        assert_eq!(ben.body(&plan), "egret\ntwo\nheron");
    }
}

#[test]
fn a_move_takes_along_what_is_not_shown_yet() {
    for parts in [0, 1] {
        let world = World::new(Remote::Folder);
        let (ada, ben, plan) = edited_by_ben(&world);
        pull_until(&world, &ada, parts);
        world.offline(|| ada.call("item.edit", json!({"id": plan, "parent": "private"})));
        [&ada, &ben].iter().for_each(|person| drop(person.sync()));
        assert_eq!(ada.body(&plan), "one\ntwo\nheron");
    }
}

#[test]
fn emptying_the_trash_spares_an_item_whose_edit_is_not_shown_yet() {
    for parts in [0, 1] {
        let world = World::new(Remote::Folder);
        let (ada, ben, plan) = edited_by_ben(&world);
        ada.call("item.trash", json!({"id": plan}));
        pull_until(&world, &ada, parts);
        assert_eq!(ada.get("trash.empty")["erased"], 0);
        world.converge(&[&ada, &ben]);
        assert_eq!(ben.found("heron"), ["Plan"]);
    }
}
