//! A plan, what the page shows of it, and the files that it can be had as.

use std::io::{self, Cursor};
use std::ops::ControlFlow;
use std::sync::Arc;

use maud::Markup;
use serde::Deserialize;
use serde_json::{Value, json};

use super::desk::{Desk, Upload};
use super::reading::Reading;
use super::shell;
use super::{notices, plant_text};
use crate::notation::{Code, Decimal, Notes, Problem, Wording};
use crate::planning::Plan;
use crate::report::{self, Destination, page};

pub(super) struct Planned {
    pub plan: Plan<'static>,
    file: Arc<Upload>,
    pub view: Value,
}

#[derive(Deserialize)]
pub(super) struct Question {
    quantity: String,
    by: Option<String>,
    product: Option<String>,
}

impl Planned {
    /// It is compared with the `last` plan, if that is of the same orders.
    pub fn new(
        desk: &Desk,
        reading: &Reading,
        last: Option<&Self>,
        observer: impl FnMut(Decimal, Decimal) -> ControlFlow<()>,
    ) -> Result<Self, Problem> {
        let plan =
            desk.settings()?.plan(reading.book.as_ref().map_err(Problem::clone)?, observer)?;
        let is_alike = |last: &&Self| {
            Arc::ptr_eq(&last.file, &reading.file) && last.plan.book().rows == plan.book().rows
        };

        let has_plant = !plant_text::to_toml(&desk.choices.plant).is_empty();
        let inputs = [&reading.file.name[..]].into_iter().chain(has_plant.then_some(PLANT_FILE));
        let kept = desk.flags().filter(|&(flag, _)| flag == "keep").map(|(_, name)| name);
        let files: Vec<&str> = inputs.chain(desk.table_files()).chain(kept).collect();
        let stem = unused_stem(&files);
        let output = format!("{stem}.xlsx");
        let flags = has_plant.then_some(("plant", PLANT_FILE)).into_iter().chain(desk.flags());

        let view = json!({
            "answer": page::answer(&plan, Wording::Labels).0,
            "overview": without_styles(page::overview(&plan, Wording::Labels)),
            "change": last.filter(is_alike).map(|last| page::change::between(&last.plan, &plan).0),
            "notices": plan.notes.with_code(Code::Warning).map(notices::view).collect::<Value>(),
            "lines": plan.model.lines.iter().map(|line| &line.given.name[..]).collect::<Value>(),
            "stopped": plan.merit().stop.map(|stop| stop.to_string()),
            "command": shell::command(&reading.file.name, flags.chain([("output", &output[..])])),
            "files": files,
            "stem": stem,
        });
        Ok(Self { plan, file: reading.file.clone(), view })
    }

    pub fn quote(&self, question: &Question) -> Result<Value, Problem> {
        let (Question { quantity, by, product }, mut notes) = (question, Notes::default());
        let product = self.plan.product_to_quote(product.as_deref(), &mut notes)?;
        let quote = self.plan.quote_as_typed(quantity, by.as_deref(), product)?;
        let (answer, mut more) = report::quote::in_words(&quote, &self.plan, Wording::Labels);
        more.extend(notes.sentences(Code::Warning, Wording::Labels));
        Ok(json!({ "answer": answer, "more": more.join(" ") }))
    }

    /// The file that `-o` would write.
    pub fn written(&self, extension: &str) -> io::Result<Vec<u8>> {
        let (plan, mut out) = (&self.plan, Cursor::new(Vec::new()));
        match extension {
            "xlsx" => report::workbook(plan, &mut out)?,
            "html" => report::page(plan, &mut out)?,
            "json" => report::json(plan, &mut out)?,
            "csv" => report::csv(plan, Destination::File, &mut out)?,
            _ => return Err(io::Error::other("a plan has no such format")),
        }
        Ok(out.into_inner())
    }
}

const PLANT_FILE: &str = "plant.toml";

/// A name for the plan's files that none of the `inputs` has.
fn unused_stem(inputs: &[&str]) -> String {
    let mut stem = String::from("plan");
    while inputs.iter().any(|name| name.to_lowercase().starts_with(&format!("{stem}."))) {
        stem.insert_str(0, "new-");
    }
    stem
}

/// The security policy allows no `style` attribute, so the script sets them. Users' text cannot pass
/// for one, since its quotes are escaped.
fn without_styles(markup: Markup) -> String {
    markup.0.replace(" style=\"", " data-style=\"")
}
