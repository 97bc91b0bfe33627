//! The orders as the planner wants them planned.

use super::keep::Matches;
use super::place::Place;
use super::promises::Running;

pub(super) struct Request<'a> {
    /// In the book's order, each with its standing.
    pub places: Vec<Place>,
    pub running: Vec<Running>,
    pub allows_late: bool,
    pub matches: Option<&'a Matches<'a>>,
}
