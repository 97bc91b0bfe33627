//! Every fast path against the plain solver.

use fastrand::Rng;

use super::frontier::Frontier;
use super::item::{HeadStart, Item};
use super::*;
use crate::solver::{Job, Order};

/// A book of a random kind: its sizes, its due dates, how they relate and how crowded it is.
fn book(rng: &mut Rng, length: usize, largest: u64, horizon: u64) -> Vec<Job> {
    let (most, fewest) = (rng.u64(1..=largest) >> rng.u32(..10), rng.u64(..2));
    let most = most.max(1);
    let demand = most.saturating_mul(length as u64) >> rng.u32(..8);
    let last = demand.clamp(1, horizon);
    let first = if rng.bool() { 0 } else { rng.u64(..=last) };
    let step = if rng.bool() { 1 } else { (last / rng.u64(1..40)).max(1) };
    let kind = rng.u8(..6);
    let mut jobs: Vec<Job> = (0..length)
        .map(|_| {
            let due = rng.u64(first..=last) / step * step;
            let rising = (u128::from(due) * u128::from(most) / u128::from(last)) as u64;
            let quantity = match kind {
                0 => rising,
                1 => most - rising,
                2 => most,
                3 => rng.u64(fewest..=most) >> rng.u32(..10),
                _ => rng.u64(fewest..=most),
            };
            Job { quantity, due }
        })
        .collect();
    if rng.u8(..4) == 0 {
        jobs.sort_by_key(|job| job.due);
    }
    jobs
}

fn packed_book(rng: &mut Rng, length: usize) -> (Vec<Job>, Vec<Packed>) {
    let jobs = book(rng, length, 1023, (1 << 22) - 1);
    let packed = jobs.iter().map(|&job| Packed::new(job).unwrap()).collect();
    (jobs, packed)
}

fn plain(jobs: &[Job]) -> Vec<u32> {
    let orders: Vec<_> = jobs.iter().map(|job| Order::new(job.quantity, job.due)).collect();
    crate::plan(&orders).unwrap().accepted().iter().map(|slot| slot.order() as u32).collect()
}

#[test]
fn a_batch_gives_the_plain_plan_at_every_size() {
    let mut rng = Rng::with_seed(1);
    let (mut whole, mut sifting) = (Batch::default(), Batch::for_counting());
    for (rounds, longest) in [(20_000, 40), (1000, 600), (200, 30_000), (12, 300_000)] {
        for round in 0..rounds {
            let length = rng.usize(..longest);
            let jobs = match round % 4 {
                0 => book(&mut rng, length, u64::MAX, u64::MAX),
                1 => book(&mut rng, length, 1100, 1 << 23),
                _ => packed_book(&mut rng, length).0,
            };
            for batch in [&mut whole, &mut sifting] {
                batch.restart(length);
                jobs.chunks(700).for_each(|jobs| batch.extend(jobs));
            }
            let expected = plain(&jobs);
            let accepted = expected.iter().map(|&at| (at, jobs[at as usize].quantity));
            assert!(whole.schedule().eq(accepted));
            assert_eq!(sifting.count(), expected.len());
        }
    }
}

/// The count, and whether any order was forgotten.
fn taken_in<T: Item>(orders: &[T]) -> (usize, bool) {
    let mut intake = intake::Intake::<T>::default();
    intake.sifts = true;
    intake.restart(orders.len());
    orders.chunks(700).for_each(|orders| intake.extend(orders));
    (intake.count(), intake.orders.len() < orders.len())
}

#[test]
fn forgotten_orders_never_matter_whatever_follows_a_crowded_opening() {
    let (mut rng, mut forgetful) = (Rng::with_seed(4), 0);
    for _ in 0..300 {
        let (opening, horizon) = (rng.usize(400..8000), rng.u64(1000..100_000));
        let crowded = |_| Job { quantity: rng.u64(1..1000), due: rng.u64(..horizon) };
        let mut jobs: Vec<Job> = (0..opening).map(crowded).collect();
        let (length, is_reversed) = (rng.usize(8000..30_000), rng.bool());
        jobs.extend(book(&mut rng, length, 1023, 2 * horizon).into_iter().map(|job| Job {
            quantity: if is_reversed { 1023 - job.quantity } else { job.quantity },
            ..job
        }));
        let packed: Vec<Packed> = jobs.iter().map(|&job| Packed::new(job).unwrap()).collect();
        let expected = plain(&jobs).len();
        for (count, has_forgotten) in [taken_in(&packed), taken_in(&jobs)] {
            assert_eq!(count, expected);
            forgetful += usize::from(has_forgotten);
        }
    }
    assert!(forgetful > 200, "only {forgetful} counts forgot an order");
}

fn sifted<T: Item>(orders: &[T], guess: Frontier) -> usize {
    let mut sieve = sieve::Sieve::new(guess, 0);
    sieve.take(orders);
    Box::new(sieve).finish(orders).unwrap()
}

#[test]
fn the_sieve_is_exact_whatever_it_guesses() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..20_000 {
        let length = rng.usize(1..150);
        let (jobs, packed) = packed_book(&mut rng, length);
        let (mut narrow, mut wide) = (Frontier::new(), Frontier::new());
        for _ in 0..rng.usize(..4) {
            let (size, due) = (rng.usize(..length), jobs[rng.usize(..length)].due);
            narrow.reject(packed[size].class(), due);
            wide.reject(jobs[size].class(), due);
        }
        narrow.close();
        wide.close();
        let expected = plain(&jobs).len();
        assert_eq!(sifted(&packed, narrow), expected, "{jobs:?}");
        assert_eq!(sifted(&jobs, wide), expected, "{jobs:?}");
    }
}

#[test]
fn a_coarse_count_is_exact_and_so_is_its_frontier() {
    let mut rng = Rng::with_seed(3);
    let mut proven = 0;
    for _ in 0..600 {
        let length = rng.usize(1..3000);
        let (mut jobs, packed) = packed_book(&mut rng, length);
        let mut frontier = Frontier::new();
        if let Some(count) = coarse::count(&packed, &mut frontier) {
            proven += 1;
            assert_eq!(count, plain(&jobs).len());
            let behind = (0..).zip(frontier.0).filter(|&(_, earliest)| earliest > 0);
            jobs.extend(behind.map(|(quantity, earliest)| Job { quantity, due: earliest - 1 }));
            assert_eq!(count, plain(&jobs).len());
        }
    }
    assert!(proven > 200, "only {proven} counts were proven");
}

#[test]
fn a_coarse_head_start_is_exact_or_gives_up() {
    let (mut rng, mut proven) = (Rng::with_seed(5), 0);
    for _ in 0..40 {
        let (largest, horizon) = (rng.u64(1..40), rng.u64(500_000..4_000_000));
        let mut jobs: Vec<Job> = (0..110_000)
            .map(|_| Job { quantity: rng.u64(1..=largest), due: rng.u64(..horizon) })
            .collect();
        // The sample may have missed a size.
        jobs[100_000].quantity = rng.choice([1, 1, 1, 1000]).unwrap();
        let packed: Vec<Packed> = jobs.iter().map(|&job| Packed::new(job).unwrap()).collect();
        let Some(mut table) = Packed::without_sieve(&packed[..packed.len() / sieve::STRIDE]) else {
            continue;
        };
        if packed.chunks(5000).all(|orders| table.take(orders))
            && let Some(count) = table.finish(&packed)
        {
            assert_eq!(count, plain(&jobs).len());
            proven += 1;
        }
    }
    assert!(proven > 15, "only {proven} counts were proven");
}
