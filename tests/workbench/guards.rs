use std::io::Write;
use std::net::TcpStream;

use serde_json::json;

use crate::{EXAMPLE, Server, edit};

const ROUTES: [&str; 16] = [
    "GET /",
    "GET /page/main.js",
    "GET /published/1/page",
    "GET /api/desk",
    "GET /api/pulse",
    "GET /api/history",
    "POST /api/command?revision=1",
    "POST /api/drop?revision=1&files=%5B%5D",
    "GET /api/book?revision=1",
    "GET /api/outlook?revision=1",
    "GET /api/plan?revision=1",
    "DELETE /api/search",
    "POST /api/orders?revision=1",
    "POST /api/quote?revision=1",
    "GET /api/download/json?revision=1",
    "GET /nothing",
];

#[test]
fn it_listens_on_the_loopback_address_alone() {
    let server = Server::start(&[]);
    let (address, port) = server.host.split_once(':').unwrap();
    assert_eq!(address, "127.0.0.1");
    // Linux lists each listening socket's address and port, in hexadecimal.
    if let Ok(sockets) = std::fs::read_to_string("/proc/net/tcp") {
        assert!(
            sockets.contains(&format!(
                " 0100007F:{:04X} 00000000:0000 0A",
                port.parse::<u16>().unwrap()
            ))
        );
    }
}

#[test]
fn every_request_needs_the_token_of_this_run() {
    let (server, other) = (Server::start(&EXAMPLE), Server::start(&[]));
    let host = format!("Host: {}", server.host);
    let wrong = ["", &server.token[1..], &other.token]
        .map(|token| server.cookie().replace(&server.token, token));
    for route in ROUTES {
        assert_eq!(server.send(route, &[&host], b"").status, 403, "{route}");
        for cookie in &wrong {
            assert_eq!(server.send(route, &[&host, cookie], b"").status, 403, "{route}");
        }
    }
    assert_eq!(server.send(&format!("GET /?token={}", other.token), &[&host], b"").status, 403);
}

#[test]
fn the_token_earns_a_cookie_that_no_script_or_other_site_gets() {
    let server = Server::start(&[]);
    let page = server.send(&format!("GET /?token={}", server.token), &["Host: localhost:1"], b"");
    let cookie =
        format!("set-{}; Path=/; HttpOnly; SameSite=Strict", server.cookie().to_lowercase());
    assert!(page.status == 200 && page.head.contains(&cookie), "{page:?}");
}

#[test]
fn another_programs_cookie_may_hold_any_bytes() {
    let server = Server::start(&[]);
    let cookie = server.cookie().replace("Cookie: ", "Cookie: name=Müller; ");
    assert_eq!(server.send("GET /page/main.js", &["Host: localhost", &cookie], b"").status, 200);
}

#[test]
fn a_host_that_is_not_loopback_is_refused_even_with_the_token() {
    let server = Server::start(&EXAMPLE);
    let request = format!("GET /api/plan?token={}", server.token);
    for hosts in [
        &["Host: example.test"][..],
        &["Host: 127.0.0.1.example.test:80"],
        &["Host: localhost:80@example.test"],
        &["Host: localhost", "Host: example.test"],
        &[],
    ] {
        assert_eq!(server.send(&request, hosts, b"").status, 403, "{hosts:?}");
    }
}

#[test]
fn a_request_from_another_site_or_port_is_refused() {
    let server = Server::start(&EXAMPLE);
    let status = |header: &str| {
        server
            .send(
                "DELETE /api/search",
                &[&format!("Host: {}", server.host), &server.cookie(), header],
                b"",
            )
            .status
    };
    for header in [
        "Origin: http://example.test",
        "Origin: null",
        "Origin: http://127.0.0.1:1",
        "Sec-Fetch-Site: same-site",
        "Sec-Fetch-Site: cross-site",
    ] {
        assert_eq!(status(header), 403, "{header}");
    }
    assert_eq!(status(&format!("Origin: http://{}", server.host)), 200);
}

#[test]
fn no_request_opens_a_path() {
    let (server, folder) = (Server::start(&EXAMPLE), tempfile::tempdir().unwrap());
    let table = folder.path().join("rates.csv").display().to_string();
    std::fs::write(&table, "product,rate\n*,1t/h\n").unwrap();
    let obstacle = || server.get("plan")["obstacle"]["text"].to_string();

    server.give("plant.toml", format!("start = 2027-03-01\nrates = '{table}'"));
    assert!(obstacle().contains(r#"in \"rates.csv\", which is needed"#));
    server.run(edit("plant", json!({ "values": { "rates": table } }))).json();
    assert!(obstacle().contains("is needed"));
    for flag in ["plant", "keep", "output", "rates"] {
        assert_eq!(server.run(edit("add", json!({ "flag": flag, "text": table }))).status, 422);
    }

    assert_eq!(server.give(&table, "qty,due\n1,1\n")["book"], "rates.csv");
    assert_eq!(std::fs::read_to_string(&table).unwrap(), "product,rate\n*,1t/h\n");
    assert_eq!(server.ask("GET /page/..%2F..%2FCargo.toml", "").status, 404);
}

#[test]
fn a_file_past_the_limit_is_refused_before_it_is_sent() {
    let server = Server::start(&[]);
    let headers = ["Host: localhost", &server.cookie(), "Content-Length: 536870913"];
    let answer = server.send("POST /api/drop?revision=0&files=%5B%5D", &headers, b"");
    assert!(answer.status == 413 && answer.text().contains("512 MiB"), "{answer:?}");
}

#[test]
fn users_text_stays_text_under_a_policy_that_allows_nothing_inline() {
    let server = Server::start(&[]);
    server.give("a.csv", "id,customer,product,qty,due\n<img>,\"a style=\"\"b\",<img>,1,5\n\"\"\"><img>\",<img>,,9,5\n");
    server.get("plan");
    server.run(edit("add", json!({ "flag": "drop", "text": "<img>" }))).json();
    let plan = server.get("plan");
    let table =
        server.ask_now("POST", "orders", r#"{"list": "rejected", "search": "", "rows": 9}"#).json();
    for markup in
        [&plan["effect"]["markup"], &table["section"]].map(|markup| markup.as_str().unwrap())
    {
        assert!(
            markup.contains("&lt;img&gt;")
                && !markup.contains("<img")
                && markup.contains("a style=&quot;b"),
            "{markup}"
        );
    }
    assert_eq!(
        plan["script"]["commands"][0][1],
        "duely plan a.csv --keep plan.xlsx --drop '<img>' --output plan-again.xlsx"
    );

    for answer in [server.ask("GET /", ""), server.download("html"), server.send("GET /", &[], b"")]
    {
        assert!(
            answer.head.contains("content-security-policy: default-src 'none'; script-src 'self';")
        );
        assert!(!answer.head.contains("unsafe"));
    }
    server.run(json!({ "do": "publish" })).json();
    let published = server.ask("GET /published/1/page", "");
    assert!(
        published.head.contains("; sandbox allow-scripts\r") && !published.text().contains("<img")
    );
}

#[test]
fn a_bad_request_or_file_never_ends_the_server() {
    let (server, mut rng) = (Server::start(&[]), fastrand::Rng::with_seed(1));
    TcpStream::connect(&server.host).unwrap().write_all(b"\0\xFF not HTTP\r\n\r\n").unwrap();
    for route in ["command", "orders", "quote", "drop"] {
        for body in ["", "null", "{}", &"[".repeat(5000)] {
            assert!((400..500).contains(&server.ask_now("POST", route, body).status));
        }
    }
    for name in ["1904.xls", "1904.xlsx", "saved.ods"] {
        let whole = std::fs::read(format!("tests/planning/books/{name}")).unwrap();
        for _ in 0..20 {
            let mut damaged = whole.clone();
            (0..20).for_each(|_| damaged[rng.usize(8..whole.len())] = rng.u8(..));
            server.drop_file(name, damaged);
            server.ask_now("GET", "plan", "");
        }
    }
    server.run(json!({ "do": "example" })).json();
    assert!(server.get("plan")["answer"].as_str().unwrap().contains("Accept 56 of 70"));
}
