//! The page in a real browser: `cargo test --test browser -- --ignored`.
//!
//! It needs `chromium` on the path, or another such program named in `CHROMIUM`.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};

/// Plans `args`, opens the page with `probe.js` in it, and gives what that found.
fn probe(args: &[&str], search: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("plan.html");
    assert!(
        Command::new(env!("CARGO_BIN_EXE_duely"))
            .arg("plan")
            .args(args)
            .arg("-o")
            .arg(&page)
            .output()
            .unwrap()
            .status
            .success()
    );
    let script =
        format!("<script>const SEARCH = {search:?};\n{}</script><title>", include_str!("probe.js"));
    fs::write(&page, fs::read_to_string(&page).unwrap().replacen("<title>", &script, 1)).unwrap();

    let mut browser = Command::new(std::env::var("CHROMIUM").unwrap_or("chromium".into()));
    browser.args([
        "--headless",
        "--disable-gpu",
        "--no-first-run",
        "--window-size=500,900",
        "--dump-dom",
    ]);
    browser.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
    ]);
    // Chromium's sandbox refuses to run as root.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&page.metadata().unwrap()) == 0 {
        browser.arg("--no-sandbox");
    }
    browser.arg(format!("--user-data-dir={}", folder.path().join("profile").display())).arg(&page);
    let output = browser.output().expect("Chromium is installed");
    let document = String::from_utf8(output.stdout).unwrap();
    let found = document
        .split("<pre id=\"probe\">")
        .nth(1)
        .unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&output.stderr)));
    serde_json::from_str(found.split("</pre>").next().unwrap()).unwrap()
}

#[test]
#[ignore = "needs Chromium"]
fn the_example_loads_draws_searches_and_sorts() {
    let found = probe(&["examples/orders.csv", "--plant", "examples/plant.toml"], "tarn 970");
    let expected = json!({
        "errors": [], "bars": 56, "crosses": 14, "curves": 3, "images": 0, "overflows": false, "details": [false, true],
        "found": ["SO-24169"], "largest": "1,510",
    });
    assert_eq!(found, expected);
}

#[test]
#[ignore = "needs Chromium"]
fn markup_in_a_book_stays_text() {
    let book = tempfile::NamedTempFile::new().unwrap();
    let markup = "</script></td><img src=x onerror=fail()>";
    fs::write(&book, format!("id,customer,q (<img src=x>),d\n{markup},{markup},1,1\n{markup},{markup},1,1\n{markup},,x,1\n")).unwrap();
    let found = probe(&[book.path().to_str().unwrap(), "--skip-invalid"], "<img");
    assert_eq!(
        (&found["errors"], &found["images"], found["found"].as_array().unwrap().len()),
        (&json!([]), &json!(0), 1)
    );
}
