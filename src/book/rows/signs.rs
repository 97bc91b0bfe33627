//! What makes a row look like totals or a note, before any number is read.

use crate::book::layout::Layout;
use crate::book::role::{Holds, Role};
use crate::notation::unit::Symbol;
use crate::notation::vocabulary::TOTAL;
use crate::sheets::Row;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sign {
    /// A due date, and nothing but a word such as "Total" where the id belongs.
    Label,
    /// Such a word among others, as in "Acme Total" but also "Total Energies".
    Mention { is_dated: bool },
    /// An id like "Acme (2)", which heads a group of so many rows in Odoo.
    Group { rows: usize, is_dated: bool },
    /// No due date, and nothing that names an order.
    Bare,
    /// No id and no product, but a due date.
    NoId,
    /// One cell of prose, which is a note if no order follows.
    Prose,
}

/// An entry that is not an order if its numbers or its place say so.
pub(crate) struct Suspect {
    pub entry: usize,
    /// How many rows above it were left out by a test.
    pub passed_over: usize,
    pub sign: Sign,
}

impl Sign {
    pub fn is_labelled(self) -> bool {
        !matches!(self, Self::Bare | Self::NoId)
    }
}

/// The cells that tell an order from any other row.
#[derive(Clone, Copy)]
pub(crate) struct Outline<'a> {
    pub row: Row<'a>,
    pub quantity: &'a str,
    pub due: &'a str,
    /// `None` if the book has no such column.
    pub id: Option<&'a str>,
}

/// Whether `text` is or holds a word such as "Total", or is the stars of SAP's totals.
pub(crate) fn is_label(text: &str) -> bool {
    let is_word = |word: &str| word.contains(char::is_alphabetic) && TOTAL.has(word);
    let is_stars = !text.is_empty() && text.bytes().all(|byte| byte == b'*');
    is_stars || text.split_whitespace().any(is_word)
}

/// Whether `text` has only words such as "Total".
pub(crate) fn is_bare_label(text: &str) -> bool {
    let mut words = text.split_whitespace().filter(|word| word.contains(char::is_alphabetic));
    TOTAL.has(text) || words.all(|word| TOTAL.has(word))
}

impl<'a> Outline<'a> {
    pub fn is_complete(self) -> bool {
        !self.quantity.is_empty() && !self.due.is_empty()
    }

    fn filled(self) -> impl Iterator<Item = &'a str> {
        self.row.cells().map(|cell| cell.text).filter(|text| !text.is_empty())
    }

    /// The label that it has in place of an id.
    pub fn label(self) -> Option<&'a str> {
        match self.id {
            Some("") => self.filled().find(|text| is_label(text)),
            Some(id) => is_label(id).then_some(id),
            None => self
                .filled()
                .next()
                .filter(|first| first.contains(char::is_alphabetic) && is_label(first)),
        }
    }

    /// `repeats_id` says whether the id is that of the row above, as in an order's own totals.
    #[inline]
    pub fn sign(self, layout: &Layout, repeats_id: bool) -> Option<Sign> {
        let is_usual = |id: &str| {
            id.ends_with(|last: char| last.is_ascii_digit()) && !id.as_bytes().contains(&b' ')
        };
        if self.is_complete() && !repeats_id && self.id.is_some_and(is_usual) {
            return None;
        }
        let is_dated = !self.due.is_empty();
        let own_totals =
            || if repeats_id { self.filled().find(|text| is_short_label(text)) } else { None };
        let names_order = || match self.id {
            Some(id) => !id.is_empty(),
            None => is_dated || self.names_something(layout),
        };
        let has_product =
            || layout.place(Role::Product).is_some_and(|at| !self.row.cell(at).text.is_empty());

        if !self.is_complete() && self.filled().count() == 1 && self.filled().all(is_prose) {
            Some(Sign::Prose)
        } else if let Some(label) = self.label().or_else(own_totals) {
            Some(if is_bare_label(label) { Sign::Label } else { Sign::Mention { is_dated } })
        } else if let Some(rows) = self.id.and_then(group_size) {
            Some(Sign::Group { rows, is_dated })
        } else if names_order() || has_product() {
            None
        } else {
            Some(if is_dated { Sign::NoId } else { Sign::Bare })
        }
    }

    /// Whether some cell could be an id under a header that is not known.
    fn names_something(self, layout: &Layout) -> bool {
        let first = self.row.cells().position(|cell| !cell.text.is_empty());
        let mut numbers = layout.fields.iter().filter(|field| field.role.holds() == Holds::Numbers);
        let is_name =
            |text: &str| text.starts_with(char::is_alphabetic) && Symbol::parse(text).is_none();
        !numbers.any(|field| Some(field.places[0]) == first) || self.filled().any(is_name)
    }
}

/// A quick test for one word such as "Total" or "Summe".
fn is_short_label(text: &str) -> bool {
    text.len() <= 12
        && text.starts_with(['T', 't', 'S', 's'])
        && !text.contains(' ')
        && is_label(text)
}

fn is_prose(text: &str) -> bool {
    text.starts_with('#') && text.contains(' ') || text.split_whitespace().count() >= 3
}

fn group_size(id: &str) -> Option<usize> {
    id.strip_suffix(')')?.rsplit_once(" (")?.1.parse().ok()
}
