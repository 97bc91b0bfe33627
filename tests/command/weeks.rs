//! A planner's weeks, from one plan to the next.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde_json::Value;

use crate::{Folder, duely};

const PLANT: &str =
    "rate = '1t/h'\nshifts = 'Mon-Fri 06:00-22:00'\n[book]\nstatus = 'Status'\nmade = 'Made'";
/// The line stands still on these days of March, which is known from the third week on.
const BREAKDOWN: [u64; 2] = [15, 16];

#[derive(Clone, Copy)]
struct Order {
    tons: u64,
    made: u64,
    /// A day of March.
    due: u64,
    status: &'static str,
    is_promised: bool,
}

/// The hours of work from the start of one day to the end of another.
fn hours(first: u64, last: u64) -> u64 {
    let works =
        |day: &u64| (day - 1) % 7 < 5 && !(first >= BREAKDOWN[0] && BREAKDOWN.contains(day));
    16 * (first..=last).filter(works).count() as u64
}

/// How few of `promises` must break, by the most tons that each number of them needs.
fn fewest_broken(mut promises: Vec<Order>, monday: u64) -> usize {
    promises.sort_by_key(|order| order.due);
    let mut least = vec![0];
    for order in &promises {
        for count in (0..least.len()).rev() {
            let load = least[count] + order.tons - order.made;
            if load <= hours(monday, order.due) {
                least.resize(least.len().max(count + 2), load);
                least[count + 1] = least[count + 1].min(load);
            }
        }
    }
    promises.len() + 1 - least.len()
}

#[test]
fn through_a_month_no_promise_breaks_that_need_not() {
    let (folder, mut rng) = (Folder::new(), Rng::with_seed(3));
    let (plant, plan) = (folder.write("plant.toml", PLANT), folder.path("plan.xlsx"));
    let mut orders: BTreeMap<String, Order> = BTreeMap::new();
    let mut broken = Vec::new();

    for monday in [1, 8, 15, 22] {
        // Customers add orders, cancel one, and move one either way.
        for number in 0..14 {
            let order = Order {
                tons: rng.u64(4..24),
                made: 0,
                due: rng.u64(monday..=31),
                status: "Open",
                is_promised: false,
            };
            orders.insert(format!("SO-{monday}-{number}"), order);
        }
        let mut promised =
            orders.values_mut().filter(|order| order.is_promised && order.status == "Open");
        if let Some((cancelled, moved)) = promised.next().zip(promised.next_back()) {
            (cancelled.status, moved.due) = ("Cancelled", rng.u64(monday..=31));
        }

        let row = |(id, order): (&String, &Order)| {
            format!(
                "{id},{},{},2027-03-{:02},{}\n",
                order.tons, order.made, order.due, order.status
            )
        };
        let book =
            format!("Order,Tons,Made,Due,Status\n{}", orders.iter().map(row).collect::<String>());
        let start = format!("2027-03-{monday:02}");
        let mut args = vec![
            "plan",
            "-",
            "--plant",
            &plant,
            "--start",
            &start,
            "--allow-late",
            "--format",
            "json",
            "-o",
            &plan,
        ];
        args.extend(["--keep", &plan].iter().filter(|_| monday > 1));
        args.extend(
            ["--add-closed", "2027-03-15..2027-03-16"].iter().filter(|_| monday >= BREAKDOWN[0]),
        );
        let json: Value = serde_json::from_str(&duely(&args, book).succeeds()).unwrap();

        let promises =
            orders.values().copied().filter(|order| order.is_promised && order.status == "Open");
        broken.push(fewest_broken(promises.collect(), monday));
        assert_eq!(json["summary"]["late"], broken[broken.len() - 1], "{monday}");

        // The line works through the plan for a week, and late customers agree to their new dates.
        let (mut load, week) = (0, hours(monday, monday + 6));
        for entry in json["orders"].as_array().unwrap() {
            let order = orders.get_mut(entry["id"].as_str().unwrap()).unwrap();
            if entry["status"] == "rejected" {
                assert!(!order.is_promised, "{entry}");
                continue;
            }
            let left = order.tons - order.made;
            order.made += left.min(week.saturating_sub(load));
            load += left;
            assert_eq!(load <= hours(monday, order.due), entry["status"] == "accepted", "{entry}");
            order.due = (order.due..=31).find(|&day| load <= hours(monday, day)).unwrap_or(31);
            (order.is_promised, order.status) =
                (true, if order.made == order.tons { "Done" } else { "Open" });
        }
    }
    assert!(broken[0] == 0 && broken[2] > 0, "{broken:?}");
}
