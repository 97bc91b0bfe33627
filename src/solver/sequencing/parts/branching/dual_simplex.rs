//! The dual simplex method with bounded variables and a dense tableau, for a few hundred rows.
//!
//! It goes on from its last basis after a bound has changed or a row has been added. It only suggests prices and
//! quantities, so no rounding here can falsify a bound or a plan.

use crate::solver::limits::{Stop, Watch};
use crate::solver::portable::add_scaled;

/// Smaller pivots, gains and violations are rounding.
const LEAST_PIVOT: f64 = 1e-6;
const LEAST_GAIN: f64 = 1e-8;
const LEAST_VIOLATION: f64 = 1e-8;
/// One call makes at most so many pivots for each row.
const MOST_PIVOTS_EACH: usize = 20;
/// How far the prices follow a ray along which the dual has no end.
const LONG_STEP: f64 = 1e6;

/// So many numbers are handled in a step of the search.
const NUMBERS_IN_A_STEP: usize = 32;

/// Where a variable stands in the tableau.
#[derive(Clone, Copy)]
enum Place {
    Column(usize),
    Row(usize),
}

/// Maximises a weighted sum of variables. The sum in each row is a variable too.
pub(super) struct DualSimplex {
    /// For each variable.
    bounds: Vec<[f64; 2]>,
    values: Vec<f64>,
    places: Vec<Place>,
    /// The variable of each row, as a weighted sum of those of the columns.
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
    tableau: Vec<Vec<f64>>,
    /// The objective, as such a sum.
    gains: Vec<f64>,
    /// A row that no pivot could bring within its bounds, and the sign of the way that it must go.
    infeasible: Option<(usize, f64)>,
    pub pivots: usize,
    /// About how many numbers it has handled that have yet to be counted.
    work: usize,
}

impl DualSimplex {
    /// Each variable is from 0 to 1, and has one of the `gains`.
    pub fn new(gains: Vec<f64>) -> Self {
        let count = gains.len();
        Self {
            bounds: vec![[0.0, 1.0]; count],
            values: vec![0.0; count],
            places: (0..count).map(Place::Column).collect(),
            basic: Vec::new(),
            nonbasic: (0..count).collect(),
            tableau: Vec::new(),
            gains,
            infeasible: None,
            pivots: 0,
            work: 0,
        }
    }

    pub fn value(&self, variable: usize) -> f64 {
        self.values[variable]
    }

    pub fn set_bounds(&mut self, variable: usize, bounds: [f64; 2]) {
        self.bounds[variable] = bounds;
    }

    /// Keeps the sum of some variables, each with its weight, within the `bounds`. Gives the variable of that sum.
    pub fn add_row(
        &mut self,
        terms: impl Iterator<Item = (usize, f64)>,
        bounds: [f64; 2],
    ) -> usize {
        let mut row = vec![0.0; self.nonbasic.len()];
        self.work += row.len();
        for (variable, weight) in terms {
            match self.places[variable] {
                Place::Column(column) => row[column] += weight,
                Place::Row(other) => {
                    add_scaled(&mut row, &self.tableau[other], weight);
                    self.work += row.len();
                }
            }
        }
        self.places.push(Place::Row(self.tableau.len()));
        self.basic.push(self.bounds.len());
        self.tableau.push(row);
        self.bounds.push(bounds);
        self.values.push(0.0);
        self.bounds.len() - 1
    }

    /// What a unit more of a row's upper bound would gain. If there is no solution, the prices prove that.
    pub fn price(&self, variable: usize) -> f64 {
        let price = match (self.places[variable], self.infeasible) {
            (Place::Column(column), None) => self.gains[column],
            (Place::Column(column), Some((row, sign))) => {
                self.gains[column] + LONG_STEP * sign * self.tableau[row][column]
            }
            (Place::Row(own), Some((row, sign))) if own == row => -LONG_STEP * sign,
            (Place::Row(_), _) => 0.0,
        };
        price.max(0.0)
    }

    /// Says whether it has found the best solution. It gives up once that is known to be below what is `wanted`.
    pub fn optimize(&mut self, wanted: f64, watch: &mut Watch<'_>) -> Result<bool, Stop> {
        self.infeasible = None;
        self.move_to_best_bounds();
        for _ in 0..=MOST_PIVOTS_EACH * self.basic.len() {
            watch.spend(std::mem::take(&mut self.work) / NUMBERS_IN_A_STEP + 1)?;
            if self.objective() < wanted {
                break;
            }
            let Some(row) = self.leaving_row() else { return Ok(true) };
            let violation = self.violation(row);
            let Some(column) = self.entering_column(row, violation.signum()) else {
                self.infeasible = Some((row, violation.signum()));
                break;
            };
            self.pivot(row, column, violation);
        }
        Ok(false)
    }

    /// An upper bound, which falls with each pivot.
    fn objective(&self) -> f64 {
        self.nonbasic
            .iter()
            .zip(&self.gains)
            .map(|(&variable, gain)| gain * self.values[variable])
            .sum()
    }

    /// Puts the variable of each column at the bound that its gain prefers, which makes the dual feasible.
    fn move_to_best_bounds(&mut self) {
        for (&variable, &gain) in self.nonbasic.iter().zip(&self.gains) {
            let [least, most] = self.bounds[variable];
            let stays_up = gain > -LEAST_GAIN && self.values[variable] >= most;
            let is_up = gain > LEAST_GAIN || stays_up || least.is_infinite();
            self.values[variable] = if is_up { most } else { least };
        }
        let columns = self.nonbasic.iter().map(|&variable| self.values[variable]).enumerate();
        let columns: Vec<(usize, f64)> = columns.filter(|&(_, value)| value != 0.0).collect();
        for (row, &variable) in self.tableau.iter().zip(&self.basic) {
            self.values[variable] =
                columns.iter().map(|&(column, value)| row[column] * value).sum();
        }
        self.work += 2 * self.basic.len() * columns.len();
    }

    /// By how much the variable of a row must rise to be within its bounds.
    fn violation(&self, row: usize) -> f64 {
        let value = self.values[self.basic[row]];
        let [least, most] = self.bounds[self.basic[row]];
        value.max(least).min(most) - value
    }

    /// The row that is furthest out of bounds for its length: the dual steepest edge.
    fn leaving_row(&mut self) -> Option<usize> {
        let mut steepest = None;
        for row in 0..self.basic.len() {
            let violation = self.violation(row);
            if violation.abs() > LEAST_VIOLATION {
                let length: f64 = self.tableau[row].iter().map(|entry| entry * entry).sum();
                let slope = violation * violation / (1.0 + length);
                if steepest.is_none_or(|(_, most)| slope > most) {
                    steepest = Some((row, slope));
                }
                self.work += 2 * self.nonbasic.len();
            }
        }
        steepest.map(|(row, _)| row)
    }

    /// The column that moves a `row` in the way of the `sign` at the least loss. Of those that all but tie, it has
    /// the largest entry (Harris, 1973).
    fn entering_column(&self, row: usize, sign: f64) -> Option<usize> {
        let entries = &self.tableau[row];
        let helps = |&column: &usize| {
            let variable = self.nonbasic[column];
            let [least, most] = self.bounds[variable];
            let value = self.values[variable];
            let entry = sign * entries[column];
            (entry > LEAST_PIVOT && value < most) || (entry < -LEAST_PIVOT && value > least)
        };
        let columns: Vec<usize> = (0..entries.len()).filter(helps).collect();
        let size = |column: usize| entries[column].abs();
        let loss = |column: usize, tolerance: f64| {
            (tolerance - self.gains[column] * (sign * entries[column]).signum()).max(0.0)
                / size(column)
        };
        let least = columns.iter().map(|&column| loss(column, LEAST_GAIN)).fold(f64::MAX, f64::min);
        let ties = columns.into_iter().filter(|&column| loss(column, 0.0) <= least);
        ties.max_by(|&first, &second| size(first).total_cmp(&size(second)))
    }

    /// Mends the `violation` of a row by the variable of a column, and swaps the two.
    fn pivot(&mut self, row: usize, column: usize, violation: f64) {
        let (leaving, entering) = (self.basic[row], self.nonbasic[column]);
        let mut solved = std::mem::take(&mut self.tableau[row]);
        let pivot = std::mem::replace(&mut solved[column], -1.0);
        solved.iter_mut().for_each(|entry| *entry /= -pivot);

        let step = violation / pivot;
        let [least, most] = self.bounds[leaving];
        self.values[leaving] = if violation > 0.0 { least } else { most };
        self.values[entering] += step;
        for (entries, &variable) in self.tableau.iter_mut().zip(&self.basic) {
            // The pivot's own row has been taken out, and is empty.
            let Some(entry) = entries.get_mut(column) else { continue };
            let weight = std::mem::take(entry);
            if weight.abs() > 1e-12 {
                self.values[variable] += weight * step;
                add_scaled(entries, &solved, weight);
                self.work += solved.len();
            }
        }
        let gain = std::mem::take(&mut self.gains[column]);
        add_scaled(&mut self.gains, &solved, gain);
        self.work += 20 * solved.len();
        self.pivots += 1;

        self.tableau[row] = solved;
        (self.basic[row], self.nonbasic[column]) = (entering, leaving);
        (self.places[entering], self.places[leaving]) = (Place::Row(row), Place::Column(column));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::limits::Search;

    fn optimize(simplex: &mut DualSimplex) -> bool {
        simplex.optimize(f64::NEG_INFINITY, &mut Watch::new(Search::default(), 0)).unwrap()
    }

    /// Items worth 6, 5 and 1 weigh 3, 5 and 4, and there is room for 7. Gives the row of that.
    fn knapsack() -> (DualSimplex, usize) {
        let mut simplex = DualSimplex::new(vec![6.0, 5.0, 1.0]);
        let row = simplex.add_row((0..).zip([3.0, 5.0, 4.0]), [f64::NEG_INFINITY, 7.0]);
        (simplex, row)
    }

    fn hundredths(simplex: &DualSimplex) -> [f64; 3] {
        [0, 1, 2].map(|item| (100.0 * simplex.value(item)).round())
    }

    #[test]
    fn a_knapsack_takes_the_densest_items_and_its_room_is_priced_by_the_last() {
        let (mut simplex, row) = knapsack();
        assert!(optimize(&mut simplex));
        assert_eq!((hundredths(&simplex), simplex.price(row)), ([100.0, 80.0, 0.0], 1.0));
    }

    #[test]
    fn it_goes_on_after_a_new_bound_and_a_new_row() {
        let (mut simplex, _) = knapsack();
        assert!(optimize(&mut simplex));
        simplex.set_bounds(1, [0.0, 0.0]);
        assert!(optimize(&mut simplex));
        assert_eq!(hundredths(&simplex), [100.0, 0.0, 100.0]);
        simplex.add_row([(0, 1.0), (2, 1.0)].into_iter(), [f64::NEG_INFINITY, 1.5]);
        assert!(optimize(&mut simplex));
        assert_eq!(hundredths(&simplex), [100.0, 0.0, 50.0]);
    }

    #[test]
    fn room_that_cannot_hold_what_must_be_taken_has_a_price_beyond_all_worth() {
        let (mut simplex, row) = knapsack();
        (0..2).for_each(|item| simplex.set_bounds(item, [1.0, 1.0]));
        assert!(!optimize(&mut simplex));
        assert!(simplex.price(row) > 12.0);
    }
}
