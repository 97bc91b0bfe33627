//! A plant with its book, as `duely` and its optional peers are given it.

use std::io;
use std::process::Command;

use duely::sequencing::{self, Changeovers, Line};
use serde_json::{Value, json};

use crate::timing::{DUELY, Task, input, side_by_side};

/// Every solver gets this long.
const SECONDS: &str = "10";

#[derive(Clone, Copy, Default)]
pub struct Order {
    pub product: usize,
    pub quantity: u64,
    pub release: u64,
    pub due: u64,
    pub value: u64,
    pub group: Option<usize>,
    pub grace: u64,
    pub late_cost: u64,
    pub is_firm: bool,
}

#[derive(Default)]
pub struct Works {
    pub orders: Vec<Order>,
    pub lines: usize,
    /// For each product and line, or none if all are 1. A product cannot run where its rate is 0.
    pub rates: Vec<Vec<u64>>,
    /// From each product to each, or none.
    pub changeovers: Vec<Vec<u64>>,
    /// What the lines are set up for, if they have changeovers.
    pub last_product: usize,
    pub sets_up_after_release: bool,
    pub min_lot: Option<u64>,
}

/// Lines and orders for `duely::sequencing`.
pub type Case = (Vec<Line>, Vec<sequencing::Order>);

pub struct Outcome {
    pub achieved: u64,
    pub bound: u64,
    pub seconds: f64,
}

impl Works {
    pub fn solve(&self) -> io::Result<Outcome> {
        let book = input("orders.csv", |out| {
            writeln!(out, "product,quantity,release,due,value,group,grace,late cost,firm")?;
            self.orders.iter().try_for_each(
                |Order { product, quantity, release, due, value, group, grace, late_cost, is_firm }| {
                    let group = group.map_or(String::new(), |group| format!("G{group}"));
                    writeln!(out, "P{product},{quantity},{release},{due},{value},{group},{grace},{late_cost},{is_firm}")
                },
            )
        })?;
        let plant = input("plant.toml", |out| self.write_plant(out))?.display().to_string();
        let command = [
            DUELY,
            "plan",
            "-",
            "--plant",
            &plant,
            "--maximize=value",
            "--format=json",
            "--time-limit",
            SECONDS,
        ];
        let [timed] = side_by_side(1, [Task::new(&command, &book)])?;

        let plan: Value = serde_json::from_slice(&timed.output)?;
        let [achieved, bound] =
            ["achieved", "bound"].map(|key| plan[key].as_u64().expect("a plan has it"));
        Ok(Outcome { achieved, bound, seconds: timed.ms / 1e3 })
    }

    /// The order's length on each line that can make it.
    fn lengths(&self, order: &Order) -> impl Iterator<Item = Option<u64>> {
        let rate = |line: usize| self.rates.get(order.product).map_or(1, |rates| rates[line]);
        (0..self.lines)
            .map(move |line| (rate(line) > 0).then(|| order.quantity.div_ceil(rate(line))))
    }

    pub fn for_the_solver(&self) -> Case {
        let mut line = Line::default();
        if !self.changeovers.is_empty() {
            let time = |from: u32, to: u32| self.changeovers[from as usize][to as usize];
            let changeovers = Changeovers::between(self.changeovers.len() as u32, time);
            line = line.with_changeovers(changeovers).with_last_product(self.last_product as u32);
        }
        let order = |order: &Order| {
            let mut own = sequencing::Order::default()
                .with_product(order.product as u32)
                .with_value(order.value);
            for (line, length) in self.lengths(order).enumerate() {
                if let Some(length) = length {
                    own = own.on(line, length, order.release..order.due);
                }
            }
            order.group.into_iter().fold(own, |own, group| own.with_group(group as u32))
        };
        (vec![line; self.lines], self.orders.iter().map(order).collect())
    }

    fn write_plant(&self, out: &mut dyn io::Write) -> io::Result<()> {
        self.min_lot.iter().try_for_each(|lot| writeln!(out, "min_lot = {lot}"))?;
        writeln!(
            out,
            "lines = {}\nlast_product = 'P{}'\nsetup_after_release = {}\nrates = [",
            self.lines, self.last_product, self.sets_up_after_release
        )?;
        for (product, line, rate) in cells(&self.rates).filter(|&(.., rate)| rate > 0) {
            writeln!(out, "{{ product = 'P{product}', line = {}, rate = '{rate}/s' }},", line + 1)?;
        }
        writeln!(out, "]\nchangeovers = [")?;
        for (from, to, time) in cells(&self.changeovers).filter(|(from, to, _)| from != to) {
            writeln!(out, "{{ from = 'P{from}', to = 'P{to}', time = {time} }},")?;
        }
        writeln!(out, "]\n[book]\ntogether = 'group'\ngrace = 'grace'\nlate_cost = 'late cost'")
    }

    /// The value of the plan that a `peer` finds, if Python has it and it can state the plant.
    pub fn ask(&self, peer: &str, ours: &Outcome) -> io::Result<Option<u64>> {
        let order = |order: &Order| {
            let lengths: Vec<Option<u64>> = self.lengths(order).collect();
            let Order { product, release, due, value, group, grace, late_cost, is_firm, .. } =
                order;
            json!([
                product,
                lengths,
                release,
                due + grace,
                value,
                group,
                due,
                late_cost,
                is_firm,
                order.quantity,
                self.rates.get(*product)
            ])
        };
        let orders: Vec<Value> = self.orders.iter().map(order).collect();
        let works = input("works.json", |out| {
            write!(
                out,
                "{}",
                json!([
                    orders,
                    self.changeovers,
                    self.last_product,
                    self.sets_up_after_release,
                    self.min_lot
                ])
            )
        })?;

        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/speed/peers.py");
        let answer = Command::new("python3").args([script, peer]).arg(works).arg(SECONDS).output();
        let value =
            answer.ok().and_then(|answer| serde_json::from_slice::<u64>(&answer.stdout).ok());
        assert!(value <= Some(ours.bound), "{peer} beat the bound");
        Ok(value)
    }
}

fn cells(table: &[Vec<u64>]) -> impl Iterator<Item = (usize, usize, u64)> {
    let rows = table.iter().enumerate();
    rows.flat_map(|(row, cells)| {
        cells.iter().enumerate().map(move |(column, &cell)| (row, column, cell))
    })
}

/// By what percentage `value` is below `best`.
pub fn shortfall(value: u64, best: u64) -> f64 {
    100.0 * (best as f64 - value as f64) / best.max(1) as f64
}
