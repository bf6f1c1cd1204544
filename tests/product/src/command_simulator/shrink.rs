//! Cutting a failing plan down to the steps that matter.

use super::plan::Plan;
use super::{Fault, Outcome, run};

/// Drops ever shorter runs of steps, for as long as the same word meets the same kind of fault.
pub fn shrink(mut plan: Plan, mut outcome: Outcome, fault: &Fault) -> Outcome {
    let is_same = |other: &Fault| (other.kind, other.word) == (fault.kind, fault.word);
    let mut length = plan.steps.len().div_ceil(4);
    loop {
        let (before, mut end) = (plan.steps.len(), plan.steps.len());
        while end > 0 {
            let (start, mut shorter) = (end.saturating_sub(length), plan.clone());
            shorter.steps.drain(start..end);
            let tried = run(&shorter);
            if tried.faults.iter().any(is_same) {
                (plan, outcome) = (shorter, tried);
            }
            end = start;
        }
        if length == 1 && plan.steps.len() == before {
            outcome.faults.retain(is_same);
            return outcome;
        }
        length = length.div_ceil(2);
    }
}
