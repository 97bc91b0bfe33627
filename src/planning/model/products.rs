//! Numbers the products, and looks them up in the plant's tables.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use crate::book::Book;
use crate::notation::span::Span;
use crate::notation::text::{count, grouped, list, quoted};
use crate::notation::{Choice, Notes, Problem, ProblemKind, phrase};
use crate::plant::{LineNames, Plant, Rules, folded};
use crate::settings::Setting;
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
        let mut products = Self { in_book: 1, ..Self::default() };
        products.add("");
        products
    }

    pub(super) fn new(book: &Book) -> Self {
        let Some(names) = &book.labels.products else { return Self::all_alike() };
        let (mut products, mut as_written) = (Self::default(), HashMap::new());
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
        self.numbers.get(&folded(name)).copied()
    }

    pub(super) fn add(&mut self, name: &str) -> u32 {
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
        let (on_lines, width) = (rates.lines_of(lines)?, lines.0.len());
        let matching =
            by_pattern(rates, self.names.iter().map(|name| rates.products.matching(name)));
        let (mut rows, mut tries) = (vec![None; self.names.len() * width], 0);
        for (row, rule) in (0..).zip(&rates.rows) {
            spend(&mut tries, matching[rule.from as usize].len() * width)?;
            for &product in &matching[rule.from as usize] {
                let of_product =
                    rows[product as usize * width..].iter_mut().zip(&on_lines[rule.line as usize]);
                of_product
                    .filter(|&(_, &applies)| applies)
                    .for_each(|(first, _)| *first = first.or(Some(row)));
            }
        }
        Ok(rows)
    }

    /// Each line's changeovers. `usual` is for a change with no row, and `time` gives a row's.
    pub fn changeovers(
        &self,
        rules: &Rules<Span>,
        lines: &LineNames,
        usual: u64,
        time: impl Fn(Span) -> Result<u64, Problem>,
    ) -> Result<Vec<Changeovers>, Problem> {
        let times = rules
            .rows
            .iter()
            .map(|rule| time(rule.value).map_err(|problem| rules.locate(rule, problem)));
        let (times, on_lines) = (times.collect::<Result<Vec<u64>, _>>()?, rules.lines_of(lines)?);
        let (families, members) = distinct(
            self.names.iter().map(|name| rules.products.matching(name).collect::<Vec<u32>>()),
        );
        let (kinds_of_line, kinds) = distinct(
            (0..lines.0.len())
                .map(|line| on_lines.iter().map(|matches| matches[line]).collect::<Vec<bool>>()),
        );
        let (families, width): (Arc<[u32]>, _) = (families.into(), members.len());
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
        let (mut tables, mut tries) = (Vec::new(), 0);
        for (applies, _) in &kinds {
            // From the last row to the first, which wins.
            let mut table = vec![usual; width * width];
            for (rule, &time) in
                rules.rows.iter().zip(&times).rev().filter(|(rule, _)| applies[rule.line as usize])
            {
                let (froms, tos) = (&matching[rule.from as usize], &matching[rule.to as usize]);
                spend(&mut tries, froms.len() * tos.len())?;
                for &from in froms {
                    tos.iter().for_each(|&to| table[from as usize * width + to as usize] = time);
                }
            }
            // A family of one product never changes to itself.
            (0..width)
                .filter(|&family| members[family].1 == 1)
                .for_each(|family| table[family * width + family] = 0);
            tables.push(Changeovers::by_family(families.clone(), width, table));
        }
        Ok(kinds_of_line.into_iter().map(|kind| tables[kind as usize].clone()).collect())
    }

    /// Warns of the rows that match no product. One that the other table names is not misspelt, and
    /// just has no order this time.
    pub fn warn(&self, book: &Book, plant: &Plant, notes: &mut Notes) {
        let (rates, changeovers) = (&*plant.rates, &*plant.changeovers);
        if book.labels.products.is_some() {
            let of_rates = self.unmatched(rates, changeovers.products.plain_names());
            for finding in of_rates
                .into_iter()
                .chain(self.unmatched(changeovers, rates.products.plain_names()))
            {
                notes.warn(finding, "Check the spelling.");
            }
            if plant.changeover.is_none() && !changeovers.rows.is_empty() {
                self.note_free_changes(changeovers, notes);
            }
        } else if plant.changeover.is_some_and(|time| time.amount().units() > 0)
            || !changeovers.rows.is_empty()
            || self.unmatched(rates, [].into_iter()).is_some()
        {
            let finding =
                "The plant has rates or changeovers by product, but the book shows no products.";
            let warning = notes.warn(finding, phrase!("Pass " Product " to name their column."));
            warning.offer("Choose their column", Setting::Product, Choice::Ask);
        }
    }

    /// A table that has every product by name seems to have missed one that it lacks.
    fn note_free_changes(&self, rules: &Rules<Span>, notes: &mut Notes) {
        let (named, is_missing) = (rules.products.plain_names().count(), |name: &&String| {
            rules.products.matching(name).next().is_none()
        });
        let missing: Vec<&String> = self.names.iter().filter(is_missing).collect();
        if missing.is_empty() || named < rules.products.len() || named <= missing.len() + 1 {
            return notes.assume(phrase!("A change of product that matches no row of the changeovers takes no time" [Changeover] "."));
        }
        let missing = list(missing.into_iter().map(|name| quoted(name)));
        let finding = format!(
            "No row of the changeovers has {missing}, so changing to and from that takes no time."
        );
        let warning = notes.warn(finding, phrase!("Add its rows, or pass " Changeover "."));
        warning.offer("Give it a time", Setting::Changeover, Choice::Ask);
    }

    fn unmatched<'a, T>(
        &'a self,
        rules: &Rules<T>,
        others: impl Iterator<Item = &'a str>,
    ) -> Option<String> {
        let known = self.names.iter().map(String::as_str).chain(others);
        let mut matched: HashSet<u32> =
            known.flat_map(|name| rules.products.matching(name)).collect();
        let is_idle =
            |patterns: [u32; 2]| patterns.iter().any(|pattern| !matched.contains(pattern));
        let idle = rules.rows.iter().filter(|rule| is_idle([rule.from, rule.to])).count();

        let mentions =
            rules.rows.iter().flat_map(|rule| [(rule.from, rule.number), (rule.to, rule.number)]);
        let firsts: Vec<(u32, u32)> =
            mentions.filter(|&(pattern, _)| matched.insert(pattern)).collect();
        let &(_, first_row) = firsts.first().filter(|_| self.in_book > 0)?;
        let names = list(firsts.iter().map(|&(pattern, _)| quoted(rules.products.text(pattern))));
        Some(format!(
            "No order's product matches {names}, which leaves {} unused, from {} {first_row}.",
            count(idle, "row"),
            rules.source
        ))
    }
}

/// For each of the patterns in `rules`, the items that it matches, given each item's patterns.
fn by_pattern<T>(
    rules: &Rules<T>,
    items: impl Iterator<Item: Iterator<Item = u32>>,
) -> Vec<Vec<u32>> {
    let mut matching = vec![Vec::new(); rules.products.len()];
    for (item, patterns) in (0..).zip(items) {
        patterns.for_each(|pattern| matching[pattern as usize].push(item));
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
