//! Small random books, and answers found by trying everything.

use duely::{Order, Plan};
use fastrand::Rng;

/// Up to `longest` orders, with many ties, zeros and orders that cannot fit.
pub fn small_book(rng: &mut Rng, longest: usize) -> Vec<Order> {
    let (largest, last) = (rng.u64(1..12), rng.u64(1..40));
    (0..rng.usize(..=longest)).map(|_| Order::new(rng.u64(..=largest), rng.u64(..=last))).collect()
}

/// The same, with about a quarter of the orders firm.
pub fn small_book_with_firm(rng: &mut Rng, longest: usize) -> Vec<Order> {
    small_book(rng, longest).into_iter().map(|order| order.with_firm(rng.u8(..4) == 0)).collect()
}

pub fn all_on_time(orders: &[Order]) -> bool {
    let load_by = |due| {
        orders
            .iter()
            .filter(|order| order.due() <= due)
            .map(|order| u128::from(order.quantity()))
            .sum::<u128>()
    };
    orders.iter().all(|order| load_by(order.due()) <= order.due().into())
}

/// Every set of `orders` that can be accepted, and holds all the firm ones.
pub fn feasible_sets(orders: &[Order]) -> impl Iterator<Item = Vec<Order>> {
    let firm = |set: &[Order]| set.iter().filter(|order| order.is_firm()).count();
    let set = move |bits: u32| {
        (0..orders.len()).filter(|at| bits >> at & 1 == 1).map(|at| orders[at]).collect::<Vec<_>>()
    };
    (0..1 << orders.len()).map(set).filter(move |set| firm(set) == firm(orders) && all_on_time(set))
}

pub fn accepted(orders: &[Order], plan: &Plan) -> Vec<Order> {
    plan.accepted().iter().map(|slot| orders[slot.order()]).collect()
}

/// Checks what holds of a plan under every objective.
pub fn assert_well_formed(orders: &[Order], plan: &Plan) {
    let running: Vec<usize> = plan.accepted().iter().map(|slot| slot.order()).collect();
    let mut all = [&running[..], plan.rejected()].concat();
    all.sort_unstable();
    assert!(all.into_iter().eq(0..orders.len()), "each order appears once: {orders:?}");
    assert!(running.is_sorted_by_key(|&at| (orders[at].due(), at)), "{orders:?}");
    assert!(plan.rejected().is_sorted_by_key(|&at| (orders[at].due(), at)), "{orders:?}");

    let mut now = 0;
    for slot in plan.accepted() {
        let order = orders[slot.order()];
        assert_eq!((slot.start(), slot.end()), (now, now + order.quantity()), "{orders:?}");
        assert!(slot.end() <= order.due(), "{orders:?}");
        now = slot.end();
    }
    for &rejected in plan.rejected() {
        assert!(!orders[rejected].is_firm(), "{orders:?}");
        let more = [accepted(orders, plan), vec![orders[rejected]]].concat();
        assert!(!all_on_time(&more), "order {rejected} could be added: {orders:?}");
        let later_twin = running.iter().any(|&at| at > rejected && orders[at] == orders[rejected]);
        assert!(!later_twin, "order {rejected} lost to its twin: {orders:?}");
    }
}
