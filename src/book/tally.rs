//! The different texts of a column, for a sentence about it.

use crate::notation::text::{LISTED, grouped, quoted};

#[derive(Default)]
pub(crate) struct Tally {
    /// The first few texts, and how often each was seen.
    counts: Vec<(String, usize)>,
    /// How many were added in all.
    pub total: usize,
}

impl Tally {
    /// Counts `text` if it is among those listed, and says whether it was.
    pub fn add_known(&mut self, text: &str) -> bool {
        let Some((_, count)) = self.counts.iter_mut().find(|(known, _)| known == text) else {
            return false;
        };
        *count += 1;
        self.total += 1;
        true
    }

    pub fn add(&mut self, text: &str) {
        if !self.add_known(text) {
            self.total += 1;
            if self.counts.len() < LISTED {
                self.counts.push((text.into(), 1));
            }
        }
    }

    /// `"Open" (12), "Done" (3)`.
    pub fn describe(&self) -> String {
        let describe =
            |(text, count): &(String, usize)| format!("{} ({})", quoted(text), grouped(count));
        let mut texts: Vec<String> = self.counts.iter().map(describe).collect();
        let others = self.total - self.counts.iter().map(|(_, count)| count).sum::<usize>();
        if others > 0 {
            texts.push(format!("others ({})", grouped(others)));
        }
        texts.join(", ")
    }
}
