use std::io::{Read, Seek, SeekFrom};
use std::path::Path;

use super::record::Record;
use super::{json, tables};
use crate::notation::Problem;
use crate::notation::text::printable;
use crate::sheets::{cannot_read, open_file};

/// A larger file is no plan for a book within the limits.
const MAX_JSON: u64 = 8 << 30;

/// An earlier plan in JSON, in CSV or as a workbook, whose accepted and late orders are promises.
#[derive(Debug, Default)]
pub struct EarlierPlan {
    pub(super) name: String,
    pub(super) record: Record,
}

impl EarlierPlan {
    /// Reads the file at `path`, whose kind is told from its content.
    ///
    /// # Errors
    ///
    /// The same as [`EarlierPlan::read`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Problem> {
        let (file, name) = open_file(path.as_ref())?;
        Self::read(file, &name)
    }

    /// Reads all of `source`, which messages will call `name`.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or is not a plan.
    pub fn read(source: impl Read + Seek, name: &str) -> Result<Self, Problem> {
        let name = printable(name).into_owned();
        let record = read(source).map_err(|problem| problem.within(&name[..]))?;
        Ok(Self { name, record })
    }
}

#[cfg(feature = "workbench")]
impl EarlierPlan {
    /// Whether a spreadsheet has the columns of a plan that duely has written. A book may have ids and statuses too.
    pub(crate) fn has_own_header(source: impl Read + Seek) -> bool {
        tables::has_own_header(source)
    }

    /// Follows the lines that have been `renamed` since, by their old names.
    pub(crate) fn rename_lines(&mut self, renamed: &std::collections::BTreeMap<String, String>) {
        let Record { lines, parts, .. } = &mut self.record;
        let new_name = |old: &str| renamed.get(old).map_or(old, String::as_str).to_owned();
        *lines = lines.iter().map(new_name).collect();
        for part in parts.values_mut().flat_map(|order| &mut order.parts) {
            part.line = new_name(&part.line);
        }
    }
}

fn read(mut source: impl Read + Seek) -> Result<Record, Problem> {
    let mut bytes = Vec::new();
    source.by_ref().take(256).read_to_end(&mut bytes).map_err(cannot_read)?;
    if !encoding_rs::UTF_8.decode(&bytes).0.trim_start().starts_with(['{', '[']) {
        return tables::read(source);
    }
    // A file's length spares the copying as the text grows. A pipe has none.
    if let Ok(here) = source.stream_position() {
        let length = source.seek(SeekFrom::End(0)).map_err(cannot_read)?;
        source.seek(SeekFrom::Start(here)).map_err(cannot_read)?;
        bytes.reserve_exact(length.min(MAX_JSON) as usize);
    }
    source.take(MAX_JSON).read_to_end(&mut bytes).map_err(cannot_read)?;
    json::read(&encoding_rs::UTF_8.decode(&bytes).0)
}
