//! The most that a line can earn when an order's end changes what it earns, or its changeover waits for its
//! release. A product's orders then need not run by due date, so the `sweep` does not hold.
//!
//! This is the time-indexed relaxation of Abdul-Razaq and Potts (1988). The program may run an order more than
//! once, but never twice in a row. One whose product no other has does not come straight back after the next either.

use std::ops::Range;

use super::jobs::{Job, Jobs};

/// A look at one label takes as long as so many cells of the sweep.
const CELLS_IN_A_LOOK: usize = 2;
const NO_JOB: u16 = u16::MAX;
pub(super) const MOST_JOBS: usize = NO_JOB as usize;

/// A sequence.
#[derive(Clone, Copy)]
struct Label {
    earned: i64,
    /// Its last job, and when that starts.
    last: u16,
    start: u32,
    /// The job that may not come next.
    barred: u16,
}

/// The best label, and the best that bars another job.
type Pair = [Label; 2];

const NONE: Label = Label { earned: i64::MIN / 2, last: NO_JOB, start: 0, barred: NO_JOB };
const EMPTY: Label = Label { earned: 0, ..NONE };

/// Memory that is used again for each run.
#[derive(Clone, Default)]
pub(super) struct TimeIndexed {
    /// For each moment and product, the best labels that have ended with it by then.
    ended: Vec<Pair>,
    /// For each moment, the most that any of those has earned.
    most: Vec<i64>,
    /// For each product, its jobs.
    members: Vec<Range<usize>>,
    /// For each product, those that it may follow with their changeovers, the shortest first.
    sources: Vec<Vec<(usize, usize)>>,
    looks: usize,
}

#[inline]
fn offer(pair: &mut Pair, label: Label) {
    if label.earned > pair[0].earned {
        if label.barred != pair[0].barred {
            pair[1] = pair[0];
        }
        pair[0] = label;
    } else if label.earned > pair[1].earned && label.barred != pair[0].barred {
        pair[1] = label;
    }
}

/// The better of a `pair` that a job may follow.
#[inline]
fn before(pair: &Pair, job: usize) -> Label {
    pair[usize::from(usize::from(pair[0].barred) == job)]
}

impl TimeIndexed {
    /// The jobs that earn the most, from the last back, and the work that it took.
    pub fn solve<'j>(
        &mut self,
        jobs: &'j Jobs,
        prices: &[i64],
        ends: &[Range<u32>],
    ) -> (Vec<&'j Job>, usize) {
        let products = jobs.ready.len();
        self.prepare(jobs);
        let starts = |job: &Job| {
            let Range { start, end } = ends[job.order as usize];
            let first = job.release.max((start as usize).saturating_sub(job.length));
            first..(job.due + 1).min(end as usize).saturating_sub(job.length)
        };
        let starts: Vec<Range<usize>> = jobs.list.iter().map(starts).collect();
        for now in 0..jobs.moments {
            self.carry_on(now, products);
            for product in 0..products {
                // A product's jobs share their arrivals, unless a changeover may have to wait.
                let mut shared = None;
                for at in self.members[product].clone().filter(|&at| starts[at].contains(&now)) {
                    let job = &jobs.list[at];
                    let end = now + job.length;
                    let profit = prices[job.order as usize] - jobs.late_cost(at, end);
                    let follow = |label: Label, barred: u16| Label {
                        earned: label.earned + profit,
                        last: at as u16,
                        start: now as u32,
                        barred,
                    };
                    let cell = end * products + product;
                    if self.members[product].len() == 1 {
                        for label in self.arrivals(jobs, at, now) {
                            offer(&mut self.ended[cell], follow(label, label.last));
                        }
                    } else {
                        let arrivals = if job.setup_release + jobs.longest_changeover > now {
                            self.arrivals(jobs, at, now)
                        } else {
                            *shared.get_or_insert_with(|| self.arrivals(jobs, at, now))
                        };
                        offer(&mut self.ended[cell], follow(before(&arrivals, at), at as u16));
                    }
                    self.looks += 2;
                }
            }
        }
        let work =
            CELLS_IN_A_LOOK * (self.looks + self.ended.len()) + jobs.moments * jobs.list.len() / 2;
        (self.trace(jobs), work)
    }

    fn prepare(&mut self, jobs: &Jobs) {
        let products = jobs.ready.len();
        let first_of = |product: usize| jobs.list.partition_point(|job| job.product < product);
        self.members =
            (0..products).map(|product| first_of(product)..first_of(product + 1)).collect();
        let sources = |to: usize| {
            let others = (0..products).filter(|&from| from != to || self.members[to].len() > 1);
            let mut sources: Vec<_> =
                others.map(|from| (jobs.changeovers[from * products + to], from)).collect();
            sources.sort_unstable();
            sources
        };
        self.sources = (0..products).map(sources).collect();
        self.ended.clear();
        self.ended.resize(jobs.moments * products, [NONE; 2]);
        self.most.clear();
        self.looks = 0;
    }

    /// What had ended a moment ago has ended `now` too.
    fn carry_on(&mut self, now: usize, products: usize) {
        let (earlier, current) = self.ended[..(now + 1) * products].split_at_mut(now * products);
        for (pair, earlier) in
            current.iter_mut().zip(&earlier[earlier.len().saturating_sub(products)..])
        {
            let landed = std::mem::replace(pair, *earlier);
            landed.into_iter().for_each(|label| offer(pair, label));
        }
        self.most.push(current.iter().map(|pair| pair[0].earned).max().unwrap_or(NONE.earned));
    }

    /// The best labels after which the line is ready for a job `now`. If no other job has its product, they are
    /// those that do not bar it, and their last jobs differ.
    #[inline]
    fn arrivals(&mut self, jobs: &Jobs, at: usize, now: usize) -> Pair {
        let job = &jobs.list[at];
        let products = jobs.ready.len();
        let is_alone = self.members[job.product].len() == 1;
        let mut best = [if jobs.first_start(job) <= now { EMPTY } else { NONE }, NONE];
        for &(changeover, from) in &self.sources[job.product] {
            if job.setup_release + changeover > now || self.most[now - changeover] <= best[1].earned
            {
                break;
            }
            self.looks += 1;
            let pair = &self.ended[(now - changeover) * products + from];
            if pair[0].earned <= best[1].earned {
                continue;
            }
            if is_alone {
                for &label in pair.iter().filter(|label| usize::from(label.barred) != at) {
                    offer(&mut best, Label { barred: label.last, ..label });
                }
            } else {
                for &label in pair {
                    offer(&mut best, label);
                }
            }
        }
        best
    }

    /// The jobs of the best sequence, from the last back.
    fn trace<'j>(&mut self, jobs: &'j Jobs) -> Vec<&'j Job> {
        let last_moment = &self.ended[self.ended.len().saturating_sub(jobs.ready.len())..];
        let best = last_moment.iter().map(|pair| pair[0]).max_by_key(|label| label.earned);
        let mut label = best.filter(|best| best.earned > 0).unwrap_or(EMPTY);
        let mut sequence = Vec::new();
        while label.last != NO_JOB {
            let (at, start) = (usize::from(label.last), label.start as usize);
            let job = &jobs.list[at];
            let arrivals = self.arrivals(jobs, at, start);
            sequence.push(job);
            label = if self.members[job.product].len() == 1 {
                let [best, second] = arrivals;
                let arrival = if best.last == label.barred { best } else { second };
                self.restored(jobs, arrival, at, start)
            } else {
                before(&arrivals, at)
            };
        }
        sequence
    }

    /// A label among the arrivals of a lone job, with the job that it barred before that.
    fn restored(&self, jobs: &Jobs, arrival: Label, at: usize, start: usize) -> Label {
        let Some(last) = jobs.list.get(usize::from(arrival.last)) else { return arrival };
        let moment = start - jobs.changeover(last, &jobs.list[at]);
        let pair = self.ended[moment * jobs.ready.len() + last.product];
        let is_it = |label: &Label| label.last == arrival.last && usize::from(label.barred) != at;
        pair.into_iter().find(is_it).expect("an arrival has a source")
    }
}
