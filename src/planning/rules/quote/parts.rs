//! What can be promised to one more order in parts: one on each line, in the largest gap there.

use super::answer::{Answer, as_instant, as_number, in_each_line};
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
        let [item] = self.items[..] else { return };
        let parts_by = |by: Instant| {
            let (_, parts) = fitting(model, rooms, item, lot, model.slot(None, by));
            parts
        };
        if let Some(start) = as_number(model, model.clock.start)
            && let Some(whole) = as_number(model, self.earliest)
        {
            let probe = |by: i128| match parts_by(as_instant(model, by)) {
                Some(_) => Ok(by),
                None => Err(Outcome::Impossible),
            };
            let earliest = least(start - 1, whole, u32::MAX, probe);
            if earliest < whole {
                self.earliest = as_instant(model, earliest);
                self.parts = parts_by(self.earliest).filter(|&parts| parts > 1);
            }
        }
        if let Some(slot) = asked.filter(|slot| slot.by >= model.clock.start) {
            let (fits, parts) = fitting(model, rooms, item, lot, slot);
            self.fits = self.fits.max(Some(fits));
            if self.refusal.is_some() {
                self.parts = self.parts.max(parts);
                self.refusal = if parts.is_some() { None } else { Some(Outcome::NotFound) };
            }
        }
    }
}
