//! All that the planner has given: files, settings and changes. It is kept here and not in the
//! browser, so that a reload loses nothing. Files are held in memory, and their names are only labels.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};
use std::path::Path;
use std::sync::Arc;

use axum::body::Bytes;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::plant_text::{self, Form};
use crate::book::survey::Survey;
use crate::notation::text::{printable, quoted};
use crate::notation::{Problem, ProblemKind};
use crate::planning::{EarlierPlan, PlantFile, Settings, plant_file};
use crate::plant::Table;
use crate::sheets::{self, Source};

/// The most bytes in a file.
pub(super) const MAX_FILE: usize = 512 << 20;

#[derive(Clone, Default)]
pub(crate) struct Desk {
    pub(super) choices: Choices,
    pub(super) book: Option<Arc<Upload>>,
    pub(super) is_example: bool,
    /// Whether the corrections to the book came with a plant file, since the last book.
    has_new_corrections: bool,
    /// The plan to keep, if a change says so.
    earlier: Option<Arc<EarlierPlan>>,
    /// The file of each of the plant's tables.
    tables: [Option<Arc<Upload>>; Table::ALL.len()],
}

/// What the page's script edits.
#[derive(Clone, Default, Deserialize, Serialize)]
pub(super) struct Choices {
    /// The plant file, with how to read the book.
    pub plant: Form,
    /// The flags that a plant file cannot hold, such as `maximize`.
    pub flags: BTreeMap<String, String>,
    /// Each a flag such as `take` and its text, the latest last.
    pub changes: Vec<(String, String)>,
}

pub(super) struct Upload {
    pub name: String,
    pub bytes: Bytes,
}

impl Desk {
    /// A desk with the files that the command names. These are the only paths that are ever opened.
    pub fn open(book: Option<&Path>, plant: Option<&Path>) -> Result<Self, Problem> {
        let mut desk = Self::default();
        if let Some(path) = plant {
            PlantFile::open(path)?;
            let file = Upload::open(path)?;
            let description = file.description()?;
            for table in Table::ALL {
                let path =
                    file_of(&description, table).map(|name| path.with_file_name("").join(name));
                desk.tables[table as usize] =
                    path.map(|path| Upload::open(&path)).transpose()?.map(Arc::new);
            }
            desk.take_plant(&file)?;
        }
        desk.book = book.map(Upload::open).transpose()?.map(Arc::new);
        Ok(desk)
    }

    pub(super) fn example() -> Result<Self, Problem> {
        let mut desk = Self::default();
        desk.take_plant(&Upload::new(
            "plant.toml",
            include_str!("../../examples/plant.toml").into(),
        ))?;
        desk.take_book(Upload::new("orders.csv", include_str!("../../examples/orders.csv").into()));
        Ok(Self { is_example: true, ..desk })
    }

    /// Takes a file as a `book`, a `plant`, a plan to `keep` or a table, or else as what it seems to be.
    /// Says which.
    pub(super) fn take(&mut self, role: &str, file: Upload) -> Result<&'static str, Problem> {
        let has_ending = |ending: &str| file.name.to_lowercase().ends_with(ending);
        let is_named = |table: &Table| {
            file_of(&self.choices.plant, *table) == Some(&file.name)
                || file.name.split('.').next() == Some(table.name())
        };
        let tables: Vec<Table> = match Table::called(role) {
            Some(table) => vec![table],
            None => {
                Table::ALL.into_iter().filter(|table| role == "any" && is_named(table)).collect()
            }
        };
        if !tables.is_empty() {
            self.take_tables(&tables, file);
            return Ok("plant");
        } else if role == "plant" || role == "any" && has_ending(".toml") {
            return self.take_plant(&file).map(|()| "plant");
        }

        let must_be_plan = role == "keep" || role == "any" && has_ending(".json");
        let may_be_plan = must_be_plan || role == "any" && self.book.is_some();
        match may_be_plan.then(|| EarlierPlan::read(file.source(), &file.name)) {
            Some(Ok(earlier)) => {
                self.earlier = Some(Arc::new(earlier));
                self.choices.changes.retain(|(flag, _)| flag != "keep");
                self.choices.changes.push(("keep".into(), file.name));
                Ok("keep")
            }
            Some(Err(problem)) if must_be_plan => Err(problem),
            _ => {
                self.take_book(file);
                Ok("book")
            }
        }
    }

    /// The orders that were taken or dropped are another book's, and so are the corrections unless the
    /// two have the same columns. Nothing of the example is wanted.
    fn take_book(&mut self, file: Upload) {
        if self.is_example {
            *self = Self::default();
        }
        self.choices.changes.retain(|(flag, _)| !matches!(&flag[..], "take" | "drop" | "running"));
        let is_unlike = |last: &Arc<Upload>| self.headers(last) != self.headers(&file);
        if !self.has_new_corrections
            && self.choices.plant.contains_key("book")
            && self.book.as_ref().is_some_and(is_unlike)
        {
            self.choices.plant.remove("book");
        }
        (self.book, self.has_new_corrections) = (Some(Arc::new(file)), false);
    }

    fn headers(&self, file: &Upload) -> Option<Vec<String>> {
        let survey = Survey::new(
            file.source(),
            &self.book_settings().ok()?.file.book,
            None,
            &Default::default(),
        )?;
        Some(survey.columns.into_iter().map(|column| column.header).collect())
    }

    fn take_tables(&mut self, tables: &[Table], file: Upload) {
        let file = Arc::new(file);
        for &table in tables {
            self.choices.plant.insert(table.name().into(), file.name.clone().into());
            self.tables[table as usize] = Some(file.clone());
        }
    }

    /// A table's path is cut to its name, and the planner is asked for that file.
    fn take_plant(&mut self, file: &Upload) -> Result<(), Problem> {
        let mut plant = file.description()?;
        let mut without_files = plant.clone();
        for table in Table::ALL {
            if let Some(name) = file_of(&plant, table).map(last_part) {
                plant.insert(table.name().into(), name.into());
                without_files.remove(table.name());
            }
        }
        self.plant_file(&without_files)
            .map_err(|problem| problem.within(&*printable(&file.name)))?;

        self.has_new_corrections = plant.contains_key("book");
        // The corrections to the book stand, unless the file has its own.
        if let Some(book) = self.choices.plant.remove("book") {
            plant.entry("book").or_insert(book);
        }
        for table in
            Table::ALL.into_iter().filter(|&table| file_of(&plant, table) == Some(&file.name))
        {
            self.tables[table as usize] =
                Some(Arc::new(Upload::new(&file.name, file.bytes.clone())));
        }
        self.choices.plant = plant;
        Ok(())
    }

    /// The settings that bear on reading the book, which a half-filled plant does not spoil.
    pub(super) fn book_settings(&self) -> Result<Settings, Problem> {
        let book = self.choices.plant.iter().filter(|(key, _)| *key == "book");
        let file =
            self.plant_file(&book.map(|(key, value)| (key.clone(), value.clone())).collect())?;
        Settings::new(file, self.choices.flags.get_key_value("maximize"))
    }

    pub(super) fn settings(&self) -> Result<Settings, Problem> {
        let file = self.plant_file(&self.choices.plant)?;
        let (kept, flags): (Vec<_>, _) = self.flags().partition(|&(flag, _)| flag == "keep");
        let settings = Settings::new(file, flags)?;
        match (kept.first(), &self.earlier) {
            (None, _) => Ok(settings),
            (Some(_), Some(earlier)) => Ok(settings.keep(earlier.clone())),
            (Some((_, name)), None) => Err(not_given(name)),
        }
    }

    pub(super) fn flags(&self) -> impl Iterator<Item = (&str, &str)> {
        let changes = self.choices.changes.iter().map(|(flag, text)| (flag, text));
        self.choices.flags.iter().chain(changes).map(|(flag, text)| (&flag[..], &text[..]))
    }

    /// The names of the files that the plant's tables are in.
    pub(super) fn table_files(&self) -> impl Iterator<Item = &str> {
        Table::ALL.into_iter().filter_map(|table| file_of(&self.choices.plant, table))
    }

    fn plant_file(&self, description: &Form) -> Result<PlantFile, Problem> {
        PlantFile::read(&plant_text::description(description), &mut |table, name| {
            let given = self.tables[table as usize].as_ref().filter(|file| file.name == name);
            let source: Box<dyn Source> = Box::new(given.ok_or_else(|| not_given(name))?.source());
            Ok((source, printable(name).into()))
        })
    }
}

impl Upload {
    pub fn new(name: &str, bytes: Bytes) -> Self {
        Self { name: last_part(name), bytes }
    }

    fn open(path: &Path) -> Result<Self, Problem> {
        let ((file, name), mut bytes) = (sheets::open_file(path)?, Vec::new());
        let read = file.take(MAX_FILE as u64 + 1).read_to_end(&mut bytes);
        match read.map_err(sheets::cannot_read) {
            Ok(..=MAX_FILE) => Ok(Self::new(&path.to_string_lossy(), bytes.into())),
            Ok(_) => Err(too_large().within(name)),
            Err(problem) => Err(problem.within(name)),
        }
    }

    pub fn source(&self) -> Cursor<Bytes> {
        Cursor::new(self.bytes.clone())
    }

    fn description(&self) -> Result<Form, Problem> {
        plant_file::describe(self.source(), &printable(&self.name), &self.name)
            .map(plant_text::form)
    }
}

/// The file that a table is in, unless it is written out, or is a count of lines.
fn file_of(plant: &Form, table: Table) -> Option<&str> {
    plant.get(table.name()).and_then(Value::as_str).filter(|name| table.is_file(name))
}

fn last_part(path: &str) -> String {
    path.rsplit(['/', '\\']).next().unwrap_or_default().into()
}

fn not_given(name: &str) -> Problem {
    let help = "drop it on this page, which opens no file by itself";
    ProblemKind::Setting.problem(format!("the file {} is needed", quoted(name)), help)
}

pub(super) fn too_large() -> Problem {
    let message = format!("the file is past the workbench's limit of {} MiB", MAX_FILE >> 20);
    ProblemKind::Limit.problem(message, "save the orders alone, or use `duely plan`")
}
