//! What goes wrong with remotes and devices.

use coterie_product_tests::{copy_tree, files_under};

use crate::prelude::*;

fn pair_with_a_plan(world: &World) -> (Device, Device, String) {
    let (ada, [ben]) = world.team(["member"]);
    let plan = ada.write("Plan", "one");
    world.converge(&[&ada, &ben]);
    (ada, ben, plan)
}

/// A newcomer has only the remote to go by.
fn assert_remote_is_whole(world: &World, admin: &Device, name: &str) {
    assert_eq!(world.bring_in(admin, name, "viewer").digest(), admin.digest());
}

on_every_remote! {
    fn an_emptied_or_restored_remote_deletes_nothing_and_is_filled_again_by_any_member(world) {
        let (ada, ben, _) = pair_with_a_plan(world);
        let last_week = world.remote_files();
        ada.write("Since", "");
        world.converge(&[&ada, &ben]);
        for (files, newcomer) in [(&last_week[..], "Cy"), (&[], "Di")] {
            world.set_remote_files(files);
            assert_ne!(ben.sync()["sent"], 0);
            assert_eq!((ben.titles(), &ada.sync()["sent"]), (vec!["Plan".into(), "Since".into()], &json!(0)));
            assert_remote_is_whole(world, &ada, newcomer);
            ben.sync();
        }
    }

    fn a_truncated_empty_or_flipped_file_is_set_aside_and_restored(world) {
        let (ada, ben, _) = pair_with_a_plan(world);
        let damages: [fn(&mut Vec<u8>); 4] = [|it| it.truncate(it.len() / 2), Vec::clear, |it| it.iter_mut().rev().nth(99).into_iter().for_each(|byte| *byte ^= 4), |it| it.get_mut(3).into_iter().for_each(|byte| *byte ^= 2)];
        for (round, damage) in damages.iter().enumerate() {
            ada.write(&format!("Round {round}"), "");
            ada.sync();
            let mut files = world.remote_files();
            files.iter_mut().for_each(|(_, bytes)| damage(bytes));
            world.set_remote_files(&files);
            let warned = ben.sync()["warnings"].to_string();
            assert!(warned.contains("damaged") || (round == 1 && world.remote == Remote::Drive), "{round}: {warned}");
            world.converge(&[&ada, &ben]);
        }
        assert_eq!(ben.titles().len(), 5);
        assert_remote_is_whole(world, &ada, "Cy");
    }

    fn a_device_that_was_long_away_overwrites_nothing_and_brings_back_nothing_deleted(world) {
        let (ada, ben, plan) = pair_with_a_plan(world);
        ada.call("item.trash", json!({"id": plan}));
        let log = ada.write("Log", "");
        for day in 0..40 {
            ada.edit(&log, &format!("day {day}"));
            ada.sync();
        }
        ben.write("From the past", "");
        world.converge(&[&ben, &ada]);
        assert_eq!((ada.titles(), ben.body(&log)), (vec!["From the past".into(), "Log".into()], "day 39".into()));
    }

    fn an_unreachable_remote_is_named_and_work_waits(world) {
        let (ada, ben, plan) = pair_with_a_plan(world);
        world.offline(|| {
            ada.edit(&plan, "offline");
            assert_eq!(ada.refusal("sync.now", json!({})), RemoteUnavailable);
            assert!(!world.folder().exists());
            let status = ada.get("sync.status");
            assert_eq!((&status["state"], &status["unsent"], status["failing_since"].is_string()), (&json!("offline"), &json!(1), true));
        });
        world.converge(&[&ada, &ben]);
        assert_eq!((ben.body(&plan), &ada.get("sync.status")["state"]), ("offline".into(), &json!("synced")));
    }

    fn a_copied_data_directory_and_its_original_both_get_their_changes_through(world) {
        let (ada, ben, plan) = pair_with_a_plan(world);
        ada.write("Unsent when copied", "");
        copy_tree(&world.path("Ada"), &world.path("copy"));
        let twin = world.device("copy", "Ada");
        ada.edit(&plan, "zero\none");
        twin.edit(&plan, "one\ntwo");
        world.converge(&[&ada, &twin, &ben]);
        assert_eq!((ben.titles(), ben.body(&plan)), (vec!["Plan".into(), "Unsent when copied".into()], "zero\none\ntwo".into()));
        let [first, second] = [&ada, &twin].map(|device| device.underneath().store.meta::<[u8; 8]>("device").unwrap());
        assert!(first != second || first.is_none());
    }

    fn a_clock_a_year_out_causes_no_conflict(world) {
        let (ada, ben, plan) = pair_with_a_plan(world);
        for (years, body) in [(1, "from next year"), (-1, "from last year")] {
            let skewed = ben.underneath();
            skewed.clock.set(Some(skewed.now() + years * 365 * 86_400_000));
            let change = || skewed.writer().save(coterie_model::Unit::item(plan.parse().unwrap()), None, coterie_model::fields! {"body" => body});
            skewed.store.transaction(change).unwrap();
            world.converge(&[&ben, &ada]);
            assert_eq!((ada.body(&plan), ada.titles().len()), (body.into(), 1));
        }
    }

    fn edits_made_during_syncs_by_several_members_all_arrive(world) {
        let (ada, others) = world.team(["member"; 4]);
        let everyone: Vec<&Device> = others.iter().chain([&ada]).collect();
        for ignore_if_match in [false, true] {
            world.drive.state().settings.ignore_if_match = ignore_if_match;
            let start = std::sync::Barrier::new(everyone.len() * 2);
            std::thread::scope(|scope| {
                for (person, start) in everyone.iter().map(|person| (person, &start)) {
                    person.write("Before", "");
                    scope.spawn(move || (start.wait(), (0..3).for_each(|_| drop(person.write("During", "")))));
                    scope.spawn(move || (start.wait(), (0..2).for_each(|_| drop(person.app.call("sync.now", None, json!({}))))));
                }
            });
            world.converge(&everyone);
        }
        assert_eq!(ada.titles().len(), 40);
        assert_remote_is_whole(world, &ada, "Flo");
    }

    fn a_damaged_database_is_rebuilt_and_unsent_work_is_kept(world) {
        let (ada, ben, _) = pair_with_a_plan(world);
        ben.write("Unsent", "otter");
        let (id, page) = (ben.underneath().id, ben.underneath().store.number("SELECT rootpage FROM sqlite_schema WHERE name = 'bodies'", []).unwrap());
        drop(ben);
        let path = world.path(&format!("Ben/workspaces/{id}/workspace.db"));
        let mut bytes = std::fs::read(&path).unwrap();
        bytes[(page as usize - 1) * 4096 + 100] ^= 1;
        std::fs::write(&path, bytes).unwrap();

        let ben = world.device("Ben", "Ben");
        assert_eq!(ben.get("verify")["ok"], false);
        assert_eq!(ben.get("repair")["saved"], 1);
        assert_eq!((ben.digest(), ben.found_in(Some("personal"), "otter")), (ada.digest(), vec!["Unsent".into()]));
    }
}

#[test]
fn files_that_arrive_out_of_order_are_applied_when_their_past_is_there() {
    let world = World::new(Remote::Folder);
    let (ada, ben, plan) = pair_with_a_plan(&world);
    let mut arrived = world.remote_files();
    let mut late = Vec::new();
    for body in ["two", "three", "four"] {
        ada.edit(&plan, body);
        ada.sync();
        late.extend(
            world
                .remote_files()
                .into_iter()
                .filter(|file| !arrived.contains(file) && !late.contains(file))
                .collect::<Vec<_>>(),
        );
    }
    for expected in ["one", "one", "four"] {
        arrived.push(late.pop().unwrap());
        world.set_remote_files(&arrived);
        ben.sync();
        assert_eq!(ben.body(&plan), expected);
    }
}

#[cfg(unix)]
#[test]
fn litter_and_placeholders_are_left_alone_and_a_pack_is_read_under_any_name() {
    let world = World::new(Remote::Folder);
    let (ada, ben, plan) = pair_with_a_plan(&world);
    let before = files_under(&world.folder());
    ada.edit(&plan, "renamed pack");
    ada.sync();
    let new = files_under(&world.folder()).into_iter().find(|path| !before.contains(path)).unwrap();
    std::fs::rename(new, world.folder().join("conflicted copy (Ada's laptop).dat")).unwrap();
    for name in [".DS_Store", "desktop.ini", "~syncthing~x.tmp", "notes.txt"] {
        std::fs::write(world.folder().join(name), name).unwrap();
    }
    // Reading a pipe blocks for ever, as an online-only file's can.
    assert!(
        std::process::Command::new("mkfifo").arg(world.folder().join("placeholder.pack")).status().unwrap().success()
    );

    assert_eq!((ben.sync()["warnings"].clone(), ben.body(&plan)), (json!([]), "renamed pack".into()));
    ada.get("workspace.rotate_key");
    assert_eq!(std::fs::read_to_string(world.folder().join("notes.txt")).unwrap(), "notes.txt");
}

#[test]
fn a_folder_stays_small_and_no_file_in_it_ever_changes() {
    let world = World::new(Remote::Folder);
    let (ada, ben, plan) = pair_with_a_plan(&world);
    let mut seen = std::collections::HashMap::new();
    for (round, person) in [&ada, &ben].into_iter().cycle().take(150).enumerate() {
        person.sync();
        person.edit(&plan, &round.to_string());
        person.sync();
        world
            .remote_files()
            .into_iter()
            .for_each(|(name, bytes)| assert!(*seen.entry(name).or_insert(bytes.clone()) == bytes));
    }
    assert!(world.remote_files().len() < 60, "{}", world.remote_files().len());
    ada.sync();
    assert_remote_is_whole(&world, &ada, "Cy");
}

#[test]
fn data_from_a_newer_format_is_left_untouched() {
    let world = World::new(Remote::Drive);
    let (ada, ben, plan) = pair_with_a_plan(&world);
    let mut newer = b"CTA\x02whatever comes next".to_vec();
    newer.extend(coterie_keys::Hash::of("coterie access bundle", &[&newer]).0);
    world.plant("", "access.log", newer.clone());
    ada.edit(&plan, "two");
    assert!(ada.app.call("sync.now", None, json!({})).unwrap_err().message.contains("Update Coterie"));
    assert!(world.remote_files().contains(&("access.log".into(), newer)));
    ada.get("sync.repair");
    world.converge(&[&ada, &ben]);

    ben.underneath().store.execute("PRAGMA user_version = 99", []).unwrap();
    assert_eq!(world.device("Ben", "Ben").refusal("item.list", json!({})), NewerFormat);
}

#[test]
fn a_day_of_failing_needs_attention_and_says_how_much_is_unsent() {
    let world = World::new(Remote::Folder);
    let (ada, _, plan) = pair_with_a_plan(&world);
    ada.edit(&plan, "two");
    world.offline(|| ada.refusal("sync.now", json!({})));
    let seed = coterie_keys::Seed::from_phrase(ada.get("account.recovery_phrase")["phrase"].as_str().unwrap()).unwrap();
    let device = coterie_store::Store::open_values(&world.path("Ada/device.db"), &seed.database_key("device")).unwrap();
    let mut registry: Value = device.meta("registry").unwrap().unwrap();
    registry["shared"][0]["health"]["failing_since"] = json!(coterie_store::now() - 86_400_001);
    device.set_meta("registry", &registry).unwrap();
    let status = ada.get("sync.status");
    assert_eq!(
        (&status["state"], &status["unsent"], &status["problem"]["code"]),
        (&json!("attention"), &json!(1), &json!("remote_unavailable"))
    );
}
