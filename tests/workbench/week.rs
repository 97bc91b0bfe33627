//! From one week's book to the next.

use serde_json::{Value, json};

use crate::{Server, edit};

/// A day's shift makes 8. The start is a Monday.
fn server_with(plant: &str) -> Server {
    let server = Server::start(&[]);
    server.give("p.toml", format!("start = '2099-03-02 06:00'\nrate = '1/h'\n{plant}"));
    server
}

fn book(rows: &str) -> String {
    format!("id,qty,due\n{rows}")
}

fn publish(server: &Server) {
    server.run(json!({ "do": "publish" })).json();
}

fn add(server: &Server, flag: &str, text: &str) {
    server.run(edit("add", json!({ "flag": flag, "text": text }))).json();
}

fn confirm(server: &Server) -> Value {
    server.run(edit("running", json!({ "orders": [] }))).json()
}

#[test]
fn the_start_moves_to_the_nearest_week_in_working_time() {
    for (days, made, start) in [
        ("Mon-Fri", 8, "2099-03-02 06:00"),
        ("Mon-Fri", 31, "2099-03-09 06:00"),
        ("Mon-Wed", 23, "2099-03-09 06:00"),
        ("Mon-Sun", 23, "2099-03-02 06:00"),
        ("Mon-Fri", 79, "2099-03-16 06:00"),
    ] {
        let server = server_with(&format!("shifts = ['{days} 06:00-14:00']"));
        server.give("a.csv", book(&format!("A,{made},2099-03-13\nB,80,2099-06-01")));
        publish(&server);
        let desk = server.give("b.csv", book("B,80,2099-06-01"));
        assert_eq!(desk["plant"]["start"], start, "{days}, {made}");
    }
}

#[test]
fn an_order_that_is_under_way_does_not_hold_the_start_back() {
    let server = server_with("shifts = ['Mon-Fri 06:00-14:00']\nlines = 2");
    server.give("a.csv", book("A,40,2099-03-06\nB,80,2099-03-13"));
    publish(&server);
    assert_eq!(server.give("b.csv", book("B,40,2099-03-13"))["plant"]["start"], "2099-03-09 06:00");
}

#[test]
fn leave_to_break_promises_lapses_once_no_broken_promise_carries_over() {
    for flag in ["allow-late", "spread"] {
        let server = server_with("shifts = ['Mon-Fri 06:00-14:00']");
        server.give("a.csv", book("A,16,2099-03-02\nB,8,2099-06-01"));
        add(&server, "take", "A");
        add(&server, flag, "true");
        publish(&server);
        server.give("b.csv", book("A,15,2099-03-02\nB,8,2099-06-01"));
        assert_eq!(confirm(&server)["changes"][0]["flag"], flag);

        server.give("c.csv", book("B,8,2099-06-01\nC,16,2099-03-02"));
        let desk = confirm(&server);
        assert_eq!(desk["changes"], json!([]));
        assert!(desk["last"]["notes"].to_string().contains("No broken promise carries over"));

        // The page asks again, and the answer stands for the rest of the week.
        add(&server, "take", "C");
        assert!(server.ask_now("GET", "plan", "").text().contains("Share the delay among them"));
        add(&server, flag, "true");
        assert_eq!(confirm(&server)["changes"][1]["flag"], flag);
    }
}

#[test]
fn an_order_in_parts_is_listed_once_for_its_line() {
    let server = server_with("min_lot = 1");
    server.give("a.csv", book("A,4,2099-06-01\nB,2,2099-06-01"));
    let part = |start: u8| {
        let time = |hour: u8| format!("2099-03-02T{hour:02}:00:00+00:00");
        json!({ "quantity": 2, "start": time(start), "end": time(start + 2) })
    };
    let mut plan = server.download("json").json();
    for order in plan["orders"].as_array_mut().unwrap() {
        if order["id"] == "A" {
            order["parts"] = json!([part(6), part(10)]);
        } else {
            (order["start"], order["end"]) = (part(8)["start"].take(), part(8)["end"].take());
        }
    }
    server.give("plan.json", plan.to_string());
    assert_eq!(server.get("outlook")["lines"][0]["orders"], json!([["A", "A"], ["B", "B"]]));
}
