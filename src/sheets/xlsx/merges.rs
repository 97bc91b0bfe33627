//! A sheet's merged ranges. They are listed after its cells, so a quick search finds them first.

use std::io::Read;

use memchr::memmem;

use super::cells::position;
use crate::notation::Problem;
use crate::sheets::archive::unpacking_failed;
use crate::sheets::builder::{Builder, Position};

const CHUNK: u64 = 1 << 18;

pub(super) fn find(mut sheet: impl Read, builder: &mut Builder<'_>) -> Result<(), Problem> {
    let finder = memmem::Finder::new("mergeCell ");
    let mut chunk = Vec::new();
    let failed = |error| unpacking_failed(&error);
    while sheet.by_ref().take(CHUNK).read_to_end(&mut chunk).map_err(failed)? > 0 {
        // The last tag may be cut, and stays for the next chunk.
        let whole = memchr::memrchr(b'<', &chunk).unwrap_or(0);
        for at in finder.find_iter(&chunk[..whole]) {
            if let Some((first, last)) = range(&chunk[at..whole]) {
                builder.merge(first, last);
            }
        }
        chunk.drain(..whole);
    }
    Ok(())
}

/// The range in a text that starts like `mergeCell ref="A1:B2"`.
fn range(tag: &[u8]) -> Option<(Position, Position)> {
    let range = tag[..tag.len().min(64)].split(|byte| b"\"'".contains(byte)).nth(1)?;
    let (first, last) = str::from_utf8(range).ok()?.split_once(':')?;
    position(first).zip(position(last))
}
