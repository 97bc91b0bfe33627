//! Order acceptance and scheduling, and total weighted tardiness, from a folder of public instances.
//!
//! The folder's `best.csv` lists the cases: after a header, each row has a set's name, a file and its published value.

use std::fs;
use std::io;
use std::path::Path;

use crate::works::{Order, Works};

/// Values and late costs are read to five decimals.
const SCALE: f64 = 1e5;
/// In a tardiness instance every order is firm and has this value, so that the most value is the least cost.
const FIRM_VALUE: u64 = 1_000_000;
const ANY_GRACE: u64 = 1_000_000;

/// The numbers of each line that has nothing else.
fn rows(text: &str) -> Vec<Vec<f64>> {
    let numbers = |line: &str| {
        let words = line.split([',', ' ', '\t']).filter(|word| !word.is_empty());
        words.map(str::parse).collect::<Result<Vec<f64>, _>>().ok()
    };
    text.lines().filter_map(numbers).filter(|row| !row.is_empty()).collect()
}

/// Oğuz, Salman and Bilgintürk Yalçın's format. The first and the last column are no orders.
fn acceptance(rows: &[Vec<f64>]) -> Option<Works> {
    let ([releases, lengths, dues, deadlines, values, costs], setups) = rows.split_first_chunk()?;
    let order = |at: usize| {
        Some(Order {
            product: at,
            quantity: *lengths.get(at)? as u64,
            release: releases[at] as u64,
            due: *dues.get(at)? as u64,
            grace: (deadlines.get(at)? - dues[at]) as u64,
            value: (SCALE * values.get(at)?).round() as u64,
            late_cost: (SCALE * costs.get(at)?).round() as u64,
            ..Order::default()
        })
    };
    Some(Works {
        orders: (1..releases.len() - 1).map(order).collect::<Option<_>>()?,
        lines: 1,
        changeovers: setups
            .iter()
            .map(|row| row.iter().map(|&time| time as u64).collect())
            .collect(),
        sets_up_after_release: true,
        ..Works::default()
    })
}

/// The lengths, the weights and the due dates, as OR-Library has them. Cicirello's format adds a row for each set-up.
fn tardiness(rows: &[Vec<f64>], has_setups: bool) -> Option<Works> {
    let (setups, lists): (Vec<_>, Vec<_>) =
        rows.iter().partition(|row| has_setups && row.len() == 3);
    let numbers: Vec<u64> = lists.into_iter().flatten().map(|&number| number as u64).collect();
    let count = numbers.len() / 3;
    let order = |at: usize| Order {
        product: at + 1,
        quantity: numbers[at],
        late_cost: numbers[count + at],
        due: numbers[2 * count + at],
        grace: ANY_GRACE,
        value: FIRM_VALUE,
        is_firm: true,
        ..Order::default()
    };
    let mut changeovers = vec![vec![0; count + 1]; if has_setups { count + 1 } else { 0 }];
    for row in setups {
        *changeovers.get_mut((row[0] + 1.0) as usize)?.get_mut((row[1] + 1.0) as usize)? =
            row[2] as u64;
    }
    Some(Works {
        orders: (0..count).map(order).collect(),
        lines: 1,
        changeovers,
        ..Works::default()
    })
}

pub fn run(folder: &Path) -> io::Result<()> {
    println!("\n| set | instance | published | ours | bound | seconds | CP-SAT |");
    println!("| --- | --- | ---: | ---: | ---: | ---: | ---: |");
    for row in fs::read_to_string(folder.join("best.csv"))?.lines().skip(1) {
        let [set, name, published, ..] = row.split(',').collect::<Vec<_>>()[..] else { continue };
        let text = fs::read_to_string(folder.join(name))?;
        let is_acceptance = text.lines().next().is_some_and(|line| line.contains(','));
        let works = if is_acceptance {
            acceptance(&rows(&text))
        } else {
            tardiness(&rows(&text), text.contains("Setup"))
        };
        let works =
            works.ok_or_else(|| io::Error::other(format!("{name} is in no known format")))?;

        let ours = works.solve()?;
        let as_published = |value: u64| match is_acceptance {
            true => format!("{:.2}", value as f64 / SCALE),
            false => (FIRM_VALUE * works.orders.len() as u64 - value).to_string(),
        };
        let peer = works
            .ask("cp-sat", &ours)?
            .filter(|&value| value > 0)
            .map(as_published)
            .unwrap_or_default();
        let [achieved, bound] = [ours.achieved, ours.bound].map(as_published);
        println!(
            "| {set} | {name} | {published} | {achieved} | {bound} | {:.1} | {peer} |",
            ours.seconds
        );
    }
    Ok(())
}
