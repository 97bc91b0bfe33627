//! CSV and its relatives.

use std::io::{BufRead, BufReader, Read, Seek};

use csv_core::{ReadRecordResult, ReaderBuilder};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::{Origin, Row, Sheet, Visitor, cannot_read, encoding};
use crate::book::options::Checked;
use crate::notation::{Problem, ProblemKind};

/// How much text the delimiter is chosen from.
const PREVIEW: u64 = 1 << 16;
/// The most bytes in one row.
const MAX_ROW: usize = 16 << 20;

pub(super) fn read(mut source: impl Read + Seek, start: &[u8], options: &Checked<'_>, visitor: &mut dyn Visitor) -> Result<Origin, Problem> {
    let (encoding, is_guess) = encoding::survey(&mut source, start, options.encoding)?;
    source.rewind().map_err(cannot_read)?;
    let mut decoded = DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build_with_buffer(source, vec![0; PREVIEW as usize]).map_err(cannot_read)?;
    let mut preview = Vec::new();
    decoded.by_ref().take(PREVIEW).read_to_end(&mut preview).map_err(cannot_read)?;

    let declared = declared_delimiter(&preview);
    let preview = &preview[declared.map_or(0, |(_, length)| length)..];
    let delimiter = options.delimiter.or(declared.map(|(delimiter, _)| delimiter)).unwrap_or_else(|| likeliest_delimiter(preview, visitor));
    if visitor.sheet(Sheet { name: None, is_hidden: false }) {
        let text = BufReader::with_capacity(PREVIEW as usize, preview.chain(decoded));
        each_row(text, delimiter, |row| visitor.row(row))?;
    }
    let guessed = is_guess.then(|| format!("The file is not UTF-8, and is read as {}.", encoding.name()));
    Ok(Origin { delimiter: Some(delimiter), from_1904: false, assumptions: guessed.into_iter().collect() })
}

/// The delimiter in a first line such as `sep=;`, and that line's length.
fn declared_delimiter(text: &[u8]) -> Option<(u8, usize)> {
    let line = text.split(|&byte| byte == b'\r' || byte == b'\n').next()?;
    let (key, rest) = line.strip_prefix(b"\"").unwrap_or(line).split_at_checked(4)?;
    let delimiter = *rest.first().filter(|byte| byte.is_ascii() && **byte != b'"')?;
    key.eq_ignore_ascii_case(b"sep=").then_some((delimiter, line.len()))
}

/// The delimiter that gives the best header, or failing any the widest row.
fn likeliest_delimiter(preview: &[u8], visitor: &dyn Visitor) -> u8 {
    let merit = |&delimiter: &u8| {
        let (mut best, mut rows) = ((0, 0), 0);
        // The wrong delimiter, or the preview's cut, may well break a quote.
        let _ = each_row(preview, delimiter, |row| {
            best = best.max((visitor.score(row), row.width()));
            rows += 1;
            Ok(rows < 100)
        });
        best
    };
    // Of equals, the last wins.
    b"|\t;,".iter().copied().max_by_key(merit).unwrap_or(b',')
}

/// Shows each row that is not blank to `visit`, for as long as that returns true.
fn each_row(mut text: impl BufRead, delimiter: u8, mut visit: impl FnMut(Row<'_>) -> Result<bool, Problem>) -> Result<(), Problem> {
    let mut parser = ReaderBuilder::new().delimiter(delimiter).build();
    let mut lines = Lines { number: 1, after_return: false };
    let (mut cells, mut ends, mut raw) = (vec![0; 1024], vec![0; 64], Vec::new());
    loop {
        // The parser would skip blank lines too, but would not say how many.
        let input = text.fill_buf().map_err(cannot_read)?;
        let blank = input.iter().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
        if blank > 0 {
            lines.pass(&input[..blank]);
            text.consume(blank);
            continue;
        }
        let (number, mut length, mut width) = (lines.number, 0, 0);
        raw.clear();
        loop {
            let input = text.fill_buf().map_err(cannot_read)?;
            let (result, read, written, ended) = parser.read_record(input, &mut cells[length..], &mut ends[width..]);
            raw.extend_from_slice(&input[..read]);
            text.consume(read);
            (length, width) = (length + written, width + ended);
            match result {
                _ if raw.len() > MAX_ROW => return Err(too_long(number)),
                ReadRecordResult::InputEmpty => {}
                ReadRecordResult::OutputFull => cells.resize(2 * cells.len(), 0),
                ReadRecordResult::OutputEndsFull => ends.resize(2 * ends.len(), 0),
                ReadRecordResult::Record => break,
                ReadRecordResult::End => return Ok(()),
            }
        }
        // Only a preview can end within a character.
        let Ok(text) = str::from_utf8(&cells[..length]) else { return Ok(()) };
        let row = Row { number, text, ends: &ends[..width], kinds: &[] };
        if memchr::memchr2(b'\r', b'\n', text.as_bytes()).is_some() {
            check_quotes(row, &raw)?;
            lines.pass(&raw);
        } else {
            lines.after_return = false;
            lines.pass(&raw[raw.len().saturating_sub(1)..]);
        }
        if !row.is_blank() && !visit(row)? {
            return Ok(());
        }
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
    let (mut start, mut rest) = (0, raw);
    for &end in row.ends {
        let cell = &row.text[std::mem::replace(&mut start, end)..end];
        if cell.contains(['\r', '\n']) {
            let spelled = format!("\"{}\"", cell.trim_end_matches(' ').replace('"', "\"\""));
            let padded = format!("\"{}\"", cell.replace('"', "\"\""));
            let found = [padded, spelled].iter().find_map(|text| Some(memchr::memmem::find(rest, text.as_bytes())? + text.len()));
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
