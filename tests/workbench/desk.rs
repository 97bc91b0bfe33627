use std::fs;

use serde_json::{Value, json};

use crate::{EXAMPLE, Server, edit};

/// The first notice about a book: its kind, the cells that it marks, and each remedy's key and choice.
fn notice(book: &str) -> Value {
    let server = Server::start(&[]);
    server.give("a.csv", book);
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
    server.give("a.csv", format!("Open orders\nqty,due\n{}many,3\n", "1,2\n".repeat(500)));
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
    dropped.give("plant.toml", named.download("plant").body);
    for name in ["changeovers.csv", "orders.csv"] {
        dropped.give(name, fs::read(path(name)).unwrap());
    }
    assert_eq!(named.download("plant").body, fs::read(path("plant.toml")).unwrap());

    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_duely"));
    let flags = ["--time-limit=0", "--format=json"];
    command.args(["plan", &path("orders.csv"), "--plant", &path("plant.toml")]).args(flags);
    let expected = String::from_utf8(command.output().unwrap().stdout).unwrap();
    for server in [named, dropped] {
        server.run(edit("time-limit", json!({ "seconds": "0" }))).json();
        assert_eq!(server.download("json").text(), expected);
    }
}

#[test]
fn a_plant_file_that_is_refused_leaves_the_plant_as_it_was() {
    let server = Server::start(&EXAMPLE);
    let before = server.get("desk");
    for (text, words) in [
        ("rate = 'fast'", "not valid for “Rate”"),
        ("\nrate = ", "p.toml, line 2"),
        ("speed = 1", "not a known key"),
    ] {
        assert!(server.drop_file("p.toml", text).text().contains(words), "{text}");
    }
    assert_eq!(server.get("desk"), before);
}

#[test]
fn a_table_is_searched_and_sorted_beyond_the_rows_that_are_sent() {
    let server = Server::start(&[]);
    let rows: String = (1..=200).map(|number| format!("SO-{number},{},0\n", number * 10)).collect();
    server.give("a.csv", format!("id,qty,due\n{rows}"));
    let first = |search: &str, sort: Value| {
        let wanted = json!({ "list": "rejected", "search": search, "sort": sort, "rows": 1 });
        let table = server.ask_now("POST", "orders", wanted.to_string()).json();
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
    server.give("a.csv", "qty;due\n1,250;5");
    server.run(edit("book", json!({ "values": { "decimal": "comma" } }))).json();
    for (book, corrections) in
        [("qty;due\n2,500;9", json!({ "decimal": "comma" })), ("tons,due\n1.250,5", Value::Null)]
    {
        assert_eq!(server.give("b.csv", book)["plant"]["book"], corrections);
    }
}

#[test]
fn each_table_is_known_by_its_content() {
    let server = Server::start(&EXAMPLE);
    for (table, content) in [
        ("lines", "Line,Rate,Shifts\nEast,100t/h,Mon-Fri 6-22\nWest,80t/h,"),
        ("rates", "Product,Line,Rate (t/h)\nCoil,East,90"),
        ("rates", "Product (t/h),East,West\nCoil,90,none\nPlate,70,60"),
        ("changeovers", "From,To,Minutes\nCoil,Plate,30"),
        ("changeovers", ",Coil,Plate\nCoil,,30min\nPlate,1h,"),
        ("closed", "Date,Holiday\n2027-03-26,Good Friday"),
        ("closed", "From,To,Line\n2027-03-02,2027-03-03,East"),
    ] {
        let desk = server.give("orders.csv", content);
        assert_eq!(desk["last"]["words"], "Table from orders.csv", "{content}");
        assert_eq!(server.download(table).text(), content);
    }
}

#[test]
fn a_plan_with_a_bad_cell_is_still_no_book() {
    let server = Server::start(&EXAMPLE);
    let plan = "id,row,status,quantity,due,start,end\nA,n/a,accepted,1,5,0,1\n";
    assert_eq!(server.give("a.csv", plan)["last"]["words"], "Promises from a.csv");
    let refusal = server.drop_file("a.csv", plan.replace("accepted", "done")).text();
    assert!(refusal.contains("row 2") && refusal.contains("is not accepted"), "{refusal}");
}

#[test]
fn a_plant_workbook_gives_the_plant_and_its_tables() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for (name, rows) in [
        ("Plant", [["Setting", "Value"], ["Aim", "quantity"]]),
        ("Rates", [["Product", "Rate"], ["Coil", "2/s"]]),
    ] {
        workbook.add_worksheet().set_name(name).unwrap().write_row_matrix(0, 0, rows).unwrap();
    }
    let server = Server::start(&[]);
    server.give("a.csv", "id,product,qty,due\nA,Coil,10,5\nB,Coil,2,5\nC,Coil,2,5");
    let desk = server.give("mill.xlsx", workbook.save_to_buffer().unwrap());
    assert_eq!(desk["plant"], json!({ "maximize": "quantity", "rates": "mill.xlsx" }));
    assert_eq!(server.download("json").json()["achieved"], 10);
}

#[test]
fn a_renamed_line_keeps_its_published_orders_in_their_places() {
    let server = Server::start(&[]);
    server.give("p.toml", "[[lines]]\nname = 'East' # the old one\n[[lines]]\nname = 'West'");
    server.give("a.csv", "id,qty,due\nA,5,5\nB,5,5\nC,2,9");
    server.run(json!({ "do": "publish" })).json();
    for (name, to) in [("East", "North"), ("West", "East")] {
        server.run(edit("rename-line", json!({ "name": name, "to": to }))).json();
    }
    assert_eq!(server.download("json").json()["changes"]["resequenced"], json!([]));
    assert!(server.download("plant").text().contains("name = \"North\" # the old one"));
}

#[test]
fn a_new_book_with_the_same_orders_moves_a_start_to_today_only_while_the_published_plan_runs() {
    let today = jiff::Timestamp::now().in_tz("UTC").unwrap().date();
    let day =
        |from_today: i64| today.saturating_add(jiff::SignedDuration::from_hours(24 * from_today));
    for (first, expected) in [(-7, 0), (-70, -70), (7, 7)] {
        let server = Server::start(&[]);
        let book = |quantity: u32| format!("id,qty,due\nA,{quantity},{0}\nB,300,{0}", day(99));
        server.give("p.toml", format!("start = '{} 06:00'\nrate = '1/h'", day(first)));
        server.give("a.csv", book(299));
        server.run(json!({ "do": "publish" })).json();
        let desk = server.give("a.csv", book(100));
        assert_eq!(desk["plant"]["start"], format!("{} 06:00", day(expected)));
    }
}

#[test]
fn the_start_moves_on_once_a_correction_shows_what_has_been_made() {
    let server = Server::start(&[]);
    let book = |status: &str| {
        format!("id,qty,due,state\nA,168,2099-03-09 06:00,{status}\nB,168,2099-04-01,Open")
    };
    let correct = |values: Value| server.run(edit("book", json!({ "values": values }))).json();
    server.give("p.toml", "start = '2099-03-02 06:00'\nrate = '1/h'");
    server.give("a.csv", book("Open"));
    server.run(json!({ "do": "publish" })).json();
    assert_eq!(server.give("a.csv", book("Done"))["plant"]["start"], "2099-03-02 06:00");
    assert_eq!(correct(json!({ "status": "state" }))["plant"]["start"], "2099-03-09 06:00");

    // The planner knows better, and is not overruled.
    server.run(edit("plant", json!({ "values": { "start": "2099-03-03 06:00" } }))).json();
    assert_eq!(correct(json!({ "decimal": "point" }))["plant"]["start"], "2099-03-03 06:00");
}

#[test]
fn an_order_that_the_floor_passed_over_does_not_hold_the_start_back() {
    let server = Server::start(&[]);
    let book = |days: Vec<u32>| {
        let rows = days.iter().map(|day| format!("o{day},24,2099-03-{day:02} 06:00,2099-04-30\n"));
        format!("id,qty,release,due\n{}", rows.collect::<String>())
    };
    server.give("p.toml", "start = '2099-03-02 06:00'\nrate = '1/h'");
    server.give("a.csv", book((2..16).collect()));
    server.run(json!({ "do": "publish" })).json();
    let desk = server.give("a.csv", book([2].into_iter().chain(10..16).collect()));
    assert_eq!(desk["plant"]["start"], "2099-03-09 06:00");
}

#[test]
fn of_two_published_plans_that_are_alike_only_one_is_marked_as_kept() {
    let server = Server::start(&[]);
    server.give("a.csv", "id,qty,due\nA,5,5");
    let before = server.get("desk")["step"].clone();
    server.run(json!({ "do": "publish" })).json();
    server.run(json!({ "do": "go-to", "step": before })).json();
    let plans = &server.run(json!({ "do": "publish" })).json()["published"];
    assert_eq!([&plans[0]["isKept"], &plans[1]["isKept"]], [false, true]);
}

#[test]
fn a_take_goes_when_it_is_published_and_stays_when_an_earlier_plan_is_kept() {
    let server = Server::start(&[]);
    let take = |id: &str| server.run(edit("add", json!({ "flag": "take", "text": id }))).json();
    server.give("a.csv", "id,qty,due\nA,5,5\nB,2,5\nC,2,5");
    take("B");
    assert_eq!(server.run(json!({ "do": "publish" })).json()["changes"], json!([]));
    server.run(edit("stop-keeping", json!({}))).json();
    take("A");
    let desk = server.run(json!({ "do": "keep", "published": 0 })).json();
    assert_eq!(desk["changes"][0]["words"], "Take A");
}

#[test]
fn a_dropped_plan_outlasts_the_example_and_a_published_one_does_not() {
    let book = "id,qty,due\nA,1,5";
    let server = Server::start(&[]);
    server.run(json!({ "do": "example" })).json();
    server.run(json!({ "do": "publish" })).json();
    assert_eq!(server.give("a.csv", book)["kept"], Value::Null);

    let plan = server.download("json").body;
    server.run(json!({ "do": "example" })).json();
    server.give("plan.json", plan);
    assert_eq!(server.give("a.csv", book)["kept"], "plan.json");
}

#[test]
fn a_calendar_goes_whole_or_not_at_all() {
    let server = Server::start(&[]);
    let plant =
        "start = '2099-03-02'\nrate = '1/h'\nclosed = [{ from = '2099-03-04', to = '2099-03-05' }]";
    server.give("p.toml", plant);
    server.give("a.csv", "id,qty,due\nA,5,50000");
    let before = server.give("lines.csv", "Line,Rate,Shifts\nEast,100/h,Mon-Fri 6-22\nWest,80/h,");
    let refusal = server.run(edit("drop-calendar", json!({}))).text();
    assert!(refusal.contains("have a calendar of their own"), "{refusal}");
    assert_eq!(server.get("desk"), before);

    server.give("lines.csv", "Line,Rate\nEast,100/h\nWest,80/h");
    assert_eq!(
        server.run(edit("drop-calendar", json!({}))).json()["last"]["notes"][0],
        "These have gone: Work starts: 2099-03-02; Holidays and other closed time: 1 row."
    );
}

#[cfg(windows)]
#[test]
fn the_command_prompt_runs_the_command_that_is_shown() {
    use std::os::windows::process::CommandExt;

    let (server, folder) = (Server::start(&[]), tempfile::tempdir().unwrap());
    let (name, book) = ("R&D ^ (1).csv", "id,qty,due\n\"6\"\" <x> pipe\",1,5\nB,1,5\n");
    fs::write(folder.path().join(name), book).unwrap();
    server.give(name, book);
    server.run(edit("add", json!({ "flag": "drop", "text": "6\" <x> pipe" }))).json();
    let commands = server.get("plan")["script"]["commands"].take();
    assert_eq!(commands[0][0], "the Command Prompt");

    let program = std::path::Path::new(env!("CARGO_BIN_EXE_duely"));
    fs::copy(program, folder.path().join("duely.exe")).unwrap();
    let mut prompt = std::process::Command::new("cmd");
    prompt.arg("/c").raw_arg(commands[0][1].as_str().unwrap()).current_dir(&folder);
    let output = prompt.output().unwrap();
    assert!(output.stdout.starts_with(b"Accept 1 of 2 orders"), "{output:?}");
}
