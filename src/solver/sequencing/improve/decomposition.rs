//! Cuts a large plan into stretches of time, each of which is a small problem of its own.
//!
//! On each line, the order at a cut is a *pin*: it keeps its line and its time. So the stretches can be
//! improved apart, on either thread, and put together again. The cuts fall elsewhere in each round.

use std::ops::Range;

use crate::solver::sequencing::construct::replay;
use crate::solver::sequencing::model::{Line, Problem, Route, Sequences, Task, Window, Worth};
use crate::solver::sequencing::parameters::decomposition::KNOTS;

/// A plan with its cuts.
pub(super) struct Decomposition<'a> {
    task: &'a Task<'a>,
    lines: Vec<CutLine>,
    /// For each stretch, the rejected groups that are due in it.
    rejected: Vec<Vec<u32>>,
}

struct CutLine {
    orders: Vec<u32>,
    /// When each ends, if it is a pin.
    ends: Vec<i64>,
    /// For each cut, the position of its pin. Past the last order there is none.
    pins: Vec<usize>,
    /// The positions of the orders that are in their kept places, with those places.
    anchors: Vec<(usize, u32)>,
}

/// The orders between two cuts, as a problem.
pub(super) struct Stretch {
    pub problem: Problem,
    /// The whole problem's number of each order.
    orders: Vec<u32>,
    worths: Vec<Worth>,
    firm: Vec<bool>,
    pub start: Sequences,
}

impl<'a> Decomposition<'a> {
    /// A stretch has about `size` orders, but the first has only this `share` of that. With `pins_late`, a pin
    /// is as late as can be, which gives the time to spare to the stretches before it.
    pub fn new(
        task: &'a Task<'a>,
        plan: &Sequences,
        size: usize,
        share: f64,
        pins_late: bool,
    ) -> Self {
        let routes =
            || plan.iter().enumerate().map(|(line, orders)| Route::of(task.problem, line, orders));
        let clocks: Vec<Vec<f64>> = routes()
            .enumerate()
            .map(|(line, route)| clocks(task.problem, line, &route.ends(false)))
            .collect();
        let mut is_placed = vec![false; task.problem.len()];
        for &order in plan.iter().flatten() {
            is_placed[order as usize] = true;
        }
        let is_rejected = |&group: &u32| !is_placed[task.members(group)[0] as usize];
        let rejected_groups = (0..task.groups.len() as u32).filter(is_rejected);
        // Orders are numbered by due date, so an order's number is its due date on the shared clock.
        let due_clock = |group: u32| f64::from(task.members(group)[0]);

        let mut times: Vec<f64> = clocks.concat();
        for group in rejected_groups.clone() {
            times.extend(std::iter::repeat_n(due_clock(group), task.members(group).len()));
        }
        times.sort_unstable_by(f64::total_cmp);
        let cuts: Vec<f64> =
            times.into_iter().skip((share * size as f64) as usize).step_by(size).collect();

        let mut rejected = vec![Vec::new(); cuts.len() + 1];
        for group in rejected_groups {
            rejected[cuts.partition_point(|&cut| cut <= due_clock(group))].push(group);
        }
        let cut_line = |(line, route): (usize, Route<'_>)| CutLine {
            orders: plan[line].clone(),
            ends: route.ends(pins_late),
            pins: cuts
                .iter()
                .map(|&cut| clocks[line].partition_point(|&clock| clock < cut))
                .collect(),
            anchors: anchors(task.problem, line, &plan[line]),
        };
        Self { task, lines: routes().enumerate().map(cut_line).collect(), rejected }
    }

    pub fn len(&self) -> usize {
        self.rejected.len()
    }

    pub fn stretch(&self, number: usize) -> Stretch {
        let (task, whole) = (self.task, self.task.problem);
        let ranges: Vec<Option<Range<usize>>> =
            self.lines.iter().map(|line| line.range(number)).collect();
        let open_lines =
            || (0..ranges.len()).filter_map(|line| Some((line, ranges[line].clone()?)));
        let mut orders: Vec<u32> = open_lines()
            .flat_map(|(line, range)| self.lines[line].with_pin(&range))
            .copied()
            .collect();
        orders.extend(self.rejected[number].iter().flat_map(|&group| task.members(group)));
        orders.sort_unstable();
        let local = |order: &u32| orders.binary_search(order).ok().map(|local| local as u32);

        let pins: Vec<Option<Window>> =
            (0..ranges.len()).map(|line| self.pinned(line, ranges[line].as_ref()?.end)).collect();
        let is_pin = |order: &u32| pins.iter().flatten().any(|pin| pin.order == *order);
        let line_after = |line: usize| {
            self.line_from(line, ranges[line].as_ref().map_or(0, |range| range.start))
        };
        let mut problem = Problem::new((0..ranges.len()).map(line_after).collect());
        let (mut worths, mut firm) = (Vec::new(), Vec::new());
        for order in &orders {
            if is_pin(order) {
                problem.push(pins.iter().flatten().filter(|pin| pin.order == *order).copied());
            } else {
                let open = whole
                    .windows(*order)
                    .iter()
                    .filter(|window| ranges[window.line as usize].is_some());
                problem.push(open.map(|window| before_pin(window, pins[window.line as usize])));
            }
            // A group that reaches past the stretch stays accepted, so each of its orders is firm.
            let group = task.group_of(*order).expect("it is in a group");
            let (own, members) = (task.groups[group as usize], task.members(group));
            let is_free = !own.is_firm
                && members.iter().all(|order| local(order).is_some() && !is_pin(order));
            problem.groups.push(is_free.then_some(group));
            firm.push(!is_free);
            worths.push(share_of(own.worth, members, *order));
        }

        let (mut start, mut kept) = (problem.no_sequences(), problem.no_sequences());
        for (line, range) in open_lines() {
            let cut_line = &self.lines[line];
            start[line] = cut_line.with_pin(&range).iter().filter_map(local).collect();
            let kept_within = cut_line.kept_within(&whole.kept()[line], range);
            kept[line] = kept_within.iter().filter_map(local).collect();
        }
        problem.keep(kept);
        Stretch { problem, orders, worths, firm, start }
    }

    /// The window of the pin at a position, which leaves it no slack.
    fn pinned(&self, line: usize, position: usize) -> Option<Window> {
        let CutLine { orders, ends, .. } = &self.lines[line];
        let window = self.task.problem.window(*orders.get(position)?, line)?;
        Some(Window { release: ends[position] - window.length, due: ends[position], ..*window })
    }

    /// A line as the pin before a position leaves it.
    fn line_from(&self, line: usize, position: usize) -> Line {
        let own = self.task.problem.lines[line].clone();
        match position.checked_sub(1).and_then(|before| self.pinned(line, before)) {
            Some(pin) => Line { free_from: pin.due as u64, last_product: Some(pin.product), ..own },
            None => own,
        }
    }

    /// The plan with new sequences for some of its stretches, unless an order is then late. Only one
    /// that takes no time, and so could pass a pin, can make it so.
    pub fn merge(&self, improved: &[(usize, Sequences)]) -> Option<Sequences> {
        let mut by_stretch = vec![None; self.len()];
        for (number, sequences) in improved {
            by_stretch[*number] = Some(sequences);
        }
        let mut plan = self.task.problem.no_sequences();
        for (line, cut_line) in self.lines.iter().enumerate() {
            for (number, sequences) in by_stretch.iter().enumerate() {
                let Some(range) = cut_line.range(number) else { continue };
                plan[line].extend(match sequences {
                    Some(sequences) => &sequences[line],
                    None => cut_line.with_pin(&range),
                });
            }
        }
        (replay(self.task.problem, &plan) == plan).then_some(plan)
    }
}

impl CutLine {
    /// The positions between a stretch's two pins. There are none if both cuts have the same pin.
    fn range(&self, stretch: usize) -> Option<Range<usize>> {
        let start = stretch.checked_sub(1).map_or(0, |cut| self.pins[cut] + 1);
        let end = self.pins.get(stretch).copied().unwrap_or(self.orders.len());
        (start <= end).then_some(start..end)
    }

    /// The orders in a `range`, and the pin after them if there is one.
    fn with_pin(&self, range: &Range<usize>) -> &[u32] {
        &self.orders[range.start..self.orders.len().min(range.end + 1)]
    }

    /// Those of the `kept` orders that would be in their places if they ran within `range`.
    fn kept_within<'k>(&self, kept: &'k [u32], range: Range<usize>) -> &'k [u32] {
        let [before, after] = [range.start, range.end + 1]
            .map(|position| self.anchors.partition_point(|&(at, _)| at < position));
        let first = self.anchors[..before].last().map_or(0, |&(_, place)| place as usize + 1);
        let end = self.anchors.get(after).map_or(kept.len(), |&(_, place)| place as usize);
        &kept[first..end]
    }
}

impl Stretch {
    /// Its part of the `whole` task.
    pub fn task(&self, whole: &Task<'_>) -> Task<'_> {
        let task = Task::new(&self.problem, |order| self.worths[order], &self.firm);
        let penalties = self.orders.iter().filter_map(|&order| whole.penalties.get(order as usize));
        task.with_penalties(penalties.copied().collect()).with_aims_of(whole)
    }

    /// `sequences` of its own orders, in the whole problem's numbers.
    pub fn in_whole(&self, sequences: &Sequences) -> Sequences {
        let renumber =
            |orders: &Vec<u32>| orders.iter().map(|&order| self.orders[order as usize]).collect();
        sequences.iter().map(renumber).collect()
    }
}

/// A `window` that closes when the `pin` starts.
fn before_pin(window: &Window, pin: Option<Window>) -> Window {
    Window { due: pin.map_or(window.due, |pin| pin.release.min(window.due)), ..*window }
}

/// An even share of a group's `worth` for one of its `members`. The first has what is left over.
fn share_of(worth: Worth, members: &[u32], order: u32) -> Worth {
    let size = members.len() as u64;
    worth.map(|worth| worth / size + if order == members[0] { worth % size } else { 0 })
}

/// The positions of a line's `orders` that are in their kept places, with those places.
fn anchors(problem: &Problem, line: usize, orders: &[u32]) -> Vec<(usize, u32)> {
    let mut unmoved = problem.unmoved(line, orders.iter().copied()).into_iter().peekable();
    let mut anchors = Vec::new();
    for (position, order) in orders.iter().enumerate() {
        if unmoved.next_if_eq(order).is_some()
            && let Some((_, place)) = problem.kept_place(*order)
        {
            anchors.push((position, place));
        }
    }
    anchors
}

/// Some rising `times` of one line, on a clock that all the lines share: how many orders are due by then.
fn clocks(problem: &Problem, line: usize, times: &[i64]) -> Vec<f64> {
    // The clock is linear between these pairs of a due date and a count.
    let mut knots: Vec<(i64, f64)> = vec![(0, 0.0)];
    for order in (0..problem.len() as u32).step_by(problem.len() / KNOTS + 1) {
        let last = knots.last_mut().expect("there is a first");
        match problem.window(order, line) {
            Some(window) if window.target > last.0 => knots.push((window.target, f64::from(order))),
            Some(window) if window.target == last.0 && window.target > 0 => {
                last.1 = f64::from(order)
            }
            _ => {}
        }
    }
    let clock = |&time: &i64| {
        let next = knots.partition_point(|&(due, _)| due <= time);
        let (from, first) = knots[next - 1];
        let onward =
            |&(to, last): &(i64, f64)| (last - first) * (time - from) as f64 / (to - from) as f64;
        first + knots.get(next).map_or(0.0, onward)
    };
    times.iter().map(clock).collect()
}
