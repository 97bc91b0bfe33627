//! The units and currencies that may stand beside a number. None is ever converted.

/// The spellings of each unit. The first is the one that outputs use.
const UNITS: [&str; 6] = [
    "t to ton tons tonne tonnes mt",
    "kg kgs",
    "kt",
    "lb lbs",
    "h hr hrs hour hours",
    "pcs pc ea stk units",
];
const CURRENCIES: &str =
    "€ $ £ ¥ ₹ zł kč kr EUR USD GBP CHF JPY CNY INR SEK NOK DKK PLN CZK CAD AUD BRL";

/// The usual spelling of `unit`, if it is a known one.
pub(crate) fn usual(unit: &str) -> Option<&'static str> {
    let spellings = UNITS
        .iter()
        .find(|spellings| spellings.split(' ').any(|known| known.eq_ignore_ascii_case(unit)))?;
    spellings.split(' ').next()
}

pub(crate) fn are_same(first: &str, second: &str) -> bool {
    first == second || usual(first).is_some_and(|first| Some(first) == usual(second))
}

pub(crate) fn is_quantity(unit: &str) -> bool {
    usual(unit).is_some()
}

pub(crate) fn is_weight(unit: &str) -> bool {
    matches!(usual(unit), Some("t" | "kg" | "kt" | "lb"))
}

pub(crate) fn is_currency(unit: &str) -> bool {
    CURRENCIES.split(' ').any(|known| known.eq_ignore_ascii_case(unit))
}

/// The number in `text`, and a unit before or after it that `is_unit` accepts.
#[inline]
pub(crate) fn split(text: &str, is_unit: fn(&str) -> bool) -> (&str, &str) {
    if let [b'0'..=b'9'] | [b'0'..=b'9', .., b'0'..=b'9'] = text.as_bytes() {
        return (text, "");
    }
    let is_numeric = |letter: char| letter.is_ascii_digit() || ".,-−+()".contains(letter);
    let (Some(first), Some(last)) =
        (text.find(is_numeric), text.rfind(|letter: char| letter.is_ascii_digit()))
    else {
        return (text, "");
    };
    match (text[..first].trim_end(), text[last + 1..].trim_start()) {
        ("", unit) | (unit, "") if is_unit(unit) => (&text[first..=last], unit),
        _ => (text, ""),
    }
}
