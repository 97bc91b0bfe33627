//! The two ways of planning.

use super::one_line::OneLine;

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
