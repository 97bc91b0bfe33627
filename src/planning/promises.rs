//! `--take`, `--drop` and `--running`.

use super::options::Wishes;
use super::place::{Place, Standing};
use crate::book::Book;
use crate::notation::text::{list, quoted};
use crate::notation::{Problem, ProblemKind};

/// Gives the orders that `wishes` name their standing. `places` are in the book's order.
pub(super) fn mark(book: &Book, wishes: &Wishes, places: &mut [Place]) -> Result<(), Problem> {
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
    if let Some(id) = &wishes.running {
        let place = &mut places[only_order(book, id)?];
        if place.standing == Standing::Dropped {
            let message = format!("order {} is both running and dropped", quoted(id));
            return Err(ProblemKind::Setting.problem(message, "leave out --running or --drop"));
        }
        place.standing = Standing::Running;
    }
    Ok(())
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
