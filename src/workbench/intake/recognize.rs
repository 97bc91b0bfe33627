//! Tells what a file is by its content, whatever its name.

use std::collections::BTreeSet;

use super::Dropped;
use crate::book::Options;
use crate::book::survey::Survey;
use crate::notation::{Problem, ProblemKind};
use crate::planning::EarlierPlan;
use crate::plant::Table;
use crate::sheets::{self, Dialect, Spreadsheet};
use crate::workbench::desk::Desk;
use crate::workbench::refusal::{Answer, Refusal};
use crate::workbench::workspace::Files;

/// No more of a text is looked at to tell its kind.
const START: usize = 64 << 10;
/// No larger workbook is a plant's.
const LARGEST_PLANT: usize = 16 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Plant,
    Table(Table),
    Book,
    Plan,
}

impl Kind {
    /// In the order in which they are taken.
    fn all() -> impl Iterator<Item = Self> {
        [Self::Plant].into_iter().chain(Table::ALL.map(Self::Table)).chain([Self::Book, Self::Plan])
    }

    /// Its place in that order.
    pub fn turn(self) -> Option<usize> {
        Self::all().position(|kind| kind == self)
    }

    /// What the page's script calls it.
    fn role(self) -> &'static str {
        match self {
            Self::Plant => "plant",
            Self::Table(table) => table.name(),
            Self::Book => "book",
            Self::Plan => "plan",
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Plant => "a plant",
            Self::Table(Table::Lines) => "a table of lines",
            Self::Table(Table::Rates) => "a table of rates",
            Self::Table(Table::Changeovers) => "a table of changeovers",
            Self::Table(Table::Closed) => "a table of closed times",
            Self::Book => "an order book",
            Self::Plan => "an earlier plan",
        }
    }
}

/// The kind of the file that is `at` a place in its drop. Asks if that is unclear.
pub(super) fn kind_of(
    file: &Dropped,
    at: usize,
    desk: &Desk,
    files: &Files,
) -> Result<Kind, Refusal> {
    let said = Kind::all().find(|kind| Some(kind.role()) == file.role.as_deref());
    let awaited = desk.awaited_tables(&desk.form(files)?);
    let is_expected = |kind: &Kind| {
        said == Some(*kind) || awaited.iter().any(|&table| *kind == Kind::Table(table))
    };
    let possible = possible_kinds(file, desk, files, is_expected)?;
    let expected: Vec<Kind> = possible.iter().copied().filter(is_expected).collect();

    let choices = match (said, &possible[..]) {
        (Some(said), _) if possible.is_empty() || possible.contains(&said) => return Ok(said),
        // The button for a book is the page's first, and takes any file.
        (Some(said), [other, ..]) if said != Kind::Book => {
            let finding =
                format!("{} is {}, and not {}", file.label(), other.words(), said.words());
            return Err(ProblemKind::Unreadable.problem(finding, "choose another file").into());
        }
        (_, &[only]) => return Ok(only),
        (_, []) if desk.book.is_none() && awaited.is_empty() => return Ok(Kind::Book),
        (_, []) => [Kind::Book].into_iter().chain(Table::ALL.map(Kind::Table)).collect(),
        _ if expected.len() == 1 && !possible.contains(&Kind::Book) => return Ok(expected[0]),
        _ => possible,
    };
    let answer = |kind: Kind| Answer {
        label: format!("It is {}", kind.words()),
        roles: [(at, kind.role())].into(),
    };
    let text = format!("What is {}? Its columns do not say.", file.label());
    Err(Refusal::Question { text, answers: choices.into_iter().map(answer).collect() })
}

pub(super) fn is_plant(file: &Dropped) -> bool {
    if sheets::is_workbook(&file.bytes) { is_plant_workbook(file) } else { starts_as_toml(file) }
}

/// Whether it has more of a plant than one table, and no orders. If it is said to be a plant, one table will do.
fn is_plant_workbook(file: &Dropped) -> bool {
    if file.bytes.len() > LARGEST_PLANT {
        return false;
    }
    let form = file.plant_form().unwrap_or_default();
    if form.is_empty() {
        return false;
    }
    let is_said = file.role.as_deref() == Some(Kind::Plant.role());
    let is_one_table = form.len() == 1 && form.keys().all(|key| Table::called(key).is_some());
    is_said || (!is_one_table && !has_orders(file, &Options::default()))
}

/// Whether its first line, after any comments, sets a key or opens a section.
fn starts_as_toml(file: &Dropped) -> bool {
    let is_key = |text: &str| {
        let text = text.trim().trim_matches(['"', '\'']);
        !text.is_empty()
            && text.chars().all(|letter| letter.is_ascii_alphabetic() || "_-.".contains(letter))
    };
    let start = start_of(file);
    let mut lines =
        start.split(['\r', '\n']).map(|line| line.split('#').next().unwrap_or_default().trim());
    let Some(first) = lines.find(|line| !line.is_empty()) else { return false };
    match first.split_once('=') {
        // A CSV file may start by naming its delimiter.
        Some((key, _)) => is_key(key) && key != "sep",
        None => {
            first.starts_with('[') && first.ends_with(']') && is_key(first.trim_matches(['[', ']']))
        }
    }
}

/// What a file could be, by its content. A book is taken for a table only if that `is_expected`.
fn possible_kinds(
    file: &Dropped,
    desk: &Desk,
    files: &Files,
    is_expected: impl Fn(&Kind) -> bool,
) -> Result<Vec<Kind>, Problem> {
    let start = start_of(file);
    if is_plant(file) {
        return Ok(vec![Kind::Plant]);
    }
    if start.starts_with("<!DOCTYPE html>") && start.contains("<title>Production plan: ") {
        let finding = format!("{} is a plan's page, which is only for reading", file.label());
        let help = "to keep that plan's promises, drop its workbook";
        return Err(ProblemKind::Unreadable.problem(finding, help));
    }
    if start.trim_start().starts_with('{') || EarlierPlan::has_own_header(file.source()) {
        return Ok(vec![Kind::Plan]);
    }

    if let Err(problem) = Spreadsheet::open(file.source(), Dialect::default(), |_| 0) {
        return Err(sheets::lock_file(&file.name).unwrap_or(problem).within(file.label()));
    }
    let corrections = Options { sheet: None, ..desk.book_settings(files)?.file.book };
    let is_book = has_orders(file, &Options::default()) || has_named_orders(file, &corrections);
    let plant = desk.plant_so_far(files)?.plant;
    let fits = |kind: &Kind| match *kind {
        Kind::Table(table) => plant.recognizes(table, file.source()),
        Kind::Plan => EarlierPlan::read(file.source(), &file.name).is_ok(),
        Kind::Plant | Kind::Book => false,
    };
    let mut kinds = if is_book { vec![Kind::Book] } else { Vec::new() };
    kinds.extend(Kind::all().filter(|kind| !is_book || is_expected(kind)).filter(fits));
    // Two tables may have the same headers, as closed times and changeovers do.
    let is_readable = |kind: &Kind| match *kind {
        Kind::Table(table) => plant.clone().read_table(table, file.source(), "").is_ok(),
        _ => true,
    };
    if kinds.len() > 1 && kinds.iter().any(is_readable) {
        kinds.retain(is_readable);
        // No other table is made of dates.
        if !is_book && kinds.contains(&Kind::Table(Table::Closed)) {
            kinds = vec![Kind::Table(Table::Closed)];
        }
    }
    if kinds.is_empty()
        && survey(file, &Options::default()).is_none_or(|survey| survey.columns.len() < 2)
    {
        let finding = format!("{} is no order book, plant or plan", file.label());
        let help = "give a spreadsheet with a header, and a row for each order";
        return Err(ProblemKind::Unreadable.problem(finding, help));
    }
    Ok(kinds)
}

fn survey(file: &Dropped, options: &Options) -> Option<Survey> {
    Survey::new(file.source(), options, None, &BTreeSet::new())
}

fn has_orders(file: &Dropped, options: &Options) -> bool {
    survey(file, options).is_some_and(|survey| survey.has_orders)
}

/// The same by the columns that the `corrections` name. Any table has a column with a given number.
fn has_named_orders(file: &Dropped, corrections: &Options) -> bool {
    let mut named = [&corrections.quantity, &corrections.due].into_iter().flatten();
    named.any(|name| name.parse::<usize>().is_err()) && has_orders(file, corrections)
}

fn start_of(file: &Dropped) -> String {
    let start = &file.bytes[..file.bytes.len().min(START)];
    sheets::decode(start).map_or_else(|_| String::from_utf8_lossy(start).into(), String::from)
}
