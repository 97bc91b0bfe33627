//! Solves each case and writes its answer.

use std::fmt;
use std::io::{self, Write};

use super::Detail;
use crate::solver::fast::Batch;

/// A little under what a pipe holds.
const BUFFER: usize = 65_000;

/// Ends a reading whose batch has forgotten orders that matter. It never leaves this module's parent.
#[derive(Debug)]
pub(super) struct Reread {
    pub answered: u64,
}

impl fmt::Display for Reread {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "case {} must be read again", self.answered + 1)
    }
}

impl std::error::Error for Reread {}

pub(super) struct Answers<'a> {
    output: &'a mut dyn Write,
    detail: Detail,
    buffer: Vec<u8>,
    /// How many cases have come, and how many an earlier reading has answered.
    cases: u64,
    answered: u64,
}

impl<'a> Answers<'a> {
    pub fn new(output: &'a mut dyn Write, detail: Detail, answered: u64) -> Self {
        Self { output, detail, buffer: Vec::new(), cases: 0, answered }
    }

    pub fn write(&mut self, batch: &mut Batch) -> io::Result<()> {
        self.cases += 1;
        if self.cases <= self.answered {
            return Ok(());
        }
        if self.detail == Detail::Count {
            let reread = || io::Error::other(Reread { answered: self.cases - 1 });
            let count = batch.count().ok_or_else(reread)?;
            return self.first_line(count);
        }
        let schedule = batch.schedule();
        self.first_line(schedule.len())?;
        let mut start = 0;
        for (order, quantity) in schedule {
            self.line([u64::from(order) + 1, start, start + quantity])?;
            start += quantity;
        }
        Ok(())
    }

    pub fn flush(&mut self) -> io::Result<()> {
        let written = self.output.write_all(&self.buffer);
        self.buffer.clear();
        written.and_then(|()| self.output.flush())
    }

    /// A case's count, with a blank line between it and the case before.
    #[inline]
    fn first_line(&mut self, count: usize) -> io::Result<()> {
        if self.cases > 1 {
            self.buffer.push(b'\n');
        }
        self.line([count as u64])
    }

    #[inline]
    fn line<const N: usize>(&mut self, numbers: [u64; N]) -> io::Result<()> {
        for (at, number) in (1..).zip(numbers) {
            // Byte by byte is quicker than a call to copy so few.
            itoa::Buffer::new().format(number).bytes().for_each(|digit| self.buffer.push(digit));
            self.buffer.push(if at == N { b'\n' } else { b' ' });
        }
        if self.buffer.len() >= BUFFER { self.flush() } else { Ok(()) }
    }
}
