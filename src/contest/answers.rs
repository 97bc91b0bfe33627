//! Solves each case and writes its answer.

use std::io::{self, Write};

use super::Detail;
use crate::solver::fast::Batch;

/// What a pipe holds.
const BUFFER: usize = 1 << 16;

pub(super) struct Answers<'a> {
    output: &'a mut dyn Write,
    detail: Detail,
    buffer: Vec<u8>,
    any: bool,
}

impl<'a> Answers<'a> {
    pub fn new(output: &'a mut dyn Write, detail: Detail) -> Self {
        Self { output, detail, buffer: Vec::new(), any: false }
    }

    pub fn write(&mut self, batch: &mut Batch) -> io::Result<()> {
        if std::mem::replace(&mut self.any, true) {
            self.buffer.push(b'\n');
        }
        if self.detail == Detail::Count {
            return self.line([batch.count() as u64]);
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
