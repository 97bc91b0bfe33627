//! The line time that is for sale, and the ways in which each order could buy it.

use std::ops::Range;

use super::setups::LeastSetups;
use super::spans::Spans;
use crate::solver::portable::ln;
use crate::solver::sequencing::model::{Task, Window};
use crate::solver::sequencing::parameters::time_prices::*;

/// One way to buy the time for an order: within a span of one kind of line.
#[derive(Clone, Copy)]
pub(super) struct Way {
    pub span: u32,
    pub line: u32,
    pub time: i64,
    pub log_time: f64,
}

pub(super) struct Market<'a> {
    pub task: &'a Task<'a>,
    /// The worth that is priced.
    pub which: usize,
    pub kinds: Vec<Kind>,
    /// For each span that is one slot, its time on all the lines of its kind.
    pub supply: Vec<f64>,
    /// The logarithm of each span's time.
    pub sizes: Vec<f64>,
    /// The ways of each order in turn, two for each window, and where each order's start.
    pub all_ways: Vec<Way>,
    starts: Vec<u32>,
}

/// The lines that are like `line`. Their spans are numbered from `first` on.
pub(super) struct Kind {
    pub line: usize,
    pub count: usize,
    pub spans: Spans,
    pub first: usize,
}

impl<'a> Market<'a> {
    pub fn new(task: &'a Task<'a>, which: usize) -> Self {
        let lines = &task.problem.lines;
        let setups = LeastSetups::new(task);
        let is_first = |line: usize| task.kinds[line] == line;
        let windows =
            |order: u32| task.open_windows(order).filter(|window| is_first(window.line as usize));
        let times = |window: &Window| {
            let free_from = lines[window.line as usize].free_from as i64;
            let start = (window.release - setups.of(window)).max(free_from);
            start.min(window.due)..window.due
        };

        let mut cuts = vec![Vec::new(); lines.len()];
        for window in task.orders().iter().flat_map(|&order| windows(order)) {
            let Range { start, end } = times(window);
            cuts[window.line as usize].extend([start, end]);
        }
        let [fewest_each, most_each, in_all] = SLOTS;
        let kind_count = (0..lines.len()).filter(|&line| is_first(line)).count();
        let most_slots = (in_all / kind_count.max(1)).clamp(fewest_each, most_each);
        let (mut kinds, mut supply) = (Vec::new(), Vec::new());
        for (line, cuts) in cuts.into_iter().enumerate().filter(|&(line, _)| is_first(line)) {
            let count = task.kinds.iter().filter(|&&kind| kind == line).count();
            let spans = Spans::new(cuts, most_slots);
            let first = supply.len();
            supply.extend(spans.lengths().map(|length| length as f64 * count as f64));
            supply.resize(first + spans.len(), 0.0);
            kinds.push(Kind { line, count, spans, first });
        }

        let (mut all_ways, mut starts) = (Vec::new(), vec![0]);
        for order in 0..task.problem.len() as u32 {
            if task.group_of(order).is_some() {
                for window in windows(order) {
                    let kind =
                        &kinds[kinds.partition_point(|kind| kind.line < window.line as usize)];
                    let time = window.length + setups.of(window);
                    let log_time = ln((time as f64).max(1e-9));
                    let way = |span: usize| Way {
                        span: (kind.first + span) as u32,
                        line: window.line,
                        time,
                        log_time,
                    };
                    all_ways.extend(kind.spans.around(times(window)).map(way));
                }
            }
            starts.push(all_ways.len() as u32);
        }
        let mut market = Self { task, which, kinds, sizes: Vec::new(), supply, all_ways, starts };
        let mut sizes = market.supply.clone();
        for (span, [first, second]) in market.halves() {
            sizes[span] = sizes[first] + sizes[second];
        }
        market.sizes = sizes.iter().map(|size| ln(size + 1e-9)).collect();
        market
    }

    pub fn ways(&self, order: u32) -> &[Way] {
        &self.all_ways
            [self.starts[order as usize] as usize..self.starts[order as usize + 1] as usize]
    }

    pub fn slots(&self) -> impl Iterator<Item = usize> {
        self.kinds.iter().flat_map(|kind| kind.first..kind.first + kind.spans.slots())
    }

    /// Each span of more than one slot with its two halves, the short ones first.
    pub fn halves(&self) -> impl DoubleEndedIterator<Item = (usize, [usize; 2])> {
        self.kinds.iter().flat_map(|&Kind { ref spans, first, .. }| {
            spans
                .halves()
                .map(move |(span, halves)| (first + span, halves.map(|half| first + half)))
        })
    }
}
