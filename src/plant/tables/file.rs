//! Reads a table from a CSV file or a workbook: chooses its sheets, and says what was guessed.

use super::header::{Certainty, Header};
use super::rows::Rows;
use super::{Table, candidate, key, keys};
use crate::notation::text::{list, quoted};
use crate::notation::vocabulary::{SETTINGS, words};
use crate::notation::{Notes, Problem, ProblemKind, span};
use crate::plant::{LineNames, Plant};
use crate::sheets::{Dialect, Preview, Sheet, Source, Spreadsheet};

/// A sheet that could hold the table.
struct Found {
    sheet: Sheet,
    rows: Rows,
    /// Whether it is named for the table.
    is_named: bool,
    /// The line that it is named for.
    line: Option<String>,
}

pub(super) fn read(
    plant: &mut Plant,
    table: Table,
    file: impl Source,
    name: &str,
) -> Result<(), Problem> {
    let in_file = |problem: Problem| problem.within(name);
    let mut file = Spreadsheet::open(file, Dialect::default(), |row| candidate::score(row, table))
        .map_err(in_file)?;
    let (chosen, passed_over) = choose(&mut file, table, plant).map_err(in_file)?;
    let source_of = |sheet: &Sheet| {
        sheet.name.as_ref().map_or(name.into(), |sheet| format!("{name}, sheet {}", quoted(sheet)))
    };

    let source = if let [only] = &chosen[..] { source_of(&only.sheet) } else { name.into() };
    plant.start_table(table, format!("{source}, row"));
    if !passed_over.is_empty() {
        let sheets = list(passed_over.iter().map(|name| quoted(name)));
        let name = table.name();
        plant.notes.warn(
            format!("The {name} are read from {source}, and not from {sheets}."),
            format!("Name each sheet for a line of the plant, or put them all on one that is called \"{name}\"."),
        );
    }
    for Found { sheet, mut rows, line, .. } in chosen {
        let source = source_of(&sheet);
        let header = &rows.header;
        check(header, table)
            .map_err(|problem| problem.within(format!("{source}, row {}", header.row)))?;
        explain(header, table, &source, &mut plant.notes);
        let line = line.unwrap_or_default();
        file.each_row(&sheet, |row| rows.add(row, &line, plant))
            .map_err(|problem| problem.within(&*source))?;
        rows.explain(&source, &mut plant.notes);
    }
    Ok(())
}

/// Whether a file's header is plainly that of a `table`, with no column that would be another's.
#[cfg(feature = "workbench")]
pub(super) fn is_of(plant: &Plant, table: Table, file: impl Source) -> bool {
    let chosen = Spreadsheet::open(file, Dialect::default(), |row| candidate::score(row, table))
        .and_then(|mut file| choose(&mut file, table, plant));
    let is_plain = |Found { rows: Rows { header, .. }, .. }: &Found| {
        let is_of_products = |name: &str| keys::is_name_of(name, Table::Rates, "product");
        let others = header
            .unused()
            .filter(|name| !keys::only_describes(name) || is_of_products(name))
            .count();
        // A holiday may have a name.
        let allowed = if table == Table::Closed { 1 } else { 0 };
        header.is_sure() && (header.matrix.is_some() || others <= allowed)
    };
    chosen.is_ok_and(|(sheets, _)| sheets.iter().all(is_plain))
}

/// The sheets to read, and the names of any others like them. Each line may have its own. Otherwise it is the one
/// that is named for the table, or else the first that shows and has a header.
fn choose(
    file: &mut Spreadsheet<'_>,
    table: Table,
    plant: &Plant,
) -> Result<(Vec<Found>, Vec<String>), Problem> {
    let mut found = with_headers(file, table, plant)?;
    let is_exactly_named = |found: &Found| {
        found.sheet.name.as_ref().is_some_and(|name| name.eq_ignore_ascii_case(table.name()))
    };
    found.sort_by_key(|found| {
        let is_sure = found.rows.header.certainty > Certainty::Possible;
        (!is_exactly_named(found), found.sheet.is_hidden, !(found.is_named && is_sure), !is_sure)
    });

    let is_of_line = |found: &Found| found.line.is_some() && !found.sheet.is_hidden;
    if found.iter().filter(|found| is_of_line(found)).count() > 1 {
        let (mut chosen, others): (Vec<_>, Vec<_>) = found.into_iter().partition(is_of_line);
        // The first matching row wins, so a sheet for all lines comes last.
        chosen.extend(others.into_iter().find(|other| other.is_named));
        return Ok((chosen, Vec::new()));
    }
    let mut found = found.into_iter();
    let best = Found { line: None, ..found.next().ok_or_else(|| no_header(table))? };
    let is_alike = |other: &Found| {
        !is_exactly_named(&best)
            && !other.sheet.is_hidden
            && other.rows.header.cells.first() == best.rows.header.cells.first()
    };
    let others = found.filter(is_alike).filter_map(|other| other.sheet.name).collect();
    Ok((vec![best], others))
}

/// The sheets that have a header for the table. Those named for something else count only if there are no others.
fn with_headers(
    file: &mut Spreadsheet<'_>,
    table: Table,
    plant: &Plant,
) -> Result<Vec<Found>, Problem> {
    let lines = plant.has_lines().then(|| plant.line_names());
    let has_decimal_commas = file.origin.delimiter == Some(b';');
    let (mut found, mut of_others) = (Vec::new(), Vec::new());
    let examine = |preview: Preview| {
        let Some(header) = candidate::find_header(&preview, table, lines.as_ref()) else { return };
        let name = preview.sheet.name.as_deref().unwrap_or_default();
        let named_for = keys::table_of_sheet(name);
        let is_of_other = named_for.is_some_and(|other| other != table) || SETTINGS.has(name);
        let may_have_line =
            matches!(table, Table::Rates | Table::Changeovers) && !header.has_lines(table);
        let line = match &lines {
            Some(lines) if may_have_line => line_of_sheet(name, lines),
            _ => None,
        };
        let rows = Rows::new(header, table, &preview, has_decimal_commas);
        let sheet = Found { sheet: preview.sheet, rows, is_named: named_for == Some(table), line };
        if is_of_other { of_others.push(sheet) } else { found.push(sheet) }
    };
    file.previews(|_| true, examine)?;
    Ok(if found.is_empty() { of_others } else { found })
}

/// The line whose name is a sheet's, or is the longest among its words.
fn line_of_sheet(sheet: &str, lines: &LineNames) -> Option<String> {
    let sheet = words(sheet);
    let is_in_name = |line: &&String| {
        let line = words(line);
        // "Sheet1" is no line's.
        let is_number = line.iter().all(|word| word.starts_with(char::is_numeric));
        let is_of_line = |at: usize| {
            !is_number || at == 0 || keys::fit(&sheet[at - 1], Table::Lines, "name").is_some()
        };
        !line.is_empty()
            && sheet.windows(line.len()).enumerate().any(|(at, run)| run == line && is_of_line(at))
    };
    lines.0.iter().filter(is_in_name).max_by_key(|line| line.len()).cloned()
}

/// The table that a sheet of a plant's workbook holds. A matrix of products under any name is of changeovers.
pub(crate) fn table_in(preview: &Preview) -> Option<Table> {
    let is_square = || {
        candidate::find_header(preview, Table::Changeovers, None)
            .is_some_and(|header| header.is_sure())
    };
    keys::table_of_sheet(preview.sheet.name.as_deref()?)
        .or_else(|| is_square().then_some(Table::Changeovers))
}

fn no_header(table: Table) -> Problem {
    let (keys, required) = table.keys();
    let matrix = match table {
        Table::Rates => ", or products down and lines across",
        Table::Changeovers => ", or \"from\" down and \"to\" across",
        Table::Lines | Table::Closed => "",
    };
    let help = format!("give it the columns {}{matrix}", keys[..required].join(", "));
    ProblemKind::Setting.problem(format!("found no header for a table of {}", table.name()), help)
}

/// Refuses a header that says what would otherwise be passed over.
fn check(header: &Header, table: Table) -> Result<(), Problem> {
    let corner = header.corner().to_lowercase();
    if header.matrix.is_some() && corner.starts_with("to") && corner.contains("from") {
        return Err(ProblemKind::Setting.problem(
            format!("{} may have \"to\" down and \"from\" across", quoted(&corner)),
            "put \"from\" down and \"to\" across, and write \"from\" in the corner",
        ));
    }
    if table == Table::Changeovers {
        span::check_header(header.over(table.measure()))
    } else {
        Ok(())
    }
}

fn explain(header: &Header, table: Table, source: &str, notes: &mut Notes) {
    let keys = table.keys().0;
    match &header.matrix {
        None if header.certainty == Certainty::Guessed => {
            let taken = keys.iter().zip(&header.places).filter_map(|(key, place)| {
                Some(format!("{key} is {}", quoted(&header.cells[(*place)?])))
            });
            notes.assume(format!(
                "By its cells, {source} is a list: {}.",
                taken.collect::<Vec<_>>().join(", ")
            ));
        }
        Some(matrix) if matrix.down == key::LINE_OF_RATE => {
            notes.assume(format!("By its cells, {source} has lines down and products across."))
        }
        _ => {}
    }
    let (describing, unused): (Vec<&String>, Vec<&String>) = header.unused().partition(|name| {
        header.matrix.is_some() || table == Table::Closed || keys::only_describes(name)
    });
    let listed = |names: Vec<&String>| list(names.into_iter().map(|name| quoted(name)));
    if !describing.is_empty() {
        notes
            .assume(format!("In {source}, these columns are passed over: {}.", listed(describing)));
    }
    if !unused.is_empty() {
        let advice = format!("The columns of {} are {}.", table.name(), keys.join(", "));
        notes.warn(format!("In {source}, {} is not used.", listed(unused)), advice);
    }
}
