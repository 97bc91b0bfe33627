//! The rules of order acceptance, a file each. Each holds whichever engine runs.

mod bisection;
pub(super) mod check;
mod delays;
pub(super) mod doubts;
pub(super) mod freeze;
pub(super) mod held;
pub(super) mod load;
mod new_dates;
pub(super) mod parts;
pub(super) mod priorities;
pub(super) mod promises;
pub(super) mod quote;
pub(super) mod reason;
mod refusal;
pub(super) mod rejections;
mod table_doubts;
pub(super) mod whatif;
pub(super) mod wishes;
