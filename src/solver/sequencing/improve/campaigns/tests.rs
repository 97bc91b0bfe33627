//! Each move on a case that is worked by hand, and the summaries against a plain walk.

use fastrand::Rng;

use super::moves::Manner;
use super::route::{Level, Time};
use super::state::Segment;
use super::*;
use crate::solver::sequencing::model::Problem;
use crate::solver::sequencing::tests::{random_problem, small_problem};

/// Time costs 1, and being late 10.
fn state<'a>(task: &'a Task<'a>, weights: &'a Weights, sequences: &[&[u32]]) -> State<'a> {
    let sequences = sequences.iter().map(|orders| orders.to_vec()).collect();
    let mut state = State::new(task, weights, &sequences, false, 1);
    state.charges = Charges { busy: 1.0, warp: 10.0 };
    state
}

fn task(problem: &Problem) -> (Task<'_>, Weights) {
    let task = Task::new(problem, |_| [1, 0], &[]);
    let weights = Weights::new(&task);
    (task, weights)
}

fn segment(line: usize, range: std::ops::Range<usize>) -> Segment {
    Segment { line, range }
}

#[test]
fn runs_end_where_the_product_or_the_family_changes() {
    let problem = small_problem(1, &[(0, 2, 99), (0, 2, 99), (1, 2, 99), (2, 2, 99), (3, 2, 99)]);
    let (task, weights) = task(&problem);
    let route = &state(&task, &weights, &[&[0, 1, 2, 3, 4]]).routes[0];

    assert_eq!(route.run_around(1, Level::Order), 1..2);
    assert_eq!(route.run_around(1, Level::Product), 0..2);
    assert_eq!(route.run_around(1, Level::Family), 0..3);
    assert_eq!(route.run_from(3, Level::Family), 3..5);
    assert_eq!(route.run_before(0, Level::Family), 0..0);
}

#[test]
fn a_run_is_relocated_to_its_family_and_saves_a_changeover() {
    // Products 0, 2, 2, 1 change over for 5 + 5, and 0, 1, 2, 2 for 1 + 5.
    let problem = small_problem(1, &[(0, 2, 99), (2, 2, 99), (2, 2, 99), (1, 2, 99)]);
    let (task, weights) = task(&problem);
    let mut state = state(&task, &weights, &[&[0, 1, 2, 3]]);

    assert!(!state.exchange(&segment(0, 1..3), &Segment::gap(0, 4), -4.5, true));
    assert!(state.exchange(&segment(0, 1..3), &Segment::gap(0, 4), -4.0, true));
    assert_eq!(state.sequences(), [[0, 3, 1, 2]]);
    assert_eq!(state.routes[0].time(), Time { busy: 6, warp: 0 });
}

#[test]
fn two_lines_swap_runs_so_that_each_keeps_to_one_family() {
    let problem = small_problem(2, &[(0, 2, 99), (2, 2, 99), (2, 2, 99), (3, 2, 99), (0, 2, 99)]);
    let (task, weights) = task(&problem);
    let mut state = state(&task, &weights, &[&[0, 1, 2], &[3, 4]]);

    assert!(state.exchange(&segment(0, 1..3), &segment(1, 1..2), -9.0, true));
    assert_eq!(state.sequences(), [vec![0, 4], vec![3, 1, 2]]);
    assert_eq!((state.place(2), state.place(4)), (Some((1, 2)), Some((0, 1))));
}

#[test]
fn a_move_that_makes_an_order_late_pays_for_the_warp() {
    // Order 1 ends at 2 + 5 + 2 = 9. After order 2 it ends at 11, and saves a changeover of 5.
    let problem = small_problem(1, &[(0, 2, 9), (2, 2, 9), (0, 2, 99)]);
    let (task, weights) = task(&problem);
    let mut state = state(&task, &weights, &[&[0, 1, 2]]);

    assert!(!state.exchange(&Segment::one(0, 1), &Segment::one(0, 2), 14.0, true));
    assert!(state.exchange(&Segment::one(0, 1), &Segment::one(0, 2), 15.0, true));
    assert_eq!(state.routes[0].time(), Time { busy: 5, warp: 2 });
}

#[test]
fn a_move_pays_for_the_kept_orders_that_it_resequences() {
    let mut problem = small_problem(1, &[(0, 2, 99); 4]);
    problem.keep(vec![vec![0, 1, 2, 3]]);
    let (task, mut weights) = task(&problem);
    weights.moved = 3.0;
    let mut state = state(&task, &weights, &[&[0, 1, 2, 3]]);

    assert!(!state.exchange(&Segment::one(0, 0), &Segment::one(0, 3), 5.0, true));
    assert!(state.exchange(&Segment::one(0, 0), &Segment::gap(0, 4), 3.0, true));
    assert!(state.exchange(&Segment::one(0, 3), &Segment::gap(0, 0), -3.0, false));
    assert_eq!(state.sequences(), [[0, 1, 2, 3]]);
}

#[test]
fn a_group_takes_the_place_of_one_that_needs_a_changeover() {
    let problem = small_problem(1, &[(0, 2, 9), (2, 2, 9), (0, 2, 9)]);
    let (task, weights) = task(&problem);
    let mut state = state(&task, &weights, &[&[0, 1]]);

    // Beside both it would be 2 late, which costs far more than it is worth.
    assert_eq!(state.reselect(None, Some(2), 0.0), None);
    assert_eq!(state.sequences(), [[0, 1]]);
    assert_eq!(state.reselect(Some(1), Some(2), -5.0), Some(0.0));
    assert_eq!(state.sequences(), [[2, 0]]);
}

#[test]
fn any_head_and_tail_join_to_what_a_walk_finds_and_no_move_passes_its_tolerance() {
    let (mut rng, mut random, mut made) = (Rng::with_seed(1), Random::default(), 0);
    for round in 0..60 {
        let (problem, _) = random_problem(&mut rng, 30, 1 + round % 3);
        let (task, weights) = task(&problem);
        let Some(campaigns) = Campaigns::new(&task, &weights, &mut random) else { continue };
        let mut state = campaigns.state(&problem.no_sequences(), Aim::Fit);
        for _ in 0..300 {
            let manner = Manner::draw(&mut random);
            let Some([first, second]) = manner.segments(&state, &campaigns.neighbours, &mut random)
            else {
                continue;
            };
            let (before, tolerance) = (state.time_cost(), rng.f64() * 2.0);
            made += u32::from(state.exchange(&first, &second, tolerance, true));
            assert!(state.time_cost() <= before + tolerance + 1e-6);
            for route in &state.routes {
                let cut = rng.usize(..=route.len());
                assert_eq!(route.join(route.head(cut), route.tail(cut)), route.time());
            }
        }
        let mut orders = state.sequences().concat();
        orders.sort_unstable();
        assert!(orders.len() == task.orders().len() && orders.is_sorted_by(|a, b| a < b));
    }
    assert!(made > 3000, "{made}");
}
