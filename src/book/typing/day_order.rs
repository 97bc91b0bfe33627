//! Finds the one order of day, month and year that suits every cell of a column of dates.

use crate::book::role::Role;
use crate::book::rows::{Column, Rows};
use crate::notation::date::{Sequence, Spelled};
use crate::notation::stamp::{DAY, date_at};
use crate::notation::{Choice, Notes, Phrase, Problem, phrase};
use crate::settings::Setting;
use crate::sheets::{Cell, Kind};

/// A book's due dates are rarely spread over more than this.
const USUAL_SPAN: i64 = 3 * 365 * DAY;

/// What each [`Sequence`] starts with.
const FIRST: [&str; 3] = ["day", "month", "year"];

/// `None` if each of the dates shows its own.
pub(super) fn infer(
    rows: &Rows,
    column: &Column,
    notes: &mut Notes,
) -> Result<Option<Sequence>, Problem> {
    let dates =
        column.cells().enumerate().filter_map(|(entry, cell)| Some((entry, undecided(cell)?)));

    let mut left = vec![Sequence::Dmy, Sequence::Mdy, Sequence::Ymd];
    // The entry that last narrowed them down.
    let mut witness = None;
    let mut all_dotted = true;
    for (entry, spelled) in dates.clone() {
        all_dotted &= spelled.separator == b'.';
        let before = left.len();
        left.retain(|sequence| suits(&spelled, *sequence));
        if left.is_empty() {
            let other = rows.cite(column, witness.unwrap_or(entry));
            let doubt = format!("has its day and month the other way round from {other}");
            return Err(ambiguous(rows, column, entry, &spelled, &doubt, spelled.sequences()));
        }
        if left.len() < before || witness.is_none() {
            witness = Some(entry);
        }
    }
    let Some(witness) = witness else { return Ok(None) };
    // No country writes the month first with dots.
    if all_dotted {
        left.truncate(1);
    }

    // `27/03/05` and `27/03/28` are 23 years apart, unless the year comes first after all.
    let span = |sequence: Sequence| {
        let (mut first, mut last) = (i64::MAX, i64::MIN);
        for (_, spelled) in dates.clone() {
            let wall = spelled.read(sequence)?.wall;
            first = first.min(wall);
            last = last.max(wall);
        }
        Some(last - first)
    };
    if !left.contains(&Sequence::Ymd)
        && span(Sequence::Ymd).is_some_and(|span| span < USUAL_SPAN)
        && span(left[0]) > Some(USUAL_SPAN)
    {
        left.push(Sequence::Ymd);
    }

    let differs = |spelled: &Spelled| {
        left.iter().any(|&sequence| spelled.read(sequence) != spelled.read(left[0]))
    };
    if left.len() > 1
        && let Some((entry, spelled)) = dates.clone().find(|(_, spelled)| differs(spelled))
    {
        let readings: Vec<_> =
            left.iter().filter_map(|&sequence| reading(&spelled, sequence)).collect();
        let doubt = format!("could be {}", readings.join(" or "));
        return Err(ambiguous(rows, column, entry, &spelled, &doubt, &left));
    }
    explain(rows, column, left[0], witness, notes);
    Ok(Some(left[0]))
}

/// Says which `sequence` was taken, going by the entry `witness`.
fn explain(rows: &Rows, column: &Column, sequence: Sequence, witness: usize, notes: &mut Notes) {
    let first = FIRST[sequence as usize];
    let what = match column.role {
        Role::Due => "Due",
        Role::Release => "Release",
        _ => "Last",
    };
    notes.assume(format!(
        "{what} dates have the {first} first, as in {}.",
        rows.cite(column, witness)
    ));
    if column.cells().any(|cell| cell.kind == Kind::Date) {
        notes.assume(format!(
            "Some {} dates are text and others real dates. Check that the spreadsheet has not swapped day and month in the real ones.",
            column.role.name()
        ));
    }
}

/// The refusal of the date at `entry`, with a format for each of the `choices`.
fn ambiguous(
    rows: &Rows,
    column: &Column,
    entry: usize,
    spelled: &Spelled,
    doubt: &str,
    choices: &[Sequence],
) -> Problem {
    let format = |&sequence: &Sequence| phrase!((DateFormat = &*spelled.pattern(sequence)));
    let formats = Phrase::either(choices.iter().map(format));
    let mut problem = rows.ambiguous(column, entry, doubt, formats);
    for &sequence in choices {
        let first = FIRST[sequence as usize];
        let label = match reading(spelled, sequence) {
            Some(date) => format!("{date} ({first} first)"),
            None => format!("The {first} is first"),
        };
        let pattern = Choice::Text(spelled.pattern(sequence));
        problem.diagnostic.offer(label, Setting::DateFormat, pattern);
    }
    problem
}

/// The cell's date, if it has a reading but does not show its own order.
fn undecided(cell: Cell<'_>) -> Option<Spelled> {
    let is_year = |start: &[u8]| start.iter().all(u8::is_ascii_digit);
    if cell.kind != Kind::Text || cell.text.as_bytes().get(..4).is_some_and(is_year) {
        return None;
    }
    Spelled::parse(cell.text).filter(|spelled| spelled.sequence.is_none() && spelled.has_reading())
}

/// "7 November 2026".
fn reading(spelled: &Spelled, sequence: Sequence) -> Option<String> {
    Some(date_at(spelled.read(sequence)?.wall).strftime("%-d %B %Y").to_string())
}

fn suits(spelled: &Spelled, sequence: Sequence) -> bool {
    spelled.sequences().contains(&sequence) && spelled.read(sequence).is_some()
}
