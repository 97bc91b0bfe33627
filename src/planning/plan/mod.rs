//! A finished plan.

mod entry;
mod lateness;
mod merit;
mod parts;
mod totals;

use std::collections::{HashMap, HashSet};
use std::marker::PhantomData;
use std::ops::Range;
use std::sync::OnceLock;

pub use entry::Entry;
pub use merit::{Merit, PriorityMerit, SecondMerit};
pub use totals::Totals;

use super::aim::Aim;
use super::decisions::{Decisions, Sequences};
use super::engine::{Choice, Engine, Goal};
use super::model::{LineModel, Model};
use super::rules::check::check;
use super::rules::rejections::{self, Rejections};
use super::timetable::Timetable;
use super::units::{Instant, OrderId, Work};
use super::{Changes, Objective, Time};
use crate::book::Book;
use crate::notation::{Code, Decimal, Notes, Wording};
use crate::threads;

/// Which orders of a book are accepted, when each runs, and what can be said to the others.
///
/// It holds all that it needs, and so can outlive its book. Any lifetime will do for `'a`.
#[derive(Debug)]
pub struct Plan<'a> {
    pub(crate) model: Model,
    pub(super) decisions: Decisions,
    pub(super) engine: Box<dyn Engine>,
    pub(super) aim: Aim,
    /// The promises alone, from which simpler plans are made to compare this one with.
    promised: Sequences,
    /// An order's position in the plan is among these runs, and then among the rejections.
    pub(super) timetable: Timetable,
    rejected: Vec<OrderId>,
    /// A quote needs none of the answers for those, so they wait until one is asked for.
    rejections: OnceLock<Rejections>,
    parts: parts::Parts,
    /// Where any order has several parts, the position of each order that runs.
    firsts: Vec<u32>,
    /// The positions of the orders that are on time, and of the others that run.
    accepted: Vec<u32>,
    late: Vec<u32>,
    /// Those of the first that use their grace.
    in_grace: Vec<u32>,
    /// Whether the broken promises share their delay.
    pub(crate) is_spread: bool,
    accepted_totals: Totals,
    merit: Merit,
    priorities: Vec<PriorityMerit>,
    /// How many orders are promised.
    pub(crate) held: usize,
    pub(crate) notes: Notes,
    warnings: Vec<String>,
    assumptions: Vec<String>,
    pub(super) changes: Option<Changes>,
    /// With a kept plan, each order's end there, by its position here.
    pub(super) previous_ends: Vec<Option<Instant>>,
    /// The positions of the orders that are resequenced, the soonest first.
    pub(super) resequenced: Vec<u32>,
    /// For each of those, its line and its start in the kept plan.
    pub(super) previous_places: HashMap<u32, (String, Option<Instant>)>,
    lifetime: PhantomData<&'a ()>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(
        goal: &Goal<'_>,
        decisions: Decisions,
        engine: Box<dyn Engine>,
        promised: Choice,
        best: &Choice,
    ) -> Self {
        let model = goal.model;
        let timetable = Timetable::new(model, &decisions, &best.sequences);
        let parts = parts::Parts::new(model, &timetable);
        let runs = &timetable.runs;
        let firsts = || (0..runs.len() as u32).filter(|&at| parts.is_first(at as usize));
        let sum_up = || {
            let (late, accepted): (Vec<u32>, Vec<u32>) =
                firsts().partition(|&at| runs[at as usize].is_late);
            let totals =
                Totals::of(model, runs.iter().filter(|run| !run.is_late).map(|run| run.order));
            (late, accepted, totals, timetable.rejected(model))
        };
        let ((late, accepted, accepted_totals, rejected), ()) =
            threads::both(model.book.len() > 5000, sum_up, || check(model, &decisions, &timetable));
        let (merit, priorities) =
            merit::measure(goal, &timetable, &rejected, [&promised.shortfall, &best.shortfall]);
        let firsts = if model.is_cut() { firsts().collect() } else { Vec::new() };
        let is_promised = |&order: &OrderId| {
            decisions.standing(order).is_promised() && model.is_first_part(order)
        };
        let mut plan = Self {
            held: model.orders().filter(is_promised).count(),
            merit,
            priorities,
            parts,
            firsts,
            in_grace: Vec::new(),
            is_spread: false,
            model: model.clone(),
            decisions,
            engine,
            aim: goal.aim,
            promised: promised.sequences,
            timetable,
            rejected,
            rejections: OnceLock::new(),
            accepted,
            late,
            accepted_totals,
            notes: Notes::default(),
            warnings: Vec::new(),
            assumptions: Vec::new(),
            changes: None,
            previous_ends: Vec::new(),
            resequenced: Vec::new(),
            previous_places: HashMap::new(),
            lifetime: PhantomData,
        };
        if model.has_grace() {
            let in_grace = plan.accepted().filter(|entry| entry.late_by().is_some());
            plan.in_grace = in_grace.map(|entry| entry.position as u32).collect();
        }
        if goal.objective != Objective::Orders && !model.is_cut() {
            plan.merit.fewest_rejections =
                plan.engine.fewest_rejections().map(|other| plan.totals_of(&other));
        }
        plan
    }

    pub(super) fn add_notes(&mut self, mut notes: Notes) {
        self.warnings.extend(notes.sentences(Code::Warning, Wording::Flags));
        self.assumptions.extend(notes.sentences(Code::Assumption, Wording::Flags));
        self.notes.append(&mut notes);
    }

    /// Works out the answers for the rejected orders now.
    pub(crate) fn explain(&self) {
        self.rejections();
    }

    #[inline]
    fn rejections(&self) -> &Rejections {
        self.rejections.get_or_init(|| {
            let Self { model, decisions, engine, timetable, rejected, .. } = self;
            rejections::explain(model, decisions, &**engine, timetable, rejected)
        })
    }

    pub(crate) fn book(&self) -> &Book {
        &self.model.book
    }

    pub(crate) fn is_dated(&self) -> bool {
        self.model.clock.calendar.is_some()
    }

    /// Whether the lines were given, so that they are named.
    pub(crate) fn has_lines(&self) -> bool {
        self.model.plant.has_lines()
    }

    /// Every order: the accepted and the late as they run, line by line, and then the rejected by due date.
    pub fn orders(&self) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        self.orders_in(0..self.book().len())
    }

    /// Those in some `places` of that list.
    pub(crate) fn orders_in(
        &self,
        places: Range<usize>,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        let further_parts = self.model.orders().len() - self.book().len();
        places.map(move |place| {
            self.entry(
                self.firsts.get(place).map_or(place + further_parts, |&first| first as usize),
            )
        })
    }

    /// The same with each part by itself, as a table has them.
    pub(crate) fn rows(
        &self,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        self.entries(0..self.model.orders().len())
    }

    /// The accepted orders, as they run.
    pub fn accepted(
        &self,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        self.accepted.iter().map(|&position| self.entry(position as usize))
    }

    /// The promises that break, as they run. Only [`allow_late`](crate::planning::Options::allow_late) gives any.
    pub fn late(&self) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        self.late.iter().map(|&position| self.entry(position as usize))
    }

    /// The rejected orders, by due date.
    pub fn rejected(
        &self,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        self.entries(self.scheduled().len()..self.model.orders().len())
    }

    /// The accepted and the late orders, as they run. Each part stands by itself.
    pub(crate) fn scheduled(
        &self,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        self.entries(0..self.timetable.runs.len())
    }

    /// The orders that have changed their line or their place since the kept plan, the soonest first.
    pub(crate) fn resequenced(&self) -> impl ExactSizeIterator<Item = Entry<'_>> + Clone {
        self.resequenced.iter().map(|&position| self.row(position as usize))
    }

    /// How many orders are frozen.
    pub(crate) fn frozen(&self) -> usize {
        self.decisions.frozen.iter().map(Vec::len).sum()
    }

    /// What people call one of its orders, which is only a row where several go together.
    pub(crate) fn noun(&self) -> &'static str {
        if self.model.has_groups_of_rows() { "row" } else { "order" }
    }

    /// The same for one line.
    pub(crate) fn on_line(
        &self,
        line: &LineModel,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone + use<'_, 'a> {
        self.entries(self.timetable.lines[line.number].clone())
    }

    /// When the first work starts and the last ends.
    pub(crate) fn work(&self) -> Option<[Time; 2]> {
        let working = |line| self.on_line(line).filter(|entry| entry.work() > Work::ZERO);
        let starts = self.model.lines.iter().filter_map(|line| working(line).next()?.start());
        let ends = self.model.lines.iter().filter_map(|line| working(line).next_back()?.end());
        Some([starts.min_by_key(|time| time.instant())?, ends.max_by_key(|time| time.instant())?])
    }

    /// How long a line runs, changes over and stands idle, until the last work on any line ends.
    pub(crate) fn time_spent(&self, line: &LineModel) -> [Work; 3] {
        let runs = &self.timetable.runs[self.timetable.lines[line.number].clone()];
        let running: Work = runs.iter().map(|run| run.end - run.start).sum();
        let changing: Work = runs.iter().map(|run| run.setup).sum();
        let all = self.work().map_or(Work::ZERO, |[_, end]| line.done_by(end.instant()));
        [running, changing, all - running - changing]
    }

    /// The orders that it accepts and `other`, a plan of the same book, does not. Takes O(n) time.
    pub(crate) fn accepted_beyond(&self, other: &Plan<'_>) -> Vec<Entry<'_>> {
        let mut is_in_other = vec![false; other.book().len()];
        other.accepted().for_each(|entry| is_in_other[entry.index()] = true);
        self.accepted().filter(|entry| !is_in_other[entry.index()]).collect()
    }

    /// How good it is known to be.
    #[must_use]
    pub fn merit(&self) -> Merit {
        self.merit
    }

    /// The same for each priority, from the first. There are none unless some are given.
    #[must_use]
    pub fn priorities(&self) -> &[PriorityMerit] {
        &self.priorities
    }

    /// What the accepted orders come to.
    #[must_use]
    pub fn accepted_totals(&self) -> Totals {
        self.accepted_totals
    }

    /// What all the orders come to.
    #[must_use]
    pub fn book_totals(&self) -> Totals {
        Totals::of_book(self.book())
    }

    /// What is made of some `entries`, or would be.
    pub(crate) fn totals<'e>(&self, entries: impl Iterator<Item = Entry<'e>> + Clone) -> Totals {
        Totals::of(&self.model, entries.flat_map(|entry| entry.orders()))
    }

    /// What would be accepted by taking the firm orders, and then each other one in the book's order
    /// if it still fits. Takes O(n log n) time.
    #[must_use]
    pub fn first_come_first_served(&self) -> Totals {
        self.first_fit(|index| index as u64)
    }

    /// The same, by the `rank` of each order's index from the lowest up.
    fn first_fit(&self, rank: impl Fn(usize) -> u64) -> Totals {
        self.totals_of(
            &self.engine.first_fit(&self.promised, &|order| rank(self.model.index(order))),
        )
    }

    /// What would be on time with other `sequences`, and the same broken promises.
    fn totals_of(&self, sequences: &Sequences) -> Totals {
        let late: HashSet<OrderId> = self.late().flat_map(|entry| entry.orders()).collect();
        let Decisions { running, frozen, waived, .. } = &self.decisions;
        let orders =
            sequences.iter().chain(frozen).flatten().chain(running.iter().flatten()).chain(waived);
        Totals::of(&self.model, orders.copied().filter(|order| !late.contains(order)))
    }

    /// Under the default objective, by how much a quick plan is worth more, if that is over 1%.
    pub(crate) fn value_forgone(&self) -> Option<Decimal> {
        let is_default = self.merit.objective == Objective::Orders
            && self.merit.then.is_none()
            && self.priorities.is_empty()
            && !self.model.has_late_costs();
        let values =
            self.book().values.as_ref().ok().filter(|_| is_default && self.rejected().len() > 0)?;
        let value = |index: usize| values.units[index] as f64;
        let per_ton =
            |index: usize| value(index) / self.book().quantities.units[index].max(1) as f64;
        let greedy =
            |worth: &dyn Fn(usize) -> f64| self.first_fit(|index| !worth(index).to_bits()).value;

        let ours = self.accepted_totals.value?;
        let more = greedy(&per_ton).max(greedy(&value))?.minus(ours)?;
        (more.units() * 100 > ours.units()).then_some(more)
    }

    /// Every reading that was inferred and every default that was used, a sentence each.
    #[must_use]
    pub fn assumptions(&self) -> &[String] {
        &self.assumptions
    }

    /// What may make the plan wrong, such as a column that is not used but would matter, and the flag
    /// that mends it. A sentence each, and none for a clean book.
    #[must_use]
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The [`assumptions`](Self::assumptions), with the settings named in another way.
    #[must_use]
    pub fn assumptions_in(&self, wording: Wording) -> Vec<String> {
        self.notes.sentences(Code::Assumption, wording)
    }

    /// The same for the [`warnings`](Self::warnings).
    #[must_use]
    pub fn warnings_in(&self, wording: Wording) -> Vec<String> {
        self.notes.sentences(Code::Warning, wording)
    }

    /// How it differs from the plan that it keeps, if there is one.
    #[must_use]
    pub fn changes(&self) -> Option<&Changes> {
        self.changes.as_ref()
    }

    pub(crate) fn entries(
        &self,
        positions: Range<usize>,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        positions.map(|position| self.row(position))
    }

    /// The same `entries`, whose cells are brought into the cache a little ahead of their turn.
    pub(crate) fn prefetching<'e>(
        &self,
        entries: impl Iterator<Item = Entry<'e>> + Clone,
    ) -> impl Iterator<Item = Entry<'e>> {
        const AHEAD: usize = 128;
        let mut ahead = entries.clone().map(|entry| entry.index());
        entries.enumerate().map(move |(place, entry)| {
            if place % AHEAD == 0 {
                self.book().prefetch(&ahead.by_ref().take(AHEAD).collect::<Vec<_>>());
            }
            entry
        })
    }

    #[inline]
    fn entry(&self, position: usize) -> Entry<'_> {
        let runs = &self.timetable.runs;
        let order = runs
            .get(position)
            .map_or_else(|| self.rejected[position - runs.len()], |run| run.order);
        Entry { plan: self, position, order, is_part: false }
    }

    /// The same, but only the part that is there.
    #[inline]
    fn row(&self, position: usize) -> Entry<'_> {
        Entry { is_part: !self.parts.beside(position).is_empty(), ..self.entry(position) }
    }
}
