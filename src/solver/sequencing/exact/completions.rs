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

/// What the line can still earn, and the order with which that starts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Way {
    earnings: i64,
    first: u32,
}

/// The best way on, and the best with any other order first.
#[derive(Clone, Copy)]
struct Onward {
    best: Way,
    second: Way,
}

impl Onward {
    const IDLE: Self = {
        let idle = Way { earnings: 0, first: NO_ORDER };
        Self { best: idle, second: idle }
    };

    fn offer(&mut self, way: Way) {
        if way.earnings > self.best.earnings {
            self.second = self.best;
            self.best = way;
        } else {
            self.second = self.second.max(way);
        }
    }

    /// The most that the line can earn, if the best way may be barred.
    fn earnings(self, is_best_barred: bool) -> i64 {
        if is_best_barred { self.second.earnings } else { self.best.earnings }
    }
}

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
        let moments = moments(task) as u64;
        let work = moments.checked_mul((task.problem.len() as u64 + 1).checked_pow(2)?)?;
        let late_costs = task.orders().iter().map(|&order| task.most_late_cost(order));
        let total = late_costs.fold(task.total()[0], u64::saturating_add);
        let fits = total.saturating_mul(moments) < 1 << (60 - PLACES);
        (work <= MOST_COMPLETION_STEPS && fits).then_some(work)
    }

    /// `None` if an order takes no time.
    pub fn new(task: &Task<'_>, prices: &[f64]) -> Option<Self> {
        let moments = moments(task);
        let width = task.problem.len() + 1;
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
            let latest_start = (window.due - window.length) as usize;
            for sum in &mut gains_from[..=latest_start] {
                *sum += gains[order];
            }
        }
        let onward = ways_onward(task, &windows, &prices, moments, width);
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
            repeats |= order == onward.best.first;
        }
        ((gain + onward.earnings(repeats)) >> PLACES).into()
    }
}

/// The table of [`Completions::onward`], from the last moment backwards.
fn ways_onward(
    task: &Task<'_>,
    windows: &[&Window],
    prices: &[i64],
    moments: usize,
    width: usize,
) -> Vec<Onward> {
    let line = &task.problem.lines[0];
    let mut table = vec![Onward::IDLE; (moments + 1) * width];
    let mut lasts: Vec<(u32, Option<u32>)> =
        windows.iter().map(|window| (window.order, Some(window.product))).collect();
    lasts.push((width as u32 - 1, line.last_product));
    for now in (0..moments).rev() {
        let can_start = |next: &&Window| now as i64 + next.length <= next.due;
        let able: Vec<&Window> = windows.iter().copied().filter(can_start).collect();
        for &(last, product) in &lasts {
            let mut onward = Onward::IDLE;
            for &next in able.iter().filter(|next| next.order != last) {
                let end = next.end_after(line, now as i64, product);
                if end <= next.due {
                    let then = table[end as usize * width + next.order as usize];
                    let cost = (task.late_cost(next, end) << PLACES) as i64;
                    let later = then.earnings(then.best.first == last);
                    let earnings = prices[next.order as usize] - cost + later;
                    onward.offer(Way { earnings, first: next.order });
                }
            }
            table[now * width + last as usize] = onward;
        }
    }
    table
}

/// No order ends later.
fn moments(task: &Task<'_>) -> usize {
    let dues =
        task.orders().iter().flat_map(|&order| task.open_windows(order).map(|window| window.due));
    dues.max().map_or(0, |due| due as usize)
}
