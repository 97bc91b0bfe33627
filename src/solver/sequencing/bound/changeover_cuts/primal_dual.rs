//! Looks for a program's duals by the primal-dual hybrid gradient method, with the diagonal step sizes of Pock
//! and Chambolle (2011), and Halpern's iteration with reflection and restarts (Lu and Yang, 2024).

use super::program::Program;

pub(super) struct PrimalDual {
    /// The program, with the mean coefficient of each row and the mean worth scaled to 1.
    entries: Vec<(u32, f32)>,
    columns: Vec<Variable>,
    rows: Vec<Variable>,
    /// What each row's dual is multiplied by, to be the program's.
    scales: Vec<f64>,
    /// The duals that the last iteration came to, and those that the next starts from.
    settled: Vec<f32>,
    duals: Vec<f32>,
    activities: Vec<f32>,
    since_restart: u32,
}

/// A column's variable or a row's dual.
#[derive(Clone, Copy, Default)]
struct Variable {
    value: f32,
    anchor: f32,
    step_size: f32,
    /// A column's worth, or a row's limit.
    target: f32,
    least: f32,
    entries: u32,
}

impl PrimalDual {
    pub fn new(program: &Program) -> Self {
        let rows = program.limits.len();
        let (mut sums, mut counts) = (vec![0.0; rows], vec![0.0; rows]);
        for &(row, coefficient) in &program.entries {
            sums[row as usize] += coefficient.abs() as f64;
            counts[row as usize] += 1.0;
        }
        let size = |row: usize| (sums[row] + 1.0) / (counts[row] + 1.0);
        let worths =
            program.columns.iter().map(|column| column.worth as f64).filter(|&worth| worth > 0.0);
        let mean_worth = (worths.clone().sum::<f64>() + 1.0) / (worths.count() as f64 + 1.0);

        let scaled = |&(row, coefficient): &(u32, i64)| {
            (row, (coefficient as f64 / size(row as usize)) as f32)
        };
        let entries: Vec<(u32, f32)> = program.entries.iter().map(scaled).collect();
        let columns = program.columns.iter().map(|column| {
            let norm: f32 = entries[column.entries.clone()].iter().map(|entry| entry.1.abs()).sum();
            Variable {
                step_size: 1.0 / norm.max(1.0),
                target: (column.worth as f64 / mean_worth) as f32,
                least: f32::from(column.is_fixed),
                entries: column.entries.len() as u32,
                ..Variable::default()
            }
        });
        let row = |row: usize| Variable {
            step_size: (size(row) / sums[row].max(1.0)) as f32,
            target: (program.limits[row] as f64 / size(row)) as f32,
            ..Variable::default()
        };
        Self {
            columns: columns.collect(),
            entries,
            rows: (0..rows).map(row).collect(),
            scales: (0..rows).map(|row| mean_worth / size(row)).collect(),
            settled: vec![0.0; rows],
            duals: vec![0.0; rows],
            activities: vec![0.0; rows],
            since_restart: 0,
        }
    }

    pub fn duals(&self) -> Vec<f64> {
        self.settled
            .iter()
            .zip(&self.scales)
            .map(|(&dual, scale)| f64::from(dual) * scale)
            .collect()
    }

    /// With `restarts`, the point that it comes to is the anchor from then on.
    pub fn iterate(&mut self, restarts: bool) {
        self.since_restart += 1;
        let pull = 1.0 / (self.since_restart as f32 + 1.0);
        let advance = |variable: &mut Variable, settled: f32| {
            let reflected = 2.0 * settled - variable.value;
            variable.value = reflected + pull * (variable.anchor - reflected);
            if restarts {
                (variable.value, variable.anchor) = (settled, settled);
            }
            reflected
        };

        self.activities.fill(0.0);
        let mut rest = &self.entries[..];
        for column in &mut self.columns {
            let entries;
            (entries, rest) = rest.split_at(column.entries as usize);
            let paid: f32 =
                entries.iter().map(|&(row, entry)| entry * self.duals[row as usize]).sum();
            let settled = (column.value + column.step_size * (column.target - paid))
                .max(column.least)
                .min(1.0);
            let reflected = advance(column, settled);
            if reflected != 0.0 {
                for &(row, entry) in entries {
                    self.activities[row as usize] += entry * reflected;
                }
            }
        }
        for (at, row) in self.rows.iter_mut().enumerate() {
            self.settled[at] =
                (row.value + row.step_size * (self.activities[at] - row.target)).max(0.0);
            advance(row, self.settled[at]);
            self.duals[at] = row.value;
        }
        if restarts {
            self.since_restart = 0;
        }
    }
}
