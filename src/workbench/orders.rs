//! A plan's tables, with a button for each order. A browser is sent only the rows that it shows.

use maud::{Markup, html};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::planning::{Entry, Plan};
use crate::report::columns::List;
use crate::report::page::shown;
use crate::report::page::tables::Table;

#[derive(Deserialize)]
pub(super) struct Wanted {
    list: String,
    search: String,
    /// A column's place, and whether the greatest comes first.
    sort: Option<(usize, bool)>,
    rows: usize,
}

pub(super) fn table(plan: &Plan<'_>, wanted: &Wanted) -> Value {
    let list = match &wanted.list[..] {
        "broken" => List::Broken,
        "in-grace" => List::InGrace,
        "resequenced" => List::Moved,
        "rejected" => List::Rejected,
        _ => List::Schedule,
    };
    let mut table = Table::new(plan, list);
    let all = table.orders.len();
    table.controls = (list != List::Moved).then_some(button);
    table.search(&wanted.search);
    if let Some((column, is_descending)) = wanted.sort {
        table.sort(column, is_descending);
    }
    let (rows, listed) = table.rows(wanted.rows);
    json!({ "section": table.section(all, html! {}, rows).0, "found": table.orders.len(), "listed": listed })
}

fn button(order: &Entry<'_>) -> Markup {
    let (flag, label) = if order.standing().is_dropped() {
        ("restore", "Restore")
    } else if order.reason().is_some() {
        ("take", "Take")
    } else {
        ("drop", "Drop")
    };
    html! {
        button type="button" name=(flag) value=(order.id()) aria-label={ (label) " " (shown(order.id())) } { (label) }
    }
}
