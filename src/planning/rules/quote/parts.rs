//! What can be promised to one more order in parts: one on each line, in the largest gap there.

use super::answer::{Answer, in_each_line};
use crate::notation::Decimal;
use crate::planning::engine::{Item, Outcome};
use crate::planning::model::{Model, Slot};
use crate::planning::room::Room;
use crate::planning::rules::bisection::least;
use crate::planning::units::{Instant, Quantity};

/// The most of an `item` that fits in a `slot` in parts, and the fewest parts that take all of it.
fn fitting(
    model: &Model,
    rooms: &[Room<'_>],
    item: Item,
    lot: Quantity,
    slot: Slot,
) -> (Quantity, Option<usize>) {
    let mut gaps: Vec<Quantity> =
        in_each_line(model, rooms, item, slot).filter(|&fits| fits >= lot).collect();
    gaps.sort_unstable_by(|first, second| second.cmp(first));
    let sum =
        |count: usize| Quantity(gaps[..count].iter().fold(0, |sum, gap| gap.0.saturating_add(sum)));
    let fewest = (1..=gaps.len()).find(|&count| sum(count) >= item.quantity);
    match fewest {
        // Each part would have to be below the lot.
        Some(count) if count as u128 * lot.0 > item.quantity.0 => (sum(count - 1), None),
        _ => (sum(gaps.len()), fewest),
    }
}

impl Answer {
    /// Improves the answer for a single item by parts of at least a `lot`. A date may be `asked` for.
    pub fn try_parts(
        &mut self,
        model: &Model,
        rooms: &[Room<'_>],
        lot: Quantity,
        asked: Option<Slot>,
    ) {
        let ([item], scale) = (&self.items[..], model.lines[0].meter.scale) else { return };
        let (item, instant) = (*item, |ticks: i128| Instant(Decimal::new(ticks, scale)));
        let ticks =
            |instant: Instant| instant.0.floor_at(scale).filter(|_| instant < Instant::NEVER);
        let parts_by = |by: Instant| fitting(model, rooms, item, lot, model.slot(None, by)).1;
        if let (Some(start), Some(whole)) = (ticks(model.clock.start), ticks(self.earliest)) {
            let probe = |by: i128| parts_by(instant(by)).map(|_| by).ok_or(Outcome::Impossible);
            let earliest = least(start - 1, whole, u32::MAX, probe);
            if earliest < whole {
                (self.earliest, self.parts) =
                    (instant(earliest), parts_by(instant(earliest)).filter(|&parts| parts > 1));
            }
        }
        if let Some(slot) = asked.filter(|slot| slot.by >= model.clock.start) {
            let (fits, parts) = fitting(model, rooms, item, lot, slot);
            self.fits = self.fits.max(Some(fits));
            self.parts = self.parts.max(parts.filter(|_| self.refusal.is_some()));
            self.refusal = self.refusal.and(parts.map_or(Some(Outcome::NotFound), |_| None));
        }
    }
}
