//! Numbers the products, and looks them up in the plant's tables.

use std::collections::HashMap;
use std::sync::Arc;

use crate::book::Book;
use crate::notation::span::Span;
use crate::notation::text::{count, grouped};
use crate::notation::{Problem, ProblemKind};
use crate::plant::{LineNames, Rules, as_code, folded};
use crate::solver::sequencing::Changeovers;

/// Products that match the same rows of the changeovers are one family.
const MAX_FAMILIES: usize = 5000;
/// The most changeovers in all, over the lines that have rows of their own.
const MAX_CHANGEOVERS: usize = 50_000_000;
/// The most times that a row is tried for a product, or for a pair of families.
const MAX_TRIES: usize = 1_000_000_000;

#[derive(Debug, Default)]
pub(in crate::planning) struct Products {
    /// Folded. Those of the book come first.
    pub names: Vec<String>,
    pub in_book: usize,
    numbers: HashMap<String, u32>,
    /// Empty where all are of the first.
    of_row: Vec<u32>,
}

impl Products {
    /// Every order is of the product with no name.
    pub(super) fn all_alike() -> Self {
        let mut products = Self::default();
        products.add("");
        Self { in_book: 1, ..products }
    }

    /// Adds a product that the book may have under its code.
    pub(super) fn include(&mut self, name: &str) {
        if self.find(name).is_none() {
            self.add(name);
        }
    }

    pub(super) fn new(book: &Book) -> Self {
        let Some(names) = &book.labels.products else { return Self::all_alike() };
        let mut products = Self::default();
        let mut as_written = HashMap::new();
        for name in names.iter() {
            let number = *as_written.entry(name).or_insert_with(|| products.add(name));
            products.of_row.push(number);
        }
        Self { in_book: products.names.len(), ..products }
    }

    #[inline]
    pub(super) fn of_row(&self, index: usize) -> u32 {
        self.of_row.get(index).copied().unwrap_or(0)
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        let name = folded(name);
        self.numbers.get(&name).copied().or_else(|| self.find_by_code(&name))
    }

    /// Whether any order of the book is for the product with this `name`.
    pub fn is_ordered(&self, name: &str) -> bool {
        self.find(name).is_some_and(|number| (number as usize) < self.in_book)
    }

    /// The book's product that has the same code as `name`, if there is only one.
    fn find_by_code(&self, name: &str) -> Option<u32> {
        let code = Some(as_code(name)?);
        let mut alike =
            (0..).zip(&self.names[..self.in_book]).filter(|(_, other)| as_code(other) == code);
        let (number, _) = alike.next()?;
        alike.next().is_none().then_some(number)
    }

    fn add(&mut self, name: &str) -> u32 {
        *self.numbers.entry(folded(name)).or_insert_with_key(|name| {
            self.names.push(name.clone());
            self.names.len() as u32 - 1
        })
    }

    /// For each product and then each line, the first row of `rates` that matches.
    pub fn rate_rows<T>(
        &self,
        rates: &Rules<T>,
        lines: &LineNames,
    ) -> Result<Vec<Option<u32>>, Problem> {
        let on_lines = rates.lines_of(lines)?;
        let width = lines.0.len();
        let matching = by_pattern(
            rates,
            rates.products.of_products(&self.names).into_iter().map(Vec::into_iter),
        );
        let mut rows = vec![None; self.names.len() * width];
        let mut tries = 0;
        for (row, rule) in (0..).zip(&rates.rows) {
            spend(&mut tries, matching[rule.from as usize].len() * width)?;
            for &product in &matching[rule.from as usize] {
                let of_product = &mut rows[product as usize * width..];
                for (first, &applies) in of_product.iter_mut().zip(&on_lines[rule.line as usize]) {
                    if applies {
                        first.get_or_insert(row);
                    }
                }
            }
        }
        Ok(rows)
    }

    /// Each line's changeovers. `usual` is for a change with no row, and `time` gives a row's.
    pub fn changeovers(
        &self,
        rules: &Rules<Option<Span>>,
        lines: &LineNames,
        usual: u64,
        time: impl Fn(Span) -> Result<u64, Problem>,
    ) -> Result<Vec<Changeovers>, Problem> {
        let times = rules.rows.iter().map(|rule| {
            rule.value
                .map_or(Ok(Changeovers::FORBIDDEN), &time)
                .map_err(|problem| rules.locate(rule, problem))
        });
        let times = times.collect::<Result<Vec<u64>, _>>()?;
        let on_lines = rules.lines_of(lines)?;
        let (families, members) = distinct(rules.products.of_products(&self.names).into_iter());
        // Lines to which the same rows apply are of one kind, and share a table.
        let (kinds_of_line, kinds) = distinct(
            (0..lines.0.len())
                .map(|line| on_lines.iter().map(|matches| matches[line]).collect::<Vec<bool>>()),
        );
        let families: Arc<[u32]> = families.into();
        let width = members.len();
        if width > MAX_FAMILIES || width * width * kinds.len() > MAX_CHANGEOVERS {
            let (most, in_all) = (grouped(MAX_FAMILIES), grouped(MAX_CHANGEOVERS));
            let message = format!(
                "the changeovers tell {} apart, past the limit of {most}, or of {in_all} changes over all lines",
                count(width, "product")
            );
            return Err(ProblemKind::Limit
                .problem(message, "give alike products one row, with * in their names"));
        }

        let matching =
            by_pattern(rules, members.iter().map(|(patterns, _)| patterns.iter().copied()));
        let mut tables = Vec::new();
        let mut tries = 0;
        for (applies, _) in &kinds {
            // From the last row to the first, which wins.
            let mut table = vec![usual; width * width];
            for (rule, &time) in
                rules.rows.iter().zip(&times).rev().filter(|(rule, _)| applies[rule.line as usize])
            {
                let (froms, tos) = (&matching[rule.from as usize], &matching[rule.to as usize]);
                spend(&mut tries, froms.len() * tos.len())?;
                for &from in froms {
                    for &to in tos {
                        table[from as usize * width + to as usize] = time;
                    }
                }
            }
            // A family of one product never changes to itself.
            for (family, &(_, size)) in members.iter().enumerate() {
                if size == 1 {
                    table[family * width + family] = 0;
                }
            }
            tables.push(Changeovers::by_family(families.clone(), width, table));
        }
        Ok(kinds_of_line.into_iter().map(|kind| tables[kind as usize].clone()).collect())
    }
}

/// For each of the patterns in `rules`, the items that it matches, given each item's patterns.
fn by_pattern<T>(
    rules: &Rules<T>,
    items: impl Iterator<Item: Iterator<Item = u32>>,
) -> Vec<Vec<u32>> {
    let mut matching = vec![Vec::new(); rules.products.len()];
    for (item, patterns) in (0..).zip(items) {
        for pattern in patterns {
            matching[pattern as usize].push(item);
        }
    }
    matching
}

/// The number of each item's kind, and each kind with how often it comes.
fn distinct<T: Clone + Eq + std::hash::Hash>(
    items: impl Iterator<Item = T>,
) -> (Vec<u32>, Vec<(T, usize)>) {
    let (mut numbers, mut kinds) = (HashMap::new(), Vec::new());
    let number = |item: T| {
        let number = *numbers.entry(item).or_insert_with_key(|item| {
            kinds.push((item.clone(), 0));
            kinds.len() - 1
        });
        kinds[number].1 += 1;
        number as u32
    };
    (items.map(number).collect(), kinds)
}

fn spend(tries: &mut usize, more: usize) -> Result<(), Problem> {
    *tries += more;
    if *tries <= MAX_TRIES {
        return Ok(());
    }
    let message =
        format!("the rows of a table match more than the limit of {} times", grouped(MAX_TRIES));
    Err(ProblemKind::Limit.problem(message, "leave out the rows with a * that earlier rows cover"))
}
