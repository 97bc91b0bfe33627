//! The changes that the page can ask for. Each says what it changes, and none carries the rest of the state.

mod calendar;
mod lines;
mod rules;

use serde::Deserialize;
use serde_json::Value;

pub(super) use rules::are_by_exactness;

use super::desk::{Change, Desk, table_words};
use super::intake::next_book;
use super::plant_text::Form;
use super::reading::Readings;
use super::workspace::{Account, Files};
use crate::book::Book;
use crate::notation::text::{printable, shortened};
use crate::notation::{Phrase, Problem, ProblemKind};
use crate::plant::Table;
use crate::settings::{Section, Setting};

#[derive(Deserialize)]
#[serde(tag = "edit", rename_all = "kebab-case")]
pub(super) enum Edit {
    /// Sets some keys of the plant, of its `[book]` or of one line. Null removes one.
    Plant {
        values: Form,
    },
    Book {
        values: Form,
    },
    Line {
        name: String,
        values: Form,
    },
    /// Gives each of the lines that are alike a row of its own.
    NameLines,
    AddLine,
    RenameLine {
        name: String,
        to: String,
    },
    RemoveLine {
        name: String,
    },
    /// Adds a row to a table, replaces one or removes one.
    Rule {
        table: String,
        old: Option<Form>,
        new: Option<Form>,
    },
    Add(Change),
    Withdraw(Change),
    /// Withdraws whatever drops an order.
    Restore {
        id: String,
    },
    /// All that is running now.
    Running {
        orders: Vec<String>,
    },
    TimeLimit {
        seconds: Option<String>,
    },
    SearchAfresh,
    /// Moves a start of `now` to the present.
    CatchUp,
    /// Takes away all that means nothing to a book of plain numbers.
    DropCalendar,
    StopKeeping,
    Clear,
}

/// What an edit may look at.
pub(super) struct Context<'a> {
    pub files: &'a Files,
    pub readings: &'a Readings,
    /// In seconds since 1970.
    pub now: i64,
}

impl Context<'_> {
    pub fn book(&self, desk: &Desk) -> Result<Book, Problem> {
        self.readings.of(desk, self.files)?.book.clone()
    }
}

impl Edit {
    /// Refuses what would make the plant or a change invalid. A plant that is only unfinished is taken.
    pub fn apply(self, desk: &mut Desk, context: &Context<'_>) -> Result<Account, Problem> {
        let before = desk.clone();
        let account = self.make(desk, context)?;
        let Err(mut problem) = desk.check(context.files) else { return Ok(account) };
        // What was wrong already does not stand in the way of mending it.
        if before
            .check(context.files)
            .is_err_and(|old| old.diagnostic.finding == problem.diagnostic.finding)
        {
            return Ok(account);
        }
        // The page shows it beside its field, unless it is in a table's file.
        let place = &mut problem.diagnostic.place;
        if place.key.as_ref().is_none_or(|key| !desk.tables.contains_key(key)) {
            place.words = Phrase::default();
        }
        Err(problem)
    }

    fn make(self, desk: &mut Desk, context: &Context<'_>) -> Result<Account, Problem> {
        let files = context.files;
        let words = match self {
            Self::Plant { values } => set_plant(desk, &values, context)?,
            Self::Book { values } => return set_book(desk, &values, context),
            Self::Line { name, values } => lines::set(desk, &name, &values, files)?,
            Self::NameLines => lines::name_all(desk, files)?,
            Self::AddLine => lines::add(desk, files)?,
            Self::RenameLine { name, to } => lines::rename(desk, &name, to.trim(), files)?,
            Self::RemoveLine { name } => return lines::remove(desk, &name, files),
            Self::Rule { table, old, new } => rules::set(desk, &table, old, new, files)?,
            Self::Add(change) => add(desk, change, context)?,
            Self::Withdraw(change) => {
                desk.changes.retain(|other| *other != change);
                format!("No longer: {}", change.words())
            }
            Self::Restore { id } => restore(desk, &id, &context.book(desk)?)?,
            Self::Running { orders } => return set_running(desk, orders, context),
            Self::TimeLimit { seconds } => {
                let words = describe(
                    Setting::TimeLimit.row().label,
                    &seconds.as_ref().map(|seconds| format!("{seconds} s")).into(),
                );
                desk.time_limit = seconds;
                words
            }
            Self::SearchAfresh => {
                desk.searches = desk.searches.wrapping_add(1);
                "Search afresh".into()
            }
            Self::CatchUp => {
                desk.now = context.now;
                "Start from the present".into()
            }
            Self::DropCalendar => return calendar::drop_all(desk, files),
            Self::StopKeeping => {
                desk.keep(None);
                "Stop keeping the earlier plan's promises".into()
            }
            Self::Clear => {
                *desk = Desk::default();
                "Start afresh".into()
            }
        };
        Ok(words.into())
    }
}

fn set_plant(desk: &mut Desk, values: &Form, context: &Context<'_>) -> Result<String, Problem> {
    desk.edit_plant(context.files, |plant| {
        values.iter().for_each(|(key, value)| plant.set(key, value))
    })?;
    if values.contains_key("start") {
        desk.now = context.now;
    }
    Ok(describe_all(values, Section::Plant))
}

fn set_book(desk: &mut Desk, values: &Form, context: &Context<'_>) -> Result<Account, Problem> {
    let files = context.files;
    // A correction may be what shows how much of a new week's book has been made.
    let known = desk.awaits_running.then(|| next_book::later_start(desk, context));
    let mut plant = desk.plant_text(files)?;
    values.iter().for_each(|(key, value)| plant.set_for_book(key, value));
    desk.set_plant(&plant, files)?;
    let mut notes = Vec::new();
    if let Some(known) = known {
        next_book::move_start(desk, known.as_ref(), context, &mut notes)?;
    }
    Ok(Account { words: describe_all(values, Section::Book), notes })
}

fn add(desk: &mut Desk, change: Change, context: &Context<'_>) -> Result<String, Problem> {
    let is_change = |setting: &Setting| setting.row().section == Section::Promises;
    let setting =
        Setting::called(&change.flag).filter(is_change).ok_or_else(|| unknown("change"))?;
    let change = Change::new(setting, change.text.trim());
    if change.names_orders() {
        context.book(desk)?.select(&change.text, setting)?;
    }
    let opposite = match setting {
        Setting::Take => Change::new(Setting::Drop, &change.text),
        Setting::Drop => Change::new(Setting::Take, &change.text),
        Setting::Spread => Change::new(Setting::AllowLate, "true"),
        Setting::AllowLate => Change::new(Setting::Spread, "true"),
        _ => change.clone(),
    };
    let words = change.words();
    if !desk.changes.contains(&change) {
        desk.changes.retain(|other| *other != opposite);
        desk.changes.push(change);
    }
    Ok(words)
}

fn restore(desk: &mut Desk, id: &str, book: &Book) -> Result<String, Problem> {
    let wanted = book.select(id, Setting::Drop)?;
    let group = |index: usize| {
        book.demands.groups.as_ref().map(|groups| groups.get(index)).filter(|name| !name.is_empty())
    };
    let goes_with = |index: usize| {
        wanted.iter().any(|&own| own == index || group(own).is_some() && group(own) == group(index))
    };
    desk.changes.retain(|change| {
        let dropped = change.is(Setting::Drop).then(|| book.select(&change.text, Setting::Drop));
        !dropped.into_iter().flatten().flatten().any(goes_with)
    });
    Ok(format!("Restore {}", printable(id)))
}

/// That also confirms the week's start.
fn set_running(
    desk: &mut Desk,
    orders: Vec<String>,
    context: &Context<'_>,
) -> Result<Account, Problem> {
    desk.changes.retain(|change| !change.is(Setting::Running));
    desk.changes.extend(orders.iter().map(|order| Change::new(Setting::Running, order)));
    desk.awaits_running = false;
    let notes = calendar::drop_past_breakdowns(desk, context.files)?;
    if orders.is_empty() {
        return Ok(Account { words: "Nothing is running".into(), notes });
    }
    // Only a model of the book knows whether each order can be on its line.
    desk.settings(context.files)?.outlook(&context.book(desk)?)?;
    Ok(Account { words: "Say what is running".into(), notes })
}

fn describe_all(values: &Form, section: Section) -> String {
    let each = values.iter().map(|(key, value)| describe_key(key, value, section));
    each.collect::<Vec<_>>().join("; ")
}

/// "Rate: 120t/h".
pub(super) fn describe_key(key: &str, value: &Value, section: Section) -> String {
    let setting = Setting::of_section(section).find(|setting| setting.key() == key);
    let text = value.as_str().unwrap_or_default();
    match (setting.or(Setting::called(key)), Table::called(key)) {
        (Some(Setting::DateFormat), _) if !text.is_empty() => {
            let pattern = text.replace("%d", "DD").replace("%m", "MM").replace("%Y", "YYYY");
            describe(Setting::DateFormat.row().label, &pattern.into())
        }
        (Some(Setting::Maximize), _) => {
            let aim = if text.is_empty() { "orders" } else { text };
            format!("Aim: the most {}", printable(&aim.replace(',', ", then ")))
        }
        (None, Some(table)) => describe(&format!("The {}", table_words(table)), value),
        (setting, _) => describe(setting.map_or(key, |setting| setting.row().label), value),
    }
}

fn describe(label: &str, value: &Value) -> String {
    let text = match value {
        Value::Null | Value::Bool(false) => "not set".into(),
        Value::Bool(true) => return label.into(),
        Value::Array(items) => {
            items.iter().filter_map(Value::as_str).collect::<Vec<_>>().join(", ")
        }
        _ => value.as_str().unwrap_or_default().into(),
    };
    let text = shortened(if text.is_empty() { "none" } else { &text }, 100);
    printable(&format!("{label}: {text}")).into()
}

/// The page has asked for something that is no longer there.
pub(super) fn unknown(what: &str) -> Problem {
    ProblemKind::Setting.problem(format!("there is no such {what}"), "reload the page")
}
