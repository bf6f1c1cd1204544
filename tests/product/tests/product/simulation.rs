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
    let succeeded_in = |seed: u64| {
        let outcome = command_simulator::report(seed);
        assert!(outcome.faults.is_empty(), "Replay and shrink it with: scripts/simulate commands {seed}");
        outcome.succeeded
    };
    let succeeded: Vec<&str> = std::thread::scope(|scope| {
        let thirds =
            [0..16, 16..32, 32..48].map(|seeds| scope.spawn(move || Vec::from_iter(seeds.flat_map(succeeded_in))));
        thirds.into_iter().flat_map(|thread| thread.join().unwrap()).collect()
    });
    let mut unused = Vec::from_iter(draws::drawn().filter(|command| !succeeded.contains(command)));
    // Some commands seldom have anything to act on, and the clock can tip a story, so more are told while one is unused.
    for seed in 48..100 {
        if !unused.is_empty() {
            let succeeded = succeeded_in(seed);
            unused.retain(|command| !succeeded.contains(command));
        }
    }
    assert_eq!(unused, [""; 0]);
}
