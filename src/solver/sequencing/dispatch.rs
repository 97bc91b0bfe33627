//! A plan as a dispatcher would make it, for the lots that would buy line time at its prices. Whenever a
//! line is free, it starts the most urgent order that has been released for it. With wide windows, hardly
//! any time is lost that way.
//!
//! Two habits make up for changeovers, and for prices that are a little off. An order behind a changeover
//! seems less urgent. And while orders have less slack than a reserve, the least profitable are passed over.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, HashMap, HashSet};

use super::bound::TimePrices;
use super::line::Line;
use super::problem::{Sequences, Window};
use super::task::Task;
use crate::solver::limits::Watch;

/// The habits that may be tried, in the time of a mean order.
const RESERVES: [f64; 8] = [0.0, 1.0, 3.0, 10.0, 30.0, 100.0, 300.0, 1000.0];
const DOUBLINGS: [f64; 8] = [0.003, 0.007, 0.015, 0.03, 0.06, 0.12, 0.25, 0.5];
/// With no slack, this share of the lots is passed over.
const MOST_PASSED_OVER: f64 = 0.3;
/// The slack is a mean over about so many orders.
const MEMORY: f64 = 20.0;
/// So many of the most urgent products are weighed against the one that the line has.
const MOST_RIVALS: usize = 16;

#[derive(Clone, Copy)]
struct Habits {
    reserve: f64,
    /// A changeover of this length makes an order's slack seem twice as long.
    doubling: f64,
}

struct Dispatcher<'a> {
    task: &'a Task<'a>,
    /// For each kind of line, its orders by release.
    arrivals: Vec<Vec<&'a Window>>,
    /// For each lot, the share of the lots that are less profitable.
    ranks: Vec<f64>,
}

/// The best of a few such plans. It may have lots in part, and lack firm ones.
pub(super) fn dispatch(task: &Task<'_>, prices: &TimePrices, watch: &mut Watch<'_>) -> Sequences {
    let dispatcher = Dispatcher::new(task, prices);
    let lengths = || dispatcher.arrivals.iter().flatten().map(|window| window.length as f64);
    let mean = lengths().sum::<f64>() / lengths().count().max(1) as f64 + 1.0;
    let habits = |[reserve, doubling]: [usize; 2]| {
        Some(Habits {
            reserve: mean * RESERVES.get(reserve)?,
            doubling: mean * DOUBLINGS.get(doubling)?,
        })
    };

    // It goes from one pair of habits to the next as long as that gains.
    let (mut tried, mut best) = (HashSet::new(), (0, task.problem.no_sequences()));
    let mut next = vec![[4, 3]];
    while let Some([reserve, doubling]) = next.pop() {
        let Some(habits) =
            habits([reserve, doubling]).filter(|_| tried.insert([reserve, doubling]))
        else {
            continue;
        };
        let (worth, sequences) = dispatcher.run(habits);
        if worth > best.0 {
            best = (worth, sequences);
            next = vec![[reserve + 1, doubling], [reserve.wrapping_sub(1), doubling]];
            if task.problem.has_changeovers() {
                next.extend([[reserve, doubling + 1], [reserve, doubling.wrapping_sub(1)]]);
            }
        }
        if watch.spend(20 * task.orders().len()).is_err() {
            break;
        }
    }
    best.1
}

impl<'a> Dispatcher<'a> {
    fn new(task: &'a Task<'a>, prices: &TimePrices) -> Self {
        let mut arrivals = vec![Vec::new(); task.problem.lines.len()];
        for (order, kind) in (0..).zip(&prices.purchases) {
            if let Some(window) = kind.and_then(|kind| task.problem.window(order, kind as usize)) {
                arrivals[window.line as usize].push(window);
            }
        }
        arrivals.iter_mut().for_each(|windows| windows.sort_by_key(|window| window.release));

        let is_bought = |&lot: &u32| prices.purchases[task.members(lot)[0] as usize].is_some();
        let mut bought: Vec<u32> = (0..task.lots.len() as u32).filter(is_bought).collect();
        bought.sort_by_cached_key(|&lot| {
            let charge: f64 =
                task.members(lot).iter().map(|&order| prices.charges[order as usize]).sum();
            (task.lots[lot as usize].worth[0] as f64 / (charge + 1e-9)).to_bits()
        });
        let mut ranks = vec![1.0; task.lots.len()];
        for (rank, &lot) in
            bought.iter().enumerate().filter(|&(_, &lot)| !task.lots[lot as usize].is_firm)
        {
            ranks[lot as usize] = rank as f64 / bought.len() as f64;
        }
        Self { task, arrivals, ranks }
    }

    /// The plan, and the worth of its whole lots.
    fn run(&self, habits: Habits) -> (u64, Sequences) {
        let (task, lines) = (self.task, &self.task.problem.lines);
        let mut sequences = task.problem.no_sequences();
        let mut queues: Vec<Queue<'_>> =
            self.arrivals.iter().map(|arrivals| Queue::new(arrivals, habits.reserve)).collect();
        let state =
            |(at, line): (usize, &Line)| Reverse((line.free_from as i64, at, line.last_product));
        let mut free: BinaryHeap<_> = lines.iter().enumerate().map(state).collect();
        // For each lot, how many of its orders have run, unless one has not.
        let (mut progress, mut worth) = (vec![Some(0); task.lots.len()], 0);

        while let Some(Reverse((mut now, at, mut product))) = free.pop() {
            let (line, queue) = (&lines[at], &mut queues[task.kinds[at]]);
            let Some(window) = queue.next(line, now, product, habits.doubling) else { continue };
            let lot = task.lot_of(window.order).expect("it has bought") as usize;
            let end = window.end_after(line, now, product);
            queue.slack += ((window.due - end) as f64 - queue.slack) / MEMORY;

            let is_short = self.ranks[lot] * habits.reserve
                < MOST_PASSED_OVER * (habits.reserve - queue.slack.max(0.0));
            progress[lot] = progress[lot]
                .filter(|&done| end <= window.due && (done > 0 || !is_short))
                .map(|done| done + 1);
            if let Some(done) = progress[lot] {
                sequences[at].push(window.order);
                (now, product) = (end, Some(window.product));
                worth += if done == task.lots[lot].size { task.lots[lot].worth[0] } else { 0 };
            }
            free.push(Reverse((now, at, product)));
        }
        (worth, sequences)
    }
}

/// The orders that wait for one kind of line.
struct Queue<'a> {
    arrivals: &'a [&'a Window],
    released: usize,
    /// For each product, the due date and the place in `arrivals` of each that has been released.
    products: HashMap<u32, BinaryHeap<Reverse<(i64, usize)>>>,
    /// The first of each product's.
    heads: BTreeSet<(i64, usize)>,
    slack: f64,
}

impl<'a> Queue<'a> {
    fn new(arrivals: &'a [&'a Window], slack: f64) -> Self {
        Self { arrivals, released: 0, products: HashMap::new(), heads: BTreeSet::new(), slack }
    }

    /// Takes the order that seems most urgent. If none has been released, it waits for one.
    fn next(
        &mut self,
        line: &Line,
        now: i64,
        product: Option<u32>,
        doubling: f64,
    ) -> Option<&'a Window> {
        let key = |product: u32| if line.changeovers.longest > 0 { product } else { 0 };
        while let Some(window) = self
            .arrivals
            .get(self.released)
            .filter(|next| next.release <= now || self.heads.is_empty())
        {
            let entry = Reverse((window.due, self.released));
            self.change(key(window.product), |orders| orders.push(entry));
            self.released += 1;
        }

        let own = product
            .and_then(|product| self.products.get(&key(product))?.peek())
            .map(|Reverse(head)| head);
        let seeming_slack = |&&(due, at): &&(i64, usize)| {
            let lead = line.lead(product, self.arrivals[at].product);
            let slack = (due - now - lead - self.arrivals[at].length) as f64;
            // What is late anyway goes at once.
            if slack < 0.0 {
                0
            } else {
                ((slack + 0.5 * self.arrivals[at].length as f64)
                    * (doubling + (lead - line.setup as i64) as f64))
                    .to_bits()
            }
        };
        let &(_, at) =
            own.into_iter().chain(self.heads.iter().take(MOST_RIVALS)).min_by_key(seeming_slack)?;
        self.change(key(self.arrivals[at].product), |orders| {
            orders.pop();
        });
        Some(self.arrivals[at])
    }

    fn change(
        &mut self,
        product: u32,
        change: impl FnOnce(&mut BinaryHeap<Reverse<(i64, usize)>>),
    ) {
        let orders = self.products.entry(product).or_default();
        if let Some(Reverse(head)) = orders.peek() {
            self.heads.remove(head);
        }
        change(orders);
        self.heads.extend(orders.peek().map(|Reverse(head)| *head));
    }
}
