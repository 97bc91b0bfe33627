//! Finds the header row, and the column for each role in it.

use super::options::{Checked, Options};
use super::sheets::{Cell, Row};
use crate::notation::text::{list, quoted};
use crate::notation::{Problem, ProblemKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Quantity,
    Due,
    Id,
    Customer,
    Firm,
    Value,
}

impl Role {
    pub const ALL: [Self; 6] =
        [Self::Quantity, Self::Due, Self::Id, Self::Customer, Self::Firm, Self::Value];

    /// Its name, which is also its flag's.
    pub fn name(self) -> &'static str {
        ["quantity", "due", "id", "customer", "firm", "value"][self as usize]
    }

    /// Whether its cells are numbers or dates.
    pub fn is_figure(self) -> bool {
        matches!(self, Self::Quantity | Self::Due | Self::Value)
    }

    /// The headers that mean it, as [`key`]s, in tiers with the best first. `date`, `weight` and
    /// `priority` are missing on purpose: each often means something else.
    fn headers(self) -> &'static [&'static str] {
        match self {
            Self::Quantity => &[
                "quantity qty tons tonnes tonnage orderquantity orderqty orderedquantity orderedqty quantityordered \
                 qtyordered requestedquantity kwmeng quantitytoproduce productqty qtytomanufacture qtytodeliver \
                 orderedsalesquantity quantityt qtyt quantitytons qtytons menge auftragsmenge",
                "q",
            ],
            Self::Due => &[
                "due duedate deadline deliverydate basicfinishdate requesteddeliverydate vdatu expecteddeliverydate \
                 requestedshippingdate promiseddeliverydate datedeadline datedue dueby liefertermin lieferdatum",
                "d",
            ],
            Self::Id => &[
                "id orderid",
                "order orderno ordernumber salesdocument salesorder vbeln salesorderid orderreference salesordernumber \
                 job jobid jobno jobnumber auftrag auftragsnummer",
                "reference no po ponumber",
                "name",
            ],
            Self::Customer => &["customer", "customername client soldtoparty kunde"],
            Self::Firm => &["firm firmorder"],
            Self::Value => &[
                "value netvalue ordervalue netwr netamount untaxedamount total amount lineamount revenue margin",
            ],
        }
    }

    /// The columns that the options name for it.
    fn named(self, options: &Options) -> &[String] {
        match self {
            Self::Quantity => options.quantity.as_slice(),
            Self::Due => options.due.as_slice(),
            Self::Id => &options.id,
            Self::Customer => options.customer.as_slice(),
            Self::Firm => options.firm.as_slice(),
            Self::Value => options.value.as_slice(),
        }
    }
}

/// A header without its case, spacing and punctuation.
pub(super) fn key(header: &str) -> String {
    header.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// A header's name, and the remark in brackets after it, such as a unit.
pub(super) fn split_remark(header: &str) -> (&str, &str) {
    let (name, remark) = header.split_once(['(', '[', '（']).unwrap_or((header, ""));
    (name, remark.trim_end_matches([')', ']', '）']).trim())
}

/// A row that may be the header.
#[derive(Clone, Debug, Default)]
pub(super) struct Header {
    pub row: u32,
    pub cells: Vec<String>,
}

/// Where each role's cells are.
pub(super) struct Layout {
    /// By role. Only an id has more than one column, and only a value has a problem that can wait.
    pub columns: [Vec<usize>; 6],
    pub no_value: Option<Problem>,
    /// Each filtered column, and the texts that pass.
    pub filters: Vec<(usize, Vec<String>)>,
}

impl Layout {
    /// The first cell of `role` in `row`.
    #[inline(always)]
    pub fn cell<'a>(&self, role: Role, row: Row<'a>) -> Cell<'a> {
        self.columns[role as usize].first().map_or(Cell::EMPTY, |&at| row.cell(at))
    }
}

impl Header {
    /// No header is longer than this, and looking at a longer cell would only take time.
    const LONGEST: usize = 200;

    pub fn new(row: Row<'_>) -> Self {
        let cells = row.cells().map(|cell| cell.text.chars().take(Self::LONGEST).collect());
        Self { row: row.number, cells: cells.collect() }
    }

    /// How much it looks like the header. From [`Header::COMPLETE`] on, it has what is required.
    pub fn score(&self, options: &Options) -> usize {
        let weight = |role: Role| {
            if matches!(role, Role::Quantity | Role::Due) { Self::COMPLETE / 2 } else { 1 }
        };
        let is_title = self.cells.iter().filter(|cell| !cell.is_empty()).count() < 2;
        let found = Role::ALL.into_iter().filter(|&role| match role.named(options).first() {
            Some(name) => !is_title && !self.called(name).is_empty(),
            None => !self.candidates(role).is_empty(),
        });
        found.map(weight).sum()
    }

    pub const COMPLETE: usize = 20;

    pub fn layout(&self, options: &Options, checked: &Checked<'_>) -> Result<Layout, Problem> {
        let mut layout =
            Layout { columns: Default::default(), no_value: None, filters: Vec::new() };
        for role in Role::ALL {
            match self.find(role, options, &layout.columns.concat()) {
                Ok(columns) => layout.columns[role as usize] = columns,
                Err(problem) if role == Role::Value && !options.needs_values => {
                    layout.no_value = Some(problem)
                }
                Err(problem) => return Err(problem),
            }
        }
        for (name, text) in &checked.filters {
            let (column, text) = (self.named(name, "where")?, text.trim().to_lowercase());
            match layout.filters.iter_mut().find(|(filtered, _)| *filtered == column) {
                Some((_, texts)) => texts.push(text),
                None => layout.filters.push((column, vec![text])),
            }
        }
        Ok(layout)
    }

    fn find(&self, role: Role, options: &Options, taken: &[usize]) -> Result<Vec<usize>, Problem> {
        let (flag, named) = (role.name(), role.named(options));
        let mut columns = self.candidates(role);
        if named.is_empty() {
            let claimed = |column: &usize| {
                Role::ALL
                    .iter()
                    .flat_map(|role| role.named(options))
                    .any(|name| self.called(name) == [*column])
            };
            columns.retain(|column| {
                role == Role::Customer || !taken.contains(column) && !claimed(column)
            });
        } else {
            columns = named
                .iter()
                .filter(|name| !name.is_empty())
                .map(|name| self.named(name, flag))
                .collect::<Result<_, _>>()?;
        }
        match (role, columns.len()) {
            (Role::Quantity | Role::Due | Role::Value, 0) => Err(ProblemKind::Setting.problem(
                format!(
                    "row {}: found no {flag} column among {}",
                    self.row,
                    self.describe(0..self.cells.len())
                ),
                format!("name it with --{flag} COLUMN"),
            )),
            (_, 0 | 1) => Ok(columns),
            (Role::Id, _) if !named.is_empty() => Ok(columns),
            (Role::Id | Role::Customer, _) => Ok(vec![columns[0]]),
            _ => Err(self.ambiguous(&columns, flag)),
        }
    }

    /// The columns in the best tier that any is in.
    fn candidates(&self, role: Role) -> Vec<usize> {
        let keys: Vec<String> = self.cells.iter().map(|cell| key(split_remark(cell).0)).collect();
        let in_tier = |tier: &&str| -> Vec<usize> {
            (0..keys.len())
                .filter(|&at| !keys[at].is_empty() && tier.split(' ').any(|name| name == keys[at]))
                .collect()
        };
        role.headers().iter().map(in_tier).find(|columns| !columns.is_empty()).unwrap_or_default()
    }

    /// The columns that match `name` most closely, or else the one with that number.
    fn called(&self, name: &str) -> Vec<usize> {
        let (name, wanted) = (name.trim(), key(name));
        let matches = |closeness: u8, cell: &str| match closeness {
            0 => !name.is_empty() && cell == name,
            1 => !wanted.is_empty() && key(cell) == wanted,
            _ => !wanted.is_empty() && key(split_remark(cell).0) == wanted,
        };
        let matching = |closeness| {
            (0..self.cells.len())
                .filter(|&at| matches(closeness, &self.cells[at]))
                .collect::<Vec<_>>()
        };
        let numbered = name.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        // A row of orders is no header, whatever is asked of it.
        let numbered = numbered.filter(|&at| {
            self.cells.get(at).is_some_and(|cell| cell.starts_with(char::is_alphabetic))
        });
        (0..3)
            .map(matching)
            .find(|columns| !columns.is_empty())
            .unwrap_or_else(|| numbered.into_iter().collect())
    }

    fn named(&self, name: &str, flag: &str) -> Result<usize, Problem> {
        match self.called(name)[..] {
            [column] => Ok(column),
            [] => Err(ProblemKind::Setting.problem(
                format!(
                    "row {}: found no column {} among {}",
                    self.row,
                    quoted(name),
                    self.describe(0..self.cells.len())
                ),
                format!("give --{flag} one of those"),
            )),
            ref columns => Err(self.ambiguous(columns, flag)),
        }
    }

    fn ambiguous(&self, columns: &[usize], flag: &str) -> Problem {
        let choice = |&column: &usize| match &self.cells[column] {
            cell if self.called(cell).len() == 1 => format!("--{flag} {}", quoted(cell)),
            _ => format!("--{flag} {}", column + 1),
        };
        let choices: Vec<String> = columns.iter().take(4).map(choice).collect();
        ProblemKind::Ambiguous.problem(
            format!(
                "row {}: {} could each be the {flag} column",
                self.row,
                self.describe(columns.iter().copied())
            ),
            format!("pass {}", choices.join(" or ")),
        )
    }

    pub fn describe(&self, columns: impl Iterator<Item = usize>) -> String {
        let named: Vec<_> =
            columns.map(|at| &self.cells[at]).filter(|cell| !cell.is_empty()).collect();
        list(named.into_iter().map(|cell| quoted(cell)))
    }
}
