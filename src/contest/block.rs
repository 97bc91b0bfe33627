//! Turns a block of text into numbers. It needs nothing from its neighbours, so any thread can.

use super::error::Fault;
use super::numbers;
use super::scan::{BLOCK, Ends, Kernel, MARGIN, ODD, Text};
use crate::solver::Job;
use crate::solver::fast::Packed;

/// The whole lines of a block as numbers, and the broken ones at its edges as text.
#[derive(Default)]
pub(super) struct Block {
    /// The text up to and with the first line break, or all of it if there is none.
    pub head: Vec<u8>,
    /// An entry for each whole line after the head. Those of the odd lines mean nothing.
    pub orders: Vec<Packed>,
    pub odd_lines: Vec<OddLine>,
    /// The numbers of all the odd lines.
    pub numbers: Vec<u64>,
    /// What ended the reading, in the last of the odd lines.
    pub fault: Option<Fault>,
    /// The text after the last line break.
    pub tail: Vec<u8>,
    pub ends_with_return: bool,
}

/// A line that is not one packed order.
pub(super) struct OddLine {
    pub index: u32,
    pub numbers: u32,
}

/// One thread's buffers, small enough to stay in its cache.
pub(super) struct Scanner {
    kernel: Kernel,
    text: Box<Text>,
    ends: Box<Ends>,
}

impl Scanner {
    pub fn new(kernel: Kernel) -> Self {
        Self { kernel, text: zeroed(), ends: zeroed() }
    }

    /// Where to put the next block's text.
    pub fn buffer(&mut self) -> &mut [u8] {
        &mut self.text[MARGIN..][..BLOCK]
    }

    /// Reads the first `length` bytes of the buffer into `block`.
    pub fn scan(&mut self, length: usize, block: &mut Block) {
        self.text[MARGIN + length..][..MARGIN].fill(0);
        let count = self.kernel.find_ends(&self.text, length, &mut self.ends);
        let (text, ends) = (&self.text[MARGIN..][..length], &self.ends[..count]);

        let head = ends.first().map_or(length, |&end| usize::from(end) + 1);
        let tail = ends.last().map_or(length, |&end| next_line(text, end));
        text[..head].clone_into(&mut block.head);
        text[tail..].clone_into(&mut block.tail);
        block.ends_with_return = text.last() == Some(&b'\r');
        block.odd_lines.clear();
        block.numbers.clear();

        let whole = ends.get(1..).unwrap_or_default();
        block.orders.resize(whole.len(), ODD);
        let any_odd = self.kernel.convert(&self.text, whole, &mut block.orders);
        block.fault = if any_odd { block.read_odd_lines(text, ends).err() } else { None };
    }
}

impl Block {
    fn read_odd_lines(&mut self, text: &[u8], ends: &[u16]) -> Result<(), Fault> {
        for (index, (order, &before)) in (0..).zip(self.orders.iter_mut().zip(ends)) {
            if *order != ODD {
                continue;
            }
            let first = self.numbers.len();
            let read = numbers::read_line(&text[next_line(text, before)..], &mut self.numbers);
            if let (Ok(()), &[quantity, due]) = (&read, &self.numbers[first..])
                && let Some(packed) = Packed::new(Job { quantity, due })
            {
                *order = packed;
                self.numbers.truncate(first);
            } else {
                self.odd_lines
                    .push(OddLine { index, numbers: (self.numbers.len() - first) as u32 });
                read?;
            }
        }
        Ok(())
    }
}

/// Where the line after the break at `end` starts.
#[inline]
fn next_line(text: &[u8], end: u16) -> usize {
    let end = usize::from(end);
    end + 1 + usize::from(text[end..].starts_with(b"\r\n"))
}

/// Zeroed memory from the allocator, so that pages which are never used are never touched.
fn zeroed<T: Copy + Default + std::fmt::Debug, const N: usize>() -> Box<[T; N]> {
    vec![T::default(); N].try_into().expect("the lengths are equal")
}
