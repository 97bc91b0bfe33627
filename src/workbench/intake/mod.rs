//! Takes files. All of a drop are read before anything changes, and each is taken for what its content is.

pub(super) mod next_book;
mod recognize;

use std::io::{Cursor, Read};
use std::path::Path;

use axum::body::Bytes;
use serde_json::Value;

use super::desk::{Desk, Upload, file_of, table_words};
use super::edits::Context;
use super::plant_text::{self, PlantText};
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
        let ((file, name), mut bytes) = (sheets::open_file(path)?, Vec::new());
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

    fn upload(&self, files: &Files) -> Upload {
        Upload { name: self.name.clone(), blob: files.put(self.bytes.clone()) }
    }
}

/// Takes a drop. The plant comes first, since it tells what the other files are.
pub(super) fn take(
    desk: &mut Desk,
    drop: &[Dropped],
    context: &Context<'_>,
) -> Result<Account, Refusal> {
    let wanted = (0..drop.len()).filter(|&at| drop[at].role.as_deref() != Some(LEFT_OUT));
    let (mut intake, mut kinds) = (Intake::new(desk, context), Vec::new());
    let (plants, others): (Vec<usize>, Vec<usize>) =
        wanted.partition(|&at| recognize::is_plant(&drop[at]));
    for places in [plants, others] {
        let first = kinds.len();
        for at in places {
            kinds.push((recognize::kind_of(&drop[at], at, intake.desk, context.files)?, at));
        }
        kinds[first..].sort_by_key(|&(kind, _)| kind.turn());
        ask_between_rivals(&kinds, drop)?;
        kinds[first..].iter().try_for_each(|&(kind, at)| intake.take(kind, &drop[at]))?;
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
        if intake.desk.dropped_plant != Some(Blob::of(&file.bytes)) {
            intake.take(Kind::Plant, &file)?;
        }
        let (named, form) = (plant_text::form(describe(&file)?), intake.desk.form(context.files)?);
        for table in Table::ALL {
            let Some(name) = file_of(&named, table) else { continue };
            let file = Dropped::open(&path.with_file_name("").join(name))?;
            let given = intake.desk.tables.get(table.name()).map(|given| &given.blob);
            if file_of(&form, table) == Some(&file.name) && given != Some(&Blob::of(&file.bytes)) {
                intake.take(Kind::Table(table), &file)?;
            }
        }
    }
    book.into_iter().try_for_each(|path| intake.take(Kind::Book, &Dropped::open(path)?))?;
    intake.finish()
}

pub(super) fn take_example(desk: &mut Desk, context: &Context<'_>) -> Result<Account, Problem> {
    *desk = Desk::default();
    let mut intake = Intake::new(desk, context);
    intake.take(
        Kind::Plant,
        &Dropped::new("plant.toml", include_str!("../../../examples/plant.toml"), None),
    )?;
    intake.take(
        Kind::Book,
        &Dropped::new("orders.csv", include_str!("../../../examples/orders.csv"), None),
    )?;
    (desk.has_example_book, desk.has_example_plant) = (true, true);
    Ok(Account::from("Try the example".to_owned()))
}

fn ask_between_rivals(kinds: &[(Kind, usize)], drop: &[Dropped]) -> Result<(), Refusal> {
    let mut groups = kinds.chunk_by(|first, second| first.0 == second.0);
    let Some(rivals) = groups.find(|files| files.len() > 1) else { return Ok(()) };
    let answer = |&(_, chosen): &(Kind, usize)| Answer {
        label: drop[chosen].label(),
        roles: rivals
            .iter()
            .filter(|&&(_, at)| at != chosen)
            .map(|&(_, at)| (at, LEFT_OUT))
            .collect(),
    };
    let text = format!(
        "Each of {} files is {}. Which one do you want?",
        rivals.len(),
        rivals[0].0.words()
    );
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
            Kind::Plant => self.take_plant(file).map(|()| "Plant")?,
            Kind::Table(table) => self.take_table(table, file).map(|()| "Table")?,
            Kind::Book => {
                let book = file.upload(files);
                if self.desk.book.as_ref() == Some(&book) && !self.desk.has_example_book {
                    return Ok(());
                }
                next_book::take(self.desk, book, files, &mut self.notes)?;
                (self.desk.now, self.has_new_book) = (self.context.now, true);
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
        let (files, form) = (self.context.files, plant_text::form(describe(file)?));
        let mut plant = PlantText::default();
        if sheets::is_workbook(&file.bytes) {
            form.iter().for_each(|(key, value)| plant.set(key, value));
        } else {
            plant = PlantText::parse(&sheets::decode(&file.bytes).unwrap_or_default())?;
        }
        for (table, path) in
            Table::ALL.into_iter().filter_map(|table| Some((table, file_of(&form, table)?)))
        {
            if sheets::is_workbook(&file.bytes) {
                self.desk.tables.insert(table.name().into(), file.upload(files));
            } else if last_part(path) != path {
                plant.set(table.name(), &last_part(path).into());
            }
        }
        // The corrections to the book stand, unless the file has its own.
        self.desk.has_new_corrections = form.contains_key("book");
        if let (Some(Value::Object(own)), false) =
            (self.desk.form(files)?.get("book"), form.contains_key("book"))
        {
            own.iter().for_each(|(key, value)| plant.set_for_book(key, value));
        }
        self.desk.set_plant(&plant, files)?;
        self.desk.dropped_plant = Some(files.put(file.bytes.clone()));
        (self.desk.has_example_plant, self.desk.now) = (false, self.context.now);
        self.desk.plant_so_far(files).map(drop).map_err(|problem| problem.within(file.label()))
    }

    fn take_table(&mut self, table: Table, file: &Dropped) -> Result<(), Problem> {
        let files = self.context.files;
        if let Some(Value::Array(rows)) = self.desk.form(files)?.get(table.name()) {
            let (name, rows, table) = (file.label(), count(rows.len(), "row"), table_words(table));
            self.notes.push(format!("{name} takes the place of {rows} of {table}."));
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
            let note = |words: String| {
                format!("The plant has no such line now, so this has gone: {words}.")
            };
            self.notes.extend(lineless.map(|change| note(change.words())));
        }
        if self.has_new_book && self.desk.kept.is_some() {
            self.desk.awaits_running = true;
            next_book::move_start(self.desk, None, self.context, &mut self.notes)?;
        }
        Ok(Account { words: self.taken.join("; "), notes: self.notes })
    }
}

fn describe(file: &Dropped) -> Result<crate::planning::Description, Problem> {
    plant_file::describe(file.source(), &file.label(), &file.name)
}

fn last_part(path: &str) -> String {
    path.rsplit(['/', '\\']).next().unwrap_or_default().into()
}

pub(super) fn too_large() -> Problem {
    let message =
        format!("that is past the workbench's limit of {} MiB at a time", MAX_BYTES >> 20);
    ProblemKind::Limit.problem(message, "save the orders alone, or use `duely plan`")
}
