//! How often one server is asked.
//!
//! The strictest service known allows 600 requests in half an hour. Every request is counted, and a sync that no one
//! asked for starts only while there is credit, which comes at 400 in half an hour and adds up to 100. A server that
//! says "too many" is left alone for as long as it asks, and polled half as often from then on, since other devices may
//! share its allowance.

use std::time::Duration;

use parking_lot::Mutex;

const MS_PER_REQUEST: i64 = 4500;
const BURST: i64 = 100;
/// A server that has taken a long run of requests has no such limit, so little of the run is held against polling.
const MOST_OWED: i64 = 40;
const SLOWEST: i64 = 8;
/// Each of these without a refusal undoes one halving.
const RECOVERY_MS: i64 = 3_600_000;
const LONGEST_PAUSE_MS: i64 = 6 * 3_600_000;

#[derive(Default)]
struct State {
    /// When the requests so far would have ended, had they been evenly spaced. All times are Unix milliseconds.
    spent_until: i64,
    paused_until: i64,
    resting_until: i64,
    halvings: u32,
    refused_at: i64,
}

impl State {
    fn cost(&self, now: i64) -> i64 {
        let halvings = self.halvings.saturating_sub(((now - self.refused_at).max(0) / RECOVERY_MS).min(32) as u32);
        MS_PER_REQUEST * (1 << halvings)
    }
}

pub struct Pace {
    state: Mutex<State>,
    on_pause: Box<dyn Fn(i64) + Send + Sync>,
}

pub(crate) fn now() -> i64 {
    chrono::Utc::now().timestamp_millis()
}

/// A time further ahead than any that is ever set is from a clock that has since been put back.
fn until(time: i64, now: i64) -> Duration {
    Duration::from_millis(Some(time - now).filter(|wait| (0..=LONGEST_PAUSE_MS).contains(wait)).unwrap_or(0) as u64)
}

impl Pace {
    /// `on_pause` is told until when the server has asked to be left alone, so that the next process can be.
    pub fn new(paused_until: i64, on_pause: impl Fn(i64) + Send + Sync + 'static) -> Self {
        Self { state: Mutex::new(State { paused_until, ..State::default() }), on_pause: Box::new(on_pause) }
    }

    /// How long a sync that no one has asked for has to wait.
    pub fn before_polling(&self, now: i64) -> Duration {
        let state = self.state.lock();
        let times = [state.spent_until - BURST * MS_PER_REQUEST, state.paused_until, state.resting_until];
        times.map(|time| until(time, now)).into_iter().max().unwrap_or_default()
    }

    /// Polling may go on, as after a new password.
    pub fn end_rest(&self) {
        self.state.lock().resting_until = 0;
    }

    pub(crate) fn paused_for(&self, now: i64) -> Duration {
        until(self.state.lock().paused_until, now)
    }

    pub(crate) fn count(&self, now: i64) {
        let mut state = self.state.lock();
        let cost = state.cost(now);
        state.spent_until = (state.spent_until.max(now) + cost).min(now + BURST * MS_PER_REQUEST + MOST_OWED * cost);
    }

    pub(crate) fn pause(&self, wait: Duration, now: i64) {
        let mut state = self.state.lock();
        let until = now + (wait.as_millis().min(LONGEST_PAUSE_MS as u128) as i64);
        if now - state.refused_at > 60_000 {
            state.halvings = (state.cost(now) / MS_PER_REQUEST * 2).min(SLOWEST).ilog2();
        }
        (state.paused_until, state.refused_at) = (until, now);
        drop(state);
        (self.on_pause)(until);
    }

    /// A NAS blocks an address that keeps giving a wrong password.
    pub(crate) fn rest(&self, now: i64) {
        self.state.lock().resting_until = now + 30 * 60_000;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The most requests in any half hour of a day in which a sync of this many is always due.
    fn busiest_half_hour(pace: &Pace, start: i64, cost: usize) -> usize {
        let mut sent = Vec::new();
        for now in (start..start + 86_400_000).step_by(400).filter(|now| pace.before_polling(*now).is_zero()) {
            (0..cost).for_each(|_| pace.count(now));
            sent.extend(vec![now; cost]);
        }
        (0..sent.len()).map(|at| sent.partition_point(|time| *time <= sent[at] + 1_800_000) - at).max().unwrap()
    }

    #[test]
    fn polling_never_uses_up_six_hundred_requests_in_half_an_hour() {
        for cost in [1, 3, 12, 40] {
            let most = busiest_half_hour(&Pace::new(0, |_| {}), 1 << 40, cost);
            assert!((400..600).contains(&most), "{most} at {cost} a sync");
        }
    }

    #[test]
    fn a_refusal_is_obeyed_and_a_long_transfer_holds_polling_up_only_briefly() {
        let (pace, now) = (Pace::new(0, |_| {}), 1 << 40);
        (0..5000).for_each(|_| pace.count(now));
        assert_eq!(pace.before_polling(now), Duration::from_secs(180));
        pace.pause(Duration::from_secs(900), now);
        assert_eq!(pace.paused_for(now).as_secs(), 900);
        assert_eq!(pace.state.lock().cost(now), 2 * MS_PER_REQUEST);
        assert!(pace.before_polling(now - 365 * 86_400_000).is_zero());
    }
}
