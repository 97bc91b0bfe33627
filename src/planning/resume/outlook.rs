//! What can be said of a run before any search.

use std::collections::HashSet;

use crate::book::Book;
use crate::notation::stamp::{self, DAY, WEEK};
use crate::notation::{Code, Diagnostic, Problem};
use crate::planning::draft::Brief;
use crate::planning::model::Model;
use crate::planning::time::Point;
use crate::planning::units::{Instant, OrderId};
use crate::planning::{Settings, Time};

/// So many of a line's next orders are listed.
const MOST_QUEUED: usize = 30;

pub(crate) struct Outlook {
    /// The warnings beyond the book's own.
    pub warnings: Vec<Diagnostic>,
    pub start: Time,
    /// The start's time of day on a later date, if the floor seems to have got that far with the kept plan.
    pub later_start: Option<String>,
    /// Whether a promise that the kept plan broke is still to be made, and still late at its new date.
    pub has_broken_promise: bool,
    pub lines: Vec<Queue>,
}

/// What the kept plan has next on a line, of the orders that are still to be made.
pub(crate) struct Queue {
    pub line: String,
    /// Their indices in the book. An order in parts is listed once.
    pub orders: Vec<usize>,
    /// Whether the first should have begun by the start.
    pub has_begun: bool,
}

impl Settings {
    /// Fails as a plan would, unless that takes a search to find out.
    pub(crate) fn outlook(&self, book: &Book) -> Result<Outlook, Problem> {
        let brief = self.brief(book)?;
        let own = brief.notes.0.iter().skip(book.notes.0.len());
        Ok(Outlook {
            warnings: own.filter(|note| note.code == Code::Warning).cloned().collect(),
            start: brief.model.clock.time(brief.model.clock.start),
            later_start: later_start(&brief),
            has_broken_promise: has_broken_promise(&brief),
            lines: (0..brief.model.lines.len()).map(|line| queue(&brief, line)).collect(),
        })
    }
}

fn has_broken_promise(brief: &Brief<'_>) -> bool {
    let Brief { model, decisions, .. } = brief;
    decisions.given_dates.iter().any(|(&order, &date)| {
        decisions.standing(order).is_promised()
            && !model.is_empty(order)
            && date > model.clock.limit(model.deadline(order))
    })
}

fn kept_start(brief: &Brief<'_>, order: OrderId) -> Option<Instant> {
    brief.matches.as_ref()?.start(order, &brief.model)
}

/// The kept orders of a line that are still to be made.
fn waiting<'a>(brief: &'a Brief<'_>, line: usize) -> impl Iterator<Item = OrderId> + 'a {
    brief.decisions.kept[line].iter().copied().filter(|&order| !brief.model.is_empty(order))
}

/// When the first of those was to start.
fn next_start(brief: &Brief<'_>, line: usize) -> Option<Instant> {
    kept_start(brief, waiting(brief, line).next()?)
}

fn queue(brief: &Brief<'_>, line: usize) -> Queue {
    let model = &brief.model;
    let mut listed = HashSet::new();
    let rows = waiting(brief, line).map(|order| model.index(order));
    Queue {
        line: model.lines[line].given.name.clone(),
        orders: rows.filter(|&index| listed.insert(index)).take(MOST_QUEUED).collect(),
        has_begun: next_start(brief, line).is_some_and(|start| start < model.clock.start),
    }
}

/// How far the kept plan would have got with as many orders as have been made. The floor may have made others.
fn reached(brief: &Brief<'_>) -> Option<Instant> {
    let orders = (0..brief.model.lines.len()).flat_map(|line| waiting(brief, line));
    let rows: HashSet<usize> = orders.map(|order| brief.model.index(order)).collect();
    let (starts, ends) = brief.matches.as_ref()?.starts_and_ends(&brief.model);
    let made = starts.len().checked_sub(rows.len())?;
    // So many have ended, and the next has begun. Those that are under way may have begun long before.
    let last_end = ends.iter().take(made).next_back();
    Some(starts.get(made)?).max(last_end).copied()
}

/// The whole weeks from the start to `instant`, rounded to the nearest in the lines' working time.
fn weeks_until(model: &Model, instant: Instant) -> i64 {
    let calendars = || model.lines.iter().filter_map(|line| line.calendar.as_ref());
    let worked_by = |time: i64| calendars().map(|calendar| calendar.worked_by(time)).sum::<i64>();
    let start = model.clock.start.seconds();
    let time = instant.seconds().max(start);
    let weeks = (time - start) / WEEK;
    let week_start = start + weeks * WEEK;
    let done = worked_by(time) - worked_by(week_start);
    let left = worked_by(week_start + WEEK) - worked_by(time);
    weeks + i64::from(done > left)
}

/// It is today, if that lies within the kept plan. Otherwise it is about as many weeks on as have left the book.
fn later_start(brief: &Brief<'_>) -> Option<String> {
    let clock = &brief.model.clock;
    let now = Instant::from_seconds(brief.model.plant.now?);
    let wall = |instant: Instant| match clock.time(instant).0 {
        Point::Clock { wall, .. } => Some(wall),
        Point::Number(_) => None,
    };
    let start = wall(clock.start)?;
    let last_starts = (0..brief.model.lines.len())
        .filter_map(|line| kept_start(brief, waiting(brief, line).last()?));
    let days_to_today = wall(now)?.div_euclid(DAY) - start.div_euclid(DAY);
    let days = if days_to_today >= 0 && now <= last_starts.max()? {
        days_to_today
    } else {
        weeks_until(&brief.model, reached(brief)?) * 7
    };
    (days > 0).then(|| stamp::readable(start + days * DAY))
}
