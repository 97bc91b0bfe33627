//! The plant file as text that is edited in place, so that its comments and its order stay.

mod lists;

use std::fmt;

use serde_json::{Map, Value as Json};
use toml_edit::{Array, DocumentMut, InlineTable, Item, RawString, TableLike, Value};

use crate::notation::text::printable;
use crate::notation::{Problem, ProblemKind};
use crate::planning::Description;
use crate::planning::plant_file::Content;

/// The keys of a plant file or of one of its rows, as the page's script holds them.
pub(super) type Form = Map<String, Json>;

#[derive(Default)]
pub(super) struct PlantText(DocumentMut);

impl PlantText {
    pub fn parse(text: &str) -> Result<Self, Problem> {
        text.parse().map(Self).map_err(|error: toml_edit::TomlError| {
            ProblemKind::Setting.problem(&*printable(error.message()), "correct the file")
        })
    }

    /// Its settings are not checked.
    pub fn form(&self) -> Result<Form, Problem> {
        Description::from_toml(&self.to_string()).map(form)
    }

    /// Null removes the key.
    pub fn set(&mut self, key: &str, value: &Json) {
        let orphaned = set(self.0.as_table_mut(), key, value);
        self.keep_at_the_end(&orphaned);
    }

    /// The same for a key of `[book]`.
    pub fn set_for_book(&mut self, key: &str, value: &Json) {
        if value.is_null() && !self.0.contains_key("book") {
            return;
        }
        let book = self.0.entry("book").or_insert_with(toml_edit::table).as_table_like_mut();
        let Some(book) = book else { return };
        let orphaned = set(book, key, value);
        if book.is_empty() {
            self.set("book", &Json::Null);
        }
        self.keep_at_the_end(&orphaned);
    }

    /// The same for a key in one row of a `table`.
    pub fn set_in_row(&mut self, table: &str, row: usize, key: &str, value: &Json) {
        let row = self.0.get_mut(table).and_then(|rows| rows.get_mut(row));
        let Some(row) = row else { return };
        let orphaned = row.as_table_like_mut().map(|cells| set(cells, key, value));
        if let Some(cells) = row.as_inline_table_mut()
            && !cells.to_string().contains('#')
        {
            InlineTable::fmt(cells);
        }
        self.keep_at_the_end(&orphaned.unwrap_or_default());
    }

    pub fn insert_row(&mut self, table: &str, at: usize, row: &Form) {
        match self.0.get_mut(table) {
            Some(Item::ArrayOfTables(rows)) => rows.insert(at, inline_table(row).into_table()),
            Some(Item::Value(Value::Array(rows))) => {
                lists::insert(rows, at, inline_table(row).into())
            }
            _ => self.set(table, &vec![row.clone()].into()),
        }
    }

    pub fn remove_row(&mut self, table: &str, at: usize) {
        match self.0.get_mut(table) {
            Some(Item::ArrayOfTables(rows)) if rows.len() > 1 => drop(rows.remove(at)),
            Some(Item::Value(Value::Array(rows))) if rows.len() > 1 => lists::remove(rows, at),
            _ => self.set(table, &Json::Null),
        }
    }

    fn keep_at_the_end(&mut self, comments: &str) {
        self.0.set_trailing(format!("{comments}{}", text(Some(self.0.trailing()))));
    }
}

impl fmt::Display for PlantText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

pub(super) fn form(description: Description) -> Form {
    fn json(description: Description) -> Json {
        match description.content {
            Content::Text(text) => text.into(),
            Content::Switch(is_on) => is_on.into(),
            Content::List(items) => items.into_iter().map(json).collect(),
            Content::Table(pairs) => {
                pairs.into_iter().map(|(key, value)| (key, json(value))).collect()
            }
        }
    }
    let Json::Object(form) = json(description) else { return Form::new() };
    form
}

/// It has no line numbers, which would mean nothing on the page.
pub(super) fn description(form: &Form) -> Description {
    fn described(value: &Json) -> Description {
        match value {
            Json::Bool(is_on) => (*is_on).into(),
            Json::Array(items) => items.iter().map(described).collect(),
            Json::Object(form) => description(form),
            _ => value.as_str().unwrap_or_default().into(),
        }
    }
    form.iter().map(|(key, value)| (key, described(value))).collect()
}

/// Null removes the key. Returns any comments that this leaves without a key.
fn set(table: &mut dyn TableLike, key: &str, new: &Json) -> String {
    match (table.get_mut(key), toml(new)) {
        (_, None) => return remove_key(table, key),
        (Some(Item::Value(Value::Array(old))), Some(Value::Array(new))) => lists::update(old, new),
        (Some(Item::Value(old)), Some(mut new)) => {
            *new.decor_mut() = old.decor().clone();
            *old = new;
        }
        (_, Some(new)) => drop(table.insert(key, Item::Value(new))),
    }
    String::new()
}

/// The comments above the key pass to the next one. If there is none, they are returned.
fn remove_key(table: &mut dyn TableLike, key: &str) -> String {
    let above = text(table.key(key).and_then(|key| key.leaf_decor().prefix())).to_owned();
    let next = key_after(table, key);
    table.remove(key);
    if !above.contains('#') {
        return String::new();
    }
    let Some(mut next) = next.and_then(|next| table.key_mut(&next)) else { return above };
    let own = text(next.leaf_decor().prefix()).to_owned();
    next.leaf_decor_mut().set_prefix(above + &own);
    String::new()
}

fn key_after(table: &dyn TableLike, key: &str) -> Option<String> {
    let mut later = table.iter().skip_while(|&(other, _)| other != key).skip(1);
    later.find(|(_, item)| item.is_value()).map(|(next, _)| next.to_owned())
}

fn toml(value: &Json) -> Option<Value> {
    Some(match value {
        Json::Null => return None,
        Json::Bool(is_on) => (*is_on).into(),
        Json::Number(number) => number.to_string().into(),
        Json::String(text) => text.into(),
        Json::Object(row) => inline_table(row).into(),
        Json::Array(items) => {
            let mut list = Array::new();
            lists::update(&mut list, items.iter().filter_map(toml).collect());
            list.into()
        }
    })
}

/// A row reads best with what it is about in front.
fn inline_table(row: &Form) -> InlineTable {
    let mut cells: Vec<_> = row.iter().filter_map(|(key, cell)| Some((key, toml(cell)?))).collect();
    cells.sort_by_key(|(key, _)| !["name", "product", "from", "to"].contains(&&key[..]));
    cells.into_iter().collect()
}

fn text(raw: Option<&RawString>) -> &str {
    raw.and_then(RawString::as_str).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn edits_leave_the_comments_beside_what_they_are_about() {
        let mut plant = PlantText::parse(
            "# The mill\nzone = 'UTC'\nrate = '1t/h' # at best\nclosed = [\n  2027-01-06, # Epiphany\n  2027-04-02, # Easter\n  2027-05-01 # May Day\n]\n",
        )
        .unwrap();
        plant.set("zone", &Json::Null);
        plant.set("rate", &json!("2t/h"));
        plant.set("closed", &json!(["2027-01-06", "2027-05-01"]));
        plant.set("closed", &json!(["2027-01-06", "2027-05-01", "2027-12-25"]));
        plant.set_for_book("due", &json!("Date"));
        plant.insert_row(
            "rates",
            0,
            json!({ "rate": "3t/h", "product": "A" }).as_object().unwrap(),
        );
        assert_eq!(
            plant.to_string(),
            "# The mill\nrate = \"2t/h\" # at best\nclosed = [\n  2027-01-06, # Epiphany\n  2027-05-01, # May Day\n    \"2027-12-25\",\n]\n\
             rates = [\n    { product = \"A\", rate = \"3t/h\" },\n]\n\n[book]\ndue = \"Date\"\n"
        );
    }

    #[test]
    fn a_list_has_just_the_items_that_it_was_last_given() {
        let mut random = fastrand::Rng::with_seed(1);
        for start in ["", "closed = ['a', 'b']", "closed = [ # first\r\n 'a', 'b' # last\r\n]"] {
            let mut plant = PlantText::parse(start).unwrap();
            for _ in 0..300 {
                let items: Json =
                    (0..random.usize(..5)).map(|_| random.char('a'..='c').to_string()).collect();
                plant.set("closed", &items);
                assert_eq!(plant.form().unwrap()["closed"], items);
            }
        }
    }
}
