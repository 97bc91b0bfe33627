//! The plant file as text that is edited in place, so that its comments and its order stay.

use std::fmt;

use serde_json::{Map, Value as Json};
use toml_edit::{Array, DocumentMut, InlineTable, Item, RawString, TableLike, Value};

use crate::notation::text::printable;
use crate::notation::{Problem, ProblemKind};
use crate::planning::Description;
use crate::planning::plant_file::Content;

/// The keys of a plant file or of one of its rows, as the page's script holds them.
pub(super) type Form = Map<String, Json>;

/// What stands before each item of a list that has a line for each.
const NEW_LINE: &str = "\n    ";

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
        let (orphaned, is_empty) = (set(book, key, value), book.is_empty());
        if is_empty {
            self.set("book", &Json::Null);
        }
        self.keep_at_the_end(&orphaned);
    }

    /// The same for a key in one row of a `table`.
    pub fn set_in_row(&mut self, table: &str, row: usize, key: &str, value: &Json) {
        let row = self.0.get_mut(table).and_then(|rows| rows.get_mut(row));
        let Some(row) = row else { return };
        let orphaned = row.as_table_like_mut().map(|cells| set(cells, key, value));
        row.as_inline_table_mut()
            .into_iter()
            .filter(|cells| !cells.to_string().contains('#'))
            .for_each(InlineTable::fmt);
        self.keep_at_the_end(&orphaned.unwrap_or_default());
    }

    pub fn insert_row(&mut self, table: &str, at: usize, row: &Form) {
        match self.0.get_mut(table) {
            Some(Item::ArrayOfTables(rows)) => rows.insert(at, inline_table(row).into_table()),
            Some(Item::Value(Value::Array(rows))) => insert(rows, at, inline_table(row).into()),
            _ => self.set(table, &vec![row.clone()].into()),
        }
    }

    pub fn remove_row(&mut self, table: &str, at: usize) {
        match self.0.get_mut(table) {
            Some(Item::ArrayOfTables(rows)) if rows.len() > 1 => drop(rows.remove(at)),
            Some(Item::Value(Value::Array(rows))) if rows.len() > 1 => remove(rows, at),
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

/// Gives the comments that stood above a key that has gone, unless another key has them now.
fn set(table: &mut dyn TableLike, key: &str, new: &Json) -> String {
    match (table.get_mut(key), toml(new)) {
        (_, None) => return remove_key(table, key),
        (Some(Item::Value(Value::Array(old))), Some(Value::Array(new))) => update(old, new),
        (Some(Item::Value(old)), Some(mut new)) => {
            *new.decor_mut() = old.decor().clone();
            *old = new;
        }
        (_, Some(new)) => drop(table.insert(key, Item::Value(new))),
    }
    String::new()
}

fn remove_key(table: &mut dyn TableLike, key: &str) -> String {
    let above = text(table.key(key).and_then(|key| key.leaf_decor().prefix())).to_owned();
    let mut later = table.iter().skip_while(|&(other, _)| other != key).skip(1);
    let next = later.find(|(_, item)| item.is_value()).map(|(next, _)| next.to_owned());
    drop(later);
    table.remove(key);
    match next.as_ref().and_then(|next| table.key_mut(next)) {
        _ if !above.contains('#') => String::new(),
        Some(mut next) => {
            let own = text(next.leaf_decor().prefix()).to_owned();
            next.leaf_decor_mut().set_prefix(above + &own);
            String::new()
        }
        None => above,
    }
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
            update(&mut list, items.iter().filter_map(toml).collect());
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

/// Gives a `list` the `new` items. Those that it has at both of its ends stay as they are written.
fn update(list: &mut Array, new: Array) {
    let plain = |item: &Value| {
        item.as_str().map_or_else(|| item.clone().decorated("", "").to_string(), String::from)
    };
    let [old_texts, new_texts]: [Vec<String>; 2] =
        [&*list, &new].map(|items| items.iter().map(plain).collect());
    let is_same = |(old, new): &(&String, &String)| old == new;
    let front = old_texts.iter().zip(&new_texts).take_while(is_same).count();
    let back = old_texts[front..]
        .iter()
        .rev()
        .zip(new_texts[front..].iter().rev())
        .take_while(is_same)
        .count();

    let mut old_end = old_texts.len() - back;
    for (at, item) in new.into_iter().enumerate().take(new_texts.len() - back).skip(front) {
        if at < old_end {
            list.replace(at, item);
        } else {
            insert(list, at, item);
            old_end += 1;
        }
    }
    (new_texts.len() - back..old_end).rev().for_each(|at| remove(list, at));
}

fn insert(list: &mut Array, at: usize, item: Value) {
    if !item.is_inline_table() && !has_lines(list) {
        list.insert(at, item);
        return list.fmt();
    }
    spread(list);
    let (remark, own) = gap(list, at);
    list.insert_formatted(at, item.decorated(remark + NEW_LINE, ""));
    set_gap(list, at + 1, own);
}

fn remove(list: &mut Array, at: usize) {
    if !has_lines(list) {
        list.remove(at);
        return list.fmt();
    }
    spread(list);
    let ((remark, _), (_, next)) = (gap(list, at), gap(list, at + 1));
    list.remove(at);
    set_gap(list, at, remark + &next);
}

fn has_lines(list: &Array) -> bool {
    (0..=list.len()).any(|at| !gap(list, at).1.is_empty())
}

/// Gives each item a line of its own, and a comma.
fn spread(list: &mut Array) {
    if let Some(last) = list.len().checked_sub(1).and_then(|last| list.get_mut(last)) {
        let after = text(last.decor().suffix()).to_owned();
        last.decor_mut().set_suffix("");
        list.set_trailing(after + text(Some(list.trailing())));
    }
    for at in 0..=list.len() {
        if gap(list, at).1.is_empty() {
            set_gap(list, at, if at < list.len() { NEW_LINE } else { "\n" }.into());
        }
    }
    list.set_trailing_comma(true);
}

/// What stands before an item, or before the end: the rest of the line above, and all from that line's break on.
fn gap(list: &Array, at: usize) -> (String, String) {
    let gap = text(list.get(at).map_or(Some(list.trailing()), |item| item.decor().prefix()));
    let (remark, own) = gap.split_at(gap.find(['\r', '\n']).unwrap_or(gap.len()));
    (remark.into(), own.into())
}

fn set_gap(list: &mut Array, at: usize, gap: String) {
    match list.get_mut(at) {
        Some(item) => item.decor_mut().set_prefix(gap),
        None => list.set_trailing(gap),
    }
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
