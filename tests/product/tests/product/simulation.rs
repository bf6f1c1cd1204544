use coterie_product_tests::command_simulator::{self, draws};
use coterie_product_tests::simulator::{failures, run};

#[test]
fn in_a_folder_devices_converge_and_no_word_is_lost_or_leaked() {
    assert_eq!(failures((0..80).step_by(2)), [0; 0]);
}

#[test]
fn on_fixed_files_devices_converge_and_no_word_is_lost_or_leaked() {
    assert_eq!(failures((1..80).step_by(2)), [0; 0]);
}

#[test]
fn seeds_that_once_lost_or_leaked_a_word_hold() {
    assert_eq!(
        failures([117, 129, 253, 280, 289, 412, 662, 927, 1020, 1389, 1989, 2223, 3202, 3538, 5099].into_iter()),
        [0; 0]
    );
}

#[test]
fn a_seed_replays_exactly() {
    assert_eq!([2, 3].map(|seed| run(seed, false)), [2, 3].map(|seed| run(seed, false)));
    assert_ne!(run(2, false), run(4, false));
}

#[test]
fn every_command_that_changes_anything_is_drawn_or_exempt() {
    assert_eq!(draws::gaps(), [""; 0]);
}

#[test]
fn people_use_every_drawn_command_and_no_word_is_lost_or_leaked() {
    let outcomes: Vec<_> = (0..42).map(|seed| (seed, command_simulator::report(seed))).collect();
    let failed: Vec<u64> = outcomes.iter().filter(|(_, it)| !it.faults.is_empty()).map(|(seed, _)| *seed).collect();
    assert_eq!(failed, [0; 0], "Replay and shrink one with: scripts/simulate commands SEED");
    let has_succeeded = |command: &&str| outcomes.iter().any(|(_, it)| it.succeeded.contains(command));
    assert_eq!(draws::drawn().filter(|command| !has_succeeded(command)).collect::<Vec<_>>(), [""; 0]);
}
