//! `--take`, `--drop` and `--running`.

use super::options::Wishes;
use super::place::{Place, Standing};
use crate::book::Book;
use crate::notation::text::{count, list, quoted};
use crate::notation::{Problem, ProblemKind};
use crate::plant::LineNames;

/// An order that is on a line now.
pub(super) struct Running {
    pub index: usize,
    /// If the planner has said.
    pub line: Option<usize>,
}

/// Gives the orders that `wishes` name their standing. `places` are in the book's order.
pub(super) fn mark(
    book: &Book,
    wishes: &Wishes,
    lines: &LineNames,
    places: &mut [Place],
) -> Result<Vec<Running>, Problem> {
    for which in &wishes.take {
        for index in book.select(which, "take")? {
            if !places[index].is_promised() {
                places[index].standing = Standing::Taken;
            }
        }
    }
    for which in &wishes.drop {
        for index in book.select(which, "drop")? {
            places[index].standing = Standing::Dropped;
        }
    }
    let mut running: Vec<Running> = Vec::new();
    for id in &wishes.running {
        // An id may have an `@` of its own.
        let (index, line) = match (only_order(book, id), id.rsplit_once('@')) {
            (Err(_), Some((id, line))) => (only_order(book, id)?, Some(lines.expect(line)?)),
            (index, _) => (index?, None),
        };
        running.retain(|other| other.index != index);
        running.push(Running { index, line });
        let place = &mut places[index];
        if place.standing == Standing::Dropped {
            let message = format!("order {} is both running and dropped", quoted(id));
            return Err(ProblemKind::Setting.problem(message, "leave out --running or --drop"));
        }
        place.standing = Standing::Running;
    }
    if running.len() > lines.0.len() {
        let message = format!(
            "{} orders are running, but the plant has {}",
            running.len(),
            count(lines.0.len(), "line")
        );
        return Err(ProblemKind::Setting.problem(message, "give --running once for each line"));
    }
    Ok(running)
}

fn only_order(book: &Book, id: &str) -> Result<usize, Problem> {
    match book.select(id, "running")?[..] {
        [index] => Ok(index),
        ref several => {
            let rows = list(several.iter().map(|&index| book.rows[index].to_string()));
            Err(ProblemKind::Ambiguous.problem(
                format!("{}: --running {} could be any of rows {rows}", book.name, quoted(id)),
                "give every order an id of its own, joining columns with --id A --id B",
            ))
        }
    }
}
