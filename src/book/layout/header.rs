//! A row that may be the header, and the columns that a name means in it.

use crate::book::options::Options;
use crate::book::role::{Holds, Role};
use crate::notation::text::{list, quoted};
use crate::notation::vocabulary::{
    LAST_RESORT, OTHER, PAST, SUFFIX, fine_words, key, split_remark, words,
};
use crate::notation::{Argument, Choice, Part, Phrase, Problem, ProblemKind, phrase};
use crate::settings::Setting;
use crate::sheets::Row;

/// No header is longer than this, and looking at a longer cell would only take time.
const LONGEST: usize = 200;
/// Inside a longer header, these names are about anything.
const VAGUE: [&str; 13] =
    ["q", "d", "id", "no", "name", "reference", "ref", "po", "so", "wo", "item", "part", "grade"];

#[derive(Clone, Debug)]
pub(crate) struct Header {
    pub row: u32,
    pub cells: Vec<String>,
    /// The [`key`] of each cell, without its remark.
    keys: Vec<String>,
    /// Whether the sheet has none, so that its columns are known by number.
    pub is_made_up: bool,
}

impl Header {
    pub fn new(row: Row<'_>) -> Self {
        let cells: Vec<String> =
            row.cells().map(|cell| cell.text.chars().take(LONGEST).collect()).collect();
        let keys = cells.iter().map(|cell| key(split_remark(cell).0)).collect();
        Self { row: row.number, cells, keys, is_made_up: false }
    }

    /// The header for a sheet that starts with an order.
    pub fn above(row: Row<'_>) -> Self {
        let cells: Vec<String> =
            (1..=row.width()).map(|number| format!("Column {number}")).collect();
        Self {
            row: row.number - 1,
            keys: cells.iter().map(|cell| key(cell)).collect(),
            cells,
            is_made_up: true,
        }
    }

    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    /// How much it looks like the header.
    pub fn score(&self, options: &Options) -> usize {
        let has = |role: &Role| match role.named(options).first() {
            Some(name) => self.filled() >= 2 && !self.called(name).is_empty(),
            None => !self.candidates(*role).is_empty(),
        };
        let weight = |role: Role| if role.is_required() { 20 } else { 1 };
        Role::all().filter(has).map(weight).sum()
    }

    /// The rank of a column's header among the names for `role`, if it is one.
    pub fn rank(&self, column: usize, role: Role) -> Option<u8> {
        let rank = role.headers().rank(&self.keys[column])?;
        let remark = split_remark(&self.cells[column]).1;
        // A confirmed date is still to be met.
        let is_confirmed_date = || role == Role::Due && Role::Promised.headers().has(remark);
        let is_past = role.is_required() && PAST.is_in(&words(remark)) && !is_confirmed_date();
        if is_past { None } else { Some(rank) }
    }

    /// The columns with the best-ranked of the names for `role`.
    pub fn candidates(&self, role: Role) -> Vec<usize> {
        match (0..self.keys.len()).filter_map(|at| self.rank(at, role)).min() {
            Some(best) if best < LAST_RESORT => {
                self.matching(|at| self.rank(at, role) == Some(best))
            }
            _ => Vec::new(),
        }
    }

    /// Whether a column's header says that it is about the past, or about something else.
    pub fn is_ruled_out(&self, column: usize) -> bool {
        rules_out(&words(&self.cells[column]))
    }

    /// The columns whose headers hold a name for `role` among other words. A name for text must end
    /// the header: "Product group" is no product.
    pub fn wrapping(&self, role: Role) -> Vec<usize> {
        let wraps_plainly = |at: usize| self.wraps(at, role, words, LAST_RESORT - 1);
        let is_last_resort = |at: usize| self.rank(at, role) == Some(LAST_RESORT);
        let wraps_finely = |at: usize| self.wraps(at, role, fine_words, LAST_RESORT);
        self.first_matching(&[&wraps_plainly, &is_last_resort, &wraps_finely])
    }

    /// Whether a column's header, `split` into words, holds a name for `role` of at most this `rank`.
    fn wraps(&self, column: usize, role: Role, split: fn(&str) -> Vec<String>, rank: u8) -> bool {
        let words = split(split_remark(&self.cells[column]).0);
        let wraps = role.headers().runs_in(&words).any(|run| {
            let (name, rest) = (words[run.clone()].concat(), words[run.end..].concat());
            let is_placed = role.holds() != Holds::Text || rest.is_empty() || SUFFIX.has(&rest);
            is_placed && !VAGUE.contains(&&name[..]) && role.headers().rank(&name) <= Some(rank)
        });
        wraps && !rules_out(&split(&self.cells[column]))
    }

    /// Whether a column's header ends as that of an id does.
    pub fn is_of_ids(&self, column: usize) -> bool {
        fine_words(split_remark(&self.cells[column]).0).last().is_some_and(|last| SUFFIX.has(last))
            || self.wraps(column, Role::Id, fine_words, LAST_RESORT)
    }

    /// The columns that have a header and pass the `test`.
    pub fn matching(&self, test: impl Fn(usize) -> bool) -> Vec<usize> {
        (0..self.cells.len()).filter(|&at| !self.cells[at].is_empty() && test(at)).collect()
    }

    /// The same for the first of the `tests` that any column passes.
    pub fn first_matching(&self, tests: &[&dyn Fn(usize) -> bool]) -> Vec<usize> {
        let mut matches = tests.iter().map(|test| self.matching(test));
        matches.find(|columns| !columns.is_empty()).unwrap_or_default()
    }

    /// The columns that match `name` most closely, or else the one with that number.
    pub fn called(&self, name: &str) -> Vec<usize> {
        let (name, wanted) = (name.trim(), key(name));
        // A row of orders is no header, whatever is asked of it.
        let is_worded = |at: usize| self.cells[at].starts_with(char::is_alphabetic);
        self.first_matching(&[
            &|at| self.cells[at] == name,
            &|at| key(&self.cells[at]) == wanted,
            &|at| !wanted.is_empty() && self.keys[at] == wanted,
            &|at| name.parse() == Ok(at + 1) && is_worded(at),
        ])
    }

    /// The one column that `setting` calls `name`.
    pub fn named(&self, name: &str, setting: Setting) -> Result<usize, Problem> {
        match self.called(name)[..] {
            [column] => Ok(column),
            [] => {
                let message = self.lacks(&format!("column {}", quoted(name)));
                let advice = phrase!("give " {setting} " one of those");
                let mut problem = ProblemKind::Setting.problem(message, advice);
                problem.diagnostic.place.unmatched = Some(setting);
                Err(problem)
            }
            ref columns => Err(self.ambiguous(columns, setting)),
        }
    }

    /// The finding that `what` is not among its columns.
    pub fn lacks(&self, what: &str) -> String {
        // A header that is made up stands above the first row that the user sees.
        let row = if self.is_made_up { self.row + 1 } else { self.row };
        let columns = self.describe(&self.matching(|_| true));
        format!("row {row}: found no {what} among {columns}")
    }

    pub fn ambiguous(&self, columns: &[usize], setting: Setting) -> Problem {
        let choices = columns.iter().take(4).map(|&at| Part::Given(setting, self.argument(at)));
        let rivals = self.describe(columns);
        let name = setting.row().flag;
        let message = format!("row {}: {rivals} could each be the {name} column", self.row);
        let mut problem =
            ProblemKind::Ambiguous.problem(message, phrase!(pass {Phrase::either(choices)}));
        if Role::all().any(|role| role.setting() == Some(setting)) {
            for &column in columns {
                let label = format!("{} (column {})", quoted(&self.cells[column]), column + 1);
                problem.diagnostic.offer(label, setting, Choice::Column(column));
            }
        }
        problem
    }

    /// What to give a setting so that it means `column`.
    pub fn argument(&self, column: usize) -> Argument {
        match &self.cells[column] {
            cell if is_safe_in_quotes(cell) && self.called(cell).len() == 1 => {
                Argument::Header(cell.clone())
            }
            _ => Argument::Text((column + 1).to_string()),
        }
    }

    pub fn describe(&self, columns: &[usize]) -> String {
        list(columns.iter().map(|&at| quoted(&self.cells[at])))
    }
}

fn rules_out(words: &[String]) -> bool {
    PAST.is_in(words) || OTHER.is_in(words)
}

/// Whether a shell takes [`quoted`] text as it stands.
fn is_safe_in_quotes(text: &str) -> bool {
    !text.contains(['"', '$', '`', '\\', '!']) && quoted(text).len() == text.len() + 2
}
