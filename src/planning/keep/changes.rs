/// How a plan differs from the earlier one that it keeps. The lists hold ids.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Changes {
    /// How many of the earlier plan's accepted orders are still accepted.
    pub kept: usize,
    /// How many of those start at another time, or on another line.
    pub moved: usize,
    /// Those of them whose quantity or due date is different.
    pub altered: Vec<String>,
    /// The orders that are accepted now, and were not before.
    pub added: Vec<String>,
    /// The orders that were accepted, and have left the book.
    pub left: Vec<String>,
    /// The orders that were accepted, and are now dropped.
    pub dropped: Vec<String>,
    /// The fewest orders whose moves account for every change of line and of sequence, the soonest first. An
    /// order that only slides in time is not among them.
    pub resequenced: Vec<String>,
}
