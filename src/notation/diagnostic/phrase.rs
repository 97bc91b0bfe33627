//! Words that name settings, which each face of the library spells in its own way.

use crate::settings::{Setting, Takes};

/// How messages name settings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wording {
    /// As the command does: `--due-time 17:00`.
    #[default]
    Flags,
    /// As Python does: `due_time="17:00"`.
    Keywords,
    /// By the labels of the workbench's controls.
    Labels,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Phrase(Vec<Part>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Words(String),
    Name(Setting),
    /// The same, where the workbench has words that read better than its label.
    Subject(Setting, &'static str),
    Given(Setting, Argument),
    /// A remark in brackets that points at a setting. A face with controls has no need of it.
    Aside(Phrase),
    /// Other words for each [`Wording`].
    ByFace([String; 3]),
}

/// What a message suggests giving to a setting.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Argument {
    Text(String),
    /// A column's header, which is safe in double quotes.
    Header(String),
    List(&'static [&'static str]),
}

/// A [`Phrase`] of parts that follow each other.
///
/// | part | is | the command's wording |
/// | --- | --- | --- |
/// | `"row {row}"` | words, as in `format!` | `row 3` |
/// | `Due` | a setting | `--due` |
/// | `(Due = argument)` | a setting and what to give it | `--due "Date"` |
/// | `[Due]` | an aside, of any parts | ` (--due)` |
/// | `pass`, `Pass` | the verb for giving a setting | `pass `, `Pass ` |
/// | `{expression}` | anything that makes a phrase | |
macro_rules! phrase {
    (@ $words:literal) => { format!($words) };
    (@ pass) => { $crate::notation::Part::by_face("pass ", "pass ", "use ") };
    (@ Pass) => { $crate::notation::Part::by_face("Pass ", "Pass ", "Use ") };
    (@ $setting:ident) => { $crate::settings::Setting::$setting };
    (@ ($setting:ident = $argument:expr)) => {
        $crate::notation::Part::Given($crate::settings::Setting::$setting, $argument.into())
    };
    (@ [$($part:tt)*]) => { $crate::notation::Part::Aside(phrase!($($part)*)) };
    (@ {$phrase:expr}) => { $phrase };
    ($($part:tt)*) => { $crate::notation::Phrase::default()$(.then(phrase!(@ $part)))* };
}
pub(crate) use phrase;

impl Phrase {
    pub fn then(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0);
        self
    }

    /// `parts`, with "or" between them.
    pub fn either(parts: impl IntoIterator<Item: Into<Self>>) -> Self {
        let phrases = parts.into_iter().map(Into::<Self>::into);
        phrases.reduce(|first, second| first.then(" or ").then(second)).unwrap_or_default()
    }

    /// The settings that it names, beyond its asides.
    pub fn settings(&self) -> impl Iterator<Item = Setting> {
        self.0.iter().filter_map(|part| match part {
            Part::Name(setting) | Part::Subject(setting, _) | Part::Given(setting, _) => {
                Some(*setting)
            }
            _ => None,
        })
    }

    pub fn worded(&self, wording: Wording) -> String {
        let mut text = String::new();
        let mut follows_setting = false;
        for part in &self.0 {
            let is_setting = matches!(part, Part::Given(..));
            if is_setting && follows_setting {
                text += if wording == Wording::Flags { " " } else { ", " };
            }
            text += &part.worded(wording);
            follows_setting = is_setting;
        }
        text
    }
}

impl Part {
    pub fn by_face(flags: &str, keywords: &str, labels: &str) -> Self {
        Self::ByFace([flags, keywords, labels].map(String::from))
    }

    fn worded(&self, wording: Wording) -> String {
        match (self, wording) {
            (Self::Words(words), _) => words.clone(),
            (Self::ByFace(words), _) => words[wording as usize].clone(),
            (Self::Aside(_), Wording::Labels) => String::new(),
            (Self::Aside(remark), _) => format!(" ({})", remark.worded(wording)),
            (Self::Name(setting), Wording::Flags) => format!("--{}", setting.row().flag),
            (Self::Name(setting), Wording::Keywords) => match setting.row().takes {
                Takes::Switch => format!("{}=True", setting.keyword()),
                _ => format!("`{}`", setting.keyword()),
            },
            (Self::Name(setting), Wording::Labels) => format!("“{}”", setting.row().label),
            (Self::Subject(_, words), Wording::Labels) => (*words).into(),
            (Self::Subject(setting, _), _) => Self::Name(*setting).worded(wording),
            (Self::Given(setting, argument), _) => argument.given_to(*setting, wording),
        }
    }
}

impl Argument {
    fn given_to(&self, setting: Setting, wording: Wording) -> String {
        let name = Part::Name(setting).worded(wording);
        match (wording, self) {
            (Wording::Keywords, Self::List(texts)) => format!("{}={texts:?}", setting.keyword()),
            (Wording::Keywords, Self::Text(text) | Self::Header(text)) => {
                format!("{}=\"{text}\"", setting.keyword())
            }
            (Wording::Labels, Self::List(_)) => name,
            (_, Self::List(texts)) => format!("{name} {}", texts.join(&format!(" {name} "))),
            (_, Self::Header(header)) => format!("{name} \"{header}\""),
            (_, Self::Text(text)) if text.contains(' ') => format!("{name} '{text}'"),
            (_, Self::Text(text)) => format!("{name} {text}"),
        }
    }
}

impl From<&str> for Argument {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<Part> for Phrase {
    fn from(part: Part) -> Self {
        Self(vec![part])
    }
}

impl From<Setting> for Phrase {
    fn from(setting: Setting) -> Self {
        Part::Name(setting).into()
    }
}

impl From<String> for Phrase {
    fn from(words: String) -> Self {
        Part::Words(words).into()
    }
}

impl From<&str> for Phrase {
    fn from(words: &str) -> Self {
        words.to_owned().into()
    }
}
