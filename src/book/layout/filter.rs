//! The tests of `--where`.

use super::header::Header;
use crate::book::condition::{Test, lowered};
use crate::notation::Problem;
use crate::notation::text::unpadded;
use crate::settings::Setting;
use crate::sheets::{Kind, Row};

/// Each column that is tested, and its tests.
#[derive(Default)]
pub(crate) struct Filter(Vec<(usize, Vec<Test>)>);

impl Filter {
    pub fn new(tests: &[String], header: &Header) -> Result<Self, Problem> {
        let mut filter = Self::default();
        for test in tests {
            let test = Test::parse(test, Setting::Where)?;
            let column = header.named(&test.column, Setting::Where)?;
            match filter.0.iter_mut().find(|(tested, _)| *tested == column) {
                Some((_, tests)) => tests.push(test),
                None => filter.0.push((column, vec![test])),
            }
        }
        Ok(filter)
    }

    pub fn columns(&self) -> impl ExactSizeIterator<Item = usize> {
        self.0.iter().map(|&(column, _)| column)
    }

    /// Whether some test of `column` says which cells to keep, and not only which to leave out.
    pub fn chooses(&self, column: usize) -> bool {
        self.0.iter().any(|(at, tests)| *at == column && tests.iter().any(|test| !test.is_negated))
    }

    /// In each column, the cell must match one of the plain tests and none of the negated ones.
    pub fn passes(&self, row: Row<'_>) -> bool {
        self.0.iter().all(|(column, tests)| {
            let cell = row.cell(*column);
            // A workbook's number may be asked for with or without the zeros that it shows.
            let (text, number) = (
                lowered(cell.text),
                matches!(cell.kind, Kind::Number(_)).then(|| unpadded(cell.text)),
            );
            let matches = |test: &Test| {
                test.matches(&text) || number.as_ref().is_some_and(|number| test.matches(number))
            };
            let mut wanted = tests.iter().filter(|test| !test.is_negated).peekable();
            let is_wanted = wanted.peek().is_none() || wanted.any(matches);
            is_wanted && !tests.iter().any(|test| test.is_negated && matches(test))
        })
    }
}
