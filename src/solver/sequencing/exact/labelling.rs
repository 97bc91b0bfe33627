//! The best plan for one line whose windows are narrow, by dynamic programming over time.
//!
//! All that matters of a sequence is when it ends, its last product, and which of its orders could be run
//! again. In narrow windows those are few, however long the book is. A sequence is dropped if another ends no
//! later, with the same product, at least its worth, and none but those orders to keep clear of. With
//! [`Completions`], it is also dropped if it cannot reach a given worth.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use super::completions::Completions;
use super::members;
use crate::solver::limits::{Stop, Watch};
use crate::solver::sequencing::model::{Line, Sequences, Task, Window};
use crate::solver::sequencing::parameters::labelling::*;

/// A set of the orders that are open, each of which has a bit for as long as it can start.
type Bits = u64;

/// How good a sequence is. The fields count in turn.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    firm_orders: u32,
    /// Its worth, less its late costs.
    net: i128,
    second_worth: u64,
}

/// A sequence. Of two that end together, the better comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Label {
    free: Reverse<i64>,
    merit: Merit,
    /// Those of its orders that could run again.
    recent: Reverse<Bits>,
    last: Option<u32>,
    /// The place in the trail of the sequence that it extends.
    parent: u32,
    /// Whether it adds its last order to that. Otherwise it only waits.
    adds_last: bool,
}

pub(crate) enum Outcome {
    GoesOn,
    /// The best plan, of those that were not dropped for their worth.
    Solved(Sequences),
    TooWide,
}

pub(crate) struct Labelling<'a> {
    task: &'a Task<'a>,
    line: &'a Line,
    /// By release. So many have been opened.
    windows: Vec<&'a Window>,
    opened: usize,
    /// The order that each bit is, and the bits that are in use.
    open: [Option<&'a Window>; Bits::BITS as usize],
    in_use: Bits,
    labels: BinaryHeap<Label>,
    /// For each last product, the labels that have been extended since the latest release, the best first.
    extended: HashMap<Option<u32>, Vec<(Merit, Bits)>>,
    /// For each label that has been extended, the one before it and the order that it adds.
    trail: Vec<(u32, Option<u32>)>,
    /// The best label that has been extended, and its place in the trail.
    best: (Merit, u32),
    /// How many labels have been made.
    pub made: usize,
}

/// The best plan, unless there are other lines or groups, or the windows are too wide.
pub(crate) fn solve(task: &Task<'_>, watch: &mut Watch<'_>) -> Result<Option<Sequences>, Stop> {
    let Some(mut labelling) = Labelling::new(task) else { return Ok(None) };
    loop {
        let (work, outcome) = labelling.step(None);
        watch.spend(work)?;
        let allowance = (FIRST_ALLOWANCE + ALLOWANCE_EACH * labelling.opened).min(MOST_SEQUENCES);
        match outcome {
            Outcome::GoesOn if labelling.made <= allowance => {}
            Outcome::Solved(sequences) => return Ok(Some(sequences)),
            _ => return Ok(None),
        }
    }
}

impl<'a> Labelling<'a> {
    /// `None` if there are other lines or groups.
    pub fn new(task: &'a Task<'a>) -> Option<Self> {
        let [line] = &task.problem.lines[..] else { return None };
        if task.groups.len() != task.orders().len() {
            return None;
        }
        let mut windows: Vec<&Window> =
            task.orders().iter().flat_map(|&order| task.open_windows(order)).collect();
        windows.sort_by_key(|window| window.release);
        let first = Label {
            free: Reverse(line.free_from as i64),
            merit: Merit::default(),
            recent: Reverse(0),
            last: None,
            parent: 0,
            adds_last: false,
        };
        Some(Self {
            task,
            line,
            windows,
            opened: 0,
            open: [None; Bits::BITS as usize],
            in_use: 0,
            labels: BinaryHeap::from([first]),
            extended: HashMap::new(),
            trail: Vec::new(),
            best: (first.merit, 0),
            made: 0,
        })
    }

    /// Extends the label that ends first, and gives the work. With `pruning`, a sequence must be able to reach a worth.
    pub fn step(&mut self, pruning: Option<(&Completions, u64)>) -> (usize, Outcome) {
        let Some(label) = self.labels.pop() else { return (0, Outcome::Solved(self.best_plan())) };
        let Reverse(free) = label.free;
        self.in_use = self.able_to_start(self.in_use, free);
        if !self.open_up_to(free) || self.labels.len() > MOST_WAITING {
            return (0, Outcome::TooWide);
        }
        let product = match label.last {
            Some(last) => Some(self.task.problem.windows(last)[0].product),
            None => self.line.last_product,
        };
        let key = if self.line.changeovers.longest > 0 { product } else { None };
        let rivals = self.extended.entry(key).or_default();
        let as_good = rivals.partition_point(|&(merit, _)| merit >= label.merit);
        let others = self.in_use & !label.recent.0;
        let work = STEPS_OF_A_LABEL + as_good / 8;
        let is_dominated = rivals[..as_good].iter().rev().any(|&(_, recent)| recent & others == 0);
        if is_dominated {
            return (work, Outcome::GoesOn);
        }
        rivals.insert(as_good, (label.merit, label.recent.0));

        let here = self.trail.len() as u32;
        self.trail.push((label.parent, if label.adds_last { label.last } else { None }));
        self.best = self.best.max((label.merit, here));
        for bit in members(others) {
            if let Some(longer) = self.extend(label, product, bit, here) {
                self.keep(longer, pruning);
            }
        }
        // For any later order, the line loses nothing by standing idle until it must be set up.
        if let Some(next) = self.windows.get(self.opened) {
            let free = next.release - self.longest_setup();
            let recent = Reverse(self.able_to_start(label.recent.0, free));
            let idle =
                Label { free: Reverse(free), recent, parent: here, adds_last: false, ..label };
            self.keep(idle, pruning);
        }
        (work + 2 * others.count_ones() as usize, Outcome::GoesOn)
    }

    /// Whether there are bits enough for the orders that are open at any one time.
    pub fn is_narrow(&self) -> bool {
        let open_at = |release: i64| {
            let is_open = |window: &Window| {
                window.release <= release
                    && release - self.longest_setup() + window.length <= window.due
            };
            self.windows.iter().filter(|window| is_open(window)).count()
        };
        self.windows.iter().all(|window| open_at(window.release) <= self.open.len())
    }

    fn longest_setup(&self) -> i64 {
        (self.line.setup + self.line.changeovers.longest) as i64
    }

    fn window(&self, bit: usize) -> &'a Window {
        self.open[bit].expect("the bit is in use")
    }

    fn able_to_start(&self, bits: Bits, free: i64) -> Bits {
        let can_start = |&bit: &usize| free + self.window(bit).length <= self.window(bit).due;
        members(bits).filter(can_start).fold(0, |bits, bit| bits | 1 << bit)
    }

    /// Gives a bit to each order that a line which is `free` then could start to set up for, unless they are too many.
    fn open_up_to(&mut self, free: i64) -> bool {
        while let Some(&window) = self.windows.get(self.opened)
            && window.release <= free + self.longest_setup()
        {
            let bit = self.in_use.trailing_ones() as usize;
            let Some(slot) = self.open.get_mut(bit) else { return false };
            *slot = Some(window);
            self.in_use |= 1 << bit;
            self.opened += 1;
            // What was extended before has yet to try this order, which its idle copy does.
            self.extended.clear();
        }
        true
    }

    /// A `label` with one more order, if that is then in time.
    fn extend(&self, label: Label, product: Option<u32>, bit: usize, here: u32) -> Option<Label> {
        let (task, window) = (self.task, self.window(bit));
        let end = window.end_after(self.line, label.free.0, product);
        if end > window.due {
            return None;
        }
        let group = task.groups[task.group_of(window.order)? as usize];
        let net = i128::from(group.worth[0]) - i128::from(task.late_cost(window, end));
        Some(Label {
            free: Reverse(end),
            merit: Merit {
                firm_orders: label.merit.firm_orders + u32::from(group.is_firm),
                net: label.merit.net + net,
                second_worth: label.merit.second_worth + group.worth[1],
            },
            recent: Reverse(self.able_to_start(label.recent.0 | 1 << bit, end)),
            last: Some(window.order),
            parent: here,
            adds_last: true,
        })
    }

    fn keep(&mut self, label: Label, pruning: Option<(&Completions, u64)>) {
        let recent = members(label.recent.0).map(|bit| self.window(bit).order);
        let may_reach = |(completions, worth): (&Completions, u64)| {
            label.merit.net + completions.most(label.last, label.free.0, recent) >= worth.into()
        };
        if pruning.is_none_or(may_reach) {
            self.labels.push(label);
            self.made += 1;
        }
    }

    fn best_plan(&self) -> Sequences {
        let mut sequence = Vec::new();
        let (_, mut at) = self.best;
        // The trail starts with the empty sequence.
        while at > 0 {
            let (parent, order) = self.trail[at as usize];
            sequence.extend(order);
            at = parent;
        }
        sequence.reverse();
        vec![sequence]
    }

    /// What the best plan so far is worth, if it has every firm order.
    pub fn achieved(&self) -> Option<i128> {
        let (merit, _) = self.best;
        let firm_orders = self.task.groups.iter().filter(|group| group.is_firm).count();
        (merit.firm_orders as usize == firm_orders).then_some(merit.net)
    }
}
