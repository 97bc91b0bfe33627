//! The engine for any other plant, which searches for sequences.

use super::{Choice, Engine, Goal, Shortfall};
use crate::notation::{Problem, ProblemKind};
use crate::planning::decisions::{Decisions, Sequences, marked};
use crate::planning::model::Model;
use crate::planning::room::{self, Offer, Offers, Room};
use crate::planning::timetable::Timetable;
use crate::planning::units::{OrderId, Work, Worth};
use crate::solver::sequencing::{self, Task, Window};

#[derive(Debug)]
pub(super) struct Searching {
    problem: sequencing::Problem,
    /// Whether each order is a promise that needs a place.
    firm: Vec<bool>,
    /// What each counts for among those. One that needs work has the `weight`, which is more than all
    /// the empty ones.
    weights: Vec<u64>,
    weight: u64,
    /// As much of the kept plan as is still on time.
    kept: Sequences,
    has_groups: bool,
}

impl Searching {
    pub fn new(model: &Model, decisions: &Decisions) -> Result<Self, Problem> {
        let problem = problem(model, decisions);
        if !problem.fits_its_numbers() {
            let finding =
                "the orders' times add up to more than the limit of 10^18 of their smallest unit";
            return Err(ProblemKind::Limit
                .problem(finding, "round the numbers, or look for one that is far too large"));
        }
        let firm: Vec<bool> = model.orders().map(|order| decisions.needs_place(order)).collect();
        let is_empty = |&order: &OrderId| firm[order as usize] && model.is_empty(order);
        let weight = 1 + model.orders().filter(is_empty).count() as u64;
        let weigh =
            |order| if is_empty(&order) { 1 } else { weight * u64::from(firm[order as usize]) };
        let weights = model.orders().map(weigh).collect();
        let kept = sequencing::replay(&problem, &decisions.kept);
        Ok(Self { problem, firm, weights, weight, kept, has_groups: model.groups() > 0 })
    }

    fn weigh(&self, order: usize) -> Worth {
        Worth([self.weights[order], 0])
    }

    /// Those orders of `sequences` that pass `test`, and are on time without the others.
    fn only(&self, sequences: &Sequences, test: impl Fn(usize) -> bool) -> Sequences {
        let passing = |orders: &Vec<OrderId>| {
            orders.iter().copied().filter(|&order| test(order as usize)).collect()
        };
        sequencing::replay(&self.problem, &sequences.iter().map(passing).collect())
    }

    /// Leaves out the other orders, unless the promises need them as detours.
    fn promises_of(&self, sequences: Sequences) -> Sequences {
        let (alone, weigh) =
            (self.only(&sequences, |order| self.firm[order]), |order| self.weigh(order));
        if total(&alone, weigh) == total(&sequences, weigh) { alone } else { sequences }
    }

    /// The kept plan, and as many more promises as can be on time in the places that it would offer.
    ///
    /// A plan's offers may leave no slack at all, and a search would then hardly find their places again.
    /// So each way of making them is tried: in any gap or at the end, and on the line where the order ends
    /// first or where it only just ends in time.
    fn as_offered(&self, model: &Model, decisions: &Decisions) -> Sequences {
        let (timetable, unplaced) =
            (Timetable::new(model, decisions, &self.kept), decisions.unplaced(model, &self.kept));
        let rooms = Room::of(model, decisions, &timetable);
        let attempt = |(mut offers, is_tightest): (Offers<'_>, bool)| {
            let rank = |offer: &Offer| {
                let slack = model.due_work(offer.order, offer.line).map(|due| due - offer.end);
                let slack = slack.unwrap_or(Work::ZERO - Work::ENDLESS);
                (slack < Work::ZERO, if is_tightest { slack } else { Work::ZERO - slack })
            };
            let needing_work = unplaced.iter().filter(|&&order| !model.is_empty(order));
            let offered: Vec<Offer> =
                needing_work.filter_map(|&order| offers.best(order, rank)).collect();
            sequencing::replay(&self.problem, &room::with_offers(&self.kept, &offered))
        };
        let ways = [Offers::after_the_last, Offers::in_any_gap]
            .map(|offers| [(offers(&rooms), false), (offers(&rooms), true)]);
        ways.into_iter()
            .flatten()
            .map(attempt)
            .max_by_key(|sequences| sequences.concat().len())
            .unwrap_or_default()
    }

    fn counting_task(&self) -> Task<'_> {
        Task::new(&self.problem, |_| [1, 0], &self.firm)
    }
}

impl Engine for Searching {
    fn most_promises(
        &self,
        decisions: &Decisions,
        allows_late: bool,
        goal: &mut Goal<'_>,
    ) -> Choice {
        let is_kept = decisions.kept.iter().any(|orders| !orders.is_empty());
        let start =
            if is_kept { self.as_offered(goal.model, decisions) } else { self.kept.clone() };
        if decisions.unplaced(goal.model, &start).is_empty() {
            return Choice { sequences: self.promises_of(start), shortfall: Shortfall::default() };
        }
        let mut task = Task::first_step(&self.problem, |order| self.weigh(order).0, &[]);
        let wanted: u64 = self.weights.iter().sum();
        task.needs_all = !allows_late && task.total()[0] == wanted;
        let share = if allows_late { 0.6 } else { 1.0 };
        let found = sequencing::search(&task, &start, goal.counting(self.weight, share));
        let gap = found.bound[0] / self.weight - found.achieved[0] / self.weight;
        let has_gained = Worth(found.achieved) > total(&start, |order| self.weigh(order));
        Choice {
            sequences: self.promises_of(if is_kept && !has_gained {
                start
            } else {
                found.sequences
            }),
            shortfall: Shortfall { gap: Worth([gap, 0]), stop: found.stop.filter(|_| gap > 0) },
        }
    }

    /// It then takes as many more as fit. Of equally good plans it prefers the kept one.
    fn best_promises(&self, most: &Sequences, goal: &mut Goal<'_>) -> Choice {
        let model = goal.model;
        let worth_of = |order: OrderId| {
            if self.firm[order as usize] { goal.worth(order) } else { Worth::default() }
        };
        let worths: Vec<Worth> = model.orders().map(worth_of).collect();
        let worth = |order: usize| worths[order];
        let [kept, most] =
            [&self.kept, most].map(|start| self.only(start, |order| self.firm[order]));
        let start = if total(&most, worth) > total(&kept, worth) { most } else { kept };

        let task = Task::first_step(&self.problem, |order| worth(order).0, &[]);
        let found =
            goal.sequence(&task, &self.only(&start, |order| worth(order) != Worth::default()), 0.4);
        let best = if total(&found.sequences, worth) > total(&start, worth) {
            found.sequences
        } else {
            start
        };

        let firm: Vec<bool> = marked(&best, model)
            .iter()
            .zip(&self.firm)
            .map(|(is_in, is_firm)| is_in & is_firm)
            .collect();
        let filling = Task::first_step(&self.problem, |order| self.weigh(order).0, &firm);
        let filled =
            sequencing::first_fit(&filling, &best, |order| u64::MAX - self.weights[order as usize]);
        Choice { sequences: self.promises_of(filled), shortfall: found.shortfall }
    }

    fn best_plan(&self, promised: &Sequences, goal: &mut Goal<'_>) -> Choice {
        let task = Task::new(&self.problem, |order| goal.worth(order as OrderId).0, &self.firm);
        let mut best = goal.sequence(&task, promised, 1.0);
        // A kept plan that still holds is changed only for the sake of another order.
        if *promised == self.kept
            && marked(promised, goal.model) == marked(&best.sequences, goal.model)
        {
            best.sequences.clone_from(promised);
        }
        best
    }

    fn first_fit(&self, promised: &Sequences, rank: &dyn Fn(OrderId) -> u64) -> Sequences {
        sequencing::first_fit(&self.counting_task(), promised, rank)
    }

    fn fewest_rejections(&self) -> Option<Sequences> {
        if self.problem.lines.len() > 1 || self.has_groups {
            return None;
        }
        let task = self.counting_task();
        let reduced = task.reduce()?;
        Some(reduced.sequences(&task, &reduced.instance.fewest_rejections()))
    }
}

/// The model and the decisions, as the solver sees them.
fn problem(model: &Model, decisions: &Decisions) -> sequencing::Problem {
    let line = |number: usize| {
        let (free, last_product) = decisions.line_start(model, number);
        sequencing::Line {
            free_from: free.narrow(),
            last_product,
            ..model.lines[number].changes.clone()
        }
    };
    let mut problem = sequencing::Problem::new((0..model.lines.len()).map(line).collect());
    for order in model.orders() {
        problem.push(model.operations(order).map(|(line, operation)| {
            let limit = decisions.limit(model, order, line, &operation).map(Work::units);
            Window::new(
                line,
                operation.product,
                operation.length.units(),
                operation.release.units(),
                limit,
            )
        }));
    }
    if model.groups() > 0 {
        // A promised row runs in any case, and so needs no group.
        let group = |order| model.group(order).filter(|_| !decisions.standing(order).is_promised());
        problem.groups =
            model.orders().map(|order| group(order).map(|group| group as u32)).collect();
    }
    problem.keep(decisions.kept.clone());
    problem
}

fn total(sequences: &Sequences, worth: impl Fn(usize) -> Worth) -> Worth {
    sequences.iter().flatten().map(|&order| worth(order as usize)).sum()
}
