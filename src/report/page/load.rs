//! The chart of demand, accepted load and capacity, each summed from the start.

use std::fmt::Write;

use maud::{Markup, html};

use super::axis::{Axis, left, round_numbers};
use crate::notation::Decimal;
use crate::notation::text::{count, grouped};
use crate::planning::{Clock, Entry, Plan};

/// The chart's steps across.
const STEPS: usize = 600;

/// The state of the book at a due date.
#[derive(Clone, Copy)]
struct Level<'a> {
    last: &'a Entry<'a>,
    demand: i128,
    load: i128,
}

/// What the chart counts: quantity on one line at one rate, and otherwise line time.
struct Measure<'a> {
    plan: &'a Plan<'a>,
}

impl Measure<'_> {
    fn is_in_hours(&self) -> bool {
        self.plan.is_sequenced() && self.plan.clock.calendar.is_some()
    }

    /// A load of the lines' clocks. Seconds become hours, to two decimals.
    fn shown(&self, load: Decimal) -> Decimal {
        if self.is_in_hours() {
            Decimal::new((load.to_f64() / 36.0).ceil() as i128, 2)
        } else {
            load
        }
    }

    fn describe(&self, amount: Decimal) -> String {
        match self.plan.is_sequenced() {
            true => grouped(amount) + if self.is_in_hours() { " h" } else { "" },
            false => self.plan.clock.describe(amount, self.plan.book),
        }
    }
}

fn capacity(clocks: &[Clock], deadline: Decimal) -> i128 {
    let each =
        clocks.iter().map(|clock| i128::try_from(clock.capacity(deadline)).unwrap_or(i128::MAX));
    each.fold(0, i128::saturating_add)
}

pub(super) fn chart(plan: &Plan<'_>, by_due: &[Entry<'_>], axis: &Axis) -> Markup {
    let clock = &plan.clock;
    let (mut demand, mut load) = (0, 0);
    let level = |orders: &'_ [Entry<'_>]| {
        for order in orders {
            demand += order.work() as i128;
            load += if order.is_accepted() { order.work() as i128 } else { 0 };
        }
        (demand, load)
    };
    let same_due = || by_due.chunk_by(|first, second| first.deadline() == second.deadline());
    let levels: Vec<Level<'_>> = same_due()
        .zip(same_due().map(level))
        .map(|(orders, (demand, load))| Level { last: &orders[0], demand, load })
        .collect();
    let clocks: Vec<Clock> = plan.lines.iter().map(|line| line.clock.clone()).collect();
    let measure = Measure { plan };
    let excess = |level: &Level<'_>| level.demand - capacity(&clocks, level.last.deadline());
    let bottleneck =
        levels.iter().rev().max_by_key(|level| excess(level)).filter(|level| excess(level) > 0);

    // Demand, load and capacity at each step. Whole units of capacity would draw as stairs.
    let finer =
        |clock: &Clock| clock.with_scale(clock.scale.max(4)).unwrap_or_else(|_| clock.clone());
    let fine: Vec<Clock> = clocks.iter().map(finer).collect();
    let samples: Vec<[f64; 3]> = (0..=STEPS)
        .map(|step| {
            let at = axis.start + (axis.end - axis.start) * step as f64 / STEPS as f64;
            let level = levels
                [..levels.partition_point(|level| level.last.deadline().to_f64() <= at)]
                .last();
            let (demand, load) = level.map_or((0, 0), |level| (level.demand, level.load));
            let most = fine[0].quantity(capacity(&fine, axis.deadline(at, clock)));
            [clocks[0].quantity(demand), clocks[0].quantity(load), most]
                .map(|amount| measure.shown(amount).to_f64())
        })
        .collect();
    let top = 1.04 * samples[STEPS].into_iter().fold(f64::MIN_POSITIVE, f64::max);
    let height = |quantity: f64| quantity / top * 100.0;
    let points = |quantity: fn(&[f64; 3]) -> f64| {
        samples.iter().map(move |sample| 100.0 - height(quantity(sample))).enumerate()
    };
    let (demand, load, most) = (
        path(points(|sample| sample[0])),
        path(points(|sample| sample[1])),
        path(points(|sample| sample[2])),
    );
    let over =
        path(points(|sample| sample[0].max(sample[2])).chain(points(|sample| sample[2]).rev()));

    let describe = |units: i128| measure.describe(measure.shown(clocks[0].quantity(units)));
    let (line, runs) = if clocks.len() > 1 { ("the lines", "run") } else { ("the line", "runs") };
    let later = by_due.iter().filter(|order| order.deadline().to_f64() > axis.end).count();
    html! {
        section #load {
            h2 { "Where " (line) " " (runs) " out of room" }
            p.caption {
                @if let Some(level) = bottleneck {
                    "The bottleneck is at " b { (level.last.due().readable()) } ": the orders due by then ask for " (describe(level.demand))
                    ", which is " b { (describe(excess(level))) } " more than " (line) " can make."
                } @else {
                    "At no date do the orders ask for more than " (line) " can make."
                }
                @if plan.is_sequenced() { " This counts running time alone, and any line for any order." }
                @if later > 0 { " The chart ends before the due dates of " (count(later, "order")) "." }
            }
            ul.legend {
                li { i.key.demand {} "demand: all orders due so far" }
                li { i.key.capacity {} "capacity: what " (line) " can make" }
                li { i.key.accepted {} "accepted orders due so far" }
                @if bottleneck.is_some() { li { i.over {} "more than fits" } }
            }
            div.load {
                div.plot {
                    @for tick in round_numbers(top, 6.0) {
                        i.level style=(format!("bottom:{:.2}%", height(tick.to_f64()))) { span { (measure.describe(tick)) } }
                    }
                    svg viewBox=(format!("0 0 {STEPS} 100")) preserveAspectRatio="none" role="img" aria-label="Demand, capacity and accepted load over time" {
                        polygon.accepted-area points={ "0,100 " (load) (STEPS) ",100" } {}
                        polygon.over points=(over) {}
                        polyline.accepted points=(load) {}
                        polyline.capacity points=(most) {}
                        polyline.demand points=(demand) {}
                    }
                    @if let Some(level) = bottleneck.filter(|level| level.last.deadline().to_f64() <= axis.end) {
                        i.bottleneck style=(left(axis.place(level.last.due()))) { span { "bottleneck" } }
                    }
                }
                (axis.labels())
            }
        }
    }
}

fn path(points: impl Iterator<Item = (usize, f64)>) -> String {
    points.fold(String::new(), |mut path, (x, y)| {
        write!(path, "{x},{y:.2} ").expect("a string takes any text");
        path
    })
}
