//! Parts and short orders on random plants, against exhaustive search over parts of whole units.

use std::collections::HashSet;
use std::fmt::Write;
use std::ops::ControlFlow;

use duely::planning::{EarlierPlan, Settings};
use fastrand::Rng;

use crate::any_plant::Works;
use crate::random_plants::{self, with_status};
use crate::*;

#[derive(Debug)]
struct Case {
    works: Works,
    /// Each order's least lot, if it has one, and its least share in percent.
    terms: Vec<(Option<u64>, u64)>,
    objective: &'static str,
}

/// A line, when it is free and after which product, and how much of each order has been made.
type Progress = (usize, u64, Option<usize>, Vec<u64>);

impl Case {
    fn random(rng: &mut Rng, orders: usize) -> Self {
        let mut works = Works::random(rng, orders);
        works.orders.iter_mut().for_each(|order| order.quantity += 1);
        let objective = rng.choice(["orders", "value", "quantity"]).unwrap();
        let has_shares = objective != "orders" && rng.bool();
        let terms = |_| {
            (
                (rng.u32(..4) > 0).then(|| rng.u64(1..5)),
                if has_shares { rng.choice([40, 75, 100]).unwrap() } else { 100 },
            )
        };
        Self { terms: (0..orders).map(terms).collect(), works, objective }
    }

    /// The search ends after so many `looks`.
    fn plan(
        &self,
        more: &[(&str, &str)],
        kept: Option<&Value>,
        looks: usize,
    ) -> Result<Value, Problem> {
        let rows = random_plants::book(&self.works);
        let mut book = rows.lines().next().unwrap().to_owned() + ",l,s\n";
        for (row, (lot, share)) in rows.lines().skip(1).zip(&self.terms) {
            writeln!(book, "{row},{},{share}", lot.map(|lot| lot.to_string()).unwrap_or_default())
                .unwrap();
        }
        let mut flags = vec![("min-lot-column", "l"), ("maximize", self.objective)];
        flags.extend((self.objective != "orders").then_some(("min-share-column", "s")));
        let mut settings = Settings::new(
            PlantFile::parse(&random_plants::plant(&self.works))?,
            flags.iter().chain(more).copied(),
        )?;
        if let Some(kept) = kept {
            settings = settings.keep(EarlierPlan::read(Cursor::new(kept.to_string()), "kept")?);
        }
        let (book, mut looks) = (settings.read(Cursor::new(book), "orders")?, 0..looks);
        let observe =
            |_, _| looks.next().map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()));
        Ok(as_json(&settings.plan(&book, observe)?))
    }

    /// The set-up, start and end of a part.
    fn times(
        &self,
        order: usize,
        quantity: u64,
        (line, free, product): (usize, u64, Option<usize>),
    ) -> Option<[u64; 3]> {
        let [setup, start, _] = self.works.times(order, line, free, product)?;
        Some([
            setup,
            start,
            start
                + quantity
                    .div_ceil(self.works.lines[line].rates[self.works.orders[order].product]?),
        ])
    }

    /// What so much of each order comes to in hundredths, if a plan may make that.
    fn score(&self, made: &[u64]) -> Option<u64> {
        let accepted: Vec<usize> = (0..made.len()).filter(|&order| made[order] > 0).collect();
        let worth = |order: usize| {
            let (own, share) = (
                &self.works.orders[order],
                if self.works.is_promised(order) { 100 } else { self.terms[order].1 },
            );
            let is_enough = 100 * made[order] >= share * own.quantity
                || made[order] == 0 && !self.works.is_promised(order);
            is_enough.then_some(match self.objective {
                "value" => 100 * own.value * made[order] / own.quantity,
                "quantity" => 100 * made[order],
                _ => 100 * u64::from(made[order] > 0),
            })
        };
        (0..made.len()).map(worth).sum::<Option<u64>>().filter(|_| self.works.is_whole(&accepted))
    }

    fn best(&self) -> Option<u64> {
        let mut seen = HashSet::new();
        self.extend((0, 0, self.works.lines[0].last_product, vec![0; self.terms.len()]), &mut seen);
        seen.iter().filter_map(|(.., made)| self.score(made)).max()
    }

    fn extend(&self, progress: Progress, seen: &mut HashSet<Progress>) {
        let (line, free, product, made) = progress.clone();
        if !seen.insert(progress) {
            return;
        }
        if let Some(next) = self.works.lines.get(line + 1) {
            self.extend((line + 1, 0, next.last_product, made.clone()), seen);
        }
        for (order, own) in self.works.orders.iter().enumerate() {
            let lot = self.terms[order].0;
            let sizes = lot.unwrap_or(1).min(own.quantity)..=own.quantity - made[order];
            for quantity in sizes.filter(|_| lot.is_some() || made[order] == 0) {
                if let Some([.., end]) = self
                    .times(order, quantity, (line, free, product))
                    .filter(|times| times[2] <= own.due)
                {
                    let mut made = made.clone();
                    made[order] += quantity;
                    self.extend((line, end, Some(own.product), made), seen);
                }
            }
        }
    }

    /// The score of a `plan`, which must keep every rule and claim just that.
    #[track_caller]
    fn checked(&self, plan: &Value) -> u64 {
        let (mut made, mut runs) = (vec![0; self.terms.len()], Vec::new());
        for (order, entry) in with_status(plan, &["accepted"]) {
            let parts = entry
                .get("parts")
                .map_or(std::slice::from_ref(entry), |parts| parts.as_array().unwrap());
            for part in parts {
                let [setup, start, end, quantity] =
                    ["setup", "start", "end", "quantity"].map(|key| part[key].as_u64().unwrap());
                let quantity = part["accepted_quantity"].as_u64().unwrap_or(quantity);
                assert!(
                    parts.len() == 1 || self.terms[order].0.is_some_and(|lot| quantity >= lot),
                    "{self:?}\n{plan}"
                );
                made[order] += quantity;
                runs.push((
                    part["line"].as_str().unwrap()[1..].parse::<usize>().unwrap(),
                    start,
                    end,
                    setup,
                    order,
                    quantity,
                ));
            }
            assert_eq!(
                *entry.get("accepted_quantity").unwrap_or(&entry["quantity"]),
                made[order],
                "{plan}"
            );
        }
        runs.sort_unstable();
        for runs in runs.chunk_by(|first, second| first.0 == second.0) {
            let mut last = (runs[0].0, 0, self.works.lines[runs[0].0].last_product);
            for &(line, start, end, setup, order, quantity) in runs {
                assert_eq!(
                    self.times(order, quantity, last),
                    Some([setup, start, end]),
                    "{self:?}\n{plan}"
                );
                assert!(end <= self.works.orders[order].due);
                last = (line, end, Some(self.works.orders[order].product));
            }
        }
        let score = self.score(&made).unwrap_or_else(|| panic!("{self:?}\n{plan}"));
        assert_eq!(hundredths(&plan["achieved"]), score, "{self:?}\n{plan}");
        score
    }
}

fn hundredths(figure: &Value) -> u64 {
    (100.0 * figure.as_f64().unwrap()).round() as u64
}

#[test]
fn a_small_book_gets_the_best_split_and_a_true_bound() {
    let (mut rng, mut split) = (Rng::with_seed(1), 0);
    for round in 0..500 {
        let case = Case::random(&mut rng, 1 + round % 4);
        match (case.plan(&[], None, usize::MAX), case.best()) {
            (Ok(plan), Some(best)) => {
                let (score, bound) = (case.checked(&plan), hundredths(&plan["bound"]));
                assert!(score == best && best <= bound, "{best} for {case:?}\n{plan}");
                assert_eq!(plan["status"] == "optimal", score == bound);
                split += u32::from(plan.to_string().contains("\"parts\""));
            }
            (Err(problem), None) => {
                assert_eq!(problem.kind(), ProblemKind::FirmOrdersLate, "{problem}")
            }
            (plan, best) => panic!("{plan:?} and {best:?} for {case:?}"),
        }
    }
    assert!(split > 15, "{split}");
}

#[test]
fn a_kept_plan_in_parts_comes_back_and_holds_when_an_order_arrives() {
    let (mut rng, mut split) = (Rng::with_seed(2), 0);
    for round in 0..120 {
        let mut case = Case::random(&mut rng, 6 + round / 6);
        case.works.orders.iter_mut().for_each(|order| order.is_firm = false);
        let first = case.plan(&[], None, 400).unwrap();
        case.checked(&first);
        if !first.to_string().contains("\"parts\"") {
            continue;
        }
        split += 1;
        let again = case.plan(&[("freeze", "3")], Some(&first), 40).unwrap();
        assert_eq!(
            fields(&again, "id line end accepted_quantity"),
            fields(&first, "id line end accepted_quantity"),
            "{case:?}"
        );

        case.works.orders.push(crate::any_plant::Order {
            value: 99,
            group: None,
            ..case.works.orders[0].clone()
        });
        case.terms.push(case.terms[0]);
        let second = case.plan(&[], Some(&first), 40).unwrap();
        assert!(case.checked(&second) >= hundredths(&first["achieved"]), "{case:?}");
    }
    assert!(split > 10, "{split}");
}

/// Every plan passes the library's own check, which panics on a fault.
#[test]
fn parts_hold_together_with_grace_priorities_and_broken_promises() {
    let (mut rng, mut split) = (Rng::with_seed(3), 0);
    for round in 0..150 {
        let mut case = Case::random(&mut rng, 3 + round % 14);
        let all = [
            ("grace", "3"),
            ("late-cost", "1"),
            ("priority", "value"),
            ("lead-time", "1"),
            ("setup-after-release", "true"),
            ("spread", "true"),
        ];
        let mut flags: Vec<_> =
            all.into_iter().filter(|_| rng.bool()).chain([("allow-late", "true")]).collect();
        let first = match case.plan(&flags, None, 60) {
            Ok(plan) => plan,
            Err(problem) => {
                assert_says(&problem, ProblemKind::FirmOrdersLate, &["no line can"]);
                continue;
            }
        };
        split += u32::from(first.to_string().contains("\"parts\""));
        case.works.lines[0].setup += 1;
        flags.push(("freeze", "4"));
        let second = case.plan(&flags, Some(&first), 60).unwrap();
        let running = |plan| {
            with_status(plan, &["accepted", "late"])
                .into_iter()
                .map(|(order, _)| order)
                .collect::<HashSet<_>>()
        };
        assert!(running(&first).is_subset(&running(&second)), "{case:?}");
        assert!(second["achieved"].as_f64() <= second["bound"].as_f64());
    }
    assert!(split > 10, "{split}");
}

/// Six lines are filled, but for a little slack, by orders that are worth 10 for each. The other orders earn less for their time.
/// Gives the book, the plant and what that plan is worth.
fn planted(rng: &mut Rng) -> (String, String, u64) {
    const LINES: usize = 6;
    const HORIZON: u64 = 10_000;
    const SLACK: u64 = 30;
    let mut plant = format!("min_lot = 100\nlines = {LINES}\nrates = [\n");
    let mut book = "product,quantity,due,value\n".to_owned();
    // A product is fastest on its own line and the next.
    for (product, line) in
        (0..LINES).flat_map(|product| (0..LINES).map(move |line| (product, line)))
    {
        let rate = if line == product || line == (product + 1) % LINES { 5 } else { 4 };
        writeln!(plant, "{{ product = 'P{product}', line = {}, rate = '{rate}/s' }},", line + 1)
            .unwrap();
    }
    let mut ends = [0; LINES];
    while let Some(line) =
        (0..LINES).filter(|&line| ends[line] < HORIZON).min_by_key(|&line| ends[line])
    {
        let (mut quantity, mut due) = (0, 0);
        for line in [line, (line + 1) % LINES] {
            let (left, wanted) = (HORIZON - ends[line], rng.u64(500..3000));
            let length = if wanted + 500 > left { left } else { wanted };
            ends[line] += length;
            (quantity, due) = (quantity + 5 * length, due.max(ends[line] + SLACK));
        }
        writeln!(book, "P{line},{quantity},{due},{}", 10 * quantity).unwrap();
        let other = rng.u64(2000..30_000);
        writeln!(
            book,
            "P{},{other},{},{}",
            rng.usize(..LINES),
            rng.u64(5000..=HORIZON),
            rng.u64(5..9) * other
        )
        .unwrap();
    }
    (book, plant + "]", 50 * HORIZON * LINES as u64)
}

#[test]
fn lines_that_only_parts_can_fill_are_filled_and_the_bound_is_true() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..4 {
        let (book, plant, known) = planted(&mut rng);
        let settings =
            Settings::new(PlantFile::parse(&plant).unwrap(), [("maximize", "value")]).unwrap();
        let book = settings.read(Cursor::new(book), "orders").unwrap();
        let plan = as_json(&settings.plan(&book, |_, _| ControlFlow::Continue(())).unwrap());
        let [achieved, bound] = ["achieved", "bound"].map(|key| plan[key].as_u64().unwrap());
        assert!(known.max(achieved) <= bound, "{bound} for {known}");
        assert!(100 * achieved >= 99 * bound, "{achieved} of {bound}");
    }
}
