//! Collects the columns that matter from the rows under a header, still as text.

use super::column::Column;
use super::faults::Faults;
use super::header::{Header, Layout, Role};
use super::sheets::{Cell, Kind, Row};
use super::totals::{self, Suspect};
use crate::notation::text::{count, grouped, list, quoted};
use crate::notation::{Problem, ProblemKind};

/// The most characters in a cell that is used, which is also Excel's limit.
const MAX_CELL: usize = 32_767;
/// The most bytes in all the cells that are used.
const MAX_TEXT: usize = 768 << 20;

pub(super) struct Table {
    pub header: Header,
    pub layout: Layout,
    /// The row number of each entry.
    pub rows: Vec<u32>,
    /// By role. A role with no column has no cells.
    pub columns: [Column; 6],
    pub faults: Faults,
    /// The entries that may be totals or notes, which only their numbers can tell.
    pub suspects: Vec<Suspect>,
    /// The rows that are no orders, and what each is.
    pub left_out: Vec<(u32, &'static str)>,
    filtered_out: usize,
    /// Whether a row longer than the header is a sign of shifted cells.
    is_text: bool,
    bytes: usize,
}

impl Table {
    pub fn new(header: Header, layout: Layout, is_text: bool) -> Self {
        let title = |columns: &Vec<usize>| {
            columns.iter().map(|&at| &header.cells[at][..]).collect::<Vec<_>>().join("/")
        };
        Self {
            columns: layout.columns.each_ref().map(|columns| Column::new(title(columns))),
            header,
            layout,
            rows: Vec::new(),
            faults: Faults::default(),
            suspects: Vec::new(),
            left_out: Vec::new(),
            filtered_out: 0,
            is_text,
            bytes: 0,
        }
    }

    pub fn column(&self, role: Role) -> Option<&Column> {
        (!self.layout.columns[role as usize].is_empty()).then(|| &self.columns[role as usize])
    }

    /// Takes a row that is not blank.
    pub fn push(&mut self, row: Row<'_>) -> Result<(), Problem> {
        let text = |role: Role| self.layout.cell(role, row).text;
        let (quantity, due, id) = (text(Role::Quantity), text(Role::Due), text(Role::Id));
        if !due.bytes().any(|byte| byte.is_ascii_digit())
            && let Some(what) = self.non_order(row)
        {
            self.left_out.push((row.number, what));
            return Ok(());
        }
        let entry = self.rows.len();
        let is_shifted = self.is_text
            && (self.header.cells.len()..row.width()).any(|at| !row.cell(at).text.is_empty());
        if is_shifted {
            self.faults.add(entry, None, "has more cells than the header, so some may be shifted");
        } else if !self.passes_filters(row) {
            self.filtered_out += 1;
            return Ok(());
        }
        self.suspects.extend(totals::suspect(
            entry,
            row,
            quantity,
            due,
            self.column(Role::Id).map(|_| id),
        ));
        self.rows.push(row.number);

        for role in Role::ALL {
            let (joined, narrowed);
            let mut cell = match &self.layout.columns[role as usize][..] {
                [] => continue,
                &[at] => row.cell(at),
                several => {
                    joined =
                        several.iter().map(|&at| row.cell(at).text).collect::<Vec<_>>().join("/");
                    Cell { text: &joined, kind: Kind::Text }
                }
            };
            if matches!(role, Role::Quantity | Role::Due | Role::Value) && !cell.text.is_ascii() {
                narrowed = cell.text.chars().map(narrow).collect::<String>();
                cell.text = &narrowed;
            }
            if cell.text.len() > MAX_CELL && cell.text.chars().count() > MAX_CELL {
                cell.text = &cell.text[..cell.text.char_indices().nth(100).map_or(0, |(at, _)| at)];
                cell.kind = Kind::Error;
                if role != Role::Value {
                    self.faults.add(
                        entry,
                        Some(role),
                        "is longer than the limit of 32,767 characters",
                    );
                }
            }
            self.bytes += cell.text.len();
            self.columns[role as usize].push(cell);
        }
        if self.bytes > MAX_TEXT {
            let message = format!(
                "row {}: the columns in use are past the limit of {} MiB",
                row.number,
                MAX_TEXT >> 20
            );
            return Err(ProblemKind::Limit
                .problem(message, "split the book, or keep fewer rows with --where"));
        }
        Ok(())
    }

    /// What a row with no due date is, if it is plainly not an order.
    fn non_order(&self, row: Row<'_>) -> Option<&'static str> {
        let [quantity, due, id, customer, ..] =
            Role::ALL.map(|role| self.layout.cell(role, row).text);
        if totals::is_labelled(row, id) {
            Some(totals::TOTALS)
        } else if [quantity, due]
            == [Role::Quantity, Role::Due].map(|role| &self.columns[role as usize].header[..])
        {
            Some("the header again")
        } else if [quantity, due, id, customer]
            .iter()
            .all(|text| !text.contains(char::is_alphanumeric))
        {
            Some("holding no order")
        } else {
            None
        }
    }

    fn passes_filters(&self, row: Row<'_>) -> bool {
        self.layout
            .filters
            .iter()
            .all(|(column, texts)| texts.contains(&row.cell(*column).text.to_lowercase()))
    }

    /// What was chosen and what was left out, in sentences.
    pub fn assumptions(&mut self) -> Vec<String> {
        let used: Vec<String> = Role::ALL
            .iter()
            .filter_map(|&role| Some((role.name(), &self.column(role)?.header)))
            .filter(|(name, header)| !header.eq_ignore_ascii_case(name))
            .map(|(name, header)| format!("{name} is {}", quoted(header)))
            .collect();
        let mut sentences = Vec::new();
        if !used.is_empty() {
            sentences.push(format!("Columns: {}.", used.join(", ")));
        }
        self.left_out.sort_by_key(|&(row, what)| (what, row));
        for rows in self.left_out.chunk_by(|first, second| first.1 == second.1) {
            let numbers = list(rows.iter().map(|(row, _)| row.to_string()));
            let (noun, verb) = if rows.len() == 1 { ("Row", "is") } else { ("Rows", "are") };
            sentences.push(format!("{noun} {numbers} {verb} left out as {}.", rows[0].1));
        }
        if !self.layout.filters.is_empty() {
            let all = count(self.filtered_out + self.rows.len(), "row");
            sentences.push(format!("--where leaves out {} of {all}.", grouped(self.filtered_out)));
        }
        sentences
    }
}

/// The ASCII form of a full-width digit or sign, as East Asian keyboards type them.
fn narrow(letter: char) -> char {
    match letter {
        '！'..='～' => char::from((u32::from(letter) - 0xFEE0) as u8),
        _ => letter,
    }
}
