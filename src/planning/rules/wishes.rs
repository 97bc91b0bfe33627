//! The orders that the planner takes, drops or has running, and what that means for their groups.

use crate::notation::text::{count, list, quoted};
use crate::notation::{Argument, Notes, Problem, ProblemKind, phrase};
use crate::planning::decisions::{Decisions, Standing};
use crate::planning::model::Model;
use crate::planning::options::Wishes;
use crate::planning::units::OrderId;
use crate::settings::Setting;

/// A row of the book that is being made now.
#[derive(Clone, Copy)]
pub(in crate::planning) struct RunningRow {
    pub index: usize,
    /// Its line, if the planner has said.
    pub line: Option<usize>,
}

/// Marks the orders that are taken, dropped or `running`, and gives each running one its line.
pub(in crate::planning) fn grant(
    model: &Model,
    wishes: &Wishes,
    running: &[RunningRow],
    decisions: &mut Decisions,
    notes: &mut Notes,
) -> Result<(), Problem> {
    let chosen = |which: &str, setting: Setting| {
        let rows = model.book.select(which, setting);
        rows.map(|rows| rows.into_iter().flat_map(|index| model.parts_of(model.order_at(index))))
    };
    for which in &wishes.take {
        for order in chosen(which, Setting::Take)? {
            decisions.promise(order, Standing::Taken);
        }
    }
    for which in &wishes.drop {
        for order in chosen(which, Setting::Drop)? {
            decisions.standings[order as usize] = Standing::Dropped;
        }
    }
    let running = mark_running(model, running, decisions)?;
    spread_over_groups(model, decisions)?;
    start_lines(model, running, decisions, notes)
}

/// The rows that the `ids` say are running. One with a lot may be on several lines.
pub(in crate::planning) fn running(
    model: &Model,
    ids: &[String],
) -> Result<Vec<RunningRow>, Problem> {
    let mut running: Vec<RunningRow> = Vec::new();
    for id in ids {
        // An id may have an `@` of its own.
        let (index, line) = match (only_row(model, id), id.rsplit_once('@')) {
            (Err(_), Some((id, line))) => {
                (only_row(model, id)?, Some(model.plant.line_names().expect(line)?))
            }
            (index, _) => (index?, None),
        };
        let is_another_part = |other: Option<usize>| {
            model.lot(index).is_some() && other.zip(line).is_some_and(|(other, line)| other != line)
        };
        running.retain(|other| other.index != index || is_another_part(other.line));
        running.push(RunningRow { index, line });
    }
    if running.len() > model.lines.len() {
        let finding = format!(
            "{} orders are running, but the plant has {}",
            running.len(),
            count(model.lines.len(), "line")
        );
        return Err(
            ProblemKind::Setting.problem(finding, phrase!("give " Running " once for each line"))
        );
    }
    Ok(running)
}

/// Gives the order or the part that each of the running `rows` is. A part that was kept on that line comes first.
fn mark_running(
    model: &Model,
    rows: &[RunningRow],
    decisions: &mut Decisions,
) -> Result<Vec<(OrderId, Option<usize>)>, Problem> {
    let mut running = Vec::new();
    for &RunningRow { index, line } in rows {
        let first = model.order_at(index);
        let id = model.quoted_id(first);
        let waiting =
            model.parts_of(first).filter(|&part| decisions.standing(part) != Standing::Running);
        let is_kept_there =
            |part: &OrderId| line.is_some_and(|line| decisions.kept[line].contains(part));
        let is_wanted_elsewhere = |part: &OrderId| {
            rows.iter().filter_map(|row| row.line).any(|line| decisions.kept[line].contains(part))
        };
        let Some(order) =
            waiting.min_by_key(|part| (!is_kept_there(part), is_wanted_elsewhere(part)))
        else {
            let finding = format!("order {id} is too small to be running on so many lines");
            return Err(
                ProblemKind::Setting.problem(finding, phrase!("give " Running " once for it"))
            );
        };
        if decisions.standing(order).is_dropped() {
            return Err(running_and_dropped(format!("order {id} is both running and dropped")));
        }
        decisions.standings[order as usize] = Standing::Running;
        running.push((order, line));
    }
    Ok(running)
}

fn only_row(model: &Model, id: &str) -> Result<usize, Problem> {
    match model.book.select(id, Setting::Running)?[..] {
        [index] => Ok(index),
        ref several => {
            let id = quoted(id);
            let rows = list(several.iter().map(|&index| model.book.rows[index].to_string()));
            let finding = phrase!(Running " {id} could be any of rows {rows}");
            let advice = phrase!("give every order an id of its own, joining columns with "(
                Id = Argument::List(&["A", "B"])
            ));
            Err(ProblemKind::Ambiguous.problem(finding, advice).in_book(&model.book.name, ':'))
        }
    }
}

fn running_and_dropped(finding: String) -> Problem {
    ProblemKind::Setting.problem(finding, phrase!("leave out " Running " or " Drop))
}

/// Drops each group that has a dropped row, and promises each other one that has a promised row.
fn spread_over_groups(model: &Model, decisions: &mut Decisions) -> Result<(), Problem> {
    let grouped = model.orders().filter_map(|order| Some((order, model.group(order)?)));
    let mut is_dropped = vec![false; model.groups()];
    let mut is_promised = vec![false; model.groups()];
    for (order, group) in grouped.clone() {
        is_dropped[group] |= decisions.standing(order).is_dropped();
        is_promised[group] |= decisions.standing(order).is_promised();
    }
    for (order, group) in grouped {
        decisions.standings[order as usize] = match decisions.standing(order) {
            Standing::Dropped => Standing::Dropped,
            Standing::Running if is_dropped[group] => {
                let id = model.quoted_id(order);
                return Err(running_and_dropped(format!(
                    "order {id} is running, but goes together with a dropped one"
                )));
            }
            _ if is_dropped[group] => Standing::DroppedTogether,
            Standing::Open if is_promised[group] => Standing::Together,
            standing => standing,
        };
    }
    Ok(())
}

/// A running order that names no line is on its kept line, or else on the only free line that can make
/// it, or else on the first such.
fn start_lines(
    model: &Model,
    running: Vec<(OrderId, Option<usize>)>,
    decisions: &mut Decisions,
    notes: &mut Notes,
) -> Result<(), Problem> {
    let choices = |(order, named): (OrderId, Option<usize>)| {
        let able = model
            .operations(order)
            .map(|(line, _)| line)
            .filter(|&line| named.is_none_or(|named| named == line));
        let kept = able.clone().find(|&line| decisions.kept[line].contains(&order));
        (order, named, kept.map_or_else(|| able.collect(), |line| vec![line]))
    };
    let mut running: Vec<(OrderId, Option<usize>, Vec<usize>)> =
        running.into_iter().map(choices).collect();
    running.sort_by_key(|(_, _, lines)| lines.len());

    for (order, named, lines) in running {
        let id = model.quoted_id(order);
        let Some(&line) = lines.iter().find(|&&line| decisions.running[line].is_none()) else {
            return Err(no_free_line(model, decisions, order, named, &lines));
        };
        if lines.len() > 1 {
            let name = quoted(&model.lines[line].given.name);
            notes.assume(
                phrase!("Order {id} is running on line {name}" [(Running = "ID@LINE")] "."),
            );
        }
        decisions.running[line] = Some(order);
    }
    Ok(())
}

/// The refusal of a running `order` whose possible `lines` are all taken. The planner may have `named` its line.
fn no_free_line(
    model: &Model,
    decisions: &Decisions,
    order: OrderId,
    named: Option<usize>,
    lines: &[usize],
) -> Problem {
    let name = |line: usize| quoted(&model.lines[line].given.name);
    let taken = list(lines.iter().map(|&line| {
        let other = decisions.running[line].expect("the line is taken");
        format!("{} is running on line {}", model.quoted_id(other), name(line))
    }));
    let why = match (named, lines) {
        (None, []) => "no line can make it".into(),
        (Some(line), []) => format!("line {} cannot make it", name(line)),
        (Some(_), _) => format!("its line is taken: {taken}"),
        (None, &[line]) if decisions.kept[line].contains(&order) => {
            format!("its line in the kept plan is taken: {taken}")
        }
        (None, _) => format!("each line that can make it is taken: {taken}"),
    };
    let advice = if lines.is_empty() {
        phrase!("correct the plant's rates or the order's line, or leave it out of " Running)
    } else {
        phrase!("say which line each is on, as in " (Running = "SO-1@Mill 2") ", or leave one out")
    };
    let finding = format!("order {} cannot be running, as {why}", model.quoted_id(order));
    ProblemKind::Setting.problem(finding, advice)
}
