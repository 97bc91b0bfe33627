//! The engine for any other plant, and for lateness. It searches for sequences.

use std::collections::HashSet;

use super::problem::{check_late_costs, problem};
use super::{Choice, Engine, Goal, Lenience, Shortfall};
use crate::notation::{Problem, ProblemKind};
use crate::planning::decisions::{Decisions, Sequences, filtered, marked, marked_among};
use crate::planning::model::Model;
use crate::planning::room::{self, Offer, Offers, Room};
use crate::planning::timetable::Timetable;
use crate::planning::units::{OrderId, Work, Worth};
use crate::solver::Stop;
use crate::solver::sequencing::{self, Grace, Purpose, Task};

/// How often it looks for the promises' places near the kept plan. A quote has found them twice in that way.
const STEADY_TRIES: u64 = 6;

#[derive(Debug)]
pub(super) struct Searching {
    problem: sequencing::Problem,
    /// Whether each order is a promise that needs a place.
    firm: Vec<bool>,
    /// What each order counts for in placing the promises: 0 if it is no promise, 1 if it is an empty one, and
    /// else the `full_weight`.
    weights: Vec<u64>,
    /// It is more than that of all the empty promises together.
    full_weight: u64,
    /// As much of the plan that it starts from as is still on time.
    kept: Sequences,
    has_groups: bool,
    weighs_lateness: bool,
}

impl Searching {
    pub fn new(model: &Model, decisions: &Decisions) -> Result<Self, Problem> {
        let mut problem = problem(model, decisions);
        let weighs_lateness = decisions.weighs_lateness(model);
        if !problem.fits_its_numbers() {
            let finding = "the orders' times add up to more than the limit of 10^18 of their smallest unit, or 10^14 beside a forbidden changeover";
            return Err(ProblemKind::Limit
                .problem(finding, "round the numbers, or look for one that is far too large"));
        }
        if weighs_lateness {
            problem.cut_grace();
            check_late_costs(model, &problem)?;
        }
        let firm: Vec<bool> = model.orders().map(|order| decisions.needs_place(order)).collect();
        let promises = model.orders().filter(|&order| firm[order as usize]);
        let full_weight = 1 + promises.filter(|&order| model.is_empty(order)).count() as u64;
        let weigh = |order: OrderId| {
            if !firm[order as usize] {
                0
            } else if model.is_empty(order) {
                1
            } else {
                full_weight
            }
        };
        let weights = model.orders().map(weigh).collect();
        let kept = in_whole_groups(&problem, decisions.start());
        Ok(Self {
            problem,
            firm,
            weights,
            full_weight,
            kept,
            has_groups: model.groups() > 0,
            weighs_lateness,
        })
    }

    fn weigh(&self, order: usize) -> Worth {
        Worth([self.weights[order], 0])
    }

    /// Those orders of `sequences` that pass `test`, and are on time without the others.
    fn only(&self, sequences: &Sequences, test: impl Fn(usize) -> bool) -> Sequences {
        sequencing::replay(&self.problem, &filtered(sequences, |order| test(order as usize)))
    }

    /// Leaves out the other orders, unless the promises need them as detours.
    fn promises_of(&self, sequences: Sequences) -> Sequences {
        let alone = self.only(&sequences, |order| self.firm[order]);
        let weigh = |order| self.weigh(order);
        if total(&alone, weigh) == total(&sequences, weigh) { alone } else { sequences }
    }

    /// The `kept` sequences, and as many more promises as can be on time in the places that it would offer.
    ///
    /// A plan's offers may leave no slack at all, and a search would then hardly find their places again.
    /// So each way of making them is tried: in any gap or at the end, and on the line where the order ends
    /// first or where it only just ends in time.
    fn as_offered(&self, model: &Model, decisions: &Decisions, kept: &Sequences) -> Sequences {
        let timetable = Timetable::new(model, decisions, kept);
        let unplaced = decisions.unplaced(model, kept);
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
            sequencing::replay(&self.problem, &room::with_offers(kept, &offered))
        };
        let ways = [Offers::after_the_last, Offers::in_any_gap]
            .map(|offers| [(offers(&rooms), false), (offers(&rooms), true)]);
        ways.into_iter()
            .flatten()
            .map(attempt)
            .max_by_key(|sequences| sequences.concat().len())
            .unwrap_or_default()
    }

    /// Whether each order is one of the `held` that stay on time without the late ones beside them.
    fn held_marks(&self, model: &Model, held: &Sequences) -> Vec<bool> {
        marked(&sequencing::replay(&self.problem, held), model)
    }

    /// The plan for the most promises that starts with those of the kept plan, and has the `held` ones.
    fn first_promises(&self, model: &Model, decisions: &Decisions, held: &Sequences) -> Sequences {
        let held = sequencing::replay(&self.problem, held);
        let has_held = |start: &Sequences| {
            let is_placed = marked(start, model);
            held.iter().flatten().all(|&order| is_placed[order as usize])
        };
        let placed =
            decisions.placed.as_ref().map(|placed| sequencing::replay(&self.problem, placed));
        if let Some(placed) = placed.filter(has_held) {
            return self.promises_of(placed);
        }
        if decisions.start().iter().all(Vec::is_empty) {
            return self.kept.clone();
        }
        let kept = self.promises_of(self.kept.clone());
        let offered =
            self.as_offered(model, decisions, if has_held(&kept) { &kept } else { &held });
        if has_held(&offered) { offered } else { held }
    }

    /// Looks for a place for every promise: a few times near the kept plan, and then anywhere for all the time
    /// that there is. If it is to be brief, it looks once.
    fn place_all(
        &self,
        start: &Sequences,
        is_brief: bool,
        goal: &mut Goal<'_>,
    ) -> sequencing::Found {
        let wanted: u64 = self.weights.iter().sum();
        let mut place = |problem: &sequencing::Problem, purpose: Purpose, seed: u64| {
            let mut task = Task::first_step(problem, |order| self.weigh(order).0, &[]);
            if task.total()[0] == wanted {
                task.purpose = purpose;
            }
            sequencing::search(&task, start, goal.counting(self.full_weight, 1.0).with_seed(seed))
        };
        if is_brief {
            return place(&self.problem, Purpose::Probe, 0);
        }
        if !self.problem.has_kept() {
            return place(&self.problem, Purpose::All, 0);
        }
        for seed in 0..STEADY_TRIES {
            let found = place(&self.problem, Purpose::Probe, seed);
            if found.stop != Some(Stop::NoGain) || found.bound[0] < wanted {
                return found;
            }
        }
        let mut loose = self.problem.clone();
        loose.keep(loose.no_sequences());
        place(&loose, Purpose::All, 0)
    }

    /// The promises of some `sequences`, and each other one that still fits. The empty ones come last.
    fn with_more_promises(&self, model: &Model, sequences: &Sequences) -> Sequences {
        let is_placed = marked(sequences, model);
        let firm: Vec<bool> =
            is_placed.iter().zip(&self.firm).map(|(&is_in, &is_firm)| is_in && is_firm).collect();
        let task = Task::first_step(&self.problem, |order| self.weigh(order).0, &firm);
        sequencing::first_fit(&task, sequences, |order| u64::MAX - self.weights[order as usize])
    }

    fn counting_task(&self) -> Task<'_> {
        Task::new(&self.problem, |_| [1, 0], &self.firm)
    }
}

impl Engine for Searching {
    fn most_promises(
        &self,
        decisions: &Decisions,
        lenience: Lenience<'_>,
        goal: &mut Goal<'_>,
    ) -> Choice {
        let nothing = self.problem.no_sequences();
        let held = if let Lenience::AllBut(held) = lenience { held } else { &nothing };
        let start = self.first_promises(goal.model, decisions, held);
        if decisions.unplaced(goal.model, &start).is_empty() {
            return Choice { sequences: self.promises_of(start), shortfall: Shortfall::default() };
        }
        let found = match lenience {
            Lenience::None => self.place_all(&start, false, goal),
            Lenience::Briefly => self.place_all(&start, true, goal),
            Lenience::AllBut(held) => {
                let firm = self.held_marks(goal.model, held);
                let task = Task::first_step(&self.problem, |order| self.weigh(order).0, &firm);
                sequencing::search(&task, &start, goal.counting(self.full_weight, 0.6))
            }
        };
        let is_kept = start != nothing;
        let gap = found.bound[0] / self.full_weight - found.achieved[0] / self.full_weight;
        let has_gained = Worth(found.achieved) > total(&start, |order| self.weigh(order));
        let best = if is_kept && !has_gained { start } else { found.sequences };
        Choice {
            sequences: self.promises_of(best),
            shortfall: Shortfall::new(vec![gap], found.stop),
        }
    }

    /// It then takes as many more as fit. Of equally good plans it prefers the kept one.
    fn best_promises(&self, most: &Sequences, held: &Sequences, goal: &mut Goal<'_>) -> Choice {
        let model = goal.model;
        let is_held = self.held_marks(model, held);
        let worth_of = |order: OrderId| {
            if self.firm[order as usize] { goal.worth(order) } else { Worth::default() }
        };
        let worths: Vec<Worth> = model.orders().map(worth_of).collect();
        let worth = |order: usize| worths[order];
        // A held order stays even if it is worth nothing, and so do the detours that it needs.
        let is_wanted = |order: usize| worth(order) != Worth::default() || is_held[order];
        let has_held = |start: &Sequences| {
            marked(start, model).iter().zip(&is_held).all(|(&is_in, &is_held)| is_in || !is_held)
        };
        let promises = [most, &self.kept].map(|start| self.only(start, |order| self.firm[order]));
        let promises =
            promises.into_iter().filter(has_held).max_by_key(|start| total(start, worth));
        let start = promises.unwrap_or_else(|| most.clone());

        let task = Task::first_step(&self.problem, |order| worth(order).0, &is_held);
        let wanted = self.only(&start, is_wanted);
        let found =
            goal.sequence(&task, None, if has_held(&wanted) { &wanted } else { &start }, 0.4);
        let best = if total(&found.sequences, worth) > total(&start, worth) {
            found.sequences
        } else {
            start
        };
        let filled = self.with_more_promises(model, &best);
        Choice { sequences: self.promises_of(filled), shortfall: found.shortfall }
    }

    fn best_plan(
        &self,
        decisions: &Decisions,
        promised: &Sequences,
        goal: &mut Goal<'_>,
    ) -> Choice {
        let mut task = Task::new(&self.problem, |order| goal.worth(order as OrderId).0, &self.firm);
        if !goal.is_last_step() {
            task = task.for_a_first_step();
        }
        // The orders that count for nothing here would only be in the way.
        let counts =
            |order: usize| self.firm[order] || goal.worth(order as OrderId) != Worth::default();
        let trimmed = self.only(promised, counts);
        let counting = promised.iter().flatten().filter(|&&order| counts(order as usize)).count();
        let is_intact = trimmed.iter().map(Vec::len).sum::<usize>() >= counting
            && (!self.has_groups || in_whole_groups(&self.problem, &trimmed) == trimmed);
        let start = if is_intact { &trimmed } else { promised };
        let penalties = || goal.model.orders().map(|order| goal.penalty(order)).collect();
        let grace = self
            .weighs_lateness
            .then(|| Grace { penalties: penalties(), is_charged: goal.is_charged() });
        let mut best = goal.sequence(&task, grace.as_ref(), start, 1.0);
        // A kept plan that still holds is changed only for the sake of another order.
        if decisions.anchors().is_some()
            && *promised == self.kept
            && !is_late(&self.problem, promised)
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

/// Whether any order of `sequences` ends after its target.
fn is_late(problem: &sequencing::Problem, sequences: &Sequences) -> bool {
    let mut ends =
        sequences.iter().enumerate().flat_map(|(line, orders)| problem.timed(line, orders));
    ends.any(|(window, end)| end > window.target)
}

/// As much of `sequences` as is on time, without the rest of any group that loses an order.
fn in_whole_groups(problem: &sequencing::Problem, sequences: &Sequences) -> Sequences {
    let mut sequences = sequences.clone();
    loop {
        sequences = sequencing::replay(problem, &sequences);
        let is_placed = marked_among(&sequences, problem.len());
        let missing = (0..problem.len() as u32).filter(|&order| !is_placed[order as usize]);
        let broken: HashSet<u32> = missing.filter_map(|order| problem.group(order)).collect();
        let is_whole =
            |&order: &u32| problem.group(order).is_none_or(|group| !broken.contains(&group));
        if sequences.iter().flatten().all(is_whole) {
            return sequences;
        }
        for orders in &mut sequences {
            orders.retain(is_whole);
        }
    }
}

fn total(sequences: &Sequences, worth: impl Fn(usize) -> Worth) -> Worth {
    sequences.iter().flatten().map(|&order| worth(order as usize)).sum()
}
