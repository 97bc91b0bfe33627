//! A first pass over a text file, which finds its encoding and checks its size.

use std::io::Read;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{MAX_ROWS, cannot_read, too_many_rows};
use crate::notation::{Problem, ProblemKind};

const CHUNK: u64 = 1 << 18;
/// How much of the text around bytes outside ASCII is shown to the detector.
const EVIDENCE: usize = 1 << 16;

/// The encoding of `source`, whose first bytes are `start`, and whether it is a guess.
pub(super) fn survey(
    mut source: impl Read,
    start: &[u8],
    given: Option<&'static Encoding>,
) -> Result<(&'static Encoding, bool), Problem> {
    let known = marked(start, given)?;
    let (mut chunk, mut evidence) = (Vec::new(), Vec::new());
    let (mut is_utf8, mut feeds, mut returns) = (true, 0, 0);
    while source.by_ref().take(CHUNK).read_to_end(&mut chunk).map_err(cannot_read)? > 0 {
        feeds += memchr::memchr_iter(b'\n', &chunk).count();
        returns += memchr::memchr_iter(b'\r', &chunk).count();
        if feeds.max(returns) > MAX_ROWS {
            return Err(too_many_rows());
        }
        if known.is_none() && evidence.len() < EVIDENCE && !chunk.is_ascii() {
            let lines = chunk.split_inclusive(|&byte| byte == b'\n');
            evidence.extend(lines.filter(|line| !line.is_ascii()).flatten());
        }
        // A character that the chunk cuts stays for the next one.
        let mut done = chunk.len();
        if let Err(error) = str::from_utf8(&chunk[Encoding::utf8_valid_up_to(&chunk)..]) {
            is_utf8 &= error.error_len().is_none();
            done = if is_utf8 { Encoding::utf8_valid_up_to(&chunk) } else { done };
        }
        chunk.drain(..done);
    }
    if let Some(encoding) =
        known.or((is_utf8 && chunk.is_empty() || is_mostly_utf8(&evidence)).then_some(UTF_8))
    {
        return Ok((encoding, false));
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&evidence, false);
    Ok((detector.guess(None, Utf8Detection::Deny), true))
}

/// Other encodings hardly ever look like UTF-8, so such a file is UTF-8 with a few stray bytes.
fn is_mostly_utf8(text: &[u8]) -> bool {
    let valid: usize = text
        .utf8_chunks()
        .map(|chunk| chunk.valid().chars().filter(|letter| !letter.is_ascii()).count())
        .sum();
    valid > 2 * text.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

/// The encoding that a byte-order mark, the user or a pattern of zero bytes gives.
fn marked(
    start: &[u8],
    given: Option<&'static Encoding>,
) -> Result<Option<&'static Encoding>, Problem> {
    let zeros = |first: usize| {
        start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() * 4 > start.len()
    };
    let is_utf32 = start.starts_with(b"\xFF\xFE\0\0") || start.starts_with(b"\0\0\xFE\xFF");
    let controls =
        start.iter().filter(|&&byte| byte < 0x20 && !b"\t\r\n\x1A\x1B\x1F".contains(&byte)).count();
    match Encoding::for_bom(start).map(|(encoding, _)| encoding).or(given) {
        Some(encoding) if !is_utf32 => Ok(Some(encoding)),
        None if zeros(1) && !zeros(0) => Ok(Some(UTF_16LE)),
        None if zeros(0) && !zeros(1) => Ok(Some(UTF_16BE)),
        None if controls < 4 || controls * 20 < start.len() => Ok(None),
        _ => Err(ProblemKind::Unreadable.problem(
            "it is neither a workbook nor text in a known encoding",
            "save it as xlsx or as CSV in UTF-8, or name its encoding with --encoding",
        )),
    }
}
