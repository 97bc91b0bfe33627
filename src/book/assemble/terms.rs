//! What the book says of each order's grace, late cost, lead time, priority and parts.

use super::orders::Orders;
use crate::book::role::Role;
use crate::book::rows::Rows;
use crate::book::typing::{TermCells, ranked};
use crate::notation::span::Span;
use crate::notation::terms::{Grace, LateCost};
use crate::notation::{Decimal, Problem};

/// Each list has an item for every order, or is empty if the book has no such column.
#[derive(Debug, Default)]
pub(crate) struct Terms {
    pub graces: Vec<Option<Grace>>,
    pub late_costs: Vec<Option<LateCost>>,
    pub lead_times: Vec<Option<Span>>,
    pub min_lots: Vec<Option<Decimal>>,
    /// What the cells or the header say that those are in.
    pub lot_unit: Option<String>,
    /// In percent.
    pub min_shares: Vec<Option<Decimal>>,
    /// Places in `priority_names`.
    pub priorities: Vec<u8>,
    /// As the book writes them, from the first. That of an empty cell is last.
    pub priority_names: Vec<String>,
}

impl Terms {
    pub(super) fn new(cells: TermCells, rows: &Rows, orders: &Orders) -> Result<Self, Problem> {
        let (priorities, priority_names) = match cells.priorities.zip(rows.column(Role::Priority)) {
            Some((typed, column)) => {
                let written = orders.only(&typed.cells).zip(column.texts.iter());
                ranked(written.filter_map(|(priority, text)| Some((priority?, text))), column)?
            }
            None => Default::default(),
        };
        Ok(Self {
            graces: cells.graces.map(|typed| orders.keep(typed.cells)).unwrap_or_default(),
            late_costs: cells.late_costs.map(|typed| orders.keep(typed.cells)).unwrap_or_default(),
            lead_times: cells.lead_times.map(|typed| orders.keep(typed.cells)).unwrap_or_default(),
            min_lots: cells.min_lots.map(|typed| orders.keep(typed.cells)).unwrap_or_default(),
            lot_unit: cells.lot_unit.or_else(|| {
                Some(super::units::in_header(&rows.column(Role::MinLot)?.header)?.into())
            }),
            min_shares: cells.min_shares.map(|typed| orders.keep(typed.cells)).unwrap_or_default(),
            priorities,
            priority_names,
        })
    }
}
