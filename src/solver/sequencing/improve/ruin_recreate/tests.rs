//! Each part of a move on a case that is worked by hand, and whole moves against the exact program.

use fastrand::Rng;

use super::ruin::{Hole, Segment};
use super::*;
use crate::solver::sequencing::check::check;
use crate::solver::sequencing::construct::fill;
use crate::solver::sequencing::model::Task;
use crate::solver::sequencing::tests::{optimum, random_problem, small_problem};

#[test]
fn a_split_string_spares_the_orders_in_its_middle() {
    let problem = small_problem(1, &[(0, 1, 99); 7]);
    let task = Task::new(&problem, |_| [1, 0], &[]);
    let (schedule, removed) = (&mut Schedule::new(&task, &vec![(0..7).collect()]), &mut Vec::new());

    let mut ruin = Ruin { schedule, random: &mut Random::default(), removed };
    ruin.remove_string(Hole { line: 0, position: 1 }, Segment { length: 3, cut: 1, spared: 2 });
    assert_eq!(removed, &[1, 4, 5]);
    assert_eq!(schedule.sequences(), [[0, 2, 3, 6]]);
    schedule.undo();
    assert_eq!(schedule.sequences(), [[0, 1, 2, 3, 4, 5, 6]]);
}

#[test]
fn two_lines_swap_their_tails_only_if_both_are_then_on_time() {
    let swapped = |due: u128| {
        let problem = small_problem(2, &[(0, 2, 99), (2, 2, due), (2, 9, 99), (0, 2, 99)]);
        let task = Task::new(&problem, |_| [1, 0], &[]);
        let schedule = &mut Schedule::new(&task, &vec![vec![0, 1], vec![2, 3]]);
        let mut ruin = Ruin { schedule, random: &mut Random::default(), removed: &mut Vec::new() };
        ruin.swap_tails([0, 1].map(|line| Hole { line, position: 1 }));
        schedule.sequences()
    };
    assert_eq!(swapped(11), [[0, 3], [2, 1]]);
    assert_eq!(swapped(10), [[0, 1], [2, 3]]);
}

#[test]
fn recreating_takes_the_order_that_earns_the_most_for_its_time_with_its_changeover() {
    // After order 0 there is room for one more. Order 1 earns 10 in 7, and order 2 earns 9 in 4.
    let problem = small_problem(1, &[(0, 2, 2), (2, 2, 9), (0, 4, 9)]);
    let task = Task::new(&problem, |order| [[1, 10, 9][order], 0], &[]);
    let mut schedule = Schedule::new(&task, &vec![vec![0]]);

    assert!(Recreate::default().run(&mut schedule, &[1, 2], &Weights::new(&task), &[]));
    assert_eq!(schedule.sequences(), [[0, 2]]);
}

#[test]
fn recreating_fails_if_a_firm_order_has_lost_its_place() {
    let problem = small_problem(1, &[(0, 2, 3), (0, 2, 3)]);
    let task = Task::new(&problem, |_| [1, 0], &[false, true]);
    let mut schedule = Schedule::new(&task, &vec![vec![0]]);
    assert!(!Recreate::default().run(&mut schedule, &[1], &Weights::new(&task), &[]));
}

#[test]
fn annealing_keeps_every_rule_at_every_move_and_nearly_always_finds_the_best_plan() {
    let (mut rng, mut found) = (Rng::with_seed(2), 0);
    for round in 0..100 {
        let (problem, values) = random_problem(&mut rng, 6 + round % 6, 1 + round % 3);
        let task = Task::new(&problem, |order| [values[order], 0], &[]);
        let (best, weights) = (optimum(&task).0, Weights::new(&task));
        let mut schedule = Schedule::new(&task, &problem.no_sequences());
        fill(&mut schedule, &weights.by_density());
        let mut annealer = RuinRecreate::new(&schedule, &weights, Random::default());
        let mut most = schedule.worth[0];
        let moves = if task.groups.is_empty() { 0 } else { 400 };
        for _ in 0..moves {
            annealer.step(&mut schedule, 0.3);
            let runs = check(&problem, &vec![false; values.len()], &schedule.sequences()).concat();
            assert_eq!(runs.iter().map(|run| values[run.order]).sum::<u64>(), schedule.worth[0]);
            let setup_time: u64 = runs.iter().map(|run| run.setup).sum();
            assert_eq!(setup_time as i64, schedule.score().setup_time());
            most = most.max(schedule.worth[0]);
        }
        assert!(most <= best);
        found += u32::from(most == best);
    }
    assert!(found >= 93, "{found}");
}
