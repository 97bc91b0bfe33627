//! The example's outputs as they were released. Keys and columns may only be added, at the end.

use std::fs;
use std::process::Command;

use serde_json::Value;

const FOLDER: &str = "tests/release_1";

fn duely(args: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_duely"));
    command.current_dir(FOLDER).args(args.split(' ')).args(["--plant", "plant.toml"]);
    let output = command.output().unwrap();
    assert!(!output.stdout.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn released(name: &str) -> String {
    fs::read_to_string(format!("{FOLDER}/{name}")).unwrap().replace('\u{FEFF}', "")
}

/// The assumptions are sentences for people, and may be reworded.
fn assert_holds(now: &Value, then: &Value) {
    match then {
        Value::Object(members) => {
            for (key, value) in members {
                match &key[..] {
                    "assumptions" => assert!(now[key][0].is_string()),
                    _ => assert_holds(now.get(key).expect(key), value),
                }
            }
        }
        Value::Array(items) => {
            assert_eq!(now.as_array().unwrap().len(), items.len());
            items.iter().enumerate().for_each(|(at, item)| assert_holds(&now[at], item));
        }
        _ => assert_eq!(now, then),
    }
}

#[test]
fn json_keeps_every_key_and_value() {
    for (args, name) in [
        ("plan orders.csv --format json", "plan.json"),
        ("quote orders.csv 300 --by 2027-03-19 --format json", "quote.json"),
    ] {
        let [now, then] = [duely(args), released(name)];
        assert_holds(&serde_json::from_str(&now).unwrap(), &serde_json::from_str(&then).unwrap());
    }
}

#[test]
fn every_csv_line_starts_as_it_did() {
    let now = duely("plan orders.csv --format csv").replace('\u{FEFF}', "");
    let then = released("plan.csv");
    assert_eq!(now.lines().count(), then.lines().count());
    for (now, then) in now.lines().zip(then.lines()) {
        assert!(format!("{now},").starts_with(&format!("{then},")), "{now}\n{then}");
    }
}

#[test]
fn stored_plans_are_kept_whole() {
    for plan in ["plan.json", "plan.csv"] {
        assert!(
            duely(&format!("plan orders.csv --keep {plan}")).contains("Kept 56 orders, and no")
        );
    }
}

#[test]
fn every_flag_is_still_taken() {
    let book = "--quantity Tons --due 5 --id Order --customer Customer --firm Firm --value Value \
                --delimiter , --decimal point --encoding utf-8 --date-format %Y-%m-%d \
                --where Firm=yes --skip-invalid --sheet Orders";
    let plant = "--start 2027-03-01 --rate 120t/h --zone UTC --shift Mon-Sun06:00-22:00 \
                 --closed 2027-03-31 --until 2027-04-30 --due-time 17:00";
    let args = format!("plan orders.csv --maximize quantity --time-limit 5 {book} {plant}");
    assert!(duely(&args).starts_with("Accept all 8 orders."));
}
