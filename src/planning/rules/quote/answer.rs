//! When some more orders can be made: first in the gaps of the plan, and then by resequencing it.

use crate::notation::Decimal;
use crate::planning::engine::{Goal, Item, Outcome, Trial};
use crate::planning::model::{MOST_POSTPONEMENTS, Model, Slot};
use crate::planning::room::Room;
use crate::planning::rules::bisection::least;
use crate::planning::units::{Instant, Quantity, Work};

/// A bisection ends after so many probes that find no place and prove nothing.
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
    /// How many parts it counts on, if any.
    pub parts: Option<usize>,
}

impl Answer {
    /// With every order in its place. `None` unless each item has a line. A date may be `asked` for.
    pub fn in_gaps(
        model: &Model,
        rooms: &[Room<'_>],
        items: Vec<Item>,
        asked: Option<Slot>,
    ) -> Option<Self> {
        let end_from = |from: Option<Instant>| match items[..] {
            [item] => in_one_gap(model, rooms, item, from),
            _ => after_the_last(model, rooms, &items, from),
        };
        let earliest = first_valid_end(model, end_from)?;
        let fits = match items[..] {
            [item] => asked.and_then(|slot| in_each_line(model, rooms, item, slot).max()),
            _ => None,
        };
        let is_in_time = |slot: Slot| {
            slot.by >= model.clock.start
                && match items[..] {
                    [item] => fits >= Some(item.quantity),
                    _ => end_from(slot.from).is_some_and(|end| end <= slot.by),
                }
        };
        let refusal = if asked.is_none_or(is_in_time) { None } else { Some(Outcome::Impossible) };
        Some(Self { items, earliest, fits, refusal, parts: None })
    }

    /// Looks for a sequence that has the items in a `slot`, or else for more of the one item that fits there.
    pub fn try_in(&mut self, model: &Model, trial: &Trial<'_>, slot: Slot, goal: &mut Goal<'_>) {
        if self.refusal.is_none() || slot.by < model.clock.start {
            return;
        }
        let outcome = trial.place(&self.items, slot, goal);
        self.refusal = Some(outcome);
        match (outcome, &self.items[..]) {
            (Outcome::Placed(end), items) => {
                self.fits = if let [item] = items { Some(item.quantity) } else { None };
                self.earliest = end.min(self.earliest);
                self.refusal = None;
            }
            (Outcome::Impossible | Outcome::NotFound, &[item]) => {
                // The bisection looks for the least, so it counts what is left out.
                let left = |shortage: i128| Item {
                    quantity: Quantity(item.quantity.0 - shortage.unsigned_abs()),
                    ..item
                };
                let probe = |shortage: i128| match trial.place(&[left(shortage)], slot, goal) {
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
        let number = |instant: Instant| as_number(model, instant);
        let (Some(start), Some(known)) = (number(model.clock.start), number(self.earliest)) else {
            return;
        };
        let probe = |by: i128| {
            let slot = model.slot(None, as_instant(model, by));
            match trial.place(&self.items, slot, goal) {
                Outcome::Placed(end) => Ok(number(end).unwrap_or(by)),
                other => Err(other),
            }
        };
        let failed = too_soon.and_then(number).map_or(start - 1, |failed| failed.max(start - 1));
        self.earliest = as_instant(model, least(failed, known, MOST_MISSES_FOR_A_DATE, probe));
    }
}

/// An instant as a whole number to bisect on, unless it is never.
pub(super) fn as_number(model: &Model, instant: Instant) -> Option<i128> {
    if instant < Instant::NEVER { instant.0.floor_at(model.lines[0].meter.scale) } else { None }
}

pub(super) fn as_instant(model: &Model, number: i128) -> Instant {
    Instant(Decimal::new(number, model.lines[0].meter.scale))
}

/// The earliest end for which the items do not start too early, given their end `from` any start.
fn first_valid_end(
    model: &Model,
    end_from: impl Fn(Option<Instant>) -> Option<Instant>,
) -> Option<Instant> {
    let mut end = end_from(None)?;
    for _ in 0..MOST_POSTPONEMENTS {
        let later = match model.slot(None, end).from {
            Some(from) if end < Instant::NEVER => end_from(Some(from))?,
            _ => return Some(end),
        };
        if later == end {
            return Some(later);
        }
        end = later;
    }
    Some(Instant::NEVER)
}

/// The earliest end of an item, unless no line has a rate for it.
fn in_one_gap(
    model: &Model,
    rooms: &[Room<'_>],
    item: Item,
    from: Option<Instant>,
) -> Option<Instant> {
    let on_line = |(line, room): (usize, &Room<'_>)| {
        let operation = item.operation(model, line, from)?;
        Some(if operation.length < Work::ENDLESS {
            model.instant(line, room.earliest_end(&operation))
        } else {
            Instant::NEVER
        })
    };
    rooms.iter().enumerate().filter_map(on_line).min()
}

/// The most of an item that one gap of each line takes.
pub(super) fn in_each_line(
    model: &Model,
    rooms: &[Room<'_>],
    item: Item,
    slot: Slot,
) -> impl Iterator<Item = Quantity> {
    let on_line = move |(line, room): (usize, &Room<'_>)| {
        let operation = item.operation(model, line, slot.from)?;
        let longest = room.longest(&operation, model.lines[line].done_by(slot.by), usize::MAX)?;
        Some(model.speeds.made_in(item.product, line, longest))
    };
    rooms.iter().enumerate().filter_map(on_line)
}

/// When the last of the `items` ends, if each in turn goes last on the line where it ends first.
fn after_the_last(
    model: &Model,
    rooms: &[Room<'_>],
    items: &[Item],
    from: Option<Instant>,
) -> Option<Instant> {
    let mut lasts: Vec<_> = rooms.iter().map(Room::at_the_end).collect();
    let mut end = model.clock.start;
    for item in items {
        let on_line = |(line, &(free, last_product)): (usize, &(Work, Option<u32>))| {
            let operation = item.operation(model, line, from)?;
            let start = operation.start_after(&model.lines[line], free, last_product);
            let work = (start + operation.length).min(Work::ENDLESS);
            Some((model.instant(line, work), line, work))
        };
        let (instant, line, work) = lasts.iter().enumerate().filter_map(on_line).min()?;
        lasts[line] = (work, Some(item.product));
        end = end.max(instant);
    }
    Some(end)
}

/// Improves the `answers` by search, the worst first, as far as the worst of them gains by it.
pub(super) fn resequence(
    model: &Model,
    trial: &Trial<'_>,
    answers: &mut [Answer],
    asked: Option<Slot>,
    goal: &mut Goal<'_>,
) {
    answers.sort_by_key(|answer| std::cmp::Reverse(answer.earliest));
    let mut is_refused = false;
    for answer in &mut *answers {
        match asked {
            Some(slot) if !is_refused => answer.try_in(model, trial, slot, goal),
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
            && let Outcome::Placed(end) = trial.place(&answer.items, model.slot(None, worst), goal)
        {
            answer.earliest = end;
        }
        if Some(answer.earliest) > worst {
            let refused_by =
                if answer.refusal.is_some() { asked.map(|slot| slot.by) } else { None };
            answer.hasten(model, trial, worst.max(refused_by), goal);
            worst = worst.max(Some(answer.earliest));
        }
    }
}
