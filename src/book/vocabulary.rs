//! The lists of words in `vocabulary.txt`, which also says what each is for.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::OnceLock;

use unicode_normalization::UnicodeNormalization;

pub(super) static CANCELLED: Words = Words::new("cancelled");
pub(super) static CODE: Words = Words::new("code");
pub(super) static FINISHED: Words = Words::new("finished");
pub(super) static FULLY: Words = Words::new("fully");
pub(super) static LEVEL: Words = Words::new("level");
pub(super) static OTHER: Words = Words::new("other");
pub(super) static PARTLY: Words = Words::new("partly");
pub(super) static PAST: Words = Words::new("past");
pub(super) static SUFFIX: Words = Words::new("suffix");
pub(super) static TOTAL: Words = Words::new("total");
static YES: Words = Words::new("yes");
static NO: Words = Words::new("no");

/// The last rank of the headers that the first release knew.
pub(super) const LAST_RELEASED: u8 = 4;
/// The rank of a header that is as often the number of an order's item.
pub(super) const ONLY_OVER_TEXT: u8 = 8;
/// No entry has more words, or bytes, than this.
const MOST_WORDS: usize = 6;
const MOST_BYTES: usize = 32;

/// One list, in every language.
pub(crate) struct Words {
    pub name: &'static str,
    ranks: OnceLock<HashMap<String, u8>>,
}

impl Words {
    pub const fn new(name: &'static str) -> Self {
        Self { name, ranks: OnceLock::new() }
    }

    pub fn has(&self, text: &str) -> bool {
        if !text.is_ascii() || text.len() > MOST_BYTES {
            return self.rank(&key(text)).is_some();
        }
        // Most rows of a book ask, so the usual key is made with no allocation.
        let (mut letters, mut length) = ([0; MOST_BYTES], 0);
        for letter in text.bytes().filter(u8::is_ascii_alphanumeric) {
            letters[length] = letter.to_ascii_lowercase();
            length += 1;
        }
        let key = str::from_utf8(&letters[..length]).ok().filter(|key| !key.is_empty());
        self.rank(key.unwrap_or(text)).is_some()
    }

    /// The rank of the entry with this [`key`], if the list has it.
    pub fn rank(&self, key: &str) -> Option<u8> {
        self.ranks.get_or_init(|| self.load()).get(key).copied()
    }

    /// Each run of `words` that is an entry.
    pub fn runs_in(&self, words: &[String]) -> impl Iterator<Item = Range<usize>> {
        let runs_from = move |start| {
            (start + 1..=words.len().min(start + MOST_WORDS)).map(move |end| start..end)
        };
        (0..words.len())
            .flat_map(runs_from)
            .filter(|run| self.rank(&words[run.clone()].concat()).is_some())
    }

    pub fn is_in(&self, words: &[String]) -> bool {
        self.runs_in(words).next().is_some()
    }

    fn load(&self) -> HashMap<String, u8> {
        let mut ranks = HashMap::new();
        for line in include_str!("vocabulary.txt").lines() {
            let Some((label, entries)) = line.split_once(" = ") else { continue };
            let (name, rank) = label.split_once(' ').unwrap_or((label, "5"));
            if name == self.name {
                let rank: u8 = rank.parse().expect("a rank is a small number");
                ranks.extend(entries.split(", ").map(|entry| (key(entry), rank)));
            }
        }
        ranks
    }
}

/// What a cell such as `yes`, `x` or an empty one says, if it is a mark.
pub(super) fn mark(text: &str) -> Option<bool> {
    match text {
        "" => Some(false),
        _ if YES.has(text) => Some(true),
        _ => NO.has(text).then_some(false),
    }
}

/// A text without its case, accents, spacing and punctuation. One of signs alone stays as it is.
pub(super) fn key(text: &str) -> String {
    let key = folded(text);
    if key.is_empty() { text.into() } else { key }
}

fn folded(text: &str) -> String {
    let letters =
        text.nfkd().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase);
    // Turkish has an i with no dot.
    letters.map(|letter| if letter == 'ı' { 'i' } else { letter }).collect()
}

/// The [`key`] of each word, also in `CamelCase`. Each East Asian character is a word.
pub(super) fn words(text: &str) -> Vec<String> {
    let is_alone =
        |letter: char| matches!(letter, '\u{3040}'..='\u{9FFF}' | '\u{AC00}'..='\u{D7A3}');
    let (mut spaced, mut last) = (String::new(), ' ');
    for letter in text.nfc() {
        let starts_word = last.is_lowercase() && letter.is_uppercase()
            || last.is_numeric() != letter.is_numeric();
        if starts_word || is_alone(letter) || is_alone(last) || !letter.is_alphanumeric() {
            spaced.push(' ');
        }
        spaced.push(letter);
        last = letter;
    }
    spaced.split(' ').map(folded).filter(|word| !word.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::book::role::Role;

    #[test]
    fn every_line_belongs_to_a_list_that_is_used_and_can_find_its_entries() {
        let others = [
            &CANCELLED, &CODE, &FINISHED, &FULLY, &LEVEL, &OTHER, &PARTLY, &PAST, &SUFFIX, &TOTAL,
            &YES, &NO,
        ];
        let lists: Vec<&Words> = Role::all().map(Role::headers).chain(others).collect();
        for line in include_str!("vocabulary.txt")
            .lines()
            .filter(|line| line.starts_with(char::is_alphabetic))
        {
            let (label, entries) = line.split_once(" = ").expect(line);
            let list =
                lists.iter().find(|list| label.split(' ').next() == Some(list.name)).expect(line);
            for entry in entries.split(", ") {
                assert!(list.has(entry) && list.has(&entry.to_uppercase()), "{entry}");
                assert!(list.is_in(&words(entry)) || words(entry).is_empty(), "{entry}");
            }
        }
    }
}
