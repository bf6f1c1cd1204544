//! Whether this device's clock can be believed.
//!
//! A record that closes an expired grant or link is for good, so one sync with a clock far ahead would end them all. A
//! time is therefore believed only near one that was believed before, or that another member has signed. This member's
//! own records and batches are no evidence, since the same clock may have dated them. Where a workspace really was
//! dormant, the clock earns belief by running on for some days.

use coterie_access::Upkeep;
use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::replica::member::Member;

const CLOCK: &str = "clock";
const HOUR: i64 = 3_600_000;
const DAY: i64 = 24 * HOUR;
/// A clock that is further than this past all evidence is doubted.
const FAR: i64 = 7 * DAY;
/// A reading this long after a doubted one bears it out. A still later one is another leap.
const BORNE_OUT_AFTER: std::ops::Range<i64> = 3 * DAY..60 * DAY;

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
struct Belief {
    /// The latest time that is taken to have come.
    reached: i64,
    /// The first reading of a clock that is far past that.
    doubted: Option<i64>,
}

/// The latest time, short of one far ahead of `now`, that the founding or another member gives.
fn vouched(member: Member, now: i64) -> Result<i64> {
    let (access, me, ceiling) = (member.access(), member.id(), now.saturating_add(FAR));
    let records = access.log.standing().filter(|it| it.record.author != me || it.record.parents.is_empty());
    let by_record = records.map(|it| it.record.at).filter(|at| *at <= ceiling).max().unwrap_or_default();
    Ok(by_record.max(member.store.ledger().latest_time_not_by(&me, ceiling)?))
}

/// What was believed before this reading, and what is after it.
fn weigh(member: Member, now: i64) -> Result<(Belief, Belief)> {
    let before: Belief = member.store.meta(CLOCK)?.unwrap_or_default();
    let Belief { mut reached, mut doubted } = before;
    let is_far = |reached: i64| now.saturating_sub(reached) > FAR;
    if is_far(reached) {
        let borne_out = doubted.take_if(|first| BORNE_OUT_AFTER.contains(&now.saturating_sub(*first)));
        reached = reached.max(vouched(member, now)?).max(borne_out.unwrap_or(reached));
    }
    let runs_on = |first: &i64| (-HOUR..BORNE_OUT_AFTER.start).contains(&now.saturating_sub(*first));
    let after = match is_far(reached) {
        true => Belief { reached, doubted: doubted.filter(runs_on).or(Some(now)) },
        // It moves by the hour, so that a sync with nothing to do has nothing to write.
        false => Belief { reached: reached.max(now - now.rem_euclid(HOUR)), doubted: None },
    };
    Ok((before, after))
}

/// The time by which upkeep closes what has expired: the clock's, or while that is doubted the last one believed.
pub fn believed_time(member: Member) -> Result<i64> {
    let now = member.now();
    let (before, after) = weigh(member, now)?;
    if after != before {
        member.store.set_meta(CLOCK, &after)?;
    }
    Ok(if after.doubted.is_some() { after.reached } else { now })
}

/// What to tell the person while a doubted clock keeps this device from closing a grant or a link.
pub fn clock_warning(member: Member) -> Result<Option<String>> {
    let (access, now) = (member.access(), member.now());
    let (_, Belief { reached, doubted }) = weigh(member, now)?;
    let upkeep = Upkeep { log: &access.log, keyring: &access.keyring, me: member.identity, now };
    Ok((doubted.is_some() && upkeep.closes_what_expired_after(reached)).then(|| {
        format!(
            "This device's clock is {} days past anything seen in this workspace, so grants and links that seem \
             to have expired were not closed. Check the date. If it is right, they close within a few days.",
            now.saturating_sub(reached) / DAY
        )
    }))
}
