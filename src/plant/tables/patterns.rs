//! The names in a table's rows. `*` matches any text, and case is ignored.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use crate::notation::text::grouped;
use crate::notation::{Problem, ProblemKind};

/// Every product is tried against each pattern with a `*`.
const MAX_WILD: usize = 2000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Patterns {
    /// Each as it was first written.
    texts: Vec<String>,
    by_folded: HashMap<String, u32>,
    /// The parts between the stars of each one that has any.
    wild: Vec<(u32, Vec<String>)>,
}

/// A name as it is compared, however its accents are encoded and however wide its letters are.
pub(crate) fn folded(name: &str) -> String {
    if name.is_ascii() {
        name.trim().to_ascii_lowercase()
    } else {
        name.trim().nfkc().collect::<String>().to_lowercase()
    }
}

impl Patterns {
    /// The number of this pattern.
    pub(super) fn add(&mut self, text: &str) -> Result<u32, Problem> {
        let (key, number) = (folded(text), self.texts.len() as u32);
        if let Some(&known) = self.by_folded.get(&key) {
            return Ok(known);
        } else if key.contains('*') {
            self.wild.push((number, key.split('*').map(String::from).collect()));
        }
        if self.wild.len() > MAX_WILD {
            let message =
                format!("more than the limit of {} different names have a *", grouped(MAX_WILD));
            return Err(ProblemKind::Limit.problem(message, "use fewer and wider ones"));
        }
        self.by_folded.insert(key, number);
        self.texts.push(text.into());
        Ok(number)
    }

    pub fn len(&self) -> usize {
        self.texts.len()
    }

    pub fn text(&self, pattern: u32) -> &str {
        &self.texts[pattern as usize]
    }

    /// The folded names that have no `*`.
    pub fn plain_names(&self) -> impl Iterator<Item = &str> {
        self.by_folded.keys().map(String::as_str).filter(|name| !name.contains('*'))
    }

    /// Whether a folded name matches any pattern but `*`.
    pub fn names(&self, name: &str) -> bool {
        self.matching(name).any(|pattern| self.text(pattern) != "*")
    }

    /// The patterns that match a folded name.
    pub fn matching<'a>(&'a self, name: &'a str) -> impl Iterator<Item = u32> {
        let plain = self.by_folded.get(name).copied().filter(|_| !name.contains('*'));
        plain.into_iter().chain(
            self.wild.iter().filter(|(_, parts)| matches(parts, name)).map(|&(number, _)| number),
        )
    }
}

fn matches(parts: &[String], name: &str) -> bool {
    let [first, middle @ .., last] = parts else { return false };
    let between = name.strip_prefix(&first[..]).and_then(|rest| rest.strip_suffix(&last[..]));
    between
        .and_then(|between| {
            middle.iter().try_fold(between, |rest, part| Some(rest.split_once(&part[..])?.1))
        })
        .is_some()
}
