//! A dated tube mill: three lines with their own shifts, four families of five sizes, material dates and
//! orders of several items.

use std::io;
use std::path::PathBuf;

use duely::sequencing::{Changeovers, Line, Order};
use fastrand::Rng;
use jiff::ToSpan;
use serde_json::Value;

use crate::timing::{DUELY, Task, input, side_by_side};
use crate::works::{Case, shortfall};

const SIZES: u32 = 5;
const PRODUCTS: u32 = 4 * SIZES;
/// Each line's days a week, hours a day and tons an hour.
const LINES: [(u64, u64, u64); 3] = [(7, 24, 40), (5, 16, 50), (6, 16, 25)];
/// What they make in a day together, with no changeovers.
const TONS_A_DAY: f64 = 1875.0;
/// A book has so many rows for each week.
const ROWS_A_WEEK: u64 = 70;

struct Row {
    order: u32,
    product: u32,
    tons: u64,
    value: u64,
    /// In days from the start. It is due at the end of its day.
    release: u64,
    due: u64,
}

pub struct Mill {
    rows: Vec<Row>,
}

fn changeover_minutes(from: u32, to: u32) -> u64 {
    if from / SIZES == to / SIZES { 15 + 5 * u64::from(from.abs_diff(to)) } else { 120 }
}

/// Each line after the first lacks the tools for one family.
fn can_run(product: u32, line: usize) -> bool {
    line == 0 || product / SIZES != line as u32
}

impl Mill {
    /// The orders come to this `load` of what the lines could make.
    pub fn new(rows: u64, load: f64) -> Self {
        let (mut rng, days) = (Rng::with_seed(rows), 7 * rows / ROWS_A_WEEK);
        let mean_tons = (load * TONS_A_DAY * days as f64 / rows as f64) as u64;
        let (mut order, mut due) = (0, 0);
        let row = |number: u64| {
            if number == 0 || rng.u32(..5) < 3 {
                (order, due) = (order + 1, rng.u64(2..days));
            }
            let (product, tons) = (rng.u32(..PRODUCTS), rng.u64(10..2 * mean_tons - 10));
            let release = if rng.u32(..3) == 0 { due.saturating_sub(rng.u64(4..15)) } else { 0 };
            Row { order, product, tons, value: tons * rng.u64(800..1100), release, due }
        };
        Self { rows: (0..rows).map(row).collect() }
    }

    /// In each line's working seconds.
    pub fn for_the_solver(&self) -> Case {
        let changeovers =
            Changeovers::between(PRODUCTS, |from, to| 60 * changeover_minutes(from, to));
        let order = |row: &Row| {
            let mut order = Order::default()
                .with_product(row.product)
                .with_value(row.value)
                .with_group(row.order);
            for (line, &(days, hours, rate)) in LINES.iter().enumerate() {
                let worked = |day: u64| 3600 * hours * (day / 7 * days + (day % 7).min(days));
                if can_run(row.product, line) {
                    order = order.on(
                        line,
                        (3600 * row.tons).div_ceil(rate),
                        worked(row.release)..worked(row.due + 1),
                    );
                }
            }
            order
        };
        (
            vec![Line::default().with_changeovers(changeovers); LINES.len()],
            self.rows.iter().map(order).collect(),
        )
    }

    pub fn write_book(&self, name: &str) -> io::Result<PathBuf> {
        let date = |day: u64| jiff::civil::date(2027, 3, 1) + (day as i64).days();
        input(name, |out| {
            writeln!(out, "id,group,product,quantity,value,release,due")?;
            for (id, Row { order, product, tons, value, release, due }) in
                self.rows.iter().enumerate()
            {
                let (release, due) = (date(*release), date(*due));
                writeln!(out, "R{id},G{order},P{product},{tons},{value},{release},{due}")?;
            }
            Ok(())
        })
    }
}

pub fn write_plant() -> io::Result<PathBuf> {
    input("mill.toml", |out| {
        writeln!(out, "start = 2027-03-01\nchangeovers = [")?;
        for (from, to) in (0..PRODUCTS * PRODUCTS).map(|cell| (cell / PRODUCTS, cell % PRODUCTS)) {
            if from != to {
                writeln!(
                    out,
                    "{{ from = 'P{from}', to = 'P{to}', time = '{}min' }},",
                    changeover_minutes(from, to)
                )?;
            }
        }
        writeln!(out, "]\nrates = [")?;
        for (line, (.., rate)) in LINES.iter().enumerate() {
            for product in (0..PRODUCTS).filter(|&product| can_run(product, line)) {
                writeln!(
                    out,
                    "{{ product = 'P{product}', line = 'L{line}', rate = '{rate}/h' }},"
                )?;
            }
        }
        writeln!(out, "]")?;
        for (line, (days, hours, _)) in LINES.iter().enumerate() {
            let last_day = ["Fri", "Sat", "Sun"][*days as usize - 5];
            writeln!(
                out,
                "[[lines]]\nname = 'L{line}'\nshifts = ['Mon-{last_day} 00:00-{hours}:00']"
            )?;
        }
        writeln!(out, "[book]\ntogether = 'group'")
    })
}

pub fn run() -> io::Result<()> {
    println!(
        "\n| rows | load | rejected | gap, % | changeovers, h | seconds | a repair, seconds | it moves |"
    );
    println!("| ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
    let plant = write_plant()?.display().to_string();
    for (rows, load) in [(350, 0.7), (350, 1.15), (1000, 1.15), (5000, 1.15)] {
        let mut mill = Mill::new(rows, load);
        let book = mill.write_book("mill.csv")?;
        let command = [DUELY, "plan", "-", "--plant", &plant, "--maximize=value", "--format=json"];
        let [timed] = side_by_side(1, [Task::new(&command, &book)])?;

        // One more order comes in, like another in the middle of the book.
        let kept = input("mill.json", |out| out.write_all(&timed.output))?.display().to_string();
        mill.rows.push(Row { order: 0, ..mill.rows[rows as usize / 2] });
        let (grown, keeping) =
            (mill.write_book("grown.csv")?, [&command[..], &["--keep", &kept]].concat());
        let [repair] = side_by_side(1, [Task::new(&keeping, &grown)])?;
        let repaired: Value = serde_json::from_slice(&repair.output)?;
        let moved = repaired["changes"]["resequenced"].as_array().expect("a repair has them").len();

        let plan: Value = serde_json::from_slice(&timed.output)?;
        let number = |value: &Value| value.as_u64().expect("a plan has it");
        let orders = plan["orders"].as_array().expect("a plan has them");
        let changeovers: u64 = orders.iter().filter_map(|order| order["setup"].as_u64()).sum();
        println!(
            "| {rows} | {load} | {} | {:.2} | {:.1} | {:.1} | {:.1} | {moved} |",
            number(&plan["summary"]["rejected"]),
            shortfall(number(&plan["achieved"]), number(&plan["bound"])),
            changeovers as f64 / 3600.0,
            timed.ms / 1e3,
            repair.ms / 1e3
        );
    }
    Ok(())
}
