//! The spans around each order's due date: its lead time, its grace, and how early it may start.

use super::Clock;
use super::orders::Order;
use crate::book::{Book, Dues};
use crate::notation::span::Span;
use crate::notation::stamp::LAST_SECOND;
use crate::notation::terms::Grace;
use crate::notation::{Decimal, Problem, ProblemKind};
use crate::plant::Plant;
use crate::settings::Setting;

/// The most decimals that a span adds to a plain book's times.
const MAX_SCALE: u32 = 9;

/// All are in the smallest unit of the due dates. Each rounds to the safe side.
#[derive(Clone, Debug, Default)]
pub(super) struct Terms {
    /// The decimals of that unit, and how many of it one of the book's is.
    pub scale: u32,
    refinement: i64,
    /// That of the plant, and that of each row of the book if it has such a column.
    pub usual_lead_time: i64,
    lead_times: Vec<i64>,
    pub max_early: Option<i64>,
    /// When each order must end on its line. There are none if no order has any grace.
    pub deadlines: Vec<i64>,
}

impl Terms {
    /// All but the deadlines.
    pub fn new(book: &Book, plant: &Plant, clock: &Clock) -> Result<Self, Problem> {
        let (of_book, scale) = match &*book.dues {
            Dues::Numbers { amounts, .. } if clock.calendar.is_none() => {
                (amounts.scale, amounts.scale.max(finest(book, plant)))
            }
            _ => (0, 0),
        };
        let mut terms = Self { scale, refinement: 10i64.pow(scale - of_book), ..Self::default() };
        let lead_time =
            |span: Span, setting| Ok(clock.capped(clock.length(span, setting)?.ceil_at(scale)));
        terms.usual_lead_time =
            plant.lead_time.map_or(Ok(0), |span| lead_time(span, Setting::LeadTime))?;
        let own = |span: &Option<Span>| {
            span.map_or(Ok(terms.usual_lead_time), |span| lead_time(span, Setting::LeadTimeColumn))
        };
        terms.lead_times = book.terms.lead_times.iter().map(own).collect::<Result<_, Problem>>()?;
        terms.max_early = plant
            .max_early
            .map(|span| terms.rounded_down(span, Setting::MaxEarly, clock))
            .transpose()?;
        Ok(terms)
    }

    /// The same for orders that are each a part of one of the `sources`.
    pub fn for_parts(&self, sources: &[usize]) -> Self {
        Self {
            deadlines: sources
                .iter()
                .filter_map(|&source| self.deadlines.get(source).copied())
                .collect(),
            ..self.clone()
        }
    }

    fn rounded_down(&self, span: Span, setting: Setting, clock: &Clock) -> Result<i64, Problem> {
        Ok(clock.capped(clock.length(span, setting)?.floor_at(self.scale)))
    }

    /// That of the row at an `index` of the book.
    #[inline]
    pub fn lead_time(&self, index: usize) -> i64 {
        self.lead_times.get(index).copied().unwrap_or(self.usual_lead_time)
    }

    /// Takes each order's lead time off its due date, which gives the date on its line.
    pub fn bring_forward(&self, orders: &mut [Order]) -> Result<(), Problem> {
        if self.refinement == 1 && self.usual_lead_time == 0 && self.lead_times.is_empty() {
            return Ok(());
        }
        for order in orders {
            let due = order.due.checked_mul(self.refinement);
            let lead_time = self.lead_time(order.index as usize);
            order.due = due.and_then(|due| due.checked_sub(lead_time)).ok_or_else(too_large)?;
        }
        Ok(())
    }

    pub fn grant_grace(
        &mut self,
        book: &Book,
        plant: &Plant,
        clock: &Clock,
        orders: &[Order],
    ) -> Result<(), Problem> {
        if plant.grace.is_none() && book.terms.graces.is_empty() {
            return Ok(());
        }
        let deadline = |order: &Order| {
            let index = order.index as usize;
            let own = book.terms.graces.get(index).copied().flatten();
            let setting = if own.is_some() { Setting::GraceColumn } else { Setting::Grace };
            let last = match (own.or(plant.grace), &clock.calendar) {
                (Some(Grace::For(span)), _) => {
                    order.due.saturating_add(self.rounded_down(span, setting, clock)?)
                }
                (Some(Grace::Until(stamp)), Some(calendar)) => {
                    calendar.due(stamp).0 - self.lead_time(index)
                }
                (Some(Grace::Any), _) => i64::MAX,
                _ => order.due,
            };
            Ok(clock.capped(Some(last.into())).max(order.due))
        };
        self.deadlines = orders.iter().map(deadline).collect::<Result<_, Problem>>()?;
        if self.deadlines.iter().zip(orders).all(|(&deadline, order)| deadline == order.due) {
            self.deadlines = Vec::new();
        }
        Ok(())
    }
}

impl Clock {
    /// A time or a span, up to the last time that there is. `None` stands for an overflow.
    fn capped(&self, units: Option<i128>) -> i64 {
        let most = if self.calendar.is_some() { LAST_SECOND } else { i64::MAX };
        units.map_or(most, |units| units.min(most.into()) as i64)
    }
}

fn too_large() -> Problem {
    let finding = "a due date less its lead time is past the limit of 9 × 10^18 of their smallest decimal unit";
    ProblemKind::Limit.problem(finding, "round the numbers, or use a larger unit")
}

/// The decimals of the finest span.
fn finest(book: &Book, plant: &Plant) -> u32 {
    let graces = book.terms.graces.iter().flatten().chain(&plant.grace);
    let graces =
        graces.filter_map(|grace| if let Grace::For(span) = grace { Some(span) } else { None });
    let spans = graces
        .chain(book.terms.lead_times.iter().flatten())
        .chain(&plant.lead_time)
        .chain(&plant.max_early);
    spans.map(|span| span.amount()).map(Decimal::scale).max().unwrap_or(0).min(MAX_SCALE)
}
