//! All that one plan is made from: files, settings and changes. A file's name is only a label.

use std::collections::BTreeMap;
use std::io::Cursor;

use axum::body::Bytes;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::plant_text::{self, Form, PlantText};
use super::workspace::{Blob, Files};
use crate::notation::text::{printable, quoted};
use crate::notation::{Problem, ProblemKind};
use crate::planning::{EarlierPlan, PlantFile, Settings};
use crate::plant::Table;
use crate::settings::Setting;
use crate::sheets::Source;

/// Workspaces store it, so its keys stay as they are.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Desk {
    pub book: Option<Upload>,
    /// The plant file with all its edits.
    pub plant: Option<Blob>,
    /// The plant file as it was dropped.
    pub dropped_plant: Option<Blob>,
    /// The file of each table that is in one, by the table's key.
    pub tables: BTreeMap<String, Upload>,
    /// The plan whose promises are kept.
    pub kept: Option<Upload>,
    /// The new name of each line that has been renamed since that plan.
    pub renamed_lines: BTreeMap<String, String>,
    /// The latest last.
    pub changes: Vec<Change>,
    pub time_limit: Option<String>,
    /// What a start of `now` means, in seconds since 1970.
    pub now: i64,
    /// How often a new search has been asked for.
    pub searches: u32,
    pub has_example_book: bool,
    pub has_example_plant: bool,
    /// Whether the corrections to the book have come with a plant file, since the last book.
    pub has_new_corrections: bool,
    /// Whether the planner has yet to say what is running, since a new book.
    pub awaits_running: bool,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Upload {
    pub name: String,
    pub blob: Blob,
}

/// A flag of `duely plan` that no plant file holds, such as `take`, and its text.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Change {
    pub flag: String,
    pub text: String,
}

impl Upload {
    pub fn open(&self, files: &Files) -> Result<Cursor<Bytes>, Problem> {
        files.get(&self.blob).map(Cursor::new)
    }
}

impl Change {
    pub fn new(setting: Setting, text: impl Into<String>) -> Self {
        Self { flag: setting.row().flag.into(), text: text.into() }
    }

    pub fn is(&self, setting: Setting) -> bool {
        self.flag == setting.row().flag
    }

    /// Whether it is about some orders of the book.
    pub fn names_orders(&self) -> bool {
        [Setting::Take, Setting::Drop, Setting::Prefer].into_iter().any(|setting| self.is(setting))
    }

    /// Its text without the line that it names, and that line.
    pub fn on_line(&self) -> Option<(&str, &str)> {
        match Setting::called(&self.flag)? {
            Setting::AddShift | Setting::AddClosed => self.text.split_once('@'),
            Setting::Running => self.text.rsplit_once('@'),
            _ => None,
        }
    }

    pub fn words(&self) -> String {
        let what = match self.on_line() {
            Some((what, line)) if line.parse::<u8>().is_ok() => format!("{what} on line {line}"),
            Some((what, line)) => format!("{what} on {line}"),
            None => self.text.clone(),
        };
        let what = printable(&what);
        match Setting::called(&self.flag) {
            Some(Setting::AddShift) => format!("Extra shift: {what}"),
            Some(Setting::AddClosed) => format!("Breakdown: {}", what.replace("..", " to ")),
            Some(Setting::Running) => format!("Running: {what}"),
            Some(Setting::Prefer) => {
                format!("Prefer {}", what.strip_prefix("customer=").unwrap_or(&what))
            }
            Some(setting) if self.names_orders() => format!("{} {what}", setting.row().label),
            setting => setting.map_or(&self.flag[..], |setting| setting.row().label).into(),
        }
    }
}

impl Desk {
    pub fn blobs(&self) -> impl Iterator<Item = &Blob> {
        let uploads = self.book.iter().chain(self.tables.values()).chain(&self.kept);
        uploads.map(|upload| &upload.blob).chain(&self.plant).chain(&self.dropped_plant)
    }

    pub fn has(&self, setting: Setting) -> bool {
        self.changes.iter().any(|change| change.is(setting))
    }

    /// The plant file, which is empty at first.
    pub fn plant_text(&self, files: &Files) -> Result<PlantText, Problem> {
        let bytes = self.plant.as_ref().map(|blob| files.get(blob)).transpose()?;
        PlantText::parse(&String::from_utf8_lossy(&bytes.unwrap_or_default()))
    }

    pub fn form(&self, files: &Files) -> Result<Form, Problem> {
        self.plant_text(files)?.form()
    }

    /// Also lets go of the tables that the plant no longer names.
    pub fn set_plant(&mut self, plant: &PlantText, files: &Files) -> Result<(), Problem> {
        let text = plant.to_string();
        let form = plant.form()?;
        self.plant = (!text.is_empty()).then(|| files.put(text));
        self.tables.retain(|key, file| form.get(key).and_then(Value::as_str) == Some(&file.name));
        Ok(())
    }

    /// A plant that has been edited no longer counts as the example's.
    pub fn edit_plant(
        &mut self,
        files: &Files,
        edit: impl FnOnce(&mut PlantText),
    ) -> Result<(), Problem> {
        let mut plant = self.plant_text(files)?;
        edit(&mut plant);
        self.has_example_plant = false;
        self.set_plant(&plant, files)
    }

    /// Keeps the promises of another `plan`, or of none.
    pub fn keep(&mut self, plan: Option<Upload>) {
        self.kept = plan;
        self.renamed_lines.clear();
        self.changes.retain(|change| !change.is(Setting::Reshuffle));
        self.awaits_running = false;
    }

    /// The tables whose files the plant names, and that have not been given.
    pub fn awaited_tables(&self, form: &Form) -> Vec<Table> {
        let is_awaited = |table: &Table| {
            file_of(form, *table).is_some() && !self.tables.contains_key(table.name())
        };
        Table::ALL.into_iter().filter(is_awaited).collect()
    }

    /// The settings that bear on reading the book, which the rest of the plant cannot spoil.
    pub fn book_settings(&self, files: &Files) -> Result<Settings, Problem> {
        let mut form = self.form(files)?;
        form.retain(|key, _| ["book", "maximize", "late_cost"].contains(&&key[..]));
        Settings::new(self.plant_file(&form, files)?, [] as [(&str, &str); 0])
    }

    pub fn settings(&self, files: &Files) -> Result<Settings, Problem> {
        let settings = Settings::new(self.plant_file(&self.form(files)?, files)?, self.flags())?;
        let Some(kept) = &self.kept else { return Ok(settings) };
        let mut earlier = EarlierPlan::read(kept.open(files)?, &kept.name)?;
        if !self.renamed_lines.is_empty() {
            earlier.rename_lines(&self.renamed_lines);
        }
        Ok(settings.keep(earlier))
    }

    /// The plant as far as it has been given.
    pub fn plant_so_far(&self, files: &Files) -> Result<PlantFile, Problem> {
        let mut form = self.form(files)?;
        for table in self.awaited_tables(&form) {
            form.remove(table.name());
        }
        self.plant_file(&form, files)
    }

    /// Refuses what is wrong with the plant or the changes, whatever the book.
    pub fn check(&self, files: &Files) -> Result<(), Problem> {
        let file = self.plant_so_far(files)?;
        if self.awaited_tables(&self.form(files)?).contains(&Table::Lines) {
            return Ok(());
        }
        file.plant.check_lines()?;
        Settings::new(file, self.flags()).map(drop)
    }

    fn flags(&self) -> impl Iterator<Item = (&str, &str)> {
        let changes = self.changes.iter().map(|change| (&change.flag[..], &change.text[..]));
        changes.chain(self.time_limit.as_deref().map(|seconds| ("time-limit", seconds)))
    }

    fn plant_file(&self, form: &Form, files: &Files) -> Result<PlantFile, Problem> {
        let mut file = PlantFile::read(&plant_text::description(form), &mut |table, name| {
            let given = self.tables.get(table.name()).ok_or_else(|| not_given(table, name))?;
            let source: Box<dyn Source> = Box::new(given.open(files)?);
            Ok((source, printable(name).into()))
        })?;
        file.plant.now = Some(self.now);
        Ok(file)
    }
}

/// The file that a table is in, unless it is written out, or is a count of lines.
pub(super) fn file_of(form: &Form, table: Table) -> Option<&str> {
    form.get(table.name()).and_then(Value::as_str).filter(|name| table.is_file(name))
}

/// The rows of a table that is written out in the plant file.
pub(super) fn rows(form: &Form, table: Table) -> &[Value] {
    form.get(table.name()).and_then(Value::as_array).map_or(&[], Vec::as_slice)
}

/// Whether a `start` depends on when it is read.
pub(super) fn is_relative(start: &str) -> bool {
    matches!(start.trim(), "now" | "next-month")
}

/// What the page calls a table.
pub(super) fn table_words(table: Table) -> &'static str {
    if table == Table::Closed { "closed times" } else { table.name() }
}

fn not_given(table: Table, name: &str) -> Problem {
    let finding = format!("the {} are in {}, which is needed", table_words(table), quoted(name));
    ProblemKind::Setting.problem(finding, "drop it on this page, which opens no file by itself")
}
