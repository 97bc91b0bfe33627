//! The first phase: gives the columns under a header their roles.

mod filter;
pub(super) mod find_header;
pub(super) mod header;

use super::condition::Test;
use super::options::Options;
use super::role::{Holds, Role, Unnamed};
use super::rows::status::heads_marks;
use crate::notation::span::TimeUnit;
use crate::notation::text::quoted;
use crate::notation::vocabulary::{
    LAST_RELEASED, ONLY_OVER_TEXT, OTHER, fine_words, key, split_remark, words,
};
use crate::notation::{Choice, Notes, Part, Problem, ProblemKind, phrase, unit};
use crate::settings::Setting;
use crate::sheets::Sheet;
use filter::Filter;
use find_header::FoundHeader;
use header::Header;

/// No more columns than this are watched for one role.
const MOST_WATCHED: usize = 8;

pub(crate) struct Layout {
    pub sheet: Sheet,
    pub header: Header,
    /// The quantity and the due date come first.
    pub fields: Vec<Field>,
    pub filter: Filter,
    /// Why there is no column of values. That can wait until a run needs one.
    pub no_value: Option<Problem>,
}

/// Where a role's cells are.
pub(crate) struct Field {
    pub role: Role,
    /// Only an id has more than one.
    pub places: Vec<usize>,
    pub header: String,
    pub source: Source,
    /// Whether an option names it.
    pub is_given: bool,
}

/// How a column came by its role.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Source {
    /// An option names it, or it has a header that the first release knew.
    Named,
    /// It has a header that was added since, or that wraps a known one.
    NewName,
    /// It is not used, and only read for a warning.
    Watched,
}

impl Field {
    pub fn affects_plan(&self) -> bool {
        self.source != Source::Watched && !self.role.is_shown_only()
    }
}

impl Layout {
    pub fn new(sheet: Sheet, found: &FoundHeader<'_>, options: &Options) -> Result<Self, Problem> {
        let mut layout = Self::empty(sheet, found);
        for role in Role::all() {
            match layout.take(role, found, options) {
                Err(problem) if role == Role::Value && !options.needs_values => {
                    layout.no_value = Some(problem);
                }
                taken => taken?,
            }
            if role.is_required() && layout.place(role).is_none() {
                layout.refuse_if_claimed(role, options)?;
            }
            // The two required roles come first, and are refused together.
            if role == Role::Due && layout.fields.len() < 2 {
                let lacking =
                    Role::all().filter(|&role| role.is_required() && layout.place(role).is_none());
                return Err(found.refuse(&lacking.collect::<Vec<_>>()));
            }
        }
        layout.filter = Filter::new(&options.filters, &layout.header)?;
        for which in &options.selections {
            // What is no test of a column may yet be an id.
            let Ok(test) = Test::parse(which, Setting::Take) else { continue };
            if let [at] = layout.header.called(&test.column)[..] {
                layout.add(Role::Tested, vec![at], Source::NewName);
            }
        }
        for role in Role::all().filter(|role| role.unnamed() == Unnamed::Watched) {
            layout.watch(role, options);
        }
        layout.watch_units(found);
        Ok(layout)
    }

    /// Watches a column that may hold the quantities' units, by its cells or by a header such as "Product Unit of Measure".
    fn watch_units(&mut self, found: &FoundHeader<'_>) {
        if self.place(Role::Unit).is_some() {
            return;
        }
        let is_unused = |at: usize| !self.is_used(at) && self.place(Role::Together) != Some(at);
        let has_weights = |at: usize| found.mostly(at, |cell| unit::is_weight(cell.text));
        let is_headed = |at: usize| {
            let words = fine_words(split_remark(&self.header.cells[at]).0);
            let has_units = found.sample.iter().any(|row| unit::is_quantity(row.cell(at).text));
            // "Business unit" ends in the bare word too.
            Role::Unit.headers().runs_in(&words).any(|run| {
                run.end == words.len() && (has_units || run.len() > 1 || words[run.start] == "uom")
            })
        };
        let by_cells = |at: usize| is_unused(at) && has_weights(at);
        let by_header = |at: usize| is_unused(at) && is_headed(at);
        if let Some(&at) = self.header.first_matching(&[&by_cells, &by_header]).first() {
            self.add(Role::Unit, vec![at], Source::Watched);
        }
    }

    /// The roles that can be given, even where [`Self::new`] would fail.
    #[cfg(feature = "workbench")]
    pub fn draft(sheet: Sheet, found: &FoundHeader<'_>, options: &Options) -> Self {
        let mut layout = Self::empty(sheet, found);
        for role in Role::all() {
            let _ = layout.take(role, found, options);
        }
        layout
    }

    fn empty(sheet: Sheet, found: &FoundHeader<'_>) -> Self {
        Self {
            sheet,
            header: found.header.clone(),
            fields: Vec::new(),
            filter: Filter::default(),
            no_value: None,
        }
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
        self.fields.push(Field {
            role,
            header: headers.join("/"),
            places,
            source,
            is_given: false,
        });
    }

    /// Gives `role` the columns that the options name, or else the one that is found for it.
    fn take(
        &mut self,
        role: Role,
        found: &FoundHeader<'_>,
        options: &Options,
    ) -> Result<(), Problem> {
        let mut named = Vec::new();
        if let Some(setting) = role.setting() {
            for name in options.texts(setting).iter().filter(|name| !name.is_empty()) {
                named.push(self.header.named(name, setting)?);
            }
        }
        if role == Role::Carry {
            for (nth, &at) in named.iter().enumerate() {
                if !named[..nth].contains(&at) {
                    self.add(role, vec![at], Source::Named);
                }
            }
        } else if !named.is_empty() {
            self.add(role, named, Source::Named);
            self.fields.last_mut().expect("it was just added").is_given = true;
        } else if role.named(options).is_empty()
            && let Some(at) = self.find(role, found, options)?
        {
            let is_of_first_release =
                self.header.rank(at, role).is_some_and(|rank| rank <= LAST_RELEASED);
            let source = if is_of_first_release { Source::Named } else { Source::NewName };
            self.add(role, vec![at], source);
        } else if role == Role::Value {
            return Err(found.refuse(&[role]));
        }
        Ok(())
    }

    /// The column for a `role` that no option names.
    fn find(
        &self,
        role: Role,
        found: &FoundHeader<'_>,
        options: &Options,
    ) -> Result<Option<usize>, Problem> {
        // Whatever its header, a column of units right after the quantities is theirs.
        if role == Role::Unit
            && let Some(at) = self.place(Role::Quantity).map(|quantity| quantity + 1)
            && at < self.header.cells.len()
            && found.mostly(at, |cell| unit::is_quantity(cell.text))
            && self.is_free(at, options)
        {
            return Ok(Some(at));
        }

        let has_text = |at| found.mostly(at, |cell| cell.text.contains(char::is_alphabetic));
        let mut known = self.header.candidates(role);
        known.retain(|&at| role == Role::Customer || self.is_free(at, options));
        known.retain(|&at| self.header.rank(at, role) != Some(ONLY_OVER_TEXT) || has_text(at));
        match (role.unnamed(), &known[..]) {
            (Unnamed::Watched, _) | (Unnamed::Exact, []) => Ok(None),
            (Unnamed::Wrapped, []) => match found.wrapping(role)[..] {
                [only] if self.is_free(only, options) => Ok(Some(only)),
                _ => Ok(None),
            },
            // Of two releases neither is taken, and both are watched.
            (_, [_, _, ..]) if role == Role::Release => Ok(None),
            (_, [first, _, ..]) if role.holds() != Holds::Text => match role.setting() {
                Some(setting) => Err(self.header.ambiguous(&known, setting)),
                None => Ok(Some(*first)),
            },
            (_, [first, ..]) => Ok(Some(*first)),
        }
    }

    /// Watches each unused column that may be a `role`, unless the options have settled that matter.
    fn watch(&mut self, role: Role, options: &Options) {
        let plans_open_quantity = Role::Open.headers().is_in(&words(&self.fields[0].header));
        let is_settled = match role {
            Role::Made | Role::Open => options.made.is_some() || plans_open_quantity,
            Role::Ready => options.release.is_some() || self.place(Role::Release).is_some(),
            Role::Promised => options.firm.is_some() || self.place(Role::Firm).is_some(),
            _ => !role.named(options).is_empty(),
        };
        if is_settled {
            return;
        }
        let is_unused = |at: usize| {
            !self.is_used(at) && self.place(Role::Priority) != Some(at) && !self.filter.chooses(at)
        };
        let columns =
            self.header.matching(|at| may_mean(&self.header.cells[at], role) && is_unused(at));
        for at in columns.into_iter().take(MOST_WATCHED) {
            self.add(role, vec![at], Source::Watched);
        }
    }

    /// Whether the plan rests on the column.
    fn is_used(&self, column: usize) -> bool {
        self.fields.iter().any(|field| field.affects_plan() && field.places.contains(&column))
    }

    /// Whether no role has the column, and no option claims it.
    fn is_free(&self, column: usize, options: &Options) -> bool {
        !self.is_used(column) && self.claimant(column, options).is_none()
    }

    /// The setting that names the column for a role of its own.
    fn claimant(&self, column: usize, options: &Options) -> Option<Setting> {
        let claims = |role: &Role| {
            role.named(options).iter().any(|name| self.header.called(name) == [column])
        };
        let mut claiming = Role::all().filter(|role| {
            !matches!(role, Role::Product | Role::Carry | Role::Together | Role::Priority)
        });
        claiming.find(claims)?.setting()
    }

    /// Says so if `role` has no column only because a setting has named that for another.
    fn refuse_if_claimed(&self, role: Role, options: &Options) -> Result<(), Problem> {
        let claimed = |at: usize| Some((at, self.claimant(at, options)?, role.setting()?));
        let Some((at, other, own)) = self.header.candidates(role).into_iter().find_map(claimed)
        else {
            return Ok(());
        };
        let row = self.header.row;
        let header = quoted(&self.header.cells[at]);
        let name = role.name();
        let both = Part::Given(own, self.header.argument(at));
        let finding =
            phrase!("row {row}: " {other} " names {header}, which leaves no {name} column");
        let advice =
            phrase!("give " {other} " another column, or " pass {both} " if that one is both");
        let mut problem = ProblemKind::Setting.problem(finding, advice);
        problem.diagnostic.at_column(at).offer(
            format!("It is the {name} column too"),
            own,
            Choice::Column(at),
        );
        Err(problem)
    }

    /// Which columns were taken, and which of their rivals were not.
    pub fn explain(&self, notes: &mut Notes) {
        let is_worth_saying = |field: &&Field| {
            field.source != Source::Watched
                && !matches!(field.role, Role::Carry | Role::Tested | Role::Unit | Role::Currency)
                && !field.header.eq_ignore_ascii_case(field.role.name())
        };
        let describe =
            |field: &Field| format!("{} is {}", field.role.name(), quoted(&field.header));
        let taken: Vec<String> = self.fields.iter().filter(is_worth_saying).map(describe).collect();

        let is_rival = |&at: &usize| {
            let key = key(&self.header.cells[at]);
            let is_alike =
                ["qty", "quantity", "due", "firmed"].iter().any(|word| key.contains(word));
            is_alike && !key.contains("unit") && !self.is_used(at)
        };
        let rivals: Vec<usize> = (0..self.header.cells.len()).filter(is_rival).collect();

        if self.header.is_made_up {
            notes.assume("There is no header row, so the columns are known by number.");
        }
        if !taken.is_empty() {
            notes.assume(format!("Columns: {}.", taken.join(", ")));
        }
        if !rivals.is_empty() {
            notes.assume(format!("Not used: {}.", self.header.describe(&rivals)));
        }
    }
}

/// Whether a column with this `header` is worth watching for a `role`.
fn may_mean(header: &str, role: Role) -> bool {
    let names = role.headers();
    let words = fine_words(header);
    if role.holds() == Holds::Terms {
        return names.is_in(&words);
    }
    if role == Role::Duration {
        let name = fine_words(split_remark(header).0);
        let without_unit = TimeUnit::ending(&name).map_or(&name[..], |(_, before)| before);
        return names.is(without_unit) || names.is(&name);
    }
    let is_other = OTHER.is_in(&words) || role == Role::Made && Role::Open.headers().is_in(&words);
    let is_of_kind = role.holds() != Holds::Numbers || Role::Quantity.headers().is_in(&words);
    // Inside a longer header, "line" is nearly always an order's.
    let wraps = names.is_in(&words) && is_of_kind && !is_other && role != Role::FixedLine;
    let is_known = names.has(split_remark(header).0) || role == Role::Status && heads_marks(header);
    (is_known || wraps) && !header.contains('%')
}
