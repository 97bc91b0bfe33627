//! Where one more order fits.

use super::Sequenced;
use super::works::Works;
use crate::book::Book;
use crate::notation::text::quoted;
use crate::notation::{Decimal, Problem, ProblemKind};
use crate::planning::Clock;
use crate::plant::folded;
use crate::solver::sequencing::{MAX_TIME, Window, room};

impl Sequenced {
    /// The earliest end of a quantity that has the decimals of `clock`, and the most that fits by a
    /// deadline. With no `product`, both hold for each of the book's, and for one that no table names.
    pub fn quote(
        &self,
        book: &Book,
        clock: &Clock,
        product: Option<&str>,
        wanted: u128,
        by: Option<Decimal>,
    ) -> Result<(Option<Decimal>, Option<u128>), Problem> {
        let name = folded(product.unwrap_or_default());
        let works = Works::new(book, &self.plant, clock, Some(&name))?;
        let is_in_book = works.products.names[..works.products.in_book].contains(&name);
        let in_tables = [&self.plant.rates.products, &self.plant.changeovers.products];
        if let Some(product) = product
            && !is_in_book
            && !in_tables.iter().any(|patterns| patterns.names(&name))
        {
            let message = format!(
                "--of {} is not a product of the book, or of the plant's tables",
                quoted(product)
            );
            return Err(ProblemKind::Setting.problem(
                message,
                "correct it, or leave out --of for a quote that also holds for a new product",
            ));
        }
        let is_meant = |&at: &usize| {
            works.products.names[at] == name || product.is_none() && at < works.products.in_book
        };

        let mut worst: Option<(Decimal, Option<u128>)> = None;
        for product in (0..works.products.names.len()).filter(is_meant) {
            let on_lines = (0..works.lines.len())
                .filter_map(|line| self.on_line(&works, product as u32, line, wanted, by));
            let Some((end, fits)) =
                on_lines.reduce(|first, second| (first.0.min(second.0), first.1.max(second.1)))
            else {
                continue;
            };
            worst = Some(
                worst.map_or((end, fits), |(latest, least)| (latest.max(end), least.min(fits))),
            );
        }
        let (end, fits) = worst.ok_or_else(|| {
            let message = product.map_or("no line has a rate to quote by".into(), |name| {
                format!("no line has a rate for {}", quoted(name))
            });
            ProblemKind::Setting
                .problem(message, "pass --rate, or name a product that has one with --of")
        })?;
        Ok((Some(end).filter(|&end| end < u64::MAX.into()), fits))
    }

    fn on_line(
        &self,
        works: &Works,
        product: u32,
        line: usize,
        wanted: u128,
        by: Option<Decimal>,
    ) -> Option<(Decimal, Option<u128>)> {
        let (length, gaps) = (works.time_for(product, line, wanted)?, &self.gaps[line]);
        let window = |due: u128| Window::new(line, product, length, 0, Some(due));
        let end = room::earliest_end(&works.lines[line], gaps, &window(u128::MAX))
            .filter(|_| length <= MAX_TIME as u128);
        let time = by.and_then(|by| {
            room::longest(
                &works.lines[line],
                gaps,
                &window(self.model.lines[line].clock.capacity(by)),
                gaps.len(),
            )
        });
        Some((
            end.map_or(u64::MAX.into(), |end| self.model.instant(line, end)),
            time.map(|time| works.made_in(product, line, time)),
        ))
    }
}
