//! Which question a mix of sequences is most torn about: first whether a lot is accepted, then where an
//! order runs, and last when. Long orders count for more, since their answers move the bound the most.

use super::case::{Case, Decision, Fate, Question};
use super::mix::{LEAST_SHARE, Mix};
use crate::solver::sequencing::task::Task;

/// How much a question matters, and the answer that the mix leans to.
type Doubt = (f64, Decision);

/// An order in one of the mix's paths.
#[derive(Clone, Copy)]
struct Run {
    share: f64,
    kind: usize,
    end: u32,
}

pub(super) fn greatest_doubt(mix: &Mix, case: &Case, task: &Task<'_>) -> Option<Decision> {
    let mut runs = vec![Vec::new(); task.problem.len()];
    for (share, &(kind, ref path)) in mix.shares() {
        for &(order, end) in path.iter().filter(|&&(order, _)| !case.is_rejected(task, order)) {
            runs[order as usize].push(Run { share, kind, end });
        }
    }

    let open = mix.rejections().filter(|&(lot, _)| case.fates[lot] == Fate::Open);
    let of_orders = |doubt: fn(u32, &[Run]) -> Option<Doubt>| {
        greatest(task.orders().iter().filter_map(|&order| {
            let (doubt, decision) = doubt(order, &runs[order as usize])?;
            Some((doubt * task.least_time_of(order) as f64, decision))
        }))
    };
    greatest(open.filter_map(|(lot, rejected)| whether(lot as u32, rejected, task)))
        .or_else(|| of_orders(on_which_line))
        .or_else(|| of_orders(when))
}

fn whether(lot: u32, rejected: f64, task: &Task<'_>) -> Option<Doubt> {
    let size = task.lots[lot as usize].worth[0] as f64 * (task.least_time(lot) as f64).powi(2);
    Some((torn(1.0 - rejected, rejected)? * size, (Question::IsAccepted { lot }, rejected < 0.5)))
}

fn on_which_line(order: u32, runs: &[Run]) -> Option<Doubt> {
    let on = |kind: usize| share(runs, |run| run.kind == kind);
    let kind = runs
        .iter()
        .map(|run| run.kind)
        .max_by(|&first, &second| on(first).total_cmp(&on(second)))?;
    let elsewhere = share(runs, |run| run.kind != kind);
    Some((torn(on(kind), elsewhere)?, (Question::RunsOn { order, kind }, true)))
}

fn when(order: u32, runs: &[Run]) -> Option<Doubt> {
    let whole = share(runs, |_| true);
    let mean = runs.iter().map(|run| run.share * f64::from(run.end)).sum::<f64>() / whole;
    let time = (mean + 1e-6) as u32 + 1;
    let early = share(runs, |run| run.end < time);
    torn(early, whole - early)?;

    let spread = runs.iter().map(|run| run.share * (f64::from(run.end) - mean).abs()).sum();
    Some((spread, (Question::EndsBefore { order, time }, early > whole / 2.0)))
}

fn share(runs: &[Run], counts: impl Fn(&Run) -> bool) -> f64 {
    runs.iter().filter(|run| counts(run)).map(|run| run.share).sum()
}

/// The smaller of two shares, unless it is none.
fn torn(yes: f64, no: f64) -> Option<f64> {
    Some(yes.min(no)).filter(|&share| share > LEAST_SHARE)
}

fn greatest(doubts: impl Iterator<Item = Doubt>) -> Option<Decision> {
    doubts.max_by(|first, second| first.0.total_cmp(&second.0)).map(|(_, decision)| decision)
}
