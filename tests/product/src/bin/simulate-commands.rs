//! `simulate-commands SEED` tells one seed's story, and shrinks each kind of fault in it. `simulate-commands FROM TO`
//! runs a range, and prints only the faults.

use coterie_app::App;
use coterie_product_tests::command_simulator::plan::Plan;
use coterie_product_tests::command_simulator::shrink::shrink;
use coterie_product_tests::command_simulator::{Outcome, report, run};

/// A fault that depends on which of two concurrent changes wins does not show in every run.
const TRIES: usize = 5;

fn tell(outcome: &Outcome) {
    outcome.story.iter().for_each(|line| println!("  {line}"));
    outcome.faults.iter().for_each(|fault| println!("{fault}"));
}

fn replay(seed: u64) -> bool {
    let plan = Plan::of(seed);
    let failed = (1..TRIES).map(|_| run(&plan)).find(|outcome| !outcome.faults.is_empty());
    let outcome = failed.unwrap_or_else(|| run(&plan));
    tell(&outcome);
    for fault in outcome.distinct_faults() {
        println!("\nShrunk:");
        tell(&shrink(plan.clone(), outcome.clone(), &fault));
    }
    outcome.faults.is_empty()
}

fn main() {
    let holds = match std::env::args().skip(1).map(|seed| seed.parse()).collect::<Result<Vec<u64>, _>>().as_deref() {
        Ok([seed]) => replay(*seed),
        Ok([from, to]) => {
            let failed = (*from..*to).filter(|seed| !report(*seed).faults.is_empty()).count();
            println!("{} passed, {failed} failed", (*from..*to).count() - failed);
            failed == 0
        }
        _ => {
            eprintln!("Give one seed, or the first seed and the one after the last.");
            App::exit(2)
        }
    };
    App::exit(u8::from(!holds))
}
