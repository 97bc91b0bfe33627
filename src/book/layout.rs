//! The first phase: gives the columns under a header their roles.

use super::condition::Test;
use super::filter::Filter;
use super::header::{Header, split_remark};
use super::heading::Heading;
use super::options::Options;
use super::role::{Holds, Role, Unnamed};
use super::status::heads_marks;
use super::vocabulary::{LAST_RELEASED, ONLY_OVER_TEXT, OTHER, key, words};
use crate::notation::text::quoted;
use crate::notation::{Problem, unit};
use crate::sheets::Sheet;

/// No more columns than this are watched for one role.
const MOST_WATCHED: usize = 8;

pub(super) struct Layout {
    pub sheet: Sheet,
    pub header: Header,
    /// The quantity and the due date come first.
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
    pub source: Source,
}

/// How a column came by its role.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    /// An option names it, or it has a header that the first release knew.
    Named,
    NewName,
    /// It is not used, and only read for a warning.
    Watched,
}

impl Layout {
    pub fn new(sheet: Sheet, heading: &Heading<'_>, options: &Options) -> Result<Self, Problem> {
        let mut layout = Self::empty(sheet, heading);
        for role in Role::all() {
            match layout.take(role, heading, options) {
                Err(problem) if role == Role::Value && !options.needs_values => {
                    layout.no_value = Some(problem);
                }
                taken => taken?,
            }
            if role == Role::Due && layout.fields.len() < 2 {
                let lacking =
                    Role::all().filter(|&role| role.is_required() && layout.place(role).is_none());
                return Err(heading.refuse(&lacking.collect::<Vec<_>>()));
            }
        }
        layout.filter = Filter::new(&options.filters, &layout.header)?;
        // What is no test of a column may yet be an id.
        for test in options.selections.iter().filter_map(|which| Test::parse(which, "").ok()) {
            if let [at] = layout.header.called(&test.column)[..] {
                layout.add(Role::Tested, vec![at], Source::NewName);
            }
        }
        for role in Role::all().filter(|role| role.unnamed() == Unnamed::Watched) {
            layout.watch(role, options);
        }
        let has_weights = |at: usize| {
            !layout.is_used(at)
                && layout.place(Role::Together) != Some(at)
                && heading.mostly(at, |cell| unit::is_weight(cell.text))
        };
        if let (Some(&at), None) =
            (layout.header.matching(has_weights).first(), layout.place(Role::Unit))
        {
            layout.add(Role::Unit, vec![at], Source::Watched);
        }
        Ok(layout)
    }

    /// The roles that can be given, even where [`Self::new`] would fail.
    #[cfg(feature = "workbench")]
    pub fn draft(sheet: Sheet, heading: &Heading<'_>, options: &Options) -> Self {
        let mut layout = Self::empty(sheet, heading);
        Role::all().for_each(|role| drop(layout.take(role, heading, options)));
        layout
    }

    fn empty(sheet: Sheet, heading: &Heading<'_>) -> Self {
        let (header, filter) = (heading.header.clone(), Filter::default());
        Self { sheet, header, fields: Vec::new(), filter, no_value: None }
    }

    /// The field that is used for `role`.
    pub fn field(&self, role: Role) -> Option<&Field> {
        self.fields.iter().find(|field| field.role == role && field.source != Source::Watched)
    }

    /// The first column of that field.
    pub fn place(&self, role: Role) -> Option<usize> {
        self.field(role).map(|field| field.places[0])
    }

    fn add(&mut self, role: Role, places: Vec<usize>, source: Source) {
        let headers: Vec<&str> = places.iter().map(|&at| &self.header.cells[at][..]).collect();
        self.fields.push(Field { role, header: headers.join("/"), places, source });
    }

    /// Gives `role` the columns that the options name, or else the one that is found for it.
    fn take(
        &mut self,
        role: Role,
        heading: &Heading<'_>,
        options: &Options,
    ) -> Result<(), Problem> {
        let mut named = Vec::new();
        for name in role.named(options).iter().filter(|name| !name.is_empty()) {
            named.push(self.header.named(name, role.name())?);
        }
        if role == Role::Carry {
            let firsts = (0..named.len()).filter(|&at| !named[..at].contains(&named[at]));
            firsts.for_each(|at| self.add(role, vec![named[at]], Source::Named));
        } else if !named.is_empty() {
            self.add(role, named, Source::Named);
        } else if role.named(options).is_empty()
            && let Some(at) = self.find(role, heading, options)?
        {
            let is_released = self.header.rank(at, role).is_some_and(|rank| rank <= LAST_RELEASED);
            self.add(role, vec![at], if is_released { Source::Named } else { Source::NewName });
        } else if role == Role::Value {
            return Err(heading.refuse(&[role]));
        }
        Ok(())
    }

    fn find(
        &self,
        role: Role,
        heading: &Heading<'_>,
        options: &Options,
    ) -> Result<Option<usize>, Problem> {
        // Whatever its header, a column of units right after the quantities is theirs.
        let after_quantity =
            self.place(Role::Quantity).map(|at| at + 1).filter(|&at| at < self.header.cells.len());
        let has_units = |&at: &usize| {
            role == Role::Unit && heading.mostly(at, |cell| unit::is_quantity(cell.text))
        };
        if let Some(at) = after_quantity.filter(has_units).filter(|&at| self.is_free(at, options)) {
            return Ok(Some(at));
        }

        let has_text = |at| heading.mostly(at, |cell| cell.text.contains(char::is_alphabetic));
        let mut known = self.header.candidates(role);
        known.retain(|&at| role == Role::Customer || self.is_free(at, options));
        known.retain(|&at| self.header.rank(at, role) != Some(ONLY_OVER_TEXT) || has_text(at));
        match (role.unnamed(), &known[..]) {
            (Unnamed::Watched, _) | (Unnamed::Exact, []) => Ok(None),
            (Unnamed::Wrapped, []) => match heading.wrapping(role)[..] {
                [only] if self.is_free(only, options) => Ok(Some(only)),
                _ => Ok(None),
            },
            // Of two releases neither is taken, and both are watched.
            (_, [_, _, ..]) if role == Role::Release => Ok(None),
            (_, [_, _, ..]) if role.holds() != Holds::Text => {
                Err(self.header.ambiguous(&known, role.name()))
            }
            (_, [first, ..]) => Ok(Some(*first)),
        }
    }

    /// Watches each unused column that may be a `role`, unless the options have settled that matter.
    fn watch(&mut self, role: Role, options: &Options) {
        let is_of_quantity = Role::Open.headers().is_in(&words(&self.fields[0].header));
        let is_settled = match role {
            Role::Made | Role::Open => options.made.is_some() || is_of_quantity,
            Role::Ready => options.release.is_some() || self.place(Role::Release).is_some(),
            Role::Promised => options.firm.is_some() || self.place(Role::Firm).is_some(),
            _ => !role.named(options).is_empty(),
        };
        let is_likely = |at: usize| {
            let header = &self.header.cells[at];
            let words = words(header);
            let is_other =
                OTHER.is_in(&words) || role == Role::Made && Role::Open.headers().is_in(&words);
            let is_of_kind =
                role.holds() != Holds::Numbers || Role::Quantity.headers().is_in(&words);
            // Inside a longer header, "line" is nearly always an order's.
            let wraps =
                role.headers().is_in(&words) && is_of_kind && !is_other && role != Role::FixedLine;
            let is_known = role.headers().has(split_remark(header).0)
                || role == Role::Status && heads_marks(header);
            (is_known || wraps) && !header.contains('%')
        };
        let is_unused = |at: usize| !self.is_used(at) && !self.filter.chooses(at);
        let columns = self.header.matching(|at| !is_settled && is_likely(at) && is_unused(at));
        for at in columns.into_iter().take(MOST_WATCHED) {
            self.add(role, vec![at], Source::Watched);
        }
    }

    /// Whether the plan rests on the column.
    fn is_used(&self, column: usize) -> bool {
        let uses = |field: &Field| field.source != Source::Watched && !field.role.is_shown_only();
        self.fields.iter().any(|field| uses(field) && field.places.contains(&column))
    }

    /// Whether no role has the column, and no option claims it.
    fn is_free(&self, column: usize, options: &Options) -> bool {
        let claiming = Role::all()
            .filter(|role| !matches!(role, Role::Product | Role::Carry | Role::Together));
        let mut names = claiming.flat_map(|role| role.named(options));
        !self.is_used(column) && !names.any(|name| self.header.called(name) == [column])
    }

    /// Which columns were taken, and which of their rivals were not.
    pub fn assumptions(&self) -> Vec<String> {
        let is_news = |field: &&Field| {
            field.source != Source::Watched
                && !matches!(field.role, Role::Carry | Role::Tested | Role::Unit | Role::Currency)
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
