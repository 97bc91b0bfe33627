//! Plans that are made in one pass.

use super::lane::Lane;
use super::plan::Plan;
use super::problem::{Problem, Sequences};
use super::task::Task;
use super::view::Taste;

/// Up to this many lots are taken strictly in turn. More are taken in tiers, each by due date, so that
/// the cursors sweep and do not jump.
const MOST_IN_TURN: usize = 2000;
const TIERS: usize = 64;
/// A pass ends after this many steps, which is a second or two. Only the largest problems get there.
const MOST_STEPS: u64 = 250_000_000;
/// Each order gets at least this reach, and more while all of them stay within these steps.
const LEAST_REACH: usize = 32;
const USUAL_STEPS: usize = 20_000_000;

/// Adds each of the `ranked` lots that still fits.
pub(super) fn fill(plan: &mut Plan<'_>, ranked: &[u32]) {
    let windows = plan.task.orders().len() * plan.task.problem.lines.len();
    let mut taste = Taste::plain((USUAL_STEPS / windows.max(1)).max(LEAST_REACH));
    let tier = if ranked.len() <= MOST_IN_TURN { 1 } else { ranked.len().div_ceil(TIERS) };
    let last_step = plan.steps + MOST_STEPS;
    for tier in ranked.to_vec().chunks_mut(tier) {
        tier.sort_unstable();
        for &lot in &*tier {
            if plan.steps < last_step {
                plan.complete(lot, &mut taste);
                plan.commit();
            }
        }
    }
}

/// A plan that is as near to `wanted` as the rules allow. `None` if a firm order then has no place.
pub(super) fn mend<'a>(task: &'a Task<'a>, wanted: &Sequences) -> Option<Plan<'a>> {
    let mut plan = Plan::new(task, &task.problem.no_sequences());
    for (line, orders) in wanted.iter().enumerate() {
        for &order in orders {
            if !plan.is_placed(order) {
                plan.append(order, line);
            }
        }
    }
    let mut taste = Taste::plain(2 * LEAST_REACH);
    let mut doubtful: Vec<u32> = (0..task.lots.len() as u32).rev().collect();
    while let Some(lot) = doubtful.pop() {
        let is_firm = task.lots[lot as usize].is_firm;
        if (is_firm || plan.is_started(lot)) && !plan.complete(lot, &mut taste) {
            if is_firm {
                return None;
            }
            let evicted = task.members(lot).iter().flat_map(|&order| plan.evict(order));
            doubtful.extend(
                evicted.filter_map(|order| task.lot_of(order)).filter(|&other| other != lot),
            );
        }
        plan.commit();
    }
    Some(plan)
}

/// Puts each order that is away from its line back, where that costs no other its place.
pub(super) fn send_home(plan: &mut Plan<'_>) {
    let (task, mut taste) = (plan.task, Taste::plain(8 * LEAST_REACH));
    let last_step = plan.steps + MOST_STEPS;
    let mut was_away = u32::MAX;
    while (1..was_away).contains(&plan.away) && plan.steps < last_step {
        was_away = plan.away;
        for &order in task.orders() {
            let Some((line, position)) = plan.find(order) else { continue };
            plan.seek(line, position);
            if task.problem.window(order, line).is_some_and(|window| task.problem.is_away(window))
                && plan.remove(line, position).is_some()
                && !plan.place(
                    task.open_windows(order).filter(|window| !task.problem.is_away(window)),
                    &mut taste,
                )
            {
                plan.undo();
            }
            plan.commit();
        }
    }
}

/// `start`, and then each other lot that still fits, by the `rank` of its first order from the lowest up.
pub(crate) fn first_fit(
    task: &Task<'_>,
    start: &Sequences,
    rank: impl Fn(u32) -> u64,
) -> Sequences {
    let rank = |lot: u32| task.members(lot).iter().map(|&order| rank(order)).min().unwrap_or(0);
    if let Some(reduced) = task.reduce() {
        return reduced.sequences(task, &reduced.instance.first_fit(|at| rank(reduced.lots[at])));
    }
    let mut plan = Plan::new(task, start);
    let mut ranked: Vec<u32> = (0..task.lots.len() as u32).collect();
    ranked.sort_by_cached_key(|&lot| rank(lot));
    fill(&mut plan, &ranked);
    plan.sequences()
}

/// `wanted`, without the orders that would no longer be on time in their turn.
pub(crate) fn replay(problem: &Problem, wanted: &Sequences) -> Sequences {
    let replay_line = |(line, orders): (usize, &Vec<u32>)| {
        let mut lane = Lane::new(&problem.lines[line]);
        for window in orders.iter().filter_map(|&order| problem.window(order, line)) {
            if lane.gap().start(lane.line, window) + window.length <= window.due {
                lane.insert(*window);
            }
        }
        lane.windows().map(|window| window.order).collect()
    };
    wanted.iter().enumerate().map(replay_line).collect()
}
