//! What else a finished plan has room for. Its orders may start later, but keep their sequence and
//! stay on time. On a line that runs by due date, no other sequence has more room.

pub(crate) use super::lane::Gap;
use super::lane::Lane;
use super::line::Line;
use super::problem::{Problem, Sequences, Window};

/// A line that does not get an offer forgets the gaps that lie more than this many before its own.
const REMEMBERED: usize = 64;

/// Each line's gaps, from before its first order to after its last. An order that `is_held` may end no
/// later than it does.
pub(crate) fn gaps(
    problem: &Problem,
    sequences: &Sequences,
    is_held: impl Fn(u32) -> bool,
) -> Vec<Vec<Gap>> {
    let of_line = |(line, orders): (usize, &Vec<u32>)| {
        let mut lane = Lane::new(&problem.lines[line]);
        for &window in orders.iter().filter_map(|&order| problem.window(order, line)) {
            let end = lane.gap().start(lane.line, &window) + window.length;
            lane.insert(Window {
                due: if is_held(window.order) { end } else { window.due },
                ..window
            });
        }
        let mut gaps: Vec<Gap> = std::iter::once(lane.gap()).chain(lane.earlier_gaps()).collect();
        gaps.reverse();
        gaps
    };
    sequences.iter().enumerate().map(of_line).collect()
}

/// The greatest length that `window` could have, in the gaps within `reach` of its due date.
pub(crate) fn longest(line: &Line, gaps: &[Gap], window: &Window, reach: usize) -> Option<u64> {
    let here = gaps.partition_point(|gap| gap.latest < window.due);
    let near = &gaps[here.saturating_sub(reach)..gaps.len().min(here.saturating_add(reach) + 1)];
    near.iter().map(|gap| gap.limit(line, window) - gap.start(line, window)).max()?.try_into().ok()
}

/// The earliest end of `window`, whose due date is far off.
pub(crate) fn earliest_end(line: &Line, gaps: &[Gap], window: &Window) -> Option<u64> {
    let end = |gap: &Gap| {
        Some(gap.start(line, window) + window.length).filter(|&end| end <= gap.limit(line, window))
    };
    gaps.iter().filter_map(end).min().map(|end| end as u64)
}

/// A place for one more order.
#[derive(Clone, Copy)]
pub(crate) struct Offer {
    pub line: usize,
    /// How many of the plan's orders come before it.
    pub position: usize,
    pub end: u64,
}

/// Gives orders a place one after another, each after the last on its line. Any of the offers hold
/// together, since none counts on another as a detour.
pub(crate) struct Offers<'a> {
    problem: &'a Problem,
    sequences: &'a Sequences,
    gaps: &'a [Vec<Gap>],
    cursors: Vec<Cursor>,
    trial: Cursor,
}

#[derive(Clone, Default)]
struct Cursor {
    position: usize,
    /// What may have run last, as the offers are taken up or not, and its end at the latest.
    lasts: Vec<(Option<u32>, i64)>,
}

impl Cursor {
    fn end(&self, line: &Line, window: &Window) -> i64 {
        let ready =
            self.lasts.iter().map(|&(product, free)| free + line.lead(product, window.product));
        ready.fold(window.release, i64::max) + window.length
    }

    /// Lets the plan's orders run, up to `position`.
    fn advance(&mut self, position: usize, problem: &Problem, line: usize, orders: &[u32]) {
        for &order in &orders[self.position..position.max(self.position)] {
            let window = problem.window(order, line).expect("the order runs here");
            let last = (Some(window.product), self.end(&problem.lines[line], window));
            self.lasts.clear();
            self.lasts.push(last);
            self.position += 1;
        }
    }
}

impl<'a> Offers<'a> {
    /// Offers in any of the `gaps`, or else only after the plan's last orders.
    pub fn new(
        problem: &'a Problem,
        sequences: &'a Sequences,
        gaps: &'a [Vec<Gap>],
        in_any_gap: bool,
    ) -> Self {
        let cursor = |gaps: &Vec<Gap>| {
            let position = if in_any_gap { 0 } else { gaps.len() - 1 };
            Cursor { position, lasts: vec![(gaps[position].last_product, gaps[position].free)] }
        };
        Self {
            problem,
            sequences,
            gaps,
            cursors: gaps.iter().map(cursor).collect(),
            trial: Cursor::default(),
        }
    }

    /// The place with the earliest end by `clock`, which takes a line and its time.
    pub fn make<T: Ord>(&mut self, order: u32, clock: impl Fn(usize, u64) -> T) -> Option<Offer> {
        let (problem, windows) = (self.problem, self.problem.windows(order));
        let offers = windows.iter().map(|window| (self.first_place(window), window));
        let (offer, window) = match windows.len() {
            1 => offers.last(),
            _ => offers.min_by_key(|(offer, _)| clock(offer.line, offer.end)),
        }?;

        let (cursor, end) = (&mut self.cursors[offer.line], offer.end as i64);
        cursor.advance(offer.position, problem, offer.line, &self.sequences[offer.line]);
        let longest = problem.lines[offer.line].changeovers.longest as i64;
        cursor
            .lasts
            .retain(|&(product, free)| product != Some(window.product) && free + longest > end);
        cursor.lasts.push((Some(window.product), end));
        Some(offer)
    }

    fn first_place(&mut self, window: &Window) -> Offer {
        let (at, problem) = (window.line as usize, self.problem);
        let (line, orders, trial) = (&problem.lines[at], &self.sequences[at], &mut self.trial);
        let undated = Window { due: i64::MAX, ..*window };
        trial.position = self.cursors[at].position;
        trial.lasts.clone_from(&self.cursors[at].lasts);
        while trial.end(line, window) > self.gaps[at][trial.position].limit(line, &undated) {
            trial.advance(trial.position + 1, problem, at, orders);
        }
        self.cursors[at].advance(trial.position.saturating_sub(REMEMBERED), problem, at, orders);
        Offer { line: at, position: trial.position, end: trial.end(line, window) as u64 }
    }
}
