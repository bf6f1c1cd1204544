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
    let mut unused: Vec<&str> = draws::drawn().collect();
    // Some commands seldom have anything to act on, so more stories are told until each has.
    for seed in 0..300 {
        let outcome = command_simulator::report(seed);
        assert!(outcome.faults.is_empty(), "Replay and shrink it with: scripts/simulate commands {seed}");
        unused.retain(|command| !outcome.succeeded.contains(command));

        if seed >= 47 && unused.is_empty() {
            return;
        }
    }
    panic!("These never succeeded: {unused:?}");
}
