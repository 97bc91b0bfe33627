//! The tests of `--where`.

use super::header::Header;
use crate::notation::Problem;
use crate::sheets::Row;

/// One test, such as `Status!=Cancelled`.
#[derive(Clone)]
pub(super) struct Test {
    pub column: String,
    is_negated: bool,
    /// Whether the cell need only contain the text.
    is_partial: bool,
    /// In lower case.
    text: String,
}

impl Test {
    pub fn parse(test: &str, flag: &str) -> Result<Self, Problem> {
        let help = "give COLUMN=TEXT, COLUMN!=TEXT, COLUMN~TEXT (contains) or COLUMN!~TEXT, such as Status=open";
        let refusal = || Problem::invalid(test, flag, help);
        let at = operator_at(test).ok_or_else(refusal)?;
        let (column, text) = (test[..at].trim_end(), &test[at + 1..]);
        if column.ends_with(['<', '>']) || text.starts_with(['=', '~']) {
            return Err(refusal());
        }
        let negated = test[..at].strip_suffix('!');
        Ok(Self {
            column: negated.unwrap_or(column).into(),
            is_negated: negated.is_some(),
            is_partial: test[at..].starts_with('~'),
            text: lowered(text.trim()),
        })
    }

    /// Whether a cell passes this test alone.
    pub fn passes(&self, cell: &str) -> bool {
        self.matches(&lowered(cell)) != self.is_negated
    }

    fn matches(&self, cell: &str) -> bool {
        if self.is_partial { cell.contains(&self.text) } else { cell == self.text }
    }
}

/// In lower case, where the Turkish İ is a plain i.
fn lowered(text: &str) -> String {
    if text.is_ascii() { text.to_ascii_lowercase() } else { text.replace('İ', "i").to_lowercase() }
}

/// The place of the first `=` or `~`. One in brackets, as in SAP's `Unit (=GMEIN)`, is part of a header.
fn operator_at(test: &str) -> Option<usize> {
    let is_bracketed = |at: usize| test[..at].rfind('(') > test[..at].rfind(')');
    let mut operators = test.match_indices(['=', '~']).map(|(at, _)| at);
    operators.clone().find(|&at| !is_bracketed(at)).or(operators.next())
}

/// Each column that is tested, and its tests.
#[derive(Default)]
pub(super) struct Filter(Vec<(usize, Vec<Test>)>);

impl Filter {
    pub fn new(tests: &[String], header: &Header) -> Result<Self, Problem> {
        let mut filter = Self::default();
        for test in tests {
            let test = Test::parse(test, "where")?;
            let column = header.named(&test.column, "where")?;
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
            let cell = lowered(row.cell(*column).text);
            let mut wanted = tests.iter().filter(|test| !test.is_negated).peekable();
            let is_wanted = wanted.peek().is_none() || wanted.any(|test| test.matches(&cell));
            is_wanted && !tests.iter().any(|test| test.is_negated && test.matches(&cell))
        })
    }
}
