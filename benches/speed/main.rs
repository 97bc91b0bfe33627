//! Times whole `duely` processes beside a baseline and the read floor, and prints the tables of
//! `docs/performance.md`. `cargo bench -- PART` runs one part. `cargo bench -- orienteering FOLDER` runs
//! public instances that the project does not hold.

mod baseline;
mod book;
mod calendars;
mod contest;
mod orienteering;
mod plants;
mod timing;
mod values;
mod works;

use std::io;

type Part = fn() -> io::Result<()>;

const PARTS: [(&str, Part); 5] = [
    ("contest", contest::run),
    ("book", book::run),
    ("calendars", calendars::run),
    ("values", values::run),
    ("plants", plants::run),
];

fn main() -> io::Result<()> {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|arg| arg != "--bench").collect();
    if wanted == [baseline::ARGUMENT] {
        return baseline::run();
    }
    if let [part, folder] = &wanted[..]
        && part == "orienteering"
    {
        return orienteering::run(folder.as_ref());
    }
    for (name, run) in PARTS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            run()?;
        }
    }
    Ok(())
}
