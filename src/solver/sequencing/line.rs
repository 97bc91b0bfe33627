//! A line, and the time that it needs between two orders.

use std::sync::Arc;

/// In a larger table, looking for a detour would take too long, and one is assumed.
const MOST_EXAMINED: usize = 300;

/// A production line. By default it is free from time 0, and needs no time between orders.
#[derive(Clone, Debug, Default)]
pub struct Line {
    pub(crate) free_from: u64,
    pub(crate) setup: u64,
    pub(crate) last_product: Option<u32>,
    pub(crate) changeovers: Changeovers,
}

/// The time that it takes to change from one product to another. Products are numbered from 0.
/// Clones share one table.
#[derive(Clone, Debug)]
pub struct Changeovers {
    /// Each product's family. It is empty when they are all of one.
    families: Arc<[u32]>,
    /// For each family, the time to each family.
    times: Arc<[u64]>,
    width: usize,
    pub(crate) longest: u64,
    /// Whether a way through a third product may be shorter than the direct change.
    pub(super) has_detours: bool,
}

impl Line {
    /// The same line, with this time before every order.
    #[must_use]
    pub fn with_setup(self, setup: u64) -> Self {
        Self { setup, ..self }
    }

    /// The same line, with these times between products. They add to the set-up, and both may come
    /// before an order's release.
    #[must_use]
    pub fn with_changeovers(self, changeovers: Changeovers) -> Self {
        Self { changeovers, ..self }
    }

    /// The same line, set up for `product` at the start. Otherwise its first order needs no changeover.
    #[must_use]
    pub fn with_last_product(self, product: u32) -> Self {
        Self { last_product: Some(product), ..self }
    }

    /// The set-up and the changeover before an order of product `to`.
    #[inline]
    pub(crate) fn lead(&self, from: Option<u32>, to: u32) -> i64 {
        (self.setup + from.map_or(0, |from| self.changeovers.time(from, to))) as i64
    }
}

impl Changeovers {
    /// The same time between any two products that differ.
    #[must_use]
    pub fn uniform(time: u64) -> Self {
        Self::by_family(Arc::new([]), 1, vec![time])
    }

    /// A table of `time(from, to)` for this many `products`. A product needs no change to itself.
    /// A detour may be shorter than the direct change.
    #[must_use]
    pub fn between(products: u32, mut time: impl FnMut(u32, u32) -> u64) -> Self {
        let pairs = (0..products).flat_map(|from| (0..products).map(move |to| (from, to)));
        let times = pairs.map(|(from, to)| if from == to { 0 } else { time(from, to) }).collect();
        Self::by_family((0..products).collect(), products as usize, times)
    }

    /// `times` has a row and a column for each of `width` families.
    pub(crate) fn by_family(families: Arc<[u32]>, width: usize, times: Vec<u64>) -> Self {
        let longest = times.iter().copied().max().unwrap_or(0);
        let has_detour_from = |row: &[u64]| {
            let is_shorter = |(&first, onward): (&u64, &[u64])| {
                row.iter()
                    .zip(onward)
                    .any(|(&direct, &second)| first.saturating_add(second) < direct)
            };
            row.iter().zip(times.chunks(width)).any(is_shorter)
        };
        let has_detours =
            longest > 0 && (width > MOST_EXAMINED || times.chunks(width).any(has_detour_from));
        Self { families, times: times.into(), width, longest, has_detours }
    }

    #[inline]
    pub(super) fn time(&self, from: u32, to: u32) -> u64 {
        if from == to { 0 } else { self.times[self.family(from) * self.width + self.family(to)] }
    }

    #[inline]
    fn family(&self, product: u32) -> usize {
        self.families.get(product as usize).map_or(0, |&family| family as usize)
    }

    pub(super) fn knows(&self, product: u32) -> bool {
        (product as usize) < self.families.len() || self.families.is_empty() && self.width == 1
    }
}

impl Default for Changeovers {
    fn default() -> Self {
        Self::uniform(0)
    }
}
