//! The zip archive around a workbook, and the limits on what is unpacked from it. A part that is
//! never read counts toward none.

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Read, Seek};

use encoding_rs_io::DecodeReaderBytesBuilder;
use zip::ZipArchive;

use super::{damaged, encrypted};
use crate::notation::{Problem, ProblemKind};

/// The most bytes between two tags, all of which the XML reader would hold.
const MAX_TEXT: u64 = 16 << 20;

/// How much more may be unpacked.
pub(super) struct Allowance {
    left: u64,
    limit: u64,
    what: &'static str,
}

impl Allowance {
    /// For sheets, which are streamed.
    pub const SHEETS: Self = Self::new(1 << 30, "its sheets unpack to a size");
    /// For the other parts, which are held in memory.
    pub const TABLES: Self = Self::new(128 << 20, "its shared text and styles unpack to a size");

    const fn new(limit: u64, what: &'static str) -> Self {
        Self { left: limit, limit, what }
    }

    fn spend(&mut self, bytes: u64) -> Result<(), Problem> {
        self.left =
            self.left.checked_sub(bytes).ok_or_else(|| past_limit(self.what, self.limit))?;
        Ok(())
    }
}

fn past_limit(what: &str, limit: u64) -> Problem {
    let message = format!("{what} past the limit of {} MiB", limit >> 20);
    ProblemKind::Limit.problem(message, "save the orders alone, or as CSV")
}

pub(super) struct Archive<R> {
    zip: ZipArchive<R>,
    /// Each part's index, by its name in lower case and with forward slashes.
    parts: HashMap<String, usize>,
}

impl<R: Read + Seek> Archive<R> {
    pub fn new(source: R) -> Result<Self, Problem> {
        let mut zip = ZipArchive::new(source).map_err(damaged)?;
        let mut parts = HashMap::new();
        for index in 0..zip.len() {
            let part = zip.by_index_raw(index).map_err(damaged)?;
            if part.encrypted() {
                return Err(encrypted());
            }
            parts.insert(normalized(&String::from_utf8_lossy(part.name_raw())), index);
        }
        Ok(Self { zip, parts })
    }

    pub fn has(&self, name: &str) -> bool {
        self.parts.contains_key(&normalized(name))
    }

    pub fn names(&self) -> Vec<String> {
        self.parts.keys().cloned().collect()
    }

    /// Refuses at once a part that says that it is larger than `allowance`.
    pub fn check_size(&mut self, name: &str, allowance: &Allowance) -> Result<(), Problem> {
        let size = self.zip.by_index_raw(self.index(name)?).map_err(damaged)?.size();
        Allowance { ..*allowance }.spend(size)
    }

    /// A part of XML, as UTF-8.
    pub fn xml<'a>(
        &'a mut self,
        name: &str,
        allowance: &'a mut Allowance,
    ) -> Result<impl BufRead + use<'a, R>, Problem> {
        let source = self.zip.by_index(self.index(name)?).map_err(damaged)?;
        let part = Guarded { source, allowance, since_tag: 0 };
        let text = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(part);
        Ok(BufReader::with_capacity(1 << 16, text))
    }

    /// Checks that a part is within `allowance`, for a reader that has no limits of its own.
    pub fn measure(&mut self, name: &str, allowance: &mut Allowance) -> Result<(), Problem> {
        self.check_size(name, allowance)?;
        let part = self.zip.by_index(self.index(name)?).map_err(damaged)?;
        let size =
            io::copy(&mut part.take(allowance.left + 1), &mut io::sink()).map_err(damaged)?;
        allowance.spend(size)
    }

    pub fn into_source(self) -> R {
        self.zip.into_inner()
    }

    fn index(&self, name: &str) -> Result<usize, Problem> {
        self.parts
            .get(&normalized(name))
            .copied()
            .ok_or_else(|| damaged(format!("it lacks {name}")))
    }
}

fn normalized(name: &str) -> String {
    name.replace('\\', "/").trim_start_matches('/').to_lowercase()
}

/// The limit that a part has passed, or else its damage.
pub(super) fn unpacking_failed(error: &io::Error) -> Problem {
    let limit = error.get_ref().and_then(|inner| inner.downcast_ref::<Problem>());
    limit.cloned().unwrap_or_else(|| damaged(error))
}

/// A part that fails once it has passed a limit. The size that it states is only a claim.
struct Guarded<'a, R> {
    source: R,
    allowance: &'a mut Allowance,
    since_tag: u64,
}

impl<R: Read> Read for Guarded<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.source.read(buffer)?;
        self.allowance.spend(length as u64).map_err(io::Error::other)?;
        self.since_tag = match memchr::memrchr(b'<', &buffer[..length]) {
            Some(at) => (length - at) as u64,
            None => self.since_tag + length as u64,
        };
        if self.since_tag > MAX_TEXT {
            return Err(io::Error::other(past_limit("a cell in it is", MAX_TEXT)));
        }
        Ok(length)
    }
}
