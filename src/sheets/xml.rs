//! A workbook's XML as a stream. Names are matched without their prefixes, which writers choose.

use std::borrow::Cow;
use std::io::BufRead;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape};

use super::archive::unpacking_failed;
use super::damaged;
use crate::notation::Problem;

pub(super) struct Xml<R> {
    reader: Reader<R>,
    buffer: Vec<u8>,
    /// How many elements are open.
    depth: usize,
}

impl<R: BufRead> Xml<R> {
    pub fn new(source: R) -> Self {
        let mut reader = Reader::from_reader(source);
        reader.config_mut().expand_empty_elements = true;
        Self { reader, buffer: Vec::new(), depth: 0 }
    }

    /// The next event, or `None` after the last element has closed.
    #[inline]
    pub fn next(&mut self) -> Result<Option<Event<'_>>, Problem> {
        self.buffer.clear();
        let event = self.reader.read_event_into(&mut self.buffer).map_err(|error| match error {
            quick_xml::Error::Io(error) => unpacking_failed(&error),
            error => damaged(error),
        })?;
        match event {
            Event::Start(_) => self.depth += 1,
            Event::End(_) => self.depth = self.depth.saturating_sub(1),
            Event::Eof if self.depth > 0 => return Err(damaged("its content ends too soon")),
            Event::Eof => return Ok(None),
            _ => {}
        }
        Ok(Some(event))
    }

    /// Lets `take` read whole elements from the text ahead without the parser. It returns what it
    /// has not read. Call this only after an end tag.
    #[inline]
    pub fn bypass(
        &mut self,
        take: impl FnOnce(&str) -> Result<&str, Problem>,
    ) -> Result<(), Problem> {
        /// A row or so. Whatever is not taken is checked again the next time.
        const AHEAD: usize = 512;
        let source = self.reader.get_mut();
        let bytes = source.fill_buf().map_err(|error| unpacking_failed(&error))?;
        let bytes = &bytes[..bytes.len().min(AHEAD)];
        let text = str::from_utf8(bytes)
            .or_else(|cut| str::from_utf8(&bytes[..cut.valid_up_to()]))
            .unwrap_or_default();
        let taken = text.len() - take(text)?.len();
        source.consume(taken);
        Ok(())
    }

    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Reads past the end of the element that was last opened.
    pub fn skip(&mut self) -> Result<(), Problem> {
        let depth = self.depth;
        while self.depth >= depth && self.next()?.is_some() {}
        Ok(())
    }

    /// Shows `visit` the name and the tag of every element.
    pub fn each_tag(
        mut self,
        mut visit: impl FnMut(&str, &BytesStart<'_>) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        while let Some(event) = self.next()? {
            if let Event::Start(tag) = event {
                visit(tag.local_name().as_ref(), &tag)?;
            }
        }
        Ok(())
    }
}

/// Shows `visit` the name and the value of each attribute.
#[inline]
pub(super) fn each_attribute(
    tag: &BytesStart<'_>,
    mut visit: impl FnMut(&str, Cow<'_, str>) -> Result<(), Problem>,
) -> Result<(), Problem> {
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(damaged)?;
        let value = escape::unescape(&attribute.value).map_err(damaged)?;
        if attribute.key.as_namespace_binding().is_none() {
            visit(attribute.key.local_name().as_ref(), value)?;
        }
    }
    Ok(())
}

/// The value of the attribute `wanted`, which is empty if there is none.
pub(super) fn attribute(tag: &BytesStart<'_>, wanted: &str) -> Result<String, Problem> {
    let mut found = String::new();
    each_attribute(tag, |name, value| {
        if name == wanted {
            found = value.into();
        }
        Ok(())
    })?;
    Ok(found)
}

pub(super) fn is_true(value: &str) -> bool {
    matches!(value, "1" | "true")
}

/// Appends the event's text, if it has any.
#[inline]
pub(super) fn push_text(event: &Event<'_>, text: &mut String) -> Result<(), Problem> {
    match event {
        Event::Text(part) => text.push_str(&part.xml10_content()),
        Event::CData(part) => text.push_str(&part.xml10_content()),
        Event::GeneralRef(name) => {
            text.push_str(&escape::unescape(&format!("&{};", name.as_ref())).map_err(damaged)?);
        }
        _ => {}
    }
    Ok(())
}
