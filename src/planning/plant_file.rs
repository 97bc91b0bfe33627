//! The TOML file that describes a plant and how to read its books.

use std::io::Read;
use std::mem::take;
use std::path::Path;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::notation::text::{printable, quoted};
use crate::notation::{Problem, ProblemKind};
use crate::plant::{Plant, Record, Table};
use crate::{book, sheets};

const MAX_BYTES: u64 = 16 << 20;

/// How a setting takes effect.
#[derive(Clone, Copy)]
enum Setter {
    Plant(fn(Plant, &str) -> Result<Plant, Problem>),
    PlantList(fn(Plant, Vec<String>) -> Result<Plant, Problem>),
    Book(fn(&mut book::Options) -> &mut Option<String>),
    BookList(fn(&mut book::Options) -> &mut Vec<String>),
    BookSwitch(fn(&mut book::Options) -> &mut bool),
}

/// Every key. Each is also a flag.
const KEYS: &[(&str, Setter)] = &[
    ("start", Setter::Plant(Plant::start)),
    ("rate", Setter::Plant(Plant::rate)),
    ("zone", Setter::Plant(Plant::zone)),
    ("shifts", Setter::PlantList(Plant::shifts)),
    ("closed", Setter::PlantList(Plant::closed)),
    ("until", Setter::Plant(Plant::until)),
    ("due_time", Setter::Plant(Plant::due_time)),
    ("lines", Setter::Plant(Plant::lines)),
    ("setup", Setter::Plant(Plant::setup)),
    ("changeover", Setter::Plant(Plant::changeover)),
    ("last_product", Setter::Plant(Plant::last_product)),
    ("quantity", Setter::Book(|book| &mut book.quantity)),
    ("due", Setter::Book(|book| &mut book.due)),
    ("id", Setter::BookList(|book| &mut book.id)),
    ("customer", Setter::Book(|book| &mut book.customer)),
    ("firm", Setter::Book(|book| &mut book.firm)),
    ("value", Setter::Book(|book| &mut book.value)),
    ("product", Setter::Book(|book| &mut book.product)),
    ("carry", Setter::BookList(|book| &mut book.carry)),
    ("status", Setter::Book(|book| &mut book.status)),
    ("made", Setter::Book(|book| &mut book.made)),
    ("release", Setter::Book(|book| &mut book.release)),
    ("duration", Setter::Book(|book| &mut book.duration)),
    ("fixed_line", Setter::Book(|book| &mut book.fixed_line)),
    ("together", Setter::Book(|book| &mut book.together)),
    ("fill_down", Setter::BookSwitch(|book| &mut book.fill_down)),
    ("sheet", Setter::Book(|book| &mut book.sheet)),
    ("delimiter", Setter::Book(|book| &mut book.delimiter)),
    ("decimal", Setter::Book(|book| &mut book.decimal)),
    ("encoding", Setter::Book(|book| &mut book.encoding)),
    ("date_format", Setter::Book(|book| &mut book.date_format)),
    ("where", Setter::BookList(|book| &mut book.filters)),
    ("skip_invalid", Setter::BookSwitch(|book| &mut book.skip_invalid)),
];

impl Setter {
    fn of(key: &str) -> Option<Self> {
        KEYS.iter().find(|(known, _)| *known == key).map(|&(_, setter)| setter)
    }

    fn is_of_book(self) -> bool {
        matches!(self, Self::Book(_) | Self::BookList(_) | Self::BookSwitch(_))
    }
}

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
        let unreadable = |why: &dyn std::fmt::Display| {
            ProblemKind::Unreadable
                .problem(format!("cannot read {name}: {why}"), "give --plant a TOML file")
        };
        let mut bytes = Vec::new();
        file.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(|error| unreadable(&error))?;
        if bytes.len() as u64 > MAX_BYTES {
            return Err(unreadable(&"it is past the limit of 16 MiB"));
        }
        let text = sheets::decode(&bytes).map_err(|_| unreadable(&"it is not text"))?;
        Self::parse_in(&text, path.as_ref().parent()).map_err(|problem| problem.within(&name))
    }

    /// Reads the text of a plant file. It opens no other, so its tables must be written out.
    ///
    /// # Errors
    ///
    /// If it is not TOML, or has a key that is unknown or a value that is not valid.
    pub fn parse(text: &str) -> Result<Self, Problem> {
        Self::parse_in(text, None)
    }

    /// The paths of tables start from `folder`.
    fn parse_in(text: &str, folder: Option<&Path>) -> Result<Self, Problem> {
        let line_ends: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
        let number = |at: usize| line_ends.partition_point(|&end| end < at) as u32 + 1;
        let line = |at: usize| format!("line {}", number(at));
        let table = DeTable::parse(text).map_err(|error| {
            let help =
                "write each setting as in rate = \"120t/h\" or shifts = [\"Mon-Fri 06:00-22:00\"]";
            ProblemKind::Setting
                .problem(printable(error.message()), help)
                .within(line(error.span().map_or(0, |span| span.start)))
        })?;
        let mut file = Self::default();
        for (key, value) in table.get_ref() {
            let setting = Setting { key: key.get_ref(), value, text };
            let here = |problem: Problem| problem.within(line(key.span().start));
            let is_count = setting.one().is_ok_and(|text| text.parse::<f64>().is_ok());
            match (Table::called(setting.key), value.get_ref()) {
                (None, DeValue::Table(book)) if setting.key == "book" => {
                    for (key, value) in book {
                        let applied = file.apply(Setting { key: key.get_ref(), value, text }, true);
                        applied.map_err(|problem| problem.within(line(key.span().start)))?;
                    }
                }
                (Some(table), DeValue::Array(rows)) => {
                    file.plant
                        .start_table(table, format!("the plant file's {}, line", table.name()));
                    for value in rows {
                        let added = file.add_row(
                            table,
                            Setting { value, ..setting },
                            number(value.span().start),
                        );
                        added.map_err(|problem| problem.within(line(value.span().start)))?;
                    }
                }
                (Some(Table::Lines), _) if is_count => file.apply(setting, false).map_err(here)?,
                (Some(table), DeValue::String(path)) => {
                    let refusal = || {
                        ProblemKind::Setting.problem(
                            "a table cannot be opened from here",
                            "write its rows out, or open the plant file by its path",
                        )
                    };
                    let folder = folder.ok_or_else(refusal).map_err(here)?;
                    file.plant.open_table(table, &folder.join(&path[..])).map_err(here)?;
                }
                (Some(_), _) => {
                    return Err(here(
                        setting.mistyped("a list of rows in [ ], or the name of a file in quotes"),
                    ));
                }
                (None, _) => file.apply(setting, false).map_err(here)?,
            }
        }
        Ok(file)
    }

    fn apply(&mut self, setting: Setting<'_>, is_in_book: bool) -> Result<(), Problem> {
        self.set(setting.key, setting.texts(is_in_book)?)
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

    /// Replaces the setting `key`. One that is no list takes the last of `texts`.
    pub(super) fn set(&mut self, key: &str, texts: Vec<String>) -> Result<(), Problem> {
        let last = texts.last().cloned().unwrap_or_default();
        let unknown = || unknown(key, "`duely plan --help` lists the settings");
        match Setter::of(key).ok_or_else(unknown)? {
            Setter::Plant(set) => self.plant = set(take(&mut self.plant), &last)?,
            Setter::PlantList(set) => self.plant = set(take(&mut self.plant), texts)?,
            Setter::Book(field) => *field(&mut self.book) = Some(last),
            Setter::BookList(field) => *field(&mut self.book) = texts,
            Setter::BookSwitch(field) => *field(&mut self.book) = switch(key, &last)?,
        }
        self.book.check().map(drop)
    }
}

pub(super) fn switch(key: &str, text: &str) -> Result<bool, Problem> {
    text.parse().map_err(|_| Problem::invalid(text, &key.replace('_', "-"), "give true or false"))
}

fn unknown(key: &str, help: &str) -> Problem {
    ProblemKind::Setting.problem(format!("{} is not a known key", quoted(key)), help)
}

#[derive(Clone, Copy)]
struct Setting<'a> {
    key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
    /// The whole file.
    text: &'a str,
}

impl Setting<'_> {
    /// Its value as a flag would give it.
    fn texts(self, is_in_book: bool) -> Result<Vec<String>, Problem> {
        let belongs = |setter: &Setter| setter.is_of_book() == is_in_book;
        match Setter::of(self.key).filter(belongs) {
            Some(Setter::Plant(_) | Setter::Book(_)) => Ok(vec![self.one()?]),
            Some(Setter::PlantList(_) | Setter::BookList(_)) => self.many(),
            Some(Setter::BookSwitch(_)) => match self.value.get_ref() {
                DeValue::Boolean(truth) => Ok(vec![truth.to_string()]),
                _ => Err(self.mistyped("true or false")),
            },
            None => {
                let keys = KEYS.iter().filter(|(_, setter)| belongs(setter));
                let keys = keys.map(|&(key, _)| key).collect::<Vec<_>>().join(", ");
                let help = match is_in_book {
                    true => format!("the keys of [book] are {keys}; the plant's own go above it"),
                    false => format!("the keys are {keys}, rates, changeovers and [book]"),
                };
                Err(unknown(self.key, &help))
            }
        }
    }

    /// A string, or a date or a number as it is written.
    fn one(self) -> Result<String, Problem> {
        match self.value.get_ref() {
            DeValue::String(text) => Ok(text.to_string()),
            DeValue::Datetime(_) | DeValue::Integer(_) | DeValue::Float(_) => {
                Ok(self.text[self.value.span()].replace('_', ""))
            }
            _ => Err(self.mistyped("text in quotes")),
        }
    }

    fn many(self) -> Result<Vec<String>, Problem> {
        match self.value.get_ref() {
            DeValue::Array(values) => {
                values.iter().map(|value| Self { value, ..self }.one()).collect()
            }
            _ => Ok(vec![self.one()?]),
        }
    }

    fn mistyped(self, expected: &str) -> Problem {
        ProblemKind::Setting.problem(
            format!("{} cannot be a TOML {}", quoted(self.key), self.value.get_ref().type_str()),
            format!("give {expected}"),
        )
    }
}
