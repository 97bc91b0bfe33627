//! Tries a plan's orders with some more, in any sequence.

use super::Goal;
use super::problem::{empty_problem, window};
use crate::planning::decisions::{Decisions, Sequences, filtered, marked_among};
use crate::planning::model::{Model, Operation, Slot};
use crate::planning::timetable::{Run, Timetable};
use crate::planning::units::{Instant, OrderId, Quantity, Work};
use crate::solver::Stop;
use crate::solver::sequencing::{self, Problem, Purpose, Task};

/// One row of an enquiry.
#[derive(Clone, Copy, Debug)]
pub(in crate::planning) struct Item {
    pub product: u32,
    pub quantity: Quantity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::planning) enum Outcome {
    /// The items have a place, and the last of them ends then.
    Placed(Instant),
    /// It is proven that they have no place.
    Impossible,
    /// The search has found none, and proves nothing.
    NotFound,
    OutOfTime,
}

pub(in crate::planning) struct Trial<'a> {
    model: &'a Model,
    decisions: &'a Decisions,
    timetable: &'a Timetable,
    /// Those that could be moved, by due date.
    runs: Vec<Run>,
}

/// The solver's problem, in which the items stand among the runs by their due date.
struct Posed {
    problem: Problem,
    items: std::ops::Range<usize>,
    /// The plan, without the items.
    start: Sequences,
}

impl Item {
    /// It may have to start no sooner than `from` some instant.
    pub fn operation(self, model: &Model, line: usize, from: Option<Instant>) -> Option<Operation> {
        let length = model.speeds.time_for(self.product, line, self.quantity)?;
        let release = from.map_or(Work::ZERO, |from| model.lines[line].not_before(from));
        Some(Operation { product: self.product, release, setup_release: Work::ZERO, length })
    }
}

impl<'a> Trial<'a> {
    pub fn new(model: &'a Model, decisions: &'a Decisions, timetable: &'a Timetable) -> Self {
        let mut runs: Vec<Run> =
            (0..model.lines.len()).flat_map(|line| timetable.queued(line)).copied().collect();
        runs.sort_by_key(|run| run.order);
        Self { model, decisions, timetable, runs }
    }

    /// Looks briefly for a plan that has the `items` in a `slot`, and in which no run is late or later.
    ///
    /// A date must hold when it is taken, which is another search. So one that is found by luck does not count:
    /// a search with other random numbers must find it too.
    pub fn place(&self, items: &[Item], slot: Slot, goal: &mut Goal<'_>) -> Outcome {
        let first = self.probe(items, slot, 0, goal);
        let Outcome::Placed(end) = first else { return first };
        let mut confirm = |slot: Slot| match self.probe(items, slot, 1, goal) {
            Outcome::Placed(_) => Outcome::Placed(slot.by),
            other => other,
        };
        match confirm(self.model.slot(None, end)) {
            Outcome::NotFound | Outcome::Impossible if end < slot.by => confirm(slot),
            outcome => outcome,
        }
    }

    fn probe(&self, items: &[Item], slot: Slot, seed: u64, goal: &mut Goal<'_>) -> Outcome {
        let Some(Posed { problem, items, start }) = self.pose(items, slot) else {
            return Outcome::NotFound;
        };
        let sequences = match place_all(&problem, |_| true, &start, seed, goal) {
            Ok(sequences) => sequences,
            Err(outcome) => return outcome,
        };
        let lines = sequencing::check(&problem, &vec![true; problem.len()], &sequences);
        let ends = lines.iter().enumerate().flat_map(|(line, runs)| {
            let of_items = runs.iter().filter(|run| items.contains(&run.order));
            of_items.map(move |run| self.model.instant(line, Work::new(run.end)))
        });
        Outcome::Placed(ends.max().unwrap_or(slot.by).min(slot.by))
    }

    /// The unpromised orders with the least `worth` found whose rejection makes room for the `items`.
    pub fn displace(
        &self,
        items: &[Item],
        slot: Slot,
        worth: impl Fn(OrderId) -> u64,
        goal: &mut Goal<'_>,
    ) -> Option<Vec<OrderId>> {
        let Posed { mut problem, items, start } = self.pose(items, slot)?;
        // The order that a number of the problem stands for, unless that is an item or a promise.
        let open_order = |number: usize| {
            if items.contains(&number) {
                return None;
            }
            let at = if number < items.start { number } else { number - items.len() };
            let order = self.runs[at].order;
            (!self.decisions.standing(order).is_promised()).then_some(order)
        };
        let firm: Vec<bool> =
            (0..problem.len()).map(|number| open_order(number).is_none()).collect();
        if !firm.contains(&false) {
            return None;
        }
        let group = |number: usize| self.model.group(open_order(number)?).map(|group| group as u32);
        problem.groups = (0..problem.len()).map(group).collect();
        let promises = filtered(&start, |order| firm[order as usize]);
        let promises = sequencing::replay(&problem, &promises);
        let promised = place_all(&problem, |number| firm[number], &promises, 0, goal).ok()?;

        let task = Task::new(&problem, |number| [open_order(number).map_or(0, &worth), 0], &firm);
        let found = sequencing::search(&task, &promised, goal.counting(1, 1.0));
        let stays = marked_among(&found.sequences, problem.len());
        Some((0..problem.len()).filter(|&number| !stays[number]).filter_map(open_order).collect())
    }

    /// `None` if the times are past the solver's limit.
    fn pose(&self, items: &[Item], Slot { from, by }: Slot) -> Option<Posed> {
        let model = self.model;
        let mut problem = empty_problem(model, self.decisions);
        let first = self.runs.partition_point(|run| model.due(run.order) <= by);
        let add_run = |problem: &mut Problem, run: &Run| {
            let operations = model.operations(run.order);
            problem.push(
                operations.map(|(line, operation)| window(line, &operation, self.limit(run, line))),
            );
        };
        for run in &self.runs[..first] {
            add_run(&mut problem, run);
        }
        for item in items {
            let on_line = |line: usize| {
                let operation = item.operation(model, line, from)?;
                Some(window(line, &operation, Some(model.lines[line].done_by(by))))
            };
            problem.push((0..model.lines.len()).filter_map(on_line));
        }
        for run in &self.runs[first..] {
            add_run(&mut problem, run);
        }

        let number = |run: &Run| {
            let at = self.runs.partition_point(|other| other.order < run.order);
            (if at < first { at } else { at + items.len() }) as u32
        };
        let numbers = |line: usize| self.timetable.queued(line).iter().map(number).collect();
        let start: Sequences = (0..model.lines.len()).map(numbers).collect();
        // A search for promises starts in the same way, and so finds what this does.
        problem.keep(start.clone());
        problem.fits_its_numbers().then_some(Posed {
            problem,
            items: first..first + items.len(),
            start,
        })
    }

    /// The work by which a run must end on a line. One that is past due has been given its end as its date.
    fn limit(&self, run: &Run, line: usize) -> Option<Work> {
        let limit = if run.is_past_due {
            Some(self.model.lines[line].done_by(self.model.instant(run.line.into(), run.end)))
        } else {
            self.model.on_time_work(run.order, line)
        };
        if line == usize::from(run.line) { limit.max(Some(run.end)) } else { limit }
    }
}

/// A plan with each order that is `wanted`, or why there is none.
fn place_all(
    problem: &Problem,
    wanted: impl Fn(usize) -> bool,
    start: &Sequences,
    seed: u64,
    goal: &mut Goal<'_>,
) -> Result<Sequences, Outcome> {
    let needed = (0..problem.len()).filter(|&number| wanted(number)).count() as u64;
    let mut task = Task::first_step(problem, |number| [wanted(number).into(), 0], &[]);
    task.purpose = Purpose::Probe;
    if task.total()[0] < needed {
        return Err(Outcome::Impossible);
    }
    let found = sequencing::search(&task, start, goal.counting(1, 1.0).with_seed(seed));
    if found.achieved[0] == needed {
        Ok(found.sequences)
    } else if found.bound[0] < needed {
        Err(Outcome::Impossible)
    } else if matches!(found.stop, Some(Stop::TimeLimit | Stop::Interrupted)) {
        Err(Outcome::OutOfTime)
    } else {
        Err(Outcome::NotFound)
    }
}
