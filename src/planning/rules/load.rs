//! How full each line is, week by week, and what one more hour there would be worth.

use std::collections::HashMap;

use super::reason::Reason;
use crate::notation::Decimal;
use crate::notation::stamp::{Form, LAST_SECOND, MONDAY, Stamp, WEEK};
use crate::planning::model::LineModel;
use crate::planning::units::{Instant, OrderId, Work};
use crate::planning::{Entry, Objective, Plan, Time};
use crate::plant::Calendar;

/// A longer plan has periods of several weeks.
const MOST_PERIODS: i64 = 105;
/// A line that is idle for this share of a period has time to spare.
const SPARE: f64 = 0.1;

/// One line in one week, or in a longer period if the plan runs for more than two years.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Load {
    /// The line's name.
    pub line: String,
    /// When the period starts: at the plan's start, or on a Monday at midnight.
    pub from: Time,
    /// When it ends.
    pub to: Time,
    /// The hours that the line works then.
    pub open: Decimal,
    /// Those in which it runs orders.
    pub running: Decimal,
    /// Those of its set-ups and changeovers.
    pub changeover: Decimal,
    /// An estimate of what one more working hour would add to the objective. It is 0 where time is to spare.
    pub hour_value: Decimal,
}

/// A rejected order that only lacks room, as a buyer of line time.
struct Bid {
    order: OrderId,
    /// Its share of its group's worth, by the time that it takes.
    worth: f64,
}

impl Plan<'_> {
    /// The load of each line in turn, period by period. A plain book has none. Takes O(n) time for each line.
    #[must_use]
    pub fn load(&self) -> Vec<Load> {
        let Some(calendar) = &self.model.clock.calendar else { return Vec::new() };
        let (bounds, bids) = (self.periods(calendar), self.bids());
        self.model.lines.iter().flat_map(|line| self.load_of(line, &bounds, &bids)).collect()
    }

    /// Where each period starts, and where the last ends: with the week of the last work, or the last due date.
    fn periods(&self, calendar: &Calendar) -> Vec<i64> {
        let (start, clock) = (calendar.start(), &self.model.clock);
        let last_end = self.work().map_or(start, |[_, end]| end.instant().seconds());
        let last_due = self
            .model
            .orders()
            .next_back()
            .map(|order| clock.limit(self.model.due(order)).seconds());
        let monday = (start + calendar.offset(start) - MONDAY).div_euclid(WEEK) * WEEK + MONDAY;
        let length = ((last_end - monday) / WEEK / MOST_PERIODS + 1) * WEEK;

        let mut bounds = vec![start];
        for period in 1.. {
            let wall = monday + period * length;
            let bound = calendar.release(Stamp { wall: wall.min(LAST_SECOND), form: Form::Local });
            if bound >= last_end || wall >= LAST_SECOND {
                let end = match last_due {
                    Some(due) if due > start => due.min(bound),
                    _ => bound,
                };
                bounds.push(end.max(last_end));
                break;
            }
            bounds.push(bound);
        }
        bounds
    }

    fn load_of(&self, line: &LineModel, bounds: &[i64], bids: &[Bid]) -> Vec<Load> {
        let calendar = line.calendar.as_ref().expect("a dated plan's lines have calendars");
        let worked: Vec<i64> = bounds.iter().map(|&bound| calendar.worked_by(bound)).collect();
        let runs = &self.timetable.runs[self.timetable.lines[line.number].clone()];
        let seconds = |stretch: [Work; 2]| stretch.map(|work| line.seconds(work));
        let running = within(&worked, runs.iter().map(|run| seconds([run.start, run.end])));
        let with_setup = runs.iter().filter(|run| run.setup > Work::ZERO);
        let setups = with_setup.clone().map(|run| seconds([run.start - run.setup, run.start]));
        let changeover = within(&worked, setups);
        // One more order would need a changeover of its own.
        let mean_setup = changeover.iter().sum::<i64>() as f64 / with_setup.count().max(1) as f64;
        let hour_values = self.hour_values(line, bounds, bids, mean_setup);

        let load = |period: usize| {
            let open = worked[period + 1] - worked[period];
            let idle = open - running[period] - changeover[period];
            let hour_value =
                if idle as f64 > SPARE * open as f64 { 0.0 } else { hour_values[period] };
            let time = |bound: i64| self.model.clock.time(Instant::from_seconds(bound));
            Load {
                line: line.given.name.clone(),
                from: time(bounds[period]),
                to: time(bounds[period + 1]),
                open: hours(open),
                running: hours(running[period]),
                changeover: hours(changeover[period]),
                hour_value: three_digits(hour_value),
            }
        };
        (0..bounds.len() - 1).map(load).collect()
    }

    /// For each period, the most that an hour earns with any bid whose window reaches into it.
    fn hour_values(
        &self,
        line: &LineModel,
        bounds: &[i64],
        bids: &[Bid],
        mean_setup: f64,
    ) -> Vec<f64> {
        let (model, periods) = (&self.model, bounds.len() - 1);
        // The best bid for each first and last period.
        let mut best = vec![0.0f64; periods * periods];
        for &Bid { order, worth } in bids {
            let Some(operation) = model.operation(order, line.number) else { continue };
            let release = model.earliest_start(order).map_or(bounds[0], Instant::seconds);
            let first = bounds[1..].partition_point(|&to| to <= release);
            let reached =
                bounds[..periods].partition_point(|&from| from < model.deadline(order).seconds());
            if first < reached {
                let seconds = (line.seconds(operation.length) as f64 + mean_setup).max(1.0);
                let cell = &mut best[first * periods + reached - 1];
                *cell = cell.max(worth * 3600.0 / seconds);
            }
        }
        let value = |period: usize| {
            let rows = best.chunks(periods).take(period + 1);
            rows.flat_map(|by_last| &by_last[period..]).fold(0.0, |most, &bid| bid.max(most))
        };
        (0..periods).map(value).collect()
    }

    fn bids(&self) -> Vec<Bid> {
        let worth = |entry: &Entry<'_>| match self.merit().objective {
            Objective::Orders => 1.0,
            Objective::Value => entry.value().unwrap_or_default().to_f64(),
            Objective::Quantity => entry.quantity().to_f64(),
        };
        let time = |entry: &Entry<'_>| entry.work().units() as f64;
        let mut groups: HashMap<usize, (f64, f64)> = HashMap::new();
        for entry in self.rejected() {
            if let Some(group) = self.model.group(entry.order) {
                let (group_worth, group_time) = groups.entry(group).or_default();
                *group_worth += worth(&entry);
                *group_time += time(&entry);
            }
        }
        let bid = |entry: Entry<'_>| {
            let group = self.model.group(entry.order).map(|group| groups[&group]);
            let share = |(group_worth, group_time): (f64, f64)| {
                group_worth * time(&entry) / group_time.max(1.0)
            };
            Bid { order: entry.order, worth: group.map_or_else(|| worth(&entry), share) }
        };
        self.rejected().filter(|entry| entry.reason() == Some(Reason::NoRoom)).map(bid).collect()
    }
}

/// How much of some `stretches`, which come in order, lies between each two `bounds`.
fn within(bounds: &[i64], stretches: impl Iterator<Item = [i64; 2]>) -> Vec<i64> {
    let (mut sums, mut first) = (vec![0; bounds.len() - 1], 0);
    for [start, end] in stretches {
        while first < sums.len() && bounds[first + 1] <= start {
            first += 1;
        }
        for period in (first..sums.len()).take_while(|&period| bounds[period] < end) {
            sums[period] += end.min(bounds[period + 1]) - start.max(bounds[period]);
        }
    }
    sums
}

fn hours(seconds: i64) -> Decimal {
    Decimal::new((seconds + 18) / 36, 2)
}

/// Rounds an estimate to three significant digits.
fn three_digits(number: f64) -> Decimal {
    if number <= 0.0 {
        return Decimal::default();
    }
    let last_digit = number.log10().floor() as i32 - 2;
    let digits = (number / 10f64.powi(last_digit)).round() as i128;
    match u32::try_from(last_digit) {
        Ok(zeros) => Decimal::new(digits * 10i128.pow(zeros), 0),
        Err(_) => Decimal::new(digits, last_digit.unsigned_abs().min(Decimal::MAX_SCALE)),
    }
}
