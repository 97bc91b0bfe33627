//! A plan in the making: first what is decided about a model, and then what is chosen for it.

use super::aim::{Aim, Observer};
use super::decisions::{Decisions, Sequences};
use super::engine::{self, Choice, Engine, Goal, Shortfall};
use super::keep::Matches;
use super::model::Model;
use super::rules::promises::Breaking;
use super::rules::{doubts, freeze, held, priorities, promises, wishes};
use super::{Options, Plan};
use crate::book::Book;
use crate::notation::{Notes, Problem};
use crate::plant::Plant;
use crate::solver::Stop;

/// All that is settled before any search.
pub(super) struct Brief<'a> {
    pub model: Model,
    pub decisions: Decisions,
    matches: Option<Matches<'a>>,
    aim: Aim,
    breaking: Breaking,
    notes: Notes,
}

pub(super) struct Draft<'a> {
    pub brief: Brief<'a>,
    engine: Box<dyn Engine>,
    /// The promises alone, and the whole plan.
    promised: Choice,
    pub best: Choice,
}

impl<'a> Brief<'a> {
    pub fn new(book: &Book, plant: &Plant, options: &Options<'a>) -> Result<Self, Problem> {
        let mut notes = book.notes.clone();
        let model = Model::new(book, plant, &options.wishes.prefer, &mut notes)?;
        let mut decisions = Decisions::new(&model);
        decisions.is_steady = !options.wishes.reshuffles;
        let matches = options.keep.map(|earlier| Matches::new(earlier, &model, &mut decisions));
        let matches = matches.transpose()?;
        wishes::grant(&model, &options.wishes, &mut decisions, &mut notes)?;
        if let Some(until) = freeze::until(&model)?
            && let Some(matches) = &matches
        {
            let kept_start = |order| matches.start(order, &model);
            freeze::apply(&model, until, kept_start, &mut decisions, &mut notes);
        }
        doubts::of_model(&model, &mut notes);
        let breaking = match (options.wishes.spreads, options.wishes.allows_late) {
            (true, _) => Breaking::Spread,
            (false, true) => Breaking::Fewest,
            (false, false) => Breaking::Refused,
        };
        Ok(Self { model, decisions, matches, aim: options.aim, breaking, notes })
    }

    /// The same, for a search that ends when it has stopped gaining.
    pub fn briefly(self) -> Self {
        Self { aim: self.aim.briefly(), ..self }
    }

    pub fn solve(mut self, observer: Option<Observer<'_>>) -> Result<Draft<'a>, Problem> {
        let (model, decisions) = (&self.model, &mut self.decisions);
        let mut goal = Goal::new(model, self.aim, observer)?;
        let held = held::still_runs(model, decisions);
        let (promised, engine) =
            promises::place(model, decisions, held.as_ref(), self.breaking, &mut goal)?;
        let best = priorities::best_plan(decisions, &*engine, &promised.sequences, &mut goal)?;
        drop(goal);

        let mut draft = Draft { brief: self, engine, promised, best };
        if let Some(held) = held {
            draft.hold_if_unchanged(held)?;
        }
        Ok(draft)
    }

    /// The draft that has the choices of another, whose brief differed from this in nothing that matters.
    pub fn copy(mut self, other: &Draft<'_>) -> Result<Draft<'a>, Problem> {
        self.decisions.waived.clone_from(&other.brief.decisions.waived);
        self.decisions.new_dates.clone_from(&other.brief.decisions.new_dates);
        let engine = engine::new(&self.model, &self.decisions)?;
        Ok(Draft {
            brief: self,
            engine,
            promised: other.promised.clone(),
            best: other.best.clone(),
        })
    }

    fn goal(&self) -> Goal<'_> {
        Goal::new(&self.model, self.aim, None).expect("it has been solved for this aim")
    }
}

impl Draft<'_> {
    /// A search that has been cut short would gain from a second run. The floor would rather keep its plan.
    fn hold_if_unchanged(&mut self, held: held::Held) -> Result<(), Problem> {
        let Brief { model, decisions, matches: Some(matches), breaking, .. } = &mut self.brief
        else {
            return Ok(());
        };
        let is_held = self.best.sequences == held.sequences;
        if is_held
            || !decisions.is_steady
            || decisions.base.is_some()
            || *breaking == Breaking::Refused && !held.dates.is_empty()
        {
            return Ok(());
        }
        let as_kept = Decisions { new_dates: held.dates, ..decisions.clone() };
        let engine = engine::new(model, &as_kept)?;
        if !held::is_unchanged(model, &as_kept, &*engine, &held.sequences, matches) {
            return Ok(());
        }
        if !as_kept.new_dates.keys().all(|order| decisions.new_dates.contains_key(order)) {
            self.promised.shortfall.stop = Some(Stop::Steady);
        }
        (self.engine, *decisions) = (engine, as_kept);
        self.promised.sequences.clone_from(&held.sequences);
        self.adopt(held.sequences);
        Ok(())
    }

    pub fn is_proven(&self) -> bool {
        self.best.shortfall.stop.is_none()
    }

    /// What some `sequences` of its orders come to, at each level of the ranking.
    pub fn figures(&self, sequences: &Sequences) -> Vec<i128> {
        self.brief.goal().figures(&self.brief.decisions, sequences)
    }

    /// Takes other `sequences` that keep every rule. Its bounds stay.
    pub fn adopt(&mut self, sequences: Sequences) {
        let (shortfall, old, new) =
            (&self.best.shortfall, self.figures(&self.best.sequences), self.figures(&sequences));
        let mut gaps: Vec<u64> = (0..old.len())
            .map(|level| (old[level] + i128::from(shortfall.gap(level)) - new[level]).max(0) as u64)
            .collect();
        // A level's bound holds only among the plans that are as good for the earlier ones.
        let goal = self.brief.goal();
        let first_loss = (0..old.len())
            .find(|&level| old[level] != new[level])
            .filter(|&level| new[level] < old[level]);
        for (at, level) in goal
            .levels()
            .into_iter()
            .enumerate()
            .skip(first_loss.map_or(usize::MAX, |level| level + 1))
        {
            let all: i128 =
                self.brief.model.orders().map(|order| i128::from(goal.amount(level, order))).sum();
            gaps[at] = (all - new[at]) as u64;
        }
        let stop =
            shortfall.stop.or(Some(Stop::Steady)).filter(|_| gaps.iter().any(|&gap| gap > 0));
        drop(goal);
        self.best = Choice { sequences, shortfall: Shortfall { gaps, stop } };
    }

    /// The best plan that a brief search finds near `base`, which need not keep the rules.
    pub fn repair(&self, base: Sequences, observer: Observer<'_>) -> Result<Sequences, Problem> {
        let Brief { model, decisions, aim, .. } = &self.brief;
        let decisions = Decisions { base: Some(base), ..decisions.clone() };
        let mut goal = Goal::new(model, aim.briefly(), Some(observer))?;
        let engine = engine::new(model, &decisions)?;
        Ok(priorities::best_plan(&decisions, &*engine, &self.promised.sequences, &mut goal)?
            .sequences)
    }

    /// `may_part` is whether the book seems to have rows that belong together, and no setting says so.
    pub fn finish(self, may_part: bool) -> Plan<'static> {
        let Self {
            brief: Brief { model, decisions, matches, aim, notes, breaking },
            engine,
            promised,
            best,
        } = self;
        let goal = Goal::new(&model, aim, None).expect("it has been solved for this aim");
        let mut plan = Plan::new(&goal, decisions, engine, promised, &best);
        plan.is_spread = breaking == Breaking::Spread;
        plan.add_notes(notes);
        if may_part {
            plan.add_notes(doubts::parted_orders(&plan));
        }
        if let Some(matches) = matches {
            matches.compare(&mut plan);
        }
        plan
    }
}
