//! Resolves a plant file and flags, once, into all that a run needs. Every face of the library
//! goes through here, so that they cannot differ.

use std::collections::BTreeMap;
use std::io::{Read, Seek};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use super::options::Wishes;
use super::plant_file::{only, switch};
use super::{EarlierPlan, Objective, Options, Plan, PlantFile, WhatIf};
use crate::book::Book;
use crate::notation::{Decimal, Problem, ProblemKind};
use crate::plant::Plant;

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
    wishes: Wishes,
    warnings: Vec<String>,
    objective: Objective,
    then: Option<Objective>,
    time_limit: Option<Duration>,
    gap: f64,
}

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
        let mut by_key: BTreeMap<String, Vec<String>> = BTreeMap::new();
        for (name, text) in flags {
            by_key.entry(name.as_ref().replace('-', "_")).or_default().push(text.into());
        }
        let [shifts, closed] =
            ["add_shift", "add_closed"].map(|key| by_key.remove(key).unwrap_or_default());

        let (as_filed, mut settings) = (file.plant.clone(), Self { file, ..Self::default() });
        for (key, texts) in by_key {
            settings.set(&key, texts)?;
        }
        let (PlantFile { plant, book }, Wishes { take, drop, .. }) =
            (&mut settings.file, &settings.wishes);
        book.needs_values |= settings.then.unwrap_or(settings.objective) == Objective::Value;
        book.selections = [&take[..], drop].concat();

        settings.warnings.extend(plant.losses_from(&as_filed));
        if !shifts.is_empty() && !plant.has_shifts() {
            settings.warnings.push(
                "--add-shift adds nothing, since with no --shift the line works round the clock."
                    .into(),
            );
        }
        if !shifts.is_empty() || !closed.is_empty() {
            settings.changed_plant = Some(plant.clone().add_shifts(shifts)?.add_closed(closed)?);
        }
        Ok(settings)
    }

    fn set(&mut self, key: &str, texts: Vec<String>) -> Result<(), Problem> {
        let one = || only(key, &texts);
        match key {
            "maximize" => (self.objective, self.then) = objectives(one()?)?,
            "time_limit" => self.time_limit = Some(seconds(one()?)?),
            "allow_late" => self.wishes.allows_late = switch(key, one()?)?,
            "running" => self.wishes.running = texts,
            "gap" => self.gap = percent(one()?)?,
            "take" => self.wishes.take = texts,
            "drop" => self.wishes.drop = texts,
            "shift" => self.file.set("shifts", texts)?,
            _ => self.file.set(key, texts)?,
        }
        Ok(())
    }

    /// Makes firm the orders that `earlier` accepted.
    #[must_use]
    pub fn keep(self, earlier: impl Into<Arc<EarlierPlan>>) -> Self {
        Self { earlier: Some(earlier.into()), ..self }
    }

    /// Reads a book, and fails as [`Book::read`] does.
    pub fn read(&self, source: impl Read + Seek, name: &str) -> Result<Book, Problem> {
        Book::read(source, name, &self.file.book)
    }

    /// The same for a table in memory. It is no promise.
    #[cfg(feature = "cli")]
    #[doc(hidden)]
    pub fn read_frame(
        &self,
        frame: &dyn crate::sheets::frame::Frame,
        name: &str,
    ) -> Result<Book, Problem> {
        Book::from_frame(frame, name, &self.file.book)
    }

    /// Plans `book`, and fails as [`plan`](super::plan) does. A search calls `observer` as
    /// [`Options::observe`] says.
    pub fn plan<'a>(
        &self,
        book: &'a Book,
        observer: impl FnMut(Decimal, Decimal) -> ControlFlow<()>,
    ) -> Result<Plan<'a>, Problem> {
        let plant = self.changed_plant.as_ref().unwrap_or(&self.file.plant);
        self.plan_with(book, plant, self.wishes.clone(), observer)
    }

    /// Plans `book` without and with the flags `take`, `drop`, `add-shift` and `add-closed`.
    ///
    /// # Errors
    ///
    /// If there is none of them, or either plan fails.
    pub fn whatif<'a>(
        &self,
        book: &'a Book,
        mut observer: impl FnMut(Decimal, Decimal) -> ControlFlow<()>,
    ) -> Result<WhatIf<'a>, Problem> {
        if self.changed_plant.is_none()
            && self.wishes.take.is_empty()
            && self.wishes.drop.is_empty()
        {
            let help = "pass --take, --drop, --add-shift or --add-closed";
            return Err(ProblemKind::Setting.problem("there is no change to compare", help));
        }
        let on = |side: &str, problem: Problem| match problem.kind() {
            ProblemKind::FirmOrdersLate => problem.within(format!("{side} the change")),
            _ => problem,
        };
        let after = self.plan(book, &mut observer).map_err(|problem| on("with", problem))?;
        let wishes = Wishes { take: Vec::new(), drop: Vec::new(), ..self.wishes.clone() };
        let before = self.plan_with(book, &self.file.plant, wishes, observer);
        Ok(WhatIf { before: before.map_err(|problem| on("without", problem))?, after })
    }

    fn plan_with<'a>(
        &self,
        book: &'a Book,
        plant: &Plant,
        wishes: Wishes,
        observer: impl FnMut(Decimal, Decimal) -> ControlFlow<()>,
    ) -> Result<Plan<'a>, Problem> {
        let Self { objective, then, time_limit, gap, .. } = *self;
        let options = Options {
            objective,
            then,
            wishes,
            time_limit,
            gap,
            keep: self.earlier.as_deref(),
            observer: None,
        };
        let mut plan = super::plan(book, plant, options.observe(observer))?;
        plan.notes.warnings.extend(self.warnings.iter().cloned());
        Ok(plan)
    }
}

fn objectives(text: &str) -> Result<(Objective, Option<Objective>), Problem> {
    match &text.replace(' ', "")[..] {
        "orders" => Ok((Objective::Orders, None)),
        "value" => Ok((Objective::Value, None)),
        "quantity" => Ok((Objective::Quantity, None)),
        "orders,value" => Ok((Objective::Orders, Some(Objective::Value))),
        "orders,quantity" => Ok((Objective::Orders, Some(Objective::Quantity))),
        _ => Err(Problem::invalid(
            text,
            "maximize",
            "give orders, value, quantity, orders,value or orders,quantity",
        )),
    }
}

fn seconds(text: &str) -> Result<Duration, Problem> {
    match text.parse::<f64>() {
        Ok(seconds @ 0.0..) => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        _ => Err(Problem::invalid(text, "time-limit", "give seconds, such as 60 or 0.5")),
    }
}

fn percent(text: &str) -> Result<f64, Problem> {
    match text.trim_end_matches('%').trim().parse::<f64>() {
        Ok(percent @ 0.0..=100.0) => Ok(percent),
        _ => Err(Problem::invalid(text, "gap", "give a percentage from 0 to 100, such as 0.5")),
    }
}
