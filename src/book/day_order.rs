//! Finds the one order of day, month and year that suits every cell of the due column.

use super::faults::Faults;
use super::header::Role;
use super::sheets::Kind;
use super::table::Table;
use crate::notation::date::{Sequence, Spelled};
use crate::notation::stamp::{DAY, date_at};
use crate::notation::text::quoted;
use crate::notation::{Problem, ProblemKind};

/// A book's due dates are rarely spread over more than this.
const USUAL_SPAN: i64 = 3 * 365 * DAY;

pub(super) fn infer(
    table: &Table,
    faults: &Faults,
    assumptions: &mut Vec<String>,
) -> Result<Sequence, Problem> {
    let column = &table.columns[Role::Due as usize];
    let text = |entry: usize| quoted(column.texts.get(entry));
    let refuse = |entry: usize, spelled: &Spelled, doubt: String, choices: &[Sequence]| {
        let message = format!(
            "row {}, column {}: {} {doubt}",
            table.rows[entry],
            quoted(&column.header),
            text(entry)
        );
        let flags: Vec<String> = choices
            .iter()
            .map(|&sequence| format!("--date-format {}", spelled.pattern(sequence)))
            .collect();
        Err(ProblemKind::Ambiguous.problem(message, format!("pass {}", flags.join(" or "))))
    };
    // Each cell that does not show its own order, and has a reading.
    let starts_with_year = |text: &str| {
        text.as_bytes().get(..4).is_some_and(|year| year.iter().all(u8::is_ascii_digit))
    };
    let suits = |spelled: &Spelled, sequence: &Sequence| {
        spelled.sequences().contains(sequence) && spelled.read(*sequence).is_some()
    };
    let open = column
        .cells()
        .enumerate()
        .filter(|(entry, cell)| {
            cell.kind == Kind::Text && !starts_with_year(cell.text) && !faults.is_shifted(*entry)
        })
        .filter_map(|(entry, cell)| Some((entry, Spelled::parse(cell.text)?)))
        .filter(|(_, spelled)| {
            spelled.sequence.is_none()
                && spelled.sequences().iter().any(|sequence| suits(spelled, sequence))
        });

    let mut left = vec![Sequence::Dmy, Sequence::Mdy, Sequence::Ymd];
    let (mut witness, mut all_dotted) = (None, true);
    for (entry, spelled) in open.clone() {
        all_dotted &= spelled.separator == b'.';
        let before = left.len();
        left.retain(|sequence| suits(&spelled, sequence));
        if left.is_empty() {
            let other = witness.unwrap_or(entry);
            let doubt = format!(
                "has its day and month the other way round from {} in row {}",
                text(other),
                table.rows[other]
            );
            return refuse(entry, &spelled, doubt, spelled.sequences());
        } else if left.len() < before || witness.is_none() {
            witness = Some(entry);
        }
    }
    let Some(witness) = witness else { return Ok(Sequence::Dmy) };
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
        let readings = left.iter().filter_map(|&sequence| spelled.read(sequence));
        let readings: Vec<_> =
            readings.map(|stamp| date_at(stamp.wall).strftime("%-d %B %Y").to_string()).collect();
        return refuse(entry, &spelled, format!("could be {}", readings.join(" or ")), &left);
    }
    let first = ["day", "month", "year"][left[0] as usize];
    assumptions.push(format!(
        "Due dates have the {first} first, as in {} in row {}.",
        text(witness),
        table.rows[witness]
    ));
    if column.cells().any(|cell| cell.kind == Kind::Date) {
        assumptions.push("Some due dates are text and others real dates. Check that the spreadsheet has not swapped day and month in the real ones.".into());
    }
    Ok(left[0])
}
