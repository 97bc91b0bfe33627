//! How the rows that cannot be read are reported.

use std::fmt;

use crate::book::findings::{EMPTY, Fault, UNCALCULATED, UNLIKE_FORMAT};
use crate::book::role::Role;
use crate::book::rows::{Column, Rows};
use crate::notation::text::{LISTED, count, grouped};
use crate::notation::{Choice, MarkedRow, Part, Phrase, Problem, ProblemKind, Wording, phrase};
use crate::settings::Setting;

/// A row that was left out because it cannot be read. It displays as the row, column and text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Skipped {
    row: u32,
    column: Option<usize>,
    /// The start of a sentence that `why` ends.
    subject: String,
    why: &'static str,
}

impl Skipped {
    pub(crate) fn new(Fault { entry, role, why }: Fault, rows: &Rows) -> Self {
        let row = rows.numbers[entry];
        let column = role.and_then(|role| rows.column(role));
        let subject = match column {
            None => format!("row {row}: it"),
            Some(column) if why == EMPTY || why == UNCALCULATED => {
                format!("{}: the cell", rows.locate(column, entry))
            }
            Some(column) => format!("{}: {}", rows.locate(column, entry), column.quoted(entry)),
        };
        Self { row, column: column.map(|column| column.place), subject, why }
    }

    pub(crate) fn mark(&self) -> MarkedRow {
        let Self { row, column, why, .. } = *self;
        let why = if why == UNLIKE_FORMAT { phrase!("{why} " DateFormat) } else { why.into() };
        MarkedRow { row, column, why }
    }

    pub(crate) fn describe(&self) -> Phrase {
        phrase!({&self.subject[..]} " " {self.mark().why})
    }

    /// The line or sheet row, counting from 1.
    #[must_use]
    pub fn row(&self) -> u64 {
        self.row.into()
    }
}

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe().worded(Wording::Flags))
    }
}

/// The problem that reports every bad row together, if there is any. `faults` has one for each.
pub(crate) fn refuse(faults: &[Fault], rows: &Rows) -> Result<(), Problem> {
    let skipped = faults.iter().map(|&fault| Skipped::new(fault, rows));
    let (finding, them) = match faults {
        [] => return Ok(()),
        &[only] => (Skipped::new(only, rows).describe(), "it"),
        _ => (listing(skipped.clone()), "them"),
    };

    let is_uncalculated = faults.iter().any(|fault| fault.why == UNCALCULATED);
    let has_further_lines = faults.iter().any(|fault| may_be_further_line(fault, rows));
    let are_all_bad = faults.len() == rows.numbers.len();
    let usual = phrase!("correct {them}, or " pass SkipInvalid " to plan without {them}");
    let refusal = |advice: Phrase| ProblemKind::BadRows.problem(finding, advice);
    let mut problem;
    if is_uncalculated {
        problem = refusal(
            "open the workbook in a spreadsheet program, recalculate it and save it".into(),
        );
    } else if has_further_lines {
        problem = refusal(phrase!(
            pass FillDown " if a row with no due date is a further line of the order above; otherwise " {usual}
        ));
        problem.diagnostic.offer_fill_down();
    } else if are_all_bad && let Some(setting) = faults[0].role.and_then(Role::setting) {
        let advice =
            phrase!({usual} "; if this is the wrong column, name the right one with " {setting});
        if setting == Setting::Due {
            problem = refusal(phrase!({advice} ", or give its spelling with " DateFormat));
            problem.diagnostic.offer("Say how dates are written", Setting::DateFormat, Choice::Ask);
        } else {
            problem = refusal(advice);
        }
    } else {
        problem = refusal(usual);
    }
    problem.diagnostic.marking(skipped.map(|row| row.mark()));
    problem.diagnostic.offer(format!("Plan without {them}"), Setting::SkipInvalid, Choice::On);
    Err(problem)
}

/// The workbench marks each row in its grid, and needs no list.
fn listing(rows: impl ExactSizeIterator<Item = Skipped> + Clone) -> Phrase {
    let [flags, keywords] = [Wording::Flags, Wording::Keywords].map(|wording| {
        let mut list = String::from(":");
        for row in rows.clone().take(LISTED) {
            list += &format!("\n  {}", row.describe().worded(wording));
        }
        if rows.len() > LISTED {
            list += &format!("\n  and {} more", grouped(rows.len() - LISTED));
        }
        list
    });
    let list = Part::by_face(&flags, &keywords, ". They are marked on the book's step");
    phrase!({count(rows.len(), "row")} " cannot be read" {list})
}

fn may_be_further_line(&Fault { entry, role, why }: &Fault, rows: &Rows) -> bool {
    let has_no_own_id = |ids: &Column| {
        let id = ids.texts.get(entry);
        id.is_empty() || id == ids.texts.get(entry - 1)
    };
    entry > 0
        && role == Some(Role::Due)
        && why == EMPTY
        && rows.column(Role::Id).is_none_or(has_no_own_id)
}
