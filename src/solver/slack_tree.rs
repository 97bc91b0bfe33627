//! Accepts orders one at a time, in any order, in O(log n) each.

use super::Job;

/// A segment tree over jobs that are sorted by due date.
pub(crate) struct SlackTree<'a> {
    jobs: &'a [Job],
    /// Node 1 is the root, and the second half are the leaves.
    nodes: Vec<Node>,
}

/// A run of jobs, as if nothing came before it.
#[derive(Clone, Copy)]
struct Node {
    /// The accepted quantity.
    load: u64,
    /// The least that is free by any of its due dates.
    least: u64,
}

impl<'a> SlackTree<'a> {
    /// Starts from the jobs that `is_accepted`, which are feasible.
    pub fn new(jobs: &'a [Job], is_accepted: &[bool]) -> Self {
        let leaves = jobs.len().next_power_of_two();
        let mut room = Self { jobs, nodes: vec![Node { load: 0, least: u64::MAX }; 2 * leaves] };
        for ((node, job), &is_accepted) in
            room.nodes[leaves..].iter_mut().zip(jobs).zip(is_accepted)
        {
            let load = if is_accepted { job.quantity } else { 0 };
            *node = Node { load, least: job.due - load };
        }
        for node in (1..leaves).rev() {
            room.update(node);
        }
        room
    }

    /// Accepts the job at `place`, which is not yet accepted, if every job stays on time.
    pub fn try_accept(&mut self, place: usize) -> bool {
        let leaf = self.nodes.len() / 2 + place;
        let quantity = self.jobs[place].quantity;
        let path = || (0..leaf.ilog2()).map(|level| leaf >> level);
        let mut free = self.nodes[leaf].least;
        for node in path() {
            let (left, right) = (self.nodes[node & !1], self.nodes[node | 1]);
            free = if node % 2 == 0 { free.min(right.least - left.load) } else { free - left.load };
            if free < quantity {
                return false;
            }
        }
        // A tree of one job has no path.
        if free < quantity {
            return false;
        }
        self.nodes[leaf] = Node { load: quantity, least: self.jobs[place].due - quantity };
        for node in path() {
            self.update(node / 2);
        }
        true
    }

    fn update(&mut self, node: usize) {
        let (left, right) = (self.nodes[2 * node], self.nodes[2 * node + 1]);
        self.nodes[node] =
            Node { load: left.load + right.load, least: left.least.min(right.least - left.load) };
    }
}
