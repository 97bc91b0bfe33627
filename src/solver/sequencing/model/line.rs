//! A line, and the time that it needs between two orders.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::solver::sequencing::parameters::MOST_FAMILIES_EXAMINED;

/// A production line. By default it is free from time 0, and needs no time between orders.
#[derive(Clone, Debug, Default)]
pub struct Line {
    pub(crate) free_from: u64,
    pub(crate) setup: u64,
    pub(crate) last_product: Option<u32>,
    pub(crate) changeovers: Changeovers,
    /// Whether a set-up or changeover needs the order's material.
    pub(crate) sets_up_after_release: bool,
    /// With none, lateness is in working time. Lines that are closed at the same times share one.
    pub(crate) clock: Option<Arc<dyn Clock>>,
}

/// Lateness runs on while a line is closed, so it is measured on a clock that all the lines share.
pub(crate) trait Clock: Debug + Send + Sync + RefUnwindSafe {
    /// The time at which a line has done so much `work`.
    fn time(&self, work: i64) -> i64;

    /// About how much time one unit of work takes, while the line is open.
    fn pace(&self) -> f64;
}

/// The time that it takes to change from one product to another. Products are numbered from 0.
/// Clones share one table.
#[derive(Clone, Debug)]
pub struct Changeovers {
    /// Each product's family. It is empty when they are all of one.
    families: Arc<[u32]>,
    /// For each family, the time to each family.
    times: Arc<[u64]>,
    /// The same by column, since the search reads both ways.
    columns: Arc<[u64]>,
    width: usize,
    /// The longest time, and the longest of a change that is not forbidden.
    pub(crate) longest: u64,
    pub(crate) longest_allowed: u64,
    forbids: bool,
    /// For each family, the most by which a way through it may be shorter than a direct change.
    shortcuts: Arc<[u64]>,
}

/// A product with its family on one line, for a quick look at the changeovers.
#[derive(Clone, Copy)]
pub(crate) struct Product {
    pub id: u32,
    pub family: u32,
}

impl Product {
    /// What a line has before its first order and after its last. It needs no changeover.
    pub const NONE: Self = Self { id: 0, family: u32::MAX };

    pub fn id(self) -> Option<u32> {
        (self.family != Self::NONE.family).then_some(self.id)
    }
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

    /// The same line, on which a set-up or changeover cannot start before its order's release.
    #[must_use]
    pub fn with_setup_after_release(self, sets_up_after_release: bool) -> Self {
        Self { sets_up_after_release, ..self }
    }

    pub(crate) fn is_like(&self, other: &Self) -> bool {
        let traits = |line: &Self| {
            let clock = line.clock.as_ref().map(|clock| Arc::as_ptr(clock).addr());
            (line.free_from, line.setup, line.last_product, line.sets_up_after_release, clock)
        };
        let (own, others) = (&self.changeovers, &other.changeovers);
        traits(self) == traits(other)
            && (&own.families, &own.times) == (&others.families, &others.times)
    }

    /// About how much of its clock one unit of work takes, while it is open.
    pub(crate) fn pace(&self) -> f64 {
        self.clock.as_ref().map_or(1.0, |clock| clock.pace())
    }

    /// The set-up and the changeover before an order of product `to`.
    #[inline]
    pub(crate) fn setup_time(&self, from: Option<u32>, to: u32) -> i64 {
        (self.setup + from.map_or(0, |from| self.changeovers.time(from, to))) as i64
    }
}

/// What a forbidden change takes. No order on its line is due so late, so every method avoids it as it does lateness.
const FORBIDDEN_TIME: u64 = 1 << 48;

impl Changeovers {
    /// In place of a time, it forbids that change. All the orders in a row must then take less than 2^47.
    pub const FORBIDDEN: u64 = u64::MAX;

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
    pub(crate) fn by_family(families: Arc<[u32]>, width: usize, mut times: Vec<u64>) -> Self {
        let forbids = times.contains(&Self::FORBIDDEN);
        let longest_allowed =
            times.iter().copied().filter(|&time| time != Self::FORBIDDEN).max().unwrap_or(0);
        for time in &mut times {
            if *time == Self::FORBIDDEN {
                *time = FORBIDDEN_TIME;
            }
        }
        let longest = times.iter().copied().max().unwrap_or(0);
        let shortcuts = if width > MOST_FAMILIES_EXAMINED {
            std::iter::repeat_n(longest, width).collect()
        } else {
            (0..width).map(|through| greatest_saving(&times, width, through)).collect()
        };
        let columns =
            (0..width).flat_map(|to| times[to..].iter().step_by(width)).copied().collect();
        Self {
            families,
            times: times.into(),
            columns,
            width,
            longest,
            longest_allowed,
            forbids,
            shortcuts,
        }
    }

    /// If any change is forbidden, the time by which every sequence without one has ended.
    #[inline]
    pub(crate) fn horizon(&self) -> Option<i64> {
        self.forbids.then_some(FORBIDDEN_TIME as i64 / 2)
    }

    #[inline]
    pub(crate) fn time(&self, from: u32, to: u32) -> u64 {
        if from == to { 0 } else { self.times[self.family(from) * self.width + self.family(to)] }
    }

    pub(crate) fn product(&self, id: Option<u32>) -> Product {
        id.map_or(Product::NONE, |id| Product { id, family: self.family(id) as u32 })
    }

    #[inline]
    pub(crate) fn between_products(&self, from: Product, to: Product) -> i64 {
        let cell = u64::from(from.family) * self.width as u64 + u64::from(to.family);
        let time = self.times.get(cell as usize).map_or(0, |&time| time as i64);
        if from.id == to.id { 0 } else { time }
    }

    #[inline]
    pub(crate) fn shortcut(&self, through: u32) -> u64 {
        self.shortcuts[self.family(through)]
    }

    /// The times from each family to `product`, and from it to each.
    #[inline]
    pub(crate) fn around(&self, product: u32) -> [&[u64]; 2] {
        let start = self.family(product) * self.width;
        [&self.columns, &self.times].map(|table| &table[start..start + self.width])
    }

    #[inline]
    pub(crate) fn family(&self, product: u32) -> usize {
        self.families.get(product as usize).map_or(0, |&family| family as usize)
    }

    pub(crate) fn knows(&self, product: u32) -> bool {
        (product as usize) < self.families.len() || (self.families.is_empty() && self.width == 1)
    }
}

/// The most by which a way `through` a family is shorter than a direct change. `times` has `width` columns.
fn greatest_saving(times: &[u64], width: usize, through: usize) -> u64 {
    let row = |from: usize| &times[from * width..][..width];
    let saved_from = |from: usize| {
        let saved = |(&direct, &onward): (&u64, &u64)| direct.saturating_sub(onward);
        let most = row(from).iter().zip(row(through)).map(saved).fold(0, u64::max);
        most.saturating_sub(row(from)[through])
    };
    (0..width).map(saved_from).fold(0, u64::max)
}

impl Default for Changeovers {
    fn default() -> Self {
        Self::uniform(0)
    }
}
