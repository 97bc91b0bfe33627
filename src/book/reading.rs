//! From a file to a book: choose the sheet and its header, then type the columns.

use std::io::{Read, Seek};

use super::amounts::Amounts;
use super::column::Texts;
use super::dues::{self, DateFormat, Dues};
use super::faults::Faults;
use super::header::Role;
use super::numbers::{self, Prior};
use super::options::{Checked, Options};
use super::search::Search;
use super::table::Table;
use super::units::{self, UnitColumn};
use super::{Book, sheets, totals};
use crate::helper;
use crate::notation::text::quoted;
use crate::notation::{Problem, unit};

/// From here on, a second thread pays for its start.
const MANY_ROWS: usize = 5000;

pub(super) fn read(
    source: impl Read + Seek,
    name: &str,
    options: &Options,
    checked: &Checked<'_>,
) -> Result<Book, Problem> {
    let mut search = Search::new(options, checked);
    let origin = sheets::read(source, checked, &mut search)?;
    let (sheet, table) = search.finish()?;
    let mut assumptions = origin.assumptions.clone();
    if let (Some(sheet), None) = (&sheet, &options.sheet) {
        assumptions.push(format!("The orders are on sheet {}.", quoted(sheet)));
    }
    let book = typed(table, name, assumptions, &origin, options, checked);
    book.map_err(|problem| match sheet {
        Some(sheet) => problem.within(format!("sheet {}", quoted(&sheet))),
        None => problem,
    })
}

fn typed(
    mut table: Table,
    name: &str,
    mut assumptions: Vec<String>,
    origin: &sheets::Origin,
    options: &Options,
    checked: &Checked<'_>,
) -> Result<Book, Problem> {
    let has_dotted_dates = table.columns[Role::Due as usize]
        .texts
        .iter()
        .next()
        .is_some_and(|due| due.matches('.').count() > 1);
    let prior = match checked.mark {
        Some(mark) => Prior::Given(mark),
        None if origin.delimiter == Some(b',') && !has_dotted_dates => Prior::LikelyPoint,
        None => Prior::Unknown,
    };
    let context = dues::Context { format: checked.date_format, prior, from_1904: origin.from_1904 };
    let mut faults = table.faults.clone();
    let (quantities, (dues, due_faults, due_assumptions)) = helper::both(
        table.rows.len() > MANY_ROWS,
        || numbers::read(&table, Role::Quantity, prior, &mut faults),
        || {
            let (mut faults, mut assumptions) = (table.faults.clone(), Vec::new());
            (dues::read(&table, context, &mut faults, &mut assumptions), faults, assumptions)
        },
    );
    let (quantities, dues) = (quantities?, dues?);
    faults.add_all(&due_faults);
    totals::leave_out(&mut table, &quantities, &mut faults);
    assumptions.extend(
        table.assumptions().into_iter().chain(quantities.assumption).chain(due_assumptions),
    );

    let firm = firm(&table, &mut faults);
    let values = match values(&table, prior, options, &mut faults, &mut assumptions) {
        Err(problem) if options.needs_values => return Err(problem),
        Err(problem) if table.column(Role::Value).is_some() => {
            let header = quoted(&table.columns[Role::Value as usize].header);
            assumptions.push(format!("Column {header} is not used, as it cannot all be read; --maximize value would say why."));
            Err(problem)
        }
        values => values,
    };
    if !options.skip_invalid {
        faults.check(&table)?;
    }
    let skipped = faults.skipped(&table).collect();

    let header = |role: Role| &table.columns[role as usize].header[..];
    let stated = quantities
        .unit
        .as_deref()
        .and_then(unit::usual)
        .or(table.unit_below)
        .or(units::in_header(header(Role::Quantity)));
    // A column of units beside "Tons" is about something else.
    let in_column = table.units[0].as_ref().filter(|_| stated.is_none()).map(UnitColumn::weight);
    let unit = stated.or(in_column.transpose()?.flatten());
    let quantities = Amounts::new(
        good(&quantities.values, &faults),
        Role::Quantity,
        header(Role::Quantity),
        &mut assumptions,
    )?;
    let dues = match dues {
        dues::Read::Dates(stamps) => {
            // In place, which spares a second list.
            let kept = stamps
                .into_iter()
                .enumerate()
                .filter_map(|(entry, stamp)| stamp.filter(|_| faults.is_good(entry)));
            Dues::Dates(kept.collect())
        }
        dues::Read::Numbers(numbers) => Dues::Numbers {
            amounts: Amounts::new(
                good(&numbers, &faults),
                Role::Due,
                header(Role::Due),
                &mut assumptions,
            )?,
            are_seconds: checked.date_format == Some(DateFormat::Seconds),
        },
    };
    let firm = firm.map(|marks| good(&marks, &faults).collect());
    let (ids, customers) =
        (texts(&mut table, Role::Id, &faults), texts(&mut table, Role::Customer, &faults));
    let rows: Vec<u32> = (0..table.rows.len())
        .filter(|&entry| faults.is_good(entry))
        .map(|entry| table.rows[entry])
        .collect();
    if ids.iter().chain(&customers).any(Texts::has_lost_characters) {
        assumptions
            .push("Some bytes are not valid in the file's encoding, and show as \u{FFFD}.".into());
    }
    let has_numbered_rows = ids.as_ref().is_none_or(|ids| ids.iter().any(str::is_empty));
    let ids = match ids {
        Some(ids) if !has_numbered_rows => ids,
        ids => with_row_numbers(ids.as_ref(), &rows),
    };
    Ok(Book {
        name: name.into(),
        rows,
        ids,
        has_numbered_rows,
        customers,
        quantities,
        unit,
        dues,
        firm,
        values,
        skipped,
        assumptions,
    })
}

/// The entries of the rows that are orders.
fn good<T: Copy>(entries: &[Option<T>], faults: &Faults) -> impl Iterator<Item = T> + Clone {
    entries
        .iter()
        .enumerate()
        .filter(|&(entry, _)| faults.is_good(entry))
        .filter_map(|(_, item)| *item)
}

fn firm(table: &Table, faults: &mut Faults) -> Option<Vec<Option<bool>>> {
    let read = |(entry, text): (usize, &str)| {
        let is_any = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
        if is_any(&["", "no", "n", "false", "0", "-", "nein", "falsch"]) {
            Some(false)
        } else if is_any(&["yes", "y", "true", "x", "1", "firm", "ja", "wahr"]) {
            Some(true)
        } else {
            faults.add(entry, Some(Role::Firm), "is not yes or no");
            None
        }
    };
    Some(table.column(Role::Firm)?.texts.iter().enumerate().map(read).collect())
}

/// The values of the good rows. Unless the run needs them, a bad one costs the column and no row.
fn values(
    table: &Table,
    prior: Prior,
    options: &Options,
    faults: &mut Faults,
    assumptions: &mut Vec<String>,
) -> Result<Amounts, Problem> {
    if let Some(problem) = &table.layout.no_value {
        return Err(problem.clone());
    }
    let mut own = faults.only_left_out();
    let numbers = numbers::read(
        table,
        Role::Value,
        prior,
        if options.needs_values { faults } else { &mut own },
    )?;
    own.check(table)?;
    assumptions.extend(numbers.assumption);
    Amounts::new(
        good(&numbers.values, faults),
        Role::Value,
        &table.columns[Role::Value as usize].header,
        assumptions,
    )
}

fn texts(table: &mut Table, role: Role, faults: &Faults) -> Option<Texts> {
    table.column(role)?;
    let texts = std::mem::take(&mut table.columns[role as usize].texts);
    if faults.all_good() {
        return Some(texts);
    }
    Some(
        texts
            .iter()
            .enumerate()
            .filter(|&(entry, _)| faults.is_good(entry))
            .map(|(_, text)| text)
            .collect(),
    )
}

fn with_row_numbers(ids: Option<&Texts>, rows: &[u32]) -> Texts {
    let (mut filled, mut number) = (Texts::default(), itoa::Buffer::new());
    for (index, &row) in rows.iter().enumerate() {
        let own = ids.map(|ids| ids.get(index)).filter(|id| !id.is_empty());
        filled.push(own.unwrap_or_else(|| number.format(row)));
    }
    filled
}
