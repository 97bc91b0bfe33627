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
    let refuse = |entry: usize, spelled: &Spelled, doubt: String, choices: &[Sequence]| {
        let format = |&sequence: &Sequence| phrase!((DateFormat = &*spelled.pattern(sequence)));
        let formats = Phrase::either(choices.iter().map(format));
        let mut problem = rows.ambiguous(column, entry, &doubt, formats);
        for &sequence in choices {
            let first = FIRST[sequence as usize];
            let label = reading(spelled, sequence)
                .map_or(format!("The {first} is first"), |date| format!("{date} ({first} first)"));
            problem.diagnostic.offer(
                label,
                Setting::DateFormat,
                Choice::Text(spelled.pattern(sequence)),
            );
        }
        Err(problem)
    };
    let open =
        column.cells().enumerate().filter_map(|(entry, cell)| Some((entry, undecided(cell)?)));

    let mut left = vec![Sequence::Dmy, Sequence::Mdy, Sequence::Ymd];
    let (mut witness, mut all_dotted) = (None, true);
    for (entry, spelled) in open.clone() {
        all_dotted &= spelled.separator == b'.';
        let before = left.len();
        left.retain(|sequence| suits(&spelled, *sequence));
        if left.is_empty() {
            let other = rows.cite(column, witness.unwrap_or(entry));
            let doubt = format!("has its day and month the other way round from {other}");
            return refuse(entry, &spelled, doubt, spelled.sequences());
        } else if left.len() < before || witness.is_none() {
            witness = Some(entry);
        }
    }
    let Some(witness) = witness else { return Ok(None) };
    // No country writes the month first with dots.
    left.truncate(if all_dotted { 1 } else { left.len() });

    // `27/03/05` and `27/03/28` are 23 years apart, unless the year comes first after all.
    let span = |sequence: Sequence| {
        let (first, last) =
            open.clone().try_fold((i64::MAX, i64::MIN), |(first, last), (_, spelled)| {
                spelled.read(sequence).map(|stamp| (first.min(stamp.wall), last.max(stamp.wall)))
            })?;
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
        && let Some((entry, spelled)) = open.clone().find(|(_, spelled)| differs(spelled))
    {
        let readings: Vec<_> =
            left.iter().filter_map(|&sequence| reading(&spelled, sequence)).collect();
        return refuse(entry, &spelled, format!("could be {}", readings.join(" or ")), &left);
    }
    let first = FIRST[left[0] as usize];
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
        notes.assume(format!("Some {} dates are text and others real dates. Check that the spreadsheet has not swapped day and month in the real ones.", column.role.name()));
    }
    Ok(Some(left[0]))
}

/// The cell's date, if it has a reading but does not show its own order.
fn undecided(cell: Cell<'_>) -> Option<Spelled> {
    let is_year = |start: &[u8]| start.iter().all(u8::is_ascii_digit);
    if cell.kind != Kind::Text || cell.text.as_bytes().get(..4).is_some_and(is_year) {
        return None;
    }
    let spelled = Spelled::parse(cell.text).filter(|spelled| spelled.sequence.is_none())?;
    spelled.sequences().iter().any(|&sequence| suits(&spelled, sequence)).then_some(spelled)
}

/// "7 November 2026".
fn reading(spelled: &Spelled, sequence: Sequence) -> Option<String> {
    Some(date_at(spelled.read(sequence)?.wall).strftime("%-d %B %Y").to_string())
}

fn suits(spelled: &Spelled, sequence: Sequence) -> bool {
    spelled.sequences().contains(&sequence) && spelled.read(sequence).is_some()
}
