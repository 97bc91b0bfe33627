//! Seeded random sequences of drops, edits, undos, stale tabs and kills.

use std::collections::HashMap;
use std::io::Write;
use std::net::TcpStream;
use std::time::Duration;

use fastrand::Rng;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{Server, drop_request, edit};

fn random_file(rng: &mut Rng) -> (&'static str, String) {
    let mut row = |at: usize| {
        let (product, tons, day) = (rng.char('P'..='Q'), rng.u32(1..30), rng.u32(1..4));
        format!("A{at},{product},{tons},2099-03-0{day},{}\n", rng.u32(1..50))
    };
    let book =
        format!("Order,Product,Tons,Due,Value\n{}", (0..6).map(&mut row).collect::<String>());
    let content = match rng.u32(..9) {
        0 => "%PDF-1.7".into(),
        1 => "rate = 'fast'".into(),
        2 => "start = 2099-03-01\nrate = '1t/h'\nlines = [{ name = 'East' }, { name = 'West' }]"
            .into(),
        3 => "start = 2099-03-01\nrate = '1t/h'\ngrace = '1d'\nmin_lot = 5 # tons".into(),
        4 => "From,To,Minutes\nP,Q,90\nQ,P,30".into(),
        5 => "From,To,Minutes\nP,Q,soon".into(),
        _ => book,
    };
    (rng.choice(["a.csv", "plan.json", "lines.csv"]).unwrap(), content)
}

fn random_command(rng: &mut Rng, steps: &[Value]) -> Value {
    let order = format!("A{}", rng.u32(..7));
    let line = rng.choice(["East", "West", "Line 1", "Line 2"]).unwrap();
    let add = |flag: &str, text: &str| edit("add", json!({ "flag": flag, "text": text }));
    let set = |key: &str, value: Value| edit("plant", json!({ "values": { key: value } }));
    match rng.u32(..18) {
        0 => add("take", &order),
        1 => add("drop", &order),
        2 => add("prefer", &order),
        3 => add("add-closed", &format!("2099-03-0{}@{line}", rng.u32(..3))),
        4 => add(rng.choice(["allow-late", "spread"]).unwrap(), "true"),
        5 => edit("restore", json!({ "id": order })),
        6 => set("rate", rng.choice(["1t/h", "2t/h", "0"]).into()),
        7 => set("maximize", rng.choice([Some("value"), Some("luck"), None]).flatten().into()),
        8 => set("freeze", "12h".into()),
        9 => edit("add-line", json!({})),
        10 => edit("rename-line", json!({ "name": line, "to": rng.choice(["East", "Line 2"]) })),
        11 => edit("remove-line", json!({ "name": line })),
        12 => edit(
            "rule",
            json!({ "table": "rates", "new": { "product": "P", "line": line, "rate": "3t/h" } }),
        ),
        13 => edit("running", json!({ "orders": [order] })),
        14 => json!({ "do": "publish" }),
        _ => json!({ "do": "go-to", "step": rng.choice(steps).unwrap()["id"] }),
    }
}

/// A request against a `revision`, and its body.
fn random_request(rng: &mut Rng, revision: u64, steps: &[Value]) -> (String, Vec<u8>) {
    if rng.u32(..5) > 0 {
        let command = random_command(rng, steps).to_string();
        return (format!("POST /api/command?revision={revision}"), command.into());
    }
    let files: Vec<_> = (0..rng.usize(1..=2)).map(|_| random_file(rng)).collect();
    let files: Vec<_> = files.iter().map(|(name, content)| (*name, content.as_bytes())).collect();
    drop_request(revision, &files)
}

/// All that a planner has.
fn work(server: &Server) -> Value {
    let mut desk = server.get("desk");
    desk["isResumed"].take();
    json!([desk, server.get("history"), server.download("plant").text()])
}

/// The plan as it is downloaded, or why there is none. It is the one that the page shows.
fn plan(server: &Server) -> Result<String, Value> {
    let mut shown = server.get("plan");
    if let Some(obstacle) = shown.get_mut("obstacle") {
        assert_eq!(server.download("json").status, 422);
        return Err(obstacle["text"].take());
    }
    let (file, page) = (server.download("json"), server.download("html").text());
    for list in ["accepted", "rejected"] {
        let wanted = json!({ "list": list, "search": "", "rows": 99 }).to_string();
        let table = server.ask_now("POST", "orders", wanted).json();
        for row in table["section"].as_str().unwrap().split("</button></td>").skip(1) {
            assert!(page.contains(row.split("</tr>").next().unwrap()), "{row}");
        }
    }
    Ok(file.text())
}

/// Ends the server at some moment while it carries out a request.
fn kill_during(server: Server, (request, body): (String, Vec<u8>), rng: &mut Rng) {
    let headers =
        format!("Host: localhost\r\n{}\r\nContent-Type: application/json", server.cookie());
    let head = format!("{request} HTTP/1.1\r\n{headers}\r\nContent-Length: {}\r\n\r\n", body.len());
    let mut stream = TcpStream::connect(&server.host).unwrap();
    stream.write_all(&[head.as_bytes(), &body].concat()).unwrap();
    std::thread::sleep(Duration::from_micros(rng.u64(..8000)));
    drop(server);
}

#[test]
fn a_refusal_changes_nothing_an_undo_restores_and_what_is_downloaded_is_what_is_shown() {
    let mut plans = 0;
    for seed in 0..10 {
        let (mut rng, folder) = (Rng::with_seed(seed), TempDir::new().unwrap());
        let mut server = Server::in_workspace(folder.path(), &[]);
        server.give("p.toml", "start = 2099-03-01\nrate = '1t/h'");
        // The plant and the plan that each step has had.
        let mut seen = HashMap::new();
        for turn in 0..90 {
            let (before, revision) = (work(&server), server.revision());
            let steps = before[1]["steps"].as_array().unwrap();
            match rng.u32(..12) {
                0 => {
                    let (request, body) = random_request(&mut rng, revision - 1, steps);
                    assert_eq!(server.ask(&request, body).status, 409);
                    assert_eq!(work(&server), before, "{seed}, {turn}");
                }
                1 => {
                    let request = random_request(&mut rng, revision, steps);
                    kill_during(server, request, &mut rng);
                    server = Server::in_workspace(folder.path(), &[]);
                    let after = work(&server);
                    assert_eq!(after[0]["damage"], Value::Null);
                    // Publishing may have got as far as the plan.
                    assert!(
                        server.revision() == revision + 1 || after[0] == before[0],
                        "{seed}, {turn}"
                    );
                }
                _ => {
                    let (request, body) = random_request(&mut rng, revision, steps);
                    let answer = server.ask(&request, body);
                    assert!(
                        [200, 422].contains(&answer.status),
                        "{seed}, {turn}: {}",
                        answer.text()
                    );
                    assert!(answer.status == 200 || work(&server) == before, "{seed}, {turn}");
                }
            }
            if rng.u32(..4) > 0 {
                let history = server.get("history");
                let step =
                    history["steps"][history["current"].as_u64().unwrap() as usize]["id"].as_u64();
                let now = (server.download("plant").text(), plan(&server));
                assert_eq!(*seen.entry(step).or_insert(now.clone()), now, "{seed}, {turn}");
            }
        }
        plans += seen.values().filter(|(_, plan)| plan.is_ok()).count();
    }
    assert!(plans > 100, "{plans}");
}
