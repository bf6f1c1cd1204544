//! `simulate SEED` replays one seed and tells each step. `simulate FROM TO` runs a range quietly.

use std::process::ExitCode;

use coterie_product_tests::simulator::{failures, run};

fn main() -> ExitCode {
    match std::env::args().skip(1).map(|seed| seed.parse()).collect::<Result<Vec<u64>, _>>().as_deref() {
        Ok([seed]) => println!("Seed {seed} holds: {}", run(*seed, true)),
        Ok([from, to]) => {
            let failed = failures(*from..*to);
            println!("{} passed, {} failed", (*from..*to).count() - failed.len(), failed.len());
            return if failed.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE };
        }
        _ => {
            eprintln!("Give one seed, or the first seed and the one after the last.");
            return ExitCode::from(2);
        }
    }
    ExitCode::SUCCESS
}
