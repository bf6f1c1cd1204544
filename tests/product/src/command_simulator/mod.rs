//! A simulation of people using the commands, each device on a lagging copy of the shared folders.
//!
//! A seed gives a [`plan`]: a list of steps, drawn from the command table by [`draws`]. Each write carries a word of its
//! own. The [`model`] keeps track of who was meant to read each word and of whether anyone knowingly deleted it, and
//! [`inspection`] looks for the words wherever a person can. Any part of a plan is a plan, so a failure can [`shrink`].
//!
//! The seed also decides every key and id. It cannot decide the clock, which the app reads for itself and which goes
//! into hashes. So of two concurrent changes another may win in another run, and a failure may need a few runs to recur.

mod assistant;
pub mod draws;
mod folders;
mod inspection;
mod keys;
mod model;
pub mod plan;
pub mod shrink;
mod stage;
mod steps;
mod syncing;
mod theft;
mod turn;
mod view;
mod words;

use std::collections::BTreeSet;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use coterie_keys::simulation::make_predictable;

use plan::Plan;
use stage::Stage;
use turn::Turn;
use words::Word;

/// The indices of a person, of a device, and of a workspace.
type Person = usize;
type DeviceId = usize;
type Space = usize;

const SHARED: [Space; 2] = [0, 1];
/// The personal workspace of whoever is acting.
const PERSONAL: Space = 2;
const SPACE_NAMES: [&str; 3] = ["Team", "Club", "Personal"];
const NAMES: [&str; 6] = ["Ada", "Ben", "Cy", "Di", "Ed", "Flo"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// Custody: a word that no one deleted can no longer be read.
    Lost,
    /// Audience: a word has a reader whom no one chose.
    Leaked,
    /// A command panicked or met damage, or a workspace is stuck.
    Broken,
}

#[derive(Clone, Debug)]
pub struct Fault {
    pub kind: Kind,
    word: Option<Word>,
    what: String,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {}", self.kind, self.what)
    }
}

#[derive(Clone)]
pub struct Outcome {
    pub faults: Vec<Fault>,
    /// What everyone did, a line for each command.
    pub story: Vec<String>,
    pub succeeded: BTreeSet<&'static str>,
}

impl Outcome {
    /// One cause seldom takes only one word with it, so this gives the first of each kind.
    pub fn distinct_faults(&self) -> Vec<Fault> {
        let mut seen = BTreeSet::new();
        self.faults.iter().filter(|fault| seen.insert((fault.kind, fault.word.is_some()))).cloned().collect()
    }
}

pub fn run(plan: &Plan) -> Outcome {
    // Randomness is per thread, so the work that sync spreads over threads has to stay on this one.
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(|| {
        let mut stage = Stage::new(plan);
        let play = AssertUnwindSafe(|| {
            for step in &plan.steps {
                make_predictable(step.luck);
                (step.draw.take)(&mut Turn::new(&mut stage, step));
            }
            make_predictable(plan.seed);
            stage.inspect();
        });
        if catch_unwind(play).is_err() {
            stage.fault(Kind::Broken, None, "there was a panic".into());
        }
        assistant::forget_requests();
        Outcome { faults: stage.faults, story: stage.story, succeeded: stage.succeeded }
    })
}

/// Runs one seed, and prints its faults.
pub fn report(seed: u64) -> Outcome {
    let outcome = run(&Plan::of(seed));
    outcome.distinct_faults().iter().for_each(|fault| println!("Seed {seed}: {fault}"));
    outcome
}
