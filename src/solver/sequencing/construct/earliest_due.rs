//! The orders by due date, each on the line where it is least late. Where lateness has a price, deadlines may be
//! too far off to tell insertion where an order belongs.

use crate::solver::sequencing::model::{Sequences, Task, Window};

/// It may have groups in part, and lack firm ones.
pub(crate) fn earliest_due(task: &Task<'_>) -> Sequences {
    let (problem, mut sequences) = (task.problem, task.problem.no_sequences());
    let mut lasts: Vec<_> =
        problem.lines.iter().map(|line| (line.free_from as i64, line.last_product)).collect();
    for order in 0..problem.len() as u32 {
        let Some(group) = task.group_of(order).map(|group| task.groups[group as usize]) else {
            continue;
        };
        let on_line = |window: &Window| {
            let (line, (free, last_product)) = (window.line as usize, lasts[window.line as usize]);
            let end = window.end_after(&problem.lines[line], free, last_product);
            (end <= window.due).then(|| {
                (task.late_cost(window, end), end - window.target, line, end, window.product)
            })
        };
        if let Some((cost, _, line, end, product)) =
            task.open_windows(order).filter_map(on_line).min()
            && (group.is_firm || cost == 0)
        {
            sequences[line].push(order);
            lasts[line] = (end, Some(product));
        }
    }
    sequences
}
