//! The workbook and the page. `tests/browser` opens the page in a browser.

use calamine::{Data, Reader, Xlsx};

use crate::*;

fn written(
    book: &str,
    plant: &str,
    write: fn(&planning::Plan, &mut Vec<u8>) -> std::io::Result<()>,
) -> Vec<u8> {
    let file = PlantFile::parse(plant).unwrap();
    let (book, mut output) = (read(book, &file.book).unwrap(), Vec::new());
    write(&planning::plan(&book, &file.plant, Default::default()).unwrap(), &mut output).unwrap();
    output
}

fn page(book: &str, plant: &str) -> String {
    String::from_utf8(written(book, plant, |plan, out| report::page(plan, out))).unwrap()
}

#[test]
fn the_workbook_has_real_numbers_and_dates_and_no_formula() {
    let book = "id,q,d\n=1+1,1.5,2027-03-02\n007,99,2027-03-02\n";
    let mut workbook =
        Xlsx::new(Cursor::new(written(book, MARCH, |plan, out| report::workbook(plan, out))))
            .unwrap();
    assert_eq!(workbook.sheet_names(), ["Summary", "Schedule", "Rejected", "Shop floor", "Load"]);
    assert!(workbook.worksheet_formula("Schedule").unwrap().is_empty());
    let mut second_row = |sheet: &str| -> Vec<String> {
        let describe = |cell: &Data| match cell {
            Data::DateTime(time) => format!("{:?}", time.to_ymd_hms_milli()),
            cell => format!("{cell:?}"),
        };
        workbook
            .worksheet_range(sheet)
            .unwrap()
            .rows()
            .nth(1)
            .unwrap()
            .iter()
            .map(describe)
            .collect()
    };
    assert_eq!(
        second_row("Schedule")[..5],
        [
            "String(\"=1+1\")",
            "Float(1.5)",
            "(2027, 3, 1, 0, 0, 0, 0)",
            "(2027, 3, 1, 1, 30, 0, 0)",
            "(2027, 3, 2, 0, 0, 0, 0)"
        ]
    );
    assert_eq!(
        second_row("Rejected")[..5],
        [
            "String(\"007\")",
            "Float(99.0)",
            "(2027, 3, 2, 0, 0, 0, 0)",
            "String(\"too large\")",
            "Float(46.5)"
        ]
    );
}

#[test]
fn the_page_compares_with_first_come_first_served() {
    assert!(
        page("q,d\n5,5\n2,6\n2,6\n2,6\n", "").contains("accepts 2 more orders than first come")
    );
}

#[test]
fn the_page_names_one_bottleneck() {
    let page = page("q,d\n5,5\n2,6\n2,6\n2,6\n", "");
    assert!(page.contains("The largest shortfall is at") && !page.contains("bottleneck is at"));
}

#[test]
fn the_page_stays_under_five_megabytes_and_says_that_it_is_cut() {
    let quotes = "\"\"".repeat(200);
    let page = page(
        &format!(
            "id,customer,q,d\n{}",
            format!("\"{quotes}\",\"{quotes}\",1,6000\n").repeat(12_000)
        ),
        "",
    );
    assert!(
        page.len() < 5_000_000 && page.matches("This table is cut").count() == 2,
        "{} bytes",
        page.len()
    );
}

#[test]
fn the_charts_follow_the_work_and_not_a_placeholder() {
    let page = page("q,d\n48,2027-03-04\n48,9999-12-31\n", MARCH);
    assert!(page.contains(">Thu 4 Mar<") && !page.contains(">Fri 5 Mar</span><div"));
}

#[test]
fn a_bar_stops_at_closed_time_and_has_its_products_colour() {
    let plant = format!("{MARCH}shifts = ['Mon-Fri 08:00-12:00', 'Mon-Fri 14:00-18:00']");
    let page = page("product,q,d\nCoil,9,2027-03-02\nPlate,1,2027-03-03\n", &plant);
    let bar = |tag: &str| {
        let quoted: Vec<&str> = tag.split('"').collect();
        format!("{} {}", &quoted[0][..2], quoted[4])
    };
    let bars: Vec<String> = page.split("class=\"bar ").skip(1).map(bar).collect();
    assert_eq!(
        bars,
        [
            "c0 left:0.00%;width:40.00%",
            "c0 left:60.00%;width:40.00%",
            "c0 left:0.00%;width:10.00%",
            "c1 left:10.00%;width:10.00%"
        ]
    );
}

#[test]
fn a_long_plan_has_a_row_for_each_week() {
    let page = page("q,d\n2000,2027-12-31\n", MARCH);
    assert!(
        page.contains("A row for each week") && page.matches("class=\"day first\"").count() == 12
    );
}

#[test]
fn the_shop_floor_sees_each_days_share_of_each_order() {
    let plant = "start = 2027-03-01\nrate = '10t/h'\nshifts = 'Mon-Fri 22:00-06:00'";
    let file = written("id,q,d\nA,100,2027-03-05\nB,5,2027-03-05\n", plant, |plan, out| {
        report::workbook(plan, out)
    });
    let sheet = Xlsx::new(Cursor::new(file)).unwrap().worksheet_range("Shop floor").unwrap();
    let cell = |cell: &Data| match cell {
        Data::DateTime(hours) if hours.is_duration() => format!("{:.1}", hours.as_f64() * 24.0),
        Data::DateTime(day) => day.to_ymd_hms_milli().2.to_string(),
        cell => cell.to_string(),
    };
    let rows: Vec<String> = sheet
        .rows()
        .skip(1)
        .map(|row| row.iter().map(cell).collect::<Vec<_>>().join(" "))
        .collect();
    assert_eq!(
        rows,
        [
            "1 22.0 24.0 A 20 100 starts",
            "2 0.0 6.0 A 60 100 goes on",
            "2 22.0 24.0 A 20 100 ends",
            "3 0.0 0.5 B 5 5 "
        ]
    );
}

#[test]
fn a_page_is_drawn_at_every_scale_and_for_nothing() {
    for (rows, plant) in [
        ("", ""),
        ("0,0", ""),
        ("1,-5", ""),
        ("1e-20,1e-20", ""),
        ("1e18,1e18", ""),
        ("5,2020-01-01", MARCH),
        ("6e7,9999-12-31", MARCH),
        ("0.001,2027-03-01", MARCH),
    ] {
        let page = page(&format!("q,d\n{rows}\n"), plant);
        assert!(page.contains("<h1>") && !page.contains("NaN") && !page.contains("inf%"), "{rows}");
    }
}

#[test]
fn the_workbook_holds_any_text_whole() {
    let id = format!("<a>&\u{1}\u{FFFF}_x0041_{}", "é".repeat(32_000));
    let file = written(&format!("id,q,d\n{id},1,1\n"), "", |plan, out| report::workbook(plan, out));
    let read_back = plan(file, "[book]\nsheet = 'Schedule'");
    assert_eq!(fields(&read_back, "id"), id);
}

#[test]
fn a_warning_stands_under_the_headline_of_every_output() {
    let book = "id,q,d,Status\nA,1,1,Done\n";
    let table = written(book, "", |plan, out| report::table(plan, Default::default(), out));
    for text in [page(book, ""), String::from_utf8(table).unwrap()] {
        let [headline, warning, facts] =
            ["Accept the one", "Warning:", "Whole book"].map(|words| text.find(words).unwrap());
        assert!(headline < warning && warning < facts);
    }
    let file = written(book, "", |plan, out| report::workbook(plan, out));
    let summary = Xlsx::new(Cursor::new(file)).unwrap().worksheet_range("Summary").unwrap();
    assert!(summary[(2, 1)].to_string().contains("--status"));
}
