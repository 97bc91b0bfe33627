//! Excel's xlsx workbooks, streamed from their XML.
//!
//! `calamine` is not used: it gives a cell's formula or its format but not both, and takes
//! `#,##0 kg` for a date.

mod cells;
mod merges;
mod plain;
mod tables;

use std::collections::HashMap;
use std::io::{Read, Seek};

use super::archive::{Allowance, Archive};
use super::builder::Builder;
use super::xml::{Xml, attribute, is_true};
use super::{Extent, Origin, Reader, Sheet, Spreadsheet, Visitor};
use crate::notation::Problem;
use tables::Tables;

struct Xlsx<R> {
    archive: Archive<R>,
    /// Each worksheet, and its part.
    sheets: Vec<(Sheet, String)>,
    tables: Tables,
}

/// A link from one part to another.
struct Link {
    id: String,
    /// The last word of its type, such as `worksheet`.
    kind: String,
    part: String,
}

/// The part that lists the sheets, if the archive is an Excel workbook.
pub(super) fn main_part(
    archive: &mut Archive<impl Read + Seek>,
) -> Result<Option<String>, Problem> {
    let links = links(archive, "", &mut { Allowance::TABLES })?;
    let linked =
        links.into_iter().filter(|link| link.kind == "officeDocument").map(|link| link.part);
    for part in linked.chain(["xl/workbook.xml".into(), "xl/workbook.bin".into()]) {
        // A document or a presentation has a main part too.
        let links = self::links(archive, &part, &mut { Allowance::TABLES })?;
        let has_sheets = links.iter().any(|link| link.kind == "worksheet");
        if archive.has(&part) && (has_sheets || part.to_lowercase().contains("workbook")) {
            return Ok(Some(part));
        }
    }
    Ok(None)
}

pub(super) fn open<'a, R: Read + Seek + 'a>(
    mut archive: Archive<R>,
    main: &str,
) -> Result<Spreadsheet<'a>, Problem> {
    let mut allowance = Allowance::TABLES;
    let links = links(&mut archive, main, &mut allowance)?;
    let worksheets = links.iter().filter(|link| link.kind == "worksheet");
    let worksheets: HashMap<&str, &String> =
        worksheets.map(|link| (&link.id[..], &link.part)).collect();

    let mut sheets = Vec::new();
    let mut tables = Tables::default();
    Xml::new(archive.xml(main, &mut allowance)?).each_tag(|name, tag| {
        match name {
            "workbookPr" => tables.from_1904 |= is_true(&attribute(tag, "date1904")?),
            "calcPr" => tables.awaits_calculation = is_true(&attribute(tag, "fullCalcOnLoad")?),
            "sheet" => {
                let is_hidden = matches!(&attribute(tag, "state")?[..], "hidden" | "veryHidden");
                let sheet =
                    Sheet { place: sheets.len(), name: Some(attribute(tag, "name")?), is_hidden };
                if let Some(&part) = worksheets.get(&attribute(tag, "id")?[..]) {
                    sheets.push((sheet, part.clone()));
                }
            }
            _ => {}
        }
        Ok(())
    })?;

    let part = |kind: &str| match links.iter().find(|link| link.kind == kind) {
        Some(link) => link.part.clone(),
        None => format!("xl/{kind}.xml"),
    };
    let (styles, strings) = (part("styles"), part("sharedStrings"));
    if archive.has(&styles) {
        tables.read_styles(Xml::new(archive.xml(&styles, &mut allowance)?))?;
    }
    if archive.has(&strings) {
        archive.check_size(&strings, &allowance)?;
        tables.read_strings(Xml::new(archive.xml(&strings, &mut allowance)?))?;
    }
    let origin = Origin {
        from_1904: tables.from_1904,
        may_show_months: tables.may_show_months,
        ..Origin::default()
    };
    Ok(Spreadsheet { reader: Box::new(Xlsx { archive, sheets, tables }), origin })
}

impl<R: Read + Seek> Reader for Xlsx<R> {
    fn read(&mut self, visitor: &mut dyn Visitor) -> Result<(), Problem> {
        let mut builder = Builder::new(visitor);
        let mut allowance = Allowance::SHEETS;
        for (sheet, part) in &self.sheets {
            match builder.start_sheet(sheet.clone()) {
                Extent::Nothing => continue,
                Extent::Top => {}
                Extent::Whole => {
                    self.archive.check_size(part, &allowance)?;
                    // The sheet is unpacked twice, and counts once.
                    let mut uncounted = Allowance::SHEETS;
                    merges::find(self.archive.xml(part, &mut uncounted)?, &mut builder)?;
                }
            }
            let xml = Xml::new(self.archive.xml(part, &mut allowance)?);
            cells::read(xml, &self.tables, &mut builder)?;
        }
        Ok(())
    }
}

/// The links of `part`, or of the whole archive if that is empty.
fn links(
    archive: &mut Archive<impl Read + Seek>,
    part: &str,
    allowance: &mut Allowance,
) -> Result<Vec<Link>, Problem> {
    let (folder, name) = part.rsplit_once('/').unwrap_or(("", part));
    let list = format!("{folder}/_rels/{name}.rels");
    let mut links = Vec::new();
    if archive.has(&list) {
        Xml::new(archive.xml(&list, allowance)?).each_tag(|_, tag| {
            let kind = attribute(tag, "Type")?.rsplit('/').next().unwrap_or_default().into();
            let part = resolve(folder, &attribute(tag, "Target")?);
            links.push(Link { id: attribute(tag, "Id")?, kind, part });
            Ok(())
        })?;
    }
    Ok(links)
}

fn resolve(folder: &str, target: &str) -> String {
    let folder = if target.starts_with(['/', '\\']) { "" } else { folder };
    let mut path = Vec::new();
    for step in folder.split('/').chain(target.split(['/', '\\'])) {
        match step {
            "" | "." => {}
            ".." => drop(path.pop()),
            _ => path.push(step),
        }
    }
    path.join("/")
}
