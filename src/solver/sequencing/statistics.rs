//! The methods of the search, so that a benchmark can switch each off and see what each gained.

use std::collections::BTreeMap;

/// A way of finding plans or bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs, reason = "`docs/methods/sequencing.md` has a section for each")]
pub enum Method {
    Insertion,
    HeldKarp,
    Labelling,
    Dispatch,
    RuinRecreate,
    Campaigns,
    LocalSearch,
    Population,
    Decomposition,
    TimePrices,
    ChangeoverCuts,
    OrderPrices,
    Dive,
    Branching,
}

/// What a benchmark may vary.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tuning {
    /// Every random choice follows from it.
    pub seed: u64,
    /// The method that the search does without.
    pub without: Option<Method>,
}

/// What one method has done for a search.
#[derive(Clone, Copy, Debug, Default)]
pub struct Gains {
    /// How often it found a better plan.
    pub plans: u32,
    /// By how much it raised the objective.
    pub raised: u64,
    /// By how much it lowered the bound.
    pub lowered: u64,
}

/// The gains of each method that had any.
pub type Statistics = BTreeMap<Method, Gains>;

impl Tuning {
    pub(super) fn uses(self, method: Method) -> bool {
        self.without != Some(method)
    }
}
