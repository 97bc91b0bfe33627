//! Whether the earlier plan had the same orders as today's, and gave them the same answers.

use super::matching::Matches;
use crate::notation::Decimal;
use crate::planning::Time;
use crate::planning::model::{Clock, Model};
use crate::planning::rules::rejections::Offered;
use crate::planning::timetable::Run;
use crate::planning::units::{Instant, OrderId};

#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Terms<'a> {
    deadline: Option<Instant>,
    /// What a day late costs.
    late_rate: Option<Decimal>,
    priority: &'a str,
}

/// A rejected order, and the earliest date that it is offered.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rejection<'a> {
    due: Option<Instant>,
    earliest: Option<Instant>,
    quantity: Option<Decimal>,
    terms: Terms<'a>,
}

impl Matches<'_> {
    pub fn has_as_many_orders(&self, model: &Model) -> bool {
        self.left.is_empty() && self.earlier.orders.len() == model.book.len()
    }

    /// Whether the earlier plan had this order, with the same quantity, due date, terms and end.
    pub fn has_run(&self, model: &Model, run: &Run) -> bool {
        let clock = &model.clock;
        let index = model.index(run.order);
        let Some(at) = self.kept[index] else { return false };
        let before = &self.earlier.orders[at as usize];
        let end = model.instant(run.line.into(), run.end);
        // An order that takes no time is shown at its start.
        let is_same_end = |then: Instant| {
            run.start == run.end
                || then == end.min(clock.limit(model.due(run.order)))
                || then == end
                || then == self.as_stored(clock.time(end), clock)
        };
        !before.differs_from(model.number(model.whole(index)))
            && !self.is_redated(before, model.due_time(run.order), clock)
            && self.ran(run.order, model).and_then(|ran| ran.end.on(clock)).is_some_and(is_same_end)
            && self.terms_then(at as usize, clock) == self.terms_now(model, run.order)
    }

    /// Whether it rejected orders with the same quantities, due dates and terms, and offered them the same dates.
    pub fn has_rejections(
        &self,
        model: &Model,
        rejected: &[OrderId],
        offers: &[Option<Offered>],
    ) -> bool {
        let clock = &model.clock;
        let mut then = Vec::new();
        for (at, order) in self.earlier.orders.iter().enumerate() {
            if !order.is_promised {
                then.push(Rejection {
                    due: order.due.on(clock),
                    earliest: order.end.on(clock),
                    quantity: order.quantity,
                    terms: self.terms_then(at, clock),
                });
            }
        }
        let shown = |date: Time| if self.earlier.is_rounded { date.to_minute() } else { date };
        let mut now = Vec::with_capacity(rejected.len());
        for (&order, offered) in rejected.iter().zip(offers) {
            let earliest = offered.and_then(|offered| offered.earliest(model, order));
            now.push(Rejection {
                due: Some(self.as_stored(model.due_time(order), clock)),
                earliest: earliest.map(|date| self.as_stored(shown(date), clock)),
                quantity: Some(model.number(model.quantity(order))),
                terms: self.terms_now(model, order),
            });
        }
        then.sort();
        now.sort();
        then == now
    }

    /// The terms of the earlier plan's order `at` a place.
    fn terms_then(&self, at: usize, clock: &Clock) -> Terms<'_> {
        let Some(terms) = self.earlier.terms.get(at) else { return Terms::default() };
        Terms {
            deadline: terms.deadline.on(clock),
            late_rate: terms.late_rate,
            priority: &terms.priority,
        }
    }

    fn terms_now<'m>(&self, model: &'m Model, order: OrderId) -> Terms<'m> {
        Terms {
            deadline: model.last_date(order).map(|last| self.as_stored(last, &model.clock)),
            late_rate: model.late_rate(order),
            priority: model.priority_name(model.priority(order)).unwrap_or_default(),
        }
    }
}
