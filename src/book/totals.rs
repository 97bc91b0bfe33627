//! Tells totals and footnotes from orders. Whatever it leaves out is reported.

use super::faults::Faults;
use super::numbers::Numbers;
use super::sheets::Row;
use super::table::Table;
use crate::notation::Decimal;

pub(super) const TOTALS: &str = "totals";

const WORDS: [&str; 14] = [
    "total",
    "totals",
    "grandtotal",
    "subtotal",
    "sum",
    "summe",
    "gesamt",
    "gesamtsumme",
    "gesamtergebnis",
    "zwischensumme",
    "ergebnis",
    "totale",
    "totaal",
    "overallresult",
];

/// An entry that is not an order if its numbers or its place say so.
pub(super) struct Suspect {
    entry: usize,
    sign: Sign,
}

#[derive(PartialEq)]
enum Sign {
    /// It is totals if its quantity is the sum of those above.
    Label,
    /// The same, if there are several above.
    NoDue,
    /// The same, if it is also last and the only row with no id.
    NoId,
    /// One cell of prose, which is a note if no order follows.
    Prose,
}

fn is_word(text: &str) -> bool {
    let letters = text
        .trim_matches(|letter: char| !letter.is_alphanumeric())
        .bytes()
        .filter(|&byte| !b" -".contains(&byte));
    WORDS.iter().any(|word| letters.clone().map(|byte| byte.to_ascii_lowercase()).eq(word.bytes()))
}

/// Whether the row leads with a label such as "Total" or "Acme total", and has no id besides.
pub(super) fn is_labelled(row: Row<'_>, id: &str) -> bool {
    let first = row.cells().map(|cell| cell.text).find(|text| !text.is_empty()).unwrap_or_default();
    let mut words = first.split_whitespace();
    (id.is_empty() || id == first)
        && [Some(first), words.next(), words.next_back()].into_iter().flatten().any(is_word)
}

/// `id` is `None` if the book has no such column.
pub(super) fn suspect(
    entry: usize,
    row: Row<'_>,
    quantity: &str,
    due: &str,
    id: Option<&str>,
) -> Option<Suspect> {
    let has_digit = |text: &str| text.bytes().rev().any(|byte| byte.is_ascii_digit());
    if !quantity.is_empty() && !due.is_empty() && has_digit(id.unwrap_or_else(|| row.cell(0).text))
    {
        return None;
    }
    let mut filled = row.cells().map(|cell| cell.text).filter(|text| !text.is_empty());
    let first = filled.next()?;
    let has_no_id = id.is_none_or(str::is_empty);
    let sign =
        if (quantity.is_empty() || due.is_empty()) && filled.next().is_none() && is_prose(first) {
            Sign::Prose
        } else if due.is_empty() && has_no_id {
            Sign::NoDue
        } else if is_word(first) && is_labelled(row, id.unwrap_or_default()) {
            Sign::Label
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

/// Leaves out the suspects that prove to be totals or notes.
pub(super) fn leave_out(table: &mut Table, quantities: &Numbers, faults: &mut Faults) {
    let suspects = std::mem::take(&mut table.suspects);
    let notes = suspects.iter().rev().zip((0..table.rows.len()).rev());
    let notes = notes
        .take_while(|(suspect, entry)| suspect.entry == *entry && suspect.sign == Sign::Prose)
        .count();
    let body = table.rows.len() - notes;
    let without_id = suspects.iter().filter(|suspect| suspect.sign == Sign::NoId).count();

    // The sums of all the orders so far, and of those since the last totals.
    let (mut sums, mut next) = ([Some(Decimal::default()); 2], 0);
    for Suspect { entry, sign } in suspects {
        for quantity in quantities.values[next..entry].iter().flatten() {
            sums = sums.map(|sum| sum?.checked_add(*quantity));
        }
        let adds_up = entry > 0
            && quantities.values[entry].is_some_and(|quantity| sums.contains(&Some(quantity)));
        let what = match sign {
            Sign::Prose if entry >= body && body > 0 => "a note",
            Sign::Label if adds_up => TOTALS,
            Sign::NoDue if adds_up && entry > 1 => TOTALS,
            Sign::NoId if adds_up && entry > 1 && entry + 1 == body && without_id == 1 => TOTALS,
            _ => {
                next = entry;
                continue;
            }
        };
        table.left_out.push((table.rows[entry], what));
        faults.ignore(entry);
        (sums[1], next) = (Some(Decimal::default()), entry + 1);
    }
}
