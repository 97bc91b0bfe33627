//! Takes files. All of a drop are read before anything changes, and each is taken for what its content is.

pub(super) mod next_book;
mod recognize;

use std::io::{Cursor, Read};
use std::path::Path;

use axum::body::Bytes;
use serde_json::Value;

use super::context::Context;
use super::desk::{Desk, Upload, file_of, table_words};
use super::plant_text::{self, Form, PlantText};
use super::refusal::{Answer, Refusal};
use super::workspace::{Account, Blob, Files};
use crate::notation::text::{count, printable};
use crate::notation::{Problem, ProblemKind};
use crate::planning::{EarlierPlan, PlantFile, plant_file};
use crate::plant::Table;
use crate::sheets;
use recognize::Kind;

/// The most bytes in a drop.
pub(super) const MAX_BYTES: usize = 512 << 20;
/// The role of a file that the planner has chosen to leave out.
const LEFT_OUT: &str = "none";

pub(super) struct Dropped {
    pub name: String,
    pub bytes: Bytes,
    /// What the planner has said that it is, by a button or in answer to a question.
    pub role: Option<String>,
}

impl Dropped {
    /// `name` may be a path, of which only the end is kept.
    pub fn new(name: &str, bytes: impl Into<Bytes>, role: Option<String>) -> Self {
        Self { name: last_part(name), bytes: bytes.into(), role }
    }

    fn open(path: &Path) -> Result<Self, Problem> {
        let (file, name) = sheets::open_file(path)?;
        let mut bytes = Vec::new();
        let read = file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes);
        match read.map_err(sheets::cannot_read) {
            Ok(..=MAX_BYTES) => Ok(Self::new(&path.to_string_lossy(), bytes, None)),
            Ok(_) => Err(too_large().within(name)),
            Err(problem) => Err(problem.within(name)),
        }
    }

    fn source(&self) -> Cursor<Bytes> {
        Cursor::new(self.bytes.clone())
    }

    fn label(&self) -> String {
        printable(&self.name).into()
    }

    /// Its keys, if it is read as a plant file.
    fn plant_form(&self) -> Result<Form, Problem> {
        plant_file::describe(self.source(), &self.label(), &self.name).map(plant_text::form)
    }

    fn upload(&self, files: &Files) -> Upload {
        Upload { name: self.name.clone(), blob: files.put(self.bytes.clone()) }
    }
}

/// What a file has been found to be.
struct Recognized {
    kind: Kind,
    /// Its place in the drop.
    at: usize,
}

/// Takes a drop. The plant comes first, since it tells what the other files are.
pub(super) fn take(
    desk: &mut Desk,
    drop: &[Dropped],
    context: &Context<'_>,
) -> Result<Account, Refusal> {
    let wanted = (0..drop.len()).filter(|&at| drop[at].role.as_deref() != Some(LEFT_OUT));
    let (plants, others): (Vec<usize>, Vec<usize>) =
        wanted.partition(|&at| recognize::is_plant(&drop[at]));
    let mut intake = Intake::new(desk, context);
    let mut recognized = Vec::new();
    for places in [plants, others] {
        let first = recognized.len();
        for at in places {
            let kind = recognize::kind_of(&drop[at], at, intake.desk, context.files)?;
            recognized.push(Recognized { kind, at });
        }
        recognized[first..].sort_by_key(|file| file.kind.turn());
        ask_between_rivals(&recognized, drop)?;
        for file in &recognized[first..] {
            intake.take(file.kind, &drop[file.at])?;
        }
    }
    Ok(intake.finish()?)
}

/// Takes the files that the command names, unless the desk has them already. These are the only paths that are
/// ever opened.
pub(super) fn take_named(
    desk: &mut Desk,
    [book, plant]: [Option<&Path>; 2],
    context: &Context<'_>,
) -> Result<Account, Problem> {
    let mut intake = Intake::new(desk, context);
    if let Some(path) = plant {
        PlantFile::open(path)?;
        let file = Dropped::open(path)?;
        // The example's plant would go with its book, so it is taken again as the planner's own.
        if intake.desk.has_example_plant || intake.desk.dropped_plant != Some(Blob::of(&file.bytes))
        {
            intake.take(Kind::Plant, &file)?;
        }
        let named = file.plant_form()?;
        let form = intake.desk.form(context.files)?;
        for table in Table::ALL {
            let Some(name) = file_of(&named, table) else { continue };
            let file = Dropped::open(&path.with_file_name("").join(name))?;
            let given = intake.desk.tables.get(table.name()).map(|given| &given.blob);
            if file_of(&form, table) == Some(&file.name) && given != Some(&Blob::of(&file.bytes)) {
                intake.take(Kind::Table(table), &file)?;
            }
        }
    }
    if let Some(path) = book {
        intake.take(Kind::Book, &Dropped::open(path)?)?;
    }
    intake.finish()
}

pub(super) fn take_example(desk: &mut Desk, context: &Context<'_>) -> Result<Account, Problem> {
    *desk = Desk::default();
    let mut intake = Intake::new(desk, context);
    let plant = Dropped::new("plant.toml", include_str!("../../../examples/plant.toml"), None);
    let book = Dropped::new("orders.csv", include_str!("../../../examples/orders.csv"), None);
    intake.take(Kind::Plant, &plant)?;
    intake.take(Kind::Book, &book)?;
    desk.has_example_book = true;
    desk.has_example_plant = true;
    Ok(Account::from("Try the example".to_owned()))
}

/// Asks which to take, if several files are of one kind.
fn ask_between_rivals(files: &[Recognized], drop: &[Dropped]) -> Result<(), Refusal> {
    let mut groups = files.chunk_by(|first, second| first.kind == second.kind);
    let Some(rivals) = groups.find(|files| files.len() > 1) else { return Ok(()) };
    let answer = |chosen: &Recognized| {
        let others = rivals.iter().filter(|rival| rival.at != chosen.at);
        let roles = others.map(|other| (other.at, LEFT_OUT)).collect();
        Answer { label: drop[chosen.at].label(), roles }
    };
    let what = rivals[0].kind.words();
    let text = format!("Each of {} files is {what}. Which one do you want?", rivals.len());
    Err(Refusal::Question { text, answers: rivals.iter().map(answer).collect() })
}

/// A desk while it takes files, and what there is to say of that.
struct Intake<'a> {
    desk: &'a mut Desk,
    context: &'a Context<'a>,
    taken: Vec<String>,
    notes: Vec<String>,
    has_new_book: bool,
}

impl<'a> Intake<'a> {
    fn new(desk: &'a mut Desk, context: &'a Context<'a>) -> Self {
        Self { desk, context, taken: Vec::new(), notes: Vec::new(), has_new_book: false }
    }

    fn take(&mut self, kind: Kind, file: &Dropped) -> Result<(), Problem> {
        let files = self.context.files;
        let what = match kind {
            Kind::Plant => {
                self.take_plant(file)?;
                "Plant"
            }
            Kind::Table(table) => {
                self.take_table(table, file)?;
                "Table"
            }
            Kind::Book => {
                let book = file.upload(files);
                if self.desk.book.as_ref() == Some(&book) && !self.desk.has_example_book {
                    return Ok(());
                }
                next_book::take(self.desk, book, files, &mut self.notes)?;
                self.desk.now = self.context.now;
                self.has_new_book = true;
                "Book"
            }
            Kind::Plan => {
                EarlierPlan::read(file.source(), &file.name)?;
                self.desk.keep(Some(file.upload(files)));
                self.desk.awaits_running = true;
                "Promises"
            }
        };
        self.taken.push(format!("{what} from {}", file.label()));
        Ok(())
    }

    /// A table's path is cut to its name, and the planner is asked for that file unless the desk has it.
    fn take_plant(&mut self, file: &Dropped) -> Result<(), Problem> {
        let files = self.context.files;
        let form = file.plant_form()?;
        let is_workbook = sheets::is_workbook(&file.bytes);
        let mut plant = PlantText::default();
        if is_workbook {
            for (key, value) in &form {
                plant.set(key, value);
            }
        } else {
            plant = PlantText::parse(&sheets::decode(&file.bytes).unwrap_or_default())?;
        }
        for table in Table::ALL {
            let Some(path) = file_of(&form, table) else { continue };
            if is_workbook {
                self.desk.tables.insert(table.name().into(), file.upload(files));
            } else if last_part(path) != path {
                plant.set(table.name(), &last_part(path).into());
            }
        }
        // The corrections to the book stand, unless the file has its own.
        self.desk.has_new_corrections = form.contains_key("book");
        if let Some(Value::Object(corrections)) = self.desk.form(files)?.get("book")
            && !self.desk.has_new_corrections
        {
            for (key, value) in corrections {
                plant.set_for_book(key, value);
            }
        }
        self.desk.set_plant(&plant, files)?;
        self.desk.dropped_plant = Some(files.put(file.bytes.clone()));
        self.desk.has_example_plant = false;
        self.desk.now = self.context.now;
        self.desk.plant_so_far(files).map(drop).map_err(|problem| problem.within(file.label()))
    }

    fn take_table(&mut self, table: Table, file: &Dropped) -> Result<(), Problem> {
        let files = self.context.files;
        if let Some(Value::Array(rows)) = self.desk.form(files)?.get(table.name()) {
            let replaced = format!("{} of {}", count(rows.len(), "row"), table_words(table));
            self.notes.push(format!("{} takes the place of {replaced}.", file.label()));
        }
        // A name with no ending could pass for a count or a date.
        let name = if table.is_file(&file.name) {
            file.name.clone()
        } else {
            format!("{}.csv", file.name)
        };
        self.desk.edit_plant(files, |plant| plant.set(table.name(), &name.clone().into()))?;
        self.desk.tables.insert(table.name().into(), Upload { name, ..file.upload(files) });
        self.desk.plant_so_far(files).map(drop)
    }

    fn finish(mut self) -> Result<Account, Problem> {
        let files = self.context.files;
        if !self.desk.awaited_tables(&self.desk.form(files)?).contains(&Table::Lines) {
            let lines = self.desk.plant_so_far(files)?.plant.line_names();
            let lineless = self.desk.changes.extract_if(.., |change| {
                change.on_line().is_some_and(|(_, line)| lines.find(line).is_none())
            });
            for change in lineless {
                let words = change.words();
                self.notes
                    .push(format!("The plant has no such line now, so this has gone: {words}."));
            }
        }
        if self.has_new_book && self.desk.kept.is_some() {
            self.desk.awaits_running = true;
            next_book::move_start(self.desk, None, self.context, &mut self.notes)?;
        }
        Ok(Account { words: self.taken.join("; "), notes: self.notes })
    }
}

fn last_part(path: &str) -> String {
    path.rsplit(['/', '\\']).next().unwrap_or_default().into()
}

pub(super) fn too_large() -> Problem {
    let message =
        format!("that is past the workbench's limit of {} MiB at a time", MAX_BYTES >> 20);
    ProblemKind::Limit.problem(message, "save the orders alone, or use `duely plan`")
}
