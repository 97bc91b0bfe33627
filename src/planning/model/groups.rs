//! The rows that are accepted all or none.

use std::collections::HashMap;

use super::Model;
use crate::book::Book;
use crate::planning::units::OrderId;

#[derive(Debug, Default)]
pub(super) struct Groups {
    /// The group of each row of the book, or nothing if it has no such column.
    of_row: Vec<Option<u32>>,
    pub len: u32,
    /// So many are the book's own. Each other one is the parts of one row.
    of_book: u32,
}

impl Groups {
    /// A row that goes with no other has no group.
    pub fn new(book: &Book) -> Self {
        let Some(texts) = &book.demands.groups else { return Self::default() };
        let mut firsts: HashMap<&str, usize> = HashMap::new();
        let mut groups = Self { of_row: vec![None; book.len()], ..Self::default() };
        // A dash is as good as an empty cell.
        for (index, text) in
            texts.iter().enumerate().filter(|(_, text)| text.contains(char::is_alphanumeric))
        {
            let first = *firsts.entry(text).or_insert(index);
            if first != index {
                groups.of_row[index] = Some(groups.get_or_add(first));
            }
        }
        Self { of_book: groups.len, ..groups }
    }

    /// The book's groups, and one for each of the `split` rows that has none. The book has so many `rows`.
    pub fn with_parts(&self, split: impl Iterator<Item = usize>, rows: usize) -> Self {
        let of_row =
            self.of_row.iter().map(|group| group.filter(|&group| group < self.of_book)).collect();
        let mut groups = Self { of_row, len: self.of_book, of_book: self.of_book };
        let mut split: Vec<usize> = split.collect();
        split.sort_unstable();
        for index in split {
            groups.of_row.resize(rows, None);
            groups.get_or_add(index);
        }
        groups
    }

    /// The group of the row at an `index`, which gets a new one if it has none.
    fn get_or_add(&mut self, index: usize) -> u32 {
        *self.of_row[index].get_or_insert_with(|| {
            self.len += 1;
            self.len - 1
        })
    }
}

impl Model {
    pub fn groups(&self) -> usize {
        self.groups.len as usize
    }

    /// Whether any rows of the book go together.
    pub fn has_groups_of_rows(&self) -> bool {
        self.groups.of_book > 0
    }

    #[inline]
    pub fn group(&self, order: OrderId) -> Option<usize> {
        self.groups.of_row.get(self.index(order))?.map(|group| group as usize)
    }
}
