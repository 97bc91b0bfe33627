//! The columns of a table's keys, by the words of their headers.

use std::cmp::Reverse;

use super::Table;
use crate::notation::span::TimeUnit;
use crate::notation::vocabulary::{self as lists, Words, fine_words, split_remark};
use crate::plant::rate::RateUnit;

/// How surely a header means a key. The least sure comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    /// It has a name for the key among other words, or only the unit.
    Wraps,
    Synonym,
    Key,
}

/// The lists of the words that mean a `key`.
fn names(table: Table, key: &str) -> Vec<&'static Words> {
    match key {
        "name" | "line" => vec![&lists::FIXED_LINE, &lists::LINE],
        "product" => vec![&lists::PRODUCT],
        "rate" => vec![&lists::RATE, &lists::CYCLE],
        "capable" => vec![&lists::CAPABLE],
        "from" if table == Table::Closed => vec![&lists::FROM, &lists::DATE],
        "from" => vec![&lists::FROM],
        "to" => vec![&lists::TO],
        "time" => vec![&lists::LENGTH, &lists::CHANGEOVER],
        "setup" => vec![&lists::CHANGEOVER],
        "shifts" => vec![&lists::SHIFTS],
        "closed" => vec![&lists::CLOSED],
        _ => vec![&lists::LAST_PRODUCT],
    }
}

pub(super) fn fit(header: &str, table: Table, key: &str) -> Option<Fit> {
    let words = fine_words(split_remark(header).0);
    let is_time = matches!(key, "time" | "setup");
    let (unit, name) = if is_time { TimeUnit::ending(&words).unzip() } else { (None, None) };
    let name = name.unwrap_or(&words);
    let names = names(table, key);
    let has_only_unit = match key {
        "time" => unit.is_some() && name.is_empty() && header.len() > 1,
        "rate" => RateUnit::in_header(header).is_some(),
        _ => false,
    };
    let is_other = match key {
        "time" | "setup" | "rate" => lists::MONEY.is_in(&words),
        // "Product group" is no product.
        "product" | "line" | "name" => {
            words.last().is_some_and(|last| lists::DESCRIBES.has(last) && !lists::SUFFIX.has(last))
        }
        _ => false,
    };
    if name.concat() == key.replace('_', "") {
        Some(Fit::Key)
    } else if names.iter().any(|list| list.is(name)) {
        Some(Fit::Synonym)
    } else if !is_other && (has_only_unit || names.iter().any(|list| list.is_in(name))) {
        Some(Fit::Wraps)
    } else {
        None
    }
}

/// Whether a header is a `key` or a synonym of it, and does not only wrap one.
pub(super) fn is_name_of(header: &str, table: Table, key: &str) -> bool {
    fit(header, table, key) > Some(Fit::Wraps)
}

/// A key's claim to a column. The strongest sorts first, by these fields in turn.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Claim {
    fit: Reverse<Fit>,
    turn: Option<usize>,
    lacks_unit: bool,
    column: usize,
    key: usize,
}

/// The column of each of a table's keys. The surest fit chooses first, and a column has one key. A header that only
/// wraps a name counts if its column `suits` the key.
pub(super) fn columns(
    headers: &[String],
    table: Table,
    suits: impl Fn(usize, &str) -> bool,
) -> Vec<Option<usize>> {
    // "Tiempo de cambio" has a word for "from" in it, and "Line speed" one for a line.
    const IN_TURN: [&str; 12] = [
        "last_product",
        "capable",
        "rate",
        "time",
        "setup",
        "shifts",
        "closed",
        "line",
        "name",
        "to",
        "from",
        "product",
    ];
    let keys = table.keys().0;
    let mut claims = Vec::new();
    for (place, &key) in keys.iter().enumerate() {
        let turn = IN_TURN.iter().position(|&other| other == key);
        for (column, header) in headers.iter().enumerate().filter(|(_, header)| !header.is_empty())
        {
            let Some(fit) = fit(header, table, key) else { continue };
            if fit == Fit::Wraps && !suits(column, key) {
                continue;
            }
            let lacks_unit = fit == Fit::Wraps
                && matches!(key, "time" | "rate")
                && TimeUnit::in_header(header).is_none()
                && RateUnit::in_header(header).is_none();
            claims.push(Claim { fit: Reverse(fit), turn, lacks_unit, column, key: place });
        }
    }
    claims.sort_unstable();
    let mut columns = vec![None; keys.len()];
    for Claim { column, key, .. } in claims {
        if columns[key].is_none() && !columns.contains(&Some(column)) {
            columns[key] = Some(column);
        }
    }
    columns
}

/// Whether a header is of something that a table only says about its products.
pub(super) fn only_describes(header: &str) -> bool {
    let words = fine_words(split_remark(header).0);
    // "Type A" is a product.
    let is_known = |words: &[String]| lists::DESCRIBES.is(words) || lists::PRODUCT.is(words);
    is_known(&words)
        || (1..words.len()).any(|at| is_known(&words[..at]) && lists::DESCRIBES.is(&words[at..]))
}

/// The table that a sheet is named for, if any.
pub(super) fn table_of_sheet(name: &str) -> Option<Table> {
    let words = fine_words(name);
    let names = [
        (&lists::CHANGEOVER, Table::Changeovers),
        (&lists::RATE, Table::Rates),
        (&lists::CYCLE, Table::Rates),
        (&lists::CLOSED, Table::Closed),
    ];
    let wrapped = names.into_iter().find(|(list, _)| list.is_in(&words)).map(|(_, table)| table);
    wrapped.or((lists::LINE.is(&words) || lists::FIXED_LINE.is(&words)).then_some(Table::Lines))
}
