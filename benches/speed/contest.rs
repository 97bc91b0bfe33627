//! The contest format, in many shapes.

use std::io;
use std::path::PathBuf;

use fastrand::Rng;

use crate::baseline;
use crate::timing::{DUELY, Task, input, side_by_side};

const FULL: usize = 800_000;
const HORIZON: u64 = 2_000_000;
const ROUNDS: usize = 15;

/// An order's quantity and due date, given its place in the case.
type Draw = fn(&mut Rng, u64) -> (u64, u64);

const UNIFORM: Draw = |rng, _| (rng.u64(1..1000), rng.u64(1..HORIZON));

/// A name, the numbers of cases and of orders in each, and the orders.
const SHAPES: [(&str, usize, usize, Draw); 14] = [
    ("uniform", 1, FULL, UNIFORM),
    ("daily", 1, FULL, |rng, _| (rng.u64(1..1000), rng.u64(1..24) * 86_400)),
    ("small", 1, FULL, |rng, _| (rng.u64(1..6), rng.u64(1..HORIZON))),
    ("shrinking", 1, FULL, |rng, _| by_due(rng, |share| 999 - share)),
    ("growing", 1, FULL, |rng, _| by_due(rng, |share| share)),
    ("skewed", 1, FULL, |rng, _| (1000f64.powf(rng.f64()) as u64, rng.u64(1..HORIZON))),
    ("one size", 1, FULL, |rng, _| (500, rng.u64(1..HORIZON))),
    ("one date", 1, FULL, |rng, _| (rng.u64(1..1000), HORIZON - 1)),
    ("sorted", 1, FULL, |rng, at| (rng.u64(1..1000), at * HORIZON / FULL as u64)),
    ("wide", 1, FULL, |rng, _| (rng.u64(1..10u64.pow(9)), rng.u64(1..10u64.pow(14)))),
    ("many", 100_000, 8, |rng, _| (rng.u64(1..1000), rng.u64(1..3000))),
    ("medium", 1000, 800, |rng, _| (rng.u64(1..1000), rng.u64(1..200_000))),
    ("five cases", 5, FULL, UNIFORM),
    ("8,000,000", 1, 10 * FULL, UNIFORM),
];

fn by_due(rng: &mut Rng, quantity: fn(u64) -> u64) -> (u64, u64) {
    let due = rng.u64(1..HORIZON);
    (quantity(due * 999 / HORIZON).max(1), due)
}

fn file(cases: usize, orders: usize, draw: Draw) -> io::Result<PathBuf> {
    let mut rng = Rng::with_seed(1);
    input("cases.txt", |out| {
        writeln!(out, "{cases}")?;
        for _ in 0..cases {
            writeln!(out, "\n{orders}")?;
            for (quantity, due) in (0..orders as u64).map(|at| draw(&mut rng, at)) {
                writeln!(out, "{quantity} {due}")?;
            }
        }
        Ok(())
    })
}

pub fn uniform_file() -> io::Result<PathBuf> {
    file(1, FULL, UNIFORM)
}

pub fn run() -> io::Result<()> {
    println!(
        "| shape | duely, ms | times faster than the baseline | times `wc -l` | peak MiB | `--schedule` ÷ baseline | its MiB |"
    );
    println!("| --- | ---: | ---: | ---: | ---: | ---: | ---: |");
    for (name, cases, orders, draw) in SHAPES {
        row(name, file(cases, orders, draw)?, false)?;
    }
    row("uniform, piped", uniform_file()?, true)
}

fn row(name: &str, input: PathBuf, piped: bool) -> io::Result<()> {
    let this = baseline::program()?;
    let commands: [&[&str]; 4] =
        [&[DUELY], &[&this, baseline::ARGUMENT], &["wc", "-l"], &[DUELY, "--schedule"]];
    let tasks = commands.map(|command| Task { piped, ..Task::new(command, &input) });
    let [ours, baseline, floor, schedule] = side_by_side(ROUNDS, tasks)?;
    assert!(ours.output == baseline.output, "the answers differ on {name}");
    println!(
        "| {name} | {:.1} | {:.1} | {:.1} | {} | {:.2} | {} |",
        ours.ms,
        baseline.ms / ours.ms,
        ours.ms / floor.ms,
        tasks[0].peak_memory(),
        schedule.ms / baseline.ms,
        tasks[3].peak_memory(),
    );
    Ok(())
}
