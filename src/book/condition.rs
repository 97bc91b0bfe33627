//! A test of a cell, for `--where`, `--take` and `--drop`.

use crate::notation::Problem;
use crate::settings::Setting;

/// One test, such as `Status!=Cancelled`.
#[derive(Clone)]
pub(crate) struct Test {
    pub column: String,
    pub is_negated: bool,
    /// Whether the cell need only contain the text.
    is_partial: bool,
    /// In lower case.
    text: String,
}

impl Test {
    pub fn parse(test: &str, setting: Setting) -> Result<Self, Problem> {
        let help = "give COLUMN=TEXT, COLUMN!=TEXT, COLUMN~TEXT (contains) or COLUMN!~TEXT, such as Status=open";
        let refusal = || Problem::invalid(test, setting, help);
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

    /// Whether a cell that is already [`lowered`] has the text. Negation is left to the caller.
    pub fn matches(&self, cell: &str) -> bool {
        if self.is_partial { cell.contains(&self.text) } else { cell == self.text }
    }
}

/// In lower case, where the Turkish İ is a plain i.
pub(super) fn lowered(text: &str) -> String {
    if text.is_ascii() { text.to_ascii_lowercase() } else { text.replace('İ', "i").to_lowercase() }
}

/// The place of the first `=` or `~`. One in brackets, as in SAP's `Unit (=GMEIN)`, is part of a header.
fn operator_at(test: &str) -> Option<usize> {
    let is_bracketed = |at: usize| test[..at].rfind('(') > test[..at].rfind(')');
    let mut operators = test.match_indices(['=', '~']).map(|(at, _)| at);
    operators.clone().find(|&at| !is_bracketed(at)).or(operators.next())
}
