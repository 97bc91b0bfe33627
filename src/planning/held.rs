//! A plan that holds its book, for a face that keeps it between calls.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::{Plan, Settings};
use crate::book::Book;
use crate::notation::{Decimal, Problem};

self_cell::self_cell!(
    /// A [`Plan`] with no lifetime.
    pub struct HeldPlan {
        owner: Arc<Book>,
        #[covariant]
        dependent: Plan,
    }
);

impl HeldPlan {
    /// The same as [`Settings::plan`].
    pub fn of(
        book: Arc<Book>,
        settings: &Settings,
        observer: impl FnMut(Decimal, Decimal) -> ControlFlow<()>,
    ) -> Result<Self, Problem> {
        Self::try_new(book, |book| settings.plan(book, observer))
    }

    /// The plan.
    pub fn plan(&self) -> &Plan<'_> {
        self.borrow_dependent()
    }
}
