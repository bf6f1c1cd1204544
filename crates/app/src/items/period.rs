//! Stretches of time: between two dates that a person gave, and those by which a list is grouped.

use std::ops::Range;

use chrono::{DateTime, Days, Months, NaiveDate, NaiveTime, TimeDelta, TimeZone};
use chrono_tz::Tz;
use coterie_error::{ErrorCode, Result};

/// Where a change of the clocks skips midnight, the day begins later.
fn start_of(day: NaiveDate, zone: Tz) -> Option<i64> {
    let mut hours = (0..=24).map(|hour| day.and_time(NaiveTime::MIN) + TimeDelta::hours(hour));
    hours.find_map(|wall| zone.from_local_datetime(&wall).earliest()).map(|start| start.timestamp_millis())
}

/// The period under which a list shows this time. One that is yet to come, by a wrong clock, is today's.
pub fn heading_of(at: i64, now: i64, zone: Tz) -> String {
    let day = |at| zone.timestamp_millis_opt(at).earliest().map(|time| time.date_naive()).unwrap_or_default();
    match (day(now) - day(at.min(now))).num_days() {
        0 => "today".into(),
        1 => "yesterday".into(),
        2..=7 => "week".into(),
        8..=30 => "month".into(),
        _ => day(at).format("%Y-%m").to_string(),
    }
}

/// All of a year, a month, a day or a millisecond.
fn span(text: &str, zone: Tz) -> Option<Range<i64>> {
    if let Ok(time) = DateTime::parse_from_rfc3339(text) {
        return Some(time.timestamp_millis()..time.timestamp_millis() + 1);
    }
    let numbers: Vec<u32> = text.split('-').map(|number| number.parse().ok()).collect::<Option<_>>()?;
    let (year, month, day, months, days) = match numbers[..] {
        [year @ 1000..=9999] => (year, 1, 1, 12, 0),
        [year @ 1000..=9999, month] => (year, month, 1, 1, 0),
        [year @ 1000..=9999, month, day] => (year, month, day, 0, 1),
        _ => return None,
    };
    let first = NaiveDate::from_ymd_opt(year as i32, month, day)?;
    Some(start_of(first, zone)?..start_of(first + Months::new(months) + Days::new(days), zone)?)
}

/// From the start of `since` to the end of `until`, in Unix milliseconds. `None` if neither is given.
pub fn period(since: Option<&str>, until: Option<&str>, zone: Tz) -> Result<Option<Range<i64>>> {
    let read = |text: &str| {
        let problem = || format!("\"{text}\" is not a date. Give one such as 2026-03-01, 2026-03 or 2026.");
        span(text, zone).ok_or_else(|| ErrorCode::Invalid.because(problem()))
    };
    let start = since.map(read).transpose()?.map_or(i64::MIN, |span| span.start);
    let end = until.map(read).transpose()?.map_or(i64::MAX, |span| span.end);
    ErrorCode::Invalid.unless(start < end, "The first date is after the last.")?;
    Ok(since.or(until).map(|_| start..end))
}

#[cfg(test)]
mod tests {
    use coterie_content::input::time;

    use super::*;

    #[test]
    fn a_date_is_all_of_its_day_month_or_year_on_the_wall() {
        let cases = [
            ("2026-03-08", Tz::America__New_York, "2026-03-08T05:00", "2026-03-09T04:00"),
            ("2024-02", Tz::Asia__Tokyo, "2024-01-31T15:00", "2024-02-29T15:00"),
            ("2025", Tz::UTC, "2025-01-01T00:00", "2026-01-01T00:00"),
            ("2018-11-04", Tz::America__Sao_Paulo, "2018-11-04T03:00", "2018-11-05T02:00"),
            ("2026-03-08T09:30:00+01:00", Tz::UTC, "2026-03-08T08:30", "2026-03-08T08:30"),
        ];
        for (date, zone, start, end) in cases {
            let span = period(Some(date), Some(date), zone).unwrap().unwrap();
            assert_eq!([&time(span.start)[..16], &time(span.end)[..16]], [start, end], "{date}");
        }
    }
}
