//! What is worth saying about single rows, short of a fault.

use crate::notation::text::list;
use crate::notation::{Notes, Pointer};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Remark {
    Title,
    Units,
    Totals,
    LikelyTotals,
    Header,
    Note,
    NoOrder,
    NothingLeft,
    FurtherLine,
    LooksLikeTotals,
    MentionsTotals,
    AddsUp,
    Short,
    SplitNumber,
    Swallows,
}

impl Remark {
    pub fn leaves_out(self) -> bool {
        self < Self::LooksLikeTotals
    }

    /// The end of a sentence that starts "Row 3 is", and whether that is a warning.
    fn words(self) -> (&'static str, bool) {
        match self {
            Self::Title => ("left out, being above the header", false),
            Self::Units => ("left out as the header's units", false),
            Self::Totals => ("left out as totals", false),
            Self::LikelyTotals => (
                "left out as totals, though not plainly labelled so. An order needs a due date, and an id (--id) with no word such as Total in it",
                true,
            ),
            Self::Header => ("left out as the header again", false),
            Self::Note => ("left out as a note", false),
            Self::NoOrder => ("left out as holding no order", false),
            Self::NothingLeft => ("left out, with nothing left to make (--made)", false),
            Self::FurtherLine => (
                "left out by --where, with no id or due date. Pass --fill-down for an order's further lines",
                true,
            ),
            Self::LooksLikeTotals => (
                "labelled like totals, but planned, since the quantities do not add up. Delete totals, or leave them out with --where",
                true,
            ),
            Self::MentionsTotals => (
                "labelled like totals, but not left out, since the quantities do not add up",
                false,
            ),
            Self::AddsUp => (
                "planned, but with no id and the sum of the rows beside. Delete totals, or leave them out with --where",
                true,
            ),
            Self::Short => {
                ("shorter than the header, and read as if the last cells were empty", false)
            }
            Self::SplitNumber => (
                "read without the digits after the quantity, which are under no header. Put a quantity such as 1,250 in quotes",
                true,
            ),
            Self::Swallows => (
                "read with a quoted cell whose further lines look like orders, and are not planned. Look there for a stray quote",
                true,
            ),
        }
    }
}

#[derive(Default)]
pub(super) struct Remarks(Vec<(Remark, u32)>);

impl Remarks {
    pub fn add(&mut self, row: u32, remark: Remark) {
        self.0.push((remark, row));
    }

    /// A sentence for each kind of remark.
    pub fn notes(&mut self) -> Notes {
        let mut notes = Notes::default();
        self.0.sort_unstable();
        for rows in self.0.chunk_by(|first, second| first.0 == second.0) {
            let (what, is_warning) = rows[0].0.words();
            let (remark, rows): (_, Vec<u32>) =
                (rows[0].0, rows.iter().map(|&(_, row)| row).collect());
            let (sentence, pointer) = (sentence(&rows, what), Pointer::rows(rows, None));
            match remark {
                _ if !is_warning => notes.assume(sentence),
                Remark::FurtherLine => notes.point(sentence, "", pointer.offer_fill_down()),
                Remark::LooksLikeTotals | Remark::AddsUp => {
                    notes.point(sentence, "", pointer.offer_filter())
                }
                _ => notes.point(sentence, "", pointer),
            }
        }
        notes
    }
}

/// "Row 3 is `what`", or "Rows 3 and 4 are `what`".
pub(super) fn sentence(rows: &[u32], what: &str) -> String {
    let (noun, verb) = if rows.len() == 1 { ("Row", "is") } else { ("Rows", "are") };
    format!("{noun} {} {verb} {what}.", list(rows.iter().map(u32::to_string)))
}
