//! The public error.

use std::fmt;

use super::{Code, Diagnostic, Part, Phrase, Wording, phrase};
use crate::notation::text::quoted;
use crate::settings::Setting;

/// Why a book, a plant or a request was refused.
///
/// It displays as where the fault is and what was found there, and [`help`](Self::help) says what
/// to do. Both are safe to print: control characters in users' text are escaped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    kind: ProblemKind,
    help: String,
    pub(crate) diagnostic: Box<Diagnostic>,
}

/// The kinds of [`Problem`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ProblemKind {
    /// A file cannot be read, or is not what it should be.
    Unreadable,
    /// The input has two readings, and an option must choose.
    Ambiguous,
    /// Some rows of a book are not orders.
    BadRows,
    /// The input is past a stated limit.
    Limit,
    /// A setting is missing, malformed or at odds with the book.
    Setting,
    /// The firm orders cannot all be on time.
    FirmOrdersLate,
}

impl ProblemKind {
    pub(crate) fn problem(self, finding: impl Into<Phrase>, advice: impl Into<Phrase>) -> Problem {
        let diagnostic = Box::new(Diagnostic::new(Code::Refusal(self), finding, advice));
        Problem { kind: self, help: diagnostic.advice.worded(Wording::Flags), diagnostic }
    }
}

impl Problem {
    /// What kind of problem it is.
    #[must_use]
    pub fn kind(&self) -> ProblemKind {
        self.kind
    }

    /// What to do about it. Options are named as the command's flags.
    #[must_use]
    pub fn help(&self) -> &str {
        &self.help
    }

    /// What it displays as, with the settings named in another way.
    #[must_use]
    pub fn message_in(&self, wording: Wording) -> String {
        self.diagnostic.message(wording)
    }

    /// The same for its [`help`](Self::help).
    #[must_use]
    pub fn help_in(&self, wording: Wording) -> String {
        self.diagnostic.advice.worded(wording)
    }

    /// The refusal of `text` as the value of a setting.
    pub(crate) fn invalid(text: &str, setting: Setting, advice: impl Into<Phrase>) -> Self {
        let is_not = Part::by_face(" is not a valid ", " is not valid for ", " is not valid for ");
        ProblemKind::Setting.problem(phrase!({quoted(text)} {is_not} {setting}), advice)
    }

    /// The same problem, with other `advice` for the workbench, whose controls spell the text themselves.
    pub(crate) fn on_the_page(mut self, advice: &str) -> Self {
        let keywords = self.help_in(Wording::Keywords);
        self.diagnostic.advice = Part::by_face(&self.help, &keywords, advice).into();
        self
    }

    /// The same problem, with other `advice`.
    pub(crate) fn advising(mut self, advice: impl Into<Phrase>) -> Self {
        self.diagnostic.advice = advice.into();
        self.help = self.help_in(Wording::Flags);
        self
    }

    /// The same problem, as one with this key of the plant file.
    pub(crate) fn about(mut self, key: &str) -> Self {
        self.diagnostic.place.key = Some(key.into());
        self
    }

    /// The same problem, within a wider place.
    pub(crate) fn within(self, place: impl Into<Phrase>) -> Self {
        self.prefixed(place.into().then(", "))
    }

    /// The same for a book, whose name and `mark` the workbench leaves out.
    pub(crate) fn in_book(self, name: &str, mark: char) -> Self {
        let named = format!("{name}{mark} ");
        self.prefixed(Part::by_face(&named, &named, "").into())
    }

    fn prefixed(mut self, words: Phrase) -> Self {
        self.diagnostic.place.words = words.then(std::mem::take(&mut self.diagnostic.place.words));
        self
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message_in(Wording::Flags))
    }
}

impl std::error::Error for Problem {}
