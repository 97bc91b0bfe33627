//! `duely solve`.

use std::path::Path;
use std::process::ExitCode;

use duely::contest::{self, Detail, Error};

use crate::failure::Failure;
use crate::{args, streams};

pub fn run(args: &args::Solve) -> Result<ExitCode, Failure> {
    let (input, name) = streams::open(args.file.as_deref().unwrap_or(Path::new("-")))?;
    let detail = if args.schedule { Detail::Schedule } else { Detail::Count };
    match contest::answer_file(&input, streams::output().map_err(Failure::output)?, detail) {
        Ok(()) => Ok(ExitCode::SUCCESS),
        Err(Error::Write(error)) => Err(Failure::output(error)),
        Err(Error::Malformed(fault)) => Err(Failure::new(format!("{name}, {fault}"), fault.help())),
        Err(error) => {
            Err(Failure::new(format!("{name}: {error}"), "name a text file that you can read"))
        }
    }
}
