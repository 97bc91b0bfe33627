//! Parts and short orders: those that a run starts with, and those that its promises need.

use std::collections::HashSet;

use crate::notation::Problem;
use crate::planning::decisions::{Decisions, Sequences};
use crate::planning::engine::{self, Goal, Lenience, Shortfall, Wanted};
use crate::planning::layout::{self, Recut};
use crate::planning::model::{Cuts, Model};
use crate::planning::rules::held::Held;
use crate::planning::rules::wishes::RunningRow;
use crate::planning::units::{OrderId, Quantity};
use crate::settings::Setting;
use crate::solver::Stop;

/// Cuts each row that is `running` on more lines than it has parts, so that those lines end together.
pub(in crate::planning) fn cut_running(model: &Model, running: &[RunningRow], cuts: &mut Cuts) {
    for &RunningRow { index, .. } in running {
        let order = model.order_at(index);
        let speed = |row: &RunningRow| {
            let operation = row.line.and_then(|line| model.operation(order, line));
            operation.map_or(1.0, |operation| 1.0 / (operation.length.units() as f64).max(1.0))
        };
        let speeds: Vec<f64> = running.iter().filter(|row| row.index == index).map(speed).collect();
        let (parts, total) = match cuts.get(&index) {
            Some(parts) => (parts.len(), parts.iter().map(|part| part.0).sum()),
            None => (1, model.whole(index).0),
        };
        if speeds.len() > parts && total >= speeds.len() as u128 {
            cuts.insert(index, in_proportion(total, &speeds));
        }
    }
}

/// Shares a `total` out in proportion to the `speeds`. Each part has at least one unit.
fn in_proportion(total: u128, speeds: &[f64]) -> Vec<Quantity> {
    let mut left = total;
    let mut parts = Vec::with_capacity(speeds.len());
    for (nth, speed) in speeds.iter().enumerate() {
        let share = speed / speeds[nth..].iter().sum::<f64>();
        let later = (speeds.len() - 1 - nth) as u128;
        let quantity = if later == 0 {
            left
        } else {
            ((share * left as f64).round() as u128).clamp(1, left - later)
        };
        left -= quantity;
        parts.push(Quantity(quantity));
    }
    parts
}

/// Notes what the `cuts` of a kept plan and of the running orders promise.
pub(in crate::planning) fn promise(model: &Model, cuts: &Cuts, decisions: &mut Decisions) {
    for (&index, parts) in cuts {
        let promised = Quantity(parts.iter().map(|part| part.0).sum());
        if promised < model.whole(index) {
            decisions.kept_short.insert(index, promised);
        }
        if parts.len() > 1 {
            decisions.kept_in_parts.insert(index);
        }
    }
}

/// Looks for the promises' places with each order as it is. If some have none, it gives the model in which more do.
pub(in crate::planning) fn for_promises(
    decisions: &mut Decisions,
    held: Option<&Held>,
    goal: &mut Goal<'_>,
) -> Result<Option<Recut>, Problem> {
    let model = goal.model;
    let as_held = held.map(|held| Decisions { new_dates: held.dates.clone(), ..decisions.clone() });
    let trial = as_held.as_ref().unwrap_or(decisions);
    let lenience = held.map_or(Lenience::Briefly, |held| Lenience::AllBut(&held.sequences));
    let engine = engine::new(model, trial)?;
    let whole: Sequences =
        goal.within(0.3, |goal| engine.most_promises(trial, lenience, goal)).sequences;
    let unplaced = trial.unplaced(model, &whole);
    let short: HashSet<usize> = unplaced
        .iter()
        .filter(|&&order| !model.is_empty(order))
        .map(|&order| model.index(order))
        .collect();
    if short.is_empty() {
        decisions.placed = Some(whole);
        return Ok(None);
    }

    let mut start = layout::of(model, &whole);
    for parts in &mut start {
        parts.retain(|part| !short.contains(&part.index));
    }
    // Without the other parts of those rows, the rest may have lost a detour.
    let fallback =
        held.map_or(vec![Vec::new(); model.lines.len()], |held| layout::of(model, &held.sequences));
    let held: HashSet<usize> = fallback.iter().flatten().map(|part| part.index).collect();
    let found =
        engine::divide(trial, Wanted::Promises { held: &held }, &[start.clone(), fallback], goal);
    let promised_rows: HashSet<usize> = model
        .orders()
        .filter(|&order| trial.needs_place(order) && !model.is_empty(order))
        .map(|order| model.index(order))
        .collect();
    let most_on_time = found.bounds.iter().sum::<i128>() as usize;
    decisions.must_break = Some(promised_rows.len().saturating_sub(most_on_time));
    if found.layout == start {
        decisions.placed = Some(whole);
        return Ok(None);
    }
    let mut recut = layout::recut(model, decisions, &found.layout);
    recut.decisions.placed = Some(recut.sequences.clone());
    Ok(Some(recut))
}

/// Withdraws any proof that promises had to break, since it holds only for these parts.
pub(in crate::planning) fn doubt_broken(
    decisions: &Decisions,
    shortfall: &mut Shortfall,
    goal: &Goal<'_>,
) {
    if goal.model.may_divide() && !decisions.new_dates.is_empty() {
        *shortfall = Shortfall::unknown(goal, shortfall.stop);
    }
}

/// What is known when so many promises are `broken`, if other parts might have kept more of them.
pub(super) fn doubt(decisions: &Decisions, broken: usize) -> Option<Shortfall> {
    let gap = broken.saturating_sub(decisions.must_break?) as u64;
    Some(Shortfall::new(vec![gap], Some(Stop::NoGain)))
}

/// The share of the time that is kept back for the search for parts. It is most of it if the orders that fit only
/// in parts are a tenth of the book, since the best plan of whole orders is then a poor start.
pub(in crate::planning) fn share_of_time(model: &Model) -> f64 {
    let needs_parts = |&order: &OrderId| {
        model.lot(model.index(order)).is_some()
            && super::rejections::remedy(model, order) == Some(Setting::MinLot)
    };
    let quantity = |order: OrderId| model.quantity(order).0;
    let too_large: u128 = model.orders().filter(needs_parts).map(quantity).sum();
    if 10 * too_large > model.orders().map(quantity).sum() { 0.85 } else { 0.25 }
}
