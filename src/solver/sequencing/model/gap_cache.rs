//! The gaps in a stretch of one route, worked out once for all the orders that are tried there.

use super::line::{Line, Product};
use super::problem::Window;
use super::route::{Gap, Route};
use super::task::Task;
use crate::solver::random::Random;
use crate::solver::sequencing::parameters::insertion::{BLINK_ONE_IN, WAITING};

/// How a place is chosen for an order.
pub(crate) struct Preferences<'a> {
    /// What each line's time costs, beside the mean. With none they all cost the same.
    pub line_costs: &'a [f64],
    /// How many gaps are tried on each side of its due date.
    pub reach: usize,
    /// What a wait for its release costs, beside line time.
    pub waiting: f64,
    /// With this, lines seem better or worse than they are, and a few gaps are overlooked ("blinks").
    pub noise: Option<Random>,
}

impl Preferences<'_> {
    /// With no noise, and the same cost on every line.
    pub fn plain(reach: usize) -> Self {
        Self { line_costs: &[], reach, waiting: WAITING, noise: None }
    }

    /// Whether noise strikes, as it does once in so many `times`.
    #[inline]
    pub fn blinks(&mut self, times: usize) -> bool {
        self.noise.as_mut().is_some_and(|random| random.one_in(times))
    }
}

/// A gap, ready for a quick test.
#[derive(Clone, Copy)]
struct CachedGap {
    free: i64,
    latest: i64,
    next_setup_release: i64,
    /// The set-up and changeover in it, and the time that it has to spare beside those.
    setup_time: i64,
    spare: i64,
    last: Product,
    next: Product,
}

/// What lateness adds to the cost of a place.
pub(super) trait Surcharge {
    /// In line time, for an order that has this `end` in the gap `at`, and then needs so long to change over.
    /// It may stop counting past the `most`.
    fn of(&mut self, cache: &GapCache, at: usize, end: i64, onward: i64, most: f64) -> f64;
}

/// Where lateness costs nothing.
pub(super) struct Free;

impl Surcharge for Free {
    #[inline]
    fn of(&mut self, _: &GapCache, _: usize, _: i64, _: i64, _: f64) -> f64 {
        0.0
    }
}

/// The late cost of one order, and what it adds to those of the orders that it delays.
pub(super) struct LateCosts<'a> {
    pub task: &'a Task<'a>,
    pub window: &'a Window,
    /// A place is of no use if it costs more than this.
    pub budget: f64,
    pub steps: u64,
}

impl Surcharge for LateCosts<'_> {
    fn of(&mut self, cache: &GapCache, at: usize, end: i64, onward: i64, most: f64) -> f64 {
        let task = self.task;
        let line = &task.problem.lines[self.window.line as usize];
        let cost = |window: &Window, end: i64| {
            let penalty = &task.penalties[window.order as usize];
            task.slopes[window.order as usize] * penalty.lateness(line, window, end) as f64
        };
        let most = self.budget.min(most * task.time_value);
        let mut added = cost(self.window, end);
        let mut free = end;
        let mut setup_time = onward;
        for (window, after) in cache.runs[at..].iter().zip(&cache.gaps[at + 1..]) {
            free = window.release.max(free.max(window.setup_release) + setup_time) + window.length;
            if free == after.free || added > most {
                break;
            }
            if free.max(after.free) > window.target {
                added += cost(window, free) - cost(window, after.free);
            }
            setup_time = after.setup_time;
            self.steps += 1;
        }
        if added > self.budget { f64::INFINITY } else { added / task.time_value }
    }
}

/// Of the `times` between `product` and each family, that of the `other`.
#[inline]
fn changeover(product: u32, other: Product, times: &[u64]) -> i64 {
    let time = times.get(other.family as usize).map_or(0, |&time| time as i64);
    if other.id == product { 0 } else { time }
}

impl CachedGap {
    #[inline]
    fn new(gap: Gap, line: &Line) -> Self {
        Self {
            free: gap.free,
            latest: gap.latest,
            next_setup_release: gap.next_setup_release,
            // After the last order, a set-up is counted that nothing needs.
            setup_time: gap.setup_time(line).max(line.setup as i64),
            spare: 0,
            last: line.changeovers.product(gap.last_product),
            next: line.changeovers.product(gap.next_product),
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct GapCache {
    gaps: Vec<CachedGap>,
    /// The orders between them.
    runs: Vec<Window>,
    /// Whether the times are out of date, but for the first's `free` and the last's `latest`.
    is_stale: bool,
    /// The position of the first.
    first: usize,
    /// The most that any but the last has to spare.
    most_spare: i64,
}

impl GapCache {
    /// Follows the route, in which `window` has been put at `position`, just before the cursor.
    pub fn insert(&mut self, position: usize, window: &Window, route: &Route<'_>) {
        let Some(at) = self.follow(position, 1) else { return };
        let old = self.gaps[at];
        let after = CachedGap::new(route.gap(), route.line);
        let setup_time = route.line.setup_time(old.last.id(), window.product);
        self.gaps[at] = CachedGap {
            setup_time,
            next: after.last,
            next_setup_release: window.setup_release,
            ..old
        };
        self.gaps.insert(at + 1, after);
        self.runs.insert(at, *window);
    }

    /// Follows the route, in which the order at the cursor has been taken out.
    pub fn remove(&mut self, route: &Route<'_>) {
        let Some(at) = self.follow(route.position(), 2) else { return };
        self.gaps.remove(at);
        self.gaps[at] = CachedGap::new(route.gap(), route.line);
        self.runs.remove(at);
    }

    /// Its own index for a change to so many `gaps` from `position` on. If it lacks them, it forgets all.
    fn follow(&mut self, position: usize, gaps: usize) -> Option<usize> {
        self.is_stale = true;
        let at = position.checked_sub(self.first).filter(|at| at + gaps <= self.gaps.len());
        if at.is_none() {
            self.gaps.clear();
        }
        at
    }

    /// Makes sure that it holds the gaps around `due`, or all of a short route's. Returns the work.
    #[inline]
    pub fn cover(&mut self, route: &mut Route<'_>, due: i64, reach: usize) -> usize {
        let work = if self.is_stale { self.refresh() } else { 0 };
        let is_enough = self.gaps.len() > route.len() || self.is_around(due, reach / 2);
        if is_enough && self.gaps.len() <= 4 * reach {
            return work;
        }
        work + self.rebuild(route, due, reach)
    }

    fn rebuild(&mut self, route: &mut Route<'_>, due: i64, mut reach: usize) -> usize {
        let from = route.position();
        if route.len() <= 3 * reach {
            reach = route.len();
        } else {
            route.seek_due(due);
        }
        let cached = |gap: Gap| CachedGap::new(gap, route.line);

        self.gaps.clear();
        self.gaps.extend(route.earlier_gaps().take(reach).map(cached));
        self.gaps.reverse();
        self.first = route.position() - self.gaps.len();
        self.gaps.push(cached(route.gap()));
        self.gaps.extend(route.later_gaps().take(reach).map(cached));

        let between = self.first..self.first + self.gaps.len() - 1;
        self.runs.clear();
        self.runs.extend(between.map(|position| *route.window(position)));
        route.position().abs_diff(from) + 2 * self.gaps.len() + self.refresh()
    }

    fn refresh(&mut self) -> usize {
        self.is_stale = false;
        let (Some(&first), Some(&last)) = (self.gaps.first(), self.gaps.last()) else { return 0 };
        let mut ready = first.free.max(first.next_setup_release) + first.setup_time;
        for (gap, run) in self.gaps[1..].iter_mut().zip(&self.runs) {
            gap.free = ready.max(run.release) + run.length;
            ready = gap.free.max(gap.next_setup_release) + gap.setup_time;
        }

        let mut limit = last.latest - last.setup_time;
        let mut most_spare = 0;
        let inner = self.runs.len();
        self.gaps[inner].spare = limit - self.gaps[inner].free;
        for (gap, run) in self.gaps[..inner].iter_mut().zip(&self.runs).rev() {
            gap.latest = limit.min(run.due) - run.length;
            limit = gap.latest - gap.setup_time;
            gap.spare = limit - gap.free;
            most_spare = gap.spare.max(most_spare);
        }
        self.most_spare = most_spare;
        inner / 3
    }

    /// Whether it has so many gaps on each side of `due`, or all that there are.
    fn is_around(&self, due: i64, margin: usize) -> bool {
        let Some(late) = self.gaps.len().checked_sub(margin + 1) else { return false };
        let reaches_back = self.first == 0 || self.gaps[margin].latest < due;
        let has_the_last = self.gaps[self.gaps.len() - 1].latest == i64::MAX;
        reaches_back && (has_the_last || due <= self.gaps[late].latest)
    }

    /// The line time that `window` takes in its cheapest gap, and that gap's position. Of equally cheap
    /// gaps it takes the one that leaves the most slack. On a line that runs by due date, that keeps it so.
    #[inline]
    pub fn cheapest(
        &self,
        line: &Line,
        window: &Window,
        preferences: &mut Preferences<'_>,
        surcharge: &mut impl Surcharge,
        steps: &mut u64,
    ) -> Option<(f64, usize)> {
        let Window { product, release, setup_release, length, due, .. } = *window;
        let setup = line.setup as i64;
        let [into, onward] = line.changeovers.around(product);
        let least_time = length + setup - line.changeovers.shortcut(product) as i64;
        let skipped = if self.most_spare < least_time {
            self.gaps.len() - 1
        } else {
            self.gaps.partition_point(|gap| gap.latest < release + length)
        };

        let (mut best_time, mut best_slack, mut best_position) = (f64::MAX, 0, None);
        let mut looked = 0;
        for gap in self.gaps[skipped..].iter().take_while(|gap| gap.free + length <= due) {
            looked += 1;
            if gap.spare < least_time {
                continue;
            }
            let before = setup + changeover(product, gap.last, into);
            let after = setup + changeover(product, gap.next, onward);
            let start = release.max(gap.free.max(setup_release) + before);
            let wait = start - gap.free - before;
            let end = start + length;
            let slack = due.min(gap.latest - after) - end;
            if slack < 0 || gap.next_setup_release > gap.latest - after {
                continue;
            }
            let added = before + length + after - gap.setup_time;
            let time = added as f64 + preferences.waiting * wait as f64;
            let time =
                time + surcharge.of(self, skipped + looked - 1, end, after, best_time - time);
            let is_better = time <= best_time && (time < best_time || slack > best_slack);
            if is_better && !preferences.blinks(BLINK_ONE_IN) {
                (best_time, best_slack) = (time, slack);
                best_position = Some(self.first + skipped + looked - 1);
            }
        }
        *steps += 6 + looked as u64 / 2;
        Some((best_time, best_position?))
    }
}
