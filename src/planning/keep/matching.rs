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
    /// The promises of the earlier plan that the book no longer has, in ascending order.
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

/// A group whose orders cannot be paired for certain.
struct Unclear {
    /// One of them, in the earlier plan.
    at: usize,
    in_earlier: usize,
    in_book: usize,
}

impl<'a> Matches<'a> {
    pub fn new(earlier: &'a EarlierPlan, model: &Model) -> Result<Self, Problem> {
        let (record, book) = (&earlier.record, &model.book);
        let labels = &book.labels;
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
                unclear.push(Unclear {
                    at: group.earlier[0],
                    in_earlier: group.earlier.len(),
                    in_book: group.book.len(),
                });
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
        let record = self.earlier;
        let mut cuts = Cuts::new();
        if record.parts.is_empty() {
            return cuts;
        }
        for (index, kept) in self.kept.iter_mut().enumerate() {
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
        let at = self.kept[model.index(order)]? as usize;
        let nth = order - model.parts_of(order).start;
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

    /// When an order started in the earlier plan, if it ran there.
    pub fn start(&self, order: OrderId, model: &Model) -> Option<Instant> {
        self.ran(order, model)?.start.on(&model.clock)
    }

    /// When the promises of the earlier plan were to start, and when to end. Each list has the earliest first.
    #[cfg(feature = "workbench")]
    pub fn starts_and_ends(&self, model: &Model) -> (Vec<Instant>, Vec<Instant>) {
        let sorted = |when: fn(&EarlierOrder) -> When| {
            let promises = self.earlier.orders.iter().filter(|order| order.is_promised);
            let mut times: Vec<_> =
                promises.filter_map(|order| when(order).on(&model.clock)).collect();
            times.sort_unstable();
            times
        };
        (sorted(|order| order.start), sorted(|order| order.end))
    }

    /// Promises the kept orders, and notes how they ran.
    pub fn decide(&self, model: &Model, decisions: &mut Decisions) {
        let orders = &self.earlier.orders;
        let names = model.plant.line_names();
        // The order that each promise of the earlier plan now is.
        let mut now: Vec<Option<OrderId>> = vec![None; orders.len()];
        for order in model.orders().rev() {
            let Some(at) = self.kept[model.index(order)] else { continue };
            now[at as usize] = Some(order);
            decisions.promise(order, Standing::Kept);
        }
        let mut ran: Vec<Vec<(Option<Instant>, OrderId)>> = vec![Vec::new(); model.lines.len()];
        let has_parts = model.is_cut() || !self.parts.is_empty();
        for (at, first) in now.into_iter().enumerate() {
            let Some(first) = first else { continue };
            let [due, end] = [orders[at].due, orders[at].end].map(|when| when.on(&model.clock));
            let late_end = end.filter(|&end| {
                due.is_some_and(|due| model.delivered(Some(first), end) > Some(due))
            });
            for order in model.parts_of(first) {
                if let Some(late_end) = late_end {
                    decisions.given_dates.insert(order, late_end);
                }
                let (name, end) = if has_parts {
                    self.ran(order, model)
                        .map_or(("", None), |ran| (ran.line, ran.end.on(&model.clock)))
                } else {
                    (self.earlier.lines.get(at), end)
                };
                let line = if model.lines.len() == 1 { Some(0) } else { names.find(name) };
                match line {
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

    /// Whether an order is known to have had another `due` date `before`.
    pub(super) fn is_redated(&self, before: &EarlierOrder, due: Time, clock: &Clock) -> bool {
        before
            .due
            .on(clock)
            .is_some_and(|then| then != due.instant() && then != self.as_stored(due, clock))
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
        let by_id = group.sorted_by_exact_id(ids, today.ids);
        let paired = by_id.as_ref().unwrap_or(group);
        for (&at, &index) in
            paired.earlier.iter().zip(&paired.book).filter(|(at, _)| is_promised(at))
        {
            self.kept[index] = Some(at as u32);
        }
        is_unchanged || (by_id.is_some() || is_all_kept) && are_ids_sound
    }
}

impl Group {
    /// The same orders by their ids as they are spelled, if each of those names one order on either side.
    fn sorted_by_exact_id(&self, earlier_ids: &Texts, book_ids: &Texts) -> Option<Self> {
        let then = |&at: &usize| earlier_ids.get(at);
        let now = |&index: &usize| book_ids.get(index);
        let mut sorted = self.clone();
        sorted.earlier.sort_by_key(then);
        sorted.book.sort_by_key(now);
        let is_one_to_one = sorted.earlier.iter().map(then).eq(sorted.book.iter().map(now))
            && sorted.earlier.windows(2).all(|pair| then(&pair[0]) != then(&pair[1]));
        is_one_to_one.then_some(sorted)
    }
}

/// Shows `visit` each group that holds a promise. Sorting by hash finds them with few cache misses.
fn each_group(
    earlier: &Record,
    book_ids: &Texts,
    are_padded: bool,
    mut visit: impl FnMut(&mut Group),
) {
    let key = |id| {
        if are_padded {
            unpadded(id)
        } else if earlier.may_be_retyped {
            as_a_spreadsheet_keeps(id)
        } else {
            Cow::from(id)
        }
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

    let mut group = Group::default();
    let mut now = &now[..];
    let mut passed = 0;
    for (nth, same_hash) in then.chunk_by(|first, second| first.0 == second.0).enumerate() {
        if nth % PREFETCHED == 0 {
            prefetch(&earlier.ids, &then[passed..]);
            prefetch(book_ids, now);
        }
        passed += same_hash.len();
        let (hash, first) = same_hash[0];
        now = &now[now.iter().take_while(|other| other.0 < hash).count()..];
        if same_hash.iter().any(|&(_, at)| is_promised[at]) {
            group.earlier.clear();
            group.earlier.extend(same_hash.iter().map(|&(_, at)| at));
            group.book.clear();
            let same_key = |&index: &usize| key(book_ids.get(index)) == key(earlier.ids.get(first));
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

fn refuse(earlier: &EarlierPlan, mut unclear: Vec<Unclear>) -> Problem {
    unclear.sort_unstable_by_key(|group| group.at);
    let describe = |Unclear { at, in_earlier, in_book }| {
        let id = quoted(earlier.record.ids.get(at));
        format!("{id} ({} there, {in_book} in the book)", count(in_earlier, "order"))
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
