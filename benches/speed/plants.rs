//! The search for sequences on random plants, with CP-SAT and PyVRP beside it if Python has them.

use std::io;

use fastrand::Rng;

use crate::works::{Order, Works, shortfall};

const PRODUCTS: usize = 12;

/// A name, its smallest size, and how to make it with so many orders.
pub type Kind = (&'static str, u64, fn(&mut Rng, u64) -> Works);

pub const KINDS: [Kind; 5] = [
    ("releases", 200, releases),
    ("lines", 100, lines),
    ("rates", 100, rates),
    ("families", 50, families),
    ("mill", 20, mill),
];

/// Each takes about 50, and the lines have room for six in ten.
fn book(rng: &mut Rng, orders: u64, lines: usize) -> Works {
    let order = |_| Order {
        product: rng.usize(..PRODUCTS),
        quantity: rng.u64(1..=100),
        due: 100 + rng.u64(..orders * 30 / lines as u64),
        value: rng.u64(1..=100),
        ..Order::default()
    };
    Works { orders: (0..orders).map(order).collect(), lines, ..Works::default() }
}

fn releases(rng: &mut Rng, orders: u64) -> Works {
    let mut works = book(rng, orders, 1);
    for order in &mut works.orders {
        order.release = order.due.saturating_sub(order.quantity + rng.u64(..5 * orders));
    }
    works
}

/// One line, on which an order has little more than its own length between its release and its due date.
pub fn narrow_windows(rng: &mut Rng, orders: u64) -> Works {
    let mut works = book(rng, orders, 1);
    for order in &mut works.orders {
        order.release = order.due.saturating_sub(order.quantity + rng.u64(..200));
    }
    works
}

fn lines(rng: &mut Rng, orders: u64) -> Works {
    book(rng, orders, 5)
}

fn rates(rng: &mut Rng, orders: u64) -> Works {
    with_rates(book(rng, orders, 5), rng)
}

fn with_rates(mut works: Works, rng: &mut Rng) -> Works {
    works.orders.iter_mut().for_each(|order| order.quantity *= 4);
    for product in 0..PRODUCTS {
        let rate = |line: usize| {
            if line == product % works.lines || rng.bool() { rng.u64(2..=5) } else { 0 }
        };
        works.rates.push((0..works.lines).map(rate).collect());
    }
    works
}

/// Seven families with a set-up each, and the fewest rejections.
fn families(rng: &mut Rng, orders: u64) -> Works {
    let mut works = book(rng, orders, 1);
    for order in &mut works.orders {
        (order.product, order.due, order.value) = (rng.usize(..7), order.due + 10 * orders, 1);
    }
    let setups: Vec<u64> = (0..8).map(|_| rng.u64(1..=100)).collect();
    Works { changeovers: vec![setups; 8], last_product: 7, ..works }
}

fn mill(rng: &mut Rng, orders: u64) -> Works {
    let mut works = with_rates(book(rng, orders, 3), rng);
    let mut time = |_| [5, 15, 40, 90][rng.usize(..4)];
    works.changeovers = (0..PRODUCTS).map(|_| (0..PRODUCTS).map(&mut time).collect()).collect();

    let (mut group, mut due) = (0, 0);
    for (at, order) in works.orders.iter_mut().enumerate() {
        if at == 0 || rng.u32(..5) < 3 {
            (group, due) = (at, order.due * 3 / 2);
        }
        let release = if rng.u32(..3) == 0 { due.saturating_sub(rng.u64(300..1500)) } else { 0 };
        let value = order.quantity * (550 + 15 * order.product as u64);
        *order = Order { release, due, value, group: Some(group), ..*order };
    }
    works
}

pub fn run() -> io::Result<()> {
    println!("\n| kind | orders | gap, % | seconds | CP-SAT, % below | PyVRP, % below |");
    println!("| --- | ---: | ---: | ---: | ---: | ---: |");
    for (name, smallest, make) in KINDS {
        for orders in [smallest, 1000, 100_000] {
            let works = make(&mut Rng::with_seed(orders), orders);
            let ours = works.solve()?;
            print!(
                "| {name} | {orders} | {:.2} | {:.1} |",
                shortfall(ours.achieved, ours.bound),
                ours.seconds
            );
            for peer in ["cp-sat", "pyvrp"] {
                match if orders == smallest { works.ask(peer, &ours)? } else { None } {
                    Some(value) => print!(" {:.2} |", shortfall(value, ours.achieved)),
                    None => print!(" |"),
                }
            }
            println!();
        }
    }
    Ok(())
}
