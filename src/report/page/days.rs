//! The rows of the wall chart: days or weeks for a dated plan, and equal lengths for a plain one.

use std::ops::Range;

use super::axis::{round_numbers, round_step};
use crate::notation::Decimal;
use crate::notation::stamp::{DAY, Form, MONDAY, Stamp, WEEK, date_at};
use crate::notation::text::grouped;
use crate::plant::Calendar;

/// A longer plan has a row for each week, or for several.
const MOST_ROWS: i64 = 62;
/// In a row of more weeks than this, stops are too short to draw.
const MOST_WEEKS: i64 = 4;

pub(super) struct Days<'a> {
    /// Each line's. A plain plan has none.
    calendars: Vec<&'a Calendar>,
    /// Each row's label, and where it starts: on the wall clock, or as a number.
    pub rows: Vec<(String, f64)>,
    length: f64,
    /// The part of each row that is drawn.
    window: Range<f64>,
    /// Each tick's place in percent, and its label.
    pub ticks: Vec<(f64, String)>,
    /// What a row is, in words.
    pub unit: String,
    pub shows_stops: bool,
}

impl<'a> Days<'a> {
    /// Rows for `orders` that end by `end`.
    pub fn new(calendars: Vec<&'a Calendar>, end: f64, orders: usize) -> Self {
        if calendars.is_empty() {
            Self::plain(end, orders)
        } else {
            Self::dated(calendars, end as i64)
        }
    }

    fn plain(end: f64, orders: usize) -> Self {
        let step = round_step(end / orders.div_ceil(8).clamp(1, 40) as f64);
        let length = step.to_f64();
        let row = |row: i128| Decimal::new(step.units() * row, step.scale());
        let rows = (0..)
            .map(row)
            .take_while(|start| start.to_f64() < end)
            .map(|start| (grouped(start), start.to_f64()));
        let ticks = round_numbers(length, 6.0)
            .map(|tick| (tick.to_f64() / length * 100.0, format!("+{}", grouped(tick))));
        let unit = format!("{} of time", grouped(step));
        Self {
            calendars: Vec::new(),
            rows: rows.collect(),
            length,
            window: 0.0..length,
            ticks: ticks.collect(),
            unit,
            shows_stops: true,
        }
    }

    fn dated(calendars: Vec<&'a Calendar>, end: i64) -> Self {
        let calendar = calendars[0];
        let [first, last] =
            [calendar.start(), end - 1].map(|instant| instant + calendar.offset(instant));
        let is_daily = last - first < (MOST_ROWS - 1) * DAY;
        let weeks = (last - first) / (MOST_ROWS * WEEK) + 1;
        let (length, pattern, unit) = if is_daily {
            (DAY, "%a %-d %b", "day".into())
        } else if weeks == 1 {
            (WEEK, "%-d %b %Y", "week".into())
        } else {
            (weeks * WEEK, "%-d %b %Y", format!("{} weeks", grouped(weeks)))
        };
        let origin = first - (first - MONDAY).rem_euclid(length.min(WEEK));
        let starts = (origin..=last.max(origin)).step_by(length as usize);
        let rows = starts
            .map(|start| (date_at(start).strftime(pattern).to_string(), start as f64))
            .collect();

        let length = length as f64;
        let mut days = Self {
            calendars,
            rows,
            length,
            window: 0.0..length,
            ticks: Vec::new(),
            unit,
            shows_stops: weeks <= MOST_WEEKS,
        };
        if is_daily {
            days.show_working_hours();
        } else if weeks == 1 {
            let names = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
            let ticks = (0..)
                .zip(names)
                .map(|(day, name)| (days.percent((day * DAY + DAY / 2) as f64), name.into()));
            days.ticks = ticks.collect();
        }
        days
    }

    /// Leaves out the hours in which no line ever works.
    fn show_working_hours(&mut self) {
        let (mut from, mut to) = (24, 0);
        for &(_, start) in &self.rows {
            for open in (0..self.calendars.len()).flat_map(|line| self.open(start, line)) {
                from = from.min((self.start_in_row(start, open.start) / 3600.0).floor() as i64);
                to = to.max((self.end_in_row(start, open.end) / 3600.0).ceil() as i64);
            }
        }
        let (from, to) = if from < to { (from, to) } else { (0, 24) };
        self.window = (from * 3600) as f64..(to * 3600) as f64;
        let step = match to - from {
            ..=8 => 1,
            9..=16 => 2,
            _ => 3,
        };
        self.ticks = (from..=to)
            .step_by(step)
            .map(|hour| (self.percent((hour * 3600) as f64), format!("{hour:02}:00")))
            .collect();
    }

    /// A line's stretches of working time in the row that starts at `start`.
    pub fn open(&self, start: f64, line: usize) -> Vec<Range<f64>> {
        let Some(calendar) = self.calendars.get(line) else {
            return std::iter::once(start..start + self.length).collect();
        };
        let instant = |wall: f64| calendar.due(Stamp { wall: wall as i64, form: Form::Local }).0;
        let row = instant(start).max(calendar.start())..instant(start + self.length);
        let mut open: Vec<Range<i64>> =
            if self.shows_stops { calendar.stretches(row).collect() } else { vec![row] };
        open.dedup_by(|next, last| {
            let is_joined = next.start == last.end;
            if is_joined {
                last.end = next.end;
            }
            is_joined
        });
        open.into_iter().map(|open| open.start as f64..open.end as f64).collect()
    }

    /// Where a stretch of time lies in the row that starts at `start`, in percent.
    pub fn place(&self, start: f64, time: &Range<f64>) -> Range<f64> {
        let from = self.percent(self.start_in_row(start, time.start));
        from..self.percent(self.end_in_row(start, time.end)).max(from)
    }

    /// How far an instant is into the row that starts at `start`, on the wall clock.
    fn start_in_row(&self, start: f64, instant: f64) -> f64 {
        instant + self.utc_offset(instant as i64) - start
    }

    /// The same for an end, which is on the clock of the second before it.
    fn end_in_row(&self, start: f64, instant: f64) -> f64 {
        instant + self.utc_offset(instant as i64 - 1) - start
    }

    fn utc_offset(&self, instant: i64) -> f64 {
        self.calendars.first().map_or(0, |calendar| calendar.offset(instant)) as f64
    }

    fn percent(&self, within: f64) -> f64 {
        ((within - self.window.start) / (self.window.end - self.window.start) * 100.0)
            .clamp(0.0, 100.0)
    }
}
