//! xlsx, xls and ods.

use duely::ProblemKind::{Ambiguous, BadRows, Limit, Setting};
use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};

use crate::*;

/// 2 March 2027, in Excel's days.
const SERIAL: f64 = 46_448.0;
const ORDERS: &str = "A 3 0.3 2027-03-03T00:00:00+00:00, 7 4 2 2027-03-03T12:00:00+00:00";

fn orders_sheet(name: &str) -> Worksheet {
    let mut sheet = Worksheet::new();
    sheet
        .set_name(name)
        .unwrap()
        .write(0, 0, "Open orders")
        .unwrap()
        .write_row(1, 1, ["Order", "Tons", "Due"])
        .unwrap();
    sheet.write(2, 1, "A").unwrap().write(2, 2, 0.1 + 0.2).unwrap();
    sheet.write_with_format(2, 3, SERIAL, &Format::new().set_num_format("dd/mm/yyyy")).unwrap();
    sheet.write(3, 1, 7).unwrap().write(3, 2, Formula::new("=1+1").set_result("2")).unwrap();
    sheet
        .write_with_format(3, 3, SERIAL + 1.5, &Format::new().set_num_format("dd/mm/yyyy hh:mm"))
        .unwrap();
    sheet
}

fn xlsx(sheets: impl IntoIterator<Item = Worksheet>) -> Vec<u8> {
    let mut workbook = Workbook::new();
    sheets.into_iter().for_each(|sheet| workbook.push_worksheet(sheet));
    workbook.save_to_buffer().unwrap()
}

#[track_caller]
fn assert_has_the_orders(book: impl AsRef<[u8]>, plant: &str) {
    assert_eq!(fields(&plan(book, plant), "id row quantity due"), ORDERS);
}

#[test]
fn the_orders_are_found_on_any_sheet_with_their_cached_results() {
    let mut hidden = orders_sheet("Last month");
    hidden.set_hidden(true);
    assert_has_the_orders(xlsx([Worksheet::new(), hidden, orders_sheet("March")]), MARCH);
}

#[test]
fn two_sheets_of_orders_need_a_choice() {
    let book = xlsx([orders_sheet("March"), orders_sheet("April")]);
    assert_refused(&book, MARCH, Ambiguous, &["\"March\" and \"April\"", "--sheet"]);
    assert_refused(&book, "[book]\nsheet = 'May'", Setting, &["\"May\"", "\"March\""]);
    assert_has_the_orders(&book, &format!("{MARCH}[book]\nsheet = 'april'"));
}

#[test]
fn a_stray_cell_in_the_far_corner_costs_nothing() {
    let mut sheet = orders_sheet("March");
    sheet.write(1_048_575, 16_383, "x").unwrap().write(70_000, 200, "y").unwrap();
    assert_has_the_orders(xlsx([sheet]), MARCH);
}

#[test]
fn an_impossible_serial_is_a_bad_row_and_is_not_clamped() {
    for serial in [-5.0, 0.5, 3e6] {
        let mut sheet = orders_sheet("March");
        sheet.write_with_format(2, 3, serial, &Format::new().set_num_format("yyyy-mm-dd")).unwrap();
        assert_refused(xlsx([sheet]), MARCH, BadRows, &["sheet \"March\", row 3", "is not a date"]);
    }
}

#[test]
fn a_formula_with_no_saved_result_is_reported() {
    let plan = plan(std::fs::read("tests/planning/books/unsaved-results.xlsx").unwrap(), "");
    assert!(plan["warnings"][0].as_str().unwrap().contains("never calculated in row 3"));
}

#[test]
fn saved_workbooks_of_each_kind_and_epoch_are_read() {
    for name in ["1904.xlsx", "1904.xls", "saved.ods"] {
        assert_has_the_orders(
            std::fs::read(format!("tests/planning/books/{name}")).unwrap(),
            MARCH,
        );
    }
}

#[test]
fn an_ods_sheet_counts_repeated_rows_and_skips_comments() {
    let cell = |text: &str| format!("<table:table-cell><text:p>{text}</text:p></table:table-cell>");
    let row = |repeats: u32, cells: &str| {
        format!("<table:table-row table:number-rows-repeated='{repeats}'>{cells}</table:table-row>")
    };
    let noted = "<table:table-cell><office:annotation><text:p>note</text:p></office:annotation><text:p>A<text:s/>&amp;B</text:p></table:table-cell>";
    let two = "<table:table-cell office:value-type='float' office:value='2' table:number-columns-repeated='2'/>";
    let gap = "<table:table-cell table:number-columns-repeated='16383'/>";
    let rows = [
        row(1, &["id", "q", "d"].map(cell).concat()),
        row(3, gap),
        row(2, &format!("{noted}{two}")),
        row(1_000_000, gap),
        row(1, &(gap.to_owned() + &cell("x"))),
    ];
    let content = format!(
        "<office:document-content><table:table table:name='S'>{}</table:table></office:document-content>",
        rows.concat()
    );
    assert_eq!(
        fields(
            &plan(archive(&[("content.xml", content.as_bytes())]), ""),
            "id row quantity status"
        ),
        "A &B 5 2 accepted, A &B 6 2 rejected"
    );
}

#[test]
fn a_workbook_that_unpacks_too_far_is_refused() {
    let long = archive(&[("content.xml", &vec![b'x'; 17 << 20])]);
    assert_refused(long, "", Limit, &["a cell", "16 MiB"]);
    let book = xlsx([orders_sheet("March")]);
    assert_refused(claiming_2_gib(book, "xl/worksheets/sheet1.xml"), "", Limit, &["1024 MiB"]);
}

#[test]
fn a_part_that_is_never_read_counts_toward_no_limit() {
    let book = xlsx([orders_sheet("March"), orders_sheet("Archive")]);
    let book =
        claiming_2_gib(claiming_2_gib(book, "xl/theme/theme1.xml"), "xl/worksheets/sheet2.xml");
    assert_has_the_orders(book, &format!("{MARCH}[book]\nsheet = 'March'"));
}

fn claiming_2_gib(mut archive: Vec<u8>, part: &str) -> Vec<u8> {
    // The size stands 22 bytes before the name in the archive's directory, which comes last.
    let name = archive.windows(part.len()).rposition(|bytes| bytes == part.as_bytes()).unwrap();
    archive[name - 22..][..4].copy_from_slice(&(2u32 << 30).to_le_bytes());
    archive
}

#[test]
fn a_sheet_with_released_names_outranks_one_with_new_names() {
    let mut other = Worksheet::new();
    other
        .write_row(0, 0, ["Planned quantity", "Ship date"])
        .unwrap()
        .write_row(1, 0, [1, 2])
        .unwrap();
    assert_has_the_orders(xlsx([other, orders_sheet("March")]), MARCH);
}

#[test]
fn an_xls_file_says_that_it_cannot_tell_a_date_from_midnight() {
    let plan = plan(std::fs::read("tests/planning/books/1904.xls").unwrap(), MARCH);
    assert_warns(&plan, &["midnight", "row 3", "--due-time"]);
}

#[test]
fn an_xlsb_workbook_is_read() {
    let record = |kind: u16, body: &[u8]| {
        let kind =
            if kind < 128 { vec![kind as u8] } else { vec![kind as u8 | 128, (kind >> 7) as u8] };
        [&kind[..], &[body.len() as u8], body].concat()
    };
    let wide = |text: &str| {
        let units = text.encode_utf16().flat_map(u16::to_le_bytes);
        (text.len() as u32).to_le_bytes().into_iter().chain(units).collect::<Vec<_>>()
    };
    let cell = |kind, column: u64, value: &[u8]| {
        record(kind, &[&column.to_le_bytes()[..], value].concat())
    };
    let sheet = [
        record(0x81, &[]),
        record(0x94, &[0; 16]),
        record(0x91, &[]),
        record(0, &[0; 17]),
        cell(6, 0, &wide("q")),
        cell(6, 1, &wide("d")),
        record(0, &1u128.to_le_bytes()),
        cell(5, 0, &2.5f64.to_le_bytes()),
        cell(5, 1, &9f64.to_le_bytes()),
        record(0x92, &[]),
        record(0x82, &[]),
    ];
    let entry = [&[0; 8][..], &wide("r1"), &wide("S")].concat();
    let workbook = [record(0x9C, &entry), record(0x90, &[]), record(0x84, &[])];
    let links = b"<Relationships><Relationship Id='r1' Type='x/worksheet' Target='worksheets/sheet1.bin'/></Relationships>";
    let book = archive(&[
        ("xl/workbook.bin", &workbook.concat()),
        ("xl/_rels/workbook.bin.rels", links),
        ("xl/worksheets/sheet1.bin", &sheet.concat()),
    ]);
    assert_eq!(fields(&plan(book, ""), "row quantity due"), "2 2.5 9");
}
