use encoding_rs::Encoding;

use crate::notation::Problem;
use crate::notation::date_format::DateFormat;
use crate::notation::number::Mark;
use crate::sheets::Dialect;

/// How to read a book. By default everything is inferred.
///
/// Each field is a flag of `duely plan`. A column is named by its header, or by its number from 1.
///
/// ```
/// let mut options = duely::book::Options::default();
/// options.quantity = Some("Weight".into());
/// options.filters.push("Status=open".into());
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The column of quantities.
    pub quantity: Option<String>,
    /// The column of due dates.
    pub due: Option<String>,
    /// The columns that are joined with `/` to make an id.
    pub id: Vec<String>,
    /// The column of customers. For this and the next two, an empty name means that there is none.
    pub customer: Option<String>,
    /// The column that marks firm orders.
    pub firm: Option<String>,
    /// The column of values.
    pub value: Option<String>,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// The one character between cells, or `tab`.
    pub delimiter: Option<String>,
    /// The decimal mark: `point` or `comma`.
    pub decimal: Option<String>,
    /// The name of the text's encoding, such as `windows-1252`.
    pub encoding: Option<String>,
    /// A strftime pattern for the due dates, or `excel`, `unix` or `seconds`.
    pub date_format: Option<String>,
    /// Tests `COLUMN=TEXT` that a row must pass. Those on one column are alternatives.
    pub filters: Vec<String>,
    /// Whether to leave out the rows that cannot be read, and not fail.
    pub skip_invalid: bool,
    /// Whether the run needs values, so that a row without one is a bad row.
    pub needs_values: bool,
}

/// The options that say how a book is written, parsed.
pub(crate) struct Spelling<'a> {
    pub dialect: Dialect,
    pub mark: Option<Mark>,
    pub date_format: Option<DateFormat<'a>>,
}

impl Options {
    pub(crate) fn check(&self) -> Result<Spelling<'_>, Problem> {
        if let Some(test) = self.filters.iter().find(|test| !test.contains('=')) {
            return Err(Problem::invalid(test, "where", "give COLUMN=TEXT, such as Status=open"));
        }
        let characters = "give one character such as ';', or tab";
        let names = "give a name such as utf-8, windows-1252 or shift_jis";
        let formats = "give a pattern such as %d/%m/%Y, or excel, unix or seconds";
        Ok(Spelling {
            dialect: Dialect {
                delimiter: parsed(&self.delimiter, "delimiter", characters, delimiter)?,
                encoding: parsed(&self.encoding, "encoding", names, encoding)?,
            },
            mark: parsed(&self.decimal, "decimal", "give point or comma", mark)?,
            date_format: parsed(&self.date_format, "date-format", formats, DateFormat::parse)?,
        })
    }
}

fn delimiter(text: &str) -> Option<u8> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Some(b'\t'),
        &[byte] if !b"\"\r\n".contains(&byte) => Some(byte),
        _ => None,
    }
}

fn mark(text: &str) -> Option<Mark> {
    match text {
        "point" => Some(Mark::Point),
        "comma" => Some(Mark::Comma),
        _ => None,
    }
}

fn encoding(name: &str) -> Option<&'static Encoding> {
    let name = name.to_ascii_lowercase();
    let name =
        name.trim_end_matches("-sig").replace("latin-", "latin").replace("cp932", "shift_jis");
    Encoding::for_label_no_replacement(name.replace("16-", "16").as_bytes())
}

fn parsed<'a, T>(
    text: &'a Option<String>,
    flag: &str,
    help: &str,
    parse: impl Fn(&'a str) -> Option<T>,
) -> Result<Option<T>, Problem> {
    let Some(text) = text else { return Ok(None) };
    parse(text).map(Some).ok_or_else(|| Problem::invalid(text, flag, help))
}
