//! The orders of a plan that are made in parts, or accepted short.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Entry, Plan, Totals};
use crate::notation::Decimal;
use crate::planning::model::Model;
use crate::planning::timetable::Timetable;
use crate::planning::units::{OrderId, Quantity};

/// It is empty unless an order has several parts.
#[derive(Debug, Default)]
pub(super) struct Parts {
    /// For the position of each part, those of all the parts of its order, as they start.
    siblings: HashMap<u32, Arc<[u32]>>,
}

impl Parts {
    pub fn new(model: &Model, timetable: &Timetable) -> Self {
        if !model.is_cut() {
            return Self::default();
        }
        let runs = &timetable.runs;
        let mut by_order: HashMap<OrderId, Vec<u32>> = HashMap::new();
        for (position, run) in (0..).zip(runs) {
            let parts = model.parts_of(run.order);
            if parts.len() > 1 {
                by_order.entry(parts.start).or_default().push(position);
            }
        }
        let mut siblings = HashMap::new();
        for mut positions in by_order.into_values() {
            let start = |&at: &u32| {
                let run = &runs[at as usize];
                model.lines[usize::from(run.line)].resumption(run.start)
            };
            positions.sort_by_key(start);
            let positions: Arc<[u32]> = positions.into();
            siblings.extend(positions.iter().map(|&position| (position, positions.clone())));
        }
        Self { siblings }
    }

    /// The positions of all the parts of the order at a `position`, if it has several.
    #[inline]
    pub fn siblings_of(&self, position: usize) -> &[u32] {
        if self.siblings.is_empty() {
            &[]
        } else {
            self.siblings.get(&(position as u32)).map_or(&[], |positions| positions)
        }
    }

    /// Whether an order is listed at this `position`, which is that of its first part.
    #[inline]
    pub fn is_first(&self, position: usize) -> bool {
        self.siblings_of(position).first().is_none_or(|&first| first as usize == position)
    }
}

impl Plan<'_> {
    pub(crate) fn has_parts(&self) -> bool {
        !self.parts.siblings.is_empty()
    }

    /// The orders that run with less than their quantity.
    pub(crate) fn short(&self) -> impl Iterator<Item = Entry<'_>> + Clone {
        let candidates = if self.model.is_cut() { self.book().len() } else { 0 };
        self.orders_in(0..candidates).filter(|entry| entry.accepted_quantity().is_some())
    }
}

impl<'a> Entry<'a> {
    /// If it is made in several parts, each of those as they start. A part has its own line, times, set-up and
    /// quantity, and its share of the value.
    pub fn parts(&self) -> impl ExactSizeIterator<Item = Entry<'a>> + Clone + use<'a> {
        let plan = self.plan;
        let positions = if self.is_part { &[] } else { plan.parts.siblings_of(self.position) };
        positions.iter().map(move |&position| plan.row(position as usize))
    }

    /// If it is a part, which of its order's that is, counting from 1.
    #[must_use]
    pub fn part(&self) -> Option<usize> {
        if !self.is_part {
            return None;
        }
        let positions = self.plan.parts.siblings_of(self.position);
        Some(positions.iter().position(|&position| position as usize == self.position)? + 1)
    }

    /// If the order is accepted short, how much of it is made.
    #[must_use]
    pub fn accepted_quantity(&self) -> Option<Decimal> {
        let model = &self.plan.model;
        let made = Quantity(model.parts_of(self.order).map(|part| model.quantity(part).0).sum());
        (model.is_cut() && made < model.whole(self.index())).then(|| model.number(made))
    }

    /// Its value, or if it is accepted short the share of that which is made.
    pub(crate) fn earned(&self) -> Option<Decimal> {
        match self.accepted_quantity() {
            Some(_) => Totals::of(&self.plan.model, self.orders()).value,
            None => self.value(),
        }
    }

    /// The order that it is, or is a part of.
    #[inline]
    pub(crate) fn whole(&self) -> Self {
        let first = self.plan.parts.siblings_of(self.position).first();
        self.plan.entry(first.map_or(self.position, |&first| first as usize))
    }

    /// What it stands for in the model.
    #[inline]
    pub(crate) fn orders(&self) -> std::ops::Range<OrderId> {
        if self.is_part { self.order..self.order + 1 } else { self.plan.model.parts_of(self.order) }
    }

    /// Its part that ends last, if it has several.
    #[inline]
    pub(super) fn last_part(&self) -> Option<Self> {
        self.parts().find(|part| self.plan.timetable.runs[part.position].is_last)
    }
}
