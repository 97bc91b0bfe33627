//! Any kind of file as sheets of rows of cells. Rows are streamed, `xls` apart.

mod archive;
mod encoding;
mod excel;
mod ods;
mod pipeline;
mod preview;
mod records;
mod row;
mod text;

use std::fmt::Display;
use std::fs::File;
use std::io::{BufReader, Read, Seek};
use std::path::Path;

use encoding_rs::Encoding;
pub(crate) use preview::Preview;
pub(crate) use row::{Cell, Kind, Row};

use crate::notation::text::{grouped, printable, quoted, shortened};
use crate::notation::{Problem, ProblemKind};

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
    pub encoding: Option<&'static Encoding>,
}

/// What was found out about the file as a whole.
#[derive(Default)]
pub(crate) struct Origin {
    pub delimiter: Option<u8>,
    pub from_1904: bool,
    pub assumptions: Vec<String>,
}

trait Reader {
    fn read(&mut self, visitor: &mut dyn Visitor) -> Result<(), Problem>;
}

trait Visitor {
    /// Starts a sheet, and says whether its rows are wanted.
    fn sheet(&mut self, sheet: Sheet) -> bool;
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

        let is_tag = |tag: &[u8], name: &[u8]| tag.to_ascii_lowercase().starts_with(name);
        let what = match start.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&start).trim_ascii_start() {
            [b'P', b'K', 3, 4, ..] => return archive::open(BufReader::new(source)),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => return excel::open_xls(BufReader::new(source)),
            [0x1F, 0x8B, ..] => "compressed",
            [b'%', b'P', b'D', b'F', ..] => "a PDF",
            [b'<', b'?' | b'!', ..] => "XML or a web page",
            [b'<', tag @ ..] if is_tag(tag, b"html") || is_tag(tag, b"table") => "a web page",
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
    ) -> Result<(), Problem> {
        pipeline::run(self.reader.as_mut(), sheet.place, visit)
    }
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
        "open it in a spreadsheet program, and save it as xlsx or CSV with no password",
    )
}

fn too_many_rows() -> Problem {
    ProblemKind::Limit.problem(
        format!("it has more than the limit of {} rows", grouped(MAX_ROWS)),
        "split the book",
    )
}
