//! Working time to and from clock time.
//!
//! A line works whenever the wall clock is within a shift, and neither it nor the plant is closed.
//! Its calendar is its [`Hours`], less the plant's [`Stops`], less its own. Lines with the same
//! shifts share the first two, so a calendar is paid for once.

use std::ops::Range;
use std::sync::Arc;

use super::Plant;
use super::hours::Hours;
use super::moment::Closure;
use super::stops::Stops;
use super::week::Week;
use super::zone::Zone;
use crate::notation::stamp::{DAY, Form, Stamp};
use crate::notation::text::grouped;
use crate::notation::{Problem, ProblemKind};
use crate::settings::Setting;

/// The most closures, where the plant's count once for each pattern of shifts.
const MAX_CLOSURES: usize = 5_000_000;

#[derive(Clone, Debug)]
pub(crate) struct Calendar {
    zone: Arc<Zone>,
    hours: Arc<Hours>,
    of_plant: Arc<Stops>,
    of_line: Arc<Stops>,
    /// What a due date with no time means.
    pub due_time: i64,
}

impl Calendar {
    /// The plant's calendar, if it has a start. Takes O(n log n) time in the closures.
    pub fn new(plant: &Plant) -> Result<Option<Self>, Problem> {
        let Some((zone, start)) = plant.zone_and_start()? else { return Ok(None) };
        let closed = instants(&plant.closed, &zone)?;
        let zone = Arc::new(zone);
        let hours = Hours::new(Week::new(&plant.shifts), zone.clone(), start);
        let of_plant = Stops::new(&closed, |instant| hours.worked_by(instant)).into();
        let due_time = plant.due_time.unwrap_or(DAY);
        Ok(Some(Self { zone, hours: hours.into(), of_plant, of_line: Arc::default(), due_time }))
    }

    /// The calendar of each line of `plant`, given that this is the plant's own.
    pub fn of_lines(&self, plant: &Plant) -> Result<Vec<Self>, Problem> {
        let closed = instants(&plant.closed, &self.zone)?;
        // A calendar for each distinct week of shifts, with only the plant's closures.
        let mut patterns = vec![self.clone()];
        let mut calendars = Vec::new();
        let mut closures = closed.len();
        for line in plant.each_line() {
            let week = Week::new(&line.shifts.unwrap_or_default());
            let known = patterns.iter().position(|pattern| pattern.hours.week == week);
            closures += line.closed.len() + if known.is_none() { closed.len() } else { 0 };
            if closures > MAX_CLOSURES {
                return Err(too_many_closures());
            }
            let pattern = known.unwrap_or_else(|| {
                let hours = Hours::new(week, self.zone.clone(), self.start());
                let of_plant = Stops::new(&closed, |instant| hours.worked_by(instant)).into();
                patterns.push(Self { hours: hours.into(), of_plant, ..self.clone() });
                patterns.len() - 1
            });
            let shared = &patterns[pattern];
            let own = instants(&line.closed, &self.zone)?;
            let of_line = Stops::new(&own, |instant| shared.worked_by(instant)).into();
            calendars.push(Self { of_line, ..shared.clone() });
        }
        Ok(calendars)
    }

    pub fn start(&self) -> i64 {
        self.hours.start
    }

    /// Whether the two are of one plant, and have the same shifts and closed time.
    pub fn is_like(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.hours, &other.hours) && self.of_line == other.of_line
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

    /// The instant that a `setting` names, where a date with no time means `time_of_day`.
    pub fn setting(
        &self,
        stamp: Stamp,
        time_of_day: i64,
        setting: Setting,
    ) -> Result<i64, Problem> {
        self.zone.exact(stamp, time_of_day, setting)
    }

    /// The working seconds from the start to `instant`.
    #[inline]
    pub fn worked_by(&self, instant: i64) -> i64 {
        self.of_line.take_out(self.of_plant.take_out(self.hours.worked_by(instant)))
    }

    /// The first instant by which `work` seconds are done, if that is before the year 10000.
    #[inline]
    pub fn reaches(&self, work: i64) -> Option<i64> {
        self.hours.reaches(self.of_plant.put_back(self.of_line.put_back(work)))
    }

    /// The stretches of work between two instants. One that runs past midnight is cut there.
    pub fn stretches(&self, between: Range<i64>) -> impl Iterator<Item = Range<i64>> {
        let mut from = between.start;
        std::iter::from_fn(move || {
            let before = self.worked_by(from);
            let start = self.reaches(before + 1)? - 1;
            if start >= between.end {
                return None;
            }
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
}

/// From when to when each closure lasts, the earliest first.
fn instants(closed: &[Closure], zone: &Zone) -> Result<Vec<(i64, i64)>, Problem> {
    let mut instants: Vec<_> =
        closed.iter().map(|closure| closure.instants(zone)).collect::<Result<_, _>>()?;
    instants.sort_unstable();
    Ok(instants)
}

fn too_many_closures() -> Problem {
    let finding = format!(
        "the closures, counted once for each pattern of shifts, are past the limit of {}",
        grouped(MAX_CLOSURES)
    );
    ProblemKind::Limit
        .problem(finding, "leave out those that are past, or give regular stops as shifts")
}
