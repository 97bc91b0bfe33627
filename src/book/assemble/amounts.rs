//! A column of decimals as whole numbers of its smallest unit, which is what the solver needs.

use crate::book::role::Role;
use crate::book::rows::Column;
use crate::notation::text::quoted;
use crate::notation::{Decimal, Notes, Problem, ProblemKind};

/// No column is rounded to fewer decimals than this.
const FEWEST_DECIMALS: u32 = 6;

/// The numbers are `units` divided by ten to the power `scale`. Quantities and values are 0 or
/// more, and their sum also fits 63 bits.
#[derive(Debug, PartialEq, Default)]
pub(crate) struct Amounts {
    pub units: Vec<i64>,
    pub scale: u32,
}

impl Amounts {
    pub fn get(&self, index: usize) -> Decimal {
        Decimal::new(self.units[index], self.scale)
    }

    /// Keeps every digit if they fit. A formula's 15 digits beside large numbers may not, and are
    /// then rounded to the safe side, with a sentence in `notes`.
    pub(crate) fn new(
        numbers: impl Iterator<Item = Decimal> + Clone,
        column: &Column,
        notes: &mut Notes,
    ) -> Result<Self, Problem> {
        let role = column.role;
        let header = quoted(&column.header);
        let finest = numbers.clone().map(Decimal::scale).max().unwrap_or(0);
        for scale in (finest.min(FEWEST_DECIMALS)..=finest).rev() {
            let Some(units) = whole_units(numbers.clone(), scale, role) else { continue };
            if scale < finest {
                let side = if role == Role::Quantity { "up" } else { "down" };
                notes.assume(format!(
                    "Column {header} is rounded {side} to {scale} decimals, to fit 18 digits."
                ));
            }
            return Ok(Self { units, scale });
        }
        let what = if role == Role::Due { "holds" } else { "adds up to" };
        Err(ProblemKind::Limit.problem(
            format!("column {header} {what} more than the limit of 9 × 10^18 of its smallest decimal unit"),
            "round its numbers, use a larger unit, or look for one that is far too large",
        ))
    }
}

/// The numbers at `scale`, if they fit.
fn whole_units(numbers: impl Iterator<Item = Decimal>, scale: u32, role: Role) -> Option<Vec<i64>> {
    let mut units = Vec::with_capacity(numbers.size_hint().1.unwrap_or(0));
    let mut sum = 0i64;
    for number in numbers {
        let rounded =
            if role == Role::Quantity { number.ceil_at(scale) } else { number.floor_at(scale) };
        let rounded = i64::try_from(rounded?).ok()?;
        if role != Role::Due {
            sum = sum.checked_add(rounded)?;
        }
        units.push(rounded);
    }
    Some(units)
}
