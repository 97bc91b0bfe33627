//! Which keys stand where in a plant file, and what is said of one that stands elsewhere.

use crate::notation::text::quoted;
use crate::notation::{Phrase, Problem, ProblemKind, phrase};
use crate::plant::Table;
use crate::settings::{Section, Setting};

/// A part of a plant file with keys of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    Top,
    Book,
    Row(Table),
}

impl Scope {
    fn keys(self) -> Vec<String> {
        match self {
            Self::Top => {
                let tables = ["rates", "changeovers", "book"].map(String::from);
                Setting::of_plant_file().map(Setting::key).chain(tables).collect()
            }
            Self::Book => Setting::of_section(Section::Book).map(Setting::key).collect(),
            Self::Row(table) => table.keys().0.iter().map(|&key| key.into()).collect(),
        }
    }

    pub fn has(self, key: &str) -> bool {
        self.keys().iter().any(|known| known == key)
    }

    fn place(self) -> String {
        match self {
            Self::Top => "at the top level".into(),
            Self::Book => "under [book]".into(),
            Self::Row(table) => format!("in a row of {}", table.name()),
        }
    }

    /// The refusal of a `key` that it does not have.
    pub fn refuse(self, key: &str) -> Problem {
        let own_keys = format!("the keys {} are {}", self.place(), self.keys().join(", "));
        let all = [Self::Top, Self::Book].into_iter().chain(Table::ALL.map(Self::Row));
        let directions = |home: Self| match home {
            // In TOML, a key belongs to the last heading above it.
            Self::Top => format!("{} (above every heading in [ ])", home.place()),
            _ => home.place(),
        };
        let homes: Vec<String> = all.filter(|scope| scope.has(key)).map(directions).collect();
        if !homes.is_empty() {
            let finding = format!("{} does not belong {}", quoted(key), self.place());
            let advice = format!("put it {}; {own_keys}", homes.join(" or "));
            return ProblemKind::Setting.problem(finding, advice);
        }
        let Some(setting) = Setting::called(key) else { return unknown_key(key, own_keys) };
        let home = match setting.row().section {
            Section::Book => Self::Book,
            _ if Self::Top.has(&setting.key()) => Self::Top,
            _ => {
                return unknown_key(
                    key,
                    phrase!("a plant file cannot hold it, so " pass {setting}),
                );
            }
        };
        unknown_key(key, format!("write {} {}; {own_keys}", quoted(&setting.key()), home.place()))
    }
}

pub(in crate::planning) fn unknown_key(key: &str, help: impl Into<Phrase>) -> Problem {
    ProblemKind::Setting.problem(format!("{} is not a known key", quoted(key)), help)
}
