//! The plant in whole numbers: how long each order takes on each line, and the changes between them.

use std::collections::HashMap;

use super::Measure;
use super::line::{LineModel, Meter, pace, rounded_up};
use super::products::Products;
use crate::book::{Book, Dues, Release};
use crate::notation::span::Span;
use crate::notation::text::{count, grouped};
use crate::notation::{Decimal, Problem, ProblemKind, phrase};
use crate::planning::units::{Quantity, Work};
use crate::plant::{Calendar, LineNames, Pace, Plant, Rate};
use crate::settings::Setting;
use crate::solver::sequencing::{self, MAX_TIME};

/// The most orders times lines.
const MAX_OPERATIONS: usize = 20_000_000;
/// The most decimals of a plain book's times.
const MAX_SCALE: u32 = 9;

#[derive(Debug)]
pub(in crate::planning) struct Speeds {
    pub products: Products,
    /// The decimals of a quantity, and how many of its smallest units one of the book's is.
    pub decimals: u32,
    pub refinement: u128,
    measure: Measure,
    /// The decimals of work.
    scale: u32,
    is_dated: bool,
    has_rates: bool,
    lines: usize,
    /// For each product and then each line, its place in `speeds`.
    speed_of: Vec<u32>,
    speeds: Vec<Speed>,
    /// For each row and then each line, whether it may run there. There are none if the book has no such column.
    fixed: Vec<bool>,
}

#[derive(Clone, Copy, Debug)]
enum Speed {
    /// A row says that the product cannot run there.
    Barred,
    /// Only an order with a duration can.
    Unknown,
    At(Pace),
    /// A quantity is its own length.
    Plain,
}

impl Speeds {
    /// Quantities have so many `decimals`, and the `others` are products that the book may not have.
    pub(super) fn new(
        book: &Book,
        plant: &Plant,
        measure: Measure,
        decimals: u32,
        others: &[&str],
    ) -> Result<Self, Problem> {
        let names = plant.line_names();
        if book.len() * names.0.len() > MAX_OPERATIONS {
            let orders = count(book.len(), "order");
            let lines = count(names.0.len(), "line");
            let limit = grouped(MAX_OPERATIONS);
            let finding =
                format!("{orders} on {lines} are past the limit of {limit} for the two multiplied");
            return Err(ProblemKind::Limit
                .problem(finding, phrase!("plan fewer orders at a time, with " Where)));
        }
        let mut products =
            if measure == Measure::Time { Products::new(book) } else { Products::all_alike() };
        for name in plant.each_line().filter_map(|line| line.last_product) {
            products.include(&name);
        }
        for name in others {
            products.include(name);
        }

        let is_dated = plant.has_start();
        let has_rates = plant.all_rates().next().is_some();
        let mut speeds = Self {
            products,
            decimals,
            refinement: 10u128.pow(decimals - book.quantities.scale),
            measure,
            scale: match measure {
                Measure::Quantity => decimals,
                Measure::Time if is_dated => 0,
                Measure::Time => plain_scale(book, plant, has_rates),
            },
            is_dated,
            has_rates,
            lines: names.0.len(),
            speed_of: Vec::new(),
            speeds: Vec::new(),
            fixed: fixed_lines(book, &names)?,
        };
        speeds.look_up_rates(book, plant)?;
        Ok(speeds)
    }

    fn look_up_rates(&mut self, book: &Book, plant: &Plant) -> Result<(), Problem> {
        let durations = book.demands.durations.as_ref();
        if !self.has_rates
            && let Some(index) = durations.and_then(|all| all.iter().position(Option::is_none))
        {
            let finding =
                format!("row {}: the duration is empty, and there is no rate", book.rows[index]);
            let advice = phrase!("fill it in, or " pass Rate " for such orders");
            return Err(ProblemKind::BadRows.problem(finding, advice).in_book(&book.name, ','));
        }
        let is_plain = !self.has_rates && !self.is_dated && durations.is_none();
        let speed = |rate: Option<&Rate>, without: Speed| {
            if self.measure == Measure::Quantity || is_plain && !matches!(without, Speed::Barred) {
                Ok(Speed::Plain)
            } else if rate.is_some() {
                pace(rate, self.decimals).map(Speed::At)
            } else {
                Ok(without)
            }
        };
        let of_lines = plant.each_line().map(|line| speed(line.rate.as_ref(), Speed::Unknown));
        let of_rows = plant.rates.rows.iter().map(|rule| speed(rule.value.as_ref(), Speed::Barred));
        self.speeds = of_lines.chain(of_rows).collect::<Result<_, _>>()?;

        let rows = self.products.rate_rows(&plant.rates, &plant.line_names())?;
        let lines = self.lines as u32;
        self.speed_of = (0..lines)
            .cycle()
            .zip(rows)
            .map(|(line, row)| row.map_or(line, |row| lines + row))
            .collect();
        Ok(())
    }

    /// The plant's lines, each with one of the `calendars` if it is dated.
    pub(super) fn lines(
        &self,
        plant: &Plant,
        calendars: Vec<Calendar>,
    ) -> Result<Vec<LineModel>, Problem> {
        let time = |span: Option<Span>, setting: Setting| {
            span.map_or(Ok(0), |span| self.time(span).map_err(|problem| problem.within(setting)))
        };
        let usual = time(plant.changeover, Setting::Changeover)?;
        let changeovers =
            self.products.changeovers(&plant.changeovers, &plant.line_names(), usual, |span| {
                self.time(span)
            })?;
        let rate = if self.measure == Measure::Quantity { plant.rate.as_ref() } else { None };

        let mut lines = Vec::new();
        let mut calendars = calendars.into_iter();
        for (given, changeovers) in plant.each_line().zip(changeovers) {
            let last_product =
                given.last_product.as_ref().and_then(|name| self.products.find(name));
            let setup = time(given.setup, Setting::Setup)?;
            lines.push(LineModel {
                number: lines.len(),
                given,
                calendar: calendars.next(),
                meter: Meter::new(rate, self.scale)?,
                changes: sequencing::Line {
                    setup,
                    last_product,
                    changeovers,
                    ..Default::default()
                },
            });
        }
        Ok(lines)
    }

    /// A set-up or a changeover. Past the solver's limit, it is just past it.
    fn time(&self, span: Span) -> Result<u64, Problem> {
        let refuse = |what: String, help: &str| Err(ProblemKind::Setting.problem(what, help));
        if span.amount().units() == 0 {
            return Ok(0);
        }
        match span {
            Span::Number(number) if self.is_dated => refuse(
                format!("the time {number} has no unit"),
                "write it like 90s, 20min, 1.5h or 1:30, or put the unit in its header, as in \"time (min)\"",
            ),
            Span::Seconds(_) if !self.is_dated && !self.has_rates => refuse(
                "the time has a unit, but the book's due dates are plain numbers".into(),
                "write it as a number too",
            ),
            _ => Ok(rounded_up(span.amount(), self.scale).narrow().min(MAX_TIME as u64 + 1)),
        }
    }

    #[inline]
    fn speed(&self, product: u32, line: usize) -> Speed {
        self.speeds[self.speed_of[product as usize * self.lines + line] as usize]
    }

    /// How long a `quantity` of the row at `index` takes on a line, if it can run there.
    #[inline]
    pub fn length(
        &self,
        book: &Book,
        index: usize,
        quantity: Quantity,
        line: usize,
    ) -> Option<Work> {
        if self.measure == Measure::Quantity {
            return Some(Work::new(quantity.0));
        }
        let product = self.products.of_row(index);
        let is_elsewhere = self.fixed.get(index * self.lines + line) == Some(&false);
        if is_elsewhere || matches!(self.speed(product, line), Speed::Barred) {
            return None;
        }
        let Some(duration) = book.demands.duration(index) else {
            return self.time_for(product, line, quantity);
        };
        let unit = if self.is_dated { book.demands.duration_unit.unwrap_or(3600) } else { 1 };
        let time = Decimal::new(duration.units().saturating_mul(unit), duration.scale());
        let length = rounded_up(time, self.scale);
        let whole = book.quantities.units[index] as u128 * self.refinement;
        if quantity.0 == whole {
            return Some(length);
        }
        // A part takes its share of the time.
        Some(Work::new(length.units().saturating_mul(quantity.0).div_ceil(whole)))
    }

    /// How long a quantity of a product takes on a line, if that has a rate for it.
    pub fn time_for(&self, product: u32, line: usize, Quantity(units): Quantity) -> Option<Work> {
        let time = match self.speed(product, line) {
            Speed::Barred | Speed::Unknown => return None,
            Speed::At(pace) => {
                let (seconds, and_part) = pace.time_for(units);
                Decimal::new(Work::new(seconds).units() as i128 + i128::from(and_part), 0)
            }
            Speed::Plain => Decimal::new(units as i128, self.decimals),
        };
        Some(rounded_up(time, self.scale))
    }

    /// The most of a product that a line makes in so much `work`.
    #[inline]
    pub fn made_in(&self, product: u32, line: usize, work: Work) -> Quantity {
        Quantity(match self.speed(product, line) {
            Speed::Barred | Speed::Unknown => 0,
            Speed::At(pace) => pace.made_in(work.units() / 10u128.pow(self.scale)),
            Speed::Plain => Decimal::new(work.units() as i128, self.scale)
                .floor_at(self.decimals)
                .map_or(u128::MAX, i128::unsigned_abs),
        })
    }
}

/// The decimals that a plain book's times need.
fn plain_scale(book: &Book, plant: &Plant, has_rates: bool) -> u32 {
    let spans = plant
        .each_line()
        .flat_map(|line| line.setup)
        .chain(plant.changeover)
        .chain(plant.changeovers.rows.iter().filter_map(|rule| rule.value));
    let releases =
        book.demands.releases.iter().flatten().flatten().filter_map(|&release| match release {
            Release::Number(number) => Some(number),
            Release::Date(_) => None,
        });
    let durations = book.demands.durations.iter().flatten().flatten().copied();
    let of_quantities =
        if has_rates || book.demands.durations.is_some() { 0 } else { book.quantities.scale };
    // How early an order may be is a release too.
    let dues = match &*book.dues {
        Dues::Numbers { amounts, .. } if plant.max_early.is_some() => {
            Some(Decimal::new(0, amounts.scale))
        }
        _ => None,
    };
    let times =
        spans.chain(plant.max_early).map(Span::amount).chain(releases).chain(durations).chain(dues);
    times.map(Decimal::scale).fold(of_quantities, u32::max).min(MAX_SCALE)
}

fn fixed_lines(book: &Book, names: &LineNames) -> Result<Vec<bool>, Problem> {
    let Some(column) = &book.demands.lines else { return Ok(Vec::new()) };
    let mut known = HashMap::from([("", vec![true; names.0.len()])]);
    let mut fixed = Vec::new();
    for (cell, row) in column.names.iter().zip(book.rows.iter()) {
        if !known.contains_key(cell) {
            let in_cell = |problem: Problem| {
                problem
                    .within(format!("row {row}, column {}", column.header))
                    .in_book(&book.name, ',')
            };
            known.insert(cell, names.listed(cell).map_err(in_cell)?);
        }
        fixed.extend(&known[cell]);
    }
    Ok(fixed)
}
