//! What can be said of a run before any search.

use crate::book::Book;
use crate::notation::stamp::{self, DAY};
use crate::notation::{Code, Diagnostic, Problem};
use crate::planning::draft::Brief;
use crate::planning::time::Point;
use crate::planning::units::{Instant, OrderId};
use crate::planning::{Settings, Time};

/// So many of a line's next orders are listed.
const MOST_QUEUED: usize = 30;

pub(crate) struct Outlook {
    /// Those beyond the book's own.
    pub warnings: Vec<Diagnostic>,
    pub start: Time,
    /// The start's time of day on today's date, if it lies on an earlier day and the kept plan is still running.
    pub start_today: Option<String>,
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
            start_today: start_today(&brief),
            lines: (0..brief.model.lines.len()).map(|line| queue(&brief, line)).collect(),
        })
    }
}

fn kept_start(brief: &Brief<'_>, order: OrderId) -> Option<Instant> {
    brief.matches.as_ref()?.start(order, &brief.model)
}

fn queue(brief: &Brief<'_>, line: usize) -> Queue {
    let model = &brief.model;
    let mut waiting = brief.decisions.kept[line].iter().filter(|&&order| !model.is_empty(order));
    Queue {
        line: model.lines[line].given.name.clone(),
        orders: waiting.clone().take(MOST_QUEUED).map(|&order| model.index(order)).collect(),
        has_begun: waiting
            .next()
            .and_then(|&first| kept_start(brief, first))
            .is_some_and(|start| start < model.clock.start),
    }
}

fn start_today(brief: &Brief<'_>) -> Option<String> {
    let (clock, now) = (&brief.model.clock, Instant::from_seconds(brief.model.plant.now?));
    let wall = |instant: Instant| match clock.time(instant).0 {
        Point::Clock { wall, .. } => Some(wall),
        Point::Number(_) => None,
    };
    let lasts = brief.decisions.kept.iter().filter_map(|orders| kept_start(brief, *orders.last()?));
    let (start, today) = (wall(clock.start)?, wall(now)?.div_euclid(DAY));
    let days = today - start.div_euclid(DAY);
    (days > 0 && now <= lasts.max()?).then(|| stamp::readable(start + days * DAY))
}
