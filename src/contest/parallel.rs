//! Reads a large file on two threads.
//!
//! Both claim blocks from one counter, and read and scan them. The calling thread also takes every
//! block in order, and scans only while the next is not ready. It never waits: a block that the helper
//! is late with, it scans again itself. So the work balances itself, even on a busy machine.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Seek, Write};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;

use super::block::{Block, Scanner};
use super::lines::Lines;
use super::scan::{BLOCK, Kernel};
use super::{Detail, Error, stream};
use crate::threads::spawn_beside;

/// A shorter file is read before a second thread has paid for its start.
const WORTHWHILE: u64 = 1 << 20;
/// How many blocks the helper may scan ahead of the one being taken, and how many the taker may.
const HELPER_AHEAD: usize = 20;
const TAKER_AHEAD: usize = 4;

/// The rest of `file`, if it is a regular file, long enough and not UTF-16.
pub(super) fn suitable_range(mut file: &File) -> Option<Range<u64>> {
    let end = file.metadata().ok().filter(|metadata| metadata.is_file())?.len();
    let start = file.stream_position().ok().filter(|start| start + WORTHWHILE <= end)?;
    let mut first = [0; 2];
    file.read_exact_at(&mut first, start).ok()?;
    stream::utf16(&first).is_none().then_some(start..end)
}

/// A block and its offset.
type Scanned = (u64, io::Result<Block>);

/// The blocks that no thread has claimed.
struct Unread<'a> {
    file: &'a File,
    next: AtomicU64,
    end: u64,
}

impl Unread<'_> {
    /// The offset of a block that is now the caller's to scan.
    fn claim(&self) -> Option<u64> {
        Some(self.next.fetch_add(BLOCK as u64, Ordering::Relaxed)).filter(|&at| at < self.end)
    }

    fn scan(&self, offset: u64, scanner: &mut Scanner, mut block: Block) -> io::Result<Block> {
        let length = (self.end - offset).min(BLOCK as u64) as usize;
        self.file.read_exact_at(&mut scanner.buffer()[..length], offset)?;
        scanner.scan(length, &mut block);
        Ok(block)
    }
}

/// Answers the cases in `range`.
pub(super) fn answer(
    file: &File,
    range: Range<u64>,
    kernel: Kernel,
    output: &mut dyn Write,
    detail: Detail,
) -> Result<(), Error> {
    let mut lines = Lines::new(output, detail, Some(range.end - range.start));
    let read = read(file, range, kernel, &mut lines);
    lines.finish(read)
}

fn read(
    file: &File,
    range: Range<u64>,
    kernel: Kernel,
    lines: &mut Lines<'_>,
) -> Result<(), Error> {
    let unread = &Unread { file, next: range.start.into(), end: range.end };
    thread::scope(|scope| {
        let (send_scanned, scanned) = channel();
        let (give_back, given_back) = channel();
        // If no thread can start, this one claims every block.
        let _ = spawn_beside(scope, move || help(unread, kernel, &given_back, &send_scanned));

        let mut scanner = Scanner::new(kernel);
        // The blocks that each thread has scanned ahead, with their offsets.
        let (mut own, mut helped) = (VecDeque::new(), VecDeque::new());
        let mut spare = Vec::new();
        for offset in range.step_by(BLOCK) {
            let mut scan = |at| unread.scan(at, &mut scanner, spare.pop().unwrap_or_default());
            let (block, is_helped) = loop {
                helped.extend(scanned.try_iter());
                while let Some(late) = take_if(&mut helped, |at| at < offset) {
                    // The helper is gone once the last block is claimed.
                    let _ = give_back.send(late.unwrap_or_default());
                }
                if let Some(block) = take_if(&mut own, |at| at == offset) {
                    break (block, false);
                } else if let Some(block) = take_if(&mut helped, |at| at == offset) {
                    break (block, true);
                } else if own.len() < TAKER_AHEAD
                    && let Some(at) = unread.claim()
                {
                    own.push_back((at, scan(at)));
                } else {
                    break (scan(offset), false);
                }
            };
            let block = block.map_err(Error::Read)?;
            lines.take(&block)?;
            if is_helped {
                let _ = give_back.send(block);
            } else {
                spare.push(block);
            }
        }
        Ok(())
    })
}

/// Takes the first block of `queue`, if its offset passes `test`.
fn take_if(queue: &mut VecDeque<Scanned>, test: impl Fn(u64) -> bool) -> Option<io::Result<Block>> {
    queue.front().filter(|(offset, _)| test(*offset))?;
    queue.pop_front().map(|(_, block)| block)
}

/// Scans unclaimed blocks, into new buffers up to [`HELPER_AHEAD`] and then into those given back.
fn help(
    unread: &Unread<'_>,
    kernel: Kernel,
    given_back: &Receiver<Block>,
    scanned: &Sender<Scanned>,
) {
    let mut scanner = Scanner::new(kernel);
    let mut fresh = std::iter::repeat_with(Block::default).take(HELPER_AHEAD);
    while let Some(block) =
        given_back.try_recv().ok().or_else(|| fresh.next()).or_else(|| given_back.recv().ok())
        && let Some(offset) = unread.claim()
        && scanned.send((offset, unread.scan(offset, &mut scanner, block))).is_ok()
    {}
}
