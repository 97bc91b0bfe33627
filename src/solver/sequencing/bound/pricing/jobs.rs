//! One line's orders, with all times in ticks.

#[derive(Clone)]
pub(super) struct Jobs {
    /// By product, and then by due date.
    pub list: Vec<Job>,
    /// When the line is first ready for each product.
    pub ready: Vec<usize>,
    /// From each product to each.
    pub changeovers: Vec<usize>,
    pub moments: usize,
}

/// An order with its set-up.
#[derive(Clone, Copy)]
pub(super) struct Job {
    pub order: u32,
    pub product: usize,
    pub release: usize,
    pub length: usize,
    pub due: usize,
}

impl Jobs {
    pub fn changeover(&self, from: &Job, to: &Job) -> usize {
        self.changeovers[from.product * self.ready.len() + to.product]
    }
}
