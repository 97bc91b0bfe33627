use encoding_rs::Encoding;

use super::dues::DateFormat;
use crate::notation::number::Mark;
use crate::notation::text::quoted;
use crate::notation::{Problem, ProblemKind};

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

/// The options that are more than a name, parsed.
#[derive(Default)]
pub(crate) struct Checked<'a> {
    pub delimiter: Option<u8>,
    pub mark: Option<Mark>,
    pub encoding: Option<&'static Encoding>,
    pub(super) date_format: Option<DateFormat<'a>>,
    pub filters: Vec<(&'a str, &'a str)>,
}

impl Options {
    pub(crate) fn check(&self) -> Result<Checked<'_>, Problem> {
        let delimiter = |text: &str| match text.as_bytes() {
            b"tab" | b"\\t" => Some(b'\t'),
            &[byte] if !b"\"\r\n".contains(&byte) => Some(byte),
            _ => None,
        };
        let mark = |text: &str| match text {
            "point" => Some(Mark::Point),
            "comma" => Some(Mark::Comma),
            _ => None,
        };
        let filter = |text| {
            parsed(Some(text), "where", "COLUMN=TEXT, such as Status=open", |text| {
                text.split_once('=')
            })
        };
        Ok(Checked {
            delimiter: parsed(
                self.delimiter.as_ref(),
                "delimiter",
                "one character such as ';', or tab",
                delimiter,
            )?,
            mark: parsed(self.decimal.as_ref(), "decimal", "point or comma", mark)?,
            encoding: parsed(
                self.encoding.as_ref(),
                "encoding",
                "a name such as utf-8, windows-1252 or shift_jis",
                encoding,
            )?,
            date_format: parsed(
                self.date_format.as_ref(),
                "date-format",
                "a pattern such as %d/%m/%Y, or excel, unix or seconds",
                DateFormat::parse,
            )?,
            filters: self
                .filters
                .iter()
                .filter_map(|text| filter(text).transpose())
                .collect::<Result<_, _>>()?,
        })
    }
}

fn encoding(name: &str) -> Option<&'static Encoding> {
    let name = name.to_ascii_lowercase();
    let name =
        name.trim_end_matches("-sig").replace("latin-", "latin").replace("cp932", "shift_jis");
    Encoding::for_label_no_replacement(name.replace("16-", "16").as_bytes())
}

fn parsed<'a, T>(
    text: Option<&'a String>,
    flag: &str,
    expected: &str,
    parse: impl Fn(&'a str) -> Option<T>,
) -> Result<Option<T>, Problem> {
    let refuse = |text| {
        ProblemKind::Setting.problem(
            format!("{} is not a valid --{flag}", quoted(text)),
            format!("give {expected}"),
        )
    };
    text.map(|text| parse(text).ok_or_else(|| refuse(text))).transpose()
}
