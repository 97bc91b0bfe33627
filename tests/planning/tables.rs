//! The plant file's tables, written out and from files.

use crate::*;

const BOOK: &str = "id,product,q,d\nA,Coil,1,2027-03-01 01:00\nB,Plate,1,2027-03-09\n";

/// The plan under a plant file whose `table` is in a file with this content.
fn try_table(table: &str, content: impl AsRef<[u8]>, more: &str) -> Result<Value, Problem> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("table"), content).unwrap();
    std::fs::write(folder.path().join("plant.toml"), format!("{MARCH}{table} = 'table'\n{more}"))
        .unwrap();
    let file = PlantFile::open(folder.path().join("plant.toml"))?;
    Ok(as_json(&planning::plan(&read(BOOK, &file.book)?, &file.plant, Default::default())?))
}

#[test]
fn changeovers_read_the_same_as_a_list_or_a_matrix_however_they_are_saved() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook.add_worksheet().write_row(0, 0, ["notes", "of no use"]).unwrap();
    let sheet = workbook.add_worksheet().set_name("Changeovers").unwrap();
    sheet.write_row(0, 1, ["Coil", "Plate"]).unwrap().write(1, 0, "Coil").unwrap();
    sheet
        .write_with_format(1, 2, 1.5 / 24.0, &rust_xlsxwriter::Format::new().set_num_format("h:mm"))
        .unwrap();

    let texts = [
        "from,to,time\ncoil,PLATE,1.5h\n*,*,9h\n",
        "Changeovers 2027\n\nTo;From;Time (min);Machine\nPlate;Coil;90;1\n",
        "from product\tto product\tHours\nCoil\tPl*\t1,5\n",
        "from,to,time_s\nCoil,Plate,5400\n",
        "from,Coil,Plate\nCoil,x,1:30\nPlate,9h,-\n",
        "minutes,Plate\nCoil,90\n",
        "line,from (h),Plate\n1,Coil,1.5\n",
    ];
    for content in texts.map(Vec::from).into_iter().chain([workbook.save_to_buffer().unwrap()]) {
        let plan = try_table("changeovers", &content, "").unwrap();
        assert_eq!(
            (fields(&plan, "setup"), &plan["warnings"]),
            ("0, 5400".into(), &serde_json::json!([])),
            "{}",
            String::from_utf8_lossy(&content)
        );
    }
}

#[test]
fn rates_and_lines_come_from_files_too() {
    for rates in [
        "product,line,rate\nPlate,1,none\nPlate,,2/h\n",
        "Product,1,2\nPlate,-,2/h\n",
        "rate (t/h),1,2\nPlate,none,2\n",
        "SKU,line,Rate t/h\nPlate,1,none\n*late,2,2\n",
    ] {
        let plan = try_table("rates", rates, "lines = 2").unwrap();
        assert!(
            fields(&plan, "id line").contains("B 2") && fields(&plan, "end").contains(":30:00"),
            "{rates}"
        );
    }
    let plan =
        try_table("lines", "Line,Rate,Shifts,Setup\nOld,2/h,Mon 0-1;Tue 6-14,30min\n", "").unwrap();
    assert_eq!(
        fields(&plan, "line end"),
        "Old 2027-03-01T01:00:00+00:00, Old 2027-03-02T07:00:00+00:00"
    );
}

#[test]
fn a_bad_table_is_refused_with_its_place() {
    for (table, content, words) in [
        (
            "changeovers",
            "from,to,time\nA,B,soon\n",
            &["row 2", "\"soon\" is not a length of time"][..],
        ),
        ("changeovers", "from,A,B\nA,,5 mn\n", &["row 2, column \"B\"", "5 mn"]),
        ("changeovers", "from,to,time\nA,B,1h\nB,A,30\n", &["row 3", "30 has no unit"]),
        ("changeovers", "from,to,time\nA,,1h\n", &["row 2", "\"to\" is missing"]),
        ("changeovers", "from,to,time (h)\nA,B,1,5\n", &["row 2", "no header above it"]),
        ("changeovers", "from,to,time,line\nA,B,1h,PM7\n", &["row 2", "\"PM7\" is not a line"]),
        ("changeovers", "from,to,cost\n", &["no header", "from, to, time"]),
        ("changeovers", "To/From,A,B\nA,,1h\n", &["row 1", "in the corner"]),
        ("changeovers", "from,to,time (mm:ss)\nA,B,20:00\n", &["row 1", "mm:ss"]),
        ("changeovers", "from;to;time (s)\nA;B;1.800\n", &["row 2", "thousands"]),
        ("rates", "product,rate\nCoil,80\n", &["row 2", "\"80\" is not a rate", "t/h"]),
        ("rates", "product,rate\nCoil,80t/h\nPlate,80kg/h\n", &["different units"]),
        ("lines", "name\nA\na\n", &["row 3", "two lines"]),
    ] {
        assert_says(&try_table(table, content, "").unwrap_err(), ProblemKind::Setting, words);
    }
    for (plant, words) in [
        (
            "rates = [\n{ product = 'A', speed = '1/h' }]",
            &["line 2", "\"speed\"", "product, rate, line"][..],
        ),
        ("rates = ['A']", &["line 1", "{ }"]),
        ("rates = 3", &["list of rows"]),
        ("rates = 'rates.csv'", &["cannot be opened from here"]),
        ("lines = 0", &["--lines"]),
        (
            "\nrates = [{ product = 'A', line = 'X', rate = '1/s' }]",
            &["rates, line 2", "\"X\" is not a line"],
        ),
    ] {
        assert_refused("q,d\n1,1\n", plant, ProblemKind::Setting, words);
    }
}

#[test]
fn a_product_that_nobody_ordered_is_no_news_but_an_unknown_column_is() {
    let plan = try_table("changeovers", "from,to,time\nCoil,Plate,1h\nCoil,Wire,1h\n", "").unwrap();
    assert_eq!(plan["warnings"], serde_json::json!([]));
    assert_warns(
        &try_table("rates", "product,rate,plant\nCoil,1/h,North\n", "").unwrap(),
        &["\"plant\" is not used"],
    );
}

#[test]
fn a_plant_past_a_limit_is_refused() {
    assert_refused("q,d\n1,1\n", "lines = 201", ProblemKind::Limit, &["200 lines"]);
    let rows = |star: &str, count: usize| {
        (0..count)
            .map(|at| format!("{{ from = 'P{at}{star}', to = '*', time = 1 }},"))
            .collect::<String>()
    };
    assert_refused(
        "q,d\n1,1\n",
        &format!("changeovers = [{}]", rows("*", 2000)),
        ProblemKind::Limit,
        &["2,000"],
    );
    let book: String = (0..5001).map(|at| format!("P{at},1,1\n")).collect();
    assert_refused(
        format!("product,q,d\n{book}"),
        &format!("changeovers = [{}]", rows("", 5001)),
        ProblemKind::Limit,
        &["5,001 products", "5,000"],
    );
}

#[test]
fn a_product_that_a_matrix_lacks_warns_and_so_does_a_second_sheet() {
    let more = "rates = [{ product = 'A', rate = '1/h' }, { product = 'B', rate = '1/h' }]";
    let plan = try_table("changeovers", "from,Coil,A,B\nCoil,,1h,1h\n", more).unwrap();
    assert_warns(&plan, &["\"plate\"", "--changeover"]);

    let mut workbook = rust_xlsxwriter::Workbook::new();
    for name in ["Mill 1", "Mill 2"] {
        workbook
            .add_worksheet()
            .set_name(name)
            .unwrap()
            .write_row_matrix(0, 0, [["from", "Plate"], ["Coil", "1h"]])
            .unwrap();
    }
    assert_warns(
        &try_table("changeovers", workbook.save_to_buffer().unwrap(), "").unwrap(),
        &["not from \"Mill 2\""],
    );
}

#[test]
fn names_match_however_they_are_encoded_and_an_empty_table_warns() {
    let plan = clean_plan(
        "product,q,d\nWu\u{308}rfel,4,9\n",
        "rates = [{ product = 'ＷÜrfel', rate = '2/s' }]",
    );
    assert_eq!(fields(&plan, "end"), "2");
    assert_eq!(
        fields(&try_table("changeovers", "from,to,time（min）\n*,*,2\n", "").unwrap(), "setup"),
        "0, 120"
    );
    assert_warns(&try_table("rates", "product,rate\n", "").unwrap(), &["no rows"]);
}
