//! Which orders a batch accepts.

use super::frontier::CLASSES;
use super::item::Item;
use super::packed::Packed;
use super::tally::Tally;
use crate::solver::sort::{self, counts_to_starts};
use crate::solver::{Job, moore_hodgson};

/// The index and the quantity of each accepted order, in running order.
pub(crate) type Schedule = Box<dyn ExactSizeIterator<Item = (u32, u64)>>;

const BUCKETS: usize = 1 << 10;
/// A longer bucket is sorted in place, which is slower but takes no memory.
const LONGEST_TO_COPY: usize = 1 << 15;

/// An order's due date, index and size, from the top bits down, so that words sort as orders run.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Word(u64);

impl Word {
    const DUE_SHIFT: u32 = u32::BITS + Packed::QUANTITY_BITS;

    fn new(due: u64, index: u32, size: usize) -> Self {
        Self(due << Self::DUE_SHIFT | u64::from(index) << Packed::QUANTITY_BITS | size as u64)
    }

    fn due(self) -> u64 {
        self.0 >> Self::DUE_SHIFT
    }

    fn index(self) -> u32 {
        (self.0 >> Packed::QUANTITY_BITS) as u32
    }

    fn size(self) -> usize {
        self.0 as usize % CLASSES
    }
}

pub(super) fn packed(orders: &[Packed]) -> Schedule {
    let mut words = by_due(orders);
    // Once an order has been offered, its due date gives way to the size that was rejected then. An
    // order of size 0 never is.
    let mut tally = Tally::new();
    for word in &mut words {
        let rejected =
            tally.offer(Packed((word.due() as u32) << Packed::QUANTITY_BITS | word.size() as u32));
        *word = Word::new(rejected.unwrap_or(0) as u64, word.index(), word.size());
    }
    // Each rejection took the latest accepted order of its size, which going backward is the next.
    let (mut owed, mut first) = ([0u32; CLASSES], words.len());
    for place in (0..words.len()).rev() {
        let word = words[place];
        owed[word.due() as usize % CLASSES] += u32::from(word.due() > 0);
        let is_rejected = owed[word.size()] > 0;
        owed[word.size()] -= u32::from(is_rejected);
        words[first - 1] = word;
        first -= usize::from(!is_rejected);
    }
    Box::new(words.into_iter().skip(first).map(|word| (word.index(), word.size() as u64)))
}

/// One pass deals the orders into spans of time, each of which is then sorted within the cache.
fn by_due(orders: &[Packed]) -> Vec<Word> {
    let words = (0..).zip(orders).map(|(index, order)| Word::new(order.due(), index, order.size()));
    if orders.len() < BUCKETS {
        let mut words: Vec<Word> = words.collect();
        sort::by_key(&mut words, |word| word.due());
        return words;
    }
    let last_due = orders.iter().max().map_or(0, |order| order.due());
    let shift = (last_due / BUCKETS as u64).checked_ilog2().map_or(0, |bits| bits + 1);
    let bucket = |due: u64| (due >> shift) as usize % BUCKETS;
    let mut next = [0; BUCKETS];
    orders.iter().for_each(|order| next[bucket(order.due())] += 1);
    counts_to_starts(&mut next);
    let mut sorted = vec![Word::default(); orders.len()];
    for word in words {
        let place = &mut next[bucket(word.due())];
        sorted[*place as usize] = word;
        *place += 1;
    }
    let mut start = 0;
    for end in next.map(|end| end as usize) {
        match &mut sorted[std::mem::replace(&mut start, end)..end] {
            long if long.len() > LONGEST_TO_COPY => long.sort_unstable(),
            short => sort::by_key(short, |word| word.due()),
        }
    }
    sorted
}

pub(super) fn wide(jobs: &[Job]) -> Schedule {
    let (sequence, jobs) = sort::by_due(jobs.iter().copied());
    let mut accepted = moore_hodgson::accept(&jobs).into_iter();
    // Each due date gives way to an index, which spares another list.
    let mut orders: Vec<(u64, u64)> =
        jobs.into_iter().zip(sequence).map(|(job, index)| (index.into(), job.quantity)).collect();
    orders.retain(|_| accepted.next() == Some(true));
    Box::new(orders.into_iter().map(|(index, quantity)| (index as u32, quantity)))
}
