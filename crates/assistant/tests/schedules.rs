use chrono::DateTime;
use coterie_assistant::schedule::{Repeat, Schedule};

fn times(start: &str, repeat: Option<Repeat>) -> Vec<String> {
    let schedule = Schedule { start: start.into(), zone: Some("Europe/Paris".into()), repeat }.checked().unwrap();
    let all = std::iter::successors(schedule.next_after(0), |last| schedule.next_after(*last)).take(3);
    let checked = all.inspect(|time| assert_eq!(schedule.latest_by(time + 1), Some(*time)));
    checked.map(|time| DateTime::from_timestamp_millis(time).unwrap().format("%m-%d %H:%M").to_string()).collect()
}

#[test]
fn repeats_keep_the_wall_clock_across_clock_changes_weekends_and_short_months() {
    assert_eq!(times("2027-03-27 02:30", Some(Repeat::Daily)), ["03-27 01:30", "03-28 01:30", "03-29 00:30"]);
    assert_eq!(times("2027-01-07 09:00", Some(Repeat::Weekdays)), ["01-07 08:00", "01-08 08:00", "01-11 08:00"]);
    assert_eq!(times("2027-01-10 09:00", Some(Repeat::Weekdays))[0], "01-11 08:00");
    assert_eq!(times("2027-01-31", Some(Repeat::Monthly)), ["01-31 08:00", "02-28 08:00", "03-31 07:00"]);
    assert_eq!(times("2027-01-01T12:00:00Z", None), ["01-01 12:00"]);
}
