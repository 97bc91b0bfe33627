//! How to read a book, and which setting each option is.

use super::condition::Test;
use crate::notation::Problem;
use crate::notation::date_format::DateFormat;
use crate::notation::number::Mark;
use crate::settings::Setting;
use crate::sheets::{Charset, Dialect};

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
    /// The column of customers. For this and the next five, an empty name means that there is none.
    pub customer: Option<String>,
    /// The column that marks firm orders.
    pub firm: Option<String>,
    /// The column of values.
    pub value: Option<String>,
    /// The column of products.
    pub product: Option<String>,
    /// The column whose status leaves out the rows that are finished or cancelled.
    pub status: Option<String>,
    /// The column of what is already made or delivered, which comes off the quantity.
    pub made: Option<String>,
    /// The column of the dates before which orders cannot start. An empty name means that there is none.
    pub release: Option<String>,
    /// The column of running times, in hours or in a plain book's units.
    pub duration: Option<String>,
    /// The column of the lines that orders must run on. An empty name means that there is none.
    pub fixed_line: Option<String>,
    /// The column in which rows with the same text are accepted all or none.
    pub together: Option<String>,
    /// The column of how long after they are due orders may end, or of their last dates. For this and the next
    /// three, an empty name means that there is none.
    pub grace: Option<String>,
    /// The column of what a day late costs.
    pub late_cost: Option<String>,
    /// The column of the time that orders need after the line.
    pub lead_time: Option<String>,
    /// The column of priorities.
    pub priority: Option<String>,
    /// The column of the least parts that orders may be made in. An empty name means that there is none.
    pub min_lot: Option<String>,
    /// The column of the shares down to which orders may be short, in percent. The same holds for it.
    pub min_share: Option<String>,
    /// The columns that are carried into every output.
    pub carry: Vec<String>,
    /// Whether an order's further lines take its id, customer, due date and firm mark from above.
    pub fill_down: bool,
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
    /// Tests that a row must pass: `COLUMN=TEXT` or `COLUMN~TEXT` (contains), of which those on one
    /// column are alternatives, and `COLUMN!=TEXT` or `COLUMN!~TEXT`.
    pub filters: Vec<String>,
    /// Whether to leave out the rows that cannot be read, and not fail.
    pub skip_invalid: bool,
    /// Whether the run needs values, so that a row without one is a bad row.
    pub needs_values: bool,
    /// What `--take`, `--drop` and `--prefer` will ask, so that the columns that they test are kept.
    pub(crate) selections: Vec<String>,
}

/// The options that say how a book is written, parsed.
pub(crate) struct Spelling {
    pub dialect: Dialect,
    pub mark: Option<Mark>,
    pub date_format: Option<DateFormat>,
}

/// Says which field each setting of the book is: one text, a list or a switch.
macro_rules! fields {
    (one: $($one:ident $text:ident),*; list: $($many:ident $list:ident),*; switch: $($on:ident $switch:ident),*) => {
        impl Options {
            /// The texts that a `setting` has been given. A switch has none.
            pub(super) fn texts(&self, setting: Setting) -> &[String] {
                match setting {
                    $(Setting::$one => self.$text.as_slice(),)*
                    $(Setting::$many => &self.$list,)*
                    _ => &[],
                }
            }

            /// Gives a `setting` of the book these `texts`, in place of any that it had.
            pub(crate) fn set(&mut self, setting: Setting, mut texts: Vec<String>) -> Result<(), Problem> {
                match setting {
                    $(Setting::$one => self.$text = texts.pop(),)*
                    $(Setting::$many => self.$list = texts,)*
                    $(Setting::$on => self.$switch = texts == ["true"],)*
                    _ => unreachable!("{setting:?} is no setting of the book"),
                }
                self.check().map(drop)
            }
        }
    };
}

fields! {
    one: Quantity quantity, Due due, Customer customer, Firm firm, Value value, Product product,
        Status status, Made made, Release release, Duration duration, FixedLine fixed_line,
        Together together, GraceColumn grace, LateCostColumn late_cost, LeadTimeColumn lead_time,
        Priority priority, MinLotColumn min_lot, MinShareColumn min_share, Sheet sheet,
        Delimiter delimiter, Decimal decimal, Encoding encoding, DateFormat date_format;
    list: Id id, Carry carry, Where filters;
    switch: FillDown fill_down, SkipInvalid skip_invalid
}

impl Options {
    pub(crate) fn check(&self) -> Result<Spelling, Problem> {
        for test in &self.filters {
            Test::parse(test, Setting::Where)?;
        }
        let characters = "give one character such as ';', or tab";
        let names = "give a name such as utf-8, windows-1252, cp850 or shift_jis";
        let format = |text| {
            DateFormat::parse(text)
                .map_err(|help| Problem::invalid(text, Setting::DateFormat, help))
        };
        Ok(Spelling {
            dialect: Dialect {
                delimiter: parsed(&self.delimiter, Setting::Delimiter, characters, delimiter)?,
                encoding: parsed(&self.encoding, Setting::Encoding, names, Charset::named)?,
            },
            mark: parsed(&self.decimal, Setting::Decimal, "give point or comma", mark)?,
            date_format: self.date_format.as_deref().map(format).transpose()?,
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

fn parsed<'a, T>(
    text: &'a Option<String>,
    setting: Setting,
    help: &str,
    parse: impl Fn(&'a str) -> Option<T>,
) -> Result<Option<T>, Problem> {
    let Some(text) = text else { return Ok(None) };
    parse(text).map(Some).ok_or_else(|| Problem::invalid(text, setting, help))
}
