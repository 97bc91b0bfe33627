//! What carries over from one book to the next. Whatever does not is said aloud.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::book::survey::Survey;
use crate::book::{Book, Options, Test};
use crate::notation::Problem;
use crate::notation::text::{list, quoted};
use crate::settings::{Section, Setting, Takes};
use crate::workbench::context::Context;
use crate::workbench::desk::{Desk, Upload, is_relative};
use crate::workbench::plant_text::Form;
use crate::workbench::words::describe_key;
use crate::workbench::workspace::Files;

/// The corrections that say how a book is written.
const SPELLINGS: [Setting; 4] =
    [Setting::Encoding, Setting::Delimiter, Setting::Decimal, Setting::DateFormat];

pub(super) fn take(
    desk: &mut Desk,
    book: Upload,
    files: &Files,
    notes: &mut Vec<String>,
) -> Result<(), Problem> {
    if desk.has_example_book {
        leave_the_example(desk);
    }
    let options = desk.book_settings(files)?.file.book;
    let survey = |book: &Upload, options: &Options| -> Result<Survey, Problem> {
        Ok(Survey::new(book.open(files)?, options, None, &BTreeSet::new()).unwrap_or_default())
    };
    // Corrections that came with a plant file were not made for the last book.
    let last = match desk.book.replace(book.clone()) {
        Some(last) if !desk.has_new_corrections => Some(survey(&last, &options)?),
        _ => None,
    };
    let new = survey(&book, &Options { sheet: None, ..options })?;
    desk.has_new_corrections = false;

    let is_alike = last.as_ref().is_none_or(|last| are_alike(last, &new));
    let mut next = Next { desk, files, notes, book };
    next.carry_columns(last.as_ref(), &new, is_alike)?;
    next.carry_sheet(last.as_ref(), &new)?;
    next.carry_spellings(last.is_some())?;
    next.carry_wishes(is_alike)
}

/// Where a fixed start belongs, if the floor seems to have got further with the kept plan.
pub(in crate::workbench) fn later_start(desk: &Desk, context: &Context<'_>) -> Option<String> {
    let form = desk.form(context.files).ok()?;
    if is_relative(form.get("start")?.as_str()?) {
        return None;
    }
    let settings = desk.settings(context.files).ok()?;
    let book = context.book(desk).ok()?;
    settings.outlook(&book).ok()?.later_start
}

/// Moves the start on to the [`later_start`], unless that was `known` already and so has been declined.
pub(in crate::workbench) fn move_start(
    desk: &mut Desk,
    known: Option<&String>,
    context: &Context<'_>,
    notes: &mut Vec<String>,
) -> Result<(), Problem> {
    if let Some(start) = later_start(desk, context)
        && Some(&start) != known
    {
        notes.push(format!(
            "The start has moved on to {start}. Check that this is when the new book was made."
        ));
        desk.edit_plant(context.files, |plant| plant.set("start", &start.into()))?;
    }
    Ok(())
}

/// Nothing of the example is wanted, but for a plant that the planner has made their own.
fn leave_the_example(desk: &mut Desk) {
    if desk.has_example_plant {
        // A plan that has just been dropped is for the coming book. One that was published is the example's.
        let kept = if desk.awaits_running { desk.kept.take() } else { None };
        *desk = Desk { kept, ..Desk::default() };
    } else {
        desk.has_example_book = false;
        desk.changes.retain(|change| !change.names_orders());
    }
}

/// Whether the `new` book is the same export: it has three quarters of the `last` one's columns.
fn are_alike(last: &Survey, new: &Survey) -> bool {
    let headers =
        last.columns.iter().map(|column| &column.header).filter(|header| !header.is_empty());
    4 * headers.clone().filter(|header| new.has_column(header)).count() >= 3 * headers.count()
}

/// What a column that had this `name` in the `last` book is called in the `new` one, if it is there.
fn find_again(name: &str, last: Option<&Survey>, new: &Survey) -> Option<String> {
    if let Some(last) = last
        && let Ok(number) = name.parse::<usize>()
        && last.columns.iter().all(|column| column.header != name)
    {
        return renumber(number, last, new).map(|number| number.to_string());
    }
    new.has_column(name).then(|| name.into())
}

/// The new number of a column, counted from 1. Columns with the same header keep their order.
fn renumber(number: usize, last: &Survey, new: &Survey) -> Option<usize> {
    let at = number.checked_sub(1)?;
    let header = &last.columns.get(at)?.header;
    let nth = last.columns[..at].iter().filter(|column| column.header == *header).count();
    let mut alike = new.columns.iter().enumerate().filter(|(_, column)| column.header == *header);
    alike.nth(nth).map(|(at, _)| at + 1)
}

/// What one `value` of a correction becomes for the `new` book, or `None` if it does not suit that.
fn carried_value(
    setting: Setting,
    value: &Value,
    last: Option<&Survey>,
    new: &Survey,
    is_alike: bool,
) -> Option<Value> {
    let text = value.as_str().unwrap_or_default();
    if setting == Setting::Where {
        let column = Test::parse(text, setting).ok()?.column;
        return Some(text.replacen(&column, &find_again(&column, last, new)?, 1).into());
    }
    let names_column =
        matches!(setting.row().takes, Takes::Column | Takes::Columns) && !text.is_empty();
    if !names_column {
        return is_alike.then(|| value.clone());
    }
    // A column's number means nothing in another export.
    if !is_alike && text.parse::<usize>().is_ok() {
        return None;
    }
    find_again(text, last, new).map(Value::from)
}

/// A desk that has just been given its next `book`.
struct Next<'a> {
    desk: &'a mut Desk,
    files: &'a Files,
    notes: &'a mut Vec<String>,
    book: Upload,
}

impl Next<'_> {
    fn corrections(&self) -> Result<Form, Problem> {
        let book = self.desk.form(self.files)?.remove("book");
        Ok(if let Some(Value::Object(corrections)) = book { corrections } else { Form::new() })
    }

    fn correct(&mut self, key: &str, value: &Value) -> Result<(), Problem> {
        let mut plant = self.desk.plant_text(self.files)?;
        plant.set_for_book(key, value);
        self.desk.set_plant(&plant, self.files)
    }

    fn withdraw(&mut self, key: &str, value: &Value) -> Result<(), Problem> {
        let words = describe_key(key, value, Section::Book);
        self.notes.push(format!("This does not suit the new book, and has gone: {words}."));
        self.correct(key, &Value::Null)
    }

    /// The book without its bad rows, by the corrections and any `change` to them.
    fn read(&self, change: impl FnOnce(&mut Options)) -> Result<Book, Problem> {
        let mut options = self.desk.book_settings(self.files)?.file.book;
        options.skip_invalid = true;
        options.needs_values = false;
        change(&mut options);
        Book::read(self.book.open(self.files)?, &self.book.name, &options)
    }

    /// A correction that names columns stays if the book has them. Any other stays if the book `is_alike`.
    fn carry_columns(
        &mut self,
        last: Option<&Survey>,
        new: &Survey,
        is_alike: bool,
    ) -> Result<(), Problem> {
        for (key, value) in self.corrections()? {
            let Some(setting) =
                Setting::of_section(Section::Book).find(|setting| setting.key() == key)
            else {
                continue;
            };
            let carry = |value: &Value| carried_value(setting, value, last, new, is_alike);
            let carried = match &value {
                Value::Array(values) => values.iter().map(carry).collect(),
                value => carry(value),
            };
            match carried {
                None => self.withdraw(&key, &value)?,
                Some(carried) if carried != value => self.correct(&key, &carried)?,
                Some(_) => {}
            }
        }
        Ok(())
    }

    /// A sheet that has been added with orders on it is the new week's.
    fn carry_sheet(&mut self, last: Option<&Survey>, new: &Survey) -> Result<(), Problem> {
        let Some(chosen) = self.corrections()?.remove("sheet") else { return Ok(()) };
        let source = self.book.open(self.files)?;
        let options = self.desk.book_settings(self.files)?.file.book;
        let has_orders = |name: &&String| {
            let options = Options { sheet: Some((*name).clone()), ..options.clone() };
            let survey = Survey::new(source.clone(), &options, None, &BTreeSet::new());
            survey.is_some_and(|own| {
                own.has_orders && own.sheet.name.as_ref() == Some(name) && !own.sheet.is_hidden
            })
        };
        let is_added = |name: &&String| last.is_some_and(|last| !last.sheets.contains(name));
        let is_chosen = |name: &String| {
            chosen.as_str().is_some_and(|chosen| chosen.to_lowercase() == name.to_lowercase())
        };
        match new.sheets.iter().filter(is_added).filter(has_orders).collect::<Vec<_>>()[..] {
            [] if new.sheets.iter().any(is_chosen) => Ok(()),
            [added] => {
                self.notes
                    .push(format!("The orders are taken from the new sheet {}.", quoted(added)));
                self.correct("sheet", &added.as_str().into())
            }
            _ => self.withdraw("sheet", &chosen),
        }
    }

    /// A spelling stays unless the book reads better without it.
    fn carry_spellings(&mut self, has_last_book: bool) -> Result<(), Problem> {
        let corrections = self.corrections()?;
        let mut carried = Vec::new();
        for setting in SPELLINGS {
            let Some(value) = corrections.get(&setting.key()) else { continue };
            if self.reads_better_without(setting) {
                self.withdraw(&setting.key(), value)?;
            } else {
                carried.push(describe_key(&setting.key(), value, Section::Book));
            }
        }
        if has_last_book && !carried.is_empty() {
            self.notes.push(format!("It is read as the last book was. {}.", carried.join(". ")));
        }
        Ok(())
    }

    fn reads_better_without(&self, setting: Setting) -> bool {
        let bad_rows = |book: Result<Book, Problem>| match book {
            Ok(book) if !book.is_empty() => book.skipped().len(),
            _ => usize::MAX,
        };
        let with = bad_rows(self.read(|_| {}));
        if with == 0 {
            return false;
        }
        let without = bad_rows(self.read(|options| drop(options.set(setting, Vec::new()))));
        without < with
    }

    /// An order stays taken, dropped or preferred while the same export has it. Nothing stays running.
    fn carry_wishes(&mut self, is_alike: bool) -> Result<(), Problem> {
        self.desk.changes.retain(|change| !change.is(Setting::Running));
        let aim = self.desk.form(self.files)?.remove("maximize").unwrap_or_default();
        let wants_values = aim.as_str().is_some_and(|aim| aim.contains("value"));
        if !wants_values && !self.desk.changes.iter().any(|change| change.names_orders()) {
            return Ok(());
        }
        let book = self.read(|_| {}).ok();
        let same = book.as_ref().filter(|book| is_alike && !book.labels.has_numbered_rows);
        let gone = self.desk.changes.extract_if(.., |change| {
            change.names_orders()
                && same.is_none_or(|book| book.select(&change.text, Setting::Take).is_err())
        });
        let gone: Vec<String> = gone.map(|change| change.words()).collect();
        if !gone.is_empty() {
            let gone = list(gone.into_iter());
            self.notes.push(format!("These were for the last book, and have gone: {gone}."));
        }
        if wants_values && !is_alike && book.is_some_and(|book| book.values.is_err()) {
            self.notes.push("This book has no values, so the aim is the most orders again.".into());
            self.desk.edit_plant(self.files, |plant| plant.set("maximize", &Value::Null))?;
        }
        Ok(())
    }
}
