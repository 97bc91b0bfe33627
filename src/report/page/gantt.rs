//! The Gantt chart: a lane for each order by due date, or for each run of orders if they are many.

use maud::{Markup, html};

use super::axis::{Axis, left, span};
use super::shown;
use crate::notation::text::{count, grouped};
use crate::planning::{Entry, Plan};
use crate::report::words;

/// Up to this many orders get a lane each.
const MOST_SINGLES: usize = 150;
const GROUPS: usize = 40;

pub(super) fn chart(plan: &Plan<'_>, by_due: &[Entry<'_>], axis: &Axis) -> Markup {
    let size = if by_due.len() <= MOST_SINGLES { 1 } else { by_due.len().div_ceil(GROUPS) };
    let is_beyond = by_due.last().is_some_and(|last| last.deadline().to_f64() > axis.end);
    html! {
        section #schedule {
            h2 { "When each order runs" }
            p.caption {
                "Orders by due date. "
                @if size > 1 { "They are too many to draw one by one, so each lane holds " (grouped(size)) ", and is labelled with the share that is accepted. " }
                @if axis.is_coarse { "Short stops of the line are not drawn. " }
                span.on-screen { "Point at a lane, or tab to it, for its details." }
            }
            ul.legend {
                li { i.bar {} "accepted" }
                @if size == 1 && plan.held > 0 { li { i.bar.firm {} "firm" } }
                li { i.due {} "due" }
                @if size == 1 && plan.rejected().len() > 0 { li { i.cross {} "rejected, at its due date" } }
                @if is_beyond { li { i.later {} "due later" } }
                @if axis.has_closed_time() { li { i.closed {} "line closed" } }
            }
            div.gantt.few[by_due.len() <= 20] {
                (axis.labels())
                div.lanes {
                    (axis.backdrop())
                    @for orders in by_due.chunks(size) {
                        @if let ([order], 1) = (orders, size) { (single(plan, order, axis)) } @else { (group(plan, orders, axis)) }
                    }
                }
                @if by_due.len().div_ceil(size) > 20 { (axis.labels()) }
            }
        }
    }
}

fn single(plan: &Plan<'_>, order: &Entry<'_>, axis: &Axis) -> Markup {
    let describe = |quantity| plan.clock.describe(quantity, plan.book);
    let (due, run) = (axis.place(order.due()), order.start().zip(order.end()));
    let details = html! {
        b { (shown(order.id())) }
        @if let Some(customer) = order.customer() { " " (shown(customer)) }
        br; (describe(order.quantity())) ", due " (order.due().readable())
        @if order.is_held() { ", firm" }
        br;
        @if let Some((start, end)) = run { "Runs from " (start.readable()) " to " (end.readable()) }
        @if let Some((reason, fits)) = order.reason().zip(order.fits()) {
            "Rejected: " (words::reason(reason)) ". " (describe(fits)) " fits on time"
            @if let Some(offer) = order.offer() { ", and all of it by " (offer.readable()) } "."
        }
    };
    let marks = html! {
        @if let Some((start, end)) = run.map(|(start, end)| (axis.place(start), axis.place(end))) {
            i.wait style=(span(end, due)) {}
            i.bar.firm[order.is_held()] style=(span(start, end)) {}
            (due_mark(order, axis))
        } @else {
            i.cross style=(left(due)) {}
        }
    };
    lane(&shown(order.id()), run.is_none(), due, marks, details)
}

fn group(plan: &Plan<'_>, orders: &[Entry<'_>], axis: &Axis) -> Markup {
    let (first, last) = (&orders[0], &orders[orders.len() - 1]);
    let accepted = || orders.iter().filter(|order| order.is_accepted());
    let run =
        accepted().next().and_then(Entry::start).zip(accepted().next_back().and_then(Entry::end));
    let (taken, quantity) =
        (accepted().count(), accepted().map(|order| order.quantity().units()).sum::<i128>());
    let details = html! {
        b { (count(orders.len(), "order")) } ", due from " (first.due().readable()) " to " (last.due().readable())
        br; (grouped(taken)) " accepted (" (plan.clock.describe(plan.clock.quantity(quantity), plan.book)) ") and " (grouped(orders.len() - taken)) " rejected"
        @if let Some((start, end)) = run { br; "They run from " (start.readable()) " to " (end.readable()) }
    };
    let due = axis.place(last.due());
    let marks = html! {
        @if let Some((start, end)) = run.map(|(start, end)| (axis.place(start), axis.place(end))) {
            i.wait style=(span(end, due)) {}
            i.bar style=(span(start, end)) {}
        }
        (due_mark(last, axis))
    };
    lane(
        &format!("{}%", (taken * 100 / orders.len()).max(taken.min(1))),
        false,
        due,
        marks,
        details,
    )
}

fn due_mark(order: &Entry<'_>, axis: &Axis) -> Markup {
    let is_beyond = order.deadline().to_f64() > axis.end;
    html! { i.due[!is_beyond].later[is_beyond] style=(left(axis.place(order.due()))) {} }
}

/// The details open on whichever side of the due date has room.
fn lane(label: &str, is_rejected: bool, due: f64, marks: Markup, details: Markup) -> Markup {
    html! {
        div.lane.rejected[is_rejected] tabindex="0" {
            span.label { (label) }
            span.track { (marks) }
            span.details.on-left[due > 55.0] role="tooltip" { (details) }
        }
    }
}
