//! When some more orders can be made: first in the gaps of the plan, and then by resequencing it.

use crate::notation::Decimal;
use crate::planning::engine::{Goal, Item, Outcome, Trial};
use crate::planning::model::Model;
use crate::planning::room::Room;
use crate::planning::units::{Instant, Quantity, Work};

/// A bisection ends after so many probes, or after so many that find no place and prove nothing.
const MOST_PROBES: u32 = 200;
const MOST_MISSES_FOR_A_DATE: u32 = 5;
const MOST_MISSES_FOR_A_QUANTITY: u32 = 3;

/// What can be promised to some items together.
pub(super) struct Answer {
    pub items: Vec<Item>,
    pub earliest: Instant,
    /// Of a single item, the most that fits by the date that was asked for.
    pub fits: Option<Quantity>,
    /// Why they cannot be made by that date, unless they can or none was asked for.
    pub refusal: Option<Outcome>,
}

impl Answer {
    /// With every order in its place. `None` unless each item has a line. The date that is asked for is `by`.
    pub fn in_gaps(
        model: &Model,
        rooms: &[Room<'_>],
        items: Vec<Item>,
        by: Option<Instant>,
    ) -> Option<Self> {
        let (earliest, fits) = match items[..] {
            [item] => in_one_gap(model, rooms, item, by)?,
            _ => (after_the_last(model, rooms, &items)?, None),
        };
        let is_in_time = |by: Instant| match items[..] {
            _ if by < model.clock.start => false,
            [item] => fits >= Some(item.quantity),
            _ => earliest <= by,
        };
        let refusal = by.filter(|&by| !is_in_time(by)).map(|_| Outcome::Impossible);
        Some(Self { items, earliest, fits, refusal })
    }

    /// Looks for a sequence in which the items end `by` then, or else for more of the one item that does.
    pub fn try_by(&mut self, model: &Model, trial: &Trial<'_>, by: Instant, goal: &mut Goal<'_>) {
        if self.refusal.is_none() || by < model.clock.start {
            return;
        }
        let outcome = trial.place(&self.items, by, goal);
        self.refusal = Some(outcome);
        match (outcome, &self.items[..]) {
            (Outcome::Placed(end), items) => {
                self.fits = if let [item] = items { Some(item.quantity) } else { None };
                (self.earliest, self.refusal) = (end.min(self.earliest), None);
            }
            (Outcome::Impossible | Outcome::NotFound, &[item]) => {
                // The bisection looks for the least, so it counts what is left out.
                let left = |shortage: i128| Item {
                    quantity: Quantity(item.quantity.0 - shortage.unsigned_abs()),
                    ..item
                };
                let probe = |shortage: i128| match trial.place(&[left(shortage)], by, goal) {
                    Outcome::Placed(_) => Ok(shortage),
                    other => Err(other),
                };
                let known = (item.quantity.0 - self.fits.unwrap_or_default().0) as i128;
                self.fits = Some(left(least(0, known, MOST_MISSES_FOR_A_QUANTITY, probe)).quantity);
            }
            _ => {}
        }
    }

    /// Looks for a sequence in which they end sooner, though after the instant that is `too_soon`.
    pub fn hasten(
        &mut self,
        model: &Model,
        trial: &Trial<'_>,
        too_soon: Option<Instant>,
        goal: &mut Goal<'_>,
    ) {
        let scale = model.lines[0].meter.scale;
        let ticks =
            |instant: Instant| instant.0.floor_at(scale).filter(|_| instant < Instant::NEVER);
        let instant = |ticks: i128| Instant(Decimal::new(ticks, scale));
        let (Some(start), Some(known)) = (ticks(model.clock.start), ticks(self.earliest)) else {
            return;
        };
        let probe = |by: i128| match trial.place(&self.items, instant(by), goal) {
            Outcome::Placed(end) => Ok(ticks(end).unwrap_or(by)),
            other => Err(other),
        };
        let failed = too_soon.and_then(ticks).map_or(start - 1, |failed| failed.max(start - 1));
        self.earliest = instant(least(failed, known, MOST_MISSES_FOR_A_DATE, probe));
    }
}

/// The least number above one that has `failed` for which a `probe` succeeds, as far as bisection finds. A success
/// may show that a lower number succeeds too. That is often the least, so the next probe is just below it.
fn least(
    mut failed: i128,
    mut found: i128,
    most_misses: u32,
    mut probe: impl FnMut(i128) -> Result<i128, Outcome>,
) -> i128 {
    let (mut misses, mut tries_just_below) = (0, true);
    for _ in 0..MOST_PROBES {
        if found - failed <= 1 || misses == most_misses {
            break;
        }
        // A probe that fails takes the longest, so each stays nearer to what has succeeded.
        let tried = found - if tries_just_below { 1 } else { ((found - failed) / 4).max(1) };
        let outcome = probe(tried);
        let was_just_below = tries_just_below;
        tries_just_below =
            !was_just_below && misses == 0 && outcome.is_ok_and(|reached| reached < tried);
        match outcome {
            Ok(reached) => found = reached.max(failed + 1),
            Err(Outcome::OutOfTime) => break,
            Err(Outcome::Impossible) => failed = tried,
            Err(_) if was_just_below => misses += 1,
            Err(_) => (failed, misses) = (tried, misses + 1),
        }
    }
    found
}

/// The earliest end of an item, and the most of it that fits `by` an instant, unless no line has a rate for it.
fn in_one_gap(
    model: &Model,
    rooms: &[Room<'_>],
    item: Item,
    by: Option<Instant>,
) -> Option<(Instant, Option<Quantity>)> {
    let on_line = |(line, room): (usize, &Room<'_>)| {
        let operation = item.operation(model, line)?;
        let longest =
            by.and_then(|by| room.longest(&operation, model.lines[line].done_by(by), usize::MAX));
        let end = if operation.length < Work::ENDLESS {
            model.instant(line, room.earliest_end(&operation))
        } else {
            Instant::NEVER
        };
        Some((end, longest.map(|work| model.speeds.made_in(item.product, line, work))))
    };
    let answers = rooms.iter().enumerate().filter_map(on_line);
    answers.reduce(|first, second| (first.0.min(second.0), first.1.max(second.1)))
}

/// When the last of the `items` ends, if each in turn goes last on the line where it ends first.
fn after_the_last(model: &Model, rooms: &[Room<'_>], items: &[Item]) -> Option<Instant> {
    let (mut lasts, mut end): (Vec<_>, _) =
        (rooms.iter().map(Room::at_the_end).collect(), model.clock.start);
    for item in items {
        let on_line = |(line, &(free, last_product)): (usize, &(Work, Option<u32>))| {
            let operation = item.operation(model, line)?;
            let work = (operation.start_after(&model.lines[line], free, last_product)
                + operation.length)
                .min(Work::ENDLESS);
            Some((model.instant(line, work), line, work))
        };
        let (instant, line, work) = lasts.iter().enumerate().filter_map(on_line).min()?;
        (lasts[line], end) = ((work, Some(item.product)), end.max(instant));
    }
    Some(end)
}

/// Improves the `answers` by search, the worst first, as far as the worst of them gains by it.
pub(super) fn resequence(
    model: &Model,
    trial: &Trial<'_>,
    answers: &mut [Answer],
    by: Option<Instant>,
    goal: &mut Goal<'_>,
) {
    answers.sort_by_key(|answer| std::cmp::Reverse(answer.earliest));
    let mut is_refused = false;
    for answer in &mut *answers {
        match by {
            Some(by) if !is_refused => answer.try_by(model, trial, by, goal),
            _ => answer.refusal = answer.refusal.map(|_| Outcome::NotFound),
        }
        is_refused |= answer.refusal.is_some();
    }
    let mut worst = None;
    for answer in answers {
        if goal.is_over() {
            break;
        }
        if let Some(worst) = worst.filter(|&worst| worst < answer.earliest)
            && let Outcome::Placed(end) = trial.place(&answer.items, worst, goal)
        {
            answer.earliest = end;
        }
        if Some(answer.earliest) > worst {
            answer.hasten(model, trial, worst.max(answer.refusal.and(by)), goal);
            worst = worst.max(Some(answer.earliest));
        }
    }
}
