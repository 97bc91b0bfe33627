//! OpenDocument spreadsheets, streamed from their XML.
//!
//! `calamine` reads this format into a dense grid only, where one far cell takes gigabytes.

mod cell;

use std::collections::HashSet;
use std::io::{BufRead, Read, Seek};
use std::ops::Range;

use quick_xml::events::{BytesStart, Event};

use super::archive::{Allowance, Archive};
use super::builder::{Builder, MAX_COLUMNS};
use super::xml::{Xml, attribute};
use super::{Axis, Cell, Kind, Origin, Reader, Sheet, Spreadsheet, Visitor, encrypted};
use crate::notation::Problem;
use cell::{Stored, count, shown_text};

const CONTENT: &str = "content.xml";
const MANIFEST: &str = "META-INF/manifest.xml";

struct Ods<R>(Archive<R>);

pub(super) fn open<'a, R: Read + Seek + 'a>(
    mut archive: Archive<R>,
) -> Result<Spreadsheet<'a>, Problem> {
    if archive.has(MANIFEST) {
        let check = |name: &str, _: &BytesStart<'_>| {
            if name == "encryption-data" { Err(encrypted()) } else { Ok(()) }
        };
        Xml::new(archive.xml(MANIFEST, &mut { Allowance::TABLES })?).each_tag(check)?;
    }
    archive.check_size(CONTENT, &Allowance::SHEETS)?;
    Ok(Spreadsheet { reader: Box::new(Ods(archive)), origin: Origin::default() })
}

impl<R: Read + Seek> Reader for Ods<R> {
    fn read(&mut self, visitor: &mut dyn Visitor) -> Result<(), Problem> {
        let mut allowance = Allowance::SHEETS;
        let mut xml = Xml::new(self.0.xml(CONTENT, &mut allowance)?);
        let mut builder = Builder::new(visitor);
        let mut style = String::new();
        let mut hidden_styles = HashSet::new();
        let mut place = 0;
        while let Some(event) = xml.next()? {
            let Event::Start(tag) = event else { continue };
            match tag.local_name().as_ref() {
                "style" => style = attribute(&tag, "name")?,
                "table-properties" if attribute(&tag, "display")? == "false" => {
                    hidden_styles.insert(style.clone());
                }
                "table" => {
                    let is_hidden = hidden_styles.contains(&attribute(&tag, "style-name")?);
                    builder.start_sheet(Sheet {
                        place,
                        name: Some(attribute(&tag, "name")?),
                        is_hidden,
                    });
                    read_table(&mut xml, &mut builder)?;
                    place += 1;
                }
                "dde-links" | "tracked-changes" => xml.skip()?,
                _ => {}
            }
        }
        Ok(())
    }
}

fn read_table(xml: &mut Xml<impl BufRead>, builder: &mut Builder<'_>) -> Result<(), Problem> {
    let depth = xml.depth();
    // What the latest row and the latest column stand for.
    let (mut rows, mut columns) = (0..0, 0..0);
    // The place of the next cell in its row.
    let mut column = 0u32;
    while xml.depth() >= depth
        && let Some(event) = xml.next()?
    {
        let Event::Start(tag) = event else { continue };
        match tag.local_name().as_ref() {
            "table-row" if builder.is_wanted => {
                rows = places(&tag, "number-rows-repeated", rows.end)?;
                column = 0;
                builder.start_rows(rows.clone())?;
                if is_hidden(&tag)? {
                    builder.hide(Axis::Rows, rows.clone());
                }
            }
            "table-column" => {
                columns = places(&tag, "number-columns-repeated", columns.end)?;
                if is_hidden(&tag)? {
                    builder.hide(Axis::Columns, columns.clone());
                }
            }
            "table-cell" | "covered-table-cell" => {
                let stored = Stored::new(&tag)?;
                let (text, kind) = stored.value(shown_text(xml)?);
                if stored.rows_spanned > 1 || stored.columns_spanned > 1 {
                    let last = (
                        rows.start.saturating_add(stored.rows_spanned - 1),
                        column.saturating_add(stored.columns_spanned - 1),
                    );
                    builder.merge((rows.start, column), last);
                }
                // An empty cell only matters as the first of a merged range.
                let copies =
                    if text.is_empty() && kind != Kind::Uncalculated { 1 } else { stored.repeats };
                for column in column..column.saturating_add(copies).min(MAX_COLUMNS) {
                    builder.put((rows.start, column), Cell { text: &text, kind })?;
                }
                column = column.saturating_add(stored.repeats);
            }
            "table-row" | "shapes" => xml.skip()?,
            _ => {}
        }
    }
    builder.end_sheet()
}

/// The rows or columns from `first` that a tag stands for. The attribute `repeats` says how many.
fn places(tag: &BytesStart<'_>, repeats: &str, first: u32) -> Result<Range<u32>, Problem> {
    Ok(first..first.saturating_add(count(&attribute(tag, repeats)?)?))
}

fn is_hidden(tag: &BytesStart<'_>) -> Result<bool, Problem> {
    Ok(matches!(&attribute(tag, "visibility")?[..], "collapse" | "filter"))
}
