//! How late or short an order may be, and what that costs, as a plant and a book both write it.

use super::span::Span;
use super::stamp::Stamp;
use super::{Decimal, number, unit};

/// How long after it is due an order may end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Grace {
    For(Span),
    /// Only a book has such a last date.
    Until(Stamp),
    Any,
}

/// What a day late costs, or one unit of a plain book's time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LateCost {
    Money(Decimal),
    /// Of the order's value.
    Percent(Decimal),
}

/// The least share of an order, in percent. An `amount` that `has_sign` is known to be in percent.
pub(crate) fn share(amount: Decimal, has_sign: bool) -> Result<Decimal, &'static str> {
    if amount > Decimal::new(100, 0) {
        Err("is above 100%")
    } else if amount.units() <= 0 {
        Err("is no share: give more than 0%")
    } else if amount <= Decimal::new(1, 0) && !has_sign {
        Err("could be a fraction or a percentage: write it like 90%")
    } else {
        Ok(amount)
    }
}

impl Grace {
    pub fn parse(text: &str) -> Option<Self> {
        if text.eq_ignore_ascii_case("any") {
            Some(Self::Any)
        } else {
            Span::of_calendar(text).map(Self::For)
        }
    }
}

impl LateCost {
    pub fn parse(text: &str) -> Option<Self> {
        let (digits, sign) = Self::split(text);
        let amount = number::parse_typed(digits).filter(|amount| amount.units() >= 0)?;
        Some(if sign == "%" { Self::Percent(amount) } else { Self::Money(amount) })
    }

    /// The number in `text`, and a currency or a percent sign beside it.
    pub fn split(text: &str) -> (&str, &str) {
        unit::split(text, |sign| sign == "%" || unit::is_currency(sign))
    }

    pub fn amount(self) -> Decimal {
        let (Self::Money(amount) | Self::Percent(amount)) = self;
        amount
    }
}
