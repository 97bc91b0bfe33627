use super::Pointer;

/// What a run has to say about its input, a sentence each.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes {
    /// What was inferred, or left to a default.
    pub assumptions: Vec<String>,
    /// What may make the plan wrong, and the flag that would mend it. A clean input has none.
    pub warnings: Vec<String>,
    /// For some of the warnings: how each starts, which is what was found, and where that is.
    pub pointers: Vec<(String, Pointer)>,
}

impl Notes {
    pub fn assume(&mut self, sentence: impl Into<String>) {
        self.assumptions.push(sentence.into());
    }

    pub fn warn(&mut self, sentence: impl Into<String>) {
        self.warnings.push(sentence.into());
    }

    /// Warns of a `finding`. The `advice` says in flags what the pointer's remedies do.
    pub fn point(&mut self, finding: impl Into<String>, advice: &str, pointer: Pointer) {
        let finding = finding.into();
        self.warn(format!("{finding} {advice}").trim_end());
        self.pointers.push((finding, pointer));
    }

    /// Moves all of `other` to the end of these.
    pub fn append(&mut self, other: &mut Self) {
        self.assumptions.append(&mut other.assumptions);
        self.warnings.append(&mut other.warnings);
        self.pointers.append(&mut other.pointers);
    }
}
