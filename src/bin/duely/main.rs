//! The `duely` program. Its command is in the library, which the Python package shares.

#[cfg(target_os = "linux")]
mod huge_pages;

use std::process::ExitCode;

#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: huge_pages::HugePages = huge_pages::HugePages::new();

fn main() -> ExitCode {
    duely::run_command(std::env::args_os().skip(1).collect()).into()
}
