//! A book and a plant as the solver sees them. Its orders are numbered by due date.

use super::groups::Groups;
use super::works::Works;
use crate::book::Book;
use crate::notation::text::{count, list, quoted};
use crate::notation::{Decimal, Notes, Problem, ProblemKind};
use crate::planning::Clock;
use crate::planning::line::Line;
use crate::planning::place::{Place, Standing};
use crate::planning::promises::Running;
use crate::plant::{LineNames, Plant};
use crate::solver::sequencing::{self, MAX_TIME, Sequences, Window};
use crate::solver::sort;

#[derive(Debug)]
pub(super) struct Model {
    pub works: Works,
    pub groups: Groups,
    pub lines: Vec<Line>,
    pub places: Vec<Place>,
    pub quantities: Vec<u64>,
    /// The running orders are not open in it. They are its lines' starts.
    pub problem: sequencing::Problem,
    /// For each line, the order that is running there.
    pub running: Vec<Option<usize>>,
}

impl Model {
    /// `places` are in the book's order.
    pub fn new(
        book: &Book,
        plant: &Plant,
        clock: &Clock,
        mut groups: Groups,
        mut places: Vec<Place>,
    ) -> Result<Self, Problem> {
        let works = Works::new(book, plant, clock, None)?;
        let line = |(name, own): (String, Plant)| {
            let clock = clock.of_line(&own, works.scale)?;
            let rate = match (&own.rate, plant.rates.rows.is_empty()) {
                (Some(rate), true) => Some(rate.to_string()),
                (Some(rate), false) => Some(format!("{rate} or by product")),
                (None, is_empty) => (!is_empty).then(|| "rates by product".into()),
            };
            let hours = clock.calendar.as_ref().map(|_| clock.hours.clone());
            let about: Vec<String> =
                [rate, hours, clock.closed.as_ref().map(|closed| format!("closed {closed}"))]
                    .into_iter()
                    .flatten()
                    .collect();
            Ok(Line { name, clock, about: about.join(", "), positions: 0..0 })
        };
        let lines: Vec<Line> = plant
            .line_names()
            .0
            .into_iter()
            .zip(plant.each_line())
            .map(line)
            .collect::<Result<_, Problem>>()?;

        groups.spread(book, &mut places)?;
        sort::by_key(&mut places, |place| place.due.abs_diff(i64::MIN));
        // Fetched in a loop of their own, the cache misses overlap.
        let quantities =
            places.iter().map(|place| book.quantities.units[place.index as usize] as u64).collect();
        let (problem, running) =
            (sequencing::Problem::new(works.lines.clone()), vec![None; lines.len()]);
        let mut model = Self { works, groups, lines, places, quantities, problem, running };
        model.add_orders(book, clock);
        Ok(model)
    }

    fn add_orders(&mut self, book: &Book, clock: &Clock) {
        let product = |place: &Place| self.works.products.of_order[place.index as usize];
        let (products, mut windows): (Vec<u32>, _) =
            (self.places.iter().map(product).collect(), Vec::new());
        for same_due in self.places.chunk_by(|first, second| first.due == second.due) {
            let deadline = clock.deadline_of(same_due[0]);
            let dues: Vec<u128> =
                self.lines.iter().map(|line| line.clock.capacity(deadline)).collect();
            for &place in same_due {
                let (product, quantity) =
                    (products[self.problem.len()], self.quantities[self.problem.len()]);
                let (index, release) = (place.index as usize, clock.release(book, place));
                let is_open = !matches!(place.standing, Standing::Dropped | Standing::Running)
                    && deadline >= release.unwrap_or_default().max(clock.start());
                for (line, &due) in dues.iter().enumerate() {
                    let Some(length) = self.works.length_of(book, (index, product, quantity), line)
                    else {
                        continue;
                    };
                    let release = release.map_or(0, |release| self.not_before(line, release));
                    windows.push(Window::new(
                        line,
                        product,
                        length,
                        release,
                        is_open.then_some(due),
                    ));
                }
                self.problem.push(windows.drain(..));
            }
        }
        // A promised row runs in any case, and so needs no group.
        let group = |&place: &Place| self.groups.of(place).filter(|_| !place.is_promised());
        self.problem.groups = self
            .places
            .iter()
            .map(group)
            .take(if self.groups.len > 0 { usize::MAX } else { 0 })
            .collect();
    }

    /// A line's first time that is not before `deadline`.
    fn not_before(&self, line: usize, deadline: Decimal) -> u128 {
        let clock = &self.lines[line].clock;
        if clock.calendar.is_some() {
            clock.made_by(deadline)
        } else {
            self.works.rounded_up(deadline)
        }
    }

    /// An order's window as its own due date makes it, even if it has been closed or moved.
    pub fn as_ordered(&self, window: &Window, clock: &Clock) -> Window {
        let place = self.places[window.order as usize];
        let deadline = clock.deadline_of(place);
        let due =
            self.lines[window.line as usize].clock.capacity(deadline).min(4 * MAX_TIME as u128)
                as i64;
        Window { due: if deadline < clock.start() { -1 } else { due }, ..*window }
    }

    /// The time on the plant's clock at which a line has worked so long, for comparing.
    pub fn instant(&self, line: usize, time: u64) -> Decimal {
        self.lines[line].clock.end(time.into()).unwrap_or(u64::MAX.into())
    }

    /// The solver's number for each order of the book.
    pub fn numbers(&self) -> Vec<u32> {
        let mut numbers = vec![0; self.places.len()];
        (0..).zip(&self.places).for_each(|(order, place)| numbers[place.index as usize] = order);
        numbers
    }

    /// Notes each kept order's line, and gives the kept sequences. `kept` has each one's index and
    /// the name of its line, as they ran.
    pub fn keep(&mut self, kept: &[(usize, &str)], names: &LineNames) -> Sequences {
        let mut sequences = self.problem.no_sequences();
        if !kept.is_empty() {
            let numbers = self.numbers();
            self.problem.homes = vec![None; numbers.len()];
            for &(index, name) in kept {
                let Some(line) = names.find(name).or((names.0.len() == 1).then_some(0)) else {
                    continue;
                };
                self.problem.homes[numbers[index] as usize] = Some(line as u32);
                sequences[line].push(numbers[index]);
            }
        }
        sequences
    }

    /// Starts each line with its running order, which needs no more set-up. One that names no line is
    /// on its kept line, or else on the only free line that can make it, or else on the first such.
    pub fn start(
        &mut self,
        book: &Book,
        running: &[Running],
        notes: &mut Notes,
    ) -> Result<(), Problem> {
        let numbers = if running.is_empty() { Vec::new() } else { self.numbers() };
        let choices = |wish: &Running| -> Vec<Window> {
            let (order, problem) = (numbers[wish.index], &self.problem);
            let windows = problem
                .windows(order)
                .iter()
                .filter(|window| wish.line.is_none_or(|line| line == window.line as usize));
            let home = windows
                .clone()
                .find(|window| problem.homes.get(order as usize) == Some(&Some(window.line)));
            home.map_or_else(|| windows.copied().collect(), |&home| vec![home])
        };
        let mut wishes: Vec<(usize, Vec<Window>)> =
            running.iter().map(|wish| (wish.index, choices(wish))).collect();
        wishes.sort_by_key(|(_, windows)| windows.len());

        for (index, windows) in wishes {
            let id = quoted(book.labels.ids.get(index));
            let Some(window) =
                windows.iter().find(|window| self.running[window.line as usize].is_none())
            else {
                let why = if windows.is_empty() {
                    "that line cannot make it"
                } else {
                    "another order is running on its line"
                };
                let help = "say which line each is on, as in --running 'SO-1@Mill 2'";
                return Err(ProblemKind::Setting
                    .problem(format!("order {id} cannot be running: {why}"), help));
            };
            let line = window.line as usize;
            if windows.len() > 1 {
                notes.assume(format!(
                    "Order {id} is running on line {} (--running ID@LINE).",
                    quoted(&self.lines[line].name)
                ));
            }
            self.running[line] = Some(window.order as usize);
            (self.problem.lines[line].free_from, self.problem.lines[line].last_product) =
                (window.length as u64, Some(window.product));
            self.places[window.order as usize].is_late =
                window.length > self.as_ordered(window, &self.lines[line].clock).due.max(0);
        }
        Ok(())
    }

    pub fn check_limits(&self) -> Result<(), Problem> {
        if self.problem.fits_its_numbers() {
            return Ok(());
        }
        let message =
            "the orders' times add up to more than the limit of 10^18 of their smallest unit";
        Err(ProblemKind::Limit
            .problem(message, "round the numbers, or look for one that is far too large"))
    }

    pub fn warn_of_late_releases(&self, book: &Book, clock: &Clock, notes: &mut Notes) {
        let is_hopeless = |&&place: &&Place| {
            clock.release(book, place) > Some(clock.deadline_of(place).max(clock.start()))
        };
        let mut rows: Vec<u32> = self
            .places
            .iter()
            .filter(is_hopeless)
            .map(|place| book.rows[place.index as usize])
            .collect();
        rows.sort_unstable();
        if !rows.is_empty() {
            let (orders, rows) =
                (count(rows.len(), "order"), list(rows.iter().map(u32::to_string)));
            notes.warn(format!(
                "{orders} cannot be on time, as the release is after the due date: row {rows}."
            ));
        }
    }
}
