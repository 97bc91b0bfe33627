//! The tasks that are solved outright.

pub(super) mod completions;
pub(super) mod held_karp;
pub(super) mod labelling;
mod one_line;
