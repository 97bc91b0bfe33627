//! Times whole `duely` processes beside a baseline and the read floor, and prints the tables of
//! `docs/methods/performance.md`. `cargo bench -- PART` runs one part. `orienteering FOLDER` and `lateness FOLDER` run
//! public instances that the project does not hold, and `methods FOLDER` adds the first to its own.

#![allow(clippy::disallowed_methods, reason = "only the solver must be the same on every system")]

mod baseline;
mod book;
mod calendars;
mod contest;
mod lateness;
mod methods;
mod mill;
mod orienteering;
mod parts;
mod plants;
mod timing;
mod values;
mod works;

use std::io;

type Part = fn() -> io::Result<()>;

const PARTS: [(&str, Part); 8] = [
    ("contest", contest::run),
    ("book", book::run),
    ("calendars", calendars::run),
    ("values", values::run),
    ("plants", plants::run),
    ("mill", mill::run),
    ("parts", parts::run),
    ("methods", || methods::run(None)),
];

fn main() -> io::Result<()> {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|arg| arg != "--bench").collect();
    if wanted == [baseline::ARGUMENT] {
        return baseline::run();
    }
    match &wanted[..] {
        [part, folder] if part == "orienteering" => return orienteering::run(folder.as_ref()),
        [part, folder] if part == "lateness" => return lateness::run(folder.as_ref()),
        [part, folder] if part == "methods" => return methods::run(Some(folder.as_ref())),
        _ => {}
    }
    for (name, run) in PARTS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            run()?;
        }
    }
    Ok(())
}
