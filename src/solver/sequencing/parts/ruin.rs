//! The first half of a move: it takes out a few strings of orders, where a seed could run.

use super::state::{Run, State};
use crate::solver::random::Random;
use crate::solver::sequencing::parameters::parts::*;

impl State<'_> {
    /// Gives the groups to try: those that it has taken out, and some rejected ones. `None` if others are then late.
    pub fn ruin(&mut self, random: &mut Random) -> Option<Vec<usize>> {
        let groups = self.groups;
        let seed = self.seed(random);
        let mut pending = vec![seed];
        for _ in 0..random.below(MOST_STRINGS + 1) {
            // The next string may be where an order could go that the last one has displaced.
            let from = if random.one_in(2) { seed } else { random.pick(&pending) };
            let order = random.pick(&groups.members[from]);
            let string = self.string_near(order, random);
            pending
                .extend(string.iter().filter_map(|run| groups.of_order[run.window.order as usize]));
        }
        let near = seed.saturating_sub(RIVAL_RADIUS)..groups.len().min(seed + RIVAL_RADIUS);
        let rivals = (0..RIVALS).map(|_| near.start + random.below(near.len()));
        pending.extend(rivals.filter(|&group| !self.is_accepted(group)));

        pending.sort_unstable();
        pending.dedup();
        for &group in &pending {
            if self.is_accepted(group) {
                for &order in &groups.members[group] {
                    self.remove(order);
                }
            }
        }
        self.is_on_time().then_some(pending)
    }

    /// A few runs in a row where an `order` could run, more often near its due date.
    fn string_near(&self, order: u32, random: &mut Random) -> &[Run] {
        let window = random.pick(self.division.problem.windows(order));
        let lane = &self.lanes[window.line as usize];
        let gaps = lane.gaps_within(&window);
        let among = 1 + random.below(gaps.len());
        let end = (gaps.end - random.below(among)).min(lane.runs.len());
        let length = 1 + random.below(LONGEST_STRING);
        &lane.runs[end.saturating_sub(length)..end]
    }

    /// Any group, but more often one that is rejected, short or in parts.
    fn seed(&self, random: &mut Random) -> usize {
        let is_whole = |&order: &u32| {
            let made = &self.made[order as usize];
            made.lines.len() == 1 && made.quantity == self.division.demands[order as usize].most
        };
        let groups = &self.groups.members;
        let first = random.below(groups.len());
        let mut others = (0..random.below(SEEDS)).map(|_| random.below(groups.len()));
        others.find(|&group| !groups[group].iter().all(is_whole)).unwrap_or(first)
    }
}
