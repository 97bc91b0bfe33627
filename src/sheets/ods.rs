//! OpenDocument spreadsheets, streamed from their XML.
//!
//! `calamine` reads this format into a dense grid only, where one far cell takes gigabytes.

use std::collections::HashSet;
use std::io::BufRead;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape};

use super::row::Builder;
use super::{Kind, Sheet, Visitor, damaged};
use crate::notation::{Problem, number};

/// More text than this in a cell is not collected. It is already too long to be used.
const MAX_TEXT: usize = 1 << 18;

pub(super) fn read(content: impl BufRead, visitor: &mut dyn Visitor) -> Result<(), Problem> {
    let mut xml = Reader::from_reader(content);
    xml.config_mut().expand_empty_elements = true;
    let (mut buffer, mut builder) = (Vec::new(), Builder::default());
    let (mut style, mut hidden_styles) = (None, HashSet::new());
    let (mut is_wanted, mut rows, mut column) = (false, 1..1u32, 0usize);
    let mut place = 0;
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => match tag.name().as_ref() {
                "style:style" => style = attribute(&tag, "style:name")?,
                "style:table-properties"
                    if attribute(&tag, "table:display")?.as_deref() == Some("false") =>
                {
                    hidden_styles.extend(style.take());
                }
                "table:table" => {
                    let is_hidden = attribute(&tag, "table:style-name")?
                        .is_some_and(|style| hidden_styles.contains(&style));
                    is_wanted = visitor.sheet(Sheet {
                        name: Some(attribute(&tag, "table:name")?.unwrap_or_default()),
                        is_hidden,
                        place,
                    });
                    place += 1;
                    rows = 1..1;
                }
                "table:table-row" => {
                    rows = rows.end
                        ..rows.end.saturating_add(repeats(&tag, "table:number-rows-repeated")?);
                    column = 0;
                }
                "table:table-cell" | "table:covered-table-cell" if is_wanted => {
                    let columns = column
                        ..column.saturating_add(
                            repeats(&tag, "table:number-columns-repeated")? as usize
                        );
                    let (text, kind) = typed_value(&tag, shown_text(&mut xml)?)?;
                    column = columns.end;
                    if !text.is_empty() {
                        columns
                            .take(Builder::MAX_COLUMNS)
                            .for_each(|column| builder.put(column, &text, kind));
                    }
                }
                _ => {}
            },
            Event::End(tag) if is_wanted && tag.name().as_ref() == "table:table-row" => {
                is_wanted = builder.finish(rows.clone(), visitor)?;
            }
            Event::End(tag) if tag.name().as_ref() == "office:document-content" => {
                return Ok(());
            }
            Event::Eof => return Err(damaged("its content ends too soon")),
            _ => {}
        }
    }
}

/// A cell's stored value, or `shown` where it has none.
fn typed_value(tag: &BytesStart<'_>, shown: String) -> Result<(String, Kind), Problem> {
    if shown.starts_with(['#', 'E'])
        && attribute(tag, "calcext:value-type")?.as_deref() == Some("error")
    {
        return Ok((shown, Kind::Error));
    }
    Ok(match attribute(tag, "office:value-type")?.as_deref() {
        Some("float" | "percentage" | "currency") => {
            match attribute(tag, "office:value")?.and_then(|value| value.parse().ok()) {
                Some(float) => (number::from_float(float), Kind::Number),
                None => (shown, Kind::Error),
            }
        }
        Some("date") => match attribute(tag, "office:date-value")? {
            Some(date) if shown.contains(':') && !date.contains('T') => {
                (date + "T00:00:00", Kind::Date)
            }
            Some(date) if shown.contains(':') => (date, Kind::Date),
            Some(date) => (date.trim_end_matches("T00:00:00").into(), Kind::Date),
            None => (shown, Kind::Error),
        },
        Some("boolean") => {
            (attribute(tag, "office:boolean-value")?.unwrap_or(shown).to_uppercase(), Kind::Text)
        }
        Some("time") => (shown, Kind::Error),
        _ => (attribute(tag, "office:string-value")?.unwrap_or(shown), Kind::Text),
    })
}

/// Reads to the end of a cell, and gives the text of its own paragraphs, without comments.
fn shown_text(xml: &mut Reader<impl BufRead>) -> Result<String, Problem> {
    let (mut text, mut buffer) = (String::new(), Vec::new());
    let (mut depth, mut in_paragraph) = (0usize, false);
    loop {
        buffer.clear();
        let is_collecting = in_paragraph && text.len() < MAX_TEXT;
        match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => {
                match tag.name().as_ref() {
                    "text:p" if depth == 0 => {
                        in_paragraph = true;
                        text.push('\n');
                    }
                    "text:s" if is_collecting => text.extend(std::iter::repeat_n(
                        ' ',
                        MAX_TEXT.min(repeats(&tag, "text:c")? as usize),
                    )),
                    "text:tab" if is_collecting => text.push('\t'),
                    "text:line-break" if is_collecting => text.push('\n'),
                    _ => {}
                }
                depth += 1;
            }
            Event::End(_) if depth == 0 => return Ok(text.trim().to_owned()),
            Event::End(_) => {
                depth -= 1;
                in_paragraph &= depth > 0;
            }
            Event::Text(part) if is_collecting => text.push_str(&part.xml10_content()),
            Event::CData(part) if is_collecting => text.push_str(&part.xml10_content()),
            Event::GeneralRef(name) if is_collecting => {
                text.push_str(&escape::unescape(&format!("&{};", name.as_ref())).map_err(damaged)?)
            }
            Event::Eof => return Err(damaged("its content ends too soon")),
            _ => {}
        }
    }
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Result<Option<String>, Problem> {
    let Some(attribute) = tag.try_get_attribute(name).map_err(damaged)? else { return Ok(None) };
    Ok(Some(escape::unescape(&attribute.value).map_err(damaged)?.into_owned()))
}

fn repeats(tag: &BytesStart<'_>, name: &str) -> Result<u32, Problem> {
    attribute(tag, name)?.map_or(Ok(1), |count| count.parse().map_err(damaged))
}
