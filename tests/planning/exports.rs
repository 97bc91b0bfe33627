//! Headers that are read by their words, and files that only seem to be workbooks.

use rust_xlsxwriter::{Format, Workbook};

use crate::*;

#[test]
fn a_header_is_read_by_its_words() {
    for header in
        ["SONumber,ORDERQTY,Planned date of delivery", "Ref.,Fertigungsmenge,Kundentermin"]
    {
        assert_eq!(
            fields(&plan(format!("{header}\nS-1,2,2027-03-09\n"), MARCH), "id quantity"),
            "S-1 2",
            "{header}"
        );
    }
    for (header, cells, word) in [
        ("Bestellstatus", ["Storno", "Offen"], "--status"),
        ("ORDERSTATUS", ["CXL", "REL"], "--status"),
        ("StartNoEarlier", ["2027-03-05", ""], "--release"),
        ("RunTimeMinutes", ["40", "50"], "--duration"),
        ("Product Unit of Measure", ["Dozens", "Units"], "Dozens"),
        ("UOM", ["Box", "Nos"], "Box"),
    ] {
        let book =
            format!("Qty,Due,{header}\n1,2027-03-09,{}\n1,2027-03-09,{}\n", cells[0], cells[1]);
        assert_warns(&plan(book, MARCH), &[word]);
    }
    assert_warns(&plan("Qty (1000 pcs),Due\n1,2027-03-09\n", MARCH), &["1,000s"]);
}

#[test]
fn a_durations_unit_is_understood_or_refused() {
    let with = |header: &str| {
        try_plan(
            format!("Qty,{header},Due\n1,90,2027-03-09\n"),
            &format!("{MARCH}[book]\nduration = '2'"),
        )
    };
    for header in ["DurationMinutes", "Minutes of work", "Laufminuten", "Süre (dk)", "工时(分钟)"]
    {
        assert_eq!(fields(&with(header).unwrap(), "end"), "2027-03-01T01:30:00+00:00", "{header}");
    }
    for header in ["DurationDays", "Dauer (AT)", "Time (100 min)", "Durée (jours)"] {
        assert_says(&with(header).unwrap_err(), ProblemKind::Setting, &[header, "unit"]);
    }
}

#[test]
fn the_help_offers_no_id_as_the_quantity_and_no_order_as_the_header() {
    let book = "WorkOrderID,Step,Weight (Ton),DueDate\n5010,1,20,2027-03-09\n";
    assert_refused(book, MARCH, ProblemKind::Setting, &["--quantity \"Weight (Ton)\""]);
    let with_years = "Need,When,2026,2027\n10,2027-03-09,1,2\n";
    assert_eq!(
        fields(
            &plan(with_years, &format!("{MARCH}[book]\nquantity = 'Need'\ndue = 'When'")),
            "row"
        ),
        "2"
    );
    let bare = "A,10,2027-03-09\nB,20,2027-03-10\n";
    assert_refused(
        bare,
        MARCH,
        ProblemKind::Setting,
        &["--quantity \"Column 2\" --due \"Column 3\""],
    );
    assert_eq!(
        fields(
            &plan(bare, &format!("{MARCH}[book]\nquantity = '2'\ndue = 'Column 3'")),
            "row quantity"
        ),
        "1 10, 2 20"
    );
}

#[test]
fn an_xls_that_is_html_or_spreadsheet_ml_is_read() {
    let html = "<html><style>td { a: '<td>' }</style><table><tr><td colspan=3>Open orders</table><TABLE>\
        <tr><th>Order<th>Qty<th>Due<tr><td>A&amp;B</td><td rowspan=2> <b>1</b>0&nbsp;</td><td>2027-03-09</td></tr></TABLE>";
    let cell = |kind: &str, text: &str| {
        format!(
            "<Cell><Data ss:Type='{kind}'>{text}</Data><Comment><Data>9</Data></Comment></Cell>"
        )
    };
    let xml = format!(
        "<?xml version='1.0'?><Workbook xmlns='urn:schemas-microsoft-com:office:spreadsheet'><Worksheet ss:Name='S'><Table>\
         <Row ss:Index='2'>{}</Row><Row>{}{}{}</Row></Table></Worksheet></Workbook>",
        ["Order", "Qty", "Due"].map(|text| cell("String", text)).concat(),
        cell("String", "A&amp;B"),
        cell("Number", "10"),
        cell("DateTime", "2027-03-09T00:00:00.000"),
    );
    let wide: Vec<u8> =
        format!("\u{FEFF}{html}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for book in [html.into(), xml.into_bytes(), wide] {
        assert_eq!(fields(&plan(book, MARCH), "id row quantity due_date"), "A&B 3 10 2027-03-09");
    }
    assert_refused(
        "<!DOCTYPE html><p>Please log in",
        MARCH,
        ProblemKind::Unreadable,
        &["no table"],
    );
}

#[test]
fn what_a_sheet_hides_is_said_and_its_ids_keep_their_zeros() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet().write_row(0, 0, ["Order", "Qty", "Due"]).unwrap();
    for row in 1..3 {
        sheet
            .write_with_format(row, 0, 122 + row, &Format::new().set_num_format("000000"))
            .unwrap();
        sheet.write_row(row, 1, [row, 2]).unwrap();
    }
    sheet.set_row_hidden(2).unwrap().set_column_hidden(1).unwrap();
    let book = workbook.save_to_buffer().unwrap();
    let warnings = plan(&book, "")["warnings"].to_string();
    assert!(
        warnings.contains("Row 3 is hidden") && warnings.contains("Qty\\\" is hidden"),
        "{warnings}"
    );
    for test in ["Order=124", "Order=000124"] {
        assert_eq!(fields(&try_flags(&book, "", &[("where", test)]).unwrap(), "id"), "000124");
    }

    let kept = planning::EarlierPlan::read(
        Cursor::new(plan("Order,Qty,Due\n124,2,2\n", "").to_string()),
        "kept",
    )
    .unwrap();
    let book = read(&book, &Options::default()).unwrap();
    let plan = as_json(
        &planning::plan(&book, &Default::default(), planning::Options::default().keep(&kept))
            .unwrap(),
    );
    assert_eq!(fields(&plan, "id status"), "000124 accepted, 000123 rejected");
}

#[test]
fn a_promise_that_is_back_as_a_backorder_warns() {
    let kept = planning::EarlierPlan::read(
        Cursor::new(plan("id,q,d\nMO/7,2,2\n", "").to_string()),
        "kept",
    )
    .unwrap();
    let book = read("id,q,d\nMO/7-002,1,2\n", &Options::default()).unwrap();
    let plan = planning::plan(&book, &Default::default(), planning::Options::default().keep(&kept))
        .unwrap();
    assert_warns(&as_json(&plan), &["\"MO/7\" as \"MO/7-002\"", "--take"]);
}
