//! The times that Strict workbooks, ods and SpreadsheetML store as ISO 8601, with a float's noise in their fractions.

use jiff::civil::{DateTime, date};
use jiff::{Span, SpanRelativeTo, Unit};

/// The seconds in a duration such as `PT8H30M`, or in a time of day with no date.
pub(super) fn seconds(text: &str) -> Option<f64> {
    let seconds = if text.starts_with('P') {
        let span: Span = with_nine_decimals(text).parse().ok()?;
        span.total((Unit::Second, SpanRelativeTo::days_are_24_hours())).ok()?
    } else {
        let mut parts =
            text.trim_start_matches('T').split(':').map(|part| part.parse::<f64>().ok());
        let (hours, minutes) = (parts.next()??, parts.next()??);
        hours * 3600.0 + minutes * 60.0 + parts.next().unwrap_or(Some(0.0))?
    };
    (0.0..1e14).contains(&seconds).then_some(seconds)
}

/// The same for a length of time that is stored as a moment just after the epoch.
pub(super) fn seconds_since_epoch(text: &str) -> Option<f64> {
    let moment: DateTime = with_nine_decimals(text).parse().ok()?;
    let epoch = match moment.date() {
        day if day == date(1899, 12, 30) => day,
        day if (date(1899, 12, 31)..date(1900, 3, 1)).contains(&day) => date(1899, 12, 31),
        day if (date(1904, 1, 1)..date(1904, 3, 1)).contains(&day) => date(1904, 1, 1),
        _ => return None,
    };
    Some(moment.duration_since(epoch.into()).as_secs_f64())
}

/// A date and time that is within half a millisecond of the next second is that second.
pub(super) fn rounded(text: String) -> String {
    if let Some((whole, decimals, zone)) = split_decimals(&text)
        && decimals >= "9995"
        && let Ok(time) = whole.parse::<DateTime>()
        && let Ok(next) = time.checked_add(Span::new().seconds(1))
    {
        return format!("{next}{zone}");
    }
    text
}

fn with_nine_decimals(text: &str) -> String {
    let Some((whole, decimals, rest)) = split_decimals(text) else { return text.into() };
    format!("{whole}.{}{rest}", &decimals[..decimals.len().min(9)])
}

/// What stands before the point, the digits after it, and what follows those.
fn split_decimals(text: &str) -> Option<(&str, &str, &str)> {
    let (whole, fraction) = text.split_once('.')?;
    let (decimals, rest) =
        fraction.split_at(fraction.bytes().take_while(u8::is_ascii_digit).count());
    Some((whole, decimals, rest))
}
