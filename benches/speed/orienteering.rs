//! The team orienteering problem with time windows, from a folder of instances in the usual format.
//!
//! A visit is an order, a journey is a changeover, and a tour is a line. The folder's `best.csv` lists the
//! cases: after a header, each row starts with an instance's name, its tours and the best known value.

use std::fs;
use std::io;
use std::path::Path;

use crate::works::{Order, Works, shortfall};

/// Distances round down to two decimals in Cordeau's instances and to one in Solomon's.
fn read(folder: &Path, name: &str, lines: usize) -> io::Result<Works> {
    let scale = if name.starts_with("pr") { 100.0 } else { 10.0 };
    let text = fs::read_to_string(folder.join(format!("{name}.txt")))?;
    let numbers =
        |row: &str| row.split_whitespace().map(str::parse).collect::<Result<Vec<f64>, _>>();
    let rows = text.lines().filter(|row| !row.trim().is_empty()).skip(2).map(numbers);
    let places = rows.collect::<Result<Vec<_>, _>>().map_err(io::Error::other)?;
    if places.is_empty() || places.iter().any(|place| place.len() < 7) {
        return Err(io::Error::other(format!("{name}.txt is not an orienteering instance")));
    }

    let distance =
        |from: &[f64], to: &[f64]| (scale * (from[1] - to[1]).hypot(from[2] - to[2]) + 1e-9) as u64;
    let time = |time: f64| (scale * time).round() as u64;
    let window = |place: &[f64]| [2, 1].map(|back| time(place[place.len() - back]));
    let visit = |product: usize| {
        let (place, depot) = (&places[product], &places[0]);
        let (quantity, [release, last_start]) = (time(place[3]), window(place));
        let due =
            (last_start + quantity).min(window(depot)[1].saturating_sub(distance(place, depot)));
        Order { product, quantity, release, due, value: place[4] as u64, ..Order::default() }
    };
    let journeys = |from: &Vec<f64>| places.iter().map(|to| distance(from, to)).collect();
    Ok(Works {
        orders: (1..places.len()).map(visit).collect(),
        lines,
        changeovers: places.iter().map(journeys).collect(),
        ..Works::default()
    })
}

/// Each case of the folder: its name, its plant and the best known value.
pub fn cases(folder: &Path) -> io::Result<Vec<(String, Works, u64)>> {
    let mut cases = Vec::new();
    for row in fs::read_to_string(folder.join("best.csv"))?.lines().skip(1) {
        let [name, lines, best, ..] = row.split(',').collect::<Vec<_>>()[..] else { continue };
        let [lines, best] =
            [lines, best].map(|cell| cell.trim().parse::<u64>().map_err(io::Error::other));
        cases.push((name.into(), read(folder, name, lines? as usize)?, best?));
    }
    Ok(cases)
}

pub fn run(folder: &Path) -> io::Result<()> {
    println!("\n| instance | tours | best known | ours | bound | PyVRP |");
    println!("| --- | ---: | ---: | ---: | ---: | ---: |");
    let mut shortfalls = [Vec::new(), Vec::new()];
    for (name, works, best) in cases(folder)? {
        let ours = works.solve()?;
        let peer = works.ask("pyvrp", &ours)?;

        shortfalls[0].push(shortfall(ours.achieved, best));
        shortfalls[1].extend(peer.map(|value| shortfall(value, best)));
        let peer = peer.map_or(String::new(), |value| value.to_string());
        println!(
            "| {name} | {} | {best} | {} | {} | {peer} |",
            works.lines, ours.achieved, ours.bound
        );
    }
    let [ours, peer] = shortfalls.map(|all| all.iter().sum::<f64>() / all.len() as f64);
    println!("| mean, % below the best known | | | {ours:.2} | | {peer:.2} |");
    Ok(())
}
