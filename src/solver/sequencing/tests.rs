//! The parts of the search against the exact program, which `tests/solver/` holds against exhaustive search.

use std::ops::ControlFlow;

use fastrand::Rng;

use super::anneal::Annealer;
use super::plan::Plan;
use super::problem::Window;
use super::*;
use crate::solver::limits::Watch;

/// Every feature at once, in times of any size.
fn random_problem(rng: &mut Rng, orders: usize) -> (Problem, Vec<u64>) {
    let (unit, products) = (rng.choice([1, 1, 1000, 1 << 45]).unwrap(), rng.u32(1..=12));
    let line = |_| Line {
        free_from: rng.u64(..3) * unit,
        setup: rng.u64(..3) / 2 * unit,
        last_product: rng.bool().then(|| rng.u32(..products)),
        changeovers: Changeovers::between(products, |_, _| {
            rng.choice([0, 1, 1, 2, 9]).unwrap() * unit
        }),
    };
    let lines: Vec<Line> = (0..orders % 3 + 1).map(line).collect();
    let (mut problem, horizon) =
        (Problem::new(lines.clone()), (orders * 3 / lines.len() + 3) as u64);
    for _ in 0..orders {
        let (product, release, due) =
            (rng.u32(..products), rng.u64(..horizon) * rng.u64(..2), rng.u64(..horizon));
        let window = |line| {
            let [length, release, due] =
                [rng.u64(..8), release, release + due].map(|time| u128::from(time * unit));
            (rng.u32(..5) > 0).then(|| Window::new(line, product, length, release, Some(due)))
        };
        problem.push((0..lines.len()).filter_map(window));
    }
    problem.groups = (0..orders).map(|_| rng.u32(..12).checked_sub(9)).collect();
    let most = rng.choice([3, 100, u64::MAX / 16]).unwrap();
    (problem, (0..orders).map(|_| rng.u64(..most)).collect())
}

fn optimum(task: &Task<'_>) -> (u64, Sequences) {
    let sequences = exact::solve(task, &mut Watch::new(Search::default(), 0)).unwrap().unwrap();
    (Plan::new(task, &sequences).worth[0], sequences)
}

#[test]
fn no_plan_passes_the_bound_whenever_it_is_stopped() {
    let (mut rng, mut tighter, mut met) = (Rng::with_seed(1), 0, 0);
    for round in 0..300 {
        let (problem, values) = random_problem(&mut rng, 4 + round % 7);
        let worth = |order: usize| [values[order], 0];
        // Making part of the best plan firm leaves it the best.
        let (best, sequences) = optimum(&Task::new(&problem, worth, &[]));
        let mut firm = vec![false; values.len()];
        sequences
            .iter()
            .flatten()
            .for_each(|&order| firm[order as usize] = problem.group(order).is_none() && rng.bool());
        let task = Task::new(&problem, worth, &firm);

        let mut looks = 0..rng.u32(..60);
        let limits = Search::default().observe(|_| {
            looks.next().map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
        });
        let mut watch = Watch::new(limits, 0);
        watch.work_between_looks = 1;
        let achieved = best - best / rng.u64(2..50);
        let (bound, charges) = bound::by_spans(&task, 0, achieved, &mut watch);
        if let Some(mut prices) =
            bound::OrderPrices::new(&task, &charges).filter(|prices| prices.cells < 20_000)
        {
            for _ in 0..150 {
                prices.step(achieved);
                assert!(prices.bound() >= best, "{} < {best} in round {round}", prices.bound());
            }
            met += u32::from(prices.bound() == best && best < bound);
        }
        assert!(bound >= best, "{bound} < {best} in round {round}");
        tighter += u32::from(bound < task.total()[0]);
    }
    assert!(tighter > 30 && met > 10, "{tighter} {met}");
}

#[test]
fn annealing_keeps_every_rule_at_every_move_and_nearly_always_finds_the_best_plan() {
    let (mut rng, mut found) = (Rng::with_seed(2), 0);
    for round in 0..100 {
        let (problem, values) = random_problem(&mut rng, 6 + round % 6);
        let task = Task::new(&problem, |order| [values[order], 0], &[]);
        let (best, mut annealer) =
            (optimum(&task).0, Annealer::new(Plan::new(&task, &problem.no_sequences())));
        let mut most = annealer.plan.worth[0];
        for _ in 0..task.lots.len().min(1) * 400 {
            annealer.step(0.3);
            let runs =
                check(&problem, &vec![false; values.len()], &annealer.plan.sequences()).concat();
            assert_eq!(
                runs.iter().map(|run| values[run.order]).sum::<u64>(),
                annealer.plan.worth[0]
            );
            assert_eq!(runs.iter().map(|run| run.setup as i64).sum::<i64>(), annealer.plan.leads);
            most = most.max(annealer.plan.worth[0]);
        }
        assert!(most <= best);
        found += u32::from(most == best);
    }
    assert!(found >= 93, "{found}");
}
