//! A plan in plain words, the same in the table, the workbook and the page.

mod facts;
mod notes;
mod verdict;

pub(super) use facts::facts;
pub(super) use notes::notes;
pub(super) use verdict::verdict;

use super::names::worth;
use crate::notation::text::{count, grouped};
use crate::notation::{Decimal, Wording, phrase};
use crate::planning::{Plan, Reason, Totals};

/// The answer, in a sentence or two.
pub(crate) fn headline(plan: &Plan<'_>) -> String {
    let all = plan.orders().len();
    let accepted = plan.accepted().len();
    let answer = match (all, accepted == all) {
        (0, _) => "The book has no orders.".into(),
        (1, true) => format!("Accept the one {}.", plan.noun()),
        (_, true) => format!("Accept all {}.", count(all, plan.noun())),
        _ => format!(
            "Accept {} of {} and reject {}.",
            grouped(accepted),
            count(all, plan.noun()),
            grouped(plan.rejected().len())
        ),
    };
    // A number right after "reject 27." would read as its decimals.
    let answer = match plan.short().count() {
        0 => answer,
        short => format!("{answer} Cut {} short.", grouped(short)),
    };
    let answer = match plan.in_grace().len() {
        0 => answer,
        1 => format!("{answer} Within its grace, 1 ends late."),
        late => format!("{answer} Within their grace, {} end late.", grouped(late)),
    };
    match plan.late().len() {
        0 => answer,
        1 => format!("1 promise breaks. {answer}"),
        late => format!("{} promises break. {answer}", grouped(late)),
    }
}

/// Some `seconds` in days, rounded up to two decimals.
pub(super) fn days(seconds: Decimal) -> Decimal {
    const HUNDREDTH_OF_A_DAY: i128 = 864;
    Decimal::new((seconds.units() + HUNDREDTH_OF_A_DAY - 1) / HUNDREDTH_OF_A_DAY, 2)
}

/// "56 orders, 34,240 t, worth 26,128,900".
pub(super) fn totals(totals: Totals, plan: &Plan<'_>) -> String {
    let worth =
        totals.value.map(|value| format!(", worth {}", worth(value, plan))).unwrap_or_default();
    let label = if plan.model.unit().is_some() { "" } else { "quantity " };
    format!(
        "{}, {label}{}{worth}",
        count(totals.orders, plan.noun()),
        plan.model.describe(totals.quantity)
    )
}

/// What the reasons mean.
pub(super) fn reasons(plan: &Plan<'_>) -> String {
    let has = |reason: Reason| plan.rejected().any(|entry| entry.reason() == Some(reason));
    let mut text = String::from(
        "“Too large” would be late even on an empty line, and “no room” fits alone but not beside the accepted orders.",
    );
    if has(Reason::NoLine) {
        text += " “No line” has a rate on none.";
    }
    if has(Reason::Together) {
        text += " “Its group” goes together with rows that cannot all be accepted.";
    }
    text
}

pub(super) fn reason(reason: Reason) -> &'static str {
    match reason {
        Reason::Overdue => "already overdue",
        Reason::TooLarge => "too large",
        Reason::NoRoom => "no room",
        Reason::Dropped => "dropped",
        Reason::NoLine => "no line",
        Reason::Together => "its group",
    }
}

/// What the last columns of the rejected orders mean.
pub(super) const OFFERS: &str = "“Fits on time” holds for one order at a time. The “Earliest” dates can all be promised together.";
pub(super) const MOVED: &str = "Resequenced since the kept plan, the soonest first";
pub(super) const BROKEN: &str = "Broken promises, to phone";
pub(super) const IN_GRACE: &str = "Late within their grace, to tell";

/// What follows the list to phone, where the delay could be shared.
pub(super) fn spread_hint(plan: &Plan<'_>, wording: Wording) -> Option<String> {
    let late = plan.late().len();
    if late == 0 || plan.is_spread || plan.holds_kept_dates || plan.held <= late {
        return None;
    }
    Some(phrase!("More promises could share the delay, each by less" [Spread] ".").worded(wording))
}
