//! Works out a plan's times from nothing but the problem, and checks every rule. It shares no code
//! with the search, and every plan passes here before it is shown.

use std::collections::HashMap;

use super::model::{Problem, Sequences};

/// An accepted order on its line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// Its index among the orders.
    pub order: usize,
    /// The set-up and the changeover before it.
    pub setup: u64,
    /// When it starts, which is as early as its place allows.
    pub start: u64,
    /// When it ends.
    pub end: u64,
}

/// What each line runs.
///
/// # Panics
///
/// If the plan breaks a rule, which would be a fault of the solver.
pub(crate) fn check(problem: &Problem, firm: &[bool], sequences: &Sequences) -> Vec<Vec<Run>> {
    runs(problem, firm, sequences)
        .unwrap_or_else(|fault| panic!("the solver's plan is wrong: {fault}"))
}

fn runs(
    problem: &Problem,
    firm: &[bool],
    sequences: &Sequences,
) -> Result<Vec<Vec<Run>>, &'static str> {
    let mut is_accepted = vec![false; problem.len()];
    let mut lines = Vec::new();
    for (at, (line, orders)) in problem.lines.iter().zip(sequences).enumerate() {
        let (mut free, mut product) = (line.free_from, line.last_product);
        let mut runs = Vec::new();
        for &order in orders {
            let window =
                problem.window(order, at).ok_or("an order is on a line that cannot make it")?;
            let setup =
                line.setup + product.map_or(0, |last| line.changeovers.time(last, window.product));
            let start = (free.max(window.setup_release as u64) + setup).max(window.release as u64);
            let end = start + window.length as u64;
            if end as i64 > window.due {
                return Err("an order is late");
            } else if std::mem::replace(&mut is_accepted[order as usize], true) {
                return Err("an order runs twice");
            }
            runs.push(Run { order: order as usize, setup, start, end });
            (free, product) = (end, Some(window.product));
        }
        lines.push(runs);
    }

    let mut groups = HashMap::new();
    for (order, &is_accepted) in is_accepted.iter().enumerate() {
        let group = problem.group(order as u32);
        if firm[order] && !is_accepted {
            return Err("a firm order is rejected");
        } else if group.is_some() && *groups.entry(group).or_insert(is_accepted) != is_accepted {
            return Err("a group is accepted in part");
        }
    }
    Ok(lines)
}

#[cfg(test)]
mod tests {
    use super::super::model::{Changeovers, Line, Window};
    use super::*;

    #[test]
    fn each_broken_rule_is_found() {
        let line = Line::default().with_changeovers(Changeovers::uniform(3));
        let mut problem = Problem::new(vec![line; 2]);
        for (product, due) in [(0, 4), (1, 6), (0, 20), (0, 20)] {
            problem.push([Window::new(0, product, 2, 0, Some(due))].into_iter());
        }
        problem.groups = vec![None, None, Some(7), Some(7)];
        let fault = |first: &[u32], second: &[u32]| {
            runs(&problem, &[true, false, false, false], &vec![first.to_vec(), second.to_vec()])
                .err()
        };

        assert_eq!(fault(&[0, 2, 3], &[]), None);
        assert_eq!(fault(&[0, 1], &[]), Some("an order is late"));
        assert_eq!(fault(&[0, 0], &[]), Some("an order runs twice"));
        assert_eq!(fault(&[0], &[1]), Some("an order is on a line that cannot make it"));
        assert_eq!(fault(&[1], &[]), Some("a firm order is rejected"));
        assert_eq!(fault(&[0, 3], &[]), Some("a group is accepted in part"));
    }
}
