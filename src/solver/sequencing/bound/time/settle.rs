//! The bound at some prices, in whole numbers and with each window's true lowest price.

use super::exchange::Exchange;

/// The binary places of a price.
const PLACES: i32 = 56;

/// The bound, each order's charge and each line's mean price, at about these prices for the slots.
pub(super) fn settle(exchange: &Exchange<'_>, log_prices: &[f64]) -> (u64, Vec<f64>, Vec<f64>) {
    let (task, unit) = (exchange.task, 2f64.powi(PLACES));
    let mut prices: Vec<i128> =
        log_prices.iter().map(|price| (price.exp() * unit).min(2f64.powi(120)) as i128).collect();
    exchange
        .halves()
        .for_each(|(span, [first, second])| prices[span] = prices[first].min(prices[second]));

    // A cost that saturates is too low, which only weakens the bound. And a slot need cost no more
    // than the most that any order pays in a window around it.
    let (mut gains, mut charges, mut paid) =
        (Some(0i128), vec![0.0; task.problem.len()], vec![0; prices.len()]);
    for (lot, own) in (0..).zip(&task.lots) {
        let (worth, mut whole) = (i128::from(own.worth[exchange.which]) << PLACES, 0i128);
        for &order in task.members(lot) {
            let mut least = i128::MAX;
            for pair in exchange.ways(order).chunks(2) {
                let price = prices[pair[0].span as usize].min(prices[pair[1].span as usize]);
                pair.iter()
                    .for_each(|way| paid[way.span as usize] = price.max(paid[way.span as usize]));
                least = least.min(price.saturating_mul(pair[0].time.into()));
            }
            charges[order as usize] = least as f64 / unit;
            whole = whole.saturating_add(least);
        }
        if whole > worth && !own.is_firm {
            task.members(lot)
                .iter()
                .for_each(|&order| charges[order as usize] *= worth as f64 / whole as f64);
        } else {
            gains = gains.and_then(|gains| gains.checked_add(worth - whole));
        }
    }
    exchange.halves().rev().for_each(|(span, halves)| {
        halves.into_iter().for_each(|half| paid[half] = paid[half].max(paid[span]))
    });

    let (mut bound, mut rates) = (gains, vec![0.0; task.problem.lines.len()]);
    for kind in &exchange.kinds {
        let mut slots = paid[kind.first..].iter().zip(kind.spans.lengths());
        let cost = slots.try_fold(0i128, |sum, (price, length)| {
            sum.checked_add(price.checked_mul(length.into())?)
        });
        rates[kind.line] = cost.unwrap_or(i128::MAX) as f64
            / unit
            / kind.spans.lengths().sum::<i64>().max(1) as f64;
        bound = bound.and_then(|bound| bound.checked_add(cost?.checked_mul(kind.count as i128)?));
    }
    let bound = bound.and_then(|bound| u64::try_from(bound >> PLACES).ok()).unwrap_or(u64::MAX);
    let rates = task.kinds.iter().map(|&kind| rates[kind]).collect();
    (bound.min(task.total()[exchange.which]), charges, rates)
}
