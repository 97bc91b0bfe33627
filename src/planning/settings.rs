//! Resolves a plant file and flags, once, into all that a run needs. Every face of the library
//! goes through here, so that they cannot differ.

use std::collections::BTreeMap;
use std::io::{Read, Seek};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use super::aim::Aim;
use super::draft::Brief;
use super::options::Wishes;
use super::plant_file::unknown_key;
use super::rules::{doubts, whatif};
use super::{EarlierPlan, Objective, Options, Plan, PlantFile, Quoted, WhatIf};
use crate::book::{Book, Enquiry, Frame};
use crate::notation::terms::LateCost;
use crate::notation::{Decimal, Notes, Part, Problem, ProblemKind, phrase};
use crate::plant::Plant;
use crate::settings::{Section, Setting, Takes};

/// How to read a book and plan it, given as the flags of `duely plan` are.
///
/// ```
/// use std::ops::ControlFlow;
/// use duely::planning::{PlantFile, Settings};
///
/// let file = PlantFile::parse("start = 2027-03-01\nrate = '1t/h'")?;
/// let settings = Settings::new(file, [("rate", "120t/h"), ("maximize", "quantity")])?;
/// let book = settings.read(std::io::Cursor::new("Tons,Due\n900,2027-03-01"), "orders.csv")?;
/// let plan = settings.plan(&book, |_achieved, _bound| ControlFlow::Continue(()))?;
/// assert_eq!(plan.accepted().len(), 1);
/// # Ok::<(), duely::Problem>(())
/// ```
#[derive(Debug, Default)]
pub struct Settings {
    pub(crate) file: PlantFile,
    earlier: Option<Arc<EarlierPlan>>,
    /// The plant with its added shifts and closed time, if it has any.
    changed_plant: Option<Plant>,
    /// The flags of the plant, and what its file had for each setting.
    plant_flags: Given,
    filed: Given,
    added_shifts: Vec<String>,
    added_closed: Vec<String>,
    wishes: Wishes,
    notes: Notes,
    aim: Aim,
}

type Given = BTreeMap<Setting, Vec<String>>;

impl Settings {
    /// The settings of `file`, with `flags` laid over them. A flag is a name such as `due-time` or
    /// `due_time` and its text, which is `true` for a switch. A list repeats its name.
    ///
    /// # Errors
    ///
    /// If a flag is unknown, is repeated though it is no list, or has a text that is not valid. No
    /// flag opens a file, so `plant` and `keep` are unknown.
    pub fn new(
        file: PlantFile,
        flags: impl IntoIterator<Item = (impl AsRef<str>, impl Into<String>)>,
    ) -> Result<Self, Problem> {
        let mut given = Given::new();
        for (name, text) in flags {
            given.entry(setting_called(name.as_ref())?).or_default().push(text.into());
        }
        let added_shifts = given.remove(&Setting::AddShift).unwrap_or_default();
        let added_closed = given.remove(&Setting::AddClosed).unwrap_or_default();

        let as_filed = file.plant.clone();
        let mut plant_flags = given.clone();
        plant_flags.retain(|setting, _| setting.row().section == Section::Plant);
        let filed = file.given.clone();
        let mut settings =
            Self { file, plant_flags, filed, added_shifts, added_closed, ..Self::default() };
        for (setting, texts) in given {
            check_shape(setting, &texts)?;
            settings.set(setting, texts)?;
        }
        (settings.aim.objective, settings.aim.then) = settings.file.objectives;
        settings.request_columns();
        settings.file.plant.warn_of_losses(&as_filed, &mut settings.notes);
        settings.add_to_plant()?;
        Ok(settings)
    }

    /// Has the book read with the values and the columns that the other settings need.
    fn request_columns(&mut self) {
        let PlantFile { plant, book, .. } = &mut self.file;
        let Wishes { take, drop, prefer, .. } = &self.wishes;
        book.needs_values |= self.aim.then.unwrap_or(self.aim.objective) == Objective::Value;
        book.needs_values |= matches!(plant.late_cost, Some(LateCost::Percent(_)));
        book.selections = [&take[..], drop, prefer].concat();
    }

    /// Makes the changed plant, if any shifts or closed time are added.
    fn add_to_plant(&mut self) -> Result<(), Problem> {
        if !self.added_shifts.is_empty() && !self.file.plant.has_shifts() {
            let finding = phrase!(AddShift " adds nothing, since with no " Shift " the line works round the clock.");
            self.notes.warn(finding, "");
        }
        if !self.added_shifts.is_empty() || !self.added_closed.is_empty() {
            self.changed_plant = Some(self.with_additions(self.file.plant.clone())?);
        }
        Ok(())
    }

    fn with_additions(&self, plant: Plant) -> Result<Plant, Problem> {
        plant.add_shifts(&self.added_shifts)?.add_closed(&self.added_closed)
    }

    fn set(&mut self, setting: Setting, texts: Vec<String>) -> Result<(), Problem> {
        match setting {
            Setting::TimeLimit => self.aim.time_limit = Some(seconds(&texts[0])?),
            Setting::Gap => self.aim.gap = percent(&texts[0])?,
            Setting::AllowLate => self.wishes.allows_late = texts == ["true"],
            Setting::Spread => self.wishes.spreads = texts == ["true"],
            Setting::Prefer => self.wishes.prefer = texts,
            Setting::Reshuffle => self.wishes.reshuffles = texts == ["true"],
            Setting::Running => self.wishes.running = texts,
            Setting::Take => self.wishes.take = texts,
            Setting::Drop => self.wishes.drop = texts,
            _ => self.file.set(setting, texts)?,
        }
        Ok(())
    }

    /// Makes firm the orders that `earlier` accepted.
    #[must_use]
    pub fn keep(self, earlier: impl Into<Arc<EarlierPlan>>) -> Self {
        Self { earlier: Some(earlier.into()), ..self }
    }

    /// Changes the plant for that of another `file`, which is the second plant of a [`whatif`](Self::whatif).
    /// The flags lie over it as well, except where it differs from the first file.
    ///
    /// # Errors
    ///
    /// If a flag does not suit it.
    pub fn with_plant(mut self, mut file: PlantFile) -> Result<Self, Problem> {
        let is_its_own = |setting: &Setting| {
            file.given.get(setting).is_some_and(|own| Some(own) != self.filed.get(setting))
        };
        let of_book = Setting::of_section(Section::Book)
            .filter(is_its_own)
            .map(Setting::key)
            .collect::<Vec<_>>();
        if !of_book.is_empty() {
            let finding = format!(
                "The second plant's [book] has its own {}, which is not used.",
                of_book.join(", ")
            );
            self.notes.warn(finding, "Both plans are of the same book.");
        }
        if is_its_own(&Setting::Maximize) {
            self.notes.warn(
                "The second plant has its own aim, which is not used.",
                "Both plans have the same.",
            );
        }
        let mut flags = self.plant_flags.clone();
        flags.retain(|setting, _| !is_its_own(setting));
        for (setting, texts) in flags {
            file.set(setting, texts)?;
        }
        self.changed_plant = Some(self.with_additions(file.plant)?);
        Ok(self)
    }

    /// Reads a book, and fails as [`Book::read`] does.
    pub fn read(&self, source: impl Read + Seek, name: &str) -> Result<Book, Problem> {
        Book::read(source, name, &self.file.book).map_err(|problem| self.file.trace(problem))
    }

    /// The same for the file at `path`, which no plan of it is then [saved](crate::report::save) over.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Book, Problem> {
        Book::open(path, &self.file.book).map_err(|problem| self.file.trace(problem))
    }

    /// The same for a table in memory.
    pub fn read_frame(&self, frame: &dyn Frame, name: &str) -> Result<Book, Problem> {
        Book::from_frame(frame, name, &self.file.book).map_err(|problem| self.file.trace(problem))
    }

    /// Plans `book`, and fails as [`plan`](super::plan) does. A search calls `observer` as
    /// [`Options::observe`] says.
    pub fn plan(
        &self,
        book: &Book,
        observer: impl FnMut(Decimal, Decimal) -> ControlFlow<()>,
    ) -> Result<Plan<'static>, Problem> {
        let options = self.options(self.wishes.clone())?.observe(observer);
        let mut plan = super::plan(book, self.plant(), options)?;
        plan.add_notes(self.notes_for(book));
        Ok(plan)
    }

    /// Its own notes, and any doubts that a `book` casts on its numbers.
    fn notes_for(&self, book: &Book) -> Notes {
        let mut notes = self.notes.clone();
        for (&setting, texts) in &self.file.given {
            if matches!(setting.row().takes, Takes::Amount(_)) || setting == Setting::Until {
                doubts::of_typed(book, setting.into(), &texts[0], &mut notes);
            }
        }
        notes
    }

    /// The plant with all its changes.
    fn plant(&self) -> &Plant {
        self.changed_plant.as_ref().unwrap_or(&self.file.plant)
    }

    /// All that is settled about `book` before any search.
    pub(super) fn brief(&self, book: &Book) -> Result<Brief<'_>, Problem> {
        let mut brief = Brief::new(book, self.plant(), &self.options(self.wishes.clone())?)?;
        brief.notes.append(&mut self.notes_for(book));
        Ok(brief)
    }

    /// Plans `book`, and answers for one more order as [`Plan::quote_as_typed`] does. It fails as those two do.
    pub fn quote(
        &self,
        book: &Book,
        quantity: &str,
        by: Option<&str>,
        product: Option<&str>,
        mut observer: impl FnMut(Decimal, Decimal) -> ControlFlow<()>,
    ) -> Result<Quoted, Problem> {
        let plan = self.plan(book, &mut observer)?;
        Quoted::of_one(plan, quantity, by, product, Box::new(observer))
    }

    /// The same for all the items of an `enquiry` together.
    pub fn quote_items(
        &self,
        book: &Book,
        enquiry: &Enquiry,
        by: Option<&str>,
        mut observer: impl FnMut(Decimal, Decimal) -> ControlFlow<()>,
    ) -> Result<Quoted, Problem> {
        let plan = self.plan(book, &mut observer)?;
        Quoted::of_items(plan, enquiry, by, Box::new(observer))
    }

    /// Plans `book` without and with the flags `take`, `drop`, `add-shift` and `add-closed`, and any
    /// [other plant](Self::with_plant). The second plan is a repair of the first.
    ///
    /// # Errors
    ///
    /// If there is none of them, or either plan fails.
    pub fn whatif(
        &self,
        book: &Book,
        observer: impl FnMut(Decimal, Decimal) -> ControlFlow<()>,
    ) -> Result<WhatIf<'static>, Problem> {
        if self.changed_plant.is_none()
            && self.wishes.take.is_empty()
            && self.wishes.drop.is_empty()
        {
            let help = phrase!(pass Take ", " Drop ", " AddShift ", " AddClosed " or " WithPlant);
            return Err(ProblemKind::Setting.problem("there is no change to compare", help));
        }
        let on = |side: &str, problem: Problem| match problem.kind() {
            ProblemKind::FirmOrdersLate => problem.within(format!("{side} the change")),
            _ => problem,
        };
        let wishes = Wishes { take: Vec::new(), drop: Vec::new(), ..self.wishes.clone() };
        let mut before = Brief::new(book, &self.file.plant, &self.options(wishes)?)?;
        before.notes.append(&mut self.notes_for(book));
        let after = self.brief(book).map_err(|problem| match self.changed_plant {
            Some(_) => problem.within("with the change"),
            None => problem,
        })?;
        let may_part = doubts::may_part_orders(book);
        let drafts = whatif::solve(before, after, Box::new(observer), on)?;
        let [before, after] = drafts.map(|draft| draft.finish(may_part));
        Ok(WhatIf { before, after })
    }

    fn options(&self, wishes: Wishes) -> Result<Options<'_>, Problem> {
        if self.plant_flags.contains_key(&Setting::Freeze) && self.earlier.is_none() {
            let advice =
                phrase!(pass Keep " with the plan that the floor is running, or leave out " Freeze);
            return Err(
                ProblemKind::Setting.problem(phrase!(Freeze " has no plan to freeze"), advice)
            );
        }
        Ok(Options { aim: self.aim, wishes, keep: self.earlier.as_deref(), observer: None })
    }
}

fn setting_called(name: &str) -> Result<Setting, Problem> {
    let is_taken =
        |setting: &Setting| !matches!(setting.row().section, Section::Files | Section::Question);
    Setting::called(name).filter(is_taken).ok_or_else(|| {
        let list = Part::by_face("`duely plan --help`", "`duely.Settings`", "the manual");
        unknown_key(&name.replace('-', "_"), phrase!({list} " lists the settings"))
    })
}

/// Refuses several texts for a setting that is no list, and any but two for a switch.
fn check_shape(setting: Setting, texts: &[String]) -> Result<(), Problem> {
    match texts {
        [text] if setting.row().takes == Takes::Switch && text.parse::<bool>().is_err() => {
            Err(Problem::invalid(text, setting, "give true or false"))
        }
        [_, _, ..] if !setting.is_list() => {
            let finding = phrase!({setting} " is given " {texts.len().to_string()} " values");
            Err(ProblemKind::Setting.problem(finding, "give it one"))
        }
        _ => Ok(()),
    }
}

fn seconds(text: &str) -> Result<Duration, Problem> {
    match text.parse::<f64>() {
        Ok(seconds @ 0.0..) => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        _ => Err(Problem::invalid(text, Setting::TimeLimit, "give seconds, such as 60 or 0.5")),
    }
}

fn percent(text: &str) -> Result<f64, Problem> {
    match text.trim_end_matches('%').trim().parse::<f64>() {
        Ok(percent @ 0.0..=100.0) => Ok(percent),
        _ => Err(Problem::invalid(
            text,
            Setting::Gap,
            "give a percentage from 0 to 100, such as 0.5",
        )),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_setting_of_the_table_is_read_as_a_flag_and_where_it_belongs_in_a_plant_file() {
        for setting in Setting::all().filter(|&setting| setting_called(setting.row().flag).is_ok())
        {
            let is_known = |read: Result<(), Problem>| {
                let said = read.err().map(|problem| problem.to_string()).unwrap_or_default();
                !said.contains("not a known key") && !said.contains("does not belong")
            };
            assert!(is_known(
                Settings::new(PlantFile::default(), [(setting.keyword(), "1")]).map(drop)
            ));
            for (section, heading) in [(Section::Plant, ""), (Section::Book, "[book]")] {
                let file = PlantFile::parse(&format!("{heading}\n{} = '1'", setting.key()));
                let is_aim = heading.is_empty() && setting == Setting::Maximize;
                assert_eq!(
                    is_known(file.map(drop)),
                    is_aim
                        || Setting::of_section(section).any(|other| other.key() == setting.key()),
                    "{setting:?}"
                );
            }
        }
    }
}
