//! The kernel for AVX-512, which converts sixteen lines at once.

use super::*;

#[target_feature(enable = "avx512bw,avx512vbmi2,bmi1,popcnt")]
pub(super) fn find_ends(text: &Text, length: usize, ends: &mut Ends) -> usize {
    let masks = |chunk: &[u8; 64]| {
        let bytes = cast!(*chunk, [u8; 64] => __m512i);
        let mask = |wanted: u8| _mm512_cmpeq_epi8_mask(bytes, _mm512_set1_epi8(wanted as i8));
        (mask(b'\r'), mask(b'\n'))
    };
    let offsets = cast!(offsets(), [u8; 64] => __m512i);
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
        let before =
            _mm512_sllv_epi32(_mm512_shldi_epi32::<16>(high, low), _mm512_sub_epi32(bits, all(8)));

        let plain = top_is(high, b' ', b'\t')
            & top_is(before, b'\n', b'\r')
            & _mm512_test_epi32_mask(due_bits, due_bits)
            & _mm512_cmplt_epu32_mask(due, all(1 << Packed::DUE_BITS))
            & _mm512_cmplt_epu32_mask(quantity, all(1 << Packed::QUANTITY_BITS));
        all_plain &= plain;
        let dues = _mm512_slli_epi32::<{ Packed::QUANTITY_BITS }>(due);
        *orders =
            cast!(_mm512_mask_or_epi32(all(-1), plain, dues, quantity), __m512i => [Packed; 16]);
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

/// The numbers from 0 to 63. Outside the kernels, whose closures could not be inlined into `from_fn`.
#[inline(always)]
fn offsets() -> [u8; 64] {
    std::array::from_fn(|offset| offset as u8)
}
