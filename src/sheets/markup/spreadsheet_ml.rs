//! SpreadsheetML, the XML of Excel 2003. A row, a column or a cell that states no index follows the last one.

use std::collections::HashMap;
use std::io::BufRead;
use std::ops::Range;

use quick_xml::events::{BytesStart, Event};

use crate::notation::Problem;
use crate::sheets::builder::Builder;
use crate::sheets::number_format::Shown;
use crate::sheets::xml::{Xml, attribute, is_true, push_text};
use crate::sheets::{Axis, Cell, Kind, Sheet};

type Styles = HashMap<String, Shown>;

pub(super) fn read(mut xml: Xml<impl BufRead>, builder: &mut Builder<'_>) -> Result<(), Problem> {
    let mut styles = Styles::new();
    let mut style = String::new();
    let mut place = 0;
    while let Some(event) = xml.next()? {
        let Event::Start(tag) = event else { continue };
        match tag.local_name().as_ref() {
            "Style" => style = attribute(&tag, "ID")?,
            "NumberFormat" => {
                styles.insert(style.clone(), format(&attribute(&tag, "Format")?));
            }
            "Worksheet" => {
                builder.start_sheet(Sheet {
                    place,
                    name: Some(attribute(&tag, "Name")?),
                    is_hidden: false,
                });
                read_sheet(&mut xml, &styles, builder)?;
                place += 1;
            }
            _ => {}
        }
    }
    Ok(())
}

/// A format is a code, or one of a few names.
fn format(name: &str) -> Shown {
    match name {
        "General Date" => Shown::DateAndTime,
        "Short Date" | "Medium Date" | "Long Date" => Shown::Date,
        "Short Time" | "Medium Time" | "Long Time" => Shown::Time,
        "Percent" => Shown::of_code("0%"),
        "General Number" | "Fixed" | "Standard" | "Scientific" | "Currency" | "Euro Currency" => {
            Shown::PLAIN
        }
        "Yes/No" | "True/False" | "On/Off" => Shown::PLAIN,
        code => Shown::of_code(code),
    }
}

fn read_sheet(
    xml: &mut Xml<impl BufRead>,
    styles: &Styles,
    builder: &mut Builder<'_>,
) -> Result<(), Problem> {
    let depth = xml.depth();
    // The places of the latest of each.
    let (mut rows, mut columns, mut cells) = (0..0, 0..0, 0..0);
    while xml.depth() >= depth
        && let Some(event) = xml.next()?
    {
        let Event::Start(tag) = event else { continue };
        if !builder.is_wanted {
            xml.skip()?;
            continue;
        }
        match tag.local_name().as_ref() {
            "Column" => {
                columns = places(&tag, "Span", columns.end)?;
                if is_true(&attribute(&tag, "Hidden")?) {
                    builder.hide(Axis::Columns, columns.clone());
                }
            }
            "Row" => {
                rows = places(&tag, "Span", rows.end)?;
                cells = 0..0;
                if is_true(&attribute(&tag, "Hidden")?) {
                    builder.hide(Axis::Rows, rows.clone());
                }
            }
            "Cell" => {
                cells = places(&tag, "MergeAcross", cells.end)?;
                let position = (rows.start, cells.start);
                if let Ok(down @ 1..) = attribute(&tag, "MergeDown")?.parse::<u32>() {
                    builder.merge(position, (rows.start.saturating_add(down), cells.start));
                }
                let shown =
                    styles.get(&attribute(&tag, "StyleID")?).copied().unwrap_or(Shown::PLAIN);
                let has_formula = !attribute(&tag, "Formula")?.is_empty();
                let (stored, text) = read_data(xml)?;
                let (text, kind) = if has_formula && text.is_empty() && stored != "String" {
                    (text, Kind::Uncalculated)
                } else {
                    value(&stored, text, shown)
                };
                builder.put(position, Cell { text: &text, kind })?;
            }
            _ => {}
        }
    }
    builder.end_sheet()
}

/// The rows or columns that a tag stands for, from 0. The attribute `more` says how many follow the first.
fn places(tag: &BytesStart<'_>, more: &str, next: u32) -> Result<Range<u32>, Problem> {
    let first = attribute(tag, "Index")?.parse().map_or(next, |index: u32| index.saturating_sub(1));
    let more: u32 = attribute(tag, more)?.parse().unwrap_or(0);
    Ok(first..first.saturating_add(more).saturating_add(1))
}

/// Reads to the end of a cell, and gives the type and the text of its data.
fn read_data(xml: &mut Xml<impl BufRead>) -> Result<(String, String), Problem> {
    let depth = xml.depth();
    let (mut stored, mut text) = (String::new(), String::new());
    while xml.depth() >= depth {
        let is_in_data = xml.depth() > depth;
        match xml.next()? {
            None => break,
            Some(Event::Start(tag)) if tag.local_name().as_ref() == "Data" => {
                stored = attribute(&tag, "Type")?
            }
            Some(Event::Start(_)) if !is_in_data => xml.skip()?,
            Some(event) if is_in_data => push_text(&event, &mut text)?,
            Some(_) => {}
        }
    }
    Ok((stored, text))
}

fn value(stored: &str, text: String, shown: Shown) -> (String, Kind) {
    match (stored, text.trim().parse()) {
        ("Number", Ok(number)) => shown.cell(number, false),
        ("DateTime", _) if shown.is_number() => Shown::Date.iso_cell(text.trim()),
        ("DateTime", _) => shown.iso_cell(text.trim()),
        ("Boolean", _) => (if is_true(text.trim()) { "TRUE" } else { "FALSE" }.into(), Kind::Text),
        ("Error", _) => (text, Kind::Error),
        _ => (text, Kind::Text),
    }
}
