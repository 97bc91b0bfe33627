//! Three orders on plants with many lines and many closures, in a zone with clock changes.

use std::io;

use jiff::ToSpan;

use crate::timing::{DUELY, Task, input, side_by_side};

/// What the lines have of their own.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Own {
    Nothing,
    Closure,
    Shifts,
}

pub fn run() -> io::Result<()> {
    let book = input("three-orders.csv", |out| {
        writeln!(out, "id,quantity,due\nA,50,2027-03-09\nB,70,2031-03-09\nC,90,9999-12-31")
    })?;
    println!("\n| lines | each with its own | closures | ms | MiB |");
    println!("| ---: | --- | ---: | ---: | ---: |");
    for (lines, own, closures) in [
        (200, Own::Nothing, 0),
        (200, Own::Nothing, 100_000),
        (200, Own::Nothing, 200_000),
        (200, Own::Closure, 200_000),
        (200, Own::Shifts, 20_000),
        (1, Own::Nothing, 200_000),
    ] {
        let plant = input("closures.toml", |out| write_plant(lines, own, closures, out))?;
        let command = [DUELY, "plan", "-", "--format", "json", "--plant", &plant.to_string_lossy()];
        let task = Task::new(&command, &book);
        let [timed] = side_by_side(3, [task])?;
        let own = format!("{own:?}").to_lowercase();
        println!("| {lines} | {own} | {closures} | {:.0} | {} |", timed.ms, task.peak_memory());
    }
    Ok(())
}

fn write_plant(lines: i64, own: Own, closures: i64, out: &mut dyn io::Write) -> io::Result<()> {
    let first = jiff::civil::date(2027, 3, 1).at(0, 0, 0, 0);
    let closure = |hour: i64| {
        let from = first + hour.hours();
        format!("'{from}Z..{}Z'", from + 10.minutes())
    };
    writeln!(out, "start = 2027-03-01\nrate = '1/h'\nzone = 'Europe/Berlin'\nclosed = [")?;
    (0..closures).try_for_each(|nth| writeln!(out, "{},", closure(2 * nth)))?;
    writeln!(out, "]")?;
    for line in 0..lines {
        writeln!(out, "[[lines]]\nname = 'L{line}'")?;
        match own {
            Own::Nothing => {}
            Own::Closure => writeln!(out, "closed = [{}]", closure(2 * line + 1))?,
            Own::Shifts => {
                writeln!(out, "shifts = ['Mon-Sun 0{}:{:02}-22:00']", line / 60, line % 60)?
            }
        }
    }
    Ok(())
}
