//! Warns of due dates whose years cannot be meant as they stand.

use jiff::civil::date;

use super::rows::Rows;
use crate::notation::Notes;
use crate::notation::stamp::Stamp;
use crate::notation::text::count;

/// Each run of years, and what it is likely to mean.
const DOUBTFUL: [(i16, i16, &str); 2] = [
    (
        1,
        1970,
        "That is how some systems write that there is no date, and such an order is planned as overdue. Give it a date, or leave it out with --where.",
    ),
    (
        2500,
        2699,
        "If that is a Buddhist year, it is 543 years earlier. It is planned as it stands, so export the dates in the common era.",
    ),
];

/// `dues` has one for each entry that is an order.
pub(super) fn warn(
    rows: &Rows,
    dues: impl Iterator<Item = Option<Stamp>> + Clone,
    notes: &mut Notes,
) {
    for (first, last, meaning) in DOUBTFUL {
        let years = Stamp::day(date(first, 1, 1)).wall..Stamp::day(date(last + 1, 1, 1)).wall;
        let mut doubtful = dues
            .clone()
            .enumerate()
            .filter(|(_, due)| due.is_some_and(|due| years.contains(&due.wall)));
        if let Some((entry, _)) = doubtful.next() {
            let (all, example) =
                (count(1 + doubtful.count(), "order"), rows.cite(rows.dues(), entry));
            let finding =
                format!("The due date of {all} is far from today, as {example} is. {meaning}");
            notes.point(finding, "", rows.point_at(rows.dues(), entry).offer_filter());
        }
    }
}
