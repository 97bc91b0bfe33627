//! Finds each order that an earlier plan accepted in today's book.
//!
//! An id that names one order on each side is a match. Where that does not settle it, because ids
//! repeat, are only row numbers or were rounded by a spreadsheet, the orders must also agree in
//! quantity and due date. Anything else is refused.

use std::borrow::Cow;
use std::collections::HashMap;

use super::{Changes, EarlierPlan};
use crate::book::Book;
use crate::notation::number::{self, Mark};
use crate::notation::text::{count, list, quoted};
use crate::notation::{Decimal, Problem, ProblemKind, date};
use crate::planning::queue::Place;
use crate::planning::{Clock, Plan};
use crate::sheets::Texts;

pub(in crate::planning) struct Matches<'a> {
    pub(super) earlier: &'a EarlierPlan,
    /// For each order of the book, the accepted one of the earlier plan that it is.
    pub(super) kept: Vec<Option<u32>>,
    /// The accepted orders of the earlier plan that the book no longer has.
    pub(super) left: Vec<usize>,
}

/// The orders on each side that share an id.
#[derive(Default)]
struct Group {
    earlier: Vec<usize>,
    book: Vec<usize>,
}

/// An order's quantity and due date.
type Figures = (Option<Decimal>, Option<Decimal>);

impl<'a> Matches<'a> {
    /// Matches the orders, and holds the `places` of the kept ones. Those are in the book's order.
    pub fn new(
        earlier: &'a EarlierPlan,
        book: &Book,
        clock: &Clock,
        places: &mut [Place],
    ) -> Result<Self, Problem> {
        let row_numbers: Texts;
        let mut ids = &book.labels.ids;
        // A plan from before this id column was known has row numbers in its place.
        if book.labels.has_new_ids && earlier.has_only_row_numbers() {
            row_numbers = book.rows.iter().map(u32::to_string).collect();
            ids = &row_numbers;
        }
        let key =
            |id| if earlier.is_spreadsheet { as_a_spreadsheet_keeps(id) } else { Cow::from(id) };
        let (mut groups, mut by_key) = (Vec::<Group>::new(), HashMap::new());
        for at in (0..earlier.orders.len()).filter(|&at| earlier.orders[at].is_accepted) {
            by_key.entry(key(earlier.ids.get(at))).or_insert_with(|| {
                groups.push(Group::default());
                groups.len() - 1
            });
        }
        for (at, id) in earlier.ids.iter().enumerate() {
            by_key.get(&key(id)).inspect(|&&group| groups[group].earlier.push(at));
        }
        for (index, id) in ids.iter().enumerate() {
            by_key.get(&key(id)).inspect(|&&group| groups[group].book.push(index));
        }

        let mut matches = Self { earlier, kept: vec![None; book.len()], left: Vec::new() };
        let figures = |index: usize| {
            (Some(book.quantities.get(index)), Some(clock.due_time(places[index]).figure()))
        };
        let mut unclear = Vec::new();
        for mut group in groups {
            let id = earlier.ids.get(group.earlier[0]);
            if !matches.pair(&mut group, book, ids, figures) {
                unclear.push(format!(
                    "{} ({} there, {} in the book)",
                    quoted(id),
                    count(group.earlier.len(), "order"),
                    group.book.len()
                ));
            }
        }
        if !unclear.is_empty() {
            let message = format!(
                "{}: these ids repeat, are only row numbers or were changed by a spreadsheet, and their orders cannot be found for certain: {}",
                earlier.name,
                list(unclear.into_iter())
            );
            let help = "give every order an id of its own in both plans, joining columns with --id A --id B if need be; \
                        keep a .json plan if a spreadsheet has changed the ids";
            return Err(ProblemKind::Ambiguous.problem(message, help));
        }
        places
            .iter_mut()
            .zip(&matches.kept)
            .for_each(|(place, kept)| place.is_held |= kept.is_some());
        Ok(matches)
    }

    /// Notes who is who in `group`, and says whether that is certain.
    fn pair(
        &mut self,
        group: &mut Group,
        book: &Book,
        book_ids: &Texts,
        figures: impl Fn(usize) -> Figures,
    ) -> bool {
        let EarlierPlan { ids, orders, is_spreadsheet, .. } = self.earlier;
        let earlier_figures = |at: usize| (orders[at].quantity, orders[at].due);
        let id = ids.get(group.earlier[0]);
        let is_mangled = *is_spreadsheet
            && looks_mangled(id)
            && group.book.iter().all(|&index| book_ids.get(index) != id);
        if group.book.is_empty() {
            self.left.extend(group.earlier.iter().filter(|&&at| orders[at].is_accepted));
            return !is_mangled;
        }
        // Orders that are alike pair off in the order of their rows.
        group.earlier.sort_by_key(|&at| (earlier_figures(at), orders[at].row));
        group.book.sort_by_key(|&index| figures(index));
        let is_unchanged = group
            .earlier
            .iter()
            .map(|&at| earlier_figures(at))
            .eq(group.book.iter().map(|&index| figures(index)));
        let is_row_number = (book.labels.has_numbered_rows
            || !std::ptr::eq(book_ids, &book.labels.ids))
            && group.book.iter().any(|&index| book.rows[index].to_string() == book_ids.get(index));
        let is_all_kept = group.earlier.len() == group.book.len()
            && group.earlier.iter().all(|&at| orders[at].is_accepted);

        // Ids such as "7" and "007" share a group, but are still apart unless a spreadsheet met them.
        let mut spelled = (group.earlier.clone(), group.book.clone());
        spelled.0.sort_by_key(|&at| ids.get(at));
        spelled.1.sort_by_key(|&index| book_ids.get(index));
        let is_spelled_alike = spelled
            .0
            .iter()
            .map(|&at| ids.get(at))
            .eq(spelled.1.iter().map(|&index| book_ids.get(index)));
        let is_unique = is_spelled_alike
            && spelled.0.windows(2).all(|pair| ids.get(pair[0]) != ids.get(pair[1]));

        let (earlier, indices) =
            if is_unique { (&spelled.0, &spelled.1) } else { (&group.earlier, &group.book) };
        for (&at, &index) in earlier.iter().zip(indices).filter(|&(&at, _)| orders[at].is_accepted)
        {
            self.kept[index] = Some(at as u32);
        }
        is_unchanged || (is_unique || is_all_kept) && !is_row_number && !is_mangled
    }
}

/// What is left of an id when it has been taken for a number: `007` is `7`.
fn as_a_spreadsheet_keeps(id: &str) -> Cow<'_, str> {
    number::parse(id, Mark::Point).map_or(id.into(), |number| number.to_string().into())
}

/// Whether `id` is what a spreadsheet makes of a long number, or of something like `1-2`.
fn looks_mangled(id: &str) -> bool {
    let is_rounded = id.contains("E+")
        && [Mark::Point, Mark::Comma]
            .iter()
            .any(|&mark| number::parse(id, mark) != Err(number::NOT_A_NUMBER));
    let has_month = id.contains(char::is_alphabetic)
        && [format!("{id}-2028"), format!("1-{id}")].iter().any(|text| date::parse(text).is_some());
    is_rounded
        || has_month
        || id.contains(['/', '.'])
            && date::Spelled::parse(id).is_some_and(|date| date.read(date.sequences()[0]).is_some())
}

impl Matches<'_> {
    /// How `plan` differs from the earlier one.
    pub fn changes(&self, plan: &Plan<'_>) -> Changes {
        let left = self.left.iter().map(|&at| self.earlier.ids.get(at).into()).collect();
        let mut changes = Changes { left, ..Changes::default() };
        for entry in plan.accepted() {
            let Some(at) = self.kept[entry.index()] else {
                changes.added.push(entry.id().into());
                continue;
            };
            let before = self.earlier.orders[at as usize];
            changes.kept += 1;
            changes.moved += usize::from(
                before
                    .start
                    .is_some_and(|start| entry.start().is_some_and(|now| now.figure() != start)),
            );
            if before.quantity.is_some()
                && ![before.quantity, before.grouped_quantity].contains(&Some(entry.quantity()))
                || before.due.is_some_and(|due| due != entry.due().figure())
            {
                changes.altered.push(entry.id().into());
            }
        }
        changes
    }
}
