//! Warns of what a plan rests on, though the sheet does not show it.

use super::Rows;
use super::remarks::sentence;
use crate::book::layout::Layout;
use crate::notation::text::quoted;
use crate::notation::{Notes, phrase};
use crate::sheets::Looks;

pub(super) fn warn(looks: &Looks, layout: &Layout, rows: &mut Rows) {
    warn_of_rows(looks, &rows.numbers, &mut rows.findings.notes);
    warn_of_columns(looks, layout, &mut rows.findings.notes);
}

fn warn_of_rows(looks: &Looks, numbers: &[u32], notes: &mut Notes) {
    if looks.hidden_rows.is_empty() {
        return;
    }
    // The ranges count from 0, and the numbers from 1.
    let is_hidden = |&number: &u32| {
        let at = looks.hidden_rows.partition_point(|hidden| hidden.end < number);
        looks.hidden_rows.get(at).is_some_and(|hidden| hidden.start < number)
    };
    let hidden: Vec<u32> = numbers.iter().copied().filter(is_hidden).collect();
    if !hidden.is_empty() {
        let what = phrase!("hidden or filtered out in the sheet, and planned all the same");
        let warning =
            notes.warn(sentence(&hidden, what), phrase!("Leave rows out with " Where "."));
        warning.at_rows(&hidden, None).offer_filter();
    }
}

/// A column that an option names is surely meant.
fn warn_of_columns(looks: &Looks, layout: &Layout, notes: &mut Notes) {
    for field in layout.fields.iter().filter(|field| field.affects_plan() && !field.is_given) {
        let at = field.places[0];
        let is_hidden = looks.hidden_columns.iter().any(|hidden| hidden.contains(&(at as u32)));
        if is_hidden && let Some(setting) = field.role.setting() {
            let (header, role) = (quoted(&field.header), field.role.name());
            let finding =
                format!("Column {header} is hidden in the sheet, but is taken for the {role}.");
            notes.warn(finding, phrase!("Name it or another with " {setting} ".")).at_column(at);
        }
    }
}
