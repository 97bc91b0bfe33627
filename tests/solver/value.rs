use std::ops::ControlFlow;
use std::time::Duration;

use duely::{Error, Maximum, Order, Search, Stop};
use fastrand::Rng;

use crate::oracle::{accepted, assert_well_formed, feasible_sets, small_book_with_firm};

fn worth(orders: &[Order]) -> u64 {
    orders.iter().map(Order::value).sum()
}

fn unhurried(orders: &[Order]) -> Result<Maximum, Error> {
    duely::maximize(orders, Search::default().time_limit(Duration::MAX))
}

#[test]
fn the_plan_is_the_most_valuable_that_keeps_the_firm_orders() {
    let mut rng = Rng::with_seed(4);
    for round in 0..4000 {
        // Every fourth book is in numbers that only just fit.
        let (time, money) = if round % 4 == 0 { (u64::MAX / 41, u64::MAX / 100) } else { (1, 1) };
        let scaled = |order: Order| {
            let mut noise = |unit: u64| rng.u64(..unit) * rng.u64(..2);
            let (quantity, due) =
                (order.quantity() * time + noise(time), order.due() * time + noise(time));
            Order::new(quantity, due)
                .with_firm(order.is_firm())
                .with_value(noise(money) + rng.u64(..1 << (round % 3 + 1)) * money)
        };
        let orders: Vec<Order> =
            small_book_with_firm(&mut Rng::with_seed(round), 9).into_iter().map(scaled).collect();
        let best = feasible_sets(&orders).map(|set| worth(&set)).max();
        let Ok(maximum) = unhurried(&orders) else {
            assert_eq!(best, None, "{orders:?}");
            continue;
        };
        assert_well_formed(&orders, &maximum.plan);
        assert_eq!(
            [maximum.achieved, maximum.bound, worth(&accepted(&orders, &maximum.plan))].map(Some),
            [best; 3],
            "{orders:?}"
        );
        assert_eq!(maximum.stop, None);

        let hurried =
            duely::maximize(&orders, Search::default().time_limit(Duration::ZERO)).unwrap();
        assert_well_formed(&orders, &hurried.plan);
        assert!(
            hurried.achieved <= maximum.achieved && maximum.bound <= hurried.bound,
            "{orders:?}"
        );
        assert_eq!(hurried.stop, (hurried.achieved < hurried.bound).then_some(Stop::TimeLimit));
    }
}

/// Lawler and Moore's dynamic program, in which a firm order has no choice.
fn lawler_moore(orders: &[Order]) -> Option<u64> {
    let (mut by_due, mut most) = (orders.to_vec(), vec![Some(0)]);
    by_due.sort_by_key(Order::due);
    for order in by_due {
        most.resize(order.due() as usize + 1, None);
        for load in (0..most.len()).rev() {
            let with = load
                .checked_sub(order.quantity() as usize)
                .and_then(|before| Some(most[before]? + order.value()));
            most[load] = if order.is_firm() { with } else { with.max(most[load]) };
        }
    }
    most.into_iter().flatten().max()
}

#[test]
fn the_literatures_books_reach_the_dynamic_programs_optimum() {
    let kinds: [fn(&mut Rng, u64) -> u64; 5] = [
        |rng, _| rng.u64(..=100),
        |rng, q| q + rng.u64(..=20),
        |_, q| q + 20,
        |_, q| q,
        |rng, q| q * rng.u64(55_000..=75_000),
    ];
    let mut rng = Rng::with_seed(5);
    for value in kinds.repeat(4) {
        for (length, largest, first, last) in
            [(500, 100, 0, 7), (500, 100, 1, 5), (500, 100, 3, 9), (80, 3000, 1, 5)]
        {
            let tenth = length * largest / 20;
            let order = |_| {
                let quantity = rng.u64(1..=largest);
                Order::new(quantity, rng.u64(first * tenth..=last * tenth))
                    .with_value(value(&mut rng, quantity))
                    .with_firm(rng.u8(..30) == 0)
            };
            let orders: Vec<Order> = (0..length).map(order).collect();
            let found = unhurried(&orders).ok().map(|maximum| (maximum.achieved, maximum.bound));
            assert_eq!(found, lawler_moore(&orders).map(|best| (best, best)), "{orders:?}");
        }
    }
}

#[test]
fn a_book_in_kilograms_gives_the_plan_of_the_book_in_tons() {
    let mut rng = Rng::with_seed(6);
    let tons: Vec<(u64, u64)> = (0..2000).map(|_| (rng.u64(1..100), rng.u64(..70_000))).collect();
    let rejected = |unit: u64| {
        let orders: Vec<_> = tons
            .iter()
            .map(|&(quantity, due)| {
                Order::new(quantity * unit, due * unit + unit / 2).with_value(quantity * unit)
            })
            .collect();
        unhurried(&orders).unwrap().plan.rejected().to_vec()
    };
    assert_eq!(rejected(1), rejected(1000));
}

#[test]
fn values_that_overflow_are_refused() {
    assert_eq!(
        unhurried(&[Order::new(1, 1).with_value(u64::MAX / 2 + 1); 2]),
        Err(Error::TooMuchValue)
    );
    assert_eq!(
        unhurried(&[Order::new(1, 1).with_value(u64::MAX / 2); 2]).unwrap().bound,
        u64::MAX / 2
    );
}

#[test]
fn a_month_in_kilograms_and_cents_is_proven_with_little_work() {
    let prices: [fn(&mut Rng, u64) -> u64; 2] = [
        |rng, kilograms| kilograms * rng.choice([128, 135, 142, 164]).unwrap() / 2,
        |_, kilograms| (9 * kilograms).saturating_sub(40_000),
    ];
    for (seed, price) in (1..=6).zip(prices.into_iter().cycle()) {
        let mut rng = Rng::with_seed(seed);
        let order = |_| {
            let kilograms = rng.u64(500..100_000);
            Order::new(kilograms, 2_000_003 * rng.u64(1..=30))
                .with_value(price(&mut rng, kilograms))
        };
        let orders: Vec<Order> = (0..2000).map(order).collect();
        let mut looks = 0..200;
        let search = Search::default().time_limit(Duration::MAX).observe(|_| {
            looks.next().map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
        });
        assert_eq!(duely::maximize(&orders, search).unwrap().stop, None, "seed {seed}");
    }
}
