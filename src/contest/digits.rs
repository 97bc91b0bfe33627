//! Writes numbers eight digits at a time. A schedule has millions, and a general formatter would take
//! longer over them than the solver does over the orders.

use super::scan::DIGIT_ZEROS;

const EIGHT: u64 = 100_000_000;

/// Writes `number` at the start of `text`, which has room for eight digits more, and gives its length.
#[inline(always)]
pub(super) fn write(number: u64, text: &mut [u8]) -> usize {
    if number >= EIGHT {
        return write_long(number, text);
    }
    let digits = digits_of(number);
    let zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
    text[..8].copy_from_slice(&((digits | DIGIT_ZEROS) >> (8 * zeros)).to_le_bytes());
    8 - zeros
}

#[inline(never)]
fn write_long(number: u64, text: &mut [u8]) -> usize {
    let leading = write(number / EIGHT, text);
    text[leading..][..8].copy_from_slice(&(digits_of(number % EIGHT) | DIGIT_ZEROS).to_le_bytes());
    leading + 8
}

/// The digits of a number below 10⁸ as bytes, the first digit lowest. Each step halves every group
/// at once, dividing by a multiplication and a shift.
#[inline]
fn digits_of(number: u64) -> u64 {
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    let high = ((fours * 5243) >> 19) & 0x0000_007F_0000_007F;
    let pairs = high | ((fours - high * 100) << 16);
    let high = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
    high | ((pairs - high * 10) << 8)
}

#[cfg(test)]
#[test]
fn numbers_are_written_as_the_standard_library_writes_them() {
    let mut rng = fastrand::Rng::with_seed(1);
    let edges = (0..20).flat_map(|power| [10u64.pow(power) - 1, 10u64.pow(power)]);
    let groups = (0..10_000).map(|group| group * 10_001);
    for number in edges.chain(groups).chain((0..10_000).map(|_| rng.u64(..) >> rng.u32(..64))) {
        let mut text = [0; 28];
        let length = write(number, &mut text);
        assert_eq!(&text[..length], number.to_string().as_bytes());
    }
}
