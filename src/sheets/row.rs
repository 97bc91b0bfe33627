//! One row of any kind of file.

use super::{MAX_ROWS, Visitor, too_many_rows};
use crate::notation::Problem;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    #[default]
    Text,
    /// A workbook's number, written with a decimal point.
    Number,
    /// A workbook's date, written as ISO 8601.
    Date,
    /// Something such as `#N/A`, which is never a number or a date.
    Error,
}

/// A cell, without the white space around it.
#[derive(Clone, Copy)]
pub(crate) struct Cell<'a> {
    pub text: &'a str,
    pub kind: Kind,
}

impl Cell<'_> {
    pub const EMPTY: Self = Self { text: "", kind: Kind::Text };
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    /// The line or sheet row, counting from 1.
    pub number: u32,
    pub(super) text: &'a str,
    /// Where each cell ends in `text`.
    pub(super) ends: &'a [usize],
    /// The bytes between one cell and the next.
    pub(super) gap: usize,
    /// Empty if every cell is text.
    pub(super) kinds: &'a [Kind],
}

impl<'a> Row<'a> {
    pub fn width(self) -> usize {
        self.ends.len()
    }

    #[inline(always)]
    pub fn cell(self, at: usize) -> Cell<'a> {
        let Some(&end) = self.ends.get(at) else { return Cell::EMPTY };
        let mut text =
            &self.text[at.checked_sub(1).map_or(0, |before| self.ends[before] + self.gap)..end];
        let is_plain = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_graphic);
        if !(is_plain(text.as_bytes().first()) && is_plain(text.as_bytes().last())) {
            text = trimmed(text);
        }
        Cell { text, kind: self.kinds.get(at).copied().unwrap_or_default() }
    }

    pub fn cells(self) -> impl Iterator<Item = Cell<'a>> {
        (0..self.width()).map(move |at| self.cell(at))
    }

    pub(super) fn is_blank(self) -> bool {
        self.cells().all(|cell| cell.text.is_empty())
    }
}

#[cold]
fn trimmed(text: &str) -> &str {
    text.trim_matches(|letter: char| {
        letter.is_whitespace() || matches!(letter, '\u{FEFF}' | '\u{200B}' | '\x1A')
    })
}

/// Rows of one file, stored end to end.
#[derive(Default)]
pub(super) struct RowList {
    text: String,
    ends: Vec<usize>,
    kinds: Vec<Kind>,
    /// Each row's number, its gap, and how many cells it has.
    shapes: Vec<(u32, u8, usize)>,
}

impl RowList {
    pub fn with_room_for_as_many(&self) -> Self {
        let room = |length: usize| length + length / 8;
        Self {
            text: String::with_capacity(room(self.text.len())),
            ends: Vec::with_capacity(room(self.ends.len())),
            kinds: Vec::with_capacity(room(self.kinds.len())),
            shapes: Vec::with_capacity(room(self.shapes.len())),
        }
    }

    pub fn push(&mut self, row: Row<'_>) {
        self.text.push_str(row.text);
        self.ends.extend_from_slice(row.ends);
        self.kinds.extend_from_slice(row.kinds);
        self.shapes.push((row.number, row.gap as u8, row.width()));
    }

    pub fn len(&self) -> usize {
        self.shapes.len()
    }

    /// Its bytes of text and its cells, added up.
    pub fn size(&self) -> usize {
        self.text.len() + self.ends.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        let (mut letters, mut cells) = (0, 0);
        self.shapes.iter().map(move |&(number, gap, width)| {
            let ends = &self.ends[cells..cells + width];
            let kinds = self.kinds.get(cells..cells + width).unwrap_or_default();
            let text = &self.text[letters..letters + ends[width - 1]];
            letters += text.len();
            cells += width;
            Row { number, text, ends, gap: gap.into(), kinds }
        })
    }
}

/// Gathers a workbook's cells, which come in order and with gaps, into rows.
#[derive(Default)]
pub(super) struct Builder {
    text: String,
    ends: Vec<usize>,
    kinds: Vec<Kind>,
    /// How many rows have been shown, on all sheets.
    shown: usize,
}

impl Builder {
    /// Cells farther right are ignored, so that a stray one costs nothing.
    pub const MAX_COLUMNS: usize = 1024;
    /// A longer cell is cut. It is still too long to be used.
    const MAX_CELL: usize = 40_000;

    pub fn put(&mut self, column: usize, text: &str, kind: Kind) {
        if (self.ends.len()..Self::MAX_COLUMNS).contains(&column) && !text.is_empty() {
            self.ends.resize(column, self.text.len());
            self.kinds.resize(column, Kind::Text);
            let cut = (text.len() > Self::MAX_CELL)
                .then(|| text.char_indices().nth(Self::MAX_CELL))
                .flatten();
            self.text.push_str(&text[..cut.map_or(text.len(), |(at, _)| at)]);
            self.ends.push(self.text.len());
            self.kinds.push(kind);
        }
    }

    /// Shows the row as each of `numbers`, and starts a new one. Says whether more is wanted.
    pub fn finish(
        &mut self,
        numbers: impl Iterator<Item = u32>,
        visitor: &mut dyn Visitor,
    ) -> Result<bool, Problem> {
        let row = Row { number: 0, text: &self.text, ends: &self.ends, gap: 0, kinds: &self.kinds };
        let mut is_wanted = true;
        for number in numbers.take(if row.is_blank() { 0 } else { usize::MAX }) {
            self.shown += 1;
            if self.shown > MAX_ROWS {
                return Err(too_many_rows());
            }
            is_wanted = visitor.row(Row { number, ..row })?;
            if !is_wanted {
                break;
            }
        }
        self.text.clear();
        self.ends.clear();
        self.kinds.clear();
        Ok(is_wanted)
    }
}
