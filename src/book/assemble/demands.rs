//! What an order asks of the plant beside its quantity: a release, a running time, a line and a group.

use std::collections::HashSet;

use super::orders::Orders;
use crate::book::findings::Fault;
use crate::book::layout::{Layout, Source};
use crate::book::role::Role;
use crate::book::rows::{Column, Rows};
use crate::book::typing::{Release, Typed};
use crate::notation::text::{list, quoted};
use crate::notation::{Argument, Decimal, Notes, phrase, span};
use crate::sheets::Texts;

/// A column with more different texts than this names no lines.
const MOST_NAMES: usize = 200;

/// Each has an item for every order, if the book has that column.
#[derive(Debug, Default)]
pub(crate) struct Demands {
    pub releases: Option<Vec<Option<Release>>>,
    pub durations: Option<Vec<Option<Decimal>>>,
    /// The seconds in the unit that the durations' header shows.
    pub duration_unit: Option<i128>,
    pub lines: Option<Lines>,
    pub groups: Option<Texts>,
    /// Whether the user has said which rows go together, so that any others may part.
    pub may_part: bool,
    /// The column of the ids, and what to give `--together` so that it means that.
    pub id_column: Option<(usize, Argument)>,
    /// The columns that are not used, and may name lines. Only the plant can tell.
    pub line_hints: Vec<LineHint>,
}

#[derive(Debug)]
pub(crate) struct Lines {
    /// In quotes.
    pub header: String,
    pub names: Texts,
}

#[derive(Debug)]
pub(crate) struct LineHint {
    /// In quotes.
    pub header: String,
    pub column: usize,
    /// What to give `--fixed-line`.
    pub argument: Argument,
    /// Its different texts.
    pub names: Vec<String>,
}

impl Demands {
    /// Whether an order's time comes from its quantity. Releases and groups matter only where they bind,
    /// which takes the plant to tell. Each field is named, so that a new one cannot be forgotten here.
    pub fn is_by_quantity(&self) -> bool {
        let Self {
            durations,
            releases: _,
            groups: _,
            duration_unit: _,
            lines: _,
            may_part: _,
            id_column: _,
            line_hints: _,
        } = self;
        durations.is_none()
    }

    #[inline]
    pub fn duration(&self, index: usize) -> Option<Decimal> {
        self.durations.as_ref()?[index]
    }

    pub(crate) fn new(
        rows: &Rows,
        layout: &Layout,
        releases: Option<Typed<Option<Release>>>,
        durations: Option<Typed<Option<Decimal>>>,
        orders: &Orders,
    ) -> Self {
        let texts = |column: &Column| -> Texts { orders.texts(&column.texts).collect() };
        let watched = rows
            .columns
            .iter()
            .filter(|column| column.role == Role::FixedLine && column.source == Source::Watched);
        Self {
            releases: releases.map(|typed| orders.keep(typed.cells)),
            durations: durations.map(|typed| orders.keep(typed.cells)),
            duration_unit: rows
                .column(Role::Duration)
                .and_then(|column| span::unit_in_header(&column.header)),
            lines: rows
                .column(Role::FixedLine)
                .map(|column| Lines { header: quoted(&column.header), names: texts(column) }),
            groups: rows.column(Role::Together).map(texts),
            may_part: false,
            id_column: layout.place(Role::Id).map(|at| (at, layout.header.argument(at))),
            line_hints: watched
                .filter_map(|column| LineHint::new(column, layout, orders))
                .collect(),
        }
    }
}

impl LineHint {
    /// `None` if the column has too many different texts.
    fn new(column: &Column, layout: &Layout, orders: &Orders) -> Option<Self> {
        let mut names: Vec<String> = Vec::new();
        for text in orders.texts(&column.texts).filter(|text| !text.is_empty()) {
            if names.len() > MOST_NAMES {
                return None;
            }
            if !names.iter().any(|name| name == text) {
                names.push(text.into());
            }
        }
        Some(Self {
            header: quoted(&column.header),
            column: column.place,
            argument: layout.header.argument(column.place),
            names,
        })
    }
}

/// Cuts each duration to the share of its quantity that is not `made`.
pub(crate) fn shorten(
    durations: &mut Typed<Option<Decimal>>,
    quantities: &Typed<Decimal>,
    made: &Typed<Decimal>,
    notes: &mut Notes,
) {
    for (duration, amounts) in
        durations.cells.iter_mut().zip(quantities.cells.iter().zip(&made.cells))
    {
        if let (Some(Some(duration)), (&Some(quantity), &Some(made))) = (duration, amounts) {
            *duration = shortened(*duration, quantity, made).unwrap_or(*duration);
        }
    }
    notes.assume("A duration is that of the whole quantity, so what is made shortens it.");
}

/// Rounded up to six more decimals. `None` if nothing or all is made, or on overflow.
fn shortened(duration: Decimal, quantity: Decimal, made: Decimal) -> Option<Decimal> {
    let left = quantity.minus(made)?;
    if left.units() <= 0 || made.units() <= 0 {
        return None;
    }
    let scale = (duration.scale() + 6).min(Decimal::MAX_SCALE);
    let whole = quantity.floor_at(left.scale())?;
    let units = duration.floor_at(scale)?.checked_mul(left.units())?;
    Some(Decimal::new(units.unsigned_abs().div_ceil(whole.unsigned_abs()) as i128, scale))
}

/// Warns of the groups that have lost a bad row, and still have others.
pub(crate) fn warn_of_broken_groups(
    rows: &Rows,
    faults: &[Fault],
    orders: &Orders,
    notes: &mut Notes,
) {
    let Some(groups) = rows.column(Role::Together).map(|column| &column.texts) else { return };
    let mut broken: HashSet<&str> = faults.iter().map(|fault| groups.get(fault.entry)).collect();
    let mut still_planned = Vec::new();
    for group in orders.texts(groups) {
        if !group.is_empty() && broken.remove(group) {
            still_planned.push(quoted(group));
        }
    }
    if !still_planned.is_empty() {
        let groups = list(still_planned.into_iter());
        let finding = format!("The rest of {groups} is planned without a row that is skipped.");
        notes.warn(finding, phrase!("Correct that row, or " pass Drop " for the others."));
    }
}
