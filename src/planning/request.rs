//! What an engine is asked, and what it answers.

use super::line::Line;
use super::objective::Shortfall;
use super::place::{Place, Placed};
use super::promises::Running;

pub(super) struct Request {
    /// In the book's order, each with its standing.
    pub places: Vec<Place>,
    pub running: Vec<Running>,
    pub allows_late: bool,
}

pub(super) struct Outcome {
    pub lines: Vec<Line>,
    /// The orders that run, line by line and in that order, and then the others by due date.
    pub orders: Vec<Placed>,
    /// Those of choosing the promises to keep, and then the other orders.
    pub shortfalls: [Shortfall; 2],
}
