//! A dated CSV book into a CSV plan, beside the baseline's time on the `uniform` contest case.

use std::io;
use std::path::PathBuf;

use fastrand::Rng;

use crate::timing::{DUELY, Task, input, side_by_side};
use crate::{baseline, contest};

/// A year of orders in no order, about twice as many as the line can make.
fn book(rows: usize) -> io::Result<PathBuf> {
    let mut rng = Rng::with_seed(1);
    input("orders.csv", |out| {
        writeln!(out, "Order,Customer,Tons,Due date,Firm")?;
        for row in 0..rows {
            let (customer, tons, tenths) = (rng.u32(..5000), rng.u32(1..1000), rng.u32(..10));
            let (month, day) = (rng.u32(1..=12), rng.u32(1..=28));
            let firm = if month > 1 && rng.u32(..50) == 0 { "yes" } else { "" };
            writeln!(
                out,
                "SO-{row:08},Customer {customer},{tons}.{tenths},2027-{month:02}-{day:02},{firm}"
            )?;
        }
        Ok(())
    })
}

pub fn run() -> io::Result<()> {
    println!(
        "\n| rows | CSV to a CSV file, ms | times the baseline | peak MiB | with `--keep`, times as long | to a workbook, times as long |"
    );
    println!("| ---: | ---: | ---: | ---: | ---: | ---: |");
    let (uniform, this) = (contest::uniform_file()?, baseline::program()?);
    for (rows, rounds) in [(800_000, 5), (8_000_000, 1)] {
        let book = book(rows)?;
        let (rate, output) =
            (format!("{}t/h", rows / 16), book.with_file_name("plan.csv").display().to_string());
        let plant = [
            "--start",
            "2027-01-01",
            "--rate",
            &rate,
            "--zone",
            "Europe/Berlin",
            "--shift",
            "Mon-Fri 06:00-22:00",
        ];
        let command = [&[DUELY, "plan", "-", "-o", &output][..], &plant].concat();
        let task = Task::new(&command, &book);
        let kept = book.with_file_name("kept.json").display().to_string();
        side_by_side(1, [Task::new(&[&command[..], &["-o", &kept]].concat(), &book)])?;
        let keeping = [&command[..], &["--keep", &kept]].concat();
        let workbook = output.replace("plan.csv", "plan.xlsx");
        let to_workbook = [&[DUELY, "plan", "-", "-o", &workbook][..], &plant].concat();
        let [ours, baseline, keeping, to_workbook] = side_by_side(
            rounds,
            [
                task,
                Task::new(&[&this, baseline::ARGUMENT], &uniform),
                Task::new(&keeping, &book),
                Task::new(&to_workbook, &book),
            ],
        )?;
        println!(
            "| {rows} | {:.0} | {:.1} | {} | {:.1} | {:.1} |",
            ours.ms,
            ours.ms / baseline.ms,
            task.peak_memory(),
            keeping.ms / ours.ms,
            to_workbook.ms / ours.ms
        );
    }
    Ok(())
}
