//! A good contest entry to compare with: one read, a byte parser, an unstable sort and a binary
//! heap. It trusts its input.

use std::collections::BinaryHeap;
use std::io::{self, Read, Write};

/// Makes this benchmark's own executable act as the baseline.
pub const ARGUMENT: &str = "--as-baseline";

pub fn program() -> io::Result<String> {
    Ok(std::env::current_exe()?.display().to_string())
}

struct Numbers<'a>(std::slice::Iter<'a, u8>);

impl Numbers<'_> {
    fn read(&mut self) -> u64 {
        let digits =
            self.0.by_ref().skip_while(|&&byte| byte < b'0').take_while(|&&byte| byte >= b'0');
        digits.fold(0, |number, digit| number * 10 + u64::from(digit - b'0'))
    }
}

pub fn run() -> io::Result<()> {
    let mut text = Vec::new();
    io::stdin().read_to_end(&mut text)?;
    let mut numbers = Numbers(text.iter());
    let (mut book, mut heap, mut output) = (Vec::new(), BinaryHeap::new(), Vec::new());
    for _ in 0..numbers.read() {
        book.extend((0..numbers.read()).map(|_| [numbers.read(), numbers.read()]));
        book.sort_unstable_by_key(|order| order[1]);
        let mut end = 0;
        for [size, due] in book.drain(..) {
            end += size;
            if end <= due {
                heap.push(size);
            } else {
                end -= heap
                    .peek_mut()
                    .filter(|top| **top > size)
                    .map_or(size, |mut top| std::mem::replace(&mut top, size));
            }
        }
        write!(output, "\n{}\n", heap.len())?;
        heap.clear();
    }
    io::stdout().write_all(output.get(1..).unwrap_or_default())
}
