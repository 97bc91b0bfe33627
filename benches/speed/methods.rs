//! What each method of the search is worth: it is switched off in turn, on the cases where it gained anything.

use std::io;
use std::path::Path;
use std::time::Duration;

use duely::Search;
use duely::sequencing::{Method, Solution, Statistics, Tuning, solve_tuned};
use fastrand::Rng;

use crate::mill::Mill;
use crate::works::{Case, shortfall};
use crate::{orienteering, plants};

const TIME_LIMIT: Duration = Duration::from_secs(2);
const ON_TRIAL: [Method; 9] = [
    Method::Labelling,
    Method::Dispatch,
    Method::Campaigns,
    Method::Population,
    Method::Decomposition,
    Method::ChangeoverCuts,
    Method::OrderPrices,
    Method::Dive,
    Method::Branching,
];

pub fn run(folder: Option<&Path>) -> io::Result<()> {
    let mills = [350, 1000].map(|rows| Mill::new(rows, 1.15).for_the_solver());
    let sizes = |&(_, smallest, make): &plants::Kind| {
        [smallest, 1000, 20_000]
            .map(|orders| make(&mut Rng::with_seed(orders), orders).for_the_solver())
    };
    let narrow = plants::narrow_windows(&mut Rng::with_seed(1), 1000).for_the_solver();
    let tours = folder.map(orienteering::cases).transpose()?.unwrap_or_default();
    let sets = [
        ("mill", mills.into()),
        ("plants", plants::KINDS.iter().flat_map(sizes).chain([narrow]).collect()),
        (
            "orienteering",
            tours.iter().map(|(_, works, _)| works.for_the_solver()).collect::<Vec<_>>(),
        ),
    ];

    println!(
        "\n| cases | without | where it works | better plans found | value, % | bound, % | worst value, % | proofs lost |"
    );
    println!("| --- | --- | ---: | ---: | ---: | ---: | ---: | ---: |");
    for (name, cases) in &sets {
        let with_all: Vec<_> =
            cases.iter().map(|case| solve(case, None)).collect::<io::Result<_>>()?;
        for method in ON_TRIAL {
            try_without(name, method, cases, &with_all)?;
        }
    }
    Ok(())
}

/// Prints by how much the value and the bound then change, unless the method works on none of the cases.
fn try_without(
    name: &str,
    method: Method,
    cases: &[Case],
    with_all: &[(Solution, Statistics)],
) -> io::Result<()> {
    let (mut values, mut bounds, mut plans, mut proofs_lost) = (Vec::new(), Vec::new(), 0, 0);
    for (case, (with, statistics)) in cases.iter().zip(with_all) {
        let Some(gains) = statistics.get(&method) else { continue };
        let (without, _) = solve(case, Some(method))?;
        values.push(0.0 - shortfall(without.achieved, with.achieved));
        bounds.push(0.0 - shortfall(without.bound, with.bound));
        plans += gains.plans;
        proofs_lost += i32::from(with.stop.is_none()) - i32::from(without.stop.is_none());
    }
    if let Some(worst) = values.iter().copied().reduce(f64::min) {
        let [value, bound] =
            [&values, &bounds].map(|all| all.iter().sum::<f64>() / all.len() as f64);
        let works = format!("{} of {}", values.len(), cases.len());
        println!(
            "| {name} | {method:?} | {works} | {plans} | {value:+.2} | {bound:+.2} | {worst:+.2} | {proofs_lost} |"
        );
    }
    Ok(())
}

fn solve((lines, orders): &Case, without: Option<Method>) -> io::Result<(Solution, Statistics)> {
    let limits = Search::default().time_limit(TIME_LIMIT);
    solve_tuned(lines, orders, limits, Tuning { seed: 0, without }).map_err(io::Error::other)
}
