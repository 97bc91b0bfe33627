//! Makes exchanges that gain until there are none, looking only near the jobs that have new neighbours.
//!
//! With changeovers the move is or-opt of any two adjacent blocks. Nearly all that gain add little changeover time
//! (Subramanian and Farias, 2017), so they are built one new changeover at a time, the shortest first, as Lin and
//! Kernighan do. Without changeovers, single jobs are moved and swapped.

use super::tour::{DEPOT, Exchange, Instance, Tour};

pub(super) struct Descent {
    /// For each job, the others by the changeover to them. There are none on a line without changeovers.
    successors: Vec<Vec<usize>>,
    /// The most changeover time that a move may add, and the least that it must gain.
    most_added: f64,
    least_gain: f64,
    /// The jobs to look at, and whether each job is among them.
    waiting: Vec<usize>,
    is_waiting: Vec<bool>,
    /// How many exchanges it has weighed.
    pub weighed: u64,
}

impl Descent {
    pub fn new(instance: &Instance, most_added: f64, least_gain: f64) -> Self {
        let count = instance.jobs.len();
        let successors_of = |job: usize| {
            let mut others: Vec<usize> = (0..count).filter(|&other| other != job).collect();
            others.sort_by(|&first, &second| {
                instance.changeover(job, first).total_cmp(&instance.changeover(job, second))
            });
            others
        };
        let has_changeovers = instance.changeovers.iter().any(|&time| time > 0.0);
        Self {
            successors: if has_changeovers {
                (0..count).map(successors_of).collect()
            } else {
                vec![]
            },
            most_added,
            least_gain,
            waiting: Vec::new(),
            is_waiting: vec![false; count],
            weighed: 0,
        }
    }

    /// Makes an `exchange`, and notes the jobs beside its cuts.
    pub fn apply(&mut self, tour: &mut Tour<'_>, exchange: &Exchange) {
        let Exchange(first, second) = exchange;
        for cut in [first.start, first.end, second.start, second.end] {
            self.note(tour.jobs[cut - 1]);
            self.note(tour.jobs[cut]);
        }
        tour.apply(exchange);
        self.weighed += tour.jobs.len() as u64 / 4;
    }

    /// Descends from the jobs that have been noted.
    pub fn descend(&mut self, tour: &mut Tour<'_>) {
        while let Some(job) = self.waiting.pop() {
            self.is_waiting[job] = false;
            let Some(exchange) = self.gaining_exchange(tour, job) else { continue };
            let before = tour.cost();
            self.apply(tour, &exchange);
            // Beside the time of a forbidden changeover, rounding can pass for a gain.
            if tour.cost() >= before {
                return;
            }
        }
    }

    /// Descends from every job.
    pub fn descend_fully(&mut self, tour: &mut Tour<'_>) {
        for job in 0..self.is_waiting.len() {
            self.note(job);
        }
        self.descend(tour);
    }

    fn note(&mut self, job: usize) {
        if !std::mem::replace(&mut self.is_waiting[job], true) {
            self.waiting.push(job);
        }
    }

    fn gaining_exchange(&mut self, tour: &Tour<'_>, job: usize) -> Option<Exchange> {
        let has_changeovers = !self.successors.is_empty();
        if has_changeovers {
            let after = if job == DEPOT { 1 } else { tour.positions[job] + 1 };
            self.or_opt(tour, after)
        } else if job == DEPOT {
            None
        } else {
            self.single_move(tour, tour.positions[job])
        }
    }

    /// Moves the job at a `position` to another, or swaps it with the one there.
    fn single_move(&mut self, tour: &Tour<'_>, position: usize) -> Option<Exchange> {
        for other in (1..tour.end()).filter(|&other| other != position) {
            let (first, last) = (position.min(other), position.max(other));
            let cut = if position < other { first + 1 } else { last };
            let swap = Exchange(first..first + 1, last..last + 1);
            let relocation = Exchange(first..cut, cut..last + 1);
            for exchange in [swap, relocation] {
                self.weighed += 1;
                if tour.gains_by(&exchange, self.least_gain, self.most_added) {
                    return Some(exchange);
                }
            }
        }
        None
    }

    /// Swaps two adjacent blocks, with one of the three cuts before the position `first`.
    ///
    /// The job before each cut gets the job after the next cut, round in a circle. From one of the three, the first
    /// new changeover adds at most a third of what all add, and the first two at most two thirds.
    fn or_opt(&mut self, tour: &Tour<'_>, first: usize) -> Option<Exchange> {
        let added = |cut: usize, next: usize| {
            tour.changeover(cut - 1, next) - tour.changeover(cut - 1, cut)
        };
        let successors =
            |cut: usize| self.successors[tour.jobs[cut - 1]].iter().map(|&job| tour.positions[job]);
        let third_of_most = self.most_added / 3.0;
        for second in successors(first).take_while(|&next| added(first, next) <= third_of_most) {
            let allowed = 2.0 * third_of_most - added(first, second);
            for third in successors(second).take_while(|&next| added(second, next) <= allowed) {
                let Some([start, middle, end]) = in_circle(first, second, third) else { continue };
                self.weighed += 1;
                if added(second, third) + added(third, first) > allowed + third_of_most {
                    continue;
                }
                let exchange = Exchange(start..middle, middle..end);
                if tour.gains_by(&exchange, self.least_gain, self.most_added) {
                    return Some(exchange);
                }
            }
        }
        None
    }
}

/// Three cuts from the earliest on, if they follow each other round the circle.
#[inline]
fn in_circle(first: usize, second: usize, third: usize) -> Option<[usize; 3]> {
    let turns = [[first, second, third], [second, third, first], [third, first, second]];
    turns.into_iter().find(|[start, middle, end]| start < middle && middle < end)
}
