//! The last phase: leaves out the totals and the bad rows, and makes a book of the rest.

use super::amounts::Amounts;
use super::bad_rows::{self, Skipped};
use super::findings::{Fault, Findings};
use super::layout::Layout;
use super::options::Options;
use super::role::Role;
use super::rows::Rows;
use super::texts::Texts;
use super::typing::{Columns, DueCells, Numbers};
use super::units::{self, UnitColumn};
use super::{Book, Dues, totals};
use crate::notation::text::quoted;
use crate::notation::{Notes, Problem, unit};

/// Whether each entry is an order.
struct Orders(Vec<bool>);

pub(super) fn book(
    name: String,
    layout: &Layout,
    mut rows: Rows,
    mut columns: Columns,
    options: &Options,
) -> Result<Book, Problem> {
    let mut orders = Orders(vec![true; rows.numbers.len()]);
    for (entry, remark) in totals::judge(&rows.suspects, &columns.quantities.typed.cells) {
        orders.0[entry] = !remark.leaves_out();
        rows.remarks.add(rows.numbers[entry], remark);
    }

    let Findings { faults, mut notes } = gather_findings(&mut rows, &mut columns, options)?;
    let faults = orders.leave_out(faults);
    if !options.skip_invalid {
        bad_rows::refuse(&faults, &rows)?;
    }
    let skipped = faults.into_iter().map(|fault| Skipped::new(fault, &rows)).collect();

    let values = match (columns.values, &layout.no_value) {
        (Some(numbers), _) => values(numbers, &rows, &orders, &mut notes),
        (None, problem) => Err(problem.clone().expect("the layout says why it has no values")),
    };
    if let (Err(problem), true) = (&values, options.needs_values) {
        return Err(problem.clone());
    }
    let unit = unit(&rows, &columns.quantities, &orders, &mut notes)?;
    let quantities = orders.among(&columns.quantities.typed.cells);
    let quantities = Amounts::new(quantities, rows.quantities(), &mut notes)?;
    let dues = match columns.dues {
        DueCells::Dates(stamps) => Dues::Dates(orders.keep(stamps.cells)),
        DueCells::Numbers(numbers) => Dues::Numbers {
            amounts: Amounts::new(orders.among(&numbers.cells), rows.dues(), &mut notes)?,
            are_seconds: options.date_format.as_deref() == Some("seconds"),
        },
    };

    let [ids, customers] =
        [Role::Id, Role::Customer].map(|role| rows.take(role).map(|texts| orders.texts(texts)));
    if ids.iter().chain(&customers).any(Texts::has_lost_characters) {
        notes.assume("Some bytes are not valid in the file's encoding, and show as \u{FFFD}.");
    }
    let rows = orders.keep(rows.numbers.into_iter().map(Some));
    let has_numbered_rows = ids.as_ref().is_none_or(|ids| ids.iter().any(str::is_empty));
    let ids = match ids {
        Some(ids) if !has_numbered_rows => ids,
        ids => with_row_numbers(ids.as_ref(), &rows),
    };
    let firm = columns.firm.map(|marks| orders.keep(marks.cells));
    Ok(Book {
        name,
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
        notes,
    })
}

/// All that the earlier phases found. A bad value is a bad row only if the run needs values.
fn gather_findings(
    rows: &mut Rows,
    columns: &mut Columns,
    options: &Options,
) -> Result<Findings, Problem> {
    let mut findings = Findings::default();
    findings.notes.assumptions.extend(rows.remarks.sentences());
    findings.append(&mut rows.findings);
    findings.append(&mut columns.quantities.typed.findings);
    findings.append(match &mut columns.dues {
        DueCells::Numbers(numbers) => &mut numbers.findings,
        DueCells::Dates(stamps) => &mut stamps.findings,
    });
    if let Some(marks) = &mut columns.firm {
        findings.append(&mut marks.findings);
    }
    if let Some(values) = columns.values.as_mut().filter(|_| options.needs_values) {
        findings.append(&mut values.as_mut().map_err(|problem| problem.clone())?.typed.findings);
    }
    Ok(findings)
}

/// The orders' values. One that cannot be read costs the whole column.
fn values(
    numbers: Result<Numbers, Problem>,
    rows: &Rows,
    orders: &Orders,
    notes: &mut Notes,
) -> Result<Amounts, Problem> {
    let column = rows.column(Role::Value).expect("the numbers are from this column");
    let values = numbers.and_then(|Numbers { mut typed, .. }| {
        typed.findings.faults.retain(|fault| orders.0[fault.entry]);
        bad_rows::refuse(&typed.findings.faults, rows)?;
        notes.append(&mut typed.findings.notes);
        Amounts::new(orders.among(&typed.cells), column, notes)
    });
    if values.is_err() {
        let header = quoted(&column.header);
        notes.assume(format!(
            "Column {header} is not used, as it cannot all be read; --maximize value would say why."
        ));
    }
    let currencies = rows.column(Role::Currency).map(|column| UnitColumn::new(column, &orders.0));
    notes.assumptions.extend(currencies.and_then(|currencies| currencies.mix()));
    values
}

/// What the quantities are in, if the book says so anywhere.
fn unit(
    rows: &Rows,
    quantities: &Numbers,
    orders: &Orders,
    notes: &mut Notes,
) -> Result<Option<&'static str>, Problem> {
    let in_cells = quantities.unit.as_deref().and_then(unit::usual);
    let stated = in_cells.or(rows.unit_below).or(units::in_header(&rows.quantities().header));
    let Some(column) = rows.column(Role::Unit) else { return Ok(stated) };
    let column = UnitColumn::new(column, &orders.0);
    notes.assumptions.extend(column.mix());
    // A column of units beside "Tons" is about something else.
    if stated.is_some() { Ok(stated) } else { column.weight() }
}

fn with_row_numbers(ids: Option<&Texts>, rows: &[u32]) -> Texts {
    let (mut filled, mut number) = (Texts::default(), itoa::Buffer::new());
    for (index, &row) in rows.iter().enumerate() {
        let own = ids.map(|ids| ids.get(index)).filter(|id| !id.is_empty());
        filled.push(own.unwrap_or_else(|| number.format(row)));
    }
    filled
}

impl Orders {
    /// Leaves out each order that has any of `faults`, and gives its first, in the order of the rows.
    fn leave_out(&mut self, mut faults: Vec<Fault>) -> Vec<Fault> {
        faults.sort_by_key(|fault| fault.entry);
        faults.retain(|fault| std::mem::take(&mut self.0[fault.entry]));
        faults
    }

    fn among<T: Copy>(&self, cells: &[Option<T>]) -> impl Iterator<Item = T> + Clone {
        cells.iter().zip(&self.0).filter_map(|(cell, &is_order)| cell.filter(|_| is_order))
    }

    /// The same in place, which spares a second list.
    fn keep<T>(&self, cells: impl IntoIterator<Item = Option<T>>) -> Vec<T> {
        let cells = cells.into_iter().enumerate();
        cells.filter_map(|(entry, cell)| cell.filter(|_| self.0[entry])).collect()
    }

    fn texts(&self, texts: Texts) -> Texts {
        if !self.0.contains(&false) {
            return texts;
        }
        texts.iter().zip(&self.0).filter_map(|(text, &is_order)| is_order.then_some(text)).collect()
    }
}
