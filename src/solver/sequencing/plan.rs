//! A plan that is being changed, and can be changed back.

use std::cmp::Reverse;

use super::lane::{Gap, Lane};
use super::problem::{Sequences, Window};
use super::view::{Taste, View};

use super::task::{Task, Worth, sum};

/// By whim, a line seems up to this share dearer than it is.
const LINE_NOISE: f64 = 0.03;

/// The better plan has more worth, then fewer orders away from their lines, then less changeover.
pub(super) type Score = (Worth, Reverse<u32>, Reverse<i64>);

/// A plan as it is stored.
#[derive(Clone)]
pub(super) struct Scored {
    pub score: Score,
    pub sequences: Sequences,
}

impl Scored {
    pub fn worth(&self) -> Worth {
        self.score.0
    }

    pub fn keep_better(&mut self, plan: &Plan<'_>) {
        if plan.score() > self.score {
            *self = plan.scored();
        }
    }
}

#[derive(Clone)]
pub(super) struct Plan<'a> {
    pub task: &'a Task<'a>,
    lanes: Vec<Lane<'a>>,
    views: Vec<View>,
    line_of: Vec<Option<u32>>,
    /// How many of each lot's orders have a line.
    placed: Vec<u32>,
    /// That of the lots that are whole.
    pub worth: Worth,
    pub away: u32,
    /// The time of all the set-ups and changeovers.
    pub leads: i64,
    /// For each line, the time of those and of its orders.
    pub busy: Vec<i64>,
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

/// Where an order could go, and the line time that it would take.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub time: f64,
    window: &'a Window,
    position: usize,
}

impl<'a> Plan<'a> {
    /// Starts from `sequences`, which are on time.
    pub fn new(task: &'a Task<'a>, sequences: &Sequences) -> Self {
        let mut plan = Self {
            task,
            lanes: task.problem.lines.iter().map(Lane::new).collect(),
            views: vec![View::default(); task.problem.lines.len()],
            line_of: vec![None; task.problem.len()],
            placed: vec![0; task.lots.len()],
            worth: [0, 0],
            away: 0,
            leads: 0,
            busy: vec![0; task.problem.lines.len()],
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

    pub fn scored(&self) -> Scored {
        Scored { score: self.score(), sequences: self.sequences() }
    }

    pub fn is_whole(&self, lot: u32) -> bool {
        self.placed[lot as usize] == self.task.lots[lot as usize].size
    }

    pub fn is_started(&self, lot: u32) -> bool {
        self.placed[lot as usize] > 0
    }

    pub fn is_placed(&self, order: u32) -> bool {
        self.line_of[order as usize].is_some()
    }

    pub fn line_of(&self, order: u32) -> Option<usize> {
        self.line_of[order as usize].map(|line| line as usize)
    }

    /// How many orders a line has.
    pub fn len(&self, line: usize) -> usize {
        self.lanes[line].len()
    }

    /// The gap at a line's cursor.
    pub fn gap(&self, line: usize) -> Gap {
        self.lanes[line].gap()
    }

    /// The line and the position of an order that has them.
    pub fn find(&self, order: u32) -> Option<(usize, usize)> {
        let line = self.line_of(order)?;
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
    pub fn complete(&mut self, lot: u32, taste: &mut Taste<'_>) -> bool {
        let (task, mark) = (self.task, self.log.len());
        for &order in task.members(lot) {
            if !self.is_placed(order) && !self.place(task.open_windows(order), taste) {
                self.undo_to(mark);
                return false;
            }
        }
        true
    }

    /// Puts an order in its cheapest place, and says whether it has one.
    pub fn place(
        &mut self,
        windows: impl Iterator<Item = &'a Window>,
        taste: &mut Taste<'_>,
    ) -> bool {
        self.cheapest(windows, taste).map(|place| self.insert(place)).is_some()
    }

    /// The one of an order's `windows`, and the gap, where it takes the least line time.
    pub fn cheapest(
        &mut self,
        windows: impl Iterator<Item = &'a Window>,
        taste: &mut Taste<'_>,
    ) -> Option<Place<'a>> {
        let mut best: Option<((bool, f64), Place<'a>)> = None;
        for window in windows {
            let (lane, view) =
                (&mut self.lanes[window.line as usize], &mut self.views[window.line as usize]);
            self.steps += view.show(lane, window.due, taste.reach) as u64;
            let Some((time, position)) = view.cheapest(lane.line, window, taste, &mut self.steps)
            else {
                continue;
            };
            let time = time * taste.rates.get(window.line as usize).unwrap_or(&1.0);
            let (noise, is_homesick) = match &mut taste.whim {
                Some(random) => (1.0 + LINE_NOISE * random.fraction(), random.below(8) > 0),
                None => (1.0, true),
            };
            let rank = (is_homesick && self.task.problem.is_away(window), (time + 1.0) * noise);
            if best.is_none_or(|(least, _)| rank < least) {
                best = Some((rank, Place { time, window, position }));
            }
        }
        best.map(|(_, place)| place)
    }

    /// Takes a place that was found since the last change.
    pub fn insert(&mut self, Place { window, position, .. }: Place<'a>) {
        self.put(*window, position);
        self.log.push(Change { window: *window, position, is_insertion: true });
    }

    /// Puts an order last on a line, if it can be on time there.
    pub fn append(&mut self, order: u32, line: usize) -> bool {
        let position = self.len(line);
        self.seek(line, position);
        let is_on_time = |window: &&Window| {
            self.gap(line).start(self.lanes[line].line, window) + window.length <= window.due
        };
        let window = self.task.problem.window(order, line).filter(is_on_time);
        window.map(|window| self.insert(Place { time: 0.0, window, position })).is_some()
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

    /// Takes out an order, and those after it that needed it as a detour. There is no way back from that.
    pub fn evict(&mut self, order: u32) -> Vec<u32> {
        let Some((line, position)) = self.find(order) else { return Vec::new() };
        let mut evicted = vec![self.take(line, position).order];
        while !self.gap(line).is_on_time(self.lanes[line].line) {
            evicted.push(self.take(line, position).order);
        }
        evicted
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
        let lead = lane.gap().added_lead(lane.line, window.product);
        self.leads += lead;
        self.busy[window.line as usize] += lead + window.length;
        self.away += u32::from(self.task.problem.is_away(&window));
        self.line_of[window.order as usize] = Some(window.line);
        lane.insert(window);
        self.views[window.line as usize].insert(position, &window, lane);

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
        self.views[line].remove(lane);
        let lead = lane.gap().added_lead(lane.line, window.product);
        self.leads -= lead;
        self.busy[line] -= lead + window.length;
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
