//! Carries out the page's commands on the workspace. Every method here may block.

use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;

use super::context::Context;
use super::desk::{Desk, Upload};
use super::edits::Edit;
use super::intake::{self, Dropped};
use super::planned::Planned;
use super::planner::Planner;
use super::reading::Readings;
use super::refusal::{Refusal, unknown};
use super::workspace::{Account, History, Published, Workspace};
use crate::notation::{Problem, Wording};
use crate::report::{page, words};
use crate::settings::Setting;

pub(crate) struct Bench {
    pub(super) workspace: Workspace,
    pub(super) readings: Readings,
    pub(super) planner: Planner,
    /// The revision that was found saved, unless the command has named files.
    pub(super) resumed: Option<u64>,
}

#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "kebab-case")]
pub(super) enum Command {
    Edit(Edit),
    Example,
    /// Undoes or redoes as far as a step.
    GoTo {
        step: u64,
    },
    Publish,
    /// Keeps the promises of a plan that was published earlier, by its place among those.
    Keep {
        published: usize,
    },
    /// Tries again after a save has failed.
    Save,
}

type Changed = Result<Arc<History>, Refusal>;

impl Bench {
    /// A bench whose desk has the book and the plant file that the command has `named`.
    pub fn new(workspace: Workspace, named: [Option<&Path>; 2]) -> Result<Self, Problem> {
        let history = workspace.history();
        let names_files = named != [None, None];
        let is_resumed = !names_files && *history.desk() != Desk::default();
        let bench = Self {
            workspace,
            readings: Readings::default(),
            planner: Planner::default(),
            resumed: is_resumed.then_some(history.revision),
        };
        if names_files {
            let taken = bench.step(history.revision, |desk, context| {
                Ok(intake::take_named(desk, named, context)?)
            });
            if let Err(Refusal::Problem(problem)) = taken {
                return Err(problem);
            }
        }
        Ok(bench)
    }

    pub(super) fn run(&self, revision: u64, command: Command) -> Changed {
        match command {
            Command::Edit(edit) => {
                self.step(revision, |desk, context| Ok(edit.apply(desk, context)?))
            }
            Command::Example => {
                self.step(revision, |desk, context| Ok(intake::take_example(desk, context)?))
            }
            Command::GoTo { step } => self.workspace.change(revision, |history| {
                if history.go_to(step) { Ok(()) } else { Err(unknown("change").into()) }
            }),
            Command::Publish => self.publish(revision),
            Command::Keep { published } => self.workspace.change(revision, |history| {
                let (desk, name) = keeping(history, published)?;
                history.push(desk, format!("Keep the promises of {name}").into(), now());
                Ok(())
            }),
            Command::Save => self.workspace.change(revision, |_| Ok(())),
        }
    }

    pub(super) fn take(&self, revision: u64, drop: &[Dropped]) -> Changed {
        self.step(revision, |desk, context| intake::take(desk, drop, context))
    }

    pub(super) fn planned(&self, revision: u64) -> Result<Arc<Planned>, Refusal> {
        self.planner.planned(&self.workspace, &self.readings, revision)
    }

    /// Adds a step to the history, with the desk as a `change` leaves it.
    fn step(
        &self,
        revision: u64,
        change: impl FnOnce(&mut Desk, &Context<'_>) -> Result<Account, Refusal>,
    ) -> Changed {
        self.workspace.change(revision, |history| {
            let files = &self.workspace.files;
            let mut desk = history.desk().clone();
            // A start at a whole minute is one that people can write down.
            let context = Context { files, readings: &self.readings, now: (now() / 60 + 1) * 60 };
            let account = change(&mut desk, &context)?;
            history.push(desk, account, now());
            Ok(())
        })
    }

    /// Stores the plan that is shown, in the forms that people look at, and makes it the one that is kept.
    fn publish(&self, revision: u64) -> Changed {
        let planned = self.planned(revision)?;
        let json = planned.written("json")?;
        let workbook = planned.written("xlsx").ok();
        self.workspace.change(revision, |history| {
            let files = &self.workspace.files;
            history.published.push(Published {
                time: now(),
                book: planned.plan.book().name.to_string(),
                headline: words::headline(&planned.plan),
                json: files.put(json),
                page: files.put(page::whole(&planned.plan, Wording::Labels)),
                workbook: workbook.map(|bytes| files.put(bytes)),
            });
            let (mut desk, name) = keeping(history, history.published.len() - 1)?;
            // The orders that were taken are promised now.
            desk.changes.retain(|change| !change.is(Setting::Take));
            history.push(desk, format!("Publish {name}").into(), now());
            Ok(())
        })
    }
}

/// The desk that keeps the promises of the published plan at index `at`, and that plan's name.
fn keeping(history: &History, at: usize) -> Result<(Desk, String), Problem> {
    let published = history.published.get(at).ok_or_else(|| unknown("plan"))?;
    let name = format!("plan {}", at + 1);
    let mut desk = history.desk().clone();
    desk.keep(Some(Upload { name: name.clone(), blob: published.json.clone() }));
    Ok((desk, name))
}

/// In seconds since 1970.
fn now() -> i64 {
    jiff::Timestamp::now().as_second()
}
