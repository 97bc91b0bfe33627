//! The tables of accepted and rejected orders.

use maud::{Markup, PreEscaped, html};

use super::shown;
use crate::notation::text::{count, grouped};
use crate::planning::Plan;
use crate::report::words;

/// A table is cut at this many rows, or sooner at this many bytes. Two fit in the page's 5 MB.
const MOST_ROWS: usize = 5000;
const MOST_BYTES: usize = 2_000_000;

pub(super) fn table(plan: &Plan<'_>, accepted: bool) -> Markup {
    let split = plan.accepted().len();
    let (name, orders) = if accepted {
        ("accepted", plan.entries(0..split))
    } else {
        ("rejected", plan.entries(split..plan.orders().len()))
    };
    let (columns, all) = (words::columns(plan, accepted), orders.len());
    let (mut rows, mut listed) = (String::new(), 0);
    for order in orders.take(MOST_ROWS) {
        let row = html! { tr { @for column in &columns { td.n[column.is_number] { (shown(&words::readable((column.field)(&order)))) } } } };
        if rows.len() + row.0.len() > MOST_BYTES {
            break;
        }
        rows.push_str(&row.0);
        listed += 1;
    }
    html! {
        @if all > 0 {
            section.orders id=(name) {
                div.heading {
                    h2 { (count(all, &format!("{name} order"))) }
                    output aria-live="polite" {}
                    input type="search" placeholder="Search" aria-label={ "Search the " (name) " orders" } hidden;
                }
                @if !accepted { p.caption { (words::REASONS) " " (words::OFFERS) } }
                @if listed < all {
                    p.cut { "This table is cut: it shows and searches the first " (grouped(listed)) " of " (grouped(all)) ". The plan's workbook or CSV has every order." }
                }
                div.scroll tabindex="0" {
                    table {
                        thead { tr { @for column in &columns { th.n[column.is_number] scope="col" { button type="button" { (column.title) } } } } }
                        tbody { (PreEscaped(rows)) }
                    }
                }
            }
        }
    }
}
