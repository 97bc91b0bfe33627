//! Good plans that differ from each other, and the crosses between them that annealing starts from.
//!
//! One long annealing settles early on which line goes where. Short ones from crosses keep the good
//! lines and the good stretches of many.

use std::cmp::Reverse;

use crate::solver::random::Random;
use crate::solver::sequencing::construct::mend;
use crate::solver::sequencing::model::{Route, Schedule, Scored, Sequences, Task};
use crate::solver::sequencing::parameters::population::*;

pub(super) struct Population<'a> {
    task: &'a Task<'a>,
    /// The best first.
    members: Vec<Scored>,
    capacity: usize,
    /// The most that a member has been worth, and how many plans have been offered since.
    record: u64,
    in_vain: usize,
}

impl<'a> Population<'a> {
    pub fn new(task: &'a Task<'a>, capacity: usize) -> Self {
        Self { task, members: Vec::new(), capacity, record: 0, in_vain: 0 }
    }

    pub fn is_full(&self) -> bool {
        self.members.len() >= self.capacity
    }

    /// When the plans have long gained nothing, a larger population starts afresh.
    pub fn offer(&mut self, plan: Scored) {
        self.in_vain = if plan.worth()[0] > self.record { 0 } else { self.in_vain + 1 };
        self.record = self.record.max(plan.worth()[0]);
        self.admit(plan);
        if self.in_vain > PATIENCE_EACH * self.capacity {
            *self = Self::new(self.task, self.capacity * 3 / 2);
        }
    }

    /// Takes `plan` in place of the worst, or of the one that it is like, if it is no worse than that.
    fn admit(&mut self, plan: Scored) {
        let mut successors = vec![None; self.task.problem.len()];
        for pair in pairs(&plan.sequences) {
            successors[pair[0] as usize] = Some(pair[1]);
        }
        let differences = |member: &Scored| {
            pairs(&member.sequences)
                .filter(|pair| successors[pair[0] as usize] != Some(pair[1]))
                .count()
        };
        let least = LEAST_DIFFERENCE * pairs(&plan.sequences).count() as f64;
        let nearest = self.members.iter().map(differences).zip(0..).min();
        match nearest.filter(|&(differences, _)| self.is_full() && differences as f64 <= least) {
            Some((_, like)) if plan.score < self.members[like].score => return,
            Some((_, like)) => self.members[like] = plan,
            None => self.members.insert(0, plan),
        }
        self.members.sort_by_key(|member| Reverse(member.score));
        self.members.truncate(self.capacity);
    }

    /// A cross of one of the better members with any other, or else that member itself.
    pub fn breed(&self, random: &mut Random) -> Schedule<'a> {
        let count = self.members.len();
        let first = random.below((count as f64 * BETTER_SHARE).ceil() as usize);
        let second = (first + 1 + random.below(count - 1)) % count;
        let [first, second] = [first, second].map(|at| &self.members[at].sequences);
        let cross = if first.len() == 1 || random.fraction() < BY_TIME {
            self.cross_by_time(first, second, random)
        } else {
            self.cross_by_lines(first, second, random)
        };
        mend(self.task, &cross).unwrap_or_else(|| Schedule::new(self.task, first))
    }

    /// Some lines of the `first`. Each other line does as the one of the `second` that adds the most.
    fn cross_by_lines(
        &self,
        first: &Sequences,
        second: &Sequences,
        random: &mut Random,
    ) -> Sequences {
        let (task, lines) = (self.task, first.len());
        let first_kept = random.below(lines);
        let kept = 1 + random.below(lines - 1);
        let mut cross = first.clone();
        let mut is_taken = vec![false; task.problem.len()];
        let mut unused: Vec<usize> = (0..lines).collect();
        for nth in 0..lines {
            let line = (first_kept + nth) % lines;
            if nth >= kept {
                let new = |from: usize| {
                    second[from].iter().copied().filter(|&order| !is_taken[order as usize])
                };
                let worth = |order: u32| {
                    task.group_of(order).map_or(0, |group| task.groups[group as usize].worth[0])
                };
                let from = self.pick(&mut unused, line, |from| {
                    new(from).map(worth).fold(0, u64::saturating_add)
                });
                cross[line] = new(from).collect();
            }
            for &order in &cross[line] {
                is_taken[order as usize] = true;
            }
        }
        cross
    }

    /// The `first` up to some time. Each line then goes on as the one of the `second` that it can reach soonest.
    fn cross_by_time(
        &self,
        first: &Sequences,
        second: &Sequences,
        random: &mut Random,
    ) -> Sequences {
        let problem = self.task.problem;
        let share = MARGIN + (1.0 - 2.0 * MARGIN) * random.fraction();
        let (ends, other_ends) = (self.ends(first), self.ends(second));
        let time = |line: usize| (share * ends[line].last().map_or(0.0, |&end| end as f64)) as i64;
        let head = |line: usize| {
            first[line][..ends[line].partition_point(|&end| end <= time(line))].to_vec()
        };
        let mut cross: Sequences = (0..first.len()).map(head).collect();
        let mut is_taken = vec![false; problem.len()];
        for &order in cross.iter().flatten() {
            is_taken[order as usize] = true;
        }

        let mut unused: Vec<usize> = (0..first.len()).collect();
        for (line, orders) in cross.iter_mut().enumerate() {
            let tail = |from: usize| {
                &second[from][other_ends[from].partition_point(|&end| end <= time(line))..]
            };
            let product = |&order: &u32| problem.windows(order)[0].product;
            let setup_time = |next: &u32| {
                problem.lines[line].setup_time(orders.last().map(product), product(next))
            };
            let from = self
                .pick(&mut unused, line, |from| Reverse(tail(from).first().map_or(0, setup_time)));
            orders.extend(tail(from).iter().filter(|&&order| !is_taken[order as usize]));
        }
        cross
    }

    /// Takes the best of the `unused` lines that are like `line`.
    fn pick<T: Ord>(
        &self,
        unused: &mut Vec<usize>,
        line: usize,
        merit: impl Fn(usize) -> T,
    ) -> usize {
        let alike = unused.iter().filter(|&&other| self.task.kinds[other] == self.task.kinds[line]);
        let best = alike.max_by_key(|&&other| merit(other)).map_or(line, |&other| other);
        unused.retain(|&other| other != best);
        best
    }

    fn ends(&self, sequences: &Sequences) -> Vec<Vec<i64>> {
        let of_line = |(line, orders): (usize, &Vec<u32>)| {
            Route::of(self.task.problem, line, orders).ends(false)
        };
        sequences.iter().enumerate().map(of_line).collect()
    }
}

/// Each order with its successor.
fn pairs(sequences: &Sequences) -> impl Iterator<Item = &[u32]> {
    sequences.iter().flat_map(|orders| orders.windows(2))
}
