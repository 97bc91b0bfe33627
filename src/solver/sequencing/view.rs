//! The gaps in a stretch of one lane, worked out once for all the orders that are tried there.

use super::lane::{Gap, Lane};
use super::line::Line;
use super::problem::Window;
use crate::solver::random::Random;

/// A gap, ready for a quick test.
#[derive(Clone, Copy)]
struct Sight {
    free: i64,
    latest: i64,
    /// The set-up and changeover in it, and the time that it has to spare beside those.
    lead: i64,
    spare: i64,
    last: Side,
    next: Side,
}

/// The product on one side of a gap, and its family.
#[derive(Clone, Copy)]
struct Side {
    product: u32,
    family: u32,
}

#[derive(Clone, Copy)]
struct Run {
    release: i64,
    length: i64,
    due: i64,
}

impl Run {
    fn new(&Window { release, length, due, .. }: &Window) -> Self {
        Self { release, length, due }
    }
}

impl Side {
    const NOTHING: Self = Self { product: 0, family: u32::MAX };

    /// Of the `times` between `product` and each family, this side's.
    #[inline]
    fn changeover(self, product: u32, times: &[u64]) -> i64 {
        let time = times.get(self.family as usize).map_or(0, |&time| time as i64);
        if self.product == product { 0 } else { time }
    }
}

impl Sight {
    #[inline]
    fn new(gap: Gap, line: &Line) -> Self {
        let side = |product: u32| Side { product, family: line.changeovers.family(product) as u32 };
        let [last, next] =
            [gap.last_product, gap.next_product].map(|product| product.map_or(Side::NOTHING, side));
        // After the last order, a set-up is counted that nothing needs.
        let lead = gap.lead(line).max(line.setup as i64);
        Self { free: gap.free, latest: gap.latest, lead, spare: 0, last, next }
    }
}

#[derive(Clone, Default)]
pub(super) struct View {
    gaps: Vec<Sight>,
    /// The orders between them.
    runs: Vec<Run>,
    /// Whether the times are out of date, but for the first's `free` and the last's `latest`.
    is_stale: bool,
    /// The position of the first.
    first: usize,
    /// The most that any but the last has to spare.
    most_spare: i64,
}

/// How a place is chosen for an order.
pub(super) struct Taste<'a> {
    /// What each line's time costs, beside the mean. With none they all cost the same.
    pub rates: &'a [f64],
    /// How many gaps are tried on each side of its due date.
    pub reach: usize,
    /// What a wait for its release costs, beside line time.
    pub waiting: f64,
    /// With this, lines seem better or worse than they are, and a few gaps are overlooked.
    pub whim: Option<Random>,
}

impl Taste<'_> {
    /// With no whim, and the same cost on every line.
    pub fn plain(reach: usize) -> Self {
        Self { rates: &[], reach, waiting: 0.5, whim: None }
    }
}

impl View {
    /// Follows the lane, in which `window` has been put at `position`, just before the cursor.
    pub fn insert(&mut self, position: usize, window: &Window, lane: &Lane<'_>) {
        let Some(at) = self.follow(position, 1) else { return };
        let (old, after) = (self.gaps[at], Sight::new(lane.gap(), lane.line));
        let last_product =
            Some(old.last.product).filter(|_| old.last.family != Side::NOTHING.family);
        self.gaps[at] =
            Sight { lead: lane.line.lead(last_product, window.product), next: after.last, ..old };
        self.gaps.insert(at + 1, after);
        self.runs.insert(at, Run::new(window));
    }

    /// Follows the lane, in which the order at the cursor has been taken out.
    pub fn remove(&mut self, lane: &Lane<'_>) {
        let Some(at) = self.follow(lane.position(), 2) else { return };
        self.gaps.remove(at);
        self.gaps[at] = Sight::new(lane.gap(), lane.line);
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

    /// Makes sure that it shows the gaps around `due`, or all of a short lane's. Returns the work.
    #[inline]
    pub fn show(&mut self, lane: &mut Lane<'_>, due: i64, reach: usize) -> usize {
        let work = if self.is_stale { self.refresh() } else { 0 };
        let is_enough = self.gaps.len() > lane.len() || self.is_around(due, reach / 2);
        work + if is_enough && self.gaps.len() <= 4 * reach {
            0
        } else {
            self.look_again(lane, due, reach)
        }
    }

    fn look_again(&mut self, lane: &mut Lane<'_>, due: i64, reach: usize) -> usize {
        let (from, is_short) = (lane.position(), lane.len() <= 3 * reach);
        if !is_short {
            lane.seek_due(due);
        }
        let reach = if is_short { lane.len() } else { reach };
        let sight = |gap: Gap| Sight::new(gap, lane.line);

        self.gaps.clear();
        self.gaps.extend(lane.earlier_gaps().take(reach).map(sight));
        self.gaps.reverse();
        self.first = lane.position() - self.gaps.len();
        self.gaps.push(sight(lane.gap()));
        self.gaps.extend(lane.later_gaps().take(reach).map(sight));
        self.runs.clear();
        self.runs.extend(
            (self.first..self.first + self.gaps.len() - 1)
                .map(|position| Run::new(lane.window(position))),
        );
        lane.position().abs_diff(from) + 2 * self.gaps.len() + self.refresh()
    }

    fn refresh(&mut self) -> usize {
        self.is_stale = false;
        let (Some(&first), Some(&last)) = (self.gaps.first(), self.gaps.last()) else { return 0 };
        let mut ready = first.free + first.lead;
        for (gap, run) in self.gaps[1..].iter_mut().zip(&self.runs) {
            gap.free = ready.max(run.release) + run.length;
            ready = gap.free + gap.lead;
        }

        let (mut limit, mut most_spare, inner) = (last.latest - last.lead, 0, self.runs.len());
        self.gaps[inner].spare = limit - self.gaps[inner].free;
        for (gap, run) in self.gaps[..inner].iter_mut().zip(&self.runs).rev() {
            gap.latest = limit.min(run.due) - run.length;
            limit = gap.latest - gap.lead;
            gap.spare = limit - gap.free;
            most_spare = gap.spare.max(most_spare);
        }
        self.most_spare = most_spare;
        inner / 3
    }

    /// Whether it has so many gaps on each side of `due`, or all that there are.
    fn is_around(&self, due: i64, margin: usize) -> bool {
        let Some(late) = self.gaps.len().checked_sub(margin + 1) else { return false };
        let (early, late, last) = (&self.gaps[margin], &self.gaps[late], self.gaps.len() - 1);
        (self.first == 0 || early.latest < due)
            && (self.gaps[last].latest == i64::MAX || due <= late.latest)
    }

    /// The line time that `window` takes in its cheapest gap, and that gap's position. Of equally cheap
    /// gaps it takes the one that leaves the most slack. On a line that runs by due date, that keeps it so.
    #[inline]
    pub fn cheapest(
        &self,
        line: &Line,
        window: &Window,
        taste: &mut Taste<'_>,
        steps: &mut u64,
    ) -> Option<(f64, usize)> {
        let Window { product, release, length, due, .. } = *window;
        let (setup, [into, onward]) = (line.setup as i64, line.changeovers.around(product));
        let least_time = length + setup - line.changeovers.shortcut(product) as i64;
        let skipped = match self.most_spare < least_time {
            true => self.gaps.len() - 1,
            false => self.gaps.partition_point(|gap| gap.latest < release + length),
        };

        let (mut best, mut looked) = ((f64::MAX, 0, 0), 0);
        for gap in self.gaps[skipped..].iter().take_while(|gap| gap.free + length <= due) {
            looked += 1;
            if gap.spare < least_time {
                continue;
            }
            let [before, after] =
                [gap.last.changeover(product, into), gap.next.changeover(product, onward)]
                    .map(|time| time + setup);
            let wait = (release - gap.free - before).max(0);
            let slack = due.min(gap.latest - after) - (gap.free + before + wait + length);
            if slack < 0 {
                continue;
            }
            let time = (before + length + after - gap.lead) as f64 + taste.waiting * wait as f64;
            let is_better = time <= best.0 && (time < best.0 || slack > best.1);
            if is_better && taste.whim.as_mut().is_none_or(|random| random.below(50) > 0) {
                best = (time, slack, self.first + skipped + looked - 1);
            }
        }
        *steps += 6 + looked as u64 / 2;
        (best.0 < f64::MAX).then_some((best.0, best.2))
    }
}
