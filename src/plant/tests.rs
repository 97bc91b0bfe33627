//! The calendar against a naive simulation, and the settings' spellings.

use fastrand::Rng;
use jiff::civil::{DateTime, date};
use jiff::{Timestamp, ToSpan};

use super::*;

/// Zones and days shortly before their clocks change: by an hour, by half of one, at midnight, and
/// by a whole day.
const CHANGES: [(&str, i16, i8, i8); 9] = [
    ("Europe/Berlin", 2027, 3, 24),
    ("Europe/Berlin", 2027, 10, 27),
    ("America/New_York", 2027, 11, 3),
    ("America/Santiago", 2027, 9, 1),
    ("America/Santiago", 2027, 3, 31),
    ("Australia/Lord_Howe", 2027, 3, 31),
    ("Pacific/Apia", 2011, 12, 26),
    ("Europe/Berlin", 9000, 3, 25),
    ("UTC", 1969, 12, 27),
];
const DAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/// A shift as its first day, its number of days, and its minutes of the day.
type Rota = (usize, usize, i64, i64);

fn is_in_shift(&(first, days, from, to): &Rota, wall: DateTime) -> bool {
    let day = wall.weekday().to_monday_zero_offset() as usize;
    let minute = i64::from(wall.hour()) * 60 + i64::from(wall.minute());
    let begins_on = |day: usize| (day + 7 - first) % 7 < days;
    if from < to {
        begins_on(day) && (from..to).contains(&minute)
    } else {
        begins_on(day) && minute >= from || begins_on(day + 6) && minute < to
    }
}

#[test]
fn the_calendar_agrees_with_a_minute_by_minute_simulation() {
    let mut rng = Rng::with_seed(1);
    for (name, year, month, day) in CHANGES.repeat(12) {
        let (zone, first_day) = (TimeZone::get(name).unwrap(), date(year, month, day));
        let start = zone.to_timestamp(first_day.at(12, rng.i8(0..60), 0, 0)).unwrap();
        let rotas: Vec<Rota> = (0..rng.usize(..4))
            .map(|_| (rng.usize(..7), rng.usize(1..=7), rng.i64(0..96) * 15, rng.i64(0..=96) * 15))
            .collect();
        let clock = |minute: i64| format!("{:02}:{:02}", minute / 60, minute % 60);
        let shifts = rotas.iter().map(|&(first, days, from, to)| {
            format!(
                "{}-{} {}-{}",
                DAYS[first],
                DAYS[(first + days - 1) % 7],
                clock(from),
                clock(to)
            )
        });
        let holiday = first_day + rng.i64(-1..8).days();
        let holidays = holiday..=holiday + rng.i64(0..2).days();
        let stop = start + rng.i64(-500..9000).minutes();
        let stop = stop..stop + rng.i64(1..2000).minutes();
        let closed = [
            format!("{}..{}", holidays.start(), holidays.end()),
            format!("{}..{}", stop.start, stop.end),
        ];
        // The holidays are the plant's, and the stop is the plant's or the line's.
        let (of_plant, of_line) = closed.split_at(rng.usize(1..=2));
        let line = Line::new("A").shifts(shifts).unwrap().closed(of_line).unwrap();
        let plant = Plant::default().zone(name).unwrap().start(&start.to_string()).unwrap();
        let plant = plant.closed(of_plant).unwrap().add_line(line).unwrap();
        let calendar = Calendar::new(&plant).unwrap().unwrap().of_lines(&plant).unwrap().remove(0);

        let mut worked = 0;
        for instant in (0..12 * 1440).map(|minute| start.as_second() + 60 * minute) {
            assert_eq!(calendar.worked_by(instant), worked, "{plant:?} at {instant}");
            let now = Timestamp::from_second(instant).unwrap();
            let wall = zone.to_datetime(now);
            let is_closed = holidays.contains(&wall.date()) || stop.contains(&now);
            if !is_closed && (rotas.is_empty() || rotas.iter().any(|rota| is_in_shift(rota, wall)))
            {
                assert_eq!(calendar.reaches(worked + 1), Some(instant + 1), "{plant:?}");
                worked += 60;
                assert_eq!(calendar.reaches(worked), Some(instant + 60), "{plant:?}");
            }
        }
    }
}

#[test]
fn work_that_outlasts_the_year_9999_has_no_end() {
    let calendar = Calendar::new(&Plant::default().start("9999-12-31").unwrap()).unwrap().unwrap();
    assert!(calendar.reaches(86_399).is_some());
    assert_eq!(calendar.reaches(86_400), None);
}

#[test]
fn a_setting_in_a_clock_change_is_refused() {
    for (start, words) in
        [("2027-03-28 02:30", "does not exist"), ("2027-10-31 02:30", "comes twice")]
    {
        let plant = Plant::default().zone("Europe/Berlin").unwrap().start(start).unwrap();
        assert!(Calendar::new(&plant).unwrap_err().to_string().contains(words));
    }
}

#[test]
#[cfg(feature = "workbench")]
fn a_closure_is_over_once_the_start_has_reached_its_end_on_the_plants_clock() {
    let plant = Plant::default().zone("Europe/Berlin").unwrap();
    assert!(!plant.starts_after("2027-03-07"));

    let plant = plant.start("2027-03-08 00:00").unwrap();
    assert!(plant.starts_after("2027-03-07"));
    assert!(!plant.starts_after("2027-03-07..2027-03-08"));
    assert!(plant.starts_after("2027-03-07T10:00Z..2027-03-07T23:00Z"));
    assert!(!plant.starts_after("2027-03-07T10:00Z..2027-03-07T23:01Z"));
}

#[test]
fn a_closure_is_described_with_any_offset_that_it_was_given() {
    for (closure, words) in [
        ("2027-03-07", "2027-03-07"),
        ("2027-03-07 10:00..2027-03-07 14:00", "2027-03-07 10:00 to 14:00"),
        ("2027-03-07T10:00Z..2027-03-07T23:01Z", "2027-03-07 10:00+00:00 to 23:01+00:00"),
        ("2027-03-07T10:00:00-03:30..2027-03-08", "2027-03-07 10:00-03:30 to 2027-03-08"),
    ] {
        assert_eq!(Closure::parse(closure, Setting::Closed).unwrap().describe(), words);
    }
}

#[test]
fn next_month_starts_on_a_first_within_31_days() {
    let start =
        Calendar::new(&Plant::default().start("next-month").unwrap()).unwrap().unwrap().start();
    assert!((1..=31 * 86_400 + 1).contains(&(start - Timestamp::now().as_second())));
    assert!(Timestamp::from_second(start).unwrap().to_string().ends_with("-01T00:00:00Z"));
}

#[test]
fn a_rate_is_an_exact_fraction() {
    let pace = Rate::parse("2.5 t/min").unwrap().pace(2).unwrap();
    assert_eq!([pace.made_in(60), pace.made_in(1)], [250, 4]);
    assert_eq!([pace.time_for(250), pace.time_for(251)], [(60, false), (60, true)]);
    assert_eq!(pace.time_for(u128::MAX / 250 * 250), (u128::MAX / 250 * 60, false));
}

#[test]
fn malformed_settings_are_refused() {
    for rate in ["120", "0/h", "-1/h", "1,500/h", "120/week", "/h", "1/m"] {
        assert!(Plant::default().rate(rate).is_err(), "{rate}");
    }
    for shift in
        ["08:00-16:00", "Mon", "Mon 8-4", "M 08:00-16:00", "Mon 24:00-06:00", "Mon 08:00-25:00"]
    {
        assert!(Plant::default().shifts([shift]).is_err(), "{shift}");
    }
    for closed in ["2027-01-06 10:00", "2027-01-07..2027-01-06", "01/02/2027", "2027-01-06.."] {
        assert!(Plant::default().closed([closed]).is_err(), "{closed}");
    }
}
