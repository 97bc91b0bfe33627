//! Joins blocks back into lines, and passes their numbers on to the cases.

use std::io::Write;

use super::answers::Answers;
use super::block::{Block, Run};
use super::cases::Cases;
use super::error::Fault;
use super::{Detail, Error, numbers};
use crate::solver::fast::{Batch, Packed};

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
    /// For an input of so many `bytes`, if that is known.
    pub fn new(output: &'a mut dyn Write, detail: Detail, bytes: Option<u64>) -> Self {
        let batch = match detail {
            Detail::Count => Batch::for_counting(),
            Detail::Schedule => Batch::default(),
        };
        let cases = Cases::new(Answers::new(output, detail), batch, bytes);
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

        let (mut packed, mut wide, mut numbers) =
            (&block.packed[..], &block.wide[..], &block.numbers[..]);
        for &run in &block.runs {
            let entries = take_front(&mut packed, run.lines());
            match run {
                Run::Packed(_) => {
                    self.cases.order_lines(entries, Packed::job, Batch::extend_packed)?
                }
                Run::Wide(lines) => self.cases.order_lines(
                    take_front(&mut wide, lines),
                    |job| job,
                    Batch::extend,
                )?,
                Run::Other(count) => {
                    self.cases.numbers(take_front(&mut numbers, count))?;
                    self.cases.end_line()?;
                }
            }
        }
        if let Some(fault) = &block.fault {
            self.cases.numbers(numbers)?;
            return self.cases.fail(fault.clone());
        }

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
        self.flush().and(answered)
    }

    /// Reads the first `length` bytes of the broken line, and gives their numbers to the cases.
    fn pass_on(&mut self, length: usize) -> Result<(), Error> {
        self.numbers.clear();
        let read = numbers::read_line(&self.broken[..length], &mut self.numbers);
        self.broken.drain(..length);
        self.cases.numbers(&self.numbers)?;
        read.or_else(|fault| self.cases.fail(fault))
    }
}

fn take_front<'a, T>(items: &mut &'a [T], count: u32) -> &'a [T] {
    let front;
    (front, *items) = items.split_at(count as usize);
    front
}
