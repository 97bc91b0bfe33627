//! What a change gains and costs, in the words of `duely whatif`.

use maud::{Markup, html};

use super::shown;
use crate::notation::text::grouped;
use crate::planning::Plan;
use crate::report::whatif::{Change, Group, net};

/// How many orders of each kind are named.
const MOST_NAMED: usize = 200;

/// The two plans are of the same orders.
pub(crate) fn between(before: &Plan<'_>, after: &Plan<'_>) -> Markup {
    let change = Change::between(before, after);
    html! {
        h2 { (change.headline()) }
        dl {
            dt { "Net" }
            dd { (net(before, after)) }
            @for group in change.groups() { (named(group)) }
        }
    }
}

fn named(group: &Group<'_>) -> Markup {
    let orders = &group.orders;
    html! {
        dt { (group.label) }
        dd {
            (group.sum()) ": "
            @for (at, order) in orders.iter().take(MOST_NAMED).enumerate() {
                @if at > 0 { ", " }
                b.word { (shown(order.id())) }
                @if let Some(customer) = order.customer().filter(|name| !name.is_empty()) { " " (shown(customer)) }
            }
            @if orders.len() > MOST_NAMED { " and " (grouped(orders.len() - MOST_NAMED)) " more" }
        }
    }
}
