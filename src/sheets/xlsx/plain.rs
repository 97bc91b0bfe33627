//! The quick way through a sheet and its shared strings: the elements that are written just as Excel
//! writes them, with nothing to unescape. The XML parser takes several times as long, and gets the rest.

/// A cell's attributes and its content, as they stand. What it lacks is empty.
#[derive(Default)]
pub(super) struct PlainCell<'a> {
    pub name: &'a str,
    pub style: &'a str,
    pub stored: &'a str,
    pub content: &'a str,
}

/// The cell that `xml` starts with, and what follows it.
#[inline]
pub(super) fn cell(xml: &str) -> Option<(PlainCell<'_>, &str)> {
    let mut cell = PlainCell::default();
    let mut rest = xml.strip_prefix("<c")?;
    for (start, value) in
        [(" r=\"", &mut cell.name), (" s=\"", &mut cell.style), (" t=\"", &mut cell.stored)]
    {
        if let Some(found) = between(rest, start, "\"") {
            (*value, rest) = found;
        }
    }
    (cell.content, rest) = between(rest, "><v>", "</v></c>")
        .or_else(|| between(rest, "><is><t>", "</t></is></c>"))
        .or_else(|| Some(("", rest.strip_prefix("/>")?)))?;
    Some((cell, rest))
}

/// The same for a shared string.
pub(super) fn string(xml: &str) -> Option<(&str, &str)> {
    between(xml, "<si><t>", "</t></si>")
}

#[inline(always)]
fn between<'a>(xml: &'a str, start: &str, end: &str) -> Option<(&'a str, &'a str)> {
    let inner = xml.strip_prefix(start)?;
    let length = inner.bytes().position(|byte| matches!(byte, b'<' | b'"' | b'&' | b'\r'))?;
    Some((&inner[..length], inner[length..].strip_prefix(end)?))
}
