//! The primal simplex method with a dense inverse, for a few hundred rows: the least cost of columns whose
//! weighted sum is the right side. It only ever suggests prices, so no rounding here can falsify a bound.

use crate::solver::portable::add_scaled;

/// Smaller pivots and gains are rounding.
const LEAST_PIVOT: f64 = 1e-7;
const LEAST_GAIN: f64 = 1e-9;
/// Once the sums are off by this much, it starts again from the first basis.
const MOST_DRIFT: f64 = 1e-7;
/// One call makes at most so many pivots for each row.
const MOST_PIVOTS_EACH: usize = 10;
/// It pivots among so many columns until none of them gains, and then looks at all again.
const MOST_CANDIDATES: usize = 200;

#[derive(Clone)]
pub(super) struct Column {
    /// A row may come more than once.
    pub rows: Vec<u32>,
    /// Its entry in each of those.
    pub entry: f64,
    pub cost: f64,
    /// Whether it may enter the basis.
    pub is_allowed: bool,
}

impl Column {
    /// Its product with a number for each row. Four sums run at once, since each addition waits for the last.
    #[inline]
    fn times(&self, numbers: &[f64]) -> f64 {
        let (fours, rest) = self.rows.as_chunks::<4>();
        let mut sums = [rest.iter().map(|&row| numbers[row as usize]).sum(), 0.0, 0.0, 0.0];
        for rows in fours {
            sums.iter_mut().zip(rows).for_each(|(sum, &row)| *sum += numbers[row as usize]);
        }
        self.entry * sums.iter().sum::<f64>()
    }
}

#[derive(Clone)]
pub(super) struct Simplex {
    /// The first ones are the unit columns, row by row.
    pub columns: Vec<Column>,
    right: Vec<f64>,
    basis: Vec<usize>,
    weights: Vec<f64>,
    /// By column.
    inverse: Vec<f64>,
    pub duals: Vec<f64>,
    /// About how many numbers it has handled.
    pub work: u64,
}

impl Simplex {
    /// The `right` side is not negative.
    pub fn new(right: Vec<f64>, unit_costs: impl Iterator<Item = f64>) -> Self {
        let unit = |(row, cost)| Column { rows: vec![row], entry: 1.0, cost, is_allowed: true };
        let mut simplex = Self {
            columns: (0..).zip(unit_costs).map(unit).collect(),
            right,
            basis: Vec::new(),
            weights: Vec::new(),
            inverse: Vec::new(),
            duals: Vec::new(),
            work: 0,
        };
        simplex.restart();
        simplex
    }

    fn restart(&mut self) {
        let rows = self.right.len();
        self.basis = (0..rows).collect();
        self.weights.clone_from(&self.right);
        self.inverse = vec![0.0; rows * rows];
        for row in 0..rows {
            self.inverse[row * rows + row] = 1.0;
        }
    }

    /// Each column of the basis, with its weight.
    pub fn solution(&self) -> impl Iterator<Item = (usize, f64)> {
        self.basis.iter().copied().zip(self.weights.iter().copied())
    }

    pub fn cost(&self) -> f64 {
        self.solution().map(|(column, weight)| self.columns[column].cost * weight).sum()
    }

    /// By how much each unit of `column` would lower the cost.
    #[inline]
    pub fn gain(&self, column: &Column) -> f64 {
        column.times(&self.duals) - column.cost
    }

    /// Keeps the basis and the columns that are `wanted`, and says which those were.
    pub fn retain(&mut self, wanted: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut is_kept: Vec<bool> = (0..self.columns.len()).map(wanted).collect();
        for &column in &self.basis {
            is_kept[column] = true;
        }
        for column in &mut self.basis {
            *column = is_kept[..*column].iter().filter(|&&is_kept| is_kept).count();
        }
        let mut flags = is_kept.iter();
        self.columns.retain(|_| flags.next() == Some(&true));
        is_kept
    }

    /// Goes on from the last basis. Costs may have changed since, and columns been added.
    pub fn optimize(&mut self) {
        let rows = self.right.len();
        if self.drift() > MOST_DRIFT {
            self.restart();
        }
        let costs: Vec<f64> = self.basis.iter().map(|&column| self.columns[column].cost).collect();
        let dual =
            |column: &[f64]| column.iter().zip(&costs).map(|(entry, cost)| entry * cost).sum();
        self.duals = self.inverse.chunks(rows).map(dual).collect();
        self.work += (rows * rows) as u64;

        let mut pivots_left = MOST_PIVOTS_EACH * rows;
        loop {
            let mut candidates = self.candidates();
            if candidates.first().is_none_or(|best| best.gain <= LEAST_GAIN) {
                return;
            }
            while let Some(at) = steepest(&candidates) {
                if pivots_left == 0 || !self.pivot(at, &mut candidates) {
                    return;
                }
                pivots_left -= 1;
            }
        }
    }

    fn drift(&self) -> f64 {
        let mut left = self.right.clone();
        for (column, weight) in self.solution() {
            let Column { rows, entry, .. } = &self.columns[column];
            for &row in rows {
                left[row as usize] -= entry * weight;
            }
        }
        left.iter().map(|left| left.abs()).fold(0.0, f64::max)
    }

    /// The columns that gain the most, or lose the least. The best is first.
    fn candidates(&mut self) -> Vec<Candidate> {
        let mut is_basic = vec![false; self.columns.len()];
        for &column in &self.basis {
            is_basic[column] = true;
        }
        let outside = (0..self.columns.len())
            .filter(|&column| self.columns[column].is_allowed && !is_basic[column]);
        let mut candidates: Vec<Candidate> = outside
            .map(|column| Candidate { column, gain: self.gain(&self.columns[column]), norm: 1.0 })
            .collect();
        self.work += candidates
            .iter()
            .map(|candidate| self.columns[candidate.column].rows.len() as u64 + 20)
            .sum::<u64>();
        candidates.sort_unstable_by(|first, second| second.gain.total_cmp(&first.gain));
        candidates.truncate(MOST_CANDIDATES);
        candidates
    }

    /// Swaps one of the `candidates` for a column of the basis, unless none could leave for it.
    fn pivot(&mut self, at: usize, candidates: &mut [Candidate]) -> bool {
        let Candidate { column: entering, gain, norm } = candidates[at];
        let rows = self.right.len();
        let column = &self.columns[entering];

        let mut direction = vec![0.0; rows];
        for &row in &column.rows {
            add_scaled(&mut direction, &self.inverse[row as usize * rows..][..rows], column.entry);
        }
        let ratio = |place: usize| (self.weights[place].max(0.0) + 1e-11) / direction[place];
        let blocking = (0..rows).filter(|&place| direction[place] > LEAST_PIVOT);
        let Some(leaving) =
            blocking.min_by(|&first, &second| ratio(first).total_cmp(&ratio(second)))
        else {
            return false;
        };

        let pivot = direction[leaving];
        let eliminate = |numbers: &mut [f64]| {
            let factor = numbers[leaving] / pivot;
            if factor.abs() > 1e-14 {
                add_scaled(numbers, &direction, -factor);
            }
            numbers[leaving] = factor;
            factor
        };
        eliminate(&mut self.weights);
        let pivot_row: Vec<f64> = self.inverse.chunks_mut(rows).map(eliminate).collect();
        add_scaled(&mut self.duals, &pivot_row, -gain);

        let column = std::mem::replace(&mut self.basis[leaving], entering);
        candidates[at] = Candidate { column, gain: 0.0, norm: 1.0 };
        for candidate in candidates {
            let column = &self.columns[candidate.column];
            let share = column.times(&pivot_row);
            candidate.gain = if column.is_allowed { candidate.gain - gain * share } else { 0.0 };
            candidate.norm = candidate.norm.max(share * share * norm);
            self.work += column.rows.len() as u64 + 10;
        }
        self.work += (rows * rows / 2) as u64;
        true
    }
}

/// A column that may enter, and about the square of its length in the basis (Harris's Devex rule, 1973).
#[derive(Clone, Copy)]
struct Candidate {
    column: usize,
    gain: f64,
    norm: f64,
}

fn steepest(candidates: &[Candidate]) -> Option<usize> {
    let slope = |at: usize| candidates[at].gain.powi(2) / candidates[at].norm;
    let gaining = (0..candidates.len()).filter(|&at| candidates[at].gain > LEAST_GAIN);
    gaining.max_by(|&first, &second| slope(first).total_cmp(&slope(second)))
}
