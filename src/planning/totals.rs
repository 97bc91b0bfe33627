use super::queue::Queue;
use crate::book::{Amounts, Book};
use crate::notation::Decimal;

/// How much a set of orders comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Totals {
    /// How many they are.
    pub orders: usize,
    /// Their quantity.
    pub quantity: Decimal,
    /// Their value, if the book has values.
    pub value: Option<Decimal>,
}

impl Queue {
    /// What the orders that are `chosen` come to.
    pub(super) fn totals(&self, book: &Book, chosen: &[bool]) -> Totals {
        let chosen = || (0..chosen.len()).filter(|&at| chosen[at]);
        let quantity: u64 = chosen().map(|at| self.instance.jobs[at].quantity).sum();
        let value = |values: &Amounts| {
            let units = chosen().map(|at| values.units[self.places[at].index as usize]);
            Decimal::new(units.sum::<i64>(), values.scale)
        };
        Totals {
            orders: chosen().count(),
            quantity: Decimal::new(quantity, book.quantities.scale),
            value: book.values.as_ref().ok().map(value),
        }
    }
}
