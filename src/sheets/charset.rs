//! The encodings that text may be in, by the names that people know them by.

use std::io::{self, Cursor, Read};

use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;
use yore::{CodePage, code_pages};

/// How many bytes are decoded at a time.
const BLOCK: usize = 1 << 16;

type DosPage = &'static (dyn CodePage + Sync);

#[derive(Clone, Copy)]
pub(crate) enum Charset {
    Standard(&'static Encoding),
    /// The web has no use for these, so `encoding_rs` lacks them.
    Dos(DosPage),
}

impl Charset {
    /// The encoding with a standard name, a name of Python's, or a code page's number.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.trim().to_ascii_lowercase();
        let page = ["cp", "ibm", "dos", "oem", "ms", "windows", ""].iter().find_map(|prefix| {
            name.strip_prefix(prefix)?.trim_start_matches(['-', '_', ' ']).parse::<u16>().ok()
        });
        let mut label = name.replace('_', "-");
        for (python, standard) in
            [("-sig", ""), ("latin-", "latin"), ("16-", "16"), ("mac-roman", "mac")]
        {
            label = label.replace(python, standard);
        }
        let by_label = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
        let standard = by_label(&name).or_else(|| by_label(&label)).map(Self::Standard);
        standard.or_else(|| Self::numbered(page?))
    }

    fn numbered(page: u16) -> Option<Self> {
        let dos: DosPage = match page {
            437 => &code_pages::CP437,
            737 => &code_pages::CP737,
            850 => &code_pages::CP850,
            852 => &code_pages::CP852,
            855 => &code_pages::CP855,
            857 => &code_pages::CP857,
            860 => &code_pages::CP860,
            861 => &code_pages::CP861,
            862 => &code_pages::CP862,
            863 => &code_pages::CP863,
            865 => &code_pages::CP865,
            869 => &code_pages::CP869,
            _ => return codepage::to_encoding_no_replacement(page).map(Self::Standard),
        };
        Some(Self::Dos(dos))
    }

    /// `source` as UTF-8, without any byte-order mark.
    pub(super) fn decode<'a>(self, source: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
        Ok(match self {
            Self::Standard(encoding) => {
                let mut builder = DecodeReaderBytesBuilder::new();
                Box::new(
                    builder.encoding(Some(encoding)).build_with_buffer(source, vec![0; BLOCK])?,
                )
            }
            Self::Dos(page) => Box::new(DosText { source, page, decoded: Cursor::default() }),
        })
    }
}

struct DosText<R> {
    source: R,
    page: DosPage,
    decoded: Cursor<String>,
}

impl<R: Read> Read for DosText<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.decoded.position() == self.decoded.get_ref().len() as u64 {
            let mut bytes = Vec::new();
            self.source.by_ref().take(BLOCK as u64).read_to_end(&mut bytes)?;
            self.decoded = Cursor::new(self.page.decode_lossy(&bytes).into());
        }
        self.decoded.read(buffer)
    }
}
