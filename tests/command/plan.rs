use std::fs;

use crate::{Folder, duely};

const BOOK: &str = "id,quantity,due\nA,5,5\nB,2,6\nC,2,6\n";
pub const EXAMPLE: [&str; 3] = ["examples/orders.csv", "--plant", "examples/plant.toml"];

#[test]
fn a_book_can_come_through_a_pipe() {
    assert!(
        duely(&["plan", "-", "--format", "csv"], BOOK)
            .succeeds()
            .contains("\nB,3,accepted,2,6,0,2,,,,\n")
    );
}

#[test]
fn flags_win_over_the_plant_file() {
    let output = duely(
        &[&["plan", "--rate", "9000t/h", "--shift", "Mon-Sun 00:00-24:00"][..], &EXAMPLE].concat(),
        "",
    )
    .succeeds();
    assert!(output.contains("9000 t/h, Mon-Sun 00:00-24:00 (Europe/Berlin)"), "{output}");
}

#[test]
fn with_files_the_summary_alone_is_printed() {
    let folder = Folder::new();
    let (csv, json) = (folder.path("plan.CSV"), folder.path("plan.json"));
    let output = duely(&["plan", "-", "-o", &csv, "-o", &json], BOOK).succeeds();
    assert!(output.starts_with("Accept 2 of 3") && !output.contains("running order"), "{output}");
    assert_eq!(fs::read_to_string(csv).unwrap().lines().count(), 4);
    assert_eq!(
        fs::read_to_string(json).unwrap(),
        duely(&["plan", "-", "--format", "json"], BOOK).succeeds()
    );
    assert_eq!(folder.files(), 2);
}

#[test]
fn what_csv_cannot_hold_goes_to_standard_error() {
    duely(&["plan", "-", "--format", "csv", "--skip-invalid"], "q;d\n1,5;9\nx;9\n")
        .fails(0, &["decimal comma", "row 3"]);
}

#[test]
fn the_book_is_never_written_over_under_any_name() {
    let folder = Folder::new();
    let book = folder.write("orders.csv", BOOK);
    fs::hard_link(&book, folder.path("link.csv")).unwrap();
    for name in ["orders.csv", "./orders.csv", "link.csv"] {
        duely(&["plan", &book, "-o", &folder.path(name)], "").fails(2, &["the book itself"]);
    }
    assert_eq!(fs::read_to_string(book).unwrap(), BOOK);
}

#[test]
fn a_run_that_fails_changes_no_file() {
    let folder = Folder::new();
    let old = folder.write("plan.csv", "old");
    duely(&["plan", "-", "-o", &old], "q,d\nx,1\n").fails(2, &["row 2"]);
    duely(&["plan", "-", "-o", &old, "-o", &folder.path("no/plan.json")], BOOK)
        .fails(2, &["no/plan.json"]);
    duely(&["plan", "-", "-o", &old, "-o", &folder.path("plan.pdf")], BOOK).fails(2, &[".xlsx"]);
    assert_eq!((fs::read_to_string(old).unwrap().as_str(), folder.files()), ("old", 1));
}

#[test]
fn firm_orders_that_cannot_all_fit_exit_with_one() {
    let book = "id,quantity,due,firm\nPO-1,5,5,yes\nPO-2,4,7,yes\nPO-3,1,50,yes\n";
    let run = duely(&["plan", "-"], book);
    run.fails(1, &["by 7", "shortfall of 2", "PO-1", "PO-2"]);
    assert!(!run.stderr.contains("PO-3") && run.stdout.is_empty());
}

#[test]
fn a_kept_plan_can_be_written_over_and_every_output_repeats_to_the_byte() {
    let folder = Folder::new();
    let files = ["plan.csv", "plan.xlsx", "plan.html"].map(|name| folder.path(name));
    let plan =
        [&["plan", "-o", &files[0], "-o", &files[1], "-o", &files[2]][..], &EXAMPLE].concat();
    duely(&plan, "").succeeds();
    let first = files.each_ref().map(|file| fs::read(file).unwrap());
    duely(&plan, "").succeeds();
    assert!(files.each_ref().map(|file| fs::read(file).unwrap()) == first);
    assert!(
        duely(&[&plan[..], &["--keep", &files[0]]].concat(), "")
            .succeeds()
            .contains("nothing changed")
    );
    assert!(fs::read_to_string(&files[0]).unwrap().contains(",previous_end\r\n"));
}

#[test]
fn warnings_go_to_standard_error_beside_csv_and_json() {
    for format in ["csv", "json"] {
        duely(&["plan", "-", "--format", format], "q,d,Status\n1,1,Done\n").fails(0, &["--status"]);
    }
    assert_eq!(duely(&["plan", "-", "--format", "json"], BOOK).stderr, "");
}

#[test]
fn a_book_with_no_command_is_met_with_the_command() {
    for args in [&EXAMPLE[..1], &EXAMPLE] {
        duely(args, "").fails(2, &["order book", "duely plan examples/orders.csv"]);
    }
}

#[test]
fn the_two_line_example_shows_each_line_in_every_output() {
    let folder = Folder::new();
    let [page, workbook] = ["plan.html", "plan.xlsx"].map(|name| folder.path(name));
    let example =
        ["plan", "examples/two-lines/orders.csv", "--plant", "examples/two-lines/plant.toml"];
    let flags =
        ["--maximize", "value", "--gap", "30", "--format", "table", "-o", &page, "-o", &workbook];
    let table = duely(&[&example[..], &flags].concat(), "").succeeds();
    let page = fs::read_to_string(page).unwrap();
    let mut workbook: calamine::Xlsx<_> = calamine::open_workbook(workbook).unwrap();
    let [summary, schedule, floor] = ["Summary", "Schedule", "Shop floor"].map(|name| {
        let cells = calamine::Reader::worksheet_range(&mut workbook, name).unwrap();
        cells.used_cells().map(|(.., cell)| format!("{cell}|")).collect::<String>()
    });

    assert!(
        !table.contains("Warning")
            && table.contains("Accepted on Mill 2")
            && table.contains("Setup (min)")
    );
    assert!(page.contains("<em>Mill 2</em>") && page.contains("<i class=\"setup\""));
    assert!(
        schedule.starts_with("Line|Order|")
            && floor.contains("|Mill 2|")
            && floor.contains("set up for it")
    );
    for text in [table, page, summary] {
        assert_eq!(text.matches("% changing over, ").count(), 2, "{text}");
    }
}
