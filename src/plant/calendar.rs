//! Working time to and from clock time.
//!
//! The line works whenever the wall clock is within a shift and the plant is not closed. Between
//! clock changes and closures that repeats weekly and has a closed form. So the calendar is a short
//! list of such spans, and a date in the year 9999 costs no more than tomorrow.

use std::ops::Range;

use jiff::tz::TimeZone;

use super::Plant;
use super::galloping::partition_point;
use super::week::Week;
use super::zone::Zone;
use crate::notation::Problem;
use crate::notation::stamp::{DAY, Form, LAST_SECOND, Stamp};

#[derive(Clone, Debug)]
pub(crate) struct Calendar {
    zone: Zone,
    week: Week,
    /// From the start on. The last is closed, and begins when the year 9999 ends.
    spans: Vec<Span>,
    /// What a due date with no time means.
    pub due_time: i64,
}

#[derive(Clone, Copy, Debug)]
struct Span {
    from: i64,
    offset: i64,
    is_open: bool,
    /// The working seconds from the start to `from`.
    before: i64,
    /// The week's own count of working seconds at `from`.
    weekly: i64,
}

impl Span {
    fn worked_by(self, instant: i64, week: &Week) -> i64 {
        let worked = || week.worked_by(instant + self.offset) - self.weekly;
        self.before + if self.is_open { worked() } else { 0 }
    }
}

impl Calendar {
    /// The plant's calendar, if it has a start.
    pub fn new(plant: &Plant) -> Result<Option<Self>, Problem> {
        let Some(start) = plant.start else { return Ok(None) };
        let mut zone = Zone::new(plant.zone.as_ref().unwrap_or(&TimeZone::UTC));
        let start = start.instant(&zone)?;
        zone.expect_from(start);
        Self::starting(plant, zone, start).map(Some)
    }

    /// The calendar of one `line` of this plant, from the same instant on.
    pub fn of_line(&self, line: &Plant) -> Result<Self, Problem> {
        Self::starting(line, self.zone.clone(), self.start())
    }

    fn starting(plant: &Plant, zone: Zone, start: i64) -> Result<Self, Problem> {
        let week = Week::new(&plant.shifts);
        let end = (LAST_SECOND - zone.offset(LAST_SECOND)).max(start);

        // Each instant at which something changes, and how the number of closures changes then.
        let mut events = vec![(start, 0), (end, 1)];
        events.extend(zone.changes.iter().map(|&(at, _)| (at, 0)));
        for closure in &plant.closed {
            let (from, to) = closure.instants(&zone)?;
            events.extend([(from, 1), (to.max(from), -1)]);
        }
        events.sort_by_key(|&(at, _)| at);

        let (mut spans, mut closures) = (Vec::<Span>::new(), 0);
        for together in events.chunk_by(|first, second| first.0 == second.0) {
            let from = together[0].0;
            closures += together.iter().map(|&(_, change)| change).sum::<i32>();
            if (start..=end).contains(&from) {
                let before = spans.last().map_or(0, |last| last.worked_by(from, &week));
                let offset = zone.offset(from);
                spans.push(Span {
                    from,
                    offset,
                    is_open: closures == 0,
                    before,
                    weekly: week.worked_by(from + offset),
                });
            }
        }
        Ok(Self { zone, week, spans, due_time: plant.due_time.unwrap_or(DAY) })
    }

    pub fn start(&self) -> i64 {
        self.spans[0].from
    }

    pub fn offset(&self, instant: i64) -> i64 {
        self.zone.offset(instant)
    }

    /// The instant of a due date, and whether a clock change skips or repeats its time.
    pub fn due(&self, stamp: Stamp) -> (i64, bool) {
        self.zone.earliest(stamp, self.due_time)
    }

    /// The instant of a release, where a date with no time means the start of that day.
    pub fn release(&self, stamp: Stamp) -> i64 {
        self.zone.earliest(stamp, 0).0
    }

    /// The instant of the setting `flag`, where a date with no time means `time_of_day`.
    pub fn setting(&self, stamp: Stamp, time_of_day: i64, flag: &str) -> Result<i64, Problem> {
        self.zone.exact(stamp, time_of_day, flag)
    }

    /// The working seconds from the start to `instant`.
    pub fn worked_by(&self, instant: i64) -> i64 {
        let passed = &self.spans[..partition_point(&self.spans, 0, |span| span.from <= instant)];
        passed.last().map_or(0, |span| span.worked_by(instant, &self.week))
    }

    /// The stretches of work between two instants. One that runs past midnight is cut there.
    pub fn stretches(&self, between: Range<i64>) -> impl Iterator<Item = Range<i64>> {
        let mut from = between.start;
        std::iter::from_fn(move || {
            let before = self.worked_by(from);
            let start =
                self.reaches(before + 1).map(|end| end - 1).filter(|&start| start < between.end)?;
            let day = Stamp { wall: self.zone.wall(start).div_euclid(DAY) * DAY, form: Form::Day };
            let last = self.zone.earliest(day, DAY).0.clamp(start + 1, between.end);

            // The stretch ends at the last instant by which every second has been worked.
            let is_unbroken = |end: i64| self.worked_by(end) - before == end - start;
            let (mut end, mut broken) = (start + 1, last + 1);
            let mut trial = last;
            while broken - end > 1 {
                if is_unbroken(trial) {
                    end = trial
                } else {
                    broken = trial
                }
                trial = end + (broken - end) / 2;
            }
            from = end;
            Some(start..end)
        })
    }

    /// The first instant by which `work` seconds are done, if that is before the year 10000.
    pub fn reaches(&self, work: i64) -> Option<i64> {
        match partition_point(&self.spans, 0, |span| span.before < work) {
            0 => Some(self.start()),
            after if after == self.spans.len() => None,
            after => {
                let span = self.spans[after - 1];
                Some(self.week.reaches(span.weekly + work - span.before) - span.offset)
            }
        }
    }
}
