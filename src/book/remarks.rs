//! What is worth saying about single rows, short of a fault.

use crate::notation::text::list;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Remark {
    Title,
    Units,
    Totals,
    Header,
    Note,
    NoOrder,
    LooksLikeTotals,
    NoId,
    Short,
}

impl Remark {
    pub fn leaves_out(self) -> bool {
        !matches!(self, Self::LooksLikeTotals | Self::NoId | Self::Short)
    }
}

#[derive(Default)]
pub(super) struct Remarks(Vec<(Remark, u32)>);

impl Remarks {
    pub fn add(&mut self, row: u32, remark: Remark) {
        self.0.push((remark, row));
    }

    /// A sentence for each kind of remark.
    pub fn sentences(&mut self) -> impl Iterator<Item = String> {
        self.0.sort_unstable();
        self.0.chunk_by(|first, second| first.0 == second.0).map(|rows| {
            let (noun, verb) = if rows.len() == 1 { ("Row", "is") } else { ("Rows", "are") };
            let what = match rows[0].0 {
                Remark::Title => "left out, being above the header",
                Remark::Units => "left out as the header's units",
                Remark::Totals => "left out as totals",
                Remark::Header => "left out as the header again",
                Remark::Note => "left out as a note",
                Remark::NoOrder => "left out as holding no order",
                Remark::LooksLikeTotals => {
                    "labelled like totals, but not left out, since the quantities do not add up"
                }
                Remark::NoId => "without an id, and known by row number",
                Remark::Short => {
                    "shorter than the header, and read as if the last cells were empty"
                }
            };
            format!("{noun} {} {verb} {what}.", list(rows.iter().map(|(_, row)| row.to_string())))
        })
    }
}
