//! The exact engine and the search agree wherever both apply.

use std::ops::ControlFlow;

use duely::planning::Settings;
use fastrand::Rng;

use crate::*;

/// One line at one rate, and the same with a table or a useless second line, which take the search.
const PLANTS: [&str; 3] = [
    "rate = '1/s'\nlines = 1",
    "rates = [{ product = '*', rate = '1/s' }]\nlines = 1",
    "rates = [{ product = '*', line = '1', rate = '1/s' }]\nlines = 2",
];

/// Values that are powers of two make the best set the only one. A quarter of the orders are empty.
fn random_book(rng: &mut Rng, orders: usize) -> String {
    let mut values: Vec<u32> = (0..orders).map(|bit| 1 << bit).collect();
    rng.shuffle(&mut values);
    let row = |(id, value)| {
        let (quantity, due) = (rng.u32(..8).saturating_sub(1), rng.i32(-1..20));
        format!("o{id},{quantity},{due},{value},{}\n", rng.u32(..4) == 0)
    };
    format!(
        "id,quantity,due,value,firm\n{}",
        values.into_iter().enumerate().map(row).collect::<String>()
    )
}

fn answer(
    book: &str,
    plant: &str,
    flags: &[(&str, &str)],
    by: &str,
) -> Result<(Value, String), ProblemKind> {
    let settings = Settings::new(PlantFile::parse(plant).unwrap(), flags.iter().copied()).unwrap();
    let book = settings.read(Cursor::new(book), "orders").unwrap();
    let quoted = settings.quote(&book, "3", Some(by), None, |_, _| ControlFlow::Continue(()));
    let quoted = quoted.map_err(|problem| problem.kind())?;
    Ok((as_json(&quoted.plan), format!("{:?}", quoted.quote)))
}

fn sorted(plan: &Value, keys: &str) -> Vec<String> {
    let mut orders: Vec<String> = fields(plan, keys).split(", ").map(String::from).collect();
    orders.sort();
    orders
}

#[test]
fn both_engines_give_the_same_plan_offers_and_quote() {
    let (mut rng, mut late, mut refused) = (Rng::with_seed(1), 0, 0);
    for round in 0..600 {
        let (book, by) = (random_book(&mut rng, 2 + round % 7), rng.u32(..20).to_string());
        let wishes = [("allow-late", "true"), ("running", "o0"), ("drop", "o1"), ("until", "12")];
        let mut flags: Vec<_> = wishes.into_iter().filter(|_| rng.bool()).collect();
        flags.push(("maximize", ["value", "orders,value"][round % 2]));

        let [exact, by_table, searched] = PLANTS.map(|plant| answer(&book, plant, &flags, &by));
        let case = format!("{flags:?}\n{book}");
        let Ok((plan, quote)) = exact else {
            assert!(
                [exact, by_table, searched]
                    .iter()
                    .all(|other| *other == Err(ProblemKind::FirmOrdersLate)),
                "{case}"
            );
            refused += 1;
            continue;
        };
        let (by_table, searched) = (by_table.expect(&case), searched.expect(&case).0);
        let keys = "id status start end reason fits earliest offer";
        assert_eq!((sorted(&by_table.0, keys), by_table.1), (sorted(&plan, keys), quote), "{case}");
        // A search may run the same orders in another sequence, which has other room.
        assert_eq!(sorted(&searched, "id reason"), sorted(&plan, "id reason"), "{case}");
        for other in [&by_table.0, &searched] {
            assert_eq!(
                [&other["summary"], &other["status"]],
                [&plan["summary"], &plan["status"]],
                "{case}"
            );
        }
        late += plan["summary"]["late"].as_u64().unwrap();
    }
    assert!(late > 50 && refused > 50, "{late} late, {refused} refused");
}
