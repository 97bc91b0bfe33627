//! A first pass over a text file, which finds its encoding and checks its size.

use std::io::Read;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252, WINDOWS_1254,
};

use super::{Charset, MAX_ROWS, cannot_read, too_many_rows};
use crate::notation::{Problem, ProblemKind, phrase};

/// The legacy encodings of the languages whose headers are known.
pub(super) const RIVALS: [&Encoding; 6] =
    [WINDOWS_1252, WINDOWS_1254, GBK, BIG5, SHIFT_JIS, EUC_KR];
const CHUNK: u64 = 1 << 18;
/// How much of the text around bytes outside ASCII is shown to the detector.
const EVIDENCE: usize = 1 << 16;

/// A small file as text, in whatever encoding it is.
#[cfg(feature = "planning")]
pub(crate) fn decode(bytes: &[u8]) -> Result<String, Problem> {
    let (charset, _) = survey(bytes, &bytes[..bytes.len().min(512)], None)?;
    charset.decode(bytes).and_then(std::io::read_to_string).map_err(cannot_read)
}

/// The encoding of `source`, whose first bytes are `start`, and its name if it is a guess.
pub(super) fn survey(
    mut source: impl Read,
    start: &[u8],
    given: Option<Charset>,
) -> Result<(Charset, Option<&'static str>), Problem> {
    let known = known_charset(start, given)?;
    let (mut chunk, mut evidence) = (Vec::new(), Vec::new());
    let (mut feeds, mut returns) = (0, 0);
    let mut is_utf8 = true;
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
        let valid = Encoding::utf8_valid_up_to(&chunk);
        if let Err(error) = str::from_utf8(&chunk[valid..]) {
            is_utf8 &= error.error_len().is_none();
        }
        let done = if is_utf8 { valid } else { chunk.len() };
        chunk.drain(..done);
    }
    if let Some(charset) = known {
        return Ok((charset, None));
    }
    if is_utf8 && chunk.is_empty() || is_mostly_utf8(&evidence) {
        return Ok((Charset::Standard(UTF_8), None));
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&evidence, false);
    let guess = match has_only_signs(&evidence) {
        true => WINDOWS_1252,
        false => detector.guess(None, Utf8Detection::Deny),
    };
    Ok((Charset::Standard(guess), Some(guess.name())))
}

/// Whether every high byte is a no-break space, or a sign such as € or £ beside no word, in
/// Windows-1252. The detector knows languages, and has nothing to go on in such text.
fn has_only_signs(text: &[u8]) -> bool {
    let byte_at = |at: usize| text.get(at).copied().unwrap_or(b' ');
    let is_apart = |byte: u8| byte == 0xA0 || byte.is_ascii() && !byte.is_ascii_alphabetic();
    text.iter().enumerate().all(|(at, byte)| match byte {
        ..=0x7F | 0xA0 => true,
        // Elsewhere these are letters, or the first half of one.
        0x80 | 0xA2..=0xA5 | 0xB0 => {
            is_apart(byte_at(at + 1)) && !byte_at(at.wrapping_sub(1)).is_ascii_lowercase()
        }
        _ => false,
    })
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
fn known_charset(start: &[u8], given: Option<Charset>) -> Result<Option<Charset>, Problem> {
    let is_often_zero = |first: usize| {
        start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() * 4 > start.len()
    };
    let (has_even_zeros, has_odd_zeros) = (is_often_zero(0), is_often_zero(1));
    let is_utf32 = start.starts_with(b"\xFF\xFE\0\0") || start.starts_with(b"\0\0\xFE\xFF");
    let controls =
        start.iter().filter(|&&byte| byte < 0x20 && !b"\t\r\n\x1A\x1B\x1F".contains(&byte)).count();
    match Encoding::for_bom(start).map(|(encoding, _)| Charset::Standard(encoding)).or(given) {
        Some(encoding) if !is_utf32 => Ok(Some(encoding)),
        None if has_odd_zeros && !has_even_zeros => Ok(Some(Charset::Standard(UTF_16LE))),
        None if has_even_zeros && !has_odd_zeros => Ok(Some(Charset::Standard(UTF_16BE))),
        None if controls < 4 || controls * 20 < start.len() => Ok(None),
        _ => Err(ProblemKind::Unreadable.problem(
            "it is neither a workbook nor text in a known encoding",
            phrase!("save it as xlsx or as CSV in UTF-8, or name its encoding with " Encoding),
        )),
    }
}
