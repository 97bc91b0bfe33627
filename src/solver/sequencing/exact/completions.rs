//! Completion bounds: the most that one line can still gain after an order, from any moment on.
//!
//! They come from prices on the orders, as the Lagrangian bound does. The orders that can still start gain what they
//! are worth beyond their prices. The line earns those prices, and may run an order again, though not straight away
//! or after just one other. That holds for any prices.

use crate::solver::sequencing::model::{Task, Window};
use crate::solver::sequencing::parameters::labelling::MOST_COMPLETION_STEPS;

/// The binary places of a price.
const PLACES: u32 = 10;
const NO_ORDER: u32 = u32::MAX;

/// The most that the line can earn, and the order with which that starts. Then the same with any other order first.
type Onward = [(i64, u32); 2];

pub(crate) struct Completions {
    /// For each moment, and then each last order. The line's start comes after the orders.
    onward: Vec<Onward>,
    width: usize,
    /// What each order is worth beyond its price, and the sum of that over those that can start at each moment.
    gains: Vec<i64>,
    gains_from: Vec<i64>,
}

impl Completions {
    /// The work that it takes for a task of one line, unless that or its numbers are too large.
    pub fn work(task: &Task<'_>) -> Option<u64> {
        let work =
            (moments(task) as u64).checked_mul((task.problem.len() as u64 + 1).checked_pow(2)?)?;
        let total = task
            .orders()
            .iter()
            .map(|&order| task.most_late_cost(order))
            .fold(task.total()[0], u64::saturating_add);
        (work <= MOST_COMPLETION_STEPS
            && total.saturating_mul(moments(task) as u64) < 1 << (60 - PLACES))
            .then_some(work)
    }

    /// `None` if an order takes no time.
    pub fn new(task: &Task<'_>, prices: &[f64]) -> Option<Self> {
        let (line, moments, width) =
            (&task.problem.lines[0], moments(task), task.problem.len() + 1);
        let windows: Vec<&Window> =
            task.orders().iter().flat_map(|&order| task.open_windows(order)).collect();
        if windows.iter().any(|window| window.length == 0) {
            return None;
        }
        let most = (task.total()[0] << PLACES) as f64;
        let prices: Vec<i64> = prices
            .iter()
            .map(|price| (price * f64::from(1 << PLACES)).clamp(0.0, most) as i64)
            .collect();
        let (mut gains, mut gains_from) = (vec![0; width], vec![0; moments + 1]);
        for window in &windows {
            let (order, group) = (window.order as usize, task.group_of(window.order)? as usize);
            gains[order] = ((task.groups[group].worth[0] << PLACES) as i64 - prices[order]).max(0);
            gains_from[..=(window.due - window.length) as usize]
                .iter_mut()
                .for_each(|sum| *sum += gains[order]);
        }

        let mut onward = vec![[(0, NO_ORDER); 2]; (moments + 1) * width];
        let lasts = windows.iter().map(|window| (window.order, Some(window.product)));
        let lasts: Vec<(u32, Option<u32>)> =
            lasts.chain([(width as u32 - 1, line.last_product)]).collect();
        for now in (0..moments).rev() {
            let able: Vec<&Window> = windows
                .iter()
                .copied()
                .filter(|next| now as i64 + next.length <= next.due)
                .collect();
            for &(last, product) in &lasts {
                let mut best: Onward = [(0, NO_ORDER); 2];
                for &next in able.iter().filter(|next| next.order != last) {
                    let end = next.end_after(line, now as i64, product);
                    if end <= next.due {
                        let then = onward[end as usize * width + next.order as usize];
                        let cost = (task.late_cost(next, end) << PLACES) as i64;
                        let way = (
                            prices[next.order as usize] - cost
                                + then[usize::from(then[0].1 == last)].0,
                            next.order,
                        );
                        best = if way.0 > best[0].0 {
                            [way, best[0]]
                        } else {
                            [best[0], best[1].max(way)]
                        };
                    }
                }
                onward[now * width + last as usize] = best;
            }
        }
        Some(Self { onward, width, gains, gains_from })
    }

    /// The most worth that a sequence can still gain, if it is `free` after its `last` order. Its `recent` orders are
    /// those that could start again.
    pub fn most(&self, last: Option<u32>, free: i64, recent: impl Iterator<Item = u32>) -> i128 {
        let now = (free as usize).min(self.gains_from.len() - 1);
        let onward =
            self.onward[now * self.width + last.map_or(self.width - 1, |last| last as usize)];
        let (mut gain, mut repeats) = (self.gains_from[now], false);
        for order in recent {
            gain -= self.gains[order as usize];
            repeats |= order == onward[0].1;
        }
        ((gain + onward[usize::from(repeats)].0) >> PLACES).into()
    }
}

/// No order ends later.
fn moments(task: &Task<'_>) -> usize {
    let dues =
        task.orders().iter().flat_map(|&order| task.open_windows(order).map(|window| window.due));
    dues.max().map_or(0, |due| due as usize)
}
