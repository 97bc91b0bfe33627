//! The search for sequences on random plants, with no `--time-limit`.

use std::fmt::Write;
use std::io;
use std::path::PathBuf;

use fastrand::Rng;
use serde_json::Value;

use crate::timing::{DUELY, Task, input, side_by_side};

const PRODUCTS: u64 = 12;

/// What a kind of plant has.
#[derive(Clone, Copy)]
struct Kind {
    name: &'static str,
    lines: u64,
    has_releases: bool,
    has_rates: bool,
    has_changeovers: bool,
    has_groups: bool,
}

const BARE: Kind = Kind {
    name: "",
    lines: 1,
    has_releases: false,
    has_rates: false,
    has_changeovers: false,
    has_groups: false,
};
const KINDS: [Kind; 5] = [
    Kind { name: "releases", has_releases: true, ..BARE },
    Kind { name: "lines", lines: 5, ..BARE },
    Kind { name: "rates", lines: 5, has_rates: true, ..BARE },
    Kind { name: "changeovers", has_changeovers: true, ..BARE },
    Kind {
        name: "everything",
        lines: 3,
        has_releases: true,
        has_rates: true,
        has_changeovers: true,
        has_groups: true,
    },
];

fn plant(kind: Kind, rng: &mut Rng) -> io::Result<PathBuf> {
    let (mut rates, mut changeovers) = (String::new(), String::new());
    for product in 0..PRODUCTS {
        for line in (1..=kind.lines).filter(|_| kind.has_rates) {
            let can_run = line == product % kind.lines + 1 || rng.bool();
            let rate = if can_run { format!("{}/s", rng.u32(2..=4)) } else { "none".into() };
            let _ = write!(rates, "{{ product = 'P{product}', line = {line}, rate = '{rate}' }},");
        }
        for next in (0..PRODUCTS).filter(|_| kind.has_changeovers) {
            let time = [5, 15, 40, 90][rng.usize(..4)];
            let _ =
                write!(changeovers, "{{ from = 'P{product}', to = 'P{next}', time = {time} }},");
        }
    }
    let lines = kind.lines;
    input("plant.toml", |out| {
        writeln!(
            out,
            "rate = '3/s'\nlines = {lines}\nrates = [{rates}]\nchangeovers = [{changeovers}]\n[book]\ntogether = 'group'"
        )
    })
}

/// An order takes about 50, and the lines have room for six in ten.
fn book(kind: Kind, orders: u64, rng: &mut Rng) -> io::Result<PathBuf> {
    let horizon = orders * 30 / kind.lines;
    input("orders.csv", |out| {
        writeln!(out, "product,quantity,release,due,value,group")?;
        let (mut group, mut due) = (0, 0);
        for order in 0..orders {
            if order == 0 || !kind.has_groups || rng.u32(..5) < 3 {
                (group, due) = (order, 100 + rng.u64(..horizon));
            }
            let release = if kind.has_releases && rng.bool() {
                due.saturating_sub(rng.u64(100..1000))
            } else {
                0
            };
            let (product, quantity, value) =
                (rng.u64(..PRODUCTS), rng.u32(1..=300), rng.u32(1..=100));
            writeln!(out, "P{product},{quantity},{release},{due},{value},G{group}")?;
        }
        Ok(())
    })
}

pub fn run() -> io::Result<()> {
    println!("\n| kind | orders | gap, % | stopped | seconds |");
    println!("| --- | ---: | ---: | --- | ---: |");
    for kind in KINDS {
        for orders in [100, 1000, 100_000] {
            let mut rng = Rng::with_seed(orders);
            let (plant, book) =
                (plant(kind, &mut rng)?.display().to_string(), book(kind, orders, &mut rng)?);
            let command =
                [DUELY, "plan", "-", "--plant", &plant, "--maximize", "value", "--format", "json"];
            let [timed] = side_by_side(1, [Task::new(&command, &book)])?;

            let plan: Value = serde_json::from_slice(&timed.output)?;
            let [achieved, bound] =
                ["achieved", "bound"].map(|key| plan[key].as_f64().unwrap_or(f64::NAN));
            let (gap, stopped) =
                (100.0 * (bound - achieved) / bound, plan["stopped"].as_str().unwrap_or("proven"));
            println!("| {} | {orders} | {gap:.2} | {stopped} | {:.1} |", kind.name, timed.ms / 1e3);
        }
    }
    Ok(())
}
