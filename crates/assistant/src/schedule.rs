//! When a routine or a reminder is due. Repeats keep the time on the wall in their zone, across clock changes.

use chrono::{DateTime, Datelike, Days, Months, NaiveDateTime, Offset, TimeDelta, TimeZone};
use chrono_tz::Tz;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{Error, Result};

const FORM: &str = "%Y-%m-%dT%H:%M:%S";

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Repeat {
    Hourly,
    Daily,
    Weekdays,
    Weekly,
    Monthly,
    Yearly,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[ts(optional_fields = nullable)]
pub struct Schedule {
    /// The first time, on the wall clock of `zone`, such as `2027-03-01T09:00`.
    pub start: String,
    /// Such as `Europe/Paris`. Without it, this device's.
    pub zone: Option<String>,
    pub repeat: Option<Repeat>,
}

/// `TZ` if it is set, and otherwise the system's. One that is a rule, such as `CET-1CEST,M3.5.0,M10.5.0/3`, stands for a
/// zone whose clocks will agree with it all year.
pub fn local_zone() -> Tz {
    let named = |name: String| name.trim_start_matches(':').rsplit("zoneinfo/").next()?.parse().ok();
    let by_offsets = || {
        let weeks = (0..53).map(|week| chrono::Utc::now().naive_utc() + chrono::Days::new(7 * week));
        let agrees = |zone: &Tz| {
            weeks
                .clone()
                .all(|at| zone.offset_from_utc_datetime(&at).fix() == chrono::Local.offset_from_utc_datetime(&at))
        };
        [Tz::UTC].into_iter().chain(chrono_tz::TZ_VARIANTS).find(agrees)
    };
    let given = std::env::var("TZ").ok().filter(|zone| zone != ":/etc/localtime");
    given.or_else(|| iana_time_zone::get_timezone().ok()).and_then(named).or_else(by_offsets).unwrap_or(Tz::UTC)
}

pub fn local_time(time: i64) -> DateTime<Tz> {
    DateTime::from_timestamp_millis(time).unwrap_or_default().with_timezone(&local_zone())
}

impl Schedule {
    /// In its stored form, with its zone named.
    pub fn checked(self) -> Result<Self> {
        let name = self.zone.filter(|zone| !zone.trim().is_empty()).unwrap_or_else(|| local_zone().name().into());
        let zone = chrono_tz::TZ_VARIANTS.iter().find(|zone| zone.name().eq_ignore_ascii_case(name.trim()));
        let zone = zone.ok_or_else(|| {
            Error::Invalid(format!("There is no time zone \"{name}\". Give one such as Europe/Paris."))
        })?;
        let text = self.start.trim().replace(' ', "T");
        let on_the_wall = ["", ":00", "T09:00:00"]
            .into_iter()
            .find_map(|rest| NaiveDateTime::parse_from_str(&format!("{text}{rest}"), FORM).ok());
        let start =
            on_the_wall.or_else(|| Some(DateTime::parse_from_rfc3339(&text).ok()?.with_timezone(zone).naive_local()));
        let start = start.filter(|start| (1970..=9000).contains(&start.year()));
        let start = start.ok_or_else(|| {
            Error::Invalid(format!("\"{}\" is not a time. Give one such as 2027-03-01 09:00.", self.start))
        })?;
        Ok(Self { start: start.format(FORM).to_string(), zone: Some(zone.name().into()), repeat: self.repeat })
    }

    /// The nth time, in Unix milliseconds. One that a clock change skips comes an hour later.
    fn nth(&self, n: u32) -> Option<i64> {
        let (start, zone): (_, Tz) =
            (NaiveDateTime::parse_from_str(&self.start, FORM).ok()?, self.zone.as_ref()?.parse().ok()?);
        let instant = |wall: NaiveDateTime| {
            let found = zone.from_local_datetime(&wall).earliest();
            Some(
                found
                    .or_else(|| zone.from_local_datetime(&wall.checked_add_signed(TimeDelta::hours(1))?).earliest())?
                    .timestamp_millis(),
            )
        };
        let days = |days: u64| start.checked_add_days(Days::new(days));
        instant(match self.repeat {
            None => Some(start).filter(|_| n == 0),
            Some(Repeat::Hourly) => return Some(instant(start)? + i64::from(n) * 3_600_000),
            Some(Repeat::Daily) => days(n.into()),
            Some(Repeat::Weekdays) => {
                let weekday = u64::from(start.weekday().num_days_from_monday());
                let counted = weekday.min(5) + u64::from(n);
                days(counted / 5 * 7 + counted % 5 - weekday)
            }
            Some(Repeat::Weekly) => days(u64::from(n) * 7),
            Some(Repeat::Monthly) => start.checked_add_months(Months::new(n)),
            Some(Repeat::Yearly) => start.checked_add_months(Months::new(n.checked_mul(12)?)),
        }?)
    }

    /// How many times have come by `time`.
    fn count_by(&self, time: i64) -> u32 {
        let (mut low, mut high) = (0, 1 << 26);
        while low < high {
            let middle = (low + high) / 2;
            if self.nth(middle).is_some_and(|due| due <= time) { low = middle + 1 } else { high = middle }
        }
        low
    }

    pub fn latest_by(&self, time: i64) -> Option<i64> {
        self.nth(self.count_by(time).checked_sub(1)?)
    }

    pub fn next_after(&self, time: i64) -> Option<i64> {
        self.nth(self.count_by(time))
    }
}
