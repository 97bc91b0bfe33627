//! Branch and price: splits the plans into subproblems, until order prices show that none has a better one.
//!
//! Within a subproblem, the `master` suggests prices and the `Relaxation` answers with a bound and with paths for the
//! master. The prices that are tried stay near the best so far (Wentges, 1997). Only the relaxation's whole
//! numbers ever close a subproblem. The bound on all plans is the highest of the subproblems that are open.

mod master;
mod rule;
mod simplex;

use std::collections::BTreeMap;

use crate::solver::sequencing::bound::lagrangian::{Evaluation, Relaxation};
use crate::solver::sequencing::bound::subproblem::{Decision, Subproblem};
use crate::solver::sequencing::model::Sequences;
use crate::solver::sequencing::parameters::branching::*;
pub(super) use master::Master;
use rule::most_fractional;

struct Node {
    decisions: Vec<Decision>,
    /// The best prices for it or its parent, and the least bound known.
    prices: Vec<f64>,
    bound: i64,
}

/// The node that is being worked on.
struct Visit {
    node: Node,
    subproblem: Subproblem,
    /// The bound at the node's prices, once they have been tried on its own subproblem.
    at_prices: Option<i64>,
    /// How many tries in a row have brought the master nothing, and how many there have been.
    misses: u32,
    tries: u32,
}

impl Visit {
    fn step_size(&self) -> f64 {
        STEP_SIZE * f64::from(self.misses + 1)
    }
}

pub(super) struct Tree {
    master: Master,
    visit: Option<Visit>,
    /// By their bounds, and then by when they were made.
    waiting: BTreeMap<(u64, u64), Node>,
    made: u64,
    /// The highest bound of the subproblems that had no question left, or for which there was no memory.
    abandoned: u64,
}

impl Tree {
    pub fn new(master: Master, prices: Vec<f64>, bound: i64, relaxation: &Relaxation<'_>) -> Self {
        let root = ((relaxation.in_worth(bound), 0), Node { decisions: Vec::new(), prices, bound });
        Self { master, visit: None, waiting: BTreeMap::from([root]), made: 0, abandoned: 0 }
    }

    /// Another tree, with no subproblems yet.
    pub fn fork(&self) -> Self {
        Self {
            master: self.master.clone(),
            visit: None,
            waiting: BTreeMap::new(),
            made: 0,
            abandoned: 0,
        }
    }

    /// Deals the waiting subproblems of two trees out between them.
    pub fn share(&mut self, other: &mut Self) {
        let mut nodes: Vec<_> = std::mem::take(&mut self.waiting).into_iter().collect();
        nodes.extend(std::mem::take(&mut other.waiting));
        nodes.sort_by_key(|&(key, _)| key);
        (self.made, other.made) = (nodes.len() as u64, nodes.len() as u64);
        for (turn, ((bound, _), node)) in (0..).zip(nodes) {
            let tree = if turn % 2 == 0 { &mut *self } else { &mut *other };
            tree.waiting.insert((bound, turn), node);
        }
    }

    /// No plan is worth more than this, or than the most that any step was told is achieved.
    pub fn bound(&self, relaxation: &Relaxation<'_>) -> u64 {
        let visited = self.visit.iter().map(|visit| relaxation.in_worth(visit.node.bound));
        let waiting = self.waiting.keys().next_back().map(|&(bound, _)| bound);
        visited.chain(waiting).fold(self.abandoned, u64::max)
    }

    pub fn is_exhausted(&self) -> bool {
        self.visit.is_none() && self.waiting.is_empty()
    }

    /// Tries one set of prices. Returns the work, and now and then a rough plan.
    pub fn step(
        &mut self,
        relaxation: &mut Relaxation<'_>,
        achieved: u64,
    ) -> (u64, Option<Sequences>) {
        let mut visit = match self.visit.take() {
            Some(visit) => visit,
            None => {
                let Some((_, node)) = self.waiting.pop_last() else { return (0, None) };
                self.start(node, relaxation)
            }
        };
        if relaxation.in_worth(visit.node.bound) <= achieved {
            return (0, None);
        }
        let (worth, work) = self.master.optimize(&visit.subproblem, relaxation);

        // Once the master beats the plan, no prices can close the subproblem, and it need not be the very best.
        let margin = worth - relaxation.in_units(achieved as f64 + 1.0);
        let is_near = visit.node.bound as f64 - worth < NEAR_ENOUGH * margin
            || (margin > 0.0 && visit.tries > MOST_TRIES);
        let is_stuck = visit.step_size() > 1.0 + STEP_SIZE;
        let decision = if is_near || is_stuck {
            most_fractional(&self.master, &visit.subproblem, relaxation.task)
        } else {
            None
        };
        if decision.is_some() || is_stuck {
            let plan = self.master.rounded(relaxation);
            self.branch(visit.node, decision, relaxation);
            return (work, Some(plan));
        }

        // A solution with no fractions is a plan, and perhaps not yet the best in its subproblem.
        let plan = (is_near && visit.misses == 0).then(|| self.master.rounded(relaxation));
        self.try_prices(&mut visit, relaxation);
        self.visit = Some(visit);
        (work, plan)
    }

    fn try_prices(&mut self, visit: &mut Visit, relaxation: &mut Relaxation<'_>) {
        let step_size = if visit.at_prices.is_some() { visit.step_size().min(1.0) } else { 0.0 };
        let between = |(best, suggested): (&f64, f64)| best + step_size * (suggested - best);
        let prices: Vec<f64> =
            visit.node.prices.iter().zip(self.master.prices(relaxation)).map(between).collect();

        let Evaluation { bound, paths, .. } = relaxation.evaluate(&visit.subproblem, &prices);
        if visit.at_prices.is_none_or(|best| bound < best) {
            visit.node.prices = prices;
            visit.at_prices = Some(bound);
            visit.node.bound = visit.node.bound.min(bound);
        }
        visit.misses = if self.master.add(paths, relaxation) { 0 } else { visit.misses + 1 };
        visit.tries += 1;
    }

    fn start(&mut self, node: Node, relaxation: &Relaxation<'_>) -> Visit {
        let subproblem = Subproblem::new(relaxation.task, &node.decisions);
        self.master.switch_to(&subproblem, relaxation);
        Visit { node, subproblem, at_prices: None, misses: 0, tries: 0 }
    }

    /// Goes on with the likelier answer at once, since that is the way to good plans.
    fn branch(&mut self, node: Node, decision: Option<Decision>, relaxation: &Relaxation<'_>) {
        let bound = relaxation.in_worth(node.bound);
        let Some((question, likelier)) = decision else {
            self.abandoned = self.abandoned.max(bound);
            return;
        };
        let child = |answer: bool| {
            let decisions = [&node.decisions[..], &[(question, answer)]].concat();
            Node { decisions, prices: node.prices.clone(), bound: node.bound }
        };
        self.made += 1;
        self.waiting.insert((bound, self.made), child(!likelier));
        self.visit = Some(self.start(child(likelier), relaxation));
        if self.waiting.len() * (node.prices.len() + 2 * node.decisions.len()) > MOST_NUMBERS
            && let Some(((lowest, _), _)) = self.waiting.pop_first()
        {
            self.abandoned = self.abandoned.max(lowest);
        }
    }
}
