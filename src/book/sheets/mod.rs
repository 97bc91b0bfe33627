//! Any kind of file as sheets of rows of cells. Only one row is in memory at a time, `xls` apart.

mod archive;
mod encoding;
mod excel;
mod ods;
mod records;
mod relay;
mod row;
mod text;

use std::fmt::Display;
use std::io::{BufReader, Read, Seek};

pub(crate) use row::{Cell, Kind, Row};

use super::options::Checked;
use crate::notation::text::{grouped, printable, shortened};
use crate::notation::{Problem, ProblemKind};

/// The most lines in a text file, and the most filled rows in a workbook.
const MAX_ROWS: usize = 20_000_000;

pub(crate) struct Sheet {
    /// A text file's one sheet has none.
    pub name: Option<String>,
    pub is_hidden: bool,
}

pub(crate) trait Visitor: Send {
    /// How much `row` looks like the header. The delimiter that gives the best row is chosen.
    fn score(&self, row: Row<'_>) -> usize;
    /// Starts a sheet, and says whether its rows are wanted.
    fn sheet(&mut self, sheet: Sheet) -> bool;
    /// Takes a row that is not blank, and says whether more of this sheet is wanted.
    fn row(&mut self, row: Row<'_>) -> Result<bool, Problem>;
}

/// What was found out about the file as a whole.
#[derive(Default)]
pub(crate) struct Origin {
    pub delimiter: Option<u8>,
    pub from_1904: bool,
    pub assumptions: Vec<String>,
}

/// Shows all of `source` to `visitor`.
pub(crate) fn read(
    mut source: impl Read + Seek,
    options: &Checked<'_>,
    visitor: &mut dyn Visitor,
) -> Result<Origin, Problem> {
    let mut start = Vec::new();
    source
        .rewind()
        .and_then(|()| source.by_ref().take(512).read_to_end(&mut start))
        .and_then(|_| source.rewind())
        .map_err(cannot_read)?;
    let other = |what: &str| {
        Err(ProblemKind::Unreadable.problem(
            format!("it is {what}, and not a book"),
            "open it in a spreadsheet program, and save it as xlsx or CSV",
        ))
    };
    match start.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&start).trim_ascii_start() {
        [b'P', b'K', 3, 4, ..] => archive::read(BufReader::new(source), visitor),
        [0xD0, 0xCF, 0x11, 0xE0, ..] => excel::read_xls(BufReader::new(source), visitor),
        [0x1F, 0x8B, ..] => other("compressed"),
        [b'%', b'P', b'D', b'F', ..] => other("a PDF"),
        [b'<', b'?' | b'!', ..] => other("XML or a web page"),
        [b'<', tag @ ..]
            if [&b"html"[..], b"table"]
                .iter()
                .any(|name| tag.to_ascii_lowercase().starts_with(name)) =>
        {
            other("a web page")
        }
        _ => text::read(source, &start, options, visitor),
    }
}

pub(crate) fn cannot_read(error: std::io::Error) -> Problem {
    ProblemKind::Unreadable
        .problem(format!("it cannot be read: {error}"), "name a file that you can read")
}

fn damaged(error: impl Display) -> Problem {
    ProblemKind::Unreadable.problem(
        format!(
            "it is not a workbook that can be read: {}",
            printable(&shortened(&error.to_string(), 200))
        ),
        "open it in a spreadsheet program, and save it as xlsx or CSV with no password",
    )
}

fn too_many_rows() -> Problem {
    ProblemKind::Limit.problem(
        format!("it has more than the limit of {} rows", grouped(MAX_ROWS)),
        "split the book",
    )
}
