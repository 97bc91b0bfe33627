//! The parts of the search against the exact program, which `tests/solver/` holds against exhaustive search.

use std::ops::ControlFlow;

use fastrand::Rng;

use super::bound::{ChangeoverCuts, Prover};
use super::construct::{dispatch, fill, mend, replay, restore_kept};
use super::exact::{held_karp, labelling};
use super::model::{Preferences, Problem, Schedule, Sequences, Weights, Window};
use super::*;
use crate::solver::limits::Watch;

/// Lines that are alike, and each order's product, length and due date. Products 0 and 1 are a family, and so
/// are 2 and 3. A changeover takes 1 within a family, and 5 between them.
pub(super) fn small_problem(lines: usize, orders: &[(u32, u128, u128)]) -> Problem {
    let changeovers = Changeovers::between(4, |from, to| if from / 2 == to / 2 { 1 } else { 5 });
    let mut problem = Problem::new(vec![Line::default().with_changeovers(changeovers); lines]);
    for &(product, length, due) in orders {
        problem.push((0..lines).map(|line| Window::new(line, product, length, 0, Some(due))));
    }
    problem
}

/// Every feature at once, in times of any size. Some plants have no changeovers, or lines that are alike.
pub(super) fn random_problem(rng: &mut Rng, orders: usize, lines: usize) -> (Problem, Vec<u64>) {
    let unit = rng.choice([1, 1, 1, 1000, 1 << 45]).unwrap();
    let products = rng.u32(1..=12);
    let times = rng.choice([[0; 5], [1, 1, 2, 2, 2], [0, 1, 1, 2, 9]]).unwrap();
    let (kinds, shortest) = (rng.usize(1..=lines), rng.u64(..4));
    let line = |_| Line {
        free_from: rng.u64(..3) * unit,
        setup: rng.u64(..3) / 2 * unit,
        last_product: rng.bool().then(|| rng.u32(..products)),
        changeovers: Changeovers::between(products, |_, _| rng.choice(times).unwrap() * unit),
        ..Line::default()
    };
    let kinds: Vec<Line> = (0..kinds).map(line).collect();
    let mut problem = Problem::new(kinds.iter().cycle().take(lines).cloned().collect());
    let horizon = (orders * 3 / lines + 3) as u64;
    let has_releases = rng.u32(..4) > 0;
    for _ in 0..orders {
        let product = rng.u32(..products);
        let release = rng.u64(..horizon);
        let release = if has_releases && rng.bool() { release } else { 0 };
        let slack = rng.u64(..horizon);
        let lengths: Vec<_> =
            kinds.iter().map(|_| (rng.u32(..6) > 0).then(|| rng.u64(shortest..8))).collect();
        let window = |line: usize| {
            let [length, release, due] = [lengths[line % kinds.len()]?, release, release + slack]
                .map(|time| u128::from(time * unit));
            Some(Window::new(line, product, length, release, Some(due)))
        };
        problem.push((0..lines).filter_map(window));
    }
    problem.groups = (0..orders).map(|_| rng.u32(..12).checked_sub(9)).collect();
    let most = rng.choice([3, 100, 100_000, u64::MAX / 16]).unwrap();
    (problem, (0..orders).map(|_| rng.u64(..most)).collect())
}

/// Some orders that can all be on time.
pub(super) fn firm_orders(rng: &mut Rng, problem: &Problem) -> Vec<bool> {
    let liked: Vec<u64> = (0..problem.len()).map(|_| rng.u64(..9)).collect();
    let mut firm = vec![false; problem.len()];
    for &order in optimum(&Task::new(problem, |order| [liked[order], 0], &[])).1.iter().flatten() {
        firm[order as usize] = problem.group(order).is_none() && rng.u32(..3) == 0;
    }
    firm
}

fn watch() -> Watch<'static> {
    Watch::new(Search::default().time_limit(std::time::Duration::MAX), 0)
}

pub(super) fn optimum(task: &Task<'_>) -> (u64, Sequences) {
    let sequences = held_karp::solve(task, &mut watch()).unwrap().unwrap();
    (Schedule::new(task, &sequences).worth[0], sequences)
}

#[test]
fn no_plan_passes_the_bound_by_time_whenever_it_is_stopped() {
    let (mut rng, mut tighter) = (Rng::with_seed(1), 0);
    for round in 0..600 {
        let (problem, values) = random_problem(&mut rng, 4 + round % 7, 1 + round % 3);
        let task =
            Task::new(&problem, |order| [values[order], 0], &firm_orders(&mut rng, &problem));
        let mut looks = 0..rng.u32(..200);
        let limits = Search::default().observe(|_| {
            looks.next().map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
        });
        let mut watch = Watch::new(limits, 0);
        watch.work_between_looks = 1;

        let bound = bound::price_time(&task, 0, &mut watch).bound;
        assert!(bound >= optimum(&task).0, "round {round}");
        tighter += u32::from(bound < task.total()[0]);
    }
    assert!(tighter > 60, "{tighter}");
}

#[test]
fn branching_never_loses_the_best_plan_and_proves_it() {
    let (mut rng, mut branched, mut proven) = (Rng::with_seed(3), 0, 0);
    for round in 0..700 {
        let (problem, values) = random_problem(&mut rng, 10 + round % 3, 1 + round % 2);
        let task =
            Task::new(&problem, |order| [values[order], 0], &firm_orders(&mut rng, &problem));
        let is_quick = task.orders().iter().all(|&order| problem.windows(order)[0].due < 1000);
        let (best, prices) = (optimum(&task).0, bound::price_time(&task, 0, &mut watch()));
        if !is_quick && round % 25 != 0 {
            continue;
        }
        let Some(prover) = Prover::new(&task, &prices.charges, Tuning::default()) else { continue };

        // Told of a plan just short of the best, it must never rule the best out.
        let mut provers = [Some(prover), None];
        assert!(
            branch(&mut provers, best.saturating_sub(1), 700).all(|bound| bound >= best),
            "round {round}"
        );
        let mut provers = [Prover::new(&task, &prices.charges, Tuning::default()), None];
        // Rounded times and values weaken the bound, and so does an order that takes no time.
        let takes_time = |&order: &u32| task.least_time_of(order) > 0;
        let is_exact = is_quick
            && task.orders().iter().all(takes_time)
            && values.iter().all(|&value| value < 1 << 20);
        if is_exact && branch(&mut provers, best, 400).all(|bound| bound > best) {
            branched += 1;
            proven += u32::from(branch(&mut provers, best, 3000).any(|bound| bound <= best));
        }
    }
    assert!(branched > 5 && proven == branched, "{proven} of {branched}");
}

#[test]
fn a_dive_fills_lines_that_differ_nearly_to_the_bound() {
    let mut rng = Rng::with_seed(5);
    let mut problem = Problem::new(vec![Line::default(); 4]);
    for due in (0..320).map(|order| 20 + order) {
        let size = rng.u128(4..40);
        problem.push((0..4).map(|line| Window::new(line, 0, size / rng.u128(1..4), 0, Some(due))));
    }
    problem.groups = (0..320).map(|order| (order % 20 < 2).then_some(order / 20)).collect();
    let values: Vec<u64> = (0..320).map(|_| rng.u64(1..100)).collect();
    let task = Task::new(&problem, |order| [values[order], 0], &[]);
    let mut plan = Schedule::new(&task, &problem.no_sequences());
    fill(&mut plan, &Weights::new(&task).by_density());
    let greedy = plan.worth[0];

    let mut prover =
        Prover::new(&task, &bound::price_time(&task, 0, &mut watch()).charges, Tuning::default())
            .unwrap();
    let rough = (0..2000).find_map(|_| prover.step(greedy).1).unwrap();
    let dived = mend(&task, &rough).unwrap().worth[0];
    let bound = prover.bound();
    assert!(dived <= bound && 4 * (bound - dived) < bound - greedy, "{greedy}, {dived}, {bound}");
}

/// The bound after each of so many steps of two provers.
fn branch(
    provers: &mut [Option<Prover<'_>>; 2],
    achieved: u64,
    steps: usize,
) -> impl Iterator<Item = u64> {
    (0..steps).map(move |_| {
        let [first, second] = &mut *provers;
        first.as_mut().unwrap().share(second);
        let step = |prover: &mut Prover<'_>| {
            prover.step(achieved);
            prover.bound()
        };
        provers.iter_mut().flatten().map(step).max().unwrap()
    })
}

#[test]
fn narrow_windows_get_the_best_plan() {
    let mut rng = Rng::with_seed(4);
    for round in 0..400 {
        let (mut problem, values) = random_problem(&mut rng, 3 + round % 8, 1);
        problem.groups.clear();
        let firm = firm_orders(&mut rng, &problem);
        let task = Task::new(&problem, |order| [values[order] % 4, values[order]], &firm);
        let [found, best] = [labelling::solve, held_karp::solve]
            .map(|solve| solve(&task, &mut watch()).unwrap().unwrap());
        check(&problem, &firm, &found);
        assert_eq!(
            Schedule::new(&task, &found).worth,
            Schedule::new(&task, &best).worth,
            "round {round}"
        );
    }
}

#[test]
fn a_cache_that_follows_its_route_finds_the_places_that_a_fresh_one_does() {
    let (mut rng, mut placed) = (Rng::with_seed(6), 0);
    for round in 0..200 {
        let (problem, values) = random_problem(&mut rng, 120, 1 + round % 2);
        let task = Task::new(&problem, |order| [values[order] % 100, 0], &[]);
        let mut plan = Schedule::new(&task, &problem.no_sequences());
        for _ in 0..600 {
            let order = *rng.choice(task.orders()).unwrap();
            if let Some((line, position)) = plan.find(order) {
                plan.remove(line, position);
                continue;
            }
            // A short reach makes the cache move about, and a long one must miss nothing.
            let mut preferences = Preferences::plain(rng.choice([2, 200]).unwrap());
            let fresh = Schedule::new(&task, &plan.sequences()).best_place(order, &mut preferences);
            let place = plan.best_place(order, &mut preferences);
            if preferences.reach > 2 {
                assert_eq!(place.map(|place| place.time), fresh.map(|place| place.time));
            }
            if let Some(place) = place {
                plan.insert(place);
                placed += 1;
            }
            assert_eq!(replay(&problem, &plan.sequences()), plan.sequences());
        }
    }
    assert!(placed > 20_000, "{placed}");
}

#[test]
fn no_plan_passes_the_bound_by_changeover_cuts() {
    let (mut rng, mut tried, mut tighter) = (Rng::with_seed(8), 0, 0);
    for round in 0..1500 {
        let (problem, values) = random_problem(&mut rng, 8 + round % 4, 1 + round % 3);
        let task = Task::new(&problem, |order| [values[order] % 1000, 0], &[]);
        if !task.has_campaigns() {
            continue;
        }
        let task = Task::new(
            &problem,
            |order| [values[order] % 1000, 0],
            &firm_orders(&mut rng, &problem),
        );
        let mut cuts = ChangeoverCuts::new(&task).unwrap();
        while !cuts.is_exhausted() {
            cuts.step();
        }
        assert!(cuts.bound >= optimum(&task).0, "round {round}");
        tried += 1;
        tighter += u32::from(cuts.bound < bound::price_time(&task, 0, &mut watch()).bound);
    }
    assert!(tried > 100 && tighter > 10, "{tighter} of {tried}");
}

#[test]
fn the_cuts_count_the_changeover_between_two_families() {
    // Ten orders of 2 would fill the line. With both families there is room for 7.5.
    let orders: Vec<_> = (0..10).map(|order| (order % 2 * 2, 2, 20)).collect();
    let problem = small_problem(1, &orders);
    let task = Task::new(&problem, |_| [1, 0], &[]);
    let mut cuts = ChangeoverCuts::new(&task).unwrap();
    while !cuts.is_exhausted() {
        cuts.step();
    }
    assert_eq!(bound::price_time(&task, 0, &mut watch()).bound, 10);
    assert!(matches!(cuts.bound, 7 | 8), "{}", cuts.bound);
}

#[test]
fn a_dispatched_plan_keeps_every_rule_once_it_is_mended() {
    let (mut rng, mut mended) = (Rng::with_seed(5), 0);
    for round in 0..200 {
        let (problem, values) = random_problem(&mut rng, 6 + round % 5, 1 + round % 3);
        let firm = firm_orders(&mut rng, &problem);
        let task = Task::new(&problem, |order| [values[order], 0], &firm);
        let dispatched = dispatch(&task, &bound::price_time(&task, 0, &mut watch()), &mut watch());
        if let Some(schedule) = mend(&task, &dispatched) {
            check(&problem, &firm, &schedule.sequences());
            mended += 1;
        }
    }
    assert!(mended > 150, "{mended}");
}

#[test]
fn plans_rank_by_worth_then_by_kept_places_and_last_by_changeovers() {
    let mut problem = small_problem(1, &[(0, 2, 99), (2, 2, 99), (0, 2, 99), (0, 2, 99)]);
    problem.keep(vec![vec![0, 1, 2]]);
    let task = Task::new(&problem, |_| [1, 0], &[]).without_move_price();
    let score = |orders: &[u32]| Schedule::new(&task, &vec![orders.to_vec()]).score();

    let worst_first = [&[0, 1, 2][..], &[0, 2, 1, 3], &[0, 2, 3, 1], &[0, 1, 2, 3]];
    assert!(worst_first.map(score).is_sorted_by(|worse, better| worse < better));
    assert_eq!(score(&[2, 1, 0]).moved(), 2);
}

#[test]
fn a_kept_order_goes_back_to_its_place_where_it_fits() {
    let mut problem = small_problem(2, &[(0, 2, 2), (0, 2, 4), (0, 2, 6), (0, 2, 2)]);
    problem.keep(vec![vec![0, 1, 2], vec![]]);
    let task = Task::new(&problem, |_| [1, 0], &[]);
    let mut schedule = Schedule::new(&task, &vec![vec![3, 2], vec![0, 1]]);

    restore_kept(&mut schedule);
    assert_eq!(schedule.sequences(), [vec![3, 1, 2], vec![0]]);
}
