//! Solves each case and writes its answer.

use std::fmt;
use std::io::{self, Write};

use super::Detail;
use crate::solver::fast::Batch;

/// What a pipe holds.
const BUFFER: usize = 1 << 16;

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
        let count = (self.detail == Detail::Count).then(|| batch.count());
        if count == Some(None) {
            return Err(io::Error::other(Reread { answered: self.cases - 1 }));
        }
        if self.cases > 1 {
            self.buffer.push(b'\n');
        }
        if let Some(count) = count.flatten() {
            return self.line([count as u64]);
        }
        let schedule = batch.schedule();
        self.line([schedule.len() as u64])?;
        let mut start = 0;
        for orders in schedule.chunks(256) {
            // Fetched in a loop of their own, the quantities' cache misses overlap.
            let quantities: Vec<u64> =
                orders.iter().map(|&order| batch.quantity(order as usize)).collect();
            for (&order, quantity) in orders.iter().zip(quantities) {
                self.line([u64::from(order) + 1, start, start + quantity])?;
                start += quantity;
            }
        }
        Ok(())
    }

    pub fn flush(&mut self) -> io::Result<()> {
        let written = self.output.write_all(&self.buffer);
        self.buffer.clear();
        written.and_then(|()| self.output.flush())
    }

    #[inline]
    fn line<const N: usize>(&mut self, numbers: [u64; N]) -> io::Result<()> {
        for (place, number) in numbers.into_iter().enumerate() {
            self.buffer.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
            self.buffer.push(if place + 1 < N { b' ' } else { b'\n' });
        }
        if self.buffer.len() + 64 > BUFFER { self.flush() } else { Ok(()) }
    }
}
