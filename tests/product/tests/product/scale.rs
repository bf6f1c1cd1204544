//! Workspaces with a thousand scopes, and histories that are long.

use coterie_access::{Action, Grant, Keys, Permission, ScopeKind, Target};
use coterie_model::{Id, field, fields, kind};
use coterie_sync::{Folder, Result, Silent, Workspace};

use crate::prelude::*;

const MANY: usize = 1050;

/// Makes that many scopes, each with a note in it and perhaps a grant.
fn fill(workspace: &Workspace, kind: ScopeKind, grant: Option<(Target, Grant)>) {
    let one = |_| {
        let scope = workspace.sign(Action::MakeScope { item: Id::random().0, kind, parent: None })?;
        if let Some((target, grant)) = grant.clone() {
            workspace.sign(Action::Grant { scope, target, grant: Some(grant) })?;
        }
        let note = fields! {field::KIND => kind::DOCUMENT, field::TITLE => "Hidden", field::BODY => "heron"};
        Result::<()>::Ok(workspace.writer().create(Some(scope), Id::random(), note).map(drop)?)
    };
    workspace.transaction(|| (0..MANY).try_for_each(one)).unwrap();
}

#[track_caller]
fn sees_only_the_open_note(world: &World, person: &Device) {
    assert_eq!((person.titles(), person.found("heron")), (vec!["Open".into()], vec!["Open".into()]));
    assert_eq!(person.call("item.count", json!({"everyday": true}))["count"], 1);
    assert_eq!((&person.get("sync.status")["conflicts"], person.get("item.tags")), (&json!(0), json!([])));
    assert_eq!(person.call("export", json!({"path": world.path("out.json")}))["items"], 1);
}

#[test]
fn a_member_works_beside_a_thousand_private_scopes_of_anothers() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    ada.write("Open", "heron");
    fill(&ben.underneath(), ScopeKind::Private, None);
    assert_eq!(ben.call("item.count", json!({"everyday": true}))["count"], MANY);
    ben.sync();
    ada.sync();
    sees_only_the_open_note(&world, &ada);
}

#[test]
fn a_thousand_grants_that_have_expired_hide_their_items_before_and_after_a_sync() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    ada.write("Open", "heron");
    let [admin, member] = [&ada, &ben].map(Device::underneath);
    let grant = Grant { permission: Permission::Read, expires: Some(admin.now() - 1000), members: Vec::new() };
    [&admin, &member].iter().for_each(|it| it.clock.set(Some(it.now() - 60_000)));
    fill(&admin, ScopeKind::Restricted, Some((Target::Member(member.me.id()), grant)));
    [&admin, &member].iter().for_each(|it| drop(it.sync(&Folder(world.folder()), &Silent).unwrap()));
    assert_eq!(member.store.count(&Default::default()).unwrap() as usize, MANY + 1);
    sees_only_the_open_note(&world, &ben);
    ben.sync();
    sees_only_the_open_note(&world, &ben);

    // Closing each grant and replacing each key is more than two thousand records, and none is left for later.
    admin.clock.set(None);
    admin.keep_up().unwrap();
    let access = admin.access();
    let keys = Keys::new(&access.log, &access.keyring);
    assert!(
        access.state().scopes.iter().all(|(id, scope)| scope.grants.is_empty() && keys.current(Some(*id)).is_some())
    );
}

#[test]
fn a_message_follows_the_end_of_the_branch_that_is_shown() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    for people in [false, true] {
        let (chat, mut random) =
            (ada.make(json!({"kind": "conversation", "title": "Chat", "people": people})), fastrand::Rng::with_seed(1));
        world.converge(&[&ada, &ben]);
        for _ in 0..40 {
            let person = [&ada, &ben][random.usize(..2)];
            if random.u8(..3) == 0 {
                person.sync();
            }
            let before = texts(&person.show(&chat)["messages"], "id");
            let named = random.choice(&before).filter(|_| random.u8(..6) == 0);
            let added = person.call("message.add", json!({"conversation": chat, "text": "Hello", "parent": named}));
            let id = added["id"].as_str().unwrap().parse().unwrap();
            let added = person.underneath().store.find_record(chat.parse().unwrap(), id).unwrap().unwrap();
            assert_eq!(added.link.parent.map(|id| id.to_string()).as_ref(), named.or(before.last()));
        }
    }
}

#[test]
fn of_many_members_who_see_the_same_small_files_few_merge_them() {
    let world = World::new(Remote::Folder);
    let ada = world.owner();
    let link = ada.get("link.create");
    let people = Vec::from_iter((0..24).map(|number| world.person(&format!("Member {number}"))));
    people.iter().for_each(|person| drop(person.call("workspace.join", link.clone())));
    world.converge(&Vec::from_iter(people.iter().chain([&ada])));
    // Each finds the folder as it was before any of them synced. It gives the files that they add.
    let at_once = || {
        let before = world.remote_files();
        let added = Vec::from_iter(people.iter().flat_map(|person| {
            world.set_remote_files(&before);
            person.sync();
            world.remote_files().into_iter().filter(|file| !before.contains(file))
        }));
        world.set_remote_files(&[before, added.clone()].concat());
        added.len()
    };
    people.iter().for_each(|person| drop(person.write(&person.name, "")));
    assert!(at_once() >= 24);
    let merged = at_once();
    assert!(merged < 18, "{merged} merged the same files");
    world.converge(&Vec::from_iter(people.iter().chain([&ada])));
    assert_eq!(ada.titles().len(), 24);
}
