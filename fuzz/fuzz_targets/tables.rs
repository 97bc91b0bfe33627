//! Any bytes as a plant's table: a checked plan or a problem, and never a panic.
#![no_main]

use std::io::{Cursor, sink};
use std::sync::LazyLock;
use std::time::Duration;

use duely::book::Book;
use duely::planning::{self, Options, PlantFile};
use duely::report;

const BOOK: &str = "product,q,release,d\nA,0,,2027-03-02\nB,1.5,2027-03-02,2027-03-28 02:30\nA,700,,2027-11-01\nC,1e6,,9999-12-31\n";

static ORDERS: LazyLock<Book> =
    LazyLock::new(|| Book::read(Cursor::new(BOOK), "book", &Default::default()).unwrap());

/// Rates and changeovers may name only the lines that the plant has, and a matrix of rates must.
const LINES: &str = "lines = [{ name = 'L1', last_product = 'A' }, { name = 'L2' }]";

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let folder = std::env::temp_dir().join(format!("duely-fuzz-{}", std::process::id()));
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("table"), data).unwrap();
    // Some inputs get the one line that a plant has by default.
    let lines = if data.len() % 4 == 1 { "" } else { LINES };
    for (table, lines) in [("lines", ""), ("rates", lines), ("changeovers", lines)] {
        let text = format!("start = 2027-03-01\nrate = '1/h'\n{table} = 'table'\n{lines}");
        std::fs::write(folder.join("plant.toml"), text).unwrap();
        let Ok(file) = PlantFile::open(folder.join("plant.toml")) else { continue };
        let options = Options::default().time_limit(Duration::ZERO);
        if let Ok(plan) = planning::plan(&ORDERS, &file.plant, options) {
            let _ = plan.quote(3.into(), Some("2027-03-09"));
            report::page(&plan, sink()).unwrap();
            report::table(&plan, Default::default(), sink()).unwrap();
        }
    }
});
