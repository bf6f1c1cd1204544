//! A clock that is far ahead ends no grant and no link.

use coterie_access::Action;
use coterie_sync::{Folder, Silent, Workspace};

use crate::prelude::*;

const DAY: i64 = 86_400_000;

/// Ada's and Ben's workspaces, with a grant and a link that each run for 30 days.
fn expiring(world: &World) -> [Workspace; 2] {
    let (ada, [ben]) = world.team(["member"]);
    let note = ada.write("Note", "");
    ada.call("access.set", json!({"id": note, "access": "restricted"}));
    ada.call("grant.set", json!({"id": note, "to": "Ben", "permission": "read", "expires_in": "30d"}));
    ada.call("link.create", json!({"expires_in": "30d"}));
    ben.sync();
    [ada.underneath(), ben.underneath()]
}

fn write(workspace: &Workspace) {
    let fields = coterie_model::fields! {"kind" => "document"};
    workspace.store.transaction(|| workspace.writer().create(None, coterie_model::Id::random(), fields)).unwrap();
}

/// How many of the two still run, and whether there is a warning.
fn sync_on_day(world: &World, workspace: &Workspace, day: i64) -> (usize, bool) {
    workspace.clock.set(Some(coterie_store::now() + day * DAY));
    write(workspace);
    workspace.sync(&Folder(world.folder()), &Silent).unwrap();
    let access = workspace.access();
    let grants: usize = access.state().scopes.values().map(|scope| scope.grants.len()).sum();
    let links = access.state().invites.values().filter(|invite| invite.is_open()).count();
    (grants + links, workspace.clock_warning().unwrap().is_some())
}

#[test]
fn nothing_expires_however_much_a_device_does_under_a_wrong_clock() {
    let world = World::new(Remote::Folder);
    let [ada, ben] = expiring(&world);
    for day in [200, 200, 201, 202, 400, 200] {
        assert_eq!(sync_on_day(&world, &ada, day), (2, true), "day {day}");
        ada.sign(Action::Witness).unwrap();
        assert_eq!(sync_on_day(&world, &ben, 0), (2, false));
    }
    assert_eq!(sync_on_day(&world, &ada, 1), (2, false));
    assert_eq!(sync_on_day(&world, &ada, 204), (2, true));
}

#[test]
fn there_is_no_warning_when_nothing_is_held_back() {
    let world = World::new(Remote::Folder);
    let [ada, ben] = expiring(&world);
    assert_eq!([sync_on_day(&world, &ada, 20), sync_on_day(&world, &ben, 200)], [(2, false); 2]);
}

#[test]
fn in_steady_use_things_expire_on_their_day() {
    let world = World::new(Remote::Folder);
    let [ada, _] = expiring(&world);
    assert_eq!([6, 12, 18, 24, 29].map(|day| sync_on_day(&world, &ada, day)), [(2, false); 5]);
    assert_eq!(sync_on_day(&world, &ada, 31), (0, false));
}

#[test]
fn after_a_dormant_spell_another_member_vouches_for_the_time() {
    let world = World::new(Remote::Folder);
    let [ada, ben] = expiring(&world);
    sync_on_day(&world, &ben, 900);
    assert_eq!(sync_on_day(&world, &ada, 200), (2, true));
    sync_on_day(&world, &ben, 199);
    assert_eq!(sync_on_day(&world, &ada, 200), (0, false));
}

#[test]
fn after_a_dormant_spell_a_clock_that_runs_on_is_believed() {
    for later in [204, 230] {
        let world = World::new(Remote::Folder);
        let [ada, _] = expiring(&world);
        assert_eq!([200, later].map(|day| sync_on_day(&world, &ada, day)), [(2, true), (0, false)]);
    }
}
