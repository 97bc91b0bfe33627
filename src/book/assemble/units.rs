//! What a book's quantities and values are counted in. Nothing is converted, so a mix must not pass
//! unseen.

use crate::book::role::Role;
use crate::book::rows::{Column, Rows};
use crate::notation::text::{grouped, is_unsafe, list, quoted};
use crate::notation::unit::{self, Symbol};
use crate::notation::vocabulary::{fine_words, multiplier, split_remark, words};
use crate::notation::{Choice, Diagnostic, Notes, Problem, ProblemKind, phrase};
use crate::settings::Setting;

/// No more than this many different texts are collected from a column.
const MOST_TEXTS: usize = 8;

/// What the quantities are in, if the book says so anywhere. `in_cells` is what they are written with.
pub(crate) fn of_quantities(
    rows: &Rows,
    in_cells: Option<&str>,
    is_order: &[bool],
    notes: &mut Notes,
) -> Result<Option<&'static str>, Problem> {
    let header = &rows.quantities().header;
    let in_cells = in_cells.and_then(unit::usual);
    let above = rows.unit_below.or(in_header(header));
    if let (Some(in_cells), Some(above)) = (in_cells, above)
        && in_cells != above
    {
        let header = quoted(header);
        let finding = format!(
            "Column {header} is headed {above}, but its cells show {in_cells}. They are taken as {in_cells}."
        );
        notes.warn(finding, "");
    }
    let stated = in_cells.or(above);
    let times = multiplier(&fine_words(split_remark(header).1));
    if stated.is_none() && times > 1 {
        let finding = format!(
            "Column {} counts in {}s, but its numbers are taken as they stand.",
            quoted(header),
            grouped(times)
        );
        notes.warn(finding, "Make sure that the rate counts so too.");
    }
    let Some(column) = rows.column(Role::Unit) else { return Ok(stated) };
    let column = UnitColumn::new(column, is_order);
    // A column of units beside "Tons" is about something else.
    let weight = if stated.is_some() { stated } else { column.weight()? };
    match column.mix() {
        Some(mix) if stated.is_none() => {
            column.offer_filters(
                notes.warn(mix, phrase!("Keep the rows in one unit with " Where ".")),
            );
        }
        Some(mix) => notes.assume(mix),
        None => {}
    }
    Ok(weight)
}

/// A unit that the book shows away from its quantities, and that may or may not be theirs: in a column,
/// or in a title. It is only compared, with the `known` unit or else with the rate.
pub(crate) fn elsewhere(
    rows: &Rows,
    known: Option<&str>,
    is_order: &[bool],
    notes: &mut Notes,
) -> Option<&'static str> {
    let column = rows.columns.iter().find(|column| column.role == Role::Unit);
    let units = column.map(|column| UnitColumn::new(column, is_order));
    if known.is_none()
        && rows.column(Role::Unit).is_none()
        && let Some(units) = &units
        && let Some(mix) = units.mix()
    {
        let advice = phrase!("If those are their units, keep the rows in one with " Where ".");
        units.offer_filters(notes.warn(mix, advice));
    }
    let shown = units.and_then(|units| unit::usual(units.only()?)).or(rows.unit_in_title)?;
    if let Some(known) = known
        && known != shown
        && unit::is_weight(known)
        && unit::is_weight(shown)
    {
        let finding = format!(
            "The quantities are taken to be in {known}, though the book also shows {shown}."
        );
        notes.warn(finding, "");
    }
    Some(shown)
}

/// The one currency that the values' cells, their header or a column of currencies shows.
pub(crate) fn of_values(rows: &Rows, in_cells: Option<&str>, is_order: &[bool]) -> Option<String> {
    let (name, remark) = split_remark(&rows.column(Role::Value)?.header);
    let shown = [in_cells.unwrap_or_default(), remark, name.rsplit(' ').next().unwrap_or_default()];
    let listed = || UnitColumn::new(rows.column(Role::Currency)?, is_order).only();
    let known = shown.into_iter().filter_map(Symbol::parse).find(|symbol| symbol.is_currency());
    let currency = known.map(|symbol| symbol.name()).or_else(listed)?;
    let is_odd = currency.contains(|letter: char| is_unsafe(letter) || letter.is_numeric());
    (currency.len() <= 4 && !is_odd).then(|| currency.into())
}

/// A column of units or currencies, and the different texts in it.
pub(crate) struct UnitColumn<'a> {
    header: String,
    place: usize,
    seen: Vec<&'a str>,
}

impl<'a> UnitColumn<'a> {
    pub fn new(column: &'a Column, is_order: &[bool]) -> Self {
        let mut seen: Vec<&str> = Vec::new();
        for (text, &is_order) in column.texts.iter().zip(is_order) {
            let is_new = !text.is_empty() && !seen.iter().any(|seen| unit::are_same(seen, text));
            if is_order && is_new && seen.len() < MOST_TEXTS {
                seen.push(text);
            }
        }
        Self { header: quoted(&column.header), place: column.place, seen }
    }

    /// Its text, if it has only one.
    pub fn only(&self) -> Option<&'a str> {
        if let [only] = self.seen[..] { Some(only) } else { None }
    }

    /// A sentence on its texts, if there are several.
    pub fn mix(&self) -> Option<String> {
        if self.seen.len() < 2 {
            return None;
        }
        let header = &self.header;
        let texts = list(self.seen.iter().map(|text| quoted(text)));
        Some(format!("Column {header} holds {texts}, but the numbers are taken as they stand."))
    }

    /// Offers to keep the rows of each text alone.
    fn offer_filters(&self, diagnostic: &mut Diagnostic) {
        diagnostic.at_column(self.place);
        for text in &self.seen {
            let test = Choice::Text(format!("{}={text}", self.place + 1));
            diagnostic.offer(
                format!("Plan only the rows in {}", quoted(text)),
                Setting::Where,
                test,
            );
        }
    }

    /// The one weight that it names, if any. Two are certain to give a wrong plan.
    fn weight(&self) -> Result<Option<&'static str>, Problem> {
        match self.seen.iter().filter(|text| unit::is_weight(text)).collect::<Vec<_>>()[..] {
            [first, second, ..] => {
                let header = &self.header;
                let (first, second) = (quoted(first), quoted(second));
                let mut problem = ProblemKind::Ambiguous.problem(
                    format!("column {header} has quantities in both {first} and {second}"),
                    phrase!("give all quantities in one unit, or keep those in one with " Where),
                );
                self.offer_filters(&mut problem.diagnostic);
                Err(problem)
            }
            [only] if self.seen.len() == 1 => Ok(unit::usual(only)),
            _ => Ok(None),
        }
    }
}

/// The unit in a header such as "Quantity (t)", "Tons", "Menge in kg" or "QtyKg".
pub(crate) fn in_header(header: &str) -> Option<&'static str> {
    let (name, remark) = split_remark(header);
    let last_word = |text: &str| unit::usual(words(text).last()?);
    let first_word = || {
        words(name)
            .first()
            .filter(|word| word.len() > 2 || *word == "kg")
            .and_then(|word| unit::usual(word))
    };
    let unit = unit::usual(remark).or(last_word(remark)).or(last_word(name)).or_else(first_word);
    // "Tons (000)" is in thousands.
    let is_numbered = remark.contains('0');
    match (multiplier(&fine_words(remark)), unit) {
        (1, _) if !is_numbered => unit,
        (1000, Some("t")) => Some("kt"),
        (1000, Some("kg")) => Some("t"),
        _ => None,
    }
}
