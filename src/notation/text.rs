//! Users' text and counts, made fit for a sentence.

use std::borrow::Cow;

/// How many things a message names before it only counts them.
pub(crate) const LISTED: usize = 10;

/// Whether a terminal would act on `letter`, or reorder the text around it, and not just show it.
pub(crate) fn is_unsafe(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Whether a spreadsheet would run `text` as a formula. Leading apostrophes are looked past, so that
/// adding one as a guard can be undone.
pub(crate) fn is_formula(text: &str) -> bool {
    !text.starts_with(|first: char| first.is_ascii_alphanumeric())
        && text
            .trim_start_matches('\'')
            .starts_with(['=', '+', '-', '@', '\t', '\r', '＝', '＋', '－', '＠'])
}

/// Whether `text` is one or more ASCII digits, and nothing else.
#[inline]
pub(crate) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `text` with every unsafe character written as an escape.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unsafe) {
        return text.into();
    }
    let shown = |letter: char| {
        if is_unsafe(letter) { letter.escape_default().to_string() } else { letter.into() }
    };
    text.chars().map(shown).collect()
}

/// The first `letters` characters of `text`, and an ellipsis if there were more.
pub(crate) fn shortened(text: &str, letters: usize) -> Cow<'_, str> {
    match text.char_indices().nth(letters) {
        Some((cut, _)) => format!("{}…", &text[..cut]).into(),
        None => text.into(),
    }
}

/// An id without the zeros in front of its numbers: `000123/010` is `123/10`.
pub(crate) fn unpadded(id: &str) -> Cow<'_, str> {
    fn number(text: &str) -> &str {
        let zeros = text.len() - text.trim_start_matches('0').len();
        if is_digits(text) { &text[zeros.min(text.len() - 1)..] } else { text }
    }
    if id.contains('/') {
        id.split('/').map(number).collect::<Vec<_>>().join("/").into()
    } else {
        number(id).into()
    }
}

/// `text` with the ASCII form of each full-width digit or sign, as East Asian keyboards type them.
pub(crate) fn narrowed(text: &str) -> Cow<'_, str> {
    let narrow = |letter: char| match letter {
        '！'..='～' => char::from((u32::from(letter) - 0xFEE0) as u8),
        _ => letter,
    };
    if text.is_ascii() { text.into() } else { text.chars().map(narrow).collect() }
}

pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", printable(&shortened(text, 60)))
}

/// "a, b and c", or the first few and how many more there are.
pub(crate) fn list(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = items.len().saturating_sub(LISTED);
    let mut items: Vec<String> = items.take(LISTED).collect();
    if more > 0 {
        items.push(format!("{} more", grouped(more)));
    }
    match items.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// "1 order" or "1,200 orders".
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// A number with commas between its thousands.
pub(crate) fn grouped(number: impl ToString) -> String {
    let mut text = number.to_string();
    let first_digit = if text.starts_with('-') { 1 } else { 0 };
    let mut at = text.find('.').unwrap_or(text.len());
    while at > first_digit + 3 {
        at -= 3;
        text.insert(at, ',');
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousands_are_grouped_before_the_point_alone() {
        assert_eq!(["999", "1000", "-123456.7891"].map(grouped), ["999", "1,000", "-123,456.7891"]);
    }

    #[test]
    fn a_long_list_ends_with_a_count() {
        assert_eq!(list((1..4).map(|n| n.to_string())), "1, 2 and 3");
        assert!(list((1..14).map(|n| n.to_string())).ends_with("9, 10 and 3 more"));
    }
}
