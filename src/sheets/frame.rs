//! A table in memory, such as a data frame, read as the sheet that would hold it.

use super::{Kind, MAX_ROWS, Origin, Reader, Row, Sheet, Spreadsheet, Visitor, too_many_rows};
use crate::notation::{Problem, ProblemKind};

/// Columns of equal length, each with a header.
pub trait Frame {
    /// The headers, which are row 1.
    fn headers(&self) -> &[String];
    /// How many rows there are under them.
    fn height(&self) -> usize;
    /// Appends a cell as UTF-8, or nothing if it is missing. Rows and columns count from 0.
    fn write(&self, row: usize, column: usize, text: &mut Vec<u8>) -> CellType;
}

/// What a frame knows its cell to be.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum CellType {
    /// It is read as a text file's cell is.
    Text,
    /// It is written with a decimal point.
    Number,
    /// It is written as ISO 8601.
    Date,
}

/// Rows of texts, of any widths, under the first one's headers.
pub(crate) struct TextRows(Vec<Vec<String>>);

impl TextRows {
    pub fn new(mut rows: Vec<Vec<String>>) -> Self {
        let width = rows.iter().map(Vec::len).max().unwrap_or(0);
        if rows.is_empty() {
            rows.push(Vec::new());
        }
        rows[0].resize(width, String::new());
        Self(rows)
    }
}

impl Frame for TextRows {
    fn headers(&self) -> &[String] {
        &self.0[0]
    }

    fn height(&self) -> usize {
        self.0.len() - 1
    }

    fn write(&self, row: usize, column: usize, text: &mut Vec<u8>) -> CellType {
        text.extend(self.0[row + 1].get(column).map_or("", String::as_str).bytes());
        CellType::Text
    }
}

pub(crate) fn open(frame: &dyn Frame) -> Result<Spreadsheet<'_>, Problem> {
    if frame.height() >= MAX_ROWS {
        return Err(too_many_rows());
    }
    Ok(Spreadsheet { reader: Box::new(frame), origin: Origin::default() })
}

impl Reader for &dyn Frame {
    fn read(&mut self, visitor: &mut dyn Visitor) -> Result<(), Problem> {
        visitor.sheet(Sheet::default());
        let headers = self.headers();
        let mut text = Vec::new();
        let mut ends = vec![0; headers.len()];
        let mut kinds = vec![Kind::Text; headers.len()];

        for place in 0..=self.height() {
            text.clear();
            for (column, header) in headers.iter().enumerate() {
                match place.checked_sub(1) {
                    Some(row) => kinds[column] = self.write(row, column, &mut text).kind(),
                    None => text.extend(header.bytes()),
                }
                ends[column] = text.len();
            }
            let number = place as u32 + 1;
            let text = str::from_utf8(&text).map_err(|_| not_text(number))?;
            let row = Row { number, text, ends: &ends, gap: 0, kinds: &kinds };
            if !row.is_blank() && !visitor.row(row)? {
                break;
            }
        }
        Ok(())
    }
}

impl CellType {
    fn kind(self) -> Kind {
        match self {
            Self::Text => Kind::Text,
            Self::Number => Kind::Number(None),
            Self::Date => Kind::Date,
        }
    }
}

fn not_text(row: u32) -> Problem {
    ProblemKind::Unreadable.problem(format!("row {row} is not valid UTF-8"), "correct its text")
}
