//! A plan for a terminal: the answer, what it rests on, and aligned tables.

mod grid;

use std::io::{self, BufWriter, Write};

pub(super) use grid::Grid;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::columns::List;
use super::{names, words};
use crate::notation::Wording;
use crate::notation::text::LISTED;
use crate::planning::{Entry, Plan};

/// A cut table still shows this many orders.
const FEWEST_ROWS: usize = 3;
/// And this many broken promises.
const FEWEST_BROKEN: usize = 30;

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
    /// Keeps every line within this many columns. Sentences wrap, and tables shorten or leave out
    /// their lesser columns.
    pub width: Option<usize>,
    /// How it names settings.
    pub wording: Wording,
}

impl TableStyle {
    pub(super) fn heading(self, text: &str) -> String {
        if self.bold { format!("\x1B[1m{text}\x1B[0m") } else { text.into() }
    }

    fn is_cut(self) -> bool {
        self.lines.is_some() || self.summary_only
    }

    /// How many items a list beside the main tables shows.
    fn most_listed(self) -> usize {
        if self.is_cut() { LISTED } else { usize::MAX }
    }

    /// The lines of `text`, of which the first starts with `lead` and the others are indented as far.
    pub(super) fn wrapped(self, lead: &str, text: &str) -> Vec<String> {
        let room = self.width.map_or(usize::MAX, |width| width.saturating_sub(lead.width()).max(2));
        let (mut lines, mut line) = (Vec::new(), String::new());
        for word in text.split_inclusive(' ') {
            if !line.is_empty() && line.width() + word.trim_end().width() > room {
                lines.push(std::mem::take(&mut line));
            }
            for letter in word.chars() {
                // A word that is longer than a line is cut where the line ends.
                if word.len() > room
                    && letter != ' '
                    && line.width() + letter.width().unwrap_or(0) > room
                {
                    lines.push(std::mem::take(&mut line));
                }
                line.push(letter);
            }
        }
        lines.push(line);

        let indent = " ".repeat(lead.width());
        let leads = std::iter::once(lead).chain(std::iter::repeat(&indent[..]));
        leads.zip(lines).map(|(lead, line)| format!("{lead}{}", line.trim_end())).collect()
    }

    /// The same with no lead, and in bold.
    pub(super) fn headline(self, text: &str) -> Vec<String> {
        self.wrapped("", text).iter().map(|line| self.heading(line)).collect()
    }
}

/// Writes the answer, the assumptions and the orders for people to read. No control character of
/// the book's gets through.
pub fn table(plan: &Plan<'_>, style: TableStyle, out: impl Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    let mut lines = style.headline(&words::headline(plan));
    lines.extend(
        words::verdict(plan, style.wording)
            .split_inclusive(". ")
            .flat_map(|sentence| style.wrapped("", sentence)),
    );
    lines.extend(broken(plan, style));
    lines.extend(warnings(plan, style));
    lines.extend(labelled(&words::facts(plan, style.wording), style));
    lines.extend(notes(plan, style));
    let most = style.most_listed();
    lines.extend(listed(plan, List::Moved, words::MOVED, plan.resequenced(), most, style));
    writeln!(out, "{}", lines.join("\n"))?;
    if !style.summary_only {
        write_tables(plan, style, lines.len(), &mut out)?;
    }
    out.flush()
}

/// Writes each line's schedule and the rejected orders, in the room that the summary has left.
fn write_tables(
    plan: &Plan<'_>,
    style: TableStyle,
    summary_lines: usize,
    out: &mut impl Write,
) -> io::Result<()> {
    // Each table has a blank line, a heading, titles and two closing lines, and the hint takes two.
    let room = style.lines.map_or(usize::MAX, |most| {
        most.saturating_sub(summary_lines + 10 + 4 * plan.model.lines.len()).max(2 * FEWEST_ROWS)
    });
    let (scheduled, rejected) = (plan.scheduled().len(), plan.rejected().len());
    let shown_scheduled = scheduled.min(room - rejected.min(room / 2));
    let shown_rejected = rejected.min(room - shown_scheduled);

    let what = if plan.late().len() > 0 { "Accepted and late" } else { "Accepted" };
    let shown_per_line = if shown_scheduled < scheduled {
        (shown_scheduled / plan.model.lines.len()).max(FEWEST_ROWS)
    } else {
        scheduled
    };
    let mut is_cut = shown_rejected < rejected;
    for line in &plan.model.lines {
        let place = if plan.has_lines() {
            format!(" on {}", names::line_name(line, plan))
        } else {
            String::new()
        };
        let heading = format!("{what}{place}, in running order");
        let orders = plan.on_line(line);
        is_cut |= shown_per_line < orders.len();
        Grid::new(plan, List::OneLine, style).write(&heading, orders, shown_per_line, out)?;
    }
    let grid = Grid::new(plan, List::Rejected, style);
    grid.write("Rejected", plan.rejected(), shown_rejected, out)?;

    let mut lines = if rejected > 0 { style.wrapped("  ", words::OFFERS) } else { Vec::new() };
    if is_cut {
        lines.push(String::new());
        let hint = match style.wording {
            Wording::Flags => {
                "For every order, add --format table, or -o plan.csv, plan.xlsx or plan.html."
            }
            _ => {
                "For every order, take the plan as a frame, or write it to plan.csv, plan.xlsx or plan.html."
            }
        };
        lines.extend(style.wrapped("", hint));
    }
    lines.iter().try_for_each(|line| writeln!(out, "{line}"))
}

/// The lists of customers to phone, and to tell of a later date.
pub(super) fn broken(plan: &Plan<'_>, style: TableStyle) -> Vec<String> {
    let most =
        if style.is_cut() { style.lines.unwrap_or(0).max(FEWEST_BROKEN) } else { usize::MAX };
    let mut lines = listed(plan, List::Broken, words::BROKEN, plan.late(), most, style);
    if let Some(hint) = words::spread_hint(plan, style.wording) {
        lines.extend(style.wrapped("  ", &hint));
    }
    let most = style.most_listed();
    lines.extend(listed(plan, List::InGrace, words::IN_GRACE, plan.in_grace(), most, style));
    lines
}

/// The lines of a table with at `most` so many of the `orders`.
fn listed<'a>(
    plan: &Plan<'_>,
    list: List,
    heading: &str,
    orders: impl ExactSizeIterator<Item = Entry<'a>> + Clone,
    most: usize,
    style: TableStyle,
) -> Vec<String> {
    if orders.len() == 0 {
        return Vec::new();
    }
    let mut text = Vec::new();
    let written = Grid::new(plan, list, style).write(heading, orders, most, &mut text);
    written.expect("a list takes any text");
    String::from_utf8_lossy(&text).lines().map(String::from).collect()
}

pub(super) fn warnings(plan: &Plan<'_>, style: TableStyle) -> Vec<String> {
    const LEAD: &str = "Warning:";
    let mut lines = Vec::new();
    for warning in &plan.warnings_in(style.wording) {
        let mut wrapped = style.wrapped(&format!("{LEAD} "), warning);
        wrapped[0].replace_range(..LEAD.len(), &style.heading(LEAD));
        lines.push(String::new());
        lines.extend(wrapped);
    }
    lines
}

/// A blank line, and then each fact beside its label.
pub(super) fn labelled(facts: &[(impl AsRef<str>, String)], style: TableStyle) -> Vec<String> {
    let width = facts.iter().map(|(label, _)| label.as_ref().width()).max().unwrap_or(0);
    let lead = |label: &str| format!("  {label}{}  ", " ".repeat(width - label.width()));
    let lines = facts.iter().flat_map(|(label, fact)| style.wrapped(&lead(label.as_ref()), fact));
    std::iter::once(String::new()).chain(lines).collect()
}

/// The lines on what changed, was assumed and was skipped.
pub(super) fn notes(plan: &Plan<'_>, style: TableStyle) -> Vec<String> {
    let mut lines = Vec::new();
    for (heading, notes) in words::notes(plan, style.most_listed(), style.wording) {
        lines.extend([String::new(), style.heading(&heading)]);
        lines.extend(notes.iter().flat_map(|note| style.wrapped("  ", note)));
    }
    lines
}
