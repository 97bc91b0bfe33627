//! The tests of `--where`.

use super::header::Header;
use crate::book::condition::{Test, lowered};
use crate::notation::Problem;
use crate::notation::text::unpadded;
use crate::settings::Setting;
use crate::sheets::{Kind, Row};

#[derive(Default)]
pub(crate) struct Filter {
    tested: Vec<TestedColumn>,
}

struct TestedColumn {
    place: usize,
    tests: Vec<Test>,
}

impl Filter {
    pub fn new(tests: &[String], header: &Header) -> Result<Self, Problem> {
        let mut filter = Self::default();
        for test in tests {
            let test = Test::parse(test, Setting::Where)?;
            let place = header.named(&test.column, Setting::Where)?;
            match filter.tested.iter_mut().find(|column| column.place == place) {
                Some(column) => column.tests.push(test),
                None => filter.tested.push(TestedColumn { place, tests: vec![test] }),
            }
        }
        Ok(filter)
    }

    pub fn columns(&self) -> impl ExactSizeIterator<Item = usize> {
        self.tested.iter().map(|column| column.place)
    }

    /// Whether some test of the column at `place` says which cells to keep, and not only which to leave out.
    pub fn chooses(&self, place: usize) -> bool {
        let column = self.tested.iter().find(|column| column.place == place);
        column.is_some_and(|column| column.tests.iter().any(|test| !test.is_negated))
    }

    pub fn passes(&self, row: Row<'_>) -> bool {
        self.tested.iter().all(|column| column.passes(row))
    }
}

impl TestedColumn {
    /// The cell must match one of the plain tests and none of the negated ones.
    fn passes(&self, row: Row<'_>) -> bool {
        let cell = row.cell(self.place);
        let text = lowered(cell.text);
        // A workbook's number may be asked for with or without the zeros that it shows.
        let number = matches!(cell.kind, Kind::Number(_)).then(|| unpadded(cell.text));
        let matches = |test: &Test| {
            test.matches(&text) || number.as_ref().is_some_and(|number| test.matches(number))
        };
        let mut wanted = self.tests.iter().filter(|test| !test.is_negated).peekable();
        let is_wanted = wanted.peek().is_none() || wanted.any(matches);
        is_wanted && !self.tests.iter().any(|test| test.is_negated && matches(test))
    }
}
