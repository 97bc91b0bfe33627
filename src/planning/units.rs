//! The measures of a plan, each a type of its own so that they cannot be mixed.

use std::iter::Sum;
use std::ops::{Add, Sub};

use crate::notation::Decimal;

/// An order's place in the [model](super::model::Model), which has them by due date.
pub(crate) type OrderId = u32;

/// A point in time: a plain book's number, or a dated book's seconds since 1970.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Instant(pub Decimal);

/// A whole number of the smallest decimal unit of the quantities.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[repr(Rust, packed(8))]
pub(crate) struct Quantity(pub u128);

/// A line's working time, in that line's own [measure](super::model::Measure).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[repr(Rust, packed(8))]
pub(crate) struct Work(i128);

/// By the first objective and by the second, in the smallest unit of what each sums.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Worth(pub [u64; 2]);

impl Instant {
    /// It stands for a time past the end of the calendar.
    pub const NEVER: Self = Self(Decimal::MAX);

    pub fn from_seconds(seconds: i64) -> Self {
        Self(Decimal::new(seconds, 0))
    }

    /// In a dated book.
    pub fn seconds(self) -> i64 {
        self.0.units() as i64
    }

    pub fn to_f64(self) -> f64 {
        self.0.to_f64()
    }
}

impl Work {
    pub const ZERO: Self = Self(0);
    /// No work is more, so a sum of a few cannot overflow.
    pub const ENDLESS: Self = Self(i128::MAX / 4);

    pub fn new(units: impl Into<u128>) -> Self {
        Self(units.into().min(Self::ENDLESS.units()) as i128)
    }

    /// Less than none is none.
    pub const fn units(self) -> u128 {
        if self.0 < 0 { 0 } else { self.0 as u128 }
    }

    /// For a solver, which refuses far less than the most that this gives.
    pub fn narrow(self) -> u64 {
        self.units().min(i64::MAX as u128) as u64
    }
}

impl Add for Work {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Work {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Sum for Work {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::ZERO, |sum, part| Self::ENDLESS.min(sum + part))
    }
}

impl Sum for Worth {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), |Self(sum), Self(part)| {
            Self([sum[0] + part[0], sum[1] + part[1]])
        })
    }
}
