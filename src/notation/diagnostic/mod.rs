//! What a run has to say about its input, as data. Each face (the command, Python and the
//! workbench) words it for itself.
#![cfg_attr(not(feature = "workbench"), allow(dead_code, reason = "the workbench reads the rest"))]

mod phrase;
mod problem;

pub use phrase::Wording;
pub(crate) use phrase::{Argument, Part, Phrase, phrase};
pub use problem::{Problem, ProblemKind};

use crate::settings::Setting;

/// No more rows than this are marked.
const MOST_ROWS: usize = 50;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    pub code: Code,
    pub place: Place,
    pub finding: Phrase,
    /// What to do, in words.
    pub advice: Phrase,
    /// The same for a face with buttons.
    pub remedies: Vec<Remedy>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Code {
    /// The run cannot go on.
    Refusal(ProblemKind),
    /// The plan may be wrong. A clean input has none.
    Warning,
    /// Something was inferred, or left to a default.
    Assumption,
}

/// Its columns are places in the book's header, from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Place {
    /// What stands in front of the finding, such as `plant.toml, line 3, `.
    pub words: Phrase,
    pub column: Option<usize>,
    pub rows: Vec<MarkedRow>,
    /// The key of the plant file that is at fault.
    pub key: Option<String>,
    /// The setting that names a column which the book lacks.
    pub unmatched: Option<Setting>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct MarkedRow {
    pub row: u32,
    pub column: Option<usize>,
    /// What is wrong there, if each row has its own fault.
    pub why: Phrase,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Remedy {
    /// What its button says.
    pub label: String,
    pub setting: Setting,
    pub choice: Choice,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    Column(usize),
    Text(String),
    /// A switch is turned on.
    On,
    /// Only the user knows what to give it.
    Ask,
    /// The setting is cleared, with every other that needs dates.
    NoCalendar,
}

impl Diagnostic {
    pub fn new(code: Code, finding: impl Into<Phrase>, advice: impl Into<Phrase>) -> Self {
        let (finding, advice) = (finding.into(), advice.into());
        Self { code, place: Place::default(), finding, advice, remedies: Vec::new() }
    }

    pub fn at_column(&mut self, column: usize) -> &mut Self {
        self.place.column = Some(column);
        self
    }

    pub fn at_rows(&mut self, rows: &[u32], column: Option<usize>) -> &mut Self {
        self.place.column = column;
        self.marking(rows.iter().map(|&row| MarkedRow { row, column, why: Phrase::default() }))
    }

    pub fn marking(&mut self, rows: impl Iterator<Item = MarkedRow>) -> &mut Self {
        self.place.rows = rows.take(MOST_ROWS).collect();
        self
    }

    pub fn offer(&mut self, label: impl Into<String>, to: Setting, choice: Choice) -> &mut Self {
        self.remedies.push(Remedy { label: label.into(), setting: to, choice });
        self
    }

    pub fn offer_filter(&mut self) -> &mut Self {
        self.offer("Choose which rows to plan", Setting::Where, Choice::Ask)
    }

    pub fn offer_fill_down(&mut self) -> &mut Self {
        self.offer("They are further lines of the order above", Setting::FillDown, Choice::On)
    }

    /// Where it is, and what was found there.
    pub fn message(&self, wording: Wording) -> String {
        self.place.words.worded(wording) + &self.finding.worded(wording)
    }
}

/// The warnings and the assumptions of a run, in the order in which they were met.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes(pub Vec<Diagnostic>);

impl Notes {
    pub fn assume(&mut self, sentence: impl Into<Phrase>) {
        self.0.push(Diagnostic::new(Code::Assumption, sentence, ""));
    }

    /// Gives the warning back, to say where it is and what would mend it.
    pub fn warn(
        &mut self,
        finding: impl Into<Phrase>,
        advice: impl Into<Phrase>,
    ) -> &mut Diagnostic {
        let at = self.0.len();
        self.0.push(Diagnostic::new(Code::Warning, finding, advice));
        &mut self.0[at]
    }

    /// Moves all of `other` to the end of these.
    pub fn append(&mut self, other: &mut Self) {
        self.0.append(&mut other.0);
    }

    pub fn with_code(&self, code: Code) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter().filter(move |note| note.code == code)
    }

    /// Each finding, followed by its advice.
    pub fn sentences(&self, code: Code, wording: Wording) -> Vec<String> {
        let sentence = |note: &Diagnostic| {
            format!("{} {}", note.message(wording), note.advice.worded(wording)).trim_end().into()
        };
        self.with_code(code).map(sentence).collect()
    }
}
