//! Tells totals and footnotes from orders. Whatever it leaves out, or keeps in doubt, is reported.
//!
//! A labelled row with no due date is totals. One with a due date could be an order from a customer
//! called Total, so its quantity must also be the sum of the rows above or below it.

use super::remarks::Remark;
use super::vocabulary::TOTAL;
use crate::notation::Decimal;
use crate::sheets::Row;

/// Totals of totals reach back over at most this many others, or else to the first row.
const NESTED: usize = 64;

/// An entry that is not an order if its numbers or its place say so.
pub(super) struct Suspect {
    entry: usize,
    sign: Sign,
}

#[derive(Clone, Copy, PartialEq)]
enum Sign {
    /// A word such as "Total" where the id belongs. Its sum may be rounded.
    Label,
    /// No due date and no id, or an id like "Acme (2)", which heads a group in Odoo.
    Bare,
    /// No id. It is totals only if every row with no id adds up.
    NoId,
    /// One cell of prose, which is a note if no order follows.
    Prose,
}

/// The cells that tell an order from any other row.
#[derive(Clone, Copy)]
pub(super) struct Outline<'a> {
    pub row: Row<'a>,
    pub quantity: &'a str,
    pub due: &'a str,
    /// `None` if the book has no such column.
    pub id: Option<&'a str>,
}

/// Whether `text` is or holds a word such as "Total", or is the stars of SAP's totals.
pub(crate) fn is_label(text: &str) -> bool {
    let is_word = |word: &str| word.contains(char::is_alphabetic) && TOTAL.has(word);
    let is_stars = !text.is_empty() && text.bytes().all(|byte| byte == b'*');
    is_stars || text.split_whitespace().any(is_word)
}

impl Outline<'_> {
    pub fn is_complete(self) -> bool {
        !self.quantity.is_empty() && !self.due.is_empty()
    }

    /// Whether it has a label in place of an id.
    pub fn is_labelled(self) -> bool {
        let mut filled = self.row.cells().map(|cell| cell.text).filter(|text| !text.is_empty());
        match self.id {
            Some("") => filled.any(is_label),
            Some(id) => is_label(id),
            None => filled
                .next()
                .is_some_and(|first| first.contains(char::is_alphabetic) && is_label(first)),
        }
    }
}

/// `repeats_id` says whether the id is that of the row above, as in an order's own totals.
#[inline]
pub(super) fn suspect(entry: usize, outline: Outline<'_>, repeats_id: bool) -> Option<Suspect> {
    let Outline { row, due, id, .. } = outline;
    let is_complete = outline.is_complete();
    let is_usual = |id: &str| {
        id.ends_with(|last: char| last.is_ascii_digit()) && !id.as_bytes().contains(&b' ')
    };
    if is_complete && !repeats_id && id.is_some_and(is_usual) {
        return None;
    }
    let mut filled = row.cells().map(|cell| cell.text).filter(|text| !text.is_empty());
    let is_short_label = |text: &str| {
        text.len() <= 12
            && text.starts_with(['T', 't', 'S', 's'])
            && !text.contains(' ')
            && is_label(text)
    };
    let sign = if !is_complete && filled.next().is_some_and(is_prose) && filled.next().is_none() {
        Sign::Prose
    } else if outline.is_labelled()
        || repeats_id && row.cells().any(|cell| is_short_label(cell.text))
    {
        Sign::Label
    } else if due.is_empty() && id.is_none_or(str::is_empty) || id.is_some_and(heads_group) {
        Sign::Bare
    } else if id == Some("") {
        Sign::NoId
    } else {
        return None;
    };
    Some(Suspect { entry, sign })
}

fn is_prose(text: &str) -> bool {
    text.starts_with('#') && text.contains(' ') || text.split_whitespace().count() >= 3
}

fn heads_group(id: &str) -> bool {
    id.strip_suffix(')')
        .and_then(|id| id.rsplit_once(" ("))
        .is_some_and(|(_, count)| count.parse::<u32>().is_ok())
}

/// The sum of some rows, and how many they are. Floats will do, since no plan is made of it.
#[derive(Clone, Copy, Default)]
struct Sum(f64, usize);

/// What each suspect proves to be, by its entry. One that is an order or a bad row is not listed.
pub(super) fn judge(suspects: &[Suspect], quantities: &[Option<Decimal>]) -> Vec<(usize, Remark)> {
    let entries = quantities.len();
    let trailing = suspects.iter().rev().zip((1..entries).rev());
    let notes = trailing
        .take_while(|(suspect, entry)| suspect.entry == *entry && suspect.sign == Sign::Prose)
        .count();
    let adding_up = add_up(suspects, quantities);
    let all_without_id_add_up = suspects
        .iter()
        .zip(&adding_up)
        .all(|(suspect, &adds_up)| adds_up || suspect.sign != Sign::NoId);

    let mut remarks = Vec::new();
    for (&Suspect { entry, sign }, adds_up) in suspects.iter().zip(adding_up) {
        let remark = match sign {
            Sign::Prose if entry >= entries - notes => Remark::Note,
            Sign::Label | Sign::Bare if adds_up => Remark::Totals,
            Sign::NoId if all_without_id_add_up => Remark::Totals,
            Sign::Label => Remark::LooksLikeTotals,
            Sign::NoId => Remark::NoId,
            Sign::Prose | Sign::Bare => continue,
        };
        remarks.push((entry, remark));
    }
    remarks
}

/// For each suspect, whether its quantity is the sum of the plain rows on one side of it, as far as
/// some other suspect or the book's end.
fn add_up(suspects: &[Suspect], quantities: &[Option<Decimal>]) -> Vec<bool> {
    let entries = quantities.len();
    let quantity = |entry: usize| quantities[entry].map(Decimal::to_f64);
    // The sum of the plain rows before each suspect, between those of none and of all.
    let (mut sums, mut next) = (vec![Sum::default()], 0);
    for end in suspects.iter().map(|suspect| suspect.entry).chain([entries]) {
        let Sum(sum, rows) = sums[sums.len() - 1];
        sums.push(Sum(sum + (next..end).filter_map(quantity).sum::<f64>(), rows + end - next));
        next = end + 1;
    }
    let is_sum = |(at, suspect): (usize, &Suspect)| {
        let (Some(quantity), here) = (quantity(suspect.entry), sums[at + 1]) else { return false };
        let (tolerance, reach) =
            if suspect.sign == Sign::Label { (0.005, NESTED) } else { (1e-11, 1) };
        let near = &sums[(at + 1).saturating_sub(reach)..sums.len().min(at + 3)];
        near.iter().chain([&sums[0], &sums[sums.len() - 1]]).any(|other| {
            // One row alone is a sum only for a label, where there are other totals or no other rows.
            let fewest = if suspect.sign == Sign::Label && (suspects.len() > 1 || entries == 2) {
                1
            } else {
                2
            };
            here.1.abs_diff(other.1) >= fewest
                && ((here.0 - other.0).abs() - quantity).abs() <= tolerance * quantity
        })
    };
    suspects.iter().enumerate().map(is_sum).collect()
}
