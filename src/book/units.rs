//! What a book's quantities and values are counted in. Nothing is converted, so a mix must not pass
//! unseen.

use super::header;
use super::rows::Column;
use crate::notation::text::{list, quoted};
use crate::notation::{Problem, ProblemKind, unit};

/// No more than this many different texts are collected from a column.
const MOST: usize = 8;

/// A column of units or currencies, and the different texts in it.
pub(super) struct UnitColumn<'a> {
    header: String,
    seen: Vec<&'a str>,
}

impl<'a> UnitColumn<'a> {
    pub fn new(column: &'a Column, is_order: &[bool]) -> Self {
        let mut seen: Vec<&str> = Vec::new();
        for (text, &is_order) in column.texts.iter().zip(is_order) {
            let is_new = !text.is_empty() && !seen.iter().any(|seen| unit::are_same(seen, text));
            if is_order && is_new && seen.len() < MOST {
                seen.push(text);
            }
        }
        Self { header: quoted(&column.header), seen }
    }

    /// A sentence on its texts, if there are several.
    pub fn mix(&self) -> Option<String> {
        let (header, texts) = (&self.header, list(self.seen.iter().map(|text| quoted(text))));
        let sentence =
            format!("Column {header} holds {texts}, but the numbers are taken as they stand.");
        (self.seen.len() > 1).then_some(sentence)
    }

    /// The one weight that it names, if any. Two are certain to give a wrong plan.
    pub fn weight(&self) -> Result<Option<&'static str>, Problem> {
        match self.seen.iter().filter(|text| unit::is_weight(text)).collect::<Vec<_>>()[..] {
            [first, second, ..] => {
                let (header, first, second) = (&self.header, quoted(first), quoted(second));
                Err(ProblemKind::Ambiguous.problem(
                    format!("column {header} has quantities in both {first} and {second}"),
                    "give all quantities in one unit, or keep those in one with --where",
                ))
            }
            [only] if self.seen.len() == 1 => Ok(unit::usual(only)),
            _ => Ok(None),
        }
    }
}

/// The unit in a header such as "Quantity (t)" or "Tons".
pub(super) fn in_header(header: &str) -> Option<&'static str> {
    let (name, remark) = header::split_remark(header);
    // "Tons (000)" is not in tons.
    let in_name =
        || unit::usual(name.trim().rsplit([' ', '_']).next()?).filter(|_| !remark.contains('0'));
    unit::usual(remark).or_else(in_name)
}
