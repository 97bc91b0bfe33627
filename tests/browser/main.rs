//! The page in a real browser: `cargo test --test browser -- --ignored`.
//!
//! It needs `chromium` on the path, or another such program named in `CHROMIUM`, and `pdftotext`.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

const EXAMPLE: [&str; 3] = ["examples/orders.csv", "--plant", "examples/plant.toml"];
const PHONE: u32 = 360;
const DESK: u32 = 1200;

/// A folder with the plan of `args` as `plan.html`.
fn planned(args: &[&str]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let mut duely = Command::new(env!("CARGO_BIN_EXE_duely"));
    duely.arg("plan").args(args).arg("-o").arg(folder.path().join("plan.html"));
    assert!(duely.output().unwrap().status.success());
    folder
}

/// What Chromium prints when it does `action` to `page`.
fn chromium(action: &str, page: &Path) -> String {
    let mut browser = Command::new(std::env::var("CHROMIUM").unwrap_or("chromium".into()));
    browser.args([
        "--headless",
        "--disable-gpu",
        "--no-first-run",
        "--window-size=1300,900",
        "--virtual-time-budget=5000",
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
    browser.arg(format!("--user-data-dir={}", page.with_file_name("profile").display()));
    let output = browser.arg(action).arg(page).output().expect("Chromium is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Opens the page at `width` with `probe.js` in it, and gives what that found. No window is as narrow
/// as a phone, so the page is in a frame.
fn probe(args: &[&str], search: &str, width: u32) -> Value {
    let folder = planned(args);
    let [page, outer] = ["plan.html", "outer.html"].map(|name| folder.path().join(name));
    let script =
        format!("<script>const SEARCH = {search:?};\n{}</script><title>", include_str!("probe.js"));
    fs::write(&page, fs::read_to_string(&page).unwrap().replacen("<title>", &script, 1)).unwrap();
    let listen = "onmessage = ({ data }) => { document.querySelector('pre').textContent = data; }";
    fs::write(&outer, format!("<pre></pre><script>{listen}</script><iframe src=plan.html width={width} height=800></iframe>")).unwrap();

    let document = chromium("--dump-dom", &outer);
    serde_json::from_str(document.split("<pre>").nth(1).unwrap().split("</pre>").next().unwrap())
        .unwrap()
}

#[test]
#[ignore = "needs Chromium"]
fn the_example_draws_searches_and_sorts_with_nothing_clipped_on_a_desk_and_a_phone() {
    for (width, cards) in [(DESK, 0), (PHONE, 2)] {
        let expected = json!({
            "errors": [], "orders": 56, "days": 23, "colours": 10, "curves": 3, "images": 0, "overflows": false,
            "clipped": [], "cards": cards, "details": [false, true], "found": ["SO-24169"], "largest": "1,510",
        });
        assert_eq!(probe(&EXAMPLE, "tarn 970", width), expected);
    }
}

#[test]
#[ignore = "needs Chromium"]
fn in_print_every_page_of_a_table_has_its_header_and_no_id_or_date_is_broken() {
    let folder = planned(&EXAMPLE);
    let pdf = folder.path().join("plan.pdf");
    chromium(&format!("--print-to-pdf={}", pdf.display()), &folder.path().join("plan.html"));
    let text = Command::new("pdftotext")
        .arg("-layout")
        .arg(&pdf)
        .arg("-")
        .output()
        .expect("pdftotext is installed");
    let text = String::from_utf8(text.stdout).unwrap();

    let is_row = |line: &&str| line.trim_start().starts_with("SO-") && line.contains("2027-");
    let pages: Vec<&str> =
        text.split('\x0C').filter(|page| page.lines().any(|line| is_row(&line))).collect();
    assert!(pages.len() > 2 && pages.iter().all(|page| page.contains("Customer")), "{text}");
    let whole_dates = |line: &str| {
        line.split_whitespace().filter(|word| word.len() == 10 && word.starts_with("2027-")).count()
    };
    let rows: Vec<&str> = text.lines().filter(is_row).collect();
    assert!(rows.iter().all(|row| row.split_whitespace().next().unwrap().len() == 8), "{text}");
    assert_eq!(
        (rows.len(), rows.into_iter().map(whole_dates).sum::<usize>()),
        (70, 56 * 3 + 14 * 2)
    );
}

#[test]
#[ignore = "needs Chromium"]
fn markup_in_a_book_stays_text() {
    let book = tempfile::NamedTempFile::new().unwrap();
    let markup = "</script></td><img src=x onerror=fail()>";
    let rows = format!("{markup},{markup},1,1,{markup}\n").repeat(2);
    fs::write(
        &book,
        format!("id,customer,q (<img src=x>),d,product (<img src=x>)\n{rows}{markup},,x,1,\n"),
    )
    .unwrap();
    let found = probe(
        &[book.path().to_str().unwrap(), "--skip-invalid", "--carry", "product"],
        "<img",
        PHONE,
    );
    assert_eq!(
        (&found["errors"], &found["images"], found["found"].as_array().unwrap().len()),
        (&json!([]), &json!(0), 1)
    );
}

#[test]
#[ignore = "needs Chromium"]
fn two_lines_fit_a_desk_and_a_phone() {
    let example = [
        "examples/two-lines/orders.csv",
        "--plant",
        "examples/two-lines/plant.toml",
        "--gap",
        "50",
    ];
    for width in [DESK, PHONE] {
        let found = probe(&example, "Mill 2", width);
        assert_eq!(
            [&found["errors"], &found["clipped"], &found["overflows"]],
            [&json!([]), &json!([]), &json!(false)]
        );
        assert!(found["days"].as_u64() > Some(40), "{found}");
    }
}
