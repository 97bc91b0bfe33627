//! The solver's public functions against exhaustive search.

mod any_plant;
mod fewest;
mod firm;
mod oracle;
mod sequences;
mod value;
