use crate::prelude::*;

/// Ada and Ben have both changed the first line of "Plan", and Ada synced first.
fn conflict(world: &World) -> (Device, Device, String, String) {
    let (ada, [ben]) = world.team(["member"]);
    let plan = ada.write("Plan", "one\ntwo");
    world.converge(&[&ada, &ben]);
    ben.edit(&plan, "Ben's\ntwo");
    ada.edit(&plan, "Ada's\ntwo");
    ada.sync();
    assert_eq!(ben.sync()["conflicts"], 1);
    world.converge(&[&ada, &ben]);
    let copy = texts(&ada.get("conflict.list"), "id").remove(0);
    (ada, ben, plan, copy)
}

on_both_remotes! {
    fn the_same_line_forks_into_one_labelled_copy_for_whoever_syncs_second(world) {
        let (ada, ben, plan, copy) = conflict(world);
        assert_eq!((ada.titles(), ben.titles()), (vec!["Plan".into(), "[Ben's copy] Plan".into()], ada.titles()));
        assert_eq!((ben.body(&plan), ada.body(&copy)), ("Ada's\ntwo".into(), "Ben's\ntwo".into()));
        let origin = &ben.show(&copy)["conflict"];
        assert_eq!((&origin["forked_from"], &origin["original_title"], &origin["forked_by_user"]), (&json!(plan), &json!("Plan"), &json!("Ben")));

        ada.edit(&plan, "Ada's\nlater");
        ben.edit(&copy, "Ben's\nlater too");
        world.converge(&[&ada, &ben]);
        assert_eq!((ada.titles().len(), ada.body(&copy)), (2, "Ben's\nlater too".into()));
    }

    fn concurrent_changes_that_do_not_clash_all_apply(world) {
        let (ada, [ben]) = world.team(["member"]);
        let plan = ada.make(json!({"kind": "document", "title": "Plan", "body": "one\ntwo\nthree", "tags": ["old"]}));
        let (doomed, same) = (ada.write("Doomed", "draft"), ada.write("Same", "old"));
        let chat = ada.make(json!({"kind": "conversation", "title": "Chat", "body": "hello"}));
        world.converge(&[&ada, &ben]);

        ada.call("item.edit", json!({"id": plan, "title": "Renamed", "body": "ONE\ntwo\nthree", "tags": ["a"]}));
        ben.call("item.edit", json!({"id": plan, "body": "one\ntwo\nTHREE", "tags": ["old", "b"]}));
        ada.call("item.trash", json!({"id": doomed}));
        ben.edit(&doomed, "saved by an edit");
        for person in [&ada, &ben] {
            person.edit(&same, "new");
            person.call("message.add", json!({"conversation": chat, "text": person.name}));
        }
        world.converge(&[&ada, &ben]);

        assert_eq!(ben.titles(), ["Chat", "Doomed", "Renamed", "Same"]);
        assert_eq!((ben.body(&plan), &ben.show(&plan)["tags"]), ("ONE\ntwo\nTHREE".into(), &json!(["a", "b"])));
        assert_eq!(texts(&ada.show(&chat)["messages"][1]["branches"], "author"), ["Ada", "Ben"]);
    }

    fn an_edit_against_an_erasure_goes_to_the_editors_personal_workspace(world) {
        let (ada, [ben, cy]) = world.team(["member", "member"]);
        let plan = ada.write("Plan", "secretword");
        world.converge(&[&ada, &ben, &cy]);
        ada.call("item.trash", json!({"id": plan}));
        ada.get("trash.empty");
        ben.edit(&plan, "sent before he knew");
        ben.sync();
        cy.edit(&plan, "never sent");
        world.converge(&[&ada, &ben, &cy]);

        assert_eq!(ada.titles(), NOTHING);
        assert_eq!((ben.found_in(Some("personal"), "sent before"), cy.found_in(Some("personal"), "never")), (vec!["Plan".into()], vec!["Plan".into()]));
        assert_eq!(ada.call_in(Some("personal"), "item.list", json!({})), json!([]));
    }
}

#[test]
fn each_way_of_resolving_a_conflict_reaches_the_other_member() {
    let ways =
        [("original", "Ada's\ntwo", 1), ("copy", "Ben's\ntwo", 1), ("merged", "both", 1), ("both", "Ada's\ntwo", 2)];
    for (keep, body, items) in ways {
        let world = World::new(Remote::Folder);
        let (ada, ben, plan, copy) = conflict(&world);
        ben.call("conflict.resolve", json!({"id": copy, "keep": keep, "body": "both"}));
        world.converge(&[&ada, &ben]);
        assert_eq!(
            (ada.body(&plan), ada.titles().len(), ada.get("conflict.list")),
            (body.into(), items, json!([])),
            "{keep}"
        );
    }
}

#[test]
fn a_copy_outlives_the_erasure_of_its_original() {
    let world = World::new(Remote::Folder);
    let (ada, ben, plan, copy) = conflict(&world);
    ada.call("item.trash", json!({"id": plan}));
    ada.get("trash.empty");
    world.converge(&[&ada, &ben]);
    assert_eq!((ben.titles().len(), ben.body(&copy)), (1, "Ben's\ntwo".into()));
}

#[test]
fn moves_into_a_cycle_or_a_deleted_folder_leave_everything_reachable() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let [a, b, doomed] = ["A", "B", "Doomed"].map(|title| ada.make(json!({"kind": "folder", "title": title})));
    let note = ada.write("Note", "");
    world.converge(&[&ada, &ben]);
    ada.call("item.edit", json!({"id": a, "parent": b}));
    ben.call("item.edit", json!({"id": b, "parent": a}));
    ada.call("item.trash", json!({"id": doomed}));
    ben.call("item.edit", json!({"id": note, "parent": doomed}));
    world.converge(&[&ada, &ben]);

    let top = |person: &Device| texts(&person.call("item.list", json!({"top_level": true})), "id");
    assert_eq!(top(&ada), top(&ben));
    assert!(top(&ada).len() == 2 && top(&ada).contains(&note));
}

#[test]
fn an_edit_reaches_another_open_app_with_no_one_asking() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let (heard, events) = std::sync::mpsc::channel();
    ben.app.listen(move |event| heard.send(event.clone()).is_ok());
    [&ada, &ben].iter().for_each(|person| person.app.start_background(coterie_app::Attention::Active));
    ada.write("Unprompted", "");
    while ben.titles().is_empty() {
        events.recv_timeout(std::time::Duration::from_secs(60)).unwrap();
    }
    assert_eq!(ben.titles(), ["Unprompted"]);
    [ada, ben].into_iter().for_each(|person| person.app.close());
}

#[test]
fn a_copy_outlives_the_removal_of_whoever_wrote_it_down() {
    let world = World::new(Remote::Folder);
    let (ada, [ben, cy, di]) = world.team(["member"; 3]);
    let plan = ada.write("Plan", "one\ntwo\nthree");
    world.converge(&[&ada, &ben, &cy, &di]);
    ben.edit(&plan, "Ben's\ntwo\nthree");
    ada.edit(&plan, "Ada's\ntwo\nthree");
    world.converge(&[&ada, &ben, &cy, &di]);
    world.offline(|| ada.call("member.remove", json!({"name": "Cy"})));
    // Cy's edit ends the conflict, and Di builds on it before either hears of the removal.
    cy.edit(&plan, "Ada's\ntwo\nCy's");
    [&cy, &di].iter().for_each(|person| drop(person.sync()));
    di.edit(&plan, "Ada's\ntwo\nCy's\nDi's");
    world.converge(&[&di, &ada, &ben]);
    assert_eq!(ada.titles(), ["Plan", "[Ben's copy] Plan"]);
    assert_eq!(ben.body(ben.get("conflict.list")[0]["id"].as_str().unwrap()), "Ben's\ntwo\nthree");
}
