//! Several lines, releases, changeovers and groups.

use std::ops::ControlFlow;
use std::time::Duration;

use duely::Search;
use duely::sequencing::{self, Changeovers, Error, Line, Order, Solution};
use fastrand::Rng;

use crate::any_plant::{PRODUCTS, Works};

fn solve(works: &Works, search: Search) -> Result<Solution, Error> {
    let line = |own: &crate::any_plant::Line| {
        let changeovers = Changeovers::between(PRODUCTS as u32, |from, to| {
            own.changeovers[from as usize][to as usize]
        });
        let line = Line::default().with_setup(own.setup).with_changeovers(changeovers);
        own.last_product
            .into_iter()
            .fold(line, |line, product| line.with_last_product(product as u32))
    };
    let order = |index: usize| {
        let own = &works.orders[index];
        let mut order = Order::default()
            .with_product(own.product as u32)
            .with_value(own.value)
            .with_firm(own.is_firm);
        for line in 0..works.lines.len() {
            order = works
                .length(index, line)
                .into_iter()
                .fold(order, |order, length| order.on(line, length, own.release..own.due));
        }
        own.group.into_iter().fold(order, Order::with_group)
    };
    let orders: Vec<Order> = (0..works.orders.len()).map(order).collect();
    sequencing::solve(&works.lines.iter().map(line).collect::<Vec<_>>(), &orders, search)
}

#[track_caller]
fn assert_valid(works: &Works, solution: &Solution) {
    let mut accepted = Vec::new();
    for (line, runs) in solution.lines.iter().enumerate() {
        let orders: Vec<usize> = runs.iter().map(|run| run.order).collect();
        assert!(
            runs.iter().map(|run| [run.setup, run.start, run.end]).eq(works.run(line, &orders))
        );
        assert!(runs.iter().all(|run| run.end <= works.orders[run.order].due));
        accepted.extend(orders);
    }
    for order in 0..works.orders.len() {
        let times = accepted.iter().filter(|&&other| other == order).count();
        assert!(times == 1 || times == 0 && !works.is_promised(order));
    }
    assert!(works.is_whole(&accepted) && works.value(&accepted) == solution.achieved);
    assert!(solution.achieved <= solution.bound);
    assert_eq!(solution.stop.is_none(), solution.achieved == solution.bound);
}

/// Ends the search at its observer's call after so many.
fn stopping_after(calls: u32) -> Search<'static> {
    let mut calls = 0..calls;
    Search::default().time_limit(Duration::MAX).observe(move |_| {
        calls.next().map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
    })
}

#[test]
fn any_small_plant_gets_the_plan_that_exhaustive_search_finds() {
    let (mut rng, mut refused) = (Rng::with_seed(1), 0);
    for round in 0..600 {
        let works = Works::random(&mut rng, round % 8);
        match (solve(&works, Search::default()), works.best(|set| works.value(set))) {
            (Ok(solution), Some(best)) => {
                assert_valid(&works, &solution);
                assert_eq!((solution.achieved, solution.bound), (best, best), "{works:?}");
            }
            (Err(Error::FirmOrdersLate { is_proven: true, .. }), None) => refused += 1,
            (found, best) => panic!("{found:?} and {best:?} for {works:?}"),
        }
    }
    assert!((30..300).contains(&refused), "{refused}");
}

#[test]
fn a_search_that_is_stopped_at_any_point_has_a_valid_plan_and_a_true_bound() {
    let mut rng = Rng::with_seed(2);
    for round in 0..30 {
        let mut works = Works::random(&mut rng, 14 + 3 * round);
        works.orders.iter_mut().for_each(|order| order.is_firm = false);
        let solutions = [0, 1, 2, 9, 40].map(|calls| solve(&works, stopping_after(calls)).unwrap());
        solutions.iter().for_each(|solution| assert_valid(&works, solution));
        let best = solutions.iter().map(|solution| solution.achieved).max().unwrap();
        assert!(solutions.iter().all(|solution| solution.bound >= best));
    }
}

#[test]
fn one_line_by_due_date_is_proven_at_any_size() {
    let mut rng = Rng::with_seed(3);
    let jobs: Vec<[u64; 3]> =
        (0..3000).map(|_| [rng.u64(1..50), rng.u64(..40_000), rng.u64(1..50)]).collect();
    let plain = jobs
        .iter()
        .map(|&[length, due, value]| duely::Order::new(length + 2, due).with_value(value));
    let best = duely::maximize(&plain.collect::<Vec<_>>(), Search::default()).unwrap();

    let orders = jobs
        .iter()
        .map(|&[length, due, value]| Order::default().on(0, length, 0..due).with_value(value));
    let found = sequencing::solve(
        &[Line::default().with_setup(2)],
        &orders.collect::<Vec<_>>(),
        Search::default(),
    )
    .unwrap();
    assert_eq!((found.achieved, found.stop), (best.achieved, None));
}

#[test]
fn of_equally_good_plans_it_has_the_fewest_changeovers() {
    let line = Line::default().with_changeovers(Changeovers::uniform(5));
    let orders: Vec<Order> = (0..24)
        .map(|at| Order::default().on(0, 2, 0..1000 + u64::from(at)).with_product(at % 4))
        .collect();
    let solution = sequencing::solve(&[line], &orders, Search::default()).unwrap();
    assert_eq!(solution.lines[0].iter().map(|run| run.setup).sum::<u64>(), 15);
}

#[test]
fn what_cannot_be_planned_is_refused() {
    let refusal = |line: Line, order: Order| {
        sequencing::solve(&[line], &[order.clone(), order], Search::default()).unwrap_err()
    };
    let order = || Order::default().on(0, 1, 0..u64::MAX);
    let table = || Line::default().with_changeovers(Changeovers::between(2, |_, _| 1));
    assert!(matches!(refusal(table(), order().on(1, 1, 0..9)), Error::BadLine { order: 0, .. }));
    assert!(matches!(refusal(table(), order().on(0, 1, 0..9)), Error::BadLine { .. }));
    assert!(matches!(refusal(table(), order().with_product(2)), Error::BadProduct { line: 0, .. }));
    assert!(matches!(refusal(table().with_last_product(2), order()), Error::BadProduct { .. }));
    assert_eq!(refusal(table().with_setup(u64::MAX), order()), Error::TooMuchTime);
    assert_eq!(refusal(table(), Order::default().on(0, u64::MAX, 0..u64::MAX)), Error::TooMuchTime);
    assert_eq!(refusal(table(), order().with_value(u64::MAX)), Error::TooMuchValue);
}

#[test]
fn a_search_that_proves_its_plan_gives_the_same_one_each_time() {
    let mut rng = Rng::with_seed(4);
    let order = |_| {
        let (length, due) = (rng.u64(1..30), rng.u64(30..130));
        (0..3).fold(Order::default().with_value(rng.u64(1..100)), |order, line| {
            order.on(line, length, 0..due)
        })
    };
    let orders: Vec<Order> = (0..40).map(order).collect();
    let solve = || {
        sequencing::solve(
            &vec![Line::default(); 3],
            &orders,
            Search::default().time_limit(Duration::MAX),
        )
    };
    let solution = solve().unwrap();
    assert_eq!(solution.stop, None);
    assert_eq!(solve().unwrap(), solution);
}
