//! Who comes first: the preferred orders, and then those of each of the book's priorities.

use super::Model;
use crate::book::Book;
use crate::notation::Problem;
use crate::planning::units::OrderId;
use crate::settings::Setting;

#[derive(Debug, Default)]
pub(super) struct Priorities {
    /// For each row of the book, its place among the `names`. There are none if no order comes before another.
    of_row: Vec<u8>,
    /// From the first. The orders with no priority have an empty name.
    names: Vec<String>,
}

impl Priorities {
    pub fn new(book: &Book, preferred: &[String]) -> Result<Self, Problem> {
        let mut of_row = book.terms.priorities.clone();
        let mut names = book.terms.priority_names.clone();
        if preferred.is_empty() {
            return Ok(Self { of_row, names });
        }
        of_row.resize(book.len(), 0);
        for priority in &mut of_row {
            *priority += 1;
        }
        names.resize(names.len().max(1), String::new());
        names.insert(0, "preferred".into());
        for which in preferred {
            for index in book.select(which, Setting::Prefer)? {
                of_row[index] = 0;
            }
        }
        // A priority may have lost all its orders.
        for emptied in (0..names.len() as u8).rev() {
            if !of_row.contains(&emptied) {
                names.remove(emptied.into());
                for priority in of_row.iter_mut().filter(|priority| **priority > emptied) {
                    *priority -= 1;
                }
            }
        }
        Ok(Self { of_row, names })
    }
}

impl Model {
    /// How many priorities there are, if any.
    pub fn priorities(&self) -> usize {
        self.priorities.names.len()
    }

    /// The place of an order's priority among those, from 0.
    #[inline]
    pub fn priority(&self, order: OrderId) -> u8 {
        self.priorities.of_row.get(self.index(order)).copied().unwrap_or(0)
    }

    /// What the book calls a priority, unless it is that of the orders with none.
    pub fn priority_name(&self, priority: u8) -> Option<&str> {
        self.priorities
            .names
            .get(usize::from(priority))
            .map(String::as_str)
            .filter(|name| !name.is_empty())
    }
}
