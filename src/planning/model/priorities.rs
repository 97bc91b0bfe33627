//! Who comes first: the preferred orders, and then those of each of the book's priorities.

use crate::book::Book;
use crate::notation::Problem;
use crate::settings::Setting;

#[derive(Debug, Default)]
pub(in crate::planning) struct Priorities {
    /// For each row of the book, its place among the `names`. There are none if no order comes before another.
    pub of_row: Vec<u8>,
    /// From the first. The orders with no priority have an empty name.
    pub names: Vec<String>,
}

impl Priorities {
    pub(super) fn new(book: &Book, preferred: &[String]) -> Result<Self, Problem> {
        let (mut of_row, mut names) =
            (book.terms.priorities.clone(), book.terms.priority_names.clone());
        if preferred.is_empty() {
            return Ok(Self { of_row, names });
        }
        of_row.resize(book.len(), 0);
        of_row.iter_mut().for_each(|priority| *priority += 1);
        names.resize(names.len().max(1), String::new());
        names.insert(0, "preferred".into());
        for which in preferred {
            book.select(which, Setting::Prefer)?.into_iter().for_each(|index| of_row[index] = 0);
        }
        // A priority may have lost all its orders.
        for emptied in (0..names.len() as u8).rev() {
            if !of_row.contains(&emptied) {
                names.remove(emptied.into());
                of_row.iter_mut().for_each(|priority| *priority -= u8::from(*priority > emptied));
            }
        }
        Ok(Self { of_row, names })
    }
}
