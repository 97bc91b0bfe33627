//! The tables of orders.

use maud::{Markup, PreEscaped, html};

use super::shown;
use crate::notation::text::{count, grouped};
use crate::planning::fields::Kind;
use crate::planning::{Entry, Plan};
use crate::report::columns::{Column, List, columns};
use crate::report::words;

/// A table is cut at this many rows, or sooner at this many bytes. Four fit in the page's 5 MB.
const MOST_ROWS: usize = 5000;
const MOST_BYTES: usize = 1_000_000;
/// The orders in their grace are in the schedule too, and get less.
const MOST_ROWS_IN_GRACE: usize = 500;

pub(crate) struct Table<'a> {
    plan: &'a Plan<'a>,
    list: List,
    columns: Vec<Column>,
    pub orders: Vec<Entry<'a>>,
    /// What can be done to an order. It stands in front of its row.
    pub controls: Option<fn(&Entry<'_>) -> Markup>,
}

impl<'a> Table<'a> {
    pub fn new(plan: &'a Plan<'_>, list: List) -> Self {
        let orders = match list {
            List::Broken => plan.late().collect(),
            List::InGrace => plan.in_grace().collect(),
            List::Rejected => plan.rejected().collect(),
            List::Moved => plan.resequenced().collect(),
            _ => plan.scheduled().collect(),
        };
        Self { plan, list, columns: columns(plan, list), orders, controls: None }
    }

    /// As much of it as a page has room for.
    pub fn whole(&self) -> Markup {
        let most = if self.list == List::InGrace { MOST_ROWS_IN_GRACE } else { MOST_ROWS };
        let (rows, listed) = self.rows(most);
        let all = self.orders.len();
        let cut = html! {
            @if listed < all {
                p.cut { "This table is cut: it shows and searches the first " (grouped(listed)) " of " (grouped(all)) ". The plan's workbook or CSV has every order." }
            }
        };
        self.section(all, cut, rows)
    }

    /// At `most` so many of its first rows, and how many those are.
    pub fn rows(&self, most: usize) -> (Markup, usize) {
        let (mut rows, mut listed) = (String::new(), 0);
        for order in self.orders.iter().take(most) {
            let row = html! {
                tr {
                    @if let Some(controls) = self.controls { td.controls { (controls(order)) } }
                    @for column in &self.columns { td class=[class(column)] { (shown(&column.readable(order, self.plan))) } }
                }
            };
            if rows.len() + row.0.len() > MOST_BYTES {
                break;
            }
            rows.push_str(&row.0);
            listed += 1;
        }
        (PreEscaped(rows), listed)
    }

    /// The heading, a `remark` and some `rows` of a list of `all` orders. An empty list has none.
    pub fn section(&self, all: usize, remark: Markup, rows: Markup) -> Markup {
        let orders = if self.list == List::Schedule {
            self.plan.accepted().len() + self.plan.late().len()
        } else {
            all
        };
        let counted = |what: &str| count(orders, &format!("{what} {}", self.plan.noun()));
        let (id, heading) = match self.list {
            List::Broken => ("broken", words::BROKEN.into()),
            List::InGrace => ("in-grace", words::IN_GRACE.into()),
            List::Moved => ("resequenced", words::MOVED.into()),
            List::Rejected => ("rejected", counted("rejected")),
            _ if self.plan.late().len() > 0 => ("accepted", counted("accepted or late")),
            _ => ("accepted", counted("accepted")),
        };
        html! {
            @if all > 0 {
                section.orders id=(id) {
                    div.heading {
                        h2 { (heading) }
                        output aria-live="polite" {}
                        input type="search" placeholder="Search" aria-label={ "Search the " (id) " orders" } hidden;
                    }
                    @if self.list == List::Rejected { p.caption { (words::reasons(self.plan)) " " (words::OFFERS) } }
                    (remark)
                    div.scroll tabindex="0" {
                        table {
                            thead {
                                tr {
                                    @if self.controls.is_some() { td.controls {} }
                                    @for column in &self.columns { th class=[class(column)] scope="col" { (shown(&column.title)) } }
                                }
                            }
                            tbody { (rows) }
                        }
                    }
                }
            }
        }
    }
}

/// What the page's own script does, for a list too long to hand to a browser.
#[cfg(feature = "workbench")]
impl Table<'_> {
    /// Keeps the orders whose texts hold every word of `search`.
    pub fn search(&mut self, search: &str) {
        let words: Vec<String> =
            search.split_whitespace().take(10).map(str::to_lowercase).collect();
        if words.is_empty() {
            return;
        }
        // Writing out every figure of a long list would take seconds, so only a short one's are searched.
        let is_short = self.orders.len() <= 10 * MOST_ROWS;
        let is_searched =
            |column: &&Column| is_short || matches!(column.kind, Kind::Name | Kind::Text);
        let columns: Vec<&Column> = self.columns.iter().filter(is_searched).collect();
        self.orders.retain(|order| {
            let cells: Vec<String> =
                columns.iter().map(|column| column.readable(order, self.plan)).collect();
            let text = cells.join("\n").to_lowercase();
            words.iter().all(|word| text.contains(word) || text.replace(',', "").contains(word))
        });
    }

    pub fn sort(&mut self, column: usize, is_descending: bool) {
        use crate::planning::fields::Value;

        let Some(column) = self.columns.get(column) else { return };
        self.orders.sort_by_cached_key(|order| match (column.value)(order) {
            Value::Number(number) => (Some(number), None),
            Value::Time(time) => (Some(time.instant().0), None),
            // A shorter run of last digits comes first, as SO-9 does before SO-10.
            Value::Text(text) | Value::Word(text) => {
                let stem = text.trim_end_matches(|last: char| last.is_ascii_digit());
                (None, Some((stem.to_lowercase(), text.len(), text)))
            }
            _ => (None, None),
        });
        if is_descending {
            self.orders.reverse();
        }
    }
}

/// Numbers are set right, and users' text alone may wrap.
fn class(column: &Column) -> Option<&'static str> {
    match column.kind {
        Kind::Number | Kind::Money => Some("n"),
        Kind::Text => Some("t"),
        _ => None,
    }
}
