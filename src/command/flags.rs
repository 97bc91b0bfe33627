//! The flags that every planning command takes. The library gives them their meaning.

use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, value_parser};

use crate::settings::{Section, Setting, Takes};

/// These lead the help, and the others follow under headings.
const USUAL: [Setting; 6] = [
    Setting::PlantFile,
    Setting::Start,
    Setting::Rate,
    Setting::Shift,
    Setting::Maximize,
    Setting::Keep,
];
const HEADINGS: [(Section, &str); 4] = [
    (Section::Promises, "Promises and changes"),
    (Section::Plant, "More of the plant"),
    (Section::Book, "Reading the book (all is found by itself unless an error asks)"),
    (Section::Search, "Searching"),
];

fn flag(setting: Setting) -> Arg {
    let row = setting.row();
    let flag = Arg::new(row.flag).long(row.flag).help(row.help);
    match row.takes {
        Takes::Text(name) => flag.value_name(name),
        Takes::Amount(name) => flag.value_name(name).allow_hyphen_values(true),
        Takes::OneOf(name, choices) => flag.value_name(name).value_parser(choices.to_vec()),
        Takes::List(name) => flag.value_name(name).action(ArgAction::Append),
        Takes::File(name) => flag.value_name(name).value_parser(value_parser!(PathBuf)),
        Takes::Column => flag.value_name("COL"),
        Takes::Columns => flag.value_name("COL").action(ArgAction::Append),
        Takes::Switch => flag.action(ArgAction::SetTrue),
    }
}

fn all() -> impl Iterator<Item = Arg> {
    let headed = |(section, heading): (Section, &'static str)| {
        let settings = Setting::of_section(section).filter(|setting| !USUAL.contains(setting));
        settings.map(move |setting| flag(setting).help_heading(heading))
    };
    USUAL.into_iter().map(flag).chain(HEADINGS.into_iter().flat_map(headed))
}

pub struct Flags {
    pub plant: Option<PathBuf>,
    pub keep: Option<PathBuf>,
    /// Each other flag that was given, and its text.
    pub texts: Vec<(String, String)>,
}

impl Args for Flags {
    fn augment_args(command: Command) -> Command {
        command.args(all())
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Flags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut texts = Vec::new();
        for name in all().map(|flag| flag.get_id().to_string()) {
            if let Ok(Some(given)) = matches.try_get_many::<String>(&name) {
                texts.extend(given.map(|text| (name.clone(), text.clone())));
            } else if let Ok(Some(true)) = matches.try_get_one::<bool>(&name) {
                texts.push((name, "true".into()));
            }
        }
        let path = |name| matches.get_one::<PathBuf>(name).cloned();
        Ok(Self { plant: path("plant"), keep: path("keep"), texts })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
