//! A plant of few, large orders: 60 on 14 lines, of which the largest needs two lines for its whole window.

use std::io;

use fastrand::Rng;

use crate::works::{Order, Works, shortfall};

const LINES: usize = 14;
const PRODUCTS: usize = 12;
/// Four weeks, in minutes.
const HORIZON: u64 = 28 * 1440;

fn few_large_orders(seed: u64) -> Works {
    let mut rng = Rng::with_seed(seed);
    // Each product runs on about two thirds of the lines, at 8 to 12 a minute. The first runs on all, at 10.
    let mut rate = |product: usize| {
        if product == 0 { 10 } else { rng.u64(8..=12) * u64::from(rng.u32(..3) > 0) }
    };
    let rates = (0..PRODUCTS).map(|product| (0..LINES).map(|_| rate(product)).collect()).collect();
    let mut changeover = |from: usize, to: usize| if from == to { 0 } else { rng.u64(15..90) };
    let changeovers =
        (0..PRODUCTS).map(|from| (0..PRODUCTS).map(|to| changeover(from, to)).collect()).collect();

    let largest =
        Order { quantity: 20 * HORIZON, due: HORIZON, value: 22 * HORIZON, ..Order::default() };
    let order = |_| {
        let (quantity, due) =
            ((14_000.0 * 32f64.powf(rng.f64())) as u64, rng.u64(HORIZON / 4..=HORIZON));
        let release = if rng.u32(..3) == 0 { rng.u64(..due / 2) } else { 0 };
        Order {
            product: rng.usize(..PRODUCTS),
            quantity,
            release,
            due,
            value: quantity * rng.u64(80..120) / 100,
            ..Order::default()
        }
    };
    let orders = (1..60).map(order).chain([largest]).collect();
    Works { orders, lines: LINES, rates, changeovers, min_lot: Some(5000), ..Works::default() }
}

pub fn run() -> io::Result<()> {
    println!("\n| plant | parts gain, % | gap, % | CP-SAT is below by, % |");
    println!("| ---: | ---: | ---: | ---: |");
    for seed in 1..=3 {
        let works = few_large_orders(seed);
        let (ours, whole) =
            (works.solve()?, Works { min_lot: None, ..few_large_orders(seed) }.solve()?);
        let peer = works
            .ask("cp-sat", &ours)?
            .map(|value| format!("{:.2}", shortfall(value, ours.achieved)));
        let (gain, gap) =
            (-shortfall(ours.achieved, whole.achieved), shortfall(ours.achieved, ours.bound));
        println!("| {seed} | {gain:.1} | {gap:.2} | {} |", peer.unwrap_or_default());
    }
    Ok(())
}
