//! Counts a book in which most orders are accepted, sorting only where the line is nearly full.
//!
//! Time is cut into spans, and orders are counted by span and size. Moving a span's due dates to
//! its end relaxes the problem, so the relaxed count is an upper bound. It is also exact if the
//! relaxed plan ends each moved span's work before that span begins. Spans that fail this test, or
//! nearly do, keep their true due dates in a second sweep, which is tested again.

use super::frontier::Frontier;
use super::item::{HeadStart, Item};
use super::packed::Packed;
use super::sieve::{STRIDE, filter};
use super::tally::Tally;

/// Shorter books are quicker to sort.
pub(super) const WORTHWHILE: usize = 100_000;
const SPANS: usize = 256;
/// A book whose demand is this many times its capacity is left to the sort.
const CROWDED: usize = 8;
/// The demand is judged from one order in this many.
const SAMPLED: usize = 61;

/// How many orders of each size are due in each span.
#[derive(Clone)]
pub(super) struct Table {
    cells: Vec<u32>,
    /// Bits that every order has, and that some may have. They bound the orders well enough.
    bounds: [Packed; 2],
    /// A span is `1 << shift` long.
    shift: u32,
    /// The spans that are likely to need their true due dates, and the orders in them.
    likely: [bool; SPANS],
    in_likely: Vec<Packed>,
}

/// The exact count, with its rejections noted in `frontier`, or `None` if it is not proven.
pub(super) fn count(orders: &[Packed], frontier: &mut Frontier) -> Option<usize> {
    let mut table = Table::new(orders, 1)?;
    table.take(orders);
    table.count(orders, frontier)
}

fn bounds(orders: &[Packed], [all, any]: [Packed; 2]) -> [Packed; 2] {
    let (all, any) =
        orders.iter().fold((all.0, any.0), |(all, any), order| (all & order.0, any | order.0));
    [Packed(all), Packed(any)]
}

impl HeadStart<Packed> for Table {
    fn take(&mut self, orders: &[Packed]) -> bool {
        if bounds(orders, self.bounds) != self.bounds {
            return false;
        }
        let (span, stride, cells) = (self.spans(), self.stride(), &mut self.cells[..]);
        let likely = &self.likely;
        filter(orders, &mut self.in_likely, |order| {
            cells[span(order) * stride + order.size()] += 1;
            likely[span(order)]
        });
        true
    }

    fn finish(self: Box<Self>, book: &[Packed]) -> Option<usize> {
        self.count(book, &mut Frontier::new())
    }
}

impl Table {
    /// The exact count of `book`, all of which it has taken.
    fn count(&self, book: &[Packed], frontier: &mut Frontier) -> Option<usize> {
        let mut exact = [false; SPANS];
        for _ in 0..2 {
            let mut rejections = Frontier::new();
            let is_foreseen = (0..SPANS).all(|span| self.likely[span] || !exact[span]);
            let orders = if is_foreseen { &self.in_likely } else { book };
            let tally = self.sweep(orders, &exact, &mut rejections);
            let tight = self.tight(&tally, 0);
            if (0..SPANS).all(|span| exact[span] || !tight[span]) {
                *frontier = rejections;
                return Some(tally.accepted());
            }
            // A second sweep can shift a load by up to one order, so it takes the near misses too.
            exact = self.tight(&tally, self.sizes() as u64);
            if self.orders_in(&exact) > WORTHWHILE.max(book.len() / 2) {
                break;
            }
        }
        None
    }

    /// An empty table for a book of `times` as many orders as `sample`, unless that is so crowded that
    /// the line is full nearly all the time.
    fn new(sample: &[Packed], times: usize) -> Option<Self> {
        let bounds = bounds(sample, [*sample.first()?; 2]);
        let demand: usize =
            sample.iter().step_by(SAMPLED).map(|order| order.size() * SAMPLED).sum();
        if demand * times > CROWDED * bounds[1].due() as usize {
            return None;
        }
        let range = bounds[1].due() - bounds[0].due();
        let shift = (range / SPANS as u64).checked_ilog2().map_or(0, |bits| bits + 1);
        let table = Self {
            cells: Vec::new(),
            bounds,
            shift,
            likely: [false; SPANS],
            in_likely: Vec::new(),
        };
        Some(Self { cells: vec![0; SPANS * table.stride()], ..table })
    }

    /// An empty table for a book that is [`STRIDE`] times `sample`, if few of its spans look tight.
    pub fn from_sample(sample: &[Packed]) -> Option<Self> {
        if sample.len() * STRIDE < WORTHWHILE {
            return None;
        }
        let table = Self::new(sample, STRIDE)?;
        let mut model = table.clone();
        model.take(sample);
        model.cells.iter_mut().for_each(|count| *count *= STRIDE as u32);
        let relaxed = model.sweep(&[], &[false; SPANS], &mut Frontier::new());
        let likely = model.tight(&relaxed, 2 << model.shift);
        let expected = model.orders_in(&likely);
        (expected < sample.len() * STRIDE / 2).then(|| Self {
            likely,
            in_likely: Vec::with_capacity(expected * 9 / 8),
            ..table
        })
    }

    fn sizes(&self) -> usize {
        self.bounds[1].size() + 1
    }

    /// Never a power of two, or every row's busiest cells would share a cache set.
    fn stride(&self) -> usize {
        self.sizes() + 17
    }

    /// Gives an order's span.
    fn spans(&self) -> impl Fn(Packed) -> usize + use<> {
        let (first, shift) = (self.bounds[0].0, self.shift + Packed::QUANTITY_BITS);
        move |order| ((order.0 ^ first) >> shift) as usize % SPANS
    }

    fn start(&self, span: usize) -> u64 {
        self.bounds[0].due() + ((span as u64) << self.shift)
    }

    fn row(&self, span: usize) -> &[u32] {
        &self.cells[span * self.stride()..][..self.sizes()]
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
            let span = self.spans();
            filter(orders, &mut singles, |order| exact[span(order)]);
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

    /// Whether each span's work fails to end `margin` before the span starts, when the accepted orders
    /// of each size are those due last. No other choice with the same counts is easier to meet.
    fn tight(&self, tally: &Tally, margin: u64) -> [bool; SPANS] {
        let mut left = *tally.counts();
        let mut load: u64 = (0..).zip(left).map(|(size, count)| size * u64::from(count)).sum();
        let mut tight = [false; SPANS];
        for span in (0..SPANS).rev() {
            tight[span] = load + margin > self.start(span);
            for (size, (left, &count)) in (0..).zip(left.iter_mut().zip(self.row(span))) {
                let taken = count.min(*left);
                *left -= taken;
                load -= size * u64::from(taken);
            }
        }
        tight
    }
}
