//! Any kind of file as sheets of rows of cells. Rows are streamed, `xls` apart.
#![cfg_attr(not(feature = "report"), allow(dead_code, reason = "the later layers use the rest"))]

mod archive;
mod binary;
mod builder;
mod charset;
mod encoding;
pub(crate) mod frame;
mod iso;
mod markup;
mod number_format;
mod ods;
mod pipeline;
mod preview;
mod records;
mod row;
mod text;
mod texts;
mod xlsx;
mod xml;

use std::fmt::Display;
use std::fs::File;
use std::io::{BufReader, Read, Seek};
use std::ops::Range;
use std::path::Path;

pub(crate) use charset::Charset;
#[cfg(feature = "planning")]
pub(crate) use encoding::decode;
pub(crate) use preview::Preview;
pub(crate) use row::{Cell, Kind, Row, RowBuffer};
pub(crate) use texts::{Texts, prefetch};

use archive::Archive;

use crate::notation::text::{grouped, printable, quoted, shortened};
use crate::notation::{Notes, Problem, ProblemKind};

/// The most lines in a text file, and the most filled rows in a workbook.
const MAX_ROWS: usize = 20_000_000;

/// An open file, whose sheets can be read any number of times.
pub(crate) struct Spreadsheet<'a> {
    reader: Box<dyn Reader + 'a>,
    pub origin: Origin,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Sheet {
    /// Its place in the file, from 0.
    pub place: usize,
    /// A text file's one sheet has none.
    pub name: Option<String>,
    pub is_hidden: bool,
}

/// What the user has said about a text file.
#[derive(Clone, Copy, Default)]
pub(crate) struct Dialect {
    pub delimiter: Option<u8>,
    pub encoding: Option<Charset>,
}

/// What was found out about the file as a whole.
#[derive(Default)]
pub(crate) struct Origin {
    pub delimiter: Option<u8>,
    pub from_1904: bool,
    /// Whether the reader cannot see how its numbers and dates are formatted.
    pub hides_formats: bool,
    /// Whether it has a format that shows a month in some countries and a day in others.
    pub may_show_months: bool,
    pub notes: Notes,
}

/// How a sheet is shown. Rows and columns count from 0.
#[derive(Default)]
pub(crate) struct Looks {
    /// The column and the number of the last row of each merged cell of several rows.
    pub merged: Vec<(usize, u32)>,
    pub hidden_rows: Vec<Range<u32>>,
    pub hidden_columns: Vec<Range<u32>>,
}

#[derive(Clone, Copy)]
enum Axis {
    Rows,
    Columns,
}

trait Reader {
    fn read(&mut self, visitor: &mut dyn Visitor) -> Result<(), Problem>;
}

/// How much of a sheet is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    Nothing,
    Top,
    Whole,
}

trait Visitor {
    /// Starts a sheet, and says how much of it is wanted.
    fn sheet(&mut self, sheet: Sheet) -> Extent;
    /// Notes a merged cell of several rows, by its column and the number of its last row.
    fn merged(&mut self, _column: usize, _row: u32) {}
    fn hidden(&mut self, _: Axis, _: Range<u32>) {}
    /// Takes a row that is not blank, and says whether more of this sheet is wanted.
    fn row(&mut self, row: Row<'_>) -> Result<bool, Problem>;
}

impl<'a> Spreadsheet<'a> {
    /// Tells the kind of file from its content. `score` says how much a row looks like the header,
    /// and the delimiter that gives the best row is chosen.
    pub fn open(
        mut source: impl Read + Seek + 'a,
        dialect: Dialect,
        score: impl Fn(Row<'_>) -> usize,
    ) -> Result<Self, Problem> {
        let mut start = Vec::new();
        source.rewind().map_err(cannot_read)?;
        source.by_ref().take(512).read_to_end(&mut start).map_err(cannot_read)?;
        source.rewind().map_err(cannot_read)?;

        let what = match start.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&start).trim_ascii_start() {
            [b'P', b'K', 3, 4, ..] => return open_archive(BufReader::new(source)),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => return binary::open_xls(BufReader::new(source)),
            [0x1F, 0x8B, ..] => "compressed",
            [b'%', b'P', b'D', b'F', ..] => "a PDF",
            _ if markup::is_markup(&start) => {
                return markup::open(source, &start, dialect.encoding);
            }
            text if is_web_archive(text) => "a web page archive",
            _ => return text::open(source, &start, dialect, score),
        };
        let help = "open it in a spreadsheet program, and save it as xlsx or CSV";
        Err(ProblemKind::Unreadable.problem(format!("it is {what}, and not a book"), help))
    }

    /// Shows `visit` every row of `sheet` that is not blank.
    pub fn each_row(
        &mut self,
        sheet: &Sheet,
        visit: impl FnMut(Row<'_>) -> Result<(), Problem> + Send,
    ) -> Result<Looks, Problem> {
        pipeline::run(self.reader.as_mut(), sheet.place, visit)
    }
}

/// Whether a file with this `start` is a workbook, and no text.
pub(crate) fn is_workbook(start: &[u8]) -> bool {
    matches!(start, [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..])
}

fn is_web_archive(start: &[u8]) -> bool {
    let start = start.to_ascii_lowercase();
    start.starts_with(b"mime-version:") || start.starts_with(b"from: <saved by")
}

fn open_archive<'a>(source: impl Read + Seek + 'a) -> Result<Spreadsheet<'a>, Problem> {
    let mut archive = Archive::new(source)?;
    if archive.has("content.xml") || archive.has("encrypted-package") {
        return ods::open(archive);
    }
    match xlsx::main_part(&mut archive)? {
        Some(main) if main.ends_with(".bin") => binary::open_xlsb(archive),
        Some(main) => xlsx::open(archive, &main),
        None => Err(ProblemKind::Unreadable.problem(
            "it is a zip archive with no workbook in it",
            "unpack it, or save the orders as xlsx or CSV",
        )),
    }
}

/// The true cause, if a file that cannot be read is named like a spreadsheet program's lock file.
pub(crate) fn lock_file(path: &str) -> Option<Problem> {
    let name = path.rsplit(['/', '\\']).next()?;
    let locked =
        name.strip_prefix("~$").or_else(|| name.strip_prefix(".~lock.")?.strip_suffix('#'))?;
    Some(ProblemKind::Unreadable.problem(
        "it is the lock file that a spreadsheet program keeps beside an open workbook",
        format!("name the workbook itself, {}", quoted(locked)),
    ))
}

impl Sheet {
    /// `problem`, with this sheet's name in front if it has one.
    pub fn locate(&self, problem: Problem) -> Problem {
        match &self.name {
            Some(name) => problem.within(format!("sheet {}", quoted(name))),
            None => problem,
        }
    }
}

/// Any bytes that can be read twice.
pub(crate) trait Source: Read + Seek {}

impl<T: Read + Seek> Source for T {}

/// The file, and the name that messages call it by.
pub(crate) fn open_file(path: &Path) -> Result<(File, String), Problem> {
    let name = printable(&path.display().to_string()).into_owned();
    match File::open(path) {
        Ok(file) => Ok((file, name)),
        Err(error) => Err(ProblemKind::Unreadable
            .problem(format!("cannot open {name}: {error}"), "check the file's name")),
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
        "open it in a spreadsheet program, and save it as xlsx or CSV",
    )
}

fn encrypted() -> Problem {
    ProblemKind::Unreadable.problem(
        "it is encrypted with a password",
        "open it in a spreadsheet program, and save a copy with no password",
    )
}

fn too_many_rows() -> Problem {
    ProblemKind::Limit.problem(
        format!("it has more than the limit of {} rows", grouped(MAX_ROWS)),
        "split the book",
    )
}
