use duely::{Error, Order};
use fastrand::Rng;

use crate::fewest::merit;
use crate::oracle::{accepted, assert_well_formed, feasible_sets, small_book_with_firm};

#[test]
fn a_plan_is_the_best_that_keeps_the_firm_orders_or_names_the_first_late_ones() {
    let mut rng = Rng::with_seed(3);
    let mut refused = 0;
    for _ in 0..4000 {
        let orders = small_book_with_firm(&mut rng, 9);
        let best = feasible_sets(&orders).map(|set| merit(&set)).max();
        assert_eq!(duely::count(&orders).ok(), best.map(|best| best.0), "{orders:?}");
        match duely::plan(&orders) {
            Ok(plan) => {
                assert_well_formed(&orders, &plan);
                assert_eq!(Some(merit(&accepted(&orders, &plan))), best, "{orders:?}");
            }
            Err(Error::FirmOrdersLate { due, shortfall, orders: mut involved, .. }) => {
                let firm_by = |due| {
                    (0..orders.len())
                        .filter(|&at| orders[at].is_firm() && orders[at].due() <= due)
                        .collect::<Vec<_>>()
                };
                let needed =
                    |due| firm_by(due).iter().map(|&at| orders[at].quantity()).sum::<u64>();
                involved.sort_unstable();
                assert_eq!((0..).find(|&due| needed(due) > due), Some(due), "{orders:?}");
                assert_eq!(
                    (shortfall, involved),
                    ((needed(due) - due).into(), firm_by(due)),
                    "{orders:?}"
                );
                refused += 1;
            }
            Err(error) => panic!("{error}"),
        }
    }
    assert!((400..3000).contains(&refused), "{refused}");
}

#[test]
fn a_shortfall_may_exceed_64_bits() {
    let orders = [Order::new(u64::MAX, 0).with_firm(true); 2];
    assert!(
        matches!(duely::plan(&orders), Err(Error::FirmOrdersLate { shortfall, .. }) if shortfall == 2 * u128::from(u64::MAX))
    );
}
