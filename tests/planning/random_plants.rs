//! Random plants from the file to the plan, against exhaustive search.

use std::fmt::Write;
use std::ops::ControlFlow;

use duely::planning::{EarlierPlan, Settings};
use fastrand::Rng;

use crate::any_plant::{Order, PRODUCTS, Works};
use crate::*;

pub fn book(works: &Works) -> String {
    let mut text = String::from("id,product,quantity,release,due,value,firm,machine,group\n");
    for (id, Order { product, quantity, release, due, value, line, group, is_firm }) in
        works.orders.iter().enumerate()
    {
        let line = line.map(|line| format!("L{line}")).unwrap_or_default();
        let group = group.map(|group| format!("G{group}")).unwrap_or_default();
        writeln!(
            text,
            "o{id},P{product},{quantity},{release},{due},{value},{is_firm},{line},{group}"
        )
        .unwrap();
    }
    text
}

pub fn plant(works: &Works) -> String {
    let [mut lines, mut rates, mut changeovers] = [0; 3].map(|_| String::new());
    for (at, line) in works.lines.iter().enumerate() {
        let last = line.last_product.map(|product| format!("P{product}")).unwrap_or_default();
        write!(lines, "{{ name = 'L{at}', setup = {}, last_product = '{last}' }},", line.setup)
            .unwrap();
        for from in 0..PRODUCTS {
            let rate = line.rates[from].map_or("none".into(), |rate| format!("{rate}/s"));
            write!(rates, "{{ product = 'p{from}', line = 'L{at}', rate = '{rate}' }},").unwrap();
            for (to, time) in line.changeovers[from].iter().enumerate() {
                write!(
                    changeovers,
                    "{{ from = 'P{from}', to = 'P{to}', line = 'L{at}', time = {time} }},"
                )
                .unwrap();
            }
        }
    }
    // A rate for a product that no order has keeps a plant whose rates are all "none" in seconds.
    rates += "{ product = 'other', rate = '1/s' }";
    format!(
        "lines = [{lines}]\nrates = [{rates}]\nchangeovers = [{changeovers}]\n[book]\nfixed_line = 'machine'\ntogether = 'group'"
    )
}

/// Runs `then` on the plan. The search is ended after its first few looks, which prove a small one.
fn with_plan<T>(
    works: &Works,
    flags: &[(&str, &str)],
    kept: Option<&Value>,
    then: impl FnOnce(&planning::Plan) -> T,
) -> Result<T, Problem> {
    let mut settings = Settings::new(PlantFile::parse(&plant(works))?, flags.iter().copied())?;
    if let Some(kept) = kept {
        settings = settings.keep(EarlierPlan::read(Cursor::new(kept.to_string()), "kept")?);
    }
    let (book, mut looks) = (settings.read(Cursor::new(book(works)), "orders")?, 0);
    let is_small = works.orders.len() < 10;
    let plan = settings.plan(&book, |achieved, bound| {
        looks += 1;
        let is_proven = achieved == bound && works.lines.len() > 1 && looks > 6;
        let is_over = if is_small { is_proven } else { looks > 30 };
        if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    Ok(then(&plan))
}

fn solve(works: &Works, flags: &[(&str, &str)]) -> Result<Value, Problem> {
    with_plan(works, flags, None, as_json)
}

/// Under `--allow-late`, a plant is refused exactly when no line can make a promised order.
#[track_caller]
fn unless_stranded<T>(works: &Works, planned: Result<T, Problem>) -> Option<T> {
    let has_line = |order| (0..works.lines.len()).any(|line| works.length(order, line).is_some());
    let is_stranded =
        (0..works.orders.len()).any(|order| works.is_promised(order) && !has_line(order));
    assert_refused_if(is_stranded, &planned, ProblemKind::FirmOrdersLate, "no line can", works);
    planned.ok()
}

/// It is refused if and only if it `must_be`, and then for the reason that `kind` and `words` give.
#[track_caller]
fn assert_refused_if<T>(
    must_be: bool,
    result: &Result<T, Problem>,
    kind: ProblemKind,
    words: &str,
    works: &Works,
) {
    let problem = result.as_ref().err();
    let found = problem.map(|problem| (problem.kind(), problem.to_string().contains(words)));
    assert_eq!(found, must_be.then_some((kind, true)), "{problem:?} for {works:?}");
}

/// Each order with this status, by its index.
pub fn with_status<'a>(plan: &'a Value, statuses: &[&str]) -> Vec<(usize, &'a Value)> {
    let orders = plan["orders"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|order| statuses.contains(&order["status"].as_str().unwrap()));
    orders.map(|order| (order["id"].as_str().unwrap()[1..].parse().unwrap(), order)).collect()
}

fn indices(plan: &Value, status: &str) -> Vec<usize> {
    with_status(plan, &[status]).into_iter().map(|(index, _)| index).collect()
}

/// An empty promise needs no place, which the exhaustive search does not know.
fn random(rng: &mut Rng, orders: usize) -> Works {
    let mut works = Works::random(rng, orders);
    for order in 0..orders {
        works.orders[order].quantity += u64::from(works.is_promised(order));
    }
    works
}

#[track_caller]
pub fn assert_valid(works: &Works, plan: &Value) {
    let running = with_status(plan, &["accepted", "late"]);
    for line in 0..works.lines.len() {
        let (orders, entries): (Vec<usize>, Vec<&Value>) = running
            .iter()
            .copied()
            .filter(|(_, entry)| entry["line"] == format!("L{line}"))
            .unzip();
        let times = entries
            .iter()
            .map(|entry| ["setup", "start", "end"].map(|key| entry[key].as_u64().unwrap()));
        assert_eq!(times.collect::<Vec<_>>(), works.run(line, &orders), "{works:?}\n{plan}");
    }
    for (order, entry) in &running {
        assert_eq!(
            entry["end"].as_u64().unwrap() > works.orders[*order].due,
            entry["status"] == "late"
        );
    }
    assert!(works.is_whole(&indices(plan, "accepted")));
    assert!(indices(plan, "rejected").iter().all(|&order| !works.is_promised(order)));
    assert!(indices(plan, "late").iter().all(|&order| works.is_promised(order)));
}

/// The plan's own orders alone, each due when it has been promised for.
fn promised(works: &Works, plan: &Value) -> Works {
    let order = |(index, entry): (usize, &Value)| Order {
        due: entry.get("earliest").unwrap_or(&entry["due"]).as_u64().unwrap(),
        ..works.orders[index].clone()
    };
    Works {
        orders: with_status(plan, &["accepted", "late"]).into_iter().map(order).collect(),
        ..works.clone()
    }
}

fn can_all_run(works: &Works) -> bool {
    works.sets().contains(&((1 << works.orders.len()) - 1))
}

#[test]
fn every_objective_is_met_and_a_refusal_is_proven() {
    let mut rng = Rng::with_seed(1);
    for round in 0..300 {
        let works = random(&mut rng, 1 + round % 7);
        let objective = ["orders", "value", "quantity", "orders,value"][round % 4];
        let score = |set: &[usize]| match objective {
            "orders" => [set.len() as u64, 0],
            "value" => [works.value(set), 0],
            "quantity" => [set.iter().map(|&order| works.orders[order].quantity).sum(), 0],
            _ => [set.len() as u64, works.value(set)],
        };
        match (solve(&works, &[("maximize", objective)]), works.best(score)) {
            (Ok(plan), Some(best)) => {
                assert_valid(&works, &plan);
                assert_eq!(
                    (score(&indices(&plan, "accepted")), &plan["status"]),
                    (best, &"optimal".into()),
                    "{works:?}"
                );
            }
            (Err(problem), None) => assert!(
                problem.to_string().contains("is proven")
                    || problem.to_string().contains("no line can"),
                "{problem}"
            ),
            (plan, best) => panic!("{plan:?} and {best:?} for {works:?}"),
        }
    }
}

#[test]
fn the_best_promises_stay_on_time_and_the_others_run_late() {
    let (mut rng, mut broken) = (Rng::with_seed(2), 0);
    for round in 0..250 {
        let mut works = Works::random(&mut rng, 2 + round % 5);
        for order in 0..works.orders.len() {
            works.orders[order].quantity += 1;
            works.orders[order].is_firm = rng.u32(..4) > 0;
        }
        let objective = ["orders", "value", "orders,value"][round % 3];
        let planned = solve(&works, &[("allow-late", "true"), ("maximize", objective)]);
        let Some(plan) = unless_stranded(&works, planned) else { continue };
        assert_valid(&works, &plan);

        let score = |set: &[usize]| {
            let kept: Vec<usize> =
                set.iter().copied().filter(|&order| works.is_promised(order)).collect();
            [
                if objective == "value" { 0 } else { kept.len() as u64 },
                if objective == "orders" { 0 } else { works.value(&kept) },
            ]
        };
        let sets = works.sets().into_iter().map(|set| works.members(set).collect::<Vec<_>>());
        let best = sets.filter(|set| works.is_whole(set)).map(|set| score(&set)).max().unwrap();
        // A late order may serve as a detour, and so leave more on time than any set of them alone.
        assert!(score(&indices(&plan, "accepted")) >= best, "{works:?}\n{plan}");
        broken += indices(&plan, "late").len();
    }
    assert!(broken > 100);
}

#[test]
fn any_of_the_offers_can_be_kept_together_and_so_can_what_fits() {
    let (mut rng, mut offers) = (Rng::with_seed(3), 0);
    for round in 0..250 {
        let works = random(&mut rng, 2 + round % 5);
        let planned = solve(&works, &[("allow-late", "true")]);
        let Some(plan) = unless_stranded(&works, planned) else { continue };
        let (base, rejected) = (promised(&works, &plan), with_status(&plan, &["rejected"]));
        for key in ["earliest", "earliest", "offer"] {
            let mut all = base.clone();
            let offered = rejected.iter().filter_map(|&(index, entry)| {
                Some(Order { due: entry[key].as_u64()?, ..works.orders[index].clone() })
            });
            all.orders.extend(offered.filter(|_| rng.u32(..3) > 0));
            assert!(can_all_run(&all), "{works:?}\n{plan}");
            offers += all.orders.len() - base.orders.len();
        }
        for &(index, entry) in rejected.iter().filter(|(_, entry)| entry["fits"] != 0) {
            let mut all = base.clone();
            all.orders.push(Order {
                quantity: entry["fits"].as_u64().unwrap(),
                ..works.orders[index].clone()
            });
            assert!(can_all_run(&all), "{works:?}\n{plan}");
        }
    }
    assert!(offers > 300);
}

#[test]
fn a_quote_can_be_kept_for_its_product_and_one_for_no_product_for_each_in_the_book() {
    let (mut rng, mut quoted) = (Rng::with_seed(4), 0);
    for round in 0..150 {
        let works = random(&mut rng, 1 + round % 5);
        let (quantity, by, product) = (rng.u64(1..8), rng.u64(..20), works.orders[0].product);
        let quotes = |plan: &planning::Plan| {
            let by = Some(by.to_string());
            (
                as_json(plan),
                [
                    plan.quote_product(&format!("P{product}"), quantity.into(), by.as_deref()),
                    plan.quote(quantity.into(), by.as_deref()),
                ],
            )
        };
        let planned = with_plan(&works, &[("allow-late", "true")], None, quotes);
        let Some((plan, [own, any])) = unless_stranded(&works, planned) else { continue };

        let has_rate =
            |product: usize| works.lines.iter().any(|line| line.rates[product].is_some());
        let any_has_rate = works.orders.iter().any(|order| has_rate(order.product));
        for (quote, has_rate) in [(&own, has_rate(product)), (&any, any_has_rate)] {
            assert_refused_if(!has_rate, quote, ProblemKind::Setting, "no line has a rate", &works);
        }
        if !has_rate(product) {
            continue;
        }
        for quote in [own.unwrap(), any.unwrap()] {
            let [earliest, fits] =
                [quote.earliest.unwrap().to_string(), quote.fits.unwrap().to_string()]
                    .map(|text| text.parse::<u64>().unwrap());
            for (quantity, due) in
                [(quantity, earliest), (fits, by)].into_iter().filter(|&(quantity, _)| quantity > 0)
            {
                let mut all = promised(&works, &plan);
                all.orders.push(Order {
                    quantity,
                    due,
                    release: 0,
                    line: None,
                    ..works.orders[0].clone()
                });
                assert!(can_all_run(&all), "{quote:?} {works:?}\n{plan}");
                quoted += 1;
            }
            assert_eq!(quote.possible, fits >= quantity);
        }
    }
    assert!(quoted > 200);
}

#[test]
fn an_unchanged_book_keeps_its_own_plan_with_no_time_to_search() {
    let mut rng = Rng::with_seed(5);
    for round in 0..40 {
        let mut works = Works::random(&mut rng, 3 + 2 * round);
        works.orders.iter_mut().for_each(|order| order.is_firm = false);
        let first = solve(&works, &[("maximize", "value")]).unwrap();
        let again =
            with_plan(&works, &[("maximize", "value"), ("time-limit", "0")], Some(&first), as_json)
                .unwrap();
        assert_valid(&works, &again);
        assert_eq!(again["changes"]["kept"], first["summary"]["accepted"]);
        if again["summary"] == first["summary"] {
            assert_eq!(fields(&again, "id line start end"), fields(&first, "id line start end"));
        }
    }
}

#[test]
fn dated_plans_agree_with_working_minute_by_minute_across_a_clock_change() {
    type IsOpen = fn(i8, i8) -> bool;
    const SHIFTS: [(&str, IsOpen); 3] = [
        ("Mon-Sun 00:00-24:00", |_, _| true),
        ("Mon-Fri 06:00-22:00", |day, hour| day <= 5 && (6..22).contains(&hour)),
        ("Mon-Sun 22:00-06:00", |_, hour| !(6..22).contains(&hour)),
    ];
    let (mut rng, zone) = (Rng::with_seed(6), jiff::tz::TimeZone::get("Europe/Berlin").unwrap());
    let instant =
        |time: &Value| time.as_str().unwrap().parse::<jiff::Timestamp>().unwrap().as_second();
    let mut accepted = 0;
    for round in 0..24 {
        let (day, offset) = [("2027-03-26", "+01:00"), ("2027-10-29", "+02:00")][round % 2];
        let start: jiff::Timestamp = format!("{day}T00:00:00{offset}").parse().unwrap();
        let shifts = [0; 2].map(|_| rng.usize(..SHIFTS.len()));
        let plant = format!(
            "start = {}\nzone = 'Europe/Berlin'\nrate = '1/min'\nsetup = '10min'\nchangeover = '1:30'\nlines = [{{ name = '0', shifts = '{}' }}, {{ name = '1', shifts = '{}' }}]",
            day, SHIFTS[shifts[0]].0, SHIFTS[shifts[1]].0
        );
        let after = |hours: i64| start + jiff::SignedDuration::from_mins(60 * hours + 7);
        let row = |_| {
            let release = rng.i64(0..70);
            format!(
                "P{},{},{},{}\n",
                rng.u32(..3),
                rng.u32(1..700),
                after(release),
                after(release + rng.i64(5..60))
            )
        };
        let plan = crate::plan(
            format!("product,quantity,release,due\n{}", (0..7).map(row).collect::<String>()),
            &plant,
        );

        for (line, shift) in shifts.into_iter().enumerate() {
            let is_open = |second: i64| {
                let time = zone.to_datetime(jiff::Timestamp::from_second(second).unwrap());
                SHIFTS[shift].1(time.weekday().to_monday_one_offset(), time.hour())
            };
            let work = |from: i64, minutes: usize| {
                (from..).step_by(60).filter(|&second| is_open(second)).nth(minutes - 1).unwrap()
                    + 60
            };
            let (mut now, mut product) = (start.as_second(), None);
            for order in plan["orders"]
                .as_array()
                .unwrap()
                .iter()
                .filter(|order| order["line"] == ["0", "1"][line])
            {
                let setup = if product
                    .replace(&order["product"])
                    .is_some_and(|last| *last != order["product"])
                {
                    100
                } else {
                    10
                };
                let ready = work(now, setup).max(instant(&order["release"]));
                now = work(ready, order["quantity"].as_u64().unwrap() as usize);
                assert_eq!(
                    [instant(&order["start"]), instant(&order["end"])],
                    [work(ready, 1) - 60, now]
                );
                assert!(now <= instant(&order["due"]) && order["setup"] == 60 * setup);
            }
        }
        accepted += plan["summary"]["accepted"].as_u64().unwrap();
    }
    assert!(accepted > 80, "{accepted}");
}

#[test]
fn a_kept_plan_with_broken_promises_breaks_no_others_and_none_by_more() {
    let (mut rng, mut compared) = (Rng::with_seed(7), 0);
    for round in 0..200 {
        let mut works = Works::random(&mut rng, 3 + round % 4);
        for order in &mut works.orders {
            (order.quantity, order.is_firm) = (order.quantity + 1, rng.bool());
        }
        let flags = [("allow-late", "true"), ("maximize", ["orders", "quantity"][round % 2])];
        let Some(first) = unless_stranded(&works, solve(&works, &flags)) else { continue };
        let again = with_plan(&works, &flags, Some(&first), as_json).unwrap();
        // The new orders are promises now, and may make a better set to keep.
        if again["achieved"] == first["achieved"] {
            let dates = |plan: &Value| -> std::collections::BTreeMap<usize, u64> {
                with_status(plan, &["late"])
                    .into_iter()
                    .map(|(order, entry)| (order, entry["earliest"].as_u64().unwrap()))
                    .collect()
            };
            let (old, new) = (dates(&first), dates(&again));
            assert!(
                old.keys().eq(new.keys()) && old.iter().all(|(order, date)| new[order] <= *date),
                "{works:?}\n{first}\n{again}"
            );
            compared += old.len();
        }
    }
    assert!(compared > 60, "{compared}");
}

#[test]
fn offers_that_are_promised_can_be_planned_beside_the_kept_plan() {
    let (mut rng, mut refused) = (Rng::with_seed(8), 0);
    for round in 0..60 {
        let mut works = Works::random(&mut rng, 20 + round);
        for order in &mut works.orders {
            (order.quantity, order.is_firm, order.group) = (order.quantity + 3, false, None);
        }
        let first = solve(&works, &[("time-limit", "0")]).unwrap();
        for (index, entry) in with_status(&first, &["rejected"]) {
            if let Some(due) = entry[["earliest", "offer"][round % 2]].as_u64() {
                (works.orders[index].due, works.orders[index].is_firm) = (due, true);
            }
        }
        refused += usize::from(with_plan(&works, &[], Some(&first), |_| ()).is_err());
    }
    assert_eq!(refused, 0);
}
