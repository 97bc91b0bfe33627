//! Finds each order that an earlier plan accepted in today's book.
//!
//! An id that names one order on each side is a match. Where that does not settle it, because ids
//! repeat, are only row numbers or were rounded by a spreadsheet, the orders must also agree in
//! quantity and due date. Anything else is refused.

use std::borrow::Cow;
use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

use super::record::{EarlierOrder, EarlierPart, Record, When};
use super::{EarlierPlan, parts};
use crate::notation::number::{self, Mark};
use crate::notation::text::{count, list, quoted, unpadded};
use crate::notation::{Argument, Problem, ProblemKind, date, phrase};
use crate::planning::Time;
use crate::planning::decisions::{Decisions, Standing};
use crate::planning::model::{Clock, Cuts, Model};
use crate::planning::units::{Instant, OrderId, Quantity};
use crate::sheets::Texts;
use crate::solver::sort;
use crate::threads;

pub(super) const PREFETCHED: usize = 128;

pub(in crate::planning) struct Matches<'a> {
    pub(super) earlier: &'a Record,
    /// For each order of the book, the promise of the earlier plan that it is.
    pub(super) kept: Vec<Option<u32>>,
    /// The promises of the earlier plan that the book no longer has.
    pub(super) left: Vec<usize>,
    /// For each row of the book that was kept in parts or short, the earlier parts that its own are.
    parts: HashMap<usize, Vec<&'a EarlierPart>>,
}

/// Where and when an order or a part ran in the earlier plan.
pub(super) struct Ran<'a> {
    pub line: &'a str,
    pub start: When,
    pub end: When,
}

/// Today's side of the matching.
struct Today<'a> {
    model: &'a Model,
    ids: &'a Texts,
    /// Whether some of `ids` are only row numbers.
    has_row_numbers: bool,
}

/// The orders on each side that share an id.
#[derive(Clone, Default)]
struct Group {
    earlier: Vec<usize>,
    book: Vec<usize>,
}

impl<'a> Matches<'a> {
    pub fn new(earlier: &'a EarlierPlan, model: &Model) -> Result<Self, Problem> {
        let (record, book, labels) = (&earlier.record, &model.book, &model.book.labels);
        let mut today =
            Today { model, ids: &labels.ids, has_row_numbers: labels.has_numbered_rows };
        // A plan from before this id column was known has row numbers in its place.
        let row_numbers: Texts;
        if labels.has_new_ids && record.has_only_row_numbers() {
            row_numbers = book.rows.iter().map(u32::to_string).collect();
            today = Today { ids: &row_numbers, has_row_numbers: true, ..today };
        }

        let mut matches = Self {
            earlier: record,
            kept: vec![None; book.len()],
            left: Vec::new(),
            parts: HashMap::new(),
        };
        let mut unclear = Vec::new();
        each_group(record, today.ids, labels.has_padded_ids, |group| {
            if !matches.pair(group, &today) {
                unclear.push((group.earlier[0], group.earlier.len(), group.book.len()));
            }
        });
        if !unclear.is_empty() {
            return Err(refuse(earlier, unclear));
        }

        matches.left.sort_unstable();
        Ok(matches)
    }

    /// What is left of the orders that were kept in parts or short. One that may no longer be split is joined.
    pub fn cuts(&mut self, model: &Model) -> Cuts {
        let (record, mut cuts) = (self.earlier, Cuts::new());
        for (index, kept) in
            self.kept.iter_mut().enumerate().take_while(|_| !record.parts.is_empty())
        {
            let Some(earlier) = kept.and_then(|at| record.parts.get(&(at as usize))) else {
                continue;
            };
            let (places, mut sizes): (Vec<usize>, Vec<Quantity>) =
                parts::left(earlier, model, index).into_iter().unzip();
            if model.lot(index).is_none() && sizes.len() > 1 {
                sizes = vec![Quantity(sizes.iter().map(|size| size.0).sum())];
            }
            self.parts
                .insert(index, places.into_iter().map(|place| &earlier.parts[place]).collect());
            if sizes.is_empty() && !model.is_empty(model.order_at(index)) {
                *kept = None;
            } else if !sizes.is_empty() && sizes != [model.whole(index)] {
                cuts.insert(index, sizes);
            }
        }
        cuts
    }

    /// How an order of the model that has those cuts ran, if it did.
    pub(super) fn ran(&self, order: OrderId, model: &Model) -> Option<Ran<'a>> {
        let (at, nth) =
            (self.kept[model.index(order)]? as usize, order - model.parts_of(order).start);
        let EarlierOrder { start, end, .. } = self.earlier.orders[at];
        match self.parts.get(&model.index(order)).filter(|parts| !parts.is_empty()) {
            Some(parts) => parts.get(nth as usize).map(|part| Ran {
                line: &part.line,
                start: part.start,
                end: part.end,
            }),
            None => (nth == 0).then(|| Ran { line: self.earlier.lines.get(at), start, end }),
        }
    }

    /// Promises the kept orders, and notes how they ran.
    pub fn decide(&self, model: &Model, decisions: &mut Decisions) {
        let (orders, names) = (&self.earlier.orders, model.plant.line_names());
        // The order that each promise of the earlier plan now is.
        let mut now: Vec<Option<OrderId>> = vec![None; orders.len()];
        for order in model.orders().rev() {
            let Some(at) = self.kept[model.index(order)] else { continue };
            now[at as usize] = Some(order);
            decisions.promise(order, Standing::Kept);
        }
        let mut ran: Vec<Vec<(Option<Instant>, OrderId)>> = vec![Vec::new(); model.lines.len()];
        for (at, first) in now.into_iter().enumerate().filter_map(|(at, order)| Some((at, order?)))
        {
            let [due, end] = [orders[at].due, orders[at].end].map(|when| when.on(&model.clock));
            let given = end.filter(|&end| {
                due.is_some_and(|due| model.delivered(Some(first), end) > Some(due))
            });
            for order in model.parts_of(first) {
                decisions.given_dates.extend(given.map(|given| (order, given)));
                let (line, end) = match model.is_cut() || !self.parts.is_empty() {
                    true => self
                        .ran(order, model)
                        .map_or(("", None), |ran| (ran.line, ran.end.on(&model.clock))),
                    false => (self.earlier.lines.get(at), end),
                };
                match if model.lines.len() == 1 { Some(0) } else { names.find(line) } {
                    Some(line) => ran[line].push((end, order)),
                    None => decisions.lineless.push(order),
                }
            }
        }
        for (kept, mut ran) in decisions.kept.iter_mut().zip(ran) {
            ran.sort_by_key(|&(end, _)| end);
            kept.extend(ran.iter().map(|&(_, order)| order));
        }
    }

    /// The instant that `time` would be read as, had the earlier plan's file held it.
    pub(super) fn as_stored(&self, time: Time, clock: &Clock) -> Instant {
        if self.earlier.is_rounded { clock.without_offset(time) } else { time.instant() }
    }

    /// Notes who is who in `group`, and says whether that is certain.
    fn pair(&mut self, group: &mut Group, today: &Today<'_>) -> bool {
        let Record { ids, orders, may_be_retyped, .. } = self.earlier;
        let is_promised = |at: &usize| orders[*at].is_promised;
        let id = ids.get(group.earlier[0]);
        let is_mangled = *may_be_retyped
            && group.book.iter().all(|&index| today.ids.get(index) != id)
            && looks_mangled(id);
        if group.book.is_empty() {
            self.left.extend(group.earlier.iter().copied().filter(is_promised));
            return !is_mangled;
        }
        let is_row_number =
            |&index: &usize| today.ids.get(index).parse() == Ok(today.model.book.rows[index]);
        let are_ids_sound =
            !(is_mangled || today.has_row_numbers && group.book.iter().any(is_row_number));
        if let ([at], [index], true) = (&group.earlier[..], &group.book[..], are_ids_sound) {
            self.kept[*index] = Some(*at as u32);
            return true;
        }

        // Orders that are alike pair off in the order of their rows.
        let Model { book, clock, .. } = today.model;
        let then = |at: &usize| (orders[*at].quantity, orders[*at].due.on(clock));
        let now = |&index: &usize| {
            let due = today.model.due_time(today.model.order_at(index));
            (Some(book.quantities.get(index)), Some(self.as_stored(due, clock)))
        };
        group.earlier.sort_by_key(|at| (then(at), orders[*at].row));
        group.book.sort_by_key(now);
        let is_unchanged = group.earlier.iter().map(then).eq(group.book.iter().map(now));
        let is_all_kept =
            group.earlier.len() == group.book.len() && group.earlier.iter().all(is_promised);

        // Ids such as "7" and "007" share a group, but are still apart unless a spreadsheet met them.
        let mut by_id = group.clone();
        by_id.earlier.sort_by_key(|&at| ids.get(at));
        by_id.book.sort_by_key(|&index| today.ids.get(index));
        let is_spelled_alike = by_id
            .earlier
            .iter()
            .map(|&at| ids.get(at))
            .eq(by_id.book.iter().map(|&index| today.ids.get(index)));
        let is_unique = is_spelled_alike
            && by_id.earlier.windows(2).all(|pair| ids.get(pair[0]) != ids.get(pair[1]));

        let paired = if is_unique { &by_id } else { &*group };
        for (&at, &index) in
            paired.earlier.iter().zip(&paired.book).filter(|(at, _)| is_promised(at))
        {
            self.kept[index] = Some(at as u32);
        }
        is_unchanged || (is_unique || is_all_kept) && are_ids_sound
    }
}

/// Shows `visit` each group that holds a promise. Sorting by hash finds them with few cache misses.
fn each_group(
    earlier: &Record,
    book_ids: &Texts,
    are_padded: bool,
    mut visit: impl FnMut(&mut Group),
) {
    let key = |id| match id {
        _ if are_padded => unpadded(id),
        _ if earlier.may_be_retyped => as_a_spreadsheet_keeps(id),
        _ => Cow::from(id),
    };
    let hasher = RandomState::new();
    let hashed = |ids| {
        let hashes = Texts::iter(ids).map(|id| hasher.hash_one(key(id)));
        let mut hashed: Vec<(u64, usize)> = hashes.zip(0..).collect();
        sort::by_key(&mut hashed, |&(hash, _)| hash);
        hashed
    };
    let (then, now) =
        threads::both(book_ids.len() > 5000, || hashed(&earlier.ids), || hashed(book_ids));
    let is_promised: Vec<bool> = earlier.orders.iter().map(|order| order.is_promised).collect();

    let (mut group, mut now) = (Group::default(), &now[..]);
    let mut passed = 0;
    for (nth, same_hash) in then.chunk_by(|first, second| first.0 == second.0).enumerate() {
        if nth % PREFETCHED == 0 {
            prefetch(&earlier.ids, &then[passed..]);
            prefetch(book_ids, now);
        }
        passed += same_hash.len();
        let hash = same_hash[0].0;
        now = &now[now.iter().take_while(|other| other.0 < hash).count()..];
        if same_hash.iter().any(|&(_, at)| is_promised[at]) {
            group.earlier.clear();
            group.earlier.extend(same_hash.iter().map(|&(_, at)| at));
            group.book.clear();
            let same_key =
                |&index: &usize| key(book_ids.get(index)) == key(earlier.ids.get(same_hash[0].1));
            group.book.extend(
                now.iter()
                    .take_while(|other| other.0 == hash)
                    .map(|other| other.1)
                    .filter(same_key),
            );
            visit(&mut group);
        }
    }
}

/// Brings the next few of the `hashed` ids into the cache.
fn prefetch(ids: &Texts, hashed: &[(u64, usize)]) {
    ids.prefetch(&hashed.iter().take(PREFETCHED).map(|&(_, at)| at).collect::<Vec<_>>());
}

/// Each of `unclear` is an earlier order, and how many there and in the book share its id.
fn refuse(earlier: &EarlierPlan, mut unclear: Vec<(usize, usize, usize)>) -> Problem {
    unclear.sort_unstable();
    let describe = |(at, there, here)| {
        format!(
            "{} ({} there, {here} in the book)",
            quoted(earlier.record.ids.get(at)),
            count(there, "order")
        )
    };
    let message = format!(
        "{}: these ids repeat, are only row numbers or were changed by a spreadsheet, and their orders cannot be found for certain: {}",
        earlier.name,
        list(unclear.into_iter().map(describe))
    );
    let help = phrase!(
        "give every order an id of its own in both plans, joining columns with " (Id = Argument::List(&["A", "B"]))
        " if need be; keep a .json plan if a spreadsheet has changed the ids"
    );
    let on_the_page = "give every order a number of its own, or stop keeping that plan";
    ProblemKind::Ambiguous.problem(message, help).on_the_page(on_the_page)
}

/// What is left of an id when it has been taken for a number: `007` is `7`.
fn as_a_spreadsheet_keeps(id: &str) -> Cow<'_, str> {
    if id.starts_with(char::is_alphabetic) {
        return id.into();
    }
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
