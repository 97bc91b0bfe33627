//! Exact decimal numbers. `number.rs` reads them from text.

use std::cmp::Ordering;
use std::fmt;

/// An exact decimal number. It displays in full, with no exponent and no trailing zeros.
///
/// ```
/// let tons: duely::Decimal = "12.50".parse()?;
/// assert_eq!(tons.to_string(), "12.5");
/// assert!(tons > 12.into());
/// # Ok::<(), duely::Problem>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
// Books hold millions, and the natural alignment would pad each to 32 bytes.
#[repr(Rust, packed(4))]
pub struct Decimal {
    units: i128,
    scale: u32,
}

impl Decimal {
    /// The most decimal places.
    pub(crate) const MAX_SCALE: u32 = 30;

    pub(crate) const MAX: Self = Self { units: i128::MAX, scale: 0 };

    /// `units` divided by ten to the power `scale`.
    pub(crate) fn new(units: impl Into<i128>, scale: u32) -> Self {
        Self { units: units.into(), scale }
    }

    pub(crate) fn units(self) -> i128 {
        self.units
    }

    pub(crate) fn scale(self) -> u32 {
        self.scale
    }

    /// The number in units of another scale, rounded down, unless that overflows.
    #[inline]
    pub(crate) fn floor_at(self, scale: u32) -> Option<i128> {
        match scale.cmp(&self.scale) {
            Ordering::Equal => Some(self.units),
            Ordering::Greater => self.units.checked_mul(10i128.pow(scale - self.scale)),
            Ordering::Less => Some(self.units.div_euclid(10i128.pow(self.scale - scale))),
        }
    }

    /// The same, rounded up.
    pub(crate) fn ceil_at(self, scale: u32) -> Option<i128> {
        Self { units: -self.units, ..self }.floor_at(scale)?.checked_neg()
    }

    /// The sum, unless that overflows.
    pub(crate) fn plus(self, other: Self) -> Option<Self> {
        self.minus(Self { units: -other.units, ..other })
    }

    /// The product, unless that overflows.
    pub(crate) fn times(self, factor: i128) -> Option<Self> {
        Some(Self::new(self.units.checked_mul(factor)?, self.scale))
    }

    /// The difference, unless that overflows.
    pub(crate) fn minus(self, other: Self) -> Option<Self> {
        let scale = self.scale.max(other.scale);
        Some(Self::new(self.floor_at(scale)?.checked_sub(other.floor_at(scale)?)?, scale))
    }

    /// A float that is close to it, for charts and spreadsheets.
    #[must_use]
    pub fn to_f64(self) -> f64 {
        self.units as f64 / 10u128.pow(self.scale) as f64
    }

    /// Appends what it displays as.
    #[inline]
    pub(crate) fn push_to(self, out: &mut Vec<u8>) {
        let mut buffer = itoa::Buffer::new();
        let digits = match u64::try_from(self.units.unsigned_abs()) {
            Ok(short) => buffer.format(short),
            Err(_) => buffer.format(self.units.unsigned_abs()),
        };
        if self.units < 0 {
            out.push(b'-');
        }
        let (whole, fraction) =
            digits.as_bytes().split_at(digits.len().saturating_sub(self.scale as usize));
        out.extend_from_slice(if whole.is_empty() { b"0" } else { whole });
        if let Some(last) = fraction.iter().rposition(|&digit| digit != b'0') {
            out.push(b'.');
            out.resize(out.len() + self.scale as usize - fraction.len(), b'0');
            out.extend_from_slice(&fraction[..=last]);
        }
    }
}

impl From<u64> for Decimal {
    fn from(whole: u64) -> Self {
        Self::new(whole, 0)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        self.push_to(&mut text);
        f.pad_integral(self.units >= 0, "", String::from_utf8_lossy(&text).trim_start_matches('-'))
    }
}

impl Ord for Decimal {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if self.scale == other.scale {
            return self.units().cmp(&other.units());
        }
        let scale = self.scale.max(other.scale);
        match (self.floor_at(scale), other.floor_at(scale)) {
            (Some(this), Some(other)) => this.cmp(&other),
            // Whichever overflows is the farther from zero.
            (None, _) => self.units().cmp(&0),
            (_, None) => 0.cmp(&other.units()),
        }
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Decimal {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Decimal {}
