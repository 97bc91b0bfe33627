//! What a change gains and costs, in the words of `duely whatif`.

use maud::{Markup, html};

use super::shown;
use crate::notation::text::grouped;
use crate::planning::{Entry, Plan};
use crate::report::whatif::{headline, net, sum};

/// How many orders of each kind are named.
const MOST_NAMED: usize = 200;

/// The two plans are of the same orders.
pub(crate) fn between(before: &Plan<'_>, after: &Plan<'_>) -> Markup {
    let (gained, lost) = (after.accepted_beyond(before), before.accepted_beyond(after));
    html! {
        h2 { (headline(&gained, &lost, after)) }
        @if !gained.is_empty() || !lost.is_empty() {
            dl {
                dt { "Net" }
                dd { (net(before, after)) }
                (orders("Gained", &gained, after))
                (orders("Lost", &lost, before))
            }
        }
    }
}

fn orders(label: &str, orders: &[Entry<'_>], plan: &Plan<'_>) -> Markup {
    html! {
        @if !orders.is_empty() {
            dt { (label) }
            dd {
                (sum(orders, plan)) ": "
                @for (at, order) in orders.iter().take(MOST_NAMED).enumerate() {
                    @if at > 0 { ", " }
                    b.word { (shown(order.id())) }
                    @if let Some(customer) = order.customer().filter(|name| !name.is_empty()) { " " (shown(customer)) }
                }
                @if orders.len() > MOST_NAMED { " and " (grouped(orders.len() - MOST_NAMED)) " more" }
            }
        }
    }
}
