//! Settings in words, for the history and the list of corrections.

use serde_json::Value;

use super::desk::table_words;
use super::plant_text::Form;
use crate::notation::text::{count, printable, shortened};
use crate::plant::Table;
use crate::settings::{Section, Setting};

pub(super) fn describe_all(values: &Form, section: Section) -> String {
    let each = values.iter().map(|(key, value)| describe_key(key, value, section));
    each.collect::<Vec<_>>().join("; ")
}

/// "Rate: 120t/h".
pub(super) fn describe_key(key: &str, value: &Value, section: Section) -> String {
    let setting = Setting::of_section(section).find(|setting| setting.key() == key);
    let text = value.as_str().unwrap_or_default();
    match (setting.or(Setting::called(key)), Table::called(key)) {
        (Some(Setting::DateFormat), _) if !text.is_empty() => {
            let pattern = text.replace("%d", "DD").replace("%m", "MM").replace("%Y", "YYYY");
            describe(Setting::DateFormat.row().label, &pattern.into())
        }
        (Some(Setting::Maximize), _) => {
            let aim = if text.is_empty() { "orders" } else { text };
            format!("Aim: the most {}", printable(&aim.replace(',', ", then ")))
        }
        (None, Some(table)) => describe(&format!("The {}", table_words(table)), value),
        (setting, _) => describe(setting.map_or(key, |setting| setting.row().label), value),
    }
}

pub(super) fn describe(label: &str, value: &Value) -> String {
    let text = match value {
        Value::Null | Value::Bool(false) => "not set".into(),
        Value::Bool(true) => return label.into(),
        Value::Array(rows) if rows.iter().any(Value::is_object) => count(rows.len(), "row"),
        Value::Array(items) => {
            items.iter().filter_map(Value::as_str).collect::<Vec<_>>().join(", ")
        }
        _ => value.as_str().unwrap_or_default().into(),
    };
    let text = shortened(if text.is_empty() { "none" } else { &text }, 100);
    printable(&format!("{label}: {text}")).into()
}
