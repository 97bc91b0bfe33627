//! A plan in the making: first what is decided about a model, and then what is chosen for it.

use super::aim::{Aim, Observer};
use super::decisions::{Decisions, Sequences};
use super::engine::{self, Choice, Divided, Engine, Goal, Lenience, Shortfall, Wanted};
use super::keep::Matches;
use super::layout::{self, Layout, Part, Recut};
use super::model::Model;
use super::rules::promises::Breaking;
use super::rules::{doubts, freeze, held, parts, priorities, promises, wishes};
use super::{Options, Plan};
use crate::book::Book;
use crate::notation::{Notes, Problem};
use crate::plant::Plant;
use crate::solver::Stop;

/// All that is settled before any search.
pub(super) struct Brief<'a> {
    pub model: Model,
    pub decisions: Decisions,
    pub matches: Option<Matches<'a>>,
    pub aim: Aim,
    breaking: Breaking,
    /// Whether promises may break, but not the dates of the kept plan.
    holds_kept_dates: bool,
    pub notes: Notes,
}

pub(super) struct Draft<'a> {
    pub brief: Brief<'a>,
    engine: Box<dyn Engine>,
    /// The promises alone, and the whole plan.
    pub promised: Choice,
    pub best: Choice,
}

impl<'a> Brief<'a> {
    pub fn new(book: &Book, plant: &Plant, options: &Options<'a>) -> Result<Self, Problem> {
        let mut notes = book.notes.clone();
        let mut model = Model::new(book, plant, &options.wishes.prefer, &mut notes)?;
        let mut matches = options.keep.map(|earlier| Matches::new(earlier, &model)).transpose()?;
        let running = wishes::running(&model, &options.wishes.running)?;
        let mut cuts = matches.as_mut().map(|matches| matches.cuts(&model)).unwrap_or_default();
        parts::cut_running(&model, &running, &mut cuts);
        if !cuts.is_empty() {
            model = model.cut(&cuts);
        }

        let mut decisions = Decisions::new(&model);
        decisions.is_steady = !options.wishes.reshuffles;
        parts::promise(&model, &cuts, &mut decisions);
        if let Some(matches) = &matches {
            matches.decide(&model, &mut decisions);
            matches.warn_of_stale_start(&model, &mut notes);
        }
        wishes::grant(&model, &options.wishes, &running, &mut decisions, &mut notes)?;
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
        let holds_kept_dates =
            breaking != Breaking::Refused && held::still_runs(&model, &decisions).is_some();
        Ok(Self { model, decisions, matches, aim: options.aim, breaking, holds_kept_dates, notes })
    }

    /// The same, for a search that ends when it has stopped gaining.
    pub fn briefly(self) -> Self {
        Self { aim: self.aim.briefly(), ..self }
    }

    pub fn solve(mut self, observer: Option<Observer<'_>>) -> Result<Draft<'a>, Problem> {
        // The goal borrows its model, so it gets copies: of the first, and of any that is cut for the promises.
        let first = self.model.clone();
        let cut;
        let mut goal = Goal::new(&first, self.aim, observer)?;
        if self.breaking != Breaking::Refused
            && let Some(time) = self.aim.repair_time
        {
            goal.end_within(time);
        }
        let mut held = held::still_runs(&first, &self.decisions);
        let may_divide = first.may_divide();
        let mut is_recut = false;
        if may_divide {
            goal.keep_back(parts::share_of_time(&first));
            if let Some(recut) = parts::for_promises(&mut self.decisions, held.as_ref(), &mut goal)?
            {
                held = held.map(|held| held.within(&first, &recut));
                cut = recut.model;
                goal.model = &cut;
                self.model = cut.clone();
                self.decisions = recut.decisions;
                is_recut = true;
            }
        }

        let (model, decisions) = (goal.model, &mut self.decisions);
        let (mut promised, engine) =
            promises::place(model, decisions, held.as_ref(), self.breaking, &mut goal)?;
        parts::doubt_broken(decisions, &mut promised.shortfall, &goal);
        if let Some(time) = self.aim.repair_time {
            goal.end_within(time);
        }
        let best = priorities::best_plan(decisions, &*engine, &promised.sequences, &mut goal)?;
        let mut draft = Draft { brief: self, engine, promised, best };
        let is_unchanged = match held {
            Some(held) if !is_recut => draft.hold_if_unchanged(held)?,
            _ => false,
        };
        if may_divide || first.is_cut() {
            goal.keep_back(0.0);
            draft.divide(is_unchanged, &mut goal)?;
        }
        Ok(draft)
    }

    /// Cuts the model as another plan's `layout` is, as far as it allows, and starts from that.
    pub fn start_from(&mut self, layout: &Layout) -> Result<(), Problem> {
        let mut layout =
            engine::allowed(layout, &self.decisions, &Goal::new(&self.model, self.aim, None)?);
        layout.resize(self.model.lines.len(), Vec::new());
        let Recut { model, decisions, sequences } =
            layout::recut(&self.model, &self.decisions, &layout);
        self.model = model;
        self.decisions = Decisions { base: Some(sequences), ..decisions };
        Ok(())
    }

    /// The draft that has the choices of another, whose brief differed from this in nothing that matters.
    pub fn copy(mut self, other: &Draft<'_>) -> Result<Draft<'a>, Problem> {
        if other.brief.model.is_cut() || self.model.is_cut() {
            let Brief { model, decisions, .. } = &other.brief;
            let own_order = |&order| self.model.order_at(model.index(order));
            self.decisions.waived = decisions.waived.iter().map(own_order).collect();
            let recut = layout::recut(&self.model, &self.decisions, &other.layout());
            (self.model, self.decisions) = (recut.model, recut.decisions);
        }
        self.decisions.waived.clone_from(&other.brief.decisions.waived);
        self.decisions.new_dates.clone_from(&other.brief.decisions.new_dates);
        self.with_choices(other.promised.clone(), other.best.clone())
    }

    /// The draft that has these choices, with no search.
    pub fn with_choices(self, promised: Choice, best: Choice) -> Result<Draft<'a>, Problem> {
        let engine = engine::new(&self.model, &self.decisions)?;
        Ok(Draft { brief: self, engine, promised, best })
    }

    fn goal(&self) -> Goal<'_> {
        Goal::new(&self.model, self.aim, None).expect("it has been solved for this aim")
    }
}

impl Draft<'_> {
    /// Goes back to the kept plan if nothing has changed, and says whether it did. A search that was cut short
    /// would gain from a second run, but the floor would rather keep its plan.
    fn hold_if_unchanged(&mut self, held: held::Held) -> Result<bool, Problem> {
        let Brief { model, decisions, matches: Some(matches), breaking, .. } = &mut self.brief
        else {
            return Ok(false);
        };
        let is_held = self.best.sequences == held.sequences && !model.may_divide();
        if is_held
            || !decisions.is_steady
            || decisions.base.is_some()
            || *breaking == Breaking::Refused && !held.dates.is_empty()
        {
            return Ok(false);
        }
        let as_kept = Decisions { new_dates: held.dates, ..decisions.clone() };
        let engine = engine::new(model, &as_kept)?;
        if !held::is_unchanged(model, &as_kept, &*engine, &held.sequences, matches) {
            return Ok(false);
        }
        if !as_kept.new_dates.keys().all(|order| decisions.new_dates.contains_key(order)) {
            self.promised.shortfall.stop = Some(Stop::Steady);
        }
        self.engine = engine;
        *decisions = as_kept;
        self.promised.sequences.clone_from(&held.sequences);
        self.adopt(held.sequences);
        Ok(true)
    }

    pub fn layout(&self) -> Layout {
        layout::of(&self.brief.model, &self.best.sequences)
    }

    /// Goes on from the best plan by parts and short orders. A kept plan that `is_unchanged` stays, unless it has
    /// none of those and its objective gains by some: no kept plan shows whether they were allowed.
    fn divide(&mut self, is_unchanged: bool, goal: &mut Goal<'_>) -> Result<(), Problem> {
        let model = goal.model;
        let own = [self.layout()];
        if !model.may_divide() {
            return self.recut(&own[0], self.best.shortfall.clone());
        }
        let decisions = &self.brief.decisions;
        if !is_unchanged {
            return self.take(engine::divide(decisions, Wanted::Plan, &own, goal));
        }
        let searched =
            (!model.is_cut()).then(|| engine::divide(decisions, Wanted::Plan, &own, goal));
        let kept = engine::divide(decisions, Wanted::BestStart, &own, goal);
        let is_partial = |part: &Part| part.quantity < model.whole(part.index);
        let gains_by_parts = |found: &Divided| {
            found.figures > kept.figures && found.layout.iter().flatten().any(is_partial)
        };
        self.take(searched.filter(gains_by_parts).unwrap_or(kept))
    }

    /// Takes an `other` plan if that keeps every rule and is better, or is as good and it `prefers_other`.
    pub fn offer(
        &mut self,
        other: Layout,
        prefers_other: bool,
        observer: Observer<'_>,
    ) -> Result<(), Problem> {
        let Brief { model, decisions, aim, .. } = &self.brief;
        let mut goal = Goal::new(model, aim.briefly(), Some(observer))?;
        let starts = if prefers_other { [other, self.layout()] } else { [self.layout(), other] };
        let found = engine::divide(decisions, Wanted::BestStart, &starts, &mut goal);
        drop(goal);
        if found.layout == self.layout() {
            return Ok(());
        }
        self.take(Divided { stop: found.stop.or(self.best.shortfall.stop), ..found })
    }

    /// Makes what a search for parts has `found` the best plan.
    fn take(&mut self, found: Divided) -> Result<(), Problem> {
        let gaps: Vec<u64> = found
            .bounds
            .iter()
            .zip(&found.figures)
            .map(|(bound, figure)| (bound - figure) as u64)
            .collect();
        let anchors = self.brief.decisions.anchors();
        let is_repair = anchors.is_some_and(|kept| kept.iter().any(|orders| !orders.is_empty()));
        let stop = match found.stop {
            None | Some(Stop::NoGain) if is_repair => Stop::Steady,
            stop => stop.unwrap_or(Stop::NoGain),
        };
        self.recut(&found.layout, Shortfall::new(gaps, Some(stop)))
    }

    /// Makes a `layout` the best plan. Each row that it lacks is whole again.
    fn recut(&mut self, layout: &Layout, shortfall: Shortfall) -> Result<(), Problem> {
        let Recut { model, mut decisions, sequences } =
            layout::recut(&self.brief.model, &self.brief.decisions, layout);
        decisions.placed = Some(sequences.clone());
        self.engine = engine::new(&model, &decisions)?;
        let mut goal = Goal::new(&model, self.brief.aim, None)?;
        self.promised.sequences =
            self.engine.most_promises(&decisions, Lenience::Briefly, &mut goal).sequences;
        drop(goal);
        self.brief.model = model;
        self.brief.decisions = decisions;
        self.best = Choice { sequences, shortfall };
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
        let shortfall = &self.best.shortfall;
        let old = self.figures(&self.best.sequences);
        let new = self.figures(&sequences);
        let mut gaps: Vec<u64> = (0..old.len())
            .map(|level| (old[level] + i128::from(shortfall.gap(level)) - new[level]).max(0) as u64)
            .collect();
        // A level's bound holds only among the plans that are as good for the earlier ones.
        if let Some(first_change) = (0..old.len()).find(|&level| old[level] != new[level])
            && new[first_change] < old[first_change]
        {
            let goal = self.brief.goal();
            for (at, level) in goal.levels().into_iter().enumerate().skip(first_change + 1) {
                let amount = |order| i128::from(goal.amount(level, order));
                let all: i128 = self.brief.model.orders().map(amount).sum();
                gaps[at] = (all - new[at]) as u64;
            }
        }
        let stop = shortfall.stop.or(Some(Stop::Steady));
        self.best = Choice { sequences, shortfall: Shortfall::new(gaps, stop) };
    }

    /// The best plan that a brief search finds near `base`, which need not keep the rules.
    pub fn repair(&self, base: Sequences, observer: Observer<'_>) -> Result<Sequences, Problem> {
        let Brief { model, decisions, aim, .. } = &self.brief;
        let decisions = Decisions { base: Some(base), ..decisions.clone() };
        let mut goal = Goal::new(model, aim.briefly(), Some(observer))?;
        let engine = engine::new(model, &decisions)?;
        let best =
            priorities::best_plan(&decisions, &*engine, &self.promised.sequences, &mut goal)?;
        Ok(best.sequences)
    }

    /// `may_part` is whether the book seems to have rows that belong together, and no setting says so.
    pub fn finish(self, may_part: bool) -> Plan<'static> {
        let Self { brief, engine, promised, best } = self;
        let Brief { model, decisions, matches, aim, notes, breaking, holds_kept_dates } = brief;
        let goal = Goal::new(&model, aim, None).expect("it has been solved for this aim");
        let mut plan = Plan::new(&goal, decisions, engine, promised, &best);
        plan.is_spread = breaking == Breaking::Spread;
        plan.holds_kept_dates = holds_kept_dates;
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
