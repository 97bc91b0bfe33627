//! What a sheet's cells refer to: the shared strings and the number formats.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::BufRead;

use quick_xml::events::Event;

use super::plain;
use crate::notation::Problem;
use crate::sheets::Texts;
use crate::sheets::number_format::{Locale, Shown};
use crate::sheets::xml::{Xml, attribute, push_text};

/// The length of an escape.
const ESCAPE: usize = "_x000D_".len();

#[derive(Default)]
pub(super) struct Tables {
    pub strings: Texts,
    /// By style.
    pub formats: Vec<Shown>,
    pub from_1904: bool,
    pub may_show_months: bool,
    /// Whether the file asks for every formula to be worked out when it is opened. Libraries that
    /// cannot do so ask this, and some store 0 as each result.
    pub awaits_calculation: bool,
}

impl Tables {
    pub fn read_styles(&mut self, mut xml: Xml<impl BufRead>) -> Result<(), Problem> {
        let mut custom = HashMap::new();
        // The id of each style's number format.
        let mut ids = Vec::new();
        let mut section = String::new();
        let mut fonts = 0;
        let mut locale = None;
        while let Some(event) = xml.next()? {
            let Event::Start(tag) = event else { continue };
            let id = || Ok::<u32, Problem>(attribute(&tag, "numFmtId")?.parse().unwrap_or(0));
            match (&section[..], tag.local_name().as_ref()) {
                (_, name @ ("numFmts" | "fonts" | "cellStyleXfs" | "cellXfs" | "dxfs")) => {
                    section = name.into()
                }
                // Its fallback says the same to a program without some extension.
                (_, "Choice") => xml.skip()?,
                ("numFmts", "numFmt") => {
                    custom.insert(id()?, Shown::of_code(&attribute(&tag, "formatCode")?));
                }
                ("fonts", "font") => fonts += 1,
                ("fonts", "charset") if fonts == 1 => locale = locale_of(&attribute(&tag, "val")?),
                ("cellXfs", "xf") => ids.push(id()?),
                _ => {}
            }
        }
        let format =
            |id: u32, locale| custom.get(&id).copied().unwrap_or(Shown::built_in(id, locale));
        let may_be_month = |&id: &u32| {
            format(id, None) == Shown::Date
                && [Locale::China, Locale::Japan]
                    .iter()
                    .any(|&locale| format(id, Some(locale)) == Shown::Month)
        };
        self.may_show_months = locale.is_none() && ids.iter().any(may_be_month);
        self.formats = ids.into_iter().map(|id| format(id, locale)).collect();
        Ok(())
    }

    pub fn read_strings(&mut self, mut xml: Xml<impl BufRead>) -> Result<(), Problem> {
        let mut text = String::new();
        while let Some(event) = xml.next()? {
            if matches!(event, Event::Start(tag) if tag.local_name().as_ref() == "si") {
                read_content(&mut xml, &mut text)?;
                self.strings.push(&unescaped(&text));
                xml.bypass(|mut ahead| {
                    while let Some((text, rest)) = plain::string(ahead) {
                        self.strings.push(&unescaped(text));
                        ahead = rest;
                    }
                    Ok(ahead)
                })?;
            }
        }
        Ok(())
    }
}

/// A workbook does not say where it is from, but the character set of its usual font shows that.
fn locale_of(charset: &str) -> Option<Locale> {
    match charset {
        "128" => Some(Locale::Japan),
        "129" => Some(Locale::Korea),
        "134" => Some(Locale::China),
        "136" => Some(Locale::Taiwan),
        _ => None,
    }
}

/// Reads to the end of a cell or a shared string, and leaves its value in `text`. Says whether it
/// has a formula.
#[inline]
pub(super) fn read_content(
    xml: &mut Xml<impl BufRead>,
    text: &mut String,
) -> Result<bool, Problem> {
    let depth = xml.depth();
    let (mut is_collecting, mut has_formula) = (false, false);
    text.clear();
    while xml.depth() >= depth
        && let Some(event) = xml.next()?
    {
        match event {
            Event::Start(tag) => match tag.local_name().as_ref() {
                "v" | "t" => is_collecting = true,
                // Some writers give an inline string a value as well.
                "is" => text.clear(),
                "f" => has_formula = true,
                // Japanese text carries its pronunciation.
                "rPh" | "extLst" => xml.skip()?,
                _ => {}
            },
            Event::End(_) => is_collecting = false,
            event if is_collecting => push_text(&event, text)?,
            _ => {}
        }
    }
    Ok(has_formula)
}

/// `text`, with each escape such as `_x000D_` turned into its character.
pub(super) fn unescaped(text: &str) -> Cow<'_, str> {
    if !text.bytes().any(|byte| byte == b'_') {
        return text.into();
    }
    let mut plain = String::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let (letter, length) = match escaped_letter(rest) {
            Some(letter) => (letter, ESCAPE * letter.len_utf16()),
            None => (first, first.len_utf8()),
        };
        plain.push(letter);
        rest = &rest[length..];
    }
    plain.into()
}

/// The character whose escape `text` starts with. An escape is a unit of UTF-16, so it may take two.
fn escaped_letter(text: &str) -> Option<char> {
    let unit = |text: &str| {
        let digits = text.get(..ESCAPE)?.strip_prefix("_x")?.strip_suffix('_')?;
        u16::from_str_radix(digits, 16).ok()
    };
    let units = [Some(unit(text)?), unit(&text[ESCAPE..])];
    char::decode_utf16(units.into_iter().flatten()).next()?.ok()
}
