use std::fs;

use serde_json::{Value, json};

use crate::Server;

/// The first notice about a book: its kind, the cells that it marks, and each remedy's key and choice.
fn notice(book: &str) -> Value {
    let server = Server::start(&[]);
    server.give("book", "a.csv", book);
    let notice = server.get("book")["notices"][0].take();
    let pairs = |list: &str, keys: [&str; 2]| -> Value {
        notice[list]
            .as_array()
            .unwrap()
            .iter()
            .map(|item| json!(keys.map(|key| &item[key])))
            .collect()
    };
    json!([notice["kind"], pairs("rows", ["row", "column"]), pairs("remedies", ["key", "choice"])])
}

#[test]
fn a_doubt_or_a_fault_comes_with_its_cell_and_its_remedies() {
    for (book, expected) in [
        (
            "qty,due\n1,07/11/2027",
            json!([
                "question",
                [[2, 1]],
                [["date_format", "%d/%m/%Y"], ["date_format", "%m/%d/%Y"]]
            ]),
        ),
        (
            "qty;due\n1,250;5",
            json!(["question", [[2, 0]], [["decimal", "point"], ["decimal", "comma"]]]),
        ),
        ("qty,qty,due\n1,2,3", json!(["question", [], [["quantity", 0], ["quantity", 1]]])),
        ("qty,due\n1,2\nmany,3", json!(["problem", [[3, 0]], [["skip_invalid", true]]])),
        ("foo,due\n1,2", json!(["problem", [], [["quantity", 0]]])),
        ("qty,due,status\n1,2,cancelled", json!(["warning", [], [["status", 2]]])),
        (
            "qty,unit,due\n1,t,2\n1,kg,2",
            json!(["question", [], [["where", "2=t"], ["where", "2=kg"]]]),
        ),
    ] {
        assert_eq!(notice(book), expected, "{book}");
    }
}

#[test]
fn a_bad_row_far_down_is_shown_with_the_first_ones() {
    let server = Server::start(&[]);
    server.give("book", "a.csv", format!("Open orders\nqty,due\n{}many,3\n", "1,2\n".repeat(500)));
    let survey = server.get("book")["survey"].take();
    assert_eq!(survey["columns"][1], json!({ "header": "due", "name": "due", "roles": ["due"] }));
    assert_eq!(
        survey["rows"][8],
        json!({ "number": 503, "cells": ["many", "3"], "isLeftOut": false })
    );
}

#[test]
fn a_plant_file_comes_back_with_the_same_meaning_whether_it_is_named_or_dropped() {
    let path = |name: &str| format!("examples/two-lines/{name}");
    let (named, dropped) =
        (Server::start(&[&path("orders.csv"), "--plant", &path("plant.toml")]), Server::start(&[]));
    dropped.give("any", "plant.toml", named.ask("GET /api/download/toml", "").body);
    for (name, role) in [("changeovers.csv", "plant"), ("orders.csv", "book")] {
        assert_eq!(dropped.give("any", name, fs::read(path(name)).unwrap()), role);
    }

    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_duely"));
    command.args([
        "plan",
        &path("orders.csv"),
        "--plant",
        &path("plant.toml"),
        "--gap=50",
        "--format=json",
    ]);
    let expected = String::from_utf8(command.output().unwrap().stdout).unwrap();
    for server in [named, dropped] {
        server.choose(|choices| choices["flags"]["gap"] = json!("50"));
        assert_eq!(server.ask("GET /api/download/json", "").text(), expected);
    }
}

#[test]
fn a_plant_file_that_is_refused_leaves_the_plant_as_it_was() {
    let server = Server::start(&["examples/orders.csv", "--plant", "examples/plant.toml"]);
    let before = server.get("desk");
    for (text, words) in [
        ("rate = 'fast'", "not valid for “Rate”"),
        ("\nrate = ", "p.toml, line 2"),
        ("speed = 1", "not a known key"),
    ] {
        assert!(
            server.ask("PUT /api/files/any?name=p.toml", text).text().contains(words),
            "{text}"
        );
    }
    assert_eq!(server.get("desk"), before);
}

#[test]
fn a_table_is_searched_and_sorted_beyond_the_rows_that_are_sent() {
    let server = Server::start(&[]);
    let rows: String = (1..=200).map(|number| format!("SO-{number},{},0\n", number * 10)).collect();
    server.give("book", "a.csv", format!("id,qty,due\n{rows}"));
    let first = |search: &str, sort: Value| {
        let wanted = json!({ "list": "rejected", "search": search, "sort": sort, "rows": 1 });
        let table = server.ask("POST /api/orders", wanted.to_string()).json();
        let id =
            table["section"].as_str().unwrap().split("value=\"").nth(1).unwrap().split('"').next();
        (id.unwrap().to_owned(), table["found"].as_u64().unwrap())
    };
    assert_eq!(first("", json!([0, true])), ("SO-200".into(), 200));
    assert_eq!(first("so-19", json!([1, true])), ("SO-199".into(), 11));
    assert_eq!(first("so-150 1500", Value::Null), ("SO-150".into(), 1));
}

#[test]
fn corrections_serve_for_next_weeks_book_but_not_for_one_with_other_columns() {
    let server = Server::start(&[]);
    server.give("book", "a.csv", "qty;due\n1,250;5");
    server.choose(|choices| choices["plant"]["book"] = json!({ "decimal": "comma" }));
    for (book, corrections) in
        [("qty;due\n2,500;9", json!({ "decimal": "comma" })), ("tons,due\n1.250,5", Value::Null)]
    {
        server.give("any", "b.csv", book);
        assert_eq!(server.get("desk")["choices"]["plant"]["book"], corrections);
    }
}
