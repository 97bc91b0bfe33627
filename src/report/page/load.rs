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
    last: &'a Entry<'a>,
    demand: Work,
    load: Work,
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

pub(super) fn chart(plan: &Plan<'_>, by_due: &[Entry<'_>], axis: &Axis) -> Markup {
    let (model, lines) = (&plan.model, &plan.model.lines);
    let capacity = |lines: &[LineModel], due: Instant| -> Work {
        lines.iter().map(|line| line.done_by(model.clock.limit(due))).sum()
    };
    let (mut demand, mut load) = (Work::ZERO, Work::ZERO);
    let level = |orders: &'_ [Entry<'_>]| {
        for order in orders {
            demand = demand + order.work();
            load = load + if order.is_accepted() { order.work() } else { Work::ZERO };
        }
        (demand, load)
    };
    let same_due = || by_due.chunk_by(|first, second| first.due_instant() == second.due_instant());
    let levels: Vec<Level<'_>> = same_due()
        .zip(same_due().map(level))
        .map(|(orders, (demand, load))| Level { last: &orders[0], demand, load })
        .collect();
    let excess = |level: &Level<'_>| level.demand - capacity(lines, level.last.due_instant());
    let bottleneck = levels
        .iter()
        .rev()
        .max_by_key(|level| excess(level))
        .filter(|level| excess(level) > Work::ZERO);

    // Demand, load and capacity at each step. Whole units of capacity would draw as stairs.
    let fine: Vec<LineModel> = lines.iter().map(|line| line.finer(4)).collect();
    let samples: Vec<[f64; 3]> = (0..=STEPS)
        .map(|step| {
            let at = axis.start + (axis.end - axis.start) * step as f64 / STEPS as f64;
            let level = levels
                [..levels.partition_point(|level| level.last.due_instant().to_f64() <= at)]
                .last();
            let (demand, load) =
                level.map_or(Default::default(), |level| (level.demand, level.load));
            let most = capacity(&fine, axis.instant(at, plan.is_dated()));
            [(&lines[0], demand), (&lines[0], load), (&fine[0], most)]
                .map(|(line, work)| shown(model, line, work).to_f64())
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

    let describe = |work: Work| with_unit(model, shown(model, &lines[0], work));
    let (line, runs) = if lines.len() > 1 { ("the lines", "run") } else { ("the line", "runs") };
    let later = by_due.iter().filter(|order| order.due_instant().to_f64() > axis.end).count();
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
                @if model.measure == Measure::Time { " This counts running time alone, and any line for any order." }
                @if later > 0 { " The chart ends before the due dates of " (count(later, plan.noun())) "." }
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
                        i.level style=(format!("bottom:{:.2}%", height(tick.to_f64()))) { span { (with_unit(model, tick)) } }
                    }
                    svg viewBox=(format!("0 0 {STEPS} 100")) preserveAspectRatio="none" role="img" aria-label="Demand, capacity and accepted load over time" {
                        polygon.accepted-area points={ "0,100 " (load) (STEPS) ",100" } {}
                        polygon.over points=(over) {}
                        polyline.accepted points=(load) {}
                        polyline.capacity points=(most) {}
                        polyline.demand points=(demand) {}
                    }
                    @if let Some(level) = bottleneck.filter(|level| level.last.due_instant().to_f64() <= axis.end) {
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
