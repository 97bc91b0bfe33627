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

impl Totals {
    /// What the orders at these indices come to.
    pub(crate) fn of(book: &Book, indices: impl Iterator<Item = usize> + Clone) -> Self {
        let sum = |amounts: &Amounts| {
            let units: i64 = indices.clone().map(|index| amounts.units[index]).sum();
            Decimal::new(units, amounts.scale)
        };
        Self {
            orders: indices.clone().count(),
            quantity: sum(&book.quantities),
            value: book.values.as_ref().ok().map(|values| sum(values)),
        }
    }
}
