//! The TOML file that describes a plant and how to read its books.

mod description;
mod keys;
mod workbook;

use std::collections::BTreeMap;
use std::io::Read;
use std::path::Path;

pub(crate) use description::Content;
pub use description::Description;
use keys::Scope;
pub(super) use keys::unknown_key;

use super::aim::{self, Objective};
use crate::notation::text::quoted;
use crate::notation::{Problem, ProblemKind, phrase};
use crate::plant::{Plant, Record, Table, Units};
use crate::settings::{Section, Setting, Takes};
use crate::sheets::Source;
use crate::{book, sheets};

const MAX_BYTES: u64 = 16 << 20;

/// Opens the table that a plant names, and gives the name that messages call it by.
pub(crate) type Opener<'a> =
    &'a mut dyn FnMut(Table, &str) -> Result<(Box<dyn Source>, String), Problem>;

/// The settings in a plant file. `docs/reference/settings.md` lists its keys.
///
/// ```
/// let text = "start = 2027-03-01\nrate = '120t/h'\n[book]\nquantity = 'Weight'";
/// let file = duely::planning::PlantFile::parse(text)?;
/// assert_eq!(file.book.quantity.as_deref(), Some("Weight"));
/// # Ok::<(), duely::Problem>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PlantFile {
    /// The lines.
    pub plant: Plant,
    /// The `[book]` table.
    pub book: book::Options,
    /// Its aim, which [`Settings`](super::Settings) follows.
    pub(super) objectives: (Objective, Option<Objective>),
    /// The texts that each setting has been given.
    pub(super) given: BTreeMap<Setting, Vec<String>>,
    /// What messages call the file, and the line of each setting that still is as it says.
    name: Option<String>,
    lines: BTreeMap<Setting, u32>,
}

impl PlantFile {
    /// Reads the file at `path` and the tables that it names. It is TOML, or a workbook whose sheets are its tables.
    ///
    /// # Errors
    ///
    /// If it cannot be read, and as [`PlantFile::parse`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Problem> {
        let path = path.as_ref();
        let folder = path.parent().unwrap_or(Path::new(""));
        let (source, name) = sheets::open_file(path)?;
        let own_name = path.file_name().unwrap_or_default().to_string_lossy();
        let read = Self::read_from(folder, &describe(source, &name, &own_name)?);
        let mut file = read.map_err(|problem| problem.within(name.as_str()))?;
        file.name = Some(name);
        file.plant.files.extend(path.canonicalize());
        Ok(file)
    }

    /// Reads the text of a plant file. It opens no other, so its tables must be written out.
    ///
    /// # Errors
    ///
    /// If it is not TOML, or has a key that is unknown or a value that is not valid.
    pub fn parse(text: &str) -> Result<Self, Problem> {
        let refusal = ProblemKind::Setting.problem(
            "a table cannot be opened from here",
            "write its rows out, or open the plant file by its path",
        );
        Self::read(&Description::from_toml(text)?, &mut |_, _| Err(refusal.clone()))
    }

    /// The settings in a `description`. The paths of its tables start from the working folder.
    ///
    /// # Errors
    ///
    /// If it has a key that is unknown or a value that is not valid, or a table cannot be read.
    pub fn described(description: &Description) -> Result<Self, Problem> {
        Self::read_from(Path::new(""), description)
    }

    fn read_from(folder: &Path, description: &Description) -> Result<Self, Problem> {
        let mut opened = Vec::new();
        let mut file = Self::read(description, &mut |_, path| {
            let (source, name) = sheets::open_file(&folder.join(path))?;
            opened.extend(folder.join(path).canonicalize());
            Ok((Box::new(source), name))
        })?;
        file.plant.files = opened;
        Ok(file)
    }

    pub(crate) fn read(description: &Description, open: Opener<'_>) -> Result<Self, Problem> {
        let Content::Table(settings) = &description.content else {
            return Err(description.mistyped("plant", "it the keys of a plant file"));
        };
        let mut file = Self::default();
        // The other tables name its lines.
        let (lines, others): (Vec<_>, Vec<_>) =
            settings.iter().partition(|(key, _)| key == "lines");
        for (key, value) in lines.into_iter().chain(others) {
            file.take(key, value, open).map_err(|problem| problem.about(key))?;
        }
        Ok(file)
    }

    /// Takes one of the outermost settings.
    fn take(&mut self, key: &str, value: &Description, open: Opener<'_>) -> Result<(), Problem> {
        let here = |problem| value.locate(problem);
        match (Table::called(key), &value.content) {
            (None, Content::Table(book)) if key == "book" => {
                book.iter().try_for_each(|(key, value)| self.apply(Section::Book, key, value))
            }
            (None, _) => self.apply(Section::Plant, key, value),
            (Some(Table::Closed), _) if !is_table_of_closures(value) => {
                self.apply(Section::Plant, key, value)
            }
            (Some(table), Content::List(rows)) => self.add_rows(table, rows, value.line.is_some()),
            (Some(Table::Lines), Content::Text(count)) if count.parse::<f64>().is_ok() => {
                self.apply(Section::Plant, key, value)
            }
            (Some(table), Content::Text(path)) if value.is_string() => {
                let (source, name) = open(table, path).map_err(here)?;
                self.plant.read_table(table, source, &name).map_err(here)
            }
            (Some(_), _) => Err(here(
                value.mistyped(key, "a list of rows in [ ], or the name of a file in quotes"),
            )),
        }
    }

    fn apply(&mut self, section: Section, key: &str, value: &Description) -> Result<(), Problem> {
        let (scope, known): (_, Vec<Setting>) = match section {
            Section::Book => (Scope::Book, Setting::of_section(section).collect()),
            _ => (Scope::Top, Setting::of_plant_file().collect()),
        };
        let Some(&setting) = known.iter().find(|setting| setting.key() == key) else {
            return Err(value.locate(scope.refuse(key)));
        };
        let texts = match (setting.row().takes, &value.content) {
            (Takes::Switch, Content::Switch(is_on)) => Ok(vec![is_on.to_string()]),
            (Takes::Switch, _) => Err(value.mistyped(key, "true or false")),
            _ if setting.is_list() => value.many(key),
            _ => value.one(key).map(|text| vec![text.into()]),
        };
        let texts = texts.map_err(|problem| value.locate(problem))?;
        self.set(setting, texts).map_err(|problem| {
            if value.line.is_some() && scope == Scope::Top && Scope::Book.has(key) {
                let advice = format!("{}; to name a column, move it under [book]", problem.help());
                return value.locate(problem.advising(advice));
            }
            value.locate(problem)
        })?;
        self.lines.extend(value.line.map(|line| (setting, line)));
        Ok(())
    }

    /// A `problem` with a book, led back to the line of this file if that names a column which the book lacks.
    pub(super) fn trace(&self, problem: Problem) -> Problem {
        let Some(setting) = problem.diagnostic.place.unmatched else { return problem };
        let Some(line) = self.lines.get(&setting) else { return problem };
        let (name, key) = (self.name.as_deref().unwrap_or("the plant file"), setting.key());
        let advice = if Scope::Top.has(&key) {
            "give it one of those, or move it to the top of the file if it is a value for every order"
        } else {
            "give it one of those"
        };
        let place = format!("{name}, line {line}, {} under [book] names a column", quoted(&key));
        problem.advising(advice).in_book(&place, ':')
    }

    fn add_rows(
        &mut self,
        table: Table,
        rows: &[Description],
        is_from_file: bool,
    ) -> Result<(), Problem> {
        let name = table.name();
        let (source, row_name) = if is_from_file {
            (format!("the plant file's {name}, line"), "line".into())
        } else {
            (format!("the plant's {name}, row"), format!("{name}, row"))
        };
        self.plant.start_table(table, source);
        for (number, row) in (1..).zip(rows) {
            let number = row.line.unwrap_or(number);
            self.add_row(table, row, number)
                .map_err(|problem| problem.within(format!("{row_name} {number}")))?;
        }
        Ok(())
    }

    fn add_row(&mut self, table: Table, row: &Description, number: u32) -> Result<(), Problem> {
        let (name, keys) = (table.name(), table.keys().0);
        let Content::Table(cells) = &row.content else {
            return Err(row.mistyped(name, &format!("each row in {{ }}, with {}", keys.join(", "))));
        };
        let mut texts: [String; 6] = Default::default();
        for (key, cell) in cells {
            let unknown = || Scope::Row(table).refuse(key);
            let place = keys.iter().position(|known| known == key).ok_or_else(unknown)?;
            texts[place] = match (&key[..], &cell.content) {
                // An empty list is not an empty cell: it means round the clock.
                ("shifts" | "closed", _) => cell.many(key)?.join(";") + ";",
                ("capable", Content::Switch(is_on)) => is_on.to_string(),
                _ => cell.one(key)?.into(),
            };
        }
        let cells = texts.each_ref().map(|text| text.trim());
        self.plant.add_row(table, &Record { number, cells, units: &Units::NONE })
    }

    /// Replaces one of its settings, which has been given the `texts` that it takes.
    pub(super) fn set(&mut self, setting: Setting, texts: Vec<String>) -> Result<(), Problem> {
        self.given.insert(setting, texts.clone());
        self.lines.remove(&setting);
        match setting.row().section {
            Section::Book => self.book.set(setting, texts)?,
            Section::Search => self.objectives = aim::objectives(&texts[0])?,
            _ => self.plant = std::mem::take(&mut self.plant).set(setting, &texts)?,
        }
        Ok(())
    }
}

/// Whether `closed` names a file or has rows, and is no date or list of dates.
fn is_table_of_closures(value: &Description) -> bool {
    match &value.content {
        Content::Text(text) => Table::Closed.is_file(text),
        Content::List(items) => items.iter().any(|item| matches!(item.content, Content::Table(_))),
        _ => false,
    }
}

/// What a plant's `file` says, which messages call `name`. A workbook's tables are in itself, at `path`.
pub(crate) fn describe(file: impl Read, name: &str, path: &str) -> Result<Description, Problem> {
    let unreadable = |why: &dyn std::fmt::Display| {
        ProblemKind::Unreadable.problem(
            format!("cannot read {name}: {why}"),
            phrase!("give " PlantFile " a TOML file or a workbook"),
        )
    };
    let mut bytes = Vec::new();
    file.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(|error| unreadable(&error))?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(unreadable(&"it is past the limit of 16 MiB"));
    }
    let description = if sheets::is_workbook(&bytes) {
        workbook::describe(std::io::Cursor::new(bytes), path)
    } else {
        let text = sheets::decode(&bytes).map_err(|_| unreadable(&"it is not text"))?;
        Description::from_toml(&text)
    };
    description.map_err(|problem| problem.within(name))
}
