//! The cells of one worksheet.

use std::borrow::Cow;
use std::io::BufRead;

use quick_xml::events::{BytesStart, Event};

use super::plain;
use super::tables::{Tables, read_content, unescaped};
use crate::notation::Problem;
use crate::notation::text::is_digits;
use crate::sheets::builder::{Builder, Position};
use crate::sheets::number_format::Shown;
use crate::sheets::xml::{Xml, attribute, each_attribute, is_true};
use crate::sheets::{Axis, Cell, Kind, damaged};

/// What a cell's tag says about it.
struct Tag {
    position: Position,
    shown: Shown,
    stored: Stored,
}

#[derive(Clone, Copy, PartialEq)]
enum Stored {
    Number,
    SharedString,
    String,
    Boolean,
    IsoDate,
    Error,
}

pub(super) fn read(
    mut xml: Xml<impl BufRead>,
    tables: &Tables,
    builder: &mut Builder<'_>,
) -> Result<(), Problem> {
    // A row or a cell that does not state its place follows the last one.
    let mut next: Position = (0, 0);
    let mut content = String::new();
    while builder.is_wanted
        && let Some(event) = xml.next()?
    {
        match event {
            Event::Start(tag) if tag.local_name().as_ref() == "c" => {
                let tag = Tag::new(&tag, next, tables)?;
                let has_formula = read_content(&mut xml, &mut content)?;
                let (text, kind) = match has_formula && tag.lacks_result(&content, tables) {
                    true => (Cow::from(&content), Kind::Uncalculated),
                    false => tag.value(&content, tables)?,
                };
                builder.put(tag.position, Cell { text: &text, kind })?;
                next.1 = tag.position.1.saturating_add(1);
                xml.bypass(|ahead| read_plain(ahead, &mut next, tables, builder))?;
            }
            Event::Start(tag) if tag.local_name().as_ref() == "row" => {
                next.0 = start_row(&tag, next.0, builder)?;
            }
            Event::Start(tag)
                if tag.local_name().as_ref() == "col" && is_true(&attribute(&tag, "hidden")?) =>
            {
                let [first, last] = [attribute(&tag, "min")?, attribute(&tag, "max")?]
                    .map(|number| number.parse().unwrap_or(0u32));
                builder.hide(Axis::Columns, first.saturating_sub(1)..last);
            }
            Event::End(tag) => match tag.local_name().as_ref() {
                "row" => next = (next.0.saturating_add(1), 0),
                "sheetData" => break,
                _ => {}
            },
            _ => {}
        }
    }
    builder.end_sheet()
}

/// Notes whether a row is hidden, and gives its place. That is `row` unless its tag states another.
fn start_row(
    tag: &BytesStart<'_>,
    mut row: u32,
    builder: &mut Builder<'_>,
) -> Result<u32, Problem> {
    let mut is_hidden = false;
    each_attribute(tag, |name, value| {
        match name {
            "r" => {
                if let Ok(number @ 1..) = value.parse::<u32>() {
                    row = number - 1;
                }
            }
            "hidden" => is_hidden = is_true(&value),
            _ => {}
        }
        Ok(())
    })?;
    if is_hidden {
        builder.hide(Axis::Rows, row..row.saturating_add(1));
    }
    Ok(row)
}

/// Reads the plain cells that `ahead` starts with, and gives the rest of it.
fn read_plain<'a>(
    mut ahead: &'a str,
    next: &mut Position,
    tables: &Tables,
    builder: &mut Builder<'_>,
) -> Result<&'a str, Problem> {
    while let Some((cell, rest)) = plain::cell(ahead) {
        let mut tag = Tag::at(*next);
        for (name, value) in [("r", cell.name), ("s", cell.style), ("t", cell.stored)] {
            if !value.is_empty() {
                tag.set(name, value, tables)?;
            }
        }
        let (text, kind) = tag.value(cell.content, tables)?;
        builder.put(tag.position, Cell { text: &text, kind })?;
        next.1 = tag.position.1.saturating_add(1);
        ahead = rest;
    }
    Ok(ahead)
}

/// The position of a cell named like `B7`.
pub(super) fn position(name: &str) -> Option<Position> {
    let (letters, digits) = name.split_at(name.bytes().take_while(u8::is_ascii_alphabetic).count());
    // The low five bits of a letter are its place in the alphabet, in either case.
    let push = |column: u32, letter: u8| column.checked_mul(26)?.checked_add((letter & 31).into());
    let column = letters.bytes().try_fold(0, push)?;
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, column.checked_sub(1)?))
}

impl Tag {
    fn at(position: Position) -> Self {
        Self { position, shown: Shown::PLAIN, stored: Stored::Number }
    }

    fn new(tag: &BytesStart<'_>, next: Position, tables: &Tables) -> Result<Self, Problem> {
        let mut cell = Self::at(next);
        each_attribute(tag, |name, value| cell.set(name, &value, tables))?;
        Ok(cell)
    }

    #[inline(always)]
    fn set(&mut self, attribute: &str, value: &str, tables: &Tables) -> Result<(), Problem> {
        let format = |style: &str| tables.formats.get(style.parse::<usize>().ok()?).copied();
        match (attribute, value) {
            ("r", name) => {
                self.position =
                    position(name).ok_or_else(|| damaged(format!("{name} is no cell")))?
            }
            ("s", style) => self.shown = format(style).unwrap_or(Shown::PLAIN),
            ("t", "s") => self.stored = Stored::SharedString,
            ("t", "b") => self.stored = Stored::Boolean,
            ("t", "d") => self.stored = Stored::IsoDate,
            ("t", "e") => self.stored = Stored::Error,
            ("t", other) if other != "n" => self.stored = Stored::String,
            _ => {}
        }
        Ok(())
    }

    /// Whether a formula has no result, or only the 0 that a library stored in place of one.
    fn lacks_result(&self, content: &str, tables: &Tables) -> bool {
        match content {
            "" => self.stored != Stored::String || tables.awaits_calculation,
            "0" => self.stored != Stored::SharedString && tables.awaits_calculation,
            _ => false,
        }
    }

    fn value<'a>(
        &self,
        content: &'a str,
        tables: &'a Tables,
    ) -> Result<(Cow<'a, str>, Kind), Problem> {
        let figure = content.trim_ascii();
        if figure.is_empty() {
            return Ok(("".into(), Kind::Text));
        }
        Ok(match (self.stored, self.shown) {
            (Stored::Number, Shown::Number(unit)) if is_shortest(figure) => {
                (figure.into(), Kind::Number(unit))
            }
            (Stored::Number, shown) => match figure.parse() {
                Ok(number) => {
                    let (text, kind) = shown.cell(number, tables.from_1904);
                    (text.into(), kind)
                }
                Err(_) => (content.into(), Kind::Text),
            },
            (Stored::SharedString, _) => {
                let index = figure.parse().ok().filter(|&index| index < tables.strings.len());
                let index = index.ok_or_else(|| damaged("a cell's shared text is missing"))?;
                (tables.strings.get(index).into(), Kind::Text)
            }
            (Stored::String, _) => (unescaped(content), Kind::Text),
            (Stored::Boolean, _) => {
                (if is_true(figure) { "TRUE" } else { "FALSE" }.into(), Kind::Text)
            }
            (Stored::IsoDate, shown) => {
                let (text, kind) = shown.iso_cell(figure);
                (text.into(), kind)
            }
            (Stored::Error, _) => (content.into(), Kind::Error),
        })
    }
}

/// Whether a number is written as [`Shown::cell`] would write it.
fn is_shortest(figure: &str) -> bool {
    let (whole, fraction) = figure.split_once('.').unwrap_or((figure, "1"));
    figure.len() <= 15
        && is_digits(whole)
        && is_digits(fraction)
        && !whole.starts_with('0')
        && !fraction.ends_with('0')
}
