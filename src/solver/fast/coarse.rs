//! Counts a book in which most orders are accepted, sorting only where the line is nearly full.
//!
//! Time is cut into spans, and orders are counted by span and size. Moving a span's due dates to
//! its end relaxes the problem, so the relaxed count is an upper bound. It is also exact if the
//! relaxed plan ends each moved span's work before that span begins. Spans that fail this test, or
//! nearly do, keep their true due dates in a second sweep, which is tested again.

use super::frontier::Frontier;
use super::packed::Packed;
use super::sieve::{Item, filter};
use super::tally::Tally;

/// Shorter books are quicker to sort.
pub(super) const WORTHWHILE: usize = 100_000;
const SPANS: usize = 256;
/// A book whose demand is this many times its capacity is left to the sort.
const CROWDED: usize = 8;
/// The demand is judged from one order in this many.
const SAMPLED: usize = 61;

/// How many orders of each size are due in each span.
struct Table {
    cells: Vec<u32>,
    sizes: usize,
    first_due: u64,
    /// A span is `1 << shift` long.
    shift: u32,
}

/// The exact count, with its rejections noted in `frontier`, or `None` if it is not proven.
pub(super) fn count(orders: &[Packed], frontier: &mut Frontier) -> Option<usize> {
    let table = Table::new(orders)?;
    let mut exact = [false; SPANS];
    // A second sweep can shift a load by up to one order, so it takes the near misses too.
    let margin = table.sizes as u64;
    for _ in 0..2 {
        let mut rejections = Frontier::new();
        let tally = table.sweep(orders, &exact, &mut rejections);
        let loads = table.loads(&tally);
        if (0..SPANS).all(|span| exact[span] || loads[span] <= table.start(span)) {
            *frontier = rejections;
            return Some(tally.accepted());
        }
        exact = std::array::from_fn(|span| loads[span] + margin > table.start(span));
        if table.orders_in(&exact) > WORTHWHILE.max(orders.len() / 2) {
            break;
        }
    }
    None
}

impl Table {
    /// `None` if the book is so crowded that the line is full nearly all the time.
    fn new(orders: &[Packed]) -> Option<Self> {
        // Signed words, because those are what every processor's vectors can compare.
        let (mut first_due, mut last_due, mut bits, mut demand) = (i32::MAX, 0, 0, 0);
        for order in orders {
            first_due = first_due.min(order.due() as i32);
            last_due = last_due.max(order.due() as i32);
            bits |= order.0;
        }
        orders.iter().step_by(SAMPLED).for_each(|order| demand += order.size() * SAMPLED);
        if orders.is_empty() || demand > CROWDED * last_due as usize {
            return None;
        }
        let range = (last_due - first_due) as usize;
        let shift = (range / SPANS).checked_ilog2().map_or(0, |bits| bits + 1);
        let sizes = Packed(bits).size() + 1;
        let mut table = Self { cells: Vec::new(), sizes, first_due: first_due as u64, shift };
        let mut cells = vec![0; SPANS * table.stride()];
        for &order in orders {
            cells[table.span(order) * table.stride() + order.size()] += 1;
        }
        table.cells = cells;
        Some(table)
    }

    /// Never a power of two, or every row's busiest cells would share a cache set.
    fn stride(&self) -> usize {
        self.sizes + 17
    }

    fn span(&self, order: Packed) -> usize {
        ((order.due() - self.first_due) >> self.shift) as usize % SPANS
    }

    fn start(&self, span: usize) -> u64 {
        self.first_due + ((span as u64) << self.shift)
    }

    fn row(&self, span: usize) -> &[u32] {
        &self.cells[span * self.stride()..][..self.sizes]
    }

    fn orders_in(&self, spans: &[bool; SPANS]) -> usize {
        (0..SPANS)
            .filter(|&span| spans[span])
            .map(|span| self.row(span).iter().sum::<u32>() as usize)
            .sum()
    }

    /// Moore–Hodgson with true due dates in the `exact` spans, and the span's end elsewhere.
    fn sweep(&self, orders: &[Packed], exact: &[bool; SPANS], frontier: &mut Frontier) -> Tally {
        let mut singles = Vec::with_capacity(self.orders_in(exact));
        if exact.contains(&true) {
            filter(orders, &mut singles, |order| exact[self.span(order)]);
            Packed::sort_by_due(&mut singles);
        }
        let (mut tally, mut later) = (Tally::new(), &singles[..]);
        for (span, &exact) in exact.iter().enumerate() {
            let next = self.start(span + 1);
            if exact {
                let within;
                (within, later) = later.split_at(later.partition_point(|order| order.due() < next));
                tally.sweep(within, frontier);
            } else {
                tally.offer_all(self.row(span), next - 1, frontier);
            }
        }
        tally
    }

    /// The accepted quantity that is due by each span's end, when the accepted orders of each size
    /// are those due last. No other choice with the same counts is easier to meet.
    fn loads(&self, tally: &Tally) -> [u64; SPANS] {
        let mut left = *tally.counts();
        let mut load: u64 = (0..).zip(left).map(|(size, count)| size * u64::from(count)).sum();
        let mut loads = [0; SPANS];
        for span in (0..SPANS).rev() {
            loads[span] = load;
            for (size, (left, &count)) in (0..).zip(left.iter_mut().zip(self.row(span))) {
                let taken = count.min(*left);
                *left -= taken;
                load -= size * u64::from(taken);
            }
        }
        loads
    }
}
