use crate::book::{Amounts, Book};
use crate::notation::Decimal;
use crate::planning::model::Model;
use crate::planning::units::{OrderId, Quantity};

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
    /// What some `orders` come to. One that is in parts counts by its first.
    pub(crate) fn of(model: &Model, orders: impl Iterator<Item = OrderId> + Clone) -> Self {
        let quantity = Quantity(orders.clone().map(|order| model.quantity(order).0).sum());
        let value = || {
            Decimal::new(
                orders.clone().map(|order| model.value(order)).sum::<u64>(),
                model.value_scale,
            )
        };
        Self {
            orders: orders.clone().filter(|&order| model.is_first_part(order)).count(),
            quantity: model.number(quantity),
            value: model.book.values.is_ok().then(value),
        }
    }

    pub(crate) fn of_book(book: &Book) -> Self {
        let sum =
            |amounts: &Amounts| Decimal::new(amounts.units.iter().sum::<i64>(), amounts.scale);
        Self {
            orders: book.len(),
            quantity: sum(&book.quantities),
            value: book.values.as_ref().ok().map(|values| sum(values)),
        }
    }
}
