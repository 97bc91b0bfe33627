//! Turns a block of text into numbers. It needs nothing from its neighbours, so any thread can.

use super::error::Fault;
use super::numbers;
use super::scan::{BLOCK, Ends, Kernel, MARGIN, ODD, Text, lone_number};
use crate::solver::Job;
use crate::solver::fast::Packed;

/// The whole lines of a block as numbers, and the broken ones at its edges as text.
#[derive(Default)]
pub(super) struct Block {
    /// The text up to and with the first line break, or all of it if there is none.
    pub head: Vec<u8>,
    /// The whole lines after the head. A run's numbers are in `packed`, `wide` or `numbers`.
    pub runs: Vec<Run>,
    /// Has an entry for every line, which means nothing outside a packed run.
    pub packed: Vec<Packed>,
    pub wide: Vec<Job>,
    pub numbers: Vec<u64>,
    /// What ended the reading, on the line after the runs. Any `numbers` left come before it.
    pub fault: Option<Fault>,
    /// The text after the last line break.
    pub tail: Vec<u8>,
    pub ends_with_return: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Run {
    /// This many lines of one packed order each.
    Packed(u32),
    /// This many lines of any one order each.
    Wide(u32),
    /// One line of this many numbers.
    Other(u32),
}

impl Run {
    pub fn lines(self) -> u32 {
        match self {
            Self::Packed(lines) | Self::Wide(lines) => lines,
            Self::Other(_) => 1,
        }
    }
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
        let (text, ends) = (&self.text[MARGIN..][..length], &mut self.ends[..count]);

        let head = ends.first().map_or(length, |&end| usize::from(end) + 1);
        let tail = ends.last().map_or(length, |&end| next_line(text, end));
        text[..head].clone_into(&mut block.head);
        text[tail..].clone_into(&mut block.tail);
        block.ends_with_return = text.last() == Some(&b'\r');
        block.runs.clear();
        block.wide.clear();
        block.numbers.clear();
        block.fault = None;

        trim_padding(&self.text, ends.get_mut(1..).unwrap_or_default());
        let whole = ends.get(1..).unwrap_or_default();
        if block.packed.capacity() < whole.len() {
            // Blocks differ little, and doubling for one a few lines longer would waste memory.
            block.packed = Vec::with_capacity(whole.len() + whole.len() / 16);
        }
        block.packed.resize(whole.len(), ODD);
        if self.kernel.convert(&self.text, whole, &mut block.packed) {
            block.fault = block.read_odd_lines(self.kernel, &self.text, ends).err();
        } else {
            block.runs.push(Run::Packed(whole.len() as u32));
        }
    }
}

impl Block {
    /// Sorts the lines into runs, given `packed` with some that are [`ODD`].
    fn read_odd_lines(&mut self, kernel: Kernel, text: &Text, ends: &[u16]) -> Result<(), Fault> {
        let mut line = 0;
        while line < self.packed.len() {
            let plain = self.packed[line..].iter().take_while(|&&order| order != ODD).count();
            if plain > 0 {
                self.runs.push(Run::Packed(plain as u32));
                line += plain;
                continue;
            }
            if let Some((count, is_there)) = lone_number(text, ends[line + 1]) {
                self.numbers.extend(is_there.then_some(count));
                self.runs.push(Run::Other(is_there.into()));
                line += 1;
                continue;
            }
            let (first_job, first_number) = (self.wide.len(), self.numbers.len());
            kernel.convert_wide(text, &ends[line + 1..], &mut self.wide);
            if self.wide.len() == first_job {
                let text = &text[MARGIN..];
                numbers::read_line(&text[next_line(text, ends[line])..], &mut self.numbers)?;
                if let [quantity, due] = self.numbers[first_number..]
                    && quantity.max(due) != numbers::END_MARK
                {
                    self.numbers.truncate(first_number);
                    self.wide.push(Job { quantity, due });
                }
            }
            let jobs = (self.wide.len() - first_job) as u32;
            match self.runs.last_mut() {
                _ if jobs == 0 => {
                    self.runs.push(Run::Other((self.numbers.len() - first_number) as u32))
                }
                Some(Run::Wide(lines)) => *lines += jobs,
                _ => self.runs.push(Run::Wide(jobs)),
            }
            line += jobs.max(1) as usize;
        }
        Ok(())
    }
}

/// Moves each line's end back over the blanks before it, if the first few lines show any.
fn trim_padding(text: &Text, ends: &mut [u16]) {
    let is_padded = |end: u16| matches!(text[MARGIN - 1 + usize::from(end)], b' ' | b'\t');
    if ends.iter().take(4).any(|&end| is_padded(end)) {
        for end in ends {
            while is_padded(*end) {
                *end -= 1;
            }
        }
    }
}

/// Where the line after the one that ends at `end` starts.
#[inline]
fn next_line(text: &[u8], end: u16) -> usize {
    let mut at = usize::from(end);
    while !matches!(text[at], b'\r' | b'\n') {
        at += 1;
    }
    at + 1 + usize::from(text[at..].starts_with(b"\r\n"))
}

/// Zeroed memory from the allocator, so that pages which are never used are never touched.
fn zeroed<T: Copy + Default + std::fmt::Debug, const N: usize>() -> Box<[T; N]> {
    vec![T::default(); N].try_into().expect("the lengths are equal")
}
