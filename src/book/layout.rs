//! The first phase: finds a sheet's header, and each column's role.

use super::filter::Filter;
use super::header::Header;
use super::options::Options;
use super::role::{Holds, Role};
use super::vocabulary::key;
use crate::notation::text::quoted;
use crate::notation::{Problem, ProblemKind};
use crate::sheets::{Preview, Sheet};

/// The header is among this many of a sheet's first rows that are not blank.
const TITLE_ROWS: usize = 100;

pub(super) struct Layout {
    pub sheet: Sheet,
    pub header: Header,
    pub fields: Vec<Field>,
    pub filter: Filter,
    /// Why there is no column of values. That can wait until a run needs one.
    pub no_value: Option<Problem>,
}

/// Where a role's cells are.
pub(super) struct Field {
    pub role: Role,
    /// Only an id has more than one.
    pub places: Vec<usize>,
    pub header: String,
}

/// The first row with all that is required, or else the likeliest one.
pub(super) fn find_header(preview: &Preview, options: &Options) -> Result<Header, Problem> {
    let mut best: Option<((usize, usize), Header)> = None;
    for header in preview.rows().take(TITLE_ROWS).map(Header::new) {
        let likeness = (header.score(options), header.filled());
        if likeness.0 >= Header::COMPLETE {
            return Ok(header);
        } else if best.as_ref().is_none_or(|best| likeness > best.0) {
            best = Some((likeness, header));
        }
    }
    best.map(|(_, header)| header).ok_or_else(empty)
}

pub(super) fn empty() -> Problem {
    let help = "give a file with a header row and a row for each order";
    ProblemKind::Unreadable.problem("it is empty", help)
}

impl Layout {
    pub fn new(sheet: Sheet, header: Header, options: &Options) -> Result<Self, Problem> {
        let (fields, filter) = (Vec::new(), Filter::default());
        let mut layout = Self { sheet, header, fields, filter, no_value: None };
        for role in Role::all() {
            match layout.choose(role, options) {
                Ok(places) if places.is_empty() => {}
                Ok(places) => layout.add(role, places),
                Err(problem) if role == Role::Value && !options.needs_values => {
                    layout.no_value = Some(problem);
                }
                Err(problem) => return Err(problem),
            }
        }
        layout.filter = Filter::new(&options.filters, &layout.header)?;
        Ok(layout)
    }

    /// The first column of `role`.
    pub fn place(&self, role: Role) -> Option<usize> {
        self.fields.iter().find(|field| field.role == role).map(|field| field.places[0])
    }

    fn add(&mut self, role: Role, places: Vec<usize>) {
        let headers: Vec<&str> = places.iter().map(|&at| &self.header.cells[at][..]).collect();
        self.fields.push(Field { role, header: headers.join("/"), places });
    }

    fn choose(&self, role: Role, options: &Options) -> Result<Vec<usize>, Problem> {
        let (flag, named) = (role.name(), role.named(options));
        let mut places = Vec::new();
        for name in named.iter().filter(|name| !name.is_empty()) {
            places.push(self.header.named(name, flag)?);
        }
        if named.is_empty() {
            places = self.header.candidates(role);
            places.retain(|&at| role == Role::Customer || self.is_free(at, options));
            match places.len() {
                0 | 1 => {}
                _ if role.holds() == Holds::Text => places.truncate(1),
                _ => return Err(self.header.ambiguous(&places, flag)),
            }
        }
        if places.is_empty() && (role.is_required() || role == Role::Value) {
            let help = format!("name it with --{flag} COLUMN");
            return Err(self.header.lacks(&format!("{flag} column"), help));
        }
        Ok(places)
    }

    fn is_used(&self, column: usize) -> bool {
        self.fields.iter().any(|field| field.places.contains(&column))
    }

    /// Whether no role has the column, and no option names it.
    fn is_free(&self, column: usize, options: &Options) -> bool {
        let mut names = Role::all().flat_map(|role| role.named(options));
        !self.is_used(column) && !names.any(|name| self.header.called(name) == [column])
    }

    /// Which columns were taken, and which of their rivals were not.
    pub fn assumptions(&self) -> Vec<String> {
        let is_news = |field: &&Field| {
            !matches!(field.role, Role::Unit | Role::Currency)
                && !field.header.eq_ignore_ascii_case(field.role.name())
        };
        let describe =
            |field: &Field| format!("{} is {}", field.role.name(), quoted(&field.header));
        let taken: Vec<String> = self.fields.iter().filter(is_news).map(describe).collect();

        let is_rival = |&at: &usize| {
            let key = key(&self.header.cells[at]);
            let is_alike =
                ["qty", "quantity", "due", "firmed"].iter().any(|word| key.contains(word));
            is_alike && !key.contains("unit") && !self.is_used(at)
        };
        let rivals: Vec<usize> = (0..self.header.cells.len()).filter(is_rival).collect();

        let mut sentences = Vec::new();
        if !taken.is_empty() {
            sentences.push(format!("Columns: {}.", taken.join(", ")));
        }
        if !rivals.is_empty() {
            sentences.push(format!("Not used: {}.", self.header.describe(&rivals)));
        }
        sentences
    }
}
