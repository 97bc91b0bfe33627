//! A plan as a dispatcher would make it, for the groups that would buy line time at its prices. Whenever a
//! line is free, it starts the most urgent order that has been released for it. With wide windows, hardly
//! any time is lost that way.
//!
//! The rule has two parameters, which make up for changeovers and for prices that are a little off. An order
//! behind a changeover seems less urgent. And while orders have less slack than a reserve, the least profitable
//! are passed over.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, HashMap, HashSet};

use crate::solver::limits::Watch;
use crate::solver::sequencing::bound::TimePrices;
use crate::solver::sequencing::model::{Line, Sequences, Task, Window};
use crate::solver::sequencing::parameters::dispatch::*;

#[derive(Clone, Copy)]
struct Rule {
    /// With less slack than this, groups start to be passed over.
    reserve: f64,
    /// A changeover of this length makes an order's slack seem twice as long.
    doubling: f64,
}

struct Dispatcher<'a> {
    task: &'a Task<'a>,
    /// For each kind of line, its orders by release.
    arrivals: Vec<Vec<&'a Window>>,
    /// For each group, the share of the groups that are less profitable.
    ranks: Vec<f64>,
}

/// The best of a few such plans. It may have groups in part, and lack firm ones.
pub(crate) fn dispatch(task: &Task<'_>, prices: &TimePrices, watch: &mut Watch<'_>) -> Sequences {
    let dispatcher = Dispatcher::new(task, prices);
    let lengths = || dispatcher.arrivals.iter().flatten().map(|window| window.length as f64);
    let mean = lengths().sum::<f64>() / lengths().count().max(1) as f64 + 1.0;

    // Hill climbing over the indices of `RESERVES` and `DOUBLINGS`.
    let mut tried = HashSet::new();
    let mut next = vec![[4_usize, 3]];
    let (mut best_worth, mut best) = (0, task.problem.no_sequences());
    while let Some([reserve, doubling]) = next.pop() {
        let is_in_range = reserve < RESERVES.len() && doubling < DOUBLINGS.len();
        if !is_in_range || !tried.insert([reserve, doubling]) {
            continue;
        }
        let rule = Rule { reserve: mean * RESERVES[reserve], doubling: mean * DOUBLINGS[doubling] };
        let (worth, sequences) = dispatcher.run(rule);
        if worth > best_worth {
            (best_worth, best) = (worth, sequences);
            next = vec![[reserve + 1, doubling], [reserve.wrapping_sub(1), doubling]];
            if task.problem.has_changeovers() {
                next.extend([[reserve, doubling + 1], [reserve, doubling.wrapping_sub(1)]]);
            }
        }
        if watch.spend(20 * task.orders().len()).is_err() {
            break;
        }
    }
    best
}

impl<'a> Dispatcher<'a> {
    fn new(task: &'a Task<'a>, prices: &TimePrices) -> Self {
        let mut arrivals = vec![Vec::new(); task.problem.lines.len()];
        for (order, kind) in (0..).zip(&prices.purchases) {
            if let Some(window) = kind.and_then(|kind| task.problem.window(order, kind as usize)) {
                arrivals[window.line as usize].push(window);
            }
        }
        for windows in &mut arrivals {
            windows.sort_by_key(|window| window.release);
        }

        let is_bought = |&group: &u32| prices.purchases[task.members(group)[0] as usize].is_some();
        let mut bought: Vec<u32> = (0..task.groups.len() as u32).filter(is_bought).collect();
        bought.sort_by_cached_key(|&group| {
            let charge: f64 =
                task.members(group).iter().map(|&order| prices.charges[order as usize]).sum();
            (task.groups[group as usize].worth[0] as f64 / (charge + 1e-9)).to_bits()
        });
        let mut ranks = vec![1.0; task.groups.len()];
        for (rank, &group) in bought.iter().enumerate() {
            if !task.groups[group as usize].is_firm {
                ranks[group as usize] = rank as f64 / bought.len() as f64;
            }
        }
        Self { task, arrivals, ranks }
    }

    /// The plan, and the worth of its whole groups.
    fn run(&self, rule: Rule) -> (u64, Sequences) {
        let (task, lines) = (self.task, &self.task.problem.lines);
        let mut sequences = task.problem.no_sequences();
        let mut queues: Vec<Queue<'_>> =
            self.arrivals.iter().map(|arrivals| Queue::new(arrivals, rule.reserve)).collect();
        let state =
            |(at, line): (usize, &Line)| Reverse((line.free_from as i64, at, line.last_product));
        let mut free: BinaryHeap<_> = lines.iter().enumerate().map(state).collect();
        // For each group, how many of its orders have run. It is `None` once one has been passed over.
        let mut progress = vec![Some(0); task.groups.len()];
        let mut worth = 0;

        while let Some(Reverse((mut now, at, mut product))) = free.pop() {
            let (line, queue) = (&lines[at], &mut queues[task.kinds[at]]);
            let Some(window) = queue.next(line, now, product, rule.doubling) else { continue };
            let group = task.group_of(window.order).expect("it has bought") as usize;
            let end = window.end_after(line, now, product);
            queue.slack += ((window.due - end) as f64 - queue.slack) / MEMORY;

            let is_unprofitable = self.ranks[group] * rule.reserve
                < MOST_PASSED_OVER * (rule.reserve - queue.slack.max(0.0));
            match progress[group] {
                Some(done) if end <= window.due && (done > 0 || !is_unprofitable) => {
                    progress[group] = Some(done + 1);
                    sequences[at].push(window.order);
                    (now, product) = (end, Some(window.product));
                    if done + 1 == task.groups[group].size {
                        worth += task.groups[group].worth[0];
                    }
                }
                _ => progress[group] = None,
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
    /// A moving mean of the slack of the orders that have been taken.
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
        while let Some(window) = self.arrivals.get(self.released)
            && (window.release <= now || self.heads.is_empty())
        {
            let entry = Reverse((window.due, self.released));
            self.change(key(window.product), |orders| orders.push(entry));
            self.released += 1;
        }

        let own = product
            .and_then(|product| self.products.get(&key(product))?.peek())
            .map(|Reverse(head)| head);
        let seeming_slack = |&&(due, at): &&(i64, usize)| {
            let window = self.arrivals[at];
            let setup_time = line.setup_time(product, window.product);
            let slack = (due - now - setup_time - window.length) as f64;
            // What is late anyway goes at once.
            if slack < 0.0 {
                return 0;
            }
            let changeover = (setup_time - line.setup as i64) as f64;
            // Positive numbers sort as their bits do.
            ((slack + 0.5 * window.length as f64) * (doubling + changeover)).to_bits()
        };
        let &(_, at) =
            own.into_iter().chain(self.heads.iter().take(MOST_RIVALS)).min_by_key(seeming_slack)?;
        self.change(key(self.arrivals[at].product), |orders| {
            orders.pop();
        });
        Some(self.arrivals[at])
    }

    /// Changes the orders of one product, and keeps its head up to date.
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
