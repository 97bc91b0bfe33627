//! What a change gains and costs, and nothing else.
//!
//! Two searches of one book differ by chance, and by more than most changes are worth. So the second plan is
//! a repair of the first, and whatever either side finds that suits the other belongs to both.

use crate::notation::Problem;
use crate::planning::aim::Observer;
use crate::planning::decisions::{Sequences, marked};
use crate::planning::draft::{Brief, Draft};
use crate::planning::layout::Layout;
use crate::planning::model::Model;
use crate::planning::transfer::{self, suits};
use crate::planning::units::OrderId;
use crate::planning::{Entry, Plan};

/// The first plan is repaired until that gains nothing, but no more often than this.
const MOST_SETTLINGS: usize = 3;

/// One book's plans without a change and with it, from [`Settings::whatif`](crate::planning::Settings::whatif).
#[derive(Debug)]
#[non_exhaustive]
pub struct WhatIf<'a> {
    /// The plan without the change.
    pub before: Plan<'a>,
    /// The plan with it.
    pub after: Plan<'a>,
}

impl WhatIf<'_> {
    /// The orders that are on time only with the change, as they run then. Takes O(n) time.
    #[must_use]
    pub fn gained(&self) -> Vec<Entry<'_>> {
        self.after.accepted_beyond(&self.before)
    }

    /// The orders that are on time only without it, as they run then. Takes O(n) time.
    #[must_use]
    pub fn lost(&self) -> Vec<Entry<'_>> {
        self.before.accepted_beyond(&self.after)
    }
}

/// The drafts of both sides. `on_side` says of a problem whether it is "with" the change or "without".
pub(in crate::planning) fn solve<'a>(
    before: Brief<'a>,
    mut after: Brief<'a>,
    mut observer: Observer<'_>,
    on_side: impl Fn(&str, Problem) -> Problem,
) -> Result<[Draft<'a>; 2], Problem> {
    let changes_nothing = are_alike(&before, &after);
    let mut before = before
        .solve(Some(Box::new(&mut observer)))
        .map_err(|problem| on_side("without", problem))?;
    if changes_nothing {
        let after = after.copy(&before)?;
        return Ok([before, after]);
    }
    if before.brief.model.may_divide() || after.model.may_divide() {
        after.start_from(&translate_parts(&before, &after.model))?;
        let after = after
            .briefly()
            .solve(Some(Box::new(&mut observer)))
            .map_err(|problem| on_side("with", problem))?;
        return share_parts(before, after, observer);
    }
    for _ in 0..MOST_SETTLINGS {
        let own = before.best.sequences.clone();
        if !gain_from(&mut before, own, &mut observer)? {
            break;
        }
    }

    after.decisions.base = Some(translate(&before, &after.model));
    let mut after = after
        .briefly()
        .solve(Some(Box::new(&mut observer)))
        .map_err(|problem| on_side("with", problem))?;
    // What the second plan gains by search alone, the first can gain too.
    let second = translate(&after, &before.brief.model);
    if gain_from(&mut before, second, &mut observer)? {
        let first = translate(&before, &after.brief.model);
        gain_from(&mut after, first, &mut observer)?;
    }
    share(&mut before, &mut after);
    Ok([before, after])
}

/// Where orders may be divided, the search for parts is the repair. Each side then has the better of the two plans.
fn share_parts<'a>(
    mut before: Draft<'a>,
    mut after: Draft<'a>,
    mut observer: Observer<'_>,
) -> Result<[Draft<'a>; 2], Problem> {
    before.offer(translate_parts(&after, &before.brief.model), false, Box::new(&mut observer))?;
    after.offer(translate_parts(&before, &after.brief.model), true, Box::new(&mut observer))?;
    Ok([before, after])
}

/// Repairs `base` for a `draft`, which takes the result if that is worth more.
fn gain_from(
    draft: &mut Draft<'_>,
    base: Sequences,
    observer: &mut Observer<'_>,
) -> Result<bool, Problem> {
    if draft.is_proven() {
        return Ok(false);
    }
    let repaired = draft.repair(base, Box::new(observer))?;
    let has_gained = draft.figures(&repaired) > draft.figures(&draft.best.sequences);
    if has_gained {
        draft.adopt(repaired);
    }
    Ok(has_gained)
}

/// Gives each side the other's plan if that suits it and is better, and the second side also on a tie.
/// So more capacity never shows a loss, less never shows a gain, and a tie names no order.
fn share(before: &mut Draft<'_>, after: &mut Draft<'_>) {
    let second = translate(after, &before.brief.model);
    if suits(&second, &before.brief.model, &before.brief.decisions)
        && before.figures(&second) > before.figures(&before.best.sequences)
    {
        before.adopt(second);
    }
    let first = translate(before, &after.brief.model);
    go_back_unless_worse(after, first);
}

/// Gives a draft the `first` plan again, if that keeps every rule and is no worse.
pub(in crate::planning) fn go_back_unless_worse(after: &mut Draft<'_>, first: Sequences) {
    let (model, second) = (&after.brief.model, &after.best.sequences);
    if !suits(&first, model, &after.brief.decisions) {
        return;
    }
    // With the same orders, the second plan may have the less lateness.
    let second_wins_ties = model.has_grace() && marked(&first, model) == marked(second, model);
    let ranking = after.figures(&first).cmp(&after.figures(second));
    if ranking.is_gt() || ranking.is_eq() && !second_wins_ties {
        after.adopt(first);
    }
}

/// Whether the two pose the same problem: each order has the same times on each line, and the same standing.
fn are_alike(first: &Brief<'_>, second: &Brief<'_>) -> bool {
    let standing = |Brief { model, decisions, .. }: &Brief<'_>, order: OrderId| {
        (model.index(order), decisions.needs_place(order), decisions.standing(order).is_dropped())
    };
    let times = |Brief { model, decisions, .. }: &Brief<'_>, order: OrderId, line: usize| {
        let operation = model.operation(order, line)?;
        let on_time = decisions.on_time_limit(model, order, line, &operation);
        Some((operation, decisions.limit(model, order, line, &operation), on_time))
    };
    let is_alike = |order: OrderId| {
        standing(first, order) == standing(second, order)
            && (0..first.model.lines.len())
                .all(|line| times(first, order, line) == times(second, order, line))
    };
    let mut lines = first.model.lines.iter().zip(&second.model.lines);
    // What lateness costs depends on when the lines are closed, which these times do not show.
    !first.model.has_late_costs()
        && !second.model.has_late_costs()
        && first.model.lines.len() == second.model.lines.len()
        && first.model.measure == second.model.measure
        && first.model.has_lots_of(&second.model)
        && first.model.orders().len() == second.model.orders().len()
        && first.decisions.running == second.decisions.running
        && first.decisions.frozen == second.decisions.frozen
        && lines.all(|(first, second)| first.changes.is_like(&second.changes))
        && first.model.orders().all(is_alike)
}

/// A draft's plan in the numbers of the `other` model.
fn translate(draft: &Draft<'_>, other: &Model) -> Sequences {
    transfer::whole_orders(&translate_parts(draft, other), other)
}

fn translate_parts(draft: &Draft<'_>, other: &Model) -> Layout {
    transfer::onto_lines(draft.layout(), &draft.brief.model, other)
}
