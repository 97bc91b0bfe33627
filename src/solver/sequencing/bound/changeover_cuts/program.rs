//! A linear program in whole numbers: the greatest `worth · x` with `A x ≤ limits`, and each `x` at most 1.

use std::ops::Range;

/// The binary places of a dual in the certificate.
const PLACES: u32 = 56;

#[derive(Default)]
pub(super) struct Program {
    pub limits: Vec<i64>,
    pub columns: Vec<Column>,
    /// Those of each column in turn: a row, and the coefficient there.
    pub entries: Vec<(u32, i64)>,
}

pub(super) struct Column {
    pub worth: u64,
    /// Whether its variable must be 1. Any other is at least 0.
    pub is_fixed: bool,
    pub entries: Range<usize>,
}

impl Program {
    /// Gives the number of the first new row.
    pub fn add_rows(&mut self, limits: impl IntoIterator<Item = i64>) -> usize {
        let first = self.limits.len();
        self.limits.extend(limits);
        first
    }

    pub fn add_column(
        &mut self,
        worth: u64,
        is_fixed: bool,
        entries: impl IntoIterator<Item = (usize, i64)>,
    ) {
        let first = self.entries.len();
        self.entries
            .extend(entries.into_iter().map(|(row, coefficient)| (row as u32, coefficient)));
        self.columns.push(Column { worth, is_fixed, entries: first..self.entries.len() });
    }

    /// What a column is worth, less what it pays at these `duals`.
    pub fn reduced_worth(&self, column: &Column, duals: &[f64]) -> f64 {
        let paid = |&(row, coefficient): &(u32, i64)| coefficient as f64 * duals[row as usize];
        column.worth as f64 - self.entries[column.entries.clone()].iter().map(paid).sum::<f64>()
    }

    /// The bound that weak duality gives at about these `duals`, unless it overflows. It is worked out in
    /// whole numbers, and holds whatever the duals are.
    pub fn certify(&self, duals: &[f64]) -> Option<u64> {
        let whole = |dual: &f64| ((dual * (1u64 << PLACES) as f64) as i128).max(0);
        let duals: Vec<i128> = duals.iter().map(whole).collect();
        let mut bound = 0i128;
        for (dual, &limit) in duals.iter().zip(&self.limits) {
            bound = bound.checked_add(dual.checked_mul(limit.into())?)?;
        }
        for column in &self.columns {
            let mut left = i128::from(column.worth) << PLACES;
            for &(row, coefficient) in &self.entries[column.entries.clone()] {
                left = left.checked_sub(duals[row as usize].checked_mul(coefficient.into())?)?;
            }
            bound = bound.checked_add(if column.is_fixed { left } else { left.max(0) })?;
        }
        u64::try_from(bound.max(0) >> PLACES).ok()
    }
}
