//! The base protocol: JSON bodies behind a `Content-Length` header.

use std::io::{self, BufRead, Read, Write};
use std::sync::{Arc, Mutex, PoisonError};

use serde::Serialize;
use serde_json::Value;
use tower_lsp::lsp_types::notification::Notification;

const LONGEST_HEADER: u64 = 4096;

/// The next message, or why it is not JSON. None when the input has ended.
pub(super) fn read(input: &mut impl BufRead) -> Option<Result<Value, String>> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        input.take(LONGEST_HEADER).read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // The name may follow the remains of a message whose length was wrong.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse::<u64>().ok();
        } else if has_header && line.trim().is_empty() {
            break;
        }
        has_header |= !line.trim().is_empty();
    }
    let Some(length) = length else { return Some(Err("the message has no valid Content-Length".to_owned())) };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&count| count as u64 == length)?;
    let parsed = serde_json::from_slice(&body).or_else(|_| serde_json::from_str(&repair_strings(&body)));
    Some(parsed.map_err(|error| error.to_string()))
}

/// An editor's buffer can hold half a surrogate pair, or bytes that are not UTF-8. Refusing the message would lose an
/// edit, so each becomes U+FFFD, which is one UTF-16 unit wide too.
fn repair_strings(body: &[u8]) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let body = String::from_utf8_lossy(body);
    let (mut repaired, mut rest) = (String::new(), &*body);
    while let Some(at) = rest.find('\\') {
        let escape = &rest[at..];
        let (length, replacement) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => (12, None),
            (Some(0xD800..=0xDFFF), _) => (6, Some("\u{FFFD}")),
            _ => (if escape.starts_with("\\\\") { 2 } else { 1 }, None),
        };
        repaired.extend([&rest[..at], replacement.unwrap_or(&escape[..length])]);
        rest = &escape[length..];
    }
    repaired + rest
}

/// Writes whole messages, from any thread.
#[derive(Clone)]
pub(super) struct Output(Arc<Mutex<dyn Write + Send>>);

impl Output {
    pub(super) fn new(writer: impl Write + Send + 'static) -> Self {
        Self(Arc::new(Mutex::new(writer)))
    }

    /// Fails when the editor has gone.
    pub(super) fn send(&self, message: &impl Serialize) -> io::Result<()> {
        let body = serde_json::to_string(message)?;
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        let mut writer = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        writer.write_all(frame.as_bytes())?;
        writer.flush()
    }

    pub(super) fn notify<N: Notification>(&self, params: &N::Params) {
        #[derive(Serialize)]
        struct Envelope<P> {
            jsonrpc: &'static str,
            method: &'static str,
            params: P,
        }
        // The transport finds out by itself that the editor has gone.
        _ = self.send(&Envelope { jsonrpc: "2.0", method: N::METHOD, params });
    }
}
