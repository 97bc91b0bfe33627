//! The keys that a plant file and the flags share, and what each does.

use crate::book;
use crate::notation::text::quoted;
use crate::notation::{Problem, ProblemKind};
use crate::plant::Plant;

/// How a setting takes effect.
#[derive(Clone, Copy)]
pub(super) enum Setter {
    Plant(fn(Plant, &str) -> Result<Plant, Problem>),
    PlantList(fn(Plant, Vec<String>) -> Result<Plant, Problem>),
    Book(fn(&mut book::Options) -> &mut Option<String>),
    BookList(fn(&mut book::Options) -> &mut Vec<String>),
    BookSwitch(fn(&mut book::Options) -> &mut bool),
}

/// Every key. Each is also a flag.
pub(super) const KEYS: &[(&str, Setter)] = &[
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
    pub fn of(key: &str) -> Option<Self> {
        KEYS.iter().find(|(known, _)| *known == key).map(|&(_, setter)| setter)
    }

    pub fn is_of_book(self) -> bool {
        matches!(self, Self::Book(_) | Self::BookList(_) | Self::BookSwitch(_))
    }
}

/// The one text of a setting that is no list.
pub(in crate::planning) fn only<'a>(key: &str, texts: &'a [String]) -> Result<&'a str, Problem> {
    let [text] = texts else {
        let message = format!("--{} is given {} values", key.replace('_', "-"), texts.len());
        return Err(ProblemKind::Setting.problem(message, "give it one"));
    };
    Ok(text)
}

pub(in crate::planning) fn switch(key: &str, text: &str) -> Result<bool, Problem> {
    text.parse().map_err(|_| Problem::invalid(text, &key.replace('_', "-"), "give true or false"))
}

pub(super) fn unknown(key: &str, help: &str) -> Problem {
    ProblemKind::Setting.problem(format!("{} is not a known key", quoted(key)), help)
}
