//! Greedy insertion: each order in turn takes its cheapest place.

use crate::solver::sequencing::model::{Preferences, Problem, Route, Schedule, Sequences, Task};
use crate::solver::sequencing::parameters::insertion::*;

/// Adds each of the `ranked` groups that still fits.
pub(crate) fn fill(schedule: &mut Schedule<'_>, ranked: &[u32]) {
    let windows = schedule.task.orders().len() * schedule.task.problem.lines.len();
    let mut preferences = Preferences::plain((USUAL_STEPS / windows.max(1)).max(LEAST_REACH));
    let tier_size = if ranked.len() <= MOST_IN_TURN { 1 } else { ranked.len().div_ceil(TIERS) };
    let last_step = schedule.steps + MOST_STEPS;
    for tier in ranked.to_vec().chunks_mut(tier_size) {
        tier.sort_unstable();
        for &group in &*tier {
            if schedule.steps < last_step {
                schedule.complete(group, &mut preferences);
                schedule.commit();
            }
        }
    }
}

/// A plan that is as near to `wanted` as the rules allow. `None` if a firm order then has no place.
pub(crate) fn mend<'a>(task: &'a Task<'a>, wanted: &Sequences) -> Option<Schedule<'a>> {
    let mut schedule = Schedule::new(task, &task.problem.no_sequences());
    for (line, orders) in wanted.iter().enumerate() {
        for &order in orders {
            if !schedule.is_placed(order) && task.group_of(order).is_some() {
                schedule.append(order, line);
            }
        }
    }
    schedule.find_anchors();

    let mut preferences = Preferences::plain(MENDING_REACH);
    let mut unchecked: Vec<u32> = (0..task.groups.len() as u32).rev().collect();
    while let Some(group) = unchecked.pop() {
        let is_firm = task.groups[group as usize].is_firm;
        if (is_firm || schedule.is_started(group)) && !schedule.complete(group, &mut preferences) {
            if is_firm {
                return None;
            }
            let evicted = task.members(group).iter().flat_map(|&order| schedule.evict(order));
            let their_groups = evicted.filter_map(|order| task.group_of(order));
            unchecked.extend(their_groups.filter(|&other| other != group));
        }
        schedule.commit();
    }
    Some(schedule)
}

/// Puts each kept order that has moved back in its place, where that costs no other its own, and no late cost.
pub(crate) fn restore_kept(schedule: &mut Schedule<'_>) {
    let last_step = schedule.steps + MOST_STEPS;
    while schedule.moved > 0 {
        let moved_before = schedule.moved;
        for &order in schedule.task.problem.kept().iter().flatten() {
            if !schedule.is_anchor(order) && schedule.steps < last_step {
                restore(schedule, order);
            }
        }
        if schedule.moved == moved_before {
            break;
        }
    }
}

fn restore(schedule: &mut Schedule<'_>, order: u32) {
    let Some((line, position)) = schedule.find(order) else { return };
    let late_cost = schedule.late_cost();
    if schedule.remove(line, position).is_some() {
        let place = schedule.kept_place(order, MENDING_REACH);
        if let Some(place) = place {
            schedule.insert(place);
        }
        if place.is_none() || schedule.late_cost() > late_cost {
            schedule.undo();
        }
        schedule.commit();
    }
}

/// `start`, and then each other group that still fits, by the `rank` of its first order from the lowest up.
pub(crate) fn first_fit(
    task: &Task<'_>,
    start: &Sequences,
    rank: impl Fn(u32) -> u64,
) -> Sequences {
    let rank = |group: u32| task.members(group).iter().map(|&order| rank(order)).min().unwrap_or(0);
    if let Some(reduced) = task.reduce() {
        return reduced.sequences(task, &reduced.instance.first_fit(|at| rank(reduced.groups[at])));
    }
    let mut schedule = Schedule::new(task, start);
    let mut ranked: Vec<u32> = (0..task.groups.len() as u32).collect();
    ranked.sort_by_cached_key(|&group| rank(group));
    fill(&mut schedule, &ranked);
    schedule.sequences()
}

/// `wanted`, without the orders that would no longer be on time in their turn.
pub(crate) fn replay(problem: &Problem, wanted: &Sequences) -> Sequences {
    let replay_line = |(line, orders): (usize, &Vec<u32>)| {
        Route::of(problem, line, orders).windows().map(|window| window.order).collect()
    };
    wanted.iter().enumerate().map(replay_line).collect()
}
