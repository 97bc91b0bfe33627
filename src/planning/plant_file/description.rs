//! What a plant file says, before any of it is understood.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::notation::text::{printable, quoted};
use crate::notation::{Problem, ProblemKind};

/// A plant as data, with the keys and the shape of a plant file. It is made from a text or a switch,
/// and collected from a list of values or from pairs of a key and a value.
///
/// ```
/// use duely::planning::{Description, PlantFile};
///
/// let shifts: Description = ["Mon-Fri 06:00-22:00"].map(Description::from).into_iter().collect();
/// let plant = [("start", "2027-03-01".into()), ("rate", "120t/h".into()), ("shifts", shifts)];
/// let file = PlantFile::described(&plant.into_iter().collect())?;
/// # Ok::<(), duely::Problem>(())
/// ```
#[derive(Clone, Debug)]
pub struct Description {
    pub(crate) content: Content,
    /// What messages call its type.
    kind: &'static str,
    /// Its line, if it is from a file.
    pub(super) line: Option<u32>,
}

#[derive(Clone, Debug)]
pub(crate) enum Content {
    /// A date or a number is its text.
    Text(String),
    Switch(bool),
    List(Vec<Description>),
    Table(Vec<(String, Description)>),
}

impl Description {
    pub(crate) fn from_toml(text: &str) -> Result<Self, Problem> {
        let toml = Toml { text, line_ends: text.match_indices('\n').map(|(at, _)| at).collect() };
        match DeTable::parse(text) {
            Ok(table) => {
                Ok(Self { content: toml.table(table.get_ref()), kind: "table", line: Some(1) })
            }
            Err(error) => {
                let help = "write each setting once, with its text in quotes, as in start = \"2027-03-01 06:00\", \
                    rate = \"120t/h\" or shifts = [\"Mon-Fri 06:00-22:00\"]";
                let line = toml.line(error.span().map_or(0, |span| span.start));
                let why = printable(error.message());
                let found = error.span().and(text.lines().nth(line as usize - 1)).map(str::trim);
                let finding = match found {
                    None | Some("") => why.into_owned(),
                    Some(found) => format!("{} is not valid TOML: {why}", quoted(found)),
                };
                Err(ProblemKind::Setting.problem(finding, help).within(format!("line {line}")))
            }
        }
    }

    /// Its text, as the value of `key`.
    pub(super) fn one(&self, key: &str) -> Result<&str, Problem> {
        match &self.content {
            Content::Text(text) => Ok(text),
            _ => Err(self.mistyped(key, "text in quotes")),
        }
    }

    /// A list may be given as its only text.
    pub(super) fn many(&self, key: &str) -> Result<Vec<String>, Problem> {
        let items = match &self.content {
            Content::List(items) => items,
            _ => std::slice::from_ref(self),
        };
        items.iter().map(|item| item.one(key).map(String::from)).collect()
    }

    pub(super) fn is_string(&self) -> bool {
        self.kind == "string"
    }

    pub(super) fn mistyped(&self, key: &str, expected: &str) -> Problem {
        let language = if self.line.is_some() { "TOML " } else { "" };
        let finding = format!("{} cannot be a {language}{}", quoted(key), self.kind);
        ProblemKind::Setting.problem(finding, format!("give {expected}"))
    }

    pub(super) fn locate(&self, problem: Problem) -> Problem {
        match self.line {
            Some(line) => problem.within(format!("line {line}")),
            None => problem,
        }
    }
}

impl From<&str> for Description {
    fn from(text: &str) -> Self {
        Self { content: Content::Text(text.into()), kind: "string", line: None }
    }
}

impl From<bool> for Description {
    fn from(is_on: bool) -> Self {
        Self { content: Content::Switch(is_on), kind: "boolean", line: None }
    }
}

impl FromIterator<Self> for Description {
    fn from_iter<I: IntoIterator<Item = Self>>(items: I) -> Self {
        Self { content: Content::List(items.into_iter().collect()), kind: "list", line: None }
    }
}

impl<Key: Into<String>> FromIterator<(Key, Self)> for Description {
    fn from_iter<I: IntoIterator<Item = (Key, Self)>>(pairs: I) -> Self {
        let pairs = pairs.into_iter().map(|(key, value)| (key.into(), value));
        Self { content: Content::Table(pairs.collect()), kind: "table", line: None }
    }
}

struct Toml<'a> {
    text: &'a str,
    line_ends: Vec<usize>,
}

impl Toml<'_> {
    fn line(&self, byte: usize) -> u32 {
        self.line_ends.partition_point(|&end| end < byte) as u32 + 1
    }

    fn table(&self, table: &DeTable<'_>) -> Content {
        let pairs = table
            .iter()
            .map(|(key, value)| (key.get_ref().to_string(), self.value(value, key.span().start)));
        Content::Table(pairs.collect())
    }

    /// The value that is said to stand at the byte `start`.
    fn value(&self, value: &Spanned<DeValue<'_>>, start: usize) -> Description {
        let content = match value.get_ref() {
            DeValue::String(text) => Content::Text(text.to_string()),
            DeValue::Boolean(is_on) => Content::Switch(*is_on),
            DeValue::Array(items) => Content::List(
                items.iter().map(|item| self.value(item, item.span().start)).collect(),
            ),
            DeValue::Table(table) => self.table(table),
            _ => Content::Text(self.text[value.span()].replace('_', "")),
        };
        Description { content, kind: value.get_ref().type_str(), line: Some(self.line(start)) }
    }
}
