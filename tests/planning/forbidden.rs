//! Forbidden changeovers on random plants, against exhaustive search.

use std::ops::ControlFlow;

use duely::planning::Settings;
use fastrand::Rng;

use crate::any_plant::Works;
use crate::random_plants::{book, plant};
use crate::*;

/// The exhaustive search knows a forbidden change as one that takes too long for any order.
const NEVER: u64 = 1_000_000;

fn random(rng: &mut Rng, orders: usize) -> Works {
    let mut works = Works::random(rng, orders);
    let times = works.lines.iter_mut().flat_map(|line| line.changeovers.iter_mut().flatten());
    times.filter(|_| rng.u32(..3) == 0).for_each(|time| *time = NEVER);
    works.orders.iter_mut().for_each(|order| order.quantity += 1);
    works
}

/// The plan, whose search ends after so many `looks`.
fn solve(works: &Works, flags: &[(&str, &str)], looks: u32) -> Result<Value, Problem> {
    let file = PlantFile::parse(&plant(works).replace(&format!("time = {NEVER}"), "time = 'X'"))?;
    let (settings, mut looks) = (Settings::new(file, flags.iter().copied())?, 0..looks);
    let book = settings.read(Cursor::new(book(works)), "orders")?;
    let plan = settings.plan(&book, |_, _| {
        looks.next().map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
    })?;
    Ok(as_json(&plan))
}

#[test]
fn a_small_plant_gets_the_best_plan_without_one() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let works = random(&mut rng, 7);
        let plan = solve(&works, &[("maximize", "value")], 40);
        assert_eq!(
            plan.as_ref().ok().map(|plan| plan["achieved"].as_u64().unwrap()),
            works.best(|set| works.value(set)),
            "{works:?}"
        );
        plan.iter().for_each(|plan| random_plants::assert_valid(&works, plan));
    }
}

#[test]
fn no_plan_offer_or_new_date_counts_on_one() {
    let (mut rng, mut planned) = (Rng::with_seed(2), 0);
    let flags = [
        ("allow-late", "true"),
        ("spread", "true"),
        ("grace", "any"),
        ("min-lot", "2"),
        ("setup-after-release", "true"),
    ];
    for case in 0..150 {
        let mut works = random(&mut rng, if case % 3 == 0 { 40 } else { 8 });
        works.orders.iter_mut().step_by(3).for_each(|order| order.is_firm = true);
        let flags = [("maximize", "value"), flags[case % 5], flags[0]];
        match solve(&works, &flags[..if case % 5 == 0 { 2 } else { 3 }], 12) {
            Ok(plan) => {
                let times = fields(&plan, "setup start end earliest offer");
                assert!(
                    times.split([' ', ',']).flat_map(str::parse::<u64>).all(|time| time < NEVER),
                    "{plan}"
                );
                assert!(plan["achieved"].as_u64() <= plan["bound"].as_u64());
                planned += 1;
            }
            Err(problem) => assert_eq!(problem.kind(), ProblemKind::FirmOrdersLate, "{problem}"),
        }
    }
    assert!(planned > 30, "{planned}");
}

#[test]
fn a_broken_promise_gets_a_place_before_one_that_it_may_not_follow() {
    let book = "id,product,q,d,firm\nA,red,2,2,yes\nB,blue,2,2,yes\n";
    let one_way = "changeovers = [{ from = 'red', to = 'blue', time = 'never' }]";
    let plan = try_flags(book, one_way, &[("allow-late", "true")]).unwrap();
    assert_eq!(fields(&plan, "id status"), "B accepted, A late");
    let neither = "changeovers = [{ from = '*', to = '*', time = -1 }]";
    let problem = try_flags(book, neither, &[("allow-late", "true")]).unwrap_err();
    assert_says(&problem, ProblemKind::FirmOrdersLate, &["forbidden changeover"]);
}
