//! Chooses the sheet that holds the orders, by taking each likely one through the first two phases.

use super::layout::Layout;
use super::layout::find_header::{Certainty, FoundHeader};
use super::options::Options;
use super::rows::Rows;
use super::rows::select;
use crate::notation::text::{list, quoted};
use crate::notation::{Choice, Problem, ProblemKind, phrase};
use crate::settings::Setting;
use crate::sheets::{Preview, Sheet, Spreadsheet};

struct Candidate {
    sheet: Sheet,
    likeness: Likeness,
    layout: Result<Layout, Problem>,
}

/// How much a sheet looks like a book. The greater is tried first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Likeness {
    /// Whether it has a whole header, and rows under it.
    has_rows: bool,
    certainty: Certainty,
    is_visible: bool,
    /// For a header that lacks something, its score and its width.
    nearness: (usize, usize),
}

/// The layout and the rows of the likeliest sheet that has any orders.
pub(super) fn find_orders(
    file: &mut Spreadsheet<'_>,
    options: &Options,
) -> Result<(Layout, Rows), Problem> {
    let mut candidates = candidates(file, options)?;
    candidates.sort_by_key(|candidate| std::cmp::Reverse(candidate.likeness));

    let mut chosen = None;
    let mut chosen_likeness = None;
    // The sheets that have orders. Once there is one, only those as likely are still tried.
    let mut names = Vec::new();
    for Candidate { sheet, likeness, layout } in candidates {
        let is_settled = !names.is_empty() && chosen_likeness != Some(likeness);
        if chosen.is_some() && (is_settled || !likeness.has_rows) {
            break;
        }
        let found = layout.and_then(|layout| Ok((select::rows(file, &layout, options)?, layout)));
        let has_orders = match &found {
            Ok((rows, _)) => !rows.numbers.is_empty(),
            // Its problem is worth more to the user than an empty book.
            Err(_) => true,
        };
        if chosen.is_none() || has_orders {
            chosen = Some(found.map_err(|problem| sheet.locate(problem)));
            chosen_likeness = Some(likeness);
        }
        if has_orders {
            names.extend(sheet.name);
        }
    }
    if names.len() > 1 {
        return Err(ambiguous(names));
    }
    let (rows, layout) = chosen.ok_or_else(empty)??;
    Ok((layout, rows))
}

fn candidates(file: &mut Spreadsheet<'_>, options: &Options) -> Result<Vec<Candidate>, Problem> {
    let is_wanted = |sheet: &Sheet| is_wanted(sheet, options);
    let (mut candidates, mut names) = (Vec::new(), Vec::new());
    file.previews(is_wanted, |preview| {
        names.extend(preview.sheet.name.clone());
        if is_wanted(&preview.sheet) {
            candidates.push(Candidate::new(&preview, options));
        }
    })?;
    if candidates.is_empty()
        && let Some(wanted) = &options.sheet
    {
        let message = format!("there is no sheet {} among {}", quoted(wanted), describe(&names));
        return Err(ProblemKind::Setting.problem(message, phrase!("give " Sheet " one of those")));
    }
    Ok(candidates)
}

impl Candidate {
    fn new(preview: &Preview, options: &Options) -> Self {
        let sheet = preview.sheet.clone();
        let Some(found) = FoundHeader::find(preview, options) else {
            return Self { sheet, likeness: Likeness::default(), layout: Err(empty()) };
        };
        let likeness = Likeness::new(&sheet, &found, options);
        Self { layout: Layout::new(sheet.clone(), &found, options), sheet, likeness }
    }
}

impl Likeness {
    pub fn new(sheet: &Sheet, found: &FoundHeader<'_>, options: &Options) -> Self {
        let FoundHeader { header, sample, certainty } = found;
        let is_whole = *certainty != Certainty::Lacking;
        Self {
            has_rows: is_whole && !sample.is_empty(),
            certainty: *certainty,
            is_visible: !sheet.is_hidden,
            nearness: if is_whole { (0, 0) } else { (header.score(options), header.filled()) },
        }
    }
}

/// Whether the options allow the orders to be on `sheet`.
pub(super) fn is_wanted(sheet: &Sheet, options: &Options) -> bool {
    match (&sheet.name, &options.sheet) {
        (Some(name), Some(wanted)) => name.trim().to_lowercase() == wanted.trim().to_lowercase(),
        _ => true,
    }
}

fn ambiguous(names: Vec<String>) -> Problem {
    let message = format!("sheets {} each hold orders", describe(&names));
    let advice = phrase!("choose one with "(Sheet = "NAME"));
    let mut problem = ProblemKind::Ambiguous.problem(message, advice);
    for name in names {
        problem.diagnostic.offer(quoted(&name), Setting::Sheet, Choice::Text(name));
    }
    problem
}

fn empty() -> Problem {
    let help = "give a file with a header row and a row for each order";
    ProblemKind::Unreadable.problem("it is empty", help)
}

fn describe(names: &[String]) -> String {
    list(names.iter().map(|name| quoted(name)))
}
