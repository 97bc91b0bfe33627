//! The tuned paths. Each gives the answer of [`moore_hodgson`](super::moore_hodgson) with less work.
//!
//! | file | what it saves |
//! | --- | --- |
//! | `packed`, `narrow` | memory and sorting time, with an order in 32 bits |
//! | `tally` | the heap, with a count for each size |
//! | `sieve` | sorting the orders that are certain to be rejected |
//! | `intake` | storing those orders, and waiting for the last before work begins |
//! | `coarse` | sorting the stretches of time that have room to spare |
//! | `wide` | a large heap, for orders that do not pack |
//! | `tiny` | mispredicted branches, on a handful of orders |

mod batch;
mod coarse;
mod frontier;
mod intake;
mod item;
mod narrow;
mod packed;
#[cfg(any(feature = "contest", test))]
mod schedule;
mod sieve;
mod tally;
#[cfg(test)]
mod tests;
mod tiny;
mod wide;

pub(crate) use batch::Batch;
pub(crate) use packed::Packed;
