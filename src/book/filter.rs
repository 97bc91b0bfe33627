//! The tests of `--where`.

use super::header::Header;
use crate::notation::Problem;
use crate::sheets::Row;

/// Each column that is tested, and the texts that pass.
#[derive(Default)]
pub(super) struct Filter(Vec<(usize, Vec<String>)>);

impl Filter {
    pub fn new(tests: &[String], header: &Header) -> Result<Self, Problem> {
        let mut filter = Self::default();
        for (name, text) in tests.iter().filter_map(|test| test.split_once('=')) {
            let (column, text) = (header.named(name, "where")?, text.trim().to_lowercase());
            match filter.0.iter_mut().find(|(tested, _)| *tested == column) {
                Some((_, texts)) => texts.push(text),
                None => filter.0.push((column, vec![text])),
            }
        }
        Ok(filter)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn passes(&self, row: Row<'_>) -> bool {
        self.0.iter().all(|(column, texts)| texts.contains(&row.cell(*column).text.to_lowercase()))
    }
}
