//! What is left of the parts of a kept order, and of one that was accepted short.

use super::record::EarlierParts;
use crate::notation::Decimal;
use crate::planning::model::Model;
use crate::planning::units::Quantity;

/// Each part that is not finished, by its place among the earlier `parts`. They come to what is promised.
pub(super) fn left(earlier: &EarlierParts, model: &Model, index: usize) -> Vec<(usize, Quantity)> {
    let units = |quantity: Decimal| {
        quantity.ceil_at(model.book.quantities.scale).map_or(0, |units| units.max(0) as u128)
    };
    let mut sizes: Vec<u128> =
        earlier.parts.iter().map(|part| part.quantity.map_or(0, units)).collect();
    let now = model.whole(index).0;
    let then = earlier.whole.map_or(sizes.iter().sum(), units);
    let made = then.saturating_sub(now);
    // An order whose accepted share has been made is left with the rest, which was never promised.
    let promised =
        earlier.accepted.map_or(now, |accepted| units(accepted).saturating_sub(made).min(now));

    let surplus = sizes.iter().sum::<u128>().saturating_sub(promised);
    let times = earlier.parts.iter().map(|part| {
        [part.start, part.end]
            .map(|when| when.on(&model.clock).map_or(0.0, |instant| instant.to_f64()))
    });
    take_off(surplus, &mut sizes, &times.collect::<Vec<_>>());
    let missing = promised - sizes.iter().sum::<u128>();
    if let Some(last) = sizes.last_mut() {
        *last += missing;
    }
    sizes.into_iter().map(Quantity).enumerate().filter(|(_, size)| size.0 > 0).collect()
}

/// Takes what is `made` off the `sizes`, in the order of their `times`. Parts that ran side by side each lose some.
fn take_off(mut made: u128, sizes: &mut [u128], times: &[[f64; 2]]) {
    let done_by = |time: f64, size: u128, [start, end]: [f64; 2]| {
        if time >= end {
            size
        } else {
            (((time - start) / (end - start)).max(0.0) * size as f64) as u128
        }
    };
    let moments = || times.iter().flatten().copied();
    // Bisects for the last time by which no more than `made` was done.
    let mut early = moments().fold(f64::MAX, f64::min) - 1.0;
    let mut late = moments().fold(f64::MIN, f64::max);
    for _ in 0..64 {
        let middle = early.midpoint(late);
        let done: u128 =
            sizes.iter().zip(times).map(|(&size, &times)| done_by(middle, size, times)).sum();
        if done <= made { early = middle } else { late = middle }
    }
    for (size, &times) in sizes.iter_mut().zip(times) {
        let done = done_by(early, *size, times).min(made).min(*size);
        *size -= done;
        made -= done;
    }
    // What rounding has left over comes off the first parts.
    for size in sizes {
        let done = made.min(*size);
        *size -= done;
        made -= done;
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn what_is_made_comes_off_the_parts_that_ran_first() {
        let left = |made| {
            let mut sizes = [100, 50, 80];
            super::take_off(made, &mut sizes, &[[0.0, 10.0], [0.0, 10.0], [10.0, 18.0]]);
            sizes
        };
        assert_eq!(
            [0, 30, 160, 230].map(left),
            [[100, 50, 80], [80, 40, 80], [0, 0, 70], [0, 0, 0]]
        );
    }
}
