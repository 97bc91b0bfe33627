//! A plan for a terminal: the answer, what it rests on, and aligned tables.

use std::io::{self, BufWriter, Write};

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::fields::Field;
use super::words::{self, Column};
use crate::notation::text::{LISTED, grouped, printable};
use crate::planning::{Entry, Plan};

/// Text is cut at this width, unless every row is asked for.
const WIDEST_TEXT: usize = 28;
/// A cut table still shows this many orders.
const FEWEST_ROWS: usize = 3;

/// How much of a plan [`table`] shows. The default is all of it, in plain text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableStyle {
    /// Cuts the tables so that the whole is about this many lines.
    pub lines: Option<usize>,
    /// Leaves the tables out.
    pub summary_only: bool,
    /// Makes headings bold, with ANSI codes.
    pub bold: bool,
}

impl TableStyle {
    pub(super) fn heading(self, text: &str) -> String {
        if self.bold { format!("\x1B[1m{text}\x1B[0m") } else { text.into() }
    }

    fn is_cut(self) -> bool {
        self.lines.is_some() || self.summary_only
    }
}

/// Writes the answer, the assumptions and the orders for people to read. No control character of
/// the book's gets through.
pub fn table(plan: &Plan<'_>, style: TableStyle, out: impl Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    let mut lines = vec![style.heading(&words::headline(plan))];
    lines.extend(
        words::verdict(plan).split_inclusive(". ").map(|sentence| sentence.trim_end().into()),
    );
    lines.extend(warnings(plan, style));
    lines.push(String::new());
    let facts = words::facts(plan);
    let width = facts.iter().map(|(label, _)| label.len()).max().unwrap_or(0);
    lines.extend(facts.iter().map(|(label, fact)| format!("  {label:width$}  {fact}")));
    lines.extend(notes(plan, style));
    writeln!(out, "{}", lines.join("\n"))?;
    if style.summary_only {
        return out.flush();
    }

    // Each table has a blank line, a heading, titles and a closing line, and the hint takes two.
    let room = style
        .lines
        .map_or(usize::MAX, |most| most.saturating_sub(lines.len() + 12).max(2 * FEWEST_ROWS));
    let (accepted, rejected) = (plan.accepted().len(), plan.rejected().len());
    let shown_accepted = accepted.min(room - rejected.min(room / 2));
    let shown_rejected = rejected.min(room - shown_accepted);
    write_orders(
        "Accepted, in running order",
        &words::columns(plan, true),
        plan.accepted(),
        shown_accepted,
        style,
        &mut out,
    )?;
    write_orders(
        "Rejected",
        &words::columns(plan, false),
        plan.rejected(),
        shown_rejected,
        style,
        &mut out,
    )?;
    if rejected > 0 {
        writeln!(out, "  {}", words::OFFERS)?;
    }
    if shown_accepted + shown_rejected < accepted + rejected {
        writeln!(
            out,
            "\nFor every order, add --format table, or -o plan.csv, plan.xlsx or plan.html."
        )?;
    }
    out.flush()
}

pub(super) fn warnings(plan: &Plan<'_>, style: TableStyle) -> impl Iterator<Item = String> {
    let line = move |warning| format!("{} {warning}", style.heading("Warning:"));
    plan.warnings().iter().flat_map(move |warning| [String::new(), line(warning)])
}

/// The lines on what changed, was assumed and was skipped.
pub(super) fn notes(plan: &Plan<'_>, style: TableStyle) -> Vec<String> {
    let mut lines = Vec::new();
    for (heading, notes) in words::notes(plan, if style.is_cut() { LISTED } else { usize::MAX }) {
        lines.extend([String::new(), style.heading(&heading)]);
        lines.extend(notes.iter().map(|note| format!("  {note}")));
    }
    lines
}

fn write_orders<'a>(
    heading: &str,
    columns: &[Column],
    orders: impl ExactSizeIterator<Item = Entry<'a>> + Clone,
    shown: usize,
    style: TableStyle,
    out: &mut impl Write,
) -> io::Result<()> {
    let hidden = orders.len() - shown;
    if shown == 0 {
        return Ok(());
    }
    let rows = orders.take(shown).map(|entry| {
        columns.iter().map(|column| cell((column.field)(&entry), style)).collect::<Vec<_>>()
    });
    // Numbers line up at their decimal points, so each column has a width on either side of one.
    let decimals = |column: &Column, cell: &str| {
        cell.find('.').filter(|_| column.is_number).map_or(0, |point| cell.len() - point)
    };
    let mut widths = vec![(0, 0); columns.len()];
    for row in rows.clone() {
        for ((whole, fraction), (column, cell)) in widths.iter_mut().zip(columns.iter().zip(&row)) {
            *fraction = decimals(column, cell).max(*fraction);
            *whole = (cell.width() - decimals(column, cell)).max(*whole);
        }
    }
    writeln!(out, "\n{}", style.heading(heading))?;
    let titles: Vec<String> = columns.iter().map(|column| column.title.clone()).collect();
    for (place, row) in std::iter::once(titles).chain(rows).enumerate() {
        let mut line = String::new();
        for ((column, cell), &(whole, fraction)) in columns.iter().zip(&row).zip(&widths) {
            let padding = (whole + fraction).max(column.title.width()) - cell.width();
            let after = match column.is_number {
                true if place == 0 => 0,
                true => fraction - decimals(column, cell),
                false => padding,
            };
            line.extend(
                [&" ".repeat(2 + padding - after), cell, &" ".repeat(after)].map(String::as_str),
            );
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    if hidden > 0 { writeln!(out, "  … and {} more", grouped(hidden)) } else { Ok(()) }
}

fn cell(field: Field<'_>, style: TableStyle) -> String {
    let Field::Text(text) = field else { return words::readable(field) };
    let text = printable(text);
    if !style.is_cut() || text.width() <= WIDEST_TEXT {
        return text.into();
    }
    let mut width = 0;
    let fits = |letter: &char| {
        width += letter.width().unwrap_or(0);
        width < WIDEST_TEXT
    };
    text.chars().take_while(fits).chain(['…']).collect()
}
