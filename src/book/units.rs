//! What a book's quantities and values are counted in. Nothing is converted, so a mix must not pass
//! unseen.

use super::header::{self, Header};
use super::sheets::Row;
use crate::notation::text::{list, quoted};
use crate::notation::{Problem, ProblemKind, unit};

const UNIT_HEADERS: &str =
    "unit uom unitofmeasure quantityunit salesunit baseunit vrkme meins gmein einheit";
const CURRENCY_HEADERS: &str = "currency waerk waers währung";
/// No more than this many different texts are collected from a column.
const MOST: usize = 8;

/// A column of units or currencies, and the different texts in it.
pub(super) struct UnitColumn {
    at: usize,
    header: String,
    seen: Vec<String>,
}

impl UnitColumn {
    /// The columns of units and of currencies.
    pub fn find(header: &Header) -> [Option<Self>; 2] {
        [UNIT_HEADERS, CURRENCY_HEADERS].map(|names| {
            let at = header
                .cells
                .iter()
                .position(|cell| names.split(' ').any(|name| name == header::key(cell)))?;
            Some(Self { at, header: header.cells[at].clone(), seen: Vec::new() })
        })
    }

    pub fn note(&mut self, row: Row<'_>) {
        let text = row.cell(self.at).text;
        if !text.is_empty()
            && self.seen.len() < MOST
            && !self.seen.iter().any(|seen| unit::are_same(seen, text))
        {
            self.seen.push(text.into());
        }
    }

    /// A sentence on its texts, if there are several.
    pub fn mix(&self) -> Option<String> {
        let texts = list(self.seen.iter().map(|text| quoted(text)));
        (self.seen.len() > 1).then(|| {
            format!(
                "Column {} holds {texts}, but the numbers are taken as they stand.",
                quoted(&self.header)
            )
        })
    }

    /// The one weight that it names, if any. Two are certain to give a wrong plan.
    pub fn weight(&self) -> Result<Option<&'static str>, Problem> {
        match self.seen.iter().filter(|text| unit::is_weight(text)).collect::<Vec<_>>()[..] {
            [first, second, ..] => Err(ProblemKind::Ambiguous.problem(
                format!(
                    "column {} has quantities in both {} and {}",
                    quoted(&self.header),
                    quoted(first),
                    quoted(second)
                ),
                "give all quantities in one unit, or keep those in one with --where",
            )),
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
