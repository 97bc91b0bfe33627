//! Broken promises, new dates, offers and second objectives, against trying everything.

use duely::planning::{Entry, Objective, Plan};
use fastrand::Rng;

use crate::small_line::{Line, Pair, hour, pair, stamp};
use crate::*;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Wish {
    Open,
    Promised,
    Dropped,
    Running,
}

#[derive(Clone, Copy, Debug)]
struct Order {
    pair: Pair,
    value: u64,
    wish: Wish,
}

#[derive(Debug)]
struct Case {
    line: Line,
    orders: Vec<Order>,
    objectives: (Objective, Option<Objective>),
}

impl Case {
    fn new(rng: &mut Rng) -> Self {
        let wishes = [
            Wish::Open,
            Wish::Open,
            Wish::Open,
            Wish::Promised,
            Wish::Promised,
            Wish::Promised,
            Wish::Dropped,
        ];
        // The largest values leave no room to add a bonus to each.
        let most = [9, 9, 1 << 59][rng.usize(..3)];
        let mut order = |_| Order {
            pair: (rng.u64(1..9), rng.u64(..50)),
            value: rng.u64(..most),
            wish: wishes[rng.usize(..7)],
        };
        let mut orders: Vec<Order> = (0..9).map(&mut order).collect();
        orders.truncate(rng.usize(1..10));
        if rng.u8(..3) == 0 {
            orders[0].wish = Wish::Running;
        }
        let (count, value, quantity) = (Objective::Orders, Objective::Value, Objective::Quantity);
        let objectives = [
            (count, None),
            (value, None),
            (quantity, None),
            (count, Some(value)),
            (count, Some(quantity)),
        ];
        Self {
            line: Line { shift: [24, 8, 3][rng.usize(..3)] },
            orders,
            objectives: objectives[rng.usize(..5)],
        }
    }

    fn options(&self) -> planning::Options<'static> {
        let mut options = planning::Options::default().maximize(self.objectives.0);
        if let Some(then) = self.objectives.1 {
            options = options.then(then);
        }
        for (at, order) in self.orders.iter().enumerate() {
            options = match order.wish {
                Wish::Open => options,
                Wish::Promised => options.take(format!("o{at}")),
                Wish::Dropped => options.drop(format!("o{at}")),
                Wish::Running => options.running(format!("o{at}")),
            };
        }
        options
    }

    fn order(&self, entry: Entry) -> Order {
        self.orders[entry.row() as usize - 2]
    }

    fn with(&self, wish: Wish) -> Vec<Order> {
        self.orders.iter().copied().filter(|order| order.wish == wish).collect()
    }

    /// Whether `orders` can all be on time after the running one.
    fn can_make(&self, orders: &[Pair]) -> bool {
        let busy: u64 = self.with(Wish::Running).iter().map(|order| order.pair.0).sum();
        let load = |due: u64| {
            orders.iter().filter(|order| order.1 <= due).map(|order| order.0).sum::<u64>()
        };
        orders.iter().all(|&(_, due)| load(due) == 0 || busy + load(due) <= self.line.made_by(due))
    }

    fn earliest(&self, held: &[Pair], quantity: u64) -> u64 {
        (0..).find(|&due| self.can_make(&[held, &[(quantity, due)]].concat())).unwrap()
    }

    fn score(&self, orders: &[Order]) -> [u64; 2] {
        [Some(self.objectives.0), self.objectives.1].map(|objective| match objective {
            None => 0,
            Some(Objective::Value) => orders.iter().map(|order| order.value).sum(),
            Some(Objective::Quantity) => orders.iter().map(|order| order.pair.0).sum(),
            Some(_) => orders.len() as u64,
        })
    }

    /// The score of each set of `orders` that can be added to `held`.
    fn scores(&self, orders: &[Order], held: &[Pair]) -> Vec<([u64; 2], usize)> {
        let set = |bits: u32| -> Vec<Order> {
            (0..orders.len()).filter(|at| bits >> at & 1 == 1).map(|at| orders[at]).collect()
        };
        let fits = |set: &Vec<Order>| {
            self.can_make(
                &set.iter().map(|order| order.pair).chain(held.to_vec()).collect::<Vec<_>>(),
            )
        };
        (0..1 << orders.len())
            .map(set)
            .filter(fits)
            .map(|set| (self.score(&set), set.len()))
            .collect()
    }

    fn accepted(&self, plan: &Plan, wish: Wish) -> Vec<Order> {
        plan.accepted().map(|entry| self.order(entry)).filter(|order| order.wish == wish).collect()
    }

    /// The promises that are on time, and the broken ones with their new dates.
    fn promises(&self, plan: &Plan) -> Vec<Pair> {
        let late = plan.late().filter(|&entry| self.order(entry).wish != Wish::Running);
        let late = late.map(|entry| (pair(entry).0, hour(entry.earliest().unwrap())));
        self.accepted(plan, Wish::Promised).iter().map(|order| order.pair).chain(late).collect()
    }

    fn held(&self, plan: &Plan) -> Vec<Pair> {
        self.promises(plan)
            .into_iter()
            .chain(self.accepted(plan, Wish::Open).iter().map(|order| order.pair))
            .collect()
    }
}

/// Runs `check` on random cases, with their plans under `--allow-late` and without it.
fn each_case(mut check: impl FnMut(&Case, &Plan, Result<Plan, Problem>, &mut Rng)) {
    let (mut rng, mut broken) = (Rng::with_seed(1), 0);
    for _ in 0..1500 {
        let case = Case::new(&mut rng);
        let row = |(at, order): (usize, &Order)| {
            format!("o{at},{},{},{}\n", order.pair.0, 3600 * order.pair.1, order.value)
        };
        let rows: String = case.orders.iter().enumerate().map(row).collect();
        let file = PlantFile::parse(&case.line.plant_file()).unwrap();
        let book = read(format!("id,q,d,value\n{rows}"), &file.book).unwrap();

        let plan = planning::plan(&book, &file.plant, case.options().allow_late(true)).unwrap();
        broken += usize::from(plan.late().len() > 1);
        check(&case, &plan, planning::plan(&book, &file.plant, case.options()), &mut rng);
    }
    assert!(broken > 100);
}

#[test]
fn the_best_set_of_promises_is_kept_and_then_the_best_set_of_new_orders() {
    each_case(|case, plan, _, _| {
        for (wish, held) in [(Wish::Promised, Vec::new()), (Wish::Open, case.promises(plan))] {
            let best =
                case.scores(&case.with(wish), &held).into_iter().map(|(score, _)| score).max();
            assert_eq!(Some(case.score(&case.accepted(plan, wish))), best, "{case:?}");
        }
        let (merit, all) =
            (plan.merit(), plan.accepted().map(|entry| case.order(entry)).collect::<Vec<_>>());
        let second = merit.then.map_or([0.into(); 2], |then| [then.achieved, then.bound]);
        assert_eq!(
            [[merit.achieved, merit.bound], second],
            case.score(&all).map(|score| [score.into(); 2]),
            "{case:?}"
        );
        assert!(merit.stop.is_none() && all.iter().all(|order| order.wish != Wish::Dropped));
    });
}

#[test]
fn without_the_flag_the_run_says_how_few_promises_must_break() {
    each_case(|case, plan, strict, _| {
        let promised = case.with(Wish::Promised);
        let most = case.scores(&promised, &[]).into_iter().map(|(_, count)| count).max().unwrap();
        let running = case.with(Wish::Running);
        match promised.len() - most
            + running.iter().filter(|order| !case.line.can_make(&[order.pair])).count()
        {
            0 => assert_eq!(as_json(&strict.unwrap()), as_json(plan)),
            fewest => {
                let words = [&format!("at least {fewest} promise")[..], "--allow-late"];
                assert_says(&strict.unwrap_err(), ProblemKind::FirmOrdersLate, &words);
            }
        }
    });
}

#[test]
fn each_new_date_is_the_earliest_beside_the_promises_before_it() {
    each_case(|case, plan, _, _| {
        let mut held: Vec<Pair> =
            case.accepted(plan, Wish::Promised).iter().map(|order| order.pair).collect();
        let mut late: Vec<Entry> =
            plan.late().filter(|&entry| case.order(entry).wish != Wish::Running).collect();
        late.sort_by_key(|&entry| (pair(entry).1, entry.row()));
        for entry in late {
            let (quantity, new) = (pair(entry).0, entry.earliest().unwrap());
            assert_eq!(
                (hour(new), entry.end()),
                (case.earliest(&held, quantity), Some(new)),
                "{case:?}"
            );
            held.push((quantity, hour(new)));
        }
    });
}

#[test]
fn the_line_runs_the_running_order_first_and_one_order_at_a_time() {
    each_case(|case, plan, _, _| {
        let mut load = 0;
        for entry in plan.orders().filter(|entry| entry.reason().is_none()) {
            assert!(load == 0 || case.order(entry).wish != Wish::Running);
            assert_eq!(case.line.made_by(hour(entry.start().unwrap())), load, "{case:?}");
            load += pair(entry).0;
            let end = hour(entry.end().unwrap());
            assert_eq!(
                (case.line.made_by(end), end <= pair(entry).1),
                (load, entry.is_accepted()),
                "{case:?}"
            );
        }
    });
}

#[test]
fn each_offer_is_the_earliest_that_holds_beside_those_before_it() {
    each_case(|case, plan, _, _| {
        let mut held = case.held(plan);
        let mut rejected: Vec<Entry> = plan.rejected().collect();
        assert!(rejected.is_sorted_by_key(|&entry| (pair(entry).1, entry.row())));
        rejected.sort_by_key(|&entry| case.order(entry).wish == Wish::Dropped);
        for entry in rejected {
            let offered = (pair(entry).0, hour(entry.earliest().unwrap()));
            assert_eq!(offered.1, case.earliest(&held, offered.0), "{case:?}");
            held.push(offered);
        }
        assert!(case.can_make(&held));
    });
}

#[test]
fn a_quote_holds_the_running_order_and_the_new_dates() {
    each_case(|case, plan, _, rng| {
        let (held, quantity, by) = (case.held(plan), rng.u64(1..12), rng.u64(..90));
        let quote = plan.quote(quantity.into(), Some(&stamp(by))).unwrap();
        let fits =
            (0..).take_while(|&more| case.can_make(&[&held[..], &[(more, by)]].concat())).last();
        assert_eq!(quote.earliest.map(hour), Some(case.earliest(&held, quantity)), "{case:?}");
        assert_eq!(quote.fits, fits.map(Into::into), "{case:?}");
    });
}
