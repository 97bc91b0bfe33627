//! What changed since the kept plan, what was assumed, and which rows were skipped.

use crate::notation::text::{count, grouped, list, quoted};
use crate::notation::{Part, Wording, phrase};
use crate::planning::{Changes, Plan};

/// Each heading with its lines. At most `most` skipped rows are listed.
pub(in crate::report) fn notes(
    plan: &Plan<'_>,
    most: usize,
    wording: Wording,
) -> Vec<(String, Vec<String>)> {
    let skipped = plan.book().skipped();
    let mut rows: Vec<String> =
        skipped.iter().take(most).map(|row| row.describe().worded(wording)).collect();
    if skipped.len() > most {
        let json = Part::by_face("--format json", "to_dict()", "the plan as JSON");
        rows.push(
            phrase!("… and " {grouped(skipped.len() - most)} " more, which " {json} " lists")
                .worded(wording),
        );
    }
    let mut notes = vec![
        (
            "Since the kept plan".into(),
            plan.changes().map(|since| changes(since, plan)).unwrap_or_default(),
        ),
        ("Assumptions".into(), plan.assumptions_in(wording)),
        (format!("Skipped {}", count(skipped.len(), "row")), rows),
    ];
    notes.retain(|(_, lines)| !lines.is_empty());
    notes
}

fn changes(changes: &Changes, plan: &Plan<'_>) -> Vec<String> {
    let has_skipped = !plan.book().skipped().is_empty();
    let left = if has_skipped { "Left the book, or in a skipped row" } else { "Left the book" };
    let lists = [
        ("Resequenced", &changes.resequenced),
        ("Newly accepted", &changes.added),
        (left, &changes.left),
        ("Dropped, though promised", &changes.dropped),
        ("Kept with another quantity or due date", &changes.altered),
    ];
    let named = |&(label, ids): &(&str, &Vec<String>)| {
        format!("{label} ({}): {}.", grouped(ids.len()), list(ids.iter().map(|id| quoted(id))))
    };
    let mut lines: Vec<String> =
        lists.iter().filter(|(_, ids)| !ids.is_empty()).map(named).collect();
    let kept = format!("Kept {}", count(changes.kept, plan.noun()));
    let first = match changes.moved {
        0 if lines.is_empty() && plan.late().len() == 0 => format!("{kept}, and nothing changed."),
        0 => format!("{kept}, at the same times."),
        moved => format!(
            "{kept}, {} of them at another time{}.",
            grouped(moved),
            if plan.model.lines.len() > 1 { " or on another line" } else { "" }
        ),
    };
    lines.insert(0, first);
    lines
}
