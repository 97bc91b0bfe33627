//! The contest format of UVa problem 1153: counts in, counts out.
//!
//! The input is a count of cases, and for each case a count of orders and a line `QUANTITY DUE` for
//! each. `docs/reference/contest.md` has the details.
//!
//! ```
//! use duely::contest::{self, Detail};
//!
//! let mut output = Vec::new();
//! contest::answer("1\n\n3\n5 5\n2 6\n2 6\n".as_bytes(), &mut output, Detail::Schedule)?;
//! assert_eq!(output, b"2\n2 0 2\n3 2 4\n");
//! # Ok::<(), contest::Error>(())
//! ```

mod answers;
mod block;
mod cases;
mod error;
mod lines;
mod numbers;
#[cfg(unix)]
mod parallel;
mod scan;
mod stream;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::{Read, Write};

pub use error::{Error, Malformed};
use scan::Kernel;

/// The largest number that the input may hold.
pub const MAX_NUMBER: u64 = 1_000_000_000_000_000_000;

/// How much to write for each case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detail {
    /// The number of accepted orders.
    Count,
    /// That number, and then a line `ORDER START END` for each accepted order.
    Schedule,
}

/// Reads cases from `input`, and writes the answer to each on `output`.
///
/// Neither needs a buffer. A case of n orders takes O(n log n) time, and memory follows the largest
/// case.
///
/// # Errors
///
/// [`Error::Malformed`] names the first line at fault. The answers to earlier cases are written.
pub fn answer(input: impl Read, mut output: impl Write, detail: Detail) -> Result<(), Error> {
    stream::answer(input, Kernel::best(), &mut output, detail)
}

/// The same as [`answer`], from the file's current position. A large file is read on two threads.
///
/// # Errors
///
/// The same as [`answer`].
pub fn answer_file(file: &File, mut output: impl Write, detail: Detail) -> Result<(), Error> {
    #[cfg(unix)]
    if let Some(range) = parallel::suitable_range(file) {
        return parallel::answer(file, range, Kernel::best(), &mut output, detail);
    }
    // A larger pipe lets its writer run ahead. On anything else this fails, and does no harm.
    #[cfg(target_os = "linux")]
    let _ = rustix::pipe::fcntl_setpipe_size(file, 1 << 20);
    answer(file, &mut output, detail)
}
