//! Small random plants with every feature mixed, and their best plans by exhaustive search.
#![allow(dead_code, reason = "the solver's tests and planning's each use a part")]

use fastrand::Rng;

pub const PRODUCTS: usize = 4;

#[derive(Clone, Debug)]
pub struct Line {
    pub setup: u64,
    pub last_product: Option<usize>,
    pub changeovers: [[u64; PRODUCTS]; PRODUCTS],
    /// What it makes of each product in one unit of time.
    pub rates: [Option<u64>; PRODUCTS],
}

#[derive(Clone, Debug)]
pub struct Order {
    pub product: usize,
    pub quantity: u64,
    pub release: u64,
    pub due: u64,
    pub value: u64,
    pub line: Option<usize>,
    pub group: Option<u32>,
    pub is_firm: bool,
}

#[derive(Clone, Debug)]
pub struct Works {
    pub lines: Vec<Line>,
    pub orders: Vec<Order>,
}

impl Works {
    /// Each feature is missing from some, so that they also reduce to one line by due date.
    pub fn random(rng: &mut Rng, orders: usize) -> Self {
        let [has_changeovers, has_releases, has_groups, has_firm] =
            [0; 4].map(|_| rng.u32(..3) > 0);
        let count = rng.choice([1, 1, 2, 3]).unwrap();
        let line = |_| Line {
            setup: rng.u64(..3) / 2,
            last_product: rng.bool().then(|| rng.usize(..PRODUCTS)),
            changeovers: [0; PRODUCTS].map(|_| {
                [0; PRODUCTS]
                    .map(|_| rng.choice([0, 1, 1, 2, 9]).unwrap() * u64::from(has_changeovers))
            }),
            rates: [0; PRODUCTS]
                .map(|_| rng.choice([None, Some(1), Some(1), Some(2), Some(2), Some(3)]).unwrap()),
        };
        let (lines, horizon) = ((0..count).map(line).collect(), (orders * 3 / count + 4) as u64);
        let order = |_| {
            let release = if has_releases && rng.bool() { rng.u64(..horizon) } else { 0 };
            Order {
                product: rng.usize(..PRODUCTS),
                quantity: rng.u64(..10),
                release,
                due: (release + rng.u64(..horizon)).saturating_sub(1),
                value: rng.u64(..10),
                line: (rng.u32(..8) == 0).then(|| rng.usize(..count)),
                group: (has_groups && rng.u32(..3) == 0).then(|| rng.u32(..orders as u32 / 3 + 1)),
                is_firm: has_firm && rng.usize(..orders.max(7)) == 0,
            }
        };
        Self { lines, orders: (0..orders).map(order).collect() }
    }

    pub fn length(&self, order: usize, line: usize) -> Option<u64> {
        let order = &self.orders[order];
        let rate = self.lines[line].rates[order.product]
            .filter(|_| order.line.is_none_or(|own| own == line))?;
        Some(order.quantity.div_ceil(rate))
    }

    /// Whether it is firm, or in a group with one that is.
    pub fn is_promised(&self, order: usize) -> bool {
        let own = &self.orders[order];
        own.is_firm
            || self
                .orders
                .iter()
                .any(|other| other.is_firm && own.group.is_some() && other.group == own.group)
    }

    /// The set-up, start and end of `order` on a line that is `free` after `product`.
    pub fn times(
        &self,
        order: usize,
        line: usize,
        free: u64,
        product: Option<usize>,
    ) -> Option<[u64; 3]> {
        let (own, settings) = (&self.orders[order], &self.lines[line]);
        let change = product
            .filter(|&last| last != own.product)
            .map_or(0, |last| settings.changeovers[last][own.product]);
        let start = own.release.max(free + settings.setup + change);
        Some([settings.setup + change, start, start + self.length(order, line)?])
    }

    /// Each order's set-up, start and end, if `line` runs these in turn.
    pub fn run(&self, line: usize, orders: &[usize]) -> Vec<[u64; 3]> {
        let (mut free, mut product) = (0, self.lines[line].last_product);
        let times = |&order: &usize| {
            let times = self.times(order, line, free, product).expect("the line can make it");
            (free, product) = (times[2], Some(self.orders[order].product));
            times
        };
        orders.iter().map(times).collect()
    }

    /// Every set of orders that can be on time, found by trying every line and every sequence.
    pub fn sets(&self) -> Vec<u32> {
        let mut found = std::collections::BTreeSet::new();
        self.extend(0, 0, 0, self.lines[0].last_product, &mut found);
        found.into_iter().collect()
    }

    fn extend(
        &self,
        set: u32,
        line: usize,
        free: u64,
        product: Option<usize>,
        found: &mut std::collections::BTreeSet<u32>,
    ) {
        found.insert(set);
        for order in (0..self.orders.len()).filter(|order| set >> order & 1 == 0) {
            if let Some([.., end]) = self
                .times(order, line, free, product)
                .filter(|times| times[2] <= self.orders[order].due)
            {
                self.extend(set | 1 << order, line, end, Some(self.orders[order].product), found);
            }
        }
        if let Some(next) = self.lines.get(line + 1) {
            self.extend(set, line + 1, 0, next.last_product, found);
        }
    }

    pub fn members(&self, set: u32) -> impl Iterator<Item = usize> {
        (0..self.orders.len()).filter(move |order| set >> order & 1 == 1)
    }

    /// Whether no group is accepted in part. Promised orders run in any case.
    pub fn is_whole(&self, accepted: &[usize]) -> bool {
        let groups: Vec<u32> =
            accepted.iter().filter_map(|&order| self.orders[order].group).collect();
        let is_missed = |order: usize| {
            !accepted.contains(&order)
                && self.orders[order].group.is_some_and(|group| groups.contains(&group))
        };
        !(0..self.orders.len()).any(|order| is_missed(order) && !self.is_promised(order))
    }

    /// The greatest `score` of a plan that has every promise, if there is one.
    pub fn best<T: Ord>(&self, score: impl Fn(&[usize]) -> T) -> Option<T> {
        let sets = self.sets().into_iter().map(|set| self.members(set).collect::<Vec<_>>());
        let has_promises = |set: &[usize]| {
            (0..self.orders.len()).all(|order| !self.is_promised(order) || set.contains(&order))
        };
        sets.filter(|set| self.is_whole(set) && has_promises(set)).map(|set| score(&set)).max()
    }

    pub fn value(&self, accepted: &[usize]) -> u64 {
        accepted.iter().map(|&order| self.orders[order].value).sum()
    }
}
