//! A line's time, cut into slots, and spans of 1, 2, 4 or more slots in a row. Any window lies within the
//! slots of two such spans, so the lowest price in it takes two looks.

use std::ops::Range;

/// The spans are numbered by their size and then by their first slot, so the slots come first.
pub(crate) struct Spans {
    /// Where each slot starts, and where the last ends.
    times: Vec<i64>,
}

impl Spans {
    /// Cuts at up to `most` of the `times`, evenly spread and with the first and the last among them.
    pub fn new(mut times: Vec<i64>, most: usize) -> Self {
        times.sort_unstable();
        times.dedup();
        let end = times.pop().unwrap_or(0);
        let mut times: Vec<i64> =
            times.iter().step_by(times.len().div_ceil(most).max(1)).copied().collect();
        if times.is_empty() {
            times.push(end);
        }
        times.push(end);
        Self { times }
    }

    pub fn slots(&self) -> usize {
        self.times.len() - 1
    }

    pub fn len(&self) -> usize {
        self.slots() * (self.slots().ilog2() as usize + 1)
    }

    pub fn lengths(&self) -> impl Iterator<Item = i64> {
        self.times.windows(2).map(|pair| pair[1] - pair[0])
    }

    /// The slots that `window` reaches into, which are at least one.
    pub fn reached_by(&self, window: Range<i64>) -> Range<usize> {
        let first =
            (self.times.partition_point(|&time| time <= window.start) - 1).min(self.slots() - 1);
        first..self.times.partition_point(|&time| time < window.end).max(first + 1)
    }

    /// The two spans that have just those slots.
    pub fn around(&self, window: Range<i64>) -> [usize; 2] {
        let Range { start: first, end } = self.reached_by(window);
        let size = (end - first).ilog2() as usize;
        [first, end - (1 << size)].map(|slot| size * self.slots() + slot)
    }

    /// Each span of more than one slot with its two halves, the short ones first.
    pub fn halves(&self) -> impl DoubleEndedIterator<Item = (usize, [usize; 2])> + use<> {
        let slots = self.slots();
        (1..=slots.ilog2() as usize).flat_map(move |size| {
            let spans = size * slots..=(size + 1) * slots - (1 << size);
            spans.map(move |span| (span, [span - slots, span - slots + (1 << (size - 1))]))
        })
    }
}
