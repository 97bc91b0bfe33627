//! Writes the parts of an xlsx file, a row at a time.
//!
//! `rust_xlsxwriter` either holds every cell in memory, or spills them to temporary files and panics
//! when their disk is full. This holds the packed file alone, and every failure is an error.

use std::fmt::Write as _;
use std::io::{self, Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::notation::text::quoted;

/// The most UTF-16 units in a cell.
const MAX_TEXT: usize = 32_767;
const PROLOGUE: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
const MAIN: &str = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const LINKS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const PACKAGE: &str = "http://schemas.openxmlformats.org/package/2006";

pub(super) struct Workbook {
    zip: ZipWriter<Cursor<Vec<u8>>>,
    styles: Vec<Style>,
    sheets: Vec<Sheet>,
    /// The XML that is not yet packed.
    xml: String,
    row: usize,
    /// The rows of this sheet that end a printed page.
    breaks: Vec<usize>,
}

struct Sheet {
    name: String,
    is_table: bool,
    columns: usize,
    /// Known once it has ended.
    rows: usize,
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Style {
    pub font: Font,
    pub is_right: bool,
    pub indent: u8,
    pub wraps: bool,
    /// Whether a rule stands above the cell.
    pub is_ruled: bool,
    /// A number format. An empty one is the general format.
    pub format: String,
}

/// In the order in which `styles.xml` lists them.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Font {
    #[default]
    Plain,
    Bold,
    Title,
    Alert,
    /// White on navy.
    Header,
}

#[derive(Clone, Copy)]
pub(super) struct StyleId(usize);

pub(super) enum Cell<'a> {
    Empty,
    /// Never a formula, whatever it starts with.
    Text(&'a str),
    Number(f64),
}

impl Workbook {
    pub fn new() -> Self {
        let zip = ZipWriter::new(Cursor::default());
        Self {
            zip,
            styles: vec![Style::default()],
            sheets: Vec::new(),
            xml: String::new(),
            row: 0,
            breaks: Vec::new(),
        }
    }

    pub fn style(&mut self, style: Style) -> StyleId {
        if let Some(at) = self.styles.iter().position(|known| *known == style) {
            return StyleId(at);
        }
        self.styles.push(style);
        StyleId(self.styles.len() - 1)
    }

    /// Starts a sheet with columns of these widths, where 0 hides one. A table has a header that stays in view, filters
    /// and repeats in print. Any other sheet has no grid.
    pub fn start_sheet(&mut self, name: &str, widths: &[usize], is_table: bool) -> io::Result<()> {
        self.sheets.push(Sheet { name: name.into(), is_table, columns: widths.len(), rows: 0 });
        self.start_part(&format!("xl/worksheets/sheet{}.xml", self.sheets.len()))?;
        let view = match is_table {
            true => {
                r#"><pane xSplit="1" ySplit="1" topLeftCell="B2" activePane="bottomRight" state="frozen"/>"#
            }
            false => r#" showGridLines="0">"#,
        };
        self.put(format_args!(
            r#"<worksheet xmlns="{MAIN}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>"#
        ));
        self.put(format_args!(
            r#"<sheetViews><sheetView workbookViewId="0"{view}</sheetView></sheetViews><cols>"#
        ));
        for (at, width) in (1..).zip(widths) {
            let hidden = u8::from(*width == 0);
            self.put(format_args!(
                r#"<col min="{at}" max="{at}" width="{width}" hidden="{hidden}" customWidth="1"/>"#
            ));
        }
        self.xml += "</cols><sheetData>";
        self.row = 0;
        Ok(())
    }

    /// Adds a row. `height` is in points.
    pub fn row<'a>(
        &mut self,
        height: Option<usize>,
        cells: impl IntoIterator<Item = (Cell<'a>, StyleId)>,
    ) -> io::Result<()> {
        self.row += 1;
        let (mut row, mut digits) = (itoa::Buffer::new(), itoa::Buffer::new());
        let row = row.format(self.row);
        self.xml.extend(["<row r=\"", row]);
        if let Some(height) = height {
            self.put(format_args!(r#"" ht="{height}" customHeight="1"#));
        }
        self.xml += "\">";
        for (column, (cell, StyleId(style))) in cells.into_iter().enumerate() {
            self.xml += "<c r=\"";
            push_column(column, &mut self.xml);
            self.xml.extend([row, "\" s=\"", digits.format(style)]);
            match cell {
                Cell::Empty => self.xml += "\"/>",
                Cell::Number(number) => {
                    let mut buffer = zmij::Buffer::new();
                    let digits = buffer.format(number);
                    self.xml.extend([
                        "\"><v>",
                        digits.strip_suffix(".0").unwrap_or(digits),
                        "</v></c>",
                    ]);
                }
                Cell::Text(text)
                    if text.len() > MAX_TEXT && text.encode_utf16().count() > MAX_TEXT =>
                {
                    let start = quoted(text);
                    let cell = format!("{}{row}", column_name(column));
                    let message = format!(
                        "{start} in cell {cell} is longer than the 32,767 characters that a cell holds"
                    );
                    return Err(io::Error::new(io::ErrorKind::InvalidData, message));
                }
                Cell::Text(text) => {
                    self.xml += r#"" t="inlineStr"><is><t"#;
                    let is_padded = text.trim().len() < text.len() || text.contains('\n');
                    self.xml += if is_padded { r#" xml:space="preserve">"# } else { ">" };
                    push_escaped(text, &mut self.xml);
                    self.xml += "</t></is></c>";
                }
            }
        }
        self.xml += "</row>";
        if self.xml.len() > 1 << 16 { self.pack() } else { Ok(()) }
    }

    /// The next row starts a page in print.
    pub fn break_page(&mut self) {
        self.breaks.push(self.row);
    }

    /// Ends a sheet, in which the ranges such as `A2:B2` are `merged`.
    pub fn end_sheet(&mut self, merged: &[String]) {
        self.xml += "</sheetData>";
        let sheet = self.sheets.last_mut().expect("a sheet has been started");
        sheet.rows = self.row;
        let table =
            sheet.is_table.then(|| format!("A1:{}{}", column_name(sheet.columns - 1), sheet.rows));
        if let Some(range) = &table {
            self.put(format_args!(r#"<autoFilter ref="{range}"/>"#));
        }
        if !merged.is_empty() {
            let ranges: String =
                merged.iter().map(|range| format!(r#"<mergeCell ref="{range}"/>"#)).collect();
            self.put(format_args!("<mergeCells>{ranges}</mergeCells>"));
        }
        self.xml += r#"<pageMargins left="0.6" right="0.6" top="0.75" bottom="0.6" header="0.3" footer="0.3"/>"#;
        self.xml += r#"<pageSetup paperSize="9" fitToHeight="0" orientation="landscape"/>"#;
        self.xml += "<headerFooter><oddHeader>&amp;L&amp;A&amp;RPage &amp;P of &amp;N</oddHeader></headerFooter>";
        if !self.breaks.is_empty() {
            let count = self.breaks.len();
            let after = |row: usize| format!(r#"<brk id="{row}" max="16383" man="1"/>"#);
            let breaks: String = self.breaks.drain(..).map(after).collect();
            self.put(format_args!(
                r#"<rowBreaks count="{count}" manualBreakCount="{count}">{breaks}</rowBreaks>"#
            ));
        }
        // Ids such as "007" are text on purpose.
        if let Some(range) = &table {
            self.put(format_args!(r#"<ignoredErrors><ignoredError sqref="{range}" numberStoredAsText="1"/></ignoredErrors>"#));
        }
        self.xml += "</worksheet>";
    }

    pub fn finish(mut self, mut out: impl Write) -> io::Result<()> {
        self.write_styles()?;
        self.write_sheet_list()?;
        self.write_links()?;
        self.pack()?;
        out.write_all(self.zip.finish()?.get_ref())
    }

    fn write_styles(&mut self) -> io::Result<()> {
        /// The first number of a format that is not built in.
        const CUSTOM: usize = 164;
        self.start_part("xl/styles.xml")?;
        let (mut formats, mut cells) = (String::new(), String::new());
        for (id, style) in (CUSTOM..).zip(&self.styles) {
            let Style { font, indent, .. } = *style;
            let id = if style.format.is_empty() { 0 } else { id };
            if id > 0 {
                formats += &format!(r#"<numFmt numFmtId="{id}" formatCode=""#);
                push_escaped(&style.format, &mut formats);
                formats += "\"/>";
            }
            let fill = if font == Font::Header { 2 } else { 0 };
            let border = u8::from(style.is_ruled);
            let side = if style.is_right { "right" } else { "left" };
            let wraps = u8::from(style.wraps);
            let height = if font == Font::Header { "center" } else { "top" };
            cells += &format!(
                r#"<xf numFmtId="{id}" fontId="{}" fillId="{fill}" borderId="{border}" xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1">"#,
                font as u8
            );
            cells += &format!(
                r#"<alignment horizontal="{side}" vertical="{height}" wrapText="{wraps}" indent="{indent}"/></xf>"#
            );
        }
        let formats =
            if formats.is_empty() { formats } else { format!("<numFmts>{formats}</numFmts>") };
        self.xml += &include_str!("xlsx_styles.xml")
            .replace("{cells}", &cells)
            .replace("{formats}", &formats);
        Ok(())
    }

    fn write_sheet_list(&mut self) -> io::Result<()> {
        self.start_part("xl/workbook.xml")?;
        let (mut sheets, mut filters, mut titles) = (String::new(), String::new(), String::new());
        for (at, Sheet { name, is_table, columns, rows }) in self.sheets.iter().enumerate() {
            sheets += &format!(r#"<sheet name="{name}" sheetId="{0}" r:id="rId{0}"/>"#, at + 1);
            if *is_table {
                let range = format!("'{name}'!$A$1:${}${rows}", column_name(columns - 1));
                filters += &format!(
                    r#"<definedName name="_xlnm._FilterDatabase" localSheetId="{at}" hidden="1">{range}</definedName>"#
                );
                titles += &format!(
                    r#"<definedName name="_xlnm.Print_Titles" localSheetId="{at}">'{name}'!$1:$1</definedName>"#
                );
            }
        }
        self.put(format_args!(
            r#"<workbook xmlns="{MAIN}" xmlns:r="{LINKS}"><bookViews><workbookView/></bookViews>"#
        ));
        self.put(format_args!(
            "<sheets>{sheets}</sheets><definedNames>{filters}{titles}</definedNames></workbook>"
        ));
        Ok(())
    }

    fn write_links(&mut self) -> io::Result<()> {
        let sheets = (1..=self.sheets.len())
            .map(|number| ("worksheet", format!("worksheets/sheet{number}.xml")));
        let parts: Vec<(&str, String)> = sheets.chain([("styles", "styles.xml".into())]).collect();
        let main = [("officeDocument", String::from("xl/workbook.xml"))];
        for (name, links) in [("xl/_rels/workbook.xml.rels", &parts[..]), ("_rels/.rels", &main)] {
            self.start_part(name)?;
            self.put(format_args!(r#"<Relationships xmlns="{PACKAGE}/relationships">"#));
            for (number, (kind, part)) in (1..).zip(links) {
                self.put(format_args!(
                    r#"<Relationship Id="rId{number}" Type="{LINKS}/{kind}" Target="{part}"/>"#
                ));
            }
            self.xml += "</Relationships>";
        }

        self.start_part("[Content_Types].xml")?;
        self.put(format_args!(r#"<Types xmlns="{PACKAGE}/content-types"><Default Extension="xml" ContentType="application/xml"/>"#));
        self.xml += r#"<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>"#;
        for (kind, part) in parts.iter().chain(&[("sheet.main", "workbook.xml".into())]) {
            let kind =
                format!("application/vnd.openxmlformats-officedocument.spreadsheetml.{kind}+xml");
            self.put(format_args!(r#"<Override PartName="/xl/{part}" ContentType="{kind}"/>"#));
        }
        self.xml += "</Types>";
        Ok(())
    }

    fn start_part(&mut self, name: &str) -> io::Result<()> {
        self.pack()?;
        // The date is fixed, so that the same plan gives the same bytes.
        let options = SimpleFileOptions::default().last_modified_time(zip::DateTime::default());
        self.zip.start_file(name, options.compression_level(Some(2)))?;
        self.xml += PROLOGUE;
        Ok(())
    }

    fn put(&mut self, text: std::fmt::Arguments<'_>) {
        self.xml.write_fmt(text).expect("a string takes any text");
    }

    fn pack(&mut self) -> io::Result<()> {
        self.zip.write_all(self.xml.as_bytes())?;
        self.xml.clear();
        Ok(())
    }
}

/// Appends `A` for 0, and `AA` for 26.
fn push_column(column: usize, xml: &mut String) {
    if column >= 26 {
        push_column(column / 26 - 1, xml);
    }
    xml.push(char::from(b'A' + (column % 26) as u8));
}

fn column_name(column: usize) -> String {
    let mut name = String::new();
    push_column(column, &mut name);
    name
}

/// What XML cannot hold is written as Excel's own escape, and so is the start of a text like one.
fn push_escaped(text: &str, xml: &mut String) {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~') && !b"<>&\"_".contains(&byte)) {
        return xml.push_str(text);
    }
    for (at, letter) in text.char_indices() {
        match letter {
            '<' => *xml += "&lt;",
            '>' => *xml += "&gt;",
            '&' => *xml += "&amp;",
            '"' => *xml += "&quot;",
            '\t' | '\n' => xml.push(letter),
            '_' if text[at..].starts_with("_x") && text.as_bytes().get(at + 6) == Some(&b'_') => {
                *xml += "_x005F_"
            }
            ..' ' | '\u{FFFE}' | '\u{FFFF}' => *xml += &format!("_x{:04X}_", u32::from(letter)),
            _ => xml.push(letter),
        }
    }
}
