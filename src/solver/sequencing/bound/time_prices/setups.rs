//! The least set-up and changeover before an order, whatever comes before it.

use crate::solver::sequencing::model::{Line, Task, Window};
use crate::solver::sequencing::parameters::time_prices::*;

pub(super) struct LeastSetups<'a> {
    task: &'a Task<'a>,
    /// The products that one order alone has, in order, and their least changeover on each line.
    lone: Vec<(u32, Vec<i64>)>,
}

impl<'a> LeastSetups<'a> {
    pub fn new(task: &'a Task<'a>) -> Self {
        let mut products: Vec<u32> =
            task.orders().iter().map(|&order| task.problem.windows(order)[0].product).collect();
        products.sort_unstable();
        let runs: Vec<&[u32]> = products.chunk_by(u32::eq).collect();
        if runs.len().pow(2).saturating_mul(task.problem.lines.len()) >= MOST_PAIRS {
            return Self { task, lone: Vec::new() };
        }
        let least = |to: u32| {
            let others = || runs.iter().map(|run| Some(run[0])).filter(|&from| from != Some(to));
            let on_line = |line: &Line| {
                others().chain([line.last_product]).map(|from| line.setup_time(from, to)).min()
            };
            (to, task.problem.lines.iter().filter_map(on_line).collect())
        };
        let lone = runs.iter().filter(|run| run.len() == 1).map(|run| least(run[0]));
        Self { task, lone: lone.collect() }
    }

    pub fn of(&self, window: &Window) -> i64 {
        match self.lone.binary_search_by_key(&window.product, |&(product, _)| product) {
            Ok(at) => self.lone[at].1[window.line as usize],
            Err(_) => self.task.problem.lines[window.line as usize].setup as i64,
        }
    }
}
