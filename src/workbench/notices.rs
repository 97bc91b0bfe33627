//! Problems and warnings as the page shows them: where they are, and with a button for each remedy.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::notation::terms::LateCost;
use crate::notation::{Choice, Code, Diagnostic, MarkedRow, Problem, ProblemKind, Remedy, Wording};
use crate::planning::Settings;
use crate::settings::{Section, Setting};

/// Buttons take the place of any advice. Without remedies, they lead to the settings that it names.
pub(super) fn view(diagnostic: &Diagnostic) -> Value {
    let Diagnostic { code, place, finding, advice, remedies } = diagnostic;
    let kind = match code {
        Code::Refusal(ProblemKind::Ambiguous) if !remedies.is_empty() => "question",
        Code::Refusal(_) => "problem",
        Code::Warning | Code::Assumption => "warning",
    };
    let buttons: Vec<Value> = if remedies.is_empty() {
        links_to_settings(diagnostic)
    } else {
        remedies.iter().map(button).collect()
    };
    let is_of_plant = |setting: &Setting| setting.row().section == Section::Plant;
    json!({
        "kind": kind,
        "text": diagnostic.message(Wording::Labels),
        "help": remedies.is_empty().then(|| advice.worded(Wording::Labels)),
        "column": place.column,
        "setting": place.key.clone().or(finding.settings().find(is_of_plant).map(Setting::key)),
        "rows": place.rows.iter().map(marked_row).collect::<Value>(),
        "remedies": buttons,
    })
}

fn marked_row(mark: &MarkedRow) -> Value {
    json!({ "row": mark.row, "column": mark.column, "why": mark.why.worded(Wording::Labels) })
}

/// A button that leads to the control of each setting that a `diagnostic` names.
fn links_to_settings(diagnostic: &Diagnostic) -> Vec<Value> {
    let named = diagnostic.finding.settings().chain(diagnostic.advice.settings());
    let named: BTreeSet<Setting> = named.filter(has_control).collect();
    let link = |setting: Setting| {
        let label = format!("Go to “{}”", setting.row().label);
        button(&Remedy { label, setting, choice: Choice::Ask })
    };
    named.into_iter().map(link).collect()
}

fn has_control(setting: &Setting) -> bool {
    *setting != Setting::Gap && !matches!(setting.row().section, Section::Files | Section::Question)
}

fn button(remedy: &Remedy) -> Value {
    let choice = match &remedy.choice {
        Choice::Column(column) => json!(column),
        Choice::Text(text) => json!(text),
        Choice::On => json!(true),
        Choice::Ask => Value::Null,
        Choice::NoCalendar => json!(false),
    };
    let step = match remedy.setting.row().section {
        Section::Book => "book",
        Section::Plant => "plant",
        _ => "plan",
    };
    json!({ "label": remedy.label, "step": step, "key": remedy.setting.key(), "choice": choice })
}

/// Gives a way out of a `problem` that a book has only because the `settings` need its values.
pub(super) fn offer_to_do_without_values(problem: &mut Problem, settings: &Settings) {
    let (label, setting) = match settings.file.plant.late_cost {
        Some(LateCost::Percent(_)) => ("Do without late costs", Setting::LateCost),
        _ => ("Aim for the most orders", Setting::Maximize),
    };
    problem.diagnostic.offer(label, setting, Choice::Text(String::new()));
}
