//! A sweep that keeps only the partial plans whose time stays near the guiding plan's.

use std::collections::HashSet;

use super::prices::Worth;
use super::states::{State, States, Tariff};
use super::sweep::Step;
use crate::solver::limits::Watch;

/// The most kinds of order to remember as having changed nothing.
const MOST_IN_VAIN: usize = 1024;

#[derive(Clone, Copy)]
pub(super) struct Window {
    /// About how many states it holds.
    pub width: usize,
    /// How far it extends on each side of the guiding plan.
    reach: u64,
    /// When there are too many states, one is kept in each cell of this size.
    cell: u64,
}

/// A window at one order.
#[derive(Clone, Copy)]
struct Placed {
    low: u64,
    guided: u64,
    high: u64,
    cell: u64,
}

impl Window {
    /// `largest` is the largest quantity. A wider window reaches farther, and is finer too.
    pub fn new(width: usize, largest: u64) -> Self {
        let quarters = u64::from(width.ilog2()).saturating_sub(4).max(1);
        let reach = (largest / 4 + 1).saturating_mul(quarters).max(width as u64 / 2);
        Self { width, reach, cell: reach.div_ceil(width as u64 / 2) }
    }

    /// Whether it has room for every time within its reach.
    pub fn is_exact(self) -> bool {
        self.cell == 1
    }

    /// Takes `steps`, each with the most loss that a state may have there. If it is stopped, the
    /// states do as the guiding plan does for the rest of the way.
    pub fn sweep(
        self,
        steps: impl Iterator<Item = (Step, Worth)>,
        watch: &mut Watch<'_>,
    ) -> States {
        let (mut states, mut guided) = (States::new(), 0);
        // The least loss of any state, and by how much the worst time in the window exceeds it. An
        // order whose flip loses more than that cannot improve any.
        let (mut least, mut spread) = (0, Worth::MAX);
        // The kinds of order that have been tried since the states last changed.
        let mut in_vain = HashSet::new();
        let mut is_searching = true;
        for (Step { choice, floor, tariff, is_repriced, flip_loss }, most) in steps {
            guided = floor.max(guided) + if choice.is_guided { choice.quantity } else { 0 };
            states.raise_to(floor);
            let low = guided.saturating_sub(self.reach).max(floor);
            let high = guided.saturating_add(self.reach).min(choice.ceiling);
            // Near a due date the window's edge moves against the states, and what was learnt is void.
            let is_cramped = high - guided < self.reach || (floor > 0 && guided - low < self.reach);
            if is_cramped || is_repriced {
                spread = Worth::MAX;
                in_vain.clear();
            }
            let kind = (choice.quantity, choice.value, choice.is_guided);
            if !is_searching
                || flip_loss >= spread.min(most - least + 1).max(0)
                || in_vain.contains(&kind)
            {
                states.follow(choice);
                continue;
            }
            let keeps =
                |state: State| (low..=high).contains(&state.used) && tariff.loss(state) <= most;
            if states.branch(choice, keeps) {
                in_vain.clear();
            } else if in_vain.len() < MOST_IN_VAIN && !is_cramped {
                in_vain.insert(kind);
            }
            is_searching = watch.spend(2 * states.len() + 1).is_ok() && states.collect();
            let placed = Placed { low, guided, high, cell: self.cell };
            if states.len() > self.width + 1 {
                placed.thin(states.list_mut(), &tariff);
            }
            let Some((lowest, highest)) = placed.losses(states.list_mut(), &tariff) else { break };
            least = lowest;
            spread = if is_cramped { Worth::MAX } else { highest - lowest };
        }
        states
    }
}

impl Placed {
    /// Keeps the guiding plan's time, and the state with the least loss in each cell. Ties are broken
    /// by a hash: always taking a cell's first would put all the states on one grid.
    fn thin(self, states: &mut Vec<State>, tariff: &Tariff) {
        let rank = |state: State| {
            let rough_loss = tariff.loss(state) >> tariff.unit.ilog2().saturating_sub(16);
            let hash = state.used.wrapping_mul(0x9E37_79B9_7F4A_7C15);
            (rough_loss, hash)
        };
        let mut cell_end = self.low;
        states.dedup_by(|next, kept| {
            if kept.used >= cell_end {
                cell_end = kept.used.saturating_add(self.cell - (kept.used - self.low) % self.cell);
            }
            let shares_cell =
                next.used < cell_end && next.used != self.guided && kept.used != self.guided;
            if shares_cell && rank(*next) < rank(*kept) {
                *kept = *next;
            }
            shares_cell
        });
    }

    /// The least and the most loss at any time. A time with no state is had by idling after one.
    fn losses(self, states: &[State], tariff: &Tariff) -> Option<(Worth, Worth)> {
        let slack = self.cell.saturating_mul(2) - 1;
        let is_low_end_empty = states.first()?.used - self.low > slack;
        let mut least = Worth::MAX;
        let mut most = if is_low_end_empty { Worth::MAX } else { 0 };
        let mut next = self.high;
        for &state in states.iter().rev() {
            let loss = tariff.loss(state);
            let idle = (next - state.used).saturating_sub(slack);
            least = least.min(loss);
            most = most.max(loss + tariff.price * Worth::from(idle));
            next = state.used;
        }
        Some((least, most))
    }
}
