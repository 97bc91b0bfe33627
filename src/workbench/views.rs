//! What the page is told of the desk, of the plant before any search, and of the history.

use serde_json::{Value, json};

use super::bench::Bench;
use super::desk::Desk;
use super::edits::are_by_exactness;
use super::words::describe_key;
use super::workspace::{History, MOST_CHANGES, Step};
use super::{intake, notices};
use crate::book::Book;
use crate::notation::Problem;
use crate::notation::text::printable;
use crate::planning::resume::Outlook;
use crate::plant::Table;
use crate::settings::{Section, Setting, Takes};

pub(super) fn desk(bench: &Bench, history: &History) -> Result<Value, Problem> {
    let Step { desk, account, time, .. } = history.step();
    let files = &bench.workspace.files;
    let form = desk.form(files)?;
    let corrections = form.get("book").and_then(Value::as_object).into_iter().flatten();
    let corrections =
        corrections.map(|(key, value)| json!([key, describe_key(key, value, Section::Book)]));
    let changes = desk
        .changes
        .iter()
        .map(|change| json!({ "flag": change.flag, "text": change.text, "words": change.words() }));
    let previous = history.steps[..history.current].last();
    let next = history.steps.get(history.current + 1);
    let by_exactness = [Table::Rates, Table::Changeovers]
        .into_iter()
        .filter(|&table| are_by_exactness(&form, table));
    Ok(json!({
        "revision": history.revision,
        "book": desk.book.as_ref().map(|book| printable(&book.name)),
        "kept": desk.kept.as_ref().map(|kept| printable(&kept.name)),
        "contents": { "book": desk.book, "kept": desk.kept },
        "lines": desk.plant_so_far(files).map(|file| file.plant.line_names().0).unwrap_or_default(),
        "awaited": desk.awaited_tables(&form).into_iter().map(Table::name).collect::<Value>(),
        "byExactness": by_exactness.map(Table::name).collect::<Value>(),
        "corrections": corrections.collect::<Value>(),
        "changes": changes.collect::<Value>(),
        "plant": form,
        "timeLimit": desk.time_limit,
        "isExample": desk.has_example_book,
        "awaitsRunning": desk.awaits_running,
        "last": { "words": account.words, "notes": account.notes, "time": time },
        "step": history.step().id,
        "undo": previous.map(|step| step.id),
        "redo": next.map(|step| step.id),
        "undone": next.map(|step| &step.account.words),
        "published": published(history),
        "isResumed": bench.resumed == Some(history.revision),
        "damage": bench.workspace.damage(),
        "mostBytes": intake::MAX_BYTES,
        "settings": Setting::all().map(setting).collect::<Value>(),
    }))
}

fn setting(setting: Setting) -> Value {
    let row = setting.row();
    json!({
        "key": setting.key(),
        "label": row.label,
        "isOfBook": row.section == Section::Book,
        "isColumn": matches!(row.takes, Takes::Column | Takes::Columns),
        "isList": setting.is_list(),
    })
}

fn published(history: &History) -> Value {
    let kept = history.desk().kept.as_ref().map(|kept| &kept.blob);
    let kept = history.published.iter().rposition(|plan| kept == Some(&plan.json));
    let plans = history.published.iter().enumerate().map(|(at, plan)| {
        json!({
            "time": plan.time,
            "book": plan.book,
            "headline": plan.headline,
            "hasWorkbook": plan.workbook.is_some(),
            "isKept": kept == Some(at),
        })
    });
    plans.collect()
}

pub(super) fn history(history: &History) -> Value {
    let steps = history.steps.iter().map(|step| {
        let headline = step.outcome.as_ref().map(|outcome| &outcome.headline);
        json!({ "id": step.id, "time": step.time, "words": step.account.words, "headline": headline })
    });
    json!({ "steps": steps.collect::<Value>(), "current": history.current, "most": MOST_CHANGES })
}

/// What is wrong or doubtful about the plant, and what the kept plan has next on each line.
pub(super) fn outlook(bench: &Bench, desk: &Desk) -> Result<Value, Problem> {
    let files = &bench.workspace.files;
    let book = bench.readings.of(desk, files)?.book.clone()?;
    desk.check(files)?;
    let Outlook { warnings, start, lines, .. } = desk.settings(files)?.outlook(&book)?;
    let lines = lines.iter().map(|queue| {
        let orders: Value = queue.orders.iter().map(|&index| order(&book, index)).collect();
        json!({ "name": queue.line, "orders": orders, "hasBegun": queue.has_begun })
    });
    Ok(json!({
        "notices": warnings.iter().map(notices::view).collect::<Value>(),
        "start": start.readable(),
        "lines": lines.collect::<Value>(),
    }))
}

/// Its id, and the words by which the floor knows it.
fn order(book: &Book, index: usize) -> Value {
    let id = book.labels.ids.get(index);
    let labels = ["product", "customer"].into_iter().filter_map(|role| book.labels.of(role));
    let mut words = vec![id];
    words.extend(labels.map(|texts| texts.get(index)));
    words.retain(|text| !text.is_empty());
    json!([id, printable(&words.join(", "))])
}
