//! A plan as one web page that needs nothing else. Its charts are HTML and SVG, and show without the
//! script, which only searches and sorts. `maud` escapes all text.

mod axis;
#[cfg(feature = "workbench")]
pub(crate) mod change;
mod days;
mod load;
pub(crate) mod tables;
mod wall;
mod weeks;

use std::cmp::Ordering;
use std::io::{self, Write};

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::columns::List;
use super::{names, words};
use crate::notation::text::{LISTED, count, grouped, printable, shortened};
use crate::notation::{Decimal, Wording};
use crate::planning::{Entry, Objective, Plan};
use axis::Axis;
use tables::Table;

pub(crate) const STYLE: &str = include_str!("page.css");
/// Lets the page load nothing, whatever is in it.
pub(crate) const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

/// Writes a self-contained HTML page with the answer, the charts and the orders. It stays under 5 MB:
/// the charts group orders and the tables are cut where there are too many.
pub fn page(plan: &Plan<'_>, mut out: impl Write) -> io::Result<()> {
    out.write_all(whole(plan, Wording::Flags).as_bytes())
}

pub(crate) fn whole(plan: &Plan<'_>, wording: Wording) -> String {
    let book = plan.book().name.rsplit(['/', '\\']).next().unwrap_or_default();
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                link rel="icon" href="data:,";
                title { "Production plan: " (book) }
                style { (PreEscaped(STYLE)) }
            }
            body {
                header {
                    p.source { "Production plan for " (book) }
                    (answer(plan, wording))
                }
                main {
                    (Table::new(plan, List::Broken).whole())
                    @if let Some(hint) = words::spread_hint(plan, wording) { p.caption { (unbroken(&hint)) } }
                    (Table::new(plan, List::InGrace).whole())
                    @for warning in plan.warnings_in(wording) { p.warning { b { "Warning: " } (unbroken(&warning)) } }
                    (Table::new(plan, List::Moved).whole())
                    (overview(plan, wording))
                    (Table::new(plan, List::Rejected).whole())
                    (Table::new(plan, List::Schedule).whole())
                }
                script { (PreEscaped(include_str!("page.js"))) }
            }
        }
    };
    page.0
}

pub(crate) fn answer(plan: &Plan<'_>, wording: Wording) -> Markup {
    html! {
        h1 { (words::headline(plan)) }
        p.lead { (unbroken(&words::verdict(plan, wording))) " " (against_first_come(plan)) }
    }
}

/// The summary and the charts.
pub(crate) fn overview(plan: &Plan<'_>, wording: Wording) -> Markup {
    let mut by_due: Vec<Entry<'_>> = plan.rows().collect();
    by_due.sort_by_key(|entry| entry.order);
    html! {
        (summary(plan, wording))
        @if !by_due.is_empty() {
            (weeks::chart(plan))
            (wall::chart(plan))
            (load::chart(plan, &by_due, &Axis::new(plan, &by_due)))
        }
    }
}

fn against_first_come(plan: &Plan<'_>) -> String {
    if plan.rejected().len() == 0 {
        return String::new();
    }
    let first_come = plan.first_come_first_served();
    let (ours, theirs) = (plan.accepted_totals(), first_come.orders);
    let compared = match (plan.merit().objective, ours.value.zip(first_come.value)) {
        (Objective::Value, Some((ours, theirs))) => {
            let aside = if plan.model.has_late_costs() { ", before late costs," } else { "" };
            let how_much = more_or_less(ours, theirs, |value| names::worth(value, plan));
            format!("is worth{aside} {how_much}")
        }
        (Objective::Quantity, _) => {
            let describe = |quantity| plan.model.describe(quantity);
            format!("makes {}", more_or_less(ours.quantity, first_come.quantity, describe))
        }
        _ if ours.orders == theirs => format!("accepts as many {}s as", plan.noun()),
        _ => {
            let more = if ours.orders > theirs { "more" } else { "fewer" };
            let noun = format!("{more} {}", plan.noun());
            format!("accepts {} than", count(ours.orders.abs_diff(theirs), &noun))
        }
    };
    let order = if plan.held > 0 {
        "firm orders first, then in the book's order"
    } else {
        "in the book's order"
    };
    let result = if plan.merit().objective == Objective::Orders {
        grouped(theirs)
    } else {
        words::totals(first_come, plan)
    };
    format!("This plan {compared} first come, first served ({order}), which accepts {result}.")
}

/// "300 t more than", "300 t less than" or "as much as".
fn more_or_less(ours: Decimal, theirs: Decimal, describe: impl Fn(Decimal) -> String) -> String {
    let by = |high: Decimal, low: Decimal| describe(high.minus(low).unwrap_or_default());
    match ours.cmp(&theirs) {
        Ordering::Greater => format!("{} more than", by(ours, theirs)),
        Ordering::Less => format!("{} less than", by(theirs, ours)),
        Ordering::Equal => "as much as".into(),
    }
}

fn summary(plan: &Plan<'_>, wording: Wording) -> Markup {
    html! {
        section.summary {
            dl {
                @for (label, fact) in words::facts(plan, wording) {
                    dt { (label) }
                    dd { (unbroken(&fact)) }
                }
            }
            div.notes {
                @for (heading, lines) in words::notes(plan, 2 * LISTED, wording) {
                    h2 { (heading) }
                    ul { @for line in lines { li { (unbroken(&line)) } } }
                }
            }
        }
    }
}

/// Users' text, at a length that keeps the page small and with nothing invisible in it.
pub(crate) fn shown(text: &str) -> String {
    printable(&shortened(text, 120)).into()
}

/// `sentence`, with no line break at the hyphens of a date or a flag.
fn unbroken(sentence: &str) -> Markup {
    html! {
        @for word in sentence.split_inclusive(' ') {
            @if word.contains('-') && word.len() <= 20 { span.word { (word.trim_end()) } " " } @else { (word) }
        }
    }
}
