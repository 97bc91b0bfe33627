//! A plant's tables as people keep them.

use rust_xlsxwriter::Workbook;

use crate::*;

const BOOK: &str = "id,product,q,d\nA,red,100,2027-03-01 02:00\nB,blue,100,2027-03-09\n";
const LINES: &str = "lines = [{ name = 'L1' }, { name = 'L2' }]\n";

fn try_file(book: &str, name: &str, files: &[(&str, &[u8])]) -> Result<Value, Problem> {
    let folder = tempfile::tempdir().unwrap();
    files
        .iter()
        .for_each(|(name, content)| std::fs::write(folder.path().join(name), content).unwrap());
    let file = PlantFile::open(folder.path().join(name))?;
    Ok(as_json(&planning::plan(&read(book, &file.book)?, &file.plant, Default::default())?))
}

#[track_caller]
fn with_table(book: &str, table: &str, content: impl AsRef<[u8]>, more: &str) -> Value {
    let plant = format!("start = 2027-03-01\nrate = '100/h'\n{table} = 'table.csv'\n{more}");
    let plan = try_file(
        book,
        "plant.toml",
        &[("plant.toml", plant.as_bytes()), ("table.csv", content.as_ref())],
    );
    plan.unwrap_or_else(|problem| {
        panic!("{problem} for {}", String::from_utf8_lossy(content.as_ref()))
    })
}

fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut workbook = Workbook::new();
    for (name, text) in sheets {
        let rows = text.lines().map(|row| row.split(','));
        workbook.add_worksheet().set_name(*name).unwrap().write_row_matrix(0, 0, rows).unwrap();
    }
    workbook.save_to_buffer().unwrap()
}

#[test]
fn changeovers_are_read_under_their_usual_headers_or_by_their_cells() {
    for table in [
        "from_sku,to_sku,changeover_min\nred,blue,60\nblue,red,30\n",
        "FromProduct,ToProduct,SetupMinutes,Notes\nred,blue,60,wash\nblue,red,30,\n",
        "Previous item,Next item,Changeover time (h)\nred,blue,1\nblue,red,0.5\n",
        "Von Artikel;Nach Artikel;Rüstzeit [Min]\nred;blue;60\nblue;red;30\n",
        "Producto anterior,Producto siguiente,Tiempo de cambio (min)\nred,blue,60\nblue,red,30\n",
        "切换前,切换后,换型时间(分钟)\nred,blue,60\nblue,red,30\n",
        "Report,,\nmin,red,blue\nred,0,６０\nblue,30,0\n",
        "blue,red,min\n60,0,red\n0,30,blue\n",
        "from,to,time\n,,min\nred,blue,60\nblue,red,30\nTotal,,90\n",
        "sku_i,sku_j,minutes\nred,blue,60\nblue,red,30\n",
        "red,blue,60min\nblue,red,30min\n",
        "from,to,time (min)\nred,blue,60:00\nblue,red,30:00\n",
        "min,red,blue,green\nGroup,Dark,Light,Dark\nred,0,60,5\nblue,30,0,5\ngreen,5,5,0\n",
        "Family,From (min),Description,red,blue\nDark,red,A paint,0,60\nLight,blue,Another,30,0\n",
        "Matrix 2027,,\n,Dark,Light\nminutes,red,blue\nred,x,60\nblue,30,x\n",
    ] {
        let plan = with_table(BOOK, "changeovers", table, "");
        assert_eq!(
            (fields(&plan, "setup"), &plan["warnings"]),
            ("0, 3600".into(), &serde_json::json!([])),
            "{table}"
        );
    }
}

#[test]
fn rates_are_read_in_any_layout_and_unit() {
    for table in [
        "sku,line_name,rate_kgph\nred,L1,0\nred,L2,50\n",
        "Machine,Item code,Units per hour,capable\nL1,red,900,no\nL2,red,50,yes\n",
        "Artikel;Linie;Leistung (Tsd. Stück/h)\nred;L1;0\nred;L2;0,05\n",
        "Product,Line,Cycle time (s)\nred,L1,none\nred,L2,72\n",
        "product,line,min/100 pcs\nred,L1,-\nred,L2,120\n",
        "product,line,Daily capacity\nred,L1,0\nred,L2,1200\n",
        "Line (pcs/h),red,blue\nL1,0,100\nL2,50,100\n",
        "Product,Description,L1 (/h),L2 (/h)\nred,A paint,0,50\n",
        "thing,where,speed\nred,L1,0/h\nred,L2,50/h\n",
    ] {
        let plan = with_table(BOOK, "rates", table, LINES);
        assert!(fields(&plan, "id line end").contains("A L2 2027-03-01T02:00:00"), "{table}");
        assert_eq!(plan["warnings"], serde_json::json!([]), "{table}");
    }
}

#[test]
fn a_rate_for_a_day_or_a_shift_needs_their_length_to_be_plain() {
    let plant = |rate: &str, shifts: &str| {
        format!("start = 2027-03-01\nrate = '{rate}'\nshifts = [{shifts}]")
    };
    let (book, two) = ("q,d\n100,2027-03-09\n", "'Mon-Fri 6-14', 'Mon-Fri 14-22'");
    for rate in ["800/day", "400/shift"] {
        assert_eq!(
            fields(&clean_plan(book, &plant(rate, two)), "end"),
            "2027-03-01T08:00:00+00:00"
        );
    }
    let longer = try_flags(book, &plant("800/day", two), &[("add-shift", "Sat 6-10")]).unwrap();
    assert_eq!(fields(&longer, "end"), "2027-03-01T08:00:00+00:00");
    for (rate, shifts) in [
        ("800/day", "'Mon-Fri 6-22', 'Sat 6-14'"),
        ("400/shift", "'Mon-Fri 6-22'"),
        ("400/shift", ""),
    ] {
        assert_refused(book, &plant(rate, shifts), ProblemKind::Setting, &["how long", "per hour"]);
    }
}

#[test]
fn a_name_in_a_table_is_the_books_product() {
    let ends = |products: [&str; 2], rates: &str| {
        let book = BOOK.replace("red", products[0]).replace("blue", products[1]);
        fields(&with_table(&book, "rates", format!("product,rate (/h)\n{rates}"), ""), "end")
            .replace("2027-03-01T", "")
            .replace(":00:00+00:00", "")
    };
    assert_eq!(ends(["000710", "820"], "710.0,50\n0820,25\n"), "02, 06");
    assert_eq!(ends(["0710", "710"], "710,25\n"), "01, 05");
    assert_eq!(ends(["Tube 20*2", "Tube 20*12"], "Tube 20*2,50\nTube 20*12,25\n"), "02, 06");
    assert_eq!(ends(["Bar", "Tube 20*12"], "Tube 20*2,50\nTube 20*12,25\n"), "01, 05");
}

#[test]
fn a_product_may_be_called_as_a_header_is() {
    let book = BOOK.replace("red", "Old type").replace("blue", "Type B");
    let rates = with_table(&book, "rates", "/h,L1,L2\nOld type,0,50\nType B,0,50\n", LINES);
    assert_eq!(fields(&rates, "line"), "L2, L2");
    let book = BOOK.replace("red", "Start cap").replace("blue", "End cap");
    for table in [
        "Changeover (min),Start cap,End cap\nStart cap,0,60\nEnd cap,30,0\n",
        "fromproduct,toproduct,setuptime\nStart cap,End cap,1h\nEnd cap,Start cap,30min\n",
    ] {
        assert_eq!(
            fields(&with_table(&book, "changeovers", table, ""), "setup"),
            "0, 3600",
            "{table}"
        );
    }
}

#[test]
fn a_released_meaning_warns_where_it_changes_the_plan() {
    let twice = format!("{BOOK}C,red,1,2027-03-09\n");
    for (book, table, content, more, words) in [
        (BOOK, "rates", "/h,L1,L2\nred,,200\nblue,200,200\n", LINES, &["\"red\" on \"L1\""][..]),
        (
            BOOK,
            "changeovers",
            "min,red,blue\nred,0,\nblue,90,0\n",
            "",
            &["from \"red\" to \"blue\""],
        ),
        (BOOK, "changeovers", "from,to,min\n*,*,10\nred,blue,90\n", "", &["row 3 never counts"]),
        (BOOK, "changeovers", "from,to,min\nred,blue,1:30\n", "", &["hours and minutes"]),
        (BOOK, "changeovers", "min,red,blu\nred,0,5\nblu,5,0\n", "", &["\"blu\" for \"blue\""]),
        (
            BOOK,
            "changeovers",
            "min,red,blue\nred,0,5\nblue,5,0\n",
            "last_product = 'pink'",
            &["\"pink\""],
        ),
        (
            &twice,
            "changeovers",
            "min,red,blue\nred,25,5\nblue,5,20\n",
            "",
            &["two orders of \"red\","],
        ),
    ] {
        assert_warns(&with_table(book, table, content, more), words);
    }
    let harmless = "min,red,blue,green\nred,25,5,\nblue,5,20,\ngreen,,,\n";
    assert_eq!(with_table(BOOK, "changeovers", harmless, "")["warnings"], serde_json::json!([]));
}

#[test]
fn closed_time_comes_from_a_table() {
    for table in [
        "date,name\n2027-03-01,Stocktaking\n",
        "01/03/2027\n25/12/2027\n",
        "Von;Bis;Linie\n28.02.2027;01.03.2027;L1\n01.03.2027 00:00;02.03.2027 00:00;L2\n",
    ] {
        let plan = with_table("q,d\n1,2027-03-09\n", "closed", table, LINES);
        assert_eq!(fields(&plan, "start"), "2027-03-02T00:00:00+00:00", "{table}");
    }
}

#[test]
fn a_whole_plant_is_one_workbook_with_a_matrix_for_each_line() {
    let plant = workbook(&[
        ("Plant", "Setting,Value\nstart,2027-03-01\nshifts,Mon 0-12,Tue 0-12\nLast product,red"),
        ("Lines", "Line,Rate (/h)\nL1,100\nL2,100"),
        ("Rates", "/h,L1,L2\nred,100,0\nblue,0,50"),
        ("Changeovers L1", "min,red,blue\nred,0,10\nblue,10,0"),
        ("L2", "min,red,blue\nred,0,60\nblue,X,0"),
        ("Holidays", "Date\n2027-03-02"),
    ]);
    let plan = try_file(BOOK, "plant.xlsx", &[("plant.xlsx", &plant)]).unwrap();
    assert_eq!(
        fields(&plan, "line setup end"),
        "L1 0 2027-03-01T01:00:00+00:00, L2 3600 2027-03-01T03:00:00+00:00"
    );
    assert_eq!(plan["warnings"], serde_json::json!([]));
    let problem = try_file(BOOK, "plant.xlsx", &[("plant.xlsx", &workbook(&[("Orders", BOOK)]))])
        .unwrap_err();
    assert_says(&problem, ProblemKind::Setting, &["no sheet of a plant", "\"Orders\""]);
}

#[test]
fn an_order_may_list_its_lines() {
    let book = "q,d,Allowed\n1,1,\"1, 3\"\n1,1,1/3\n1,1,3;1\n";
    assert_eq!(fields(&plan(book, "lines = 3\n[book]\nfixed_line = 'Allowed'"), "line"), "1, 3, ");
}

#[test]
fn a_time_that_looks_mistyped_warns_or_asks() {
    let book = "q,d\n1,2027-03-09\n";
    assert_warns(&plan(book, &format!("{MARCH}shifts = ['Mon-Fri 9:00-5:00']")), &["9:00-5:00"]);
    assert_warns(&plan(book, &format!("{MARCH}closed = ['0027-03-02']")), &["0027", "centuries"]);
    let thousands = "start = 2027-03-01\nrate = '1.200/h'";
    assert_refused(
        "q;d\n2.400,0;15.03.2027\n",
        thousands,
        ProblemKind::Setting,
        &["write 1200 if it marks thousands", "add a zero: 1.2000"],
    );
    clean_plan(book, thousands);
}
