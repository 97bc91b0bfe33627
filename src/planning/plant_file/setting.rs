//! One key of a plant file and its value, as the text that a flag would give.

use toml::Spanned;
use toml::de::DeValue;

use super::keys::{KEYS, Setter, unknown};
use crate::notation::text::quoted;
use crate::notation::{Problem, ProblemKind};

#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub key: &'a str,
    pub value: &'a Spanned<DeValue<'a>>,
    /// The whole file.
    pub text: &'a str,
}

impl Setting<'_> {
    /// Its value as a flag would give it.
    pub fn texts(self, is_in_book: bool) -> Result<Vec<String>, Problem> {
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
    pub fn one(self) -> Result<String, Problem> {
        match self.value.get_ref() {
            DeValue::String(text) => Ok(text.to_string()),
            DeValue::Datetime(_) | DeValue::Integer(_) | DeValue::Float(_) => {
                Ok(self.text[self.value.span()].replace('_', ""))
            }
            _ => Err(self.mistyped("text in quotes")),
        }
    }

    pub fn many(self) -> Result<Vec<String>, Problem> {
        match self.value.get_ref() {
            DeValue::Array(values) => {
                values.iter().map(|value| Self { value, ..self }.one()).collect()
            }
            _ => Ok(vec![self.one()?]),
        }
    }

    pub fn mistyped(self, expected: &str) -> Problem {
        ProblemKind::Setting.problem(
            format!("{} cannot be a TOML {}", quoted(self.key), self.value.get_ref().type_str()),
            format!("give {expected}"),
        )
    }
}
