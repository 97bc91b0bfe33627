//! The plant in whole numbers: how long each order takes on each line, and the changes between them.
//!
//! A time here is a line's working time from the start: seconds in a dated plan, and the smallest
//! decimal unit in a plain one. Whatever is not whole rounds up.

use super::products::Products;
use crate::book::{Book, Release};
use crate::notation::span::Span;
use crate::notation::text::{count, grouped};
use crate::notation::{Decimal, Problem, ProblemKind};
use crate::planning::Clock;
use crate::planning::clock::pace;
use crate::plant::{LineNames, Pace, Plant};
use crate::solver::sequencing::{self, MAX_TIME};

/// The most orders times lines.
const MAX_WINDOWS: usize = 20_000_000;
/// The most decimals of a plain book's times.
const MAX_SCALE: u32 = 9;

#[derive(Debug)]
pub(super) struct Works {
    pub products: Products,
    pub lines: Vec<sequencing::Line>,
    /// The decimals of a time.
    pub scale: u32,
    /// The decimals of a quantity.
    quantity_scale: u32,
    is_dated: bool,
    has_rates: bool,
    /// For each product and then each line, its place in `speeds`.
    speed_of: Vec<u32>,
    speeds: Vec<Speed>,
    /// Each order's line, or nothing if the book has no such column.
    fixed: Vec<Option<u8>>,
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

impl Works {
    /// `clock` has the decimals of the quantities, and `other` is a product that the book may not have.
    pub fn new(
        book: &Book,
        plant: &Plant,
        clock: &Clock,
        other: Option<&str>,
    ) -> Result<Self, Problem> {
        let (names, lines): (_, Vec<Plant>) = (plant.line_names(), plant.each_line().collect());
        if book.len() * lines.len() > MAX_WINDOWS {
            let message = format!(
                "{} on {} are past the limit of {} for the two multiplied",
                count(book.len(), "order"),
                count(lines.len(), "line"),
                grouped(MAX_WINDOWS)
            );
            return Err(
                ProblemKind::Limit.problem(message, "plan fewer orders at a time, with --where")
            );
        }
        let mut products = Products::new(book);
        let last_products: Vec<_> = lines
            .iter()
            .map(|line| line.last_product.as_ref().map(|name| products.add(name)))
            .collect();
        other.map(|name| products.add(name));

        let (is_dated, has_rates) = (clock.calendar.is_some(), plant.all_rates().next().is_some());
        let mut works = Self {
            products,
            lines: Vec::new(),
            scale: if is_dated { 0 } else { plain_scale(book, plant, has_rates) },
            quantity_scale: clock.scale,
            is_dated,
            has_rates,
            speed_of: Vec::new(),
            speeds: Vec::new(),
            fixed: fixed_lines(book, &names)?,
        };
        works.find_speeds(book, plant, &lines)?;

        let time = |span: Option<Span>, flag: &str| {
            span.map_or(Ok(0), |span| works.time(span).map_err(|problem| problem.within(flag)))
        };
        let usual = time(plant.changeover, "--changeover")?;
        let changeovers =
            works
                .products
                .changeovers(&plant.changeovers, &names, usual, |span| works.time(span))?;
        let settings = lines.iter().zip(last_products).zip(changeovers);
        let line = |((line, last_product), changeovers): ((&Plant, _), _)| {
            Ok(sequencing::Line {
                free_from: 0,
                setup: time(line.setup, "--setup")?,
                last_product,
                changeovers,
            })
        };
        works.lines = settings.map(line).collect::<Result<_, Problem>>()?;
        Ok(works)
    }

    fn find_speeds(&mut self, book: &Book, plant: &Plant, lines: &[Plant]) -> Result<(), Problem> {
        let durations = book.demands.durations.as_ref();
        if let Some(index) = durations
            .and_then(|all| all.iter().position(Option::is_none))
            .filter(|_| !self.has_rates)
        {
            let message = format!(
                "{}, row {}: the duration is empty, and there is no rate",
                book.name, book.rows[index]
            );
            return Err(
                ProblemKind::BadRows.problem(message, "fill it in, or pass --rate for such orders")
            );
        }
        let otherwise = if self.has_rates || self.is_dated || durations.is_some() {
            Speed::Unknown
        } else {
            Speed::Plain
        };
        let of_lines = lines.iter().map(|line| (&line.rate, otherwise));
        for (rate, without) in
            of_lines.chain(plant.rates.rows.iter().map(|rule| (&rule.value, Speed::Barred)))
        {
            self.speeds.push(if rate.is_some() {
                Speed::At(pace(rate.as_ref(), self.quantity_scale)?)
            } else {
                without
            });
        }
        let rows = self.products.rate_rows(&plant.rates, &plant.line_names())?;
        let width = lines.len() as u32;
        self.speed_of = (0..width)
            .cycle()
            .zip(rows)
            .map(|(line, row)| row.map_or(line, |row| width + row))
            .collect();
        Ok(())
    }

    fn time(&self, span: Span) -> Result<u64, Problem> {
        let refuse = |what: String, help: &str| Err(ProblemKind::Setting.problem(what, help));
        match span {
            _ if span.amount().units() == 0 => Ok(0),
            Span::Number(number) if self.is_dated => refuse(
                format!("the time {number} has no unit"),
                "write it like 90s, 20min, 1.5h or 1:30, or put the unit in its header, as in \"time (min)\"",
            ),
            Span::Seconds(_) if !self.is_dated && !self.has_rates => refuse(
                "the time has a unit, but the book's due dates are plain numbers".into(),
                "write it as a number too",
            ),
            _ => Ok(self.rounded_up(span.amount()) as u64),
        }
    }

    /// A time in whole units. Past the solver's limit, it is just past it.
    pub fn rounded_up(&self, time: Decimal) -> u128 {
        time.ceil_at(self.scale)
            .unwrap_or(time.units().signum() * i128::MAX)
            .clamp(0, i128::from(MAX_TIME) + 1) as u128
    }

    fn speed(&self, product: u32, line: usize) -> Speed {
        self.speeds[self.speed_of[product as usize * self.lines.len() + line] as usize]
    }

    pub fn fixed_line(&self, index: usize) -> Option<usize> {
        self.fixed.get(index)?.map(usize::from)
    }

    /// How long an order takes on a line, if it can run there.
    pub fn length(&self, book: &Book, index: usize, line: usize) -> Option<u128> {
        self.length_of(
            book,
            (index, self.products.of_order[index], book.quantities.units[index] as u64),
            line,
        )
    }

    /// The same, given the order's product and quantity too.
    pub fn length_of(
        &self,
        book: &Book,
        (index, product, quantity): (usize, u32, u64),
        line: usize,
    ) -> Option<u128> {
        match book.demands.durations.as_ref().and_then(|durations| durations[index]) {
            _ if self.fixed_line(index).is_some_and(|fixed| fixed != line) => None,
            _ if matches!(self.speed(product, line), Speed::Barred) => None,
            Some(duration) => {
                let unit =
                    if self.is_dated { book.demands.duration_unit.unwrap_or(3600) } else { 1 };
                Some(self.rounded_up(Decimal::new(
                    duration.units().saturating_mul(unit),
                    duration.scale(),
                )))
            }
            None => self.time_for(product, line, quantity.into()),
        }
    }

    /// How long a quantity of a product takes on a line, if that has a rate for it.
    pub fn time_for(&self, product: u32, line: usize, quantity: u128) -> Option<u128> {
        let time = match self.speed(product, line) {
            Speed::Barred | Speed::Unknown => return None,
            Speed::At(pace) => {
                let (seconds, and_part) = pace.time_for(quantity);
                Decimal::new(seconds.min(MAX_TIME as u128 + 1) as i128 + i128::from(and_part), 0)
            }
            Speed::Plain => Decimal::new(quantity as i128, self.quantity_scale),
        };
        Some(self.rounded_up(time))
    }

    /// The most of a product that a line makes in `time`.
    pub fn made_in(&self, product: u32, line: usize, time: u64) -> u128 {
        match self.speed(product, line) {
            Speed::Barred | Speed::Unknown => 0,
            Speed::At(pace) => pace.made_in((time / 10u64.pow(self.scale)).into()),
            Speed::Plain => Decimal::new(time, self.scale)
                .floor_at(self.quantity_scale)
                .unwrap_or(i128::MAX) as u128,
        }
    }
}

/// The decimals that a plain book's times need.
fn plain_scale(book: &Book, plant: &Plant, has_rates: bool) -> u32 {
    let spans = plant
        .each_line()
        .flat_map(|line| line.setup)
        .chain(plant.changeover)
        .chain(plant.changeovers.rows.iter().map(|rule| rule.value));
    let releases =
        book.demands.releases.iter().flatten().flatten().filter_map(|&release| match release {
            Release::Number(number) => Some(number),
            Release::Date(_) => None,
        });
    let durations = book.demands.durations.iter().flatten().flatten().copied();
    let of_quantities =
        if has_rates || book.demands.durations.is_some() { 0 } else { book.quantities.scale };
    spans
        .map(Span::amount)
        .chain(releases)
        .chain(durations)
        .map(Decimal::scale)
        .fold(of_quantities, u32::max)
        .min(MAX_SCALE)
}

/// Each order's line, or nothing if the book has no such column.
pub(super) fn fixed_lines(book: &Book, names: &LineNames) -> Result<Vec<Option<u8>>, Problem> {
    let Some(column) = &book.demands.lines else { return Ok(Vec::new()) };
    let line = |(name, row): (&str, &u32)| match name {
        "" => Ok(None),
        _ => match names.expect(name) {
            Ok(line) => Ok(Some(line as u8)),
            Err(problem) => {
                Err(problem.within(format!("{}, row {row}, column {}", book.name, column.header)))
            }
        },
    };
    column.names.iter().zip(&book.rows).map(line).collect()
}
