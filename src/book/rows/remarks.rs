//! What is worth saying about single rows, short of a fault.

use crate::notation::text::list;
use crate::notation::{Notes, Phrase, phrase};

/// In the order in which they are told. Those that leave a row out come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Remark {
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

    /// The end of a sentence that starts "Row 3 is".
    fn finding(self) -> Phrase {
        match self {
            Self::Title => phrase!("left out, being above the header"),
            Self::Units => phrase!("left out as the header's units"),
            Self::Totals => phrase!("left out as totals"),
            Self::LikelyTotals => phrase!("left out as totals, though not plainly labelled so"),
            Self::Header => phrase!("left out as the header again"),
            Self::Note => phrase!("left out as a note"),
            Self::NoOrder => phrase!("left out as holding no order"),
            Self::NothingLeft => phrase!("left out, with nothing left to make"[Made]),
            Self::FurtherLine => phrase!("left out by " Where ", with no id or due date"),
            Self::LooksLikeTotals => {
                phrase!("labelled like totals, but planned, since the quantities do not add up")
            }
            Self::MentionsTotals => phrase!(
                "labelled like totals, but not left out, since the quantities do not add up"
            ),
            Self::AddsUp => phrase!("planned, but with no id and the sum of the rows beside"),
            Self::Short => {
                phrase!("shorter than the header, and read as if the last cells were empty")
            }
            Self::SplitNumber => {
                phrase!("read without the digits after the quantity, which are under no header")
            }
            Self::Swallows => phrase!(
                "read with a quoted cell whose further lines look like orders, and are not planned"
            ),
        }
    }

    /// Only a warning has any.
    fn advice(self) -> Option<Phrase> {
        Some(match self {
            Self::LikelyTotals => {
                phrase!("An order needs a due date, and an id" [Id] " with no word such as Total in it.")
            }
            Self::FurtherLine => phrase!(Pass FillDown " for an order's further lines."),
            Self::LooksLikeTotals | Self::AddsUp => {
                phrase!("Delete totals, or leave them out with " Where ".")
            }
            Self::SplitNumber => phrase!("Put a quantity such as 1,250 in quotes."),
            Self::Swallows => phrase!("Look there for a stray quote."),
            _ => return None,
        })
    }
}

#[derive(Default)]
pub(crate) struct Remarks(Vec<(Remark, u32)>);

impl Remarks {
    pub fn add(&mut self, row: u32, remark: Remark) {
        self.0.push((remark, row));
    }

    /// A sentence for each kind of remark.
    pub fn notes(&mut self) -> Notes {
        let mut notes = Notes::default();
        self.0.sort_unstable();
        for alike in self.0.chunk_by(|(first, _), (second, _)| first == second) {
            let (remark, _) = alike[0];
            let rows: Vec<u32> = alike.iter().map(|&(_, row)| row).collect();
            let finding = sentence(&rows, remark.finding());
            let Some(advice) = remark.advice() else {
                notes.assume(finding);
                continue;
            };
            let warning = notes.warn(finding, advice).at_rows(&rows, None);
            match remark {
                Remark::FurtherLine => {
                    warning.offer_fill_down();
                }
                Remark::LooksLikeTotals | Remark::AddsUp => {
                    warning.offer_filter();
                }
                _ => {}
            }
        }
        notes
    }
}

/// "Row 3 is `what`", or "Rows 3 and 4 are `what`".
pub(crate) fn sentence(rows: &[u32], what: Phrase) -> Phrase {
    let (noun, verb) = if rows.len() == 1 { ("Row", "is") } else { ("Rows", "are") };
    let rows = list(rows.iter().map(u32::to_string));
    phrase!("{noun} {rows} {verb} " {what} ".")
}
