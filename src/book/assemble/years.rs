//! Warns of due dates whose years cannot be meant as they stand.

use jiff::civil::date;

use crate::book::rows::Rows;
use crate::notation::stamp::Stamp;
use crate::notation::text::count;
use crate::notation::{Notes, phrase};

/// `dues` has one for each entry that is an order.
pub(crate) fn warn(
    rows: &Rows,
    dues: impl Iterator<Item = Option<Stamp>> + Clone,
    notes: &mut Notes,
) {
    let no_date = (
        "That is how some systems write that there is no date, and such an order is planned as overdue.",
        phrase!("Give it a date, or leave it out with " Where "."),
    );
    let buddhist = (
        "If that is a Buddhist year, it is 543 years earlier. It is planned as it stands, so export the dates in the common era.",
        phrase!(),
    );
    for (first, last, (meaning, advice)) in [(1, 1970, no_date), (2500, 2699, buddhist)] {
        let years = Stamp::day(date(first, 1, 1)).wall..Stamp::day(date(last + 1, 1, 1)).wall;
        let mut doubtful = dues
            .clone()
            .enumerate()
            .filter(|(_, due)| due.is_some_and(|due| years.contains(&due.wall)));
        if let Some((entry, _)) = doubtful.next() {
            let all = count(1 + doubtful.count(), "order");
            let example = rows.cite(rows.dues(), entry);
            let finding =
                format!("The due date of {all} is far from today, as {example} is. {meaning}");
            let warning = notes.warn(finding, advice);
            warning.at_rows(&[rows.numbers[entry]], Some(rows.dues().place)).offer_filter();
        }
    }
}
