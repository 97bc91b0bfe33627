//! Which entries are orders, and their part of each column.

use crate::book::findings::Fault;
use crate::sheets::Texts;

/// Whether each entry is an order.
pub(crate) struct Orders(pub Vec<bool>);

impl Orders {
    /// Leaves out each order that has any of `faults`, and gives its first, in the order of the rows.
    pub fn leave_out(&mut self, mut faults: Vec<Fault>) -> Vec<Fault> {
        faults.sort_by_key(|fault| fault.entry);
        faults.retain(|fault| std::mem::take(&mut self.0[fault.entry]));
        faults
    }

    /// For each entry, its cell if it is an order.
    pub fn only<T: Copy>(&self, cells: &[Option<T>]) -> impl Iterator<Item = Option<T>> + Clone {
        cells.iter().zip(&self.0).map(|(cell, &is_order)| cell.filter(|_| is_order))
    }

    pub fn among<T: Copy>(&self, cells: &[Option<T>]) -> impl Iterator<Item = T> + Clone {
        cells.iter().zip(&self.0).filter_map(|(cell, &is_order)| cell.filter(|_| is_order))
    }

    /// The same in place, which spares a second list.
    pub fn keep<T>(&self, cells: impl IntoIterator<Item = Option<T>>) -> Vec<T> {
        let cells = cells.into_iter().enumerate();
        cells.filter_map(|(entry, cell)| cell.filter(|_| self.0[entry])).collect()
    }

    pub fn texts(&self, texts: Texts) -> Texts {
        if !self.0.contains(&false) {
            return texts;
        }
        texts.iter().zip(&self.0).filter_map(|(text, &is_order)| is_order.then_some(text)).collect()
    }
}
