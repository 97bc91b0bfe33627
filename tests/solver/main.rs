//! The solver's public functions against exhaustive search.

mod fewest;
mod firm;
mod oracle;
mod value;
