//! The search with hardly any room, so that small books take every path that large ones do.

use std::ops::ControlFlow;

use fastrand::Rng;

use super::*;
use crate::Search;

/// Lawler and Moore's dynamic program: the most value at each load.
fn lawler_moore(jobs: &[Job], values: &[u64]) -> u64 {
    let mut most = vec![Some(0)];
    for (job, value) in jobs.iter().zip(values) {
        most.resize(job.due as usize + 1, None);
        for load in (job.quantity as usize..most.len()).rev() {
            most[load] =
                most[load].max(most[load - job.quantity as usize].map(|before| before + value));
        }
    }
    most.into_iter().flatten().max().unwrap()
}

fn book(rng: &mut Rng) -> (Vec<Job>, Vec<u64>) {
    let (length, largest, kind) = (rng.u64(..70), rng.u64(1..60), rng.u8(..9));
    let last = length * largest * rng.u64(1..10) / 20;
    let (first, step) = (rng.u64(..=last) * rng.u64(..2), [1, 1, last / 4 + 1][rng.usize(..3)]);
    let mut jobs: Vec<Job> = (0..length)
        .map(|_| Job { quantity: rng.u64(..=largest), due: rng.u64(first..=last) / step * step })
        .collect();
    jobs.sort_by_key(|job| job.due);
    let value = |job: &Job| match kind {
        0 => rng.u64(..6),
        1 => job.quantity,
        2 => job.quantity + 7,
        3 => job.quantity + rng.u64(..4),
        4 => job.quantity * rng.u64(550..750),
        5 => (9 * job.quantity).saturating_sub(40),
        6 => (job.quantity * 37 / 4).saturating_sub(20 + rng.u64(..3)),
        7 => job.quantity * rng.choice([128, 135, 142]).unwrap() / 2,
        _ => rng.u64(..1 << 56),
    };
    let values = jobs.iter().map(value).collect();
    (jobs, values)
}

#[test]
fn a_cramped_search_stopped_at_any_point_has_a_feasible_plan_and_a_true_bound() {
    let mut rng = Rng::with_seed(1);
    let mut ends = [0; 3];
    for _ in 0..9000 {
        let (jobs, values) = book(&mut rng);
        let optimum = lawler_moore(&jobs, &values);
        let effort = Effort {
            width: 2 << rng.u32(..3),
            states: rng.usize(1..9),
            work: rng.u64(1..200),
            most_states: [8, 1 << 20][rng.usize(..2)],
        };
        let mut looks_left = if rng.bool() { usize::MAX } else { rng.usize(..200) };
        let search = Search::default().time_limit(std::time::Duration::MAX).observe(|progress| {
            assert!(
                progress.achieved <= optimum && optimum <= progress.bound,
                "{jobs:?} {values:?}"
            );
            if looks_left == 0 {
                return ControlFlow::Break(());
            }
            looks_left -= 1;
            ControlFlow::Continue(())
        });
        let mut watch = Watch::new(search, 0);
        watch.work_between_looks = 0;
        let found = maximize_with(&jobs, &values, effort, &mut watch);

        let (mut load, mut achieved) = (0, 0);
        for place in (0..jobs.len()).filter(|&place| found.accepted[place]) {
            (load, achieved) = (load + jobs[place].quantity, achieved + values[place]);
            assert!(load <= jobs[place].due, "{jobs:?} {values:?}");
        }
        assert!(achieved <= optimum && optimum <= found.bound, "{jobs:?} {values:?}");
        assert_eq!(found.stop.is_none(), achieved == found.bound, "{jobs:?} {values:?}");
        match found.stop {
            None => ends[0] += 1,
            Some(Stop::MemoryLimit) => ends[2] += 1,
            Some(_) => ends[1] += 1,
        }
    }
    assert!(
        ends.iter().all(|&count| count > 50),
        "proven, interrupted and out of memory: {ends:?}"
    );
}
