//! `duely solve`.

use std::path::Path;

use crate::contest::{self, Detail, Error};

use super::failure::{Failure, Status};
use super::{args, streams};

pub fn run(args: &args::Solve) -> Result<Status, Failure> {
    let (input, name) = streams::open(args.file.as_deref().unwrap_or(Path::new("-")))?;
    let detail = if args.schedule { Detail::Schedule } else { Detail::Count };
    match contest::answer_file(&input, streams::output().map_err(Failure::output)?, detail) {
        Ok(()) => Ok(Status::Done),
        Err(Error::Write(error)) => Err(Failure::output(error)),
        Err(Error::Malformed(_) | Error::Read(_)) if args.file.as_deref().is_some_and(is_book) => {
            Err(not_for_books(&name))
        }
        Err(Error::Malformed(fault)) => Err(Failure::new(format!("{name}, {fault}"), fault.help())),
        Err(error) => {
            Err(Failure::new(format!("{name}: {error}"), "name a text file that you can read"))
        }
    }
}

/// Whether a file is named like an order book.
pub fn is_book(path: &Path) -> bool {
    let extensions = ["csv", "tsv", "xlsx", "xlsm", "xlsb", "xls", "ods"];
    path.extension()
        .is_some_and(|own| extensions.iter().any(|known| own.eq_ignore_ascii_case(known)))
}

pub fn not_for_books(name: &str) -> Failure {
    let name = name.replace(char::is_control, "\u{FFFD}");
    let message =
        format!("{name} is an order book, and with no command duely reads the contest format");
    Failure::new(message, format!("put the command first: duely plan {name}"))
}
