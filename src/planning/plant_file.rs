//! The TOML file that describes a plant and how to read its books.

use std::io::Read;
use std::path::Path;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::book;
use crate::notation::text::{printable, quoted};
use crate::notation::{Problem, ProblemKind};
use crate::plant::Plant;

const MAX_BYTES: u64 = 16 << 20;
const PLANT_KEYS: &str = "start, rate, zone, shifts, closed, until, due_time and [book]";
const BOOK_KEYS: &str = "quantity, due, id, customer, firm, value, sheet, delimiter, decimal, encoding, date_format, where and skip_invalid";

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
    /// The line.
    pub plant: Plant,
    /// The `[book]` table.
    pub book: book::Options,
}

impl PlantFile {
    /// Reads the file at `path`, which is UTF-8, or UTF-16 with a byte-order mark.
    ///
    /// # Errors
    ///
    /// If it cannot be read, and as [`PlantFile::parse`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Problem> {
        let (file, name) = book::open_file(path.as_ref())?;
        let unreadable = |why: &dyn std::fmt::Display| {
            ProblemKind::Unreadable
                .problem(format!("cannot read {name}: {why}"), "give --plant a TOML file in UTF-8")
        };
        let mut bytes = Vec::new();
        file.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(|error| unreadable(&error))?;
        match encoding_rs::UTF_8.decode(&bytes) {
            _ if bytes.len() as u64 > MAX_BYTES => {
                Err(unreadable(&"it is past the limit of 16 MiB"))
            }
            (_, _, true) => Err(unreadable(&"it is not UTF-8")),
            (text, ..) => Self::parse(&text).map_err(|problem| problem.within(&name)),
        }
    }

    /// Reads the text of a plant file.
    ///
    /// # Errors
    ///
    /// If it is not TOML, or has a key that is unknown or a value that is not valid.
    pub fn parse(text: &str) -> Result<Self, Problem> {
        let line = |at: usize| {
            format!("line {}", text.bytes().take(at).filter(|&byte| byte == b'\n').count() + 1)
        };
        let table = DeTable::parse(text).map_err(|error| {
            let help =
                "write each setting as in rate = \"120t/h\" or shifts = [\"Mon-Fri 06:00-22:00\"]";
            ProblemKind::Setting
                .problem(printable(error.message()), help)
                .within(line(error.span().map_or(0, |span| span.start)))
        })?;
        let mut file = Self::default();
        for (key, value) in table.get_ref() {
            if let ("book", DeValue::Table(table)) = (&key.get_ref()[..], value.get_ref()) {
                for (key, value) in table {
                    let setting = Setting { key: key.get_ref(), value, text };
                    setting
                        .apply_to_book(&mut file.book)
                        .map_err(|problem| problem.within(line(key.span().start)))?;
                }
            } else {
                let setting = Setting { key: key.get_ref(), value, text };
                file.plant = setting
                    .apply_to_plant(file.plant)
                    .map_err(|problem| problem.within(line(key.span().start)))?;
            }
        }
        Ok(file)
    }
}

#[derive(Clone, Copy)]
struct Setting<'a> {
    key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
    /// The whole file.
    text: &'a str,
}

impl Setting<'_> {
    fn apply_to_plant(self, plant: Plant) -> Result<Plant, Problem> {
        match self.key {
            "start" => plant.start(&self.one()?),
            "rate" => plant.rate(&self.one()?),
            "zone" => plant.zone(&self.one()?),
            "shifts" => plant.shifts(self.many()?),
            "closed" => plant.closed(self.many()?),
            "until" => plant.until(&self.one()?),
            "due_time" => plant.due_time(&self.one()?),
            _ => Err(self.unknown(&format!("the keys are {PLANT_KEYS}"))),
        }
    }

    fn apply_to_book(self, book: &mut book::Options) -> Result<(), Problem> {
        match self.key {
            "quantity" => book.quantity = Some(self.one()?),
            "due" => book.due = Some(self.one()?),
            "id" => book.id = self.many()?,
            "customer" => book.customer = Some(self.one()?),
            "firm" => book.firm = Some(self.one()?),
            "value" => book.value = Some(self.one()?),
            "sheet" => book.sheet = Some(self.one()?),
            "delimiter" => book.delimiter = Some(self.one()?),
            "decimal" => book.decimal = Some(self.one()?),
            "encoding" => book.encoding = Some(self.one()?),
            "date_format" => book.date_format = Some(self.one()?),
            "where" => book.filters = self.many()?,
            "skip_invalid" => {
                book.skip_invalid =
                    self.value.get_ref().as_bool().ok_or_else(|| self.mistyped("true or false"))?
            }
            _ => {
                return Err(self.unknown(&format!(
                    "the keys of [book] are {BOOK_KEYS}; the plant's own keys go above it"
                )));
            }
        }
        book.check().map(|_| ())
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

    fn unknown(self, help: &str) -> Problem {
        ProblemKind::Setting.problem(format!("{} is not a known key", quoted(self.key)), help)
    }

    fn mistyped(self, expected: &str) -> Problem {
        ProblemKind::Setting.problem(
            format!("{} cannot be a TOML {}", quoted(self.key), self.value.get_ref().type_str()),
            format!("give {expected}"),
        )
    }
}
