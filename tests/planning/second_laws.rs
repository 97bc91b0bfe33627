//! The laws of the second answer, on random plants that are too large to be solved outright. Each first search is
//! cut short, so that a second has much to find.

use std::ops::ControlFlow;

use duely::Decimal;
use duely::planning::{EarlierPlan, Settings};
use fastrand::Rng;

use crate::any_plant::{Order, Works};
use crate::random_plants::{assert_valid, book, plant, with_status};
use crate::*;

const VALUE: (&str, &str) = ("maximize", "value");
const LATE: (&str, &str) = ("allow-late", "true");

/// Every order takes time, and has a line.
fn random(rng: &mut Rng, has_firm: bool) -> Works {
    let orders = rng.usize(20..45);
    let mut works = Works::random(rng, orders);
    works.lines[0].rates.iter_mut().for_each(|rate| *rate = rate.or(Some(1)));
    for order in &mut works.orders {
        (order.quantity, order.line, order.is_firm) =
            (order.quantity + 2, None, has_firm && rng.u32(..3) > 0);
    }
    works
}

/// An observer that ends each search after so many looks.
fn after(looks: u32) -> impl FnMut(Decimal, Decimal) -> ControlFlow<()> {
    let mut left = 0..looks;
    move |_, _| left.next().map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
}

fn settings(works: &Works, flags: &[(&str, &str)], kept: Option<&[u8]>) -> (Settings, Book) {
    let mut settings =
        Settings::new(PlantFile::parse(&plant(works)).unwrap(), flags.iter().copied()).unwrap();
    if let Some(kept) = kept {
        settings = settings.keep(EarlierPlan::read(Cursor::new(kept), "kept").unwrap());
    }
    let book = settings.read(Cursor::new(book(works)), "orders").unwrap();
    (settings, book)
}

fn planned(
    works: &Works,
    flags: &[(&str, &str)],
    kept: Option<&[u8]>,
    looks: u32,
) -> planning::Plan<'static> {
    let (settings, book) = settings(works, flags, kept);
    settings.plan(&book, after(looks)).unwrap()
}

fn stored(plan: &planning::Plan, format: usize) -> Vec<u8> {
    let mut file = Vec::new();
    match format % 3 {
        0 => report::json(plan, &mut file),
        1 => report::csv(plan, report::Destination::File, &mut file),
        _ => report::workbook(plan, &mut file),
    }
    .unwrap();
    file
}

#[test]
fn a_kept_plan_comes_back_unchanged_from_any_format_however_long_the_second_search() {
    let (mut rng, mut unproven, mut broken) = (Rng::with_seed(1), 0, 0);
    for round in 0..60 {
        let works = random(&mut rng, round % 2 == 0);
        let first = planned(&works, &[VALUE, LATE], None, 0);
        let again = as_json(&planned(&works, &[VALUE, LATE], Some(&stored(&first, round)), 40));

        let keys = "id status line start end earliest";
        assert_eq!(fields(&again, keys), fields(&as_json(&first), keys), "round {round}");
        assert!(again["bound"].as_u64() >= again["achieved"].as_u64());
        unproven += u32::from(first.merit().stop.is_some());
        broken += first.late().len();
    }
    assert!(unproven > 40 && broken > 50, "{unproven} and {broken}");
}

#[test]
fn while_the_kept_plan_can_be_run_nothing_in_it_becomes_late_or_later() {
    let (mut rng, mut dates) = (Rng::with_seed(2), 0);
    for round in 0..60 {
        let mut works = random(&mut rng, true);
        let first = planned(&works, &[VALUE, LATE], None, 0);
        let newcomers = works.orders[..4].iter().map(|order| Order {
            value: 99,
            group: None,
            is_firm: rng.bool(),
            ..order.clone()
        });
        works.orders.extend(newcomers.collect::<Vec<_>>());
        let flags = [VALUE, LATE, ("reshuffle", ["false", "true"][round % 2])];
        let second = as_json(&planned(&works, &flags, Some(&stored(&first, round)), 40));

        assert_valid(&works, &second);
        let ends: std::collections::HashMap<_, _> =
            with_status(&second, &["accepted", "late"]).into_iter().collect();
        for (order, before) in with_status(&as_json(&first), &["accepted", "late"]) {
            let promised = before.get("earliest").unwrap_or(&before["due"]);
            assert!(
                ends[&order]["end"].as_u64() <= promised.as_u64(),
                "round {round}, order {order}"
            );
            dates += usize::from(before["status"] == "late");
        }
    }
    assert!(dates > 100, "{dates}");
}

#[test]
fn frozen_orders_stay_first_whatever_arrives() {
    let (mut rng, mut frozen) = (Rng::with_seed(3), 0);
    for round in 0..40 {
        let mut works = random(&mut rng, false);
        let first = planned(&works, &[VALUE], None, 0);
        works.orders.push(Order {
            value: 999,
            release: 0,
            due: 14,
            group: None,
            ..works.orders[0].clone()
        });
        let flags = [VALUE, ("freeze", "12"), ("reshuffle", "true")];
        let second = as_json(&planned(&works, &flags, Some(&stored(&first, round)), 20));

        assert_valid(&works, &second);
        let is_soon = |order: &&Value| order["start"].as_u64().is_some_and(|start| start < 12);
        let place = |order: &Value| ["id", "line", "start"].map(|key| order[key].clone());
        let before: Vec<_> = as_json(&first)["orders"]
            .as_array()
            .unwrap()
            .iter()
            .filter(is_soon)
            .map(place)
            .collect();
        let after =
            second["orders"].as_array().unwrap().iter().filter(|order| order["frozen"] == true);
        assert_eq!(after.map(place).collect::<Vec<_>>(), before, "round {round}");
        frozen += before.len();
    }
    assert!(frozen > 60, "{frozen}");
}

#[test]
fn a_null_change_is_null_and_the_sign_of_any_other_is_right() {
    let (mut rng, mut effects) = (Rng::with_seed(4), 0);
    for round in 0..45 {
        let works = random(&mut rng, false);
        let mut changed = works.clone();
        match round % 3 {
            0 => {}
            1 => {
                changed.lines[0].rates.iter_mut().for_each(|rate| *rate = rate.map(|rate| rate + 1))
            }
            _ => changed.lines[0].setup += 1,
        }
        let (settings, book) = settings(&works, &[VALUE], None);
        let settings = settings.with_plant(PlantFile::parse(&plant(&changed)).unwrap()).unwrap();
        // The first search ends at once, and the others go on for a while.
        let (mut first, mut later) = (0..1, after(60));
        let observer = |achieved, bound| {
            first.next().map_or_else(|| later(achieved, bound), |_| ControlFlow::Break(()))
        };
        let whatif = settings.whatif(&book, observer).unwrap();

        assert_valid(&works, &as_json(&whatif.before));
        assert_valid(&changed, &as_json(&whatif.after));
        let (before, after) = (whatif.before.merit().achieved, whatif.after.merit().achieved);
        match round % 3 {
            0 => assert_eq!((whatif.gained().len(), whatif.lost().len()), (0, 0), "round {round}"),
            1 => assert!(after >= before, "round {round}"),
            _ => assert!(after <= before, "round {round}"),
        }
        effects += u32::from(after != before);
    }
    assert!(effects > 12, "{effects}");
}

#[test]
fn a_quoted_date_can_be_taken_and_is_often_sooner_than_any_gap() {
    let (mut rng, mut resequenced) = (Rng::with_seed(5), 0);
    for round in 0..12 {
        let mut works = random(&mut rng, false);
        works.orders.truncate(20);
        let (first, product) = (planned(&works, &[VALUE], None, 0), works.orders[0].product);
        let quote = first.quote_product(&format!("P{product}"), 6.into(), None).unwrap();
        let due = quote.earliest.unwrap().to_string().parse().unwrap();
        works.orders.push(Order {
            product,
            quantity: 6,
            release: 0,
            due,
            value: 1,
            line: None,
            group: None,
            is_firm: true,
        });

        let taken = as_json(&planned(&works, &[VALUE], Some(&stored(&first, round)), 400));
        assert_valid(&works, &taken);
        resequenced += u32::from(!taken["changes"]["resequenced"].as_array().unwrap().is_empty());
    }
    assert!(resequenced > 2, "{resequenced}");
}

#[test]
fn on_a_small_plant_a_quote_is_the_earliest_date_of_any_sequence() {
    let mut rng = Rng::with_seed(6);
    for round in 0..150 {
        let mut works = random(&mut rng, false);
        works.orders.truncate(2 + round % 4);
        let (first, product) = (planned(&works, &[VALUE], None, 9), works.orders[0].product);
        let quote = first.quote_product(&format!("P{product}"), 5.into(), Some("9")).unwrap();

        let accepted = with_status(&as_json(&first), &["accepted"])
            .into_iter()
            .map(|(order, _)| works.orders[order].clone())
            .collect::<Vec<_>>();
        let fits = |due: u64| {
            let enquiry = Order {
                product,
                quantity: 5,
                release: 0,
                due,
                value: 1,
                line: None,
                group: None,
                is_firm: true,
            };
            let all = Works { orders: [&accepted[..], &[enquiry]].concat(), ..works.clone() };
            all.sets().contains(&((1 << all.orders.len()) - 1))
        };
        let earliest = (0..).find(|&due| fits(due)).unwrap();
        assert_eq!(quote.earliest.unwrap().to_string(), earliest.to_string(), "round {round}");
        assert_eq!((quote.possible, quote.proven), (earliest <= 9, (earliest > 9).then_some(true)));
    }
}

/// Each plan passes the library's own check, which panics.
#[test]
fn any_mix_of_changes_to_a_kept_plan_gives_valid_answers() {
    let (mut rng, mut answered) = (Rng::with_seed(7), 0);
    for round in 0..400 {
        let mut works = Works::random(&mut rng, 3 + round % 22);
        works.lines[0].rates.iter_mut().for_each(|rate| *rate = rate.or(Some(1)));
        works.orders.iter_mut().for_each(|order| order.line = None);
        let aim = ("maximize", ["value", "orders", "orders,value"][round % 3]);
        let kept = stored(&planned(&works, &[aim, LATE], None, 3), round);

        for order in &mut works.orders {
            match rng.u32(..12) {
                0 => order.due = order.due.saturating_sub(3),
                1 => order.release += 2,
                2 => order.quantity = rng.u64(..10),
                _ => {}
            }
        }
        let mut changed = works.clone();
        changed.lines[0].setup += rng.u64(..2);
        changed.lines.truncate(rng.usize(1..4));
        let ids = [0; 2].map(|_| format!("o{}", rng.usize(..works.orders.len())));
        let extras = [("freeze", "6"), ("reshuffle", "true"), ("take", &ids[0]), ("drop", &ids[1])];
        let mut flags: Vec<_> =
            [aim, LATE].into_iter().chain(extras.into_iter().filter(|_| rng.bool())).collect();
        let keeps = rng.u32(..4) > 0;
        flags.retain(|&(flag, _)| keeps || flag != "freeze");
        let (settings, book) = settings(&works, &flags, keeps.then_some(&kept));

        let quoted = settings
            .quote(&book, "4", Some("8"), Some(&format!("P{}", works.orders[0].product)), after(30))
            .unwrap();
        assert_eq!(quoted.quote.possible, quoted.quote.proven.is_none());
        let settings = settings.with_plant(PlantFile::parse(&plant(&changed)).unwrap()).unwrap();
        let whatif = settings.whatif(&book, after(30)).unwrap();
        for plan in [&whatif.before, &whatif.after] {
            assert!(plan.merit().bound >= plan.merit().achieved, "round {round}");
        }
        answered += u32::from(!quoted.displaces.is_empty());
    }
    assert!(answered > 10, "{answered}");
}
