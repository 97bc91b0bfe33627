//! The chart of demand, accepted load and capacity, each summed from the start.

use std::fmt::Write;

use maud::{Markup, html};

use super::axis::{Axis, left, round_numbers};
use crate::notation::Decimal;
use crate::notation::text::{count, grouped};
use crate::planning::model::{LineModel, Measure, Model};
use crate::planning::units::{Instant, Work};
use crate::planning::{Entry, Plan};

/// The chart's steps across.
const STEPS: usize = 600;

/// The state of the book at a due date.
#[derive(Clone, Copy)]
struct Level<'a> {
    /// One of the orders that are due then.
    order: &'a Entry<'a>,
    demand: Work,
    load: Work,
}

/// The three curves at one step, as the chart counts them.
#[derive(Clone, Copy)]
struct Sample {
    demand: f64,
    load: f64,
    capacity: f64,
}

fn is_in_hours(model: &Model) -> bool {
    model.measure == Measure::Time && model.clock.calendar.is_some()
}

/// Some `work` of a `line` as the chart counts it. Seconds become hours, to two decimals.
fn shown(model: &Model, line: &LineModel, work: Work) -> Decimal {
    let number = line.meter.number(work);
    if is_in_hours(model) {
        Decimal::new((number.to_f64() / 36.0).ceil() as i128, 2)
    } else {
        number
    }
}

fn with_unit(model: &Model, amount: Decimal) -> String {
    match model.measure {
        Measure::Quantity => model.describe(amount),
        Measure::Time => grouped(amount) + if is_in_hours(model) { " h" } else { "" },
    }
}

fn capacity(model: &Model, lines: &[LineModel], due: Instant) -> Work {
    lines.iter().map(|line| line.done_by(model.clock.limit(due))).sum()
}

/// A level for each due date.
fn levels<'a>(by_due: &'a [Entry<'a>]) -> Vec<Level<'a>> {
    let (mut demand, mut load) = (Work::ZERO, Work::ZERO);
    let mut levels = Vec::new();
    for orders in by_due.chunk_by(|first, second| first.due_instant() == second.due_instant()) {
        for order in orders {
            demand = demand + order.work();
            if order.is_accepted() {
                load = load + order.work();
            }
        }
        levels.push(Level { order: &orders[0], demand, load });
    }
    levels
}

/// A sample for each step along the axis.
fn samples(plan: &Plan<'_>, levels: &[Level<'_>], axis: &Axis) -> Vec<Sample> {
    let (model, lines) = (&plan.model, &plan.model.lines);
    // Whole units of capacity would draw as stairs.
    let fine: Vec<LineModel> = lines.iter().map(|line| line.finer(4)).collect();
    let sample = |step: usize| {
        let at = axis.start + (axis.end - axis.start) * step as f64 / STEPS as f64;
        let passed = levels.partition_point(|level| level.order.due_instant().to_f64() <= at);
        let (demand, load) =
            levels[..passed].last().map_or(Default::default(), |level| (level.demand, level.load));
        let most = capacity(model, &fine, axis.instant(at, plan.is_dated()));
        Sample {
            demand: shown(model, &lines[0], demand).to_f64(),
            load: shown(model, &lines[0], load).to_f64(),
            capacity: shown(model, &fine[0], most).to_f64(),
        }
    };
    (0..=STEPS).map(sample).collect()
}

pub(super) fn chart(plan: &Plan<'_>, by_due: &[Entry<'_>], axis: &Axis) -> Markup {
    let (model, lines) = (&plan.model, &plan.model.lines);
    let levels = levels(by_due);
    let excess =
        |level: &Level<'_>| level.demand - capacity(model, lines, level.order.due_instant());
    let worst = levels
        .iter()
        .rev()
        .max_by_key(|level| excess(level))
        .filter(|level| excess(level) > Work::ZERO);

    let samples = samples(plan, &levels, axis);
    let end = samples[STEPS];
    let top = 1.04 * f64::MIN_POSITIVE.max(end.demand).max(end.load).max(end.capacity);
    let height = |quantity: f64| quantity / top * 100.0;
    let points = |quantity: fn(&Sample) -> f64| {
        samples.iter().map(move |sample| 100.0 - height(quantity(sample))).enumerate()
    };
    let demand = path(points(|sample| sample.demand));
    let load = path(points(|sample| sample.load));
    let most = path(points(|sample| sample.capacity));
    let upper = points(|sample| sample.demand.max(sample.capacity));
    let over = path(upper.chain(points(|sample| sample.capacity).rev()));

    let describe = |work: Work| with_unit(model, shown(model, &lines[0], work));
    let (line, runs) = if lines.len() > 1 { ("the lines", "run") } else { ("the line", "runs") };
    let later = by_due.iter().filter(|order| order.due_instant().to_f64() > axis.end).count();
    html! {
        section #load {
            h2 { "Where " (line) " " (runs) " out of room" }
            p.caption {
                @if let Some(level) = worst {
                    "The largest shortfall is at " b { (level.order.due().readable()) } ": the orders due by then ask for " (describe(level.demand))
                    ", which is " b { (describe(excess(level))) } " more than " (line) " can make."
                } @else {
                    "At no date do the orders ask for more than " (line) " can make."
                }
                @if model.measure == Measure::Time { " This counts running time alone, and any line for any order." }
                @if later > 0 { " The chart ends before the due dates of " (count(later, plan.noun())) "." }
            }
            ul.legend {
                li { i.key.demand {} "demand: all orders due so far" }
                li { i.key.capacity {} "capacity: what " (line) " can make" }
                li { i.key.accepted {} "accepted orders due so far" }
                @if worst.is_some() { li { i.over {} "more than fits" } }
            }
            div.load {
                div.plot {
                    @for tick in round_numbers(top, 6.0) {
                        i.level style=(format!("bottom:{:.2}%", height(tick.to_f64()))) { span { (with_unit(model, tick)) } }
                    }
                    svg viewBox=(format!("0 0 {STEPS} 100")) preserveAspectRatio="none" role="img" aria-label="Demand, capacity and accepted load over time" {
                        polygon.accepted-area points={ "0,100 " (load) (STEPS) ",100" } {}
                        polygon.over points=(over) {}
                        polyline.accepted points=(load) {}
                        polyline.capacity points=(most) {}
                        polyline.demand points=(demand) {}
                    }
                    @if let Some(level) = worst.filter(|level| level.order.due_instant().to_f64() <= axis.end) {
                        i.shortfall style=(left(axis.place(level.order.due()))) { span { "largest shortfall" } }
                    }
                }
                (axis.labels())
            }
        }
    }
}

fn path(points: impl Iterator<Item = (usize, f64)>) -> String {
    let mut path = String::new();
    for (x, y) in points {
        write!(path, "{x},{y:.2} ").expect("a string takes any text");
    }
    path
}
