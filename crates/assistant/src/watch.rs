//! Waiting on the network while the caller keeps watch.

use std::time::Duration;

use tokio::runtime::Runtime;

use crate::{Error, Result};

const TICK: Duration = Duration::from_millis(40);

pub(crate) fn runtime() -> Result<Runtime> {
    let built = tokio::runtime::Builder::new_current_thread().enable_all().build();
    built.map_err(|error| Error::Unreachable(error.to_string()))
}

/// Runs `work`, and drops it as soon as `go_on` says no, even if the other end is silent.
pub(crate) fn watched<T>(
    runtime: &Runtime,
    mut go_on: impl FnMut() -> bool,
    work: impl Future<Output = Result<T>>,
) -> Result<T> {
    runtime.block_on(async {
        let (mut work, mut ticks) = (std::pin::pin!(work), tokio::time::interval(TICK));
        ticks.set_missed_tick_behavior(tokio::time::MissedTickBehavior::Delay);
        loop {
            tokio::select! {
                result = &mut work => return result,
                _ = ticks.tick() => if !go_on() { return Err(Error::Stopped) },
            }
        }
    })
}
