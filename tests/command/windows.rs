//! The habits of Windows.

use std::fs::{self, File};
use std::os::windows::fs::OpenOptionsExt;

use crate::{Folder, duely};

/// Excel lets others read a workbook that it has open, and nothing more.
const SHARE_READ: u32 = 1;

#[test]
fn a_plan_that_is_open_in_excel_is_refused_before_the_book_is_read_or_any_file_replaced() {
    let folder = Folder::new();
    let [page, workbook] = ["plan.html", "plan.xlsx"].map(|name| folder.write(name, "old"));
    let excel =
        File::options().read(true).write(true).share_mode(SHARE_READ).open(&workbook).unwrap();
    let args = ["plan", "-", "-o", &page, "-o", &workbook];
    for book in ["q,d\n1,1\n", "no book at all"] {
        let run = duely(&args, book);
        run.fails(2, &["plan.xlsx is open in another program", "close it"]);
        assert!(!run.stderr.contains(r"\\?\"), "{}", run.stderr);
        assert_eq!((fs::read_to_string(&page).unwrap().as_str(), folder.files()), ("old", 2));
    }
    drop(excel);
    duely(&args, "q,d\n1,1\n").succeeds();
}
