//! The rows that are accepted all or none.

use std::collections::HashMap;

use crate::book::Book;

#[derive(Debug, Default)]
pub(super) struct Groups {
    /// The group of each row of the book, or nothing if it has no such column.
    pub of_row: Vec<Option<u32>>,
    pub len: u32,
    /// So many are the book's own. Each other one is the parts of one row.
    pub of_book: u32,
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
                groups.len += u32::from(groups.of_row[first].is_none());
                groups.of_row[index] = Some(*groups.of_row[first].get_or_insert(groups.len - 1));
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
            groups.len += u32::from(groups.of_row[index].is_none());
            groups.of_row[index].get_or_insert(groups.len - 1);
        }
        groups
    }
}
