//! One line's sequence, which is always on time, with a cursor in it.
//!
//! The orders before the cursor know their earliest ends, and those after it their latest starts. That
//! is all it takes to test a change at the cursor, and no change there outdates either. So a change
//! costs as much as moving the cursor to it, however long the sequence is.

use super::line::Line;
use super::problem::{Problem, Window};

/// The place between two orders.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gap {
    /// The earliest end of the order before it.
    pub free: i64,
    pub last_product: Option<u32>,
    /// The latest start of the order after it.
    pub latest: i64,
    pub next_product: Option<u32>,
    /// When the changeover to that can start.
    pub next_setup_release: i64,
}

#[derive(Clone)]
pub(crate) struct Route<'a> {
    pub line: &'a Line,
    /// Each with its earliest end.
    before: Vec<(Window, i64)>,
    /// From the last backwards, each with its latest start.
    after: Vec<(Window, i64)>,
}

impl Gap {
    /// The earliest start of `window` here.
    #[inline]
    pub fn start(&self, line: &Line, window: &Window) -> i64 {
        window.end_after(line, self.free, self.last_product) - window.length
    }

    /// The latest end of `window` here.
    #[inline]
    pub fn limit(&self, line: &Line, window: &Window) -> i64 {
        let onward =
            self.next_product.map_or(0, |next| line.setup_time(Some(window.product), next));
        window.due.min(self.latest - onward)
    }

    #[inline]
    pub fn fits(&self, line: &Line, window: &Window) -> bool {
        let end = self.start(line, window) + window.length;
        end <= window.due
            && Self { free: end, last_product: Some(window.product), ..*self }.is_on_time(line)
    }

    /// The set-up and changeover that the order after it needs.
    #[inline]
    pub fn setup_time(&self, line: &Line) -> i64 {
        self.next_product.map_or(0, |next| line.setup_time(self.last_product, next))
    }

    #[inline]
    pub fn is_on_time(&self, line: &Line) -> bool {
        self.free.max(self.next_setup_release) + self.setup_time(line) <= self.latest
    }

    /// The gap between what comes before this one and what comes after the `other`.
    pub fn joined_to(self, other: Self) -> Self {
        Self { free: self.free, last_product: self.last_product, ..other }
    }

    /// How much more set-up and changeover there is with `product` here. A detour makes it negative.
    #[inline]
    pub fn added_setup(&self, line: &Line, product: u32) -> i64 {
        let onward = self.next_product.map_or(0, |next| line.setup_time(Some(product), next));
        line.setup_time(self.last_product, product) + onward - self.setup_time(line)
    }
}

impl<'a> Route<'a> {
    pub fn new(line: &'a Line) -> Self {
        Self { line, before: Vec::new(), after: Vec::new() }
    }

    /// A line's `orders`, without those that would not be on time in their turn.
    pub fn of(problem: &'a Problem, line: usize, orders: &[u32]) -> Self {
        let mut route = Self::new(&problem.lines[line]);
        for window in orders.iter().filter_map(|&order| problem.window(order, line)) {
            if route.gap().fits(route.line, window) {
                route.insert(*window);
            }
        }
        route
    }

    /// When each order ends: as early as can be, or as late.
    pub fn ends(mut self, are_late: bool) -> Vec<i64> {
        self.seek(if are_late { 0 } else { self.len() });
        let latest = self.after.iter().rev().map(|(window, start)| start + window.length);
        self.before.iter().map(|&(_, end)| end).chain(latest).collect()
    }

    pub fn len(&self) -> usize {
        self.before.len() + self.after.len()
    }

    /// How many orders are before the cursor.
    pub fn position(&self) -> usize {
        self.before.len()
    }

    pub fn windows(&self) -> impl Iterator<Item = &Window> {
        self.before.iter().chain(self.after.iter().rev()).map(|(window, _)| window)
    }

    /// Each order's window, with its earliest end.
    pub fn timed(&self) -> impl Iterator<Item = (&Window, i64)> {
        let later = self.after.iter().rev().zip(self.later_gaps());
        self.before
            .iter()
            .map(|(window, end)| (window, *end))
            .chain(later.map(|((window, _), gap)| (window, gap.free)))
    }

    pub fn window(&self, position: usize) -> &Window {
        &self.before.get(position).unwrap_or_else(|| &self.after[self.len() - 1 - position]).0
    }

    /// The gap at the cursor.
    #[inline]
    pub fn gap(&self) -> Gap {
        self.between(self.before.last(), self.after.last())
    }

    #[inline]
    fn between(&self, last: Option<&(Window, i64)>, next: Option<&(Window, i64)>) -> Gap {
        Gap {
            free: last.map_or(self.line.free_from as i64, |&(_, end)| end),
            last_product: last.map_or(self.line.last_product, |(window, _)| Some(window.product)),
            latest: next.map_or(i64::MAX, |&(_, start)| start),
            next_product: next.map(|(window, _)| window.product),
            next_setup_release: next.map_or(0, |(window, _)| window.setup_release),
        }
    }

    /// The gaps before the cursor's, the nearest first.
    #[inline]
    pub fn earlier_gaps(&self) -> impl Iterator<Item = Gap> {
        let mut gap = self.gap();
        (0..self.before.len()).rev().map(move |at| {
            let window = self.before[at].0;
            let next = (window, gap.limit(self.line, &window) - window.length);
            gap = self.between(self.before[..at].last(), Some(&next));
            gap
        })
    }

    /// The gaps after the cursor's, the nearest first.
    #[inline]
    pub fn later_gaps(&self) -> impl Iterator<Item = Gap> {
        let mut gap = self.gap();
        (0..self.after.len()).rev().map(move |at| {
            let window = self.after[at].0;
            let last = (window, gap.start(self.line, &window) + window.length);
            gap = self.between(Some(&last), self.after[..at].last());
            gap
        })
    }

    /// Moves the cursor to `position`.
    pub fn seek(&mut self, position: usize) {
        while self.position() < position {
            let window = self.take_next();
            self.insert(window);
        }
        while self.position() > position {
            self.step_back();
        }
    }

    /// Moves the cursor to where an order with this due date belongs: before the first order that can
    /// wait until then.
    pub fn seek_due(&mut self, due: i64) {
        while self.position() > 0 && self.gap().latest >= due {
            self.step_back();
        }
        while self.gap().latest < due {
            self.seek(self.position() + 1);
        }
    }

    fn step_back(&mut self) {
        let (window, _) = self.before.pop().expect("the cursor is past an order");
        self.after.push((window, self.gap().limit(self.line, &window) - window.length));
    }

    /// Where an order of this route is. The time grows with its distance from the cursor.
    pub fn find(&self, order: u32) -> usize {
        let is_at = |side: &[(Window, i64)], distance: usize| {
            side.len() > distance && side[side.len() - 1 - distance].0.order == order
        };
        for distance in 0..self.len() {
            if is_at(&self.after, distance) {
                return self.position() + distance;
            }
            if is_at(&self.before, distance) {
                return self.position() - 1 - distance;
            }
        }
        unreachable!("the order is on this line")
    }

    /// Puts `window`, which fits, before the cursor.
    #[inline]
    pub fn insert(&mut self, window: Window) {
        self.before.push((window, self.gap().start(self.line, &window) + window.length));
    }

    /// Whether there is an order after the cursor, and the others are on time without it. They may
    /// not be if it is a detour.
    pub fn can_spare_next(&self) -> bool {
        let Some((_, rest)) = self.after.split_last() else { return false };
        self.between(self.before.last(), rest.last()).is_on_time(self.line)
    }

    #[inline]
    pub fn take_next(&mut self) -> Window {
        self.after.pop().expect("the cursor is before an order").0
    }
}
