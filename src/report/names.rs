//! How lines and amounts of money are written.

use crate::notation::Decimal;
use crate::notation::text::{grouped, printable, shortened};
use crate::planning::Plan;
use crate::planning::model::LineModel;

/// "Mill 2", or "Line 2" for one that is only called "2".
pub(super) fn line_name(line: &LineModel, plan: &Plan<'_>) -> String {
    let name = &line.given.name;
    if !plan.has_lines() {
        "Line".into()
    } else if name.parse::<u64>().is_ok() {
        format!("Line {name}")
    } else {
        printable(&shortened(name, 24)).into()
    }
}

/// An amount of money. It has two decimals unless the book has neither those, nor a currency, nor late costs.
pub(super) fn money(amount: Decimal, plan: &Plan<'_>) -> String {
    if !has_cents(plan) {
        return grouped(amount);
    }
    let cents = amount.floor_at(3).map_or(0, |mills| (mills.abs() + 5) / 10);
    format!(
        "{}{}.{:02}",
        if amount.units() < 0 { "-" } else { "" },
        grouped(cents / 100),
        cents % 100
    )
}

pub(super) fn has_cents(plan: &Plan<'_>) -> bool {
    plan.book().currency.is_some() || plan.model.has_late_costs() || plan.model.value_scale > 0
}

/// An amount of money with its currency.
pub(super) fn worth(amount: Decimal, plan: &Plan<'_>) -> String {
    match &plan.book().currency {
        Some(sign) if !sign.ends_with(char::is_alphabetic) => {
            format!("{sign}{}", money(amount, plan))
        }
        Some(code) => format!("{} {code}", money(amount, plan)),
        None => money(amount, plan),
    }
}
