//! Chooses the sheet that holds the orders, by taking each likely one through the first two phases.

use super::header::Header;
use super::layout::{self, Layout};
use super::options::Options;
use super::rows::Rows;
use super::select;
use crate::notation::text::{list, quoted};
use crate::notation::{Problem, ProblemKind};
use crate::sheets::{Preview, Sheet, Spreadsheet};

struct Candidate {
    sheet: Sheet,
    /// How much it looks like a book. The greater is tried first.
    likeness: (bool, bool, bool, usize, usize),
    layout: Result<Layout, Problem>,
}

/// The layout and the rows of the likeliest sheet that has any orders.
pub(super) fn find_orders(
    file: &mut Spreadsheet<'_>,
    options: &Options,
) -> Result<(Layout, Rows), Problem> {
    let mut candidates = candidates(file, options)?;
    candidates.sort_by_key(|candidate| std::cmp::Reverse(candidate.likeness));

    let (mut chosen, mut chosen_likeness, mut names) = (None, None, Vec::new());
    for Candidate { sheet, likeness, layout } in candidates {
        let (is_complete, has_rows, ..) = likeness;
        let is_settled = !names.is_empty() && chosen_likeness != Some(likeness);
        if chosen.is_some() && (is_settled || !is_complete || !has_rows) {
            break;
        }
        let found = layout.and_then(|layout| Ok((select::rows(file, &layout)?, layout)));
        let has_orders = !found.as_ref().is_ok_and(|(rows, _)| rows.numbers.is_empty());
        if chosen.is_none() || has_orders {
            chosen = Some(found.map_err(|problem| sheet.locate(problem)));
            chosen_likeness = Some(likeness);
        }
        names.extend(sheet.name.filter(|_| has_orders));
    }
    if names.len() > 1 {
        let message = format!("sheets {} each hold orders", describe(&names));
        return Err(ProblemKind::Ambiguous.problem(message, "choose one with --sheet NAME"));
    }
    let (rows, layout) = chosen.ok_or_else(layout::empty)??;
    Ok((layout, rows))
}

fn candidates(file: &mut Spreadsheet<'_>, options: &Options) -> Result<Vec<Candidate>, Problem> {
    let is_wanted = |sheet: &Sheet| match (&sheet.name, &options.sheet) {
        (Some(name), Some(wanted)) => name.trim().to_lowercase() == wanted.trim().to_lowercase(),
        _ => true,
    };
    let (mut candidates, mut names) = (Vec::new(), Vec::new());
    file.previews(is_wanted, |preview| {
        names.extend(preview.sheet.name.clone());
        if is_wanted(&preview.sheet) {
            candidates.push(Candidate::new(&preview, options));
        }
    })?;
    if let (Some(wanted), []) = (&options.sheet, &candidates[..]) {
        let message = format!("there is no sheet {} among {}", quoted(wanted), describe(&names));
        return Err(ProblemKind::Setting.problem(message, "give --sheet one of those"));
    }
    Ok(candidates)
}

impl Candidate {
    fn new(preview: &Preview, options: &Options) -> Self {
        let (sheet, header) = (preview.sheet.clone(), layout::find_header(preview, options));
        let likeness = header.as_ref().map_or(Default::default(), |header| {
            let has_rows = preview.rows().any(|row| row.number > header.row);
            match header.score(options) {
                Header::COMPLETE.. => (true, has_rows, !sheet.is_hidden, 0, 0),
                score => (false, false, !sheet.is_hidden, score, header.filled()),
            }
        });
        let layout = header.and_then(|header| Layout::new(sheet.clone(), header, options));
        Self { sheet, likeness, layout }
    }
}

fn describe(names: &[String]) -> String {
    list(names.iter().map(|name| quoted(name)))
}
