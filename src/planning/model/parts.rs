//! Which orders may be made in parts or short, and the model in which some are.
//!
//! A part is an order of its own in that model, in a group with the others of its row. So all the other rules hold for
//! parts as they do for orders.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::OnceLock;

use super::Model;
use super::line::LineModel;
use crate::book::Book;
use crate::notation::text::quoted;
use crate::notation::{Decimal, Problem, ProblemKind, unit};
use crate::planning::units::{OrderId, Quantity, Work};
use crate::plant::Plant;

/// For some rows of the book, the quantities of their parts.
pub(in crate::planning) type Cuts = HashMap<usize, Vec<Quantity>>;

/// Each list has an item for every row of the book, or is empty if no order may be divided so.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Lots {
    /// The least part, or 0.
    lots: Vec<u64>,
    /// The least that may be accepted.
    leasts: Vec<u64>,
}

impl Lots {
    pub fn new(book: &Book, plant: &Plant) -> Result<Self, Problem> {
        check_lot_units(book, plant)?;
        Ok(Self { lots: min_lots(book, plant), leasts: min_quantities(book, plant) })
    }
}

fn check_lot_units(book: &Book, plant: &Plant) -> Result<(), Problem> {
    let Some(ours) = book.unit.or(plant.rate_with_unit().map(|rate| &rate.unit[..])) else {
        return Ok(());
    };
    for theirs in plant.min_lot.iter().flat_map(|(_, unit)| unit).chain(&book.terms.lot_unit) {
        if !unit::are_same(ours, theirs) {
            let finding =
                format!("the least lot is in {}, but the quantities are in {ours}", quoted(theirs));
            return Err(ProblemKind::Setting.problem(finding, format!("give it in {ours}")));
        }
    }
    Ok(())
}

fn min_lots(book: &Book, plant: &Plant) -> Vec<u64> {
    let usual = plant.min_lot.as_ref().map(|&(lot, _)| lot);
    if usual.is_none() && book.terms.min_lots.is_empty() {
        return Vec::new();
    }
    let of_row = |index: usize| {
        let lot = book.terms.min_lots.get(index).copied().flatten().or(usual);
        lot.map_or(0, |lot| in_units(lot, book.quantities.scale))
    };
    (0..book.len()).map(of_row).collect()
}

fn min_quantities(book: &Book, plant: &Plant) -> Vec<u64> {
    const DECIMALS: u32 = 9;
    const HUNDRED_PERCENT: u128 = 100 * 10u128.pow(DECIMALS);
    if plant.min_share.is_none() && book.terms.min_shares.is_empty() {
        return Vec::new();
    }
    let of_row = |(index, &whole): (usize, &i64)| {
        let percent = book.terms.min_shares.get(index).copied().flatten().or(plant.min_share);
        let Some(percent) = percent else { return whole as u64 };
        (u128::from(in_units(percent, DECIMALS)) * whole as u128).div_ceil(HUNDRED_PERCENT) as u64
    };
    book.quantities.units.iter().enumerate().map(of_row).collect()
}

/// Rounded up.
fn in_units(amount: Decimal, scale: u32) -> u64 {
    amount.ceil_at(scale).and_then(|units| units.try_into().ok()).unwrap_or(u64::MAX)
}

/// The decimals of a share of a value: cents, unless the values have more or would then overflow.
pub(super) fn share_scale(book: &Book) -> u32 {
    let Ok(values) = &book.values else { return 0 };
    if values.units.iter().sum::<i64>() < 1 << 53 { values.scale.max(2) } else { values.scale }
}

impl Model {
    /// Whether any order has been cut into parts, or short.
    pub fn is_cut(&self) -> bool {
        !self.befores.is_empty()
    }

    pub fn has_shares(&self) -> bool {
        !self.lots.leasts.is_empty()
    }

    pub(in crate::planning) fn has_lots_of(&self, other: &Self) -> bool {
        self.lots == other.lots
    }

    /// Whether parts could ever do better than whole orders. On one line an order's earlier part could as well join
    /// its later one, unless something waits or needs it as a detour.
    pub fn gains_by_parts(&self) -> bool {
        let waits = self.book.demands.releases.is_some() || self.plant.max_early.is_some();
        self.lines.len() > 1 || waits || self.lines[0].changes.changeovers.longest > 0
    }

    /// Whether a plan with parts or short orders might be better than any other.
    pub fn may_divide(&self) -> bool {
        let mut rows = self.book.quantities.units.iter().map(|&whole| whole as u64).enumerate();
        let has_lots = !self.lots.lots.is_empty() && self.gains_by_parts();
        let is_divisible = |(index, whole): (usize, u64)| {
            has_lots && self.lot(index).is_some_and(|lot| lot.0 <= u128::from(whole / 2))
                || self.least(index).0 < whole.into()
        };
        self.orders.len() > self.book.len()
            || (has_lots || self.has_shares()) && rows.any(is_divisible)
    }

    /// Whether an order has a lot or a share.
    pub fn may_be_divided(&self, order: OrderId) -> bool {
        self.has_shares() || self.lot(self.index(order)).is_some()
    }

    /// The quantity of the row at an `index` of the book.
    #[inline]
    pub fn whole(&self, index: usize) -> Quantity {
        Quantity(
            u128::from(self.book.quantities.units[index].unsigned_abs()) * self.speeds.refinement,
        )
    }

    /// Its least part, if it may have several.
    pub fn lot(&self, index: usize) -> Option<Quantity> {
        self.lots.lots.get(index).filter(|&&lot| lot > 0).map(|&lot| Quantity(lot.into()))
    }

    /// The same for a new order.
    pub fn usual_lot(&self) -> Option<Quantity> {
        self.plant
            .min_lot
            .as_ref()
            .map(|&(lot, _)| Quantity(in_units(lot, self.speeds.decimals).into()))
    }

    /// The least of a row that may be accepted.
    pub fn least(&self, index: usize) -> Quantity {
        let whole = self.whole(index);
        let Some(&least) = self.lots.leasts.get(index) else { return whole };
        Quantity(least.into()).max(self.lot(index).unwrap_or_default()).min(whole)
    }

    /// All the parts of an order's row. Most rows have one.
    #[inline]
    pub fn parts_of(&self, order: OrderId) -> Range<OrderId> {
        if !self.is_cut() {
            return order..order + 1;
        }
        let is_other = |&other: &OrderId| self.index(other) != self.index(order);
        let first = (0..order).rev().find(is_other).map_or(0, |before| before + 1);
        let end = (order..self.orders().end).find(is_other).unwrap_or(self.orders().end);
        first..end
    }

    /// How much of its row the parts before it have.
    #[inline]
    pub fn before(&self, order: OrderId) -> Quantity {
        Quantity(self.befores.get(order as usize).map_or(0, |&before| before as u128))
    }

    /// Whether it is the part that stands for its row, where orders are counted.
    #[inline]
    pub fn is_first_part(&self, order: OrderId) -> bool {
        self.before(order) == Quantity(0)
    }

    /// The value of a row's quantity up to some point, rounded down to the [`value_scale`](Self::value_scale).
    #[inline]
    pub fn value_up_to(&self, index: usize, quantity: Quantity) -> u64 {
        let Ok(values) = &self.book.values else { return 0 };
        let value = values.units[index].unsigned_abs() * 10u64.pow(self.value_scale - values.scale);
        if quantity == self.whole(index) {
            value
        } else {
            (u128::from(value) * quantity.0 / self.whole(index).0) as u64
        }
    }

    /// Its share of its row's value.
    #[inline]
    pub fn value(&self, order: OrderId) -> u64 {
        let (index, before) = (self.index(order), self.before(order));
        let earlier = if self.is_first_part(order) { 0 } else { self.value_up_to(index, before) };
        self.value_up_to(index, Quantity(before.0 + self.quantity(order).0)) - earlier
    }

    /// How much of an order's row a line makes in so much `work`, up to all of it.
    pub fn made_in(&self, order: OrderId, line: &LineModel, work: Work) -> Quantity {
        let index = self.index(order);
        let whole = self.whole(index);
        match self.speeds.length(&self.book, index, whole, line.number) {
            None => Quantity(0),
            Some(length) if work >= length => whole,
            Some(length) if self.book.demands.duration(index).is_some() => {
                Quantity(whole.0.saturating_mul(work.units()) / length.units())
            }
            Some(_) => self.speeds.made_in(self.product(order), line.number, work),
        }
    }

    /// The same model with these `cuts`, and every other row whole.
    pub(in crate::planning) fn cut(&self, cuts: &Cuts) -> Self {
        let (mut sources, mut quantities, mut befores) = (Vec::new(), Vec::new(), Vec::new());
        for order in self.orders().filter(|&order| self.is_first_part(order)) {
            let whole = [self.whole(self.index(order))];
            let mut before = 0;
            for quantity in cuts.get(&self.index(order)).map_or(&whole[..], |parts| parts) {
                sources.push(order as usize);
                quantities.push(quantity.0 as i64);
                befores.push(before);
                before += quantity.0 as i64;
            }
        }
        let is_short = |(&index, parts): (&usize, &Vec<Quantity>)| {
            parts.iter().map(|part| part.0).sum::<u128>() < self.whole(index).0
        };
        let split = cuts.iter().filter(|(_, parts)| parts.len() > 1).map(|(&index, _)| index);
        Self {
            orders: sources.iter().map(|&source| self.orders[source]).collect::<Vec<_>>().into(),
            quantities: quantities.into(),
            befores: if cuts.is_empty() { Vec::new() } else { befores }.into(),
            terms: self.terms.for_parts(&sources).into(),
            groups: self.groups.with_parts(split, self.book.len()).into(),
            value_scale: if cuts.iter().any(is_short) {
                share_scale(&self.book)
            } else {
                self.value_scale
            },
            numbers: OnceLock::new(),
            ..self.clone()
        }
    }
}
