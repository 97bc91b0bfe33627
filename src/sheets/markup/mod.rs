//! The text files that ERPs export under the name "xls": HTML tables, and the XML of Excel 2003.

mod html;
mod spreadsheet_ml;

use std::io::{BufRead, BufReader, Read, Seek, SeekFrom};

use encoding_rs::Encoding;

use super::builder::Builder;
use super::xml::Xml;
use super::{Charset, Origin, Reader, Spreadsheet, Visitor, cannot_read, encoding};
use crate::notation::{Problem, ProblemKind};

const MAX_BYTES: u64 = 1 << 30;
/// How much of the start says what the file is.
const HEAD: u64 = 4096;

struct Markup<R> {
    source: R,
    charset: Charset,
    is_html: bool,
}

/// Whether a file with this `start` begins with a tag.
pub(super) fn is_markup(start: &[u8]) -> bool {
    const STARTS: [&str; 12] = [
        "<?",
        "<!",
        "<html",
        "<table",
        "<head>",
        "<meta ",
        "<style",
        "<body",
        "<div",
        "<workbook",
        "<ss:workbook",
        "<center>",
    ];
    let text = encoding_rs::UTF_8.decode(start).0.trim_start().to_ascii_lowercase();
    STARTS.iter().any(|tag| text.starts_with(tag))
}

pub(super) fn open<'a>(
    mut source: impl Read + Seek + 'a,
    start: &[u8],
    given: Option<Charset>,
) -> Result<Spreadsheet<'a>, Problem> {
    if source.seek(SeekFrom::End(0)).map_err(cannot_read)? > MAX_BYTES {
        let finding = format!("it is past the limit of {} MiB for HTML or XML", MAX_BYTES >> 20);
        return Err(ProblemKind::Limit.problem(finding, "export it as CSV"));
    }
    source.rewind().map_err(cannot_read)?;
    let (charset, guess) = encoding::survey(&mut source, start, given)?;
    let mut head = Vec::new();
    decoded(&mut source, charset)?.take(HEAD).read_to_end(&mut head).map_err(cannot_read)?;
    let head = String::from_utf8_lossy(&head).to_ascii_lowercase();

    let is_html =
        head.contains("<html") || !head.contains("urn:schemas-microsoft-com:office:spreadsheet");
    if head.contains("<title>production plan: ") {
        return Err(ProblemKind::Unreadable.problem(
            "it is the page of a plan, which is only for reading",
            "give the order book, or a plan that was saved as xlsx, CSV or JSON",
        ));
    }
    let is_other_xml = head.starts_with("<?") && !head.contains("html") && !head.contains("<table");
    if is_html && is_other_xml {
        return Err(no_table());
    }
    let charset = if guess.is_some() { declared(&head).unwrap_or(charset) } else { charset };
    Ok(Spreadsheet {
        reader: Box::new(Markup { source, charset, is_html }),
        origin: Origin::default(),
    })
}

/// The encoding that the start of a file names, unless it names UTF-8 or UTF-16, which its bytes would show.
fn declared(head: &str) -> Option<Charset> {
    let (_, rest) = head.split_once("charset=").or(head.split_once("encoding="))?;
    let label =
        rest.trim_start_matches(['"', '\'']).split(['"', '\'', '>', ' ', ';', '/']).next()?;
    let encoding = Encoding::for_label_no_replacement(label.as_bytes())?;
    (!encoding.name().starts_with("UTF")).then_some(Charset::Standard(encoding))
}

fn decoded(source: &mut (impl Read + Seek), charset: Charset) -> Result<impl BufRead, Problem> {
    source.rewind().and_then(|()| charset.decode(source)).map(BufReader::new).map_err(cannot_read)
}

fn no_table() -> Problem {
    ProblemKind::Unreadable.problem(
        "it is XML or a web page with no table in it",
        "open it in a spreadsheet program, and save it as xlsx or CSV",
    )
}

impl<R: Read + Seek> Reader for Markup<R> {
    fn read(&mut self, visitor: &mut dyn Visitor) -> Result<(), Problem> {
        let text = decoded(&mut self.source, self.charset)?;
        let mut builder = Builder::new(visitor);
        match self.is_html {
            true => html::read(text, &mut builder),
            false => spreadsheet_ml::read(Xml::new(text), &mut builder),
        }
    }
}
