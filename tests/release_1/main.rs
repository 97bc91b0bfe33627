//! What the first release promised. These files are never edited: a change that fails here breaks
//! someone's program.

mod api;
mod outputs;
