//! The tables of orders.

use maud::{Markup, PreEscaped, html};

use super::shown;
use crate::notation::text::{count, grouped};
use crate::planning::{Entry, Plan};
use crate::report::columns::{Column, Kind, List, columns};
use crate::report::words;

/// A table is cut at this many rows, or sooner at this many bytes. Three fit in the page's 5 MB.
const MOST_ROWS: usize = 5000;
const MOST_BYTES: usize = 1_000_000;

pub(super) fn table<'a>(
    plan: &Plan<'_>,
    list: List,
    orders: impl ExactSizeIterator<Item = Entry<'a>>,
) -> Markup {
    let (columns, all) = (columns(plan, list), orders.len());
    let (id, heading) = match list {
        List::Broken => ("broken", words::BROKEN.into()),
        List::Rejected => ("rejected", count(all, "rejected order")),
        _ if plan.late().len() > 0 => ("accepted", count(all, "accepted or late order")),
        _ => ("accepted", count(all, "accepted order")),
    };

    let (mut rows, mut listed) = (String::new(), 0);
    for order in orders.take(MOST_ROWS) {
        let row = html! { tr { @for column in &columns { td class=[class(column)] { (shown(&column.readable(&order, plan))) } } } };
        if rows.len() + row.0.len() > MOST_BYTES {
            break;
        }
        rows.push_str(&row.0);
        listed += 1;
    }
    html! {
        @if all > 0 {
            section.orders id=(id) {
                div.heading {
                    h2 { (heading) }
                    output aria-live="polite" {}
                    input type="search" placeholder="Search" aria-label={ "Search the " (id) " orders" } hidden;
                }
                @if list == List::Rejected { p.caption { (words::reasons(plan)) " " (words::OFFERS) } }
                @if listed < all {
                    p.cut { "This table is cut: it shows and searches the first " (grouped(listed)) " of " (grouped(all)) ". The plan's workbook or CSV has every order." }
                }
                div.scroll tabindex="0" {
                    table {
                        thead { tr { @for column in &columns { th class=[class(column)] scope="col" { (shown(&column.title)) } } } }
                        tbody { (PreEscaped(rows)) }
                    }
                }
            }
        }
    }
}

/// Numbers are set right, and users' text alone may wrap.
fn class(column: &Column) -> Option<&'static str> {
    match column.kind {
        Kind::Number | Kind::Money => Some("n"),
        Kind::Text => Some("t"),
        Kind::Name | Kind::Clock => None,
    }
}
