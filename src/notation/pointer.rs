//! Where a problem or a warning is and what would mend it, for a face that has buttons in place of flags.
#![cfg_attr(not(feature = "workbench"), allow(dead_code, reason = "only the workbench reads it"))]

/// No more rows than this are pointed at.
const MOST_ROWS: usize = 50;

/// Its columns are places in the book's header, from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Pointer {
    pub column: Option<usize>,
    pub rows: Vec<MarkedRow>,
    /// The key of the plant file that is at fault.
    pub setting: Option<String>,
    pub remedies: Vec<Remedy>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct MarkedRow {
    pub row: u32,
    pub column: Option<usize>,
    /// What is wrong there, if each row has its own fault.
    pub why: &'static str,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Remedy {
    /// What its button says.
    pub label: String,
    /// The setting that it changes.
    pub key: &'static str,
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
}

impl Pointer {
    pub fn column(column: usize) -> Self {
        Self { column: Some(column), ..Self::default() }
    }

    pub fn rows(rows: impl IntoIterator<Item = u32>, column: Option<usize>) -> Self {
        Self {
            column,
            ..Self::marked(rows.into_iter().map(|row| MarkedRow { row, column, why: "" }))
        }
    }

    pub fn marked(rows: impl Iterator<Item = MarkedRow>) -> Self {
        Self { rows: rows.take(MOST_ROWS).collect(), ..Self::default() }
    }

    pub fn offer(mut self, label: impl Into<String>, key: &'static str, choice: Choice) -> Self {
        self.remedies.push(Remedy { label: label.into(), key, choice });
        self
    }

    /// Offers to leave rows out with `--where`.
    pub fn offer_filter(self) -> Self {
        self.offer("Choose which rows to plan", "where", Choice::Ask)
    }

    pub fn offer_lateness(self) -> Self {
        self.offer("Plan anyway, with a new date for each", "allow-late", Choice::On)
    }

    pub fn offer_fill_down(self) -> Self {
        self.offer("They are further lines of the order above", "fill_down", Choice::On)
    }
}
