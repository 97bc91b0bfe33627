//! The most valuable plan for the literature's random books, with HiGHS beside it if Python has it.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use fastrand::Rng;
use serde_json::Value;

use crate::timing::{DUELY, Task, input, side_by_side};

/// HiGHS is given books of this size only, and this many seconds for each.
const HIGHS_ORDERS: usize = 5000;
const HIGHS_SECONDS: &str = "20";

/// A name, the largest quantity, and an order's value given its quantity.
type Kind = (&'static str, u64, fn(&mut Rng, u64) -> u64);

const KINDS: [Kind; 5] = [
    ("free", 100, |rng, _| rng.u64(1..=100)),
    ("weak", 100, |rng, quantity| quantity + rng.u64(..=20)),
    ("strong", 100, |_, quantity| quantity + 20),
    ("tons", 100, |_, quantity| quantity),
    ("money", 999, |rng, quantity| quantity * rng.u64(55_000..=75_000)),
];
/// Due dates are uniform between these tenths of the total quantity.
const WINDOWS: [(u64, u64); 3] = [(0, 7), (1, 5), (3, 9)];

fn book(
    (_, largest, value): Kind,
    orders: usize,
    (first, last): (u64, u64),
) -> io::Result<PathBuf> {
    let mut rng = Rng::with_seed(1);
    let quantities: Vec<u64> = (0..orders).map(|_| rng.u64(1..=largest)).collect();
    let tenth = quantities.iter().sum::<u64>() / 10;
    input("values.csv", |out| {
        writeln!(out, "quantity,due,value")?;
        quantities.iter().try_for_each(|&quantity| {
            writeln!(
                out,
                "{quantity},{},{}",
                rng.u64(first * tenth..=last * tenth),
                value(&mut rng, quantity)
            )
        })
    })
}

/// HiGHS's `seconds`, `proven` and `value`, if `highspy` is installed.
fn highs(book: &Path) -> Option<Value> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/speed/highs.py");
    serde_json::from_slice(
        &Command::new("python3").arg(script).arg(book).arg(HIGHS_SECONDS).output().ok()?.stdout,
    )
    .ok()
}

pub fn run() -> io::Result<()> {
    println!(
        "\n| orders | kind | proven, of 3 | seconds for the 3 | slowest | peak MiB | HiGHS proven | its seconds |"
    );
    println!("| ---: | --- | ---: | ---: | ---: | ---: | ---: | ---: |");
    for orders in [HIGHS_ORDERS, 50_000, 800_000] {
        for kind in KINDS {
            let (mut proven, mut seconds, mut memory, mut rivals) =
                (0, Vec::new(), String::new(), Vec::new());
            for window in WINDOWS {
                let book = book(kind, orders, window)?;
                let task = Task::new(
                    &[DUELY, "plan", "-", "--maximize", "value", "--format", "json"],
                    &book,
                );
                let [timed] = side_by_side(1, [task])?;
                let plan: Value = serde_json::from_slice(&timed.output)?;
                proven += usize::from(plan["status"] == "optimal");
                seconds.push(timed.ms / 1e3);
                memory =
                    std::cmp::max_by_key(memory, task.peak_memory(), |mib| mib.parse::<u32>().ok());
                if let Some(rival) = (orders == HIGHS_ORDERS).then(|| highs(&book)).flatten() {
                    assert!(
                        rival["value"].as_u64() <= plan["bound"].as_u64(),
                        "HiGHS beat the bound on {}",
                        kind.0
                    );
                    rivals.push(rival);
                }
            }
            let rival_seconds: f64 =
                rivals.iter().filter_map(|rival| rival["seconds"].as_f64()).sum();
            let rival_proven = rivals.iter().filter(|rival| rival["proven"] == true).count();
            let rival = if rivals.is_empty() {
                "|".into()
            } else {
                format!("{rival_proven} | {rival_seconds:.1}")
            };
            let (all, slowest) =
                (seconds.iter().sum::<f64>(), seconds.into_iter().fold(0.0, f64::max));
            println!(
                "| {orders} | {} | {proven} | {all:.2} | {slowest:.2} | {memory} | {rival} |",
                kind.0
            );
        }
    }
    Ok(())
}
