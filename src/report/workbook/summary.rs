//! The sheet with the answer, and what it rests on.

use std::io;

use unicode_width::UnicodeWidthStr;

use super::xlsx::{Cell, Font, Style, Workbook};
use crate::notation::Wording;
use crate::notation::text::LISTED;
use crate::planning::Plan;
use crate::report::words;

pub(super) fn write(plan: &Plan<'_>, workbook: &mut Workbook) -> io::Result<()> {
    const WIDTH: usize = 100;
    let height = |text: &str| Some(15 * text.width().div_ceil(WIDTH).clamp(1, 25));
    let [title, bold, alert] = [Font::Title, Font::Bold, Font::Alert]
        .map(|font| workbook.style(Style { font, ..Style::default() }));
    let wrapped = workbook.style(Style { wraps: true, ..Style::default() });
    let counted = workbook.style(Style { format: "#,##0".into(), ..Style::default() });

    let verdict = words::verdict(plan, Wording::Flags);
    workbook.start_sheet("Summary", &[24, WIDTH], false)?;
    workbook.row(Some(28), [(Cell::Text(&words::headline(plan)), title)])?;
    workbook.row(height(&verdict), [(Cell::Text(&verdict), wrapped)])?;
    for warning in plan.warnings() {
        workbook.row(
            height(warning),
            [(Cell::Text("Warning"), alert), (Cell::Text(warning), wrapped)],
        )?;
    }

    workbook.row(None, [])?;
    let mut counts = vec![
        (if plan.noun() == "row" { "Rows" } else { "Orders" }, plan.orders().len()),
        ("Accepted", plan.accepted().len()),
        ("Rejected", plan.rejected().len()),
    ];
    if plan.late().len() > 0 {
        counts.push(("Broken promises", plan.late().len()));
    }
    for (name, count) in counts {
        workbook.row(None, [(Cell::Text(name), bold), (Cell::Number(count as f64), counted)])?;
    }
    for (name, fact) in words::facts(plan, Wording::Flags) {
        workbook.row(height(&fact), [(Cell::Text(&name), bold), (Cell::Text(&fact), wrapped)])?;
    }

    let mut notes = words::notes(plan, 100 * LISTED, Wording::Flags);
    if let Some(hint) = words::spread_hint(plan, Wording::Flags) {
        notes.push(("Broken promises".into(), vec![hint]));
    }
    if plan.rejected().len() > 0 {
        notes.push(("Rejected orders".into(), vec![words::reasons(plan), words::OFFERS.into()]));
    }
    for (name, lines) in notes {
        workbook.row(None, [])?;
        for (place, line) in lines.iter().enumerate() {
            let label = if place == 0 { Cell::Text(&name) } else { Cell::Empty };
            workbook.row(height(line), [(label, bold), (Cell::Text(line), wrapped)])?;
        }
    }
    workbook.end_sheet(&["A2:B2".into()]);
    Ok(())
}
