//! What a workspace stores beside its files: each change with the plan that it led to, and the published plans.
//! Its keys are a promise. `docs/reference/workspace.md` describes them.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::Blob;
use crate::workbench::desk::Desk;

pub(super) const FORMAT: u64 = 1;
/// So many changes can be undone, or fewer if their files together would pass `MOST_BYTES`.
pub(in crate::workbench) const MOST_CHANGES: usize = 100;
const MOST_BYTES: u64 = 2 << 30;

#[derive(Clone, Serialize, Deserialize)]
pub(in crate::workbench) struct History {
    format: u64,
    /// It rises with every command, also with one that undoes another.
    pub revision: u64,
    /// The oldest first. Those after the `current` one have been undone.
    pub steps: Vec<Step>,
    pub current: usize,
    pub published: Vec<Published>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(in crate::workbench) struct Step {
    /// The revision that it made.
    pub id: u64,
    /// In seconds since 1970.
    pub time: i64,
    pub account: Account,
    pub desk: Desk,
    /// A plan is made only once someone looks at it.
    pub outcome: Option<Outcome>,
}

/// What a change was, and what else followed from it, in a sentence each.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(in crate::workbench) struct Account {
    pub words: String,
    pub notes: Vec<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(in crate::workbench) struct Outcome {
    pub snapshot: Blob,
    pub headline: String,
    /// Whether a run from scratch gives the same plan.
    pub is_reproducible: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub(in crate::workbench) struct Published {
    pub time: i64,
    pub book: String,
    pub headline: String,
    pub json: Blob,
    pub page: Blob,
    /// A plan may be too large for a workbook.
    pub workbook: Option<Blob>,
}

impl Default for History {
    fn default() -> Self {
        let steps = vec![Step::default()];
        Self { format: FORMAT, revision: 0, steps, current: 0, published: Vec::new() }
    }
}

impl From<String> for Account {
    fn from(words: String) -> Self {
        Self { words, notes: Vec::new() }
    }
}

impl Step {
    pub(super) fn blobs(&self) -> impl Iterator<Item = &Blob> {
        self.desk.blobs().chain(self.outcome.iter().map(|outcome| &outcome.snapshot))
    }
}

impl History {
    pub fn step(&self) -> &Step {
        &self.steps[self.current]
    }

    pub fn desk(&self) -> &Desk {
        &self.step().desk
    }

    /// The latest step before the current one that has a plan, and the steps that have followed it.
    pub fn last_planned(&self) -> Option<(&Step, &[Step])> {
        let at = self.steps[..self.current].iter().rposition(|step| step.outcome.is_some())?;
        Some((&self.steps[at], &self.steps[at + 1..=self.current]))
    }

    /// Goes on to another `desk`, unless it is the same. One that has been planned before has that plan again.
    pub fn push(&mut self, desk: Desk, account: Account, time: i64) {
        if desk == *self.desk() {
            return;
        }
        let mut alike = self.steps.iter().rev().filter(|step| step.desk == desk);
        let outcome = alike.find_map(|step| step.outcome.clone());
        self.revision += 1;
        self.steps.truncate(self.current + 1);
        self.steps.push(Step { id: self.revision, time, account, desk, outcome });
        // The last change can always be undone.
        while self.steps.len() > MOST_CHANGES + 1
            || (self.steps.len() > 2 && self.bytes() > MOST_BYTES)
        {
            self.steps.remove(0);
        }
        self.current = self.steps.len() - 1;
    }

    /// Undoes or redoes as far as the step with an `id`, and says whether there is one.
    pub fn go_to(&mut self, id: u64) -> bool {
        let Some(at) = self.steps.iter().position(|step| step.id == id) else { return false };
        if at != self.current {
            self.revision += 1;
            self.current = at;
        }
        true
    }

    fn bytes(&self) -> u64 {
        let blobs: HashSet<&Blob> = self.steps.iter().flat_map(Step::blobs).collect();
        blobs.iter().map(|blob| blob.size).sum()
    }

    pub(super) fn blobs(&self) -> HashSet<&Blob> {
        let published = self
            .published
            .iter()
            .flat_map(|plan| [&plan.json, &plan.page].into_iter().chain(&plan.workbook));
        self.steps.iter().flat_map(Step::blobs).chain(published).collect()
    }
}
