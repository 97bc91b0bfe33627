//! The rows that cannot be read, and how they are reported.

use std::fmt;

use super::header::Role;
use super::table::Table;
use crate::notation::text::{LISTED, count, grouped, quoted};
use crate::notation::{Problem, ProblemKind};

pub(super) const EMPTY: &str = "is empty";

/// A row that was left out because it cannot be read. It displays as the row, column and text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Skipped {
    row: u32,
    message: String,
}

impl Skipped {
    /// The line or sheet row, counting from 1.
    #[must_use]
    pub fn row(&self) -> u64 {
        self.row.into()
    }
}

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Good,
    Ignored,
    /// The place of its first fault in `kinds`.
    Bad(u8),
}

/// The state of each entry of a table.
#[derive(Clone, Default)]
pub(super) struct Faults {
    states: Vec<State>,
    /// Each column and reason that any fault has. There are a few dozen at most.
    kinds: Vec<(Option<Role>, &'static str)>,
}

impl Faults {
    /// Notes a fault in a cell, or with no role in the whole row. `why` ends a sentence about it.
    pub fn add(&mut self, entry: usize, role: Option<Role>, why: &'static str) {
        if self.is_good(entry) {
            let kind =
                self.kinds.iter().position(|&kind| kind == (role, why)).unwrap_or_else(|| {
                    self.kinds.push((role, why));
                    self.kinds.len() - 1
                });
            self.set(entry, State::Bad(kind as u8));
        }
    }

    pub fn add_all(&mut self, other: &Self) {
        other.bad().for_each(|(entry, role, why)| self.add(entry, role, why));
    }

    /// Notes that an entry is no order, and so has no faults.
    pub fn ignore(&mut self, entry: usize) {
        self.set(entry, State::Ignored);
    }

    pub fn is_good(&self, entry: usize) -> bool {
        self.states.get(entry).is_none_or(|&state| state == State::Good)
    }

    /// Whether the entry's cells cannot be trusted to be in their columns.
    pub fn is_shifted(&self, entry: usize) -> bool {
        matches!(self.states.get(entry), Some(&State::Bad(kind)) if self.kinds[usize::from(kind)].0.is_none())
    }

    /// A fresh record in which the entries that are not good here are ignored.
    pub fn only_left_out(&self) -> Self {
        let ignored = |&state: &State| if state == State::Good { state } else { State::Ignored };
        Self { states: self.states.iter().map(ignored).collect(), kinds: Vec::new() }
    }

    pub fn all_good(&self) -> bool {
        self.states.is_empty()
    }

    fn set(&mut self, entry: usize, state: State) {
        self.states.resize(self.states.len().max(entry + 1), State::Good);
        self.states[entry] = state;
    }

    fn bad(&self) -> impl Iterator<Item = (usize, Option<Role>, &'static str)> {
        self.states.iter().enumerate().filter_map(|(entry, state)| match *state {
            State::Bad(kind) => {
                Some((entry, self.kinds[usize::from(kind)].0, self.kinds[usize::from(kind)].1))
            }
            _ => None,
        })
    }

    pub fn skipped(&self, table: &Table) -> impl Iterator<Item = Skipped> {
        self.bad().map(|(entry, role, why)| {
            let row = table.rows[entry];
            let message = match role.map(|role| &table.columns[role as usize]) {
                None => format!("row {row}: it {why}"),
                Some(column) => {
                    let subject = if why == EMPTY {
                        "the cell".into()
                    } else {
                        quoted(column.texts.get(entry))
                    };
                    format!("row {row}, column {}: {subject} {why}", quoted(&column.header))
                }
            };
            Skipped { row, message }
        })
    }

    /// The problem that reports every bad row together, if there is any.
    pub fn check(&self, table: &Table) -> Result<(), Problem> {
        let bad = self.bad().count();
        let mut lines: Vec<String> =
            self.skipped(table).take(LISTED).map(|skipped| skipped.message).collect();
        if bad > LISTED {
            lines.push(format!("and {} more", grouped(bad - LISTED)));
        }
        let message = match bad {
            0 => return Ok(()),
            1 => lines.concat(),
            _ => format!("{} cannot be read:\n  {}", count(bad, "row"), lines.join("\n  ")),
        };
        let them = if bad == 1 { "it" } else { "them" };
        let mut help = format!("correct {them}, or pass --skip-invalid to plan without {them}");
        if bad == table.rows.len()
            && let Some((_, Some(role), _)) = self.bad().next()
        {
            help += &format!(
                "; if this is the wrong column, name the right one with --{}",
                role.name()
            );
            if role == Role::Due {
                help += ", or give its spelling with --date-format";
            }
        }
        Err(ProblemKind::BadRows.problem(message, help))
    }
}
