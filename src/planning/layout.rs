//! A plan by rows of the book and their quantities, which holds however a model has been cut.

use std::collections::HashMap;

use super::decisions::{Decisions, Sequences};
use super::model::{Cuts, Model};
use super::units::{OrderId, Quantity};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Part {
    /// That of its row in the book.
    pub index: usize,
    pub quantity: Quantity,
}

/// For each line, the parts that it runs after any that are running or frozen. A whole order is one part.
pub(super) type Layout = Vec<Vec<Part>>;

pub(super) fn of(model: &Model, sequences: &Sequences) -> Layout {
    let part =
        |&order: &OrderId| Part { index: model.index(order), quantity: model.quantity(order) };
    sequences.iter().map(|orders| orders.iter().map(part).collect()).collect()
}

/// A model that is cut as a layout is, the same decisions about it, and the layout's sequences in it.
pub(super) struct Recut {
    pub model: Model,
    pub decisions: Decisions,
    pub sequences: Sequences,
}

/// The running and frozen parts stay, and come first in their rows. A row that the `layout` lacks has one more part.
pub(super) fn recut(old: &Model, decisions: &Decisions, layout: &Layout) -> Recut {
    let model = old.cut(&cuts(old, decisions, layout));
    // For each new order, the old one whose standing and dates it takes.
    let mut sources: Vec<OrderId> = Vec::with_capacity(model.orders().len());
    let mut renumbered: Vec<Option<OrderId>> = vec![None; old.orders().len()];
    let mut next_part = vec![0; old.book.len()];
    for first in old.orders().filter(|&order| old.is_first_part(order)) {
        let (settled, queued): (Vec<OrderId>, Vec<OrderId>) =
            old.parts_of(first).partition(|&order| decisions.is_settled(order));
        let end = model.parts_of(sources.len() as OrderId).end as usize;
        for order in settled {
            renumbered[order as usize] = Some(sources.len() as OrderId);
            sources.push(order);
        }
        next_part[old.index(first)] = sources.len() as OrderId;
        for (new, &order) in (sources.len()..end).zip(&queued) {
            renumbered[order as usize] = Some(new as OrderId);
        }
        let new_date = |order: &&OrderId| {
            decisions.new_dates.get(order).map(|&(line, end)| old.instant(line, end))
        };
        let latest = queued.iter().max_by_key(new_date).map_or(first, |&order| order);
        sources.resize(end, latest);
    }
    let mut number = |part: &Part| {
        next_part[part.index] += 1;
        next_part[part.index] - 1
    };
    let sequences: Sequences =
        layout.iter().map(|parts| parts.iter().map(&mut number).collect()).collect();
    follow_lines(old, decisions, &model, &sequences, &mut renumbered);
    Recut { decisions: decisions.renumbered(&sources, &renumbered), model, sequences }
}

fn cuts(model: &Model, decisions: &Decisions, layout: &Layout) -> Cuts {
    let mut queued = Cuts::new();
    for part in layout.iter().flatten() {
        queued.entry(part.index).or_default().push(part.quantity);
    }
    let mut cuts = Cuts::new();
    for first in model.orders().filter(|&order| model.is_first_part(order)) {
        let index = model.index(first);
        let settled = model.parts_of(first).filter(|&order| decisions.is_settled(order));
        let mut parts: Vec<Quantity> = settled.map(|order| model.quantity(order)).collect();
        let least = if decisions.standing(first).is_promised() {
            decisions.least(model, first)
        } else {
            model.whole(index)
        };
        let rest = least.0.saturating_sub(parts.iter().map(|part| part.0).sum());
        if let Some(queued) = queued.remove(&index) {
            parts.extend(queued);
        } else if rest > 0 {
            parts.push(Quantity(rest));
        }
        if !parts.is_empty() && parts != [model.whole(index)] {
            cuts.insert(index, parts);
        }
    }
    cuts
}

/// Where a row has several parts, each kept one becomes a new one on its own line if there is any.
fn follow_lines(
    old: &Model,
    decisions: &Decisions,
    model: &Model,
    sequences: &Sequences,
    renumbered: &mut [Option<OrderId>],
) {
    for (kept, orders) in decisions.kept.iter().zip(sequences) {
        let mut here: HashMap<usize, Vec<OrderId>> = HashMap::new();
        for &order in orders.iter().rev() {
            here.entry(model.index(order)).or_default().push(order);
        }
        for &order in kept.iter().filter(|&&order| !decisions.is_settled(order)) {
            let Some(new) = here.get_mut(&old.index(order)).and_then(Vec::pop) else { continue };
            let holder = old.parts_of(order).find(|&other| renumbered[other as usize] == Some(new));
            let own = renumbered[order as usize].replace(new);
            if let Some(holder) = holder
                && holder != order
            {
                renumbered[holder as usize] = own;
            }
        }
    }
}
