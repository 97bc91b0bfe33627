//! The orders that an id or a test means.

use super::Book;
use super::condition::Test;
use super::tally::Tally;
use crate::notation::text::{quoted, unpadded};
use crate::notation::{Phrase, Problem, ProblemKind, phrase};
use crate::settings::Setting;
use crate::sheets::Texts;

impl Book {
    /// The orders with the id `which`, or else those that pass it as a test. There is at least one.
    pub(crate) fn select(&self, which: &str, setting: Setting) -> Result<Vec<usize>, Problem> {
        let refuse = |help: String| {
            let finding = phrase!({setting} " " {quoted(which)} " matches no order");
            ProblemKind::Setting.problem(finding, help).in_book(&self.name, ':')
        };
        let found = self.with_id(which.trim(), setting);
        if !found.is_empty() {
            return Ok(found);
        }
        if let Some(why) = self.why_left_out(which.trim(), setting) {
            let finding = phrase!({setting} " " {quoted(which)} " is not planned: " {why});
            let help = "name only orders that are planned, or correct that row";
            return Err(ProblemKind::Setting.problem(finding, help).in_book(&self.name, ':'));
        }
        if !which.contains(['=', '~', '<', '>']) {
            let first_id = self.labels.ids.iter().next();
            let example = first_id.map(|id| format!(" such as {}", quoted(id))).unwrap_or_default();
            return Err(refuse(format!(
                "give the id of an order that is planned{example}, or a test such as Customer=Acme"
            )));
        }

        let test = Test::parse(which, setting)?;
        let texts = match (self.header.named(&test.column, setting), self.labels.of(&test.column)) {
            (Ok(place), _) => self
                .labels
                .at(place)
                .ok_or_else(|| refuse("carry the column that it tests".into()))?,
            (Err(_), Some(texts)) => texts,
            (Err(problem), None) => return Err(problem.in_book(&self.name, ',')),
        };
        let found = matching(texts, |text| test.passes(text));
        if found.is_empty() {
            let mut held = Tally::default();
            for text in texts.iter() {
                held.add(text);
            }
            return Err(refuse(format!(
                "among the orders that are planned, that column holds {}",
                held.describe()
            )));
        }
        Ok(found)
    }

    /// The orders with this id, or failing those with ever looser spellings of it.
    fn with_id(&self, wanted: &str, setting: Setting) -> Vec<usize> {
        let ids = &self.labels.ids;
        let mut found = matching(ids, |id| id == wanted);
        if found.is_empty() {
            let lowered = wanted.to_lowercase();
            found = matching(ids, |id| id.to_lowercase() == lowered);
        }
        if found.is_empty() && self.labels.has_padded_ids {
            found = matching(ids, |id| unpadded(id) == unpadded(wanted));
        }
        if found.is_empty() && setting != Setting::Running {
            found = self.rows_of_order(wanted);
        }
        found
    }

    /// Why the file's order with this id is not in the book, if it has one.
    fn why_left_out(&self, wanted: &str, setting: Setting) -> Option<Phrase> {
        let lowered = wanted.to_lowercase();
        let may_be_number = self.labels.has_joined_ids && setting != Setting::Running;
        self.left_out.explain(|id| {
            let id = id.to_lowercase();
            id == lowered
                || self.labels.has_padded_ids && unpadded(&id) == unpadded(&lowered)
                || may_be_number && id.rsplit_once('/').is_some_and(|(order, _)| order == lowered)
        })
    }

    /// The rows that go together under this `number`, or whose ids are joined from it and an item.
    fn rows_of_order(&self, number: &str) -> Vec<usize> {
        let is_number =
            |text: &str| !text.is_empty() && text.to_lowercase() == number.to_lowercase();
        let is_in_group = |index: usize| {
            self.demands.groups.as_ref().is_some_and(|groups| is_number(groups.get(index)))
        };
        let ids = &self.labels.ids;
        let is_item = |index: usize| {
            self.labels.has_joined_ids
                && ids.get(index).rsplit_once('/').is_some_and(|(order, _)| is_number(order))
        };
        (0..self.len()).filter(|&index| is_in_group(index) || is_item(index)).collect()
    }
}

/// The places of the `texts` that pass a `test`.
fn matching(texts: &Texts, test: impl Fn(&str) -> bool) -> Vec<usize> {
    texts.iter().enumerate().filter(|&(_, text)| test(text)).map(|(index, _)| index).collect()
}
