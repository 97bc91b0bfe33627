//! The careful reader, for every line that is not two plain numbers.

use super::MAX_NUMBER;
use super::error::Fault;

/// Stands among the numbers for a Ctrl-Z, with which DOS programs end a file.
pub(super) const END_MARK: u64 = u64::MAX;
const CTRL_Z: u8 = 0x1A;
/// How much of a bad word an error shows.
const SHOWN: usize = 40;

/// Appends the numbers in `text` up to its first line break.
#[inline]
pub(super) fn read_line(text: &[u8], numbers: &mut Vec<u64>) -> Result<(), Fault> {
    let mut at = 0;
    loop {
        match text.get(at) {
            None | Some(b'\n' | b'\r') => return Ok(()),
            Some(b' ' | b'\t') => at += 1,
            Some(b'0'..=b'9') => {
                let (number, length) = leading_number(&text[at..]);
                if !ends_word(&text[at + length..]) {
                    return Err(Fault::NotANumber(word(&text[at..])));
                } else if number > MAX_NUMBER {
                    return Err(Fault::NumberTooLarge(word(&text[at..])));
                }
                numbers.push(number);
                at += length;
            }
            Some(&CTRL_Z) => {
                numbers.push(END_MARK);
                at += 1;
            }
            Some(_) => match space_length(&text[at..]) {
                0 => return Err(Fault::NotANumber(word(&text[at..]))),
                length => at += length,
            },
        }
    }
}

/// The value of the digits that `text` starts with, saturated, and how many they are.
#[inline]
fn leading_number(text: &[u8]) -> (u64, usize) {
    let digits = text.iter().take_while(|byte| byte.is_ascii_digit());
    digits.fold((0u64, 0), |(number, length), digit| {
        (number.saturating_mul(10).saturating_add((digit - b'0').into()), length + 1)
    })
}

#[inline]
fn ends_word(rest: &[u8]) -> bool {
    matches!(rest.first(), None | Some(b' ' | b'\n' | b'\r' | &CTRL_Z)) || space_length(rest) > 0
}

/// The length of the white space character that `text` starts with, or 0.
fn space_length(text: &[u8]) -> usize {
    let start = &text[..text.len().min(4)];
    match start.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next()) {
        Some(space) if space.is_whitespace() || space == '\u{FEFF}' => space.len_utf8(),
        // The no-break space of the Windows code pages.
        _ => usize::from(start.first() == Some(&0xA0)),
    }
}

/// The word that `text` starts with, cut to a length that suits a message.
#[cold]
pub(super) fn word(text: &[u8]) -> String {
    let length = text.iter().take(4 * SHOWN).take_while(|byte| !byte.is_ascii_whitespace()).count();
    let word = String::from_utf8_lossy(&text[..length]);
    match word.char_indices().nth(SHOWN) {
        Some((cut, _)) => format!("{}…", &word[..cut]),
        None => word.into_owned(),
    }
}

/// Where a piece of a very long line can be cut without splitting a word or a character.
pub(super) fn last_gap(text: &[u8]) -> Option<usize> {
    (1..text.len()).rev().find(|&at| {
        text[at].is_ascii_whitespace() || text[at - 1].is_ascii_digit() && ends_word(&text[at..])
    })
}
