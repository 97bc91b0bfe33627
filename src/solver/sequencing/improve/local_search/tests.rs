use super::descent::Descent;
use super::draw_kick;
use super::tour::{Exchange, Instance, Job, Tour};
use crate::solver::random::Random;

/// Each job is a length, a target and a rate.
fn instance(jobs: &[[f64; 3]], changeover: impl Fn(usize, usize) -> f64) -> Instance {
    let own = jobs.iter().map(|&[length, target, rate]| Job { length, target, rate });
    let pairs = (0..=jobs.len()).flat_map(|from| (0..=jobs.len()).map(move |to| (from, to)));
    Instance {
        jobs: [Job::default()].into_iter().chain(own).collect(),
        changeovers: pairs
            .map(|(from, to)| if to == 0 { 0.0 } else { changeover(from, to) })
            .collect(),
        time_charge: 0.0,
    }
}

fn random_instance(random: &mut Random) -> Instance {
    let mut draw = |most: usize| random.below(most) as f64;
    let jobs: Vec<[f64; 3]> = (0..9).map(|_| [draw(20), draw(120), draw(5)]).collect();
    let times: Vec<f64> = (0..100).map(|_| draw(15)).collect();
    Instance { time_charge: 0.25, ..instance(&jobs, |from, to| times[10 * from + to]) }
}

#[test]
fn an_exchange_swaps_two_blocks_around_the_jobs_between_them() {
    let instance = instance(&[[1.0, 0.0, 1.0]; 6], |_, _| 0.0);
    let mut tour = Tour::new(&instance);
    tour.apply(&Exchange(1..3, 4..7));
    assert_eq!(tour.jobs, [0, 4, 5, 6, 3, 1, 2, 0]);
}

#[test]
fn a_short_urgent_job_moves_to_the_front() {
    let instance = instance(&[[5.0, 7.0, 1.0], [5.0, 12.0, 1.0], [2.0, 2.0, 3.0]], |_, _| 0.0);
    let mut tour = Tour::new(&instance);
    assert_eq!(tour.late_cost(), 30.0);
    Descent::new(&instance, 0.0, 0.5).descend_fully(&mut tour);
    assert_eq!((&tour.jobs[..], tour.late_cost()), (&[0, 3, 1, 2, 0][..], 0.0));
}

#[test]
fn two_blocks_change_places_where_no_single_job_could_move() {
    let is_free = |from, to| [(0, 3), (3, 4), (4, 1), (1, 2)].contains(&(from, to));
    let instance =
        instance(&[[1.0, 4.0, 1.0]; 4], |from, to| if is_free(from, to) { 0.0 } else { 9.0 });
    let mut tour = Tour::new(&instance);
    Descent::new(&instance, 0.0, 0.5).descend_fully(&mut tour);
    assert_eq!((&tour.jobs[..], tour.late_cost()), (&[0, 3, 4, 1, 2, 0][..], 0.0));
}

#[test]
fn an_exchange_is_said_to_gain_just_when_making_it_does() {
    let mut random = Random::new(1);
    for _ in 0..2000 {
        let instance = random_instance(&mut random);
        let (tour, exchange) = (Tour::new(&instance), draw_kick(9, 4, &mut random));
        let mut changed = tour.clone();
        changed.apply(&exchange);
        assert_eq!(tour.gains_by(&exchange, 0.1, f64::INFINITY), changed.cost() < tour.cost());
    }
}

#[test]
fn a_descent_that_makes_no_move_has_missed_no_swap_of_adjacent_blocks() {
    let mut random = Random::new(2);
    for _ in 0..200 {
        let instance = random_instance(&mut random);
        let (mut tour, mut descent) = (Tour::new(&instance), Descent::new(&instance, 6.0, 0.1));
        let mut last = f64::INFINITY;
        while tour.cost() < last {
            last = tour.cost();
            descent.descend_fully(&mut tour);
        }
        for (start, middle) in (1..9).flat_map(|start| (start + 1..10).map(move |at| (start, at))) {
            for end in middle + 1..=10 {
                assert!(!tour.gains_by(&Exchange(start..middle, middle..end), 0.1, 6.0));
            }
        }
    }
}
