//! Solves each case and writes its answer.

use std::io::{self, Write};

use super::Detail;
use crate::solver::fast::Batch;

/// A little under what a pipe holds.
const BUFFER: usize = 65_000;

pub(super) struct Answers<'a> {
    output: &'a mut dyn Write,
    detail: Detail,
    buffer: Vec<u8>,
    is_first: bool,
}

impl<'a> Answers<'a> {
    pub fn new(output: &'a mut dyn Write, detail: Detail) -> Self {
        Self { output, detail, buffer: Vec::new(), is_first: true }
    }

    pub fn write(&mut self, batch: &mut Batch) -> io::Result<()> {
        match self.detail {
            Detail::Count => self.first_line(batch.count()),
            Detail::Schedule => self.write_schedule(batch),
        }
    }

    /// Inlined, its large stack frame would slow the count of every tiny case.
    #[inline(never)]
    fn write_schedule(&mut self, batch: &Batch) -> io::Result<()> {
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
        if !std::mem::take(&mut self.is_first) {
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
