//! The outputs as they were released. Keys and columns may only be added.

use std::fs;
use std::mem::discriminant;

use serde_json::{Map, Value};

use crate::{FOLDER, command, json, order, printed};

/// Each stored output's name, and the command that wrote it.
const STORED: [(&str, &str); 4] = [
    ("plan", "plan orders.csv --maximize value"),
    ("replan", "plan orders.csv --maximize orders,value --keep plan.json --drop O"),
    ("quote", "quote orders.csv 300t --by 2027-03-12 --of Coil --maximize value"),
    ("whatif", "whatif orders.csv --maximize value --take D"),
];

/// What depends on the choice among equally good sequences, and the sentence about a skipped row.
const MAY_DIFFER: [&str; 9] =
    ["start", "end", "line", "setup", "fits", "offer", "earliest", "moved", "problem"];

fn duely(args: &str, format: &str) -> String {
    printed(&mut command(&format!("{args} --plant plant.toml --allow-late --format {format}")))
}

fn released(name: &str) -> String {
    fs::read_to_string(format!("{FOLDER}/{name}")).unwrap()
}

/// Orders are matched by id, since their sequence may differ.
fn assert_holds(now: &Value, then: &Value, key: &str) {
    assert_eq!(discriminant(now), discriminant(then), "{key}: {now} was {then}");
    match then {
        Value::Object(members) => {
            members.iter().for_each(|(key, value)| assert_holds(&now[key], value, key));
        }
        Value::Array(_) if ["assumptions", "warnings"].contains(&key) => {
            assert!(now.as_array().unwrap().iter().all(Value::is_string));
        }
        Value::Array(items) => {
            let now = now.as_array().unwrap();
            assert_eq!(now.len(), items.len(), "{key}");
            for (at, item) in items.iter().enumerate() {
                let by_id = item.get("id").map(|id| now.iter().find(|other| other["id"] == *id));
                assert_holds(by_id.unwrap_or(now.get(at)).expect(key), item, key);
            }
        }
        _ => assert!(now == then || MAY_DIFFER.contains(&key), "{key}: {now} was {then}"),
    }
}

/// The header without the carried column, which stays last, and the rows. An empty cell is null.
fn table(csv: &str) -> (Vec<&str>, Value) {
    let mut lines = csv.trim_start_matches('\u{FEFF}').lines();
    let header = lines.next().unwrap().split(',');
    let row = |line: &str| {
        let cells = line.split(',').map(|cell| Some(cell).filter(|cell| !cell.is_empty()).into());
        header.clone().map(String::from).zip(cells).collect::<Map<_, _>>()
    };
    (header.clone().filter(|&name| name != "Note").collect(), lines.map(row).collect())
}

#[test]
fn json_keeps_every_key_and_each_value_that_no_sequence_decides() {
    for (name, args) in STORED {
        assert_holds(&json(&duely(args, "json")), &json(&released(&format!("{name}.json"))), name);
    }
}

#[test]
fn csv_keeps_every_column_and_each_value_that_no_sequence_decides() {
    for (name, args) in STORED {
        let [now, then] = [duely(args, "csv"), released(&format!("{name}.csv"))];
        let [now, then] = [table(&now), table(&then)];
        assert!(now.0.starts_with(&then.0), "{:?} was {:?}", now.0, then.0);
        assert_holds(&now.1, &then.1, name);
    }
}

#[test]
fn orders_with_one_line_to_run_on_keep_it_and_a_broken_promise_keeps_its_date() {
    let [now, then] = [json(&duely(STORED[0].1, "json")), json(&released("plan.json"))];
    for id in ["A", "B", "C", "F", "G", "J"] {
        assert_eq!(order(&now, id)["line"], order(&then, id)["line"], "{id}");
    }
    assert_eq!(now["broken"][0]["earliest"], then["broken"][0]["earliest"]);
}

#[test]
fn stored_plans_are_kept_whole() {
    let then = json(&released("plan.json"));
    for name in ["plan.json", "plan.csv", "plan.xlsx"] {
        let now = json(&duely(&format!("plan orders.csv --maximize value --keep {name}"), "json"));
        for then in then["orders"].as_array().unwrap() {
            let now = order(&now, then["id"].as_str().unwrap());
            assert_eq!(
                [&now["status"], &now["line"], &now["previous_end"]],
                [&then["status"], &then["line"], &then["end"]],
                "{name}: {now}"
            );
        }
        assert_eq!(now["changes"]["kept"], then["summary"]["accepted"], "{name}");
        for key in ["altered", "added", "left"] {
            assert_eq!(now["changes"][key], json("[]"), "{name}: {key}");
        }
    }
}
