//! The orders by due date, each on the line where it is least late. Where lateness has a price, deadlines may be
//! too far off to tell insertion where an order belongs.

use crate::solver::sequencing::model::{Sequences, Task, Window};

/// An order at the end of a line. The least is the best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    late_cost: u64,
    lateness: i64,
    line: usize,
    end: i64,
    product: u32,
}

/// It may have groups in part, and lack firm ones.
pub(crate) fn earliest_due(task: &Task<'_>) -> Sequences {
    let problem = task.problem;
    let mut sequences = problem.no_sequences();
    // When each line is free, and its last product.
    let mut lasts: Vec<_> =
        problem.lines.iter().map(|line| (line.free_from as i64, line.last_product)).collect();
    for order in 0..problem.len() as u32 {
        let Some(group) = task.group_of(order) else { continue };
        let choice = |window: &Window| {
            let line = window.line as usize;
            let (free, last_product) = lasts[line];
            let end = window.end_after(&problem.lines[line], free, last_product);
            (end <= window.due).then(|| Choice {
                late_cost: task.late_cost(window, end),
                lateness: end - window.target,
                line,
                end,
                product: window.product,
            })
        };
        if let Some(best) = task.open_windows(order).filter_map(choice).min()
            && (task.groups[group as usize].is_firm || best.late_cost == 0)
        {
            sequences[best.line].push(order);
            lasts[best.line] = (best.end, Some(best.product));
        }
    }
    sequences
}
