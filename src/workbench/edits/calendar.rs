//! Edits that clear dates away: all of them for a book of plain numbers, and past breakdowns in a new week.

use serde_json::Value;

use crate::notation::text::quoted;
use crate::notation::{Problem, ProblemKind};
use crate::plant::Table;
use crate::settings::{Section, Setting};
use crate::workbench::desk::{Change, Desk, file_of, rows};
use crate::workbench::words::describe_key;
use crate::workbench::workspace::{Account, Files};

/// The settings that are dates, or spans of days.
const DATED: [Setting; 10] = [
    Setting::Start,
    Setting::Zone,
    Setting::Shift,
    Setting::Closed,
    Setting::Until,
    Setting::DueTime,
    Setting::Freeze,
    Setting::Grace,
    Setting::LeadTime,
    Setting::MaxEarly,
];

pub(super) fn drop_all(desk: &mut Desk, files: &Files) -> Result<Account, Problem> {
    let form = desk.form(files)?;
    let mut gone = Vec::new();
    desk.edit_plant(files, |plant| {
        for key in &DATED.map(Setting::key) {
            if let Some(value) = form.get(key) {
                gone.push(describe_key(key, value, Section::Plant));
                plant.set(key, &Value::Null);
            }
            for (at, line) in rows(&form, Table::Lines).iter().enumerate() {
                if let Some(value) = line.get(key) {
                    gone.push(describe_key(key, value, Section::Plant));
                    plant.set_in_row(Table::Lines.name(), at, key, &Value::Null);
                }
            }
        }
    })?;
    if let Some(name) = file_of(&form, Table::Lines)
        && desk.plant_so_far(files)?.plant.dated_setting().is_some()
    {
        let finding = format!("the lines in {} have a calendar of their own", quoted(name));
        let help = "take their shifts and closed times out of that file, and drop it again";
        return Err(ProblemKind::Setting.problem(finding, help));
    }
    let is_dated =
        |change: &mut Change| change.is(Setting::AddShift) || change.is(Setting::AddClosed);
    gone.extend(desk.changes.extract_if(.., is_dated).map(|change| change.words()));
    if let Some(kept) = &desk.kept {
        gone.push(format!("the promises of {}", kept.name));
        desk.keep(None);
    }
    let notes = vec![format!("These have gone: {}.", gone.join("; "))];
    Ok(Account { words: "Plan without a calendar".into(), notes })
}

/// Withdraws the breakdowns that are over by the start. Gives a note for each.
pub(super) fn drop_past_breakdowns(desk: &mut Desk, files: &Files) -> Result<Vec<String>, Problem> {
    let plant = desk.plant_so_far(files)?.plant;
    let is_over = |change: &mut Change| {
        let closure = change.on_line().map_or(&change.text[..], |(closure, _)| closure);
        change.is(Setting::AddClosed) && plant.starts_after(closure)
    };
    let past = desk.changes.extract_if(.., is_over);
    Ok(past.map(|change| format!("This is over, and has gone: {}.", change.words())).collect())
}
