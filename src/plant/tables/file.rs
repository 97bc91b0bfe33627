//! Reads a table from a CSV file or a workbook. It is a list, with a column for each key, or a matrix:
//! changeovers with "from" down and "to" across, or rates with products down and lines across.

use super::{Record, Table};
use crate::notation::number::{self, Mark};
use crate::notation::span;
use crate::notation::text::{list, quoted};
use crate::notation::{Problem, ProblemKind};
use crate::plant::Plant;
use crate::sheets::{Dialect, Kind, Row, Sheet, Source, Spreadsheet};

/// Other headers that mean a key.
const OTHER_NAMES: [(&str, &str); 6] = [
    ("name", "line machine resource workcenter linename"),
    ("line", "machine resource workcenter"),
    ("product", "material sku article"),
    ("from", "fromproduct"),
    ("to", "toproduct"),
    ("time", "duration changeover changeovertime setup setuptime"),
];

struct Header {
    row: u32,
    cells: Vec<String>,
    /// The column of each key.
    places: Vec<Option<usize>>,
    /// In a matrix: the key that is across the top, and the one that is in the cells.
    matrix: Option<(usize, usize)>,
    /// Whether it names the first key, which the corner of a matrix need not.
    is_labelled: bool,
}

pub(super) fn read(
    plant: &mut Plant,
    table: Table,
    file: impl Source,
    name: &str,
) -> Result<(), Problem> {
    let score = |row: Row<'_>| {
        Header::new(row, table).map_or(0, |header| 1 + header.places.iter().flatten().count())
    };
    let mut file = Spreadsheet::open(file, Dialect::default(), score)
        .map_err(|problem| problem.within(name))?;
    let (sheet, header, passed_over) =
        find(&mut file, table).map_err(|problem| problem.within(name))?;

    let source =
        sheet.name.as_ref().map_or(name.into(), |sheet| format!("{name}, sheet {}", quoted(sheet)));
    plant.start_table(table, format!("{source}, row"));
    if let (unused @ [_, ..], None) = (&header.others().collect::<Vec<_>>()[..], header.matrix) {
        let (unused, keys) =
            (list(unused.iter().map(|&at| quoted(&header.cells[at]))), table.keys().0.join(", "));
        let advice = format!("The columns of {} are {keys}.", table.name());
        plant.notes.warn(format!("In {source}, {unused} is not used."), advice);
    }
    if !passed_over.is_empty() {
        let sheets = list(passed_over.iter().map(|name| quoted(name)));
        let name = table.name();
        plant.notes.warn(
            format!("The {name} are read from {source}, and not from {sheets}."),
            format!(
                "Put them all on one sheet, with a column for the line, and call it \"{name}\"."
            ),
        );
    }
    header.check().map_err(|problem| problem.within(format!("{source}, row {}", header.row)))?;
    let has_decimal_commas = file.origin.delimiter == Some(b';');
    let mut is_empty = true;
    let added = file.each_row(&sheet, |row| {
        is_empty &= row.number <= header.row;
        if row.number > header.row {
            header.add(row, table, has_decimal_commas, plant)
        } else {
            Ok(())
        }
    });
    if is_empty {
        let name = table.name();
        plant.notes.warn(
            format!("{source} has no rows under its header, so the plant has no {name}."),
            "",
        );
    }
    added.map(drop).map_err(|problem| problem.within(source))
}

/// The sheet that is called as the table is, or else the first that shows and has a header. In that
/// case it also gives the names of any others like it.
fn find(file: &mut Spreadsheet<'_>, table: Table) -> Result<(Sheet, Header, Vec<String>), Problem> {
    let mut found = Vec::new();
    file.previews(
        |_| true,
        |preview| {
            // A title of several cells could pass for the top of a matrix.
            let mut headers = preview.rows().filter_map(|row| Header::new(row, table));
            let header =
                headers.clone().find(|header| header.is_labelled).or_else(|| headers.next());
            found.extend(header.map(|header| (preview.sheet.clone(), header)));
        },
    )?;
    let is_named = |sheet: &Sheet| {
        sheet.name.as_ref().is_some_and(|name| name.eq_ignore_ascii_case(table.name()))
    };
    found.sort_by_key(|(sheet, header)| (!is_named(sheet), sheet.is_hidden, !header.is_labelled));
    let mut found = found.into_iter();
    let best = found.next().map(|(sheet, header)| {
        let is_alike = |(other, theirs): &(Sheet, Header)| {
            !is_named(&sheet) && !other.is_hidden && theirs.cells.first() == header.cells.first()
        };
        let others = found.filter(is_alike).filter_map(|(other, _)| other.name).collect();
        (sheet, header, others)
    });
    best.ok_or_else(|| {
        let (keys, required) = table.keys();
        let matrix =
            ["", ", or products down and lines across", ", or \"from\" down and \"to\" across"]
                [table as usize];
        let help = format!("give it the columns {}{matrix}", keys[..required].join(", "));
        ProblemKind::Setting
            .problem(format!("found no header for a table of {}", table.name()), help)
    })
}

/// A header with plain brackets in place of full-width ones.
fn narrowed(header: &str) -> String {
    header.replace('（', "(").replace('）', ")")
}

/// Whether a header means `key`, whatever unit it shows.
fn means(header: &str, key: &str) -> bool {
    let name = header.split(['(', '[']).next().unwrap_or_default().to_lowercase();
    let mut words: Vec<&str> = name
        .split(|letter: char| !letter.is_alphanumeric() && letter != '/')
        .filter(|word| !word.is_empty())
        .collect();
    let is_unit = |word: &&str| match key {
        "time" => span::unit_in_header(word).is_some() && word.chars().all(char::is_alphabetic),
        "rate" => word.contains('/') || *word == "tph",
        _ => false,
    };
    let had_unit = words.pop_if(|word| is_unit(word)).is_some();
    let (name, others) = (words.concat(), OTHER_NAMES.iter().filter(|(known, _)| *known == key));
    name == key.replace('_', "")
        || had_unit && name.is_empty() && header.len() > 1
        || others.flat_map(|(_, names)| names.split(' ')).any(|other| other == name)
}

impl Header {
    fn new(row: Row<'_>, table: Table) -> Option<Self> {
        let (keys, required) = table.keys();
        let cells: Vec<String> = row.cells().map(|cell| narrowed(cell.text)).collect();
        let mut places: Vec<_> =
            keys.iter().map(|key| cells.iter().position(|cell| means(cell, key))).collect();
        let (is_list, is_labelled) =
            (places[..required].iter().all(Option::is_some), places[0].is_some());
        let matrix = match table {
            _ if is_list => None,
            Table::Rates if places[2].is_none() && places[1].is_none_or(|at| at == 0) => {
                Some((2, 1))
            }
            Table::Changeovers if places[1].is_none() && places[2].is_none_or(|at| at == 0) => {
                Some((1, 2))
            }
            _ => return None,
        };
        places[0].get_or_insert(usize::from(
            table == Table::Changeovers && cells.first().is_some_and(|cell| means(cell, "line")),
        ));
        let header = Self { row: row.number, cells, places, matrix, is_labelled };
        (is_list || header.others().next().is_some()).then_some(header)
    }

    /// The columns that have a header, and are no key's.
    fn others(&self) -> impl Iterator<Item = usize> {
        (0..self.cells.len())
            .filter(|&at| !self.cells[at].is_empty() && !self.places.contains(&Some(at)))
    }

    /// Refuses a header that says what would otherwise be passed over.
    fn check(&self) -> Result<(), Problem> {
        let corner = self.cells[self.places[0].unwrap_or(0)].to_lowercase();
        if self.matrix.is_some() && corner.starts_with("to") && corner.contains("from") {
            let message = format!("{} may have \"to\" down and \"from\" across", quoted(&corner));
            return Err(ProblemKind::Setting.problem(
                message,
                "put \"from\" down and \"to\" across, and write \"from\" in the corner",
            ));
        }
        self.places.iter().flatten().try_for_each(|&at| span::check_header(&self.cells[at]))
    }

    fn add(
        &self,
        row: Row<'_>,
        table: Table,
        has_decimal_commas: bool,
        plant: &mut Plant,
    ) -> Result<(), Problem> {
        let in_row = |problem: Problem| problem.within(format!("row {}", row.number));
        let refuse = |what: &str, help: &str| Err(in_row(ProblemKind::Setting.problem(what, help)));
        let is_headed = |at: usize| {
            self.cells.get(at).is_some_and(|cell| !cell.is_empty())
                || self.places.contains(&Some(at))
        };
        if (0..row.width()).any(|at| !is_headed(at) && !row.cell(at).text.is_empty()) {
            return refuse(
                "a cell has no header above it",
                "look for a comma within a cell, or give the column a header",
            );
        } else if row.cells().any(|cell| cell.kind == Kind::Uncalculated) {
            return refuse(
                "a formula was never calculated",
                "open the workbook in a spreadsheet program, recalculate it and save it",
            );
        }

        let is_grouped = |text: &str| {
            let readings = [Mark::Comma, Mark::Point].map(|mark| number::parse(text, mark));
            let has_two = matches!(readings, [Ok(by_comma), Ok(by_point)] if by_comma != by_point);
            has_decimal_commas && text.contains('.') && has_two
        };
        let measures = self.places[table.measure()].filter(|_| self.matrix.is_none()).into_iter();
        let measures = measures.chain(self.others().filter(|_| self.matrix.is_some()));
        if let Some(cell) = measures.map(|at| row.cell(at).text).find(|text| is_grouped(text)) {
            return refuse(
                &format!("the point in {} could mark thousands or decimals", quoted(cell)),
                "write it with no thousands mark, or with a decimal comma",
            );
        }

        let mut record = Record { number: row.number, ..Record::default() };
        for (cell, place) in record.cells.iter_mut().zip(&self.places) {
            *cell = place.map_or("", |at| row.cell(at).text);
        }
        let Some((across, within)) = self.matrix else {
            record.header = self.places[table.measure()].map_or("", |at| &self.cells[at]);
            return plant.add_row(table, &record).map_err(in_row);
        };

        // The corner may have the unit.
        record.header = &self.cells[self.places[0].unwrap_or(0)];
        for at in self.others() {
            let is_diagonal = record.cells[0] == self.cells[at] && !record.cells[0].contains('*');
            let text = match (table, row.cell(at).text) {
                (Table::Rates, "-") => "none",
                (_, "" | "-") => continue,
                // A product never changes to itself, whatever stands there.
                (Table::Changeovers, _) if is_diagonal => "0",
                (_, text) => text,
            };
            (record.cells[across], record.cells[within]) = (&self.cells[at], text);
            let in_column = |problem: Problem| {
                in_row(problem.within(format!("column {}", quoted(&self.cells[at]))))
            };
            plant.add_row(table, &record).map_err(in_column)?;
        }
        Ok(())
    }
}
