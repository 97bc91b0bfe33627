//! How fast the line works, as an exact fraction.

use std::fmt;

use crate::notation::{Decimal, number, unit};

/// Each period's length in seconds, and its names. There is no day, which could be 24 hours of work
/// or one day's shifts.
const PERIODS: [(u128, &str); 3] =
    [(1, "s sec second"), (60, "min minute"), (3600, "h hr hour std stunde hora heure ora")];

#[derive(Clone, Debug)]
pub(crate) struct Rate {
    amount: Decimal,
    /// What the amount counts, as it was written. It may be empty.
    pub unit: String,
    period: usize,
}

impl Rate {
    pub(super) fn parse(text: &str) -> Option<Self> {
        // `25tph` is 25 t/h, and `25 t per hour` too.
        let per_hour =
            || text.strip_suffix("ph").or(text.strip_suffix("PH")).map(|amount| (amount, "h"));
        let (amount, period) =
            text.split_once('/').or(text.split_once(" per ")).or_else(per_hour)?;
        let period = PERIODS.iter().position(|(_, names)| {
            names.split(' ').any(|name| name.eq_ignore_ascii_case(period.trim()))
        })?;
        let amount = amount.trim();
        let digits = amount.trim_end_matches(char::is_alphabetic);
        let unit = &amount[digits.len()..];
        let amount =
            number::parse_typed(digits.trim()).filter(|&amount| amount > Decimal::default())?;
        // "2k/h" would be a multiplier and no unit.
        (!unit.eq_ignore_ascii_case("k")).then(|| Self {
            amount,
            unit: unit::usual(unit).unwrap_or(unit).into(),
            period,
        })
    }

    /// One unit a second, which is what a plain book runs at.
    pub fn one_per_second() -> Self {
        Self { amount: 1.into(), unit: String::new(), period: 0 }
    }

    /// The pace for quantities with `scale` decimals, unless they are too many to compute with.
    pub fn pace(&self, scale: u32) -> Option<Pace> {
        let shared = scale.min(self.amount.scale());
        let units = self.amount.units().unsigned_abs().checked_mul(10u128.pow(scale - shared))?;
        let seconds =
            PERIODS[self.period].0.checked_mul(10u128.pow(self.amount.scale() - shared))?;
        units.checked_mul(seconds).map(|_| Pace { units, seconds })
    }
}

impl fmt::Display for Rate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let gap = if self.unit.is_empty() { "" } else { " " };
        write!(
            f,
            "{}{gap}{}/{}",
            self.amount,
            self.unit,
            PERIODS[self.period].1.split(' ').next().unwrap_or_default()
        )
    }
}

/// So many of a book's smallest units in so many seconds. Their product fits 128 bits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pace {
    units: u128,
    seconds: u128,
}

impl Pace {
    /// The whole units that are made in `seconds`.
    pub fn made_in(self, seconds: u128) -> u128 {
        scaled(seconds, self.units, self.seconds).0
    }

    /// The whole seconds that `units` take, and whether they take a part of one more.
    pub fn time_for(self, units: u128) -> (u128, bool) {
        scaled(units, self.seconds, self.units)
    }
}

/// `number × times ÷ over`, saturated, and whether there is a remainder.
fn scaled(number: u128, times: u128, over: u128) -> (u128, bool) {
    if (number | times | over) >> 64 == 0
        && let Some(product) = (number as u64).checked_mul(times as u64)
    {
        // Nearly always, and many times quicker.
        return ((product / over as u64).into(), !product.is_multiple_of(over as u64));
    }
    let (whole, rest) = match number.checked_mul(times) {
        Some(product) => (0, product),
        None => ((number / over).saturating_mul(times), number % over * times),
    };
    let quotient = rest / over;
    (whole.saturating_add(quotient), quotient * over < rest)
}
