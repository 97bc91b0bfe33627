//! Reads any input block by block on one thread, decoding it first if it is UTF-16.

use std::io::{ErrorKind, Read, Write};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::block::{Block, Scanner};
use super::lines::Lines;
use super::scan::Kernel;
use super::{Detail, Error};

pub(super) fn answer(
    input: impl Read,
    kernel: Kernel,
    output: &mut dyn Write,
    detail: Detail,
) -> Result<(), Error> {
    let mut lines = Lines::new(output, detail, None);
    let read = read(input, kernel, &mut lines);
    lines.finish(read)
}

fn read(mut input: impl Read, kernel: Kernel, lines: &mut Lines<'_>) -> Result<(), Error> {
    let mut start = Vec::new();
    input.by_ref().take(2).read_to_end(&mut start).map_err(Error::Read)?;
    let mut input = start.as_slice().chain(input);
    match utf16(&start) {
        None => read_blocks(&mut input, kernel, lines),
        encoding => {
            let mut decoded = DecodeReaderBytesBuilder::new().encoding(encoding).build(input);
            read_blocks(&mut decoded, kernel, lines)
        }
    }
}

/// Which UTF-16 an input that starts with these bytes is in, with or without a byte-order mark.
pub(super) fn utf16(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [0xFF, 0xFE] | [1..=0x7F, 0] => Some(UTF_16LE),
        [0xFE, 0xFF] | [0, 1..=0x7F] => Some(UTF_16BE),
        _ => None,
    }
}

fn read_blocks(input: &mut dyn Read, kernel: Kernel, lines: &mut Lines<'_>) -> Result<(), Error> {
    let (mut scanner, mut block) = (Scanner::new(kernel), Block::default());
    loop {
        match input.read(scanner.buffer()) {
            Ok(0) => return Ok(()),
            Ok(length) => {
                scanner.scan(length, &mut block);
                lines.take(&block)?;
                lines.flush()?;
            }
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(Error::Read(error)),
        }
    }
}
