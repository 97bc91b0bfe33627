//! A workbook's cell means what a spreadsheet program shows, however it is stored.

use duely::ProblemKind::{BadRows, Setting, Unreadable};

use crate::*;

/// The formats that `xlsx` gives the styles from 1 on.
const FORMATS: [&str; 7] =
    ["yyyy-mm-dd", "d.m.yyyy h.mm", "h:mm", "[h]:mm", "#,##0 kg", "mmm yyyy", "0.00 [$€-407]"];
/// What XlsxWriter and openpyxl ask for.
const RECALCULATE: &str = "<calcPr fullCalcOnLoad='1'/>";

fn text(text: &str) -> String {
    format!("<x:c t='inlineStr'><x:is><x:t>{text}</x:t></x:is></x:c>")
}

fn number(number: f64, style: usize) -> String {
    format!("<x:c s='{style}'><x:v>{number}</x:v></x:c>")
}

/// A workbook whose sheet has a namespace prefix, with `after` following its rows.
fn xlsx_with(header: &str, rows: &[&[String]], settings: &str, after: &str) -> Vec<u8> {
    let header: Vec<String> = header.split(',').map(text).collect();
    let row = |cells: &&[String]| format!("<x:row>{}</x:row>", cells.concat());
    let rows: String = [&header[..]].iter().chain(rows).map(row).collect();
    let sheet = format!(
        "<x:worksheet xmlns:x='main'><x:sheetData>{rows}</x:sheetData>{after}</x:worksheet>"
    );

    let ids = || (200..).zip(FORMATS);
    let formats: String =
        ids().map(|(id, code)| format!("<numFmt numFmtId='{id}' formatCode='{code}'/>")).collect();
    let styles: String = ids().map(|(id, _)| format!("<xf numFmtId='{id}'/>")).collect();
    let styles = format!(
        "<styleSheet><numFmts>{formats}</numFmts><cellXfs><xf/>{styles}</cellXfs></styleSheet>"
    );
    let workbook =
        format!("<workbook><sheets><sheet name='S' r:id='a'/></sheets>{settings}</workbook>");
    archive(&[
        ("xl/workbook.xml", workbook.as_bytes()),
        (
            "xl/_rels/workbook.xml.rels",
            b"<Relationship Id='a' Type='/worksheet' Target='/XL/s.xml'/>",
        ),
        ("xl/styles.xml", styles.as_bytes()),
        ("xl\\s.xml", sheet.as_bytes()),
    ])
}

fn xlsx(header: &str, rows: &[&[String]]) -> Vec<u8> {
    xlsx_with(header, rows, "", "")
}

/// A sheet of `header` and `rows` in which each cell is written as `attributes>content`.
fn ods(header: &str, rows: &[&[&str]]) -> Vec<u8> {
    let cell = |cell: &str| match cell.strip_prefix("covered") {
        Some(cell) => format!("<t:covered-table-cell {cell}</t:covered-table-cell>"),
        None => format!("<t:table-cell {cell}</t:table-cell>"),
    };
    let header: String =
        header.split(',').map(|name| cell(&format!("><x:h>{name}</x:h>"))).collect();
    let rows = rows.iter().map(|cells| cells.iter().copied().map(cell).collect::<String>());
    let rows: String = [header]
        .into_iter()
        .chain(rows)
        .map(|row| format!("<t:table-row>{row}</t:table-row>"))
        .collect();
    archive(&[(
        "content.xml",
        format!("<o:body><t:table t:name='S'>{rows}</t:table></o:body>").as_bytes(),
    )])
}

const ONE: &str = "o:value-type='float' o:value='1'><x:p>1</x:p>";

#[test]
fn an_error_cell_is_never_a_number_in_any_language() {
    for shown in ["#N/A", "#WERT!", "#¡DIV/0!", "#Н/Д", "Err:502", "Fehler:522"] {
        let stored_as_zero =
            format!("t:formula='x' o:value-type='float' o:value='0'><x:p>{shown}</x:p>");
        assert_refused(ods("q,d", &[&[&stored_as_zero, ONE]]), "", BadRows, &["row 2", shown]);
        let cell = format!("<x:c t='e'><x:f>x</x:f><x:v>{shown}</x:v></x:c>");
        assert_refused(xlsx("q,d", &[&[cell, number(1.0, 0)]]), "", BadRows, &["row 2", shown]);
    }
    let too_narrow = "t:formula='x' o:value-type='float' o:value='0'><x:p>###</x:p>";
    assert_eq!(fields(&clean_plan(ods("q,d", &[&[too_narrow, ONE]]), ""), "quantity"), "0");
}

#[test]
fn an_error_where_text_belongs_warns() {
    let error = "<x:c t='e'><x:v>#REF!</x:v></x:c>".to_owned();
    let book = xlsx("q,d,Plant", &[&[number(1.0, 0), number(1.0, 0), error]]);
    assert_warns(&plan(&book, "[book]\nwhere = 'Plant!=2'"), &["\"Plant\"", "error", "row 2"]);
    clean_plan(&book, "");
}

#[test]
fn a_formula_that_was_never_calculated_is_never_read_in_silence() {
    let row = |formula: &str| [format!("<x:c><x:f>A1</x:f>{formula}</x:c>"), number(9.0, 0)];
    for no_result in ["", "<x:v/>"] {
        assert_refused(xlsx("q,d", &[&row(no_result)]), "", BadRows, &["formula", "recalculate"]);
    }
    let zero = row("<x:v>0</x:v>");
    assert_warns(
        &plan(xlsx_with("q,d", &[&zero], RECALCULATE, ""), ""),
        &["formula", "\"q\"", "row 2"],
    );
    assert_eq!(fields(&clean_plan(xlsx("q,d", &[&zero]), ""), "quantity"), "0");

    assert_warns(
        &plan(ods("q,d,firm", &[&[ONE, ONE, "t:formula='x'>"]]), ""),
        &["formula", "\"firm\""],
    );
    clean_plan(ods("q,d,firm", &[&[ONE, ONE, "t:formula='x'><x:p/>"]]), "");
}

#[test]
fn a_due_time_is_the_same_in_every_kind_of_file() {
    let dues = |book: Vec<u8>| fields(&clean_plan(book, MARCH), "due").replace(":00+00:00", "");
    let in_xlsx = |first: String| {
        dues(xlsx("q,d", &[&[number(1.0, 0), first], &[number(1.0, 0), number(46_500.5, 2)]]))
    };
    let in_ods = |value: &str, shown: &str| {
        let date =
            |value, shown| format!("o:value-type='date' o:date-value='{value}'><x:p>{shown}</x:p>");
        dues(ods("q,d", &[&[ONE, &date(value, shown)], &[ONE, &date("2027-04-23T12:00:00", "")]]))
    };
    let iso = |style: usize| format!("<x:c t='d' s='{style}'><x:v>2027-03-02T00:00:00</x:v></x:c>");

    for midnight in
        [in_xlsx(number(46_448.0, 2)), in_xlsx(iso(2)), in_ods("2027-03-02", "2.3.2027 0.00")]
    {
        assert_eq!(midnight, "2027-03-02T00:00, 2027-04-23T12:00");
    }
    let zoned =
        [in_ods("2027-03-02+01:00", "2.3.2027"), in_ods("2027-03-02T00:00:00Z", "2 March 2027")];
    for day in [in_xlsx(number(46_448.0, 1)), in_xlsx(iso(1))].into_iter().chain(zoned) {
        assert_eq!(day, "2027-03-03T00:00, 2027-04-23T12:00");
    }
    for month in [in_xlsx(number(46_447.0, 6)), in_ods("2027-03-01", "Mar 2027")] {
        assert_eq!(month, "2027-04-01T00:00, 2027-04-23T12:00");
    }
}

#[test]
fn the_last_instant_of_a_day_gains_no_day() {
    let book = xlsx("q,d", &[&[number(1.0, 0), number(46_447.999_999_965, 2)]]);
    assert_eq!(fields(&plan(book, MARCH), "due"), "2027-03-01T23:59:59+00:00");
}

#[test]
fn a_quantity_shown_as_a_time_is_hours() {
    let due = || number(99.0, 0);
    let book = xlsx(
        "q,d",
        &[&[number(8.5 / 24.0, 3), due()], &[number(1.25, 4), due()], &[text("0:45"), due()]],
    );
    assert_eq!(fields(&plan(&book, ""), "quantity"), "8.5, 30, 0.75");
    assert_refused(&book, "rate = '1t/h'", Setting, &["in h"]);
    let time = "o:value-type='time' o:time-value='PT26H30M00S'><x:p>02:30</x:p>";
    assert_eq!(fields(&plan(ods("q,d", &[&[time, ONE]]), ""), "quantity"), "26.5");
}

#[test]
fn a_unit_that_only_a_format_shows_is_heeded() {
    let in_ods = ods("q,d", &[&["o:value-type='float' o:value='10000'><x:p>10,000 kg</x:p>", ONE]]);
    for book in [xlsx("q,d", &[&[number(10_000.0, 5), number(1.0, 0)]]), in_ods] {
        assert_refused(&book, "rate = '1t/h'", Setting, &["in kg"]);
        assert_eq!(fields(&clean_plan(&book, "rate = '1kg/h'"), "quantity"), "10000");
    }
    let money_by_mistake = xlsx("q,d", &[&[number(1.0, 7), number(1.0, 5)]]);
    assert_eq!(fields(&clean_plan(money_by_mistake, ""), "quantity due"), "1 1");
}

#[test]
fn what_a_merged_cell_hides_is_read_only_if_it_is_what_the_cell_shows() {
    let merged = "<x:mergeCells><x:mergeCell ref='B2:B3'/></x:mergeCells>";
    let book = |hidden| {
        xlsx_with(
            "q,d",
            &[&[number(1.0, 0), number(9.0, 0)], &[number(1.0, 0), number(hidden, 0)]],
            "",
            merged,
        )
    };
    assert_refused(book(99.0), "", BadRows, &["row 3", "empty", "--fill-down"]);
    assert_eq!(fields(&plan(book(9.0), ""), "due"), "9, 9");

    let spanning = format!("t:number-rows-spanned='2' {ONE}");
    let book =
        ods("q,d", &[&[&spanning, ONE], &["covered o:value-type='float' o:value='99'>", ONE]]);
    assert_refused(book, "", BadRows, &["row 3", "empty"]);
}

#[test]
fn comments_and_pronunciations_are_not_part_of_a_cell() {
    let noted = "><x:p>A-<o:annotation><x:p>call</x:p></o:annotation><x:span>1</x:span></x:p>";
    assert_eq!(fields(&plan(ods("id,q,d", &[&[noted, ONE, ONE]]), ""), "id"), "A-1");
    let runs = "<x:c t='inlineStr'><x:is><x:r><x:t>鉄_x0009_</x:t></x:r><x:r><x:t>&amp;</x:t></x:r><x:rPh><x:t>テツ</x:t></x:rPh></x:is></x:c>";
    let book = xlsx("id,q,d", &[&[runs.into(), number(1.0, 0), number(1.0, 0)]]);
    assert_eq!(fields(&plan(book, ""), "id"), "鉄\t&");
}

#[test]
fn a_file_that_is_no_open_book_is_refused_with_the_true_cause() {
    let manifest = b"<m:manifest><m:encryption-data/></m:manifest>";
    for (file, cause) in [
        (std::fs::read("tests/planning/books/encrypted.xlsx").unwrap(), "password"),
        (archive(&[("content.xml", b"\x01\x02"), ("META-INF/manifest.xml", manifest)]), "password"),
        (archive(&[("orders.csv", b"q,d")]), "zip archive"),
        (b"MIME-Version: 1.0\r\nX-Document-Type: Workbook".to_vec(), "web page archive"),
    ] {
        assert_refused(file, "", Unreadable, &[cause]);
    }
    for name in ["in/~$orders.xlsx", ".~lock.orders.xlsx#"] {
        let problem = Book::read(Cursor::new("\x03Ann   "), name, &Options::default()).unwrap_err();
        assert_says(&problem, Unreadable, &["lock file", "\"orders.xlsx\""]);
    }
}

#[test]
fn a_merged_cell_that_decides_for_several_rows_warns() {
    let rows: [&[String]; 2] =
        [&[number(1.0, 0), number(9.0, 0), text("x")], &[number(1.0, 0), number(9.0, 0)]];
    let book = xlsx_with("q,d,Firm", &rows, "", "<x:mergeCell ref='C2:C3'/>");
    assert_warns(&plan(book, ""), &["\"Firm\"", "merged", "row 3"]);
}

#[test]
fn cells_written_just_as_excel_does_are_read_as_any_others() {
    let mut rng = fastrand::Rng::with_seed(1);
    let numbers = [
        "7",
        "007",
        "1.50",
        "1.5",
        "0.25",
        "46450",
        "46450.5",
        "1e3",
        "1234567890.1234567",
        " 3",
        "",
    ];
    let texts = ["A", "é", "a&amp;b", "a>b", "_x0041_", "a\r\nb", "", "2027-03-05"];
    for _ in 0..100 {
        let mut cell = |_| match rng.u8(..8) {
            0 => format!("<x:c s='{}'/>", rng.u8(..8)),
            1 => "<x:c t='str'><x:f>A1</x:f><x:v>5</x:v></x:c>".into(),
            2 => "<x:c t='b'><x:v>1</x:v></x:c>".into(),
            3 | 4 => text(rng.choice(texts).unwrap()),
            _ => format!(
                "<x:c s='{}'><x:v>{}</x:v></x:c>",
                rng.u8(..8),
                rng.choice(numbers).unwrap()
            ),
        };
        let order = [number(1.0, 0), number(9.0, 0)];
        let row: Vec<String> = order.into_iter().chain((0..30).map(&mut cell)).collect();
        let as_excel: Vec<String> =
            row.iter().map(|cell| cell.replace("x:", "").replace('\'', "\"")).collect();

        let names: Vec<String> = (0..30).map(|at| format!("c{at}")).collect();
        let (header, carry) =
            (format!("qty,due,{}", names.join(",")), format!("[book]\ncarry = {names:?}"));
        assert_eq!(plan(xlsx(&header, &[&as_excel]), &carry), plan(xlsx(&header, &[&row]), &carry));
    }
}

#[test]
fn a_floats_noise_and_a_strict_files_spellings_are_read_as_they_show() {
    let iso = |text: &str, style: usize| format!("<x:c t='d' s='{style}'><x:v>{text}</x:v></x:c>");
    let rows = [
        [text("_xD83D__xDE00_"), iso("PT8H30M", 4), number(46_447.999_999_999_94, 2)],
        [text("B"), iso("08:29:59.99999999999839950", 3), number(46_448.999_999_988, 2)],
        [text("C"), iso("1899-12-31T08:30:00", 3), iso("2027-03-03T16:59:59.99999979045242400", 2)],
    ];
    let book = xlsx_with("id,q,d", &rows.each_ref().map(|row| &row[..]), "", "");
    assert_eq!(
        fields(&plan(book, MARCH), "id quantity due").replace("+00:00", ""),
        "😀 8.5 2027-03-02T00:00:00, B 8.5 2027-03-02T23:59:59, C 8.5 2027-03-03T17:00:00"
    );
}

#[test]
fn a_built_in_format_shows_what_it_does_where_the_workbook_is_from() {
    let due = |charset: &str| {
        let styles = format!(
            "<styleSheet><fonts><font><charset val='{charset}'/></font></fonts><cellXfs><mc:AlternateContent>\
             <mc:Choice><xf/></mc:Choice><mc:Fallback><xf/></mc:Fallback></mc:AlternateContent><xf numFmtId='57'/></cellXfs></styleSheet>"
        );
        let sheet = format!(
            "<sheetData><row>{}{}</row><row>{}{}</row></sheetData>",
            text("q"),
            text("d"),
            number(1.0, 0),
            number(46_447.0, 1)
        );
        let book = archive(&[
            ("_rels/.rels", b"<Relationship Type='/officeDocument' Target='xl/main.xml'/>"),
            ("xl/main.xml", b"<sheet name='S' r:id='a'/>"),
            ("xl/_rels/main.xml.rels", b"<Relationship Id='a' Type='/worksheet' Target='s.xml'/>"),
            ("xl/styles.xml", styles.as_bytes()),
            ("xl/s.xml", sheet.as_bytes()),
        ]);
        let plan = plan(book, MARCH);
        (fields(&plan, "due_date"), plan["warnings"].to_string().contains("month"))
    };
    assert_eq!(due("134"), ("2027-03-31".into(), false));
    assert_eq!(due("128"), ("2027-03-01".into(), false));
    assert_eq!(due("0"), ("2027-03-01".into(), true));
}
