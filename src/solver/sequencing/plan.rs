//! A plan that is being changed, and can be changed back.

use std::cmp::Reverse;

use super::lane::{Gap, Lane};
use super::problem::{Sequences, Window};
use super::random::Random;
use super::task::{Task, Worth, sum};

/// The better plan has more worth, then fewer orders away from their lines, then less changeover.
pub(super) type Score = (Worth, Reverse<u32>, Reverse<i64>);

#[derive(Clone)]
pub(super) struct Plan<'a> {
    pub task: &'a Task<'a>,
    lanes: Vec<Lane<'a>>,
    line_of: Vec<Option<u32>>,
    /// How many of each lot's orders have a line.
    placed: Vec<u32>,
    /// That of the lots that are whole.
    pub worth: Worth,
    pub away: u32,
    /// The time of all the set-ups and changeovers, and of all the orders.
    pub leads: i64,
    pub lengths: i64,
    log: Vec<Change>,
    /// The gaps that have been looked at or passed, which is the measure of work.
    pub steps: u64,
}

#[derive(Clone, Copy)]
struct Change {
    window: Window,
    position: usize,
    is_insertion: bool,
}

/// How a place is chosen for an order.
pub(super) struct Taste {
    /// How many gaps are tried on each side of its due date.
    pub reach: usize,
    /// What a wait for its release costs, beside line time.
    pub waiting: f64,
    /// With this, lines seem better or worse than they are, and a few gaps are overlooked.
    pub whim: Option<Random>,
}

impl<'a> Plan<'a> {
    /// Starts from `sequences`, which are on time.
    pub fn new(task: &'a Task<'a>, sequences: &Sequences) -> Self {
        let mut plan = Self {
            task,
            lanes: task.problem.lines.iter().map(Lane::new).collect(),
            line_of: vec![None; task.problem.len()],
            placed: vec![0; task.lots.len()],
            worth: [0, 0],
            away: 0,
            leads: 0,
            lengths: 0,
            log: Vec::new(),
            steps: 0,
        };
        for (line, orders) in sequences.iter().enumerate() {
            for (position, &order) in orders.iter().enumerate() {
                plan.put(
                    *task.problem.window(order, line).expect("the order can run here"),
                    position,
                );
            }
        }
        plan
    }

    pub fn sequences(&self) -> Sequences {
        self.lanes.iter().map(|lane| lane.windows().map(|window| window.order).collect()).collect()
    }

    pub fn score(&self) -> Score {
        (self.worth, Reverse(self.away), Reverse(self.leads))
    }

    pub fn is_whole(&self, lot: u32) -> bool {
        self.placed[lot as usize] == self.task.lots[lot as usize].size
    }

    pub fn is_started(&self, lot: u32) -> bool {
        self.placed[lot as usize] > 0
    }

    /// The gap at a line's cursor.
    pub fn gap(&self, line: usize) -> Gap {
        self.lanes[line].gap()
    }

    /// The line and the position of an order that has them.
    pub fn find(&self, order: u32) -> Option<(usize, usize)> {
        let line = self.line_of[order as usize]? as usize;
        Some((line, self.lanes[line].find(order)))
    }

    /// The position at which `window` belongs by its due date.
    pub fn seek_due(&mut self, window: &Window) -> usize {
        let lane = &mut self.lanes[window.line as usize];
        let from = lane.position();
        lane.seek_due(window.due);
        self.steps += lane.position().abs_diff(from) as u64;
        lane.position()
    }

    /// Places those of a lot's orders that have no line, and says whether it is then whole. If not,
    /// nothing has changed.
    pub fn complete(&mut self, lot: u32, taste: &mut Taste) -> bool {
        let (task, mark) = (self.task, self.log.len());
        for &order in task.members(lot) {
            if self.line_of[order as usize].is_none()
                && !self.place(task.open_windows(order), taste)
            {
                self.undo_to(mark);
                return false;
            }
        }
        true
    }

    /// Puts an order in the one of its `windows` and in the gap where it takes the least line time.
    pub fn place(&mut self, windows: impl Iterator<Item = &'a Window>, taste: &mut Taste) -> bool {
        let mut best: Option<((bool, f64), Window, usize)> = None;
        for window in windows {
            let Some((cost, position)) = self.best_gap(window, taste) else { continue };
            let (noise, is_homesick) = match &mut taste.whim {
                Some(random) => (1.0 + 0.3 * random.fraction(), random.below(8) > 0),
                None => (1.0, true),
            };
            let rank = (is_homesick && self.task.problem.is_away(window), (cost + 1.0) * noise);
            if best.is_none_or(|(least, ..)| rank < least) {
                best = Some((rank, *window, position));
            }
        }
        let Some((_, window, position)) = best else { return false };
        self.put(window, position);
        self.log.push(Change { window, position, is_insertion: true });
        true
    }

    /// Of equally cheap gaps, the one that leaves the most slack. On a line that runs by due date,
    /// that keeps it so.
    fn best_gap(&mut self, window: &Window, taste: &mut Taste) -> Option<(f64, usize)> {
        let here = self.seek_due(window);
        let lane = &self.lanes[window.line as usize];
        let (mut best, mut steps) = (None, 0);
        let mut consider = |gap: Gap, position: usize| {
            steps += 1;
            if gap.latest - gap.free < window.length {
                return;
            }
            let start = gap.start(lane.line, window);
            let slack = gap.limit(lane.line, window) - start - window.length;
            if slack < 0 || taste.whim.as_mut().is_some_and(|random| random.below(50) == 0) {
                return;
            }
            let wait = start - gap.free - lane.line.lead(gap.last_product, window.product);
            let time = window.length + gap.added_lead(lane.line, window.product);
            let rank = (time as f64 + taste.waiting * wait as f64, Reverse(slack));
            if best.is_none_or(|(least, _)| rank < least) {
                best = Some((rank, position));
            }
        };

        consider(lane.gap(), here);
        let earlier = lane
            .earlier_gaps()
            .take(taste.reach)
            .take_while(|gap| gap.latest >= window.release + window.length);
        (1..).zip(earlier).for_each(|(distance, gap)| consider(gap, here - distance));
        let later = lane
            .later_gaps()
            .take(taste.reach)
            .take_while(|gap| gap.free + window.length <= window.due);
        (1..).zip(later).for_each(|(distance, gap)| consider(gap, here + distance));
        self.steps += steps + 4;
        best.map(|((cost, _), position)| (cost, position))
    }

    /// Takes out the order at a position, unless there is none or the others need it as a detour.
    pub fn remove(&mut self, line: usize, position: usize) -> Option<u32> {
        self.seek(line, position.min(self.lanes[line].len()));
        if !self.lanes[line].can_spare_next() {
            return None;
        }
        let window = self.take(line, position);
        self.log.push(Change { window, position, is_insertion: false });
        Some(window.order)
    }

    /// Takes out all of a lot, and says whether that could be done.
    pub fn reject(&mut self, lot: u32) -> bool {
        let mut members = self.task.members(lot).iter();
        members.all(|&order| {
            self.find(order).is_none_or(|(line, position)| self.remove(line, position).is_some())
        })
    }

    /// Forgets the way back.
    pub fn commit(&mut self) {
        self.log.clear();
    }

    /// Goes back to the last commit.
    pub fn undo(&mut self) {
        self.undo_to(0);
    }

    fn undo_to(&mut self, mark: usize) {
        while self.log.len() > mark {
            let Change { window, position, is_insertion } =
                self.log.pop().expect("the log is not empty");
            if is_insertion {
                self.take(window.line as usize, position);
            } else {
                self.put(window, position);
            }
        }
    }

    pub fn seek(&mut self, line: usize, position: usize) {
        self.steps += self.lanes[line].position().abs_diff(position) as u64 + 1;
        self.lanes[line].seek(position);
    }

    fn put(&mut self, window: Window, position: usize) {
        self.seek(window.line as usize, position);
        let lane = &mut self.lanes[window.line as usize];
        self.leads += lane.gap().added_lead(lane.line, window.product);
        self.lengths += window.length;
        self.away += u32::from(self.task.problem.is_away(&window));
        self.line_of[window.order as usize] = Some(window.line);
        lane.insert(window);

        let lot = self.task.lot_of(window.order).expect("a placed order is in a lot");
        self.placed[lot as usize] += 1;
        if self.is_whole(lot) {
            self.worth = sum(self.worth, self.task.lots[lot as usize].worth);
        }
    }

    fn take(&mut self, line: usize, position: usize) -> Window {
        self.seek(line, position);
        let lane = &mut self.lanes[line];
        let window = lane.take_next();
        self.leads -= lane.gap().added_lead(lane.line, window.product);
        self.lengths -= window.length;
        self.away -= u32::from(self.task.problem.is_away(&window));
        self.line_of[window.order as usize] = None;

        let lot = self.task.lot_of(window.order).expect("a placed order is in a lot");
        if self.is_whole(lot) {
            let [value, second] = self.task.lots[lot as usize].worth;
            self.worth = [self.worth[0] - value, self.worth[1] - second];
        }
        self.placed[lot as usize] -= 1;
        window
    }
}
