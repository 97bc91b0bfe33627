//! Branch and bound on which groups to accept, for a book of few orders (Land and Doig, 1960).
//!
//! The fluid relaxation accepts a share of some groups. Where those are large, its bound is weak. And annealing cannot
//! fill many lines to the minute. So each node solves the relaxation exactly, and rounds its solution to a plan.

mod dual_simplex;
mod flows;
mod rounding;

use std::collections::BinaryHeap;

use super::relaxation::Relaxation;
use super::{Division, Layout};
use crate::solver::limits::{Stop, Watch};
use crate::solver::sequencing::parameters::parts::branching::*;
use flows::Flows;
use rounding::Rounding;

/// For each group, whether it is accepted, if that has been decided.
type Choices = Vec<Option<bool>>;

/// The plans that follow some choices.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Node {
    /// The bits of a bound that is not negative. They sort as it does.
    bound: u64,
    choices: Choices,
}

/// Its worths and bounds are as annealing counts them.
pub(super) struct Tree<'a> {
    division: &'a Division<'a>,
    relaxation: &'a Relaxation<'a>,
    flows: Flows<'a>,
    /// How many nodes have been solved. It seeds each new tableau.
    solved: u64,
    /// The node to solve next, and those that wait.
    next: Option<Node>,
    open: BinaryHeap<Node>,
    /// The highest bound of a node that has no branches.
    closed: f64,
}

impl Node {
    fn bound(&self) -> f64 {
        f64::from_bits(self.bound)
    }
}

impl<'a> Tree<'a> {
    /// `None` if the book is too large, or the plan is to stay near a kept one.
    pub fn new(division: &'a Division<'a>, relaxation: &'a Relaxation<'a>) -> Option<Self> {
        let Relaxation { fluid, groups, .. } = relaxation;
        let flows = || fluid.streams.iter().flat_map(|stream| fluid.ways(stream)).count();
        if fluid.streams.len() > MOST_STREAMS || flows() > MOST_FLOWS || division.problem.has_kept()
        {
            return None;
        }
        let accepted_if_firm =
            |orders: &Vec<u32>| division.demands[orders[0] as usize].is_firm.then_some(true);
        let root = Node {
            bound: f64::MAX.to_bits(),
            choices: groups.members.iter().map(accepted_if_firm).collect(),
        };
        Some(Self {
            division,
            relaxation,
            flows: Flows::new(division, relaxation, 0),
            solved: 0,
            next: Some(root),
            open: BinaryHeap::new(),
            closed: 0.0,
        })
    }

    pub fn is_finished(&self) -> bool {
        self.next.is_none()
    }

    /// What no plan exceeds at the first level, unless other levels are weighed with it.
    pub fn bound(&self) -> Option<i128> {
        if self.division.levels != 1 {
            return None;
        }
        let Relaxation { fluid, groups, .. } = self.relaxation;
        let unsolved = self.open.peek().into_iter().chain(&self.next);
        let bound = unsolved.map(Node::bound).fold(self.closed, f64::max);
        Some(((bound / groups.weight(0)) as i128).saturating_add(fluid.unpoured[0]))
    }

    /// Solves one node. Gives its plan, if that comes near to what has been `achieved`.
    pub fn step(&mut self, achieved: f64, watch: &mut Watch<'_>) -> Result<Option<Layout>, Stop> {
        let Some(mut node) = self.next.clone() else { return Ok(None) };
        let mut is_solved = false;
        if node.bound() > achieved {
            is_solved = self.flows.solve(&node.choices, achieved, watch)?;
            node.bound = self.flows.bound(&node.choices).min(node.bound()).max(0.0).to_bits();
            self.solved += 1;
        }
        let is_promising = is_solved && node.bound() > achieved;
        if is_promising && let Some(group) = self.most_fractional(&node.choices) {
            self.branch(node, group, achieved);
        } else {
            self.closed = self.closed.max(node.bound());
            self.next = self.open.pop();
        }
        let mut layout = None;
        if is_promising {
            layout = Rounding::new(self.division, self.relaxation, &self.flows)
                .layout(achieved, watch)?;
        }
        // A tableau gathers rounding errors, and rows that are no longer needed.
        if self.flows.pivots() > PIVOTS_OF_A_TABLEAU {
            self.flows = Flows::new(self.division, self.relaxation, self.solved);
        }
        Ok(layout)
    }

    /// The undecided group that has the most worth in doubt.
    fn most_fractional(&self, choices: &Choices) -> Option<usize> {
        let groups = &self.relaxation.groups;
        let doubt = |group: usize| {
            let share = self.flows.share_of(group);
            groups.worths[group] * share.min(1.0 - share)
        };
        let undecided = (0..groups.len()).filter(|&group| choices[group].is_none());
        let fractional = undecided.filter(|&group| doubt(group) > LEAST_DOUBT);
        fractional.max_by(|&first, &second| doubt(first).total_cmp(&doubt(second)))
    }

    /// Dives into the likelier branch, unless another node has a far better bound.
    fn branch(&mut self, mut node: Node, group: usize, achieved: f64) {
        let is_likely = self.flows.share_of(group) >= 0.5;
        let mut other = node.clone();
        node.choices[group] = Some(is_likely);
        other.choices[group] = Some(!is_likely);
        self.open.push(other);
        let best = self.open.peek().map_or(0.0, Node::bound);
        if node.bound() - achieved >= DIVING_SHARE * (best - achieved) {
            self.next = Some(node);
        } else {
            self.open.push(node);
            self.next = self.open.pop();
        }
    }
}
