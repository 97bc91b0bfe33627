//! The changes that the page can ask for. Each says what it changes, and none carries the rest of the state.

mod calendar;
mod lines;
mod rules;

use serde::Deserialize;

pub(super) use rules::are_by_exactness;

use super::context::Context;
use super::desk::{Change, Desk};
use super::intake::next_book;
use super::plant_text::Form;
use super::refusal::unknown;
use super::words::{describe, describe_all};
use super::workspace::Account;
use crate::book::Book;
use crate::notation::text::printable;
use crate::notation::{Phrase, Problem};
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

impl Edit {
    /// Refuses what would make the plant or a change invalid. A plant that is only unfinished is taken.
    pub fn apply(self, desk: &mut Desk, context: &Context<'_>) -> Result<Account, Problem> {
        let before = desk.clone();
        let account = self.make(desk, context)?;
        let Err(mut problem) = desk.check(context.files) else { return Ok(account) };
        // What was wrong already does not stand in the way of mending it.
        if let Err(old) = before.check(context.files)
            && old.diagnostic.finding == problem.diagnostic.finding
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
                let limit = seconds.as_ref().map(|seconds| format!("{seconds} s"));
                desk.time_limit = seconds;
                describe(Setting::TimeLimit.row().label, &limit.into())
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
        for (key, value) in values {
            plant.set(key, value);
        }
    })?;
    if values.contains_key("start") {
        desk.now = context.now;
    }
    Ok(describe_all(values, Section::Plant))
}

fn set_book(desk: &mut Desk, values: &Form, context: &Context<'_>) -> Result<Account, Problem> {
    let files = context.files;
    // A correction may be what shows how much of a new week's book has been made.
    let known = if desk.awaits_running { next_book::later_start(desk, context) } else { None };
    let mut plant = desk.plant_text(files)?;
    for (key, value) in values {
        plant.set_for_book(key, value);
    }
    desk.set_plant(&plant, files)?;
    let mut notes = Vec::new();
    if desk.awaits_running {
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
    let words = change.words();
    if !desk.changes.contains(&change) {
        if let Some(opposite) = opposite(setting, &change.text) {
            desk.changes.retain(|other| *other != opposite);
        }
        desk.changes.push(change);
    }
    Ok(words)
}

/// The change that cannot stand beside a `setting` with this `text`.
fn opposite(setting: Setting, text: &str) -> Option<Change> {
    match setting {
        Setting::Take => Some(Change::new(Setting::Drop, text)),
        Setting::Drop => Some(Change::new(Setting::Take, text)),
        Setting::Spread => Some(Change::new(Setting::AllowLate, "true")),
        Setting::AllowLate => Some(Change::new(Setting::Spread, "true")),
        _ => None,
    }
}

/// Withdraws each drop of the order, or of another in its group.
fn restore(desk: &mut Desk, id: &str, book: &Book) -> Result<String, Problem> {
    let wanted = book.select(id, Setting::Drop)?;
    let group = |index: usize| {
        book.demands.groups.as_ref().map(|groups| groups.get(index)).filter(|name| !name.is_empty())
    };
    let goes_with = |index: usize| {
        wanted
            .iter()
            .any(|&own| own == index || (group(own).is_some() && group(own) == group(index)))
    };
    let drops_it = |change: &Change| {
        change.is(Setting::Drop)
            && book
                .select(&change.text, Setting::Drop)
                .is_ok_and(|dropped| dropped.into_iter().any(goes_with))
    };
    desk.changes.retain(|change| !drops_it(change));
    Ok(format!("Restore {}", printable(id)))
}

/// Saying what is running also confirms the week's start.
fn set_running(
    desk: &mut Desk,
    orders: Vec<String>,
    context: &Context<'_>,
) -> Result<Account, Problem> {
    desk.changes.retain(|change| !change.is(Setting::Running));
    desk.changes.extend(orders.iter().map(|order| Change::new(Setting::Running, order)));
    let mut notes = calendar::drop_past_breakdowns(desk, context.files)?;
    if desk.awaits_running {
        notes.extend(stop_breaking_promises(desk, context));
    }
    desk.awaits_running = false;
    if orders.is_empty() {
        return Ok(Account { words: "Nothing is running".into(), notes });
    }
    // Only a model of the book knows whether each order can be on its line.
    desk.settings(context.files)?.outlook(&context.book(desk)?)?;
    Ok(Account { words: "Say what is running".into(), notes })
}

/// Withdraws the leave to break promises, unless one that the kept plan broke still needs it. Gives a note of that.
fn stop_breaking_promises(desk: &mut Desk, context: &Context<'_>) -> Option<String> {
    let is_leave = |change: &Change| change.is(Setting::AllowLate) || change.is(Setting::Spread);
    let at = desk.changes.iter().position(is_leave)?;
    let settings = desk.settings(context.files).ok()?;
    if settings.outlook(&context.book(desk).ok()?).ok()?.has_broken_promise {
        return None;
    }
    let words = desk.changes.remove(at).words();
    Some(format!(
        "No broken promise carries over, so this has gone: {words}. You will be asked before a promise breaks."
    ))
}
