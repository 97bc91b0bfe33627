//! Joins blocks back into lines, and passes their numbers on to the cases.

use std::io::Write;

use super::answers::Answers;
use super::block::Block;
use super::cases::Cases;
use super::error::Fault;
use super::{Detail, Error, numbers};

/// A line is passed on in pieces once it is this long, and a word this long is refused.
const LONG: usize = 4096;

pub(super) struct Lines<'a> {
    cases: Cases<'a>,
    /// The start of a line that the blocks so far have not ended.
    broken: Vec<u8>,
    after_return: bool,
    numbers: Vec<u64>,
}

impl<'a> Lines<'a> {
    /// `bytes` is the length of the input, where that is known.
    pub fn new(output: &'a mut dyn Write, detail: Detail, bytes: Option<u64>) -> Self {
        let cases = Cases::new(Answers::new(output, detail), bytes);
        Self { cases, broken: Vec::new(), after_return: false, numbers: Vec::new() }
    }

    /// Takes the next block of the input.
    pub fn take(&mut self, block: &Block) -> Result<(), Error> {
        if !(self.after_return && block.head == b"\n") {
            self.broken.extend_from_slice(&block.head);
            if let Some(b'\n' | b'\r') = block.head.last() {
                self.pass_on(self.broken.len())?;
                self.cases.end_line()?;
            }
        }
        self.after_return = block.ends_with_return;

        let (mut next, mut numbers) = (0, &block.numbers[..]);
        for (place, line) in block.odd_lines.iter().enumerate() {
            let (index, count) = (line.index as usize, line.numbers as usize);
            self.cases.plain_lines(&block.orders[next..index])?;
            self.cases.numbers(&numbers[..count])?;
            if place + 1 == block.odd_lines.len()
                && let Some(fault) = &block.fault
            {
                return self.cases.fail(fault.clone());
            }
            self.cases.end_line()?;
            (next, numbers) = (index + 1, &numbers[count..]);
        }
        self.cases.plain_lines(&block.orders[next..])?;

        self.broken.extend_from_slice(&block.tail);
        if self.broken.len() > LONG {
            self.pass_on(numbers::last_gap(&self.broken).unwrap_or(0))?;
            if self.broken.len() > LONG {
                self.pass_on(self.broken.len())?;
                return self
                    .cases
                    .fail(Fault::NumberTooLarge("a word of thousands of digits".into()));
            }
        }
        Ok(())
    }

    /// Writes out the answers so far, for a reader who waits for them.
    pub fn flush(&mut self) -> Result<(), Error> {
        self.cases.flush()
    }

    /// Ends the input, given how the reading went.
    pub fn finish(mut self, read: Result<(), Error>) -> Result<(), Error> {
        let answered = read.and_then(|()| {
            self.pass_on(self.broken.len())?;
            self.cases.finish()
        });
        answered.and(self.flush())
    }

    fn pass_on(&mut self, length: usize) -> Result<(), Error> {
        self.numbers.clear();
        let read = numbers::read_line(&self.broken[..length], &mut self.numbers);
        self.broken.drain(..length);
        self.cases.numbers(&self.numbers)?;
        read.or_else(|fault| self.cases.fail(fault))
    }
}
