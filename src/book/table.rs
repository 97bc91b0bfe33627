//! Collects the columns that matter from the rows under a header, still as text.

use super::column::Column;
use super::faults::Faults;
use super::header::{self, Header, Layout, Role};
use super::remarks::{Remark, Remarks};
use super::sheets::{Cell, Kind, Row};
use super::totals::{self, Suspect};
use super::units::UnitColumn;
use crate::notation::text::{count, grouped, quoted};
use crate::notation::{Problem, ProblemKind, unit};

/// The most characters in a cell that is used, which is also Excel's limit.
const MAX_CELL: usize = 32_767;
/// The most bytes in all the cells that are used.
const MAX_TEXT: usize = 768 << 20;

pub(super) struct Table {
    header: Header,
    pub layout: Layout,
    /// The row number of each entry.
    pub rows: Vec<u32>,
    /// By role. A role with no column has no cells.
    pub columns: [Column; 6],
    pub faults: Faults,
    /// The entries that may be totals or notes, which only their numbers can tell.
    pub suspects: Vec<Suspect>,
    pub remarks: Remarks,
    /// The columns of units and of currencies.
    pub units: [Option<UnitColumn>; 2],
    /// The quantities' unit, from a row under the header.
    pub unit_below: Option<&'static str>,
    filtered_out: usize,
    /// In text, where a stray delimiter can shift cells, how far the header's names reach.
    named_width: Option<usize>,
    bytes: usize,
}

impl Table {
    pub fn new(header: Header, layout: Layout, is_text: bool) -> Self {
        let title = |columns: &Vec<usize>| {
            columns.iter().map(|&at| &header.cells[at][..]).collect::<Vec<_>>().join("/")
        };
        Self {
            columns: layout.columns.each_ref().map(|columns| Column::new(title(columns))),
            units: UnitColumn::find(&header),
            named_width: header
                .cells
                .iter()
                .rposition(|cell| !cell.is_empty())
                .map(|last| last + 1)
                .filter(|_| is_text),
            header,
            layout,
            rows: Vec::new(),
            faults: Faults::default(),
            suspects: Vec::new(),
            remarks: Remarks::default(),
            unit_below: None,
            filtered_out: 0,
            bytes: 0,
        }
    }

    pub fn column(&self, role: Role) -> Option<&Column> {
        (!self.layout.columns[role as usize].is_empty()).then(|| &self.columns[role as usize])
    }

    /// Takes a row that is not blank.
    pub fn push(&mut self, row: Row<'_>) -> Result<(), Problem> {
        let text = |role: Role| self.layout.cell(role, row).text;
        let (quantity, due, id) =
            (text(Role::Quantity), text(Role::Due), self.column(Role::Id).map(|_| text(Role::Id)));
        if !due.ends_with(|last: char| last.is_ascii_digit())
            && let Some(remark) = self.non_order(row, id)
        {
            self.unit_below =
                self.unit_below.or(unit::usual(quantity.trim_matches(BRACKETS))
                    .filter(|_| remark == Remark::Units));
            self.remarks.add(row.number, remark);
            return Ok(());
        }
        let entry = self.rows.len();
        if self.is_shifted(row) {
            self.faults.add(entry, None, "has more cells than the header, so some may be shifted");
        } else if !self.passes_filters(row) {
            self.filtered_out += 1;
            return Ok(());
        } else if self.named_width.is_some_and(|width| row.width() < width)
            && !quantity.is_empty()
            && !due.is_empty()
        {
            self.remarks.add(row.number, Remark::Short);
        }
        let repeats_id = entry > 0
            && id.is_some_and(|id| self.columns[Role::Id as usize].texts.get(entry - 1) == id);
        self.suspects.extend(totals::suspect(entry, row, [quantity, due], id, repeats_id));
        self.units.iter_mut().flatten().for_each(|column| column.note(row));
        self.rows.push(row.number);
        for role in Role::ALL {
            self.push_cell(role, row);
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

    #[inline(always)]
    fn push_cell(&mut self, role: Role, row: Row<'_>) {
        let cell = match self.layout.columns[role as usize][..] {
            [] => return,
            [at] => row.cell(at),
            _ => return self.push_unusual_cell(role, row),
        };
        if cell.text.len() > MAX_CELL
            || role.is_figure() && cell.text.bytes().any(|byte| !byte.is_ascii())
        {
            return self.push_unusual_cell(role, row);
        }
        self.bytes += cell.text.len();
        self.columns[role as usize].push(cell);
    }

    /// A cell that is joined from several, is very long, or may have full-width digits.
    #[inline(never)]
    fn push_unusual_cell(&mut self, role: Role, row: Row<'_>) {
        let (joined, narrowed);
        let mut cell = match &self.layout.columns[role as usize][..] {
            &[at] => row.cell(at),
            several => {
                joined = several.iter().map(|&at| row.cell(at).text).collect::<Vec<_>>().join("/");
                Cell { text: &joined, kind: Kind::Text }
            }
        };
        if role.is_figure() {
            narrowed = cell.text.chars().map(narrow).collect::<String>();
            cell.text = &narrowed;
        }
        if cell.text.len() > MAX_CELL && cell.text.chars().count() > MAX_CELL {
            cell.text = &cell.text[..cell.text.char_indices().nth(100).map_or(0, |(at, _)| at)];
            cell.kind = Kind::Error;
            if role != Role::Value {
                self.faults.add(
                    self.rows.len() - 1,
                    Some(role),
                    "is longer than the limit of 32,767 characters",
                );
            }
        }
        self.bytes += cell.text.len();
        self.columns[role as usize].push(cell);
    }

    /// What a row is, if it is plainly not an order.
    #[cold]
    fn non_order(&self, row: Row<'_>, id: Option<&str>) -> Option<Remark> {
        let [quantity, due, _, customer, ..] =
            Role::ALL.map(|role| self.layout.cell(role, row).text);
        let header = |role: Role| &self.columns[role as usize].header;
        if due.contains(|letter: char| letter.is_ascii_digit()) {
            // Excel's subtotals by date read "2027-03-05 Total".
            (due.len() > 12 && due.ends_with(char::is_lowercase) && totals::is_label(due))
                .then_some(Remark::Totals)
        } else if totals::is_labelled(row, id) || totals::is_label(due) {
            Some(Remark::Totals)
        } else if quantity == header(Role::Quantity) && due == header(Role::Due) {
            Some(Remark::Header)
        } else if self.rows.is_empty() && unit::is_quantity(quantity.trim_matches(BRACKETS)) {
            Some(Remark::Units)
        } else {
            let is_filled = |text: &str| text.contains(char::is_alphanumeric);
            (![quantity, due, customer].into_iter().chain(id).any(is_filled))
                .then_some(Remark::NoOrder)
        }
    }

    /// Whether there is text past the header, or digits just past its last name after a number, as
    /// an unquoted `1,250` leaves them.
    fn is_shifted(&self, row: Row<'_>) -> bool {
        let Some(named) = self.named_width.filter(|&named| row.width() > named) else {
            return false;
        };
        let is_digits = |at: usize| {
            Some(row.cell(at).text).is_some_and(|text| {
                !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
            })
        };
        let splits_number = self.layout.columns[Role::Quantity as usize] == [named - 1]
            && is_digits(named - 1)
            && is_digits(named);
        splits_number
            || (self.header.cells.len()..row.width()).any(|at| !row.cell(at).text.is_empty())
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
        let is_rival = |&at: &usize| {
            let key = header::key(&self.header.cells[at]);
            let is_used = self.layout.columns.iter().flatten().any(|&used| used == at);
            !is_used
                && !key.contains("unit")
                && ["qty", "quantity", "due", "firmed"].iter().any(|word| key.contains(word))
        };
        if let rivals @ [_, ..] =
            &(0..self.header.cells.len()).filter(is_rival).collect::<Vec<_>>()[..]
        {
            sentences.push(format!("Not used: {}.", self.header.describe(rivals.iter().copied())));
        }
        sentences.extend(self.remarks.sentences());
        if !self.layout.filters.is_empty() {
            let all = count(self.filtered_out + self.rows.len(), "row");
            sentences.push(format!("--where leaves out {} of {all}.", grouped(self.filtered_out)));
        }
        let [units, currencies] = &self.units;
        sentences.extend(
            units
                .iter()
                .chain(currencies.iter().filter(|_| self.column(Role::Value).is_some()))
                .filter_map(UnitColumn::mix),
        );
        sentences
    }
}

const BRACKETS: [char; 4] = ['(', ')', '[', ']'];

/// The ASCII form of a full-width digit or sign, as East Asian keyboards type them.
fn narrow(letter: char) -> char {
    match letter {
        '！'..='～' => char::from((u32::from(letter) - 0xFEE0) as u8),
        _ => letter,
    }
}
