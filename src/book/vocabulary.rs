//! The lists of words in `vocabulary.txt`.

use std::collections::HashMap;
use std::sync::OnceLock;

pub(super) static TOTAL: Words = Words::new("total");
pub(super) static YES: Words = Words::new("yes");
pub(super) static NO: Words = Words::new("no");

/// One list, in every language.
pub(super) struct Words {
    pub name: &'static str,
    ranks: OnceLock<HashMap<String, u8>>,
}

impl Words {
    pub const fn new(name: &'static str) -> Self {
        Self { name, ranks: OnceLock::new() }
    }

    pub fn has(&self, text: &str) -> bool {
        self.rank(&key(text)).is_some()
    }

    /// The rank of the word with this [`key`], if the list has it.
    pub fn rank(&self, key: &str) -> Option<u8> {
        self.ranks.get_or_init(|| self.load()).get(key).copied()
    }

    fn load(&self) -> HashMap<String, u8> {
        let mut ranks = HashMap::new();
        for line in include_str!("vocabulary.txt").lines() {
            let Some((label, words)) = line.split_once(" = ") else { continue };
            let (name, rank) = label.split_once(' ').unwrap_or((label, "0"));
            if name == self.name {
                let rank: u8 = rank.parse().expect("a rank is a small number");
                ranks.extend(words.split(", ").map(|word| (key(word), rank)));
            }
        }
        ranks
    }
}

/// A text without its case, spacing and punctuation. One of signs alone stays as it is.
pub(super) fn key(text: &str) -> String {
    let letters = text.chars().filter(|letter| letter.is_alphanumeric());
    let key: String = letters.flat_map(char::to_lowercase).collect();
    if key.is_empty() { text.into() } else { key }
}
