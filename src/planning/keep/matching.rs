//! Finds each order that an earlier plan accepted in today's book.
//!
//! An id that names one order on each side is a match. Where that does not settle it, because ids
//! repeat, are only row numbers or were rounded by a spreadsheet, the orders must also agree in
//! quantity and due date. Anything else is refused.

use std::borrow::Cow;
use std::hash::{BuildHasher, RandomState};

use super::record::Record;
use super::{Changes, EarlierPlan};
use crate::book::Book;
use crate::notation::number::{self, Mark};
use crate::notation::text::{count, list, quoted};
use crate::notation::{Decimal, Problem, ProblemKind, date};
use crate::planning::place::{Place, Standing};
use crate::planning::{Clock, Plan};
use crate::sheets::Texts;
use crate::solver::sort;
use crate::threads;

const PREFETCHED: usize = 128;

pub(in crate::planning) struct Matches<'a> {
    earlier: &'a Record,
    /// For each order of the book, the promise of the earlier plan that it is.
    kept: Vec<Option<u32>>,
    /// The promises of the earlier plan that the book no longer has.
    left: Vec<usize>,
}

/// Today's side of the matching.
struct Today<'a> {
    book: &'a Book,
    clock: &'a Clock,
    places: &'a [Place],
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
    /// Matches the orders, and marks the `places` of the kept ones. Those are in the book's order.
    pub fn new(
        earlier: &'a EarlierPlan,
        book: &Book,
        clock: &Clock,
        places: &mut [Place],
    ) -> Result<Self, Problem> {
        let (record, labels) = (&earlier.record, &book.labels);
        let mut today = Today {
            book,
            clock,
            places,
            ids: &labels.ids,
            has_row_numbers: labels.has_numbered_rows,
        };
        // A plan from before this id column was known has row numbers in its place.
        let row_numbers: Texts;
        if labels.has_new_ids && record.has_only_row_numbers() {
            row_numbers = book.rows.iter().map(u32::to_string).collect();
            today = Today { ids: &row_numbers, has_row_numbers: true, ..today };
        }

        let mut matches = Self { earlier: record, kept: vec![None; book.len()], left: Vec::new() };
        let mut unclear = Vec::new();
        each_group(record, today.ids, |group| {
            if !matches.pair(group, &today) {
                unclear.push((group.earlier[0], group.earlier.len(), group.book.len()));
            }
        });
        if !unclear.is_empty() {
            return Err(refuse(earlier, unclear));
        }

        matches.left.sort_unstable();
        for (place, kept) in places.iter_mut().zip(&matches.kept) {
            if kept.is_some() && place.standing == Standing::Open {
                place.standing = Standing::Kept;
            }
        }
        Ok(matches)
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
            |&index: &usize| today.ids.get(index).parse() == Ok(today.book.rows[index]);
        let are_ids_sound =
            !(is_mangled || today.has_row_numbers && group.book.iter().any(is_row_number));
        if let ([at], [index], true) = (&group.earlier[..], &group.book[..], are_ids_sound) {
            self.kept[*index] = Some(*at as u32);
            return true;
        }

        // Orders that are alike pair off in the order of their rows.
        let then = |at: &usize| (orders[*at].quantity, orders[*at].due.on(today.clock));
        let now = |index: &usize| {
            (
                Some(today.book.quantities.get(*index)),
                Some(today.clock.due_time(today.places[*index]).figure()),
            )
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

    /// Each kept order's index and the name of its line, in the order in which they ran.
    pub fn as_they_ran(&self, clock: &Clock) -> Vec<(usize, &'a str)> {
        let Record { orders, lines, .. } = self.earlier;
        let kept =
            self.kept.iter().enumerate().filter_map(|(index, at)| Some((index, (*at)? as usize)));
        let mut kept: Vec<(usize, usize)> = kept.collect();
        kept.sort_by_cached_key(|&(_, at)| (orders[at].end.on(clock), at));
        kept.into_iter().map(|(index, at)| (index, lines.get(at))).collect()
    }

    /// Gives `plan` its changes from the earlier one, and its orders their previous ends.
    pub fn compare(&self, plan: &mut Plan<'_>) {
        let left = self.left.iter().map(|&at| self.earlier.ids.get(at).into()).collect();
        let mut changes = Changes { left, ..Changes::default() };
        // Fetched in a loop of their own, the cache misses overlap.
        let kept: Vec<Option<u32>> = plan.orders().map(|entry| self.kept[entry.index()]).collect();
        let mut previous_ends: Vec<Option<Decimal>> = vec![None; kept.len()];

        for (position, entry) in plan.orders().enumerate() {
            if position % PREFETCHED == 0 {
                self.earlier.prefetch(kept[position..].iter().take(PREFETCHED).flatten().copied());
            }
            let Some(before) = kept[position].map(|at| &self.earlier.orders[at as usize]) else {
                changes.added.extend(entry.is_accepted().then(|| entry.id().into()));
                continue;
            };
            previous_ends[position] = before.end.on(&plan.clock);
            if entry.standing() == Standing::Dropped {
                changes.dropped.push(entry.id().into());
            }
            let Some(start) = entry.start().filter(|_| entry.is_accepted()) else { continue };

            let is_same = |then: Decimal| {
                then == start.figure()
                    || self.earlier.is_rounded && then == start.to_minute().figure()
            };
            changes.kept += 1;
            let last_line = || self.earlier.lines.get(kept[position].unwrap_or_default() as usize);
            let has_left_line = entry.line().is_some_and(|line| !["", line].contains(&last_line()));
            changes.moved +=
                usize::from(has_left_line || !before.start.on(&plan.clock).is_none_or(is_same));
            let is_redated = before
                .due
                .on(&plan.clock)
                .is_some_and(|due| due != entry.deadline() && due != entry.due().figure());
            if is_redated || before.differs_from(entry.quantity()) {
                changes.altered.push(entry.id().into());
            }
        }
        plan.changes = Some(changes);
        plan.previous_ends = previous_ends;
    }
}

/// Shows `visit` each group that holds a promise. Sorting by hash finds them with few cache misses.
fn each_group(earlier: &Record, book_ids: &Texts, mut visit: impl FnMut(&mut Group)) {
    let key = |id| if earlier.may_be_retyped { as_a_spreadsheet_keeps(id) } else { Cow::from(id) };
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
    let help = "give every order an id of its own in both plans, joining columns with --id A --id B if need be; \
                keep a .json plan if a spreadsheet has changed the ids";
    ProblemKind::Ambiguous.problem(message, help)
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
