//! A column of decimals as whole numbers of its smallest unit, which is what the solver needs.

use super::header::Role;
use crate::notation::text::quoted;
use crate::notation::{Decimal, Problem, ProblemKind};

/// No column is rounded to fewer decimals than this.
const FEWEST_DECIMALS: u32 = 6;

/// The numbers are `units` divided by ten to the power `scale`. Quantities and values are 0 or
/// more, and their sum also fits 63 bits.
#[derive(Debug, Default)]
pub(crate) struct Amounts {
    pub units: Vec<i64>,
    pub scale: u32,
}

impl Amounts {
    pub fn get(&self, index: usize) -> Decimal {
        Decimal::new(self.units[index], self.scale)
    }

    /// Keeps every digit if they fit. A formula's 15 digits beside large numbers may not, and are
    /// then rounded to the safe side, with a sentence in `assumptions`.
    pub(super) fn new(
        numbers: impl Iterator<Item = Decimal> + Clone,
        role: Role,
        header: &str,
        assumptions: &mut Vec<String>,
    ) -> Result<Self, Problem> {
        let finest = numbers.clone().map(Decimal::scale).max().unwrap_or(0);
        let (round, side): (fn(Decimal, u32) -> Option<i128>, _) = if role == Role::Quantity {
            (Decimal::ceil_at, "up")
        } else {
            (Decimal::floor_at, "down")
        };
        for scale in (finest.min(FEWEST_DECIMALS)..=finest).rev() {
            let (mut units, mut sum) =
                (Vec::with_capacity(numbers.size_hint().1.unwrap_or(0)), 0i64);
            let fits = numbers.clone().try_for_each(|number| {
                let number = i64::try_from(round(number, scale)?).ok()?;
                sum = if role == Role::Due { 0 } else { sum.checked_add(number)? };
                units.push(number);
                Some(())
            });
            if fits.is_some() {
                if scale < finest {
                    assumptions.push(format!(
                        "Column {} is rounded {side} to {scale} decimals, to fit 18 digits.",
                        quoted(header)
                    ));
                }
                return Ok(Self { units, scale });
            }
        }
        let what = if role == Role::Due { "holds" } else { "adds up to" };
        Err(ProblemKind::Limit.problem(
            format!(
                "column {} {what} more than the limit of 9 × 10^18 of its smallest decimal unit",
                quoted(header)
            ),
            "round its numbers, use a larger unit, or look for one that is far too large",
        ))
    }
}
