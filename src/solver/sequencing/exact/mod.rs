//! The tasks that are solved outright.

pub(super) mod completions;
pub(super) mod held_karp;
pub(super) mod labelling;
mod one_line;

/// The positions of the bits that are set, from the lowest up.
fn members(bits: u64) -> impl Iterator<Item = usize> {
    let without_lowest = |&rest: &u64| Some(rest & rest.wrapping_sub(1));
    let rests = std::iter::successors(Some(bits), without_lowest).take_while(|&rest| rest > 0);
    rests.map(|rest| rest.trailing_zeros() as usize)
}
