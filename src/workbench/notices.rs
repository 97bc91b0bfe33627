//! Problems and warnings as the page shows them: where they are, and with a button for each remedy.

use serde_json::{Value, json};

use crate::notation::{Choice, Notes, Pointer, Problem, ProblemKind};

pub(super) struct Notice {
    kind: &'static str,
    text: String,
    help: Option<String>,
    pub pointer: Pointer,
}

impl Notice {
    pub fn problem(problem: &Problem) -> Self {
        let pointer = Pointer::clone(&problem.pointer);
        let is_question = problem.kind() == ProblemKind::Ambiguous && !pointer.remedies.is_empty();
        Self {
            kind: if is_question { "question" } else { "problem" },
            text: problem.to_string(),
            help: pointer.remedies.is_empty().then(|| problem.help().into()),
            pointer,
        }
    }

    pub fn warning(text: String, pointer: Pointer) -> Self {
        Self { kind: "warning", text, help: None, pointer }
    }

    /// Buttons take the place of any advice about flags.
    pub fn warnings(notes: &Notes) -> impl Iterator<Item = Self> {
        notes.warnings.iter().map(|sentence| {
            let pointed = notes.pointers.iter().find(|(finding, _)| sentence.starts_with(finding));
            let (text, pointer) =
                pointed.cloned().unwrap_or_else(|| (sentence.clone(), Pointer::default()));
            Self::warning(text, pointer)
        })
    }

    pub fn view(&self) -> Value {
        let Pointer { column, rows, setting, remedies } = &self.pointer;
        let rows = rows
            .iter()
            .map(|mark| json!({ "row": mark.row, "column": mark.column, "why": mark.why }));
        let remedies = remedies.iter().map(|remedy| {
            let choice = match &remedy.choice {
                Choice::Column(column) => json!(column),
                Choice::Text(text) => json!(text),
                Choice::On => json!(true),
                Choice::Ask => Value::Null,
            };
            json!({ "label": remedy.label, "key": remedy.key.replace('-', "_"), "choice": choice })
        });
        json!({
            "kind": self.kind,
            "text": self.text,
            "help": self.help,
            "column": column,
            "setting": setting,
            "rows": rows.collect::<Value>(),
            "remedies": remedies.collect::<Value>(),
        })
    }
}
