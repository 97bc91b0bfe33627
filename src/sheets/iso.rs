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
        parts.next()?? * 3600.0 + parts.next()?? * 60.0 + parts.next().unwrap_or(Some(0.0))?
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
    let Some((whole, fraction)) = text.split_once('.') else { return text };
    let zone = fraction.trim_start_matches(|digit: char| digit.is_ascii_digit());
    let next = || whole.parse::<DateTime>().ok()?.checked_add(Span::new().seconds(1)).ok();
    match next().filter(|_| fraction[..fraction.len() - zone.len()] >= *"9995") {
        Some(next) => format!("{next}{zone}"),
        None => text,
    }
}

fn with_nine_decimals(text: &str) -> String {
    let Some((whole, fraction)) = text.split_once('.') else { return text.into() };
    let rest = fraction.trim_start_matches(|digit: char| digit.is_ascii_digit());
    format!("{whole}.{}{rest}", &fraction[..(fraction.len() - rest.len()).min(9)])
}
