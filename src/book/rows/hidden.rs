//! Warns of what a plan rests on, though the sheet does not show it.

use super::Rows;
use super::remarks::sentence;
use crate::book::layout::{Layout, Source};
use crate::notation::phrase;
use crate::notation::text::quoted;
use crate::sheets::Looks;

pub(super) fn warn(looks: &Looks, layout: &Layout, rows: &mut Rows) {
    let is_hidden = |&number: &u32| {
        let at = looks.hidden_rows.partition_point(|hidden| hidden.end < number);
        looks.hidden_rows.get(at).is_some_and(|hidden| hidden.start < number)
    };
    if !looks.hidden_rows.is_empty()
        && let hidden @ [_, ..] =
            &rows.numbers.iter().copied().filter(is_hidden).collect::<Vec<_>>()[..]
    {
        let finding = sentence(
            hidden,
            phrase!("hidden or filtered out in the sheet, and planned all the same"),
        );
        let warning = rows.findings.notes.warn(finding, phrase!("Leave rows out with " Where "."));
        warning.at_rows(hidden, None).offer_filter();
    }

    let found = layout
        .fields
        .iter()
        .filter(|field| field.source != Source::Watched && !field.role.is_shown_only());
    for field in found.filter(|field| !field.is_given) {
        let at = field.places[0];
        let is_hidden = looks.hidden_columns.iter().any(|hidden| hidden.contains(&(at as u32)));
        if let Some(setting) = field.role.setting().filter(|_| is_hidden) {
            let (header, role) = (quoted(&field.header), field.role.name());
            let finding =
                format!("Column {header} is hidden in the sheet, but is taken for the {role}.");
            rows.findings
                .notes
                .warn(finding, phrase!("Name it or another with " {setting} "."))
                .at_column(at);
        }
    }
}
