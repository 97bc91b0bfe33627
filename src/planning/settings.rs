//! Resolves a plant file and flags, once, into all that a run needs. Every face of the library
//! goes through here, so that they cannot differ.

use std::collections::BTreeMap;
use std::io::{Read, Seek};
use std::ops::ControlFlow;
use std::time::Duration;

use super::{EarlierPlan, Objective, Options, Plan, PlantFile};
use crate::book::Book;
use crate::notation::{Decimal, Problem};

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
    file: PlantFile,
    earlier: Option<EarlierPlan>,
    objective: Objective,
    time_limit: Option<Duration>,
}

impl Settings {
    /// The settings of `file`, with `flags` laid over them. A flag is a name such as `due-time` or
    /// `due_time` and its text, which is `true` for a switch. A list repeats its name.
    ///
    /// # Errors
    ///
    /// If a flag is unknown or its text is not valid. No flag opens a file, so `plant` and `keep`
    /// are unknown.
    pub fn new(
        file: PlantFile,
        flags: impl IntoIterator<Item = (impl AsRef<str>, impl Into<String>)>,
    ) -> Result<Self, Problem> {
        let mut by_key: BTreeMap<String, Vec<String>> = BTreeMap::new();
        for (name, text) in flags {
            by_key.entry(name.as_ref().replace('-', "_")).or_default().push(text.into());
        }
        let mut settings = Self { file, ..Self::default() };
        for (key, texts) in by_key {
            let last = &texts[texts.len() - 1];
            match &key[..] {
                "maximize" => settings.objective = objective(last)?,
                "time_limit" => settings.time_limit = Some(seconds(last)?),
                "shift" => settings.file.set("shifts", texts)?,
                _ => settings.file.set(&key, texts)?,
            }
        }
        settings.file.book.needs_values |= settings.objective == Objective::Value;
        Ok(settings)
    }

    /// Makes firm the orders that `earlier` accepted.
    #[must_use]
    pub fn keep(self, earlier: EarlierPlan) -> Self {
        Self { earlier: Some(earlier), ..self }
    }

    /// Reads a book, and fails as [`Book::read`] does.
    pub fn read(&self, source: impl Read + Seek, name: &str) -> Result<Book, Problem> {
        Book::read(source, name, &self.file.book)
    }

    /// Plans `book`, and fails as [`plan`](super::plan) does. A search calls `observer` as
    /// [`Options::observe`] says.
    pub fn plan<'a>(
        &self,
        book: &'a Book,
        observer: impl FnMut(Decimal, Decimal) -> ControlFlow<()>,
    ) -> Result<Plan<'a>, Problem> {
        let mut options = Options::default().maximize(self.objective).observe(observer);
        options.keep = self.earlier.as_ref();
        if let Some(time_limit) = self.time_limit {
            options = options.time_limit(time_limit);
        }
        super::plan(book, &self.file.plant, options)
    }
}

fn objective(text: &str) -> Result<Objective, Problem> {
    let all = [Objective::Orders, Objective::Value, Objective::Quantity];
    let named = all.into_iter().find(|objective| objective.name() == text);
    named.ok_or_else(|| Problem::invalid(text, "maximize", "give orders, value or quantity"))
}

fn seconds(text: &str) -> Result<Duration, Problem> {
    match text.parse::<f64>() {
        Ok(seconds @ 0.0..) => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        _ => Err(Problem::invalid(text, "time-limit", "give seconds, such as 60 or 0.5")),
    }
}
