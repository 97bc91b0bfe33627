use std::cmp::Reverse;

use duely::Order;
use fastrand::Rng;

use crate::oracle::{accepted, assert_well_formed, feasible_sets, small_book};

pub fn merit(set: &[Order]) -> (usize, Reverse<u64>) {
    (set.len(), Reverse(set.iter().map(Order::quantity).sum()))
}

#[test]
fn a_plan_has_the_most_orders_and_then_the_least_quantity() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..4000 {
        let orders = small_book(&mut rng, 9);
        let plan = duely::plan(&orders).unwrap();
        assert_well_formed(&orders, &plan);
        let best = feasible_sets(&orders).map(|set| merit(&set)).max().unwrap();
        assert_eq!(merit(&accepted(&orders, &plan)), best, "{orders:?}");
        assert_eq!(duely::count(&orders), Ok(best.0), "{orders:?}");
    }
}

#[test]
fn a_smaller_order_due_later_never_loses_to_a_larger_one() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..2000 {
        let orders = small_book(&mut rng, 60);
        let plan = duely::plan(&orders).unwrap();
        for winner in accepted(&orders, &plan) {
            let beats = |&at: &usize| {
                orders[at].quantity() < winner.quantity() && orders[at].due() >= winner.due()
            };
            assert!(!plan.rejected().iter().any(beats), "{orders:?}");
        }
    }
}

#[test]
fn the_largest_numbers_do_not_overflow() {
    let orders = [u64::MAX, u64::MAX - 1, 1, 2].map(|quantity| Order::new(quantity, u64::MAX));
    assert_eq!(duely::count(&orders), Ok(2));
    assert_eq!(duely::plan(&orders).unwrap().rejected(), [0, 1]);
}
