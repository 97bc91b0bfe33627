//! What a search has chosen, by the rows of the book. With the same settings it gives the same plan again.

use serde::{Deserialize, Serialize};

use crate::planning::decisions::Sequences;
use crate::planning::draft::{Brief, Draft};
use crate::planning::engine::{Choice, Shortfall};
use crate::planning::layout::{self, Layout, Part};
use crate::planning::model::Model;
use crate::planning::transfer::suits;
use crate::planning::units::{OrderId, Quantity, Work};
use crate::solver::Stop;

/// Workspaces store it, so its keys stay as they are.
#[derive(Serialize, Deserialize)]
pub(crate) struct Snapshot {
    plan: Chosen,
    promises: Chosen,
    /// The quantity of each part of the plan, if any order is split or short.
    quantities: Vec<Vec<u128>>,
    waived: Vec<Key>,
    /// Each broken promise, with the line and the work that make its new date.
    new_dates: Vec<(Key, usize, u128)>,
}

#[derive(Serialize, Deserialize)]
struct Chosen {
    lines: Vec<Vec<Key>>,
    gaps: Vec<u64>,
    #[serde(with = "stop")]
    stop: Option<Stop>,
}

/// The low 32 bits are an order's row, and the high ones say which of the row's parts it is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Key(u64);

impl Key {
    fn of(order: OrderId, model: &Model) -> Self {
        let row = model.book.rows[model.index(order)];
        let nth = order - model.parts_of(order).start;
        Self(u64::from(nth) << 32 | u64::from(row))
    }

    fn index(self, model: &Model) -> Option<usize> {
        model.book.rows.binary_search(&(self.0 as u32)).ok()
    }

    fn order(self, model: &Model) -> Option<OrderId> {
        model.parts_of(model.order_at(self.index(model)?)).nth((self.0 >> 32) as usize)
    }
}

impl Chosen {
    fn of(Choice { sequences, shortfall }: &Choice, model: &Model) -> Self {
        let keys =
            |orders: &Vec<OrderId>| orders.iter().map(|&order| Key::of(order, model)).collect();
        Self {
            lines: sequences.iter().map(keys).collect(),
            gaps: shortfall.gaps.clone(),
            stop: shortfall.stop,
        }
    }

    fn choice(&self, model: &Model) -> Option<Choice> {
        let orders = |(line, keys): (usize, &Vec<Key>)| {
            let has_line = |order: &OrderId| model.operation(*order, line).is_some();
            keys.iter().map(|key| key.order(model).filter(has_line)).collect()
        };
        let sequences: Option<Sequences> = self.lines.iter().enumerate().map(orders).collect();
        let shortfall = Shortfall { gaps: self.gaps.clone(), stop: self.stop };
        Some(Choice { sequences: sequences?, shortfall })
    }
}

impl Snapshot {
    pub(super) fn of(draft: &Draft<'_>) -> Self {
        let Brief { model, decisions, .. } = &draft.brief;
        let quantities = |parts: &Vec<Part>| parts.iter().map(|part| part.quantity.0).collect();
        let new_date = |(&order, &(line, end)): (&OrderId, &(usize, Work))| {
            (Key::of(order, model), line, end.units())
        };
        let mut new_dates: Vec<_> = decisions.new_dates.iter().map(new_date).collect();
        new_dates.sort_unstable();
        let layout = if model.is_cut() { draft.layout() } else { Layout::new() };
        Self {
            plan: Chosen::of(&draft.best, model),
            promises: Chosen::of(&draft.promised, model),
            quantities: layout.iter().map(quantities).collect(),
            waived: decisions.waived.iter().map(|&order| Key::of(order, model)).collect(),
            new_dates,
        }
    }

    /// `None` unless it keeps every rule of the `brief`.
    pub(super) fn restore<'a>(&self, mut brief: Brief<'a>) -> Option<Draft<'a>> {
        if self.plan.lines.len() != brief.model.lines.len() {
            return None;
        }
        let waived = self.waived.iter().map(|key| key.order(&brief.model));
        brief.decisions.waived = waived.collect::<Option<_>>()?;
        if brief.model.is_cut() || !self.quantities.is_empty() {
            let recut = layout::recut(&brief.model, &brief.decisions, &self.layout(&brief.model)?);
            (brief.model, brief.decisions) = (recut.model, recut.decisions);
        }

        let Brief { model, decisions, .. } = &mut brief;
        for &(key, line, end) in &self.new_dates {
            decisions.new_dates.insert(key.order(model)?, (line, Work::new(end)));
        }
        let (promised, best) = (self.promises.choice(model)?, self.plan.choice(model)?);
        if !suits(&best.sequences, model, decisions) {
            return None;
        }
        brief.with_choices(promised, best).ok()
    }

    fn layout(&self, model: &Model) -> Option<Layout> {
        let parts = |(line, keys): (usize, &Vec<Key>)| {
            let part = |(place, key): (usize, &Key)| {
                let index = key.index(model)?;
                let quantity = self.quantities.get(line).and_then(|own| own.get(place));
                Some(Part {
                    index,
                    quantity: quantity.map_or(model.whole(index), |&own| Quantity(own)),
                })
            };
            keys.iter().enumerate().map(part).collect()
        };
        self.plan.lines.iter().enumerate().map(parts).collect()
    }
}

/// Why a search has stopped, as the JSON plan words it.
mod stop {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use crate::solver::Stop::{self, *};

    pub fn serialize<S: Serializer>(stop: &Option<Stop>, to: S) -> Result<S::Ok, S::Error> {
        stop.map(|stop| stop.to_string()).serialize(to)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Stop>, D::Error> {
        let stops = [TimeLimit, MemoryLimit, Interrupted, DigitLimit, Steady, Gap];
        let named = |name: String| stops.into_iter().find(|stop| stop.to_string() == name);
        Ok(Option::<String>::deserialize(from)?.map(|name| named(name).unwrap_or(NoGain)))
    }
}
