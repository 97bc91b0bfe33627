//! The fluid relaxation as a linear program: what share of each stream flows to each line.
//!
//! Flows fit a line if no interval is overfilled by those whose windows lie within it (Horn, 1974). There is a row for
//! each interval that has been overfilled so far.

use std::ops::Range;

use super::Choices;
use super::dual_simplex::DualSimplex;
use crate::solver::limits::{Stop, Watch};
use crate::solver::random::Random;
use crate::solver::sequencing::parts::Division;
use crate::solver::sequencing::parts::fluid::Fluid;
use crate::solver::sequencing::parts::relaxation::Relaxation;

/// A mean order's time costs once to twice this share of its worth, so that few solutions tie.
const PERTURBATION: f64 = 1e-4;
/// An interval may be overfilled by this share.
const TOLERANCE: f64 = 1e-7;
/// No sum of a bound is off by this share of its terms.
const ROUNDING: f64 = 1e-11;

/// A stream on one line.
pub(super) struct Flow {
    pub stream: usize,
    line: usize,
    /// The time that all of the stream would take, and when.
    length: f64,
    window: Range<i64>,
}

/// The row that keeps some of a line's time from being overfilled.
struct Interval {
    line: usize,
    times: Range<i64>,
    row: usize,
}

/// Its first variables are the shares of the flows, and then come those of the groups.
pub(super) struct Flows<'a> {
    fluid: &'a Fluid<'a>,
    /// By stream, and for each line by due date.
    flows: Vec<Flow>,
    on_lines: Vec<Vec<usize>>,
    /// Each stream's, as annealing counts it.
    worths: Vec<f64>,
    intervals: Vec<Interval>,
    simplex: DualSimplex,
}

impl<'a> Flows<'a> {
    /// The `seed` breaks its ties.
    pub fn new(division: &Division<'_>, relaxation: &'a Relaxation<'a>, seed: u64) -> Self {
        let Relaxation { fluid, groups, .. } = relaxation;
        let (mut flows, mut worths) = (Vec::new(), Vec::new());
        for (at, stream) in fluid.streams.iter().enumerate() {
            let level = division.demands[stream.order as usize].level;
            worths.push(groups.weight(level) * stream.worth[0] as f64);
            flows.extend(fluid.ways(stream).map(|(line, length, window)| Flow {
                stream: at,
                line,
                length: length as f64,
                window,
            }));
        }
        let mut on_lines = vec![Vec::new(); division.problem.lines.len()];
        for (at, flow) in flows.iter().enumerate() {
            on_lines[flow.line].push(at);
        }
        for own in &mut on_lines {
            own.sort_by_key(|&at| flows[at].window.end);
        }

        let mut random = Random::new(seed);
        let mean_time = groups.mean_time * fluid.fineness as f64;
        let gain = |flow: &Flow| {
            let cost = PERTURBATION * (1.0 + random.fraction()) * flow.length / mean_time;
            worths[flow.stream] - cost
        };
        let gains = flows.iter().map(gain).chain(vec![0.0; groups.len()]);
        let mut simplex = DualSimplex::new(gains.collect());
        // A stream flows as far as its group is accepted, or at most so far if the group can do without it.
        for (at, stream) in fluid.streams.iter().enumerate() {
            let own = (0..flows.len()).filter(|&flow| flows[flow].stream == at);
            let terms = own.map(|flow| (flow, 1.0)).chain([(flows.len() + stream.group, -1.0)]);
            simplex.add_row(terms, [if stream.is_needed { 0.0 } else { f64::NEG_INFINITY }, 0.0]);
        }
        Self { fluid, flows, on_lines, worths, intervals: Vec::new(), simplex }
    }

    /// How much of a group is accepted.
    pub fn share_of(&self, group: usize) -> f64 {
        self.simplex.value(self.flows.len() + group)
    }

    pub fn pivots(&self) -> usize {
        self.simplex.pivots
    }

    /// Says whether it has found the best solution for these `choices`. It gives up once that is below what is `wanted`.
    pub fn solve(
        &mut self,
        choices: &Choices,
        wanted: f64,
        watch: &mut Watch<'_>,
    ) -> Result<bool, Stop> {
        for (group, choice) in choices.iter().enumerate() {
            let bounds = choice.map_or([0.0, 1.0], |is_accepted| [f64::from(is_accepted); 2]);
            self.simplex.set_bounds(self.flows.len() + group, bounds);
        }
        // Less what the perturbation may cost.
        let wanted = wanted * (1.0 - 3.0 * PERTURBATION);
        while self.simplex.optimize(wanted, watch)? {
            let overfilled: Vec<_> = (0..self.on_lines.len())
                .filter_map(|line| Some((line, self.most_overfilled(line)?)))
                .collect();
            if overfilled.is_empty() {
                return Ok(true);
            }
            for (line, times) in overfilled {
                self.add_interval(line, times);
            }
        }
        Ok(false)
    }

    /// The flows that a line has, by due date, each with its share.
    pub fn on_line(&self, line: usize) -> Vec<(&Flow, f64)> {
        let all = self.on_lines[line].iter().map(|&at| (&self.flows[at], self.simplex.value(at)));
        all.filter(|&(_, share)| share > TOLERANCE).collect()
    }

    fn most_overfilled(&self, line: usize) -> Option<Range<i64>> {
        let flows = self.on_line(line);
        let (mut most, mut found) = (1.0 + TOLERANCE, None);
        for start in flows.iter().map(|(flow, _)| flow.window.start) {
            let mut load = 0.0;
            for (flow, share) in flows.iter().filter(|(flow, _)| flow.window.start >= start) {
                load += share * flow.length;
                let times = start..flow.window.end;
                let fullness = load / capacity(&times);
                if fullness > most {
                    (most, found) = (fullness, Some(times));
                }
            }
        }
        // A row that is there already is violated by rounding alone.
        found.filter(|times| {
            !self.intervals.iter().any(|own| own.line == line && own.times == *times)
        })
    }

    fn add_interval(&mut self, line: usize, times: Range<i64>) {
        let capacity = capacity(&times);
        let within = self.on_lines[line].iter().filter(|&&at| self.flows[at].lies_within(&times));
        let terms = within.map(|&at| (at, self.flows[at].length / capacity));
        let row = self.simplex.add_row(terms, [f64::NEG_INFINITY, 1.0]);
        self.intervals.push(Interval { line, times, row });
    }

    /// The Lagrangian bound at the prices of the intervals. It holds for any prices, however they were rounded.
    pub fn bound(&self, choices: &Choices) -> f64 {
        let (mut all_time, mut costs) = (0.0, vec![0.0; self.flows.len()]);
        for Interval { line, times, row } in &self.intervals {
            let price = self.simplex.price(*row);
            all_time += price;
            if price > 0.0 {
                for &at in &self.on_lines[*line] {
                    if self.flows[at].lies_within(times) {
                        costs[at] += price * self.flows[at].length / capacity(times);
                    }
                }
            }
        }
        let mut least_costs = vec![f64::INFINITY; self.worths.len()];
        for (flow, cost) in self.flows.iter().zip(costs) {
            least_costs[flow.stream] = cost.min(least_costs[flow.stream]);
        }
        let mut gains = vec![0.0; choices.len()];
        for (at, stream) in self.fluid.streams.iter().enumerate() {
            let gain = (1.0 + ROUNDING) * self.worths[at] - (1.0 - ROUNDING) * least_costs[at];
            gains[stream.group] += if stream.is_needed { gain } else { gain.max(0.0) };
        }
        let gain = |(gain, choice): (&f64, &Option<bool>)| match choice {
            Some(true) => *gain,
            Some(false) => 0.0,
            None => gain.max(0.0),
        };
        (1.0 + ROUNDING) * all_time + gains.iter().zip(choices).map(gain).sum::<f64>()
    }
}

impl Flow {
    fn lies_within(&self, times: &Range<i64>) -> bool {
        times.start <= self.window.start && self.window.end <= times.end
    }
}

fn capacity(times: &Range<i64>) -> f64 {
    (times.end - times.start).max(1) as f64
}
