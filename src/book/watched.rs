//! Warns of a column that is not used, where its cells show that it would change the plan.

use super::header::Header;
use super::layout::Source;
use super::role::Role;
use super::rows::{Column, Rows};
use super::status::Statuses;
use super::typing::readings;
use super::vocabulary::{FINISHED, mark};
use crate::notation::text::{count, quoted};
use crate::notation::{Decimal, Notes, date};

/// `quantities` has one for each entry that is an order.
pub(super) fn warn(
    rows: &Rows,
    header: &Header,
    quantities: impl Iterator<Item = Option<Decimal>> + Clone,
    notes: &mut Notes,
) {
    for column in rows.columns.iter().filter(|column| column.source == Source::Watched) {
        let cells = column
            .texts
            .iter()
            .zip(quantities.clone())
            .filter_map(|(text, quantity)| Some((text, quantity?)));
        if let Some((finding, flag, effect)) = examine(column, cells) {
            let (name, argument) = (quoted(&column.header), header.argument(column.place));
            notes.warn(format!(
                "Column {name} {finding}, but is not used. Pass --{flag} {argument} to {effect}."
            ));
        }
    }
}

/// What a column says that matters, the flag that would use it, and what that would do.
fn examine<'a>(
    column: &Column,
    cells: impl Iterator<Item = (&'a str, Decimal)> + Clone,
) -> Option<(String, &'static str, &'static str)> {
    let orders = |found: usize| (found > 0).then(|| count(found, "order"));
    let has_marks = || cells.clone().all(|(text, _)| mark(text).is_some());
    let figures = cells.clone().filter(|(text, _)| text.len() != 8 || date::parse(text).is_none());
    match column.role {
        Role::Status if !FINISHED.has(&column.header) || has_marks() => {
            let mut statuses = Statuses::new(&column.header);
            let finished = orders(cells.filter(|(text, _)| statuses.add(text)).count())?;
            let finding = format!(
                "shows {finished} as finished or cancelled: {}",
                statuses.finished.describe()
            );
            Some((finding, "status", "leave those out"))
        }
        Role::Made => {
            let made =
                figures.filter(|(text, _)| readings(text).any(|made| made > Decimal::default()));
            let finding = format!("shows that some of {} is already made", orders(made.count())?);
            Some((finding, "made", "take that off the quantity"))
        }
        Role::Open => {
            let differs = |&(text, quantity): &(&str, Decimal)| {
                readings(text).next().is_some() && readings(text).all(|open| open != quantity)
            };
            let finding = format!(
                "differs from the quantity of {}",
                orders(figures.filter(differs).count())?
            );
            Some((finding, "quantity", "plan what is still open"))
        }
        Role::Promised if has_marks() => {
            let marked = orders(cells.filter(|(text, _)| mark(text) == Some(true)).count())?;
            Some((format!("marks {marked}"), "firm", "keep those promises"))
        }
        _ => None,
    }
}
