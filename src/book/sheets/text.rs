//! CSV and its relatives: the encoding, the delimiter, and then the rows.

use std::io::{BufReader, Read, Seek};

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::records::each_row;
use super::{Origin, Sheet, Visitor, cannot_read, encoding, relay};
use crate::book::options::Checked;
use crate::notation::Problem;

/// How much text the delimiter is chosen from.
const PREVIEW: u64 = 1 << 16;

pub(super) fn read(
    mut source: impl Read + Seek,
    start: &[u8],
    options: &Checked<'_>,
    visitor: &mut dyn Visitor,
) -> Result<Origin, Problem> {
    let (encoding, is_guess) = encoding::survey(&mut source, start, options.encoding)?;
    source.rewind().map_err(cannot_read)?;
    let mut decoded = DecodeReaderBytesBuilder::new()
        .encoding(Some(encoding))
        .build_with_buffer(source, vec![0; PREVIEW as usize])
        .map_err(cannot_read)?;
    let mut preview = Vec::new();
    decoded.by_ref().take(PREVIEW).read_to_end(&mut preview).map_err(cannot_read)?;

    let declared = declared_delimiter(&preview);
    let preview = &preview[declared.map_or(0, |(_, length)| length)..];
    let delimiter = options
        .delimiter
        .or(declared.map(|(delimiter, _)| delimiter))
        .unwrap_or_else(|| likeliest_delimiter(preview, visitor));
    if visitor.sheet(Sheet { name: None, is_hidden: false }) {
        let text = BufReader::with_capacity(PREVIEW as usize, preview.chain(decoded));
        relay::run(visitor, |visit| each_row(text, delimiter, visit))?;
    }
    let guessed =
        is_guess.then(|| format!("The file is not UTF-8, and is read as {}.", encoding.name()));
    Ok(Origin {
        delimiter: Some(delimiter),
        from_1904: false,
        assumptions: guessed.into_iter().collect(),
    })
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
