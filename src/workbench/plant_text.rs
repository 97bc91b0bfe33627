//! The plant as the page's script holds it, from the text of a plant file and back.

use serde_json::{Map, Value};

use crate::planning::Description;
use crate::planning::plant_file::Content;
use crate::settings::Setting;

/// The keys of a plant file, in JSON.
pub(super) type Form = Map<String, Value>;

/// Its settings are not checked.
pub(super) fn form(description: Description) -> Form {
    fn json(description: Description) -> Value {
        match description.content {
            Content::Text(text) => text.into(),
            Content::Switch(is_on) => is_on.into(),
            Content::List(items) => items.into_iter().map(json).collect(),
            Content::Table(pairs) => {
                pairs.into_iter().map(|(key, value)| (key, json(value))).collect()
            }
        }
    }
    let Value::Object(form) = json(description) else { return Form::new() };
    form
}

/// Null is no value at all.
pub(super) fn description(form: &Form) -> Description {
    fn described(value: &Value) -> Option<Description> {
        Some(match value {
            Value::Null => return None,
            Value::Bool(is_on) => (*is_on).into(),
            Value::Number(number) => number.to_string().as_str().into(),
            Value::String(text) => text.as_str().into(),
            Value::Array(items) => items.iter().filter_map(described).collect(),
            Value::Object(form) => description(form),
        })
    }
    form.iter().filter_map(|(key, value)| Some((key, described(value)?))).collect()
}

/// The text of the plant file, with its keys in their usual order.
pub(super) fn to_toml(description: &Form) -> String {
    let book = description.get("book").and_then(Value::as_object);
    let mut text = settings(description, |key| key != "book" || book.is_none());
    if let Some(book) = book.filter(|book| !book.is_empty()) {
        text += &format!("\n[book]\n{}", settings(book, |_| true));
    }
    text
}

fn settings(table: &Form, is_wanted: impl Fn(&str) -> bool) -> String {
    let place = |key: &str| Setting::called(key).map_or(usize::MAX, |setting| setting as usize);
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
