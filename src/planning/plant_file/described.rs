//! A plant that is described as data, in a Python dict or a form. It has a plant file's keys, and is
//! read as the file that it would be, so that the two cannot differ.

use std::path::Path;

use serde_json::{Map, Value};

use super::keys::KEYS;
use super::{Opener, Places, PlantFile, from_folder};
use crate::notation::{Problem, ProblemKind};

pub(crate) type Description = Map<String, Value>;

impl PlantFile {
    /// Reads a description in JSON, whose tables' paths start from the working folder. It is no promise.
    #[doc(hidden)]
    pub fn from_json(json: &str) -> Result<Self, Problem> {
        let description = serde_json::from_str(json).map_err(|error| {
            let help = "give it the keys of a plant file";
            ProblemKind::Setting.problem(format!("the plant cannot be read: {error}"), help)
        })?;
        Self::described(&description, &mut from_folder(Path::new("")))
    }

    pub(crate) fn described(description: &Description, open: Opener<'_>) -> Result<Self, Problem> {
        Self::read(&to_toml(description), &Places::Rows, open)
    }
}

/// The description that a plant file's `text` amounts to. Its settings are not checked.
#[cfg(feature = "workbench")]
pub(crate) fn from_toml(text: &str) -> Result<Description, Problem> {
    use toml::de::{DeTable, DeValue};

    fn of_table(table: &DeTable<'_>, text: &str) -> Description {
        table
            .iter()
            .map(|(key, value)| (key.get_ref().to_string(), of_value(value, text)))
            .collect()
    }
    fn of_value(value: &toml::Spanned<DeValue<'_>>, text: &str) -> Value {
        match value.get_ref() {
            DeValue::Table(table) => of_table(table, text).into(),
            DeValue::Array(items) => items.iter().map(|item| of_value(item, text)).collect(),
            DeValue::Boolean(truth) => (*truth).into(),
            _ => super::Setting { key: "", value, text }.one().ok().into(),
        }
    }
    Ok(of_table(&super::syntax(text, &Places::lines_of(text))?, text))
}

/// The text of the plant file, with its keys in their usual order.
pub(crate) fn to_toml(description: &Description) -> String {
    let book = description.get("book").and_then(Value::as_object);
    let mut text = settings(description, |key| key != "book" || book.is_none());
    if let Some(book) = book.filter(|book| !book.is_empty()) {
        text += &format!("\n[book]\n{}", settings(book, |_| true));
    }
    text
}

fn settings(table: &Description, is_wanted: impl Fn(&str) -> bool) -> String {
    let place = |key: &str| KEYS.iter().position(|(known, _)| *known == key).unwrap_or(KEYS.len());
    let mut entries: Vec<_> = table.iter().filter(|(key, _)| is_wanted(key)).collect();
    entries.sort_by_key(|&(key, value)| (has_rows(value), place(key)));
    entries.into_iter().filter_map(pair).map(|pair| pair + "\n").collect()
}

fn has_rows(value: &Value) -> bool {
    value.get(0).is_some_and(Value::is_object)
}

/// `key = value`, unless there is no value.
fn pair((key, value): (&String, &Value)) -> Option<String> {
    let is_bare =
        !key.is_empty() && key.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'_');
    let key = if is_bare { key.clone() } else { written(&key[..].into())? };
    Some(format!("{key} = {}", written(value)?))
}

fn written(value: &Value) -> Option<String> {
    Some(match value {
        Value::Null => return None,
        Value::Array(rows) if has_rows(value) => {
            let rows = rows.iter().filter_map(written).map(|row| format!("    {row},\n"));
            format!("[\n{}]", rows.collect::<String>())
        }
        Value::Array(items) => {
            format!("[{}]", items.iter().filter_map(written).collect::<Vec<_>>().join(", "))
        }
        Value::Object(row) => {
            // A row reads best with what it is about in front.
            let mut cells: Vec<_> = row.iter().collect();
            cells.sort_by_key(|(key, _)| !["name", "product", "from", "to"].contains(&&key[..]));
            format!("{{ {} }}", cells.into_iter().filter_map(pair).collect::<Vec<_>>().join(", "))
        }
        // TOML writes these as JSON does, but for one control character.
        scalar => scalar.to_string().replace('\x7F', "\\u007F"),
    })
}
