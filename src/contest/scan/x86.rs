//! The AVX2 and AVX-512 kernels: the portable one, with a line in each 64-bit lane.
//!
//! No pointer is used. Vectors come from and go to arrays of their own size, so the only conditions
//! to uphold are that the processor has the instructions, and that any bits are valid integers.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{Ends, Text, convert_wide_with, find_ends_with, line_before, write_positions};
use crate::solver::Job;
use crate::solver::fast::Packed;

/// Proof that this processor has an instruction set: only [`Vectors::available`] makes one.
#[derive(Clone, Copy, Debug)]
pub(in crate::contest) struct Vectors {
    avx512: bool,
}

impl Vectors {
    pub(super) fn available() -> impl Iterator<Item = Self> {
        let avx2 = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt");
        let avx512 = avx2
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512cd")
            && is_x86_feature_detected!("avx512vbmi2");
        [avx2.then_some(Self { avx512: false }), avx512.then_some(Self { avx512 })]
            .into_iter()
            .flatten()
    }

    pub(super) fn find_ends(self, text: &Text, length: usize, ends: &mut Ends) -> usize {
        // SAFETY: `available` found every feature that the chosen function enables.
        unsafe {
            if self.avx512 {
                avx512::find_ends(text, length, ends)
            } else {
                avx2::find_ends(text, length, ends)
            }
        }
    }

    pub(super) fn convert_wide(self, text: &Text, ends: &[u16], jobs: &mut Vec<Job>) {
        // SAFETY: `available` found every feature that the function enables.
        unsafe { avx2::convert_wide(text, ends, jobs) }
    }

    /// Converts whole vectors of lines. Returns how many lines that was, and whether any is odd.
    pub(super) fn convert(self, text: &Text, ends: &[u16], orders: &mut [Packed]) -> (usize, bool) {
        // SAFETY: `available` found every feature that the chosen function enables.
        unsafe {
            if self.avx512 {
                avx512::convert(text, ends, orders)
            } else {
                avx2::convert(text, ends, orders)
            }
        }
    }
}

/// Reinterprets between a vector and an array of integers.
macro_rules! cast {
    ($value:expr, $from:ty => $to:ty) => {{
        let value: $from = $value;
        // SAFETY: both types are plain integers without padding, and `transmute` checks their sizes.
        unsafe { transmute::<$from, $to>(value) }
    }};
}

#[inline(always)]
fn line(text: &Text, end: u16) -> __m128i {
    cast!(*line_before(text, end), [u8; 16] => __m128i)
}

mod avx2 {
    use super::*;

    #[target_feature(enable = "avx2,bmi1,popcnt")]
    pub(super) fn find_ends(text: &Text, length: usize, ends: &mut Ends) -> usize {
        let masks = |chunk: &[u8; 64]| {
            let [low, high] = cast!(*chunk, [u8; 64] => [__m256i; 2]);
            let mask = |wanted: u8| {
                let half = |half| {
                    _mm256_movemask_epi8(_mm256_cmpeq_epi8(half, _mm256_set1_epi8(wanted as i8)))
                        as u32
                };
                u64::from(half(high)) << 32 | u64::from(half(low))
            };
            (mask(b'\r'), mask(b'\n'))
        };
        find_ends_with(text, length, ends, masks, write_positions)
    }

    #[target_feature(enable = "avx2")]
    pub(super) fn convert(text: &Text, ends: &[u16], orders: &mut [Packed]) -> (usize, bool) {
        let all = |value: i64| _mm256_set1_epi64x(value);
        let either = |bytes, first: u8, second: u8| {
            _mm256_or_si256(
                _mm256_cmpeq_epi64(bytes, all(first.into())),
                _mm256_cmpeq_epi64(bytes, all(second.into())),
            )
        };
        let groups = ends.as_chunks::<4>().0;
        let mut any_odd = _mm256_setzero_si256();
        for (ends, orders) in groups.iter().zip(orders.as_chunks_mut::<4>().0) {
            let pair = |first: usize| {
                _mm256_set_m128i(line(text, ends[first + 2]), line(text, ends[first]))
            };
            let (even, odd) = (pair(0), pair(1));
            let (low, high) = (_mm256_unpacklo_epi64(even, odd), _mm256_unpackhi_epi64(even, odd));

            let (due, due_bits, gap) = last_field(high);
            let rest = _mm256_or_si256(
                _mm256_sllv_epi64(high, _mm256_add_epi64(due_bits, all(8))),
                _mm256_srlv_epi64(low, _mm256_sub_epi64(all(56), due_bits)),
            );
            let (quantity, quantity_bits, before) = last_field(rest);

            let excess = _mm256_or_si256(
                _mm256_srli_epi64::<{ Packed::DUE_BITS as i32 }>(due),
                _mm256_srli_epi64::<{ Packed::QUANTITY_BITS as i32 }>(quantity),
            );
            let fits = _mm256_cmpeq_epi64(excess, all(0));
            let empty = _mm256_cmpeq_epi64(_mm256_min_epu32(due_bits, quantity_bits), all(0));
            let framed = _mm256_and_si256(either(gap, b' ', b'\t'), either(before, b'\n', b'\r'));
            let odd =
                _mm256_or_si256(empty, _mm256_xor_si256(_mm256_and_si256(fits, framed), all(-1)));
            any_odd = _mm256_or_si256(any_odd, odd);

            let words = _mm256_or_si256(
                _mm256_slli_epi64::<{ Packed::QUANTITY_BITS as i32 }>(due),
                quantity,
            );
            let words = _mm256_permutevar8x32_epi32(
                _mm256_or_si256(words, odd),
                _mm256_setr_epi32(0, 2, 4, 6, 0, 0, 0, 0),
            );
            *orders = cast!(_mm256_castsi256_si128(words), __m128i => [Packed; 4]);
        }
        (groups.len() * 4, _mm256_movemask_epi8(any_odd) != 0)
    }

    /// One line at a time, with a field in each half of the vector.
    #[target_feature(enable = "avx2,lzcnt")]
    pub(super) fn convert_wide(text: &Text, ends: &[u16], jobs: &mut Vec<Job>) {
        let non_digits = |bytes: &[u8; 32]| {
            _mm256_movemask_epi8(outside_digits(cast!(*bytes, [u8; 32] => __m256i))) as u32
        };
        let places = cast!(std::array::from_fn(|lane| 15 - lane as u8 % 16), [u8; 32] => __m256i);
        let values = |quantity: &[u8; 16], due: &[u8; 16], lengths: [u8; 2]| {
            let bytes = cast!([*quantity, *due], [[u8; 16]; 2] => __m256i);
            let lengths =
                _mm256_set_m128i(_mm_set1_epi8(lengths[1] as i8), _mm_set1_epi8(lengths[0] as i8));
            let digits =
                _mm256_and_si256(_mm256_cmpgt_epi8(lengths, places), _mm256_set1_epi8(0x0F));
            let fours = fours(_mm256_and_si256(bytes, digits));
            let eights = _mm256_madd_epi16(
                _mm256_packus_epi32(fours, fours),
                _mm256_set1_epi32(1 << 16 | 10_000),
            );
            let sixteens = _mm256_add_epi64(
                _mm256_mul_epu32(eights, _mm256_set1_epi64x(100_000_000)),
                _mm256_srli_epi64::<32>(eights),
            );
            let [quantity, _, due, _] = cast!(sixteens, __m256i => [u64; 4]);
            Job { quantity, due }
        };
        convert_wide_with(text, ends, jobs, non_digits, values);
    }

    /// All ones in each byte that is not a digit.
    #[target_feature(enable = "avx2")]
    fn outside_digits(bytes: __m256i) -> __m256i {
        let from_least = _mm256_add_epi8(bytes, _mm256_set1_epi8(i8::MIN.wrapping_sub(b'0' as i8)));
        _mm256_cmpgt_epi8(from_least, _mm256_set1_epi8(i8::MIN + 9))
    }

    /// The value of each four digits.
    #[target_feature(enable = "avx2")]
    fn fours(digits: __m256i) -> __m256i {
        let pairs = _mm256_maddubs_epi16(digits, _mm256_set1_epi16(1 << 8 | 10));
        _mm256_madd_epi16(pairs, _mm256_set1_epi32(1 << 16 | 100))
    }

    #[target_feature(enable = "avx2")]
    fn last_field(words: __m256i) -> (__m256i, __m256i, __m256i) {
        let digits = _mm256_xor_si256(words, _mm256_set1_epi8(b'0' as i8));
        // With no count of leading zeros, smear the last non-digit over the bytes before it.
        let mut outside = outside_digits(words);
        outside = _mm256_or_si256(outside, _mm256_srli_epi64::<8>(outside));
        outside = _mm256_or_si256(outside, _mm256_srli_epi64::<16>(outside));
        outside = _mm256_or_si256(outside, _mm256_srli_epi64::<32>(outside));
        let bits = _mm256_sad_epu8(
            _mm256_andnot_si256(outside, _mm256_set1_epi8(8)),
            _mm256_setzero_si256(),
        );

        let fours = fours(_mm256_andnot_si256(outside, digits));
        let value = _mm256_add_epi64(
            _mm256_mul_epu32(fours, _mm256_set1_epi64x(10_000)),
            _mm256_srli_epi64::<32>(fours),
        );
        (value, bits, _mm256_srli_epi64::<56>(_mm256_sllv_epi64(words, bits)))
    }
}

mod avx512 {
    use super::*;

    #[target_feature(enable = "avx512bw,avx512vbmi2,bmi1,popcnt")]
    pub(super) fn find_ends(text: &Text, length: usize, ends: &mut Ends) -> usize {
        let masks = |chunk: &[u8; 64]| {
            let bytes = cast!(*chunk, [u8; 64] => __m512i);
            let mask = |wanted: u8| _mm512_cmpeq_epi8_mask(bytes, _mm512_set1_epi8(wanted as i8));
            (mask(b'\r'), mask(b'\n'))
        };
        let offsets = cast!(std::array::from_fn(|offset| offset as u8), [u8; 64] => __m512i);
        let write = |bits: u64, base: u16, room: &mut [u16; 64]| {
            if bits.count_ones() > 16 {
                return write_positions(bits, base, room);
            }
            let found = _mm512_castsi512_si128(_mm512_maskz_compress_epi8(bits, offsets));
            let positions =
                _mm256_add_epi16(_mm256_cvtepu8_epi16(found), _mm256_set1_epi16(base as i16));
            room[..16].copy_from_slice(&cast!(positions, __m256i => [u16; 16]));
        };
        find_ends_with(text, length, ends, masks, write)
    }

    /// Due dates take 64-bit lanes. Quantities, which have four digits at most, take 32-bit ones.
    #[target_feature(enable = "avx512bw,avx512cd,avx512vbmi2")]
    pub(super) fn convert(text: &Text, ends: &[u16], orders: &mut [Packed]) -> (usize, bool) {
        let all = |value: i32| _mm512_set1_epi32(value);
        let top_is = |words, first: u8, second: u8| {
            let top = _mm512_srli_epi32::<24>(words);
            _mm512_cmpeq_epi32_mask(top, all(first.into()))
                | _mm512_cmpeq_epi32_mask(top, all(second.into()))
        };
        let groups = ends.as_chunks::<16>().0;
        let mut all_plain = u16::MAX;
        for (ends, orders) in groups.iter().zip(orders.as_chunks_mut::<16>().0) {
            let four = |first: usize| {
                let lines = _mm512_castsi128_si512(line(text, ends[first]));
                let lines = _mm512_inserti32x4::<1>(lines, line(text, ends[first + 4]));
                let lines = _mm512_inserti32x4::<2>(lines, line(text, ends[first + 8]));
                _mm512_inserti32x4::<3>(lines, line(text, ends[first + 12]))
            };
            let (first, second) = (dues(four(0), four(1)), dues(four(2), four(3)));
            let due = _mm512_madd_epi16(
                _mm512_packus_epi32(first.fours, second.fours),
                all(1 << 16 | 10_000),
            );
            let due_bits = halves::<LOW>(first.bits, second.bits);
            let (low, high) =
                (halves::<LOW>(first.rest, second.rest), halves::<HIGH>(first.rest, second.rest));

            let digits = digit_values(_mm512_shldi_epi32::<8>(high, low));
            let bits = _mm512_and_si512(_mm512_lzcnt_epi32(above_nine(digits)), all(!7));
            let quantity = fours(_mm512_andnot_si512(_mm512_srlv_epi32(all(-1), bits), digits));
            // With no digits the shift is out of range, and leaves no line break.
            let before = _mm512_sllv_epi32(
                _mm512_shldi_epi32::<16>(high, low),
                _mm512_sub_epi32(bits, all(8)),
            );

            let plain = top_is(high, b' ', b'\t')
                & top_is(before, b'\n', b'\r')
                & _mm512_test_epi32_mask(due_bits, due_bits)
                & _mm512_cmplt_epu32_mask(due, all(1 << Packed::DUE_BITS))
                & _mm512_cmplt_epu32_mask(quantity, all(1 << Packed::QUANTITY_BITS));
            all_plain &= plain;
            let dues = _mm512_slli_epi32::<{ Packed::QUANTITY_BITS }>(due);
            *orders = cast!(_mm512_mask_or_epi32(all(-1), plain, dues, quantity), __m512i => [Packed; 16]);
        }
        (groups.len() * 16, all_plain != u16::MAX)
    }

    /// The last field of eight lines.
    struct Dues {
        /// Its value, as two groups of four digits.
        fours: __m512i,
        /// Its width, or 0 if it has eight digits or more.
        bits: __m512i,
        /// The eight bytes before it.
        rest: __m512i,
    }

    #[target_feature(enable = "avx512bw,avx512cd,avx512vbmi2")]
    fn dues(even: __m512i, odd: __m512i) -> Dues {
        let (low, high) = (_mm512_unpacklo_epi64(even, odd), _mm512_unpackhi_epi64(even, odd));
        let digits = digit_values(high);
        let bits = _mm512_and_si512(_mm512_lzcnt_epi64(above_nine(digits)), _mm512_set1_epi64(56));
        let outside = _mm512_srlv_epi64(_mm512_set1_epi64(-1), bits);
        Dues {
            fours: fours(_mm512_andnot_si512(outside, digits)),
            bits,
            rest: _mm512_shldv_epi64(high, low, bits),
        }
    }

    const LOW: i32 = 0b10_00_10_00;
    const HIGH: i32 = 0b11_01_11_01;

    /// One half of each 64-bit lane of two vectors, in the order that packing gives.
    #[target_feature(enable = "avx512bw")]
    fn halves<const WHICH: i32>(first: __m512i, second: __m512i) -> __m512i {
        _mm512_castps_si512(_mm512_shuffle_ps::<WHICH>(
            _mm512_castsi512_ps(first),
            _mm512_castsi512_ps(second),
        ))
    }

    #[target_feature(enable = "avx512bw")]
    fn digit_values(bytes: __m512i) -> __m512i {
        _mm512_xor_si512(bytes, _mm512_set1_epi8(b'0' as i8))
    }

    #[target_feature(enable = "avx512bw")]
    fn above_nine(digits: __m512i) -> __m512i {
        _mm512_subs_epu8(digits, _mm512_set1_epi8(9))
    }

    /// The value of each four digits.
    #[target_feature(enable = "avx512bw")]
    fn fours(digits: __m512i) -> __m512i {
        let pairs = _mm512_maddubs_epi16(digits, _mm512_set1_epi16(1 << 8 | 10));
        _mm512_madd_epi16(pairs, _mm512_set1_epi32(1 << 16 | 100))
    }
}
