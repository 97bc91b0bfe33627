//! The two ways of planning, and what both give.

use super::line::Line;
use super::objective::Shortfall;
use super::one_line::OneLine;
use super::place::Placed;
use super::sequenced::Sequenced;
use super::totals::Totals;
use crate::book::Book;

#[derive(Debug)]
pub(super) enum Engine {
    /// One line at one rate. Its times are loads, in exact quantities.
    OneLine(OneLine),
    /// Any other plant. Its times are each line's working time.
    Sequenced(Box<Sequenced>),
}

pub(super) struct Outcome {
    pub engine: Engine,
    pub lines: Vec<Line>,
    /// The orders that run, line by line and in that order, and then the others by due date.
    pub orders: Vec<Placed>,
    /// Those of choosing the promises to keep, and then the other orders.
    pub shortfalls: [Shortfall; 2],
}

impl Engine {
    /// What the plan with the fewest rejections comes to, unless that would take a search.
    pub fn fewest_rejections(&self, book: &Book) -> Option<Totals> {
        match self {
            Self::OneLine(line) => Some(line.fewest_rejections(book)),
            Self::Sequenced(plant) => plant.fewest_rejections(book),
        }
    }

    /// What is accepted by taking the promises, and then each other order that still fits, by its
    /// index's `rank` from the lowest up.
    pub fn greedy(&self, book: &Book, rank: &dyn Fn(usize) -> u64) -> Totals {
        match self {
            Self::OneLine(line) => line.greedy(book, rank),
            Self::Sequenced(plant) => plant.greedy(book, rank),
        }
    }

    pub fn sequenced(&self) -> Option<&Sequenced> {
        match self {
            Self::OneLine(_) => None,
            Self::Sequenced(plant) => Some(plant),
        }
    }
}
