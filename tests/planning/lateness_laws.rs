//! Grace, late costs, priorities and the spans around a due date, all mixed, against exhaustive search.

use std::fmt::Write;
use std::ops::ControlFlow;

use duely::planning::{EarlierPlan, Settings};
use fastrand::Rng;

use crate::any_plant::Works;
use crate::random_plants::{self, with_status};
use crate::*;

#[derive(Clone, Copy, Debug)]
struct Terms {
    grace: u64,
    late_cost: u64,
    lead_time: u64,
    priority: usize,
}

#[derive(Debug)]
struct Case {
    works: Works,
    terms: Vec<Terms>,
    max_early: Option<u64>,
    sets_up_after_release: bool,
    objective: &'static str,
}

/// Each order that runs, and by how much it ends after it is due.
type Lateness = Vec<(usize, u64)>;

impl Case {
    fn random(rng: &mut Rng, orders: usize) -> Self {
        let mut works = Works::random(rng, orders);
        works.orders.iter_mut().for_each(|order| order.quantity += 1);
        let [grace, late_cost, lead_time, priority] =
            [9, 4, 4, 3].map(|most| if rng.u32(..3) > 0 { most } else { 1 });
        let terms = |_| Terms {
            grace: rng.u64(..grace),
            late_cost: rng.u64(..late_cost),
            lead_time: rng.u64(..lead_time),
            priority: rng.usize(..priority as usize),
        };
        Self {
            terms: (0..orders).map(terms).collect(),
            works,
            max_early: (rng.u32(..4) == 0).then(|| rng.u64(4..14)),
            sets_up_after_release: rng.bool(),
            objective: rng
                .choice(["orders", "value", "value", "quantity", "orders,value"])
                .unwrap(),
        }
    }

    /// A search that is `cut_short` ends at its first looks.
    fn plan(
        &self,
        more: &[(&str, &str)],
        kept: Option<&Value>,
        is_cut_short: bool,
    ) -> Result<Value, Problem> {
        let rows = random_plants::book(&self.works);
        let mut book = rows.lines().next().unwrap().to_owned() + ",g,c,l,p\n";
        for (row, Terms { grace, late_cost, lead_time, priority }) in
            rows.lines().skip(1).zip(&self.terms)
        {
            writeln!(book, "{row},{grace},{late_cost},{lead_time},{priority}").unwrap();
        }
        let (max_early, after_release) =
            (self.max_early.map(|span| span.to_string()), self.sets_up_after_release.to_string());
        let mut flags = vec![
            ("grace-column", "g"),
            ("late-cost-column", "c"),
            ("lead-time-column", "l"),
            ("priority", "p"),
        ];
        flags.extend([("maximize", self.objective), ("setup-after-release", &after_release)]);
        flags.extend(max_early.as_deref().map(|span| ("max-early", span)));
        let file = PlantFile::parse(&random_plants::plant(&self.works))?;
        let mut settings = Settings::new(file, flags.iter().chain(more).copied())?;
        if let Some(kept) = kept {
            settings = settings.keep(EarlierPlan::read(Cursor::new(kept.to_string()), "kept")?);
        }
        let (book, mut looks) = (settings.read(Cursor::new(book), "orders")?, 0);
        let observe = |_, _| {
            looks += 1;
            if is_cut_short && looks > 20 {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        Ok(as_json(&settings.plan(&book, observe)?))
    }

    /// When an order ends on a line that is `free` after `product`, and by how much it is then late.
    fn end(
        &self,
        order: usize,
        line: usize,
        free: u64,
        product: Option<usize>,
    ) -> Option<(u64, u64)> {
        let (own, length) = (&self.works.orders[order], self.works.length(order, line)?);
        let [setup, ..] = self.works.times(order, line, free, product)?;
        let ready = setup + if self.sets_up_after_release { free.max(own.release) } else { free };
        let earliest = self.max_early.map_or(0, |span| own.due.saturating_sub(span));
        let end = ready.max(own.release).max(earliest) + length;
        Some((end, (end + self.terms[order].lead_time).saturating_sub(own.due)))
    }

    /// Every plan that has all the promises, within their grace unless they `may_break`.
    fn plans(&self, may_break: bool) -> Vec<Lateness> {
        let mut plans = Vec::new();
        self.extend(
            &mut Vec::new(),
            0,
            (0, self.works.lines[0].last_product),
            may_break,
            &mut plans,
        );
        plans.retain(|plan| {
            let set: Vec<usize> = plan.iter().map(|&(order, _)| order).collect();
            self.works.is_whole(&set)
                && (0..self.terms.len())
                    .all(|order| !self.works.is_promised(order) || set.contains(&order))
        });
        plans
    }

    fn extend(
        &self,
        plan: &mut Lateness,
        line: usize,
        (free, product): (u64, Option<usize>),
        may_break: bool,
        plans: &mut Vec<Lateness>,
    ) {
        match self.works.lines.get(line + 1) {
            Some(next) => self.extend(plan, line + 1, (0, next.last_product), may_break, plans),
            None => plans.push(plan.clone()),
        }
        for order in 0..self.terms.len() {
            let Some((end, late_by)) = self.end(order, line, free, product) else { continue };
            let is_in_time =
                late_by <= self.terms[order].grace || may_break && self.works.is_promised(order);
            if is_in_time && plan.iter().all(|&(other, _)| other != order) {
                plan.push((order, late_by));
                self.extend(
                    plan,
                    line,
                    (end, Some(self.works.orders[order].product)),
                    may_break,
                    plans,
                );
                plan.pop();
            }
        }
    }

    fn late_cost(&self, &(order, late_by): &(usize, u64)) -> i64 {
        (self.terms[order].late_cost * late_by) as i64
    }

    /// The objective for each priority, and then the second objective.
    fn figures(&self, plan: &Lateness) -> [i64; 4] {
        let mut figures = [0; 4];
        for run @ &(order, _) in plan {
            let own = &self.works.orders[order];
            figures[self.terms[order].priority] += match self.objective {
                "value" => own.value as i64 - self.late_cost(run),
                "quantity" => own.quantity as i64,
                _ => 1,
            };
            figures[3] += if self.objective == "orders,value" { own.value as i64 } else { 0 };
        }
        figures
    }

    /// That of a `plan`, whose times must be as it says.
    #[track_caller]
    fn lateness(&self, plan: &Value) -> Lateness {
        let mut lateness = Vec::new();
        for (number, line) in self.works.lines.iter().enumerate() {
            let (mut free, mut product) = (0, line.last_product);
            let running = with_status(plan, &["accepted", "late"]).into_iter();
            for (order, entry) in running.filter(|(_, entry)| entry["line"] == format!("L{number}"))
            {
                let (end, late_by) = self.end(order, number, free, product).unwrap();
                let [said_end, said_late_by, cost] =
                    ["end", "late_by", "late_cost"].map(|key| entry[key].as_u64().unwrap_or(0));
                assert_eq!(
                    [said_end, said_late_by, cost],
                    [end, late_by, late_by * self.terms[order].late_cost],
                    "{self:?}\n{plan}"
                );
                assert_eq!(
                    entry["status"] == "late",
                    late_by > self.terms[order].grace,
                    "{self:?}\n{plan}"
                );
                (free, product) = (end, Some(self.works.orders[order].product));
                lateness.push((order, late_by));
            }
        }
        lateness
    }

    /// The longest delay past a grace.
    fn longest_delay(&self, plan: &Lateness) -> u64 {
        plan.iter()
            .map(|&(order, late_by)| late_by.saturating_sub(self.terms[order].grace))
            .max()
            .unwrap_or(0)
    }
}

#[test]
fn each_priority_in_turn_gets_the_most_that_it_can() {
    let (mut rng, mut late) = (Rng::with_seed(1), 0);
    for round in 0..500 {
        let case = Case::random(&mut rng, 1 + round % 6);
        let best = case.plans(false).iter().map(|plan| case.figures(plan)).max();
        match (case.plan(&[], None, false), best) {
            (Ok(plan), Some(best)) => {
                let lateness = case.lateness(&plan);
                assert_eq!(
                    (case.figures(&lateness), &plan["status"]),
                    (best, &"optimal".into()),
                    "{case:?}\n{plan}"
                );
                assert_eq!(plan["achieved"], best[..3].iter().sum::<i64>(), "{case:?}\n{plan}");
                late += lateness.iter().filter(|&&(_, late_by)| late_by > 0).count();
            }
            (Err(problem), None) => {
                assert_eq!(problem.kind(), ProblemKind::FirmOrdersLate, "{problem}")
            }
            (plan, best) => panic!("{plan:?} and {best:?} for {case:?}"),
        }
    }
    assert!(late > 100, "{late}");
}

#[test]
fn of_equally_good_plans_it_has_the_least_lateness() {
    let (mut rng, mut late) = (Rng::with_seed(2), 0);
    for round in 0..400 {
        let mut case = Case::random(&mut rng, 2 + round % 5);
        let has_costs = case.objective != "value" && rng.bool();
        case.terms.iter_mut().for_each(|terms| {
            (terms.priority, terms.late_cost) = (0, (terms.late_cost + 1) * u64::from(has_costs))
        });
        let cost = |plan: &Lateness| -> i64 {
            plan.iter().map(|run| if has_costs { case.late_cost(run) } else { run.1 as i64 }).sum()
        };
        let rank = |plan: &Lateness| (case.figures(plan), -cost(plan));
        let Some(best) = case.plans(false).iter().map(rank).max() else { continue };
        let plan = case.plan(&[], None, false).unwrap();
        assert_eq!(rank(&case.lateness(&plan)), best, "{case:?}\n{plan}");
        late += u32::from(best.1 < 0);
    }
    assert!(late > 50, "{late}");
}

#[test]
fn a_shared_delay_is_as_short_as_can_be() {
    let (mut rng, mut shared) = (Rng::with_seed(3), 0);
    for round in 0..300 {
        let mut case = Case::random(&mut rng, 2 + round % 4);
        case.works.orders.iter_mut().for_each(|order| order.is_firm = true);
        case.terms.iter_mut().for_each(|terms| terms.priority = 0);
        let Some(shortest) = case.plans(true).iter().map(|plan| case.longest_delay(plan)).min()
        else {
            continue;
        };
        let plan = case.plan(&[("spread", "true")], None, false).unwrap();
        assert_eq!(case.longest_delay(&case.lateness(&plan)), shortest, "{case:?}\n{plan}");
        shared += u32::from(shortest > 0);
    }
    assert!(shared > 80, "{shared}");
}

#[test]
fn no_promise_breaks_for_any_number_of_a_later_priority() {
    let (mut rng, mut broken) = (Rng::with_seed(4), 0);
    for round in 0..300 {
        let mut case = Case::random(&mut rng, 2 + round % 4);
        case.objective = "orders";
        case.works.orders.iter_mut().for_each(|order| order.is_firm = true);
        let kept = |plan: &Lateness| {
            case.figures(
                &plan
                    .iter()
                    .copied()
                    .filter(|&(order, late_by)| late_by <= case.terms[order].grace)
                    .collect(),
            )
        };
        // A broken promise that runs first may be a detour, which the promises that are kept do not count on.
        let runs_last = |plan: &&Lateness| {
            case.works.lines.len() == 1
                && plan.is_sorted_by_key(|&(order, late_by)| late_by > case.terms[order].grace)
        };
        let Some(best) = case.plans(true).iter().filter(runs_last).map(kept).max() else {
            continue;
        };
        let plan = case.plan(&[("allow-late", "true")], None, false).unwrap();
        assert!(kept(&case.lateness(&plan)) >= best, "{case:?}\n{plan}");
        broken += with_status(&plan, &["late"]).len();
    }
    assert!(broken > 50, "{broken}");
}

#[test]
fn a_large_book_has_a_true_bound_and_its_kept_plan_comes_back() {
    let mut rng = Rng::with_seed(5);
    for round in 0..24 {
        let mut case = Case::random(&mut rng, 18 + 2 * round);
        case.works.orders.iter_mut().for_each(|order| order.is_firm = false);
        let first = case.plan(&[], None, true).unwrap();
        let figures = case.figures(&case.lateness(&first));
        let longer = case.plan(&[("time-limit", "0.2")], None, false).unwrap();
        let best = case.figures(&case.lateness(&longer));
        assert!(
            first["priorities"][0]["bound"].as_f64().unwrap() >= best[0].max(figures[0]) as f64,
            "{case:?}"
        );

        let again = case.plan(&[], Some(&first), true).unwrap();
        assert_eq!(fields(&again, "id line end"), fields(&first, "id line end"), "{case:?}");
    }
}
