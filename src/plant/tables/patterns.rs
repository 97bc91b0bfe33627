//! The names in a table's rows. `*` matches any text, and case is ignored.

use std::collections::{HashMap, HashSet};

use unicode_normalization::UnicodeNormalization;

use crate::notation::text::{grouped, is_digits};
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

/// A name of digits, without the zeros that a spreadsheet may have taken or added: `000710` and `710.0` are `710`.
pub(crate) fn as_code(name: &str) -> Option<&str> {
    let digits = digits(name);
    is_digits(digits).then(|| digits.trim_start_matches('0'))
}

fn digits(name: &str) -> &str {
    name.strip_suffix(".0").unwrap_or(name)
}

/// Whether a name has a star for "by", as `Tube 20*2` has.
fn is_size(name: &str) -> bool {
    name.as_bytes().windows(3).any(|letters| matches!(letters, [b'0'..=b'9', b'*', b'0'..=b'9']))
}

/// A name as it is compared with another of the same table.
pub(super) fn compared(name: &str) -> String {
    let name = folded(name);
    as_code(&name).filter(|code| !code.is_empty()).map_or(name.clone(), String::from)
}

impl Patterns {
    /// The number of this pattern.
    pub(super) fn add(&mut self, text: &str) -> Result<u32, Problem> {
        let key = folded(text);
        if let Some(&known) = self.by_folded.get(&key) {
            return Ok(known);
        }
        let number = self.texts.len() as u32;
        if key.contains('*') {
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

    /// Whether a name matches any pattern but `*`.
    pub fn names(&self, name: &str) -> bool {
        self.of_products(&[folded(name)])[0].iter().any(|&pattern| self.text(pattern) != "*")
    }

    /// The patterns that each of a book's folded `names` matches. A code matches itself with more or
    /// fewer zeros, unless that could be another.
    pub fn of_products(&self, names: &[String]) -> Vec<Vec<u32>> {
        let literal = self.with_literal_stars(names);
        // The digits and the number of each pattern that spells a code.
        let mut spellings_of_code: HashMap<&str, Vec<(&str, u32)>> = HashMap::new();
        for (key, &number) in &self.by_folded {
            if let Some(code) = as_code(key) {
                spellings_of_code.entry(code).or_default().push((digits(key), number));
            }
        }
        let mut products_of_code: HashMap<&str, usize> = HashMap::new();
        for code in names.iter().filter_map(|name| as_code(name)) {
            *products_of_code.entry(code).or_default() += 1;
        }

        let of_product = |name: &String| {
            let mut own: Vec<u32> =
                self.matching(name).filter(|pattern| !literal.contains(pattern)).collect();
            own.extend(self.by_folded.get(name));
            if let Some(code) = as_code(name)
                && let Some(spellings) = spellings_of_code.get(code)
            {
                let (first, _) = spellings[0];
                let is_unique = products_of_code[code] == 1
                    && spellings.iter().all(|&(spelling, _)| spelling == first);
                for &(spelling, pattern) in spellings {
                    if is_unique || spelling == digits(name) {
                        own.push(pattern);
                    }
                }
            }
            own.sort_unstable();
            own.dedup();
            own
        };
        names.iter().map(of_product).collect()
    }

    /// The patterns whose star is no wildcard: one of the `names`, or a size if some of those are sizes.
    fn with_literal_stars(&self, names: &[String]) -> HashSet<u32> {
        let has_sizes = names.iter().any(|name| is_size(name));
        let starred: HashSet<&str> = names
            .iter()
            .map(String::as_str)
            .filter(|name| name.contains('*') && *name != "*")
            .collect();
        let is_literal =
            |(key, _): &(&String, &u32)| starred.contains(&key[..]) || has_sizes && is_size(key);
        self.by_folded.iter().filter(is_literal).map(|(_, &number)| number).collect()
    }

    /// The patterns that match a folded name.
    pub fn matching<'a>(&'a self, name: &'a str) -> impl Iterator<Item = u32> {
        let plain = if name.contains('*') { None } else { self.by_folded.get(name).copied() };
        plain.into_iter().chain(
            self.wild.iter().filter(|(_, parts)| matches(parts, name)).map(|&(number, _)| number),
        )
    }
}

/// Whether `name` is these `parts` in turn, with any text between them.
fn matches(parts: &[String], name: &str) -> bool {
    let [first, middle @ .., last] = parts else { return false };
    let between = name.strip_prefix(&first[..]).and_then(|rest| rest.strip_suffix(&last[..]));
    let Some(mut rest) = between else { return false };
    for part in middle {
        let Some((_, after)) = rest.split_once(&part[..]) else { return false };
        rest = after;
    }
    true
}
