//! The lists of words in `vocabulary.txt`, which also says what each is for.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::OnceLock;

use unicode_normalization::UnicodeNormalization;

use super::unit;

macro_rules! lists {
    ($($list:ident = $name:literal),* $(,)?) => {
        $(pub(crate) static $list: Words = Words::new($name);)*
        #[cfg(test)]
        pub(crate) static LISTS: &[&Words] = &[$(&$list),*];
    };
}

// The lists of a book's headers are declared with their roles, in `book/role.rs`.
lists! {
    CANCELLED = "cancelled", CODE = "code", FINISHED = "finished", FULLY = "fully", PARTLY = "partly",
    LEVEL = "level", TOTAL = "total", YES = "yes", NO = "no",
    OTHER = "other", PAST = "past", SUFFIX = "suffix", STEM = "stem", NO_UNIT = "no-unit",
    SECOND = "second", MINUTE = "minute", HOUR = "hour", DAY = "day", SHIFT = "shift", WEEK = "week",
    PER = "per", THOUSAND = "thousand", MILLION = "million",
    PRODUCT = "product", FIXED_LINE = "fixed-line", LINE = "line", DESCRIBES = "describes",
    FROM = "from", TO = "to", CHANGEOVER = "changeover", LENGTH = "length", FORBIDDEN = "forbidden",
    RATE = "rate", CYCLE = "cycle", CAPABLE = "capable",
    SHIFTS = "shifts", CLOSED = "closed", LAST_PRODUCT = "last-product", DATE = "date", SETTINGS = "settings", MONEY = "money",
}

/// The last rank of the headers that the first release knew.
pub(crate) const LAST_RELEASED: u8 = 4;
/// The rank of a header that is as often the number of an order's item.
pub(crate) const ONLY_OVER_TEXT: u8 = 8;
/// The rank of a header that is looked for only when nothing else is found.
pub(crate) const LAST_RESORT: u8 = 9;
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
        let mut letters = [0; MOST_BYTES];
        let mut length = 0;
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

    /// Whether all the `words` together are an entry.
    pub fn is(&self, words: &[String]) -> bool {
        self.rank(&words.concat()).is_some()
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
pub(crate) fn mark(text: &str) -> Option<bool> {
    if text.is_empty() {
        Some(false)
    } else if YES.has(text) {
        Some(true)
    } else {
        NO.has(text).then_some(false)
    }
}

/// A text without its case, accents, spacing and punctuation. One of signs alone stays as it is.
pub(crate) fn key(text: &str) -> String {
    let key = folded(text);
    if key.is_empty() { text.into() } else { key }
}

fn folded(text: &str) -> String {
    let letters =
        text.nfkd().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase);
    // Turkish has an i with no dot, and German no capital ß.
    let folded: String = letters.map(|letter| if letter == 'ı' { 'i' } else { letter }).collect();
    if folded.contains('ß') { folded.replace('ß', "ss") } else { folded }
}

/// The [`key`] of each word, also in `CamelCase`. Each East Asian character is a word.
pub(crate) fn words(text: &str) -> Vec<String> {
    let is_alone =
        |letter: char| matches!(letter, '\u{3040}'..='\u{9FFF}' | '\u{AC00}'..='\u{D7A3}');
    let mut spaced = String::new();
    let mut last = ' ';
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

/// The same, with an acronym and a compound taken apart too: `SKUCode`, `Bestellstatus`, `ORDERQTY`.
pub(crate) fn fine_words(text: &str) -> Vec<String> {
    let letters: Vec<char> = text.chars().collect();
    let mut spaced = String::new();
    for (at, &letter) in letters.iter().enumerate() {
        let follows_acronym =
            at >= 2 && letters[at - 2..=at].iter().all(|letter| letter.is_uppercase());
        if follows_acronym && letters.get(at + 1).is_some_and(|next| next.is_lowercase()) {
            spaced.push(' ');
        }
        spaced.push(letter);
    }
    words(&spaced).iter().flat_map(|word| stems(word)).collect()
}

/// A word, cut before each stem that it ends with.
fn stems(word: &str) -> Vec<String> {
    const SHORTEST_HEAD: usize = 3;
    let mut cuts = word.char_indices().skip(SHORTEST_HEAD).map(|(at, _)| word.split_at(at));
    match cuts.find(|(_, stem)| STEM.rank(stem).is_some()) {
        Some((head, stem)) => [stems(head), vec![stem.into()]].concat(),
        None => vec![word.into()],
    }
}

/// A header's name, and the remark in brackets after it, such as a unit.
pub(crate) fn split_remark(header: &str) -> (&str, &str) {
    let (name, remark) = header.split_once(['(', '[', '（']).unwrap_or((header, ""));
    (name, remark.trim_end_matches([')', ']', '）']).trim())
}

/// What some `words` of a unit multiply by, as in `1000 pcs`, `'000` or `Tsd. Stück`.
pub(crate) fn multiplier(words: &[String]) -> i128 {
    let digits: String =
        words.iter().filter(|word| word.starts_with(char::is_numeric)).cloned().collect();
    let zeros = digits.strip_prefix('1').unwrap_or(&digits);
    if digits.len() > 2 && matches!(zeros, "00" | "000" | "0000" | "000000") {
        return 10i128.pow(zeros.len() as u32);
    }
    if MILLION.is_in(words) {
        return 1_000_000;
    }
    // The Chinese kilogram is two words, of which the first is "thousand".
    let is_one_unit = |pair: &[String]| !pair[0].is_ascii() && unit::is_quantity(&pair.concat());
    if words.windows(2).any(is_one_unit) {
        return 1;
    }
    let is_kilo_pieces =
        |word: &String| word.strip_prefix('k').is_some_and(|unit| unit::usual(unit) == Some("pcs"));
    if THOUSAND.is_in(words) || words.iter().any(is_kilo_pieces) { 1000 } else { 1 }
}
