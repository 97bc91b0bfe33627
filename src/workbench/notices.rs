//! Problems and warnings as the page shows them: where they are, and with a button for each remedy.

use serde_json::{Value, json};

use crate::notation::{Choice, Code, Diagnostic, MarkedRow, ProblemKind, Remedy, Wording};

/// Buttons take the place of any advice.
pub(super) fn view(diagnostic: &Diagnostic) -> Value {
    let Diagnostic { code, place, advice, remedies, .. } = diagnostic;
    let kind = match code {
        Code::Refusal(ProblemKind::Ambiguous) if !remedies.is_empty() => "question",
        Code::Refusal(_) => "problem",
        Code::Warning | Code::Assumption => "warning",
    };
    let mark = |mark: &MarkedRow| json!({ "row": mark.row, "column": mark.column, "why": mark.why.worded(Wording::Labels) });
    json!({
        "kind": kind,
        "text": diagnostic.message(Wording::Labels),
        "help": remedies.is_empty().then(|| advice.worded(Wording::Labels)),
        "column": place.column,
        "setting": place.key,
        "rows": place.rows.iter().map(mark).collect::<Value>(),
        "remedies": remedies.iter().map(button).collect::<Value>(),
    })
}

fn button(remedy: &Remedy) -> Value {
    let choice = match &remedy.choice {
        Choice::Column(column) => json!(column),
        Choice::Text(text) => json!(text),
        Choice::On => json!(true),
        Choice::Ask => Value::Null,
    };
    json!({ "label": remedy.label, "key": remedy.setting.key(), "choice": choice })
}
