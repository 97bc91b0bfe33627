//! The lines, and where and when each order can run. Orders are numbered by due date.

use super::line::Line;

/// All the orders in a row take no longer than this, so no sum of a few times overflows.
pub(crate) const MAX_TIME: i64 = 1 << 60;

/// For each line, the orders that it runs.
pub(crate) type Sequences = Vec<Vec<u32>>;

/// An order on one line, in that line's working time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    pub order: u32,
    pub line: u32,
    pub product: u32,
    pub release: i64,
    /// When its set-up and changeover can start. That is 0, unless they wait for the release.
    pub setup_release: i64,
    pub length: i64,
    /// It must end by then, with any grace. It is negative if the order may not be accepted.
    pub due: i64,
    /// It is late if it ends after this.
    pub target: i64,
}

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub lines: Vec<Line>,
    windows: Vec<Window>,
    /// Where each order's windows start, and where the last one's end.
    starts: Vec<u32>,
    /// Each order's group, or nothing if there are none.
    pub groups: Vec<Option<u32>>,
    /// An earlier plan, whose orders should stay in their places.
    kept: Sequences,
    /// Each order's line and position in it, or nothing if it is empty.
    kept_places: Vec<Option<(u32, u32)>>,
}

impl Window {
    /// With no `due`, the order may not be accepted, but can still be offered a date.
    pub fn new(line: usize, product: u32, length: u128, release: u128, due: Option<u128>) -> Self {
        let [length, release] = [length, release].map(|time| time.min(MAX_TIME as u128 + 1) as i64);
        let due = due.map_or(-1, |due| due.min(4 * MAX_TIME as u128) as i64);
        Self {
            order: 0,
            line: line as u32,
            product,
            release,
            setup_release: 0,
            length,
            due,
            target: due,
        }
    }

    /// The same window on its `line`, whose set-ups may wait for the release.
    pub fn on(self, line: &Line) -> Self {
        if !line.sets_up_after_release {
            return self;
        }
        let setup = line.setup.min(MAX_TIME as u64) as i64;
        Self { setup_release: self.release, release: self.release + setup, ..self }
    }

    /// The same window, of which the time after the `target` is grace. With none, all of it is.
    pub fn late_after(self, target: Option<u128>) -> Self {
        Self {
            target: target.map_or(-1, |target| target.min(self.due.max(0) as u128) as i64),
            ..self
        }
    }

    fn within_horizon(self, lines: &[Line]) -> Self {
        let Some(horizon) = lines[self.line as usize].changeovers.horizon() else { return self };
        Self { due: self.due.min(horizon), target: self.target.min(horizon), ..self }
    }

    /// Its earliest end, once `line` is `free` after its `last` product.
    #[inline]
    pub fn end_after(&self, line: &Line, free: i64, last: Option<u32>) -> i64 {
        self.release.max(free.max(self.setup_release) + line.setup_time(last, self.product))
            + self.length
    }

    /// Whether a changeover to it may have to wait for its release.
    pub fn has_waiting_changeover(&self, line: &Line) -> bool {
        self.setup_release > line.free_from as i64 && line.changeovers.longest > 0
    }

    /// Whether the order could be on time here, were the line ready for it.
    #[inline]
    pub fn is_open(&self) -> bool {
        self.release + self.length <= self.due
    }
}

impl Problem {
    pub fn new(lines: Vec<Line>) -> Self {
        Self {
            kept: vec![Vec::new(); lines.len()],
            kept_places: Vec::new(),
            lines,
            windows: Vec::new(),
            starts: vec![0],
            groups: Vec::new(),
        }
    }

    /// Sets the earlier plan, once all the orders have been added.
    pub fn keep(&mut self, kept: Sequences) {
        self.kept_places.clear();
        for (line, orders) in (0..).zip(&kept).filter(|(_, orders)| !orders.is_empty()) {
            self.kept_places.resize(self.len(), None);
            for (position, &order) in (0..).zip(orders) {
                self.kept_places[order as usize] = Some((line, position));
            }
        }
        self.kept = kept;
    }

    /// The same problem, with another due date for each window.
    pub fn with_dues(&self, due: impl Fn(&Window) -> i64) -> Self {
        let mut problem = self.clone();
        for window in &mut problem.windows {
            *window = Window { due: due(window), ..*window }.within_horizon(&self.lines);
        }
        problem
    }

    /// Cuts each grace to what some sequence could use, once all the orders have been added. That keeps the late
    /// costs small.
    pub fn cut_grace(&mut self) {
        let mut ready: Vec<i64> = self.lines.iter().map(|line| line.free_from as i64).collect();
        let mut work = vec![0; self.lines.len()];
        for window in self.windows.iter().filter(|window| window.is_open()) {
            let at = window.line as usize;
            let line = &self.lines[at];
            ready[at] = ready[at].max(window.release);
            work[at] += window.length + (line.setup + line.changeovers.longest_allowed) as i64;
        }
        for window in self.windows.iter_mut().filter(|window| window.is_open()) {
            let last_end = ready[window.line as usize] + work[window.line as usize];
            window.due = window.due.min(last_end.max(window.target));
        }
    }

    /// Adds an order, with at most one window for each line.
    pub fn push(&mut self, windows: impl Iterator<Item = Window>) {
        let order = self.len() as u32;
        self.windows
            .extend(windows.map(|window| Window { order, ..window }.within_horizon(&self.lines)));
        self.starts.push(self.windows.len() as u32);
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Whether the orders stay within [`MAX_TIME`], on any lines and in any sequence.
    pub fn fits_its_numbers(&self) -> bool {
        let setup_time =
            |line: &Line| u128::from(line.setup) + u128::from(line.changeovers.longest_allowed);
        let setup_time = self.lines.iter().map(setup_time).max().unwrap_or(0);
        let free = self.lines.iter().map(|line| line.free_from).max().unwrap_or(0);
        let release = self.windows.iter().map(|window| window.release).max().unwrap_or(0);
        let longest =
            |order: u32| self.windows(order).iter().map(|window| window.length).max().unwrap_or(0);
        let work: u128 =
            (0..self.len() as u32).map(|order| longest(order) as u128 + setup_time).sum();
        let horizon =
            self.lines.iter().find_map(|line| line.changeovers.horizon()).unwrap_or(MAX_TIME);
        u128::from(free) + release as u128 + setup_time + work <= horizon as u128
    }

    #[inline]
    pub fn windows(&self, order: u32) -> &[Window] {
        &self.windows
            [self.starts[order as usize] as usize..self.starts[order as usize + 1] as usize]
    }

    #[inline]
    pub fn window(&self, order: u32, line: usize) -> Option<&Window> {
        let windows = self.windows(order);
        let is_here = |window: &&Window| window.line as usize == line;
        // An order that can run on every line usually has its windows in their order.
        windows.get(line).filter(is_here).or_else(|| windows.iter().find(is_here))
    }

    /// The windows of a line's `orders`, each with its earliest end.
    pub fn timed(&self, line: usize, orders: &[u32]) -> impl Iterator<Item = (&Window, i64)> {
        let own = &self.lines[line];
        let (mut free, mut last_product) = (own.free_from as i64, own.last_product);
        orders.iter().filter_map(move |&order| self.window(order, line)).map(move |window| {
            free = window.end_after(own, free, last_product);
            last_product = Some(window.product);
            (window, free)
        })
    }

    pub fn group(&self, order: u32) -> Option<u32> {
        *self.groups.get(order as usize)?
    }

    pub fn kept(&self) -> &Sequences {
        &self.kept
    }

    pub fn has_kept(&self) -> bool {
        !self.kept_places.is_empty()
    }

    /// An order's line and position in the earlier plan.
    #[inline]
    pub fn kept_place(&self, order: u32) -> Option<(usize, u32)> {
        let (line, position) = (*self.kept_places.get(order as usize)?)?;
        Some((line as usize, position))
    }

    /// The most of a line's `orders` that are on the line and in the sequence that they were kept in.
    pub fn unmoved(&self, line: usize, orders: impl Iterator<Item = u32>) -> Vec<u32> {
        let places = orders.filter_map(|order| self.kept_place(order));
        let positions = places.filter(|&(kept_on, _)| kept_on == line).map(|(_, at)| at);
        let rising = longest_rising(positions);
        rising.into_iter().map(|position| self.kept[line][position as usize]).collect()
    }

    /// For each line, the first that is like it in every way.
    pub fn kinds(&self) -> Vec<usize> {
        let times = |order: u32, line: usize| {
            self.window(order, line)
                .map(|window| (window.release, window.length, window.due, window.target))
        };
        let mut kinds: Vec<usize> = Vec::new();
        for line in 0..self.lines.len() {
            let is_alike = |&other: &usize| {
                kinds[other] == other
                    && self.lines[other].is_like(&self.lines[line])
                    && (0..self.len() as u32).all(|order| times(order, other) == times(order, line))
            };
            kinds.push((0..line).find(is_alike).unwrap_or(line));
        }
        kinds
    }

    pub fn has_changeovers(&self) -> bool {
        self.lines.iter().any(|line| line.changeovers.longest > 0)
    }

    /// Whether one order may let the next end sooner.
    pub fn has_detours(&self) -> bool {
        self.windows.iter().any(|window| {
            let line = &self.lines[window.line as usize];
            line.changeovers.shortcut(window.product) > 0 || window.has_waiting_changeover(line)
        })
    }

    pub fn no_sequences(&self) -> Sequences {
        vec![Vec::new(); self.lines.len()]
    }
}

/// A longest rising subsequence of `numbers` that differ, by patience sorting in O(n log n) time.
pub(crate) fn longest_rising(numbers: impl Iterator<Item = u32>) -> Vec<u32> {
    let numbers: Vec<u32> = numbers.collect();
    if numbers.is_sorted() {
        return numbers;
    }
    // For each number, the place of the one before it in its best subsequence.
    let mut links: Vec<Option<usize>> = Vec::with_capacity(numbers.len());
    // For each length, the least number that ends such a subsequence, and its place.
    let mut ends: Vec<(u32, usize)> = Vec::new();
    for (place, &number) in numbers.iter().enumerate() {
        let length = ends.partition_point(|&(end, _)| end < number);
        links.push(ends[..length].last().map(|&(_, before)| before));
        match ends.get_mut(length) {
            Some(end) => *end = (number, place),
            None => ends.push((number, place)),
        }
    }
    let backward = std::iter::successors(ends.last().map(|&(_, last)| last), |&place| links[place]);
    let mut rising: Vec<u32> = backward.map(|place| numbers[place]).collect();
    rising.reverse();
    rising
}
