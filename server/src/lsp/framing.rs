//! The base protocol: JSON bodies behind a `Content-Length` header.

use std::io::{self, BufRead, Read, Write};
use std::sync::{Arc, Mutex, PoisonError};

use lsp_types::notification::Notification;
use serde_json::Value;

use super::message::Json;

/// A longer one is read in pieces, so that input with no line end takes no memory.
const LONGEST_HEADER_LINE: u64 = 4096;

/// The next message, or why it cannot be read as JSON. None when the input has ended.
pub(super) fn read(input: &mut impl BufRead) -> Option<Result<Value, String>> {
    let header = Header::read(input)?;
    let Some(length) = header.length else { return Some(Err("the message has no valid Content-Length".to_owned())) };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&count| count as u64 == length)?;
    if header.has_other_charset {
        return Some(Err("the charset of a message must be utf-8".to_owned()));
    }
    // An editor's buffer can hold what is no character. Refusing the message would lose an edit, so it gets a stand-in
    // of the same width, which keeps the columns of later edits in step.
    let mended = || serde_json::from_str(&replace_lone_surrogates(&replace_invalid_bytes(&body)));
    Some(serde_json::from_slice(&body).or_else(|_| mended()).map_err(|error| error.to_string()))
}

#[derive(Default)]
struct Header {
    length: Option<u64>,
    has_other_charset: bool,
}

impl Header {
    /// Reads past the empty line that ends it. None when the input has ended.
    fn read(input: &mut impl BufRead) -> Option<Self> {
        let mut header = None;
        loop {
            let mut line = Vec::new();
            input.take(LONGEST_HEADER_LINE).read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
            match String::from_utf8_lossy(&line).trim() {
                "" if header.is_some() => return header,
                "" => {}
                field => header.get_or_insert_with(Self::default).add(&field.to_ascii_lowercase()),
            }
        }
    }

    fn add(&mut self, field: &str) {
        // The name may follow the remains of a message whose length was wrong.
        if let Some((_, length)) = field.rsplit_once("content-length:") {
            self.length = length.trim().parse().ok();
        } else if let Some((_, charset)) = field.strip_prefix("content-type:").and_then(|it| it.split_once("charset="))
        {
            let charset = charset.trim_start_matches('"');
            self.has_other_charset = !charset.starts_with("utf-8") && !charset.starts_with("utf8");
        }
    }
}

/// Each byte that is not UTF-8 becomes `?`.
fn replace_invalid_bytes(body: &[u8]) -> String {
    body.utf8_chunks().map(|chunk| chunk.valid().to_owned() + &"?".repeat(chunk.invalid().len())).collect()
}

/// Each JSON escape for half a surrogate pair becomes U+FFFD.
fn replace_lone_surrogates(json: &str) -> String {
    const UNIT: usize = r"\u0000".len();
    let unit = |text: &str| u16::from_str_radix(text.get(..UNIT)?.strip_prefix(r"\u")?, 16).ok();
    let (mut replaced, mut rest) = (String::new(), json);
    while let Some(at) = rest.find('\\') {
        let escape = &rest[at..];
        let (length, replacement) = match (unit(escape), escape.get(UNIT..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => (2 * UNIT, None),
            (Some(0xD800..=0xDFFF), _) => (UNIT, Some("\u{FFFD}")),
            _ if escape.starts_with(r"\\") => (2, None),
            _ => (1, None),
        };
        replaced.extend([&rest[..at], replacement.unwrap_or(&escape[..length])]);
        rest = &escape[length..];
    }
    replaced + rest
}

/// Writes whole messages, from any thread.
#[derive(Clone)]
pub(super) struct Output(Arc<Mutex<dyn Write + Send>>);

impl Output {
    pub(super) fn new(writer: impl Write + Send + 'static) -> Self {
        Self(Arc::new(Mutex::new(writer)))
    }

    /// Fails when the editor has gone.
    pub(super) fn send(&self, message: &Json) -> io::Result<()> {
        let body = message.as_str();
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        let mut writer = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        writer.write_all(frame.as_bytes())?;
        writer.flush()
    }

    pub(super) fn notify<N: Notification>(&self, params: &N::Params) {
        // The transport finds out by itself that the editor has gone.
        _ = self.send(&Json::call(None, N::METHOD, Json::of(params)));
    }
}
