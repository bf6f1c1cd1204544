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
