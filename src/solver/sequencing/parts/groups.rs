//! The groups that would fit an empty plant, and their measures.

use std::collections::HashMap;

use super::fluid::{Alone, Fluid};
use super::{Demand, Division};
use crate::solver::sequencing::parameters::parts::LEVEL_WEIGHT;

pub(super) struct Groups {
    /// The orders of each, and the group of each order.
    pub members: Vec<Vec<u32>>,
    pub of_order: Vec<Option<usize>>,
    /// For each figure of the score: what all orders have, and what a mean one has.
    pub totals: Vec<i128>,
    pub means: Vec<f64>,
    /// What a mean order takes on its fastest line.
    pub mean_time: f64,
    /// For each group: what all of it counts for in annealing, and that for its time.
    pub worths: Vec<f64>,
    pub densities: Vec<f64>,
    /// The groups, the densest first.
    pub ranked: Vec<usize>,
}

impl Groups {
    /// Also pours them into the `fluid`.
    pub fn new(division: &Division<'_>, fluid: &mut Fluid<'_>) -> Self {
        let Division { problem, demands, sizes, levels, .. } = division;
        let add_worth = |sums: &mut [i128], order: u32, quantity: u64| {
            let [first, second] = sizes.worth(order, quantity).map(i128::from);
            sums[demands[order as usize].level] += first;
            sums[*levels] += second;
        };
        let mut members = Vec::new();
        let mut of_order = vec![None; problem.len()];
        let mut totals = vec![0; levels + 1];
        let mut counts = vec![0; levels + 1];
        let mut times = Vec::new();
        for orders in all(division) {
            let alones: Option<Vec<Alone<'_>>> =
                orders.iter().map(|&order| Alone::new(division, order)).collect();
            let Some(alones) = alones else {
                // A firm order that takes no time may be on time where there is no room.
                for &order in &orders {
                    if let Demand { is_firm: true, most, .. } = demands[order as usize] {
                        add_worth(&mut totals, order, most);
                        add_worth(&mut fluid.unpoured, order, most);
                    }
                }
                continue;
            };
            for (&order, alone) in orders.iter().zip(&alones) {
                add_worth(&mut totals, order, alone.most);
                counts[demands[order as usize].level] += 1;
                counts[*levels] += 1;
                fluid.pour(order, alone, members.len());
                of_order[order as usize] = Some(members.len());
            }
            let time: f64 = alones.iter().map(|alone| alone.least_time(division) as f64).sum();
            times.push(time + 0.5);
            members.push(orders);
        }
        let mean = |sum: f64, count: u32| (sum / f64::from(count.max(1))).max(1.0);
        let means = totals.iter().zip(&counts).map(|(&total, &count)| mean(total as f64, count));
        let means = means.collect();
        let mean_time = mean(times.iter().sum(), counts[*levels]);
        let mut groups = Self {
            ranked: (0..members.len()).collect(),
            members,
            of_order,
            totals,
            means,
            mean_time,
            worths: Vec::new(),
            densities: Vec::new(),
        };
        let worth = |orders: &Vec<u32>| {
            orders.iter().map(|&order| groups.worth_of_order(division, order)).sum()
        };
        groups.worths = groups.members.iter().map(worth).collect();
        groups.densities =
            groups.worths.iter().zip(times).map(|(worth, time)| worth / time).collect();
        let densities = &groups.densities;
        groups.ranked.sort_by(|&first, &second| densities[second].total_cmp(&densities[first]));
        groups
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// What a unit of a level's worth counts for in annealing.
    pub fn weight(&self, level: usize) -> f64 {
        LEVEL_WEIGHT.powi((self.means.len() - 2 - level) as i32) / self.means[level]
    }

    /// What the `figures` of a score count for in annealing, but for the second worth.
    pub fn weighted(&self, figures: &[i128]) -> f64 {
        (0..self.means.len() - 1).map(|level| self.weight(level) * figures[level] as f64).sum()
    }

    /// The same for all of an order.
    pub fn worth_of_order(&self, division: &Division<'_>, order: u32) -> f64 {
        let Demand { level, most, .. } = division.demands[order as usize];
        self.weight(level) * division.sizes.worth(order, most)[0] as f64
    }
}

/// The orders of every group, whether it fits or not. An order alone is a group of one.
pub(super) fn all(division: &Division<'_>) -> Vec<Vec<u32>> {
    let mut groups: Vec<Vec<u32>> = Vec::new();
    let mut places = HashMap::new();
    for order in 0..division.problem.len() as u32 {
        let label = division.problem.group(order);
        match label.map(|label| *places.entry(label).or_insert(groups.len())) {
            Some(place) if place < groups.len() => groups[place].push(order),
            _ => groups.push(vec![order]),
        }
    }
    groups
}
