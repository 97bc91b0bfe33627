/// What a run has to say about its input, a sentence each.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes {
    /// What was inferred, or left to a default.
    pub assumptions: Vec<String>,
    /// What may make the plan wrong, and the flag that would mend it. A clean input has none.
    pub warnings: Vec<String>,
}

impl Notes {
    pub fn assume(&mut self, sentence: impl Into<String>) {
        self.assumptions.push(sentence.into());
    }

    pub fn warn(&mut self, sentence: impl Into<String>) {
        self.warnings.push(sentence.into());
    }

    /// Moves all of `other` to the end of these.
    pub fn append(&mut self, other: &mut Self) {
        self.assumptions.append(&mut other.assumptions);
        self.warnings.append(&mut other.warnings);
    }
}
