//! The load chart's time axis. It follows the work, and not a far due date.

use maud::{Markup, html};

use crate::notation::Decimal;
use crate::notation::stamp::{DAY, MONDAY, Stamp, WEEK, date_at, readable};
use crate::notation::text::grouped;
use crate::planning::units::Instant;
use crate::planning::{Entry, Plan, Time};
use crate::plant::Calendar;

const MOST_TICKS: f64 = 9.0;

pub(super) struct Axis {
    pub start: f64,
    pub end: f64,
    /// Each tick's place and label.
    ticks: Vec<(f64, String)>,
}

impl Axis {
    pub fn new(plan: &Plan<'_>, by_due: &[Entry<'_>]) -> Self {
        let start = plan.model.clock.start.to_f64();
        let dues = || {
            by_due.iter().map(|entry| entry.due_instant().to_f64() - start).filter(|&due| due > 0.0)
        };
        let work = plan.work().map_or(0.0, |[_, end]| end.instant().to_f64() - start);
        // With no work, the axis runs to the first due date.
        let idle = if plan.is_dated() {
            dues().next().unwrap_or(0.0).clamp(3600.0, 31.0 * DAY as f64)
        } else {
            dues().next().unwrap_or(1.0)
        };
        let work = if work > 0.0 { work } else { idle };
        let length =
            1.02 * dues().rfind(|&due| due <= 2.0 * work).map_or(work, |due| due.max(work));
        let mut axis = Self { start, end: start + length, ticks: Vec::new() };
        axis.ticks = match &plan.model.clock.calendar {
            Some(calendar) => axis.date_ticks(calendar),
            None => round_numbers(length, MOST_TICKS)
                .map(|tick| (tick.to_f64(), grouped(tick)))
                .collect(),
        };
        axis
    }

    /// Where `at` is, in percent, kept within the axis.
    pub fn percent(&self, at: f64) -> f64 {
        ((at - self.start) / (self.end - self.start) * 100.0).clamp(0.0, 100.0)
    }

    pub fn place(&self, time: Time) -> f64 {
        self.percent(time.instant().to_f64())
    }

    /// The instant at a place on the axis.
    pub fn instant(&self, at: f64, is_dated: bool) -> Instant {
        let decimals = if is_dated { 0 } else { (6.0 - self.end.log10()).clamp(0.0, 24.0) as u32 };
        Instant(Decimal::new((at * 10u128.pow(decimals) as f64) as i128, decimals))
    }

    pub fn labels(&self) -> Markup {
        html! {
            div.ticks.few[self.ticks.len() <= 5] aria-hidden="true" {
                @for (at, label) in &self.ticks { span style=(left(self.percent(*at))) { (label) } }
            }
        }
    }

    fn date_ticks(&self, calendar: &Calendar) -> Vec<(f64, String)> {
        const STEPS: [i64; 14] = [
            1,
            5,
            15,
            60,
            300,
            900,
            3600,
            3 * 3600,
            6 * 3600,
            12 * 3600,
            DAY,
            2 * DAY,
            WEEK,
            2 * WEEK,
        ];
        let least = (self.end - self.start) / MOST_TICKS;
        let [first, last] = [self.start, self.end].map(|at| at as i64 + calendar.offset(at as i64));
        let walls = match STEPS.into_iter().find(|&step| step as f64 >= least) {
            Some(step) => even_ticks(first, last, step),
            None => month_ticks(first, last, least),
        };
        walls
            .into_iter()
            .map(|(wall, label)| ((wall - calendar.offset(wall)) as f64, label))
            .collect()
    }
}

/// Ticks from `first` to `last` on the wall clock, every `step` seconds from a Monday.
fn even_ticks(first: i64, last: i64, step: i64) -> Vec<(i64, String)> {
    let label = |wall: i64| {
        if wall % DAY == 0 {
            date_at(wall).strftime("%a %-d %b").to_string()
        } else {
            readable(wall)["2027-03-01 ".len()..].into()
        }
    };
    let walls = (first + (MONDAY - first).rem_euclid(step)..=last).step_by(step as usize);
    walls.map(|wall| (wall, label(wall))).collect()
}

/// Ticks on the first days of months, about `least` seconds apart or more.
fn month_ticks(first: i64, last: i64, least: f64) -> Vec<(i64, String)> {
    let months = least / (30.5 * DAY as f64);
    let step = [1, 2, 3, 6, 12]
        .into_iter()
        .find(|&step| f64::from(step) >= months)
        .unwrap_or_else(|| 12 * round_step(months / 12.0).to_f64() as i32);
    let pattern = if step < 12 { "%b %Y" } else { "%Y" };
    let month =
        |wall: i64| i32::from(date_at(wall).year()) * 12 + i32::from(date_at(wall).month()) - 1;
    (month(first)..=month(last))
        .filter(|month| month % step == 0)
        .map(|month| jiff::civil::date((month / 12) as i16, (month % 12 + 1) as i8, 1))
        .map(|date| Stamp::day(date).wall)
        .filter(|&wall| wall >= first)
        .map(|wall| (wall, date_at(wall).strftime(pattern).to_string()))
        .collect()
}

/// The least of 1, 2 or 5 times a power of ten that is `least` or more.
pub(super) fn round_step(least: f64) -> Decimal {
    let steps = (0..42).flat_map(|power: u32| {
        [1, 2, 5].map(|digit| {
            Decimal::new(digit * 10i128.pow(power.saturating_sub(20)), 20u32.saturating_sub(power))
        })
    });
    steps.clone().find(|step| step.to_f64() >= least).or(steps.last()).unwrap_or_default()
}

/// Round numbers from 0 to `last`, and at most about `count` of them.
pub(super) fn round_numbers(last: f64, count: f64) -> impl Iterator<Item = Decimal> {
    let step = round_step(last / count);
    (0..=count as i128)
        .map(move |times| Decimal::new(step.units() * times, step.scale()))
        .take_while(move |tick| tick.to_f64() <= last)
}

pub(super) fn left(at: f64) -> String {
    format!("left:{at:.2}%")
}

pub(super) fn span(from: f64, to: f64) -> String {
    format!("left:{from:.2}%;width:{:.2}%", to - from)
}
