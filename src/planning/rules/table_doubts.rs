//! Warns where a table may not mean what its author thinks, and that changes the plan for this book.

use crate::notation::span::Span;
use crate::notation::text::{list, quoted};
use crate::notation::vocabulary::key;
use crate::notation::{Choice, Notes, phrase};
use crate::planning::model::Model;
use crate::plant::{Rule, Rules};
use crate::settings::Setting;

/// No more names, or pairs of products for one row, are compared.
const MOST_COMPARED: usize = 1000;

/// A table, as it applies to the products of the book.
struct Applied<'a, T> {
    rules: &'a Rules<T>,
    /// Whether its rows are for changes between two products. Otherwise each is for one product.
    is_of_changes: bool,
    /// The book's products, and the patterns that each matches.
    names: &'a [String],
    patterns: Vec<Vec<u32>>,
    /// For each pattern, the products that it matches.
    products: Vec<Vec<usize>>,
    /// For each pattern of lines, whether it matches each line.
    on_lines: Vec<Vec<bool>>,
    /// For each pattern, the rows from it that match any product: their `to` and their place, in that order.
    rows: Vec<Vec<(u32, u32)>>,
}

/// A change between two products on a line. For a rate, the two are the same.
#[derive(Clone, Copy)]
struct Case {
    from: usize,
    to: usize,
    line: usize,
}

pub(super) fn warn(model: &Model, notes: &mut Notes) {
    if model.book.labels.products.is_none() {
        return warn_of_no_products(model, notes);
    }
    let (plant, products) = (&*model.plant, &model.speeds.products);
    let names = &products.names[..products.in_book];
    if let Some(rates) = Applied::new(&plant.rates, false, names, model) {
        rates.warn_of_slips(false, notes);
        rates.warn_of_shadows(notes);
        warn_of_blank_rates(&rates, model, notes);
    }
    if let Some(changeovers) = Applied::new(&plant.changeovers, true, names, model) {
        let has_slips = changeovers.warn_of_slips(plant.changeover.is_none(), notes);
        changeovers.warn_of_shadows(notes);
        warn_of_the_diagonal(&changeovers, model, notes);
        warn_of_last_products(&changeovers, model, notes);
        if plant.changeover.is_none() && !has_slips {
            warn_of_free_changes(&changeovers, notes);
        }
    }
}

fn warn_of_no_products(model: &Model, notes: &mut Notes) {
    let plant = &*model.plant;
    let is_by_product =
        |rule: &Rule<_>| plant.rates.products.matching("").all(|pattern| pattern != rule.from);
    let has_changeover = plant.changeover.is_some_and(|time| time.amount().units() > 0);
    if has_changeover
        || !plant.changeovers.rows.is_empty()
        || plant.rates.rows.iter().any(is_by_product)
    {
        let finding =
            "The plant has rates or changeovers by product, but the book shows no products.";
        let warning = notes.warn(finding, phrase!(Pass Product " to name their column."));
        warning.offer("Choose their column", Setting::Product, Choice::Ask);
    }
}

impl<'a, T: PartialEq> Applied<'a, T> {
    fn new(
        rules: &'a Rules<T>,
        is_of_changes: bool,
        names: &'a [String],
        model: &Model,
    ) -> Option<Self> {
        if rules.rows.is_empty() || names.is_empty() {
            return None;
        }
        let patterns = rules.products.of_products(names);
        let mut products = vec![Vec::new(); rules.products.len()];
        for (product, own) in patterns.iter().enumerate() {
            for &pattern in own {
                products[pattern as usize].push(product);
            }
        }
        let mut rows = vec![Vec::new(); products.len()];
        for (at, rule) in (0..).zip(&rules.rows) {
            if !products[rule.from as usize].is_empty() && !products[rule.to as usize].is_empty() {
                rows[rule.from as usize].push((rule.to, at));
            }
        }
        for own in &mut rows {
            own.sort_unstable();
        }
        let on_lines = rules.lines_of(&model.plant.line_names()).ok()?;
        Some(Self { rules, is_of_changes, names, patterns, products, on_lines, rows })
    }

    /// The row that counts for a case: the first that matches.
    fn winner(&self, Case { from, to, line }: Case) -> Option<&Rule<T>> {
        let pairs = self.patterns[from]
            .iter()
            .flat_map(|&from| self.patterns[to].iter().map(move |&to| (from, to)));
        let first_of = |(from, to): (u32, u32)| {
            let rows = &self.rows[from as usize];
            let first = rows.partition_point(|&(other, _)| other < to);
            let alike = rows[first..].iter().take_while(|&&(other, _)| other == to);
            alike
                .map(|&(_, at)| at as usize)
                .find(|&at| self.on_lines[self.rules.rows[at].line as usize][line])
        };
        pairs.filter_map(first_of).min().map(|at| &self.rules.rows[at])
    }

    /// The cases that a `rule` matches.
    fn cases<U>(&self, rule: &Rule<U>) -> impl Iterator<Item = Case> {
        let is_change = self.is_of_changes;
        let tos = &self.products[rule.to as usize][..];
        let lines = &self.on_lines[rule.line as usize];
        let pairs = self.products[rule.from as usize].iter().flat_map(move |from| {
            let tos = if is_change { tos } else { std::slice::from_ref(from) };
            tos.iter().filter(move |&to| !is_change || to != from).map(move |&to| (*from, to))
        });
        let on_lines = move |(from, to)| {
            (0..lines.len()).filter(|&line| lines[line]).map(move |line| Case { from, to, line })
        };
        pairs.take(MOST_COMPARED).flat_map(on_lines)
    }

    /// The products that match no pattern but `*`.
    fn unnamed(&self) -> impl Iterator<Item = usize> {
        let is_any = |&pattern: &u32| self.rules.products.text(pattern) == "*";
        (0..self.names.len()).filter(move |&product| self.patterns[product].iter().all(is_any))
    }

    /// A name that matches no order is no news, unless it looks like a product that has no row, or the table
    /// `is_needed` and none matches. Says whether it warned.
    fn warn_of_slips(&self, is_needed: bool, notes: &mut Notes) -> bool {
        let (patterns, source) = (&self.rules.products, &self.rules.source);
        let idle: Vec<u32> = (0..patterns.len() as u32)
            .filter(|&pattern| self.products[pattern as usize].is_empty())
            .take(MOST_COMPARED)
            .collect();
        let keys: Vec<String> = idle.iter().map(|&pattern| key(patterns.text(pattern))).collect();
        let slip_for = |product: usize| {
            let name = key(&self.names[product]);
            let is_slip =
                |&at: &usize| is_slip(&keys[at], &name, patterns.text(idle[at]).ends_with('*'));
            Some((idle[(0..idle.len()).find(is_slip)?], product))
        };
        let slips: Vec<(u32, usize)> =
            self.unnamed().take(MOST_COMPARED).filter_map(slip_for).collect();
        let row_of = |pattern: u32| {
            self.rules
                .rows
                .iter()
                .find(|rule| [rule.from, rule.to].contains(&pattern))
                .map_or(0, |rule| rule.number)
        };
        let finding = if let Some(&(first, _)) = slips.first() {
            let said = slips.iter().map(|&(pattern, product)| {
                format!("{} for {}", quoted(patterns.text(pattern)), quoted(&self.names[product]))
            });
            format!(
                "From {source} {}, a name matches no order, and may be a slip for a product with no row: {}.",
                row_of(first),
                list(said)
            )
        } else if is_needed
            && idle.len() == patterns.len()
            && let Some(&first) = idle.first()
        {
            format!(
                "No order's product matches any name in the table, such as {} in {source} {}.",
                quoted(patterns.text(first)),
                row_of(first)
            )
        } else {
            return false;
        };
        notes.warn(finding, "Check the spelling.");
        true
    }

    /// Warns of the rows that never count, because an earlier one that is no more exact always matches too.
    fn warn_of_shadows(&self, notes: &mut Notes) {
        let Rules { products, lines, source, .. } = self.rules;
        let is_wild = |rule: &Rule<T>| {
            [products.text(rule.from), products.text(rule.to), lines.text(rule.line)]
                .map(|text| text.contains('*'))
        };
        // It has a `*` wherever the other has, and somewhere else too.
        let is_catch_all = |rule: &Rule<T>, other: &Rule<T>| {
            is_wild(rule) != is_wild(other)
                && is_wild(rule).iter().zip(is_wild(other)).all(|(&own, other)| own || !other)
        };
        let shadow_of = |rule: &Rule<T>| {
            let mut winners = self.cases(rule).map(|case| self.winner(case));
            let is_other =
                |winner: &&Rule<T>| winner.value != rule.value && !is_catch_all(rule, winner);
            let first = winners.next()?.filter(is_other)?;
            winners
                .all(|winner| winner.filter(is_other).is_some())
                .then_some((rule.number, first.number))
        };
        let mut shadowed: Vec<(u32, u32)> = self.rules.rows.iter().filter_map(shadow_of).collect();
        shadowed.dedup_by_key(|&mut (row, _)| row);
        if let Some(&(row, earlier)) = shadowed.first() {
            let more = if shadowed.len() > 1 {
                format!(" So it is with {} more.", shadowed.len() - 1)
            } else {
                String::new()
            };
            // A plant file may have several rules on one line.
            let finding = if row == earlier {
                format!(
                    "{source} {row} has a rule that never counts, because the first match wins.{more}"
                )
            } else {
                format!(
                    "{source} {row} never counts, because the first match wins, and that is {earlier}.{more}"
                )
            };
            notes.warn(finding, "Put the more exact rows first.");
        }
    }

    /// The cases that an empty cell of a matrix leaves with no row.
    fn blanks(&self) -> impl Iterator<Item = Case> {
        let cases = self.rules.blanks.iter().flat_map(|blank| self.cases(blank));
        cases.filter(|&case| self.winner(case).is_none())
    }

    fn file(&self) -> &str {
        self.rules.source.trim_end_matches(", row")
    }
}

/// Whether a `name` in a table differs from a `product`, or from its start, by about a letter in six.
fn is_slip(name: &str, product: &str, is_start: bool) -> bool {
    let length = name.chars().count();
    let product: String =
        product.chars().take(if is_start { length } else { length + 3 }).collect();
    let allowed = if length < 3 { 0 } else { length.div_ceil(6).min(2) };
    length <= 100
        && length.abs_diff(product.chars().count()) <= allowed
        && strsim::osa_distance(name, &product) <= allowed
}

fn warn_of_blank_rates<T: PartialEq>(rates: &Applied<'_, T>, model: &Model, notes: &mut Notes) {
    let blanks = rates.blanks().filter(|case| model.lines[case.line].given.rate.is_some());
    let say = |Case { from, line, .. }| {
        format!("{} on {}", quoted(&rates.names[from]), quoted(&model.lines[line].given.name))
    };
    let said: Vec<String> = blanks.take(MOST_COMPARED).map(say).collect();
    if !said.is_empty() {
        let finding = format!(
            "In {}, an empty cell leaves the line's own rate for {}.",
            rates.file(),
            list(said.into_iter())
        );
        notes.warn(finding, "Write 0 where a product cannot run.");
    }
}

type Changeovers<'a> = Applied<'a, Option<Span>>;

fn warn_of_the_diagonal(changeovers: &Changeovers<'_>, model: &Model, notes: &mut Notes) {
    let mut orders = vec![0usize; changeovers.names.len()];
    for order in model.orders() {
        orders[model.product(order) as usize] += 1;
    }
    let product_of = |rule: &Rule<Option<Span>>| {
        let is_own =
            rule.from == rule.to && !changeovers.rules.products.text(rule.from).contains('*');
        let takes_time = rule.value.is_some_and(|time| time.amount().units() > 0);
        let product = *changeovers.products[rule.from as usize].first()?;
        (is_own && takes_time && orders[product] > 1).then_some(product)
    };
    let mut products: Vec<usize> = changeovers.rules.rows.iter().filter_map(product_of).collect();
    products.sort_unstable();
    products.dedup();
    if !products.is_empty() {
        let names = list(products.into_iter().map(|product| quoted(&changeovers.names[product])));
        let finding = format!(
            "The changeovers have a time between two orders of {names}, which is not used."
        );
        notes.warn(finding, phrase!("For time before every order, " pass Setup "."));
    }
}

fn warn_of_last_products(changeovers: &Changeovers<'_>, model: &Model, notes: &mut Notes) {
    let (patterns, products) = (&changeovers.rules.products, &model.speeds.products);
    if patterns.plain_names().next().is_none() {
        return;
    }
    let mut unknown: Vec<&str> =
        model.lines.iter().filter_map(|line| line.given.last_product.as_deref()).collect();
    unknown.retain(|name| !products.is_ordered(name) && !patterns.names(name));
    unknown.sort_unstable();
    unknown.dedup();
    if !unknown.is_empty() {
        let finding = format!(
            "Neither the book nor the changeovers have the last product {}.",
            list(unknown.into_iter().map(quoted))
        );
        notes.warn(finding, "Check the spelling.");
    }
}

/// Warns of the changes that take no time by oversight: those of a product that a table of plain names lacks, or
/// those of an empty cell of a matrix.
fn warn_of_free_changes(changeovers: &Changeovers<'_>, notes: &mut Notes) {
    let (patterns, names) = (&changeovers.rules.products, changeovers.names);
    let mut blanks: Vec<(usize, usize)> =
        changeovers.blanks().map(|case| (case.from, case.to)).take(MOST_COMPARED).collect();
    blanks.dedup();
    let missing: Vec<usize> =
        (0..names.len()).filter(|&product| changeovers.patterns[product].is_empty()).collect();
    let named = patterns.plain_names().count();
    let finding = if !missing.is_empty() && named == patterns.len() && named > missing.len() + 1 {
        let missing = list(missing.into_iter().map(|product| quoted(&names[product])));
        format!(
            "No row of the changeovers has {missing}, so changing to and from that takes no time."
        )
    } else if !blanks.is_empty() {
        let changes = blanks
            .into_iter()
            .map(|(from, to)| format!("from {} to {}", quoted(&names[from]), quoted(&names[to])));
        format!(
            "In {}, an empty cell leaves no time for the change {}.",
            changeovers.file(),
            list(changes)
        )
    } else {
        return notes.assume(phrase!("A change of product that matches no row of the changeovers takes no time" [Changeover] "."));
    };
    let warning = notes.warn(finding, phrase!("Fill that in, or " pass Changeover "."));
    warning.offer("Give it a time", Setting::Changeover, Choice::Ask);
}
