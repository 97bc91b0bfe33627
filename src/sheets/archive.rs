//! The zip archive around an xlsx or ods workbook, and the limits on what it unpacks to.

use std::io::{BufRead, BufReader, Read, Seek};

use memchr::memmem;
use zip::ZipArchive;

use super::{Origin, Reader, Spreadsheet, Visitor, damaged, excel, ods};
use crate::notation::{Problem, ProblemKind};

/// The most that the sheets unpack to. They are streamed.
const MAX_SHEETS: u64 = 1 << 30;
/// The most that the other XML unpacks to. It is held in memory, at several times its size.
const MAX_TABLES: u64 = 128 << 20;
/// The most bytes between two tags, all of which the XML reader would hold.
const MAX_TEXT: u64 = 16 << 20;

pub(super) fn open<'a>(source: impl Read + Seek + 'a) -> Result<Spreadsheet<'a>, Problem> {
    let mut archive = ZipArchive::new(source).map_err(damaged)?;
    let lacks_results = survey(&mut archive)?;
    if archive.index_for_name("content.xml").is_some() {
        return Ok(Spreadsheet { reader: Box::new(Ods(archive)), origin: Origin::default() });
    }
    let mut file = excel::open_xlsx(archive.into_inner())?;
    if lacks_results {
        file.origin.assumptions.push("Formulas with no saved result are read as empty. Saving the workbook in a spreadsheet program fills them in.".into());
    }
    Ok(file)
}

struct Ods<R>(ZipArchive<R>);

impl<R: Read + Seek> Reader for Ods<R> {
    fn read(&mut self, visitor: &mut dyn Visitor) -> Result<(), Problem> {
        ods::read(BufReader::new(self.0.by_name("content.xml").map_err(damaged)?), visitor)
    }
}

/// Checks the limits, and says whether some formula has no saved result.
fn survey(archive: &mut ZipArchive<impl Read + Seek>) -> Result<bool, Problem> {
    let past = |what: &str, limit: u64| {
        ProblemKind::Limit.problem(
            format!("{what} past the limit of {} MiB", limit >> 20),
            "save the orders alone, or as CSV",
        )
    };
    let (mut sheets, mut tables, mut parts) = (0u64, 0u64, Vec::new());
    for index in 0..archive.len() {
        let part = archive.by_index_raw(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(part.name_raw()).to_lowercase();
        if ["media", "pictures", "pivotcache", "calcchain"]
            .iter()
            .any(|unread| name.contains(unread))
        {
            continue;
        }
        let sum = if name.contains("worksheets") || name == "content.xml" {
            &mut sheets
        } else {
            &mut tables
        };
        *sum = sum.saturating_add(part.size());
        parts.push(index);
    }
    if sheets > MAX_SHEETS {
        return Err(past("its sheets unpack to a size", MAX_SHEETS));
    } else if tables > MAX_TABLES {
        return Err(past("its shared text and styles unpack to a size", MAX_TABLES));
    }
    // The sizes are only claims until the parts have been unpacked.
    let mut lacks_results = false;
    for index in parts {
        let part = archive.by_index(index).map_err(damaged)?;
        let (mut left, mut part, mut text) =
            (part.size(), BufReader::with_capacity(1 << 16, part), 0);
        while let chunk @ [_, ..] = part.fill_buf().map_err(damaged)? {
            let length = chunk.len();
            left = left
                .checked_sub(length as u64)
                .ok_or_else(|| damaged("a part is larger than it claims"))?;
            text = memchr::memrchr(b'<', chunk)
                .map_or(text + length as u64, |at| (length - at) as u64);
            if text > MAX_TEXT {
                return Err(past("a cell in it is", MAX_TEXT));
            }
            // A result that is empty text is marked as text, and is a result.
            let has_no_result = |end: usize| {
                [&b"</c>"[..], b"<v/>", b"<v />", b"<v></v>"]
                    .iter()
                    .any(|empty| chunk[end + 4..].starts_with(empty))
            };
            let is_text = |end: usize| {
                memmem::rfind(&chunk[..end], b"<c ")
                    .is_none_or(|cell| memmem::find(&chunk[cell..end], b"t=\"str\"").is_some())
            };
            lacks_results = lacks_results
                || memmem::find_iter(chunk, b"</f>").any(|end| has_no_result(end) && !is_text(end));
            part.consume(length);
        }
    }
    Ok(lacks_results)
}
