//! A customer's enquiry: a small book with quantities and products, and no due dates.

use std::io::{Read, Seek};
use std::path::Path;

use super::assemble::units;
use super::findings::Fault;
use super::layout::header::Header;
use super::layout::{Field, Source};
use super::role::Role;
use super::rows::select::unit_alone;
use super::rows::signs::is_label;
use super::rows::{Column, Rows};
use super::{Frame, typing};
use crate::notation::text::{grouped, narrowed, printable};
use crate::notation::{Decimal, Notes, Problem, ProblemKind};
use crate::sheets::{self, Dialect, Preview, Row, Sheet, Spreadsheet, open_file};

const MAX_ITEMS: usize = 1000;

/// The items that are to be [quoted](crate::planning::Settings::quote_items) together. Its columns are found
/// by the headers that a book's are.
///
/// ```
/// let csv = "Product,Tons\nCoil,100\nPlate,40.5\n";
/// duely::book::Enquiry::read(std::io::Cursor::new(csv), "enquiry.csv")?;
/// # Ok::<(), duely::Problem>(())
/// ```
#[derive(Clone, Debug)]
pub struct Enquiry {
    pub(crate) name: String,
    pub(crate) items: Vec<Item>,
    pub(crate) unit: Option<&'static str>,
    pub(crate) notes: Notes,
}

#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub row: u32,
    /// It is empty if none is given.
    pub product: String,
    pub quantity: Decimal,
}

impl Enquiry {
    /// Reads the file at `path`, whose kind is told from its content.
    ///
    /// # Errors
    ///
    /// The same as [`Enquiry::read`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Problem> {
        let (file, name) = open_file(path.as_ref())?;
        Self::read(file, &name)
    }

    /// Reads all of `source`, which messages will call `name`.
    ///
    /// # Errors
    ///
    /// If it cannot be read, has no column of quantities, has a bad row, or has no items or more than 1,000.
    pub fn read(source: impl Read + Seek, name: &str) -> Result<Self, Problem> {
        let score = |row: Row<'_>| fields(row).map_or(0, |fields| fields.len());
        Self::from_sheets(Spreadsheet::open(source, Dialect::default(), score), name)
    }

    /// The same for columns in memory.
    pub fn from_frame(frame: &dyn Frame, name: &str) -> Result<Self, Problem> {
        Self::from_sheets(sheets::frame::open(frame), name)
    }

    /// The same for items that have been typed.
    #[cfg(feature = "workbench")]
    pub(crate) fn of_items(items: Vec<Item>) -> Result<Self, Problem> {
        if !(1..=MAX_ITEMS).contains(&items.len()) {
            let help = format!("give it from 1 to {} items", grouped(MAX_ITEMS));
            let finding = format!("the enquiry has {} items", grouped(items.len()));
            return Err(ProblemKind::Limit.problem(finding, help));
        }
        Ok(Self { name: "the enquiry".into(), items, unit: None, notes: Notes::default() })
    }

    fn from_sheets(file: Result<Spreadsheet<'_>, Problem>, name: &str) -> Result<Self, Problem> {
        let name = printable(name);
        let read = file.and_then(|mut file| {
            let header = find_header(&mut file)?;
            let rows = select(&mut file, &header)?;
            let quantities = typing::quantities(&rows, &file.origin)?;
            Self::new(&rows, quantities, &name).map_err(|problem| header.sheet.locate(problem))
        });
        read.map_err(|problem| problem.in_book(&name, ','))
    }

    fn new(rows: &Rows, quantities: typing::Numbers, name: &str) -> Result<Self, Problem> {
        let column = rows.quantities();
        let mut findings = quantities.typed.findings;
        if let Some(&Fault { entry, why, .. }) =
            rows.findings.faults.first().or(findings.faults.first())
        {
            let finding = format!("{}: {} {why}", rows.locate(column, entry), column.quoted(entry));
            return Err(ProblemKind::BadRows.problem(finding, "correct it, or delete the row"));
        }
        if rows.numbers.is_empty() {
            return Err(ProblemKind::Unreadable
                .problem("it has no items", "give each a row under the header"));
        }
        let unit = units::of_quantities(
            rows,
            quantities.unit.as_deref(),
            &vec![true; rows.numbers.len()],
            &mut findings.notes,
        )?;
        let item = |(entry, quantity): (usize, Option<Decimal>)| Item {
            row: rows.numbers[entry],
            product: rows.column(Role::Product).map_or("", |column| column.texts.get(entry)).into(),
            quantity: quantity.expect("it has no fault"),
        };
        let items = quantities.typed.cells.into_iter().enumerate().map(item).collect();
        Ok(Self { name: name.into(), items, unit, notes: findings.notes })
    }
}

/// A row that may be the enquiry's header.
struct HeaderRow {
    sheet: Sheet,
    number: u32,
    filled_cells: usize,
    fields: Vec<Field>,
}

/// The columns that a row would head, if one of them is of quantities. That comes first.
fn fields(row: Row<'_>) -> Option<Vec<Field>> {
    let header = Header::new(row);
    let field = |role: Role| {
        let at = *header.candidates(role).first().or(header.wrapping(role).first())?;
        Some(Field {
            role,
            places: vec![at],
            header: header.cells[at].clone(),
            source: Source::Named,
            is_given: false,
        })
    };
    let mut fields = vec![field(Role::Quantity)?];
    fields.extend(field(Role::Product));
    fields.extend(field(Role::Unit));
    Some(fields)
}

/// The first row with the most columns of an enquiry. A sheet that shows comes before any that is hidden.
fn find_header(file: &mut Spreadsheet<'_>) -> Result<HeaderRow, Problem> {
    let mut found = Vec::new();
    let visit = |preview: Preview| {
        for row in preview.rows() {
            let Some(fields) = fields(row) else { continue };
            found.push(HeaderRow {
                sheet: preview.sheet.clone(),
                number: row.number,
                filled_cells: row.cells().filter(|cell| !cell.text.is_empty()).count(),
                fields,
            });
        }
    };
    file.previews(|_| true, visit)?;
    let rank = |row: &HeaderRow| (!row.sheet.is_hidden, row.fields.len(), row.filled_cells > 1);
    found.into_iter().rev().max_by_key(rank).ok_or_else(|| {
        ProblemKind::Setting.problem(
            "found no column of quantities",
            "give it a header row such as Product,Quantity",
        )
    })
}

/// The rows under the header, apart from units, totals, notes and the header again.
fn select(file: &mut Spreadsheet<'_>, header: &HeaderRow) -> Result<Rows, Problem> {
    let fields = &header.fields;
    let mut rows = Rows { columns: fields.iter().map(Column::new).collect(), ..Rows::default() };
    let is_text = file.origin.delimiter.is_some();
    let mut header_width = 0;
    file.each_row(&header.sheet, |row| {
        if row.number <= header.number {
            header_width = row.width();
            return Ok(());
        }
        if !may_be_item(row, fields) {
            return Ok(());
        }
        let quantity = row.cell(fields[0].places[0]).text;
        if rows.numbers.is_empty()
            && let Some(unit) = unit_alone(quantity)
        {
            rows.unit_below = Some(unit);
            return Ok(());
        }
        if rows.numbers.len() == MAX_ITEMS {
            let finding = format!("it is past the limit of {} items", grouped(MAX_ITEMS));
            return Err(ProblemKind::Limit
                .problem(finding, "add so many to the book, and weigh them with a what-if"));
        }
        if is_text && (header_width..row.width()).any(|at| !row.cell(at).text.is_empty()) {
            let why = "is in a row with more cells than the header, so some may be shifted";
            rows.findings.faults.push(Fault { entry: rows.numbers.len(), role: None, why });
        }
        rows.numbers.push(row.number);
        let digits = narrowed(quantity);
        for (field, column) in fields.iter().zip(&mut rows.columns) {
            let mut cell = row.cell(field.places[0]);
            if field.role == Role::Quantity {
                cell.text = &digits;
            }
            column.push(cell);
        }
        Ok(())
    })?;
    Ok(rows)
}

/// Whether a row fills one of the `fields`, and is no ruled line, repeated header or total.
fn may_be_item(row: Row<'_>, fields: &[Field]) -> bool {
    let text = |field: &Field| row.cell(field.places[0]).text;
    let first_text = row.cells().map(|cell| cell.text).find(|text| !text.is_empty());
    fields.iter().any(|field| !text(field).is_empty())
        && row.cells().any(|cell| cell.text.contains(char::is_alphanumeric))
        && text(&fields[0]) != fields[0].header
        && !first_text.is_some_and(is_label)
}
