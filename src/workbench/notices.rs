//! Problems and warnings as the page shows them: where they are, and with a button for each remedy.

use serde_json::{Value, json};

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
    let mark = |mark: &MarkedRow| json!({ "row": mark.row, "column": mark.column, "why": mark.why.worded(Wording::Labels) });
    let mut buttons: Vec<Value> = remedies.iter().map(button).collect();
    if remedies.is_empty() {
        let mut named: Vec<Setting> =
            finding.settings().chain(advice.settings()).filter(has_control).collect();
        named.sort_unstable();
        named.dedup();
        buttons.extend(named.into_iter().map(|setting| {
            button(&Remedy {
                label: format!("Go to “{}”", setting.row().label),
                setting,
                choice: Choice::Ask,
            })
        }));
    }
    let is_of_plant = |setting: &Setting| setting.row().section == Section::Plant;
    json!({
        "kind": kind,
        "text": diagnostic.message(Wording::Labels),
        "help": remedies.is_empty().then(|| advice.worded(Wording::Labels)),
        "column": place.column,
        "setting": place.key.clone().or(finding.settings().find(is_of_plant).map(Setting::key)),
        "rows": place.rows.iter().map(mark).collect::<Value>(),
        "remedies": buttons,
    })
}

fn has_control(setting: &Setting) -> bool {
    match setting.row().section {
        Section::Files | Section::Question => false,
        _ => !matches!(setting, Setting::Gap),
    }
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
        Some(crate::notation::terms::LateCost::Percent(_)) => {
            ("Do without late costs", Setting::LateCost)
        }
        _ => ("Aim for the most orders", Setting::Maximize),
    };
    problem.diagnostic.offer(label, setting, Choice::Text(String::new()));
}
