//! The same input gives the same plan on every system. `scripts/test-elsewhere` compares the files that this writes.

use std::fs;

use crate::duely;

/// Searches that end by themselves, whatever the speed of the machine.
const RUNS: [(&str, &str); 4] = [
    ("value", "--maximize value"),
    ("lines", "--maximize value --lines 2 --changeover 2h --gap 3"),
    ("grace", "--maximize value --grace 2d --late-cost 2% --gap 1"),
    ("parts", "--maximize quantity --lines 2 --changeover 1h --min-lot 200 --gap 4"),
];

#[test]
fn a_search_that_the_clock_does_not_end_gives_the_same_plan_again() {
    for (name, flags) in RUNS {
        let example =
            "plan examples/orders.csv --plant examples/plant.toml --time-limit 3600 --format json";
        let rate = if flags.contains("--lines") { "--rate 60t/h" } else { "" };
        let args: Vec<&str> =
            [example, rate, flags].iter().flat_map(|text| text.split_whitespace()).collect();
        let plan = duely(&args, "").succeeds();
        assert_eq!(duely(&args, "").succeeds(), plan, "{name}");
        fs::write(format!("{}/plan-{name}.json", env!("CARGO_TARGET_TMPDIR")), plan).unwrap();
    }
}
