//! A line of a plant, and what it has that the others have not.

use super::moment::Closure;
use super::rate::Rate;
use super::shift::Shift;
use crate::notation::span::Span;
use crate::notation::text::{list, quoted};
use crate::notation::{Problem, ProblemKind};

/// The most lines in a plant.
pub(super) const MAX_LINES: usize = 200;

/// Where it has no setting it takes the plant's. Its closed time adds to the plant's.
#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    pub name: String,
    pub rate: Option<Rate>,
    pub shifts: Option<Vec<Shift>>,
    pub closed: Vec<Closure>,
    pub setup: Option<Span>,
    pub last_product: Option<String>,
}

/// The names of a plant's lines. A plant with none has one line, called 1.
#[derive(Clone, Debug)]
pub(crate) struct LineNames(pub Vec<String>);

impl LineNames {
    /// Case is ignored.
    pub fn find(&self, name: &str) -> Option<usize> {
        let exact = self.0.iter().position(|known| known == name.trim());
        exact.or_else(|| {
            let name = name.trim().to_lowercase();
            self.0.iter().position(|known| known.to_lowercase() == name)
        })
    }

    pub fn expect(&self, name: &str) -> Result<usize, Problem> {
        self.find(name).ok_or_else(|| {
            let known = list(self.0.iter().map(|name| quoted(name)));
            let help = format!(
                "the plant has {known}; correct the name, or add the line to the plant file's lines"
            );
            ProblemKind::Setting
                .problem(format!("{} is not a line of the plant", quoted(name)), help)
        })
    }
}

pub(super) fn too_many() -> Problem {
    ProblemKind::Limit.problem(
        format!("there are more than the limit of {MAX_LINES} lines"),
        "plan each part of the plant by itself",
    )
}
