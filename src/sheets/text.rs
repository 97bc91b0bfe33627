//! CSV and its relatives: the encoding, the delimiter, and then the rows.

use std::io::{BufReader, Read, Seek};

use super::records::each_row;
use super::{
    Charset, Dialect, Origin, Reader, Row, Sheet, Spreadsheet, Visitor, cannot_read, encoding,
};
use crate::notation::Problem;

/// How much text the delimiter is chosen from, and is read at a time.
const BLOCK: usize = 1 << 16;
/// How many rows the delimiter is chosen from.
const SAMPLE_ROWS: usize = 100;
/// Of those that do equally well, the last wins.
const DELIMITERS: &[u8] = b"|\t;,";

struct Text<R> {
    source: R,
    charset: Charset,
    delimiter: u8,
    /// The length of a first line such as `sep=;`.
    preamble: usize,
}

pub(super) fn open<'a>(
    mut source: impl Read + Seek + 'a,
    start: &[u8],
    dialect: Dialect,
    score: impl Fn(Row<'_>) -> usize,
) -> Result<Spreadsheet<'a>, Problem> {
    let (mut charset, mut guess) = encoding::survey(&mut source, start, dialect.encoding)?;
    let mut reading = Reading::new(&mut source, charset, dialect, &score)?;
    // A few words are too little for the detector, but a header that is known settles it.
    if guess.is_some() {
        for other in encoding::RIVALS {
            let rival = Reading::new(&mut source, Charset::Standard(other), dialect, &score)?;
            if rival.score > reading.score {
                reading = rival;
                charset = Charset::Standard(other);
                guess = Some(other.name());
            }
        }
    }

    let Reading { delimiter, preamble, .. } = reading;
    let mut origin = Origin { delimiter: Some(delimiter), ..Origin::default() };
    if let Some(name) = guess {
        origin.notes.assume(format!("The file is not UTF-8, and is read as {name}."));
    }
    Ok(Spreadsheet { reader: Box::new(Text { source, charset, delimiter, preamble }), origin })
}

/// How the top of a text splits into cells in some encoding.
struct Reading {
    delimiter: u8,
    preamble: usize,
    /// That of its best row.
    score: usize,
}

impl Reading {
    /// Unless it is given, the delimiter is the one that gives the best header, or else the widest row.
    fn new(
        source: &mut (impl Read + Seek),
        charset: Charset,
        dialect: Dialect,
        score: impl Fn(Row<'_>) -> usize,
    ) -> Result<Self, Problem> {
        let mut top = Vec::new();
        decoded(source, charset)?.take(BLOCK as u64).read_to_end(&mut top).map_err(cannot_read)?;
        let (declared, preamble) = declared_delimiter(&top).unzip();
        let preamble = preamble.unwrap_or(0);

        let best_row = |delimiter: u8| {
            let mut best = (0, 0);
            let mut rows = 0;
            // The wrong delimiter, or the cut, may well break a quote.
            let _ = each_row(&top[preamble..], delimiter, |row| {
                best = best.max((score(row), row.width()));
                rows += 1;
                Ok(rows < SAMPLE_ROWS)
            });
            (best, delimiter)
        };
        let given = dialect.delimiter.or(declared);
        let delimiters = if given.is_some() { given.as_slice() } else { DELIMITERS };
        let rows = delimiters.iter().copied().map(best_row);
        let ((score, _), delimiter) = rows.max_by_key(|&(best, _)| best).unwrap_or_default();
        Ok(Self { delimiter, preamble, score })
    }
}

impl<R: Read + Seek> Reader for Text<R> {
    fn read(&mut self, visitor: &mut dyn Visitor) -> Result<(), Problem> {
        visitor.sheet(Sheet::default());
        let mut text = BufReader::with_capacity(BLOCK, decoded(&mut self.source, self.charset)?);
        text.read_exact(&mut vec![0; self.preamble]).map_err(cannot_read)?;
        each_row(text, self.delimiter, |row| visitor.row(row))
    }
}

/// All of `source`, as UTF-8.
fn decoded(source: &mut (impl Read + Seek), charset: Charset) -> Result<impl Read, Problem> {
    source.rewind().and_then(|()| charset.decode(source)).map_err(cannot_read)
}

/// The delimiter in a first line such as `sep=;`, and that line's length.
fn declared_delimiter(text: &[u8]) -> Option<(u8, usize)> {
    let line = text.split(|&byte| byte == b'\r' || byte == b'\n').next()?;
    let (key, rest) = line.strip_prefix(b"\"").unwrap_or(line).split_at_checked(4)?;
    let delimiter = *rest.first().filter(|byte| byte.is_ascii() && **byte != b'"')?;
    key.eq_ignore_ascii_case(b"sep=").then_some((delimiter, line.len()))
}
