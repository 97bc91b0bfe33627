//! The TOML file that describes a plant and how to read its books.

#[cfg(feature = "cli")]
pub(crate) mod described;
mod keys;
mod setting;

use std::io::Read;
use std::mem::take;
use std::path::Path;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::notation::text::printable;
use crate::notation::{Problem, ProblemKind};
use crate::plant::{Plant, Record, Table};
use crate::sheets::Source;
use crate::{book, sheets};
use keys::{Setter, unknown};
pub(super) use keys::{only, switch};
use setting::Setting;

const MAX_BYTES: u64 = 16 << 20;

/// Opens the table that a plant names, and gives the name that messages call it by.
pub(crate) type Opener<'a> =
    &'a mut dyn FnMut(Table, &str) -> Result<(Box<dyn Source>, String), Problem>;

/// The settings in a plant file. `docs/plant.md` lists its keys.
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
}

impl PlantFile {
    /// Reads the file at `path`, whose encoding is told from its content, and the tables that it names.
    ///
    /// # Errors
    ///
    /// If it cannot be read, and as [`PlantFile::parse`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Problem> {
        let (file, name) = sheets::open_file(path.as_ref())?;
        let folder = path.as_ref().parent().unwrap_or(Path::new(""));
        Self::parse_with(&text_of(file, &name)?, &mut from_folder(folder))
            .map_err(|problem| problem.within(&name))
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
        Self::parse_with(text, &mut |_, _| Err(refusal.clone()))
    }

    fn parse_with(text: &str, open: Opener<'_>) -> Result<Self, Problem> {
        Self::read(text, &Places::lines_of(text), open)
    }

    fn read(text: &str, places: &Places, open: Opener<'_>) -> Result<Self, Problem> {
        let mut file = Self::default();
        for (key, value) in &syntax(text, places)? {
            let setting = Setting { key: key.get_ref(), value, text };
            file.take(setting, key.span().start, places, open)
                .map_err(|problem| problem.about(setting.key))?;
        }
        Ok(file)
    }

    /// Takes one of the outermost settings, whose key is at the byte `start`.
    fn take(
        &mut self,
        setting: Setting<'_>,
        start: usize,
        places: &Places,
        open: Opener<'_>,
    ) -> Result<(), Problem> {
        let here = |problem| places.locate(problem, start);
        let is_count = setting.one().is_ok_and(|text| text.parse::<f64>().is_ok());
        match (Table::called(setting.key), setting.value.get_ref()) {
            (None, DeValue::Table(book)) if setting.key == "book" => {
                book.iter().try_for_each(|(key, value)| {
                    let applied =
                        self.apply(Setting { key: key.get_ref(), value, ..setting }, true);
                    applied.map_err(|problem| places.locate(problem, key.span().start))
                })
            }
            (Some(table), DeValue::Array(rows)) => self.add_rows(table, setting, rows, places),
            (Some(Table::Lines), _) if is_count => self.apply(setting, false).map_err(here),
            (Some(table), DeValue::String(path)) => {
                let (source, name) = open(table, path).map_err(here)?;
                self.plant.read_table(table, source, &name).map_err(here)
            }
            (Some(_), _) => Err(here(
                setting.mistyped("a list of rows in [ ], or the name of a file in quotes"),
            )),
            (None, _) => self.apply(setting, false).map_err(here),
        }
    }

    fn apply(&mut self, setting: Setting<'_>, is_in_book: bool) -> Result<(), Problem> {
        self.set(setting.key, setting.texts(is_in_book)?)
    }

    fn add_rows<'a>(
        &mut self,
        table: Table,
        setting: Setting<'a>,
        rows: &'a [Spanned<DeValue<'a>>],
        places: &Places,
    ) -> Result<(), Problem> {
        let (source, row_name) = match places {
            Places::Lines(_) => (format!("the plant file's {}, line", table.name()), "line".into()),
            Places::Rows => {
                (format!("the plant's {}, row", table.name()), format!("{}, row", table.name()))
            }
        };
        self.plant.start_table(table, source);
        for (row, value) in (1..).zip(rows) {
            let number = places.line(value.span().start).unwrap_or(row);
            let added = self.add_row(table, Setting { value, ..setting }, number);
            added.map_err(|problem| problem.within(format!("{row_name} {number}")))?;
        }
        Ok(())
    }

    fn add_row(&mut self, table: Table, row: Setting<'_>, number: u32) -> Result<(), Problem> {
        let keys = table.keys().0;
        let DeValue::Table(cells) = row.value.get_ref() else {
            return Err(row.mistyped(&format!("each row in {{ }}, with {}", keys.join(", "))));
        };
        let mut texts: [String; 6] = Default::default();
        for (key, value) in cells {
            let cell = Setting { key: key.get_ref(), value, ..row };
            let place = keys.iter().position(|&key| key == cell.key);
            let place = place.ok_or_else(|| {
                unknown(cell.key, &format!("the keys of {} are {}", table.name(), keys.join(", ")))
            })?;
            texts[place] = match cell.key {
                // An empty list is not an empty cell: it means round the clock.
                "shifts" | "closed" => cell.many()?.join(";") + ";",
                _ => cell.one()?,
            };
        }
        self.plant.add_row(
            table,
            &Record { number, cells: texts.each_ref().map(|text| text.trim()), header: "" },
        )
    }

    /// Replaces the setting `key`.
    pub(super) fn set(&mut self, key: &str, texts: Vec<String>) -> Result<(), Problem> {
        let one = || only(key, &texts);
        let unknown = || unknown(key, "`duely plan --help` lists the settings");
        match Setter::of(key).ok_or_else(unknown)? {
            Setter::Plant(set) => self.plant = set(take(&mut self.plant), one()?)?,
            Setter::PlantList(set) => self.plant = set(take(&mut self.plant), texts)?,
            Setter::Book(field) => *field(&mut self.book) = Some(one()?.into()),
            Setter::BookList(field) => *field(&mut self.book) = texts,
            Setter::BookSwitch(field) => *field(&mut self.book) = switch(key, one()?)?,
        }
        self.book.check().map(drop)
    }
}

/// How a message says where a setting is.
enum Places {
    /// By the lines of a text that someone wrote, which end at these bytes.
    Lines(Vec<usize>),
    /// By its table and row, since nobody sees the text.
    #[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "only the faces describe plants"))]
    Rows,
}

impl Places {
    fn lines_of(text: &str) -> Self {
        Self::Lines(text.match_indices('\n').map(|(at, _)| at).collect())
    }

    fn line(&self, byte: usize) -> Option<u32> {
        let Self::Lines(ends) = self else { return None };
        Some(ends.partition_point(|&end| end < byte) as u32 + 1)
    }

    fn locate(&self, problem: Problem, byte: usize) -> Problem {
        match self.line(byte) {
            Some(line) => problem.within(format!("line {line}")),
            None => problem,
        }
    }
}

fn syntax<'a>(text: &'a str, places: &Places) -> Result<DeTable<'a>, Problem> {
    DeTable::parse(text).map(Spanned::into_inner).map_err(|error| {
        let help =
            "write each setting as in rate = \"120t/h\" or shifts = [\"Mon-Fri 06:00-22:00\"]";
        let problem = ProblemKind::Setting.problem(printable(error.message()), help);
        places.locate(problem, error.span().map_or(0, |span| span.start))
    })
}

/// The text of a plant file, whose encoding is told from its content.
pub(crate) fn text_of(file: impl Read, name: &str) -> Result<String, Problem> {
    let unreadable = |why: &dyn std::fmt::Display| {
        ProblemKind::Unreadable
            .problem(format!("cannot read {name}: {why}"), "give --plant a TOML file")
    };
    let mut bytes = Vec::new();
    file.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(|error| unreadable(&error))?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(unreadable(&"it is past the limit of 16 MiB"));
    }
    sheets::decode(&bytes).map_err(|_| unreadable(&"it is not text"))
}

/// The opener for paths that start from `folder`.
fn from_folder(
    folder: &Path,
) -> impl FnMut(Table, &str) -> Result<(Box<dyn Source>, String), Problem> {
    |_, path| {
        let (file, name) = sheets::open_file(&folder.join(path))?;
        Ok((Box::new(file), name))
    }
}
