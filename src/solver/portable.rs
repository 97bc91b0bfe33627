//! Arithmetic that gives the same bits on every system.
//!
//! The standard library's logarithms and powers come from the system, and differ in their last digit. A search would
//! then end with another plan. These use only what IEEE 754 fixes, and are right to about twelve digits.

use std::f64::consts::{LN_2, LOG2_E, SQRT_2};

const MANTISSA_BITS: u32 = 52;
const BIAS: i64 = 1023;
/// Beyond this either way, the power of e is no normal number.
const MOST_EXPONENT: f64 = 708.0;

/// The natural logarithm. Anything below the least normal number counts as 0.
#[inline]
pub(crate) fn ln(number: f64) -> f64 {
    if number < f64::MIN_POSITIVE {
        return f64::NEG_INFINITY;
    } else if !number.is_finite() {
        return number;
    }
    // The number is a power of 2 times a mantissa that is near 1.
    let exponent = (number.to_bits() as i64 - (SQRT_2 / 2.0).to_bits() as i64) >> MANTISSA_BITS;
    let mantissa = f64::from_bits((number.to_bits() as i64 - (exponent << MANTISSA_BITS)) as u64);
    // The series of 2 artanh.
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let coefficients = [1.0, 3.0, 5.0, 7.0, 9.0, 11.0, 13.0, 15.0].map(|odd| 2.0 / odd);
    exponent as f64 * LN_2 + ratio * polynomial(coefficients, ratio * ratio)
}

/// The power of e.
#[inline]
pub(crate) fn exp(exponent: f64) -> f64 {
    if exponent.abs() > MOST_EXPONENT {
        return if exponent > 0.0 { f64::INFINITY } else { 0.0 };
    }
    let doublings = (exponent * LOG2_E + 0.5f64.copysign(exponent)) as i64;
    let rest = exponent - doublings as f64 * LN_2;
    let factorials = [1, 1, 2, 6, 24, 120, 720, 5040, 40_320, 362_880, 3_628_800];
    let power_of_two = f64::from_bits(((doublings + BIAS) as u64) << MANTISSA_BITS);
    power_of_two * polynomial(factorials.map(|factorial| 1.0 / f64::from(factorial)), rest)
}

/// A positive `base` to any power.
#[inline]
pub(crate) fn power(base: f64, exponent: f64) -> f64 {
    exp(exponent * ln(base))
}

/// Adds each of the `numbers`, times a `factor`, to its own of the `sums`.
#[inline]
pub(crate) fn add_scaled(sums: &mut [f64], numbers: &[f64], factor: f64) {
    for (sum, number) in sums.iter_mut().zip(numbers) {
        *sum += factor * number;
    }
}

/// By Horner's rule, on the even and the odd `coefficients` side by side.
#[inline]
fn polynomial<const N: usize>(coefficients: [f64; N], at: f64) -> f64 {
    let mut sums = [0.0; 2];
    for degree in (0..N).rev() {
        sums[degree % 2] = sums[degree % 2] * (at * at) + coefficients[degree];
    }
    sums[0] + at * sums[1]
}

#[cfg(test)]
#[allow(clippy::disallowed_methods, reason = "they are what these are held against")]
mod tests {
    use super::*;
    use crate::solver::random::Random;

    #[test]
    fn each_agrees_with_the_systems_own() {
        let mut random = Random::new(1);
        for _ in 0..10_000 {
            let exponent = 700.0 * (2.0 * random.fraction() - 1.0).powi(5);
            assert!((exp(exponent) / exponent.exp() - 1.0).abs() < 1e-12, "{exponent}");
            assert!((ln(exponent.exp()) - exponent).abs() < 1e-12, "{exponent}");
        }
        assert!((power(9.0, 0.5) - 3.0).abs() < 1e-12);
    }

    #[test]
    fn the_ends_of_their_ranges_are_exact() {
        assert_eq!([0.0, 1.0, f64::INFINITY].map(ln), [f64::NEG_INFINITY, 0.0, f64::INFINITY]);
        assert_eq!([f64::NEG_INFINITY, 0.0, 1e9].map(exp), [0.0, 1.0, f64::INFINITY]);
    }
}
