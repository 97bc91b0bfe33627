//! The last phase: leaves out the totals and the bad rows, and makes a book of the rest.

pub(super) mod amounts;
pub(super) mod bad_rows;
pub(super) mod demands;
pub(super) mod labels;
mod orders;
pub(super) mod terms;
mod totals;
pub(super) mod units;
mod watched;
mod years;

use std::sync::Arc;

use super::findings::{Fault, Findings};
use super::layout::Layout;
use super::options::Options;
use super::role::Role;
use super::rows::Rows;
use super::rows::left_out::Cause;
use super::rows::remarks::Remark;
use super::typing::{Columns, DueCells, Numbers, readings};
use super::{Book, Dues, Labels};
use crate::notation::number::Mark;
use crate::notation::text::quoted;
use crate::notation::{Notes, Problem, ProblemKind, phrase, unit};
use amounts::Amounts;
use bad_rows::Skipped;
use demands::Demands;
use orders::Orders;
use terms::Terms;
use units::UnitColumn;

pub(super) fn book(
    name: String,
    layout: &Layout,
    mut rows: Rows,
    mut columns: Columns,
    options: &Options,
) -> Result<Book, Problem> {
    let mut orders = Orders { is_order: vec![true; rows.numbers.len()] };
    leave_out_totals(&mut rows, &columns.quantities, &mut orders);
    if let Some(made) = &columns.made {
        if let Some(durations) = &mut columns.durations {
            demands::shorten(
                durations,
                &columns.quantities.typed,
                &made.typed,
                &mut rows.findings.notes,
            );
        }
        take_off(made, &mut columns.quantities, &mut rows, &mut orders)?;
    }

    let Findings { faults, mut notes } = gather_findings(&mut rows, &mut columns, options)?;
    let faults = orders.leave_out(faults);
    if !options.skip_invalid {
        bad_rows::refuse(&faults, &rows)?;
    }
    demands::warn_of_broken_groups(&rows, &faults, &orders, &mut notes);
    for fault in &faults {
        rows.note_left_out(fault.entry, Cause::Unreadable);
    }
    let skipped = faults.into_iter().map(|fault| Skipped::new(fault, &rows)).collect();

    let has_decimal_commas = columns.quantities.mark == Mark::Comma;
    let values_have_decimal_commas =
        matches!(&columns.values, Some(Ok(values)) if values.mark == Mark::Comma);
    let in_cells = columns.values.as_ref().and_then(|values| values.as_ref().ok()?.unit.as_deref());
    let currency = units::of_values(&rows, in_cells, &orders.is_order);
    let values = match (columns.values, &layout.no_value) {
        (Some(numbers), _) => values(numbers, &rows, &orders, options, &mut notes),
        (None, problem) => Err(problem.clone().expect("the layout says why it has no values")),
    };
    if options.needs_values
        && let Err(problem) = &values
    {
        return Err(problem.clone());
    }

    let Numbers { typed: quantities, unit, .. } = columns.quantities;
    let unit = units::of_quantities(&rows, unit.as_deref(), &orders.is_order, &mut notes)?;
    let listed_unit = units::elsewhere(&rows, unit, &orders.is_order, &mut notes);
    watched::warn(&rows, layout, orders.only(&quantities.cells), &mut notes);
    let quantities = Amounts::new(orders.among(&quantities.cells), rows.quantities(), &mut notes)?;
    let dues = dues(columns.dues, &rows, &orders, options, &mut notes)?;

    let mut demands = Demands::new(&rows, layout, columns.releases, columns.durations, &orders);
    demands.may_part = options.together.is_some();
    let terms = Terms::new(columns.terms, &rows, &orders)?;
    let firm = columns.firm.map(|marks| orders.keep(marks.cells));
    let numbers = orders.keep(rows.numbers.into_iter().map(Some));
    let mut labels = Labels::new(rows.columns, &numbers, &orders, &mut notes);
    labels.has_joined_ids = options.id.len() > 1;
    Ok(Book {
        name,
        path: None,
        sheet: layout.sheet.place,
        header: layout.header.clone(),
        rows: numbers.into(),
        labels: labels.into(),
        quantities: quantities.into(),
        unit,
        listed_unit,
        has_decimal_commas,
        values_have_decimal_commas,
        dues: dues.into(),
        firm: firm.map(Arc::new),
        values: values.map(Arc::new),
        currency,
        demands: demands.into(),
        terms: terms.into(),
        skipped: Arc::new(skipped),
        left_out: rows.left_out.into(),
        notes,
    })
}

fn leave_out_totals(rows: &mut Rows, quantities: &Numbers, orders: &mut Orders) {
    if rows.suspects.is_empty() && rows.further_lines.is_empty() {
        return;
    }
    let read = |text: &str| match quantities.mark {
        Mark::Point => readings(text).next(),
        Mark::Comma => readings(text).last(),
    };
    let passed_over: Vec<f64> =
        rows.passed_over.iter().map(|text| read(text).unwrap_or_default().to_f64()).collect();
    let mut judged = totals::judge(&rows.suspects, &quantities.typed.cells, &passed_over);
    judged.extend(totals::judge_further_lines(&rows.further_lines, &quantities.typed.cells));
    for (entry, remark) in judged {
        orders.is_order[entry] = !remark.leaves_out();
        rows.remarks.add(rows.numbers[entry], remark);
    }
}

/// Takes what is `made` off the quantities, and leaves out the rows with nothing left.
fn take_off(
    made: &Numbers,
    quantities: &mut Numbers,
    rows: &mut Rows,
    orders: &mut Orders,
) -> Result<(), Problem> {
    let header = &rows.column(Role::Made).expect("the numbers are from this column").header;
    let stated = |numbers: &Numbers, header: &str| {
        numbers.unit.as_deref().and_then(unit::usual).or(units::in_header(header))
    };
    match (stated(quantities, &rows.quantities().header), stated(made, header)) {
        (Some(ours), Some(theirs)) if ours != theirs => {
            let message = format!(
                "the quantities are in {ours}, but column {} is in {theirs}",
                quoted(header)
            );
            return Err(ProblemKind::Setting
                .problem(message, phrase!("give " Made " a column in the same unit")));
        }
        // The two can only be in one unit, which the rate must then agree with.
        (None, Some(theirs)) => quantities.unit = Some(theirs.into()),
        _ => {}
    }

    let pairs = quantities.typed.cells.iter_mut().zip(&made.typed.cells);
    for (entry, pair) in pairs.enumerate() {
        let (Some(quantity), Some(made)) = pair else { continue };
        if !orders.is_order[entry] {
            continue;
        }
        if *made >= *quantity {
            orders.is_order[entry] = false;
            rows.remarks.add(rows.numbers[entry], Remark::NothingLeft);
            rows.note_left_out(entry, Cause::NothingLeft);
        } else if let Some(left) = quantity.minus(*made) {
            *quantity = left;
        } else {
            let why = "has too many digits";
            rows.findings.faults.push(Fault { entry, role: Some(Role::Made), why });
        }
    }
    Ok(())
}

/// All that the earlier phases found. A bad value is a bad row only if the run needs values.
fn gather_findings(
    rows: &mut Rows,
    columns: &mut Columns,
    options: &Options,
) -> Result<Findings, Problem> {
    let mut findings = Findings { faults: Vec::new(), notes: rows.remarks.notes() };
    findings.append(&mut rows.findings);
    findings.append(&mut columns.quantities.typed.findings);
    findings.append(match &mut columns.dues {
        DueCells::Numbers(numbers) => &mut numbers.findings,
        DueCells::Dates(stamps) => &mut stamps.findings,
    });
    if let Some(made) = &mut columns.made {
        findings.append(&mut made.typed.findings);
    }
    findings.notes.append(&mut columns.notes);
    if let Some(releases) = &mut columns.releases {
        findings.append(&mut releases.findings);
    }
    if let Some(durations) = &mut columns.durations {
        findings.append(&mut durations.findings);
    }
    for of_terms in columns.terms.findings() {
        findings.append(of_terms);
    }
    if let Some(marks) = &mut columns.firm {
        findings.append(&mut marks.findings);
    }
    if options.needs_values
        && let Some(values) = &mut columns.values
    {
        let values = values.as_mut().map_err(|problem| problem.clone())?;
        findings.append(&mut values.typed.findings);
    }
    Ok(findings)
}

fn dues(
    cells: DueCells,
    rows: &Rows,
    orders: &Orders,
    options: &Options,
    notes: &mut Notes,
) -> Result<Dues, Problem> {
    Ok(match cells {
        DueCells::Dates(stamps) => {
            years::warn(rows, orders.only(&stamps.cells), notes);
            Dues::Dates(orders.keep(stamps.cells))
        }
        DueCells::Numbers(numbers) => Dues::Numbers {
            amounts: Amounts::new(orders.among(&numbers.cells), rows.dues(), notes)?,
            are_seconds: options.date_format.as_deref() == Some("seconds"),
        },
    })
}

/// The orders' values. One that cannot be read costs the whole column.
fn values(
    numbers: Result<Numbers, Problem>,
    rows: &Rows,
    orders: &Orders,
    options: &Options,
    notes: &mut Notes,
) -> Result<Amounts, Problem> {
    let column = rows.column(Role::Value).expect("the numbers are from this column");
    let values = numbers.and_then(|Numbers { mut typed, .. }| {
        typed.findings.faults.retain(|fault| orders.is_order[fault.entry]);
        bad_rows::refuse(&typed.findings.faults, rows)?;
        notes.append(&mut typed.findings.notes);
        Amounts::new(orders.among(&typed.cells), column, notes)
    });
    if values.is_err() {
        let header = quoted(&column.header);
        notes.assume(phrase!(
            "Column {header} is not used, as it cannot all be read; " (Maximize = "value") " would say why."
        ));
    }
    let currencies =
        rows.column(Role::Currency).map(|column| UnitColumn::new(column, &orders.is_order));
    match currencies.and_then(|currencies| currencies.mix()) {
        Some(mix) if options.needs_values => {
            notes.warn(mix, "");
        }
        Some(mix) => notes.assume(mix),
        None => {}
    }
    values
}
