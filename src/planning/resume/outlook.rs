//! What can be said of a run before any search.

use std::collections::HashSet;

use crate::book::Book;
use crate::notation::stamp::{self, DAY, WEEK};
use crate::notation::{Code, Diagnostic, Problem};
use crate::planning::draft::Brief;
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
    pub lines: Vec<Queue>,
}

/// What the kept plan has next on a line, of the orders that are still to be made.
pub(crate) struct Queue {
    pub line: String,
    /// Their indices in the book.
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
            lines: (0..brief.model.lines.len()).map(|line| queue(&brief, line)).collect(),
        })
    }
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
    Queue {
        line: model.lines[line].given.name.clone(),
        orders: waiting(brief, line).take(MOST_QUEUED).map(|order| model.index(order)).collect(),
        has_begun: next_start(brief, line).is_some_and(|start| start < model.clock.start),
    }
}

/// How far the kept plan would have got with as many orders as have been made. The floor may have made others.
fn reached(brief: &Brief<'_>) -> Option<Instant> {
    let orders = (0..brief.model.lines.len()).flat_map(|line| waiting(brief, line));
    let rows: HashSet<usize> = orders.map(|order| brief.model.index(order)).collect();
    let starts = brief.matches.as_ref()?.starts(&brief.model);
    starts.get(starts.len().checked_sub(rows.len())?).copied()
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
        let done = wall(reached(brief)?)? - start;
        (done + WEEK / 2) / WEEK * 7
    };
    (days > 0).then(|| stamp::readable(start + days * DAY))
}
