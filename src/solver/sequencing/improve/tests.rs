//! Crosses and stretches keep every rule.

use fastrand::Rng;

use super::decomposition::Decomposition;
use super::population::Population;
use super::*;
use crate::solver::sequencing::check::check;
use crate::solver::sequencing::construct::{fill, mend};
use crate::solver::sequencing::model::{Schedule, Sequences, Task};
use crate::solver::sequencing::tests::{firm_orders, optimum, random_problem, small_problem};

/// `start`, and then each group that fits, in any sequence.
fn any_plan<'a>(rng: &mut Rng, task: &'a Task<'a>, start: &Sequences) -> Schedule<'a> {
    let mut groups: Vec<u32> = (0..task.groups.len() as u32).collect();
    rng.shuffle(&mut groups);
    let mut schedule = Schedule::new(task, start);
    fill(&mut schedule, &groups);
    schedule
}

#[test]
fn a_cross_keeps_every_rule() {
    let (mut rng, mut random, mut crossed) = (Rng::with_seed(5), Random::default(), 0);
    for round in 0..200 {
        let (problem, values) = random_problem(&mut rng, 6 + round % 5, 1 + round % 3);
        let firm = firm_orders(&mut rng, &problem);
        let task = Task::new(&problem, |order| [values[order], 0], &firm);
        let Some(mut promised) = mend(&task, &problem.no_sequences()) else { continue };

        let mut population = Population::new(&task, 2);
        population.offer(any_plan(&mut rng, &task, &promised.scored().sequences).scored());
        population.offer(Schedule::new(&task, &optimum(&task).1).scored());
        for _ in 0..10 {
            check(&problem, &firm, &population.breed(&mut random).sequences());
        }
        crossed += 1;
    }
    assert!(crossed > 150, "{crossed}");
}

#[test]
fn a_stretch_starts_after_one_pin_and_ends_with_the_next() {
    let orders: Vec<_> = (1..=7).map(|nth| (0, 2, 10 * nth)).collect();
    let problem = small_problem(1, &orders);
    let task = Task::new(&problem, |_| [1, 0], &[]);
    let decomposition = Decomposition::new(&task, &vec![(0..7).collect()], 7, 0.0, false);
    assert_eq!(decomposition.len(), 2);

    let stretch = decomposition.stretch(1);
    assert_eq!(stretch.problem.lines[0].free_from, 2);
    assert_eq!(stretch.in_whole(&stretch.start), [[1, 2, 3, 4, 5, 6]]);
    let first = decomposition.stretch(0);
    let pin = first.problem.windows(0)[0];
    assert_eq!((first.in_whole(&first.start), pin.release, pin.due), (vec![vec![0]], 0, 2));
}

#[test]
fn stretches_that_are_planned_apart_join_to_a_plan_that_keeps_every_rule() {
    let (mut rng, mut changed) = (Rng::with_seed(7), 0);
    for round in 0..200 {
        let (mut problem, values) = random_problem(&mut rng, 90, 1 + round % 4);
        problem.groups = (0..90).map(|order| rng.bool().then_some(order / 4)).collect();
        let task = Task::new(&problem, |order| [values[order] % 100, 0], &[]);
        let plan = any_plan(&mut rng, &task, &problem.no_sequences()).sequences();
        let decomposition = Decomposition::new(&task, &plan, 20, rng.f64(), rng.bool());
        assert_eq!(decomposition.merge(&[]).as_ref(), Some(&plan));

        let replan = |number: usize| {
            let stretch = decomposition.stretch(number);
            let task = stretch.task(&task);
            let mut schedule = Schedule::new(&task, &stretch.start);
            let is_free = |&group: &u32| !task.groups[group as usize].is_firm;
            for group in (0..task.groups.len() as u32).filter(is_free) {
                if !schedule.reject(group) {
                    schedule.undo();
                }
                schedule.commit();
            }
            let replanned = any_plan(&mut rng, &task, &schedule.sequences()).sequences();
            (number, stretch.in_whole(&replanned))
        };
        let improved: Vec<_> = (0..decomposition.len()).map(replan).collect();
        let Some(merged) = decomposition.merge(&improved) else {
            let takes_no_time = |&order: &u32| task.least_time_of(order) == 0;
            assert!(task.orders().iter().any(takes_no_time), "round {round}");
            continue;
        };
        check(&problem, &[false; 90], &merged);
        changed += u32::from(merged != plan);
    }
    assert!(changed > 150, "{changed}");
}
