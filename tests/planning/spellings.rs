//! However a book was exported, it gives the clean book's plan.

use encoding_rs::{SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

use crate::*;

const PLANT: &str = "start = 2027-03-01\nrate = '100/h'\n";
const CLEAN: &str = "id,quantity,due\nMüller,13.75,2027-03-23\n007,1495.18,2027-03-02\n";

#[track_caller]
fn assert_reads_as_clean(book: impl AsRef<[u8]>) -> Value {
    let (found, keys) = (plan(book, PLANT), "id quantity due start end");
    assert_eq!(fields(&found, keys), fields(&plan(CLEAN, PLANT), keys));
    found
}

#[test]
fn the_worked_example_gives_its_plan_and_assumes_nothing() {
    let plan = plan("id,quantity,due\nJ1,6,8\nJ2,4,9\nJ3,7,15\nJ4,8,20\nJ5,3,21\nJ6,5,22\n", "");
    assert_eq!(
        fields(&plan, "id row start end"),
        "J2 3 0 4, J3 4 4 11, J5 6 11 14, J6 7 14 19, J1 2, J4 5"
    );
    let summary = serde_json::json!({"orders": 6, "accepted": 4, "rejected": 2, "skipped": 0, "accepted_quantity": 19, "late": 0});
    assert_eq!((&plan["summary"], &plan["assumptions"]), (&summary, &serde_json::json!([])));
}

#[test]
fn any_separator_and_line_end_is_read() {
    for separator in [";", "\t", "|", " , "] {
        for end in ["\n", "\r\n", "\r", "\n\n"] {
            assert_reads_as_clean(CLEAN.replace(',', separator).replace('\n', end));
        }
    }
    assert_reads_as_clean(format!("sep=~\n{}\x1A", CLEAN.replace(',', "~")));
}

#[test]
fn any_common_encoding_is_read() {
    assert_reads_as_clean(format!("\u{FEFF}{CLEAN}"));
    assert_assumes(&assert_reads_as_clean(WINDOWS_1252.encode(CLEAN).0), "windows-1252");
    for mark in ["\u{FEFF}", ""] {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_reads_as_clean(
                format!("{mark}{CLEAN}").encode_utf16().flat_map(bytes).collect::<Vec<_>>(),
            );
        }
    }
    for (encoding, name) in
        [(WINDOWS_1251, "Северный трубный завод"), (SHIFT_JIS, "東京の鉄鋼センター")]
    {
        assert_eq!(
            fields(&plan(encoding.encode(&format!("id,q,d\n{name},1,1\n")).0, ""), "id"),
            name
        );
    }
}

#[test]
fn numbers_and_dates_are_read_in_their_local_spellings() {
    for rows in [
        "Müller;13,75;23.03.2027\n007;1.495,18;02.03.2027",
        "Müller;13.75;3/23/2027\n007;1,495.18;3/2/2027",
        "Müller;13,75;23/03/27\n007;1\u{A0}495,18;02/03/27",
        "Müller;13.75 t;20270323\n007;1'495.18 t;20270302",
        "Müller;１３.７５;23-Mar-27\n007;1.49518E+3;2-Mar-27",
        "Müller;13.750;2027-03-23 00:00:00\n007;1495.180;2027-03-02 00:00:00",
        "Müller;13.75;2027-03-23T24:00\n007;1495.18;2027-03-03T01:00:00+01:00",
    ] {
        assert_reads_as_clean(format!("id;quantity;due\n{rows}"));
    }
}

#[test]
fn titles_empty_rows_totals_and_notes_are_left_out_and_reported() {
    let plan = assert_reads_as_clean(
        "Open orders, March\n\nPlant;1000\nOrder;Qty;Due date\n---;---;---\nMüller;13,75;23.03.2027\n;;\n\
         Order;Qty;Due date\n007;1.495,18;02.03.2027\nGrand Total;1.508,93;\nExported by the ERP system\n",
    );
    assert_eq!(fields(&plan, "row"), "9, 6");
    for words in [
        "Row 10 is left out as totals",
        "Row 11 is left out as a note",
        "Row 8 is left out as the header",
    ] {
        assert_assumes(&plan, words);
    }
}

#[test]
fn a_row_is_the_line_that_it_starts_on() {
    let plan =
        plan("id,note,quantity,due\r\n\r\n\"A\r\n1\",\"x\"\"\ny\",1,1\r\nB,5\" pipe,1,2", "");
    assert_eq!(fields(&plan, "id row"), "A\r\n1 3, B 6");
}

#[test]
fn the_headers_of_real_systems_are_found() {
    for header in [
        "Order,Order quantity (GMEIN),Basic finish date,Sold-to Party,Net Value",
        "Sales Document,Order Quantity (Item),RequestedDeliveryDate,Client,NETAMOUNT",
        "VBELN,KWMENG,VDATU,customer,NETWR",
        "Order Reference,product_qty,Deadline,Customer,Untaxed Amount",
        "name,Qty To Manufacture,Expected Delivery Date,Customer,Amount",
        "SALESORDERNUMBER,ORDEREDSALESQUANTITY,REQUESTEDSHIPPINGDATE,CUSTOMER,LINEAMOUNT",
        "No.,Quantity (t),Promised Delivery Date,Customer,Revenue",
        "Job, TONNES ,due_date,Customer,Margin",
    ] {
        let plan = plan(format!("Order Date,Weight,{header}\n1,1,A,2,3,Acme,4\n"), "");
        assert_eq!(fields(&plan, "id quantity due customer value"), "A 2 3 Acme 4", "{header}");
    }
}

#[test]
fn options_name_join_and_filter_columns() {
    let book = "Doc,Item,Weight,Date,Status\n7,10,1,5,Open\n7,20,2,6,closed\n8,10,3,7,new\n";
    let options = "[book]\nid = ['doc', 'ITEM']\nquantity = 'Weight'\ndue = 4\nwhere = ['Status=open', 'Status=new']";
    assert_eq!(fields(&plan(book, options), "id quantity due"), "7/10 1 5, 8/10 3 7");
}

#[test]
fn an_order_with_no_id_has_its_row_number() {
    assert_eq!(fields(&plan("q,d\n1,1\n\n1,2\n", ""), "id"), "2, 4");
    assert_eq!(fields(&plan("id,q,d\n,1,1\nB,1,2\n", ""), "id"), "2, B");
}

#[test]
fn a_date_format_reads_what_cannot_be_inferred() {
    for (format, due) in [
        ("excel", "46448.5"),
        ("unix", "1803988800"),
        ("seconds", "129600"),
        ("%Y.%j %Hh", "2027.061 12h"),
    ] {
        let plan =
            plan(format!("q,d\n1,{due}\n"), &format!("{MARCH}[book]\ndate_format = '{format}'"));
        assert_eq!(fields(&plan, "due"), "2027-03-02T12:00:00+00:00", "{format}");
    }
}

#[test]
fn a_column_that_is_not_needed_never_fails() {
    for book in
        ["q,d,value\n1,1,n/a\n", "q,d,value\n1,1,\"1,250\"\n", "q,d,amount,total\n1,1,2,3\n"]
    {
        assert_eq!(fields(&plan(book, ""), "status value"), "accepted");
    }
}

#[test]
fn digits_that_do_not_fit_are_rounded_up_and_reported() {
    let plan = plan("q,d\n0.333333333333333,90000\n50000,90000\n", "");
    assert_eq!(fields(&plan, "quantity"), "0.33333333333334, 50000");
    assert_assumes(&plan, "rounded up to 14 decimals");
}

#[test]
fn currency_signs_and_no_break_spaces_alone_are_windows_1252() {
    for value in ["£1200", "1200 €", "1\u{A0}200", "¥1\u{A0}200"] {
        let book = format!("q,d,value\n{}", format!("1,9,{value}\n").repeat(3));
        assert_eq!(fields(&plan(WINDOWS_1252.encode(&book).0, ""), "value"), "1200, 1200, 1200");
    }
}

#[test]
fn an_encoding_is_known_by_its_code_page() {
    for (names, bytes, id) in [
        (&["cp850", "IBM850", "dos-850", "437"][..], &b"M\x81ller"[..], "Müller"),
        (&["cp852"], b"\x9D\xA2d\xAB", "Łódź"),
        (&["cp866"], b"\x91\xA5\xA2", "Сев"),
        (&["cp932", "ms932", "shift_jis"], b"\x93\x53", "鉄"),
        (&["cp936"], b"\xB8\xD6", "钢"),
        (&["cp949", "euc_kr"], b"\xC3\xB6", "철"),
        (&["cp950"], b"\xBF\xFB", "鋼"),
        (&["latin-1", "cp1252"], b"\xC4", "Ä"),
        (&["utf_8_sig", "cp65001"], "Ä".as_bytes(), "Ä"),
    ] {
        for name in names {
            let plan = plan(
                [b"id,q,d\n", bytes, b",1,1"].concat(),
                &format!("[book]\nencoding = '{name}'"),
            );
            assert_eq!(fields(&plan, "id"), id, "{name}");
        }
    }
}
