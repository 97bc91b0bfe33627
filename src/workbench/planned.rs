//! A plan, what the page shows of it, and the files that it can be had as.

use std::io::Cursor;
use std::sync::Arc;

use maud::Markup;
use serde::Deserialize;
use serde_json::{Value, json};

use super::desk::{Desk, is_relative};
use super::notices;
use super::refusal::unknown;
use super::shell::Shell;
use super::workspace::{Files, Step};
use crate::notation::{Code, Notes, Problem, ProblemKind, Wording};
use crate::planning::{Changes, Plan};
use crate::report::{self, page};
use crate::settings::Setting;

const PLANT_FILE: &str = "plant.toml";

pub(super) struct Planned {
    pub plan: Arc<Plan<'static>>,
    pub view: Value,
}

/// The plan of an earlier step, which a new plan is compared with.
pub(super) struct Earlier<'a> {
    pub step: &'a Step,
    pub plan: Arc<Plan<'static>>,
    /// The steps after it, up to the current one.
    pub since: &'a [Step],
}

#[derive(Deserialize)]
pub(super) struct Enquiry {
    /// Each is a product, which may be empty, and a quantity.
    items: Vec<(String, String)>,
    by: Option<String>,
}

impl Planned {
    pub fn new(
        desk: &Desk,
        files: &Files,
        plan: Arc<Plan<'static>>,
        is_reproducible: bool,
        earlier: Option<Earlier<'_>>,
    ) -> Result<Self, Problem> {
        let effect = earlier.map(|earlier| {
            let changes: Value = earlier.since.iter().map(|step| &step.account.words[..]).collect();
            let markup = page::change::between(&earlier.plan, &plan).0;
            json!({ "changes": changes, "since": earlier.step.id, "markup": markup })
        });
        let view = json!({
            "answer": page::answer(&plan, Wording::Labels).0,
            "overview": without_styles(page::overview(&plan, Wording::Labels)),
            "effect": effect,
            "notices": plan.notes.with_code(Code::Warning).map(notices::view).collect::<Value>(),
            "isAsKept": is_as_kept(&plan),
            "script": script(desk, files, &plan, is_reproducible)?,
        });
        Ok(Self { plan, view })
    }

    pub fn quote(&self, Enquiry { items, by }: &Enquiry) -> Result<Value, Problem> {
        let mut notes = Notes::default();
        let (quote, ids, value) = self.plan.enquire(items, by.as_deref(), &mut notes)?;
        let (answer, mut more) =
            report::quote::in_words(&quote, (&ids, value), &self.plan, Wording::Labels);
        more.extend(notes.sentences(Code::Warning, Wording::Labels));
        more.extend(notes.sentences(Code::Assumption, Wording::Labels));
        Ok(json!({ "answer": answer, "more": more }))
    }

    /// The file that `-o` would write.
    pub fn written(&self, extension: &str) -> Result<Vec<u8>, Problem> {
        let plan = &*self.plan;
        let mut out = Cursor::new(Vec::new());
        let written = match extension {
            "xlsx" => report::workbook(plan, &mut out),
            "html" => report::page(plan, &mut out),
            "json" => report::json(plan, &mut out),
            _ => return Err(unknown("download")),
        };
        written.map(|()| out.into_inner()).map_err(|error| {
            ProblemKind::Limit
                .problem(format!("the plan cannot be written: {error}"), "take it as data")
        })
    }
}

/// Whether it keeps an earlier plan, and has changed nothing of that.
fn is_as_kept(plan: &Plan<'_>) -> bool {
    plan.changes()
        .is_some_and(|changes| *changes == Changes { kept: changes.kept, ..Changes::default() })
}

/// The command that gives the same plan, the files that it reads, and the name for the plan's own files.
///
/// A search or a repair would not come out the same from scratch, so the command then keeps the downloaded workbook.
fn script(
    desk: &Desk,
    files: &Files,
    plan: &Plan<'_>,
    is_reproducible: bool,
) -> Result<Value, Problem> {
    let book = desk.book.as_ref().map_or("", |book| &book.name);
    let mut inputs = vec![book];
    inputs.extend(desk.tables.values().map(|table| &table.name[..]));
    let stem = unused_stem(&inputs);
    let workbook = format!("{stem}.xlsx");
    let output = format!("{stem}-again.xlsx");
    let start = plan.model.clock.time(plan.model.clock.start).to_string();

    let mut flags: Vec<(&str, &str)> = Vec::new();
    if desk.plant.is_some() {
        inputs.push(PLANT_FILE);
        flags.push(("plant", PLANT_FILE));
    }
    if desk.form(files)?.get("start").and_then(Value::as_str).is_some_and(is_relative) {
        flags.push(("start", &start));
    }
    if !is_reproducible {
        inputs.push(&workbook);
        flags.push(("keep", &workbook));
    }
    let changes = desk.changes.iter().filter(|change| !change.is(Setting::Reshuffle));
    flags.extend(changes.map(|change| (&change.flag[..], &change.text[..])));
    flags.push(("output", &output));
    let command = |shell: &Shell| Some(json!([shell.name(), shell.command(book, &flags)?]));
    let commands: Value = Shell::USUAL.iter().filter_map(command).collect();
    Ok(json!({ "commands": commands, "files": inputs, "stem": stem }))
}

/// A name for the plan's files that none of the `inputs` starts with.
fn unused_stem(inputs: &[&str]) -> String {
    let mut stem = String::from("plan");
    let is_used = |stem: &str, name: &str| {
        [".", "-again."].iter().any(|end| name.starts_with(&format!("{stem}{end}")))
    };
    while inputs.iter().any(|name| is_used(&stem, &name.to_lowercase())) {
        stem.insert_str(0, "new-");
    }
    stem
}

/// The security policy allows no `style` attribute, so the script sets them. Users' text cannot pass
/// for one, since its quotes are escaped.
fn without_styles(markup: Markup) -> String {
    markup.0.replace(" style=\"", " data-style=\"")
}
