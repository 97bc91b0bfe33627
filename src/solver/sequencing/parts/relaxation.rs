//! What the search knows before it starts: the groups, the bounds, and where time is dear.

use super::Division;
use super::fluid::Fluid;
use super::groups::Groups;
use crate::solver::limits::Watch;
use crate::solver::sequencing::parameters::ruin_recreate::LEAST_LINE_COST;

pub(super) struct Relaxation<'a> {
    pub fluid: Fluid<'a>,
    pub groups: Groups,
    /// For each figure of the score.
    pub bounds: Vec<i128>,
    /// What each line's time costs, beside the mean.
    pub line_costs: Vec<f64>,
}

impl<'a> Relaxation<'a> {
    pub fn new(division: &'a Division<'a>, watch: &mut Watch<'_>) -> Self {
        let mut fluid = Fluid::new(division);
        let groups = Groups::new(division, &mut fluid);
        let mut bounds = groups.totals.clone();
        let mut rates = vec![0.0; division.problem.lines.len()];
        for figure in (0..bounds.len()).filter(|&figure| groups.totals[figure] > 0) {
            let (bound, own_rates) = fluid.price(figure, watch);
            bounds[figure] = bounds[figure].min(bound);
            if figure < division.levels {
                rates = own_rates;
            }
        }
        let mean = rates.iter().sum::<f64>() / rates.len() as f64;
        let line_cost = |rate: &f64| if mean > 0.0 { LEAST_LINE_COST + rate / mean } else { 1.0 };
        Self { fluid, groups, bounds, line_costs: rates.iter().map(line_cost).collect() }
    }
}
