//! Works out the book and the plan from the desk, once for each change to it. Every method here may
//! block, and a search ends as soon as the desk changes under it.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde_json::{Value, json};

use super::desk::Desk;
use super::planned::Planned;
use super::reading::Reading;
use crate::notation::text::grouped;
use crate::notation::{Decimal, Problem, ProblemKind};

type Outcome = Result<Arc<Planned>, Problem>;

pub(super) struct Bench {
    /// Each change makes a new one.
    desk: Mutex<Arc<Desk>>,
    reading: Mutex<Option<Arc<Reading>>>,
    planning: Mutex<Planning>,
    search: Mutex<Search>,
}

#[derive(Default)]
struct Planning {
    /// The desk that was last planned, and what came of it.
    latest: Option<(Arc<Desk>, Outcome)>,
    /// The last plan that was made, which the next is compared with.
    last_plan: Option<Arc<Planned>>,
}

#[derive(Default)]
struct Search {
    /// What its best plan achieves, and its bound.
    progress: Option<(Decimal, Decimal)>,
    is_stopped: bool,
}

impl Bench {
    pub fn new(desk: Desk) -> Self {
        let (reading, planning, search) = Default::default();
        Self { desk: Mutex::new(Arc::new(desk)), reading, planning, search }
    }

    pub fn desk(&self) -> Arc<Desk> {
        lock(&self.desk).clone()
    }

    /// A change that fails leaves the desk as it was.
    pub fn change<T>(
        &self,
        change: impl FnOnce(&mut Desk) -> Result<T, Problem>,
    ) -> Result<T, Problem> {
        let mut current = lock(&self.desk);
        let mut desk = Desk::clone(&current);
        let result = change(&mut desk)?;
        *current = Arc::new(desk);
        Ok(result)
    }

    pub fn reading(&self, desk: &Desk) -> Result<Arc<Reading>, Problem> {
        let none = || ProblemKind::Setting.problem("there is no book yet", "drop one on this page");
        let (file, settings) = (desk.book.as_ref().ok_or_else(none)?, desk.book_settings()?);
        let mut last = lock(&self.reading);
        last.take_if(|reading| !reading.is_of(file, &settings));
        Ok(last.get_or_insert_with(|| Arc::new(Reading::new(file, &settings))).clone())
    }

    /// The plan for the desk as it now is.
    pub fn planned(&self) -> Outcome {
        let mut planning = lock(&self.planning);
        loop {
            let desk = self.desk();
            if let Some((_, result)) =
                planning.latest.as_ref().filter(|(of, _)| Arc::ptr_eq(of, &desk))
            {
                return result.clone();
            }
            *lock(&self.search) = Search::default();
            let result = self.reading(&desk).and_then(|reading| {
                let observer = |achieved, bound| self.observe(&desk, (achieved, bound));
                Planned::new(&desk, &reading, planning.last_plan.as_deref(), observer).map(Arc::new)
            });
            *lock(&self.search) = Search::default();
            if Arc::ptr_eq(&desk, &self.desk()) {
                planning.last_plan = result.clone().ok().or(planning.last_plan.take());
                planning.latest = Some((desk, result));
            }
        }
    }

    fn observe(&self, desk: &Arc<Desk>, progress: (Decimal, Decimal)) -> ControlFlow<()> {
        let is_outdated = !Arc::ptr_eq(desk, &self.desk());
        let mut search = lock(&self.search);
        search.progress = Some(progress);
        if search.is_stopped || is_outdated {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    /// How far a search has come, or null if there is none.
    pub fn progress(&self) -> Value {
        let progress = lock(&self.search).progress;
        progress.map(|(achieved, bound)| json!({ "achieved": grouped(achieved), "bound": grouped(bound) })).into()
    }

    /// Ends a search with its best plan.
    pub fn stop(&self) {
        lock(&self.search).is_stopped = true;
    }
}

/// Nothing here is left half changed by a panic, so one request's does not spoil the next.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
