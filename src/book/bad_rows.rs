//! How the rows that cannot be read are reported.

use std::fmt;

use super::findings::{EMPTY, Fault, UNCALCULATED};
use super::role::Role;
use super::rows::{Column, Rows};
use crate::notation::text::{LISTED, count, grouped};
use crate::notation::{Choice, MarkedRow, Pointer, Problem, ProblemKind};

/// A row that was left out because it cannot be read. It displays as the row, column and text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Skipped {
    pub(crate) mark: MarkedRow,
    message: String,
}

impl Skipped {
    pub(super) fn new(Fault { entry, role, why }: Fault, rows: &Rows) -> Self {
        let row = rows.numbers[entry];
        let message = match role.and_then(|role| rows.column(role)) {
            None => format!("row {row}: it {why}"),
            Some(column) if why == EMPTY || why == UNCALCULATED => {
                format!("{}: the cell {why}", rows.locate(column, entry))
            }
            Some(column) => {
                format!("{}: {} {why}", rows.locate(column, entry), column.quoted(entry))
            }
        };
        let column = role.and_then(|role| rows.column(role)).map(|column| column.place);
        Self { mark: MarkedRow { row, column, why }, message }
    }

    /// The line or sheet row, counting from 1.
    #[must_use]
    pub fn row(&self) -> u64 {
        self.mark.row.into()
    }
}

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// The problem that reports every bad row together, if there is any. Each has one of `faults`.
pub(super) fn refuse(faults: &[Fault], rows: &Rows) -> Result<(), Problem> {
    let describe = |&fault: &Fault| Skipped::new(fault, rows).message;
    let mut lines: Vec<String> = faults.iter().take(LISTED).map(describe).collect();
    if faults.len() > LISTED {
        lines.push(format!("and {} more", grouped(faults.len() - LISTED)));
    }
    let (message, them) = match faults.len() {
        0 => return Ok(()),
        1 => (lines.concat(), "it"),
        bad => (format!("{} cannot be read:\n  {}", count(bad, "row"), lines.join("\n  ")), "them"),
    };

    let mut pointer = Pointer::marked(faults.iter().map(|&fault| Skipped::new(fault, rows).mark));
    let mut help = format!("correct {them}, or pass --skip-invalid to plan without {them}");
    if faults.iter().any(|fault| fault.why == UNCALCULATED) {
        help = "open the workbook in a spreadsheet program, recalculate it and save it".into();
    } else if faults.iter().any(|fault| may_be_further_line(fault, rows)) {
        help = format!(
            "pass --fill-down if a row with no due date is a further line of the order above; otherwise {help}"
        );
        pointer = pointer.offer_fill_down();
    } else if let Some(role) = faults[0].role.filter(|_| faults.len() == rows.numbers.len()) {
        help +=
            &format!("; if this is the wrong column, name the right one with --{}", role.name());
        if role == Role::Due {
            help += ", or give its spelling with --date-format";
            pointer = pointer.offer("Say how dates are written", "date_format", Choice::Ask);
        }
    }
    let pointer = pointer.offer(format!("Plan without {them}"), "skip_invalid", Choice::On);
    Err(ProblemKind::BadRows.problem(message, help).pointing(pointer))
}

fn may_be_further_line(&Fault { entry, role, why }: &Fault, rows: &Rows) -> bool {
    let has_no_own_id =
        |ids: &Column| ["", ids.texts.get(entry - 1)].contains(&ids.texts.get(entry));
    entry > 0
        && role == Some(Role::Due)
        && why == EMPTY
        && rows.column(Role::Id).is_none_or(has_no_own_id)
}
