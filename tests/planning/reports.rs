//! Users' text stays text in every output.

use duely::report::{Destination, TableStyle};

use crate::*;

const HOSTILE: &str = "id,customer,q,d\n=1+1,\"a,\"\"b\"\"\",1,1\n'@x,\x1B[2J\u{9B}\u{202E},1,2\n-5,Müller 鉄鋼,10.5,3\n";

fn written(
    book: &str,
    write: impl Fn(&planning::Plan, &mut Vec<u8>) -> std::io::Result<()>,
) -> String {
    let (book, mut output) = (read(book, &Options::default()).unwrap(), Vec::new());
    write(&planning::plan(&book, &Default::default(), Default::default()).unwrap(), &mut output)
        .unwrap();
    String::from_utf8(output).unwrap()
}

#[test]
fn csv_for_a_file_opens_in_excel_and_runs_no_formula() {
    assert_eq!(
        written(HOSTILE, |plan, out| report::csv(plan, Destination::File, out)),
        "\u{FEFF}id,row,status,quantity,due,start,end,reason,fits,offer,customer,earliest\r\n\
         '=1+1,2,accepted,1,1,0,1,,,,\"a,\"\"b\"\"\",\r\n\
         ''@x,3,accepted,1,2,1,2,,,,\"\x1B[2J\u{9B}\u{202E}\",\r\n\
         '-5,4,rejected,10.5,3,,,too-large,1,12.5,Müller 鉄鋼,12.5\r\n"
    );
}

#[test]
fn json_keeps_text_as_typed() {
    assert_eq!(
        fields(&plan(HOSTILE, ""), "id customer"),
        "=1+1 a,\"b\", '@x \x1B[2J\u{9B}\u{202E}, -5 Müller 鉄鋼"
    );
}

#[test]
fn no_control_character_reaches_a_terminal() {
    let outputs = [
        written(HOSTILE, |plan, out| report::table(plan, TableStyle::default(), out)),
        written(HOSTILE, |plan, out| report::csv(plan, Destination::Terminal, out)),
        written(HOSTILE, |plan, out| report::json(plan, out)),
        try_plan("q,d\n\x1B[2J\u{9B},1\n", "").unwrap_err().to_string(),
    ];
    for output in outputs {
        assert!(
            output.contains("[2J") && !output.contains(['\x1B', '\u{9B}', '\u{202E}']),
            "{output:?}"
        );
    }
}

#[test]
fn a_table_lines_up_wide_letters_and_decimal_points() {
    let table = written("id,q,d\n鉄鋼,1000,2000\nB,2.25,2000\n", |plan, out| {
        report::table(plan, TableStyle::default(), out)
    });
    assert!(table.starts_with("Accept all 2 orders."), "{table}");
    assert!(table.contains("\n  鉄鋼   1,000         0  1,000     2,000\n  B          2.25  1,000  1,002.25  2,000\n"), "{table}");
}

#[test]
fn a_long_table_is_cut_to_the_screen_and_says_so() {
    let mut style = TableStyle::default();
    style.lines = Some(30);
    let table = written(&format!("q,d\n{}", "1,500\n".repeat(1000)), |plan, out| {
        report::table(plan, style, out)
    });
    assert!(
        table.lines().count() <= 30 && table.contains("more") && table.contains("--format table"),
        "{table}"
    );
}

#[test]
fn a_long_plan_is_written_whole_and_in_order() {
    let rows: String = (0..20_000).map(|row| format!("1,{}\n", 20_000 - row)).collect();
    let plan = plan(format!("q,d\n{rows}"), "");
    assert!(
        plan["orders"]
            .as_array()
            .unwrap()
            .iter()
            .map(|order| order["row"].as_u64().unwrap())
            .eq((2..20_002).rev())
    );
}

#[test]
fn new_columns_come_last_in_csv_and_never_share_a_name() {
    let mut options = Options::default();
    options.carry = vec!["Status".into(), "=x".into()];
    let book =
        read("Cliente,Product,Status,=x,q,d,firm\nAcme,Coil,Open,-1,1,1,\n", &options).unwrap();
    let (plan, mut csv) =
        (planning::plan(&book, &Default::default(), Default::default()).unwrap(), Vec::new());
    report::csv(&plan, Destination::Pipe, &mut csv).unwrap();
    let csv = String::from_utf8(csv).unwrap();
    assert!(
        csv.contains(",offer,firm,customer,product,") && csv.contains(",Status (book),'=x\n"),
        "{csv}"
    );
    assert!(csv.contains(",no,Acme,Coil,") && csv.ends_with(",Open,'-1\n"), "{csv}");
}

/// The table of a book whose promises may break.
fn table(book: &str, plant: &str, width: Option<usize>) -> String {
    let (file, mut style, mut output) =
        (PlantFile::parse(plant).unwrap(), TableStyle::default(), Vec::new());
    let book = read(book, &file.book).unwrap();
    let plan =
        planning::plan(&book, &file.plant, planning::Options::default().allow_late(true)).unwrap();
    style.width = width;
    report::table(&plan, style, &mut output).unwrap();
    String::from_utf8(output).unwrap()
}

#[test]
fn no_line_is_wider_than_the_terminal() {
    let long = "鉄鋼 and Sons ".repeat(9);
    let book = format!(
        "id,customer,product,Status,Tons,d,firm,value\n{long},{long},{long},Done,1250.125,2027-03-01,x,€1234567.5\n\
         B,b,p,,1,2028-03-01 10:00,,1\nC,c,p,,9999,2027-03-02,,1\n"
    );
    for width in [30, 60, 80, 100, 132] {
        let table = table(&book, MARCH, Some(width));
        assert!(
            table.lines().all(|line| unicode_width::UnicodeWidthStr::width(line) <= width),
            "{table}"
        );
        assert!(table.contains("New date") && table.contains("Earliest"), "{table}");
    }
    assert!(table(&book, MARCH, Some(80)).contains("No room here for Value"));
    assert!(table(&book, MARCH, None).contains(long.trim()));
}

#[test]
fn broken_promises_come_first_with_their_new_dates_at_the_next_minute() {
    let table = table("id,customer,q,d,firm\nA,Acme,1.001,2027-02-26,x\n", MARCH, None);
    let lines: Vec<Vec<&str>> =
        table.lines().map(|line| line.split_whitespace().collect()).collect();
    assert!(table.starts_with("1 promise breaks."));
    assert_eq!(
        lines[5],
        ["Acme", "A", "1.001", "2027-02-26", "2027-03-01", "01:01", "2.05"],
        "{table}"
    );
}

#[test]
fn money_has_two_decimals_and_the_books_currency() {
    for (header, cells, worth) in [
        ("Value", "1234.5", "worth 1,234.50\n"),
        ("Value", "£1234", "worth £1,234.00"),
        ("Value (EUR)", "1234.567", "worth 1,234.57 EUR"),
        ("Value,Currency", "1234,MXN", "worth 1,234.00 MXN"),
        ("Value", "1234", "worth 1,234\n"),
    ] {
        assert!(
            table(&format!("q,d,{header}\n1,1,{cells}\n"), "", None).contains(worth),
            "{worth}"
        );
    }
}

#[test]
fn the_summary_says_when_a_quick_plan_is_worth_over_a_hundredth_more() {
    let with = |value: u32| table(&format!("q,d,value\n5,5,{value}\n2,6,400\n2,6,600\n"), "", None);
    assert!(with(1011).contains("at least 11 more (--maximize value)"));
    assert!(!with(1010).contains("--maximize"));
}
