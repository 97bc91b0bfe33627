//! Branch and price: splits the plans into cases, until order prices show that none has a better one.
//!
//! Within a case, the `mix` suggests prices and the `Market` answers with a bound and with paths for the
//! mix. The prices that are tried stay near the best so far (Wentges, 1997). Only the market's whole
//! numbers ever close a case. The bound on all plans is the highest of the cases that are open.

use std::collections::BTreeMap;

use super::case::{Case, Decision};
use super::doubt::greatest_doubt;
use super::mix::Mix;
use super::orders::{Evaluation, Market};
use crate::solver::sequencing::problem::Sequences;

/// The prices go this share of the way from the best to the mix's, and as much further after each miss.
const STRIDE: f64 = 0.125;
/// A mix that beats the plan is split once the bound is within this share of its lead, or after so many tries.
const NEAR_ENOUGH: f64 = 0.2;
const MOST_TRIES: u32 = 300;
/// The waiting cases of a tree hold about this many numbers at most.
const MOST_NUMBERS: usize = 10_000_000;

struct Node {
    decisions: Vec<Decision>,
    /// The best prices for it or its parent, and the least bound known.
    prices: Vec<f64>,
    bound: i64,
}

/// The node that is being worked on.
struct Visit {
    node: Node,
    case: Case,
    /// The bound at the node's prices, once they have been tried on its own case.
    at_prices: Option<i64>,
    /// How many tries in a row have brought the mix nothing, and how many there have been.
    misses: u32,
    tries: u32,
}

impl Visit {
    fn stride(&self) -> f64 {
        STRIDE * f64::from(self.misses + 1)
    }
}

pub(super) struct Tree {
    mix: Mix,
    visit: Option<Visit>,
    /// By their bounds, and then by when they were made.
    waiting: BTreeMap<(u64, u64), Node>,
    made: u64,
    /// The highest bound of the cases that had no question left, or for which there was no memory.
    unsettled: u64,
}

impl Tree {
    pub fn new(mix: Mix, prices: Vec<f64>, bound: i64, market: &Market<'_>) -> Self {
        let root = ((market.allowed(bound), 0), Node { decisions: Vec::new(), prices, bound });
        Self { mix, visit: None, waiting: BTreeMap::from([root]), made: 0, unsettled: 0 }
    }

    /// Another tree, with no cases yet.
    pub fn fork(&self) -> Self {
        Self { mix: self.mix.clone(), visit: None, waiting: BTreeMap::new(), made: 0, unsettled: 0 }
    }

    /// Deals the waiting cases of two trees out between them.
    pub fn share(&mut self, other: &mut Self) {
        let mut nodes: Vec<_> = std::mem::take(&mut self.waiting)
            .into_iter()
            .chain(std::mem::take(&mut other.waiting))
            .collect();
        nodes.sort_by_key(|&(key, _)| key);
        (self.made, other.made) = (nodes.len() as u64, nodes.len() as u64);
        for (turn, ((bound, _), node)) in (0..).zip(nodes) {
            let tree = if turn % 2 == 0 { &mut *self } else { &mut *other };
            tree.waiting.insert((bound, turn), node);
        }
    }

    /// No plan is worth more than this, or than the most that any step was told is achieved.
    pub fn bound(&self, market: &Market<'_>) -> u64 {
        let visited = self.visit.iter().map(|visit| market.allowed(visit.node.bound));
        let waiting = self.waiting.keys().next_back().map(|&(bound, _)| bound);
        visited.chain(waiting).fold(self.unsettled, u64::max)
    }

    pub fn is_spent(&self) -> bool {
        self.visit.is_none() && self.waiting.is_empty()
    }

    /// Tries one set of prices. Returns the work, and now and then a rough plan.
    pub fn step(&mut self, market: &mut Market<'_>, achieved: u64) -> (u64, Option<Sequences>) {
        let next = self
            .visit
            .take()
            .or_else(|| self.waiting.pop_last().map(|(_, node)| self.start(node, market)));
        let Some(mut visit) = next.filter(|visit| market.allowed(visit.node.bound) > achieved)
        else {
            return (0, None);
        };
        let (worth, work) = self.mix.optimize(&visit.case, market);

        // Once the mix beats the plan, no prices can close the case, and it need not be the very best.
        let lead = worth - market.roughly(achieved as f64 + 1.0);
        let is_near = visit.node.bound as f64 - worth < NEAR_ENOUGH * lead
            || lead > 0.0 && visit.tries > MOST_TRIES;
        let is_stuck = visit.stride() > 1.0 + STRIDE;
        let doubt = if is_near || is_stuck {
            greatest_doubt(&self.mix, &visit.case, market.task)
        } else {
            None
        };
        if doubt.is_some() || is_stuck {
            let plan = self.mix.rounded(market);
            self.branch(visit.node, doubt, market);
            return (work, Some(plan));
        }

        // A mix with no doubts is a plan, and perhaps not yet the best in its case.
        let plan = (is_near && visit.misses == 0).then(|| self.mix.rounded(market));
        self.try_prices(&mut visit, market);
        self.visit = Some(visit);
        (work, plan)
    }

    fn try_prices(&mut self, visit: &mut Visit, market: &mut Market<'_>) {
        let stride = if visit.at_prices.is_some() { visit.stride().min(1.0) } else { 0.0 };
        let between = |(best, suggested): (&f64, f64)| best + stride * (suggested - best);
        let prices: Vec<f64> =
            visit.node.prices.iter().zip(self.mix.prices(market)).map(between).collect();

        let Evaluation { bound, paths, .. } = market.evaluate(&visit.case, &prices);
        if visit.at_prices.is_none_or(|best| bound < best) {
            (visit.node.prices, visit.at_prices) = (prices, Some(bound));
            visit.node.bound = visit.node.bound.min(bound);
        }
        visit.misses = if self.mix.add(paths) { 0 } else { visit.misses + 1 };
        visit.tries += 1;
    }

    fn start(&mut self, node: Node, market: &Market<'_>) -> Visit {
        let case = Case::new(market.task, &node.decisions);
        self.mix.turn_to(&case, market);
        Visit { node, case, at_prices: None, misses: 0, tries: 0 }
    }

    /// Goes on with the likelier answer at once, since that is the way to good plans.
    fn branch(&mut self, node: Node, doubt: Option<Decision>, market: &Market<'_>) {
        let bound = market.allowed(node.bound);
        let Some((question, likelier)) = doubt else {
            self.unsettled = self.unsettled.max(bound);
            return;
        };
        let child = |answer: bool| {
            let decisions = [&node.decisions[..], &[(question, answer)]].concat();
            Node { decisions, prices: node.prices.clone(), bound: node.bound }
        };
        self.made += 1;
        self.waiting.insert((bound, self.made), child(!likelier));
        self.visit = Some(self.start(child(likelier), market));
        if self.waiting.len() * (node.prices.len() + 2 * node.decisions.len()) > MOST_NUMBERS
            && let Some(((lowest, _), _)) = self.waiting.pop_first()
        {
            self.unsettled = self.unsettled.max(lowest);
        }
    }
}
