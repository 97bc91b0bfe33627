//! The units and currencies that may stand beside a number. None is ever converted.

/// The spellings of each unit. The first is the one that outputs use.
const UNITS: [&str; 7] = [
    "t to ton tons tonne tonnes mt tne tonnen toneladas tonnellate 吨 噸 トン 톤",
    "kg kgs kgm kilo kilos kilogram kilograms kilogramm 千克 公斤 ㎏",
    "g gram grams gramm",
    "kt",
    "lb lbs",
    "h hr hrs hour hours std stunden",
    "pcs pc ea stk units",
];
const CURRENCIES: [&str; 31] = [
    "€", "$", "£", "¥", "₹", "₩", "₺", "R$", "US$", "円", "元", "zł", "Kč", "kr", "EUR", "USD",
    "GBP", "CHF", "JPY", "CNY", "INR", "SEK", "NOK", "DKK", "PLN", "CZK", "CAD", "AUD", "BRL",
    "KRW", "TRY",
];

/// A known unit or currency, in one byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Symbol(u8);

impl Symbol {
    /// That of a workbook's number that is shown in percent. No text is parsed as it.
    pub const PERCENT: Self = Self(u8::MAX);

    pub fn parse(text: &str) -> Option<Self> {
        let is_spelling = |known: &str| known.eq_ignore_ascii_case(text);
        let mut all = UNITS.iter().chain(&CURRENCIES);
        all.position(|spellings| spellings.split(' ').any(is_spelling)).map(|at| Self(at as u8))
    }

    pub fn name(self) -> &'static str {
        match UNITS.get(usize::from(self.0)) {
            Some(spellings) => spellings.split(' ').next().unwrap_or_default(),
            None if self == Self::PERCENT => "%",
            None => CURRENCIES[usize::from(self.0) - UNITS.len()],
        }
    }

    pub fn is_currency(self) -> bool {
        usize::from(self.0) >= UNITS.len() && self != Self::PERCENT
    }
}

/// The usual spelling of `unit`, if it is a known one.
pub(crate) fn usual(unit: &str) -> Option<&'static str> {
    Symbol::parse(unit).filter(|symbol| !symbol.is_currency()).map(Symbol::name)
}

pub(crate) fn are_same(first: &str, second: &str) -> bool {
    first == second || usual(first).is_some_and(|first| Some(first) == usual(second))
}

pub(crate) fn is_quantity(unit: &str) -> bool {
    usual(unit).is_some()
}

pub(crate) fn is_weight(unit: &str) -> bool {
    matches!(usual(unit), Some("t" | "kg" | "g" | "kt" | "lb"))
}

pub(crate) fn is_currency(unit: &str) -> bool {
    Symbol::parse(unit).is_some_and(Symbol::is_currency)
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
