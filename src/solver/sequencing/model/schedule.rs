//! A plan that is being changed, and can be changed back. It is always on time.

use super::cost::{Score, Scored};
use super::gap_cache::{Free, GapCache, LateCosts, Preferences};
use super::problem::{Sequences, Window};
use super::route::{Gap, Route};
use super::task::{Task, Worth, add_worth};
use crate::solver::sequencing::parameters::insertion::{LINE_NOISE, STRAY_ONE_IN};

#[derive(Clone)]
pub(crate) struct Schedule<'a> {
    pub task: &'a Task<'a>,
    routes: Vec<Route<'a>>,
    caches: Vec<GapCache>,
    line_of: Vec<Option<u32>>,
    /// How many of each group's orders have a line.
    placed: Vec<u32>,
    /// Whether each order is known to be in its kept place. Such anchors are in their kept sequence.
    is_anchor: Vec<bool>,
    /// That of the groups that are whole, before any late costs.
    pub worth: Worth,
    /// Each line's, unless it has changed since that was worked out.
    late_costs: Vec<Option<u64>>,
    /// The kept orders that are no anchors.
    pub moved: u32,
    /// That of all the set-ups and changeovers.
    setup_time: i64,
    /// For each line, the time of those and of its orders.
    pub busy: Vec<i64>,
    log: Vec<Change>,
    /// The gaps that have been looked at or passed, which is the measure of work.
    pub steps: u64,
}

/// Where an order could go, and the line time that it would take. Any late costs count as time too.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub time: f64,
    window: Window,
    position: usize,
    is_anchor: bool,
}

#[derive(Clone, Copy)]
enum Change {
    Inserted(Place),
    Removed(Place),
}

impl<'a> Schedule<'a> {
    /// Starts from `sequences`, which are on time.
    pub fn new(task: &'a Task<'a>, sequences: &Sequences) -> Self {
        let problem = task.problem;
        let mut schedule = Self {
            task,
            routes: problem.lines.iter().map(Route::new).collect(),
            caches: vec![GapCache::default(); problem.lines.len()],
            line_of: vec![None; problem.len()],
            placed: vec![0; task.groups.len()],
            is_anchor: vec![false; problem.len()],
            worth: [0, 0],
            late_costs: vec![None; problem.lines.len()],
            moved: 0,
            setup_time: 0,
            busy: vec![0; problem.lines.len()],
            log: Vec::new(),
            steps: 0,
        };
        schedule.moved = problem.kept().iter().map(|orders| orders.len() as u32).sum();
        for (line, orders) in sequences.iter().enumerate() {
            for (position, &order) in orders.iter().enumerate() {
                let window = *problem.window(order, line).expect("the order can run here");
                schedule.put(Place { time: 0.0, window, position, is_anchor: false });
            }
        }
        schedule.find_anchors();
        schedule
    }

    /// Makes the anchors as many as can be, so that `moved` is exact. There is no way back from that.
    pub fn find_anchors(&mut self) {
        let problem = self.task.problem;
        if !problem.has_kept() {
            return;
        }
        self.commit();
        self.is_anchor.fill(false);
        self.moved = 0;
        for (line, route) in self.routes.iter().enumerate() {
            let anchors = problem.unmoved(line, route.windows().map(|window| window.order));
            for &order in &anchors {
                self.is_anchor[order as usize] = true;
            }
            self.moved += (problem.kept()[line].len() - anchors.len()) as u32;
            self.steps += route.len() as u64;
        }
    }

    pub fn sequences(&self) -> Sequences {
        let orders = |route: &Route<'_>| route.windows().map(|window| window.order).collect();
        self.routes.iter().map(orders).collect()
    }

    /// It may count some orders as moved that have come back to their places by chance.
    pub fn score(&mut self) -> Score {
        Score::new(self.task, self.worth, self.late_cost(), self.moved, self.setup_time)
    }

    /// It takes a pass over each line that has changed.
    pub fn late_cost(&mut self) -> u64 {
        let task = self.task;
        if !task.has_penalties() {
            return 0;
        }
        let mut total = 0u64;
        for (route, known) in self.routes.iter().zip(&mut self.late_costs) {
            let cost = known.get_or_insert_with(|| {
                self.steps += route.len() as u64;
                let costs = route.timed().map(|(window, end)| task.late_cost(window, end));
                costs.fold(0, u64::saturating_add)
            });
            total = total.saturating_add(*cost);
        }
        total
    }

    /// With its exact score. There is no way back from that.
    pub fn scored(&mut self) -> Scored {
        self.find_anchors();
        Scored { score: self.score(), sequences: self.sequences() }
    }

    pub fn is_whole(&self, group: u32) -> bool {
        self.placed[group as usize] == self.task.groups[group as usize].size
    }

    pub fn is_started(&self, group: u32) -> bool {
        self.placed[group as usize] > 0
    }

    pub fn is_placed(&self, order: u32) -> bool {
        self.line_of[order as usize].is_some()
    }

    pub fn is_anchor(&self, order: u32) -> bool {
        self.is_anchor[order as usize]
    }

    pub fn line_of(&self, order: u32) -> Option<usize> {
        self.line_of[order as usize].map(|line| line as usize)
    }

    /// How many orders a line has.
    pub fn len(&self, line: usize) -> usize {
        self.routes[line].len()
    }

    /// The gap before a position.
    pub fn gap(&mut self, line: usize, position: usize) -> Gap {
        self.seek(line, position);
        self.routes[line].gap()
    }

    /// The line and the position of an order that has them.
    pub fn find(&self, order: u32) -> Option<(usize, usize)> {
        let line = self.line_of(order)?;
        Some((line, self.routes[line].find(order)))
    }

    /// The position at which `window` belongs by its due date.
    pub fn seek_due(&mut self, window: &Window) -> usize {
        let route = &mut self.routes[window.line as usize];
        let from = route.position();
        route.seek_due(window.due);
        self.steps += route.position().abs_diff(from) as u64;
        route.position()
    }

    /// Places those of a group's orders that have no line, and says whether it is then whole. If not,
    /// nothing has changed.
    pub fn complete(&mut self, group: u32, preferences: &mut Preferences<'_>) -> bool {
        let task = self.task;
        let mark = self.log.len();
        for &order in task.members(group) {
            if self.is_placed(order) {
                continue;
            }
            let Some(place) = self.best_place(order, preferences) else {
                self.undo_to(mark);
                return false;
            };
            self.insert(place);
        }
        true
    }

    /// An order's kept place if it fits there, or else the one where it takes the least line time.
    pub fn best_place(&mut self, order: u32, preferences: &mut Preferences<'_>) -> Option<Place> {
        if self.task.problem.has_kept()
            && !preferences.blinks(STRAY_ONE_IN)
            && let Some(place) = self.kept_place(order, preferences.reach)
        {
            return Some(place);
        }
        let mut best: Option<(f64, Place)> = None;
        for window in self.task.open_windows(order) {
            let Some(place) = self.cheapest_on_line(window, preferences) else { continue };
            let noise = preferences.noise.as_mut().map_or(0.0, |random| random.fraction());
            let cost = (place.time + 1.0) * (1.0 + LINE_NOISE * noise);
            if best.is_none_or(|(least, _)| cost < least) {
                best = Some((cost, place));
            }
        }
        best.map(|(_, place)| place)
    }

    #[inline]
    fn cheapest_on_line(
        &mut self,
        window: &Window,
        preferences: &mut Preferences<'_>,
    ) -> Option<Place> {
        let line = window.line as usize;
        let (route, cache) = (&mut self.routes[line], &mut self.caches[line]);
        self.steps += cache.cover(route, window.due, preferences.reach) as u64;
        let (time, position) = if self.task.has_penalties() {
            let group = self.task.groups[self.task.group_of(window.order)? as usize];
            let budget = if group.is_firm { f64::INFINITY } else { group.worth[0] as f64 };
            let mut late_costs = LateCosts { task: self.task, window, budget, steps: 0 };
            let cheapest =
                cache.cheapest(route.line, window, preferences, &mut late_costs, &mut self.steps);
            self.steps += late_costs.steps / 2;
            cheapest?
        } else {
            cache.cheapest(route.line, window, preferences, &mut Free, &mut self.steps)?
        };
        let time = time * preferences.line_costs.get(line).unwrap_or(&1.0);
        Some(Place { time, window: *window, position, is_anchor: false })
    }

    /// The cheapest of the first `reach` gaps between the anchors that an order was kept between.
    pub fn kept_place(&mut self, order: u32, reach: usize) -> Option<Place> {
        let problem = self.task.problem;
        let (line, kept_position) = problem.kept_place(order)?;
        let window = *problem.window(order, line)?;
        let kept_before = &problem.kept()[line][..kept_position as usize];
        let anchor = kept_before.iter().rposition(|&other| self.is_anchor(other));
        let first = anchor.map_or(0, |at| self.routes[line].find(kept_before[at]) + 1);
        self.steps += (kept_before.len() - anchor.unwrap_or(0)) as u64 / 4;
        self.seek(line, first);

        let route = &self.routes[line];
        let mut best: Option<Place> = None;
        let gaps = std::iter::once(route.gap()).chain(route.later_gaps());
        for (position, gap) in (first..).zip(gaps).take(reach) {
            self.steps += 1;
            let time = (window.length + gap.added_setup(route.line, window.product)) as f64;
            if gap.fits(route.line, &window) && best.is_none_or(|best| time < best.time) {
                best = Some(Place { time, window, position, is_anchor: true });
            }
            if position == route.len() || self.is_anchor(route.window(position).order) {
                break;
            }
        }
        best
    }

    /// Takes a place that was found since the last change.
    pub fn insert(&mut self, place: Place) {
        self.put(place);
        self.log.push(Change::Inserted(place));
    }

    /// Puts an order last on a line, if it can be on time there.
    pub fn append(&mut self, order: u32, line: usize) -> bool {
        let Some(&window) = self.task.problem.window(order, line) else { return false };
        let position = self.len(line);
        let fits = self.gap(line, position).fits(self.routes[line].line, &window);
        if fits {
            self.insert(Place { time: 0.0, window, position, is_anchor: false });
        }
        fits
    }

    /// Takes out the order at a position, unless there is none or the others need it as a detour.
    pub fn remove(&mut self, line: usize, position: usize) -> Option<u32> {
        self.seek(line, position.min(self.len(line)));
        if !self.routes[line].can_spare_next() {
            return None;
        }
        let place = self.take(line, position);
        self.log.push(Change::Removed(place));
        Some(place.window.order)
    }

    /// Takes out an order, and those after it that needed it as a detour. There is no way back from that.
    pub fn evict(&mut self, order: u32) -> Vec<u32> {
        let Some((line, position)) = self.find(order) else { return Vec::new() };
        let mut evicted = vec![self.take(line, position).window.order];
        while !self.gap(line, position).is_on_time(self.routes[line].line) {
            evicted.push(self.take(line, position).window.order);
        }
        evicted
    }

    /// Takes out all of a group, and says whether that could be done.
    pub fn reject(&mut self, group: u32) -> bool {
        let mut members = self.task.members(group).iter();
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
            match self.log.pop().expect("the log is not empty") {
                Change::Inserted(place) => {
                    self.take(place.window.line as usize, place.position);
                }
                Change::Removed(place) => self.put(place),
            }
        }
    }

    fn seek(&mut self, line: usize, position: usize) {
        self.steps += self.routes[line].position().abs_diff(position) as u64 + 1;
        self.routes[line].seek(position);
    }

    fn put(&mut self, Place { window, position, is_anchor, .. }: Place) {
        let (line, order) = (window.line as usize, window.order as usize);
        let setup_time =
            self.gap(line, position).added_setup(self.routes[line].line, window.product);
        self.setup_time += setup_time;
        self.busy[line] += setup_time + window.length;
        self.moved -= u32::from(is_anchor);
        self.line_of[order] = Some(window.line);
        self.is_anchor[order] = is_anchor;
        self.late_costs[line] = None;
        self.routes[line].insert(window);
        self.caches[line].insert(position, &window, &self.routes[line]);

        let group = self.task.group_of(window.order).expect("a placed order is in a group");
        self.placed[group as usize] += 1;
        if self.is_whole(group) {
            self.worth = add_worth(self.worth, self.task.groups[group as usize].worth);
        }
    }

    fn take(&mut self, line: usize, position: usize) -> Place {
        self.seek(line, position);
        let route = &mut self.routes[line];
        let window = route.take_next();
        self.caches[line].remove(route);
        self.late_costs[line] = None;
        let setup_time = route.gap().added_setup(route.line, window.product);
        self.setup_time -= setup_time;
        self.busy[line] -= setup_time + window.length;
        let is_anchor = std::mem::take(&mut self.is_anchor[window.order as usize]);
        self.moved += u32::from(is_anchor);
        self.line_of[window.order as usize] = None;

        let group = self.task.group_of(window.order).expect("a placed order is in a group");
        if self.is_whole(group) {
            let [first, second] = self.task.groups[group as usize].worth;
            self.worth = [self.worth[0] - first, self.worth[1] - second];
        }
        self.placed[group as usize] -= 1;
        Place { time: 0.0, window, position, is_anchor }
    }
}
