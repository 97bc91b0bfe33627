//! Reads a plan that `duely` wrote, also after a spreadsheet program has saved it again.

use std::borrow::Cow;
use std::io::{Read, Seek};
use std::path::Path;

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::book::is_label;
use crate::notation::number::{self, Mark};
use crate::notation::stamp::Form;
use crate::notation::text::{is_formula, printable, quoted};
use crate::notation::{Decimal, Problem, ProblemKind, date};
use crate::sheets::{self, Dialect, Row, Spreadsheet, Texts, open_file};

/// A larger file is no plan for a book within the limits.
const MAX_JSON: u64 = 8 << 30;
const HELP: &str = "give --keep a .csv or .json file that `duely plan` wrote";

/// An earlier plan in CSV or JSON, whose accepted orders are to stay accepted.
#[derive(Debug, Default)]
pub struct EarlierPlan {
    pub(super) name: String,
    pub(super) ids: Texts,
    pub(super) orders: Vec<EarlierOrder>,
    /// Whether a spreadsheet may have taken its ids for numbers or dates.
    pub(super) is_spreadsheet: bool,
}

/// What cannot be read is `None`. It only serves to tell orders apart and to see what changed.
#[derive(Clone, Copy, Debug)]
pub(super) struct EarlierOrder {
    pub is_accepted: bool,
    pub row: Option<Decimal>,
    pub quantity: Option<Decimal>,
    /// The quantity if a spreadsheet has given it a thousands mark.
    pub grouped_quantity: Option<Decimal>,
    pub due: Option<Decimal>,
    pub start: Option<Decimal>,
}

const COLUMNS: [&str; 6] = ["id", "status", "row", "quantity", "due", "start"];

impl EarlierPlan {
    /// Reads the file at `path`, whose kind is told from its content.
    ///
    /// # Errors
    ///
    /// The same as [`EarlierPlan::read`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Problem> {
        let (file, name) = open_file(path.as_ref())?;
        Self::read(file, &name)
    }

    /// Reads all of `source`, which messages will call `name`.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or is not a plan.
    pub fn read(mut source: impl Read + Seek, name: &str) -> Result<Self, Problem> {
        let mut plan = Self { name: printable(name).into(), ..Self::default() };
        let mut start = Vec::new();
        let read = source
            .by_ref()
            .take(256)
            .read_to_end(&mut start)
            .map_err(sheets::cannot_read)
            .and_then(|_| {
                if encoding_rs::UTF_8.decode(&start).0.trim_start().starts_with(['{', '[']) {
                    source.take(MAX_JSON).read_to_end(&mut start).map_err(sheets::cannot_read)?;
                    plan.read_json(&encoding_rs::UTF_8.decode(&start).0)
                } else {
                    plan.read_rows(source)
                }
            });
        read.map_err(|problem| problem.within(&plan.name)).map(|()| plan)
    }

    pub(super) fn has_only_row_numbers(&self) -> bool {
        self.ids
            .iter()
            .zip(&self.orders)
            .all(|(id, order)| order.row.is_some_and(|row| row.to_string() == id))
    }

    fn read_json(&mut self, text: &str) -> Result<(), Problem> {
        #[derive(Deserialize)]
        struct Version {
            format: u64,
        }
        #[derive(Deserialize)]
        struct Json<'a> {
            #[serde(borrow)]
            orders: Vec<JsonOrder<'a>>,
        }
        #[derive(Deserialize)]
        struct JsonOrder<'a> {
            #[serde(borrow)]
            id: Cow<'a, str>,
            #[serde(borrow)]
            status: Cow<'a, str>,
            row: Option<&'a RawValue>,
            quantity: Option<&'a RawValue>,
            due: Option<&'a RawValue>,
            start: Option<&'a RawValue>,
        }
        let no_plan = |error: serde_json::Error| not_a_plan(&printable(&error.to_string()));
        if let format @ (0 | 2..) = serde_json::from_str::<Version>(text).map_err(no_plan)?.format {
            return Err(ProblemKind::Unreadable.problem(
                format!("it is in format {format}, and this version reads format 1"),
                "use a newer duely",
            ));
        }
        for (number, order) in
            (1..).zip(serde_json::from_str::<Json<'_>>(text).map_err(no_plan)?.orders)
        {
            let [row, quantity, due, start] = [order.row, order.quantity, order.due, order.start]
                .map(|raw| raw.map_or("", |raw| raw.get().trim_matches('"')));
            self.push([&order.id, &order.status, row, quantity, due, start])
                .map_err(|problem| problem.within(format!("order {number}")))?;
        }
        Ok(())
    }

    fn read_rows(&mut self, source: impl Read + Seek) -> Result<(), Problem> {
        self.is_spreadsheet = true;
        let score = |row: Row<'_>| columns(row).iter().flatten().count();
        let mut file = Spreadsheet::open(source, Dialect::default(), score)?;
        let mut found = None;
        file.previews(
            |_| true,
            |preview| {
                let mut headers = preview.rows().map(|row| (row.number, columns(row)));
                let header = headers.find(|(_, columns)| matches!(columns, [Some(_), Some(_), ..]));
                found = found.take().or(header.map(|header| (preview.sheet.clone(), header)));
            },
        )?;
        let (sheet, (header, columns)) = found
            .ok_or_else(|| not_a_plan("it has no id and status columns, as a CSV plan does"))?;

        file.each_row(&sheet, |row| {
            let cells = columns.map(|column| column.map_or("", |at| row.cell(at).text));
            // Someone may have added totals, which have no status.
            let is_totals = cells[1].is_empty() && (cells[0].is_empty() || is_label(cells[0]));
            if row.number <= header || is_totals {
                return Ok(());
            }
            self.push(cells).map_err(|problem| problem.within(format!("row {}", row.number)))
        })
    }

    /// Takes an order's [`COLUMNS`].
    fn push(&mut self, [id, status, row, quantity, due, start]: [&str; 6]) -> Result<(), Problem> {
        let is_accepted = status.eq_ignore_ascii_case("accepted");
        if !is_accepted && !status.eq_ignore_ascii_case("rejected") {
            return Err(ProblemKind::Unreadable.problem(
                format!("the status {} is neither accepted nor rejected", quoted(status)),
                HELP,
            ));
        } else if !self.ids.has_room_for(id) {
            return Err(ProblemKind::Limit.problem("its ids are past the limit of 4 GiB", HELP));
        }
        // The apostrophe is the guard that kept the id from being run as a formula.
        self.ids.push(
            id.strip_prefix('\'').filter(|_| self.is_spreadsheet && is_formula(id)).unwrap_or(id),
        );
        let grouping = if quantity.contains(',') { Mark::Point } else { Mark::Comma };
        let grouped_quantity =
            number::parse(quantity, grouping).ok().filter(|_| self.is_spreadsheet);
        let [row, quantity, due, start] = [row, quantity, due, start].map(figure);
        self.orders.push(EarlierOrder { is_accepted, row, quantity, grouped_quantity, due, start });
        Ok(())
    }
}

/// A number, or a time as seconds since 1970. A plan is written with no thousands marks, so a
/// comma is decimal.
fn figure(text: &str) -> Option<Decimal> {
    if text.contains(':') {
        let stamp = date::parse(text)?;
        let Form::Offset(offset) = stamp.form else { return None };
        return Some(Decimal::new(stamp.wall - i64::from(offset), 0));
    }
    let mark = if text.contains(',') { Mark::Comma } else { Mark::Point };
    number::parse(text, mark).ok()
}

fn not_a_plan(why: &str) -> Problem {
    ProblemKind::Unreadable.problem(format!("it is not a plan: {why}"), HELP)
}

/// Where each of [`COLUMNS`] is.
fn columns(row: Row<'_>) -> [Option<usize>; 6] {
    COLUMNS.map(|name| row.cells().position(|cell| cell.text.eq_ignore_ascii_case(name)))
}
