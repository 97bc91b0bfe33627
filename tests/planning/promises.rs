//! Firm orders, and what can be told to a rejected or a new customer, against trying everything.

use duely::planning::{Plan, Reason, Time};
use duely::plant::Plant;
use fastrand::Rng;

use crate::small_line::{Line, Pair, hour, pair, stamp};
use crate::*;

/// Runs `check` on random plans, with their lines, and their orders and firmness in the book's order.
fn each_plan(mut check: impl FnMut(&Plan, Line, &[(Pair, bool)], &mut Rng)) {
    let mut rng = Rng::with_seed(1);
    for _ in 0..600 {
        let line = Line { shift: [24, 8, 3][rng.usize(..3)] };
        let orders: Vec<_> = (0..rng.usize(1..9))
            .map(|_| ((rng.u64(..9), rng.u64(1..70)), rng.u8(..6) == 0))
            .collect();
        let rows: String = orders
            .iter()
            .map(|&((quantity, due), firm)| format!("{quantity},{},{firm}\n", 3600 * due))
            .collect();
        let file = PlantFile::parse(&line.plant_file()).unwrap();
        let book = read(format!("q,d,firm\n{rows}"), &file.book).unwrap();
        let firm: Vec<Pair> = orders.iter().filter(|order| order.1).map(|order| order.0).collect();
        match planning::plan(&book, &file.plant, Default::default()) {
            Ok(plan) => check(&plan, line, &orders, &mut rng),
            Err(problem) => assert!(
                problem.kind() == ProblemKind::FirmOrdersLate && !line.can_make(&firm),
                "{orders:?}"
            ),
        }
    }
}

#[test]
fn a_dated_plan_is_the_best_that_keeps_the_firm_orders() {
    each_plan(|plan, line, orders, _| {
        let sets = (0..1 << orders.len()).map(|bits: u32| {
            (0..).zip(orders).filter(move |(at, order)| order.1 || bits >> at & 1 == 1)
        });
        let best = sets
            .map(|set| set.map(|(_, order)| order.0).collect::<Vec<_>>())
            .filter(|set| line.can_make(set))
            .map(|set| set.len())
            .max();
        assert_eq!(Some(plan.accepted().len()), best, "{orders:?}");
        assert!(
            line.can_make(&plan.accepted().map(pair).collect::<Vec<_>>())
                && !plan.rejected().any(|entry| entry.is_firm())
        );
    });
}

#[test]
fn each_rejected_order_has_its_reason_the_most_that_fits_and_the_earliest_joint_offer() {
    each_plan(|plan, line, orders, _| {
        let accepted: Vec<Pair> = plan.accepted().map(pair).collect();
        let mut promised = accepted.clone();
        for entry in plan.rejected() {
            let (quantity, due) = pair(entry);
            let reason =
                if line.can_make(&[(quantity, due)]) { Reason::NoRoom } else { Reason::TooLarge };
            assert_eq!(
                (entry.reason(), entry.fits()),
                (Some(reason), Some(line.most_by(&accepted, due).into())),
                "{orders:?}"
            );

            let (offer, load) = (
                hour(entry.offer().unwrap()),
                promised.iter().map(|order| order.0).sum::<u64>() + quantity,
            );
            assert_eq!((0..).find(|&hour| line.made_by(hour) >= load), Some(offer), "{orders:?}");
            promised.push((quantity, offer));
        }
        assert!(line.can_make(&promised), "{orders:?}");
    });
}

#[test]
fn a_quote_is_the_earliest_date_and_the_most_that_fits() {
    each_plan(|plan, line, orders, rng| {
        let accepted: Vec<Pair> = plan.accepted().map(pair).collect();
        let (quantity, by) = (rng.u64(..12), rng.u64(..90));
        let quote = plan.quote(quantity.into(), Some(&stamp(by))).unwrap();
        assert_eq!(
            quote.earliest.map(hour),
            (0..).find(|&due| line.can_add(&accepted, (quantity, due))),
            "{orders:?}"
        );
        assert_eq!(quote.fits, Some(line.most_by(&accepted, by).into()), "{orders:?}");
        assert_eq!(quote.possible, line.can_add(&accepted, (quantity, by)), "{orders:?}");
    });
}

#[test]
fn first_come_first_served_takes_each_order_that_still_fits() {
    each_plan(|plan, line, orders, _| {
        let mut taken: Vec<Pair> =
            orders.iter().filter(|order| order.1).map(|order| order.0).collect();
        for &(order, _) in orders.iter().filter(|order| !order.1) {
            taken.extend(line.can_add(&taken, order).then_some(order));
        }
        let totals = plan.first_come_first_served();
        assert_eq!(
            (totals.orders, totals.quantity),
            (taken.len(), taken.iter().map(|order| order.0).sum::<u64>().into()),
            "{orders:?}"
        );
    });
}

#[test]
fn the_worked_example_has_its_counter_offers() {
    let plan =
        plan("id,quantity,due\nJ1,6,8\nJ2,4,9\nJ3,7,15\nJ4,8,20\nJ5,3,21\nJ6,5,22\nJ7,30,23\n", "");
    assert!(
        fields(&plan, "id reason fits offer")
            .ends_with("J1 no-room 3 25, J4 no-room 3 33, J7 too-large 4 63")
    );
}

#[test]
fn an_order_due_before_the_start_is_overdue() {
    let plan = plan("id,quantity,due\nA,2,2027-02-20\nB,3,2027-03-01\nC,1,2027-02-28\n", MARCH);
    assert_eq!(
        fields(&plan, "id reason fits offer"),
        "B, A overdue 0 2027-03-01T05:00:00+00:00, C overdue 0 2027-03-01T06:00:00+00:00"
    );
    assert_refused(
        "id,q,d,firm\nA,1,2027-02-20,x\n",
        MARCH,
        ProblemKind::FirmOrdersLate,
        &["before the start", "\"A\""],
    );
}

#[test]
fn a_quote_may_be_finer_than_the_book() {
    let book = read("q,d\n1,1.75\n", &Options::default()).unwrap();
    let plan = planning::plan(&book, &Plant::default(), Default::default()).unwrap();
    let quote = plan.quote("0.75".parse().unwrap(), Some("1")).unwrap();
    assert_eq!(
        (quote.possible, quote.fits, quote.earliest.and_then(Time::number)),
        (true, Some(quote.quantity), Some(quote.quantity))
    );
}
