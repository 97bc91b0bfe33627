//! A whole plant as one workbook. Its sheets are its tables, and one may hold its other settings.

use std::collections::BTreeMap;

use super::Description;
use crate::notation::text::{list, quoted};
use crate::notation::vocabulary::{SETTINGS, key, mark};
use crate::notation::{Problem, ProblemKind};
use crate::plant::{Table, table_in};
use crate::settings::{Setting, Takes};
use crate::sheets::{Dialect, Preview, Sheet, Source, Spreadsheet};

/// What a plant file would say, with the workbook's own `path` for each table.
pub(super) fn describe(source: impl Source, path: &str) -> Result<Description, Problem> {
    let mut file = Spreadsheet::open(source, Dialect::default(), |_| 0)?;
    let mut pairs = BTreeMap::new();
    let mut settings = None;
    let mut names = Vec::new();
    let classify = |preview: Preview| {
        let name = preview.sheet.name.clone().unwrap_or_default();
        if SETTINGS.has(&name) {
            settings.get_or_insert(preview.sheet);
        } else if let Some(table) = table_in(&preview) {
            pairs.insert(table.name().to_owned(), Description::from(path));
        }
        names.push(quoted(&name));
    };
    file.previews(|sheet| !sheet.is_hidden, classify)?;
    if pairs.is_empty() && settings.is_none() {
        let finding = format!("found no sheet of a plant among {}", list(names.into_iter()));
        let tables = Table::ALL.map(Table::name).join(", ");
        return Err(
            ProblemKind::Setting.problem(finding, format!("call its sheets plant, {tables}"))
        );
    }
    if let Some(sheet) = settings {
        for (key, value) in read_settings(&mut file, &sheet)? {
            if pairs.insert(key.clone(), value).is_some() {
                let finding = format!("{} is given here, and has a sheet of its own", quoted(&key));
                return Err(
                    sheet.locate(ProblemKind::Setting.problem(finding, "keep one of the two"))
                );
            }
        }
    }
    Ok(pairs.into_iter().collect())
}

/// Each row has a key or its label, and then the value. A list goes on in further cells or rows.
fn read_settings(
    file: &mut Spreadsheet<'_>,
    sheet: &Sheet,
) -> Result<Vec<(String, Description)>, Problem> {
    let mut given: BTreeMap<Setting, Vec<String>> = BTreeMap::new();
    let mut is_first = true;
    let read = file.each_row(sheet, |row| {
        let mut texts =
            row.cells().map(|cell| cell.text).filter(|text| !text.is_empty()).peekable();
        let name = texts.next().unwrap_or_default();
        // A title has no value.
        if texts.peek().is_none() {
            return Ok(());
        }
        let is_called = |setting: &Setting| {
            [&setting.key(), setting.row().flag, setting.row().label].map(key).contains(&key(name))
        };
        match Setting::of_plant_file().find(is_called) {
            // The header comes before the rest.
            None if is_first => {}
            None => {
                let keys =
                    Setting::of_plant_file().map(Setting::key).collect::<Vec<_>>().join(", ");
                return Err(super::unknown_key(name, format!("the keys are {keys}"))
                    .within(format!("row {}", row.number)));
            }
            Some(setting) if setting.is_list() => {
                given
                    .entry(setting)
                    .or_default()
                    .extend(texts.flat_map(|text| text.split([';', '\n'])).map(String::from));
            }
            Some(setting) => {
                given.entry(setting).or_default().extend(texts.next().map(String::from))
            }
        }
        is_first = false;
        Ok(())
    });
    read.map_err(|problem| sheet.locate(problem))?;

    let describe = |(setting, texts): (Setting, Vec<String>)| {
        let value = match &texts[..] {
            [text] if setting.row().takes == Takes::Switch => {
                mark(text).map_or(text.as_str().into(), Description::from)
            }
            [text] if !setting.is_list() => text.as_str().into(),
            _ => texts.iter().map(|text| Description::from(text.as_str())).collect(),
        };
        (setting.key(), value)
    };
    Ok(given.into_iter().map(describe).collect())
}
