//! Sets of products that take time to change into: each product, and each family of products.
//!
//! Any changeover takes at least the entry time of its product, plus that of its family if it comes from
//! another. The families are found in the changeovers, by single linkage.

use crate::solver::sequencing::model::Line;
use crate::solver::sequencing::parameters::changeover_cuts::THRESHOLDS;

/// The products, parted into clusters.
#[derive(Debug, PartialEq)]
pub(super) struct Partition {
    /// Each product's cluster.
    pub cluster_of: Vec<usize>,
    /// The time that it takes to enter each cluster.
    pub entries: Vec<i64>,
}

/// The products by themselves, and then in families. Both are by their places in `products`.
pub(super) fn partitions(line: &Line, products: &[u32]) -> [Partition; 2] {
    let count = products.len();
    let time = |from: usize, to: usize| line.changeovers.time(products[from], products[to]) as i64;
    let singles = Partition::new((0..count).collect(), time);
    let rest = |from: usize, to: usize| time(from, to) - singles.entries[to];

    let mut thresholds: Vec<i64> = pairs(count).map(|(from, to)| time(from, to)).collect();
    thresholds.sort_unstable();
    thresholds.dedup();
    let linked_within = |&threshold: &i64| {
        Partition::new(components(count, |from, to| time(from, to) <= threshold), rest)
    };
    let families = thresholds.iter().step_by(thresholds.len() / THRESHOLDS + 1).map(linked_within);
    let best = families.max_by_key(|families| {
        families.entries.iter().map(|&entry| i128::from(entry)).sum::<i128>()
    });
    let families = best.unwrap_or_else(|| Partition::new(vec![0; count], rest));
    [singles, families]
}

impl Partition {
    /// A cluster's entry is the least `time` into it from outside.
    fn new(cluster_of: Vec<usize>, time: impl Fn(usize, usize) -> i64) -> Self {
        let clusters = cluster_of.iter().max().map_or(0, |last| last + 1);
        let mut entries: Vec<Option<i64>> = vec![None; clusters];
        for (from, to) in pairs(cluster_of.len()) {
            if cluster_of[from] != cluster_of[to] {
                let time = time(from, to);
                let entry = &mut entries[cluster_of[to]];
                *entry = Some(entry.map_or(time, |least| least.min(time)));
            }
        }
        Self { cluster_of, entries: entries.into_iter().map(Option::unwrap_or_default).collect() }
    }
}

/// For each of so many products, the number of the set that links in either direction join it to.
fn components(count: usize, is_link: impl Fn(usize, usize) -> bool) -> Vec<usize> {
    let (mut component_of, mut components) = (vec![None; count], 0);
    for first in 0..count {
        if component_of[first].is_some() {
            continue;
        }
        component_of[first] = Some(components);
        let mut reached = vec![first];
        while let Some(product) = reached.pop() {
            for (other, component) in component_of.iter_mut().enumerate() {
                if component.is_none() && (is_link(product, other) || is_link(other, product)) {
                    *component = Some(components);
                    reached.push(other);
                }
            }
        }
        components += 1;
    }
    component_of.into_iter().flatten().collect()
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    let all = (0..count).flat_map(move |from| (0..count).map(move |to| (from, to)));
    all.filter(|(from, to)| from != to)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::sequencing::Changeovers;

    #[test]
    fn sizes_that_change_quickly_are_a_family() {
        let time = |from: u32, to: u32| match from / 2 == to / 2 {
            true if from < to => 20,
            true => 35,
            false => 110,
        };
        let line = Line::default().with_changeovers(Changeovers::between(4, time));

        let [singles, families] = partitions(&line, &[0, 1, 2, 3]);
        assert_eq!(singles.entries, [35, 20, 35, 20]);
        assert_eq!(families, Partition { cluster_of: vec![0, 0, 1, 1], entries: vec![75, 75] });
    }
}
