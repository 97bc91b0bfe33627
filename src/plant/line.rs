//! A line of a plant, and what it has that the others have not.

use super::moment::Closure;
use super::rate::Rate;
use super::shift::Shift;
use super::{Plant, folded, read};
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

impl Plant {
    /// A setting, and the one of several lines that it names after an `@`.
    pub(super) fn on_line<'a>(&self, text: &'a str) -> Result<(&'a str, Option<usize>), Problem> {
        let Some((setting, name)) = text.split_once('@') else { return Ok((text, None)) };
        Ok((setting, Some(self.line_names().expect(name)?).filter(|_| self.has_lines())))
    }

    /// This many identical lines, named from `1`.
    pub fn lines(self, count: &str) -> Result<Self, Problem> {
        let count = read(count, "lines", "3: a whole number, from 1", |text| {
            text.parse::<u64>().ok().filter(|&count| count > 0)
        })?;
        if count > MAX_LINES as u64 {
            return Err(too_many());
        }
        let lines = (1..=count).map(|number| Line { name: number.to_string(), ..Line::default() });
        Ok(Self { lines: lines.collect(), ..self })
    }

    /// Whether its lines were given, even as one.
    pub(crate) fn has_lines(&self) -> bool {
        !self.lines.is_empty()
    }

    pub(crate) fn line_names(&self) -> LineNames {
        LineNames(if self.has_lines() {
            self.lines.iter().map(|line| line.name.clone()).collect()
        } else {
            vec!["1".into()]
        })
    }

    /// Each line as a plant of its own.
    pub(crate) fn each_line(&self) -> impl Iterator<Item = Self> {
        let shared = Self { lines: Vec::new(), ..self.clone() };
        (0..self.lines.len().max(1)).map(move |at| {
            let (own, mut plant) =
                (self.lines.get(at).cloned().unwrap_or_default(), shared.clone());
            plant.rate = own.rate.or(plant.rate);
            plant.shifts = own.shifts.unwrap_or(plant.shifts);
            plant.closed.extend(own.closed);
            plant.setup = own.setup.or(plant.setup);
            plant.last_product = own.last_product.or(plant.last_product);
            plant
        })
    }

    /// Every rate that it has anywhere.
    pub(crate) fn all_rates(&self) -> impl Iterator<Item = &Rate> {
        let of_lines = self.lines.iter().flat_map(|line| &line.rate);
        self.rate.iter().chain(of_lines).chain(self.rates.rows.iter().flat_map(|rule| &rule.value))
    }
}

impl LineNames {
    /// Case is ignored.
    pub fn find(&self, name: &str) -> Option<usize> {
        let exact = self.0.iter().position(|known| known == name.trim());
        exact.or_else(|| {
            let name = folded(name);
            self.0.iter().position(|known| folded(known) == name)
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
