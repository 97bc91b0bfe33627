//! The orders that the planner takes, drops or has running, and what that means for their groups.

use crate::notation::text::{count, list, quoted};
use crate::notation::{Argument, Notes, Problem, ProblemKind, phrase};
use crate::planning::decisions::{Decisions, Standing};
use crate::planning::model::Model;
use crate::planning::options::Wishes;
use crate::planning::units::OrderId;
use crate::settings::Setting;

pub(in crate::planning) fn grant(
    model: &Model,
    wishes: &Wishes,
    decisions: &mut Decisions,
    notes: &mut Notes,
) -> Result<(), Problem> {
    for which in &wishes.take {
        for index in model.book.select(which, Setting::Take)? {
            let standing = &mut decisions.standings[model.order_at(index) as usize];
            if !standing.is_promised() {
                *standing = Standing::Taken;
            }
        }
    }
    for which in &wishes.drop {
        for index in model.book.select(which, Setting::Drop)? {
            decisions.standings[model.order_at(index) as usize] = Standing::Dropped;
        }
    }
    let running = mark_running(model, &wishes.running, decisions)?;
    spread_over_groups(model, decisions)?;
    start_lines(model, running, decisions, notes)
}

/// Gives each running order, and its line if the planner has said.
fn mark_running(
    model: &Model,
    ids: &[String],
    decisions: &mut Decisions,
) -> Result<Vec<(OrderId, Option<usize>)>, Problem> {
    let mut running: Vec<(OrderId, Option<usize>)> = Vec::new();
    for id in ids {
        // An id may have an `@` of its own.
        let (order, line) = match (only_order(model, id), id.rsplit_once('@')) {
            (Err(_), Some((id, line))) => {
                (only_order(model, id)?, Some(model.plant.line_names().expect(line)?))
            }
            (order, _) => (order?, None),
        };
        if decisions.standing(order).is_dropped() {
            return Err(running_and_dropped(format!(
                "order {} is both running and dropped",
                quoted(id)
            )));
        }
        decisions.standings[order as usize] = Standing::Running;
        running.retain(|&(other, _)| other != order);
        running.push((order, line));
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

fn only_order(model: &Model, id: &str) -> Result<OrderId, Problem> {
    match model.book.select(id, Setting::Running)?[..] {
        [index] => Ok(model.order_at(index)),
        ref several => {
            let (id, rows) =
                (quoted(id), list(several.iter().map(|&index| model.book.rows[index].to_string())));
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
    let (mut is_dropped, mut is_promised) =
        (vec![false; model.groups()], vec![false; model.groups()]);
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
        (order, kept.map_or_else(|| able.collect(), |line| vec![line]))
    };
    let mut running: Vec<(OrderId, Vec<usize>)> = running.into_iter().map(choices).collect();
    running.sort_by_key(|(_, lines)| lines.len());

    for (order, lines) in running {
        let id = model.quoted_id(order);
        let Some(&line) = lines.iter().find(|&&line| decisions.running[line].is_none()) else {
            let why = if lines.is_empty() {
                "that line cannot make it"
            } else {
                "another order is running on its line"
            };
            let advice = phrase!("say which line each is on, as in "(Running = "SO-1@Mill 2"));
            return Err(ProblemKind::Setting
                .problem(format!("order {id} cannot be running: {why}"), advice));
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
