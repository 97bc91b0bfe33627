//! Which entries are orders, and their part of each column.

use crate::book::findings::Fault;
use crate::sheets::Texts;

pub(crate) struct Orders {
    /// For each entry.
    pub is_order: Vec<bool>,
}

impl Orders {
    /// Leaves out each order that has any of `faults`. Gives the first fault of each, by row.
    pub fn leave_out(&mut self, mut faults: Vec<Fault>) -> Vec<Fault> {
        faults.sort_by_key(|fault| fault.entry);
        faults.retain(|fault| std::mem::take(&mut self.is_order[fault.entry]));
        faults
    }

    /// For each entry, its cell if it is an order.
    pub fn only<T: Copy>(&self, cells: &[Option<T>]) -> impl Iterator<Item = Option<T>> + Clone {
        cells
            .iter()
            .zip(&self.is_order)
            .map(|(cell, &is_order)| if is_order { *cell } else { None })
    }

    /// The orders' cells.
    pub fn among<T: Copy>(&self, cells: &[Option<T>]) -> impl Iterator<Item = T> + Clone {
        cells
            .iter()
            .zip(&self.is_order)
            .filter(|&(_, &is_order)| is_order)
            .filter_map(|(&cell, _)| cell)
    }

    /// The same in place, which spares a second list.
    pub fn keep<T>(&self, cells: impl IntoIterator<Item = Option<T>>) -> Vec<T> {
        let cells = cells.into_iter().enumerate();
        cells.filter_map(|(entry, cell)| if self.is_order[entry] { cell } else { None }).collect()
    }

    /// The orders' texts.
    pub fn texts<'a>(&self, texts: &'a Texts) -> impl Iterator<Item = &'a str> {
        texts.iter().zip(&self.is_order).filter_map(|(text, &is_order)| is_order.then_some(text))
    }

    /// The same, with no copy if every entry is an order.
    pub fn keep_texts(&self, texts: Texts) -> Texts {
        if self.is_order.contains(&false) { self.texts(&texts).collect() } else { texts }
    }
}
