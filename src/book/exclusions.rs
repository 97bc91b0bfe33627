//! Leaves rows out by `--where` and `--status`, and accounts for them.

use super::layout::Layout;
use super::role::Role;
use super::status::{Status, Statuses};
use super::tally::Tally;
use crate::notation::text::{count, grouped, quoted};
use crate::notation::{Notes, Pointer};
use crate::sheets::Row;

pub(super) struct Exclusions<'a> {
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

    #[inline]
    pub fn keeps(&mut self, row: Row<'_>) -> bool {
        self.tested += 1;
        if !self.layout.filter.passes(row) {
            if self.passed == 0 {
                let columns = self.layout.filter.columns().zip(&mut self.held);
                columns.for_each(|(at, held)| held.add(row.cell(at).text));
            }
            return false;
        }
        self.passed += 1;
        !self
            .statuses
            .as_mut()
            .is_some_and(|(at, statuses)| statuses.add(row.cell(*at).text) == Status::Finished)
    }

    pub fn explain(&self, notes: &mut Notes) {
        let name = |at: usize| quoted(&self.layout.header.cells[at]);
        if !self.held.is_empty() {
            let (left_out, all) = (grouped(self.tested - self.passed), count(self.tested, "row"));
            notes.assume(format!("--where leaves out {left_out} of {all}."));
        }
        if self.passed == 0 && self.tested > 0 {
            let describe = |(at, held): (usize, &Tally)| {
                format!(" Column {} holds {}.", name(at), held.describe())
            };
            let columns: String =
                self.layout.filter.columns().zip(&self.held).map(describe).collect();
            notes.point(
                format!("--where leaves no row.{columns}"),
                "",
                Pointer::default().offer_filter(),
            );
        }
        if let Some((column, statuses)) = &self.statuses {
            let [open, doubtful, finished] = [Status::Open, Status::Doubtful, Status::Finished]
                .map(|status| statuses.tally(status));
            let listed = |tally: &Tally| match tally.total {
                0 => "no row".into(),
                rows => format!("{}: {}", count(rows, "row"), tally.describe()),
            };
            notes.assume(format!(
                "--status leaves out {}. It keeps {}.",
                listed(finished),
                listed(open)
            ));
            if doubtful.total > 0 {
                let finding =
                    format!("--status cannot tell whether work is left in {}.", listed(doubtful));
                let advice = "They are planned, unless --where leaves them out.";
                notes.point(finding, advice, Pointer::column(*column).offer_filter());
            } else if open.total == 0 && finished.total > 0 {
                notes.warn("--status leaves no row: every order is finished or cancelled.");
            }
        }
    }
}
