//! Finds the lines of a block of text, and converts the plain ones to packed orders.
//!
//! A plain line is up to seven digits, a space or a tab, and up to seven digits, whose numbers fit a
//! [`Packed`]. Every kernel reads it backward from its end as two 64-bit words, so no kernel needs
//! to know where a line starts. The portable one here is the model for the vector ones.

#[cfg(target_arch = "x86_64")]
mod x86;

use crate::solver::Job;
use crate::solver::fast::Packed;

/// The most text in a block. A position in it is a `u16`, which spares every bounds check.
pub(super) const BLOCK: usize = 1 << 16;
/// Bytes on each side of the text that a kernel may read.
pub(super) const MARGIN: usize = 64;
/// What a line that is not plain converts to.
pub(super) const ODD: Packed = Packed(u32::MAX);
/// Eight ASCII zeros. Exclusive-or with them turns digits into their values.
const DIGIT_ZEROS: u64 = splat(b'0');

/// A block of text between its margins.
pub(super) type Text = [u8; MARGIN + BLOCK + MARGIN];
/// Positions of line ends, with room for a kernel to write past the last.
pub(super) type Ends = [u16; BLOCK + MARGIN];

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub(super) enum Kernel {
    Portable,
    #[cfg(target_arch = "x86_64")]
    X86(x86::Vectors),
}

impl Kernel {
    /// Those that can run here, the slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let kernels = std::iter::once(Self::Portable);
        #[cfg(target_arch = "x86_64")]
        let kernels = kernels.chain(x86::Vectors::available().map(Self::X86));
        kernels
    }

    pub fn best() -> Self {
        Self::available().last().unwrap_or(Self::Portable)
    }

    /// Writes the position of each line end in the first `length` bytes, and returns their number.
    /// The 64 bytes after those must hold none. A CRLF ends its line at the CR.
    pub fn find_ends(self, text: &Text, length: usize, ends: &mut Ends) -> usize {
        match self {
            Self::Portable => find_ends_with(text, length, ends, break_masks, write_positions),
            #[cfg(target_arch = "x86_64")]
            Self::X86(vectors) => vectors.find_ends(text, length, ends),
        }
    }

    /// Converts the line before each of `ends`, and says whether any is [`ODD`].
    pub fn convert(self, text: &Text, ends: &[u16], orders: &mut [Packed]) -> bool {
        // Where the first lines are all odd, the rest are not worth trying.
        if ends.iter().take(16).all(|&end| convert_line(line_before(text, end)).is_none()) {
            orders.fill(ODD);
            return true;
        }
        let (done, mut any_odd) = match self {
            Self::Portable => (0, false),
            #[cfg(target_arch = "x86_64")]
            Self::X86(vectors) => vectors.convert(text, ends, orders),
        };
        for (order, &end) in orders[done..].iter_mut().zip(&ends[done..]) {
            *order = convert_line(line_before(text, end)).unwrap_or(ODD);
            any_odd |= *order == ODD;
        }
        any_odd
    }

    /// Appends the lines before `ends` for as long as they are plain but for their size, with up to
    /// 15 digits a number. Without vectors, the careful reader is quicker.
    pub fn convert_wide(self, text: &Text, ends: &[u16], jobs: &mut Vec<Job>) {
        match self {
            Self::Portable => _ = (text, ends, jobs),
            #[cfg(target_arch = "x86_64")]
            Self::X86(vectors) => vectors.convert_wide(text, ends, jobs),
        }
    }
}

/// [`Kernel::find_ends`], given a kernel's own [`break_masks`] and [`write_positions`].
#[inline(always)]
fn find_ends_with(
    text: &Text,
    length: usize,
    ends: &mut Ends,
    masks: impl Fn(&[u8; 64]) -> (u64, u64),
    write: impl Fn(u64, u16, &mut [u16; 64]),
) -> usize {
    let (mut count, mut after_return) = (0, 0);
    let chunks = text[MARGIN..].as_chunks::<64>().0;
    for (index, chunk) in chunks[..length.div_ceil(64)].iter().enumerate() {
        let (returns, feeds) = masks(chunk);
        let breaks = returns | feeds & !(returns << 1 | after_return);
        after_return = returns >> 63;
        let room = ends[count % BLOCK..].first_chunk_mut().expect("`Ends` has a margin");
        write(breaks, (index * 64) as u16, room);
        count += breaks.count_ones() as usize;
    }
    count
}

/// A bit for each CR, and a bit for each LF.
fn break_masks(chunk: &[u8; 64]) -> (u64, u64) {
    let mask = |wanted: u8| {
        let flags = chunk.map(|byte| u8::from(byte == wanted));
        let gather = |flags| u64::from_le_bytes(flags).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        flags.as_chunks().0.iter().rfold(0, |mask, &flags| mask << 8 | gather(flags))
    };
    (mask(b'\r'), mask(b'\n'))
}

/// Writes `base` plus the position of each set bit, four at a time so that the loop is predictable.
#[inline(always)]
fn write_positions(mut bits: u64, base: u16, room: &mut [u16; 64]) {
    for group in room.as_chunks_mut::<4>().0 {
        for position in group {
            *position = base.wrapping_add(bits.trailing_zeros() as u16);
            bits &= bits.wrapping_sub(1);
        }
        if bits == 0 {
            break;
        }
    }
}

#[inline(always)]
fn line_before(text: &Text, end: u16) -> &[u8; 16] {
    text[..MARGIN + usize::from(end)].last_chunk().expect("`Text` has a margin")
}

#[inline]
fn convert_line(bytes: &[u8; 16]) -> Option<Packed> {
    let line = u128::from_le_bytes(*bytes);
    let (due, due_bits, gap) = last_field((line >> 64) as u64);
    let (quantity, quantity_bits, before) = last_field((line << (due_bits + 8) >> 64) as u64);
    let plain = (due_bits > 0) & (quantity_bits > 0) & is_framed(before, gap);
    Packed::new(Job { quantity, due }).filter(|_| plain)
}

/// The digits of a line that has up to seven and nothing else: their value, and whether there are any.
#[inline]
pub(super) fn lone_number(text: &Text, end: u16) -> Option<(u64, bool)> {
    let (number, bits, before) =
        last_field((u128::from_le_bytes(*line_before(text, end)) >> 64) as u64);
    matches!(before, b'\n' | b'\r').then_some((number, bits > 0))
}

/// Whether a line break stands `before` the quantity, and a blank in the `gap` after it.
#[inline]
fn is_framed(before: u8, gap: u8) -> bool {
    matches!(before, b'\n' | b'\r') & matches!(gap, b' ' | b'\t')
}

/// The value of the digits that end `word`, their width in bits, and the byte before them.
#[inline]
fn last_field(word: u64) -> (u64, u32, u8) {
    let digits = word ^ DIGIT_ZEROS;
    let bits = (non_digits(digits) | 1).leading_zeros() & !7;
    (eight_digits(digits & !(u64::MAX >> bits)), bits, (word << bits >> 56) as u8)
}

/// The top bit of each byte that is more than 9.
#[inline]
fn non_digits(digits: u64) -> u64 {
    (((digits & splat(0x7F)) + splat(0x76)) | digits) & splat(0x80)
}

/// The number whose digits are these bytes, the lowest byte first.
#[inline]
fn eight_digits(digits: u64) -> u64 {
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

const fn splat(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}
