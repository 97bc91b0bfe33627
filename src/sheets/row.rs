//! One row of any kind of file.

use crate::notation::unit::Symbol;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    #[default]
    Text,
    /// A workbook's number, written with a decimal point, and any unit that its format shows.
    Number(Option<Symbol>),
    /// A workbook's date or month, written as ISO 8601.
    Date,
    /// Something such as `#N/A`, which is never a number or a date.
    Error,
    /// A formula that no spreadsheet program has worked out. Its text is empty, or 0.
    Uncalculated,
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
        let start = at.checked_sub(1).map_or(0, |before| self.ends[before] + self.gap);
        let mut text = &self.text[start..end];
        let is_plain = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_graphic);
        if !(is_plain(text.as_bytes().first()) && is_plain(text.as_bytes().last())) {
            text = trimmed(text);
        }
        Cell { text, kind: self.kinds.get(at).copied().unwrap_or_default() }
    }

    pub fn cells(self) -> impl Iterator<Item = Cell<'a>> {
        (0..self.width()).map(move |at| self.cell(at))
    }

    /// Whether some cell is an error, or was never calculated.
    pub fn has_broken_cells(self) -> bool {
        self.kinds.iter().any(|kind| matches!(kind, Kind::Error | Kind::Uncalculated))
    }

    pub fn has_line_break(self) -> bool {
        // Only a row that the parser has unquoted can have one.
        self.gap == 0 && self.text.contains(['\r', '\n'])
    }

    pub(super) fn is_blank(self) -> bool {
        self.cells().all(|cell| cell.text.is_empty() && cell.kind != Kind::Uncalculated)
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
    shapes: Vec<Shape>,
}

/// What a [`RowList`] keeps of a row beside its cells.
#[derive(Clone, Copy)]
struct Shape {
    number: u32,
    gap: u8,
    width: usize,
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
        self.shapes.push(Shape { number: row.number, gap: row.gap as u8, width: row.width() });
    }

    pub fn len(&self) -> usize {
        self.shapes.len()
    }

    /// Its bytes of text and its cells, added up.
    pub fn size(&self) -> usize {
        self.text.len() + self.ends.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        let (mut bytes, mut cells) = (0, 0);
        self.shapes.iter().map(move |&Shape { number, gap, width }| {
            let ends = &self.ends[cells..cells + width];
            let kinds = self.kinds.get(cells..cells + width).unwrap_or_default();
            let text = &self.text[bytes..bytes + ends[width - 1]];
            bytes += text.len();
            cells += width;
            Row { number, text, ends, gap: gap.into(), kinds }
        })
    }
}

/// One row that is put together cell by cell.
#[derive(Default)]
pub(crate) struct RowBuffer {
    text: String,
    ends: Vec<usize>,
    kinds: Vec<Kind>,
}

impl RowBuffer {
    pub fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
        self.kinds.clear();
    }

    /// Puts a cell to the right of all the others.
    pub fn put(&mut self, column: usize, cell: Cell<'_>) {
        self.ends.resize(column, self.text.len());
        self.kinds.resize(column, Kind::Text);
        self.text.push_str(cell.text);
        self.ends.push(self.text.len());
        self.kinds.push(cell.kind);
    }

    pub fn row(&self, number: u32) -> Row<'_> {
        Row { number, text: &self.text, ends: &self.ends, gap: 0, kinds: &self.kinds }
    }
}
