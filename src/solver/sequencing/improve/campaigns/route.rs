//! One line's sequence, which may be late. An order that would end late ends on its due date instead, and the
//! difference is the *time warp* (Nagata, Bräysy and Dullaert, 2010).
//!
//! The route keeps a summary of every head and every tail of its sequence. So a change costs only as much as
//! the orders between the head and the tail that it leaves alone.

use std::ops::Range;

use crate::solver::sequencing::model::{Line, Product, Window};
use crate::solver::sequencing::parameters::campaigns::LONGEST_RUN;

/// An order on one line. Its set-up is part of it.
#[derive(Clone, Copy)]
pub(super) struct Job {
    pub order: u32,
    pub product: Product,
    release: i64,
    setup_release: i64,
    pub length: i64,
    due: i64,
    /// The part of its length that is charged for.
    charged: i64,
}

/// The first few jobs of a sequence.
#[derive(Clone, Copy)]
pub(super) struct Head {
    pub free: i64,
    pub last: Product,
    pub time: Time,
}

/// The last few jobs of a sequence.
#[derive(Clone, Copy)]
pub(super) struct Tail {
    /// A later start than this adds to the warp.
    latest: i64,
    /// When the changeover to it can start.
    setup_release: i64,
    pub next: Product,
    pub time: Time,
}

/// The line time that a sequence pays for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Time {
    /// The changeovers, and what is charged of the jobs.
    pub busy: i64,
    pub warp: i64,
}

/// Which orders in a row count as one run.
#[derive(Clone, Copy, Debug)]
pub(super) enum Level {
    Order,
    Product,
    Family,
}

/// The length of a run at each level.
type Runs = [u16; 3];

#[derive(Clone)]
pub(super) struct WarpRoute<'a> {
    line: &'a Line,
    pub jobs: Vec<Job>,
    /// By how many jobs they have.
    heads: Vec<Head>,
    tails: Vec<Tail>,
    /// The longest changeover within a family.
    family_changeover: i64,
    /// For each head and each tail, how many of its jobs are in the runs at its open end.
    head_runs: Vec<Runs>,
    tail_runs: Vec<Runs>,
}

impl Job {
    pub fn new(window: &Window, line: &Line, is_charged: bool) -> Self {
        let setup = line.setup as i64;
        Self {
            order: window.order,
            product: line.changeovers.product(Some(window.product)),
            release: window.release - setup,
            setup_release: window.setup_release,
            length: window.length + setup,
            due: window.due,
            charged: if is_charged { window.length + setup } else { 0 },
        }
    }
}

impl<'a> WarpRoute<'a> {
    pub fn new(line: &'a Line, family_changeover: i64) -> Self {
        let time = Time::default();
        let last = line.changeovers.product(line.last_product);
        Self {
            line,
            jobs: Vec::new(),
            family_changeover,
            head_runs: vec![[0; 3]],
            tail_runs: vec![[0; 3]],
            heads: vec![Head { free: line.free_from as i64, last, time }],
            tails: vec![Tail { latest: i64::MAX, setup_release: 0, next: Product::NONE, time }],
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.jobs.len()
    }

    #[inline]
    pub fn time(&self) -> Time {
        self.heads[self.len()].time
    }

    /// The jobs before `position`.
    #[inline]
    pub fn head(&self, position: usize) -> Head {
        self.heads[position]
    }

    /// The jobs from `position` on.
    #[inline]
    pub fn tail(&self, position: usize) -> Tail {
        self.tails[self.len() - position]
    }

    #[inline]
    pub fn changeover(&self, from: Product, to: Product) -> i64 {
        self.line.changeovers.between_products(from, to)
    }

    /// The changeover before the job at `position`.
    #[inline]
    pub fn changeover_before(&self, position: usize) -> i64 {
        self.changeover(self.head(position).last, self.tail(position).next)
    }

    #[inline]
    pub fn append(&self, head: Head, job: &Job) -> Head {
        let changeover = self.changeover(head.last, job.product);
        let end = job.release.max(head.free.max(job.setup_release) + changeover) + job.length;
        let busy = head.time.busy + changeover + job.charged;
        let warp = head.time.warp + (end - job.due).max(0);
        Head { free: end.min(job.due), last: job.product, time: Time { busy, warp } }
    }

    #[inline]
    fn prepend(&self, job: &Job, tail: Tail) -> Tail {
        let changeover = self.changeover(job.product, tail.next);
        let forced = (tail.setup_release - (tail.latest - changeover)).max(0);
        let latest = job.due.min(tail.latest - changeover + forced) - job.length;
        let busy = tail.time.busy + changeover + job.charged;
        let warp = tail.time.warp + forced + (job.release - latest).max(0);
        Tail {
            latest: latest.max(job.release),
            setup_release: job.setup_release,
            next: job.product,
            time: Time { busy, warp },
        }
    }

    #[inline]
    pub fn join(&self, head: Head, tail: Tail) -> Time {
        let changeover = self.changeover(head.last, tail.next);
        let overlap =
            (head.free.max(tail.setup_release) + changeover).saturating_sub(tail.latest).max(0);
        Time {
            busy: head.time.busy + changeover + tail.time.busy,
            warp: head.time.warp + overlap + tail.time.warp,
        }
    }

    /// The run that ends just before `position`.
    #[inline]
    pub fn run_before(&self, position: usize, level: Level) -> Range<usize> {
        position - usize::from(self.head_runs[position][level as usize])..position
    }

    /// The run that starts at `position`.
    #[inline]
    pub fn run_from(&self, position: usize, level: Level) -> Range<usize> {
        position..position + usize::from(self.tail_runs[self.len() - position][level as usize])
    }

    #[inline]
    pub fn run_around(&self, position: usize, level: Level) -> Range<usize> {
        self.run_before(position + 1, level).start..self.run_from(position, level).end
    }

    /// The `runs` with one more job, which has this `changeover` to them.
    #[inline]
    fn extend(&self, runs: Runs, changeover: i64) -> Runs {
        // A run that does not go on starts again at 1. Multiplying spares a branch.
        let longer = |run: u16, goes_on: bool| (run * u16::from(goes_on) + 1).min(LONGEST_RUN);
        [1, longer(runs[1], changeover == 0), longer(runs[2], changeover <= self.family_changeover)]
    }

    /// Puts `jobs` in place of those in `range`.
    pub fn splice(&mut self, range: Range<usize>, jobs: &[Job]) {
        let (before, after) = (range.start, self.len() - range.end);
        self.jobs.splice(range, jobs.iter().copied());
        let (mut head, mut tail) = (self.heads[before], self.tails[after]);
        self.heads.resize(self.len() + 1, head);
        self.tails.resize(self.len() + 1, tail);
        self.head_runs.resize(self.len() + 1, [0; 3]);
        self.tail_runs.resize(self.len() + 1, [0; 3]);

        let mut runs = self.head_runs[before];
        for count in before + 1..=self.len() {
            let job = &self.jobs[count - 1];
            runs = self.extend(runs, self.changeover(head.last, job.product));
            head = self.append(head, job);
            (self.heads[count], self.head_runs[count]) = (head, runs);
        }
        let mut runs = self.tail_runs[after];
        for count in after + 1..=self.len() {
            let job = &self.jobs[self.len() - count];
            runs = self.extend(runs, self.changeover(job.product, tail.next));
            tail = self.prepend(job, tail);
            (self.tails[count], self.tail_runs[count]) = (tail, runs);
        }
    }
}
