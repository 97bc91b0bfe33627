//! What each order's lateness costs, in whole numbers.

use crate::book::Book;
use crate::notation::terms::LateCost;
use crate::notation::{Decimal, Problem, ProblemKind, phrase};
use crate::plant::Plant;

/// A cost is rounded up to a cent, or to the finest digit given, up to this many decimals.
const DECIMALS: std::ops::RangeInclusive<u32> = 2..=9;
/// A share of a value is exact to so many more.
const MOST_EXTRA_DECIMALS: u32 = 6;

#[derive(Debug)]
pub(in crate::planning) struct LateCosts {
    /// For each row of the book, what a `period` late costs.
    pub rates: Vec<u64>,
    pub period: u64,
    /// The decimals of a cost. The period is a day times ten to the power `extra`.
    pub scale: u32,
    extra: u32,
}

impl LateCosts {
    /// A day, or a plain book's unit, is so many `ticks`. `None` if no order's lateness costs anything.
    pub(super) fn new(book: &Book, plant: &Plant, ticks: u64) -> Result<Option<Self>, Problem> {
        let cost =
            |index: usize| book.terms.late_costs.get(index).copied().flatten().or(plant.late_cost);
        let given = || book.terms.late_costs.iter().flatten().chain(&plant.late_cost);
        if given().all(|cost| cost.amount().units() == 0) {
            return Ok(None);
        }
        let mut money_scale = 0;
        let mut share_scale = None;
        for cost in given() {
            match cost {
                LateCost::Money(money) => money_scale = money_scale.max(money.scale()),
                LateCost::Percent(percent) => {
                    share_scale = share_scale.max(Some(percent.scale() + 2))
                }
            }
        }
        if share_scale.is_some()
            && let Err(problem) = &book.values
        {
            return Err(problem
                .clone()
                .within(phrase!("a late cost in percent needs values"))
                .in_book(&book.name, ':'));
        }
        let values = book.values.as_ref().ok();
        let value_scale = values.map_or(0, |values| values.scale);
        let scale = money_scale.clamp(*DECIMALS.start(), *DECIMALS.end()).max(value_scale);
        let extra =
            (value_scale + share_scale.unwrap_or(0)).saturating_sub(scale).min(MOST_EXTRA_DECIMALS);
        let rate = |index: usize| {
            let rate = match cost(index) {
                None => return Some(0),
                Some(LateCost::Money(money)) => money,
                Some(LateCost::Percent(percent)) => Decimal::new(
                    percent.units().checked_mul(values?.units[index].into())?,
                    value_scale + percent.scale() + 2,
                ),
            };
            u64::try_from(rate.ceil_at(scale + extra)?).ok()
        };
        let rates = (0..book.len()).map(rate).collect::<Option<_>>().ok_or_else(too_large)?;
        let period = ticks.checked_mul(10u64.pow(extra)).ok_or_else(too_large)?;
        Ok(Some(Self { rates, period, scale, extra }))
    }

    /// What a day late costs for the row at an `index`.
    pub fn a_day(&self, index: usize) -> Decimal {
        Decimal::new(self.rates[index], self.scale + self.extra)
    }
}

pub(in crate::planning) fn too_large() -> Problem {
    let finding = "the values and the most that lateness could cost are past the limit of 10^18 of their smallest decimal unit";
    ProblemKind::Limit
        .problem(finding, "round the late costs, give less grace, or use a larger unit")
}
