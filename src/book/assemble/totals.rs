//! Tells totals and footnotes from orders. Whatever it leaves out, or keeps in doubt, is reported.
//!
//! A row with a bare label and no due date is totals, and never gets here. Any other could be an
//! order, so its quantity must also be the sum of the rows above or below it.

use crate::book::rows::FurtherLine;
use crate::book::rows::remarks::Remark;
use crate::book::rows::signs::{Sign, Suspect};
use crate::notation::Decimal;

/// Totals of totals reach back over at most this many others, or else to the first row.
const NESTED: usize = 64;

/// How far a sum may be off, as a share of it, through the noise of floats.
const FLOAT_NOISE: f64 = 1e-11;
/// The same for the few further lines of one order, whose sum is the difference of two large ones.
const FURTHER_NOISE: f64 = 1e-9;
/// The same for a sum with a label, which may be rounded.
const ROUNDING: f64 = 0.005;

/// The quantity of some rows, and how many they are. Floats will do, since no plan is made of it.
#[derive(Clone, Copy, Default)]
struct Sum {
    quantity: f64,
    rows: usize,
}

/// Prefix sums of the unsuspected rows: of none, of those before each suspect, and of all.
struct Sums(Vec<Sum>);

/// What each suspect proves to be, by its entry. One that is an order or a bad row may not be listed.
/// `passed_over` has the quantities that tests left out, which totals may count or not.
pub(super) fn judge(
    suspects: &[Suspect],
    quantities: &[Option<Decimal>],
    passed_over: &[f64],
) -> Vec<(usize, Remark)> {
    // Prose after the last order is footnotes, which start at `end`.
    let trailing = suspects.iter().rev().zip((1..quantities.len()).rev());
    let notes = trailing
        .take_while(|(suspect, entry)| suspect.entry == *entry && suspect.sign == Sign::Prose)
        .count();
    let end = quantities.len() - notes;

    let both = [Sums::new(suspects, quantities, &[]), Sums::new(suspects, quantities, passed_over)];
    let quantity = |suspect: &Suspect| quantities[suspect.entry].map(Decimal::to_f64);
    let rows_summed = |(at, suspect): (usize, &Suspect)| {
        let rows = |sums: &Sums| sums.rows_summed(at, suspect.sign, quantity(suspect)?);
        both.iter().filter_map(rows).max().unwrap_or(0)
    };
    let summed: Vec<usize> = suspects.iter().enumerate().map(rows_summed).collect();

    // One row alone is a sum only where every label adds up, and there are others or no more rows.
    let is_worded = |at: &usize| matches!(suspects[*at].sign, Sign::Label | Sign::Mention { .. });
    let all_add_up = (0..suspects.len()).filter(is_worded).all(|at| summed[at] > 0);
    let is_alone = end == 2 && suspects.iter().all(|suspect| suspect.sign == Sign::Label);
    let fewest = if all_add_up && (suspects.len() > 1 || is_alone) { 1 } else { 2 };

    let unnamed = suspects.iter().filter(|suspect| suspect.sign == Sign::NoId);
    let unnamed: f64 = unnamed.filter_map(quantity).sum();
    let sums_all_others = |own: f64| {
        let mut all = both.iter().filter_map(|sums| sums.0.last());
        all.any(|all| all.rows >= 2 && is_near(all.quantity + unnamed - own, own, FLOAT_NOISE))
    };

    let remark = |suspect: &Suspect, rows: usize| match suspect.sign {
        Sign::Prose => (suspect.entry >= end).then_some(Remark::Note),
        Sign::Label | Sign::Mention { is_dated: false } if rows >= fewest => Some(Remark::Totals),
        Sign::Label => Some(Remark::LooksLikeTotals),
        Sign::Mention { is_dated } if rows >= fewest || !is_dated => Some(Remark::LikelyTotals),
        Sign::Mention { .. } => Some(Remark::MentionsTotals),
        Sign::Group { is_dated: false, .. } => (rows >= 1).then_some(Remark::Totals),
        Sign::Group { .. } | Sign::Bare => (rows >= 2).then_some(Remark::LikelyTotals),
        Sign::NoId
            if suspect.entry + 1 == end && quantity(suspect).is_some_and(sums_all_others) =>
        {
            Some(Remark::LikelyTotals)
        }
        Sign::NoId => (rows >= 2).then_some(Remark::AddsUp),
    };
    let judged = suspects.iter().zip(summed);
    judged.filter_map(|(suspect, rows)| Some((suspect.entry, remark(suspect, rows)?))).collect()
}

/// The same for `further` lines, which may be the sum of their order or of the whole book.
pub(super) fn judge_further_lines(
    further: &[FurtherLine],
    quantities: &[Option<Decimal>],
) -> Vec<(usize, Remark)> {
    let mut sums = vec![0.0];
    for quantity in quantities.iter().take(further.last().map_or(0, |last| last.entry)) {
        sums.push(sums[sums.len() - 1] + quantity.unwrap_or_default().to_f64());
    }
    let remark = |&FurtherLine { entry, first_line }: &FurtherLine| {
        let own = quantities[entry]?.to_f64();
        let sums_from = |first: usize| {
            entry >= first + 2 && is_near(sums[entry] - sums[first], own, FURTHER_NOISE)
        };
        if entry + 1 == quantities.len() && sums_from(0) {
            Some((entry, Remark::LikelyTotals))
        } else {
            sums_from(first_line).then_some((entry, Remark::AddsUp))
        }
    };
    further.iter().filter_map(remark).collect()
}

fn is_near(sum: f64, quantity: f64, tolerance: f64) -> bool {
    (sum - quantity).abs() <= tolerance * quantity
}

impl Sums {
    fn new(suspects: &[Suspect], quantities: &[Option<Decimal>], passed_over: &[f64]) -> Self {
        let ends = suspects
            .iter()
            .map(|suspect| (suspect.entry, suspect.passed_over.min(passed_over.len())));
        let mut sum = Sum::default();
        let mut sums = vec![sum];
        let (mut next_entry, mut next_passed) = (0, 0);
        for (entry, passed) in ends.chain([(quantities.len(), passed_over.len())]) {
            let kept = &quantities[next_entry..entry];
            let others = &passed_over[next_passed..passed];
            sum.quantity += kept.iter().flatten().map(|quantity| quantity.to_f64()).sum::<f64>();
            sum.quantity += others.iter().sum::<f64>();
            sum.rows += kept.len() + others.len();
            sums.push(sum);
            next_entry = entry + 1;
            next_passed = passed;
        }
        Self(sums)
    }

    /// The most rows on one side of the suspect `at`, as far as another or the book's end, that add
    /// up to its `quantity`.
    fn rows_summed(&self, at: usize, sign: Sign, quantity: f64) -> Option<usize> {
        let sums = &self.0;
        let here = sums[at + 1];
        let within = |reach: usize| &sums[(at + 1).saturating_sub(reach)..sums.len().min(at + 3)];
        let (near, tolerance) = match sign {
            Sign::Label | Sign::Mention { .. } => (within(NESTED), ROUNDING),
            Sign::Group { rows, .. } => {
                let last = sums.partition_point(|sum| sum.rows < here.rows.saturating_add(rows));
                let group = sums.get(last).filter(|sum| sum.rows - here.rows == rows)?;
                return is_near(group.quantity - here.quantity, quantity, FLOAT_NOISE)
                    .then_some(rows);
            }
            _ => (within(1), FLOAT_NOISE),
        };
        let others = near.iter().chain(sums.first()).chain(sums.last());
        let adding_up = others
            .filter(|other| is_near((here.quantity - other.quantity).abs(), quantity, tolerance));
        adding_up.map(|other| here.rows.abs_diff(other.rows)).max()
    }
}
