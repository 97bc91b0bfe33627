//! Why a request changes nothing.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::notation::{Problem, ProblemKind};

pub(super) enum Refusal {
    Problem(Problem),
    /// The workspace has gone on since the page last looked.
    Stale,
    /// Only the planner knows what some dropped files are.
    Question {
        text: String,
        answers: Vec<Answer>,
    },
}

/// An answer to a question. The page gives it by dropping the same files again, with these roles.
#[derive(Serialize)]
pub(super) struct Answer {
    pub label: String,
    /// What each file is to be taken for, by its place in the drop.
    pub roles: BTreeMap<usize, &'static str>,
}

impl From<Problem> for Refusal {
    fn from(problem: Problem) -> Self {
        Self::Problem(problem)
    }
}

/// The page has asked for something that is no longer there.
pub(super) fn unknown(what: &str) -> Problem {
    ProblemKind::Setting.problem(format!("there is no such {what}"), "reload the page")
}
