//! The branching rule takes the question on which the master's solution is most fractional: first whether a group is
//! accepted, then where an order runs, and last when. Long orders count for more, since their answers move the bound
//! the most.

use super::master::{LEAST_SHARE, Master};
use crate::solver::sequencing::bound::subproblem::{Acceptance, Decision, Question, Subproblem};
use crate::solver::sequencing::model::Task;

/// How much a question matters, and the answer that the master leans to.
type Candidate = (f64, Decision);

/// An order in one of the master's paths.
#[derive(Clone, Copy)]
struct Run {
    share: f64,
    kind: usize,
    end: u32,
}

pub(super) fn most_fractional(
    master: &Master,
    subproblem: &Subproblem,
    task: &Task<'_>,
) -> Option<Decision> {
    let mut runs = vec![Vec::new(); task.problem.len()];
    for (share, &(kind, ref path)) in master.shares() {
        for &(order, end) in path.iter().filter(|&&(order, _)| !subproblem.is_rejected(task, order))
        {
            runs[order as usize].push(Run { share, kind, end });
        }
    }

    let open =
        master.rejections().filter(|&(group, _)| subproblem.acceptances[group] == Acceptance::Open);
    let of_orders = |ask: fn(u32, &[Run]) -> Option<Candidate>| {
        greatest(task.orders().iter().filter_map(|&order| {
            let (fractionality, decision) = ask(order, &runs[order as usize])?;
            Some((fractionality * task.least_time_of(order) as f64, decision))
        }))
    };
    greatest(open.filter_map(|(group, rejected)| whether(group as u32, rejected, task)))
        .or_else(|| of_orders(on_which_line))
        .or_else(|| of_orders(when))
}

fn whether(group: u32, rejected: f64, task: &Task<'_>) -> Option<Candidate> {
    let size =
        task.groups[group as usize].worth[0] as f64 * (task.least_time(group) as f64).powi(2);
    let decision = (Question::IsAccepted { group }, rejected < 0.5);
    Some((fractionality(1.0 - rejected, rejected)? * size, decision))
}

fn on_which_line(order: u32, runs: &[Run]) -> Option<Candidate> {
    let on = |kind: usize| share(runs, |run| run.kind == kind);
    let kind = runs
        .iter()
        .map(|run| run.kind)
        .max_by(|&first, &second| on(first).total_cmp(&on(second)))?;
    let elsewhere = share(runs, |run| run.kind != kind);
    Some((fractionality(on(kind), elsewhere)?, (Question::RunsOn { order, kind }, true)))
}

fn when(order: u32, runs: &[Run]) -> Option<Candidate> {
    let whole = share(runs, |_| true);
    let mean = runs.iter().map(|run| run.share * f64::from(run.end)).sum::<f64>() / whole;
    let time = (mean + 1e-6) as u32 + 1;
    let early = share(runs, |run| run.end < time);
    fractionality(early, whole - early)?;

    let spread = runs.iter().map(|run| run.share * (f64::from(run.end) - mean).abs()).sum();
    Some((spread, (Question::EndsBefore { order, time }, early > whole / 2.0)))
}

fn share(runs: &[Run], counts: impl Fn(&Run) -> bool) -> f64 {
    runs.iter().filter(|run| counts(run)).map(|run| run.share).sum()
}

/// The smaller of two shares, unless it is none.
fn fractionality(yes: f64, no: f64) -> Option<f64> {
    let share = yes.min(no);
    (share > LEAST_SHARE).then_some(share)
}

fn greatest(candidates: impl Iterator<Item = Candidate>) -> Option<Decision> {
    candidates.max_by(|first, second| first.0.total_cmp(&second.0)).map(|(_, decision)| decision)
}
