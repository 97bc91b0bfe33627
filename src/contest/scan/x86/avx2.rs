//! The kernel for AVX2, which converts eight lines at once.
//!
//! It has no count of leading zeros. So each line is turned round, and a carry finds a field's end.

use super::*;

#[target_feature(enable = "avx2,bmi1,popcnt")]
pub(super) fn find_ends(text: &Text, length: usize, ends: &mut Ends) -> usize {
    let masks = |chunk: &[u8; 64]| {
        let [low, high] = cast!(*chunk, [u8; 64] => [__m256i; 2]);
        let mask = |wanted: u8| {
            let half = |half| {
                _mm256_movemask_epi8(_mm256_cmpeq_epi8(half, _mm256_set1_epi8(wanted as i8))) as u32
            };
            u64::from(half(high)) << 32 | u64::from(half(low))
        };
        (mask(b'\r'), mask(b'\n'))
    };
    find_ends_with(text, length, ends, masks, |bits, base, room| write_sparse(bits, base, room))
}

/// For each byte, the places of its set bits, the lowest first.
const PLACES: [u64; 256] = {
    let (mut places, mut byte) = ([0; 256], 1);
    while byte < 256 {
        places[byte] = places[byte & (byte - 1)] << 8 | byte.trailing_zeros() as u64;
        byte += 1;
    }
    places
};

/// [`write_positions`] all at once if no byte has two of the `bits`, as with lines of eight bytes or more.
#[inline]
#[target_feature(enable = "avx2,bmi1,popcnt")]
fn write_sparse(bits: u64, base: u16, room: &mut [u16; 64]) {
    let bytes = _mm_cvtsi64_si128(bits as i64);
    let used = !_mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_setzero_si128())) as u8;
    if used.count_ones() != bits.count_ones() {
        return write_positions(bits, base, room);
    }
    // A power of two gives its place in one half of its byte, and 0 in the other.
    let place = |bytes, [a, b, c, d]: [i8; 4]| {
        let places = _mm_setr_epi8(0, a, b, 0, c, 0, 0, 0, d, 0, 0, 0, 0, 0, 0, 0);
        _mm_shuffle_epi8(places, _mm_and_si128(bytes, _mm_set1_epi8(0x0F)))
    };
    let (low, high) = (place(bytes, [0, 1, 2, 3]), place(_mm_srli_epi64::<4>(bytes), [4, 5, 6, 7]));
    let lanes = _mm_cvtsi64_si128(PLACES[usize::from(used)] as i64);
    let within = _mm_shuffle_epi8(_mm_or_si128(low, high), lanes);
    let offsets = _mm_cvtepu8_epi16(_mm_or_si128(_mm_slli_epi64::<3>(lanes), within));
    let positions = _mm_add_epi16(offsets, _mm_set1_epi16(base as i16));
    room[..8].copy_from_slice(&cast!(positions, __m128i => [u16; 8]));
}

/// Due dates take 64-bit lanes. Quantities, which have four digits at most, take 32-bit ones.
#[target_feature(enable = "avx2")]
pub(super) fn convert(text: &Text, ends: &[u16], orders: &mut [Packed]) -> (usize, bool) {
    let all = |value: i32| _mm256_set1_epi32(value);
    let is_zero = |words| _mm256_cmpeq_epi32(words, all(0));
    let groups = ends.as_chunks::<8>().0;
    let mut any_odd = all(0);
    for (ends, orders) in groups.iter().zip(orders.as_chunks_mut::<8>().0) {
        let two = |first: usize| {
            let lines = _mm256_set_m128i(line(text, ends[first + 4]), line(text, ends[first]));
            _mm256_shuffle_epi8(lines, countdown())
        };
        let (first, second) = (dues(two(0), two(1)), dues(two(2), two(3)));
        let due = eights(first.fours, second.fours);
        let after_due = |skipped: u8| four_bytes(first.rest, second.rest, skipped);
        let digits = digit_values(after_due(1));
        let inside = is_digit(digits);
        let field = _mm256_andnot_si256(_mm256_add_epi32(inside, all(1)), inside);
        let quantity = fours(_mm256_and_si256(digits, field));

        // The gap and the line break count only if they follow a digit.
        let due_field = four_bytes(first.field, second.field, 0);
        let gap = _mm256_and_si256(is_either(after_due(0), b' ', b'\t'), due_field);
        let line_break = _mm256_and_si256(is_either(after_due(2), b'\n', b'\r'), field);
        let excess = _mm256_or_si256(
            _mm256_srli_epi32::<{ Packed::DUE_BITS as i32 }>(due),
            _mm256_srli_epi32::<{ Packed::QUANTITY_BITS as i32 }>(quantity),
        );
        let faults = _mm256_or_si256(excess, _mm256_andnot_si256(gap, all(1)));
        let odd = is_zero(_mm256_andnot_si256(is_zero(line_break), is_zero(faults)));
        any_odd = _mm256_or_si256(any_odd, odd);

        let dues = _mm256_slli_epi32::<{ Packed::QUANTITY_BITS as i32 }>(due);
        let words = _mm256_or_si256(_mm256_or_si256(dues, quantity), odd);
        *orders = cast!(words, __m256i => [Packed; 8]);
    }
    (groups.len() * 8, _mm256_movemask_epi8(any_odd) != 0)
}

/// The last field of four lines that have been turned round.
struct Dues {
    /// Its value, as two groups of four digits.
    fours: __m256i,
    /// All ones in each of its bytes.
    field: __m256i,
    /// The eight bytes after it.
    rest: __m256i,
}

#[inline]
#[target_feature(enable = "avx2")]
fn dues(even: __m256i, odd: __m256i) -> Dues {
    let (low, high) = (_mm256_unpacklo_epi64(even, odd), _mm256_unpackhi_epi64(even, odd));
    let digits = digit_values(low);
    let inside = is_digit(digits);
    let field = _mm256_andnot_si256(_mm256_add_epi64(inside, _mm256_set1_epi64x(1)), inside);
    let bits =
        _mm256_sad_epu8(_mm256_and_si256(field, _mm256_set1_epi8(8)), _mm256_setzero_si256());
    let rest = _mm256_or_si256(
        _mm256_srlv_epi64(low, bits),
        _mm256_sllv_epi64(high, _mm256_sub_epi64(_mm256_set1_epi64x(64), bits)),
    );
    Dues { fours: fours(_mm256_and_si256(digits, field)), field, rest }
}

/// Four bytes of each 64-bit lane of two vectors, after some `skipped`, in the order that packing gives.
#[inline]
#[target_feature(enable = "avx2")]
fn four_bytes(first: __m256i, second: __m256i, skipped: u8) -> __m256i {
    // An array's `map` would be a call here, unless the whole program is optimised as one.
    let places = i64::from_le_bytes([0, 1, 2, 3, 8, 9, 10, 11]) + i64::from_le_bytes([skipped; 8]);
    let places = _mm256_set1_epi64x(places);
    let (first, second) = (_mm256_shuffle_epi8(first, places), _mm256_shuffle_epi8(second, places));
    _mm256_blend_epi32::<0b1100_1100>(first, second)
}

/// One line at a time, with a field in each half of the vector.
#[target_feature(enable = "avx2,lzcnt")]
pub(super) fn convert_wide(text: &Text, ends: &[u16], jobs: &mut Vec<Job>) {
    for &end in ends {
        let line: &[u8; 48] =
            text[..MARGIN + usize::from(end)].last_chunk().expect("`Text` has a margin");
        let last = cast!(*line.last_chunk().expect("32 is less than 48"), [u8; 32] => __m256i);
        let stops = !_mm256_movemask_epi8(is_digit(digit_values(last))) as u32;
        let due = stops.leading_zeros() as usize;
        let quantity = stops.unbounded_shl(due as u32 + 1).leading_zeros() as usize;
        if !(1..16).contains(&due)
            || !(1..16).contains(&quantity)
            || !is_framed(line[46 - due - quantity], line[47 - due])
        {
            return;
        }
        let before = |end: usize| *line[..end].last_chunk().expect("a field ends past byte 16");
        let fields = cast!([before(47 - due), before(48)], [[u8; 16]; 2] => __m256i);
        let lengths = _mm256_set_m128i(_mm_set1_epi8(due as i8), _mm_set1_epi8(quantity as i8));
        let digits =
            _mm256_and_si256(digit_values(fields), _mm256_cmpgt_epi8(lengths, countdown()));
        let fours = fours(_mm256_shuffle_epi8(digits, countdown()));
        let eights = eights(fours, fours);
        let sixteens = _mm256_add_epi64(
            _mm256_mul_epu32(_mm256_srli_epi64::<32>(eights), _mm256_set1_epi64x(100_000_000)),
            _mm256_and_si256(eights, _mm256_set1_epi64x(u32::MAX.into())),
        );
        let [quantity, _, due, _] = cast!(sixteens, __m256i => [u64; 4]);
        jobs.push(Job { quantity, due });
    }
}

/// The numbers from 15 down to 0, in each half.
#[inline(always)]
fn countdown() -> __m256i {
    cast!(std::array::from_fn(|lane| 15 - lane as u8 % 16), [u8; 32] => __m256i)
}

#[target_feature(enable = "avx2")]
fn digit_values(bytes: __m256i) -> __m256i {
    _mm256_xor_si256(bytes, _mm256_set1_epi8(b'0' as i8))
}

#[target_feature(enable = "avx2")]
fn is_digit(values: __m256i) -> __m256i {
    _mm256_cmpeq_epi8(_mm256_min_epu8(values, _mm256_set1_epi8(9)), values)
}

#[target_feature(enable = "avx2")]
fn is_either(bytes: __m256i, first: u8, second: u8) -> __m256i {
    let is = |wanted: u8| _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(wanted as i8));
    _mm256_or_si256(is(first), is(second))
}

/// The value of each four digits that have been turned round.
#[target_feature(enable = "avx2")]
fn fours(digits: __m256i) -> __m256i {
    let pairs = _mm256_maddubs_epi16(digits, _mm256_set1_epi16(10 << 8 | 1));
    _mm256_madd_epi16(pairs, _mm256_set1_epi32(100 << 16 | 1))
}

/// The value of each two of those, from both vectors.
#[target_feature(enable = "avx2")]
fn eights(first: __m256i, second: __m256i) -> __m256i {
    _mm256_madd_epi16(_mm256_packus_epi32(first, second), _mm256_set1_epi32(10_000 << 16 | 1))
}
