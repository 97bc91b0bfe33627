//! Edits to the plant's lines. Whatever names a line follows it.

use serde_json::{Value, json};

use crate::notation::text::{count, printable, quoted};
use crate::notation::{Problem, ProblemKind};
use crate::plant::{Table, folded};
use crate::settings::Section;
use crate::workbench::desk::{Desk, file_of, rows};
use crate::workbench::plant_text::Form;
use crate::workbench::refusal::unknown;
use crate::workbench::words::describe_all;
use crate::workbench::workspace::{Account, Files};

/// The tables whose rows may name a line.
const TABLES: [Table; 3] = [Table::Rates, Table::Changeovers, Table::Closed];

pub(super) fn set(
    desk: &mut Desk,
    name: &str,
    values: &Form,
    files: &Files,
) -> Result<String, Problem> {
    let row = row_of(&desk.form(files)?, name)?;
    desk.edit_plant(files, |plant| {
        for (key, value) in values {
            plant.set_in_row("lines", row, key, value);
        }
    })?;
    Ok(format!("{}, {}", printable(name), describe_all(values, Section::Plant)))
}

/// Lines that are alike keep their numbers as names.
pub(super) fn name_all(desk: &mut Desk, files: &Files) -> Result<String, Problem> {
    let form = desk.form(files)?;
    if file_of(&form, Table::Lines).is_some() {
        return Err(unknown("list of lines"));
    }
    if rows(&form, Table::Lines).is_empty() {
        let names = desk.plant_so_far(files)?.plant.line_names().0;
        let lines: Value = names.iter().map(|name| json!({ "name": name })).collect();
        desk.edit_plant(files, |plant| plant.set("lines", &lines))?;
        if !form.contains_key("lines") {
            // A plan for a plant that has no lines names none.
            desk.renamed_lines.insert(String::new(), names[0].clone());
            rename(desk, &names[0], "Line 1", files)?;
        }
    }
    Ok("Describe each line".into())
}

pub(super) fn add(desk: &mut Desk, files: &Files) -> Result<String, Problem> {
    name_all(desk, files)?;
    let form = desk.form(files)?;
    let count = rows(&form, Table::Lines).len();
    let mut names = (count + 1..).map(|number| format!("Line {number}"));
    let name = names.find(|name| row_of(&form, name).is_err()).expect("some number is free");
    let row = Form::from_iter([("name".into(), name.clone().into())]);
    desk.edit_plant(files, |plant| plant.insert_row("lines", count, &row))?;
    Ok(format!("Add {name}"))
}

pub(super) fn rename(
    desk: &mut Desk,
    name: &str,
    to: &str,
    files: &Files,
) -> Result<String, Problem> {
    if to.contains(['@', '*']) {
        let finding = format!("{} cannot be a line's name", quoted(to));
        return Err(ProblemKind::Setting.problem(finding, "leave out the @ or the *"));
    }
    let form = desk.form(files)?;
    let new = Value::from(to);
    let row = row_of(&form, name)?;
    desk.edit_plant(files, |plant| {
        plant.set_in_row("lines", row, "name", &new);
        for (table, row) in rules_on(&form, name) {
            plant.set_in_row(table.name(), row, "line", &new);
        }
    })?;
    for change in &mut desk.changes {
        if let Some((what, line)) = change.on_line()
            && folded(line) == folded(name)
        {
            change.text = format!("{what}@{to}");
        }
    }
    for current in desk.renamed_lines.values_mut() {
        if current == name {
            *current = to.into();
        }
    }
    desk.renamed_lines.entry(name.into()).or_insert(to.into());
    Ok(format!("Rename {} as {}", printable(name), printable(to)))
}

pub(super) fn remove(desk: &mut Desk, name: &str, files: &Files) -> Result<Account, Problem> {
    let form = desk.form(files)?;
    let row = row_of(&form, name)?;
    let rules = rules_on(&form, name);
    desk.edit_plant(files, |plant| {
        plant.remove_row("lines", row);
        for &(table, row) in rules.iter().rev() {
            plant.remove_row(table.name(), row);
        }
    })?;

    let mut account = Account::from(format!("Remove {}", printable(name)));
    if !rules.is_empty() {
        account.notes.push(format!("{} for that line went with it.", count(rules.len(), "rule")));
    }
    let changes = desk.changes.extract_if(.., |change| {
        change.on_line().is_some_and(|(_, line)| folded(line) == folded(name))
    });
    account.notes.extend(changes.map(|change| format!("No longer: {}.", change.words())));
    Ok(account)
}

fn names_line(row: &Value, key: &str, line: &str) -> bool {
    row[key].as_str().is_some_and(|name| folded(name) == folded(line))
}

fn row_of(form: &Form, line: &str) -> Result<usize, Problem> {
    let row = rows(form, Table::Lines).iter().position(|row| names_line(row, "name", line));
    row.ok_or_else(|| unknown("line"))
}

/// The table and the place of each row that names a `line`.
fn rules_on(form: &Form, line: &str) -> Vec<(Table, usize)> {
    let of_table = |table: Table| {
        let rows = rows(form, table).iter().enumerate();
        rows.filter(|(_, row)| names_line(row, "line", line)).map(move |(at, _)| (table, at))
    };
    TABLES.into_iter().flat_map(of_table).collect()
}
