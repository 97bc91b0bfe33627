//! What a phase has to say beside its result.

use super::role::Role;
use crate::notation::Notes;

pub(super) const EMPTY: &str = "is empty";
/// The setting of the format follows it.
pub(super) const UNLIKE_FORMAT: &str = "does not match";
pub(super) const UNCALCULATED: &str = "is a formula that was never calculated";

#[derive(Default)]
pub(crate) struct Findings {
    pub faults: Vec<Fault>,
    pub notes: Notes,
}

/// Why an entry cannot be read.
#[derive(Clone, Copy)]
pub(crate) struct Fault {
    pub entry: usize,
    /// With no role, the whole row is at fault.
    pub role: Option<Role>,
    /// The end of a sentence about the cell or the row.
    pub why: &'static str,
}

impl Findings {
    /// Moves all of `other` to the end of these.
    pub fn append(&mut self, other: &mut Self) {
        self.faults.append(&mut other.faults);
        self.notes.append(&mut other.notes);
    }
}
