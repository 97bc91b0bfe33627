//! A finished plan.

mod baselines;
mod entry;
mod lateness;
mod lists;
mod merit;
mod parts;
mod totals;

use std::collections::HashMap;
use std::marker::PhantomData;
use std::sync::OnceLock;

pub use entry::Entry;
pub use merit::{Merit, PriorityMerit, SecondMerit};
pub use totals::Totals;

use super::aim::Aim;
use super::decisions::{Decisions, Sequences};
use super::engine::{Choice, Engine, Goal, Shortfall};
use super::model::{LineModel, Model};
use super::rules::check::check;
use super::rules::rejections::{self, Rejections};
use super::timetable::Timetable;
use super::units::{Instant, OrderId, Work};
use super::{Changes, Objective, Time};
use crate::book::Book;
use crate::notation::{Code, Notes, Wording};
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
    /// The reasons and the offers for those. A quote needs none, so they wait until one is asked for.
    rejections: OnceLock<Rejections>,
    parts: parts::Parts,
    /// Where any order has several parts, the position of each order that runs.
    firsts: Vec<u32>,
    /// The positions of the orders that are on time, and of the others that run.
    accepted: Vec<u32>,
    late: Vec<u32>,
    /// Those of the accepted orders that use their grace.
    in_grace: Vec<u32>,
    /// Whether the broken promises share their delay.
    pub(crate) is_spread: bool,
    /// Whether the kept plan's dates came before the other promises, since it can still be run.
    pub(crate) holds_kept_dates: bool,
    accepted_totals: Totals,
    merit: Merit,
    /// If the promises might have been kept better, its merit among the plans that have its new dates.
    pub(crate) given_new_dates: Option<Merit>,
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

impl Plan<'_> {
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
        let measure = |promised| merit::measure(goal, &timetable, promised, &best.shortfall);
        let (merit, priorities) = measure(&promised.shortfall);
        let no_doubt = Shortfall::default();
        let doubts_new_dates = promised.shortfall.stop.is_some() && !late.is_empty();
        let given_new_dates = doubts_new_dates.then(|| measure(&no_doubt).0);
        let firsts = if model.is_cut() { firsts().collect() } else { Vec::new() };
        let is_promised = |&order: &OrderId| {
            decisions.standing(order).is_promised() && model.is_first_part(order)
        };
        let mut plan = Self {
            held: model.orders().filter(is_promised).count(),
            merit,
            given_new_dates,
            priorities,
            parts,
            firsts,
            in_grace: Vec::new(),
            is_spread: false,
            holds_kept_dates: false,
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

    /// How many orders are frozen.
    pub(crate) fn frozen(&self) -> usize {
        self.decisions.frozen.iter().map(Vec::len).sum()
    }

    /// What people call one of its orders, which is only a row where several go together.
    pub(crate) fn noun(&self) -> &'static str {
        if self.model.has_groups_of_rows() { "row" } else { "order" }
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
}
