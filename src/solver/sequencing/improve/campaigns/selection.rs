//! The moves that change which groups are accepted.

use super::lateness::{Piece, Precision};
use super::state::{Segment, State};

impl State<'_> {
    pub fn is_accepted(&self, group: u32) -> bool {
        self.place(self.task.members(group)[0]).is_some()
    }

    /// Rejects the group that is `leaving` and accepts the one that is `entering`, unless that adds more
    /// cost than the `tolerance`. Gives the worth that it gained, if it did.
    pub fn reselect(
        &mut self,
        leaving: Option<u32>,
        entering: Option<u32>,
        tolerance: f64,
    ) -> Option<f64> {
        let (task, weights) = (self.task, self.weights);
        if leaving.is_some_and(|group| task.groups[group as usize].is_firm) {
            return None;
        }
        let worth = |group: Option<u32>| group.map_or(0.0, |group| weights.worths[group as usize]);
        let members = |group: Option<u32>| group.map_or(&[][..], |group| task.members(group));
        let gain = worth(entering) - worth(leaving);

        let mut allowance = tolerance + gain;
        for &order in members(leaving) {
            let (line, position) = self.place(order).expect("the group is accepted");
            allowance -= self.replace(&Segment::one(line, position), &[]);
        }
        for &order in members(entering) {
            let (gap, cost) = self.cheapest_gap(order);
            // An order that is too dear is not put in, and its cost ends the move.
            allowance -= if cost > allowance { cost } else { self.replace(&gap, &[order]) };
            if allowance < 0.0 {
                break;
            }
        }
        if allowance < 0.0 {
            self.undo();
            return None;
        }
        self.commit();
        Some(gain)
    }

    /// Where an order of a group adds the least cost, and how much.
    fn cheapest_gap(&mut self, order: u32) -> (Segment, f64) {
        let (mut best_gap, mut least) = (Segment::gap(0, 0), f64::INFINITY);
        for (line, route) in self.routes.iter().enumerate() {
            let Some(&job) = self.job(order, line) else { continue };
            for position in 0..=route.len() {
                let time =
                    route.join(route.append(route.head(position), &job), route.tail(position));
                let mut cost = self.added_cost(line, time);
                if cost < least
                    && let Some(lateness) = self.lateness.get(line)
                {
                    let guest = [Piece::Guests(&[job])];
                    cost += lateness.added(route, position, &guest, position, Precision::Estimate);
                }
                if cost < least {
                    (best_gap, least) = (Segment::gap(line, position), cost);
                }
            }
            self.visits += route.len() as u64;
        }
        (best_gap, least)
    }
}
