//! The tests of `--where`.

use super::header::Header;
use crate::notation::Problem;
use crate::sheets::Row;

/// One test, such as `Status!=Cancelled`.
#[derive(Clone)]
pub(super) struct Test {
    column: String,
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
            text: text.trim().to_lowercase(),
        })
    }

    fn matches(&self, cell: &str) -> bool {
        if self.is_partial { cell.contains(&self.text) } else { cell == self.text }
    }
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
    pub fn new(tests: &[String], header: &Header, flag: &str) -> Result<Self, Problem> {
        let mut filter = Self::default();
        for test in tests {
            let test = Test::parse(test, flag)?;
            let column = header.named(&test.column, flag)?;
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

    pub fn tests(&self, column: usize) -> bool {
        self.columns().any(|tested| tested == column)
    }

    /// In each column, the cell must match one of the plain tests and none of the negated ones.
    pub fn passes(&self, row: Row<'_>) -> bool {
        self.0.iter().all(|(column, tests)| {
            let cell = row.cell(*column).text.to_lowercase();
            let mut wanted = tests.iter().filter(|test| !test.is_negated).peekable();
            let is_wanted = wanted.peek().is_none() || wanted.any(|test| test.matches(&cell));
            is_wanted && !tests.iter().any(|test| test.is_negated && test.matches(&cell))
        })
    }
}
