//! A line of a plant, and what it has that the others have not.

use super::moment::Closure;
use super::rate::Rate;
use super::shift::Shift;
use super::{Plant, folded, read};
use crate::notation::span::Span;
use crate::notation::text::{list, quoted};
use crate::notation::{Part, Problem, ProblemKind, phrase};
use crate::settings::Setting;

/// The most lines in a plant.
const MAX_LINES: usize = 200;

/// A line to [add to a plant](Plant::add_line). Where it has no setting it takes the plant's, and its
/// closed time adds to the plant's. Each method reads its text as the plant's of that name does.
#[derive(Clone, Debug, Default)]
pub struct Line {
    pub(crate) name: String,
    pub(crate) rate: Option<Rate>,
    pub(super) shifts: Option<Vec<Shift>>,
    pub(super) closed: Vec<Closure>,
    pub(crate) setup: Option<Span>,
    pub(crate) last_product: Option<String>,
}

impl Line {
    /// A line with this name, and nothing else of its own.
    #[must_use]
    pub fn new(name: &str) -> Self {
        Self { name: name.trim().into(), ..Self::default() }
    }

    /// What it makes.
    pub fn rate(self, rate: &str) -> Result<Self, Problem> {
        Ok(Self { rate: Plant::default().rate(rate)?.rate, ..self })
    }

    /// Its weekly shifts. With none, it works round the clock.
    pub fn shifts(self, shifts: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, Problem> {
        Ok(Self { shifts: Some(Plant::default().shifts(shifts)?.shifts), ..self })
    }

    /// When it stands still.
    pub fn closed(self, closed: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, Problem> {
        Ok(Self { closed: Plant::default().closed(closed)?.closed, ..self })
    }

    /// Its working time before every order.
    pub fn setup(self, time: &str) -> Result<Self, Problem> {
        Ok(Self { setup: Plant::default().setup(time)?.setup, ..self })
    }

    /// What it is set up for at the start.
    pub fn last_product(self, product: &str) -> Result<Self, Problem> {
        Ok(Self { last_product: Plant::default().last_product(product)?.last_product, ..self })
    }
}

/// The names of a plant's lines. A plant with none has one line, called 1.
#[derive(Clone, Debug)]
pub(crate) struct LineNames(pub Vec<String>);

impl Plant {
    /// A setting, and the one of several lines that it names after an `@`.
    pub(super) fn on_line<'a>(&self, text: &'a str) -> Result<(&'a str, Option<usize>), Problem> {
        let Some((setting, name)) = text.split_once('@') else { return Ok((text, None)) };
        let line = self.line_names().expect(name)?;
        Ok((setting, self.has_lines().then_some(line)))
    }

    /// This many identical lines, named from `1`.
    pub fn lines(self, count: &str) -> Result<Self, Problem> {
        let count = read(count, Setting::Lines, "3: a whole number, from 1", |text| {
            text.parse::<u64>().ok().filter(|&count| count > 0)
        })?;
        if count > MAX_LINES as u64 {
            return Err(too_many());
        }
        let lines = (1..=count).map(|number| Line::new(&number.to_string()));
        Ok(Self { lines: lines.collect(), ..self })
    }

    /// One more line, whose name no other has.
    pub fn add_line(mut self, line: Line) -> Result<Self, Problem> {
        self.push_line(line)?;
        Ok(self)
    }

    pub(super) fn push_line(&mut self, line: Line) -> Result<(), Problem> {
        if self.lines.len() == MAX_LINES {
            return Err(too_many());
        }
        if line.name.is_empty() {
            return Err(ProblemKind::Setting.problem("a line has no name", "give it one"));
        }
        if self.has_lines() && self.line_names().find(&line.name).is_some() {
            let finding = format!("two lines are called {}", quoted(&line.name));
            return Err(ProblemKind::Setting.problem(finding, "give each line a name of its own"));
        }
        self.lines.push(line);
        Ok(())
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

    /// Each line, with what it takes from the plant. Its closed time is still only its own.
    pub(crate) fn each_line(&self) -> impl Iterator<Item = Line> {
        let only = (!self.has_lines()).then(|| Line::new("1"));
        self.lines.iter().cloned().chain(only).map(|own| Line {
            rate: own.rate.or_else(|| self.rate.clone()),
            shifts: own.shifts.or_else(|| Some(self.shifts.clone())),
            setup: own.setup.or(self.setup),
            last_product: own.last_product.or_else(|| self.last_product.clone()),
            ..own
        })
    }

    /// The same plant, in which the rate and the hours of an only line are the plant's own.
    pub(crate) fn simplified(&self) -> Self {
        let mut plant = self.clone();
        if let [line] = &mut plant.lines[..] {
            plant.rate = line.rate.take().or(plant.rate);
            plant.shifts = line.shifts.take().unwrap_or(plant.shifts);
            plant.closed.append(&mut line.closed);
        }
        plant
    }

    /// Whether it is one line, on which an order's time depends on nothing but its quantity. Each
    /// field is named, so that a new one cannot be forgotten here.
    pub(crate) fn is_one_line_at_one_rate(&self) -> bool {
        #[rustfmt::skip]
        let Self {
            lines, changeover: _, rates: _, changeovers: _,
            start: _, now: _, rate: _, zone: _, shifts: _, closed: _, until: _, due_time: _, setup: _,
            last_product: _, freeze: _, grace: _, late_cost: _, lead_time: _, max_early,
            sets_up_after_release: _, min_lot: _, min_share: _, notes: _, files: _,
        } = self;
        lines.len() <= 1
            && max_early.is_none()
            && !self.each_line().any(|line| takes_time(line.setup))
            && !self.depends_on_products()
    }

    pub(crate) fn depends_on_products(&self) -> bool {
        takes_time(self.changeover) || self.has_product_tables()
    }

    pub(crate) fn has_product_tables(&self) -> bool {
        !self.rates.rows.is_empty() || !self.changeovers.rows.is_empty()
    }

    /// The first of its rates that says what it counts.
    pub(crate) fn rate_with_unit(&self) -> Option<&Rate> {
        self.all_rates().find(|rate| !rate.unit.is_empty())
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

    /// Whether each line is among those that a cell lists.
    pub fn listed(&self, cell: &str) -> Result<Vec<bool>, Problem> {
        let mut is_listed = vec![false; self.0.len()];
        for item in self.split(cell, &[',', ';', '|', '\n']) {
            for name in self.split(item, &['/', '+']) {
                is_listed[self.expect(name)?] = true;
            }
        }
        if !is_listed.contains(&true) {
            self.expect(cell)?;
        }
        Ok(is_listed)
    }

    /// The items between `marks`, unless the whole text is a line's name.
    fn split<'a>(&self, text: &'a str, marks: &[char]) -> Vec<&'a str> {
        let marks = if self.find(text).is_some() { &[] } else { marks };
        text.split(marks).map(str::trim).filter(|item| !item.is_empty()).collect()
    }

    pub fn expect(&self, name: &str) -> Result<usize, Problem> {
        self.find(name).ok_or_else(|| {
            let known = list(self.0.iter().map(|name| quoted(name)));
            let lines = Part::by_face("plant file's lines", "plant file's lines", "plant");
            let help =
                phrase!("the plant has {known}; correct the name, or add the line to the " {lines});
            ProblemKind::Setting
                .problem(format!("{} is not a line of the plant", quoted(name)), help)
        })
    }
}

fn takes_time(span: Option<Span>) -> bool {
    span.is_some_and(|span| span.amount().units() > 0)
}

fn too_many() -> Problem {
    ProblemKind::Limit.problem(
        format!("there are more than the limit of {MAX_LINES} lines"),
        "plan each part of the plant by itself",
    )
}
