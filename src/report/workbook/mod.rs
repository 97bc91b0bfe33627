//! A plan as an Excel workbook.

mod load;
mod orders;
mod shop_floor;
mod summary;
mod xlsx;

use std::io::{self, Write};

use super::columns::{Column, List, columns};
use crate::planning::fields::Field;
use crate::planning::{Entry, Plan};
use xlsx::Workbook;

/// The rows of a sheet, less its header.
const ORDERS_PER_SHEET: usize = 1_048_575;

/// Writes sheets for any broken promises, the summary, any orders in their grace, the schedule, the rejected orders, the
/// shop floor, any resequenced orders and the load. Numbers and dates are real ones, on the plant's clock, and text is never a formula.
/// Long lists go on to further sheets.
pub fn workbook(plan: &Plan<'_>, out: impl Write + Send) -> io::Result<()> {
    write(plan, ORDERS_PER_SHEET, out)
}

fn write(plan: &Plan<'_>, per_sheet: usize, out: impl Write) -> io::Result<()> {
    let mut workbook = Workbook::new();
    if plan.late().len() > 0 {
        let columns = columns(plan, List::Broken);
        write_list("To phone", &columns, plan.late(), per_sheet, plan, &mut workbook)?;
    }
    summary::write(plan, &mut workbook)?;
    if plan.in_grace().len() > 0 {
        let columns = columns(plan, List::InGrace);
        write_list("To tell", &columns, plan.in_grace(), per_sheet, plan, &mut workbook)?;
    }

    let mut schedule = columns(plan, List::Schedule);
    let mut rejected = columns(plan, List::Rejected);
    add_columns_to_keep(plan, &mut schedule, &mut rejected);
    write_list("Schedule", &schedule, plan.scheduled(), per_sheet, plan, &mut workbook)?;
    write_list("Rejected", &rejected, plan.rejected(), per_sheet, plan, &mut workbook)?;

    shop_floor::write(plan, &mut workbook)?;
    if plan.resequenced().len() > 0 {
        let columns = columns(plan, List::Moved);
        write_list("Resequenced", &columns, plan.resequenced(), per_sheet, plan, &mut workbook)?;
    }
    load::write(plan, &mut workbook)?;
    workbook.finish(out)
}

/// With these, `--keep` can tell orders with one id apart, and knows ends to the second.
fn add_columns_to_keep(plan: &Plan<'_>, schedule: &mut Vec<Column>, rejected: &mut Vec<Column>) {
    let column = |field| Column::new(field, 0, plan);
    schedule.push(column(Field::Row));
    rejected.push(column(Field::Row));
    if plan.is_dated() {
        schedule.push(column(Field::ExactEnd));
    }
    if plan.scheduled().any(|entry| entry.offset_in_repeated_hour().is_some()) {
        schedule.push(column(Field::EndOffset));
    }
    if plan.model.has_grace() {
        schedule.push(column(Field::Deadline));
        rejected.push(column(Field::Deadline));
    }
    if plan.model.has_late_costs() {
        schedule.push(column(Field::LateRate));
        rejected.push(column(Field::LateRate));
    }
}

fn write_list<'a>(
    name: &str,
    columns: &[Column],
    entries: impl ExactSizeIterator<Item = Entry<'a>> + Clone,
    per_sheet: usize,
    plan: &Plan<'_>,
    workbook: &mut Workbook,
) -> io::Result<()> {
    for part in 0..entries.len().div_ceil(per_sheet).max(1) {
        let name = if part == 0 { name.into() } else { format!("{name} {}", part + 1) };
        orders::write(
            &name,
            columns,
            entries.clone().skip(part * per_sheet).take(per_sheet),
            plan,
            workbook,
        )?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use calamine::{Reader, Xlsx};

    #[test]
    fn more_rows_than_a_sheet_holds_go_on_to_further_sheets() {
        let book = crate::book::Book::read(
            Cursor::new(format!("q,d\n{}", "1,5\n".repeat(7))),
            "",
            &Default::default(),
        )
        .unwrap();
        let plan = crate::planning::plan(&book, &Default::default(), Default::default()).unwrap();
        let mut file = Vec::new();
        super::write(&plan, 2, &mut file).unwrap();
        let sheets = Xlsx::new(Cursor::new(file)).unwrap().worksheets();
        let ids = sheets[1..].iter().map(|(name, cells)| {
            format!(
                "{name}: {}",
                cells.rows().map(|row| row[0].to_string()).collect::<Vec<_>>().join(" ")
            )
        });
        assert_eq!(
            ids.collect::<Vec<_>>(),
            [
                "Schedule: Order 2 3",
                "Schedule 2: Order 4 5",
                "Schedule 3: Order 6",
                "Rejected: Order 7 8"
            ]
        );
    }
}
