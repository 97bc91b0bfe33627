//! Splits delimited text into rows, each with the line that it starts on.

use std::io::BufRead;

use csv_core::{ReadRecordResult, Reader, ReaderBuilder};

use super::{Row, cannot_read};
use crate::notation::{Problem, ProblemKind};

/// The most bytes in one row.
const MAX_ROW: usize = 16 << 20;

/// Shows each row that is not blank to `visit`, for as long as that returns true.
pub(super) fn each_row(
    mut text: impl BufRead,
    delimiter: u8,
    mut visit: impl FnMut(Row<'_>) -> Result<bool, Problem>,
) -> Result<(), Problem> {
    let mut record = Record::new(delimiter);
    let mut lines = Lines { number: 1, after_return: false };
    loop {
        let input = text.fill_buf().map_err(cannot_read)?;
        // The parser would skip line ends too, but would not say how many.
        let blank = input.iter().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
        lines.pass(&input[..blank]);
        let number = lines.number;
        let input = &input[blank..];
        let unquoted_end =
            memchr::memchr3(b'\r', b'\n', b'"', input).filter(|&end| input[end] != b'"');
        let (row, used) = if let Some(end) = unquoted_end {
            lines.after_return = false;
            (record.split(&input[..end], number), blank + end)
        } else if blank > 0 {
            text.consume(blank);
            continue;
        } else if record.parse(&mut text, number)? {
            lines.pass(&record.raw);
            let row = record.row(number);
            if let Some(row) = row {
                check_quotes(row, &record.raw)?;
            }
            (row, 0)
        } else {
            return Ok(());
        };
        // Only a preview can end within a character.
        let Some(row) = row else { return Ok(()) };
        if !row.is_blank() && !visit(row)? {
            return Ok(());
        }
        text.consume(used);
    }
}

/// The buffers of one row, of which `width` cells are filled.
struct Record {
    delimiter: u8,
    parser: Reader,
    cells: Vec<u8>,
    ends: Vec<usize>,
    width: usize,
    /// The text that the parser was given.
    raw: Vec<u8>,
}

impl Record {
    fn new(delimiter: u8) -> Self {
        let parser = ReaderBuilder::new().delimiter(delimiter).build();
        Self {
            delimiter,
            parser,
            cells: vec![0; 1024],
            ends: vec![0; 64],
            width: 0,
            raw: Vec::new(),
        }
    }

    /// The quick way, for a whole line with no quote in it.
    fn split<'a>(&'a mut self, line: &'a [u8], number: u32) -> Option<Row<'a>> {
        self.ends.resize(self.ends.len().max(line.len() + 1), 0);
        let mut width = 0;
        // No branch: each place is written, and only a delimiter's is kept.
        for (at, &byte) in line.iter().enumerate() {
            self.ends[width] = at;
            width += usize::from(byte == self.delimiter);
        }
        self.ends[width] = line.len();
        Some(Row {
            number,
            text: str::from_utf8(line).ok()?,
            ends: &self.ends[..=width],
            gap: 1,
            kinds: &[],
        })
    }

    /// Reads any row, which starts on `line`. Says whether there was one.
    fn parse(&mut self, text: &mut impl BufRead, line: u32) -> Result<bool, Problem> {
        let mut length = 0;
        self.width = 0;
        self.raw.clear();
        loop {
            let input = text.fill_buf().map_err(cannot_read)?;
            let (result, read, written, ended) = self.parser.read_record(
                input,
                &mut self.cells[length..],
                &mut self.ends[self.width..],
            );
            self.raw.extend_from_slice(&input[..read]);
            text.consume(read);
            length += written;
            self.width += ended;
            if self.raw.len() > MAX_ROW {
                return Err(too_long(line));
            }
            match result {
                ReadRecordResult::InputEmpty => {}
                ReadRecordResult::OutputFull => self.cells.resize(2 * self.cells.len(), 0),
                ReadRecordResult::OutputEndsFull => self.ends.resize(2 * self.ends.len(), 0),
                ReadRecordResult::Record => return Ok(true),
                ReadRecordResult::End => return Ok(false),
            }
        }
    }

    fn row(&self, number: u32) -> Option<Row<'_>> {
        let ends = &self.ends[..self.width];
        Some(Row {
            number,
            text: str::from_utf8(&self.cells[..*ends.last()?]).ok()?,
            ends,
            gap: 0,
            kinds: &[],
        })
    }
}

/// Counts lines that end in LF, CRLF or CR.
struct Lines {
    number: u32,
    after_return: bool,
}

impl Lines {
    fn pass(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.number += u32::from(byte == b'\r' || byte == b'\n' && !self.after_return);
            self.after_return = byte == b'\r';
        }
    }
}

/// A stray quote would swallow the orders after it into one cell, so a cell with a line break must
/// be quoted to the letter.
fn check_quotes(row: Row<'_>, raw: &[u8]) -> Result<(), Problem> {
    if !row.has_line_break() {
        return Ok(());
    }
    let mut start = 0;
    let mut rest = raw;
    for &end in row.ends {
        let cell = &row.text[start..end];
        start = end;
        if cell.contains(['\r', '\n']) {
            let end_of = |cell: &str| {
                let quoted = format!("\"{}\"", cell.replace('"', "\"\""));
                Some(memchr::memmem::find(rest, quoted.as_bytes())? + quoted.len())
            };
            // The parser adds any spaces after the closing quote to the cell.
            let found = end_of(cell).or_else(|| end_of(cell.trim_end_matches(' ')));
            rest = &rest[found.ok_or_else(|| unclosed(row.number))?..];
        }
    }
    Ok(())
}

fn unclosed(row: u32) -> Problem {
    ProblemKind::Unreadable.problem(
        format!("row {row}: a cell opens a quote that is not closed, and runs into the next rows"),
        "close the quote, and double any quote within the cell",
    )
}

fn too_long(row: u32) -> Problem {
    ProblemKind::Limit.problem(
        format!("row {row} is longer than the limit of {} MiB", MAX_ROW >> 20),
        "look there for a quote that is not closed",
    )
}

#[cfg(test)]
mod tests {
    use std::io::BufReader;

    use super::*;

    /// A buffer of one byte never holds a whole line, and so leaves every row to the parser.
    fn rows(text: &str, buffer: usize) -> (Vec<(u32, Vec<String>)>, bool) {
        let mut rows = Vec::new();
        let read = each_row(BufReader::with_capacity(buffer, text.as_bytes()), b',', |row| {
            rows.push((row.number, row.cells().map(|cell| cell.text.to_owned()).collect()));
            Ok(true)
        });
        (rows, read.is_ok())
    }

    #[test]
    fn the_quick_way_agrees_with_the_parser() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let pieces = ["a", "é", " ", ",", ",", "\n", "\r\n", "\r", "\"", "\"b\nc\""];
            let text: String =
                (0..rng.usize(..30)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
            assert_eq!(rows(&text, rng.usize(2..100)), rows(&text, 1), "{text:?}");
        }
    }
}
