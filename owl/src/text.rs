//! Bytes to text: decompression, the size limit, and the encodings that files are saved in.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use flate2::read::MultiGzDecoder;

use crate::limits::MAX_FILE_SIZE;
use crate::lines::Lines;

const GZIP_MARK: &[u8] = &[0x1f, 0x8b];
const UTF_8_MARK: &[u8] = "\u{feff}".as_bytes();

/// How many bytes at the start of a file are searched for zeros, which show binary data or UTF-16.
const BINARY_PROBE: usize = 1024;
const UTF_16_PROBE: usize = 256;

/// How a file was saved, so that it can be saved the same way again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    characters: &'static encoding_rs::Encoding,
    has_mark: bool,
    is_compressed: bool,
}

impl Encoding {
    /// Without a byte-order mark.
    pub const UTF_8: Self = Self { characters: &encoding_rs::UTF_8_INIT, has_mark: false, is_compressed: false };
    /// For a new file whose name ends in `.gz`.
    pub const GZIPPED_UTF_8: Self = Self { is_compressed: true, ..Self::UTF_8 };

    /// The bytes of `text`. A code page that lacks one of its characters gives way to UTF-8.
    pub fn encode(self, text: String) -> Vec<u8> {
        let text = if self.has_mark { format!("\u{feff}{text}") } else { text };
        let bytes = if self.characters == encoding_rs::UTF_8 {
            text.into_bytes()
        } else if self.characters == encoding_rs::UTF_16LE {
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        } else if self.characters == encoding_rs::UTF_16BE {
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        } else {
            match self.characters.encode(&text) {
                (bytes, _, false) => bytes.into_owned(),
                _ => text.into_bytes(),
            }
        };
        if !self.is_compressed {
            return bytes;
        }
        let mut compressed = Vec::new();
        let mut encoder = flate2::read::GzEncoder::new(&bytes[..], flate2::Compression::default());
        encoder.read_to_end(&mut compressed).expect("compressing in memory cannot fail");
        compressed
    }
}

/// A file's characters, without a byte-order mark. Line ends are as they were.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Text {
    pub content: String,
    pub encoding: Encoding,
    /// Whether nothing told the encoding, and Windows-1252 was assumed.
    pub is_guessed: bool,
}

impl Text {
    /// Reads and [decodes](Self::decode) a file, unless it is past the size limit.
    pub fn load(path: &Path) -> io::Result<Self> {
        let file = File::open(path)?;
        let size = usize::try_from(file.metadata()?.len()).unwrap_or(usize::MAX);
        if size > MAX_FILE_SIZE {
            return Err(too_large());
        }
        Self::decode(read_within_limit(file, size)?)
    }

    /// Goes by a byte-order mark, then by an XML declaration; what is not UTF-8 is taken for Windows-1252.
    pub fn decode(bytes: Vec<u8>) -> io::Result<Self> {
        let is_compressed = bytes.starts_with(GZIP_MARK);
        let mut bytes = if is_compressed { decompress(&bytes)? } else { bytes };
        let marked = encoding_rs::Encoding::for_bom(&bytes).map(|(characters, _)| characters);
        let characters = marked.or_else(|| unmarked_utf_16(&bytes)).unwrap_or(encoding_rs::UTF_8);
        let encoding = Encoding { characters, has_mark: marked.is_some(), is_compressed };
        if characters != encoding_rs::UTF_8 {
            return Self::transcode(&bytes, encoding);
        }
        if encoding.has_mark {
            bytes.drain(..UTF_8_MARK.len());
        }
        let error = match String::from_utf8(bytes) {
            Ok(content) => return Self::new(content, encoding),
            Err(error) => error,
        };
        let bytes = error.as_bytes();
        let characters = match declared_encoding(bytes) {
            Some(declared) => declared,
            None if encoding.has_mark || is_mostly_utf_8(bytes) => {
                let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
                let line = Lines::new(valid).at(valid.len()) + 1;
                return Err(invalid(format!("the file is UTF-8, but line {line} is in another encoding")));
            }
            None => {
                let text = Self::transcode(bytes, Encoding { characters: encoding_rs::WINDOWS_1252, ..encoding })?;
                return Ok(Self { is_guessed: true, ..text });
            }
        };
        Self::transcode(bytes, Encoding { characters, ..encoding })
    }

    fn transcode(bytes: &[u8], encoding: Encoding) -> io::Result<Self> {
        let (content, has_errors) = encoding.characters.decode_with_bom_removal(bytes);
        if has_errors {
            return Err(invalid(format!("the file is not valid {}; save it as UTF-8", encoding.characters.name())));
        }
        Self::new(content.into_owned(), encoding)
    }

    fn new(content: String, encoding: Encoding) -> io::Result<Self> {
        if content.as_bytes().iter().take(BINARY_PROBE).any(|&byte| byte == 0) {
            return Err(invalid("the file is not text in UTF-8, UTF-16 or Windows-1252"));
        }
        Ok(Self { content, encoding, is_guessed: false })
    }
}

fn invalid(message: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message.into())
}

fn too_large() -> io::Error {
    io::Error::new(io::ErrorKind::FileTooLarge, format!("the file holds more than {} MiB", MAX_FILE_SIZE >> 20))
}

fn read_within_limit(source: impl Read, expected_size: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected_size + 1);
    let mut source = source.take(MAX_FILE_SIZE as u64);
    source.read_to_end(&mut bytes)?;
    if bytes.len() == MAX_FILE_SIZE && source.into_inner().read(&mut [0])? > 0 { Err(too_large()) } else { Ok(bytes) }
}

fn decompress(compressed: &[u8]) -> io::Result<Vec<u8>> {
    let damaged = |error: io::Error| invalid(format!("the gzip data is damaged: {error}"));
    // Ontologies shrink by less than this. What unpacks to more is measured before any more of it is held.
    const USUAL_RATIO: usize = 64;
    let usual_size = (compressed.len() * USUAL_RATIO).min(MAX_FILE_SIZE / 4);
    let (mut decoder, mut bytes) = (MultiGzDecoder::new(compressed), Vec::new());
    if decoder.by_ref().take(usual_size as u64).read_to_end(&mut bytes).map_err(damaged)? < usual_size {
        return Ok(bytes);
    }
    drop(bytes);
    let allowed = (MAX_FILE_SIZE - usual_size) as u64;
    match io::copy(&mut decoder.take(allowed + 1), &mut io::sink()).map_err(damaged)? {
        rest if rest > allowed => Err(too_large()),
        rest => read_within_limit(MultiGzDecoder::new(compressed), usual_size + rest as usize),
    }
}

/// Ontologies are largely ASCII, so in UTF-16 every other byte is mostly zero.
fn unmarked_utf_16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let start = &bytes[..bytes.len().min(UTF_16_PROBE)];
    let zeros = |offset| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > start.len() / 4 && even <= odd / 4 => Some(encoding_rs::UTF_16LE),
        (even, odd) if even > start.len() / 4 && odd <= even / 4 => Some(encoding_rs::UTF_16BE),
        _ => None,
    }
}

/// Whether more characters are well-formed UTF-8 than are not. Reading such a file as a code page would garble it.
fn is_mostly_utf_8(bytes: &[u8]) -> bool {
    let balance = bytes.utf8_chunks().map(|chunk| {
        let well_formed = chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        well_formed as isize - isize::from(!chunk.invalid().is_empty())
    });
    balance.sum::<isize>() >= 0
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let after_key = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    let label = after_key.split(|&byte| byte == b'"' || byte == b'\'').nth(1)?;
    encoding_rs::Encoding::for_label(label).filter(|encoding| encoding.output_encoding() != encoding_rs::UTF_8)
}
