//! Gives each step of the history its plan, once. After that the step always has the same, from its snapshot.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};

use super::desk::Desk;
use super::lock;
use super::planned::{Earlier, Planned};
use super::reading::Readings;
use super::refusal::Refusal;
use super::workspace::{Files, History, Outcome, Step, Workspace};
use crate::book::Book;
use crate::notation::text::grouped;
use crate::notation::{Decimal, Problem};
use crate::planning::Plan;
use crate::planning::resume::{Before, Snapshot};
use crate::report::words;
use crate::settings::Setting;

#[derive(Default)]
pub(super) struct Planner {
    /// Whoever holds it may search.
    recent: Mutex<Recent>,
    search: Mutex<Search>,
}

/// The plans that are in memory, each with its step's id.
#[derive(Default)]
struct Recent {
    shown: Option<(u64, Result<Arc<Planned>, Problem>)>,
    /// The last plan that was shown, and the one that it was compared with.
    plans: Vec<(u64, Arc<Plan<'static>>)>,
}

#[derive(Default)]
struct Search {
    /// What its best plan achieves, and its bound.
    progress: Option<(Decimal, Decimal)>,
    is_stopped: bool,
}

impl Planner {
    /// The plan at a `revision`. A search ends as soon as the workspace goes on from that.
    pub fn planned(
        &self,
        workspace: &Workspace,
        readings: &Readings,
        revision: u64,
    ) -> Result<Arc<Planned>, Refusal> {
        let mut recent = lock(&self.recent);
        let history = workspace.at(revision)?;
        let id = history.step().id;
        if let Some((shown_id, shown)) = &recent.shown
            && *shown_id == id
        {
            return Ok(shown.clone()?);
        }
        let shown = match self.make(workspace, readings, &history, &mut recent) {
            Ok(planned) => Ok(Arc::new(planned)),
            Err(Refusal::Problem(problem)) => Err(problem),
            Err(other) => return Err(other),
        };
        // A search that was outdated may have failed for that alone.
        workspace.at(revision)?;
        recent.shown = Some((id, shown.clone()));
        Ok(shown?)
    }

    fn make(
        &self,
        workspace: &Workspace,
        readings: &Readings,
        history: &History,
        recent: &mut Recent,
    ) -> Result<Planned, Refusal> {
        let files = &workspace.files;
        let step = history.step();
        let book = readings.of(&step.desk, files)?.book.clone()?;
        let earlier = recent.earlier(history, &book, readings, files);

        let (plan, outcome) = match (recent.plan_of(step, readings, files)?, &step.outcome) {
            (Some(plan), Some(outcome)) => (plan, outcome.clone()),
            _ => {
                let before = match &earlier {
                    Some(earlier) if has_the_same_figures(earlier.plan.book(), &book) => {
                        if asks_the_same(&earlier.step.desk, &step.desk, files) {
                            Before::ToRepair(&earlier.plan)
                        } else {
                            Before::ToBeat(&earlier.plan)
                        }
                    }
                    _ => Before::Nothing,
                };
                self.search(workspace, history, &book, before)?
            }
        };
        recent.plans = vec![(step.id, plan.clone())];
        if let Some(earlier) = &earlier {
            recent.plans.push((earlier.step.id, earlier.plan.clone()));
        }
        Ok(Planned::new(&step.desk, files, plan, outcome.is_reproducible, earlier)?)
    }

    /// Finds the plan of the current step, in view of the plan `before`, and saves it there.
    fn search(
        &self,
        workspace: &Workspace,
        history: &History,
        book: &Book,
        before: Before<'_>,
    ) -> Result<(Arc<Plan<'static>>, Outcome), Refusal> {
        let desk = history.desk();
        let files = &workspace.files;
        let revision = history.revision;
        let observer = |achieved, bound| {
            let mut search = lock(&self.search);
            search.progress = Some((achieved, bound));
            let ends = search.is_stopped || workspace.at(revision).is_err();
            if ends { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        *lock(&self.search) = Search::default();
        let found = desk.settings(files)?.plan_after(book, before, Box::new(observer));
        *lock(&self.search) = Search::default();

        let (plan, snapshot) = found?;
        let saved = workspace.change(revision, |history| {
            let json = serde_json::to_vec(&snapshot).expect("a snapshot is only numbers and lists");
            history.steps[history.current].outcome = Some(Outcome {
                snapshot: files.put(json),
                headline: words::headline(&plan),
                is_reproducible: !matches!(before, Before::ToRepair(_))
                    && desk.kept.is_none()
                    && plan.is_exact(),
            });
            Ok(())
        })?;
        Ok((Arc::new(plan), saved.step().outcome.clone().expect("it has just been set")))
    }

    /// How far a search has come, or null if there is none.
    pub fn progress(&self) -> Value {
        let Some((achieved, bound)) = lock(&self.search).progress else { return Value::Null };
        json!({ "achieved": grouped(achieved), "bound": grouped(bound) })
    }

    /// Ends a search with its best plan.
    pub fn stop(&self) {
        lock(&self.search).is_stopped = true;
    }
}

impl Recent {
    /// The last plan before the current step, if it can be compared with a plan for this `book`.
    fn earlier<'a>(
        &self,
        history: &'a History,
        book: &Book,
        readings: &Readings,
        files: &Files,
    ) -> Option<Earlier<'a>> {
        let (step, since) = history.last_planned()?;
        if !is_comparable(&step.desk, history.desk()) {
            return None;
        }
        let plan = self.plan_of(step, readings, files).ok().flatten()?;
        (plan.book().rows == book.rows).then_some(Earlier { step, plan, since })
    }

    /// `None` if a `step` has no plan yet, or has one from a release that read its files in another way.
    fn plan_of(
        &self,
        step: &Step,
        readings: &Readings,
        files: &Files,
    ) -> Result<Option<Arc<Plan<'static>>>, Problem> {
        if let Some((_, plan)) = self.plans.iter().find(|(id, _)| *id == step.id) {
            return Ok(Some(plan.clone()));
        }
        let Some(outcome) = &step.outcome else { return Ok(None) };
        let Ok(snapshot) = serde_json::from_slice::<Snapshot>(&files.get(&outcome.snapshot)?)
        else {
            return Ok(None);
        };
        let book = readings.of(&step.desk, files)?.book.clone()?;
        Ok(step.desk.settings(files)?.restore(&book, &snapshot)?.map(Arc::new))
    }
}

/// Whether the two are for the same week. They are not if the start or what is running has been put right in between.
fn is_comparable(earlier: &Desk, later: &Desk) -> bool {
    let is_put_right =
        earlier.awaits_running && (!later.awaits_running || earlier.plant != later.plant);
    (&earlier.book, &earlier.kept) == (&later.book, &later.kept) && !is_put_right
}

/// Whether a plan for the `earlier` desk is a good start for the `later`. Another aim calls for a whole search.
fn asks_the_same(earlier: &Desk, later: &Desk, files: &Files) -> bool {
    let search = |desk: &Desk| {
        let aim = desk.form(files).ok().and_then(|mut form| form.remove("maximize"));
        (aim, desk.time_limit.clone(), desk.searches, desk.has(Setting::Reshuffle))
    };
    search(earlier) == search(later)
}

/// A correction may have changed what each row asks for.
fn has_the_same_figures(earlier: &Book, later: &Book) -> bool {
    earlier.quantities.units == later.quantities.units
        && earlier.dues == later.dues
        && earlier.values.as_ref().ok() == later.values.as_ref().ok()
}
