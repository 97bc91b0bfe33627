//! The AVX2 and AVX-512 kernels: the portable one, with a line in each 64-bit lane.
//!
//! No pointer is used. Vectors come from and go to arrays of their own size, so the only conditions
//! to uphold are that the processor has the instructions, and that any bits are valid integers.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{Ends, MARGIN, Text, find_ends_with, is_framed, line_before, write_positions};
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

// They come after the macro that they use.
mod avx2;
mod avx512;
