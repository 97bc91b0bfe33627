//! Leaves rows out by `--where` and `--status`, and accounts for them.

use super::left_out::Cause;
use super::status::{Status, Statuses};
use crate::book::layout::Layout;
use crate::book::role::Role;
use crate::book::tally::Tally;
use crate::notation::text::{count, grouped, quoted};
use crate::notation::{Notes, Part, phrase};
use crate::settings::Setting;
use crate::sheets::Row;

pub(crate) struct Exclusions<'a> {
    layout: &'a Layout,
    tested: usize,
    passed: usize,
    /// What each tested column holds, until a row passes.
    held: Vec<Tally>,
    /// The place of the column of statuses, and its cells.
    statuses: Option<(usize, Statuses)>,
}

impl<'a> Exclusions<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        let held = layout.filter.columns().map(|_| Tally::default()).collect();
        let statuses =
            layout.field(Role::Status).map(|field| (field.places[0], Statuses::new(&field.header)));
        Self { layout, tested: 0, passed: 0, held, statuses }
    }

    /// Why a `row` is left out, if it is.
    #[inline]
    pub fn exclude(&mut self, row: Row<'_>) -> Option<Cause> {
        self.tested += 1;
        if !self.layout.filter.passes(row) {
            if self.passed == 0 {
                for (at, held) in self.layout.filter.columns().zip(&mut self.held) {
                    held.add(row.cell(at).text);
                }
            }
            return Some(Cause::Filtered);
        }
        self.passed += 1;
        let (at, statuses) = self.statuses.as_mut()?;
        (statuses.add(row.cell(*at).text) == Status::Finished).then_some(Cause::Finished)
    }

    pub fn explain(&self, notes: &mut Notes) {
        self.explain_filter(notes);
        self.explain_statuses(notes);
    }

    fn explain_filter(&self, notes: &mut Notes) {
        let name = |at: usize| quoted(&self.layout.header.cells[at]);
        let filter = || Part::Subject(Setting::Where, "The test of the rows");
        if !self.held.is_empty() {
            let left_out = grouped(self.tested - self.passed);
            let all = count(self.tested, "row");
            notes.assume(phrase!({filter()} " leaves out {left_out} of {all}."));
        }
        if self.passed == 0 && self.tested > 0 {
            let describe = |(at, held): (usize, &Tally)| {
                format!(" Column {} holds {}.", name(at), held.describe())
            };
            let columns: String =
                self.layout.filter.columns().zip(&self.held).map(describe).collect();
            notes.warn(phrase!({filter()} " leaves no row.{columns}"), "").offer_filter();
        }
    }

    fn explain_statuses(&self, notes: &mut Notes) {
        let Some((column, statuses)) = &self.statuses else { return };
        let status = || Part::Subject(Setting::Status, "The status");
        let [open, doubtful, finished] =
            [Status::Open, Status::Doubtful, Status::Finished].map(|status| statuses.tally(status));
        let listed = |tally: &Tally| match tally.total {
            0 => "no row".into(),
            rows => format!("{}: {}", count(rows, "row"), tally.describe()),
        };
        let [left_out, kept, in_doubt] = [finished, open, doubtful].map(listed);
        notes.assume(phrase!({status()} " leaves out {left_out}. It keeps {kept}."));
        if doubtful.total > 0 {
            let finding = phrase!({status()} " cannot tell whether work is left in {in_doubt}.");
            let advice = phrase!("They are planned, unless " Where " leaves them out.");
            notes.warn(finding, advice).at_column(*column).offer_filter();
        } else if open.total == 0 && finished.total > 0 {
            notes.warn(
                phrase!({status()} " leaves no row: every order is finished or cancelled."),
                "",
            );
        }
    }
}
